"""The SIR model in SymPy, and the claims of Chapter 1."""

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    CLOCK,
    END,
    START,
    TIME,
    Dot,
    Equals,
    Equation,
    Falls,
    If,
    InWords,
    Is,
    Math,
    Say,
    Setting,
    Solver,
    day,
    lemmas,
    peak_of,
    theorem,
)

S, I, S0, I0, beta, r, t = sp.symbols("S I S_0 I_0 beta r t", positive=True)
R0 = sp.Symbol(r"\mathcal{R}_0", positive=True)
H, highest, escaped = sp.symbols(r"H I_{\max} S_\infty", real=True)
peak = peak_of(I)

incidence = beta * S * I
dS = -incidence
dI = incidence - r * I


def along_path(expression: Any) -> Any:
    """Differentiate a function of S and I with respect to time."""
    return sp.diff(expression, S) * dS + sp.diff(expression, I) * dI


def path_measures(model: Callable[[Any], Any]) -> dict[Any, Callable[[Any], Any]]:
    """Say how a numerical model, built from a point, measures its epidemic."""

    def start(at: Any) -> dict[str, float]:
        return {"initial": at[I0], "immune": max(0, 1 - at[S0] - at[I0])}

    def run(at: Any) -> Any:
        return model(at).simulate(**start(at))

    def on(days: Any, at: Any, share: str = "infected") -> Any:
        return model(at).path_arrays(days, **start(at))[share]

    def shape(at: Any) -> list[bool]:
        """List the directions in which prevalence moves, one after another."""
        levels = on([run(at).duration * (k / 200) ** 3 for k in range(200)], at)
        rising = [bool(b > a) for a, b in pairwise(levels) if abs(b - a) > 1e-9 * a]
        return [each for each, _ in groupby(rising)]

    return {
        peak[I]: lambda at: run(at).peak_prevalence,
        peak[S]: lambda at: at[S0] + at[I0] - run(at).herd_share,
        peak[CLOCK]: lambda at: run(at).peak_time,
        END[S]: lambda at: at[S0] + at[I0] - run(at).final_size,
        day(t)[I]: lambda at: on([at[t]], at)[0],
        day(t)[S]: lambda at: on([at[t]], at, "susceptible")[0],
        lemmas.falls_from_the_start(I).truth: lambda at: shape(at) == [False],
        lemmas.rises_then_falls(I).truth: lambda at: shape(at) == [True, False],
        lemmas.one_wave(I).truth: lambda at: shape(at) in ([False], [True, False]),
    }


RANGES = {beta: (0.05, 1), r: (0.05, 0.3), t: (1, 60)}
RANGES |= {S: (0.1, 1), I: (1e-6, 0.3), S0: (0.3, 1), I0: (1e-7, 0.05)}

MODEL = Setting(
    title="The SIR model",
    domain=[S + I <= 1, S0 + I0 <= 1],
    rates={S: dS, I: dI},
    start={S: S0, I: I0},
    definitions={R0: beta / r, H: S + I - sp.log(S) / R0, highest: peak[I], escaped: END[S]},
    names={
        S: "the susceptible share",
        I: "prevalence",
        Dot(I) / I: "the growth rate of prevalence",
        highest: "peak prevalence",
        peak[S]: "the susceptible share at the peak",
        escaped: "the share never infected",
    },
    order=[beta, R0, r, S0, I0, S, I, t],
    solver=Solver(
        ranges=RANGES, measures=path_measures(lambda at: ee.SIR(beta=at[beta], recovery=at[r]))
    ),
)

MOTION = Equation("eq-sir", MODEL, [Dot(S), Dot(I)])


@theorem(
    id="sir-threshold",
    source="Engle et al., equation (1) and Section 2",
    chapter=1,
    title="The threshold",
    setting=MODEL,
    says=[
        Is(Dot(I) / I, r * (R0 * S - 1), name="growth"),
        If(
            R0 * S0 <= 1,
            lemmas.falls_from_the_start(I),
            otherwise=[lemmas.rises_then_falls(I), InWords(peak[S], "==", 1 / R0)],
        ),
    ],
    also=[Falls([S, Dot(I) / I], TIME)],
)
def THRESHOLD() -> Iterator[Any]:
    yield lemmas.burns_out(S, I, r, growth=beta * S - r, below=1)
    yield lemmas.single_crossing(I)


@theorem(
    id="sir-conserved",
    source="This book, the SIR model's conserved quantity",
    chapter=1,
    title="The conserved quantity",
    setting=MODEL,
    says=[
        Say(
            "with {}, {}",
            Equals(H, S + I - sp.log(S) / R0, name="conserved"),
            Equals(day(t)[H], START[H]),
        )
    ],
)
def CONSERVED() -> Iterator[Any]:
    yield lemmas.conserved(H)
    yield lemmas.holds_at(day(t), Equals(H, START[H]))


@theorem(
    id="sir-peak",
    source="This book, the SIR model's peak",
    chapter=1,
    title="The peak",
    setting=MODEL,
    says=[
        If(
            R0 * S0 > 1,
            Is(highest, S0 + I0 - (1 + sp.log(R0 * S0)) / R0, name="peak", display=True),
            otherwise=InWords(highest, "==", I0),
        )
    ],
)
def PEAK() -> Iterator[Any]:
    yield THRESHOLD
    yield CONSERVED
    yield lemmas.holds_at(peak, Equals(H, START[H]))


_argument = -R0 * S0 * sp.exp(-R0 * (S0 + I0))


@theorem(
    id="sir-final-size",
    source="This book, the SIR model's final size",
    chapter=1,
    title="The final size",
    setting=MODEL,
    says=[
        Say(
            "{}, and is {}",
            InWords(escaped, ">", 0),
            Equals(escaped, -sp.LambertW(_argument) / R0, name="escaped", display=True),
        )
    ],
)
def FINAL_SIZE() -> Iterator[Any]:
    yield THRESHOLD
    # Unlike H, this form of the conserved quantity is continuous even if S tends to zero.
    level = S * sp.exp(-R0 * (S + I))
    yield lemmas.conserved(level)
    yield lemmas.holds_at(END, Equals(level, START[level]))
    yield Math(END[level], ">", 0)
    yield Math(escaped, ">", 0)
    yield lemmas.lambert(-R0 * escaped, _argument)
