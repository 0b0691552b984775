"""Taxes on activity: how a user's function becomes a table, and a policy's table a function."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon.distancing.grid import Array, Grid
from epiecon.distancing.policy import Policy
from epiecon.errors import ParameterError

Tax = Callable[[Any, Any], ArrayLike]


def tabulate(tax: Tax, grid: Grid) -> Array:
    """Give the tax at each node, whether it was written for arrays or for single numbers."""
    susceptible = np.broadcast_to(grid.susceptible[:, None], grid.shape)
    infected = np.broadcast_to(grid.prevalence, grid.shape)
    try:
        charged = tax(susceptible, infected)
    except (TypeError, ValueError):
        charged = _node_by_node(tax, grid)
    if np.ndim(charged) == 0:
        # A constant, unless the function took the largest or the mean of a whole array.
        with suppress(ParameterError):
            if (np.array(_node_by_node(tax, Grid(8, 32))) != charged).any():
                charged = _node_by_node(tax, grid)
    if np.shape(charged) not in ((), grid.shape) or np.asarray(charged).dtype.kind not in "biuf":
        raise ParameterError("tax must give one number for each S and I, or one for them all")
    if not np.isfinite(charged).all():
        raise ParameterError("tax must be finite at every S and I from 0 to 1")
    return np.full(grid.shape, charged, dtype=float)


def _node_by_node(tax: Tax, grid: Grid) -> list[Any]:
    rows, column = [], grid.prevalence.tolist()
    for s in grid.susceptible.tolist():
        row = []
        try:
            for i in column:
                row.append(tax(s, i))
            rows.append(np.array(row))
        except (ArithmeticError, AttributeError, TypeError, ValueError) as error:
            raise ParameterError(
                "tax must be a function of S and I that gives a number wherever both are from "
                f"0 to 1, but at S = {s:g} and I = {i:g} it raised {error!r}"
            ) from error
    return rows


def private_price(policy: Policy) -> Array:
    """Give the part of activity's price that a susceptible person bears herself, at each node."""
    assert policy.utilities is not None
    healthy, sick = policy.utilities
    return policy.model.beta * policy.grid.prevalence * (healthy - sick) / policy.model.discount


def tax_paid(equilibrium: Policy, susceptible: ArrayLike, prevalence: ArrayLike) -> Array:
    """Read back the tax under which an equilibrium was solved."""
    levy = equilibrium.price - private_price(equilibrium)
    return equilibrium.interpolate(levy, susceptible, prevalence)
