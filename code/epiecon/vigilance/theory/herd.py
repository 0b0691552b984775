"""One wave, the herd-immunity locus and the final size, in SymPy: claims of Chapter 5."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    differs,
    equal,
    misprint,
    negative,
    nonnegative,
    numerically,
    positive,
    unavailable,
)
from epiecon.sir.theory import R0
from epiecon.vigilance.model import BehavioralSIR
from epiecon.vigilance.theory.breakout import BASELINE, passing
from epiecon.vigilance.theory.primitives import PHI, I, S, beta, phi, r, threshold, x

B, d = sp.symbols("B d", positive=True)
plateau = sp.Symbol(r"\bar{I}", positive=True)
_gap = sp.Symbol("gap", positive=True)
_slack = sp.Symbol("slack", nonnegative=True)

dS = -B * S * I
dI = B * S * I - r * I
# The passing rate above the threshold, under each belief.
vigilant_rate = passing.subs(x, I / threshold)
exact_rate = passing.subs(x, S / (S + I) * I / threshold)


def along_path(expression: Any, rate: Any = B) -> Any:
    """Differentiate a function of S and I with respect to time, at the given passing rate."""
    return (sp.diff(expression, S) * dS + sp.diff(expression, I) * dI).subs(B, rate)


def _turning(rate: Any) -> Any:
    """The growth rate of BS/r at a moment when prevalence stands still."""
    return sp.simplify(along_path(sp.log(rate * S / r)).subs(B, r / S))


@claim(
    id="herd-one-wave",
    source="Engle et al., Theorem 3 and Appendix C.2",
    chapter=5,
    status=Status.PROVED,
    statement="Under either belief, the susceptible share falls, and prevalence either falls from "
    r"the start or rises once and then falls. Whenever $\mathcal{R}_t = BS/r$ is one, it is "
    "falling.",
    argued="A continuous function that falls at each of its crossings of one crosses at most once.",
    formulas={"turning": Formula(r"\dot{\mathcal{R}}_t \text{ at the peak, } q = 1", -r * I / S)},
)
def ONE_WAVE(turning: Any) -> Iterator[Step]:
    yield negative("the susceptible share falls", dS)
    yield equal("below the threshold, it changes at the stated rate", _turning(beta), turning)
    yield equal("and above it too", _turning(vigilant_rate), turning)
    yield negative("that rate is negative", turning)
    yield negative("so is the rate under the exact belief", _turning(exact_rate))


@claim(
    id="herd-locus",
    source="Engle et al., Section 4, the herd-immunity display",
    chapter=5,
    status=Status.FALSE,
    printed=r"Prevalence is stationary when $BSI^\varphi = rI$, so that $S = (r/B)I^{1-\varphi}$.",
    statement=r"$B$ already holds the factor $I^{\varphi-1}$, and prevalence is stationary when "
    r"$BS = r$. With $q = 1$, that is at $S = r/\beta$ below the threshold, and above it on a "
    "locus that rises with prevalence, as the paper says.",
    formulas={"locus": Formula("S", r / beta * (I / threshold) ** (1 - phi))},
)
def LOCUS(locus: Any) -> Iterator[Step]:
    (derived,) = sp.solve(dI.subs(B, vigilant_rate), S)
    yield equal("solving for stationary prevalence gives the locus", derived, locus)
    yield equal(r"it starts from $r/\beta$", locus.subs(I, threshold), r / beta)
    yield positive("it rises with prevalence", sp.diff(locus, I).subs(PHI))
    printed = r / vigilant_rate * I ** (1 - phi)
    printed, true = (side.subs(I, threshold).subs(BASELINE) for side in (printed, derived))
    yield differs("the printed locus misses that starting point", printed, true)


_H = S + I - sp.integrate(sp.expand(1 + dI / dS).subs(B, R0 * r), S)


@claim(
    id="herd-floor",
    source="This book, the least final size",
    chapter=5,
    status=Status.PROVED,
    statement=r"However vigilant people are, a share of at least $1 - 1/\mathcal{R}_0$ is infected "
    "or immune in the end.",
    argued="Prevalence tends to zero, so it is eventually below the threshold for good. It could "
    "not tend to zero there if its growth rate stayed positive.",
    formulas={"floor": Formula(r"\text{least final size}", 1 - 1 / R0)},
)
def FLOOR(floor: Any) -> Iterator[Step]:
    growth = (dI / I).subs(B, R0 * r)
    yield equal("below the threshold, growth stops at the floor", growth.subs(S, 1 - floor), 0)
    yield positive("with fewer infected, prevalence grows", growth.subs(S, 1 - floor + _gap))


@claim(
    id="herd-overshoot",
    source="This book, the vanishing overshoot",
    chapter=5,
    status=Status.CONDITIONAL,
    statement=r"The final size exceeds $1 - 1/\mathcal{R}_0$ by an overshoot $d$ whose bound "
    r"vanishes with the breakout's plateau $\bar I$.",
    condition=r"The belief is $q = 1$, $\mathcal{R}_0 S_0 > 1$, and the seed is below the plateau.",
    argued=r"Prevalence never passes the plateau. Comparing $H = S + I - \ln S/\mathcal{R}_0$ at "
    r"$S = 1/\mathcal{R}_0$ and at the end gives $\mathcal{R}_0 d^2/2 \le \bar I$.",
    formulas={
        "drift": Formula(r"\dot H", -r * I * (1 - B / beta)),
        "bound": Formula(r"d_{\max}", sp.sqrt(2 * plateau / R0)),
    },
)
def OVERSHOOT(drift: Any, bound: Any) -> Iterator[Step]:
    yield equal("$H$ drifts at the stated rate", along_path(_H).subs(R0, beta / r), drift)
    yield nonnegative(r"it never rises, since $B \le \beta$", -drift.subs(beta, B + _slack))
    needed = _H.subs({S: 1 / R0 - d, I: 0}) - _H.subs({S: 1 / R0, I: 0})
    spare = needed - R0 * d**2 / 2
    yield equal("the quadratic is exact with no overshoot", spare.subs(d, 0), 0)
    yield positive("and too small with any", sp.diff(spare, d).subs(R0, 1 / (d + _gap)))
    yield equal("solving it gives the bound", sp.solve(R0 * d**2 / 2 - plateau, d)[0], bound)


@claim(
    id="herd-overshoot-rule",
    source="This book, the overshoot after a long epidemic",
    chapter=5,
    status=Status.NUMERICAL,
    statement=r"At Figure 5's other values and $\varphi$ = 0.7, 0.5 or 0.3, the overshoot is "
    r"within 2% of $\sqrt{2\underline{I}/\mathcal{R}_0}$.",
)
def OVERSHOOT_RULE() -> Iterator[Step]:
    for elasticity in (0.7, 0.5, 0.3):
        model = BehavioralSIR(phi=elasticity)
        left = model.recovery / model.beta
        ratio = (model.simulate().final_size - (1 - left)) / (2 * model.threshold * left) ** 0.5
        yield numerically(rf"it is at $\varphi = {elasticity}$", abs(ratio - 1) < 0.02)


def as_printed() -> Any:
    """Integrate equation (2) as printed, with its factor q, at Figure 5's values.

    The state is (ln S, ln I), and the one event is the peak.
    """
    model = BehavioralSIR()

    def growth(_: float, logs: Any) -> tuple[float, float]:
        susceptible, infected = np.exp(np.minimum(logs, 0))
        rate = model.passing_rate(infected)
        if infected > model.threshold:
            rate *= susceptible / (susceptible + infected)
        return -rate * infected, rate * susceptible - model.recovery

    start, tolerance = np.log([1 - 1e-6, 1e-6]), {"rtol": 1e-10, "atol": 1e-10}
    return solve_ivp(
        growth, (0, 1e5), start, "LSODA", events=lambda *state: growth(*state)[1], **tolerance
    )


@claim(
    id="herd-figure-five",
    source="Engle et al., Figure 5",
    chapter=5,
    status=Status.NUMERICAL,
    statement="The caption has around 90% infected in the end. From a seed of one in a million, "
    "which is our choice, it is between 93% and 96% under either belief, and about 89% with "
    "equation (2) as printed.",
)
def FIGURE_FIVE() -> Iterator[Step]:
    for belief in ("one", "exact"):
        size = BehavioralSIR(belief=belief).simulate().final_size
        yield numerically(
            f"the final size is {size:.1%} with belief “{belief}”", 0.93 < size < 0.96
        )
    size = -np.expm1(as_printed().y[0, -1])
    yield numerically(f"it is {size:.1%} with the equation as printed", round(size, 2) == 0.89)


DIRECTION = misprint(
    id="herd-direction",
    source="Engle et al., Section 4, the remark after Theorem 3",
    chapter=5,
    printed="A greater prevalence elasticity reduces and delays the peak.",
    statement="A smaller prevalence elasticity reduces the peak.",
    reason="The next sentence and Theorem 4 both speak of a falling elasticity.",
)

FIGURE_FOUR = unavailable(
    id="herd-figure-four",
    source="Engle et al., Figures 4 and 18",
    chapter=5,
    statement="Epidemic curves are flatter at a lower elasticity or passing rate.",
    reason="The curves cannot be redrawn, since the paper does not give their loss, seed or "
    "equations. The lower peak that they illustrate is proved as Theorem 4 (ii).",
)
