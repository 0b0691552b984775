"""From a series of new cases to the rows of the incidence regression."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from epiecon.errors import DataError, NotEstimableError, ParameterError, check_choice, check_range

MIN_OBSERVATIONS = 5
MAX_WINDOW = 3650
UNITS = {1: "days", 7: "weeks"}

Date = str | date


@dataclass(frozen=True, kw_only=True)
class Sample:
    """Rows of `new`, `contagious` and `susceptible` by date, and a count of what was left out."""

    rows: pd.DataFrame
    step: int
    falls: int
    dropped: int
    unreported: int

    def require_estimable(self) -> None:
        """Raise `NotEstimableError` unless these rows alone can give a slope."""
        with_cases = self.rows[self.rows["new"] > 0]
        if len(with_cases) < MIN_OBSERVATIONS:
            raise NotEstimableError(
                f"not estimable: {len(with_cases)} {UNITS[self.step]} have both new and recent "
                f"cases, and at least {MIN_OBSERVATIONS} are needed"
            )
        if np.ptp(np.log(with_cases["contagious"])) < 1e-9:
            raise NotEstimableError("not estimable: the number of recent cases never changes")


def build_sample(
    cases: pd.Series,
    window: int = 14,
    start: Date | None = None,
    end: Date | None = None,
    method: str = "ols",
    population: float | None = None,
) -> Sample:
    """Apply the rules that `fit_incidence` states."""
    check_range("window", window, at_least=1, at_most=MAX_WINDOW, integer=True)
    check_choice("method", method, ["ols", "poisson"])
    first, last = parse_date("start", start), parse_date("end", end)
    if first is not None and last is not None and first > last:
        raise ParameterError(f"start ({first:%Y-%m-%d}) must not be after end ({last:%Y-%m-%d})")
    cases, step = on_calendar(cases)
    if cases.loc[first:last].empty:
        raise NotEstimableError(
            f"not estimable: the data run from {cases.index[0]:%Y-%m-%d} to "
            f"{cases.index[-1]:%Y-%m-%d}, and start and end leave none of them"
        )
    if window % step:
        raise ParameterError(
            f"the cases are weekly, so window must be a multiple of 7 days, not {window}"
        )

    new = cases.clip(lower=0)
    everything = pd.DataFrame(
        {
            "new": new,
            "contagious": _recent_total(new.to_numpy(), window // step),
            "susceptible": _susceptible(new, population),
        }
    )
    period = everything.loc[first:last]
    reported = period[period["new"].notna()]
    rows = reported[(reported["contagious"] > 0) & ((reported["new"] > 0) | (method == "poisson"))]
    return Sample(
        rows=rows,
        step=step,
        falls=int((cases.loc[first:last] < 0).sum()),
        dropped=len(reported) - len(rows),
        unreported=len(period) - len(reported),
    )


def on_calendar(cases: pd.Series) -> tuple[pd.Series, int]:
    """Give the counts on every day or week, NaN where unreported, and the step in days."""
    if not isinstance(cases, pd.Series) or not isinstance(cases.index, pd.DatetimeIndex):
        raise DataError("cases must be a pandas Series indexed by date")
    if cases.index.hasnans:
        raise DataError("a count has no date")
    dates = cases.index.tz_localize(None).normalize()
    try:
        counts = pd.Series(cases.to_numpy(float, na_value=np.nan), dates).sort_index()
    except (TypeError, ValueError):
        raise DataError("cases must hold numbers") from None
    if dates.has_duplicates:
        raise DataError(f"{dates[dates.duplicated()][0]:%Y-%m-%d} has more than one count")
    if np.isinf(counts).any():
        raise DataError(f"the count for {counts.index[np.isinf(counts)][0]:%Y-%m-%d} is infinite")

    reported = counts.dropna().index
    if len(reported) < 2:
        raise NotEstimableError("not estimable: fewer than two dates have a count")
    gaps = np.diff(reported) // np.timedelta64(1, "D")
    step = int(gaps.min())
    if step not in UNITS or (gaps % step).any():
        odd = np.flatnonzero(gaps % 7)[0] if (gaps % 7).any() else gaps.argmin()
        raise DataError(
            f"cases must be daily or weekly, but {gaps[odd]} days pass between "
            f"{reported[odd]:%Y-%m-%d} and {reported[odd + 1]:%Y-%m-%d}"
        )
    days = pd.date_range(counts.index[0], counts.index[-1], name=dates.name)
    return counts.reindex(days[(days - reported[0]).days % step == 0]), step


def parse_date(name: str, value: Date | None) -> pd.Timestamp | None:
    try:
        return None if value is None else pd.Timestamp(date.fromisoformat(str(value)[:10]))
    except ValueError:
        raise ParameterError(f"{name} must be a date such as 2020-03-21, not {value!r}") from None


def _recent_total(new: np.ndarray, periods: int) -> np.ndarray:
    """Sum the previous `periods` counts, giving unreported ones the mean of the others."""

    def previous(values: np.ndarray) -> np.ndarray:
        return np.convolve(values, np.r_[0, np.ones(periods)])[: len(new)]

    known, length = previous(~np.isnan(new)), previous(np.ones(len(new)))
    total = previous(np.nan_to_num(new)) * (length / np.maximum(known, 1))
    return np.where(2 * known >= length, total, np.nan)


def _susceptible(new: pd.Series, population: float | None) -> pd.Series | float:
    if population is None:
        return 1.0
    check_range("population", population, above=float(new.sum()))
    return 1 - new.fillna(0).cumsum().shift(fill_value=0) / population
