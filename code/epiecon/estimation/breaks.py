"""A test of whether the slope of the incidence regression changed on a given date."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epiecon.errors import NotEstimableError, ParameterError
from epiecon.estimation.core.counts import solve_rest
from epiecon.estimation.core.influence import Influence, weigh
from epiecon.estimation.core.slope import NEWEY_WEST_LAGS, Slope, difference, newey_west
from epiecon.estimation.incidence import IncidenceFit, fit_sample
from epiecon.estimation.regression import SOLVERS
from epiecon.estimation.sample import Date, Sample, build_sample, parse_date
from epiecon.results import Result


@dataclass(frozen=True, kw_only=True)
class BreakFit(Result):
    """Two fits, and a test that their slopes are the same.

    - `before`: the fit to the dates before the break.
    - `after`: the fit from the break on.
    - `change`: the later slope less the earlier. It has no unit.
    - `error`: the standard error of `change`, corrected as a single fit's is.
    - `interval`: the 95% interval for `change`. Like `pvalue`, it allows for dropped zeros.
    - `pvalue`: the chance of so large a change, either way, if there was none.
    - `why_no_interval`: None, or why one side can support no interval. Then `error` is infinite,
      and `pvalue` is 1.
    - `influence`: whether a few dates carry `change`.
    - `stderr`: the Newey–West error of `change`. It is too small. Use `error`.
    """

    before: IncidenceFit
    after: IncidenceFit
    change: float
    error: float
    interval: tuple[float, float]
    pvalue: float
    why_no_interval: str | None
    influence: Influence
    stderr: float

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

    The test is cautious: with independent noise, it rejects a true null less often than it says.

    >>> from epiecon.datasets import country_cases
    >>> fit = fit_break(country_cases("Germany"), "2020-03-21", end="2020-04-09")
    >>> round(fit.before.phi, 2), round(fit.after.phi, 2)
    (0.88, 0.32)
    """
    day, first, last = parse_date("date", date), parse_date("start", start), parse_date("end", end)
    if day is None or (first is not None and day <= first) or (last is not None and day > last):
        raise ParameterError(f"date must lie between start and end, not {date!r}")

    def side(
        name: str, since: Date | None, until: Date | None
    ) -> tuple[Sample, IncidenceFit, Slope]:
        try:
            sample = build_sample(cases, window, since, until, method)
            return sample, *fit_sample(sample, method)
        except NotEstimableError as error:
            raise NotEstimableError(f"{error} ({name} {day:%Y-%m-%d})") from None

    early, before, old = side("before", start, day - pd.Timedelta(days=1))
    late, after, new = side("from", day, end)

    def refit(kept: np.ndarray) -> tuple[float, float]:
        was = solve_rest(early.rows, kept[: before.nobs], SOLVERS[method])
        now = solve_rest(late.rows, kept[before.nobs :], SOLVERS[method])
        return float(now.value - was.value), float(difference(was, now).error)

    reasons = [
        f"{fit.why_no_interval} ({name} {day:%Y-%m-%d})"
        for name, fit in (("before", before), ("from", after))
        if fit.why_no_interval
    ]
    change, uncertainty = after.phi - before.phi, difference(old, new).unless(bool(reasons))
    biases = after.flattening, -before.flattening
    low, high = uncertainty.interval(change, *biases)
    dates = early.dates.append(late.dates)
    return BreakFit(
        before=before,
        after=after,
        change=change,
        error=float(uncertainty.error),
        interval=(float(low), float(high)),
        pvalue=float(uncertainty.pvalue(change, *biases)),
        why_no_interval=reasons[0] if reasons else None,
        influence=weigh(change, np.r_[old.changes, new.changes], dates, refit),
        stderr=float(newey_west(np.r_[-old.scores, new.scores], NEWEY_WEST_LAGS[after.step])),
    )
