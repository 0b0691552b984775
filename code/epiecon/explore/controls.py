"""The controls of an explorable. Each offers a finite list of values."""

import math
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from typing import Any

from epiecon.errors import ParameterError, check_choice, check_range

# A control with no more values than this is a row of buttons.
MOST_BUTTONS = 5
_LEADS = {
    3: (1, 2, 5),
    6: (1, 1.5, 2, 3, 5, 7),
    10: (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8),
    20: (1, 1.1, 1.25, 1.4, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9),
}


def steps(first: float, last: float, step: float) -> list[float]:
    """List evenly spaced slider values, both ends included.

    >>> steps(0.1, 0.4, 0.1)
    [0.1, 0.2, 0.3, 0.4]
    """
    return [round(first + k * step, 12) for k in range(round((last - first) / step) + 1)]


def log_steps(first: float, last: float, per_decade: int = 6) -> list[float]:
    """List round slider values that grow by about equal factors: 3, 6, 10 or 20 to a decade.

    >>> log_steps(2, 30)
    [2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0]
    """
    check_choice("per_decade", per_decade, _LEADS)
    check_range("first", first, above=0, below=last)
    powers = range(math.floor(math.log10(first)), math.ceil(math.log10(last)))
    values = (float(f"{lead}e{power}") for power in powers for lead in _LEADS[per_decade])
    return [float(first), *(value for value in values if first < value < last), float(last)]


def _tidy(values: Iterable[float]) -> list[float]:
    """Give plain numbers, without the rounding errors that `np.arange` and `np.linspace` leave.

    >>> _tidy([-0.1, 2.8e-17, 0.30000000000000004, 7])
    [-0.1, 0.0, 0.3, 7]
    """
    numbers = [int(each) if isinstance(each, Integral) else float(each) for each in values]
    sizes = sorted(map(abs, numbers))
    noise = 1e-12 * sizes[1] if len(sizes) > 1 else 0
    return [
        each if isinstance(each, int) else float(f"{each:.12g}") if abs(each) > noise else 0.0
        for each in numbers
    ]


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

    def buttons(self) -> tuple[str, list[str]]:
        """Give the label of a row of buttons, and the text on each."""
        return self.label, self.texts


class Slider(Control):
    """A slider that stops at each of `values`, and opens at `default`, which is one of them.

    A value is shown with the format spec `format`, and then its `unit`. A "$" goes first.
    `format` may instead be a function that writes the whole text. With up to five values, the
    slider becomes a row of buttons.

    >>> import numpy as np
    >>> Slider("Passing rate", np.linspace(0.1, 0.5, 5), default=0.3, unit="per day").texts[2]
    '0.3 per day'
    """

    def __init__(
        self,
        label: str,
        values: Iterable[float],
        *,
        default: float,
        format: str | Callable[[Any], str] = "g",
        unit: str = "",
        notebook_only: bool = False,
    ) -> None:
        values = _tidy(values)
        nearest = min(values, key=lambda value: abs(value - default), default=default)
        default = nearest if math.isclose(nearest, default, rel_tol=1e-6) else default
        sign, self.unit = ("$", unit[1:].strip()) if unit.startswith("$") else ("", unit)
        self.bare = [
            format(value) if callable(format) else sign + f"{value:{format}}".replace("-", "−")
            for value in values
        ]
        options = {
            f"{text} {self.unit}".rstrip(): value
            for text, value in zip(self.bare, values, strict=True)
        }
        if len(options) < len(values):
            raise ParameterError(f"format {format!r} shows two values of {label!r} alike")
        super().__init__(label, options, default, notebook_only)

    def buttons(self) -> tuple[str, list[str]]:
        return f"{self.label} ({self.unit})" if self.unit else self.label, self.bare


class Toggle(Control):
    """A checkbox, whose value is True or False."""

    def __init__(self, label: str, *, default: bool = False, notebook_only: bool = False) -> None:
        super().__init__(label, {"off": False, "on": True}, default, notebook_only)


class Choice(Control):
    """A choice among names, or in a mapping from the text shown to its value.

    Up to five are a row of buttons, and more are a menu.
    """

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
