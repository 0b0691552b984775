"""The course of one case when there are beds for all: a Markov chain from mild to severe.

Arrays run over age, and then over the stages, mild and severe.
"""

from functools import lru_cache

import numpy as np

from epiecon.errors import ParameterError
from epiecon.young_old.household import Array
from epiecon.young_old.parameters import YEAR, Parameters

# The authors' long run is 22 weeks after the vaccine. Ours is no sooner, and waits for longer
# illnesses until only this share of the last cases are still ill.
AFTERMATH = 22
STILL_ILL = 1e-4
LAST_WEEK = 500 * YEAR


def _transitions(economy: Parameters) -> Array:
    lingers, chain = 1 - np.array(economy.mild_recovery), np.zeros((2, 2, 2))
    chain[:, 0] = np.outer(lingers, [1 - economy.worsening, economy.worsening])
    chain[:, 1, 1] = (1 - economy.severe_recovery) * (1 - np.array(economy.fatality))
    return np.reshape(economy.survival, (2, 1, 1)) * chain


def weeks_ill(economy: Parameters, discount: float = 1) -> Array:
    """Give the weeks that a case in one stage (row) can expect to spend in each (column)."""
    return np.linalg.inv(np.eye(2) - discount * _transitions(economy)).astype(float)


def weekly_deaths(economy: Parameters) -> Array:
    """Give the chance that a patient of each age dies of Covid within the week."""
    return np.array(economy.survival) * (1 - economy.severe_recovery) * economy.fatality


def chance_of_dying(economy: Parameters) -> Array:
    """Give the chance that a case in each stage ends in a death from Covid."""
    return weeks_ill(economy)[:, :, 1] * weekly_deaths(economy)[:, None]


@lru_cache(maxsize=256)
def long_run(economy: Parameters) -> int:
    """Give the week by which the epidemic is over, whatever the policy."""
    chain = _transitions(economy)
    ill = np.linalg.matrix_power(chain, AFTERMATH)[:, :1]
    for week in range(economy.vaccine_week + AFTERMATH, LAST_WEEK):
        if ill.sum(2).max() < STILL_ILL:
            return week
        ill = ill @ chain
    raise ParameterError(
        f"some cases would still be ill after {LAST_WEEK // YEAR} years: raise mild_recovery or "
        "severe_recovery, which are chances per week"
    )
