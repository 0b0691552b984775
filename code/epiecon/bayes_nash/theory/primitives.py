"""The Bayes–Nash game's symbols and objective, and the steps that several proofs share."""

from functools import cache
from typing import Any

import sympy as sp

from epiecon.vigilance.theory.primitives import I, beta, f, gamma, q, v

ell, m, k, M, u = sp.symbols("ell m k M u", positive=True)

# A day's cost to someone with loss ℓ, when the filters of those she meets average m.
cost = v + beta * f(v) * m * q * I * ell
stakes_per_loss = gamma * beta * q * I


def tidy(expression: Any) -> Any:
    """Write a product of powers of positive symbols with one simplified exponent for each."""
    logs = sp.expand(sp.expand_log(sp.log(expression)))
    terms = sp.collect(logs, list(logs.atoms(sp.log)), sp.factor, evaluate=False)
    return sp.Mul(*(sp.exp(term) ** power for term, power in terms.items()))


def solve_power(expression: Any, unknown: Any) -> Any:
    """Solve expression = 1, where the expression is a power of `unknown` times other factors."""
    power = sp.simplify(sp.diff(expression, unknown) * unknown / expression)
    return tidy(expression.subs(unknown, 1) ** (-1 / power))


@cache
def marginal_cost() -> Any:
    """The slope of the cost in vigilance, written with k = γβqI and total vigilance u = 1 + v."""
    return sp.powsimp(sp.diff(cost, v).subs({v: u - 1, beta: k / (gamma * q * I)}))


@cache
def interior_filter() -> Any:
    """The filter at which the slope of the cost is zero."""
    return tidy(f(solve_power(1 - marginal_cost(), u) - 1))


@cache
def equilibrium_mean() -> Any:
    """The mean filter that reproduces itself if all take care, where M = E[L^(−γ/(1+γ))]."""
    average = tidy(interior_filter() / ell ** (-gamma / (1 + gamma))) * M
    return solve_power(average / m, m)


@cache
def equilibrium_filter() -> Any:
    return tidy(interior_filter().subs(m, equilibrium_mean()))
