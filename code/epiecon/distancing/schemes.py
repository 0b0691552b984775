"""Choose a grid that suits the disease, and run the march on it, with or without the checks."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from epiecon.distancing import march, taxes
from epiecon.distancing.grid import LOWEST_FLOOR, Array, Grid
from epiecon.distancing.parameters import Parameters
from epiecon.distancing.policy import Policy
from epiecon.distancing.refinement import TOLERANCE, Ladder
from epiecon.distancing.solution import Solution, checked_solution, unchecked_solution
from epiecon.errors import ConvergenceError, ParameterError, check_range

GridLike = Grid | tuple[int, int]
# A march gives the cost, the price and any utilities, or None if it did not converge.
March = Callable[[march.Problem, Grid], list[Array] | None]

DEFAULT_GRID = (100, 400)
TAXED_TOLERANCE = 1e-2  # A tax may jump, and no grid places a jump better than to within a step.
_CROWDING = 3.0
_HIGHEST_FLOOR = 5e-11  # Under one person on Earth.


def solve(
    model: Parameters,
    grid: GridLike,
    order: int,
    tolerance: float | None,
    run: March,
    *,
    taxed: bool = False,
) -> Solution:
    """Solve on the grid. From the default size up, second order also checks its own answer."""
    check_range("order", order, at_least=1, at_most=2, integer=True)
    as_given, grid = isinstance(grid, Grid), _as_grid(model, grid, order)
    solve_on = partial(solve_once, model, order, run)
    if order == 1 or as_given or grid.steps_s < DEFAULT_GRID[0] or grid.steps_i < DEFAULT_GRID[1]:
        if tolerance is not None:
            raise ParameterError(
                "tolerance applies only to a checked solve, with order=2 and a grid given as a "
                f"pair of at least {DEFAULT_GRID}"
            )
        return unchecked_solution(solve_on(grid))
    if tolerance is not None:
        check_range("tolerance", tolerance, above=0, below=1)
    usual = TAXED_TOLERANCE if taxed else TOLERANCE
    ladder = Ladder(solve_on, grid, aim=tolerance or TOLERANCE, tolerance=tolerance or usual)
    passed = ladder.climb(initial=1e-6, immune=0.0)
    if taxed:
        # Another start may need a finer grid later. By then the user's function may give another
        # tax, as one made in a loop does, so keep the tax that was paid.
        paid = partial(taxes.tax_paid, passed.run.solution)
        ladder.solve = partial(solve_once, model, order, partial(individuals, 1.0, paid))
    return checked_solution(ladder, passed)


def solve_once(model: Parameters, order: int, run: March, grid: Grid) -> Policy:
    tables = run(_problem(model, grid, order), grid)
    if tables is None:
        raise ConvergenceError(
            f"the policy did not settle on the {grid.steps_s} × {grid.steps_i} grid: try another "
            f"grid, or move a parameter by a few percent. The model is {model}."
        )
    value, price, *own = tables
    return Policy(
        model=model,
        grid=grid,
        scheme="first order" if order == 1 else "second order",
        value=value,
        price=price,
        utilities=(own[0], own[1]) if own else None,
    )


def planner(problem: march.Problem, grid: Grid) -> list[Array] | None:
    cost, price = np.empty(grid.shape), np.empty(grid.shape)
    price[0] = 0
    if not march.planner(problem, cost, price):
        return None
    if problem.second_order:
        # With nobody to restrict, any policy will do. Paths that end near S = 0 need its limit.
        price[0] = 2 * price[1] - price[2]
    return [cost, price]


def individuals(
    concern: float, tax: taxes.Tax | None, problem: march.Problem, grid: Grid
) -> list[Array] | None:
    levy = np.zeros(grid.shape) if tax is None else taxes.tabulate(tax, grid)
    healthy, sick, price = np.empty(grid.shape), np.empty(grid.shape), np.empty(grid.shape)
    if not march.equilibrium(problem, concern, levy, healthy, sick, price):
        return None
    cost = np.multiply(grid.susceptible[:, None], healthy, out=levy)
    cost += grid.prevalence * sick
    return [cost, price, np.negative(healthy, out=healthy), np.negative(sick, out=sick)]


def _as_grid(model: Parameters, grid: GridLike, order: int) -> Grid:
    if isinstance(grid, Grid):
        return grid
    try:
        steps_s, steps_i = grid
    except (TypeError, ValueError):
        raise ParameterError(
            f"grid must be a pair (steps in S, steps in I), such as (100, 400), not {grid!r}"
        ) from None
    return Grid(steps_s, steps_i) if order == 1 else fitted_grid(model, steps_s, steps_i)


def fitted_grid(model: Parameters, steps_s: int, steps_i: int) -> Grid:
    """Give a grid that can follow a planner who suppresses the disease.

    Against a deadly disease she holds prevalence level, at a small I*, and there V rises with
    ln I. The paper's grid fails her twice, and refining it cures neither fault.

    - Its lowest nodes are I₁ and about 2I₁. A chain that is right on average in I falls between
      them twice as readily as it rises, so swinging between the two is cheaper than holding
      level. She drives the epidemic down to collect that gain, and then the real one never comes
      back up to where she would relax. Slopes in ln I, above a floor far under I*, offer no gain.
    - She lets go within about √(I*/R₀) of herd immunity, far less than an even step in S. That
      decides the final size, so the nodes in S gather there.

    I* is where the deaths saved by a little less prevalence just repay the interest on the
    activity given up to get there: r·δ·|u_D|·I* = (ρ + λ)·ρS/r. It is least at S = 1/R₀.
    """
    herd = min(1 / model.r0, 1)
    interest = (model.discount + model.vaccine_rate) * model.discount * herd / model.recovery
    deaths = -model.recovery * model.fatality[1] * model.death_utility
    held = interest / deaths if deaths > interest else 1.0
    floor = max(min(held / 100, _HIGHEST_FLOOR), LOWEST_FLOOR)
    width = max(math.sqrt(held * herd), 1e-9)
    return Grid(steps_s, steps_i, crowding=_CROWDING, floor=floor, focus=(herd, width))


def _problem(model: Parameters, grid: Grid, order: int) -> march.Problem:
    monotone = grid.weights(order=1)
    return march.Problem(
        beta=float(model.beta),
        recovery=float(model.recovery),
        discount=float(model.discount),
        decay=float(model.discount + model.vaccine_rate),
        min_activity=float(model.min_activity),
        death_cost=-model.death_utility * model.recovery * model.fatality_at(grid.prevalence),
        susceptible=grid.susceptible,
        prevalence=grid.prevalence,
        behind=grid.weights_behind(order),
        weights=monotone if order == 1 else grid.weights(order),
        monotone=monotone,
        dying_out=float(1 / grid.prevalence[1] if grid.floor and order == 2 else monotone[1, 1]),
        second_order=bool(order == 2),
        # A change of policy may travel along a column at only one node a round.
        max_rounds=200 + int(grid.steps_i),
    )
