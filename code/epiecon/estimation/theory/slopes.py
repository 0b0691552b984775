"""What the incidence regression estimates, in SymPy (Chapter 17)."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.proofs import Formula, Status, Step, claim, equal
from epiecon.vigilance.theory.primitives import I, L, S, beta, elasticity, gamma, phi, q, stakes

c, N, p, g, m, t, s, k = sp.symbols("c N p g m t s k", positive=True)

# Chapter 3's incidence above the threshold, with the belief q = 1.
law = beta * stakes.subs(q, 1) ** (phi - 1) * S * I


def stock(new: Any, length: Any) -> Any:
    """The cases of the last `length` days, if new cases at time t are `new`."""
    return sp.integrate(new.subs(t, s), (s, t - length, t))


def local_slope(new: Any, contagious: Any) -> Any:
    """The slope of log new cases against the log of the stock, as time passes."""
    return sp.simplify(sp.diff(sp.log(new), t) / sp.diff(sp.log(contagious), t))


@claim(
    id="estimating-units",
    source="Engle et al., the regression of Section 5",
    chapter=17,
    status=Status.CONDITIONAL,
    statement=r"In reported head counts, $\ln n = b + \varphi \ln c + \ln S$. The population $N$ "
    "and the share $p$ of infections reported move the intercept, and not the slope.",
    condition="Prevalence is above the threshold, $q = 1$, $p$ is constant, and $c$ counts exactly "
    "the reported cases that are contagious.",
    formulas={
        "slope": Formula(r"\partial \ln n / \partial \ln c", phi),
        "intercept": Formula("b", phi * sp.log(beta) + (1 - phi) * sp.log(p * N / (gamma * L))),
    },
)
def UNITS(slope: Any, intercept: Any) -> Iterator[Step]:
    new = p * N * law.subs(I, c / (p * N))
    yield equal("the elasticity of reported cases is the stated slope", elasticity(new, c), slope)
    rest = sp.expand_log(sp.log(new)) - slope * sp.log(c) - sp.log(S)
    yield equal("what remains is the stated intercept", rest, sp.expand_log(intercept))


@claim(
    id="estimating-bending",
    source="This book, the slope as a measure of bending",
    chapter=17,
    status=Status.PROVED,
    statement="If new cases grow exponentially, the slope is one at any growth rate and with any "
    "full window. If they grow as $t^k$ and every past case is counted, it is $k/(k+1)$.",
    formulas={
        "exponential": Formula(r"\text{slope for } e^{gt}", sp.Integer(1)),
        "power": Formula(r"\text{slope for } t^k", k / (k + 1)),
    },
)
def BENDING(exponential: Any, power: Any) -> Iterator[Step]:
    new = sp.exp(g * t)
    yield equal("exponential growth", local_slope(new, stock(new, m)), exponential)
    yield equal("power growth", local_slope(t**k, stock(t**k, t)), power)
