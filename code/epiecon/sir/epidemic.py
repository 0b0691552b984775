"""A whole epidemic, in terms that every model of the SIR family shares."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from epiecon.errors import ConvergenceError, check_range
from epiecon.results import Columns, PathResult, as_frame

if TYPE_CHECKING:
    import pandas as pd

MOST_DAILY_ROWS = 100_000
# An epidemic followed by sampling is over when prevalence is this share of all cases so far.
NEGLIGIBLE = 1e-7
_SAMPLES, _MOST_DOUBLINGS = 500, 40


class PathModel(ABC):
    """A model whose epidemic unfolds in days."""

    @abstractmethod
    def path_arrays(self, times: Any, initial: Any = 1e-6, immune: float = 0) -> Columns:
        """Give `path` as NumPy arrays, with `day` first. It needs no pandas."""

    def path(self, times: Any, initial: Any = 1e-6, immune: float = 0) -> "pd.DataFrame":
        """Give the shares susceptible, infected and recovered, and daily incidence, on `times`.

        They are days, timedeltas or dates, in any order. The earliest date is day 0.
        """
        return as_frame(self.path_arrays(times, initial, immune))


@dataclass(frozen=True, kw_only=True)
class Epidemic(PathResult):
    """A whole epidemic, from a model's `simulate`. Sizes are shares of the population.

    Prevalence is highest, at `peak_prevalence`, on day `peak_time`, and the epidemic is over on
    day `duration`. `herd_share` is the share infected by the peak, and `final_size` the share ever
    infected. Both count the first cases, `initial`, and neither counts those `immune` at the start.

    >>> from epiecon import BehavioralSIR
    >>> run = BehavioralSIR().simulate()
    >>> round(run.herd_share, 3), int(run.to_frame().infected.idxmax())
    (0.621, 67)
    """

    model: Any
    initial: Any
    immune: float
    peak_time: float
    peak_prevalence: float
    herd_share: float
    final_size: float
    duration: float

    def to_arrays(self, times: Any = None) -> Columns:
        """Give the path on `times`, or else on every day to the end, as NumPy arrays.

        An epidemic of over 100,000 days gets that many rows, at gaps that widen from one day.
        """
        times = every_day(self.duration) if times is None else times
        return self.model.path_arrays(times, self.initial, self.immune)


def every_day(duration: float) -> np.ndarray:
    last = math.ceil(duration)
    days = np.arange(min(last, MOST_DAILY_ROWS) + 1.0)
    if last > MOST_DAILY_ROWS:
        days *= np.geomspace(1, last / MOST_DAILY_ROWS, len(days))
    return days


def check_start(initial: float, immune: float) -> float:
    """Check the shares infected and immune on day 0, and give the share susceptible."""
    check_range("initial", initial, above=0, below=1)
    check_range("immune", immune, at_least=0, below=1 - initial)
    return 1 - initial - immune


def run_to_end(model: Any, initial: Any, immune: float, horizon: float) -> Epidemic:
    """Sum up a model's `path_arrays`, doubling `horizon` until its second half is quiet."""

    def sample(first: float, last: float) -> np.ndarray:
        days = np.linspace(first, last, _SAMPLES + 1)
        path = model.path_arrays(days, initial, immune)
        cases = path.get("ever_infected", 1 - immune - path["susceptible"])
        return np.array([days, path["infected"], cases])

    pieces = [sample(0, horizon / 2)]
    for _ in range(_MOST_DOUBLINGS):
        pieces.append(sample(horizon / 2, horizon)[:, 1:])
        _, infected, cases = pieces[-1]
        if infected.max() <= NEGLIGIBLE * cases[-1] and infected[-1] <= infected[0]:
            break
        horizon *= 2
    else:
        raise ConvergenceError(f"the epidemic is not over by day {horizon:.3g}; use path instead")
    days, infected, cases = near = np.hstack(pieces)
    last = np.flatnonzero(infected > NEGLIGIBLE * cases[-1]).max(initial=0)
    for _ in range(2):
        top = near[1].argmax()
        near = sample(near[0, max(top - 1, 0)], near[0, min(top + 1, near.shape[1] - 1)])
    peak_time, peak_prevalence, herd_share = near[:, near[1].argmax()].tolist()
    return Epidemic(
        model=model,
        initial=initial,
        immune=immune,
        peak_time=peak_time,
        peak_prevalence=peak_prevalence,
        herd_share=herd_share,
        final_size=float(cases[-1]),
        duration=float(days[last + 1]),
    )
