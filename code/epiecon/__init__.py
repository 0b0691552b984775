"""Models of how people's choices bend an epidemic.

Each name loads its model on first use, so that `import epiecon` is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from epiecon.datasets import country_cases, population
    from epiecon.errors import ConvergenceError, DataError, NotEstimableError, ParameterError
    from epiecon.estimation import fit_incidence
    from epiecon.sir import SIR
    from epiecon.vigilance import BehavioralSIR

__version__ = "0.1.0"

__all__ = [
    "SIR",
    "BehavioralSIR",
    "ConvergenceError",
    "DataError",
    "NotEstimableError",
    "ParameterError",
    "country_cases",
    "fit_incidence",
    "population",
]

_HOMES = {
    "SIR": "sir",
    "BehavioralSIR": "vigilance",
    "BayesNashGame": "bayes_nash",
    "CutoffGame": "cutoffs",
    "DistancingModel": "distancing",
    "YoungOldEconomy": "young_old",
    "YoungOldPolicy": "young_old",
    "country_cases": "datasets",
    "population": "datasets",
    "read_cases": "reading",
    "fit_incidence": "estimation",
    "ConvergenceError": "errors",
    "DataError": "errors",
    "NotEstimableError": "errors",
    "ParameterError": "errors",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'epiecon' has no attribute {name!r}")
    return getattr(import_module(f"epiecon.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
