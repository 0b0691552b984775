"""Choose a grid and a scheme, run the march, and fall back where second order fails."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from epiecon.distancing import march
from epiecon.distancing.grid import MAX_NODES, Array, Grid
from epiecon.distancing.solution import Solution
from epiecon.errors import ConvergenceError, ParameterError, check_range

if TYPE_CHECKING:
    from epiecon.distancing.model import DistancingModel

GridLike = Grid | tuple[int, int]
Tax = Callable[[Array, Array], ArrayLike]
# A march gives the cost, the price and any utilities, or None if it did not converge.
March = Callable[[march.Problem], list[Array] | None]

_CROWDING = 3.0
_SECOND_ORDER_ROUNDS = 100


def solve(model: "DistancingModel", grid: GridLike, order: int, run: March) -> Solution:
    check_range("order", order, at_least=1, at_most=2, integer=True)
    grid = _as_grid(grid, order)
    scheme = "first order" if order == 1 else "second order"
    tables = run(_problem(model, grid, order))
    if tables is None and order == 2:
        scheme, tables = "extrapolated", _extrapolated(model, grid, run)
    if tables is None:
        raise ConvergenceError(
            f"the policy did not settle on the {grid.steps_s} × {grid.steps_i} grid for {model}"
        )
    value, price, *own = tables
    utilities = (own[0], own[1]) if own else None
    return Solution(
        model=model, grid=grid, scheme=scheme, value=value, price=price, utilities=utilities
    )


def planner(problem: march.Problem) -> list[Array] | None:
    shape = problem.susceptible.size, problem.prevalence.size
    cost, price = np.empty(shape), np.empty(shape)
    price[0] = 0
    return [cost, price] if march.planner(problem, cost, price) else None


def individuals(concern: float, tax: Tax | None, problem: march.Problem) -> list[Array] | None:
    susceptible, infected = problem.susceptible[:, None], problem.prevalence
    shape = susceptible.size, infected.size
    levy, healthy, sick, price = np.zeros(shape), np.empty(shape), np.empty(shape), np.empty(shape)
    if tax is not None:
        levy[:] = tax(*np.broadcast_arrays(susceptible, infected))
        if not np.isfinite(levy).all():
            raise ParameterError("tax must be finite at every S and I from 0 to 1")
    if not march.equilibrium(problem, concern, levy, healthy, sick, price):
        return None
    cost = np.multiply(susceptible, healthy, out=levy)
    cost += infected * sick
    return [cost, price, np.negative(healthy, out=healthy), np.negative(sick, out=sick)]


def _as_grid(grid: GridLike, order: int) -> Grid:
    if isinstance(grid, Grid):
        return grid
    try:
        steps_s, steps_i = grid
    except (TypeError, ValueError):
        raise ParameterError(
            f"grid must be a pair (steps in S, steps in I), such as (100, 400), not {grid!r}"
        ) from None
    return Grid(steps_s, steps_i, crowding=_CROWDING if order == 2 else 0.0)


def _problem(model: "DistancingModel", grid: Grid, order: int) -> march.Problem:
    return march.Problem(
        beta=float(model.beta),
        recovery=float(model.recovery),
        discount=float(model.discount),
        decay=float(model.discount + model.vaccine_rate),
        min_activity=float(model.min_activity),
        death_cost=-model.death_utility * model.recovery * model.fatality_at(grid.prevalence),
        susceptible=grid.susceptible,
        prevalence=grid.prevalence,
        weights=grid.weights(order),
        second_order=bool(order == 2),
        # A change of policy may travel along a column at only one node a round.
        max_rounds=_SECOND_ORDER_ROUNDS if order == 2 else 200 + int(grid.steps_i),
    )


def _extrapolated(model: "DistancingModel", grid: Grid, run: March) -> list[Array] | None:
    """Cancel the monotone scheme's leading error between two finer grids (Richardson)."""
    factor = 2 if 16 * grid.nodes <= MAX_NODES else 1
    if 4 * grid.nodes > MAX_NODES:
        raise ConvergenceError(
            "the second-order scheme did not converge, and its fallback would pass the limit of "
            f"{MAX_NODES:,} nodes: use order=1 or a smaller grid"
        )
    levels = []
    for split in (factor, 2 * factor):
        tables = run(_problem(model, grid.refined(split), 1))
        if tables is None:
            return None
        levels.append([table[::split, ::split].copy() for table in tables])
    return [2 * fine - coarse for coarse, fine in zip(*levels, strict=True)]
