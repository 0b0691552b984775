"""The claims of Chapter 9: who gets infected, under random mixing and under sorting."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import sympy as sp

from epiecon.bayes_nash.theory.primitives import (
    M,
    ell,
    equilibrium_filter,
    equilibrium_mean,
    interior_filter,
    k,
    m,
    solve_power,
    stakes_per_loss,
    tidy,
)
from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    differs,
    equal,
    misprint,
    negative,
    positive,
    unavailable,
)
from epiecon.vigilance.theory.primitives import I, beta, elasticity, gamma, q

psi = sp.Symbol("psi", negative=True)
own, s, theta, e, ratio = sp.symbols("f s theta e kappa", positive=True)
met = s * own + (1 - s) * m
_PHI = 1 / (2 * gamma + 1)


@cache
def infection_rate() -> Any:
    """A susceptible person's daily chance of infection: both filters must fail."""
    return tidy((beta * I * equilibrium_filter() * equilibrium_mean()).subs(k, stakes_per_loss))


def _elasticities() -> tuple[Any, Any]:
    return elasticity(infection_rate(), ell), elasticity(infection_rate(), I)


@claim(
    id="bayes-incidence",
    source="Javadi et al., Theorem 2 and equation (6)",
    chapter=9,
    status=Status.CONDITIONAL,
    statement="Under random mixing, a susceptible person's infection rate $h$ is log-linear in her "
    "own loss and in prevalence, with these elasticities. Her type's incidence is $hS$.",
    condition="Everyone takes care, which asks more than the paper's (★), and the infected are a "
    "random sample of the types.",
    formulas={
        "rate": Formula(
            "h", (gamma * q) ** (_PHI - 1) * (beta * M * I) ** _PHI * ell ** (-gamma / (1 + gamma))
        ),
        "psi": Formula(r"\psi", -gamma / (1 + gamma)),
        "phi": Formula(r"\varphi", _PHI),
    },
)
def INCIDENCE(rate: Any, psi: Any, phi: Any) -> Iterator[Step]:
    in_loss, in_prevalence = _elasticities()
    yield equal("the equilibrium filters give this rate", infection_rate(), tidy(rate))
    yield equal(r"its elasticity in own loss is $\psi$", in_loss, psi)
    yield equal(r"its elasticity in prevalence is $\varphi$", in_prevalence, phi)


@claim(
    id="bayes-squared",
    source="Javadi et al., the display before Theorem 2",
    chapter=9,
    status=Status.FALSE,
    printed=r"A type's incidence is $f(\ell)^2\beta SI$.",
    statement=r"It is $f(\ell)\,m\,\beta SI$, as in the paper's appendix. Squaring the own filter "
    r"would double $\psi$.",
)
def SQUARED() -> Iterator[Step]:
    printed, true = elasticity(equilibrium_filter() ** 2, ell), _elasticities()[0]
    yield equal("the square doubles the elasticity", printed, 2 * true)
    yield differs(r"they differ at $\gamma = 1$", printed.subs(gamma, 1), true.subs(gamma, 1))


KAPPA = misprint(
    id="bayes-kappa",
    source="Javadi et al., Appendix A.2",
    chapter=9,
    printed=r"The symbol $\kappa$ appears without a definition.",
    statement=r"Inside the filter, $\kappa$ is $\beta q$. Where it multiplies incidence it is "
    r"$\beta$, which is the same when $q = 1$.",
    reason="Comparing the appendix's filter with Theorem 1 leaves no other reading.",
)


@claim(
    id="bayes-predictions",
    source="Javadi et al., the three predictions after Theorem 2",
    chapter=9,
    status=Status.CONDITIONAL,
    statement=r"People optimize: $\psi < 0$ and $\varphi < 1$. Meetings have two sides: "
    r"$-\psi < 1 - \varphi$. Efforts are substitutes: $1 - \varphi < -2\psi$.",
    condition="As for Theorem 2.",
    formulas={"ratio": Formula(r"(1 - \varphi)/(-\psi)", 1 + _PHI)},
)
def PREDICTIONS(ratio: Any) -> Iterator[Step]:
    in_loss, in_prevalence = _elasticities()
    yield negative(r"$\psi < 0$", in_loss)
    yield positive(r"$\varphi < 1$", 1 - in_prevalence)
    yield equal("the two responses have the stated ratio", (1 - in_prevalence) / -in_loss, ratio)
    yield positive("the ratio exceeds one", ratio - 1)
    yield positive("the ratio is below two", 2 - ratio)


@claim(
    id="bayes-restriction",
    source="This book, the restriction between the two elasticities",
    chapter=9,
    status=Status.CONDITIONAL,
    statement="One parameter sets both elasticities, so either gives the other.",
    condition="As for Theorem 2.",
    formulas={"phi": Formula(r"\varphi", (1 + psi) / (1 - psi))},
)
def RESTRICTION(phi: Any) -> Iterator[Step]:
    in_loss, in_prevalence = _elasticities()
    yield equal("Theorem 2's elasticities obey it", phi.subs(psi, in_loss), in_prevalence)


@claim(
    id="bayes-mortality",
    source="Javadi et al., Section 1 (mortality)",
    chapter=9,
    status=Status.CONDITIONAL,
    statement="If the loss is proportional to fatality, a person's risk of death rises with her "
    "own fatality less than in proportion, but faster than it rises with prevalence.",
    condition="As for Theorem 2.",
    formulas={"deaths": Formula(r"1 + \psi", 1 / (1 + gamma))},
)
def MORTALITY(deaths: Any) -> Iterator[Step]:
    yield equal("deaths have this elasticity", elasticity(ell * infection_rate(), ell), deaths)
    yield positive("it is below one", 1 - deaths)
    yield positive(r"it exceeds $\varphi$", deaths - _elasticities()[1])


@claim(
    id="bayes-perfect-sorting",
    source="Javadi et al., Sections 2 and 3 (sorting by age)",
    chapter=9,
    status=Status.CONDITIONAL,
    statement=r"If people meet only their own type, the loss elasticity is $\varphi - 1$.",
    condition="Everyone takes care, and prevalence is held the same in all types.",
    formulas={"psi": Formula(r"\psi", _PHI - 1)},
)
def PERFECT_SORTING(psi: Any) -> Iterator[Step]:
    both = solve_power(interior_filter() / m, m) ** 2
    yield equal("two equal filters give this elasticity", elasticity(both, ell), psi)


@claim(
    id="bayes-partial-sorting",
    source="This book, partial sorting",
    chapter=9,
    status=Status.CONDITIONAL,
    statement=r"If the share $\theta$ of a type's risk comes from its own kind, infection rates "
    r"across types have this slope in the loss. It falls from $\psi$ to $\varphi - 1$ as $\theta$ "
    r"goes from 0 to 1. The elasticity in prevalence is $\varphi$ at any degree of sorting.",
    condition="Everyone takes care, and prevalence is held the same in all types.",
    formulas={"slope": Formula(r"\psi_\theta", -gamma * (1 + theta) / (1 + gamma + gamma * theta))},
)
def PARTIAL_SORTING(slope: Any) -> Iterator[Step]:
    balance = sp.log(own) - sp.expand_log(sp.log(interior_filter())).subs(m, met)
    response = -sp.diff(balance, ell) / sp.diff(balance, own)
    derived = sp.diff(own * met, own) * response * ell / (own * met)
    yield equal(
        "differentiating the best reply gives it", derived, slope.subs(theta, s * own / met)
    )
    yield negative("it steepens with sorting", sp.diff(slope, theta))
    in_loss, in_prevalence = _elasticities()
    yield equal(r"it starts at $\psi$", slope.subs(theta, 0), in_loss)
    yield equal(r"it ends at $\varphi - 1$", slope.subs(theta, 1), in_prevalence - 1)
    shrink = ratio ** ((in_prevalence - 1) / 2)
    scaled = interior_filter().subs({k: ratio * k, m: shrink * m}, simultaneous=True)
    yield equal(
        r"when prevalence is scaled, scaling all filters by its power $(\varphi - 1)/2$ keeps "
        "every reply best",
        tidy(scaled / interior_filter()),
        tidy(shrink),
    )


@claim(
    id="bayes-no-crossover",
    source="This book, the order of infection rates",
    chapter=9,
    status=Status.CONDITIONAL,
    statement=r"Take two people, of whom one has $\kappa$ times the other's loss and $e$ times her "
    "exposure. When both take care, their infection rates have this ratio. At equal exposure, "
    "the one with more to lose never has the higher rate.",
    condition="Mixing is random and beliefs are equal, so that both face the same threat.",
    argued="Capping the filters at one keeps their order, so the last sentence holds whoever "
    "takes care.",
    formulas={
        "relative": Formula("h_2/h_1", e ** (1 / (1 + gamma)) * ratio ** (-gamma / (1 + gamma)))
    },
)
def NO_CROSSOVER(relative: Any) -> Iterator[Step]:
    reply = interior_filter()
    second = e * reply.subs({k: e * k, ell: ratio * ell}, simultaneous=True)
    yield equal("best replies give this ratio", tidy(second / reply), relative)
    yield negative("it falls with the relative loss", elasticity(relative, ratio))


FIGURE_1 = unavailable(
    id="bayes-figure-1",
    source="Javadi et al., Figure 1",
    chapter=9,
    statement="In New England in 2020, infection rates were first highest among the old, and "
    "later among the young.",
    reason="The CDC series is not shipped. The model alone cannot give the first half of this "
    "pattern; Chapter 9 tries three additions.",
)
