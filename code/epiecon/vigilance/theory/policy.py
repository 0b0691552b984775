"""Lockdowns and vaccines in SymPy, and the claims of Chapter 6 about them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product
from typing import Any

import numpy as np
import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    Change,
    Dot,
    Elasticity,
    Equals,
    Equation,
    Erratum,
    Factors,
    Falls,
    If,
    Iff,
    InWords,
    Is,
    Math,
    Rises,
    Say,
    Solver,
    Status,
    Step,
    Terms,
    Theorem,
    finding,
    misprint,
    numerically,
    unavailable,
)
from epiecon.vigilance.theory.breakout import certain
from epiecon.vigilance.theory.game import EQUILIBRIUM
from epiecon.vigilance.theory.incidence import EPIDEMIC, PASSING_RATE
from epiecon.vigilance.theory.primitives import (
    GAME,
    GAMMA,
    MEASURES,
    SAMPLED,
    B,
    I,
    S,
    beta,
    nash,
    numerical,
    phi,
    plateau,
    r,
    threshold,
    x,
)

k = sp.Symbol("k", positive=True)
M, pace = sp.symbols("M nu", nonnegative=True)
turn = sp.Symbol("S^*", positive=True)
_rate_at, _effort_at = sp.Function("B"), sp.Function("u")


def in_phi(expression: Any) -> Any:
    """Write the filter's elasticity γ in terms of φ."""
    return sp.simplify(expression.subs(GAMMA))


_on_rate, _on_effort = (each(k * beta) / each(beta) for each in (_rate_at, _effort_at))
_RANGES = SAMPLED | {k: (0.2, 2), pace: (1e-4, 1e-2), M: (0, 0.3)}

POLICY = GAME.extended(
    title="The equilibrium under a policy",
    rates=EPIDEMIC.rates,
    definitions={
        nash: EQUILIBRIUM["choice"],
        B: PASSING_RATE["rate"],
        _rate_at(beta): B,
        _effort_at(beta): 1 + nash,
        plateau: Factors(threshold, (beta * S / r) ** (1 / (1 - phi))),
        turn: r / B,
    },
    names={
        _on_rate: "the factor on the passing rate",
        _on_effort: "that on total vigilance",
        plateau: "the plateau",
        turn: "the tipping share",
    },
    order=[k, *GAME.order],
    solver=Solver(ranges=_RANGES, measures=MEASURES),
)

LOCKDOWN = Theorem(
    id="policy-lockdown-offset",
    source="Engle et al., Section 5, mitigation",
    chapter=6,
    title="The offset",
    setting=POLICY,
    given=[x > 1, k * x > 1],
    says=[
        Say(
            "at a given prevalence, {}",
            [Is(_on_rate, k**phi, name="factor"), Is(_on_effort, k**phi)],
        )
    ],
    also=[If(k < 1, Math(k, "<", _on_rate, "<", 1))],
    note="So part of a lockdown is offset, if people are vigilant both before and after.",
)

_LOCKDOWN = Change(beta, falling=True)

LOCKDOWN_DIRECTION = Theorem(
    id="policy-lockdown-direction",
    source="Engle et al., Section 5, vigilance in a lockdown",
    chapter=6,
    title="Vigilance in a lockdown",
    setting=POLICY,
    says=[If(x > 1, Falls(nash, _LOCKDOWN), word="while")],
    erratum=Erratum(
        Status.MISPRINT,
        "In a lockdown, “the behavioral passing rate scales down by a smaller factor, as vigilance "
        "rises”.",
        "The paper's Theorem 1 has vigilance fall, and that is why the factor is smaller.",
    ),
)

PLATEAU_LEVEL = Equation("eq-policy-plateau", POLICY, [plateau, threshold])


def _plateau(at: Any) -> float:
    from epiecon.vigilance import scenarios

    return scenarios.plateau(numerical(at), at[S])


PLATEAU = Theorem(
    id="policy-plateau",
    source="This book, how the plateau answers policy",
    chapter=6,
    title="Moving the plateau",
    setting=replace(POLICY, solver=Solver(ranges=_RANGES, measures=MEASURES | {plateau: _plateau})),
    given=[certain, beta * S > r],
    says=[
        [
            InWords(Elasticity(plateau, beta), "==", phi / (1 - phi), name="to_beta"),
            InWords(Elasticity(plateau, S), "==", 1 / (1 - phi), name="to_susceptible"),
        ],
        If(Equals(I, plateau), Is(B, r / S), word="when"),
    ],
)

VACCINES = replace(
    POLICY,
    rates={S: -B * S * I - pace, I: POLICY.rates[I], M: pace},
    names={Dot(Dot(I)): "the second derivative of prevalence", pace: "the pace of vaccination"},
)

VACCINATED = Equation(
    "eq-policy-vaccine", VACCINES, [Equals(Dot(S), Terms(-B * S * I, -Dot(M))), Dot(I)]
)

VACCINATION = Theorem(
    id="policy-vaccination",
    source="Engle et al., Section 6, the vaccination model",
    chapter=6,
    title="Vaccination",
    setting=VACCINES,
    says=[
        Equals(Dot(S + M), -B * S * I, name="flow"),
        If(Equals(Dot(I), 0), InWords(Dot(Dot(I)), "<", 0), word="when"),
        Falls(Dot(Dot(I)), pace),
    ],
    note="The first equation is the paper's, for the share $S + M$ that has never been infected. "
    "It holds until $S = 0$, when vaccination must stop. So a vaccine makes no second wave.",
)

TIPPING = Theorem(
    id="policy-tipping-point",
    source="Engle et al., Section 6, the tipping point",
    chapter=6,
    title="The tipping point",
    setting=POLICY,
    says=[
        Say("{}, where {}", Iff(Math(Dot(I), "<", 0), S < turn), Equals(turn, r / B)),
        If(
            x > 1,
            [Rises(turn, I), InWords(Elasticity(turn, I), "==", 1 - phi, name="slope")],
            word="while",
        ),
    ],
)


@finding(
    id="policy-rapid-vaccination",
    source="Engle et al., Sections 4 and 6, rapid vaccination",
    chapter=6,
    statement="Faster vaccination lowers the share infected by the tipping point, and in the end.",
)
def RAPID_VACCINATION() -> Iterator[Step]:
    for beta_, phi_ in product([0.3, 0.5], [1, 0.85, 0.6]):
        model = ee.BehavioralSIR(beta=beta_, recovery=1 / 7, phi=phi_)
        tolls = []
        for pace in (0.001, 0.002, 0.004):
            campaign = ee.Vaccination(start=0, rate=pace)
            path = ee.Scenario(model=model, vaccination=campaign).path(1000)
            # The peak falls between days, where the growth rate passes through zero.
            decline = model.recovery - path.passing_rate * path.susceptible
            around = slice(path.infected.idxmax() - 1, path.infected.idxmax() + 2)
            by_peak = np.interp(0, decline[around], path.ever_infected[around])
            tolls.append(np.array([by_peak, path.ever_infected.iloc[-1]]))
        yield numerically(
            rf"with $\beta = {beta_}$ and $\varphi = {phi_}$, both fall as the pace doubles twice",
            all((fast < slow).all() for slow, fast in pairwise(tolls)),
        )


@finding(
    id="policy-swine-flu-fit",
    source="This book, a scenario for the H1N1 figures of Engle et al., Section 6",
    chapter=6,
    statement="With our illustrative settings, a scenario fitted to the 2009 tipping point infects "
    r"more in the end than the 20% reported, by 3 to 7 points, for $\varphi$ from 0.8 to 1.",
)
def SWINE_FLU_FIT() -> Iterator[Step]:
    from epiecon.vigilance import swine_flu

    for phi_ in (0.8, 0.85, 0.9, 0.95, 1):
        path = swine_flu.fitted(phi_).path(swine_flu.day(swine_flu.LAST_DATE), swine_flu.SEED)
        excess = path.ever_infected.iloc[-1] - swine_flu.INFECTED_AT_END
        yield numerically(
            rf"the excess is in that range at $\varphi = {phi_}$", 0.03 < excess < 0.07
        )


SWINE_FLU_SHARE = misprint(
    id="policy-swine-flu-share",
    source="Engle et al., Section 6, the share infected at herd immunity",
    chapter=6,
    printed="Herd immunity began on October 31, 2009, with 70.1% infected.",
    statement="About 21% were immune by then: 14% infected and 7% vaccinated.",
    reason="The same section gives these shares, and 20% infected in the end. Since 14/20 is 70%, "
    "the printed figure is probably the share of all eventual infections.",
)

SWINE_FLU_TOLL = unavailable(
    id="policy-swine-flu-toll",
    source="Engle et al., Section 6, the toll of H1N1",
    chapter=6,
    statement="About 61.8 million Americans caught H1N1.",
    reason="The paper quotes the CDC, whose estimates of May 14, 2010 are about 61 million cases "
    "and 12,470 deaths. Its words “succumbed to” mean infection.",
)

TIPPING_DEFINITION = misprint(
    id="policy-tipping-definition",
    source="Engle et al., Section 6, the definition of herd immunity",
    chapter=6,
    printed=r"Herd immunity is reached when $\mathcal{R}_0 = 1$.",
    statement="It is reached when the effective reproduction number $BS/r$ is one.",
    reason=r"Section 2 defines $\mathcal{R}_0 = \beta/r$, which immunity does not change.",
)

SWINE_FLU_TIMELINE = unavailable(
    id="policy-swine-flu-timeline",
    source="Engle et al., Section 6, the H1N1 timeline",
    chapter=6,
    statement="H1N1 ebbed in the summer of 2009, tipped on October 31, and ended with about 20% of "
    "Americans infected and 25% vaccinated. It spread further in 11 months than COVID-19 did.",
    reason="The authors' state data are not public, and our copy gives no series or method for "
    "these figures. The chapter quotes them as the paper's.",
)
