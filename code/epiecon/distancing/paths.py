"""Compiled code that reads a table between its nodes, and follows a policy through time."""

import math
from typing import NamedTuple

import numpy as np

from epiecon._jit import jit
from epiecon.distancing.grid import Array

TOLERANCE = 1e-8
EXTINCT = 1e-12  # A path ends when prevalence is below this and falling.
MAX_STEPS = 1_000_000
STATES = 5  # ln S, ln I, deaths, expected deaths, cost.

compiled = jit(error_model="numpy")


class Layout(NamedTuple):
    """What it takes to find a prevalence on a grid."""

    shift: float
    crowding: float
    crowded_above: float
    spacing: float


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


@compiled
def read_all(table: Array, layout: Layout, susceptible: Array, prevalence: Array) -> Array:
    values = np.empty(susceptible.size)
    for n in range(values.size):
        values[n] = read(table, layout, susceptible[n], prevalence[n])
    return values


@compiled
def read(table: Array, layout: Layout, susceptible: float, prevalence: float) -> float:
    """Interpolate with cubics. The nodes at I = 0 are left out, since values jump there."""
    stretched = math.log(1 + prevalence / layout.shift)
    if layout.crowding > 0:
        stretched += layout.crowding * math.log(1 + prevalence / layout.crowded_above)
    across, up = susceptible * (table.shape[0] - 1), max(stretched / layout.spacing, 1.0)
    j = min(max(int(across) - 1, 0), table.shape[0] - 4)
    k = min(max(int(up) - 1, 1), table.shape[1] - 4)
    in_s, in_i = _lagrange(across - j), _lagrange(up - k)
    total = 0.0
    for m in range(4):
        for n in range(4):
            total += in_s[m] * in_i[n] * table[j + m, k + n]
    return total


@compiled
def _lagrange(x: float) -> tuple[float, float, float, float]:
    """Weigh the values at 0, 1, 2 and 3 to give their cubic at x."""
    low, high = x * (x - 1), (x - 2) * (x - 3)
    return (1 - x) * high / 6, x * high / 2, low * (3 - x) / 2, low * (x - 2) / 6


@compiled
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


@compiled
def follow(
    disease: Disease, price: Array, layout: Layout, start: Array, tableau: Array, record: Array
) -> int:
    """Integrate until the epidemic is over, by an embedded Runge–Kutta pair of order five.

    `tableau` has a row for each of seven stages, and then the error's weights. Each step's
    time, states and rates go into a row of `record`. Return the rows used, or 0 if they ran out.
    """
    state, trial, rates = start.copy(), start.copy(), np.zeros((7, STATES))
    fastest = max(disease.beta, disease.recovery)
    time, step, peak, rows = 0.0, 0.1 / fastest, start[1], 0
    _motion(disease, price, layout, time, state, rates[0])
    while rows < record.shape[0]:
        record[rows, 0] = time
        for n in range(STATES):
            record[rows, 1 + n], record[rows, 1 + STATES + n] = state[n], rates[0, n]
        rows += 1
        if rows > 1 and rates[0, 1] < 0 and state[1] < math.log(EXTINCT):
            return rows
        while True:
            # Steady growth shows no error, and a long step could leap over the policy's onset.
            step = min(step, 0.7 / abs(rates[0, 1]))
            for stage in range(1, 7):
                elapsed = 0.0
                for n in range(STATES):
                    trial[n] = state[n]
                for earlier in range(stage):
                    elapsed += step * tableau[stage, earlier]
                    for n in range(STATES):
                        trial[n] += step * tableau[stage, earlier] * rates[earlier, n]
                _motion(disease, price, layout, time + elapsed, trial, rates[stage])
            error = 1e-4
            for n in range(STATES):
                estimate = 0.0
                for stage in range(7):
                    estimate += step * tableau[7, stage] * rates[stage, n]
                # Prevalence is in logs, and the policy's kinks land on it.
                error = max(error, abs(estimate) / (TOLERANCE * (30 if n == 1 else 1)))
            if not (math.isfinite(error) and time + step > time):
                return 0
            topped = rates[0, 1] > 0 > rates[6, 1] and state[1] + step * rates[0, 1] >= peak
            if error > 1:
                step *= max(0.2, 0.8 * error**-0.2)
            elif topped and step * fastest > 1e-2:
                step *= 0.3  # Close in, so that a recorded step falls on the peak.
            else:
                break
        time, peak = time + step, max(peak, trial[1])
        step *= 0.8 * error**-0.2
        for n in range(STATES):
            state[n], rates[0, n] = trial[n], rates[6, n]
    return 0
