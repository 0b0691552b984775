"""Real series, spoiled on purpose in the ways that files and their readers spoil them."""

from collections.abc import Callable

import pandas as pd


def undercounted(cases: pd.Series) -> pd.Series:
    """Report one case in five."""
    return cases / 5


def totals_as_new(cases: pd.Series) -> pd.Series:
    """Take the running total for the day's new cases."""
    return cases.cumsum()


def weeks_as_days(cases: pd.Series) -> pd.Series:
    """Take each full week's count for a day's, so that a 14-row window spans 14 weeks."""
    weeks = cases.resample("7D")
    totals = weeks.sum()[weeks.count() == 7]
    return totals.set_axis(pd.date_range(cases.index[0], periods=len(totals)))


def closed_weekends(cases: pd.Series) -> pd.Series:
    """Hold each weekend's cases until Monday."""
    return _held(cases, cases.index.day_of_week >= 5)


def backlog(cases: pd.Series) -> pd.Series:
    """Hold the cases of the ten days before the peak, and release them with it."""
    days_early = (cases.idxmax() - cases.index).days
    return _held(cases, (days_early > 0) & (days_early <= 10))


def _held(cases: pd.Series, silent: pd.Index) -> pd.Series:
    published = cases.cumsum().mask(silent).ffill().fillna(0)
    return published - published.shift(fill_value=0)


MISTAKES: dict[str, Callable[[pd.Series], pd.Series]] = {
    "None": pd.Series.copy,
    "Four cases in five are missed": undercounted,
    "Weekends are reported on Monday": closed_weekends,
    "Ten days arrive as one backlog": backlog,
    "Running totals read as new cases": totals_as_new,
    "Weeks read as days": weeks_as_days,
}
