"""Choose a grid and a scheme, run the march, and refine or fall back where that is needed."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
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

DEFAULT_GRID = (100, 400)
_CROWDING = 3.0
_SECOND_ORDER_ROUNDS = 100
_SETTLED = 5e-4  # Half the error aimed at, since outcomes near a kink converge slowly.


def solve(model: "DistancingModel", grid: GridLike, order: int, run: March) -> Solution:
    """Solve on the grid. From the default size up, second order also checks its own error."""
    check_range("order", order, at_least=1, at_most=2, integer=True)
    as_given, grid = isinstance(grid, Grid), _as_grid(grid, order)
    solution = _solve_once(model, grid, order, run)
    if order == 1 or as_given or grid.steps_s < DEFAULT_GRID[0] or grid.steps_i < DEFAULT_GRID[1]:
        return solution
    quarter, half = (
        replace(grid, steps_s=grid.steps_s // k, steps_i=grid.steps_i // k) for k in (4, 2)
    )
    outcomes = [_outcomes(_solve_once(model, half, order, run)), _outcomes(solution)]
    # A grid too coarse to solve on says nothing about this one.
    with suppress(ConvergenceError):
        outcomes.insert(0, _outcomes(_solve_once(model, quarter, order, run)))
    for split in (2, 4, 8):
        # The fallback's error is less regular, so it must settle more closely to be believed.
        settled = _SETTLED / 4 if solution.scheme == "extrapolated" else _SETTLED
        # Room is left for the fallback, which has four times the nodes.
        if _sensitivity(outcomes) < settled or 4 * split**2 * grid.nodes > MAX_NODES:
            break
        solution = _solve_once(model, grid.refined(split), order, run)
        outcomes.append(_outcomes(solution))
    return replace(solution, sensitivity=_sensitivity(outcomes))


def _sensitivity(outcomes: list[list[float]]) -> float:
    """Estimate the last halving's effect. Two grids can agree by chance, so ask a third.

    At second order, each halving changes the outcomes a quarter as much as the one before.
    """
    *coarser, middle, fine = outcomes
    return max(_change(middle, fine), _change(coarser[-1], middle) / 4 if coarser else 0)


def _solve_once(model: "DistancingModel", grid: Grid, order: int, run: March) -> Solution:
    scheme = "first order" if order == 1 else "second order"
    tables = run(_problem(model, grid, order))
    if tables is None and order == 2:
        if grid.nodes > MAX_NODES / 4:
            raise ConvergenceError(
                "the second-order scheme did not converge, and its fallback would pass the limit "
                f"of {MAX_NODES:,} nodes: use order=1 or a smaller grid"
            )
        # Richardson's extrapolation cancels the leading error of the monotone scheme.
        coarse, fine = run(_problem(model, grid, 1)), run(_problem(model, grid.refined(2), 1))
        if coarse and fine:
            scheme = "extrapolated"
            tables = [2 * f[::2, ::2] - c for c, f in zip(coarse, fine, strict=True)]
    if tables is None:
        raise ConvergenceError(
            f"the policy did not settle on the {grid.steps_s} × {grid.steps_i} grid for {model}"
        )
    value, price, *own = tables
    return Solution(
        model=model,
        grid=grid,
        scheme=scheme,
        value=value,
        price=price,
        utilities=(own[0], own[1]) if own else None,
    )


def _outcomes(solution: Solution) -> list[float]:
    run = solution.simulate()
    return [run.cost, run.peak_prevalence, run.final_size, run.deaths]


def _change(before: list[float], after: list[float]) -> float:
    pairs = zip(before, after, strict=True)
    return max((abs(x - y) / max(abs(x), abs(y)) for x, y in pairs if x != y), default=0.0)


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
        charged = tax(np.broadcast_to(susceptible, shape), np.broadcast_to(infected, shape))
        if np.shape(charged) not in ((), shape):
            raise ParameterError("tax must give one number for each S and I, or one for them all")
        levy[:] = charged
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
