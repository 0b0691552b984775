"""The contestants. Each turns a country's daily cases so far into those of its next 28 days."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epiecon.datasets import population
from epiecon.estimation.path import fit_path

AHEAD = 28

Forecaster = Callable[[pd.Series, str], ArrayLike]


def no_change(history: pd.Series, country: str) -> np.ndarray:
    """Repeat the last week's daily mean."""
    return np.full(AHEAD, history.iloc[-7:].mean())


def fitted_path(
    history: pd.Series, country: str, *, behavioral: bool, anchored: bool = False
) -> np.ndarray:
    """Fit an epidemic to the days since the 100th case, and let it run on.

    If `anchored`, the path is rescaled to match the last week's cases.
    """
    since = history[history.cumsum() >= 100]
    path = _expected(tuple(since), population(country), behavioral)
    fitted, forecast = path[:-AHEAD], path[-AHEAD:]
    return forecast * (since.iloc[-7:].sum() / fitted[-7:].sum() if anchored else 1)


# Keyed by the counts themselves, so a remembered fit can never stand in for one on other data.
@lru_cache(maxsize=2048)
def _expected(counts: tuple[float, ...], people: int, behavioral: bool) -> np.ndarray:
    cases = pd.Series(counts, pd.date_range("2020-01-01", periods=len(counts)))
    return fit_path(cases, people, behavioral=behavioral).predict(AHEAD).to_numpy()


FORECASTERS: Mapping[str, Forecaster] = {
    "SIR": partial(fitted_path, behavioral=False),
    "Behavioral SIR": partial(fitted_path, behavioral=True),
}
ANCHORED: Mapping[str, Forecaster] = {
    "SIR": partial(fitted_path, behavioral=False, anchored=True),
    "Behavioral SIR": partial(fitted_path, behavioral=True, anchored=True),
}
