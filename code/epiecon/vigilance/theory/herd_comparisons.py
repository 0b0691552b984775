"""How the peak moves with the parameters, in SymPy: Theorem 4 and its neighbors, in Chapter 5."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    equal,
    holds,
    negative,
    numerically,
    positive,
)
from epiecon.vigilance.model import BehavioralSIR
from epiecon.vigilance.theory.breakout import BASELINE, passing
from epiecon.vigilance.theory.herd import B, along_path, dI, dS, vigilant_rate
from epiecon.vigilance.theory.primitives import (
    GAMMA,
    PHI,
    I,
    L,
    S,
    beta,
    phi,
    q,
    r,
    stakes,
    threshold,
    x,
)

m, _gap = sp.symbols("m gap", positive=True)

# The threshold at q = 1, as it moves with φ, β and L.
moving_threshold = (q * I / stakes).subs(GAMMA)
# The braking m = ln(β/B) above the threshold, and the prevalence that calls for a given m.
braking = sp.expand_log(sp.log(beta / vigilant_rate), force=True)
prevalence_at = threshold * sp.exp(m / (1 - phi))

_COMPARISON = (
    "Of two curves from one start, the one that is steeper wherever they touch stays above. "
)
_OUTBREAK = "The change is strict if people are vigilant at some time before a peak after day 0."


def _rate_response(parameter: Any) -> Any:
    """The derivative of ln B in a parameter, at stakes above one, with the threshold moving."""
    log_rate = sp.log(passing.subs(x, q * I / moving_threshold))
    derivative = sp.diff(log_rate, parameter).subs(I, sp.exp(_gap) * moving_threshold / q)
    return sp.simplify(derivative.subs(PHI))


def _speed() -> Any:
    """The braking gained for each person infected, as a function of m and S."""
    return (along_path(braking) / -dS).subs({B: beta * sp.exp(-m), I: prevalence_at})


def _speed_response(parameter: Any, cutoff: Any) -> Any:
    speed = sp.factor(_speed().subs(threshold, cutoff))
    return sp.simplify(sp.diff(speed, parameter) / speed).subs(PHI)


@claim(
    id="herd-peak",
    source="Engle et al., Theorem 4 (ii) and Figure 6",
    chapter=5,
    status=Status.PROVED,
    statement=r"Peak prevalence does not rise as $\varphi$ falls, whether the loss or the "
    r"threshold is held fixed. Nor does it rise as $\beta$ falls or $L$ rises, and it is no lower "
    f"under the exact belief than at $q = 1$. {_OUTBREAK}",
    argued=_COMPARISON + "The paper omits the proof.",
    formulas={"climb": Formula("-dI/dS", 1 - r / (B * S))},
)
def PEAK(climb: Any) -> Iterator[Step]:
    yield equal("prevalence climbs at the stated rate for each infection", dI / -dS, climb)
    yield positive("the climb is steeper at a higher passing rate", sp.diff(climb, B))
    held = sp.diff(passing, phi).subs(x, sp.exp(_gap))
    yield positive(r"$B$ rises with $\varphi$ at a fixed threshold", held)
    yield positive("and at a fixed loss", _rate_response(phi))
    yield positive(r"$B$ rises with $\beta$", _rate_response(beta))
    yield negative("$B$ falls with the loss", _rate_response(L))
    yield negative("$B$ falls with the belief", _rate_response(q))


@claim(
    id="herd-share",
    source="Engle et al., Theorem 4 (iii)",
    chapter=5,
    status=Status.CONDITIONAL,
    statement=r"The share infected by the peak does not rise as $\varphi$ falls, whether the loss "
    f"or the threshold is held fixed. Nor does it rise with $L$. {_OUTBREAK}",
    condition="The belief is $q = 1$.",
    argued=_COMPARISON + r"So the braking $m = \ln(\beta/B)$ meets the locus $m = \ln(\beta S/r)$ "
    "after fewer infections. The paper omits the proof.",
    formulas={
        "speed": Formula(
            "-dm/dS",
            (1 - phi) * sp.exp(-m / (1 - phi)) / threshold * (1 - r * sp.exp(m) / (beta * S)),
        )
    },
)
def SHARE(speed: Any) -> Iterator[Step]:
    yield equal("prevalence and braking correspond", braking.subs(I, prevalence_at).subs(PHI), m)
    yield equal("braking builds at the stated rate for each infection", _speed(), speed)
    yield equal(r"it stops on a locus free of $\varphi$", speed.subs(S, r * sp.exp(m) / beta), 0)
    yield negative(r"it builds faster at lower $\varphi$", _speed_response(phi, threshold))
    yield negative("also at a fixed loss", _speed_response(phi, moving_threshold))
    yield positive("and faster at a higher loss", _speed_response(L, moving_threshold))
    yield positive(
        r"it starts no later at lower $\varphi$", sp.diff(moving_threshold, phi).subs(PHI)
    )
    yield negative("or at a higher loss", sp.diff(moving_threshold, L).subs(PHI))


def _first_growth(elasticity: Any) -> Any:
    """Prevalence's growth rate on day 0 at Figure 5's values, from a seed of 1 in 1,000."""
    seed = sp.Rational(1, 1000)
    rate = beta if elasticity == 1 else vigilant_rate.subs(threshold, moving_threshold)
    return (dI / I).subs(B, rate).subs(BASELINE | {phi: elasticity, I: seed, S: 1 - seed})


@claim(
    id="herd-time",
    source="Engle et al., Theorem 4 (i)",
    chapter=5,
    status=Status.FALSE,
    printed=r"As $\varphi$ falls, the peak comes later.",
    statement=r"The peak can come later or earlier as $\varphi$ falls, even from a seed below the "
    "threshold. With enough vigilance it is on day 0.",
)
def TIME() -> Iterator[Step]:
    yield holds("from 1 in 1,000 at Figure 5's values, SIR peaks after day 0", _first_growth(1) > 0)
    falls = _first_growth(sp.Rational(1, 3)) < 0
    yield holds(r"at $\varphi = 1/3$, prevalence falls from day 0", falls, refutes=True)
    sir, middle, low = (
        BehavioralSIR(beta=0.3, recovery=1 / 7, phi=each).simulate().peak_time
        for each in (1, 0.7, 0.5)
    )
    yield numerically(
        rf"from 1 in a million with $\beta = 0.3$ and $r = 1/7$, it peaks on days {sir:.0f}, "
        rf"{middle:.0f} and {low:.0f} at $\varphi$ = 1, 0.7 and 0.5",
        sir < low < middle,
        refutes=True,
    )


@claim(
    id="herd-ratio",
    source="Engle et al., Theorem 4 (iv)",
    chapter=5,
    status=Status.FALSE,
    printed=r"As $\varphi$ falls, a larger part of all infections comes before the peak.",
    statement=r"At Figure 5's values, a smaller part does. Vigilance can bring the share infected "
    r"by the peak close to zero, but cannot bring the final size below $1 - 1/\mathcal{R}_0$.",
)
def RATIO() -> Iterator[Step]:
    runs = [BehavioralSIR(phi=each).simulate() for each in (1, 0.9, 0.8)]
    first, second, third = (run.herd_share / run.final_size for run in runs)
    yield numerically(
        rf"the ratio is {first:.3f}, {second:.3f} and {third:.3f} at $\varphi$ = 1, 0.9 and 0.8",
        first > second > third,
        refutes=True,
    )


@claim(
    id="herd-passing-rate",
    source="Engle et al., Section 4, the remark before Theorem 4",
    chapter=5,
    status=Status.FALSE,
    printed=r"Herd immunity is increasing in $\beta$.",
    statement=r"Read as the share infected by the peak, it can fall as $\beta$ rises, when a "
    "small epidemic grows just large enough to make people vigilant. At a given prevalence, the "
    r"immunity that stops growth does rise with $\beta$.",
)
def PASSING_RATE() -> Iterator[Step]:
    yield positive(r"$B$ rises with $\beta$, so the locus $S = r/B$ falls", _rate_response(beta))
    slow, fast = (
        BehavioralSIR(beta=each, recovery=1 / 7).simulate().herd_share for each in (0.147, 0.155)
    )
    yield numerically(
        rf"with $r = 1/7$, the share is {slow:.2%} at $\beta = 0.147$ and {fast:.2%} at 0.155",
        slow > fast,
        refutes=True,
    )
