"""One epidemic under a solved policy."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.interpolate import CubicHermiteSpline

from epiecon.distancing.grid import Array
from epiecon.distancing.paths import STATES
from epiecon.errors import ParameterError

if TYPE_CHECKING:
    from epiecon.distancing.solution import Solution

_MAX_DEFAULT_ROWS = 20_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Run:
    """An epidemic's outcomes, in shares of the population and in days.

    `realized_cost` adds up the discounted costs along the path. `cost` is V at the start: the
    same sum, except that the paper's first-order scheme reads it from the grid. These two and
    `expected_deaths` allow for the vaccine; the rest describe the case in which it never comes.

    >>> from epiecon import DistancingModel
    >>> run = DistancingModel().equilibrium().simulate()
    >>> round(run.peak_prevalence, 3), round(run.to_frame().activity.min().item(), 2)
    (0.061, 0.58)
    """

    cost: float
    realized_cost: float
    peak_prevalence: float
    peak_time: float
    final_size: float
    deaths: float
    expected_deaths: float
    duration: float
    solution: "Solution" = field(repr=False)
    _record: Array = field(repr=False)

    @property
    def welfare_loss(self) -> float:
        """The share of consumption, given up forever, that costs as much as the epidemic."""
        return -math.expm1(-self.cost)

    def to_frame(self, times: ArrayLike | None = None) -> pd.DataFrame:
        """Give the path on the given days, or on evenly spaced whole days until it is over."""
        if times is None:
            times = np.arange(0, self.duration, math.ceil(self.duration / _MAX_DEFAULT_ROWS))
        days = np.atleast_1d(np.asarray(times, dtype=float))
        if days.ndim > 1 or not (np.isfinite(days) & (days >= 0)).all():
            raise ParameterError("times must be a list of finite days, each at least 0")
        steps, states, rates = np.split(self._record, [1, 1 + STATES], axis=1)
        within = np.minimum(days, self.duration)
        log_s, log_i, dead = CubicHermiteSpline(steps[:, 0], states[:, :3], rates[:, :3])(within).T
        log_i += (days - within) * rates[-1, 1]  # Afterward, prevalence fades at a steady rate.
        susceptible, infected = np.exp(np.minimum([log_s, log_i], 0))
        activity = self.solution.activity_at(susceptible, infected)
        columns = {
            "susceptible": susceptible,
            "infected": infected,
            "recovered": 1 - susceptible - infected - dead,
            "dead": dead,
            "incidence": self.solution.model.beta * activity * susceptible * infected,
            "activity": activity,
        }
        return pd.DataFrame(columns, index=pd.Index(days, name="day"))
