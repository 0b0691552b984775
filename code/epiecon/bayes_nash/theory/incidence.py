"""The claims of Chapter 9: who gets infected, under random mixing and under sorting."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

from epiecon.bayes_nash.theory.filters import ALL_TAKE_CARE, BEST_REPLY, CLOSED_FORM, c
from epiecon.bayes_nash.theory.primitives import (
    RANGES,
    REPLY,
    TOWN,
    M,
    best_filter,
    cutoff,
    ell,
    h,
    k,
    m,
    own,
    own_power,
    psi,
    reply_at,
)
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
    InWords,
    Is,
    Let,
    Math,
    NeverRises,
    Say,
    Setting,
    Solver,
    Status,
    Sufficient,
    Terms,
    Theorem,
    misprint,
    theorem,
    unavailable,
)
from epiecon.proofs.quantities import plain
from epiecon.vigilance.theory.primitives import PHI, I, beta, gamma, phi, q, r

s, theta, e, ratio = sp.symbols("s theta e kappa", positive=True)
b, across = sp.symbols(r"b \psi_\theta", real=True)
met = s * own + (1 - s) * m
_PHI = PHI[phi]
_intercept = Terms(Factors(phi, sp.log(beta)), Factors(-1, 1 - phi, sp.log(gamma * q)))
_careful = [Say("{}, and that a person's loss is {}", ALL_TAKE_CARE, ell > cutoff)]

RATES = TOWN.extended(
    title="Infection rates under random mixing",
    definitions={b: _intercept},
    names={
        ell * h: "a person's risk of death",
        m: "the mean filter under random mixing",
        -psi: "the margin for optimization",
        1 - phi + psi: "the margin for two-sided meetings",
        phi - 1 - 2 * psi: "the margin for substitution",
    },
)


@theorem(
    id="bayes-incidence",
    source="Javadi et al., Theorem 2 and equation (6)",
    chapter=9,
    title="Incidence by type; Theorem 2 of Javadi et al.",
    setting=RATES,
    given=_careful,
    says=[
        Say(
            "then under random mixing her infection rate obeys {}, with the "
            "**loss elasticity** {}, the prevalence elasticity {}, and {}",
            Equals(
                sp.log(h),
                Terms(b, psi * sp.log(ell), phi * sp.log(I), phi * sp.log(M)),
                display=True,
            ),
            Equals(psi, own_power, name="psi"),
            Equals(phi, _PHI, name="phi"),
            Equals(b, _intercept),
        )
    ],
    also=[
        Say(
            "so {}",
            Equals(
                h,
                (gamma * q) ** (_PHI - 1) * (beta * M * I) ** _PHI * ell**own_power,
                name="rate",
                display=True,
            ),
        )
    ],
    note="People mix at random, and the infected are a random sample of the types. That everyone "
    "takes care asks [more than the paper's (★)](claim-bayes-star).",
)
def INCIDENCE() -> Iterator[Any]:
    yield CLOSED_FORM


@theorem(
    id="bayes-squared",
    source="Javadi et al., the display before Theorem 2",
    chapter=9,
    title="Two filters",
    setting=RATES,
    given=_careful,
    says=[
        Say(
            "then {}, and {}",
            Is(h, beta * I * m * own),
            InWords(Elasticity(h, ell), "==", psi),
        )
    ],
    erratum=Erratum(
        Status.MISPRINT,
        r"Equilibrium incidence is “$f(V(\ell))^2\beta\sigma\pi$”, with her own filter squared.",
        reason=r"The paper's appendix has her own filter times the mean filter, and Theorem 2 "
        r"follows the appendix. The square would double $\psi$.",
    ),
)
def SQUARED() -> Iterator[Any]:
    yield CLOSED_FORM


KAPPA = misprint(
    id="bayes-kappa",
    source="Javadi et al., Appendix A.2",
    chapter=9,
    printed=r"A symbol $\kappa$, with no definition that we can find.",
    statement=r"Inside the filter, $\kappa$ is $\beta q$. Where it multiplies incidence it is "
    r"$\beta$, which is the same when $q = 1$.",
    reason="Comparing the appendix's filter with Theorem 1 leaves no other reading.",
)

PREDICTIONS = Theorem(
    id="bayes-predictions",
    source="Javadi et al., the three predictions after Theorem 2",
    chapter=9,
    title="Three predictions",
    setting=RATES,
    says=[
        Say("**optimization:** {} and {}", Math(psi, "<", 0), Math(phi, "<", 1)),
        Say("**two-sided meetings:** {}", -psi < 1 - phi),
        Say("**substitution:** {}", 1 - phi < -2 * psi),
    ],
    also=[Say("here {}", Equals((phi - 1) / psi, 1 + _PHI, name="ratio"))],
    note="These are the elasticities of [Theorem 2](claim-bayes-incidence), where all take care.",
)

RESTRICTION = Theorem(
    id="bayes-restriction",
    source="This book, the restriction between the two elasticities",
    chapter=9,
    title="The cross-equation restriction",
    setting=RATES,
    says=[Is(phi, (1 + psi) / (1 - psi), name="phi")],
    note="One parameter sets both elasticities of [Theorem 2](claim-bayes-incidence), so either "
    "gives the other.",
)


@theorem(
    id="bayes-mortality",
    source="Javadi et al., Section 1 (mortality)",
    chapter=9,
    title="Mortality",
    setting=RATES,
    given=_careful,
    says=[
        Say(
            "then {}, and {}",
            InWords(Elasticity(ell * h, ell), "==", 1 / (1 + gamma), name="deaths"),
            Math(phi, "<", 1 / (1 + gamma), "<", 1),
        )
    ],
    note="The loss is taken to be proportional to fatality. So deaths respond to her own fatality "
    "less than in proportion, but more than they respond to prevalence.",
)
def MORTALITY() -> Iterator[Any]:
    yield CLOSED_FORM


# A careful type's filter is whatever makes it the best reply to the filter that she meets.
SORTED = replace(
    REPLY,
    title="Infection rates when a share of meetings are with one's own type",
    domain=[s <= 1],
    implicit={own: sp.log(own) - psi * (sp.log(k) + sp.log(ell) + sp.log(met))},
    definitions={
        **{symbol: REPLY.definitions[symbol] for symbol in (k, psi, phi)},
        h: beta * I * own * met,
        theta: s * own / met,
        across: Elasticity(h, ell),
    },
    names={
        **REPLY.names,
        own: "a type's filter",
        h: "its infection rate",
        across: "the elasticity of infection across types",
    },
    order=[s, *REPLY.order, theta],
    solver=Solver(
        ranges=RANGES | {m: (0.1, 1), s: (0.1, 0.9), c: (0.05, 0.2)},
        measures={own: lambda at: reply_at(at, sorting=at[s])},
    ),
)
_half = sp.Mul(sp.S.Half, phi - 1, evaluate=False)
_takes_care = Sufficient(InWords(own < 1))

PERFECT_SORTING = Theorem(
    id="bayes-perfect-sorting",
    source="Javadi et al., Sections 2 and 3 (sorting by age)",
    chapter=9,
    title="Perfect sorting",
    setting=SORTED,
    given=[_takes_care],
    says=[If(sp.Eq(s, 1), Is(across, _PHI - 1, name="psi"))],
    note=r"That is $\varphi - 1$. Prevalence is held the same in all types.",
)

PARTIAL_SORTING = Theorem(
    id="bayes-partial-sorting",
    source="This book, partial sorting",
    chapter=9,
    title="Sorting",
    setting=SORTED,
    given=[_takes_care],
    says=[
        Say(
            "then {}",
            Is(
                across,
                -gamma * (1 + theta) / (1 + gamma + gamma * theta),
                name="slope",
                display=True,
            ),
        ),
        Say(
            "{}, with {}", Falls(across, Change(theta, by=s)), Math(phi - 1, "<=", across, "<", psi)
        ),
    ],
    also=[
        If(
            Let(m, Factors(c, I**_half)),
            [
                InWords(Elasticity(own, I), "==", _half),
                InWords(Elasticity(h, I), "==", phi),
            ],
        )
    ],
    note=r"Here $\theta$ is the share of her risk that comes from her own type, and prevalence is "
    "the same in all types. If all take care, every filter has the elasticity that was supposed of "
    "their mean, so the supposition comes true.",
)

_first, _second = sp.symbols("h_1 h_2", real=True)


@theorem(
    id="bayes-no-crossover",
    source="This book, the order of infection rates",
    chapter=9,
    title="No crossover",
    setting=REPLY.extended(
        title="Two people who mix at random",
        definitions={_first: h, _second: e * beta * I * m * best_filter(e * ratio * ell, m)},
        names={
            m: "the mean filter of any town under random mixing",
            _first: "the rate at a given exposure and belief",
            h: "a susceptible person's infection rate",
        },
        solver=Solver(
            ranges=RANGES | {m: (0.1, 1), e: (0.5, 2), ratio: (0.1, 100)}, measures={own: reply_at}
        ),
    ),
    says=[
        Say(
            "under random mixing, at any given prevalence, exposure and belief, {}",
            NeverRises(h, ell),
        )
    ],
    also=[
        If(
            [ell > cutoff, Factors(e, ratio, ell) > cutoff],
            Equals(_second / _first, e ** (1 / (1 + gamma)) * ratio**own_power, name="relative"),
        )
    ],
    note=r"The second person has $\kappa$ times the loss of the first, and $e$ times her exposure. "
    "Their beliefs are equal.",
)
def NO_CROSSOVER() -> Iterator[Any]:
    yield BEST_REPLY


S_i, I_i, f_i, _I_2, _L_2 = sp.symbols("S_i I_i f_i I_2 L_2", positive=True)
h_i = sp.Symbol("h_i", real=True)
_j, _types = sp.symbols("j N", integer=True, positive=True)
_strangers = sp.Sum(Factors(*(sp.Indexed(name, _j) for name in "nfI")), (_j, 1, _types))


def _today(at: Any) -> Any:
    """Give the first day of the package's epidemic among two equally common types."""
    from epiecon.bayes_nash import MultitypeSIR

    model = MultitypeSIR(beta=at[beta], gamma=at[gamma], losses=[at[ell], at[_L_2]], sorting=at[s])
    return model.path([0], initial=[at[I_i], at[_I_2]])


GROUPS = Setting(
    title="An epidemic among several types",
    rates={S_i: -h_i * S_i, I_i: h_i * S_i - r * I_i},
    definitions={h_i: Factors(beta, f_i, Terms(s * f_i * I_i, Factors(1 - s, _strangers)))},
    order=[beta, r, s, h_i, f_i, S_i, I_i],
    solver=Solver(
        ranges=RANGES | {s: (0.1, 0.9), I_i: (0.01, 0.2), _I_2: (0.01, 0.2)},
        measures={
            h_i: lambda at: _today(at).infection_rates.iloc[0, 0],
            f_i: lambda at: _today(at).filters.iloc[0, 0],
            plain(_strangers): lambda at: _today(at).filters.iloc[0] @ [at[I_i] / 2, at[_I_2] / 2],
        },
    ),
)

MOTION = Equation("eq-bayes-dynamics", GROUPS, [Dot(S_i), Dot(I_i)], h_i)

FIGURE_1 = unavailable(
    id="bayes-figure-1",
    source="Javadi et al., Figure 1",
    chapter=9,
    statement="In New England in 2020, infection rates were first highest among the old, and "
    "later among the young.",
    reason="Our copy of the paper has the caption and not the figure, and the CDC series is not "
    "shipped. The model alone cannot give the first half of this pattern; Chapter 9 tries three "
    "additions.",
)
