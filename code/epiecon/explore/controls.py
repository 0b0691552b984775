"""The controls of an explorable. Each offers a finite list of values."""

from collections.abc import Iterable, Mapping
from typing import Any

from epiecon.errors import ParameterError, check_choice


def steps(first: float, last: float, step: float) -> list[float]:
    """List evenly spaced slider values, both ends included.

    >>> steps(0.1, 0.4, 0.1)
    [0.1, 0.2, 0.3, 0.4]
    """
    return [round(first + k * step, 12) for k in range(round((last - first) / step) + 1)]


class Control:
    """A labeled list of values, with the text shown for each.

    A `notebook_only` control stays at its default on the site, where every combination of
    the controls is solved in advance.
    """

    def __init__(
        self, label: str, options: Mapping[str, Any], default: Any, notebook_only: bool
    ) -> None:
        self.label = label
        self.texts = list(options)
        self.values = list(options.values())
        self.notebook_only = notebook_only
        check_choice(f"The default of {label!r}", default, self.values)
        self.default = default

    @property
    def default_index(self) -> int:
        return self.values.index(self.default)


class Slider(Control):
    """A slider over `values`, shown with the format spec `format` and `unit` (a "$" goes first)."""

    def __init__(
        self,
        label: str,
        values: Iterable[float],
        *,
        default: float,
        format: str = "g",
        unit: str = "",
        notebook_only: bool = False,
    ) -> None:
        values = list(values)
        before, after = ("$", unit[1:]) if unit.startswith("$") else ("", f" {unit}".rstrip())
        options = {
            before + f"{value:{format}}".replace("-", "−") + after: value for value in values
        }
        if len(options) < len(values):
            raise ParameterError(f"format {format!r} shows two values of {label!r} alike")
        super().__init__(label, options, default, notebook_only)


class Toggle(Control):
    """A checkbox."""

    def __init__(self, label: str, *, default: bool = False, notebook_only: bool = False) -> None:
        super().__init__(label, {"off": False, "on": True}, default, notebook_only)


class Choice(Control):
    """A drop-down over names, or over a mapping from the text shown to its value."""

    def __init__(
        self,
        label: str,
        options: Iterable[str] | Mapping[str, Any],
        *,
        default: Any = None,
        notebook_only: bool = False,
    ) -> None:
        named = options if isinstance(options, Mapping) else {name: name for name in options}
        first = next(iter(named.values()))
        super().__init__(label, named, first if default is None else default, notebook_only)
