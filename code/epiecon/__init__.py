"""Models of how people's choices bend an epidemic.

Each name loads its model on first use, so that `import epiecon` is quick.
"""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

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

__getattr__, __dir__ = lazy_names(__name__)
