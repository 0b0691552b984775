"""An out-of-sample contest: forecast each country's cases from its past alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pandas as pd

from epiecon.datasets import countries, country_cases
from epiecon.errors import ConvergenceError, DataError, ParameterError, check_choice
from epiecon.estimation.sample import Date, on_calendar, parse_date
from epiecon.results import Result
from epiecon.synthesis.forecasters import AHEAD, ANCHORED, FORECASTERS, Forecaster, no_change

ORIGINS = ("2020-04-06", "2020-05-04", "2020-06-01", "2020-06-29")
HORIZONS = (7, 14, 28)
ENTRY_CASES = 1000
BENCHMARK = "No change"


@dataclass(frozen=True, kw_only=True, eq=False)
class Contest(Result):
    """Every forecast made. `failures` has a row, with the reason, for each fit that failed.

    `daily` holds the forecasts for days 1 to 28, by country, origin and forecaster.
    """

    daily: pd.DataFrame = field(repr=False)
    failures: pd.DataFrame = field(repr=False)
    _scored: pd.DataFrame = field(repr=False)

    def to_frame(self) -> pd.DataFrame:
        """Give each week's `predicted` and `actual` cases, and the log `error`."""
        return self._scored.copy()

    def scores(self, by: str = "horizon", statistic: str = "mean") -> pd.DataFrame:
        """Give the mean or median absolute log error, by horizon, origin or country."""
        check_choice("by", by, ["horizon", "origin", "country"])
        check_choice("statistic", statistic, ["mean", "median"])
        misses = self._scored.assign(miss=self._scored.error.abs())
        table = misses.pivot_table("miss", "forecaster", by, statistic, sort=False)
        return table.sort_index(axis=1).rename_axis("Forecaster")

    def lead(self, first: str, second: str, horizon: int) -> tuple[float, float]:
        """Give how much smaller `first`'s mean miss is, and a standard error by country."""
        check_choice("horizon", horizon, HORIZONS)
        rows = self._scored[self._scored.horizon == horizon]
        misses = rows.pivot(index=["country", "origin"], columns="forecaster", values="error").abs()
        for name in (first, second):
            check_choice("forecaster", name, misses.columns)
        gaps = misses[second] - misses[first]
        totals = (gaps - gaps.mean()).groupby("country").sum()
        if len(totals) < 2:
            raise DataError("a standard error needs at least two countries")
        return float(gaps.mean()), float(totals.std() * np.sqrt(len(totals)) / len(gaps))


def forecast_contest(
    forecasters: Mapping[str, Forecaster] = FORECASTERS,
    cases: Mapping[str, pd.Series] | None = None,
    origins: Sequence[Date] = ORIGINS,
) -> Contest:
    """Score `forecasters`, and the no-change forecast, 7, 14 and 28 days past each origin.

    `cases` holds daily counts by country, and defaults to the book's. A country enters at an
    origin if it has over 1,000 cases by then. A forecaster is handed a copy of its counts up to
    the origin, with negative ones set to zero. If it raises `DataError` or `ConvergenceError`,
    the failure is recorded and it is scored on the no-change forecast, so that failing cannot
    spare it the hard cases. The error is ln((1 + predicted)/(1 + actual)), in cases during the
    week that ends at the horizon.

    >>> contest = forecast_contest(cases={"Sweden": country_cases("Sweden")})
    >>> contest.scores().shape, len(contest.failures)
    ((3, 3), 0)
    """
    if BENCHMARK in forecasters:
        raise ParameterError(f"{BENCHMARK!r} always takes part; give your forecaster another name")
    if cases is None:
        cases = {country: country_cases(country) for country in countries()}
    daily, failures, scored = {}, [], []
    for country, origin, history, future in _rounds(cases, origins):
        for name, forecaster in {**forecasters, BENCHMARK: no_change}.items():
            try:
                forecast = np.asarray(forecaster(history.copy(), country), dtype=float)
            except (DataError, ConvergenceError) as error:
                failures.append((country, origin, name, str(error)))
                forecast = no_change(history, country)
            if forecast.shape != (AHEAD,) or not (np.isfinite(forecast) & (forecast >= 0)).all():
                raise ParameterError(
                    f"{name} must give {AHEAD} finite counts, each at least 0, "
                    f"but did not for {country} on {origin:%Y-%m-%d}"
                )
            daily[country, origin, name] = forecast
            for horizon in HORIZONS:
                week = slice(horizon - 7, horizon)
                totals = forecast[week].sum(), future[week].sum()
                scored.append((country, origin, name, horizon, *totals))
    if not daily:
        raise DataError(f"no country has over {ENTRY_CASES:,} cases at any origin")
    keys = ["country", "origin", "forecaster"]
    rows = pd.DataFrame(scored, columns=[*keys, "horizon", "predicted", "actual"])
    index = pd.MultiIndex.from_tuples(list(daily), names=keys)
    return Contest(
        daily=pd.DataFrame(list(daily.values()), index, range(1, AHEAD + 1)).sort_index(),
        failures=pd.DataFrame(failures, columns=[*keys, "reason"]),
        _scored=rows.assign(error=np.log1p(rows.predicted) - np.log1p(rows.actual)),
    )


@cache
def book_contest(*, anchored: bool) -> Contest:
    """Run one of Chapter 21's two contests, once."""
    return forecast_contest(ANCHORED if anchored else FORECASTERS)


def _rounds(
    cases: Mapping[str, pd.Series], origins: Sequence[Date]
) -> Iterator[tuple[str, pd.Timestamp, pd.Series, np.ndarray]]:
    """Split each country's counts at each origin into its past and its next 28 days."""
    dates = sorted({pd.Timestamp(parse_date("origin", str(origin))) for origin in origins})
    for country, given in cases.items():
        counts, step = on_calendar(given)
        if step != 1 or counts.hasnans:
            raise DataError(f"the contest needs a count for every day, and {country} lacks some")
        for origin in dates:
            if counts.loc[:origin].sum() <= ENTRY_CASES:
                continue
            history = counts.loc[:origin].clip(lower=0)
            future = counts.iloc[len(history) :].clip(lower=0).to_numpy()[:AHEAD]
            if len(future) < AHEAD:
                raise DataError(f"{country} has under {AHEAD} days of data after {origin:%Y-%m-%d}")
            yield country, origin, history, future
