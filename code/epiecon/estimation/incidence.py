"""The log-linear incidence regression: log new cases on the log of recent cases."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pandas as pd
import statsmodels.api as sm

from epiecon.errors import DataError, NotEstimableError, ParameterError, check_choice, check_range

MIN_OBSERVATIONS = 5
NEWEY_WEST_LAGS = 7


@dataclass(frozen=True, kw_only=True)
class IncidenceFit:
    """An estimate of φ. `falls` and `dropped` count days between the start and the end."""

    phi: float
    stderr: float
    interval: tuple[float, float]
    intercept: float
    nobs: int
    falls: int
    dropped: int
    method: str
    _sample: pd.DataFrame = field(repr=False, compare=False)

    def to_frame(self) -> pd.DataFrame:
        """Give the days used: `new` cases, the `contagious` stock, and the `fitted` new cases."""
        fitted = np.exp(self.intercept) * self._sample["contagious"] ** self.phi
        return self._sample.assign(fitted=fitted)


def fit_incidence(
    cases: pd.Series,
    window: int = 14,
    start: str | date | None = None,
    end: str | date | None = None,
    method: str = "ols",
) -> IncidenceFit:
    """Estimate φ in log(new cases) = b + φ log(cases of the previous `window` days).

    `cases` holds new cases by date. The window leaves today out, reaches back before `start`,
    and is shorter at the beginning of the series. A negative day, left by a fall in a cumulative
    count, is set to zero and counted in `falls`. Days with nobody contagious are dropped; "ols"
    also drops days with no new case, which "poisson" keeps. Errors are Newey–West.

    >>> from epiecon.datasets import country_cases
    >>> fit = fit_incidence(country_cases("Germany"), end="2020-04-09")
    >>> round(fit.phi, 2), fit.nobs
    (0.82, 53)
    """
    check_range("window", window, at_least=1, integer=True)
    check_choice("method", method, ["ols", "poisson"])
    cases = _daily(cases)
    new = cases.clip(lower=0)
    contagious = new.shift(fill_value=0).rolling(window, min_periods=1).sum()
    period = slice(_date("start", start), _date("end", end))
    days = pd.DataFrame({"new": new, "contagious": contagious}).loc[period]
    sample = days[(days["contagious"] > 0) & ((days["new"] > 0) | (method == "poisson"))]
    if (usable := int((sample["new"] > 0).sum())) < MIN_OBSERVATIONS:
        raise NotEstimableError(
            f"not estimable: {usable} days have both new and recent cases, "
            f"and at least {MIN_OBSERVATIONS} are needed"
        )
    if sample["contagious"].nunique() == 1:
        raise NotEstimableError("not estimable: the number of recent cases never changes")

    regressors = sm.add_constant(np.log(sample["contagious"].to_numpy()))
    if method == "ols":
        model = sm.OLS(np.log(sample["new"].to_numpy()), regressors)
    else:
        model = sm.GLM(sample["new"].to_numpy(), regressors, family=sm.families.Poisson())
    result = model.fit(cov_type="HAC", cov_kwds={"maxlags": NEWEY_WEST_LAGS})
    low, high = result.conf_int()[1]
    return IncidenceFit(
        phi=float(result.params[1]),
        stderr=float(result.bse[1]),
        interval=(float(low), float(high)),
        intercept=float(result.params[0]),
        nobs=len(sample),
        falls=int((cases.loc[period] < 0).sum()),
        dropped=len(days) - len(sample),
        method=method,
        _sample=sample,
    )


def _daily(cases: pd.Series) -> pd.Series:
    if not isinstance(cases, pd.Series) or not isinstance(cases.index, pd.DatetimeIndex):
        raise DataError("cases must be a pandas Series indexed by date")
    cases = cases.sort_index().astype(float)
    if not np.isfinite(cases).all():
        raise DataError(f"the count for {cases.index[~np.isfinite(cases)][0]:%Y-%m-%d} is missing")
    uneven = np.flatnonzero(np.diff(cases.index) != np.timedelta64(1, "D"))
    if uneven.size:
        raise DataError(f"cases must be daily, but are not after {cases.index[uneven[0]]:%Y-%m-%d}")
    return cases


def _date(name: str, value: str | date | None) -> pd.Timestamp | None:
    try:
        return None if value is None else pd.Timestamp(date.fromisoformat(str(value)[:10]))
    except ValueError:
        raise ParameterError(f"{name} must be a date such as 2020-03-21, not {value!r}") from None
