"""The SIRD model of Craig et al., in which the susceptible choose how active to be."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from epiecon.distancing import schemes
from epiecon.distancing.grid import Array
from epiecon.distancing.schemes import DEFAULT_GRID, GridLike, Tax
from epiecon.distancing.solution import Solution
from epiecon.errors import ParameterError, check_range


@dataclass(frozen=True, kw_only=True)
class DistancingModel:
    """S′ = −βaSI and I′ = βaSI − rI, where the susceptible have activity a. Rates are per day.

    Activity, from `min_activity` to 1, yields ρ·ln(a) a day, where ρ is `discount`. Death is worth
    `death_utility`. A cure ends the epidemic at `vaccine_rate`. The share of cases that are fatal
    rises from `fatality[0]` to `fatality[1]`, as (I/`capacity`)^`curvature` rises to one.
    The paper gives no `capacity`, `curvature` or `min_activity`; those defaults are this book's.

    Each solver takes a `grid` of (steps in S, steps in I), up to 20 million nodes. `order=1` is
    the paper's monotone scheme on the paper's grid. The default is second order, with more of
    its nodes where epidemics peak. From 100 × 400 up, it aims at a relative error under 1e-3: it
    compares itself with two coarser grids, and splits each step in up to eight if the outcomes
    differ. That check is an estimate and not a bound: see `Solution.sensitivity`.
    A `Grid` object in place of the pair is used exactly as given.

    >>> model = DistancingModel()
    >>> [round(one.simulate().cost, 4) for one in (model.planner(), model.equilibrium())]
    [0.0145, 0.0158]
    """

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

    def fatality_at(self, prevalence: ArrayLike) -> Array:
        """Give δ(I), the share of resolving cases that end in death."""
        low, high = self.fatality
        strain = np.minimum(np.asarray(prevalence, float) / self.capacity, 1) ** self.curvature
        return low + (high - low) * strain

    def best_activity(self, price: ArrayLike) -> Array:
        """Give the activity that maximizes ln(a) − price · a."""
        return np.maximum(1 / np.maximum(np.asarray(price, float), 1), self.min_activity)

    def planner(self, grid: GridLike = DEFAULT_GRID, order: int = 2) -> Solution:
        """Find the activity, at each state, that makes the epidemic's total cost least."""
        return schemes.solve(self, grid, order, schemes.planner)

    def equilibrium(
        self, grid: GridLike = DEFAULT_GRID, order: int = 2, *, tax: Tax | None = None
    ) -> Solution:
        """Find the activity, at each state, that is each person's best reply to itself.

        `tax` maps arrays of S and I to a charge on activity, in days of consumption. The
        susceptible pay it, and get its revenue back in equal shares.
        """
        if tax is not None and not callable(tax):
            raise ParameterError(f"tax must be a function of S and I, not {tax!r}")
        return schemes.solve(self, grid, order, partial(schemes.individuals, 1.0, tax))

    def no_response(self, grid: GridLike = DEFAULT_GRID, order: int = 2) -> Solution:
        """Value the epidemic in which everyone stays fully active."""
        return schemes.solve(self, grid, order, partial(schemes.individuals, 0.0, None))

    def corrective_tax(self, grid: GridLike = DEFAULT_GRID, order: int = 2) -> Tax:
        """Give the tax under which the equilibrium is the planner's policy.

        It is the planner's price of activity, less the part that people who follow the
        planner's policy bear themselves.
        """
        plan = self.planner(grid, order)
        dictated = partial(schemes.individuals, 0.0, partial(plan.interpolate, plan.price))
        obeyed = schemes.solve(self, plan.grid, order, dictated)
        assert obeyed.utilities is not None
        healthy, sick = obeyed.utilities
        private = self.beta * plan.grid.prevalence * (healthy - sick) / self.discount
        return partial(plan.interpolate, plan.price - private)
