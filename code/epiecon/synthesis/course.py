"""An epidemic in terms that every model shares."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from epiecon.errors import ConvergenceError
from epiecon.results import Result

# The vaccine ends infection after 77 weeks, as in Brotherhood et al.
WEEKS = 77
DAYS = np.arange(7 * WEEKS + 1.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Course(Result):
    """One model's epidemic, up to the vaccine.

    `deaths` is the share of the population who die of an infection caught by then. In a model
    with two ages, `infected_by_age` is the share of each, young and old, ever infected.

    >>> from epiecon.synthesis import CommonDisease
    >>> round(CommonDisease().run("Vigilance").elasticity, 3)
    0.85
    """

    path: pd.DataFrame = field(repr=False)
    deaths: float
    infected_by_age: tuple[float, float] | None = None

    def to_frame(self) -> pd.DataFrame:
        """Give S, I, daily incidence and the passing rate, by day."""
        frame = self.path[["susceptible", "infected", "incidence"]]
        return frame.assign(passing_rate=frame.incidence / (frame.susceptible * frame.infected))

    @property
    def peak_prevalence(self) -> float:
        """The highest share infected on any day of the path."""
        return float(self.path.infected.max())

    @property
    def peak_time(self) -> float:
        """The day of the peak."""
        return float(self.path.infected.idxmax())

    @property
    def final_size(self) -> float:
        """The share infected by the time of the vaccine. `ever_infected` is another name."""
        return float(1 - self.path.susceptible.iloc[-1])

    ever_infected = final_size

    @property
    def elasticity(self) -> float | None:
        """The slope of ln(incidence/S) on ln I, over the last doubling before the peak.

        It is None if prevalence never doubles.
        """
        rise = self.to_frame().loc[: self.peak_time]
        level, rate = np.log(rise.infected.to_numpy()), np.log(rise.passing_rate.to_numpy())
        half = level[-1] - math.log(2)
        if not (below := np.flatnonzero(level < half)).size:
            return None
        crossing = slice(below[-1], below[-1] + 2)
        return float(
            1 + (rate[-1] - np.interp(half, level[crossing], rate[crossing])) / math.log(2)
        )


def play_daily(passing: Callable[[float], float], recovery: float, initial: float) -> pd.DataFrame:
    """Solve S′ = −BSI and I′ = BSI − rI, where B = `passing`(I)."""

    def growth(_: float, logs: np.ndarray) -> tuple[float, float]:
        susceptible, infected = np.exp(np.minimum(logs, 0))
        rate = passing(infected)
        return -rate * infected, rate * susceptible - recovery

    start = [math.log1p(-initial), math.log(initial)]
    solved = solve_ivp(growth, DAYS[[0, -1]], start, "LSODA", DAYS, rtol=1e-8, atol=1e-10)
    if not solved.success:
        raise ConvergenceError(f"the epidemic's path failed: {solved.message}")
    susceptible, infected = np.exp(solved.y)
    columns = {
        "susceptible": susceptible,
        "infected": infected,
        "incidence": np.array([passing(share) for share in infected]) * susceptible * infected,
    }
    return pd.DataFrame(columns, index=pd.Index(DAYS, name="day"))
