"""How the peak moves with the parameters, in SymPy: Theorem 4 and its neighbors, in Chapter 5."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    START,
    Along,
    Change,
    Dot,
    Equals,
    Erratum,
    Falls,
    If,
    InWords,
    Let,
    NeverFalls,
    NeverRises,
    Status,
    Step,
    Sufficient,
    finding,
    lemmas,
    numerically,
    theorem,
)
from epiecon.sir.theory import highest, peak
from epiecon.vigilance.theory import breakout
from epiecon.vigilance.theory.breakout import MODEL, certain
from epiecon.vigilance.theory.herd import ONE_WAVE, vigilant_rate, wave
from epiecon.vigilance.theory.primitives import B, I, L, S, beta, phi, q, r, threshold

m = sp.Symbol("m", positive=True)
doubt = sp.Symbol("lambda", nonnegative=True)

moving_threshold = breakout.moving_threshold
# The braking m = ln(β/B) above the threshold, and the prevalence that calls for a given m.
braking = sp.expand_log(sp.log(beta / vigilant_rate), force=True)
prevalence_at = threshold * sp.exp(m / (1 - phi))

_MORE_CARE = [
    Change(phi, falling=True, fixed=L, by=threshold),
    Change(phi, falling=True, fixed=threshold, by=threshold),
    Change(L, by=threshold),
]
_SLOWER = Change(beta, falling=True, fixed=L, by=threshold)
_outbreak = [InWords(START[Dot(I)], ">", 0), InWords(highest, ">", threshold)]
RACE = MODEL.extended(
    names={
        START[Dot(I)]: "the initial growth in prevalence",
        1 - peak[S]: "the share infected or immune by the peak",
    }
)


@theorem(
    id="herd-peak",
    source="Engle et al., Theorem 4 (ii) and Figure 6",
    chapter=5,
    title="Flattening the curve",
    setting=RACE,
    given=[certain],
    says=[NeverRises(highest, *_MORE_CARE), If(_outbreak, Falls(highest, *_MORE_CARE))],
    also=[NeverRises(highest, _SLOWER), Equals(-Along(I, S), 1 - r / (B * S), name="climb")],
    note="The paper leaves the proof for later.",
)
def PEAK() -> Iterator[Any]:
    yield ONE_WAVE
    for change in [*_MORE_CARE, _SLOWER]:
        yield lemmas.lower_peak(S, I, change, above=threshold)


_speed = (1 - phi) * sp.exp(-m / (1 - phi)) / threshold * (1 - r * sp.exp(m) / (beta * S))


@theorem(
    id="herd-share",
    source="Engle et al., Theorem 4 (iii)",
    chapter=5,
    title="Infections before the peak",
    setting=RACE,
    given=[certain],
    says=[NeverRises(1 - peak[S], *_MORE_CARE), If(_outbreak, Falls(1 - peak[S], *_MORE_CARE))],
    also=[
        If(
            [I > threshold, Let(m, braking)],
            Equals(-Along(m, S), _speed, name="speed", display=True),
        )
    ],
    note="The paper leaves the proof for later.",
)
def SHARE() -> Iterator[Any]:
    yield ONE_WAVE
    for change in _MORE_CARE:
        yield lemmas.earlier_peak(S, I, change, above=threshold)


@theorem(
    id="herd-belief",
    source="This book, Theorem 3 of Engle et al. under the exact belief",
    chapter=5,
    title="The belief and the wave",
    setting=replace(MODEL, solver=None),
    given=[Sufficient(Let(q, S / (S + doubt * I)))],
    says=[lemmas.one_wave(I), NeverFalls(highest, doubt)],
    note=r"The belief is $q = 1$ at $\lambda = 0$, and the exact one at $\lambda = 1$.",
)
def BELIEF() -> Iterator[Any]:
    yield from wave()
    yield lemmas.lower_peak(S, I, Change(doubt, falling=True), above=1)


@finding(
    id="herd-time",
    source="Engle et al., Theorem 4 (i)",
    chapter=5,
    statement=r"The peak can come later or earlier as $\varphi$ falls, even from a seed below the "
    "threshold. With enough vigilance it is on day 0.",
    erratum=Erratum(
        Status.FALSE,
        r"“As the prevalence elasticity $\varphi$ falls, (i) the herd immunity time "
        r"$\tau_\varphi$ rises.”",
        matters=True,
    ),
    note=r"In our runs the paper is right over the range that it plots, $\varphi$ from 0.8 to 1.",
)
def TIME() -> Iterator[Step]:
    sir, middle, low = (
        ee.BehavioralSIR(beta=0.3, recovery=1 / 7, phi=each).simulate().peak_time
        for each in (1, 0.7, 0.5)
    )
    yield numerically(
        rf"from 1 in a million with $\beta = 0.3$, $r = 1/7$ and $L = 200{{,}}000$, the peak is on "
        rf"days {sir:.0f}, {middle:.0f} and {low:.0f} at $\varphi$ = 1, 0.7 and 0.5",
        sir < low < middle,
        refutes=True,
    )
    plain, careful = (ee.BehavioralSIR(phi=each).simulate(1e-3).peak_time for each in (1, 1 / 3))
    yield numerically(
        rf"from 1 in 1,000 at Figure 5's values, it moves from day {plain:.0f} at $\varphi = 1$ to "
        r"day 0 at $\varphi = 1/3$",
        plain > careful == 0,
        refutes=True,
    )


@finding(
    id="herd-ratio",
    source="Engle et al., Theorem 4 (iv)",
    chapter=5,
    statement=r"At Figure 5's values, a smaller part does. Vigilance can bring the share infected "
    r"by the peak close to zero, but [cannot](claim-herd-floor) bring the final size below "
    r"$1 - 1/\mathcal{R}_0$.",
    erratum=Erratum(
        Status.FALSE,
        r"As $\varphi$ falls, a larger part of all infections comes before the peak.",
        matters=True,
    ),
    note="The paper's lesson, that infections go on long after the peak, is the stronger for it.",
)
def RATIO() -> Iterator[Step]:
    runs = [ee.BehavioralSIR(phi=each).simulate() for each in (1, 0.9, 0.8)]
    first, second, third = (run.herd_share / run.final_size for run in runs)
    yield numerically(
        rf"the ratio is {first:.3f}, {second:.3f} and {third:.3f} at $\varphi$ = 1, 0.9 and 0.8",
        first > second > third,
        refutes=True,
    )


@finding(
    id="herd-passing-rate",
    source="Engle et al., Section 4, the remark before Theorem 4",
    chapter=5,
    statement=r"Read as the share infected by the peak, it can fall as $\beta$ rises, when a "
    "small epidemic grows just large enough to make people vigilant.",
    erratum=Erratum(
        Status.DIFFERS,
        r"“The herd immunity is increasing in the infectiousness $\beta$.”",
        r"The paper may instead mean the immunity that stops growth at a given prevalence, which "
        r"does rise with $\beta$. And our example has $\mathcal{R}_0$ barely above one.",
    ),
)
def PASSING_RATE() -> Iterator[Step]:
    slow, fast = (
        ee.BehavioralSIR(beta=each, recovery=1 / 7).simulate().herd_share for each in (0.147, 0.155)
    )
    yield numerically(
        rf"with $r = 1/7$, the share is {slow:.2%} at $\beta = 0.147$ and {fast:.2%} at 0.155",
        slow > fast,
        refutes=True,
    )
