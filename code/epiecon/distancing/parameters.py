"""The parameters of the model of Craig et al., and the two formulas that need no solver."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epiecon.distancing.grid import Array
from epiecon.errors import ParameterError, check_not_overridden, check_range


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """What the solvers read from a `DistancingModel`, which documents each field."""

    beta: float = 0.3
    recovery: float = 1 / 7
    discount: float = 0.05 / 365
    vaccine_rate: float = 1 / 547.5
    death_utility: float = -4.342466
    fatality: tuple[float, float] = (0.005, 0.01)
    capacity: float = 0.1
    curvature: float = 2
    min_activity: float = 0.01

    def __post_init__(self) -> None:
        for name in ("beta", "recovery", "discount", "capacity", "curvature"):
            check_range(name, getattr(self, name), above=0)
        check_range("vaccine_rate", self.vaccine_rate, at_least=0)
        check_range("death_utility", self.death_utility, at_most=0)
        check_range("min_activity", self.min_activity, above=0, at_most=1)
        try:
            low, high = self.fatality
        except (TypeError, ValueError):
            raise ParameterError(
                f"fatality must be a pair (lowest, highest) from 0 to 1, not {self.fatality!r}"
            ) from None
        check_range("fatality[0]", low, at_least=0, at_most=1)
        check_range("fatality[1]", high, at_least=low, at_most=1)
        object.__setattr__(self, "fatality", (low, high))  # A list would not be hashable.
        check_not_overridden(
            self,
            Parameters,
            ("fatality_at", "best_activity"),
            "Set fatality, capacity, curvature and min_activity instead, or adapt the short "
            "solver of Chapter 13.",
        )

    @property
    def r0(self) -> float:
        """The basic reproduction number β/r: the cases that one case causes at full activity."""
        return self.beta / self.recovery

    def fatality_at(self, prevalence: ArrayLike) -> Array:
        """Give δ(I), the share of resolving cases that end in death."""
        low, high = self.fatality
        strain = np.minimum(np.asarray(prevalence, float) / self.capacity, 1) ** self.curvature
        return low + (high - low) * strain

    def best_activity(self, price: ArrayLike) -> Array:
        """Give the activity that maximizes ln(a) − price · a."""
        return np.maximum(1 / np.maximum(np.asarray(price, float), 1), self.min_activity)
