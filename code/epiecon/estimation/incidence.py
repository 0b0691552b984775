"""The log-linear incidence regression: log new cases on the log of recent cases."""

from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from epiecon.estimation.core.counts import CountsFit, estimate
from epiecon.estimation.core.slope import Slope
from epiecon.estimation.regression import SOLVERS
from epiecon.estimation.sample import Sample, build_sample


@dataclass(frozen=True, kw_only=True)
class IncidenceFit(CountsFit):
    """A `CountsFit` whose counts have dates. It has the same fields."""

    _dates: pd.DatetimeIndex = field(repr=False, compare=False)

    def to_frame(self) -> pd.DataFrame:
        """Give the dates used: `new` cases, the `contagious` stock, and the `fitted` new cases."""
        columns = self.to_arrays()
        del columns["position"]
        return pd.DataFrame(columns, self._dates)


def fit_incidence(
    cases: pd.Series,
    window: int = 14,
    start: str | date | None = None,
    end: str | date | None = None,
    method: str = "ols",
    *,
    population: float | None = None,
    min_contagious: float = 0,
) -> IncidenceFit:
    """Estimate φ in log(new cases) = b + φ log(cases of the previous `window` days).

    `cases` holds new cases, daily or weekly, indexed by dates or periods. A period is dated by its
    first day. `window` is in days either way, and reaches back before `start`. A date that is
    absent is unreported, and the other rules are those of `fit_counts`. "ols" is least squares in
    logarithms. "poisson" is Poisson pseudo-likelihood, which keeps the dates with no new case.

    Report `interval` or `error`, and `influence`. The Newey–West `stderr` is too small.

    >>> from epiecon.datasets import country_cases
    >>> fit = fit_incidence(country_cases("Germany"), end="2020-04-09")
    >>> round(fit.phi, 2), round(fit.error, 2), fit.nobs
    (0.82, 0.07, 53)
    """
    sample = build_sample(cases, window, start, end, method, population, min_contagious)
    return fit_sample(sample, method)[0]


def fit_sample(sample: Sample, method: str) -> tuple[IncidenceFit, Slope]:
    fields, slope = estimate(sample.rows, sample.dates, method, SOLVERS[method])
    return IncidenceFit(**fields, _dates=sample.dates), slope
