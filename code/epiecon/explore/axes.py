"""An axis as an author states it, and the scale and ticks that it resolves to."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from epiecon.errors import ParameterError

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


class Scale:
    """An axis fitted to its data. It places values on [0, 1]."""

    def __init__(self, axis: Axis, data: list[ArrayLike]) -> None:
        self.axis = axis
        shown: list[ArrayLike] = [
            np.ma.compressed(np.ma.asarray(values, dtype=float)) for values in data
        ]
        positions = self._position(np.concatenate([[], *shown]))
        least, most = (positions.min(), positions.max()) if positions.size else (0.0, 1.0)
        low = least if axis.low is None else self._position(np.array(axis.low, float))
        high = most if axis.high is None else self._position(np.array(axis.high, float))
        if axis.low is None or axis.high is None:
            round_low, round_high = _round_limits(float(low), float(high), axis.log)
            low = round_low if axis.low is None else low
            high = round_high if axis.high is None else high
        self.low, self.high = float(low), float(high)
        if self.low >= self.high:
            raise ParameterError(f"axis {axis.label!r} must end above where it starts")
        slack = 1e-3 * (self.high - self.low)
        if positions.size and not axis.crop and (least < low - slack or most > high + slack):
            first, last = (10**least, 10**most) if axis.log else (least, most)
            raise ParameterError(
                f"axis {axis.label!r} cuts off data that run from {first:.4g} to {last:.4g}: "
                "widen it, or pass crop=True"
            )

    def _position(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        if not np.isfinite(values).all() or (self.axis.log and (values <= 0).any()):
            need = "finite and positive" if self.axis.log else "finite"
            raise ParameterError(
                f"values on axis {self.axis.label!r} must be {need}; "
                "mask the others with numpy.ma to leave a gap"
            )
        return np.log10(values) if self.axis.log else values

    def place(self, values: ArrayLike) -> NDArray[np.float64]:
        """Map values to [0, 1], and masked ones to NaN."""
        data: NDArray[np.float64] = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
        return ((np.log10(data) if self.axis.log else data) - self.low) / (self.high - self.low)

    def describe(self) -> dict[str, Any]:
        """Give what a painter needs: the limits, the ticks, and how to print a value."""
        axis = self.axis
        ticks = (
            _ticks(self.low, self.high, axis.log, axis.percent)
            if axis.ticks is None
            else tuple(axis.ticks.items())
        )
        places = self.place([value for value, _ in ticks])
        span = (self.high - self.low) * (100 if axis.percent else 1)
        return {
            "label": axis.label,
            "low": self.low,
            "high": self.high,
            "log": axis.log,
            "percent": axis.percent,
            "named": axis.named,
            "decimals": max(0, math.floor(3.3 - math.log10(span))),
            "ticks": [
                [round(float(place), 4), text]
                for place, (_, text) in zip(places, ticks, strict=True)
                if -1e-6 <= place <= 1 + 1e-6
            ],
        }


def _round_limits(low: float, high: float, log: bool) -> tuple[float, float]:
    if high - low <= 1e-12 * max(abs(low), abs(high)):
        margin = 0.5 if log else abs(low) / 10 or 1
        low, high = low - margin, high + margin
    if log:
        return math.floor(2 * low + 1e-9) / 2, math.ceil(2 * high - 1e-9) / 2
    ticks = MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(low, high)
    return float(ticks[0]), float(ticks[-1])


@lru_cache(maxsize=1024)
def _ticks(low: float, high: float, log: bool, percent: bool) -> tuple[tuple[float, str], ...]:
    locator = MaxNLocator(6, steps=[1, 2, 2.5, 5, 10])
    if not log:
        values = list(locator.tick_values(low, high))
    elif high - low < 0.8:
        values = [value for value in locator.tick_values(10**low, 10**high) if value > 0]
    else:
        stride = math.ceil((high - low) / 7)
        leads = (1, 2, 5) if high - low <= 2 else (1,)
        powers = range(math.floor(low), math.ceil(high) + 1)
        values = [lead * 10.0**power for power in powers if power % stride == 0 for lead in leads]
    return tuple((float(value), _tick_text(float(value), percent)) for value in values)


def _tick_text(value: float, percent: bool) -> str:
    value = float(f"{value * (100 if percent else 1):.10g}") + 0.0
    if value == 0 or 1e-5 <= abs(value) < 1e9:
        text = f"{value:,.8f}".rstrip("0").rstrip(".")
    else:
        lead, power = f"{value:.3e}".split("e")
        lead = lead.rstrip("0").rstrip(".")
        text = ("" if lead == "1" else f"{lead}×") + "10" + str(int(power)).translate(_SUPERSCRIPTS)
    return text.replace("-", "−") + ("%" if percent else "")
