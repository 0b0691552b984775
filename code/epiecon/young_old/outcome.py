"""An equilibrium, as numbers and tables."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from epiecon.errors import ParameterError, check_choice
from epiecon.inputs import read_days
from epiecon.results import Columns, PathResult, as_frame
from epiecon.young_old import idle, illness
from epiecon.young_old.household import EARNINGS, Array
from epiecon.young_old.parameters import HOURS, YEAR
from epiecon.young_old.policy import AGES
from epiecon.young_old.problem import Problem, Response
from epiecon.young_old.series import weekly_series

if TYPE_CHECKING:
    import pandas as pd

GROUPS = (*AGES, "all")
MOST_DAYS = 1_000_000


class YoungOldOutcome(PathResult):
    """What happens in a `YoungOldEconomy` (`economy`) under a `YoungOldPolicy` (`policy`).

    Weeks count from 1 and days from 0. The epidemic is over in week `long_run`, whatever the
    policy: 22 weeks after the vaccine, or later if over one in 10,000 of the last cases would still
    be ill. `notes` names any part of the policy that does nothing. `rounds` counts the forecasts
    tried, and `residual` is the last one's largest miss, in logs.

    >>> from epiecon import YoungOldEconomy
    >>> outcome = YoungOldEconomy().epidemiological()
    >>> round(outcome.peak_prevalence, 2), outcome.peak_time, len(outcome.to_frame("old"))
    (0.17, 63.0, 100)
    """

    def __init__(self, solution: Response) -> None:
        self._solution, self._problem = solution, solution.problem
        self.economy: Any = self._problem.economy
        self.policy = self._problem.policy
        self.long_run = self._problem.long_run
        self.notes = idle.notes(self._problem)
        self.rounds = self._problem.rounds
        self.residual = float(np.abs(solution.miss).max())

    def __repr__(self) -> str:
        rows = [f"{'age':26}" + "".join(f"{group:>10}" for group in GROUPS)]
        rows += [
            f"{name:26}" + "".join(f"{value:10.2f}" for value in values)
            for name, values in self._summary.items()
        ]
        return "\n".join([f"YoungOldOutcome, found in {self.rounds} rounds", *rows, *self.notes])

    @cached_property
    def _series(self) -> dict[str, Array]:
        return weekly_series(self._solution)

    def _series_to(self, week: int) -> dict[str, Array]:
        if week <= self._problem.weeks:
            return self._series
        longer = Problem(self.economy, self.policy, reacts=self._problem.reacts, weeks=week)
        return weekly_series(longer.respond(self._solution.forecast))

    def to_arrays(self, times: Any = None, age: str = "all") -> Columns:
        """Give the columns of `to_frame` as NumPy arrays, with time first. It needs no pandas."""
        if isinstance(times, str):
            times, age = None, times
        check_choice("age", age, GROUPS)
        weeks: Any = np.arange(1, self._problem.weeks + 1)
        if times is not None:
            days = read_days(times)
            if len(days) > MOST_DAYS or days.max(initial=0) >= 7 * illness.LAST_WEEK:
                raise ParameterError(
                    f"times may be at most {MOST_DAYS:,} days, all in the first "
                    f"{illness.LAST_WEEK // YEAR} years"
                )
            weeks = (days // 7).astype(int) + 1
        series = self._series_to(int(weeks.max(initial=0)))
        columns = {name: path[weeks - 1, GROUPS.index(age)] for name, path in series.items()}
        if times is None:
            return {"week": weeks} | columns
        columns["known_cases"], columns["incidence"] = columns["infected"], columns["incidence"] / 7
        columns["infected"] = columns["prevalence"]
        shared = {name: columns[name] for name in ("susceptible", "infected", "recovered")}
        return {"day": days, "week": weeks} | shared | columns

    def to_frame(self, times: Any = None, age: str = "all") -> "pd.DataFrame":
        """Give the path of the "young", the "old" or "all", which weighs them by initial size.

        With no `times` there is a row for each week, and the age may come first: `to_frame("old")`.
        The first eight columns are the model's states: `healthy`, an untested `fever_cold` or
        `fever_covid`, `infected` (known mild cases only), `recovered`, `severe`, `dead` of Covid
        and `dead_other`. They are shares of the group's initial size, and add up to one. So are
        `susceptible`, `cases` (mild Covid, known or not) and `prevalence` (all Covid).

        `incidence`, `tests` and `output` (earnings) are per person and week. `contagion` is the
        time that the ill spend outside before the vaccine, in weeks per person. `risk` is the
        chance of infection in a whole week outside, and `price` what that would cost the healthy
        in utility. `belief` is the chance that a fever is Covid, and `penalty` the lockdown's
        weight on home. The `hours_…` are hours outside a week, and `value` is a healthy person's
        lifetime utility.

        With `times` (days, timedeltas or dates) there is a row for each, showing the `week` that it
        falls in. That table reads like the other models': `infected` is everyone with Covid, known
        mild cases are `known_cases`, and `incidence` is per day.
        """
        return as_frame(self.to_arrays(times, age))

    @cached_property
    def _summary(self) -> dict[str, Any]:
        series, last = self._series, self.long_run - 1
        still_ill = np.column_stack([series[stage][last, :2] for stage in ("cases", "severe")])
        doomed = (still_ill * illness.chance_of_dying(self.economy)).sum(1)
        deaths = series["dead"][last] + np.append(doomed, doomed @ self._problem.sizes)
        return {
            "deaths_per_1000": 1000 * deaths,
            "deaths_per_1000_first_year": 1000 * series["dead"][YEAR - 1],
            "immune_percent": 100 * series["recovered"][last],
            "peak_week": series["severe"].argmax(0) + 1,
            "hours_home_at_peak": HOURS - series["hours_healthy"][self.riskiest_week - 1],
            "value": series["value"][0],
        }

    @cached_property
    def summary(self) -> "pd.DataFrame":
        """Tabulate the young, the old and all, as the authors do.

        `deaths_per_1000` counts everyone who will ever die of Covid, and
        `deaths_per_1000_first_year` those dead in week 52. `immune_percent` are alive and immune in
        week `long_run`. `peak_week` has the most patients. `hours_home_at_peak` are a healthy
        person's in the `riskiest_week`, and `value` is her lifetime utility in week 1.
        """
        return as_frame({"age": GROUPS} | self._summary)

    def _everyone(self, name: str) -> Array:
        return self._series[name][:, -1]

    @property
    def deaths(self) -> float:
        """The share of people who will ever die of Covid."""
        return float(self._summary["deaths_per_1000"][-1] / 1000)

    @property
    def final_size(self) -> float:
        """The share of people ever infected, the first cases included."""
        return float(self.economy.initial + self._everyone("incidence").sum())

    @property
    def peak_prevalence(self) -> float:
        """The largest share of people who have Covid at one time, mild or severe."""
        return float(self._everyone("prevalence").max())

    @property
    def peak_time(self) -> float:
        """The first day of the week with the `peak_prevalence`, so 7 for week 2."""
        return 7.0 * int(self._everyone("prevalence").argmax())

    @property
    def riskiest_week(self) -> int:
        """The week in which the contagious spend the most time outside: the authors' "peak"."""
        return int(self._everyone("contagion").argmax()) + 1

    @property
    def gdp_first_year(self) -> float:
        """Earnings per person over weeks 1 to 52. Working a whole week outside earns 1."""
        return float(self._everyone("output")[:YEAR].sum())

    @property
    def gdp_at_peak(self) -> float:
        """Earnings per person in the `riskiest_week`."""
        return float(self._everyone("output")[self.riskiest_week - 1])

    @property
    def output_loss(self) -> float:
        """The share of no-disease earnings lost in weeks 1 to `long_run`, and no later."""
        normal = self._problem.sizes @ self._problem.normal[:, EARNINGS]
        return float(1 - self._everyone("output")[: self.long_run].mean() / normal)

    @property
    def tests_first_year(self) -> float:
        """Tests per person over weeks 1 to 52."""
        return float(self._everyone("tests")[:YEAR].sum())
