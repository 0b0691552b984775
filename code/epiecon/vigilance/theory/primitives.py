"""The symbols and assumptions that every result about vigilance starts from."""

import math
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import Cheapest, Equation, Nash, Setting, Solver
from epiecon.sir.theory import I0, R0, RANGES, S0, I, S, beta, r, t

gamma, L, q, x, phi, B = sp.symbols("gamma L q x varphi B", positive=True)
v, w = sp.symbols("v w", nonnegative=True)
# Total vigilance, 1 + v. SymPy solves for it more readily than for v.
u = sp.Symbol("u", positive=True)
threshold = sp.Symbol(r"\underline{I}", positive=True)
plateau, left = sp.symbols(r"\bar{I} \bar{S}", positive=True)
reply, nash, agreed = sp.symbols(r"\tilde{v} v^* v^\circ", nonnegative=True)
# The filter by its name, for display. `f` gives its formula.
filter_of = sp.Function("f")

# Substitutions between the two elasticities. Writing φ in terms of γ > 0 says that 0 < φ < 1.
GAMMA = {gamma: (1 - phi) / (2 * phi)}
PHI = {phi: 1 / (2 * gamma + 1)}


def f(vigilance: Any) -> Any:
    """The filter: the share of risk that gets through."""
    return (1 + vigilance) ** -gamma


# A day's cost of vigilance v, when the people one meets choose w.
cost = v + beta * f(v) * f(w) * q * I * L
stakes = gamma * beta * L * q * I


def elasticity(expression: Any, variable: Any) -> Any:
    """The percent change in an expression for a one percent change in a variable."""
    return sp.simplify(sp.diff(expression, variable) * variable / expression)


def numerical(at: Any, belief: str = "one") -> Any:
    """Build the package's model at a point. A constant belief only scales the loss."""
    loss = at[L] * (at[q] if belief == "one" else 1)
    return ee.BehavioralSIR(beta=at[beta], recovery=at[r], phi=at[phi], loss=loss, belief=belief)


def _agreed(at: Any) -> float:
    """Search the package's daily cost for the best common vigilance, in logarithms."""
    from scipy.optimize import minimize_scalar

    def common(log: float) -> float:
        return float(numerical(at).cost(math.expm1(log), math.expm1(log), at[I]))

    found = minimize_scalar(common, bounds=(0, 20), options={"xatol": 1e-10})
    return math.expm1(found.x) if found.fun < common(0) else 0


SAMPLED = RANGES | {gamma: (0.03, 1), L: (10, 1e6), q: (0.3, 1), v: (0.1, 50), w: (0.1, 50)}
MEASURES = {
    threshold: lambda at: numerical(at).threshold * at[q],
    reply: lambda at: numerical(at).best_reply(at[w], at[I]),
    nash: lambda at: numerical(at).vigilance(at[I]),
    agreed: _agreed,
    B: lambda at: numerical(at).passing_rate(at[I]),
}

GAME = Setting(
    title="The vigilance game",
    domain=[S + I <= 1, q <= 1],
    definitions={
        filter_of(v): f(v),
        x: stakes,
        phi: PHI[phi],
        threshold: 1 / (gamma * beta * L),
        reply: Cheapest(cost, v),
        nash: Nash(cost, v, 0, sp.oo, w),
        agreed: Cheapest(cost.subs(w, v), v),
        B: beta * filter_of(nash) ** 2,
    },
    names={
        I: "prevalence",
        L: "the loss",
        threshold: "the threshold",
        reply: "the best reply to vigilance $w$",
        nash: "equilibrium vigilance",
        agreed: "the vigilance that all would agree on",
        B: "the passing rate",
    },
    order=[
        gamma,
        beta,
        B,
        R0,
        r,
        phi,
        filter_of,
        L,
        q,
        S0,
        I0,
        left,
        S,
        threshold,
        plateau,
        I,
        x,
        t,
    ],
    gaps=[1 - phi, beta - B],
    solver=Solver(ranges=SAMPLED, measures=MEASURES),
)

FILTER = Equation("eq-vigilance-filter", GAME, filter_of(v))
STAKES = Equation("eq-vigilance-stakes", GAME, x)
EXPONENT = Equation("eq-vigilance-phi", GAME, phi)

# The paper's Figure 5, with a seed of one in a million.
BASELINE = {
    beta: sp.Rational(1, 2),
    r: sp.Rational(1, 17),
    phi: sp.Rational(17, 20),
    L: 200_000,
    I0: sp.Rational(1, 10**6),
}
