"""The vaccination game in SymPy, and the claims of Chapter 23."""

from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    At,
    Dot,
    Equals,
    Equation,
    Factors,
    If,
    Iff,
    InWords,
    Is,
    Let,
    Math,
    Rises,
    Say,
    Setting,
    Slope,
    Solver,
    Sufficient,
    Terms,
    Theorem,
)
from epiecon.sir.theory import R0, I, S, beta, r

mu, eta, k = sp.symbols("mu eta k", positive=True)
M = sp.Symbol("M", nonnegative=True)
even, herd = sp.symbols(r"\hat{M} M_H", real=True)
p, K = sp.Function("p"), sp.Function("K")

_ORDER = [beta, r, mu, R0, eta, k, M, S, I]
_SPREAD = R0 * (1 - eta * M)

BIRTHS = Setting(
    title="The model with births and a vaccine",
    domain=[S + I <= 1, M <= 1, eta <= 1],
    rates={
        S: Terms(mu * (1 - eta * M), -beta * S * I, -mu * S),
        I: Terms(beta * S * I, -(r + mu) * I),
    },
    definitions={R0: beta / (r + mu), p(M): beta * I / (beta * I + mu)},
    names={p(M): "the lifetime risk"},
    order=_ORDER,
)

MOTION = Equation("eq-vaccination", BIRTHS, Dot(S), Dot(I))


RISK = Theorem(
    id="vaccination-risk",
    source="This book, after Bauch and Earn (2004)",
    chapter=23,
    title="The lifetime risk",
    setting=BIRTHS,
    says=[
        If(
            [Equals(Dot(S), 0), Equals(Dot(I), 0), Sufficient(Math(I, ">", 0))],
            [Math(_SPREAD, ">", 1), Is(p(M), 1 - 1 / _SPREAD, name="risk", display=True)],
        )
    ],
)


def _game(at: Any) -> Any:
    return ee.VaccinationGame(r0=at[R0], relative_cost=at[k], efficacy=at[eta])


GAME = Setting(
    title="The vaccination game",
    domain=[M <= 1, eta <= 1],
    definitions={
        p(M): 1 - 1 / sp.Max(1, _SPREAD),
        K(M): Terms(k * M, Factors(1 - eta * M, p(M))),
        herd: Factors(1 / eta, 1 - 1 / R0),
        even: Factors(1 / eta, 1 - eta / (R0 * (eta - k))),
    },
    names={
        K(M): "the cost per birth",
        M: "coverage",
        eta: "efficacy",
        eta * even: "the protected share",
        Slope(even, eta): "the effect of efficacy on coverage",
    },
    order=_ORDER,
    gaps=[eta - k],
    solver=Solver(
        ranges={R0: (1.1, 18), k: (0.005, 0.9), eta: (0.5, 1), M: (0, 1)},
        measures={p(M): lambda at: _game(at).risk(at[M]), K(M): lambda at: _game(at).cost(at[M])},
    ),
)

COST = Equation("eq-vaccination-cost", GAME, K(M))

FREE_CHOICE = Theorem(
    id="vaccination-free-choice",
    source="This book, after Bauch and Earn (2004)",
    chapter=23,
    title="Free choice",
    setting=GAME,
    given=[k < eta],
    says=[
        Say(
            "then {}, where {}",
            Iff(Math(eta * p(M), ">", k), M < even),
            Equals(even, GAME.definitions[even], name="even", display=True),
        ),
        Say("here {}", Math(even, "<", herd)),
    ],
)

OPTIMUM = Theorem(
    id="vaccination-optimum",
    source="This book, the best coverage",
    chapter=23,
    title="The cost of coverage",
    setting=GAME,
    says=[
        If(M < herd, Equals(Slope(K(M), M), Terms(k, -eta), name="slope"), word="while"),
        If(M > herd, [Equals(p(M), 0), Equals(Slope(K(M), M), k)], word="where"),
    ],
    also=[
        If(
            [Let(eta, 1), k < 1 - 1 / R0],
            Math(At(K(M), {M: even}), "==", At(K(M), {M: 1}), "==", At(K(M), {M: herd}) + k / R0),
        )
    ],
)

BETTER_VACCINE = Theorem(
    id="vaccination-efficacy",
    source="This book, an imperfect vaccine",
    chapter=23,
    title="An imperfect vaccine",
    setting=GAME,
    given=[k < eta],
    says=[
        Rises(eta * even, eta),
        Iff(InWords(Slope(even, eta), "<", 0), Math(R0 * (eta - k) ** 2, ">", eta**2)),
    ],
)
