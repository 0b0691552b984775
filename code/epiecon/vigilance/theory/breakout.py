"""The behavioral SIR model's equations and its breakout, in SymPy: the claims of Chapter 4."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    differs,
    equal,
    holds,
    negative,
    nonnegative,
    positive,
)
from epiecon.sir.theory import I0
from epiecon.vigilance.theory.primitives import (
    GAMMA,
    PHI,
    I,
    L,
    beta,
    f,
    phi,
    q,
    r,
    stakes,
    threshold,
    v,
    x,
)

t, z, z0 = sp.symbols("t z z_0", positive=True)
left = sp.Symbol(r"\bar{S}", positive=True)
_gap = sp.Symbol("gap", positive=True)

# The paper's Figure 5, with a seed of one in a million.
BASELINE = {
    beta: sp.Rational(1, 2),
    r: sp.Rational(1, 17),
    phi: sp.Rational(17, 20),
    L: 200_000,
    I0: sp.Rational(1, 10**6),
}
BASELINE[threshold] = (q * I / stakes).subs(GAMMA).subs(BASELINE)

# The passing rate at the equilibrium vigilance, for stakes x above one.
passing = sp.simplify((beta * f(x**phi - 1) ** 2).subs(GAMMA))
# The change in prevalence below and above the threshold, at S = 1 and q = 1.
chill = beta * I - r * I
vigilant = sp.powsimp(sp.expand(passing.subs(x, I / threshold) * I - r * I))

printed_k = (beta / r - 1) * (threshold / I0) ** (r * (1 - phi) / (beta - r))


def z_with(k: Any) -> Any:
    """Equation (10) for z = (I / threshold)^(1 − φ), with the constant k."""
    return beta / r * (1 - k * sp.exp(-r * (1 - phi) * t))


def rate_of(expression: Any) -> Any:
    """Differentiate a function of prevalence with respect to time, in a vigilant breakout."""
    return sp.diff(expression, I) * vigilant


def in_z(expression: Any) -> Any:
    """Write a function of prevalence in terms of z."""
    written = sp.expand(expression).subs(I, threshold * z ** (1 / (1 - phi)))
    return sp.simplify(sp.powdenest(sp.expand_power_base(written, force=True), force=True))


def _z_rate() -> Any:
    return in_z(rate_of((I / threshold) ** (1 - phi)))


def _crossing() -> Any:
    return sp.log(threshold / I0) / (beta - r)


@claim(
    id="breakout-unique",
    source="Engle et al., footnote 20",
    chapter=4,
    status=Status.CONDITIONAL,
    statement="Despite the kink at the threshold, the model has exactly one path from each start.",
    condition="The belief is $q = 1$.",
    argued="A continuous flow with bounded slopes is Lipschitz, so Picard–Lindelöf applies.",
)
def UNIQUE() -> Iterator[Step]:
    yield equal("the flow is continuous", vigilant.subs(I, threshold), chill.subs(I, threshold))
    slope = in_z(sp.diff(vigilant + r * I, I))
    yield positive("the slope of incidence in prevalence is positive", slope)
    yield positive(r"and is below $\beta$", (beta - slope).subs(z, 1 + _gap).subs(PHI))


@claim(
    id="breakout-exponential",
    source="Engle et al., Section 4, growth below the threshold",
    chapter=4,
    status=Status.CONDITIONAL,
    statement=r"Prevalence grows exponentially until it meets the threshold, at time $\tau$. If "
    r"$\beta \le r$ it never does.",
    condition=r"$S$ is held at one, and $I_0 < \underline{I}$.",
    formulas={
        "path": Formula("I(t)", I0 * sp.exp((beta - r) * t)),
        "crossing": Formula(r"\tau", sp.log(threshold / I0) / (beta - r)),
    },
)
def EXPONENTIAL(path: Any, crossing: Any) -> Iterator[Step]:
    yield equal("the path solves the equation", sp.diff(path, t), chill.subs(I, path))
    yield equal("it starts at the seed", path.subs(t, 0), I0)
    yield equal(r"it meets the threshold at $\tau$", path.subs(t, crossing), threshold)
    yield nonnegative(r"it cannot rise if $\beta \le r$", -chill.subs(r, beta + v))


@claim(
    id="breakout-substitution",
    source="Engle et al., Appendix C.1",
    chapter=4,
    status=Status.FALSE,
    printed=r"$y = I^{1-\varphi}/(1-\varphi)$ obeys $\dot y = (1-\varphi)(C - ry)$, where "
    r"$C = \beta\underline{I}^{1-\varphi}$.",
    statement=r"That equation belongs to $y = I^{1-\varphi}$, with no divisor, as the appendix's "
    r"last step assumes. So $z = (I/\underline{I})^{1-\varphi}$ obeys a linear equation.",
    formulas={"rate": Formula(r"\dot z", (1 - phi) * (beta - r * z))},
)
def SUBSTITUTION(rate: Any) -> Iterator[Step]:
    yield equal("the chain rule gives the linear equation", _z_rate(), rate)
    y = I ** (1 - phi) / (1 - phi)
    printed = (1 - phi) * (beta * threshold ** (1 - phi) - r * y)
    printed, true = (side.subs(I, threshold).subs(BASELINE) for side in (printed, rate_of(y)))
    yield differs("the printed variable fails its equation at the threshold", printed, true)


@claim(
    id="breakout-solution",
    source="Engle et al., equation (10)",
    chapter=4,
    status=Status.FALSE,
    printed=r"$k = (\beta/r - 1)(\underline{I}/I_0)^{r(1-\varphi)/(\beta-r)}$.",
    statement=r"After time $\tau$, a breakout follows $I = \underline{I}\,[(\beta/r)(1 - "
    r"k e^{-r(1-\varphi)t})]^{1/(1-\varphi)}$, where the first factor of $k$ is $1 - r/\beta$.",
    formulas={"k": Formula("k", (1 - r / beta) * (threshold / I0) ** (r * (1 - phi) / (beta - r)))},
)
def SOLUTION(k: Any) -> Iterator[Step]:
    path = z_with(k)
    yield equal("the path solves the equation", sp.diff(path, t), _z_rate().subs(z, path))
    yield equal(r"it is at the threshold at time $\tau$", path.subs(t, _crossing()), 1)
    printed = z_with(printed_k).subs(t, _crossing()).subs(BASELINE)
    yield differs("with the printed constant, it is not", printed, 1)


@claim(
    id="breakout-shape",
    source="Engle et al., Section 4, the remark after equation (10)",
    chapter=4,
    status=Status.FALSE,
    printed="Breakout prevalence is increasing, convex and log-concave in time.",
    statement=r"From the threshold, with $\beta > r$, it is increasing and log-concave. It is "
    "convex only below an inflection point, and levels off at a plateau.",
    formulas={
        "plateau": Formula(r"\bar I", threshold * (beta / r) ** (1 / (1 - phi))),
        "inflection": Formula(r"I_{\text{bend}}", threshold * (phi * beta / r) ** (1 / (1 - phi))),
    },
)
def SHAPE(plateau: Any, inflection: Any) -> Iterator[Step]:
    growth, bend = in_z(vigilant / I), in_z(sp.diff(vigilant, I))
    for name, factor, stated in [("plateau", growth, plateau), ("inflection", bend, inflection)]:
        (root,) = sp.solve(factor, z)
        yield equal(f"the {name} is as stated", threshold * root ** (1 / (1 - phi)), stated)
    below = {beta: r * z + _gap}
    yield positive("prevalence rises below the plateau", growth.subs(below))
    slowing = (sp.diff(growth, z) * _z_rate()).subs(below).subs(PHI)
    yield negative("its growth rate falls", slowing)
    concave = (bend * growth).subs(z, 8).subs(BASELINE) < 0
    yield holds("at Figure 5's values it is concave when $z = 8$", concave, refutes=True)


@claim(
    id="breakout-total",
    source="Engle et al., footnote 23",
    chapter=4,
    status=Status.CONDITIONAL,
    statement="The total count of cases is log-concave in time.",
    condition=r"$S$ is held at one, $\beta > r$, and the seed is below the plateau.",
    argued="The total's growth rate starts above that of incidence and moves toward it. The "
    "latter never rises, so the former stays above it, and falls.",
)
def TOTAL() -> Iterator[Step]:
    total = sp.Function("K", positive=True)(t)
    flow = sp.diff(total, t)
    chase = flow / total * (sp.diff(flow, t) / flow - flow / total)
    yield equal("the total's growth rate chases that of incidence", sp.diff(flow / total, t), chase)
    incidence = vigilant + r * I
    growth, below = in_z(rate_of(incidence) / incidence), {beta: r * z + _gap}
    drop = (chill / I - growth.subs(z, 1)).subs(beta, r + _gap).subs(PHI)
    yield positive("the growth rate of incidence drops at the threshold", drop)
    yield negative("and then falls", (sp.diff(growth, z) * _z_rate()).subs(below).subs(PHI))
    yield positive("the total starts faster", (in_z(incidence / I) - growth).subs(below).subs(PHI))


@claim(
    id="breakout-power",
    source="Engle et al., Section 2, geometric growth",
    chapter=4,
    status=Status.CONDITIONAL,
    statement=r"Counting time from the threshold, prevalence grows as a power of time.",
    condition="$S$ is held at one, and $r = 0$.",
    formulas={"power": Formula("I(t)", threshold * (1 + (1 - phi) * beta * t) ** (1 / (1 - phi)))},
)
def POWER(power: Any) -> Iterator[Step]:
    solved = 1 + sp.integrate(_z_rate().subs(r, 0), t)
    yield equal("$z$ rises at a constant rate", threshold * solved ** (1 / (1 - phi)), power)


@claim(
    id="breakout-descent",
    source="This book, the way back down",
    chapter=4,
    status=Status.CONDITIONAL,
    statement="Prevalence returns to the threshold after this long, then decays exponentially.",
    condition=r"$S$ is held at one, $\beta < r$, and $z$ starts at $z_0 > 1$.",
    formulas={
        "wait": Formula(r"\text{wait}", sp.log((r * z0 - beta) / (r - beta)) / (r * (1 - phi)))
    },
)
def DESCENT(wait: Any) -> Iterator[Step]:
    path = z_with(1 - r * z0 / beta)
    yield equal("the path solves the equation", sp.diff(path, t), _z_rate().subs(z, path))
    yield equal("it starts at $z_0$", path.subs(t, 0), z0)
    yield equal("it is at the threshold after the stated time", path.subs(t, wait), 1)


@claim(
    id="breakout-restart",
    source="Engle et al., Section 4, the restart after a lockdown",
    chapter=4,
    status=Status.CONDITIONAL,
    statement=r"With a share $\bar S$ susceptible, $\bar S\beta$ replaces $\beta$ in the flow, and "
    "the threshold stays as it was. The breakout with $S$ held at its first value is an upper "
    "bound on the true path.",
    condition="The belief is $q = 1$.",
    argued="Of two paths from one start, the one with the smaller flow stays below.",
    formulas={"rate": Formula(r"\dot z", (1 - phi) * (left * beta - r * z))},
)
def RESTART(rate: Any) -> Iterator[Step]:
    flow = passing.subs(x, I / threshold) * left * I - r * I
    derived = in_z(sp.diff((I / threshold) ** (1 - phi), I) * flow)
    yield equal("the chain rule gives the stated equation", derived, rate)
    yield positive("the flow is smaller when fewer are susceptible", sp.diff(flow, left))
