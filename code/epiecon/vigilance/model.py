"""The behavioral SIR model: the vigilance game, played every day of an epidemic."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.integrate import odeint

from epiecon.errors import check_range
from epiecon.vigilance.game import VigilanceGame


@dataclass(frozen=True, kw_only=True)
class BehavioralSIR(VigilanceGame):
    """S' = −BSI and I' = BSI − rI, where B is the game's equilibrium passing rate.

    `recovery` is r, per day. The defaults are those of Figure 5 in Engle et al.
    """

    recovery: float = 1 / 17

    def __post_init__(self) -> None:
        super().__post_init__()
        check_range("recovery", self.recovery, at_least=0)

    def path(self, times: ArrayLike, initial: float = 1e-6) -> pd.DataFrame:
        """Give the shares susceptible, infected and recovered, and incidence, on given days."""
        check_range("initial", initial, above=0, below=1)
        days = np.asarray(times, dtype=float)

        def growth(logs: np.ndarray, _: float) -> tuple[float, float]:
            susceptible, infected = np.exp(np.minimum(logs, 0))
            passing = self.passing_rate(infected, susceptible)
            return -passing * infected, passing * susceptible - self.recovery

        logs = odeint(growth, np.log([1 - initial, initial]), np.append(0, days))
        susceptible, infected = np.exp(logs[1:].T)
        columns = {
            "susceptible": susceptible,
            "infected": infected,
            "recovered": 1 - susceptible - infected,
            "incidence": self.passing_rate(infected, susceptible) * susceptible * infected,
        }
        return pd.DataFrame(columns, index=pd.Index(days, name="day"))
