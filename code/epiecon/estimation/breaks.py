"""A test of whether the slope of the incidence regression changed on a given date."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epiecon.errors import NotEstimableError, ParameterError
from epiecon.estimation.incidence import IncidenceFit, fit_incidence
from epiecon.estimation.regression import newey_west, regress
from epiecon.estimation.sample import Date, parse_date


@dataclass(frozen=True, kw_only=True)
class BreakFit:
    """Two fits, the `change` in slope between them, and a two-sided test that it is zero."""

    before: IncidenceFit
    after: IncidenceFit
    change: float
    stderr: float
    pvalue: float

    def to_frame(self) -> pd.DataFrame:
        """Give the dates used on each side."""
        return pd.concat({"before": self.before.to_frame(), "after": self.after.to_frame()})


def fit_break(
    cases: pd.Series,
    date: Date,
    window: int = 14,
    start: Date | None = None,
    end: Date | None = None,
    method: str = "ols",
) -> BreakFit:
    """Fit one line before `date` and another from it on, by the rules of `fit_incidence`.

    The Newey–West error of the change comes from one regression over both periods.

    >>> from epiecon.datasets import country_cases
    >>> fit = fit_break(country_cases("Germany"), "2020-03-21", end="2020-04-09")
    >>> round(fit.before.phi, 2), round(fit.after.phi, 2)
    (0.88, 0.32)
    """
    day, first, last = parse_date("date", date), parse_date("start", start), parse_date("end", end)
    if day is None or (first is not None and day <= first) or (last is not None and day > last):
        raise ParameterError(f"date must lie between start and end, not {date!r}")

    def side(name: str, since: Date | None, until: Date | None) -> IncidenceFit:
        try:
            return fit_incidence(cases, window, since, until, method)
        except NotEstimableError as error:
            raise NotEstimableError(f"{error} ({name} {day:%Y-%m-%d})") from None

    before, after = side("before", start, day - pd.Timedelta(days=1)), side("from", day, end)
    rows = pd.concat([before.to_frame(), after.to_frame()]).assign(susceptible=1.0)
    x, later = np.log(rows["contagious"]), rows.index >= day
    regressors = np.column_stack([np.ones(len(rows)), later, x, later * x])
    result = regress(rows, regressors, method, **newey_west(after.step))
    return BreakFit(
        before=before,
        after=after,
        change=float(result.params[3]),
        stderr=float(result.bse[3]),
        pvalue=float(result.pvalues[3]),
    )
