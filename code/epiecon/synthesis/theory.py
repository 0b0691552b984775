"""The claims of Chapter 21: what the models of care have in common."""

import math
from collections.abc import Iterator
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import Formula, Status, Step, claim, equal, numerically, positive
from epiecon.vigilance.theory import primitives as vigilance
from epiecon.vigilance.theory.primitives import I, L, beta, elasticity, gamma

c, f, F, n, m, A, ell = sp.symbols("c f F n m A ell", positive=True)

# A day's cost of the filter f, and the expected loss when the others choose F.
care = c * gamma * (f ** (-1 / gamma) - 1)
risk = beta * I * L * f * F ** (n - 1)

psi = -gamma / (1 + gamma)


def solve_in_logs(left: Any, right: Any, unknown: Any) -> Any:
    """Solve an equation between two products of powers, which is linear in logarithms."""
    logged = sp.Dummy(real=True)
    gap = sp.expand_log(sp.log(sp.powsimp(left / right)), force=True)
    (root,) = sp.solve(gap.subs(sp.log(unknown), logged), logged)
    return sp.exp(sp.factor(root))


@claim(
    id="synthesis-elasticity",
    source="This book, the prevalence elasticity of any power cost of care",
    chapter=21,
    status=Status.CONDITIONAL,
    statement=r"If a filter $f$ costs $c\gamma(f^{-1/\gamma} - 1)$ and $n$ parties to a meeting "
    r"filter, care begins at $\underline{I}$, and above it the prevalence elasticity is "
    r"$\varphi$. The vigilance game has $n = 2$ and $c = 1/\gamma$. The logarithmic cost of "
    r"Craig et al. is the limit of large $\gamma$, in which $\varphi = 0$.",
    condition="The loss $L$ is held fixed, and people are alike.",
    formulas={
        "threshold": Formula(r"\underline{I}", c / (beta * L)),
        "phi": Formula(r"\varphi", 1 / (1 + n * gamma)),
    },
)
def ELASTICITY(threshold: Any, phi: Any) -> Iterator[Step]:
    yield positive("the day's cost is convex in the filter", sp.diff(care + risk, f, 2))
    chosen = solve_in_logs(-sp.diff(care, f), sp.diff(risk, f).subs(F, f), f)
    yield equal("the filter is one at the threshold", chosen.subs(I, threshold), 1)
    yield equal("incidence has the stated elasticity", elasticity(beta * chosen**n * I, I), phi)
    spent = care.subs({c: 1 / gamma, f: vigilance.f(vigilance.v)})
    yield equal(r"with $c = 1/\gamma$ the cost is vigilance itself", spent, vigilance.v)
    yield equal("the cost tends to a logarithm", sp.limit(care, gamma, sp.oo), -c * sp.log(f))
    yield equal("and the elasticity to zero", sp.limit(phi, gamma, sp.oo), 0)


def best_filter(loss: Any) -> Any:
    """Give a type's best filter in the vigilance game, when the others' filters average m."""
    return solve_in_logs(-sp.diff(care, f).subs(c, 1 / gamma), beta * I * loss * m, f)


@claim(
    id="synthesis-inequality",
    source="This book, unequal losses and the passing rate",
    chapter=21,
    status=Status.CONDITIONAL,
    statement=r"Spreading losses around their mean $L$ multiplies the passing rate by this ratio, "
    r"where $A$ is the mean of $\ell^\psi$. The ratio exceeds one.",
    condition="Every type takes care, and every type has the same prevalence.",
    argued=r"Since $\ell^\psi$ is strictly convex, Jensen's inequality gives $A > L^\psi$.",
    formulas={
        "ratio": Formula(
            r"B_{\text{unequal}} / B_{\text{equal}}", (A / L**psi) ** (1 + 1 / (1 + 2 * gamma))
        )
    },
)
def INEQUALITY(ratio: Any) -> Iterator[Step]:
    common = best_filter(1)
    yield equal(
        r"a filter is a common factor times $\ell^\psi$", best_filter(ell), common * ell**psi
    )
    passing = beta * solve_in_logs(m, common * A, m) ** 2
    gap = sp.expand_log(sp.log(passing / passing.subs(A, L**psi) / ratio), force=True)
    yield equal("the passing rates are in the stated ratio", gap, 0)
    yield positive(r"$\ell^\psi$ is strictly convex", sp.diff(ell**psi, ell, 2))


@claim(
    id="synthesis-foresight",
    source="This book, foresight on the common disease",
    chapter=21,
    status=Status.NUMERICAL,
    statement="On the common disease of Chapter 21, people who look ahead have a peak over twice "
    "as high as people with the same cost of care who do not. The planner's peak is higher still, "
    "and she has fewer deaths than either.",
)
def FORESIGHT() -> Iterator[Step]:
    disease = ee.CommonDisease()
    myopic = disease.myopic(price=disease.consumption, gamma=math.inf, sides=1)
    ahead, planned = disease.run("Foresight"), disease.run("Planner")
    yield numerically(
        "the peaks are so ordered",
        2 * myopic.peak_prevalence < ahead.peak_prevalence < planned.peak_prevalence,
    )
    yield numerically(
        "the planner has fewest deaths", planned.deaths < min(myopic.deaths, ahead.deaths)
    )
