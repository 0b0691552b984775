"""A compiled integrator for the SIR model, with or without vigilance.

Three things shape it. Shares span many orders of magnitude, so the state is in logarithms.
The passing rate has a kink at the threshold, so a step keeps to one regime and ends where that
regime does. And a plateau can last for centuries while prevalence adjusts within weeks, which is
stiff, so a step is the linearly implicit Euler method, extrapolated to a high order.
`benchmarks/simulate.py` compares it with SciPy's integrators.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epiecon._jit import jit

TOLERANCE = 1e-10  # on one step's error in the logarithm of a share
NEGLIGIBLE = 1e-9  # an epidemic is over when its remaining cases are this share of its past ones
MOST_STEPS = 100_000
ORDER = 7

STAKES_PEAK, PEAK, THRESHOLD, END = range(4)


class Rates(NamedTuple):
    """A model's parameters, as the compiled code needs them."""

    beta: float
    recovery: float
    damping: float  # 1 − φ
    log_stakes: float  # ln γβL
    exact: bool
    exposed: float  # the share not immune at the start


# The logarithms of S / exposed and of I.
State = tuple[float, float]


def _weights(first: int) -> list[float]:
    """Weigh the results of `first`, …, ORDER substeps so as to extrapolate to infinitely many."""
    used = range(first, ORDER + 1)
    return [0.0] * (first - 1) + [math.prod(n / (n - m) for m in used if m != n) for n in used]


WEIGHTS = np.array(_weights(1))
ERROR_WEIGHTS = WEIGHTS - np.array(_weights(2))

# A trial step that overflows must come back as infinity, to be rejected, and not raise.
compiled = jit(error_model="numpy")


@compiled
def _log_belief(rates: Rates, state: State) -> float:
    if not rates.exact:
        return 0.0
    log_odds = state[1] - state[0] - math.log(rates.exposed)
    return -max(log_odds, 0.0) - math.log1p(math.exp(-abs(log_odds)))


@compiled
def _growth(rates: Rates, state: State, vigilant: bool) -> State:
    """Give S'/S = −BI and I'/I = BS − r."""
    log_filter = 0.0
    if vigilant:
        log_filter = -rates.damping * (rates.log_stakes + _log_belief(rates, state) + state[1])
    at_first, log_fall = rates.beta * rates.exposed, log_filter + state[0]
    # These are equal. The first rounds better when R₀ is near one, the second when it is huge.
    if log_fall > -1:
        growth = at_first - rates.recovery + at_first * math.expm1(log_fall)
    else:
        growth = at_first * math.exp(log_fall) - rates.recovery
    return -rates.beta * math.exp(log_filter + state[1]), growth


@compiled
def _step(rates: Rates, state: State, vigilant: bool, days: float) -> tuple[State, float]:
    """Advance within one regime. Give the new state, and its error over the tolerance."""
    first = _growth(rates, state, vigilant)
    hazard, spread = -first[0], first[1] + rates.recovery
    damping = rates.damping if vigilant else 0.0
    by_i = damping * math.exp(_log_belief(rates, state))
    by_s = damping - by_i

    move_s = move_i = error_s = error_i = 0.0
    for substeps in range(1, ORDER + 1):
        h = days / substeps
        # The matrix [[a, b], [c, d]] is the identity less h times the Jacobian.
        a, b = 1 - h * hazard * by_s, h * hazard * (1 - by_i)
        c, d = -h * spread * (1 - by_s), 1 + h * spread * by_i
        scale = h / (a * d - b * c)
        s = i = 0.0
        for k in range(substeps):
            ds, di = _growth(rates, (state[0] + s, state[1] + i), vigilant) if k else first
            s += scale * (d * ds - b * di)
            i += scale * (a * di - c * ds)
        move_s += WEIGHTS[substeps - 1] * s
        move_i += WEIGHTS[substeps - 1] * i
        error_s += ERROR_WEIGHTS[substeps - 1] * s
        error_i += ERROR_WEIGHTS[substeps - 1] * i

    # The error in ln S is relative, so that a tiny outbreak's size is accurate too.
    error = abs(error_s / state[0]) + abs(error_i) / (1 + abs(state[1]) / 100)
    return (state[0] + move_s, state[1] + move_i), error / TOLERANCE


@compiled
def _distance(event: int, rates: Rates, state: State, vigilant: bool) -> float:
    """Give a number that is positive before the event, and negative after it."""
    ds, di = _growth(rates, state, vigilant)
    log_belief = _log_belief(rates, state)
    if event == STAKES_PEAK:
        return math.exp(log_belief) * di - math.expm1(log_belief) * ds
    if event == PEAK:
        return di
    if event == THRESHOLD:
        log_stakes = rates.log_stakes + log_belief + state[1]
        return log_stakes if vigilant else -log_stakes
    # Once βS < r, today's cases and all that they lead to are at most rI / (r − βS).
    decay = -_growth(rates, state, False)[1]
    infected_so_far = -rates.exposed * math.expm1(state[0])
    return rates.recovery * math.exp(state[1]) / infected_so_far - NEGLIGIBLE * decay


@compiled
def _days_until(event: int, rates: Rates, state: State, vigilant: bool, late: float) -> float:
    """Bisect for the first moment after an event that happens within `late` days."""
    early = 0.0
    for _ in range(36):
        middle = (early + late) / 2
        if _distance(event, rates, _step(rates, state, vigilant, middle)[0], vigilant) < 0:
            late = middle
        else:
            early = middle
    return late


@compiled
def solve(rates: Rates, state: State, horizon: float) -> tuple[NDArray[np.float64], int]:
    """Step to `horizon`, or to the epidemic's end if that is infinite.

    Give a row (day, *state, vigilant) for each step, and the row of the peak. If the steps or
    the floating-point days run out, there are no rows.
    """
    knots = np.empty((MOST_STEPS, 4))
    vigilant = rates.log_stakes + _log_belief(rates, state) + state[1] > 0
    # Stopping where the stakes peak keeps a step from jumping over a short vigilant spell.
    ahead = np.ones(4, np.bool_)
    ahead[END] = math.isinf(horizon)
    day, days, row, peak = 0.0, 0.1 / (rates.beta + rates.recovery + 1e-9), 0, 0

    for _ in range(MOST_STEPS):
        knots[row, 0], knots[row, 1], knots[row, 2] = day, state[0], state[1]
        knots[row, 3] = vigilant
        if ahead[PEAK]:
            peak = row
        for event in range(4):
            if ahead[event] and _distance(event, rates, state, vigilant) < 0:
                if event == END:
                    return knots[: row + 1].copy(), peak
                if event == THRESHOLD:
                    vigilant = not vigilant
                    knots[row, 3] = vigilant
                else:
                    ahead[event] = False
        if day >= horizon:
            return knots[: row + 1].copy(), peak

        after, error = _step(rates, state, vigilant, days)
        if not error <= 1:
            days /= 2
            continue
        taken = days
        for event in range(4):
            if ahead[event] and _distance(event, rates, after, vigilant) < 0:
                taken = _days_until(event, rates, state, vigilant, taken)
                after = _step(rates, state, vigilant, taken)[0]
        day, state, row = day + taken, after, row + 1
        if math.isinf(day):
            break
        days *= min(4.0, 0.8 * error ** (-1 / ORDER))
    return knots[:0].copy(), peak


@compiled
def states_at(
    rates: Rates, knots: NDArray[np.float64], rows: NDArray[np.intp], days: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Give ln(S / exposed), ln I and BI on each day, by a step from the given row of `knots`."""
    found = np.empty((3, len(days)))
    for k in range(len(days)):
        knot = knots[rows[k]]
        vigilant = knot[3] > 0
        state = _step(rates, (knot[1], knot[2]), vigilant, days[k] - knot[0])[0]
        found[0, k], found[1, k] = state
        found[2, k] = -_growth(rates, state, vigilant)[0]
    return found
