"""Fit the closed-form breakout to a country's first two weeks, and let it run."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import least_squares

from epiecon.errors import ConvergenceError, check_range
from epiecon.results import Result
from epiecon.sir.growth import FITTED_DAYS, forecast
from epiecon.vigilance._bernoulli import log_breakout


@dataclass(frozen=True, kw_only=True)
class BreakoutFit(Result):
    """Daily cases beside a fitted breakout. Day 0 is the day of the 100th confirmed case.

    `passing` is the behavioral passing rate on day 0. `observed` and `predicted` are cases a day.
    """

    passing: float
    observed: pd.Series
    predicted: pd.Series

    def to_frame(self) -> pd.DataFrame:
        """Give `observed` and `predicted` by day."""
        return pd.DataFrame({"observed": self.observed, "predicted": self.predicted})


def fit_breakout(country: str, phi: float = 0.85, recovery: float = 1 / 17) -> BreakoutFit:
    """Fit the level of cases and the passing rate on day 0, by least squares in logarithms.

    People are taken to be vigilant already, so β, the threshold and the share of cases confirmed
    all drop out. The days and the smoothing are those of `epiecon.sir.growth.forecast`, and
    `phi=1` is its exponential.

    >>> fit = fit_breakout("Germany")
    >>> bool(fit.predicted[27] < fit_breakout("Germany", phi=1).predicted[27])
    True
    """
    check_range("phi", phi, above=0, at_most=1)
    exponential = forecast(country, recovery)
    observed = exponential.observed
    days, early = observed.index.to_numpy(float), np.log(observed.to_numpy()[:FITTED_DAYS])

    def log_cases(level: float, passing: float) -> NDArray[np.float64]:
        if phi == 1:
            return level + (passing - recovery) * days
        return level + phi * log_breakout(
            days, 0, spread=passing, recovery=recovery, damping=1 - phi
        )

    best = least_squares(
        lambda guess: log_cases(*guess)[:FITTED_DAYS] - early,
        [early[0], exponential.model.beta],
        bounds=([-np.inf, recovery], np.inf),
    )
    if not best.success:
        raise ConvergenceError(f"the breakout could not be fitted to {country}: {best.message}")
    predicted = pd.Series(np.exp(log_cases(*best.x)), index=observed.index)
    return BreakoutFit(passing=float(best.x[1]), observed=observed, predicted=predicted)
