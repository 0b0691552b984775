"""What an explorable shows at one setting of its controls."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass

from numpy.typing import ArrayLike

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


@dataclass(frozen=True)
class Clock:
    """A play button, which runs through `times` in `seconds` and traces the marks that have times.

    `text` writes a time, as a format or a function. The figure opens at the time `opens`, or else
    at the end.
    """

    times: ArrayLike
    text: str | Callable[[float], str] = "Day {:,.0f}"
    _: KW_ONLY
    seconds: float = 8
    opens: float | None = None


class View:
    """What a figure shows at one setting: panels, two to a row where there is room.

    `readouts` maps names to text, such as `{"Peak": "28%"}`, and is printed with the panels.
    """

    def __init__(
        self, *panels: Panel, readouts: Mapping[str, str] | None = None, clock: Clock | None = None
    ) -> None:
        self.panels, self.clock = panels, clock
        self.readouts = dict(readouts or {})
