"""The behavioral SIR model's equations and its breakout, in SymPy: the claims of Chapter 4."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    END,
    START,
    TIME,
    Always,
    Dot,
    Equals,
    Equation,
    Erratum,
    Factors,
    Falls,
    If,
    Iff,
    InWords,
    Is,
    Let,
    Math,
    NeverRises,
    Rises,
    Say,
    Setting,
    Solver,
    Status,
    Sufficient,
    Terms,
    Theorem,
    day,
    lemmas,
    theorem,
)
from epiecon.sir import theory as sir
from epiecon.sir.theory import I0, R0
from epiecon.vigilance.theory import primitives
from epiecon.vigilance.theory.game import exact_belief
from epiecon.vigilance.theory.incidence import EPIDEMIC, PASSING_RATE
from epiecon.vigilance.theory.primitives import (
    GAMMA,
    B,
    I,
    L,
    S,
    beta,
    f,
    gamma,
    left,
    phi,
    plateau,
    q,
    r,
    t,
    threshold,
    x,
)

z, z0, K = sp.symbols("z z_0 K", positive=True)
tau, k, bend, wait = sp.symbols(r"tau k I_{\text{bend}} \text{wait}", real=True)

# The threshold at q = 1, as it moves with φ, β and L.
moving_threshold = (1 / (gamma * beta * L)).subs(GAMMA)
BASELINE = primitives.BASELINE | {threshold: moving_threshold.subs(primitives.BASELINE)}

# The passing rate at the equilibrium vigilance, for stakes x above one.
passing = sp.simplify((beta * f(x**phi - 1) ** 2).subs(GAMMA))
# The change in prevalence below and above the threshold, at S = 1 and q = 1.
chill = beta * I - r * I
vigilant = sp.powsimp(sp.expand(passing.subs(x, I / threshold) * I - r * I))

printed_k = (beta / r - 1) * (threshold / I0) ** (r * (1 - phi) / (beta - r))


def z_with(k: Any) -> Any:
    """Equation (10) for z = (I / threshold)^(1 − φ), with the constant k."""
    return beta / r * (1 - k * sp.exp(-r * (1 - phi) * t))


def in_z(expression: Any) -> Any:
    """Write a function of prevalence in terms of z."""
    written = sp.expand(expression).subs(I, threshold * z ** (1 / (1 - phi)))
    return sp.simplify(sp.powdenest(sp.expand_power_base(written, force=True), force=True))


RANGES = sir.RANGES | {phi: (0.5, 0.95), threshold: (1e-5, 1e-2), q: (0.3, 1)}
MEASURES = {B: primitives.MEASURES[B], **sir.path_measures(primitives.numerical)}

# The same epidemic, with φ and the threshold as primitives in the place of γ and L.
MODEL = replace(
    EPIDEMIC,
    domain=[*EPIDEMIC.domain, phi < 1],
    definitions={
        **sir.MODEL.definitions,
        L: moving_threshold * L / threshold,
        x: q * I / threshold,
        B: PASSING_RATE["rate"],
        plateau: Factors(threshold, R0 ** (1 / (1 - phi))),
    },
    solver=Solver(ranges=RANGES, measures=MEASURES),
)
certain = Let(q, 1)

MOTION = Equation(
    "eq-breakout-model",
    MODEL.letting(q, 1),
    [Dot(S), Dot(I)],
    Equals(B, beta * sp.Min(1, (threshold / I) ** (1 - phi))),
)


@theorem(
    id="breakout-unique",
    source="Engle et al., footnote 20",
    chapter=4,
    title="One path",
    setting=MODEL,
    says=[lemmas.has_one_path()],
    also=[If(Sufficient(exact_belief), lemmas.has_one_path(), word="with")],
    note="The kink at the threshold does no harm, under either belief.",
)
def UNIQUE() -> Iterator[Any]:
    yield lemmas.one_path()
    yield If(exact_belief, lemmas.one_path())


def _simulated(at: Any) -> float:
    model: ee.BehavioralSIR = primitives.numerical(at)
    return float(model.breakout(at[t], initial=at[I0], immune=1 - at[S]))


_crossing = sp.log(threshold / I0) / (beta - r)
_constant = (1 - r / beta) * (threshold / I0) ** (r * (1 - phi) / (beta - r))
_printed_start = sp.Symbol(r"z(\tau)", real=True)
_growth = Dot(I) / I

# S is held still, so prevalence is the only state, and nothing keeps it below one.
BREAKOUT = Setting(
    title="The breakout",
    domain=[phi < 1, q <= 1, S <= 1],
    rates={I: MODEL.rates[I]},
    start={I: I0},
    definitions={
        **{symbol: MODEL.definitions[symbol] for symbol in (R0, L, x, B, plateau)},
        z: (I / threshold) ** (1 - phi),
        tau: _crossing,
        bend: phi ** (1 / (1 - phi)) * plateau,
    },
    names={
        I: "prevalence",
        day(t)[I]: "prevalence",
        END[I]: "the limit of prevalence",
        threshold: "the threshold",
        plateau: "the plateau",
        _growth: "its growth rate",
        Dot(I): "the change in prevalence",
        Dot(Dot(I)): "its second derivative",
    },
    order=[*MODEL.order, z0, z, tau],
    gaps=[beta - r, R0 - 1],
    solver=Solver(ranges=RANGES, measures={B: primitives.MEASURES[B], day(t)[I]: _simulated}),
)
_early = [Let(S, 1), certain]
_exponential = I0 * sp.exp((beta - r) * t)
_decay = sp.exp(Factors(-1, r * (1 - phi), Terms(t, -tau)))
_bernoulli = Factors(threshold, Terms(R0, Factors(-1, R0 - 1, _decay)) ** (1 / (1 - phi)))


@theorem(
    id="breakout-solution",
    source="Engle et al., equation (10)",
    chapter=4,
    title="The breakout",
    setting=BREAKOUT.extended(
        definitions={k: _constant, _printed_start: z_with(printed_k).subs(t, tau)}
    ),
    given=[*_early, beta > r, I0 < threshold],
    says=[
        Say(
            "with {}, {}",
            Equals(tau, _crossing),
            If(t <= tau, Is(day(t)[I], _exponential), word="while", last=True),
        ),
        If(t >= tau, Equals(day(t)[I], _bernoulli, display=True), word="for"),
    ],
    also=[
        Say(
            "in the form of the paper, {}, where {}",
            Equals(R0 - (R0 - 1) * _decay, z_with(k)),
            Equals(k, _constant, name="k"),
        )
    ],
    erratum=Erratum(
        Status.FALSE,
        r"The solution has the constant $k = (\beta/r - 1)(\underline{I}/I_0)^{r(1-\varphi)/"
        r"(\beta-r)}$, in our symbols.",
        r"Here $z(\tau)$ is $(I/\underline{I})^{1-\varphi}$ by the paper's formula, on the day "
        "when prevalence is at the threshold.",
        reading=If([beta > r, I0 < threshold], Equals(_printed_start, 1)),
        at={symbol: BASELINE[symbol] for symbol in (beta, r, phi, threshold, I0)},
    ),
    note="Only the first factor of $k$ differs. The form of the solution is the paper's.",
)
def SOLUTION() -> Iterator[Any]:
    yield If(t >= tau, Math(R0 - (R0 - 1) * _decay, ">=", 1))
    yield lemmas.solution(t, [{I: _exponential}, {I: _bernoulli}], [tau])


@theorem(
    id="breakout-exponential",
    source="Engle et al., Section 4, growth below the threshold",
    chapter=4,
    title="The chill regime",
    setting=BREAKOUT,
    given=_early,
    says=[
        If(
            [beta > r, Sufficient(I0 < threshold)],
            [
                If(t <= tau, Equals(day(t)[I], _exponential, name="path"), word="for", last=True),
                Equals(tau, _crossing, name="crossing"),
                Equals(_exponential.subs(t, tau), threshold),
            ],
        ),
        If(beta <= r, NeverRises(I, TIME)),
    ],
)
def EXPONENTIAL() -> Iterator[Any]:
    yield SOLUTION


SUBSTITUTION = Theorem(
    id="breakout-substitution",
    source="Engle et al., Appendix C.1",
    chapter=4,
    title="The linear equation",
    setting=BREAKOUT,
    given=[*_early, I > threshold],
    says=[
        Say(
            "then {} obeys {}",
            Equals(z, BREAKOUT.definitions[z]),
            Equals(Dot(z), (1 - phi) * (beta - r * z), name="rate"),
        )
    ],
    erratum=Erratum(
        Status.MISPRINT,
        r"$y = I^{1-\varphi}/(1-\varphi)$ obeys $\dot y = (1-\varphi)(C - ry)$, where "
        r"$C = \beta\underline{I}^{1-\varphi}$.",
        r"That equation belongs to $y = I^{1-\varphi}$, with no divisor, as the appendix's last "
        "step assumes.",
    ),
)


@theorem(
    id="breakout-shape",
    source="Engle et al., Section 4, the remark after equation (10)",
    chapter=4,
    title="The shape of a breakout",
    setting=BREAKOUT,
    given=[*_early, R0 > 1],
    says=[
        Say(
            "then {}, {}",
            InWords(END[I], "==", plateau),
            Equals(plateau, MODEL.definitions[plateau]),
        ),
        If(
            Math(threshold, "<", I, "<", plateau),
            Say(
                "{}; {}",
                [Rises(I, TIME), Falls(_growth, TIME)],
                Iff(InWords(Dot(Dot(I)), ">", 0), Math(I, "<", BREAKOUT.definitions[bend])),
            ),
            word="while",
        ),
    ],
    also=[
        [
            Equals(plateau, threshold * (beta / r) ** (1 / (1 - phi)), name="plateau"),
            Equals(bend, threshold * (phi * beta / r) ** (1 / (1 - phi)), name="inflection"),
        ]
    ],
    note="The paper calls a breakout increasing, convex and log-concave. It has low prevalence in "
    "mind, and at the values of its Figure 5 the path is convex at every prevalence that can "
    "occur. With stronger vigilance the bend comes within reach.",
)
def SHAPE() -> Iterator[Any]:
    yield lemmas.settles_at(plateau)


@theorem(
    id="breakout-total",
    source="Engle et al., footnote 23",
    chapter=4,
    title="The total count",
    setting=replace(
        BREAKOUT,
        rates={**BREAKOUT.rates, K: B * S * I},
        start={I: I0, K: I0},
        names={Dot(K) / K: "the growth rate of the total count of cases"},
    ),
    given=[Sufficient(*_early)],
    says=[Always(NeverRises(Dot(K) / K, TIME))],
    note="So the total count is log-concave, as the paper says.",
)
def TOTAL() -> Iterator[Any]:
    yield lemmas.stays_below(I - K, 0)
    yield lemmas.stays_below(K * (B - r) - B * I, 0)


_power = threshold * (1 + (1 - phi) * beta * t) ** (1 / (1 - phi))


def _without_recovery(at: Any) -> float:
    model = replace(primitives.numerical(at), recovery=0)
    return float(model.breakout(at[t], initial=model.threshold))


@theorem(
    id="breakout-power",
    source="Engle et al., Section 2, geometric growth",
    chapter=4,
    title="A breakout with no recovery",
    setting=replace(
        BREAKOUT,
        rates={I: B * S * I},
        start={I: threshold},
        solver=Solver(ranges=RANGES, measures={day(t)[I]: _without_recovery}),
    ),
    given=_early,
    says=[
        Say(
            "with {} and {}, {}",
            Equals(Dot(I), B * I),
            Equals(START[I], threshold),
            Is(day(t)[I], _power, name="power", display=True),
        )
    ],
)
def POWER() -> Iterator[Any]:
    yield lemmas.solution(t, [{I: _power}])


_wait = sp.log((r * z0 - beta) / (r - beta)) / (r * (1 - phi))
_fading = threshold * sp.exp(-(r - beta) * (t - wait))


@theorem(
    id="breakout-descent",
    source="This book, the way back down",
    chapter=4,
    title="The way back down",
    setting=BREAKOUT.extended(
        definitions={wait: _wait},
        gaps=[r - beta],
        solver=Solver(ranges=RANGES | {z0: (1, 2)}, measures={day(t)[I]: _simulated}),
    ),
    given=[*_early, beta < r, z0 > 1, Let(I0, threshold * z0 ** (1 / (1 - phi)))],
    says=[
        Say(
            "{}, where {}",
            If(t >= wait, Is(day(t)[I], _fading), word="for"),
            Equals(wait, _wait, name="wait", display=True),
        )
    ],
)
def DESCENT() -> Iterator[Any]:
    falling = threshold * z_with(1 - r * z0 / beta) ** (1 / (1 - phi))
    yield lemmas.solution(t, [{I: falling}, {I: _fading}], [wait])


RESTART = Theorem(
    id="breakout-restart",
    source="Engle et al., Section 4, the restart after a lockdown",
    chapter=4,
    title="The restart",
    setting=BREAKOUT.extended(
        solver=Solver(ranges=RANGES | {left: (0.3, 1)}, measures={B: primitives.MEASURES[B]})
    ),
    given=[Let(S, left), certain],
    says=[
        If(I > threshold, Equals(Dot(z), (1 - phi) * (left * beta - r * z), name="rate")),
        Rises(Dot(I), left),
    ],
    note="The threshold stays as it was. Since $S$ in fact falls, the true flow is smaller.",
)
