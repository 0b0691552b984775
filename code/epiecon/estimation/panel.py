"""The incidence regression on many places at once, each with its own intercept."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from epiecon.errors import ConvergenceError, NotEstimableError, ParameterError
from epiecon.estimation.core.influence import Influence, weigh
from epiecon.estimation.core.rows import MIN_OBSERVATIONS, UNITS
from epiecon.estimation.core.slope import BIAS_ALLOWANCE, Slope, Uncertainty
from epiecon.estimation.core.zeros import floor_warning
from epiecon.estimation.regression import coefficient, regress
from epiecon.estimation.sample import Date, build_sample
from epiecon.results import Result

MIN_PLACES = 3
STEEPEST = 20  # No Poisson slope is sought beyond ±20.


@dataclass(frozen=True, kw_only=True)
class PanelFit(Result):
    """One prevalence elasticity φ for several places.

    - `phi`: the common slope. It has no unit, and is 1 in SIR.
    - `error`: its standard error, from leaving out each place in turn.
    - `interval`: the 95% interval. Pooling shrinks chance and not bias, so with many places and
      small counts, prefer "poisson".
    - `why_no_interval`: None, or why the sample can support no interval. Then `error` is infinite,
      and `interval` is the whole line.
    - `influence`: whether a few observations, each a place and a date, carry `phi`.
    - `flattening`: how far the dropping of zeros has probably lowered `phi`. The interval reaches
      further on that side by one and a half times this. It is 0 for "poisson".
    - `stderr`: the usual error clustered by place. It is too small when places are few or unequal.
      Use `error`.
    - `nobs`: the days or weeks used, over all places.
    - `places`: the number of places used.
    - `left_out`: the places with no usable case.
    - `falls`: the negative counts, which were set to zero.
    - `dropped`: the days or weeks left out for too few cases, or too few reports before them.
    - `unreported`: the days or weeks with no count.
    - `method`: "ols" or "poisson".
    """

    phi: float
    error: float
    interval: tuple[float, float]
    why_no_interval: str | None
    influence: Influence
    flattening: float
    stderr: float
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
    min_contagious: float = 0,
) -> PanelFit:
    """Estimate one φ for several places, by the rules of `fit_incidence`.

    `cases` maps each place to its new cases, or has a column for each. `start` and `end` are one
    date for all, or a date for each place. Only the places are taken to be independent.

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
            min_contagious,
        )
        for place, series in cases.items()
    }
    tallies = [one.rows for one in samples.values()]
    if len({one.step for one in tallies}) > 1:
        raise ParameterError("cases must be on one calendar, not some daily and some weekly")
    used = {place: one.to_frame() for place, one in samples.items() if one.rows.new.any()}
    if len(used) < MIN_PLACES:
        raise NotEstimableError(
            f"not estimable: {len(used)} places have both new and recent cases, "
            f"and clustered errors need at least {MIN_PLACES}"
        )
    rows, place = _with_cases(pd.concat(used), date_effects)
    if np.ptp(rows["new"]) == 0:
        raise NotEstimableError(
            f"not estimable: every date used has the same count, {rows['new'].iloc[0]:g}"
        )
    solve = _two_way_slope if date_effects else _within_slope
    slope, stderr, fitted = solve(rows, place, method)

    def refit(kept: np.ndarray) -> tuple[float, float]:
        rest = solve(*_with_cases(rows[kept], date_effects), method)[0]
        return float(rest.value), float(rest.uncertainty().error)

    zeros = sum(one.zeros for one in tallies)
    reason = floor_warning(rows["new"].to_numpy(), zeros, UNITS[tallies[0].step])
    shares = np.bincount(place, slope.shares)
    if shares.max() > 1 - 1e-9:
        reason = "recent cases change in only one place"
    flattening = float(shares @ [samples[name].rows.flattening for name in used])
    phi, uncertainty = float(slope.value), _by_place(slope, place).unless(bool(reason))
    low, high = uncertainty.interval(phi, flattening)
    return PanelFit(
        phi=phi,
        error=float(uncertainty.error),
        interval=(float(low), float(high)),
        why_no_interval=reason,
        influence=weigh(phi, slope.changes, rows.index, refit),
        flattening=flattening,
        stderr=stderr,
        nobs=len(rows),
        places=len(used),
        left_out=tuple(name for name in samples if name not in used),
        falls=sum(one.falls for one in tallies),
        dropped=sum(one.dropped + len(one) for one in tallies) - len(rows),
        unreported=sum(one.unreported for one in tallies),
        method=method,
        _rows=rows.assign(fitted=fitted),
    )


def _with_cases(rows: pd.DataFrame, date_effects: bool) -> tuple[pd.DataFrame, np.ndarray]:
    """Keep the rows whose intercepts are finite, and number their places."""
    if date_effects:
        rows = rows[rows["new"].groupby(level=-1).transform("sum") > 0]
    place = pd.factorize(rows.index.droplevel(-1))[0]
    has_cases = np.bincount(place, rows["new"])[place] > 0
    return rows[has_cases], pd.factorize(place[has_cases])[0]


def _by_place(slope: Slope, place: np.ndarray) -> Uncertainty:
    """Leave out each place in turn, and allow for the bias of a regression on the own past."""
    shares = np.bincount(place, slope.shares)
    changes = np.bincount(place, slope.scores) / np.maximum(1 - shares, 1e-9)
    # Each place's intercept adds as much bias as a single series has, so pooling never cures it.
    bias = BIAS_ALLOWANCE * len(shares) * (slope.changes**2).sum()
    return Uncertainty(np.sqrt(changes @ changes + bias**2), np.asarray(len(shares) - 1))


def _within_slope(
    rows: pd.DataFrame, place: np.ndarray, method: str
) -> tuple[Slope, float, np.ndarray]:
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
        residuals, x = new / fitted - 1, centered(x, weights)

    leverage = weights / total(weights) + weights * x**2 / (weights @ x**2)
    slope = Slope(
        value=np.asarray(phi), spread=x, weights=weights, residuals=residuals, leverage=leverage
    )
    scores = np.bincount(place, slope.scores)
    small_sample = places / (places - 1) * (len(rows) - 1) / (len(rows) - places - 1)
    return slope, float(np.sqrt(small_sample * scores @ scores)), fitted


def _two_way_slope(
    rows: pd.DataFrame, place: np.ndarray, method: str
) -> tuple[Slope, float, np.ndarray]:
    dates = pd.get_dummies(rows.index.get_level_values(-1), drop_first=True)
    x = np.log(rows["contagious"].to_numpy())
    regressors = np.column_stack([x, pd.get_dummies(place), dates])
    count = regressors.shape[1]
    if len(rows) < count + MIN_OBSERVATIONS or np.linalg.matrix_rank(regressors) < count:
        raise NotEstimableError("not estimable: the places differ too little on their shared dates")
    new, susceptible = rows["new"].to_numpy(), rows["susceptible"].to_numpy()
    clustered = {"cov_type": "cluster", "cov_kwds": {"groups": place}}
    result = regress(new, susceptible, regressors, method, **clustered)
    fitted = susceptible * np.exp(regressors @ result.params)
    noise = (np.log(new / fitted), None) if method == "ols" else (new / fitted - 1, fitted)
    slope = coefficient(regressors, 0, result.params[0], *noise)
    return slope, float(np.sqrt(result.cov_params()[0, 0])), fitted


def _for(place: Hashable, name: str, value: Any) -> Any:
    if not isinstance(value, Mapping | pd.Series):
        return value
    if place not in value:
        raise ParameterError(f"{name} has no entry for {place!r}")
    return value[place]
