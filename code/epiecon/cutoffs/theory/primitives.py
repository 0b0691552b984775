"""The cutoff game's symbols and payoffs, from which its claims are derived."""

from typing import Any

import sympy as sp

y, g, k, z, alpha, delta = sp.symbols("y g k z alpha delta", positive=True)
c0, c1, s0, s1, s, u = sp.symbols("c_0 c_1 s_0 s_1 s u", positive=True)
M, H, mu, eta = sp.symbols("M H mu eta", positive=True)
low, high = sp.Symbol("y_-", positive=True), sp.Symbol("y_+", positive=True)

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
    c0: sp.Rational(4, 5),
    c1: sp.Rational(2, 5),
    s0: sp.Rational(4, 5),
    s1: sp.Rational(2, 5),
    low: 100,
    high: 1100,
}

_less_catch, _less_spread, _odds, _healthy_odds = sp.symbols("d_c d_s o_u o_a", positive=True)


def in_range(expression: Any) -> Any:
    """Rewrite in positive symbols that build in c₁ < c₀, s₁ < s₀, u < 1 and α < 1."""
    ranges = {
        c0: c1 + _less_catch,
        s0: s1 + _less_spread,
        u: _odds / (1 + _odds),
        alpha: 1 / (1 + _healthy_odds),
    }
    return sp.factor(sp.sympify(expression).xreplace(ranges))


def in_primitives(expression: Any) -> Any:
    """Write out M, H and the average spread s."""
    return expression.xreplace(scales).xreplace({s: average_spread})


def share_solving(equation: Any, numbers: dict[Any, Any], above: Any = 0) -> Any:
    """Give the one share between `above` and 1 that makes an expression zero at exact numbers."""
    numerator = sp.numer(sp.together(in_primitives(equation).subs(numbers)))
    (root,) = [root for root in sp.Poly(numerator, u).real_roots() if above < root < 1]
    return root
