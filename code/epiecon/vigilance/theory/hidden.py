"""The staged model in SymPy, and the claims of Chapter 7."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    equal,
    misprint,
    negative,
    nonnegative,
    numerically,
    positive,
    unavailable,
)
from epiecon.vigilance.staged import StagedSIR
from epiecon.vigilance.stochastic import extinction_chance, simulate_outbreaks
from epiecon.vigilance.theory.primitives import L, S, beta, f, gamma, u, v, w

E, P, Y, A, H, t = sp.symbols("E P Y A H t", positive=True)
d_E, d_P, d_Y, d_A = sp.symbols("d_E d_P d_Y d_A", positive=True)
alpha, zeta, m, theta, p = sp.symbols("alpha zeta m theta p", positive=True)

# The rate at which a susceptible person with vigilance v is infected, if the unaware choose w.
risk = beta * f(v) * (f(w) * H + m * Y)
cost = v + risk * L

stages = sp.Matrix([E, P, Y, A])
infections = sp.Matrix([S * risk.subs(H, P + zeta * A), 0, 0, 0])
departures = sp.Matrix(
    [E / d_E, P / d_P - (1 - alpha) * E / d_E, Y / d_Y - P / d_P, A / d_A - alpha * E / d_E]
)
AT_THE_START = {S: 1, v: 0, w: 0}


def _next_generation() -> Any:
    return infections.subs(AT_THE_START).jacobian(stages) * departures.jacobian(stages).inv()


@claim(
    id="hidden-r0",
    source="This book, the reproduction number of the staged model in Engle et al., Section 5",
    chapter=7,
    status=Status.PROVED,
    statement="The next-generation matrix has one nonzero eigenvalue. It adds up the infections "
    "made in each stage, and depends on neither vigilance nor the days spent exposed.",
    argued="Near zero prevalence the stakes are below one, so nobody is vigilant.",
    formulas={
        "r0": Formula(r"\mathcal{R}_0", beta * ((1 - alpha) * (d_P + m * d_Y) + alpha * zeta * d_A))
    },
)
def REPRODUCTION(r0: Any) -> Iterator[Step]:
    first_unit = sp.diff(cost, v).subs(AT_THE_START).subs({H: 0, Y: 0})
    yield positive("with nobody infected, vigilance only costs", first_unit)
    matrix = _next_generation()
    characteristic = (t * sp.eye(4) - matrix).det()
    yield equal(
        r"the eigenvalues are $\mathcal{R}_0$ and three zeros", characteristic, t**3 * (t - r0)
    )


@claim(
    id="hidden-elasticity",
    source="This book, the prevalence elasticity when symptomatic people mix",
    chapter=7,
    status=Status.CONDITIONAL,
    statement=r"If the unaware cause the share $\theta$ of infections, the risk of infection has "
    r"this elasticity $\varepsilon$ in prevalence. It is $\varphi$ if the symptomatic isolate, and "
    r"rises toward $1/(1 + \gamma)$ as careless ones take over.",
    condition="People are vigilant, and $H$ and $Y$ change in the same proportion.",
    formulas={"slope": Formula(r"\varepsilon", 1 / (1 + gamma + gamma * theta))},
)
def ELASTICITY(slope: Any) -> Iterator[Step]:
    yield positive("each person's cost is convex in her vigilance", sp.diff(cost, v, 2))
    saving = (1 - sp.diff(cost, v)).subs(w, v).subs(v, u - 1)
    yield negative("its marginal saving falls, so equilibrium is unique", sp.expand(saving.diff(u)))
    borne = risk.subs(w, v).subs(v, u - 1)
    yield equal(
        "where the saving is one, risk is $(1 + v)/(\\gamma L)$", borne, saving * u / (gamma * L)
    )
    response = -(H * saving.diff(H) + Y * saving.diff(Y)) / (u * saving.diff(u))
    share = borne.subs(m, 0) / borne
    yield equal("$1 + v$ has the stated elasticity", response, slope.subs(theta, share))
    yield negative("which falls with the share of the unaware", slope.diff(theta))


def _stage_fails(rate: Any, days: Any) -> Any:
    """The chance of starting no lasting chain, in a stage of exponential length."""
    return sp.simplify(sp.integrate(sp.exp(-(rate * p + 1 / days) * t) / days, (t, 0, sp.oo)))


@claim(
    id="hidden-extinction",
    source="This book, the chance of early extinction",
    chapter=7,
    status=Status.CONDITIONAL,
    statement="The chance $p$ that one case starts a lasting chain is the largest root of "
    r"$1 - p = G(p)$ in $[0, 1]$. It is positive exactly when $\mathcal{R}_0 > 1$.",
    condition="Cases are too few to deplete the susceptible or to prompt vigilance.",
    argued="Chains are independent, and a convex curve meets a line at most twice. Extinction "
    "within $n$ generations rises to the largest root's $1 - p$.",
    formulas={
        "fails": Formula(
            "G(p)",
            (1 - alpha) / ((1 + beta * d_P * p) * (1 + beta * m * d_Y * p))
            + alpha / (1 + beta * zeta * d_A * p),
        )
    },
)
def EXTINCTION(fails: Any) -> Iterator[Step]:
    rates = infections.subs(AT_THE_START).jacobian(stages)
    before, after, silent = map(_stage_fails, rates[0, 1:], [d_P, d_Y, d_A])
    yield equal(
        "averaging over stages gives $G$", (1 - alpha) * before * after + alpha * silent, fails
    )
    yield equal("$p = 0$ is a root", fails.subs(p, 0), 1)
    slope = fails.diff(p).subs(p, 0)
    yield equal(r"the slope there is $-\mathcal{R}_0$", slope, -_next_generation().trace())
    for course in (before * after, silent):
        yield nonnegative("each course of the disease adds a convex term", course.diff(p, 2))


@claim(
    id="hidden-stochastic",
    source="This book, the stochastic model that Engle et al., Section 5, call for",
    chapter=7,
    status=Status.NUMERICAL,
    statement="Simulated outbreaks die out as often as branching theory says, and approach the "
    "deterministic path as the population grows and the time step shrinks.",
)
def STOCHASTIC() -> Iterator[Step]:
    model, runs = StagedSIR(), 2000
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
    reason="The text gives three numbers: 5.5 days to symptoms, 40% asymptomatic, and their "
    "relative infectiousness of 0.1. It has no equations or simulation to reproduce. We use those "
    "three, and the chapter's other parameters and all its equations are ours.",
)
