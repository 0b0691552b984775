"""What an explorable shows at one setting of its controls."""

from collections.abc import Mapping

from epiecon.explore.axes import Axis
from epiecon.explore.marks import Mark


class Panel:
    """Marks, such as `Line` and `Points`, painted in order on the axes `x` and `y`.

    `aspect` is height over width.
    """

    def __init__(
        self, x: Axis, y: Axis, *marks: Mark, title: str = "", aspect: float | None = None
    ) -> None:
        self.x, self.y, self.marks, self.title, self.aspect = x, y, marks, title, aspect


class View:
    """What a figure shows at one setting: panels, two to a row where there is room.

    `readouts` maps names to text, such as `{"Peak": "28%"}`, and is printed with the panels.
    """

    def __init__(self, *panels: Panel, readouts: Mapping[str, str] | None = None) -> None:
        self.panels = panels
        self.readouts = dict(readouts or {})
