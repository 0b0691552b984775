"""Lockdowns and vaccines in SymPy, and the claims of Chapter 6 about them."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import numpy as np
import sympy as sp

from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    equal,
    holds,
    misprint,
    negative,
    numerically,
    positive,
    unavailable,
)
from epiecon.vigilance import swine_flu
from epiecon.vigilance.model import BehavioralSIR
from epiecon.vigilance.scenarios import Scenario, Vaccination
from epiecon.vigilance.theory import game
from epiecon.vigilance.theory.primitives import (
    GAMMA,
    PHI,
    I,
    L,
    S,
    beta,
    elasticity,
    gamma,
    phi,
    q,
    r,
)

k, t = sp.symbols("k t", positive=True)


def in_phi(expression: Any) -> Any:
    """Write the filter's elasticity γ in terms of φ."""
    return sp.simplify(expression.subs(GAMMA))


def equilibrium() -> tuple[Any, ...]:
    """Total vigilance 1 + v and the passing rate, with the belief q = 1."""
    return tuple(level.subs(q, 1) for level in game.equilibrium())


@claim(
    id="policy-lockdown-offset",
    source="Engle et al., Section 5, mitigation",
    chapter=6,
    status=Status.CONDITIONAL,
    statement=r"At a given prevalence, multiplying $\beta$ by $k$ multiplies both the behavioral "
    r"passing rate and total vigilance $1 + v$ by $k^\varphi$. Part of a lockdown is offset.",
    condition="People are vigilant both before and after.",
    formulas={"factor": Formula(r"B(k\beta) / B(\beta)", k**phi)},
)
def LOCKDOWN(factor: Any) -> Iterator[Step]:
    for name, level in zip(["total vigilance", "the passing rate"], equilibrium(), strict=True):
        ratio = level.subs(beta, k * beta) / level
        yield equal(f"{name} scales by the stated factor", ratio, factor.subs(PHI))
    yield positive("the exponent is below one", 1 - elasticity(factor.subs(PHI), k))


@claim(
    id="policy-lockdown-direction",
    source="Engle et al., Section 5, vigilance in a lockdown",
    chapter=6,
    status=Status.FALSE,
    printed='Under a lockdown the behavioral passing rate falls by less than $\\beta$ does, "as '
    'vigilance rises".',
    statement="It falls by less because vigilance *falls*, as the paper's Theorem 1 implies.",
)
def LOCKDOWN_DIRECTION() -> Iterator[Step]:
    effort, _ = equilibrium()
    yield positive(r"vigilance rises with $\beta$", sp.diff(effort, beta))
    example = effort.subs({gamma: sp.Rational(1, 2), L: 3200, I: sp.Rational(1, 100)})
    yield holds(
        r"with $\gamma = 1/2$ and $LI = 32$, cutting $\beta$ from 1 to 1/4 lowers vigilance",
        example.subs(beta, sp.Rational(1, 4)) < example.subs(beta, 1),
        refutes=True,
    )


@claim(
    id="policy-plateau",
    source="This book, how the plateau answers policy",
    chapter=6,
    status=Status.CONDITIONAL,
    statement=r"The plateau $\bar I$, where $BS = r$, has elasticity $\varphi/(1 - \varphi)$ in "
    r"$\beta$ and $1/(1 - \varphi)$ in $S$.",
    condition=r"$\beta S > r$, $\varphi < 1$, the belief is $q = 1$, and $S$ is held fixed.",
    formulas={
        "to_beta": Formula(r"\partial \ln \bar I / \partial \ln \beta", phi / (1 - phi)),
        "to_susceptible": Formula(r"\partial \ln \bar I / \partial \ln S", 1 / (1 - phi)),
    },
)
def PLATEAU(to_beta: Any, to_susceptible: Any) -> Iterator[Step]:
    reproduction = equilibrium()[1] * S / r
    brake = elasticity(reproduction, I)
    yield negative("$BS/r$ falls with prevalence, so it equals one only once", brake)
    for symbol, stated in [(beta, to_beta), (S, to_susceptible)]:
        implied = -elasticity(reproduction, symbol) / brake
        yield equal(f"holding it at one as ${sp.latex(symbol)}$ moves", implied, stated.subs(PHI))


@claim(
    id="policy-vaccination",
    source="Engle et al., Section 6, the vaccination model",
    chapter=6,
    status=Status.CONDITIONAL,
    statement="If the share $M$ has been vaccinated, the paper's equation for the never infected, "
    r"$S + M$, says that $\dot S = -BSI - \dot M$.",
    condition="Vaccination stops when $S = 0$. Past that, the printed incidence is negative.",
    formulas={"flow": Formula(r"\dot S + \dot M", -sp.Symbol("B", positive=True) * S * I)},
)
def VACCINATION(flow: Any) -> Iterator[Step]:
    never, vaccinated = sp.Function("sigma")(t), sp.Function("M")(t)
    printed = -sp.Symbol("B", positive=True) * I * (never - vaccinated)
    change = sp.diff(never - vaccinated, t).subs(sp.diff(never, t), printed)
    total = (change + sp.diff(vaccinated, t)).subs(never, S + vaccinated)
    yield equal("the susceptible leave by infection or by vaccination", total, flow)


@claim(
    id="policy-tipping-point",
    source="Engle et al., Section 6, the tipping point",
    chapter=6,
    status=Status.CONDITIONAL,
    statement="Prevalence turns down when $S = r/B$. The higher prevalence is, the larger that "
    "share, and so the fewer need to be immune.",
    condition=r"People are vigilant, and $\beta$ is fixed.",
    formulas={"slope": Formula(r"\partial \ln S / \partial \ln I", 1 - phi)},
)
def TIPPING(slope: Any) -> Iterator[Step]:
    (turn,) = sp.solve(equilibrium()[1] * S * I - r * I, S)
    yield equal("the tipping share has this elasticity", elasticity(turn, I), slope.subs(PHI))
    yield positive("which is positive", slope.subs(PHI))


@claim(
    id="policy-rapid-vaccination",
    source="Engle et al., Sections 4 and 6, rapid vaccination",
    chapter=6,
    status=Status.NUMERICAL,
    statement="Faster vaccination lowers the share infected by the tipping point, and in the end.",
)
def RAPID_VACCINATION() -> Iterator[Step]:
    for beta_, phi_ in product([0.3, 0.5], [1, 0.85, 0.6]):
        model = BehavioralSIR(beta=beta_, recovery=1 / 7, phi=phi_)
        tolls = []
        for pace in (0.001, 0.002, 0.004):
            path = Scenario(model=model, vaccination=Vaccination(start=0, rate=pace)).path(1000)
            # The peak falls between days, where the growth rate passes through zero.
            decline = model.recovery - path.passing_rate * path.susceptible
            around = slice(path.infected.idxmax() - 1, path.infected.idxmax() + 2)
            by_peak = np.interp(0, decline[around], path.ever_infected[around])
            tolls.append(np.array([by_peak, path.ever_infected.iloc[-1]]))
        yield numerically(
            rf"with $\beta = {beta_}$ and $\varphi = {phi_}$, both fall as the pace doubles twice",
            all((fast < slow).all() for slow, fast in pairwise(tolls)),
        )


@claim(
    id="policy-swine-flu-fit",
    source="This book, a scenario for the H1N1 figures of Engle et al., Section 6",
    chapter=6,
    status=Status.NUMERICAL,
    statement="With our illustrative settings, a scenario fitted to the 2009 tipping point infects "
    r"more in the end than the 20% reported, by 3 to 7 points, for $\varphi$ from 0.8 to 1.",
)
def SWINE_FLU_FIT() -> Iterator[Step]:
    for phi_ in (0.8, 0.85, 0.9, 0.95, 1):
        path = swine_flu.fitted(phi_).path(swine_flu.day(swine_flu.LAST_DATE), swine_flu.SEED)
        excess = path.ever_infected.iloc[-1] - swine_flu.INFECTED_AT_END
        yield numerically(
            rf"the excess is in that range at $\varphi = {phi_}$", 0.03 < excess < 0.07
        )


@claim(
    id="policy-no-recovery",
    source="Engle et al., Section 7, diseases without recovery",
    chapter=6,
    status=Status.CONDITIONAL,
    statement="The log-linear incidence law also holds for a disease from which nobody recovers.",
    condition="People are vigilant, and the infected remain unaware and take the same care.",
    formulas={"slope": Formula(r"\partial \ln (BSI) / \partial \ln I", phi)},
)
def NO_RECOVERY(slope: Any) -> Iterator[Step]:
    incidence = equilibrium()[1] * S * I
    yield equal("incidence does not depend on $r$", sp.diff(incidence, r), 0)
    yield equal("its elasticity in prevalence", elasticity(incidence, I), slope.subs(PHI))


SWINE_FLU_SHARE = misprint(
    id="policy-swine-flu-share",
    source="Engle et al., Section 6, the share infected at herd immunity",
    chapter=6,
    printed="Herd immunity began on October 31, 2009, with 70.1% infected.",
    statement="About 21% were immune by then: 14% infected and 7% vaccinated.",
    reason="The same section gives these shares, and 20% infected in the end. Since 14/20 is 70%, "
    "the printed figure is probably the share of all eventual infections.",
)

SWINE_FLU_TOLL = misprint(
    id="policy-swine-flu-toll",
    source="Engle et al., Section 6, the toll of H1N1",
    chapter=6,
    printed='About 61.8 million Americans "succumbed to" H1N1.',
    statement="About 61 million were infected.",
    reason="The CDC's estimates of May 14, 2010 are about 61 million cases and 12,470 deaths.",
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
    reason="The authors' state data are not public, and the draft gives no series or method for "
    "these figures. The chapter quotes them as the paper's.",
)
