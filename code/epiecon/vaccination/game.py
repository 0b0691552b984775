"""Who vaccinates, when a disease is kept alive by births."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon.errors import check_not_overridden, check_range
from epiecon.results import Result, as_frame

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class VaccinationOutcome(Result):
    """The steady state of a `game` in which the share `coverage` of newborns is vaccinated.

    `risk` is an unprotected child's lifetime chance of infection, and `infections` the share of
    all children who catch the disease. `cost` adds up doses and infections, per birth, in units
    of the loss from one infection. A subsidy only moves that cost, and does not change it.
    """

    game: Any
    coverage: float
    risk: float
    infections: float
    cost: float

    @property
    def eradicated(self) -> bool:
        """Whether the disease dies out."""
        return self.risk == 0

    def to_frame(self) -> "pd.DataFrame":
        """Give a row for each measure."""
        names = ["coverage", "risk", "infections", "cost"]
        return as_frame({"measure": names, "value": [getattr(self, name) for name in names]})


@dataclass(frozen=True, kw_only=True)
class VaccinationGame:
    """Parents vaccinate a newborn if the risk that it removes is worth more than the dose.

    A dose costs `relative_cost` times the loss from an infection. It immunizes for life with the
    chance `efficacy`, and otherwise does nothing. Nobody is vigilant, and nobody discounts. Ties
    go to the lowest coverage. At `efficacy=1` this is the game of Bauch and Earn (2004).

    >>> game = VaccinationGame(r0=5, relative_cost=0.1)
    >>> round(game.equilibrium().coverage, 4), round(game.optimum().coverage, 4)
    (0.7778, 0.8)
    """

    r0: float = 5
    relative_cost: float = 0.1
    efficacy: float = 1

    def __post_init__(self) -> None:
        check_range("r0", self.r0, above=0)
        check_range("relative_cost", self.relative_cost, at_least=0)
        check_range("efficacy", self.efficacy, above=0, at_most=1)
        check_not_overridden(
            self, VaccinationGame, ["risk", "cost"], "Solve such a game as Chapter 23 does."
        )

    def risk(self, coverage: ArrayLike) -> Any:
        """Give an unprotected child's lifetime chance of infection, in the steady state."""
        spread = self.r0 * self._unprotected(coverage)
        # Rounding must not keep the disease alive at the very coverage that ends it.
        return np.where(spread > 1 + 1e-14 * self.r0, 1 - 1 / np.maximum(spread, 1), 0.0)[()]

    def cost(self, coverage: ArrayLike) -> Any:
        """Give the cost per birth of doses and infections, in units of an infection's loss."""
        infections = self._unprotected(coverage) * self.risk(coverage)
        return self.relative_cost * np.asarray(coverage, dtype=float) + infections

    def outcome(self, coverage: float) -> VaccinationOutcome:
        """Give the steady state at a coverage that is imposed. A mandate for all is 1."""
        check_range("coverage", coverage, at_least=0, at_most=1)
        risk = float(self.risk(coverage))
        return VaccinationOutcome(
            game=self,
            coverage=float(coverage),
            risk=risk,
            infections=(1 - self.efficacy * coverage) * risk,
            cost=float(self.cost(coverage)),
        )

    def equilibrium(self, subsidy: float = 0) -> VaccinationOutcome:
        """Give the outcome of free choice. `subsidy` is per dose, in the units of its cost."""
        check_range("subsidy", subsidy)
        price = self.relative_cost - subsidy
        return self.outcome(1 if price < 0 else self._coverage_at(price / self.efficacy))

    def optimum(self) -> VaccinationOutcome:
        """Give the outcome with the least cost per birth."""
        return self.outcome(self._coverage_at(0) if self.relative_cost < self.efficacy else 0)

    @property
    def least_subsidy(self) -> float:
        """The smallest subsidy per dose at which free choice gives the optimum."""
        best = self.optimum()
        return max(0.0, self.relative_cost - self.efficacy * best.risk) if best.coverage else 0.0

    def _coverage_at(self, risk: float) -> float:
        """Give the least coverage that holds the risk down to this level, or else 1."""
        if risk >= 1:
            return 0
        return min(1, max(0, (1 - 1 / (self.r0 * (1 - risk))) / self.efficacy))

    def _unprotected(self, coverage: ArrayLike) -> Any:
        shares = np.asarray(coverage, dtype=float)
        for bad in shares[~((shares >= 0) & (shares <= 1))][:1]:
            check_range("coverage", float(bad), at_least=0, at_most=1)
        return 1 - self.efficacy * shares
