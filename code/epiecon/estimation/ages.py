"""Javadi et al.'s procedure: fatality trends by age, and then a panel of weekly cases.

Every table here has a row for each week, in order, and a column for each age group. A panel may
have up to 1,000 weeks and 10,000 group-weeks.
"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import statsmodels.api as sm

from epiecon.errors import DataError, NotEstimableError, check_choice, check_range
from epiecon.estimation.ages_errors import AgeRegression
from epiecon.estimation.ages_predictions import Elasticities, error_of
from epiecon.estimation.core.influence import Influence
from epiecon.estimation.core.rows import MIN_OBSERVATIONS
from epiecon.estimation.core.slope import least_squares
from epiecon.estimation.core.student import critical
from epiecon.estimation.sample import as_dates
from epiecon.results import Result

SPECIFICATIONS = ("own-lag", "total")
MAX_WEEKS, MAX_GROUP_WEEKS = 1_000, 10_000  # Each week has a dummy, so memory grows as a square.
MIN_TREND_WEEKS = 3
MIN_SPARE_OBSERVATIONS = 5
DRISCOLL_KRAAY_LAGS = 3


@dataclass(frozen=True, kw_only=True, eq=False)
class FatalityTrends(Result):
    """Lines fitted to log case fatality rates, one for each age group.

    - `observed`: deaths per case, by week and group. It is NaN in a week that was not used.
    - `fitted`: the rates on the lines, in every week.
    - `slopes`: the change in each group's log rate, per week.
    - `errors`: the standard errors of `slopes`, corrected for leverage and persistent noise.
    - `stderrs`: their textbook errors, which are too small if the noise persists. Use `errors`.
    """

    observed: pd.DataFrame = field(repr=False)
    fitted: pd.DataFrame = field(repr=False)
    slopes: pd.Series
    errors: pd.Series
    stderrs: pd.Series

    def to_frame(self) -> pd.DataFrame:
        """Give each group's fitted first and last rate, and the weekly slope of its log."""
        columns = {
            "first": self.fitted.iloc[0],
            "last": self.fitted.iloc[-1],
            "slope": self.slopes,
            "stderr": self.stderrs,
            "weeks": self.observed.count(),
            "error": self.errors,
        }
        return pd.DataFrame(columns)


@dataclass(frozen=True, kw_only=True, eq=False)
class AgeFit(Elasticities):
    """The elasticities from a panel of weekly cases by age.

    - `phi`: the coefficient on the measure of prevalence. It has no unit. With "own-lag", it may
      measure the persistence of noise and not φ.
    - `psi`: the coefficient on log fatality, the loss elasticity. It has no unit.
    - `corrected_covariance`: their covariance matrix, allowing for leverage, persistent noise and
      the noise in `trends`. It is behind `phi_error`, `psi_error`, the intervals and `tests`.
    - `degrees`: the degrees of freedom of the t distribution that goes with it.
    - `influence`: whether a few observations, each a week and a group, carry `psi`.
    - `covariance`: the HC1 ("own-lag") or Driscoll–Kraay ("total") covariance, with the fatality
      rates taken as known. It is too small, as are `phi_stderr` and `psi_stderr`.
    - `nobs`: the group-weeks used.
    - `dropped`: the group-weeks lost to a count that has no logarithm.
    - `adjusted_r2`: the share of the variance of log cases explained, mostly by the fixed effects.
    - `specification`: "own-lag" or "total".
    - `trends`: the fitted fatality rates, or None if the rates were given.
    """

    corrected_covariance: np.ndarray = field(repr=False)
    degrees: float
    influence: Influence
    nobs: int
    dropped: int
    adjusted_r2: float
    specification: str
    trends: FatalityTrends | None = field(default=None, repr=False)

    @property
    def phi_error(self) -> float:
        """The corrected standard error of `phi`."""
        return error_of((1, 0), self.corrected_covariance)

    @property
    def psi_error(self) -> float:
        """The corrected standard error of `psi`."""
        return error_of((0, 1), self.corrected_covariance)

    def to_frame(self) -> pd.DataFrame:
        """Give both estimates and their uncorrected `stderr`. Report `intervals()` instead."""
        return super().to_frame()

    def intervals(self) -> pd.DataFrame:
        """Give both estimates, their corrected `error`, and the ends of their 95% intervals."""
        rows = {
            "phi": (self.phi, self.phi_error, *self.phi_interval),
            "psi": (self.psi, self.psi_error, *self.psi_interval),
        }
        return pd.DataFrame(rows, ["estimate", "error", "low", "high"]).T

    def tests(self) -> pd.DataFrame:
        """Test each prediction as `Elasticities.tests` does, but by t and the corrected errors."""
        return self._tests(self.corrected_covariance, self.degrees)

    def _margins(self) -> np.ndarray:
        return critical(self.degrees) * np.array([self.phi_error, self.psi_error])


def fit_ages(
    cases: pd.DataFrame,
    deaths: pd.DataFrame,
    *,
    lag: int = 3,
    trend_weeks: int | None = None,
    skip: int = 0,
    specification: str = "own-lag",
) -> AgeFit:
    """Estimate φ and ψ from weekly new cases and deaths: `fatality_trends`, then `fit_age_panel`.

    >>> from epiecon.bayes_nash.calibration import simulated_reports
    >>> fit = fit_ages(*simulated_reports(seed=0))
    >>> fit.nobs, len(fit.tests())
    (111, 5)
    """
    trends = fatality_trends(cases, deaths, lag=lag, trend_weeks=trend_weeks)
    return _fit(cases, trends.fitted, skip, specification, None, trends)


def fatality_trends(
    cases: pd.DataFrame, deaths: pd.DataFrame, *, lag: int = 3, trend_weeks: int | None = None
) -> FatalityTrends:
    """Fit log(deaths / cases `lag` weeks earlier) = a + b·week to each group.

    Weeks without a positive count of both are left out, as are those after the first
    `trend_weeks`. The lines are extended to every week.
    """
    check_range("lag", lag, at_least=0, integer=True)
    cases, deaths = _aligned(cases, deaths, "deaths")
    observed = _positive(deaths) / _positive(cases).shift(lag)
    if trend_weeks is not None:
        check_range("trend_weeks", trend_weeks, at_least=1, at_most=len(cases), integer=True)
        observed.iloc[trend_weeks:] = np.nan
    design = np.column_stack([np.ones(len(cases)), np.arange(len(cases))])
    lines, errors = {}, []
    for group, rates in observed.items():
        if rates.count() < MIN_TREND_WEEKS:
            raise NotEstimableError(
                f"not estimable: age group {group} has {rates.count()} weeks with deaths and with "
                f"cases {lag} weeks before, and a trend needs {MIN_TREND_WEEKS}. "
                "Merge the group with another, or leave it out"
            )
        lines[group] = sm.OLS(np.log(rates.to_numpy()), design, missing="drop").fit()
        weeks = np.flatnonzero(rates.notna())
        slope = least_squares(weeks, np.log(rates.to_numpy()[weeks]), np.ones(len(weeks)))
        errors.append(float(slope.uncertainty(own_past=False).error))
    fitted = np.exp([design @ line.params for line in lines.values()]).T
    return FatalityTrends(
        observed=observed,
        fitted=pd.DataFrame(fitted, cases.index, cases.columns),
        slopes=pd.Series([line.params[1] for line in lines.values()], cases.columns),
        errors=pd.Series(errors, cases.columns),
        stderrs=pd.Series([line.bse[1] for line in lines.values()], cases.columns),
    )


def fit_age_panel(
    cases: pd.DataFrame,
    fatality: pd.DataFrame,
    *,
    skip: int = 0,
    specification: str = "own-lag",
    prevalence: pd.Series | None = None,
) -> AgeFit:
    """Regress log cases on log fatality (ψ), a measure of prevalence (φ) and age effects.

    "own-lag" is the paper's: the group's own cases a week earlier, with week effects. "total" uses
    all groups' cases a week earlier, or `prevalence` if that is known. It controls for the groups'
    mean log fatality in place of week effects; in a full panel its ψ equals that from week effects
    and no lag. The first `skip` weeks serve only as lags.
    """
    return _fit(cases, fatality, skip, specification, prevalence, None)


def _fit(
    cases: pd.DataFrame,
    fatality: pd.DataFrame,
    skip: int,
    specification: str,
    prevalence: pd.Series | None,
    trends: FatalityTrends | None,
) -> AgeFit:
    check_choice("specification", specification, SPECIFICATIONS)
    check_range("skip", skip, at_least=0, integer=True)
    cases, fatality = _aligned(cases, fatality, "fatality")
    if not (fatality > 0).all(axis=None):
        raise DataError("every fatality rate must be above 0")
    outcome, risk = np.log(_positive(cases).to_numpy()), np.log(fatality.to_numpy())
    stock = _log_prevalence(cases, specification, prevalence)
    week, group = np.indices(cases.shape)
    eligible = week >= max(skip, int(prevalence is None))
    used = eligible & np.isfinite(outcome) & np.isfinite(stock)
    own_lag = specification == "own-lag"
    terms = [stock[used], risk[used], _effects(group[used])]
    if own_lag:
        terms.append(_effects(week[used])[:, 1:])
    elif np.ptp(mean_risk := risk.mean(axis=1)) > 1e-10:  # A constant would repeat the age effects.
        terms.append(mean_risk[week[used]])
    design = np.column_stack(terms)
    _check_identified(design)
    if np.ptp(week[used]) + 1 < MIN_OBSERVATIONS:
        raise NotEstimableError(f"not estimable: an error needs {MIN_OBSERVATIONS} usable weeks")
    model = sm.OLS(outcome[used], design, hasconst=True)
    if own_lag:
        result = model.fit(cov_type="HC1")
    else:
        time = week[used] - week[used].min()
        settings = {"time": time, "maxlags": DRISCOLL_KRAAY_LAGS}
        result = model.fit(cov_type="hac-groupsum", cov_kwds=settings)
    regression = AgeRegression(design, outcome[used], week[used], group[used], own_lag)
    corrected, degrees = regression.covariance(None if trends is None else trends.errors.to_numpy())
    labels = list(zip(cases.index[week[used]], cases.columns[group[used]], strict=True))
    return AgeFit(
        corrected_covariance=corrected,
        degrees=degrees,
        influence=regression.influence(labels),
        trends=trends,
        phi=float(result.params[0]),
        psi=float(result.params[1]),
        covariance=np.asarray(result.cov_params())[:2, :2],
        nobs=int(used.sum()),
        dropped=int((eligible & ~used).sum()),
        adjusted_r2=float(result.rsquared_adj),
        specification=specification,
    )


def _log_prevalence(
    cases: pd.DataFrame, specification: str, prevalence: pd.Series | None
) -> np.ndarray:
    if prevalence is None:
        stock = (cases if specification == "own-lag" else cases.sum(axis=1).to_frame()).shift()
    elif specification == "own-lag":
        raise DataError('week effects absorb a common prevalence: use specification="total"')
    elif isinstance(prevalence, pd.Series) and prevalence.index.equals(cases.index):
        stock = prevalence.to_frame()
    else:
        raise DataError("prevalence must be a pandas Series with the same weeks as cases")
    return np.broadcast_to(np.log(_positive(stock).to_numpy()), cases.shape)


def _check_identified(design: np.ndarray) -> None:
    rows, columns = design.shape
    if rows < columns + MIN_SPARE_OBSERVATIONS:
        raise NotEstimableError(
            f"not estimable: {rows} group-weeks are usable, and {columns} coefficients need at "
            f"least {columns + MIN_SPARE_OBSERVATIONS}"
        )
    if np.linalg.matrix_rank(design[:, 1:], tol=1e-8) < columns - 1:
        raise NotEstimableError(
            "not estimable: fatality moves in parallel in all age groups, so the age and week "
            "effects absorb it"
        )
    if np.linalg.matrix_rank(design, tol=1e-8) < columns:
        raise NotEstimableError(
            "not estimable: the measure of prevalence does not vary apart from the other terms"
        )


def _aligned(cases: pd.DataFrame, other: pd.DataFrame, name: str) -> list[pd.DataFrame]:
    tables = []
    for label, frame in (("cases", cases), (name, other)):
        if not isinstance(frame, pd.DataFrame):
            raise DataError(f"{label} must be a pandas DataFrame of weeks by age groups")
        if len(frame) > MAX_WEEKS or frame.size > MAX_GROUP_WEEKS:
            raise DataError(
                f"{len(frame):,} weeks by {len(frame.columns):,} age groups is past the limit of "
                f"{MAX_WEEKS:,} weeks and {MAX_GROUP_WEEKS:,} group-weeks: merge groups, or take a "
                "shorter period"
            )
        numeric = frame.apply(pd.to_numeric, errors="coerce").astype(float)
        if (bad := np.argwhere(~np.isfinite(numeric.to_numpy()))).size:
            week, group = frame.index[bad[0, 0]], frame.columns[bad[0, 1]]
            raise DataError(f"{label} has no number for age group {group} in week {week}")
        tables.append(numeric)
    if not (cases.index.equals(other.index) and cases.columns.equals(other.columns)):
        raise DataError(f"cases and {name} must have the same weeks and the same age groups")
    if cases.columns.has_duplicates:
        raise DataError("each age group must have one column")
    if len(cases.columns) < 2:
        raise NotEstimableError("not estimable: at least two age groups are needed")
    if (dates := as_dates(cases.index)) is not None:
        uneven = np.flatnonzero(np.diff(dates) != np.timedelta64(7, "D"))
        if uneven.size:
            raise DataError(f"rows must be weekly, but not after {dates[uneven[0]]:%Y-%m-%d}")
    return tables


def _positive(counts: pd.DataFrame) -> pd.DataFrame:
    return counts.where(counts > 0)


def _effects(labels: np.ndarray) -> np.ndarray:
    return (labels[:, None] == np.unique(labels)).astype(float)
