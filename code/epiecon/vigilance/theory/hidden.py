"""The staged model in SymPy, and the claims of Chapter 7."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    At,
    Dot,
    Elasticity,
    Equals,
    Equation,
    Factors,
    If,
    InWords,
    Is,
    Math,
    Say,
    Setting,
    Slope,
    Solver,
    Step,
    Sufficient,
    Terms,
    Theorem,
    finding,
    lemmas,
    misprint,
    numerically,
    theorem,
    unavailable,
)
from epiecon.sir.theory import R0
from epiecon.vigilance.theory.primitives import PHI, L, S, beta, f, filter_of, gamma, phi, u, v, w

E, P, Y, A, H, t = sp.symbols("E P Y A H t", positive=True)
d_E, d_P, d_Y, d_A = sp.symbols("d_E d_P d_Y d_A", positive=True)
alpha, zeta, theta, p = sp.symbols("alpha zeta theta p", positive=True)
m = sp.Symbol("m", nonnegative=True)
n = sp.Symbol("n", positive=True, integer=True)
hazard, epsilon, survival, dies = sp.symbols(r"lambda varepsilon p^* e_n", real=True)
_cost = sp.Symbol(r"\text{cost}", real=True)

# The rate at which a susceptible person with vigilance v is infected, if the unaware choose w.
risk = beta * f(v) * (f(w) * H + m * Y)
cost = v + risk * L

stages = sp.Matrix([E, P, Y, A])
infections = sp.Matrix([S * risk.subs(H, P + zeta * A), 0, 0, 0])
departures = sp.Matrix(
    [E / d_E, P / d_P - (1 - alpha) * E / d_E, Y / d_Y - P / d_P, A / d_A - alpha * E / d_E]
)
AT_THE_START = {S: 1, v: 0, w: 0}
_next_generation = infections.subs(AT_THE_START).jacobian(stages) * departures.jacobian(stages).inv(
    method="LU"
)


def _numerical(at: Any) -> Any:
    return ee.StagedSIR(
        beta=at[beta],
        phi=at[phi],
        loss=at[L],
        exposed_days=at[d_E],
        presymptomatic_days=at[d_P],
        symptomatic_days=at[d_Y],
        asymptomatic_days=at[d_A],
        asymptomatic_share=at[alpha],
        asymptomatic_infectiousness=at[zeta],
        careless=at[m],
    )


def _extinction(at: Any, cases: int) -> float:
    from epiecon.vigilance.stochastic import extinction_chance

    return extinction_chance(_numerical(at), cases)


_RANGES = {beta: (0.1, 2), gamma: (0.03, 1), L: (1e3, 1e6), alpha: (0.1, 0.9), zeta: (0.05, 1)}
_RANGES |= {m: (0, 1), H: (1e-4, 0.1), Y: (1e-4, 0.1), n: (3, 3)}
_RANGES |= dict.fromkeys([d_E, d_P, d_Y, d_A], (1, 10))
_ORDER = [beta, filter_of, alpha, m, zeta, theta, gamma, d_E, d_P, d_Y, d_A, hazard, S, H, Y, p]

# The number of a case's victims who start lasting chains is Poisson, in a stage of random length.
_b, _d = sp.symbols("b d", positive=True)
_stage, G = sp.Function("g"), sp.Function("G")
_before, _after, _silent = infections.subs(AT_THE_START).jacobian(stages)[0, 1:]

STAGED = Setting(
    title="The staged model",
    domain=[alpha <= 1, m <= 1],
    rates=dict(zip(stages, sp.Matrix([hazard * S, 0, 0, 0]) - departures, strict=True)),
    definitions={
        filter_of(v): f(v),
        phi: PHI[phi],
        H: P + zeta * A,
        hazard: risk,
        _cost: v + hazard * L,
        R0: sp.Max(*_next_generation.eigenvals(simplify=False), evaluate=False),
        _stage(_b, _d): sp.Integral(sp.exp(-(_b * p + 1 / _d) * t) / _d, (t, 0, sp.oo)),
        G(p): (1 - alpha) * _stage(_before, d_P) * _stage(_after, d_Y)
        + alpha * _stage(_silent, d_A),
        survival: lemmas.Survival(G(p), p),
        dies: lemmas.Extinction(G(p), p, n),
    },
    names={
        R0: "the dominant eigenvalue of the next-generation matrix",
        survival: "the chance that one case starts a lasting chain",
        dies: "the chance that an outbreak from $n$ cases dies out",
    },
    order=_ORDER,
    solver=Solver(
        ranges=_RANGES,
        measures={
            R0: lambda at: _numerical(at).r0,
            survival: lambda at: 1 - _extinction(at, 1),
            dies: lambda at: _extinction(at, round(at[n])),
        },
    ),
)

RISK = Equation(
    "eq-hidden-risk",
    STAGED,
    Equals(hazard, Factors(beta, filter_of(v), Terms(filter_of(w) * H, m * Y))),
)
MOTION = Equation("eq-hidden-stages", STAGED, [Dot(E), Dot(P)], [Dot(A), Dot(Y)])

_by_stage = Terms((1 - alpha) * d_P, (1 - alpha) * m * d_Y, alpha * zeta * d_A)

REPRODUCTION = Theorem(
    id="hidden-r0",
    source="This book, the reproduction number of the staged model in Engle et al., Section 5",
    chapter=7,
    title="The staged reproduction number",
    setting=STAGED,
    says=[Is(R0, Factors(beta, _by_stage), name="r0", display=True)],
    also=[Equals(At(Slope(_cost, v), {P: 0, A: 0, Y: 0}), 1)],
    note="So with nobody infected, vigilance only costs, and the matrix is taken at $v = w = 0$.",
)

_borne = risk.subs(w, v).subs(v, u - 1)

# Total vigilance u is where a person's first-order condition holds, if the others choose alike.
CARELESS = Setting(
    title="The staged model's equilibrium",
    implicit={u: sp.diff(cost, v).subs(w, v).subs(v, u - 1)},
    definitions={
        phi: PHI[phi],
        hazard: _borne,
        theta: _borne.subs(m, 0) / _borne,
        epsilon: Elasticity(hazard, H) + Elasticity(hazard, Y),
    },
    names={
        u - 1: "vigilance",
        epsilon: "the elasticity of risk in $H$ and $Y$ together",
    },
    order=_ORDER,
    solver=Solver(
        ranges=_RANGES,
        measures={
            u: lambda at: 1 + _numerical(at).vigilance(at[H], at[Y]),
            hazard: lambda at: _numerical(at).risk(at[H], at[Y]),
        },
    ),
)

ELASTICITY = Theorem(
    id="hidden-elasticity",
    source="This book, the prevalence elasticity when symptomatic people mix",
    chapter=7,
    title="The elasticity with careless cases",
    setting=CARELESS,
    given=[Sufficient(InWords(u - 1, ">", 0))],
    says=[
        Is(epsilon, 1 / Terms(1, (1 + theta) * gamma), name="slope", display=True),
        If(Equals(m, 0), [Equals(theta, 1), Equals(epsilon, phi)]),
        If(m > 0, Math(phi, "<", epsilon, "<", 1 / (1 + gamma))),
    ],
    also=[Equals(hazard, u / (gamma * L))],
    note=r"Here $\theta$ is the share of infections that the unaware cause.",
)

_fails = Terms(
    (1 - alpha) / ((1 + beta * d_P * p) * (1 + beta * m * d_Y * p)),
    alpha / (1 + beta * zeta * d_A * p),
)


@theorem(
    id="hidden-extinction",
    source="This book, the chance of early extinction",
    chapter=7,
    title="Early extinction",
    setting=STAGED,
    says=[
        If(
            R0 <= 1,
            InWords(dies, "==", 1),
            otherwise=Say(
                "{}, where {} solves {}; {}",
                InWords(dies, "==", (1 - survival) ** n),
                Math(survival, ">", 0),
                Equals(1 - survival, G(survival)),
                lemmas.only_positive_solution(survival),
            ),
        )
    ],
    also=[Equals(G(p), _fails, name="fails", display=True)],
    note="This is the branching process, which holds while cases are too few to deplete the "
    "susceptible or to prompt vigilance.",
)
def EXTINCTION() -> Iterator[Any]:
    yield lemmas.branching(survival, n)


@finding(
    id="hidden-stochastic",
    source="This book, the stochastic model that Engle et al., Section 5, call for",
    chapter=7,
    statement="Simulated outbreaks die out as often as branching theory says, and approach the "
    "deterministic path as the population grows and the time step shrinks.",
)
def STOCHASTIC() -> Iterator[Step]:
    from epiecon.vigilance.stochastic import extinction_chance, simulate_outbreaks

    model, runs = ee.StagedSIR(), 2000
    died = simulate_outbreaks(model, seed=0, exposed=1, days=90, runs=runs).extinct.mean()
    chance = extinction_chance(model, steps_per_day=4)
    error = np.sqrt(chance * (1 - chance) / runs)
    yield numerically(
        "extinctions are within three standard errors", abs(died - chance) < 3 * error
    )
    limit = model.path(np.arange(60), 1e-3).symptomatic.to_numpy()[:, None]
    gaps = []
    for size, steps in [(10**4, 1), (10**6, 4), (10**8, 16)]:
        outbreaks = simulate_outbreaks(
            model,
            seed=0,
            population=size,
            exposed=size // 1000,
            days=60,
            runs=20,
            steps_per_day=steps,
        )
        gaps.append(np.abs(outbreaks.across_runs("symptomatic").to_numpy() / size - limit).mean())
    yield numerically(
        "each refinement at least halves the gap", gaps[0] > 2 * gaps[1] > 4 * gaps[2]
    )


TWO_ALPHAS = misprint(
    id="hidden-two-alphas",
    source="Engle et al., Section 5, the symbols of the staged model",
    chapter=7,
    printed=r"$\alpha$ is the asymptomatic share, and also the death rate of the symptomatic.",
    statement=r"These are two parameters. We write $\alpha$ for the first, and $\delta$ for the "
    "share of the symptomatic who die.",
    reason="The paper sets the share at 0.4, which cannot also be the death rate.",
)

CALIBRATION = unavailable(
    id="hidden-calibration",
    source="Engle et al., Figure 7 and footnote 26",
    chapter=7,
    statement="The staged model takes its primitives from a study of COVID-19 transmission.",
    reason="The paper summarizes them in Figure 7, which our copy lacks. The text gives three "
    "numbers: 5.5 days to symptoms, 40% asymptomatic, and their relative infectiousness of 0.1. We "
    "use those three, and the chapter's other parameters and all its equations are ours.",
)
