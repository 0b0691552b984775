"""The claims of Chapter 2: best replies and the Nash equilibrium."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.proofs import (
    At,
    Cheapest,
    Dot,
    Elasticity,
    Equals,
    Erratum,
    Factors,
    Falls,
    If,
    Iff,
    InWords,
    Is,
    Least,
    Let,
    Math,
    Rises,
    Say,
    Setting,
    Slope,
    Status,
    Terms,
    lemmas,
    theorem,
)
from epiecon.vigilance.theory.primitives import (
    GAME,
    I,
    L,
    S,
    agreed,
    beta,
    cost,
    f,
    filter_of,
    gamma,
    nash,
    phi,
    q,
    reply,
    t,
    threshold,
    v,
    w,
    x,
)

# Other people's total vigilance, 1 + w.
W = sp.Symbol("W", positive=True)


_root = sp.Symbol(r"\hat{v}", real=True)
_interior = Factors(x, filter_of(w)) ** (1 / (1 + gamma)) - 1
# The best reply in a town where nobody else takes care.
_lone = sp.Symbol(r"\tilde{v}_0", nonnegative=True)
_risked, _lone_risked, _spent = sp.symbols(r"\delta^* \delta_0 c^*", real=True)
_cost = sp.Symbol(r"\text{cost}", real=True)

DAY = GAME.extended(
    title="The vigilance game, and what a day costs",
    definitions={
        _root: _interior,
        _lone: Cheapest(cost.subs(w, 0), v),
        _risked: At(cost - v, {v: nash, w: nash}),
        _lone_risked: At(cost - v, {v: _lone, w: 0}),
        _cost: cost,
        _spent: nash + _risked,
    },
    names={
        cost - v: "the expected loss",
        _lone: "the best reply to no care",
        _risked: "the expected loss in equilibrium",
        _lone_risked: "that of a lone careful person",
        _spent: "the day's cost in equilibrium",
    },
)


@theorem(
    id="vigilance-best-reply",
    source="Engle et al., equations (3) and (4)",
    chapter=2,
    title="The best reply",
    setting=DAY,
    says=[
        Say(
            "{}, where {}",
            InWords(reply, "==", sp.Max(0, _root)),
            Equals(_root, _interior, display=True),
        )
    ],
    also=[
        Equals(_root, (x * f(w)) ** (1 / (1 + gamma)) - 1, name="reply"),
        If(_root > 0, Falls(reply, w), word="while"),
    ],
)
def BEST_REPLY() -> Iterator[Any]:
    yield lemmas.convex_minimum(reply, sp.Max(0, _root))


@theorem(
    id="vigilance-equilibrium",
    source="Engle et al., equation (5), Theorem 1 and Figure 3",
    chapter=2,
    title="Equilibrium vigilance",
    setting=GAME,
    says=[
        lemmas.one_equilibrium(nash),
        Say(
            "everyone chooses {}", Equals(nash, sp.Max(0, x**phi - 1), name="choice", display=True)
        ),
        If(
            sp.Eq(q, 1),
            Iff(InWords(nash, ">", 0), InWords(I > threshold)),
            word="with",
        ),
        Is(threshold, 1 / (gamma * beta * L), name="threshold"),
    ],
    also=[If(x > 1, Equals(nash, x ** (1 / (2 * gamma + 1)) - 1, name="vigilance"))],
)
def EQUILIBRIUM() -> Iterator[Any]:
    yield lemmas.nash_equilibrium(nash, sp.Max(0, x**phi - 1), through=f(w))


@theorem(
    id="vigilance-better-filter",
    source="Engle et al., Theorem 1, the effect of γ",
    chapter=2,
    title="Comparative statics",
    setting=GAME,
    says=[
        If(
            x > 1,
            Say(
                "{}; {}, and {}",
                Rises(nash, I, L, beta),
                If(sp.log(x) < 1 / (1 - phi), Rises(nash, gamma), last=True),
                If(sp.log(x) > 1 / (1 - phi), Falls(nash, gamma), last=True),
            ),
            word="while",
        ),
        Falls(threshold, L, beta, gamma),
    ],
    also=[
        If(
            x > 1,
            Equals(
                Elasticity(1 + nash, gamma),
                (1 - 2 * gamma / (2 * gamma + 1) * sp.log(x)) / (2 * gamma + 1),
                name="response",
                display=True,
            ),
        )
    ],
    erratum=Erratum(
        Status.FALSE,
        r"“This vigilance $v^*(\pi)$ increases in $L$, $\beta$, and $\gamma$.”",
        reading=If(x > 1, Rises(nash, gamma)),
        at={
            beta: sp.S.Half,
            gamma: sp.Rational(1, 8),
            L: 200_000,
            I: sp.Rational(1, 5),
            q: sp.Rational(2, 3),
        },
        matters=True,
    ),
    note="The paper's sign is right at moderate stakes, and no other result depends on it.",
)
def BETTER_FILTER() -> Iterator[Any]:
    yield EQUILIBRIUM


exact_belief = Let(q, S / (S + I))
exact_threshold = S / (S * gamma * beta * L - 1)


@theorem(
    id="vigilance-exact-threshold",
    source="Engle et al., Section 3.2, the threshold under the exact belief",
    chapter=2,
    title="The threshold under the exact belief",
    setting=GAME,
    given=[exact_belief],
    says=[
        If(
            gamma * beta * L * S > 1,
            Say(
                "{}, where {}",
                Iff(InWords(nash, ">", 0), Math(I, ">", exact_threshold, name="threshold")),
                Math(exact_threshold, ">", threshold),
            ),
            otherwise=InWords(nash, "==", 0),
        ),
    ],
    note=r"The two thresholds are close when $\gamma\beta LS$ is large, as it is in the paper. "
    r"With $\gamma\beta L = 10$ and $S = 0.12$, one is six times the other.",
)
def EXACT_THRESHOLD() -> Iterator[Any]:
    yield EQUILIBRIUM


@theorem(
    id="vigilance-losses",
    source="Engle et al., Figure 1",
    chapter=2,
    title="Care and risk",
    setting=DAY,
    says=[
        If(x > 1, [InWords(nash < _lone), InWords(_risked < _lone_risked)]),
        Rises(_spent, I),
    ],
    also=[
        If(
            Equals(Slope(_cost, v), 0),
            InWords(cost - v, "==", (1 + v) / gamma, name="loss"),
            word="where",
        )
    ],
)
def LOSSES() -> Iterator[Any]:
    yield EQUILIBRIUM
    yield lemmas.convex_minimum(_lone, sp.Max(0, x ** (1 / (1 + gamma)) - 1))


_efficient = (2 * x) ** (1 / (2 * gamma + 1)) - 1


@theorem(
    id="vigilance-too-little",
    source="This book, the efficient level of vigilance",
    chapter=2,
    title="The care that all would agree on",
    setting=GAME,
    says=[
        If(
            2 * x > 1,
            [Is(agreed, _efficient, name="efficient"), InWords(agreed > nash)],
            otherwise=InWords(agreed, "==", 0),
        )
    ],
)
def TOO_LITTLE() -> Iterator[Any]:
    yield EQUILIBRIUM
    yield lemmas.convex_minimum(agreed, sp.Max(0, _efficient))


D, rho = sp.symbols("D rho", positive=True)
ending = sp.Symbol("lambda", nonnegative=True)
C = sp.Function("C", real=True)(t)
_ahead = lemmas.Problem(
    value=C,
    flow=v,
    discount=rho,
    events=[((cost - v) / L, D), (ending, 0)],
    control=(v, 0, sp.oo),
    cost=True,
)

# Prevalence, the belief and others' care may follow any paths. The state is the date.
AHEAD = Setting(
    title="One person who looks ahead",
    rates={t: 1},
    definitions={
        filter_of(v): f(v),
        I: sp.Function("I", positive=True)(t),
        q: sp.Function("q", positive=True)(t),
        w: sp.Function("w", nonnegative=True)(t),
    },
    problems=[_ahead],
    names={C: "her future cost $C$", v: "her choice", Dot(L): "the change in her loss"},
    order=[rho, ending, gamma, beta, filter_of, L, q, I],
    bare=[C],
)
_today = Least(v + Factors(beta, filter_of(v), filter_of(w), q, I, L), v)


@theorem(
    id="vigilance-foresight",
    source="Engle et al., Section 1 and footnotes 2 and 14",
    chapter=2,
    title="Looking ahead",
    setting=AHEAD,
    given=[lemmas.differentiable(C), C < D, Let(L, D - C)],
    says=[
        Say(
            "then her choice each day solves {}",
            Equals((rho + ending) * C - Dot(C), _today, display=True),
        ),
        Is(Dot(L), Terms(_today, -(rho + ending) * C), display=True),
    ],
    note=r"Here $\rho$ is her discount rate, and the epidemic ends for good at the rate $\lambda$. "
    "So she does play the static game each day, as the paper argues, with the loss net of what it "
    "would cost her to go on being susceptible. A constant chance of ending keeps that loss "
    "constant when she also expects the day's cost to stay as it is, which is the stationary case "
    "that the paper's footnote 2 keeps to. [That cost rises with "
    "prevalence](claim-vigilance-losses), so along a wave a constant loss is an approximation.",
)
def FORESIGHT() -> Iterator[Any]:
    yield lemmas.bellman(_ahead)
