"""The symbols and assumptions that every result about vigilance starts from."""

from typing import Any

import sympy as sp

from epiecon.sir.theory import I, S, beta, r

gamma, L, q, x, phi = sp.symbols("gamma L q x varphi", positive=True)
v, w = sp.symbols("v w", nonnegative=True)
# Total vigilance, 1 + v. SymPy solves for it more readily than for v.
u = sp.Symbol("u", positive=True)
threshold = sp.Symbol(r"\underline{I}", positive=True)

# Substitutions between the two elasticities. SymPy has no assumption "between 0 and 1", and
# writing φ in terms of γ > 0 says so.
GAMMA = {gamma: (1 - phi) / (2 * phi)}
PHI = {phi: 1 / (2 * gamma + 1)}

__all__ = [
    "GAMMA",
    "PHI",
    "I",
    "L",
    "S",
    "beta",
    "cost",
    "elasticity",
    "f",
    "gamma",
    "phi",
    "q",
    "r",
    "stakes",
    "threshold",
    "u",
    "v",
    "w",
    "x",
]


def f(vigilance: Any) -> Any:
    """The filter: the share of risk that gets through."""
    return (1 + vigilance) ** -gamma


# A day's cost of vigilance v, when the people one meets choose w.
cost = v + beta * f(v) * f(w) * q * I * L
stakes = gamma * beta * L * q * I


def elasticity(expression: Any, variable: Any) -> Any:
    """The percent change in an expression for a one percent change in a variable."""
    return sp.simplify(sp.diff(expression, variable) * variable / expression)
