"""From a dated series of new cases to the rows of the incidence regression."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from epiecon.errors import DataError, NotEstimableError, ParameterError
from epiecon.estimation.core.rows import UNITS, Rows, select_rows

Date = str | date


@dataclass(frozen=True, eq=False)
class Sample:
    """The rows of a regression, and their dates."""

    rows: Rows
    dates: pd.DatetimeIndex

    def to_frame(self) -> pd.DataFrame:
        names = ("new", "contagious", "susceptible")
        return pd.DataFrame({name: getattr(self.rows, name) for name in names}, self.dates)


def build_sample(
    cases: pd.Series,
    window: int = 14,
    start: Date | None = None,
    end: Date | None = None,
    method: str = "ols",
    population: float | None = None,
    min_contagious: float = 0,
) -> Sample:
    """Apply the rules that `fit_incidence` states."""
    first, last = parse_date("start", start), parse_date("end", end)
    if first is not None and last is not None and first > last:
        raise ParameterError(f"start ({first:%Y-%m-%d}) must not be after end ({last:%Y-%m-%d})")
    cases, step = on_calendar(cases)
    period = cases.index.slice_indexer(first, last)
    if cases.index[period].empty:
        raise NotEstimableError(
            f"not estimable: the data run from {cases.index[0]:%Y-%m-%d} to "
            f"{cases.index[-1]:%Y-%m-%d}, and start and end leave none of them"
        )
    counts = cases.to_numpy()
    rows = select_rows(
        counts,
        step=step,
        window=window,
        period=period,
        method=method,
        population=population,
        min_contagious=min_contagious,
    )
    return Sample(rows, cases.index[rows.position])


def on_calendar(cases: pd.Series) -> tuple[pd.Series, int]:
    """Give the counts on every day or week, NaN where unreported, and the step in days."""
    dates = as_dates(cases.index) if isinstance(cases, pd.Series) else None
    if dates is None:
        raise DataError(
            "cases must be a pandas Series indexed by date or period. For a plain list of "
            "counts, use fit_counts"
        )
    if dates.hasnans:
        raise DataError("a count has no date")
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


def as_dates(index: pd.Index) -> pd.DatetimeIndex | None:
    """Give the calendar days of dates, times or periods, or None. A period is its first day."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    elif index.inferred_type in {"date", "datetime"}:
        days = [None if pd.isna(one) else str(one)[:10] for one in index]
        index = pd.DatetimeIndex(days, name=index.name)
    return index.tz_localize(None).normalize() if isinstance(index, pd.DatetimeIndex) else None


def parse_date(name: str, value: Date | None) -> pd.Timestamp | None:
    try:
        return None if value is None else pd.Timestamp(date.fromisoformat(str(value)[:10]))
    except ValueError:
        raise ParameterError(f"{name} must be a date such as 2020-03-21, not {value!r}") from None
