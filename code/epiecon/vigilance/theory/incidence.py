"""The claims of Chapter 3: the behavioral passing rate and the incidence law."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.proofs import Formula, Status, Step, claim, differs, equal, negative, positive
from epiecon.vigilance.theory.game import equilibrium, marginal_cost, total_vigilance
from epiecon.vigilance.theory.primitives import (
    PHI,
    I,
    L,
    S,
    beta,
    elasticity,
    f,
    gamma,
    phi,
    q,
    stakes,
    threshold,
    w,
    x,
)

C, N = sp.symbols("C N", positive=True)
# γβL, the reciprocal of the threshold, is 1 + margin when the threshold is below one.
_margin = sp.Symbol("m", positive=True)


def _intercept() -> Any:
    log_incidence = sp.expand_log(sp.log(equilibrium()[1].subs(q, 1) * S * I))
    return sp.simplify(log_incidence - PHI[phi] * sp.log(I) - sp.log(S))


@claim(
    id="incidence-passing-rate",
    source="Engle et al., Theorem 2, equation (7) and Figure 2",
    chapter=3,
    status=Status.CONDITIONAL,
    statement=r"The passing rate is $\beta$ up to the threshold. Above it, it is $B$, which "
    "starts from that value and falls in prevalence and in the loss.",
    condition="The belief is $q = 1$.",
    formulas={"passing": Formula("B", beta * (threshold / I) ** (1 - phi))},
)
def PASSING_RATE(passing: Any) -> Iterator[Step]:
    derived = equilibrium()[1].subs(q, 1)
    stated = passing.subs(PHI | {threshold: 1 / (gamma * beta * L)})
    yield equal("two equilibrium filters give the passing rate", derived, stated)
    yield equal("it is continuous at the threshold", passing.subs(I, threshold), beta * f(0) ** 2)
    yield negative("it falls in prevalence", elasticity(derived, I))
    yield negative("it falls in the loss", elasticity(derived, L))


@claim(
    id="incidence-belief",
    source="Engle et al., equation (6)",
    chapter=3,
    status=Status.FALSE,
    printed=r"Above the threshold $B = q\,\beta\,(\underline{I}/I)^{1-\varphi}$, here and in "
    "equation (2).",
    statement=r"The belief enters with the power $\varphi - 1$: a person who may already be "
    "infected takes less care, so the passing rate is higher. The printed rate jumps down at the "
    "threshold. The two agree when $q = 1$.",
    formulas={"passing": Formula("B", beta * stakes ** (phi - 1))},
)
def BELIEF(passing: Any) -> Iterator[Step]:
    yield equal("two equilibrium filters give the rate", equilibrium()[1], passing.subs(PHI))
    example = {beta: sp.Rational(1, 2), gamma: sp.Rational(1, 8), L: 200, S: sp.Rational(1, 2)}
    belief = S / (S + I)
    (edge,) = sp.solve(stakes.subs(q, belief).subs(example) - 1, I)
    printed = q * beta * (edge / I) ** (1 - PHI[phi])
    yield differs(
        r"at the threshold for $\beta = 1/2$, $\gamma = 1/8$, $L = 200$ and $S = 1/2$, the "
        "printed rate is not the equilibrium's",
        *(rate.subs(q, belief).subs(example).subs(I, edge) for rate in (printed, equilibrium()[1])),
    )


@claim(
    id="incidence-law",
    source="Engle et al., Corollary 1 and equations (8) and (9)",
    chapter=3,
    status=Status.CONDITIONAL,
    statement=r"Above the threshold, log incidence is $b + \varphi \ln I + \ln S$. The intercept "
    r"$b$ rises in $\beta$ and $\varphi$, and falls in $L$.",
    condition=r"The belief is $q = 1$; for the effect of $\varphi$, the threshold is below one.",
    formulas={
        "intercept": Formula("b", phi * sp.log(beta) - (1 - phi) * sp.log(gamma * L)),
    },
)
def LAW(intercept: Any) -> Iterator[Step]:
    incidence = equilibrium()[1].subs(q, 1) * S * I
    yield equal(r"the prevalence elasticity is $\varphi$", elasticity(incidence, I), PHI[phi])
    stated = sp.expand_log(intercept.subs(PHI))
    yield equal("what remains of log incidence is the intercept", _intercept(), stated)
    yield positive(r"it rises in $\beta$", sp.diff(stated, beta))
    yield negative("it falls in $L$", sp.diff(stated, L))
    in_phi = sp.logcombine(sp.simplify(sp.diff(stated, gamma) / sp.diff(PHI[phi], gamma)))
    below_one = sp.simplify(in_phi.subs(L, (1 + _margin) / (gamma * beta)))
    yield positive(r"it rises in $\varphi$", below_one)


@claim(
    id="incidence-intercept-slope",
    source="Engle et al., the proof of Corollary 1",
    chapter=3,
    status=Status.FALSE,
    printed=r"The derivative of $b$ in $\varphi$ is $\ln(\gamma\beta L I)$.",
    statement=r"The derivative does not involve prevalence, and has a second term because "
    r"$\gamma$ moves with $\varphi$. The corollary's conclusion stands.",
    formulas={
        "slope": Formula(r"\partial b / \partial \varphi", sp.log(gamma * beta * L) + 1 / phi)
    },
)
def INTERCEPT_SLOPE(slope: Any) -> Iterator[Step]:
    derived = sp.diff(_intercept(), gamma) / sp.diff(PHI[phi], gamma)
    stated = sp.expand_log(slope.subs(PHI))
    yield equal("the chain rule gives the derivative", sp.expand_log(derived), stated)
    example = {beta: sp.Rational(1, 2), gamma: sp.Rational(1, 8), L: 200_000, I: sp.Rational(1, 5)}
    yield differs(
        r"at $\beta = 1/2$, $\gamma = 1/8$, $L = 200{,}000$ and $I = 1/5$, the printed one differs",
        sp.log(gamma * beta * L * I).subs(example),
        derived.subs(example),
    )


@claim(
    id="incidence-population",
    source="Engle et al., Corollary 2",
    chapter=3,
    status=Status.CONDITIONAL,
    statement="For a given number of cases $C$, the passing rate rises in the population $N$.",
    condition="$C/N$ is above the threshold, and $q = 1$. Below it the rate is constant.",
    formulas={"response": Formula(r"\partial \ln B / \partial \ln N", 1 - phi)},
)
def POPULATION(response: Any) -> Iterator[Step]:
    derived = elasticity(equilibrium()[1].subs({q: 1, I: C / N}), N)
    yield equal("the elasticity follows from the equilibrium", derived, response.subs(PHI))
    yield positive("it is positive", derived)


@claim(
    id="incidence-one-sided",
    source="Engle et al., footnote 19",
    chapter=3,
    status=Status.PROVED,
    statement=r"If only one side of a meeting filters, the prevalence elasticity is "
    r"$\hat\varphi$, and $\hat\varphi^2 < \varphi < \hat\varphi$.",
    formulas={"one_sided": Formula(r"\hat\varphi", 2 * phi / (1 + phi))},
)
def ONE_SIDED(one_sided: Any) -> Iterator[Step]:
    alone = total_vigilance(marginal_cost.subs(w, 0)).subs(x, stakes) - 1
    derived = elasticity(beta * f(alone) * S * I, I)
    yield equal("the best reply to no care gives the elasticity", derived, one_sided.subs(PHI))
    yield positive(r"it exceeds $\varphi$", derived - PHI[phi])
    yield positive(r"its square is below $\varphi$", PHI[phi] - derived**2)
