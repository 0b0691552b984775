"""Read from the numerical code the quantities that the theorems speak of."""

from functools import cache
from typing import Any

import numpy as np

FINE, COARSE = (200, 800), (10, 40)
# How closely the differences on the fine grid meet an equation between derivatives.
GRID_ACCURACY = 1e-2


@cache
def solved(model: Any, regime: str, shape: tuple[int, int] = FINE, order: int = 2) -> Any:
    return getattr(model, regime)(shape, order)


@cache
def taxed(model: Any) -> tuple[Any, Any]:
    """Give the corrective tax, and the equilibrium under it."""
    tax = model.corrective_tax(FINE)
    return tax, model.equilibrium(FINE, tax=tax)


@cache
def externality(model: Any, S: float, I: float) -> dict[str, float]:
    """Give the costs of one infection along the planner's path from a state."""
    from epiecon.distancing.externality import split_price
    from epiecon.distancing.run import follow

    prices = split_price(follow(solved(model, "planner"), I, 1 - S - I)).iloc[0]
    return dict(prices * model.discount / (model.beta * I))


@cache
def node(model: Any, row: int, column: int, activity: float | None = None) -> dict[str, float]:
    """Give the chain at one node of a coarse grid, under some activity or else the planner's."""
    from epiecon.distancing import textbook

    solution = solved(model, "planner", COARSE, 1)
    grid, value = solution.grid, solution.value
    policy = solution.activity if activity is None else np.full(grid.shape, activity)
    jumps = textbook.generator(model, grid, policy).toarray().reshape(grid.shape * 2)[row, column]
    S, I = grid.susceptible, grid.prevalence
    return {
        "S": S[row],
        "I": I[column],
        "a": policy[row, column],
        "Delta_S": S[row] - S[row - 1],
        "Delta_+": I[column + 1] - I[column],
        "Delta_-": I[column] - I[column - 1],
        "m_S": jumps[row - 1, column],
        "m_+": jumps[row, column + 1],
        "m_-": jumps[row, column - 1],
        "V": value[row, column],
        r"V_\leftarrow": value[row - 1, column],
        r"V_\uparrow": value[row, column + 1],
        r"V_\downarrow": value[row, column - 1],
    }


def realized_cost(model: Any, S: float, I: float) -> float:
    """Add up the equilibrium's cost along its path from a state."""
    from epiecon.distancing.run import follow

    return float(follow(solved(model, "equilibrium"), I, 1 - S - I).realized_cost)
