"""The log-linear incidence regression: log new cases on the log of recent cases."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pandas as pd

from epiecon.estimation.regression import newey_west, regress
from epiecon.estimation.sample import build_sample


@dataclass(frozen=True, kw_only=True)
class IncidenceFit:
    """An estimate of φ with its 95% interval, from counts `step` days apart.

    Every date between the start and the end is used (`nobs`), `dropped` or `unreported`.
    `falls` counts the negative ones.
    """

    phi: float
    stderr: float
    interval: tuple[float, float]
    intercept: float
    nobs: int
    falls: int
    dropped: int
    unreported: int
    step: int
    method: str
    _sample: pd.DataFrame = field(repr=False, compare=False)

    def to_frame(self) -> pd.DataFrame:
        """Give the dates used: `new` cases, the `contagious` stock, and the `fitted` new cases."""
        rows = self._sample
        fitted = np.exp(self.intercept + self.phi * np.log(rows["contagious"]))
        return rows[["new", "contagious"]].assign(fitted=fitted * rows["susceptible"])


def fit_incidence(
    cases: pd.Series,
    window: int = 14,
    start: str | date | None = None,
    end: str | date | None = None,
    method: str = "ols",
    *,
    population: float | None = None,
) -> IncidenceFit:
    """Estimate φ in log(new cases) = b + φ log(cases of the previous `window` days).

    `cases` holds new cases by date, daily or weekly. `window` is in days either way. It leaves
    today out, reaches back before `start`, and is shorter at the beginning of the series.

    A negative count, left by a fall in a cumulative total, is set to zero. A date that is absent
    or NaN is unreported: it is no observation, and within a window it counts as the mean of the
    reported dates. A date is dropped if nobody is contagious or most of its window is unreported;
    "ols" also drops dates with no new case, which "poisson" keeps.

    With a `population`, the log of the share not yet reported as cases enters as an offset.
    Errors are Newey–West, over 7 neighboring observations if daily and 2 if weekly.

    >>> from epiecon.datasets import country_cases
    >>> fit = fit_incidence(country_cases("Germany"), end="2020-04-09")
    >>> round(fit.phi, 2), fit.nobs
    (0.82, 53)
    """
    sample = build_sample(cases, window, start, end, method, population)
    sample.require_estimable()
    rows = sample.rows
    regressors = np.column_stack([np.ones(len(rows)), np.log(rows["contagious"])])
    result = regress(rows, regressors, method, **newey_west(sample.step))
    low, high = result.conf_int()[1]
    return IncidenceFit(
        phi=float(result.params[1]),
        stderr=float(result.bse[1]),
        interval=(float(low), float(high)),
        intercept=float(result.params[0]),
        nobs=len(rows),
        falls=sample.falls,
        dropped=sample.dropped,
        unreported=sample.unreported,
        step=sample.step,
        method=method,
        _sample=rows,
    )
