"""The economy's parameters, and what can be asked of it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from scipy.optimize import brentq

from epiecon.errors import ParameterError, check_choice, check_range
from epiecon.young_old import household
from epiecon.young_old.equilibrium import Problem, solve
from epiecon.young_old.household import OUTSIDE, YOUNG, Tastes
from epiecon.young_old.outcome import HOURS, YoungOldOutcome
from epiecon.young_old.planner import best_lockdown
from epiecon.young_old.policy import AGES, MAX_WEEKS, Pair, YoungOldPolicy, checked_pair

_SHARE = {"at_least": 0, "at_most": 1}
_RANGES: dict[str, dict[str, Any]] = {
    "old_share": {"above": 0, "below": 1},
    "seed": _SHARE,
    "infectiousness": {"at_least": 0},
    "cold_risk": {"above": 0, "below": 1},
    "worsening": _SHARE,
    "severe_recovery": {"above": 0, "at_most": 1},
    "hospital_contact": _SHARE,
    "vaccine_week": {"at_least": 2, "at_most": MAX_WEEKS, "integer": True},
    "mixing": _SHARE,
    "complementarity": {"above": 0, "at_most": 20},
    "spending_weight": {"above": 0, "below": 1},
    "outing_weight": {"above": 0},
    "home_weight": {"above": 0},
    "altruism": {"at_least": 0},
    "life_flow": {},
    "discount": {"above": 0, "below": 1},
    "telework_decay": {"above": 0},
    "pension": {"above": 0},
}
_PAIR_RANGES: dict[str, dict[str, Any]] = {
    "mild_recovery": {"above": 0, "at_most": 1},
    "fatality": _SHARE,
    "survival": {"above": 0, "at_most": 1},
    "caution": {"at_least": 0},
}


@dataclass(frozen=True, kw_only=True)
class YoungOldEconomy:
    """Young workers and old pensioners who divide each week between home and a risky outside.

    Time is in weeks, chances are weekly, and pairs are (young, old). The defaults are the
    calibration of Brotherhood et al., with the corrections of Chapter 15.

    The share `seed` starts with an untested Covid fever. A unit of time outside brings a cold
    with chance `cold_risk`, and Covid with a chance that `infectiousness` scales, until
    `vaccine_week`. A case ends with chance `mild_recovery`, or else turns severe with chance
    `worsening`. A severe case ends with chance `severe_recovery`, or else kills with chance
    `fatality`, and surely if all the `beds` (per person; None for no limit) are taken. Patients
    meet others for `hospital_contact` of their time. `survival` is against other causes of
    death, and `mixing` is the share of time outside spent among one's own age alone.

    Utility is ln(consumption) + `outing_weight` ln(outings) + `home_weight` ln(home leisure) +
    `life_flow`. Outings blend spending and time, with `spending_weight` and an elasticity of
    substitution of 1/(1 + `complementarity`). Known cases add `altruism` × ln(time at home).
    Telework m earns (`telework_productivity` − `telework_decay` × m) m, so a productivity of 0
    rules it out. People act as if the cost of going out were `caution` times what it is.

    >>> outcome = YoungOldEconomy().equilibrium()
    >>> round(float(outcome.summary.loc["old", "deaths_per_1000"]), 2)
    5.81
    """

    old_share: float = 0.214
    seed: float = 1e-4
    infectiousness: float = 13.425
    cold_risk: float = 0.113
    mild_recovery: Pair = (0.9667, 0.909)
    worsening: float = 1.0
    severe_recovery: float = 0.284
    fatality: Pair = (0.065, 0.738)
    hospital_contact: float = 0.158
    survival: Pair = (1.0, 0.95 ** (1 / 52))
    vaccine_week: int = 78
    beds: float | None = None
    mixing: float = 0.0
    complementarity: float = 1.72
    spending_weight: float = 0.033
    outing_weight: float = 0.635
    home_weight: float = 1.56
    altruism: float = 1.068
    life_flow: float = 11.0
    discount: float = 0.96 ** (1 / 52)
    telework_productivity: float = 1.055
    telework_decay: float = 0.96
    pension: float = 0.214
    caution: Pair = (1.0, 1.0)

    def __post_init__(self) -> None:
        for name, bounds in _RANGES.items():
            check_range(name, getattr(self, name), **bounds)
        for name, bounds in _PAIR_RANGES.items():
            object.__setattr__(self, name, checked_pair(name, getattr(self, name), **bounds))
        limit = 2 * self.telework_decay
        check_range("telework_productivity", self.telework_productivity, at_least=0, below=limit)
        if self.beds == math.inf:
            object.__setattr__(self, "beds", None)
        if self.beds is not None:
            check_range("beds", self.beds, above=0)

    @cached_property
    def _tastes(self) -> Tastes:
        return Tastes(*(float(getattr(self, name)) for name in Tastes._fields))

    def week(self, age: str, *, weight: float = 0, price: float = 0) -> dict[str, float]:
        """Give the best week: hours out of 112, spending on outings, earnings and utility.

        The person maximizes utility + `weight` × ln(time at home) − `price` × time outside.

        >>> round(YoungOldEconomy().week("young")["leisure_outside"], 1)
        17.3
        """
        check_choice("age", age, AGES)
        check_range("weight", weight, at_least=0, at_most=1e9)
        check_range("price", price, at_least=-1e3, at_most=1e9)
        plan = household.choose(self._tastes, AGES.index(age), float(weight), float(price))
        outside, work, telework, spending, earnings, utility = plan
        return {
            "work_outside": HOURS * work,
            "leisure_outside": HOURS * (outside - work),
            "telework": HOURS * telework,
            "leisure_home": HOURS * (1 - outside - telework),
            "outside": HOURS * outside,
            "spending": spending,
            "earnings": earnings,
            "utility": utility,
        }

    def penalty(self, strength: float) -> float:
        """Give the weight on ln(time at home) that raises a young person's by `strength`.

        >>> round(YoungOldEconomy().penalty(0.25), 3)
        0.383
        """
        return self._penalty("strength", strength)

    def _penalty(self, name: str, strength: float) -> float:
        home = _time_at_home(self._tastes, 0.0)
        check_range(name, strength, at_least=0, below=_time_at_home(self._tastes, 1e6) / home - 1)
        return _weight_for(self._tastes, home * (1 + strength)) if strength else 0.0

    def equilibrium(self, policy: YoungOldPolicy | None = None) -> YoungOldOutcome:
        """Find a path of risk that people's best responses to it reproduce."""
        return YoungOldOutcome(solve(Problem(self, _checked(policy))))

    def epidemiological(self) -> YoungOldOutcome:
        """Run the epidemic with everyone, the infected too, keeping their no-disease hours."""
        return YoungOldOutcome(solve(Problem(self, YoungOldPolicy(), reacts=False)))

    def no_disease(self) -> YoungOldOutcome:
        """Run the economy with no Covid."""
        return replace(self, seed=0).equilibrium()

    def optimal_lockdown(
        self, policy: YoungOldPolicy | None = None, *, progress: bool = True
    ) -> YoungOldOutcome:
        """Choose a lockdown for each week and age to maximize the healthy's average value.

        The testing and quarantine of `policy` stay in force. The search is local: it starts once
        from a strict lockdown and once from none, and keeps the better result. The outcome's
        `policy` holds the lockdown. Progress goes to standard output.
        """
        policy = _checked(policy)
        if any(policy.lockdown) or policy.weekly_penalties:
            raise ParameterError("policy must have no lockdown, since that is being chosen")
        return YoungOldOutcome(best_lockdown(self, policy, progress=progress))


def _checked(policy: YoungOldPolicy | None) -> YoungOldPolicy:
    if not isinstance(policy, YoungOldPolicy | None):
        raise ParameterError(f"policy must be a YoungOldPolicy or None, not {policy!r}")
    return policy or YoungOldPolicy()


def _time_at_home(tastes: Tastes, weight: float) -> float:
    return 1 - household.choose(tastes, YOUNG, weight, 0.0)[OUTSIDE]


@lru_cache(maxsize=256)
def _weight_for(tastes: Tastes, home: float) -> float:
    return brentq(lambda weight: _time_at_home(tastes, weight) - home, 0, 2e6, maxiter=500)
