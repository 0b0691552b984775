"""The vigilance game played on one day."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiecon.errors import OWN_MODEL, check_choice, check_not_overridden, check_range
from epiecon.vigilance.elasticity import gamma_of, takes_phi_or_gamma

# A float for scalar arguments, and an array for arrays.
Values = Any
# How far outside [0, 1] an ODE solver's trial state may stray. A percentage is still refused.
TRIAL_SLACK = 0.5
_PRIMITIVES = [
    "gamma",
    "threshold",
    "threshold_at",
    "filter",
    "stakes",
    "cost",
    "best_reply",
    "vigilance",
    "passing_rate",
]


@takes_phi_or_gamma
@dataclass(frozen=True, kw_only=True)
class VigilanceGame:
    """Each person picks vigilance v to minimize v + β f(v) f(w) q I L, when others pick w.

    The filter is f(v) = (1 + v)^(−γ), and `phi` is φ = 1/(2γ + 1), so `phi=1` makes vigilance
    useless; `gamma` may be given in its place.
    `loss` is L, in units of a day's baseline vigilance. The belief q that one is still
    susceptible is 1, or with `belief="exact"` it is S/(S + I).

    Methods take scalars or arrays. `susceptible` matters only to the exact belief.
    """

    beta: float = 0.5
    phi: float = 0.85
    loss: float = 2e5
    belief: str = "one"

    def __post_init__(self) -> None:
        check_range("beta", self.beta, at_least=0)
        check_range("phi", self.phi, above=0, at_most=1)
        check_range("loss", self.loss, at_least=0)
        check_choice("belief", self.belief, ["one", "exact"])
        check_not_overridden(self, VigilanceGame, _PRIMITIVES, OWN_MODEL)

    @property
    def gamma(self) -> float:
        """The filter's elasticity γ."""
        return gamma_of(self.phi)

    @property
    def threshold(self) -> float:
        """The prevalence above which people take care, at S = 1. Infinite if they never do."""
        return self.threshold_at(1)

    def threshold_at(self, susceptible: float) -> float:
        """Give the threshold when the share `susceptible` is left."""
        check_range("susceptible", susceptible, above=0, at_most=1)
        reciprocal = self.gamma * self.beta * self.loss
        if self.belief == "exact":
            reciprocal -= 1 / susceptible
        return 1 / reciprocal if reciprocal > 0 else math.inf

    def filter(self, vigilance: ArrayLike) -> Values:
        """Give the share of risk that gets past `vigilance`."""
        return (1 + _within("vigilance", vigilance, math.inf)) ** -self.gamma

    def stakes(self, prevalence: ArrayLike, susceptible: ArrayLike = 1) -> Values:
        """Give x = γβLqI, what the first unit of vigilance saves if nobody else takes care."""
        return self.gamma * self._unfiltered_loss(prevalence, susceptible)

    def cost(
        self, own: ArrayLike, others: ArrayLike, prevalence: ArrayLike, susceptible: ArrayLike = 1
    ) -> Values:
        """Give a day's vigilance plus its expected loss from infection."""
        filtered = self.filter(own) * self.filter(others)
        return own + filtered * self._unfiltered_loss(prevalence, susceptible)

    def best_reply(
        self, others: ArrayLike, prevalence: ArrayLike, susceptible: ArrayLike = 1
    ) -> Values:
        """Give the vigilance that minimizes `cost`."""
        saving = self.stakes(prevalence, susceptible) * self.filter(others)
        return np.maximum(saving, 1) ** (1 / (1 + self.gamma)) - 1

    def vigilance(self, prevalence: ArrayLike, susceptible: ArrayLike = 1) -> Values:
        """Give the Nash equilibrium, max(0, x^φ − 1)."""
        return np.maximum(self.stakes(prevalence, susceptible), 1) ** self.phi - 1

    def passing_rate(self, prevalence: ArrayLike, susceptible: ArrayLike = 1) -> Values:
        """Give the behavioral passing rate, β min(1, x^(φ − 1)).

        It is flat just outside the shares from 0 to 1, so that your own ODE solver can step there.
        """
        stakes = self.stakes(_drawn_in(prevalence), _drawn_in(susceptible))
        return self.beta * np.maximum(stakes, 1) ** (self.phi - 1)

    def _unfiltered_loss(self, prevalence: ArrayLike, susceptible: ArrayLike) -> Values:
        risk, left = _within("prevalence", prevalence, 1), _within("susceptible", susceptible, 1)
        if self.belief == "exact":
            risk = risk * left / np.where(risk > 0, left + risk, 1)
        return self.beta * self.loss * risk


def _drawn_in(shares: ArrayLike) -> NDArray[np.float64]:
    tried = np.asarray(shares, dtype=float)
    nearest = np.minimum(np.maximum(tried, 0), 1)
    return np.where(np.abs(tried - nearest) < TRIAL_SLACK, nearest, tried)


def _within(name: str, values: ArrayLike, most: float) -> NDArray[np.float64]:
    array = np.asarray(values, dtype=float)
    bad = ~(np.isfinite(array) & (array >= 0) & (array <= most))
    if bad.any():
        check_range(name, float(array[bad][0]), at_least=0, at_most=most if most == 1 else None)
    return array
