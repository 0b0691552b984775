"""The game of who goes out, who masks and who stays home, and its equilibria."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from epiecon.cutoffs import solvers
from epiecon.cutoffs.incomes import checked
from epiecon.errors import (
    OWN_MODEL,
    ParameterError,
    check_choice,
    check_not_overridden,
    check_range,
)
from epiecon.inputs import by_label
from epiecon.results import Result

_BASELINE_INCOME = stats.uniform(100, 1000)


@dataclass(frozen=True, kw_only=True)
class CutoffEquilibrium(Result):
    """Who does what, when everyone is right about the crowd.

    Incomes below `mask_cutoff` go out unmasked, those above `home_cutoff` stay home, and those
    between go out masked. `unprotected` is a share of those who go out (if nobody does, of the
    first who would), and `at_home` a share of everyone. `transmission` counts new infections
    per carrier, and `transmission_out` per carrier who goes out. An equilibrium is `stable` if
    a slightly wrong belief about the crowd gradually corrects itself. `others` lists the game's
    other equilibria.

    >>> found = CutoffGame(protection_cost=16).equilibrium()
    >>> found.regime, found.unique
    ('unmasked + home', True)
    """

    unprotected: float
    at_home: float
    mask_cutoff: float
    home_cutoff: float
    transmission: float
    transmission_out: float
    stable: bool
    others: tuple["CutoffEquilibrium", ...] = ()

    @property
    def unique(self) -> bool:
        """Whether the game has no other equilibrium."""
        return not self.others

    @property
    def shares(self) -> dict[str, float]:
        """The share of everyone who takes each option."""
        out = 1 - self.at_home
        unmasked = out * self.unprotected
        return {"unmasked": unmasked, "masked": out - unmasked, "home": self.at_home}

    @property
    def regime(self) -> str:
        """The options that somebody takes, such as "unmasked + masked + home"."""
        return " + ".join(option for option, share in self.shares.items() if share > 0)

    def to_frame(self) -> pd.DataFrame:
        """Give a row for this equilibrium, and then one for each of the others."""
        rows = [vars(one) | {"regime": one.regime} for one in (self, *self.others)]
        return pd.DataFrame(rows).drop(columns="others")


@dataclass(frozen=True, kw_only=True)
class CutoffGame:
    """People without symptoms choose to go out unmasked, go out masked, or stay home.

    The share `alpha` of them are carriers and do not know it. Going out is worth `outing_gain`
    and means meeting one other person; a mask costs `protection_cost`. A carrier infects a
    healthy person with the carrier's `spread` times that person's `catch`, each a pair of
    probabilities (unprotected, protected). Infection costs the share `delta` of income, and
    `income` is any continuous SciPy distribution. Under a `mandate`, nobody may go out unmasked.
    The defaults are the book's illustration, and not the paper's.

    >>> found = CutoffGame().equilibrium()
    >>> round(found.unprotected, 3), round(found.at_home, 3)
    (0.432, 0.268)
    """

    alpha: float = 0.3
    delta: float = 0.5
    protection_cost: float = 10
    outing_gain: float = 30
    catch: tuple[float, float] = (0.8, 0.4)
    spread: tuple[float, float] = (0.8, 0.4)
    income: Any = _BASELINE_INCOME
    mandate: bool = False

    def __post_init__(self) -> None:
        check_range("alpha", self.alpha, at_least=0, at_most=1)
        check_range("delta", self.delta, at_least=0, at_most=1)
        check_range("protection_cost", self.protection_cost, at_least=0)
        check_range("outing_gain", self.outing_gain, above=0)
        check_choice("mandate", self.mandate, (False, True))
        for name in ("catch", "spread"):
            object.__setattr__(self, name, _probabilities(name, getattr(self, name)))
        checked(self.income)
        check_not_overridden(self, CutoffGame, ["payoffs", "cutoffs", "response"], OWN_MODEL)

    @property
    def basic_transmission(self) -> float:
        """New infections per carrier if everyone went out unmasked."""
        return (1 - self.alpha) * self.catch[0] * self.spread[0]

    def payoffs(self, income: ArrayLike, unprotected: float) -> pd.DataFrame:
        """Give each allowed option's expected gain over staying home, with a row per income."""
        check_range("unprotected", unprotected, at_least=0, at_most=1)
        incomes = np.atleast_1d(np.asarray(income, dtype=float))
        if incomes.ndim > 1 or not (np.isfinite(incomes) & (incomes >= 0)).all():
            raise ParameterError("income must be a finite number at least 0, or a list of them")
        exposure = self._danger * _average(self.spread, unprotected) * incomes
        gains = {
            "unmasked": self.outing_gain - self.catch[0] * exposure,
            "masked": self.outing_gain - self.protection_cost - self.catch[1] * exposure,
            "home": 0.0,
        }
        if self.mandate:
            del gains["unmasked"]
        return pd.DataFrame(gains, index=pd.Index(incomes, name="income"))

    def cutoffs(self, unprotected: float) -> tuple[float, float]:
        """Give the incomes at which going unmasked ends and staying home begins."""
        check_range("unprotected", unprotected, at_least=0, at_most=1)
        mask, home = self._scales()
        spread = _average(self.spread, unprotected)
        return _break_even(mask, spread), _break_even(home, spread)

    def response(self, unprotected: ArrayLike) -> NDArray[np.float64]:
        """Give the unmasked share of the crowd that results from each belief about it."""
        believed = np.asarray(unprotected, dtype=float)
        if not ((believed >= 0) & (believed <= 1)).all():
            raise ParameterError("unprotected must hold shares, at least 0 and at most 1")
        if not self._masks_appeal:
            return np.ones_like(believed)
        logs = solvers.log_shares(believed, *self._scales(), self.spread, checked(self.income))
        return solvers.ratio(*logs)

    def equilibrium(self) -> CutoffEquilibrium:
        """Give the equilibrium with the most masks; its `others` lists any more."""
        first, *others = map(self._outcome, self._crossings())
        return replace(first, others=tuple(others)) if others else first

    @property
    def _danger(self) -> float:
        """The share of income lost, times the chance of being healthy and meeting a carrier."""
        return self.alpha * (1 - self.alpha) * self.delta

    @property
    def _masks_appeal(self) -> bool:
        """Whether there is an income, earned by anyone or not, at which a mask is best."""
        bare, covered = self.catch
        return self.mandate or self.protection_cost < self.outing_gain * (1 - covered / bare)

    def _scales(self) -> tuple[float, float]:
        """Give the two cutoffs in a crowd whose carriers spread for certain."""
        bare, covered = self.catch
        if not self._masks_appeal:
            home = _break_even(self.outing_gain, self._danger * bare)
            return home, home
        mask = _break_even(self.protection_cost, self._danger * (bare - covered))
        home = _break_even(self.outing_gain - self.protection_cost, self._danger * covered)
        return 0.0 if self.mandate else mask, home

    def _crossings(self) -> list[solvers.Crossing]:
        if self.mandate:
            return [solvers.Crossing(0.0)]
        if not self._masks_appeal:
            return [solvers.Crossing(1.0)]
        incomes = checked(self.income)
        if incomes.uniform:
            return [solvers.uniform_crossing(*self._scales(), self.spread, incomes)]
        return solvers.all_crossings(*self._scales(), self.spread, incomes)

    def _outcome(self, crossing: solvers.Crossing) -> CutoffEquilibrium:
        share = crossing.share
        mask_cutoff, home_cutoff = self.cutoffs(share)
        out = checked(self.income).below(home_cutoff)
        per_outing = (1 - self.alpha) * _average(self.catch, share) * _average(self.spread, share)
        return CutoffEquilibrium(
            unprotected=share,
            at_home=1 - out,
            mask_cutoff=mask_cutoff,
            home_cutoff=home_cutoff,
            transmission=out * per_outing,
            transmission_out=per_outing,
            stable=crossing.stable,
        )


def _average(pair: tuple[float, float], unprotected: float) -> float:
    return unprotected * pair[0] + (1 - unprotected) * pair[1]


def _break_even(amount: float, risk: float) -> float:
    """Give the income above which losing the share `risk` of it outweighs `amount`."""
    if amount <= 0:
        return 0.0
    return float(amount) / float(risk) if risk > 0 else math.inf


def _probabilities(name: str, pair: Any) -> tuple[float, float]:
    pair = by_label(name, pair, ["unprotected", "protected"])
    try:
        unprotected, protected = pair
    except (TypeError, ValueError) as error:
        raise ParameterError(
            f"{name} must be a pair of probabilities (unprotected, protected), not {pair!r}"
        ) from error
    check_range(f"{name}[0], the unprotected probability,", unprotected, above=0, at_most=1)
    check_range(
        f"{name}[1], the protected probability,", protected, at_least=0, at_most=unprotected
    )
    return float(unprotected), float(protected)
