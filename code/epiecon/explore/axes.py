"""An axis as an author states it, and the scale and ticks that it resolves to."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiecon.errors import ParameterError

Ticks = tuple[tuple[float, str], ...]
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Axis:
    """An axis, labeled with its unit. A limit left out is fitted to each frame.

    Data beyond a stated limit is an error, unless `crop` says that cutting it off is meant.
    `percent` shows shares as percentages. `ticks` maps positions to text, for dates and
    categories; with `named`, hovering shows the nearest tick's text in place of a number.
    """

    label: str
    low: float | None = None
    high: float | None = None
    _: KW_ONLY
    log: bool = False
    percent: bool = False
    ticks: Mapping[float, str] | None = None
    named: bool = False
    crop: bool = False


def floats(values: ArrayLike) -> NDArray[np.float64]:
    """Give an array of at least one dimension, with NaN where `values` is masked."""
    if isinstance(values, np.ma.MaskedArray):
        return np.atleast_1d(np.where(values.mask, np.nan, values.data))
    if hasattr(values, "to_numpy"):  # NumPy takes ten times as long to ask pandas for it.
        values = values.to_numpy()
    return np.array(values, dtype=float, ndmin=1, copy=None)


class Scale:
    """An axis fitted to its data. It places values on [0, 1]."""

    def __init__(self, axis: Axis, data: list[ArrayLike]) -> None:
        self.axis = axis
        shown = [
            each.compressed() if isinstance(each, np.ma.MaskedArray) else floats(each).ravel()
            for each in data
        ]
        values = np.concatenate([[], *shown])
        least, most = (
            map(self._position, (values.min(), values.max())) if values.size else (0.0, 1.0)
        )
        low = least if axis.low is None else self._position(axis.low)
        high = most if axis.high is None else self._position(axis.high)
        if axis.low is None or axis.high is None:
            round_low, round_high = _round_limits(low, high, axis.log)
            low = round_low if axis.low is None else low
            high = round_high if axis.high is None else high
        self.low, self.high = float(low), float(high)
        if self.low >= self.high:
            raise ParameterError(f"axis {axis.label!r} must end above where it starts")
        slack = 1e-3 * (self.high - self.low)
        if values.size and not axis.crop and (least < low - slack or most > high + slack):
            raise ParameterError(
                f"axis {axis.label!r} cuts off data that run from {values.min():.4g} to "
                f"{values.max():.4g}: widen it, or pass crop=True"
            )

    def _position(self, value: float) -> float:
        if not math.isfinite(value) or (self.axis.log and value <= 0):
            need = "finite and positive" if self.axis.log else "finite"
            raise ParameterError(
                f"values on axis {self.axis.label!r} must be {need}; "
                "mask the others with numpy.ma to leave a gap"
            )
        return math.log10(value) if self.axis.log else float(value)

    def place(self, values: ArrayLike) -> NDArray[np.float64]:
        """Map values to [0, 1], and masked ones to NaN."""
        data = floats(values)
        return ((np.log10(data) if self.axis.log else data) - self.low) / (self.high - self.low)

    def rate(self, values: ArrayLike, rates: ArrayLike) -> NDArray[np.float64]:
        """Give how fast the places of `values` move when the values change at `rates`."""
        if not np.isfinite(np.ma.compressed(np.ma.asarray(rates))).all():
            raise ParameterError(f"rates along axis {self.axis.label!r} must be finite")
        stretch = floats(values) * math.log(10) if self.axis.log else 1
        return floats(rates) / stretch / (self.high - self.low)

    def describe(self) -> dict[str, Any]:
        """Give what a painter needs: the limits, the ticks, and how to print a value."""
        axis = self.axis
        given = None if axis.ticks is None else tuple(axis.ticks.items())
        span = (self.high - self.low) * (100 if axis.percent else 1)
        return {
            "label": axis.label,
            "low": self.low,
            "high": self.high,
            "log": axis.log,
            "percent": axis.percent,
            "named": axis.named,
            "decimals": max(0, math.floor(3.3 - math.log10(span))),
            "ticks": _ticks(self.low, self.high, axis.log, axis.percent, given),
        }


def _round_values(low: float, high: float, gaps: int, leads: tuple[float, ...]) -> list[float]:
    """Cover [low, high] with the multiples of the least round step that is a `gaps`th of it."""
    least = (high - low) / gaps
    unit = 10.0 ** math.floor(math.log10(least))
    step = next(lead * unit for lead in leads if lead * unit >= least * (1 - 1e-9))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [k * step for k in range(first, last + 1)]


def _round_limits(low: float, high: float, log: bool) -> tuple[float, float]:
    if high - low <= 1e-12 * max(abs(low), abs(high)):
        margin = 0.5 if log else abs(low) / 10 or 1
        low, high = low - margin, max(low, high) + margin
    if log:
        return math.floor(2 * low + 1e-9) / 2, math.ceil(2 * high - 1e-9) / 2
    values = _round_values(low, high, 10, (1, 2, 5, 10))
    return values[0], values[-1]


def _tick_values(low: float, high: float, log: bool) -> list[float]:
    leads = (1, 2, 2.5, 5, 10)
    if not log:
        return _round_values(low, high, 6, leads)
    if high - low < 0.8:
        return [value for value in _round_values(10**low, 10**high, 6, leads) if value > 0]
    stride = math.ceil((high - low) / 7)
    within = (1, 2, 5) if high - low <= 2 else (1,)
    powers = range(math.floor(low), math.ceil(high) + 1)
    return [lead * 10.0**power for power in powers if power % stride == 0 for lead in within]


@lru_cache(maxsize=1024)
def _ticks(low: float, high: float, log: bool, percent: bool, given: Ticks | None) -> Ticks:
    """Give the place and the text of each tick that falls on the axis."""
    if given is None:
        given = tuple((value, _tick_text(value, percent)) for value in _tick_values(low, high, log))
    placed = (
        (((math.log10(value) if log else float(value)) - low) / (high - low), text)
        for value, text in given
    )
    return tuple((round(at, 4), text) for at, text in placed if -1e-6 <= at <= 1 + 1e-6)


def _tick_text(value: float, percent: bool) -> str:
    value = float(f"{value * (100 if percent else 1):.10g}") + 0.0
    if value == 0 or 1e-5 <= abs(value) < 1e9:
        text = f"{value:,.8f}".rstrip("0").rstrip(".")
    else:
        lead, power = f"{value:.3e}".split("e")
        lead = lead.rstrip("0").rstrip(".")
        text = ("" if lead == "1" else f"{lead}×") + "10" + str(int(power)).translate(_SUPERSCRIPTS)
    return text.replace("-", "−") + ("%" if percent else "")
