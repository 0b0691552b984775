"""The claims of Chapter 3: the behavioral passing rate and the incidence law."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

from epiecon.proofs import (
    Dot,
    Elasticity,
    Equals,
    Equation,
    Erratum,
    Falls,
    If,
    InWords,
    Is,
    Let,
    Math,
    Rises,
    Say,
    Slope,
    Solver,
    Status,
    Terms,
    Theorem,
    theorem,
)
from epiecon.sir import theory as sir
from epiecon.vigilance.theory.game import BEST_REPLY, EQUILIBRIUM, exact_belief, exact_threshold
from epiecon.vigilance.theory.primitives import (
    GAME,
    MEASURES,
    SAMPLED,
    B,
    I,
    L,
    S,
    beta,
    filter_of,
    gamma,
    numerical,
    phi,
    plateau,
    q,
    r,
    reply,
    stakes,
    threshold,
    w,
    x,
)

C, N = sp.symbols("C N", positive=True)
b, one_sided = sp.symbols(r"b \hat{\varphi}", real=True)
_intercept = Terms(phi * sp.log(beta), -(1 - phi) * sp.log(gamma * L))
_vigilant = beta * (threshold / I) ** (1 - phi)
_alarmed = [sp.Eq(q, 1), InWords(I > threshold)]

INCIDENCE = GAME.extended(
    title="Incidence in the vigilance game",
    definitions={
        b: phi * sp.log(beta) - (1 - phi) * sp.log(gamma * L),
        one_sided: Elasticity(beta * filter_of(reply) * S * I, I),
    },
    names={
        N: "the population",
        C: "the number of cases",
        B * S * I: "incidence",
        b: "the intercept",
        one_sided: "the prevalence elasticity with one filter",
    },
    solver=Solver(ranges=SAMPLED | {C: (10, 1e5), N: (1e5, 1e8)}, measures=MEASURES),
)


@theorem(
    id="incidence-passing-rate",
    source="Engle et al., Theorem 2, equation (7) and Figure 2",
    chapter=3,
    title="The behavioral passing rate",
    setting=GAME,
    says=[
        Say("in equilibrium {}", Is(B, beta * sp.Min(1, x ** (phi - 1)))),
        If(
            sp.Eq(q, 1),
            Equals(B, sp.Piecewise((beta, I <= threshold), (_vigilant, True)), display=True),
            word="with",
        ),
    ],
    also=[
        # The prover is quickest with the kink in the stakes themselves.
        Equals(B, beta * sp.Max(1, x) ** (phi - 1), name="rate"),
        If(_alarmed, [Equals(B, _vigilant, name="passing"), Falls(B, I, L)]),
    ],
)
def PASSING_RATE() -> Iterator[Any]:
    yield EQUILIBRIUM


@theorem(
    id="incidence-belief",
    source="Engle et al., equations (2) and (6)",
    chapter=3,
    formerly=["breakout-equations"],
    title="The belief in the passing rate",
    setting=GAME,
    says=[If(x > 1, [Equals(B, beta * stakes ** (phi - 1), name="passing"), Falls(B, q)])],
    erratum=Erratum(
        Status.FALSE,
        r"Above the threshold, $B = q\beta(\underline{\pi}/\pi)^{1-\varphi}$. The paper's $\pi$ is "
        r"our $I$, and its $\underline{\pi}$ is the threshold under the exact belief.",
        reading=If(
            [exact_belief, gamma * beta * L * S > 1, I > exact_threshold],
            Equals(B, q * beta * (exact_threshold / I) ** (1 - phi)),
        ),
        at={
            beta: sp.S.Half,
            phi: sp.Rational(17, 20),
            L: 200_000,
            S: sp.S.Half,
            I: sp.Rational(1, 4),
        },
    ),
    note="A person who may already be infected takes less care, and so raises the passing rate. "
    "The two versions agree when $q = 1$, which the paper's closed forms use.",
)
def BELIEF() -> Iterator[Any]:
    yield EQUILIBRIUM


@theorem(
    id="incidence-law",
    source="Engle et al., Corollary 1 and equations (8) and (9)",
    chapter=3,
    title="The log-linear incidence law",
    setting=INCIDENCE,
    given=_alarmed,
    says=[
        Say(
            "then incidence obeys {}, where {}",
            Equals(
                sp.log(B * S * I), Terms(b, phi * sp.log(I), sp.log(S)), label="eq-incidence-law"
            ),
            Equals(b, _intercept, name="intercept"),
        )
    ],
    also=[[Rises(b, beta, phi), Falls(b, L)]],
    note="The recovery rate plays no part in the game. So the law also holds, as Section 7 of the "
    "paper says, for a disease from which nobody recovers, if the infected remain unaware of it.",
    formerly=["policy-no-recovery"],
)
def LAW() -> Iterator[Any]:
    yield EQUILIBRIUM


INTERCEPT_SLOPE = Theorem(
    id="incidence-intercept-slope",
    source="Engle et al., the proof of Corollary 1",
    chapter=3,
    title="The intercept and the elasticity",
    setting=INCIDENCE,
    says=[Equals(Slope(b, phi), sp.log(gamma * beta * L) + 1 / phi, name="slope")],
    erratum=Erratum(
        Status.FALSE,
        r"“The $\varphi$-derivative of $b$ in (8) is "
        r"$\log[\pi\beta L(1-\varphi)/(2\varphi)] > 0$.”",
        reading=If(_alarmed, Equals(Slope(b, phi), sp.log(gamma * beta * L * I))),
        at={beta: sp.S.Half, phi: sp.Rational(17, 20), L: 200_000, I: sp.Rational(1, 100), q: 1},
    ),
    note="The derivative is still positive, so the corollary stands.",
)


@theorem(
    id="incidence-population",
    source="Engle et al., Corollary 2",
    chapter=3,
    title="Population",
    setting=INCIDENCE,
    given=[sp.Eq(q, 1), Say("{}, for {} cases in a population of {}", Let(I, C / N), C, N)],
    says=[
        If(
            InWords(I > threshold),
            Say("{}: {}", Rises(B, N), InWords(Elasticity(B, N), "==", 1 - phi, name="response")),
            word="while",
        )
    ],
)
def POPULATION() -> Iterator[Any]:
    yield EQUILIBRIUM


@theorem(
    id="incidence-one-sided",
    source="Engle et al., footnote 19",
    chapter=3,
    title="One filter",
    setting=INCIDENCE,
    given=[Equals(w, 0), x > 1],
    says=[
        [
            Is(one_sided, 2 * phi / (1 + phi), name="one_sided"),
            Math(one_sided**2, "<", phi, "<", one_sided),
        ]
    ],
)
def ONE_SIDED() -> Iterator[Any]:
    yield BEST_REPLY


_rate_at = sp.Function("B")(I)

# The game played every day. Its passing rate is the one that PASSING_RATE proves.
EPIDEMIC = replace(
    GAME,
    title="The behavioral SIR model",
    domain=[*GAME.domain, sir.S0 + sir.I0 <= 1],
    rates={S: -B * S * I, I: B * S * I - r * I},
    start=sir.MODEL.start,
    definitions={
        **{symbol: GAME.definitions[symbol] for symbol in (x, phi, threshold)},
        **sir.MODEL.definitions,
        B: PASSING_RATE["rate"],
        _rate_at: B,
        plateau: threshold * sir.R0 ** (1 / (1 - phi)),
    },
    names={**sir.MODEL.names, **GAME.names, plateau: "the plateau"},
    solver=Solver(
        ranges=SAMPLED,
        measures={B: MEASURES[B], **sir.path_measures(numerical)},
    ),
)

MOTION = Equation(
    "eq-incidence-bsir",
    EPIDEMIC,
    [Equals(Dot(S), -_rate_at * S * I), Equals(Dot(I), _rate_at * S * I - r * I)],
)
