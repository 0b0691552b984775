"""The SIRD model of Craig et al., in which the susceptible choose how active to be."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from epiecon.distancing import schemes
from epiecon.distancing.parameters import Parameters
from epiecon.distancing.run import Run
from epiecon.distancing.schemes import DEFAULT_GRID, GridLike
from epiecon.distancing.solution import Solution
from epiecon.distancing.taxes import Tax, private_price
from epiecon.errors import ParameterError
from epiecon.results import Columns
from epiecon.sir.epidemic import PathModel


@dataclass(frozen=True, kw_only=True)
class DistancingModel(Parameters, PathModel):
    """S′ = −βaSI and I′ = βaSI − rI, where the susceptible have activity a. Rates are per day.

    β is `beta` and r is `recovery`. Activity, from `min_activity` to 1, yields ρ·ln(a) a day, where
    ρ is `discount`. Death is worth `death_utility`. A cure ends the epidemic at `vaccine_rate`. The
    share of cases that are fatal rises from `fatality[0]` to `fatality[1]`, as
    (I/`capacity`)^`curvature` rises to one. The paper gives no `capacity`, `curvature` or
    `min_activity`; those defaults are this book's.

    Each solver takes a `grid` of (steps in S, steps in I), up to 20 million nodes. By default it
    is of second order, places its nodes to suit the disease, and **checks its answer**. It
    refines the grid until the cost, peak, final size and deaths have an estimated relative error
    under `tolerance`, which is 0.001 unless given, and following the policy costs within 1% of
    what the value function promises. If 256 times the nodes are not enough, it raises
    `ConvergenceError`.

    Three choices are **not checked**, and their results say `checked=False`: `order=1`, which is
    the paper's scheme on the paper's grid; a pair under (100, 400); and a `Grid` object, which is
    used exactly as given. For a deadly disease, the paper's scheme can be wrong on every grid.

    >>> model = DistancingModel()
    >>> [round(one.simulate().cost, 4) for one in (model.planner(), model.equilibrium())]
    [0.0145, 0.0158]
    """

    def simulate(self, initial: float = 1e-6, immune: float = 0) -> Run:
        """Follow the equilibrium to the end, from the shares `initial` infected and `immune`."""
        return self.equilibrium().simulate(initial, immune)

    def path_arrays(self, times: Any, initial: float = 1e-6, immune: float = 0) -> Columns:
        """Give `path`, which follows the equilibrium, as NumPy arrays with `day` first."""
        return self.simulate(initial, immune).to_arrays(times)

    def planner(
        self, grid: GridLike = DEFAULT_GRID, order: int = 2, *, tolerance: float | None = None
    ) -> Solution:
        """Find the activity, at each state, that makes the epidemic's total cost least."""
        return schemes.solve(self, grid, order, tolerance, schemes.planner)

    def equilibrium(
        self,
        grid: GridLike = DEFAULT_GRID,
        order: int = 2,
        *,
        tax: Tax | None = None,
        tolerance: float | None = None,
    ) -> Solution:
        """Find the activity, at each state, that is each person's best reply to itself.

        `tax` is a function of S and I that gives a charge on activity, in days of consumption. The
        susceptible pay it, and get its revenue back in equal shares. It may be written for single
        numbers, though one written for arrays is much faster. A tax may jump, so with one the
        solver still aims at 0.001, but refuses only past 0.01.
        """
        if tax is not None and not callable(tax):
            raise ParameterError(f"tax must be a function of S and I, not {tax!r}")
        choosing = partial(schemes.individuals, 1.0, tax)
        return schemes.solve(self, grid, order, tolerance, choosing, taxed=tax is not None)

    def no_response(
        self, grid: GridLike = DEFAULT_GRID, order: int = 2, *, tolerance: float | None = None
    ) -> Solution:
        """Value the epidemic in which everyone stays fully active."""
        return schemes.solve(self, grid, order, tolerance, partial(schemes.individuals, 0.0, None))

    def corrective_tax(
        self, grid: GridLike = DEFAULT_GRID, order: int = 2, *, tolerance: float | None = None
    ) -> Tax:
        """Give the tax under which the equilibrium is the planner's policy.

        It is the planner's price of activity, less the part that people who follow the
        planner's policy bear themselves. It is checked if `planner` is, with these arguments.
        """
        plan = self.planner(grid, order, tolerance=tolerance)
        dictated = partial(schemes.individuals, 0.0, partial(plan.interpolate, plan.price))
        obeyed = schemes.solve_once(self, order, dictated, plan.grid)
        return partial(plan.interpolate, plan.price - private_price(obeyed))
