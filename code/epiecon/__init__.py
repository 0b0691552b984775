"""Models of how people's choices bend an epidemic.

Each name loads its model on first use, so that `import epiecon` is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from epiecon.bayes_nash import BayesNashGame
    from epiecon.cutoffs import CutoffGame
    from epiecon.datasets import country_cases, population
    from epiecon.distancing import DistancingModel
    from epiecon.errors import ConvergenceError, DataError, NotEstimableError, ParameterError
    from epiecon.estimation import fit_incidence
    from epiecon.reading import read_cases
    from epiecon.sir import SIR
    from epiecon.vigilance import BehavioralSIR
    from epiecon.young_old import YoungOldEconomy, YoungOldPolicy

__version__ = "0.1.0"

__all__ = [
    "SIR",
    "BayesNashGame",
    "BehavioralSIR",
    "ConvergenceError",
    "CutoffGame",
    "DataError",
    "DistancingModel",
    "NotEstimableError",
    "ParameterError",
    "YoungOldEconomy",
    "YoungOldPolicy",
    "country_cases",
    "fit_incidence",
    "population",
    "read_cases",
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
