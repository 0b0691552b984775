"""What people forecast, packed into a vector of logarithms for the solvers.

A forecast holds each week's risk until the vaccine, for each age if they mix selectively. If beds
are limited, it goes on with those weeks' patients, and then the mild and severe cases of each age
when the vaccine comes. Later patients follow from these, so no horizon lengthens a forecast.
Both functions work on many forecasts at once, one to a row.
"""

import math

import numpy as np

from epiecon.young_old import population
from epiecon.young_old.household import Array
from epiecon.young_old.population import RISK_FLOOR, Disease

# Numbers of the ill are compared after adding this share of the beds, since only a crowd matters.
_SPARE = 1 / 20


def pack(disease: Disease, risks: Array, *crowds: Array) -> Array:
    """Pack the `risks`, and if beds are limited, the patients and the ill at the vaccine."""
    trials = len(risks)
    logs = np.log(risks[:, :, : 2 if disease.mixing else 1] + RISK_FLOOR).reshape(trials, -1)
    if disease.beds == math.inf:
        return logs
    spare = _SPARE * disease.beds
    return np.hstack([logs, *(np.log(crowd.reshape(trials, -1) + spare) for crowd in crowds)])


def unpack(disease: Disease, forecasts: Array, weeks: int) -> tuple[Array, Array]:
    """Give the risk until the vaccine, and the share of patients with a bed for all `weeks`."""
    trials, risky = len(forecasts), disease.risky_weeks
    levels, split = np.exp(np.clip(forecasts, -700, 1)), risky * (2 if disease.mixing else 1)
    risks = np.empty((trials, risky, 2))
    risks[:] = np.clip(levels[:, :split] - RISK_FLOOR, 0, 1).reshape(trials, risky, -1)
    if disease.beds == math.inf:
        return risks, np.ones((trials, weeks))
    crowds = np.maximum(levels[:, split:] - _SPARE * disease.beds, 0)
    ill = crowds[:, risky:].reshape(trials, 2, 2).copy()
    patients = np.hstack(
        [crowds[:, :risky], population.patients_later(disease, ill, weeks - risky)]
    )
    return risks, disease.beds / np.maximum(patients, disease.beds)
