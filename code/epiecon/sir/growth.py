"""Commit an SIR model to a country's early growth, and see what it then predicts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epiecon.datasets import country_cases, population
from epiecon.errors import NotEstimableError, check_range
from epiecon.results import Result
from epiecon.sir.model import SIR

FIRST_CASES = 100
FITTED_DAYS = 14


@dataclass(frozen=True, kw_only=True)
class Forecast(Result):
    """An SIR forecast beside what happened. Day 0 is the day of the 100th confirmed case, `start`.

    `growth` is the fitted rate per day. `observed` and `predicted` are cases a day, and
    `confirmed_share` is the share of the population confirmed so far.
    """

    model: SIR
    growth: float
    start: pd.Timestamp
    observed: pd.Series
    predicted: pd.Series
    confirmed_share: pd.Series

    def to_frame(self) -> pd.DataFrame:
        """Give `observed` and `predicted` by day."""
        return pd.DataFrame({"observed": self.observed, "predicted": self.predicted})

    def first_peak(self, lasting: int = 21) -> int:
        """Give the first day whose average is not exceeded in the `lasting` days after it."""
        ahead = self.observed[::-1].rolling(lasting + 1).max()[::-1]
        peaks = self.observed.index[self.observed >= ahead]
        if peaks.empty:
            raise NotEstimableError("not estimable: cases are still rising when the data end")
        return int(peaks[0])


def forecast(country: str, recovery: float = 1 / 17, detected: float = 1) -> Forecast:
    """Fit SIR to the two weeks after the 100th case, if the share `detected` is confirmed.

    Cases are a centered 7-day average, which removes the weekly rhythm of reporting. A line
    through their logarithm gives the growth rate β − r and the starting incidence.
    """
    check_range("recovery", recovery, above=0)
    check_range("detected", detected, above=0, at_most=1)
    cases, people = country_cases(country), population(country)
    started = cases.cumsum().cummax() >= FIRST_CASES
    observed = cases.rolling(7, center=True).mean()[started].dropna()
    early = observed.to_numpy()[:FITTED_DAYS]
    if len(early) < FITTED_DAYS or (early <= 0).any():
        raise NotEstimableError(f"not estimable: {country} has no two weeks of early growth")
    growth, level = np.polyfit(np.arange(FITTED_DAYS), np.log(early), 1)
    if growth <= 0:
        raise NotEstimableError(f"not estimable: {country}'s cases fell after the first hundred")
    model = SIR(beta=growth + recovery, recovery=recovery)
    days = pd.RangeIndex(len(observed), name="day")
    path = model.path(days, initial=np.exp(level) / (detected * people * model.beta))
    return Forecast(
        model=model,
        growth=float(growth),
        start=observed.index[0],
        observed=observed.set_axis(days),
        predicted=(detected * people * path["incidence"]).set_axis(days),
        confirmed_share=(cases.cumsum()[observed.index] / people).set_axis(days),
    )
