"""The cutoff game's symbols, payoffs and settings, from which its claims are derived."""

from functools import lru_cache
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import Equation, Factors, Setting, Solver, Terms

y, g, k, z, alpha, delta = sp.symbols("y g k z alpha delta", positive=True)
c0, c1, s0, s1, s, c = sp.symbols("c_0 c_1 s_0 s_1 s c", positive=True)
M, H, mu, eta = sp.symbols("M H mu eta", positive=True)
low, high = sp.Symbol("y_-", nonnegative=True), sp.Symbol("y_+", positive=True)
u = sp.Symbol("u", nonnegative=True)
h, T, T_out = sp.symbols("h T T'", real=True)

# Uniform incomes, by their mean and half-width.
centered = {low: mu - eta, high: mu + eta}

average_catch = u * c0 + (1 - u) * c1
average_spread = u * s0 + (1 - u) * s1


def gain(catch: Any, cost: Any) -> Any:
    """Give the expected utility of going out less that of staying home, with z = α(1 − α)δ."""
    infected = (1 - alpha) * alpha * s * catch
    expected = infected * (1 - delta) * y + (1 - infected) * y + g - cost
    return sp.expand(sp.expand(expected - y).subs(delta, z / (alpha * (1 - alpha))).cancel())


unmasked, masked = gain(c0, 0), gain(c1, k)


def indifferent(first: Any, second: Any) -> Any:
    """Give the income at which two gains are equal."""
    (income,) = sp.solve(first - second, y)
    return income


# M and H are the two cutoffs with s taken out.
scales = {M: indifferent(unmasked, masked) * s, H: indifferent(masked, 0) * s}


def uniform(income: Any) -> Any:
    """Give the share who earn less than an income inside the support."""
    return (income - low) / (high - low)


def transmission(out: Any) -> Any:
    """Count infections over the four kinds of meeting, and divide by the number of carriers."""
    meetings = sum(
        healthy * catch * carrier * spread
        for healthy, catch in ((u, c0), (1 - u, c1))
        for carrier, spread in ((u, s0), (1 - u, s1))
    )
    return sp.factor((1 - alpha) * out * alpha * meetings / alpha)


# Zero at an equilibrium in which all three options are taken and incomes are uniform.
excess = sp.cancel((uniform(M / s) - u * uniform(H / s)) * s * (high - low))

# The book's illustration, in exact numbers.
BASELINE = {
    alpha: sp.Rational(3, 10),
    z: sp.Rational(3, 10) * sp.Rational(7, 10) / 2,
    k: 10,
    g: 30,
    c1: sp.Rational(2, 5),
    c0: sp.Rational(4, 5),
    s1: sp.Rational(2, 5),
    s0: sp.Rational(4, 5),
    low: 100,
    high: 1100,
}

_less_catch, _less_spread, _odds, _healthy_odds = sp.symbols("d_c d_s o_u o_a", positive=True)
_poorest = sp.Symbol("y_0", positive=True)


def in_range(expression: Any) -> Any:
    """Rewrite in positive symbols that build in c₁ < c₀, s₁ < s₀, 0 < u < 1, α < 1 and y₋ > 0."""
    ranges = {
        low: _poorest,
        c0: c1 + _less_catch,
        s0: s1 + _less_spread,
        u: _odds / (1 + _odds),
        alpha: 1 / (1 + _healthy_odds),
    }
    return sp.factor(sp.sympify(expression).xreplace(ranges))


def in_primitives(expression: Any) -> Any:
    """Write out M, H and the average spread s."""
    return expression.xreplace(scales).xreplace({s: average_spread})


def numerical(at: Any, **options: Any) -> Any:
    """Build the package's game at a point."""
    return _game(*(at[x] for x in (alpha, z, k, g, c0, c1, s0, s1, low, high)), **options)


@lru_cache(maxsize=1024)
def _game(carriers: float, danger: float, *numbers: float, **options: Any) -> Any:
    from scipy import stats

    cost, worth, *leaks, poorest, richest = numbers
    return ee.CutoffGame(
        alpha=carriers,
        delta=danger / (carriers * (1 - carriers)),
        protection_cost=cost,
        outing_gain=worth,
        catch=(leaks[0], leaks[1]),
        spread=(leaks[2], leaks[3]),
        **{"income": stats.uniform(poorest, richest - poorest)} | options,
    )


RANGES = {alpha: (0.3, 0.5), z: (0.06, 0.2), k: (3, 20), g: (25, 35), c0: (0.7, 1), c1: (0.3, 0.5)}
RANGES |= {s0: (0.6, 1), s1: (0.2, 0.5), low: (30, 300), high: (500, 1500)}
EVIDENT_RANGES = RANGES | {_less_catch: (0.3, 0.5), _less_spread: (0.2, 0.5), eta: (150, 700)}
OUTCOMES = {
    u: lambda at: numerical(at).equilibrium().unprotected,
    h: lambda at: numerical(at).equilibrium().at_home,
    T: lambda at: numerical(at).equilibrium().transmission,
    T_out: lambda at: numerical(at).equilibrium().transmission_out,
}

CROWD = Setting(
    title="The cutoff game, with a given crowd",
    domain=[c1 < c0, s1 < s0, u <= 1, alpha < 1],
    definitions={
        s: Terms(u * s0, Factors(1 - u, s1)),
        c: Terms(u * c0, Factors(1 - u, c1)),
        T_out: transmission(1),
        T: transmission(1 - h),
    },
    names={
        k: "the cost of a mask",
        g: "the gain from going out",
        z: "the danger",
        eta: "inequality around a given mean",
        excess: "the quadratic of an equilibrium with uniform incomes",
    },
    order=[alpha, z, g, k, mu, eta, h, u, c0, c1, c, low, high, s0, s1, s, y, M, H],
    gaps=[high - low],
    solver=Solver(ranges=RANGES, measures=OUTCOMES),
)

# The same game with its positive differences as primitives, so that most signs show on their face.
EVIDENT = CROWD.extended(
    definitions={
        c0: c1 + _less_catch,
        s0: s1 + _less_spread,
        s: s1 + u * _less_spread,
        c: c1 + u * _less_catch,
        mu: low + eta,
        high: low + 2 * eta,
    },
    solver=Solver(ranges=EVIDENT_RANGES, measures=OUTCOMES),
)

SPREAD = Equation("eq-cutoffs-spread", CROWD, s)
