"""The economy, and what can be asked of it."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from epiecon.errors import OWN_MODEL, ParameterError, check_not_overridden
from epiecon.results import Columns, as_frame
from epiecon.young_old import idle, reproduction
from epiecon.young_old.equilibrium import solve
from epiecon.young_old.outcome import YoungOldOutcome
from epiecon.young_old.parameters import Parameters
from epiecon.young_old.planner import best_lockdown
from epiecon.young_old.policy import YoungOldPolicy
from epiecon.young_old.problem import Problem

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class YoungOldEconomy(Parameters):
    """Young workers and old pensioners who divide each week between home and a risky outside.

    The model moves a week at a time, and its chances are weekly. A pair is (young, old), or a
    mapping or Series labeled "young" and "old". The defaults are those of the authors' own code
    (Brotherhood, Kircher, Santos and Tertilt), where the old are the share `old_share` of people.

    The share `initial` of all people starts with an untested Covid fever, split between the ages
    by their time outside; `seed` is another name for it. A whole week outside would bring a cold
    with chance `cold_risk`, and Covid with a chance that `infectiousness` scales, until
    `vaccine_week`. A mild case ends with chance `mild_recovery`, or else turns severe with chance
    `worsening`. A severe case ends with chance `severe_recovery`, or else kills with chance
    `fatality`, and surely if it has no bed. `beds` are per person, so that 30 per 100,000 is 30e-5,
    and None is no limit. Patients meet others for the share `hospital_contact` of their time.
    `survival` is against other causes of death. `mixing` is the share of time outside spent in
    space kept for one's own age, of which each age has its share of the population.

    Utility is ln(consumption) + `outing_weight` ln(outings) + `home_weight` ln(home leisure) +
    `life_flow`, and `discount` is its weekly discount factor. Outings blend spending and time,
    with `spending_weight` and an elasticity of substitution of 1/(1 + `complementarity`). Known
    cases add `altruism` × ln(time at home). A whole week of work outside earns 1, and the old get
    `pension` a week. Telework m earns (`telework_productivity` − `telework_decay` × m) m, so a
    productivity of 0 rules it out. People act as if the cost of going out were `caution` times
    what it is.

    >>> outcome = YoungOldEconomy().simulate()
    >>> round(outcome.final_size, 3), round(float(outcome.summary.deaths_per_1000["old"]), 2)
    (0.298, 5.79)
    """

    @property
    def r0(self) -> float:
        """The cases caused by a case while Covid is rare, with no policy.

        It is the leading eigenvalue of the next-generation matrix. The authors' 2.5 is for a first
        case drawn at random from the population, whereas later cases are more often young.

        >>> round(YoungOldEconomy().r0, 2)
        2.67
        """
        return reproduction.leading(self._problem())

    def equilibrium(self, policy: YoungOldPolicy | None = None) -> YoungOldOutcome:
        """Find a path of risk that people's best responses to it reproduce, under `policy`."""
        return YoungOldOutcome(solve(self._problem(policy, warn=True)))

    def simulate(
        self, initial: float | None = None, *, policy: YoungOldPolicy | None = None
    ) -> YoungOldOutcome:
        """Give the `equilibrium`, from the share `initial` infected or else the economy's own."""
        if isinstance(initial, YoungOldPolicy):
            raise ParameterError("give the policy by name, as in simulate(policy=...)")
        return (self if initial is None else replace(self, initial=initial)).equilibrium(policy)

    def path(
        self,
        times: Any,
        initial: float | None = None,
        *,
        policy: YoungOldPolicy | None = None,
        age: str = "all",
    ) -> "pd.DataFrame":
        """Give the equilibrium on `times`, which are days, timedeltas or dates, and not weeks.

        Days 0 to 6 are week 1, and every day shows its week's state. The earliest date is day 0.
        `YoungOldOutcome.to_frame` describes the columns.

        >>> path = YoungOldEconomy().path([0, 6, 63])
        >>> path.week.tolist(), path.infected.round(4).tolist()
        ([1, 1, 10], [0.0001, 0.0001, 0.0073])
        """
        return as_frame(self.path_arrays(times, initial, policy=policy, age=age))

    def path_arrays(
        self,
        times: Any,
        initial: float | None = None,
        *,
        policy: YoungOldPolicy | None = None,
        age: str = "all",
    ) -> Columns:
        """Give `path` as NumPy arrays, with `day` first. It needs no pandas."""
        return self.simulate(initial, policy=policy).to_arrays(times, age=age)

    def epidemiological(self) -> YoungOldOutcome:
        """Run the epidemic with everyone, the infected too, keeping their no-disease hours."""
        return YoungOldOutcome(solve(self._problem(reacts=False)))

    def no_disease(self) -> YoungOldOutcome:
        """Run the economy with no Covid."""
        return replace(self, initial=0).equilibrium()

    def optimal_lockdown(
        self, policy: YoungOldPolicy | None = None, *, progress: bool = True
    ) -> YoungOldOutcome:
        """Choose a lockdown for each week and age to maximize the healthy's average value.

        The testing and quarantine of `policy` stay in force. The search is local: it starts once
        from a strict lockdown and once from none, and keeps the better result. The outcome's
        `policy` holds the lockdown. Progress goes to standard output.
        """
        advice = "Search over weekly_penalties with your own equilibrium instead."
        check_not_overridden(self, YoungOldEconomy, ["equilibrium"], advice)
        problem = self._problem(policy, warn=True)
        if any(problem.policy.lockdown) or problem.policy.weekly_penalties:
            raise ParameterError("policy must have no lockdown, since that is being chosen")
        return YoungOldOutcome(best_lockdown(problem, progress=progress))

    def _problem(
        self, policy: YoungOldPolicy | None = None, *, reacts: bool = True, warn: bool = False
    ) -> Problem:
        check_not_overridden(self, YoungOldEconomy, ["week"], OWN_MODEL)
        if not isinstance(policy, YoungOldPolicy | None):
            raise ParameterError(f"policy must be a YoungOldPolicy or None, not {policy!r}")
        problem = Problem(self, policy or YoungOldPolicy(), reacts=reacts)
        if warn:
            idle.warn(problem)
        return problem
