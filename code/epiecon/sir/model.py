"""The SIR model's path and closed forms."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.integrate import odeint
from scipy.special import lambertw

from epiecon.errors import ConvergenceError, ParameterError, check_range


@dataclass(frozen=True, kw_only=True)
class SIR:
    """S' = −βSI and I' = βSI − rI, in shares of the population and in days.

    `beta` is the passing rate β and `recovery` the rate r. An epidemic starts with the share
    `initial` contagious, the share `immune` out of its reach, and everyone else susceptible.

    >>> round(SIR(beta=0.2, recovery=0.1).final_size(), 4)
    0.7968
    """

    beta: float = 0.5
    recovery: float = 1 / 17

    def __post_init__(self) -> None:
        check_range("beta", self.beta, above=0)
        check_range("recovery", self.recovery, above=0)

    @property
    def r0(self) -> float:
        """The basic reproduction number, β/r."""
        return self.beta / self.recovery

    def peak_prevalence(self, initial: float = 1e-6, immune: float = 0) -> float:
        """Give the largest share contagious at one time."""
        susceptible = _susceptible(initial, immune)
        reproduction = self.r0 * susceptible
        if reproduction <= 1:
            return initial
        return initial + susceptible - (1 + math.log(reproduction)) / self.r0

    def final_size(self, initial: float = 1e-6, immune: float = 0) -> float:
        """Give the share ever infected, the seed included."""
        susceptible = _susceptible(initial, immune)
        argument = -self.r0 * susceptible * math.exp(-self.r0 * (susceptible + initial))
        # Rounding can carry the argument just past the branch point at −1/e, where W is −1.
        w = lambertw(argument).real if argument > -1 / math.e else -1.0
        return float(initial + susceptible + w / self.r0)

    def path(self, times: ArrayLike, initial: float = 1e-6, immune: float = 0) -> pd.DataFrame:
        """Give the shares susceptible, infected and recovered, and incidence, on given days."""
        days = np.atleast_1d(np.asarray(times, dtype=float))
        if not (days.size and np.isfinite(days).all() and (np.diff(days, prepend=0) >= 0).all()):
            raise ParameterError("times must be finite days, at least 0 and in rising order")

        # In logs, a prevalence of one in a billion is as accurate as one of a half.
        def growth(logs: np.ndarray, _: float) -> tuple[float, float]:
            susceptible, infected = math.exp(min(logs[0], 0)), math.exp(min(logs[1], 0))
            return -self.beta * infected, self.beta * susceptible - self.recovery

        start = np.log([_susceptible(initial, immune), initial])
        logs, report = odeint(
            growth, start, np.append(0, days), rtol=1e-9, atol=1e-9, mxstep=10**5, full_output=True
        )
        if days[-1] > 0 and report["message"] != "Integration successful.":
            raise ConvergenceError(f"the SIR path failed: {report['message']}")
        susceptible, infected = np.exp(logs[1:].T)
        columns = {
            "susceptible": susceptible,
            "infected": infected,
            "recovered": 1 - susceptible - infected,
            "incidence": self.beta * susceptible * infected,
        }
        return pd.DataFrame(columns, index=pd.Index(days, name="day"))


def _susceptible(initial: float, immune: float) -> float:
    check_range("initial", initial, above=0, below=1)
    check_range("immune", immune, at_least=0, below=1 - initial)
    return 1 - initial - immune
