"""The SIR model in SymPy, and the claims of Chapter 1."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.proofs import Formula, Status, Step, claim, equal, negative, positive

S, I, S0, I0, beta, r = sp.symbols("S I S_0 I_0 beta r", positive=True)
R0 = sp.Symbol(r"\mathcal{R}_0", positive=True)

incidence = beta * S * I
dS = -incidence
dI = incidence - r * I


def along_path(expression: Any) -> Any:
    """Differentiate a function of S and I with respect to time."""
    return sp.diff(expression, S) * dS + sp.diff(expression, I) * dI


@claim(
    id="sir-threshold",
    source="Engle et al., equation (1) and Section 2",
    chapter=1,
    status=Status.PROVED,
    statement=r"In the SIR model, prevalence rises exactly when $\mathcal{R}_0 S > 1$, where "
    r"$\mathcal{R}_0 = \beta/r$. It falls from the start, or rises once and then falls.",
    argued="Since $S$ only falls, the growth rate changes sign at most once.",
    formulas={"growth": Formula(r"\dot I / I", r * (R0 * S - 1))},
)
def THRESHOLD(growth: Any) -> Iterator[Step]:
    growth = growth.subs(R0, beta / r)
    yield equal("the growth rate follows from the equations of motion", dI / I, growth)
    yield negative("the susceptible share falls", dS)
    yield negative("the growth rate falls over time", along_path(growth))


@claim(
    id="sir-conserved",
    source="This book, the SIR model's conserved quantity",
    chapter=1,
    status=Status.PROVED,
    statement="Along every SIR path, $H$ is constant.",
    formulas={"conserved": Formula("H", S + I - sp.log(S) / R0)},
)
def CONSERVED(conserved: Any) -> Iterator[Step]:
    conserved = conserved.subs(R0, beta / r)
    yield equal("its time derivative is zero", along_path(conserved), 0)
    yield equal("it is prevalence less the integral of $dI/dS$", conserved, _first_integral())


def _first_integral() -> Any:
    return I - sp.integrate(sp.expand(dI / dS), S)


def _prevalence_at(susceptible: Any) -> Any:
    level = _first_integral().subs({S: S0, I: I0})
    curve = sp.solve(_first_integral() - level, I)[0]
    return curve.subs(S, susceptible).subs(beta, R0 * r)


@claim(
    id="sir-peak",
    source="This book, the SIR model's peak",
    chapter=1,
    status=Status.CONDITIONAL,
    statement=r"Prevalence peaks when $S = 1/\mathcal{R}_0$, at this height.",
    condition=r"$\mathcal{R}_0 S_0 > 1$. Otherwise the peak is the seed, $I_0$.",
    formulas={"peak": Formula(r"I_{\max}", I0 + S0 - (1 + sp.log(R0 * S0)) / R0)},
)
def PEAK(peak: Any) -> Iterator[Step]:
    curve = _prevalence_at(S)
    yield negative("prevalence is strictly concave in $S$", sp.diff(curve, S, 2))
    (top,) = sp.solve(sp.diff(curve, S), S)
    yield equal(r"it is stationary at $S = 1/\mathcal{R}_0$", top, 1 / R0)
    yield equal("its value there is the stated peak", curve.subs(S, top), peak)


@claim(
    id="sir-final-size",
    source="This book, the SIR model's final size",
    chapter=1,
    status=Status.PROVED,
    statement="The share that escapes an SIR epidemic is positive, and is given by the principal "
    "branch of Lambert's $W$ function.",
    argued=r"Prevalence tends to zero, and the path ends below $S = 1/\mathcal{R}_0$, which "
    "selects the principal branch.",
    formulas={
        "escaped": Formula(r"S_\infty", -sp.LambertW(-R0 * S0 * sp.exp(-R0 * (S0 + I0))) / R0)
    },
)
def FINAL_SIZE(escaped: Any) -> Iterator[Step]:
    curve = _prevalence_at(S)
    yield negative("prevalence reaches zero before $S$ does", sp.limit(curve, S, 0))
    yield positive("prevalence is positive at the start", curve.subs(S, S0))
    (root,) = sp.solve(curve, S)
    yield equal("solving for zero prevalence gives the stated share", root, escaped)
