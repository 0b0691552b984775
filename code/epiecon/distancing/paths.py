"""Compiled code that reads a table between its nodes, and follows a policy through time."""

import math
from typing import NamedTuple

import numpy as np

from epiecon._jit import jit
from epiecon.distancing.grid import Array

TOLERANCE = 1e-8
EXPLICIT_STEPS = 2000
STATES = 5  # ln S, ln I, deaths, expected deaths, cost.


def _tableau(*rows: list[float]) -> Array:
    """Give a row of weights for each stage of a Runge–Kutta step, and then those of its error."""
    return np.array([row + [0] * (len(rows) - 1 - len(row)) for row in rows], dtype=float)


# Dormand and Prince's pair of order five, in a compiled loop: solve_ivp would cost many solves.
EXPLICIT = _tableau(
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    [-71 / 57600, 0, 71 / 16695, -71 / 1920, 17253 / 339200, -22 / 525, 1 / 40],
)
# A policy that holds prevalence near 1e-9 corrects a slip within a year, and takes a million years
# to reach herd immunity. No explicit method can step past the first span, so a long path goes on
# with this L-stable, diagonally implicit pair of order four.
IMPLICIT = _tableau(
    [],
    [0, 1 / 4],
    [0, 1 / 2, 1 / 4],
    [0, 17 / 50, -1 / 25, 1 / 4],
    [0, 371 / 1360, -137 / 2720, 15 / 544, 1 / 4],
    [0, 25 / 24, -49 / 48, 125 / 16, -85 / 12, 1 / 4],
    [0, -3 / 16, -27 / 32, 25 / 32, 0, 1 / 4],
)

jitted = jit(error_model="numpy")


class Layout(NamedTuple):
    """What it takes to find a state on a grid: each axis's stretch, origin and step."""

    focus: float
    width: float
    focus_weight: float
    origin_s: float
    spacing_s: float
    shift: float
    crowding: float
    crowded_above: float
    origin_i: float
    spacing_i: float


class Disease(NamedTuple):
    beta: float
    recovery: float
    discount: float
    vaccine_rate: float
    death_utility: float
    low_fatality: float
    high_fatality: float
    capacity: float
    curvature: float
    min_activity: float


@jitted
def read_all(table: Array, layout: Layout, susceptible: Array, prevalence: Array) -> Array:
    values = np.empty(susceptible.size)
    for n in range(values.size):
        values[n] = read(table, layout, susceptible[n], prevalence[n])
    return values


@jitted
def read(table: Array, layout: Layout, susceptible: float, prevalence: float) -> float:
    """Interpolate with cubics. The nodes at I = 0 are left out, since values jump there."""
    across = susceptible - layout.focus
    if layout.width < math.inf:
        across += layout.focus_weight * math.asinh(across / layout.width)
    up = math.log(prevalence + layout.shift + 1e-300)
    if layout.crowding > 0:
        up += layout.crowding * math.log(1 + prevalence / layout.crowded_above)
    across = (across - layout.origin_s) / layout.spacing_s
    up = max((up - layout.origin_i) / layout.spacing_i, 1.0)
    j = min(max(int(across) - 1, 0), table.shape[0] - 4)
    k = min(max(int(up) - 1, 1), table.shape[1] - 4)
    in_s, in_i = _lagrange(across - j), _lagrange(up - k)
    total = 0.0
    for m in range(4):
        for n in range(4):
            total += in_s[m] * in_i[n] * table[j + m, k + n]
    return total


@jitted
def _lagrange(x: float) -> tuple[float, float, float, float]:
    """Weigh the values at 0, 1, 2 and 3 to give their cubic at x."""
    low, high = x * (x - 1), (x - 2) * (x - 3)
    return (1 - x) * high / 6, x * high / 2, low * (3 - x) / 2, low * (x - 2) / 6


@jitted
def _motion(
    disease: Disease, price: Array, layout: Layout, time: float, state: Array, rate: Array
) -> None:
    susceptible, infected = math.exp(min(state[0], 0.0)), math.exp(min(state[1], 0.0))
    asked = read(price, layout, susceptible, infected)
    activity = max(1 / max(asked, 1.0), disease.min_activity)
    strain = min(infected / disease.capacity, 1.0) ** disease.curvature
    fatality = disease.low_fatality + (disease.high_fatality - disease.low_fatality) * strain
    dying = disease.recovery * fatality * infected
    flow = -disease.discount * susceptible * math.log(activity) - disease.death_utility * dying
    rate[0] = -disease.beta * activity * infected
    rate[1] = disease.beta * activity * susceptible - disease.recovery
    rate[2] = dying
    rate[3] = dying * math.exp(-disease.vaccine_rate * time)
    rate[4] = flow * math.exp(-(disease.discount + disease.vaccine_rate) * time)


@jitted
def follow(
    disease: Disease,
    price: Array,
    layout: Layout,
    start: Array,
    extinct: float,
    methods: tuple[Array, Array],
    record: Array,
) -> int:
    """Integrate until prevalence is below `extinct` and falling, by the explicit method at first.

    Each step's time, states and rates go into a row of `record`. Return the rows used, or 0 if
    they ran out.
    """
    state, trial, rates = start.copy(), start.copy(), np.zeros((7, STATES))
    fastest, first_cases = max(disease.beta, disease.recovery), math.exp(start[1])
    corner = math.log(disease.capacity)
    time, step, peak, rows = 0.0, 0.1 / fastest, start[1], 0
    _motion(disease, price, layout, time, state, rates[0])
    while rows < record.shape[0]:
        record[rows, 0] = time
        for n in range(STATES):
            record[rows, 1 + n], record[rows, 1 + STATES + n] = state[n], rates[0, n]
        rows += 1
        if rows > 1 and rates[0, 1] < 0 and state[1] < math.log(extinct):
            return rows
        tableau = methods[0] if rows < EXPLICIT_STEPS else methods[1]
        last = tableau.shape[1] - 1
        while True:
            # Steady growth shows no error, and a long step could leap over the policy's onset.
            step = min(step, 0.7 / (abs(rates[0, 1]) + 1e-300))
            if not time + step > time:
                return 0
            if not _stages(disease, price, layout, time, step, tableau, state, trial, rates):
                step *= 0.3
                continue
            error = 1e-4
            for n in range(STATES):
                estimate = 0.0
                for stage in range(last + 1):
                    estimate += step * tableau[last + 1, stage] * rates[stage, n]
                # The policy's kinks land on ln I. The other totals may be tiny, and keep 6 digits.
                size = 30 if n == 1 else min(first_cases + 100 * abs(trial[n] - start[n]), 1.0)
                error = max(error, abs(estimate) / (TOLERANCE * size))
            topped = rates[0, 1] > 0 > rates[last, 1] and state[1] + step * rates[0, 1] >= peak
            # Fatality has a corner at capacity, where the error's estimate is too hopeful.
            cornered = (state[1] - corner) * (trial[1] - corner) < 0
            if error > 1:
                step *= max(0.2, 0.8 * error**-0.2)
            elif cornered and abs(trial[1] - state[1]) > 1e-2:
                step *= 0.3
            elif topped and step > 1e-2 / fastest + 1e-5 * time:
                step *= 0.3  # Close in, so that a recorded step falls on the peak.
            else:
                break
        time, peak = time + step, max(peak, trial[1])
        step *= 0.8 * error**-0.2
        for n in range(STATES):
            state[n], rates[0, n] = trial[n], rates[last, n]
    return 0


@jitted
def _stages(
    disease: Disease,
    price: Array,
    layout: Layout,
    time: float,
    step: float,
    tableau: Array,
    state: Array,
    trial: Array,
    rates: Array,
) -> bool:
    """Fill in each stage's rates, and leave the step's end in `trial`. Say whether that worked."""
    for stage in range(1, tableau.shape[1]):
        elapsed = own = step * tableau[stage, stage]
        for n in range(STATES):
            trial[n] = state[n]
        for earlier in range(stage):
            elapsed += step * tableau[stage, earlier]
            for n in range(STATES):
                trial[n] += step * tableau[stage, earlier] * rates[earlier, n]
        if own == 0:
            _motion(disease, price, layout, time + elapsed, trial, rates[stage])
        elif not _implicit(
            disease, price, layout, time + elapsed, own, trial, rates[stage - 1], rates[stage]
        ):
            return False
    return math.isfinite(trial[0] + trial[1] + trial[4])


@jitted
def _implicit(
    disease: Disease,
    price: Array,
    layout: Layout,
    time: float,
    step: float,
    state: Array,
    guess: Array,
    rate: Array,
) -> bool:
    """Advance `state` by `step` times the rate at its new value, by Newton's method in S and I."""
    base_s, base_i, nudge = state[0], state[1], 1e-7
    log_s, log_i = base_s + step * guess[0], base_i + step * guess[1]
    for _ in range(8):
        state[0], state[1] = log_s - nudge, log_i
        _motion(disease, price, layout, time, state, rate)
        s_by_s, i_by_s = rate[0], rate[1]
        state[0], state[1] = log_s, log_i - nudge
        _motion(disease, price, layout, time, state, rate)
        s_by_i, i_by_i = rate[0], rate[1]
        state[1] = log_i
        _motion(disease, price, layout, time, state, rate)
        gain = step / nudge
        a, b = 1 - gain * (rate[0] - s_by_s), gain * (s_by_i - rate[0])
        c, d = gain * (i_by_s - rate[1]), 1 - gain * (rate[1] - i_by_i)
        miss_s, miss_i = base_s + step * rate[0] - log_s, base_i + step * rate[1] - log_i
        move_s = (d * miss_s - b * miss_i) / (a * d - b * c)
        move_i = (a * miss_i - c * miss_s) / (a * d - b * c)
        log_s, log_i = log_s + move_s, log_i + move_i
        if not math.isfinite(log_s + log_i):
            return False
        if abs(move_s) + abs(move_i) < TOLERANCE / 10:
            # Read the rate of ln I from its move: evaluating it would magnify the last error.
            rate[1] = (log_i - base_i) / step
            state[0], state[1] = base_s + step * rate[0], log_i
            for n in range(2, STATES):
                state[n] += step * rate[n]
            return True
    return False
