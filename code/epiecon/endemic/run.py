"""Some years of an endemic disease."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from epiecon.results import Columns, PathResult
from epiecon.sir.epidemic import every_day

YEAR = 365


@dataclass(frozen=True, kw_only=True)
class EndemicRun(PathResult):
    """The first `duration` days of a disease that need not end, in shares of the population.

    Prevalence is highest, at `peak_prevalence`, on day `peak_time`. By the last day the share
    `final_size` has been infected at least once, and there have been `infections` per person.
    Neither that share nor the column `never_infected` counts those `immune` at the start.
    """

    model: Any
    initial: float
    immune: float
    duration: float
    peak_time: float
    peak_prevalence: float
    final_size: float
    infections: float

    def to_arrays(self, times: Any = None) -> Columns:
        times = _days_to(self.duration) if times is None else times
        return self.model.path_arrays(times, self.initial, self.immune)


def _days_to(last: float) -> np.ndarray:
    return every_day(last).clip(max=last)


def summarize(model: Any, initial: float, immune: float, duration: float) -> EndemicRun:
    # A fast disease can rise and fall within a day, so the peak is sought on its own time scale.
    points = int(min(max(4 * duration * model.beta, duration, 100), 2e6))
    whole = path = model.path_arrays(np.linspace(0, duration, points + 1), initial, immune)
    days, top = path["day"], path["infected"].argmax()
    near = np.linspace(days[max(top - 1, 0)], days[min(top + 1, points)], 2001)
    path = model.path_arrays(near, initial, immune)
    return EndemicRun(
        model=model,
        initial=initial,
        immune=immune,
        duration=float(duration),
        peak_time=float(near[path["infected"].argmax()]),
        peak_prevalence=float(path["infected"].max()),
        final_size=float(1 - immune - whole["never_infected"][-1]),
        infections=float(whole["infections"][-1]),
    )
