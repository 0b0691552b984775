"""The laws of motion: where each week's hours move the population.

Masses are shares of the initial population, by week, age and compartment.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epiecon._jit import jit

Array = NDArray[np.float64]
Pair = tuple[float, float]

COMPARTMENTS = (
    "healthy",
    "fever_cold",
    "fever_covid",
    "infected",
    "recovered",
    "severe",
    "dead",
    "dead_other",
)
HEALTHY, COLD, COVID, INFECTED, RECOVERED, SEVERE, DEAD, DEAD_OTHER = range(8)
# Choices belong to what people know, so both kinds of fever share a state.
STATE_OF = (0, 1, 1, 2, 3)
# Risks are compared after adding this, so that a vanishing risk needs no relative accuracy.
RISK_FLOOR = 1e-4


class Disease(NamedTuple):
    infectiousness: float
    cold_risk: float
    mild_recovery: Pair
    worsening: float
    severe_recovery: float
    fatality: Pair
    hospital_contact: float
    survival: Pair
    beds: float
    mixing: float
    sizes: Pair
    testing: Pair
    risky_weeks: int


@jit(error_model="numpy", inline="always")
def _risk(d: Disease, t: int, masses: Array, outside: Array) -> Pair:
    """Give each age's chance of infection per unit of time outside.

    The space that is kept for one age is in proportion to its numbers.
    """
    if t >= d.risky_weeks:
        return 0.0, 0.0
    young = old = 0.0
    for age in range(2):
        young, old = old, d.hospital_contact * masses[t, age, SEVERE]
        old += outside[t, age, STATE_OF[COVID]] * masses[t, age, COVID]
        old += outside[t, age, STATE_OF[INFECTED]] * masses[t, age, INFECTED]
    shared = (1 - d.mixing) * (young + old)
    return (
        -math.expm1(-d.infectiousness * (shared + d.mixing * young / d.sizes[0])),
        -math.expm1(-d.infectiousness * (shared + d.mixing * old / d.sizes[1])),
    )


@jit(error_model="numpy", inline="always")
def _advance(d: Disease, t: int, age: int, risk: float, m: Array, outside: Array) -> None:
    """Write next week's masses of one age."""
    patients = m[t, 0, SEVERE] + m[t, 1, SEVERE]
    served = d.beds / patients if patients > d.beds else 1.0
    fatality = served * d.fatality[age] + 1 - served

    exposure = outside[t, age, STATE_OF[HEALTHY]] * m[t, age, HEALTHY]
    exposure += outside[t, age, STATE_OF[COLD]] * m[t, age, COLD]
    caught, colds = risk * exposure, (1 - d.testing[age]) * d.cold_risk * exposure
    cases = m[t, age, COVID] + m[t, age, INFECTED]
    lingering = (1 - d.mild_recovery[age]) * cases
    critical = (1 - d.severe_recovery) * m[t, age, SEVERE]
    recoveries = cases - lingering + m[t, age, SEVERE] - critical

    m[t + 1, age, HEALTHY] = m[t, age, HEALTHY] + m[t, age, COLD] - caught - colds
    m[t + 1, age, COLD] = colds
    m[t + 1, age, COVID] = (1 - d.testing[age]) * caught
    m[t + 1, age, INFECTED] = d.testing[age] * caught + (1 - d.worsening) * lingering
    m[t + 1, age, RECOVERED] = m[t, age, RECOVERED] + recoveries
    m[t + 1, age, SEVERE] = d.worsening * lingering + (1 - fatality) * critical
    # Other causes of death strike first, in every compartment alike.
    m[t + 1, age, DEAD] = m[t, age, DEAD] + d.survival[age] * fatality * critical
    living = fatality * critical
    for compartment in range(DEAD):
        living += m[t + 1, age, compartment]
        m[t + 1, age, compartment] *= d.survival[age]
    m[t + 1, age, DEAD_OTHER] = m[t, age, DEAD_OTHER] + (1 - d.survival[age]) * living


@jit(error_model="numpy")
def run_forward(
    d: Disease, first: int, outside: Array, expected: Array, masses: Array, risk: Array
) -> None:
    """Fill in `masses` and `risk` from week `first` on.

    If `expected` has rows, the healthy correct their hours in `outside` for any surprise in
    the risk. An equilibrium has no surprises, so this changes only how fast one is found.
    """
    for t in range(first, len(outside)):
        risks = _risk(d, t, masses, outside)
        for age in range(2):
            risk[t, age] = risks[age]
            planned, carefree = outside[t, age, 0], outside[t, age, STATE_OF[RECOVERED]]
            if len(expected) and planned < carefree:
                surprise = (risks[age] + RISK_FLOOR) / (expected[t, age] + RISK_FLOOR)
                outside[t, age, 0] = carefree / (1 + (carefree / planned - 1) * surprise)
            _advance(d, t, age, risks[age], masses, outside)


@jit(error_model="numpy")
def run_each(
    d: Disease, start: Array, outside: Array, expected: Array
) -> tuple[Array, Array, Array]:
    """Run many trials to the vaccine. Give their risks, their patients, and who is then ill."""
    trials, weeks = outside.shape[:2]
    risks, patients = np.empty((trials, weeks, 2)), np.empty((trials, weeks))
    ill, masses = np.empty((trials, 2, 2)), np.empty((weeks + 1, 2, 8))
    for age in range(2):
        for compartment in range(8):
            masses[0, age, compartment] = start[age, compartment]
    for k in range(trials):
        run_forward(d, 0, outside[k], expected[k], masses, risks[k])
        for t in range(weeks):
            patients[k, t] = masses[t, 0, SEVERE] + masses[t, 1, SEVERE]
        for age in range(2):
            ill[k, age, 0] = masses[weeks, age, COVID] + masses[weeks, age, INFECTED]
            ill[k, age, 1] = masses[weeks, age, SEVERE]
    return risks, patients, ill


@jit(error_model="numpy")
def patients_later(d: Disease, ill: Array, weeks: int) -> Array:
    """Give each week's patients from the vaccine on, for each trial's mild and severe cases."""
    patients = np.empty((len(ill), weeks))
    masses, indoors = np.zeros((weeks + 1, 2, 8)), np.zeros((weeks, 2, 4))
    for k in range(len(ill)):
        for age in range(2):
            masses[0, age, INFECTED], masses[0, age, SEVERE] = ill[k, age, 0], ill[k, age, 1]
        for t in range(weeks):
            patients[k, t] = masses[t, 0, SEVERE] + masses[t, 1, SEVERE]
            for age in range(2):
                _advance(d, t, age, 0.0, masses, indoors)
    return patients


@jit(error_model="numpy")
def _earned(first: int, masses: Array, rewards: Array) -> float:
    total = 0.0
    for t in range(first, len(rewards)):
        for age in range(2):
            for compartment in range(DEAD_OTHER):
                total += rewards[t, age, compartment] * masses[t, age, compartment]
    return total


@jit(error_model="numpy")
def knock_on(d: Disease, outside: Array, nudged: Array, masses: Array, rewards: Array) -> Array:
    """Give the change in later rewards when one age keeps its `nudged` hours for one week."""
    effects = np.zeros((d.risky_weeks, 2))
    trial, hours = masses.copy(), outside.copy()
    risk, no_surprises = np.empty((len(outside), 2)), np.empty((0, 2))
    # Working from the last week back, a trial never disturbs the masses that the next one reads.
    for t in range(d.risky_weeks - 1, -1, -1):
        before = _earned(t + 1, masses, rewards)
        for age in range(2):
            for state in range(4):
                hours[t, age, state] = nudged[t, age, state]
            run_forward(d, t, hours, no_surprises, trial, risk)
            effects[t, age] = _earned(t + 1, trial, rewards) - before
            for state in range(4):
                hours[t, age, state] = outside[t, age, state]
    return effects
