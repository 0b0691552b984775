"""The economy's parameters, and what follows from them with no epidemic to solve."""

import math
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from numbers import Real
from typing import Any

from epiecon.errors import ConvergenceError, ParameterError, check_choice, check_range
from epiecon.young_old import household
from epiecon.young_old.household import OUTSIDE, YOUNG, Plan, Tastes
from epiecon.young_old.policy import AGES, MAX_PENALTY, MAX_WEEKS, Pair, checked_pair

HOURS = 112
YEAR = 52
_INITIAL = 1e-4
_SHARE = {"at_least": 0, "at_most": 1}
_RANGES: dict[str, dict[str, Any]] = {
    "old_share": {"above": 0, "below": 1},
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
class Parameters:
    """The fields of `YoungOldEconomy`, which documents them. The solvers need no more of it."""

    # The digits are those of main.m in the authors' code (see `published.py`). The pension is
    # 60% of the normal earnings that they target.
    old_share: float = 0.214
    initial: float = _INITIAL
    infectiousness: float = 13.425
    cold_risk: float = 0.112617662
    mild_recovery: Pair = (0.96673931, 0.90896255)
    worsening: float = 1.0
    severe_recovery: float = 0.28409091
    fatality: Pair = (0.06553201, 0.73799969)
    hospital_contact: float = 0.158159722
    survival: Pair = (1.0, 0.95 ** (1 / YEAR))
    vaccine_week: int = 78
    beds: float | None = None
    mixing: float = 0.0
    complementarity: float = 1.72
    spending_weight: float = 0.033461823
    outing_weight: float = 0.634789816
    home_weight: float = 1.561932608
    altruism: float = 1.0685
    life_flow: float = 11.0049
    discount: float = 0.96 ** (1 / YEAR)
    telework_productivity: float = 1.054819466
    telework_decay: float = 0.959714182
    pension: float = 0.214669698
    caution: Pair = (1.0, 1.0)
    seed: float = field(default=_INITIAL, repr=False)
    # `replace` passes both `initial` and `seed`. The one that no longer equals this was changed.
    _was: float = field(default=_INITIAL, repr=False, compare=False)

    def __post_init__(self) -> None:
        self._agree_on_first_cases()
        for name, bounds in _RANGES.items():
            check_range(name, getattr(self, name), **bounds)
        for name, bounds in _PAIR_RANGES.items():
            object.__setattr__(self, name, checked_pair(name, getattr(self, name), **bounds))
        limit = 2 * self.telework_decay
        check_range("telework_productivity", self.telework_productivity, at_least=0, below=limit)
        if isinstance(self.beds, Real) and self.beds == math.inf:
            object.__setattr__(self, "beds", None)
        if self.beds is not None:
            unit = "It counts beds per person: 30 beds per 100,000 people is 30e-5."
            _check_with(unit, "beds", self.beds, above=0, at_most=1)

    def _agree_on_first_cases(self) -> None:
        meaning = (
            "It is the share of people infected at the start, and not a count or a random seed."
        )
        for name in ("initial", "seed"):
            _check_with(meaning, name, getattr(self, name), at_least=0, below=1)
        changed = {self.initial, self.seed} - {self._was}
        if len(changed) > 1:
            raise ParameterError("seed is another name for initial, so give only one of them")
        share = changed.pop() if changed else self._was
        for name in ("initial", "seed", "_was"):
            object.__setattr__(self, name, share)

    @cached_property
    def _tastes(self) -> Tastes:
        return Tastes(*(float(getattr(self, name)) for name in Tastes._fields))

    def week(self, age: str, *, weight: float = 0, price: float = 0) -> dict[str, float]:
        """Give the best week of a "young" or an "old" person.

        She maximizes utility + `weight` × ln(time at home) − `price` × time outside, with times as
        shares of the week. `work_outside`, `leisure_outside`, `telework`, `leisure_home` and
        `outside` are hours out of 112. `spending` (on outings) and `earnings` are in units of the
        pay for 112 hours of work outside. `utility` leaves out the weight and the price.

        >>> from epiecon import YoungOldEconomy
        >>> round(YoungOldEconomy().week("young")["leisure_outside"], 1)
        17.2
        """
        check_choice("age", age, AGES)
        check_range("weight", weight, at_least=0, at_most=1e9)
        check_range("price", price, at_least=-1e3, at_most=1e9)
        plan = _best_plan(self._tastes, AGES.index(age), float(weight), float(price))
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
        """Give the weight on ln(time at home) that raises a young person's by the share `strength`.

        >>> from epiecon import YoungOldEconomy
        >>> round(YoungOldEconomy().penalty(0.25), 3)
        0.384
        """
        home, most = (_time_at_home(self._tastes, weight) for weight in (0.0, MAX_PENALTY))
        check_range("strength", strength, at_least=0, below=most / home - 1)
        return _weight_for(self._tastes, home * (1 + strength)) if strength else 0.0


def _check_with(advice: str, name: str, value: object, **bounds: Any) -> None:
    try:
        check_range(name, value, **bounds)
    except ParameterError as error:
        raise ParameterError(f"{error}. {advice}") from None


def _best_plan(tastes: Tastes, age: int, weight: float, price: float) -> Plan:
    plan = household.choose(tastes, age, weight, price)
    if not all(map(math.isfinite, plan)):
        raise ConvergenceError(
            f"found no best week for the {AGES[age]} at weight={weight:g} and price={price:g}; "
            "try less extreme tastes"
        )
    return plan


@lru_cache(maxsize=256)
def _time_at_home(tastes: Tastes, weight: float) -> float:
    return 1 - _best_plan(tastes, YOUNG, weight, 0.0)[OUTSIDE]


@lru_cache(maxsize=256)
def _weight_for(tastes: Tastes, home: float) -> float:
    """Bisect by hand, since the browser has no SciPy."""
    low, high = 0.0, MAX_PENALTY
    while high - low > 1e-14 * (1 + high):
        middle = (low + high) / 2
        too_weak = 1 - _best_plan(tastes, YOUNG, middle, 0.0)[OUTSIDE] < home
        low, high = (middle, high) if too_weak else (low, middle)
    return high
