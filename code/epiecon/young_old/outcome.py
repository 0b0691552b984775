"""An equilibrium, as tables."""

from functools import cached_property

import numpy as np
import pandas as pd

from epiecon.errors import check_choice
from epiecon.young_old import household, population
from epiecon.young_old.equilibrium import YEAR, Solution
from epiecon.young_old.household import (
    EARNINGS,
    FEVER,
    HEALTHY,
    INFECTED,
    OUTSIDE,
    RECOVERED,
    Array,
)
from epiecon.young_old.policy import AGES

HOURS = 112
_GROUPS = (*AGES, "all")


class YoungOldOutcome:
    """What happens in an economy under a policy. Weeks count from 1.

    `rounds` counts the forecasts tried, and `residual` is the last one's largest miss, in logs.

    >>> from epiecon.young_old import YoungOldEconomy
    >>> outcome = YoungOldEconomy().epidemiological()
    >>> int(outcome.summary.loc["all", "peak_week"]), len(outcome.to_frame("old"))
    (12, 100)
    """

    def __init__(self, solution: Solution) -> None:
        self._solution, self._problem = solution, solution.problem
        self.economy, self.policy = self._problem.economy, self._problem.policy
        self.rounds = self._problem.rounds
        self.residual = float(np.abs(solution.miss).max())

    def __repr__(self) -> str:
        return f"YoungOldOutcome, found in {self.rounds} rounds\n{self.summary.T.round(2)}"

    @cached_property
    def _paths(self) -> dict[str, Array]:
        """Give each series by week and by young, old and all, per person at the start."""
        solution, sizes = self._solution, self._problem.sizes
        masses = solution.masses[:-1] / sizes[:, None]
        shares = dict(zip(population.COMPARTMENTS, np.moveaxis(masses, 2, 0), strict=True))
        # What each compartment that chooses does, times its mass.
        totals = solution.plans[:, :, population.STATE_OF] * masses[:, :, :5, None]
        exposure = totals[:, :, : population.COVID, OUTSIDE].sum(2)
        hours, risk = HOURS * solution.plans[..., OUTSIDE], solution.risk
        earlier = np.vstack([[0, 0], risk[:-1]])
        paths = shares | {
            "cases": shares["fever_covid"] + shares["infected"],
            "incidence": risk * exposure,
            "tests": (risk + self.economy.cold_risk) * exposure * self.policy.testing,
            "output": totals[..., EARNINGS].sum(2),
            "risk": risk,
            "belief": earlier / (earlier + self.economy.cold_risk),
            "price": solution.prices[:, :, HEALTHY],
            "penalty": self._problem.penalties[:, :, HEALTHY],
            "hours_healthy": hours[:, :, HEALTHY],
            "hours_fever": hours[:, :, FEVER],
            "hours_infected": hours[:, :, INFECTED],
            "hours_recovered": hours[:, :, RECOVERED],
            "value": solution.values[:-1, :, household.WELFARE, HEALTHY],
        }
        return {name: np.column_stack([path, path @ sizes]) for name, path in paths.items()}

    def to_frame(self, age: str = "all") -> pd.DataFrame:
        """Give the weekly path for "young", "old" or "all", which weighs them by initial size.

        The first eight columns, `healthy` to `dead_other`, are shares of the group's initial size
        and add up to one. `cases` (mild Covid, known or not), `incidence`, `tests` and `output`
        are per person too. `risk` is the chance of infection per unit of time outside, `price` the
        healthy's cost of that time, `belief` the chance that a fever is Covid, and `penalty` the
        lockdown's weight. The `hours_…` are hours outside, and `value` is a healthy person's.
        """
        check_choice("age", age, _GROUPS)
        columns = {name: path[:, _GROUPS.index(age)] for name, path in self._paths.items()}
        return pd.DataFrame(columns, index=pd.RangeIndex(1, self._problem.weeks + 1, name="week"))

    @cached_property
    def summary(self) -> pd.DataFrame:
        """Tabulate the young, the old and all.

        Deaths and immunity are long-run, 22 weeks after the vaccine, unless marked `first_year`.
        `peak_week` has the most patients. `hours_home_at_peak` are a healthy person's, in the
        week with the most cases. `value` is a healthy person's in week 1.
        """
        paths, last = self._paths, self._problem.long_run - 1
        columns = {
            "deaths_per_1000": 1000 * paths["dead"][last],
            "deaths_per_1000_first_year": 1000 * paths["dead"][YEAR - 1],
            "immune_percent": 100 * paths["recovered"][last],
            "peak_week": paths["severe"].argmax(0) + 1,
            "hours_home_at_peak": HOURS - paths["hours_healthy"][self._peak],
            "value": paths["value"][0],
        }
        return pd.DataFrame(columns, index=pd.Index(_GROUPS, name="age"))

    @property
    def _peak(self) -> int:
        return int(self._paths["cases"][:, -1].argmax())

    @property
    def gdp_first_year(self) -> float:
        """Earnings per person over weeks 1 to 52. Working a whole week outside earns 1."""
        return float(self._paths["output"][:YEAR, -1].sum())

    @property
    def gdp_at_peak(self) -> float:
        """Earnings per person in the week with the most cases."""
        return float(self._paths["output"][self._peak, -1])

    @property
    def output_loss(self) -> float:
        """The share of no-disease earnings lost from week 1 to the long run."""
        normal = self._problem.sizes @ self._problem.normal[:, EARNINGS]
        return float(1 - self._paths["output"][: self._problem.long_run, -1].mean() / normal)

    @property
    def tests_first_year(self) -> float:
        """Tests per person over weeks 1 to 52."""
        return float(self._paths["tests"][:YEAR, -1].sum())
