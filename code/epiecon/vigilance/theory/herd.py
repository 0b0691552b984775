"""One wave, the herd-immunity locus and the final size, in SymPy: claims of Chapter 5."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    END,
    TIME,
    Dot,
    Equals,
    Erratum,
    Factors,
    Falls,
    If,
    Math,
    Rises,
    Say,
    Solver,
    Status,
    Step,
    Terms,
    Theorem,
    finding,
    lemmas,
    misprint,
    numerically,
    theorem,
    unavailable,
)
from epiecon.sir.theory import I0, R0, S0, H, escaped
from epiecon.vigilance.theory.breakout import MEASURES, MODEL, RANGES, certain, passing
from epiecon.vigilance.theory.primitives import B, I, S, beta, phi, plateau, r, threshold, x

d = sp.Symbol("d", positive=True)
Rt, locus = sp.symbols(r"\mathcal{R}_t S^*", positive=True)

dS, dI = MODEL.rates[S], MODEL.rates[I]
# The passing rate above the threshold, under each belief.
vigilant_rate = passing.subs(x, I / threshold)
exact_rate = passing.subs(x, S / (S + I) * I / threshold)


def along_path(expression: Any, rate: Any = B) -> Any:
    """Differentiate a function of S and I with respect to time, at the given passing rate."""
    return (sp.diff(expression, S) * dS + sp.diff(expression, I) * dI).subs(B, rate)


_locus = Factors(1 / R0, sp.Max(1, (I / threshold) ** (1 - phi)))
HERD = MODEL.extended(
    definitions={Rt: B * S / r, locus: sp.Max(1, I / threshold) ** (1 - phi) / R0},
    names={locus: "the locus"},
)


def wave() -> Iterator[Any]:
    """Give the steps that show one wave, under whichever belief is in force."""
    yield lemmas.burns_out(S, I, r, growth=beta * S - r, below=threshold)
    yield lemmas.single_crossing(I)


@theorem(
    id="herd-one-wave",
    source="Engle et al., Theorem 3 and Appendix C.2",
    chapter=5,
    title="One wave",
    setting=HERD,
    says=[Falls(S, TIME), lemmas.one_wave(I)],
    also=[
        Say(
            "with {}, {}",
            Equals(Rt, B * S / r),
            If(sp.Eq(Rt, 1), Equals(Dot(Rt), -r * I / S, name="turning"), word="when", last=True),
        )
    ],
    note="The belief is any constant here. [The exact belief](claim-herd-belief) has one wave too.",
)
def ONE_WAVE() -> Iterator[Any]:
    yield from wave()


LOCUS = Theorem(
    id="herd-locus",
    source="Engle et al., Section 4, the herd-immunity display",
    chapter=5,
    title="The herd-immunity locus",
    setting=HERD,
    given=[certain],
    says=[
        Say(
            "{}, and {}, where {}",
            If(S > locus, Rises(I, TIME), word="when", last=True),
            If(S < locus, Falls(I, TIME), word="when", last=True),
            Equals(locus, _locus, display=True),
        )
    ],
    also=[
        If(
            I > threshold,
            [Equals(locus, r / beta * (I / threshold) ** (1 - phi), name="locus"), Rises(locus, I)],
        )
    ],
    erratum=Erratum(
        Status.MISPRINT,
        r"Prevalence is stationary when $BSI^\varphi = rI$, so that $S = (r/B)I^{1-\varphi}$.",
        r"$B$ already holds the factor $I^{\varphi-1}$, so the display counts it twice. What the "
        "paper says about the locus is right.",
    ),
)


@theorem(
    id="herd-floor",
    source="This book, the least final size",
    chapter=5,
    title="The least final size",
    setting=HERD,
    says=[Math(1 - escaped, ">=", 1 - 1 / R0, name="floor")],
    note="However vigilant people are, so many are infected or immune in the end.",
)
def FLOOR() -> Iterator[Any]:
    yield ONE_WAVE


_bound = sp.sqrt(2 * plateau / R0)
# The signs are plain with the plateau as the primitive, in the place of the threshold.
_BY_PLATEAU = replace(
    MODEL,
    definitions={
        **{symbol: value for symbol, value in MODEL.definitions.items() if symbol != plateau},
        threshold: plateau / R0 ** (1 / (1 - phi)),
    },
    solver=Solver(ranges=RANGES | {plateau: (1e-3, 1)}, measures=MEASURES),
)


@theorem(
    id="herd-overshoot",
    source="This book, the vanishing overshoot",
    chapter=5,
    title="The final size",
    setting=_BY_PLATEAU,
    given=[certain, R0 * S0 > 1, I0 <= plateau],
    says=[
        Say(
            "then {}, where {}",
            Math(1 - 1 / R0, "<=", 1 - escaped, "<=", Terms(1, -1 / R0, _bound), display=True),
            Equals(plateau, MODEL.definitions[plateau]),
        )
    ],
    also=[
        Math(1 / R0 - escaped, "<=", _bound, name="bound"),
        Say(
            "with {}, {}",
            Equals(H, MODEL.definitions[H]),
            [Equals(Dot(H), -r * I * (1 - B / beta), name="drift"), Math(Dot(H), "<=", 0)],
        ),
    ],
)
def OVERSHOOT() -> Iterator[Any]:
    yield lemmas.burns_out(S, I, r, growth=beta * S - r, below=threshold)
    yield Math(R0, ">", 1)
    # Prevalence, plus the least prevalence that the overshoot so far has used up.
    spent = I + R0 * sp.Max(0, 1 / R0 - S) ** 2 / 2
    yield lemmas.stays_below(spent, plateau)
    yield lemmas.holds_at(END, Math(spent, "<=", plateau))


@finding(
    id="herd-overshoot-rule",
    source="This book, the overshoot after a long epidemic",
    chapter=5,
    statement=r"At Figure 5's other values and $\varphi$ = 0.7, 0.5 or 0.3, the overshoot is "
    r"within 2% of $\sqrt{2\underline{I}/\mathcal{R}_0}$.",
)
def OVERSHOOT_RULE() -> Iterator[Step]:
    for elasticity in (0.7, 0.5, 0.3):
        model = ee.BehavioralSIR(phi=elasticity)
        left = model.recovery / model.beta
        ratio = (model.simulate().final_size - (1 - left)) / (2 * model.threshold * left) ** 0.5
        yield numerically(rf"it is at $\varphi = {elasticity}$", abs(ratio - 1) < 0.02)


def as_printed() -> Any:
    """Integrate equation (2) as printed, with its factor q, at Figure 5's values.

    The state is (ln S, ln I), and the one event is the peak.
    """
    from scipy.integrate import solve_ivp

    model = ee.BehavioralSIR()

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


@finding(
    id="herd-figure-five",
    source="Engle et al., Figure 5",
    chapter=5,
    statement="The caption has around 90% infected in the end. From a seed of one in a million, "
    "which is our choice, it is between 93% and 96% under either belief, and about 89% with "
    "equation (2) as printed.",
)
def FIGURE_FIVE() -> Iterator[Step]:
    for belief in ("one", "exact"):
        size = ee.BehavioralSIR(belief=belief).simulate().final_size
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
    reason="The curves cannot be redrawn, since our copy lacks the figures, and its text does not "
    "give their loss, seed or equations. The lower peak that they illustrate is "
    "[proved](claim-herd-peak).",
)
