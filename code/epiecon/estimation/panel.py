"""The incidence regression on many places at once, each with its own intercept."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from scipy.optimize import brentq

from epiecon.errors import ConvergenceError, NotEstimableError, ParameterError
from epiecon.estimation.regression import regress
from epiecon.estimation.sample import MIN_OBSERVATIONS, Date, build_sample

MIN_PLACES = 3
STEEPEST = 20  # No Poisson slope is sought beyond ±20.


@dataclass(frozen=True, kw_only=True)
class PanelFit:
    """A common φ with its 95% interval. `left_out` names places with no usable case.

    `falls`, `dropped` and `unreported` are those of `IncidenceFit`, summed over all places.
    """

    phi: float
    stderr: float
    interval: tuple[float, float]
    nobs: int
    places: int
    left_out: tuple[Hashable, ...]
    falls: int
    dropped: int
    unreported: int
    method: str
    _rows: pd.DataFrame = field(repr=False, compare=False)

    def to_frame(self) -> pd.DataFrame:
        """Give `new`, `contagious` and `fitted` cases by place and date."""
        return self._rows[["new", "contagious", "fitted"]]


def fit_panel(
    cases: Mapping[Any, pd.Series] | pd.DataFrame,
    window: int = 14,
    start: Date | Mapping[Any, Date] | None = None,
    end: Date | Mapping[Any, Date] | None = None,
    method: str = "ols",
    *,
    population: Mapping[Any, float] | None = None,
    date_effects: bool = False,
) -> PanelFit:
    """Estimate one φ for several places, by the rules of `fit_incidence`.

    `cases` maps each place to its new cases, or has a column for each. `start` and `end` are one
    date for all, or a date for each place. Errors are clustered by place, and the interval uses
    Student's t with one degree of freedom fewer than there are places.

    `date_effects` gives each date an intercept too, which absorbs whatever strikes all places at
    once. Dates with no case anywhere are then dropped.

    >>> from epiecon.datasets import country_cases
    >>> cases = {name: country_cases(name) for name in ["Austria", "Germany", "Norway"]}
    >>> fit = fit_panel(cases, end="2020-04-09")
    >>> fit.places, fit.nobs
    (3, 136)
    """
    samples = {
        place: build_sample(
            series,
            window,
            _for(place, "start", start),
            _for(place, "end", end),
            method,
            _for(place, "population", population),
        )
        for place, series in cases.items()
    }
    if len({one.step for one in samples.values()}) > 1:
        raise ParameterError("cases must be on one calendar, not some daily and some weekly")
    used = {place: one.rows for place, one in samples.items() if one.rows["new"].any()}
    if len(used) < MIN_PLACES:
        raise NotEstimableError(
            f"not estimable: {len(used)} places have both new and recent cases, "
            f"and clustered errors need at least {MIN_PLACES}"
        )
    rows = pd.concat(used)
    if date_effects:
        rows = rows[rows["new"].groupby(level=-1).transform("sum") > 0]
    place = pd.factorize(rows.index.droplevel(-1))[0]
    phi, stderr, fitted = (_two_way_slope if date_effects else _within_slope)(rows, place, method)
    margin = float(stats.t.ppf(0.975, len(used) - 1)) * stderr
    return PanelFit(
        phi=phi,
        stderr=stderr,
        interval=(phi - margin, phi + margin),
        nobs=len(rows),
        places=len(used),
        left_out=tuple(name for name in samples if name not in used),
        falls=sum(one.falls for one in samples.values()),
        dropped=sum(one.dropped + len(one.rows) for one in samples.values()) - len(rows),
        unreported=sum(one.unreported for one in samples.values()),
        method=method,
        _rows=rows.assign(fitted=fitted),
    )


def _within_slope(
    rows: pd.DataFrame, place: np.ndarray, method: str
) -> tuple[float, float, np.ndarray]:
    """Give the slope, its clustered error and the fitted cases.

    The intercepts are solved out in closed form. Regressing on a dummy for each place gives the
    same numbers, but takes seconds for a hundred places.
    """
    new, susceptible = rows["new"].to_numpy(), rows["susceptible"].to_numpy()

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(place, values)[place]

    def centered(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
        return values - total(weights * values) / total(weights)

    weights = np.ones(len(rows))
    x = centered(np.log(rows["contagious"].to_numpy()), weights)
    places = int(place.max()) + 1
    if len(rows) < places + MIN_OBSERVATIONS or np.abs(x).max() < 1e-9:
        raise NotEstimableError("not estimable: too few dates differ in recent cases in any place")

    def poisson_mean(slope: float) -> np.ndarray:
        shape = susceptible * np.exp(slope * x)
        return shape * total(new) / total(shape)

    def score(slope: float) -> float:
        return x @ (new - poisson_mean(slope))

    if method == "ols":
        y = centered(np.log(new / susceptible), weights)
        phi = x @ y / (x @ x)
        residuals = y - phi * x
        fitted = new * np.exp(-residuals)
    else:
        if not score(STEEPEST) < -1e-9 < 1e-9 < score(-STEEPEST):
            raise ConvergenceError(f"the Poisson regression has no slope within ±{STEEPEST}")
        phi = brentq(score, -STEEPEST, STEEPEST)
        weights = fitted = poisson_mean(phi)
        residuals, x = new - fitted, centered(x, weights)

    scores = np.bincount(place, x * residuals)
    small_sample = places / (places - 1) * (len(rows) - 1) / (len(rows) - places - 1)
    return float(phi), float(np.sqrt(small_sample * scores @ scores) / (weights @ x**2)), fitted


def _two_way_slope(
    rows: pd.DataFrame, place: np.ndarray, method: str
) -> tuple[float, float, np.ndarray]:
    dates = pd.get_dummies(rows.index.get_level_values(-1), drop_first=True)
    x = np.log(rows["contagious"].to_numpy())
    regressors = np.column_stack([x, pd.get_dummies(place), dates])
    count = regressors.shape[1]
    if len(rows) < count + MIN_OBSERVATIONS or np.linalg.matrix_rank(regressors) < count:
        raise NotEstimableError("not estimable: the places differ too little on their shared dates")
    result = regress(rows, regressors, method, cov_type="cluster", cov_kwds={"groups": place})
    fitted = rows["susceptible"].to_numpy() * np.exp(regressors @ result.params)
    return float(result.params[0]), float(np.sqrt(result.cov_params()[0, 0])), fitted


def _for(place: Hashable, name: str, value: Any) -> Any:
    if not isinstance(value, Mapping):
        return value
    if place not in value:
        raise ParameterError(f"{name} has no entry for {place!r}")
    return value[place]
