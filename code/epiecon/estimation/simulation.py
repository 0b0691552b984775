"""Simulated epidemics with a known φ, and the incidence regression on hundreds of them at once."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import expit
from scipy.stats import norm

from epiecon.errors import (
    ConvergenceError,
    DataError,
    NotEstimableError,
    ParameterError,
    check_choice,
    check_range,
)
from epiecon.estimation.core.rows import MIN_OBSERVATIONS, UNITS, window_periods
from epiecon.estimation.core.slope import (
    NEWEY_WEST_LAGS,
    Slope,
    difference,
    least_squares,
    newey_west,
)
from epiecon.estimation.core.zeros import flattening, near_floor
from epiecon.estimation.regression import MAX_ITERATIONS
from epiecon.results import Result

WINDOW = 14
TESTING_MIDPOINT, TESTING_DAYS = 10, 5
MAX_RUN_DAYS = 2_000_000


@dataclass(frozen=True, kw_only=True)
class World:
    """An epidemic built to obey the incidence regression, with complications to switch on.

    With c the infections of the previous `window` days, today's are Poisson with mean
    β c min(1, (c / `threshold`)^(φ − 1)), so `phi=1` is plain SIR and `beta` is a rate per day. The
    window before day 0 holds `initial` infections on average, times a factor for each run whose log
    has the standard deviation `stagger`. The mean is multiplied by

    - a shock with mean one, whose log has standard deviation `noise` and daily `persistence`;
    - `lockdown`, phased in over the week around `lockdown_day` (nobody's vigilance offsets it);
    - from `lockdown_day` on, c over its value on that day, to the power `tilt`, which adds to φ;
    - S^(1 + `inequality`), where S is the share of `population` not yet infected and `inequality`
      is the variance of a gamma-distributed susceptibility with mean one.

    The share `detected` is reported. With `testing` above one, it starts that many times lower and
    climbs along an S-curve in the first weeks. `misreporting` is the standard deviation of a daily
    log error in the reports. With `clumping`, infections are negative binomial, and their variance
    is 1 + `clumping` times their mean. `step=7` runs the `days` in weekly steps, each with seven
    times the mean, and the shocks and errors are then weekly.

    >>> World(phi=0.8).simulate(runs=3, seed=0).shape
    (74, 3)
    """

    phi: float = 1.0
    beta: float = 0.25
    threshold: float = 1.0
    initial: float = 100.0
    stagger: float = 0.0
    days: int = 60
    noise: float = 0.0
    persistence: float = 0.0
    lockdown: float = 1.0
    lockdown_day: int = 30
    population: float = 1e15
    inequality: float = 0.0
    detected: float = 1.0
    testing: float = 1.0
    misreporting: float = 0.0
    clumping: float = 0.0
    tilt: float = 0.0
    window: int = WINDOW
    step: int = 1

    def __post_init__(self) -> None:
        for name in ("phi", "detected"):
            check_range(name, getattr(self, name), above=0, at_most=1)
        for name in ("beta", "threshold", "lockdown"):
            check_range(name, getattr(self, name), above=0)
        for name in ("stagger", "noise", "inequality", "misreporting"):
            check_range(name, getattr(self, name), at_least=0, at_most=10)
        check_range("population", self.population, at_least=1, at_most=1e15)
        check_range("initial", self.initial, above=0, below=self.population)
        check_range("days", self.days, at_least=MIN_OBSERVATIONS, at_most=10_000, integer=True)
        check_range("lockdown_day", self.lockdown_day, at_least=0)
        check_range("persistence", self.persistence, at_least=0, below=1)
        check_range("testing", self.testing, at_least=1)
        check_range("clumping", self.clumping, at_least=0)
        check_range("tilt", self.tilt, at_least=-self.phi, at_most=1)
        check_choice("step", self.step, UNITS)
        window_periods(self.window, self.step)

    def simulate(self, runs: int, seed: int) -> pd.DataFrame:
        """Give reported cases with a column for each run. Day 0 is January 1, 2020."""
        check_range(
            "runs",
            runs,
            at_least=1,
            at_most=MAX_RUN_DAYS // max(self.days, self.window),
            integer=True,
        )
        random = np.random.default_rng(seed)
        days, past = np.arange(-self.window, self.days, self.step), self.window // self.step
        new = np.zeros((len(days), runs))
        seeds = self.initial * np.exp(self.stagger * random.standard_normal(runs))
        new[:past] = random.poisson(np.outer(self._history(), seeds))
        policy = self.lockdown ** np.clip((days - self.lockdown_day) / 7 + 0.5, 0, 1)
        shock, left = random.standard_normal(runs), self.population - new.sum(axis=0)
        pivot = None
        for row in range(past, len(days)):
            contagious = new[row - past : row].sum(axis=0)
            passing = (
                self.step * self.beta * np.maximum(contagious / self.threshold, 1) ** (self.phi - 1)
            )
            if self.tilt and days[row] >= self.lockdown_day:
                pivot = np.maximum(contagious, 1) if pivot is None else pivot
                passing = passing * (np.maximum(contagious, 1) / pivot) ** self.tilt
            luck = np.exp(self.noise * shock - self.noise**2 / 2)
            exposed = (left / self.population) ** (1 + self.inequality)
            mean = passing * contagious * luck * policy[row] * exposed
            if (mean > left).any():
                raise ParameterError(
                    f"day {days[row]} would infect too many for one step, more than are left: "
                    "lower beta or days, or raise population"
                )
            if self.clumping:
                mean = random.gamma(mean / self.clumping, self.clumping)
            new[row] = np.minimum(random.poisson(mean), left)
            left -= new[row]
            fresh = np.sqrt(1 - self.persistence**2) * random.standard_normal(runs)
            shock = self.persistence * shock + fresh

        found = self.detected * (
            1 - (1 - 1 / self.testing) * expit((TESTING_MIDPOINT - days) / TESTING_DAYS)
        )
        reports = random.binomial(new.astype(np.int64), found[:, None])
        errors = self.misreporting * random.standard_normal(new.shape) - self.misreporting**2 / 2
        dates = pd.Timestamp("2020-01-01") + pd.to_timedelta(days, unit="D")
        return pd.DataFrame(np.rint(reports * np.exp(errors)), dates.rename("date"))

    def _history(self) -> np.ndarray:
        """Spread the seed over the window as steady growth at day 0's passing rate would."""
        past = self.window // self.step
        passing = self.step * self.beta * max(self.initial / self.threshold, 1) ** (self.phi - 1)
        growth = np.abs(np.roots([1, *[-passing] * past])).max()
        weights = growth ** np.arange(past)
        return weights / weights.sum()


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimates(Result):
    """The incidence regression on many simulated epidemics. Arrays have one entry for each.

    - `runs`: the position of each epidemic among the columns given.
    - `phi`: the slopes.
    - `error`: their corrected errors, infinite where the sample can support no interval.
    - `low`: the lower ends of their 95% intervals, likewise.
    - `high`: the upper ends.
    - `flattening`: how far the dropping of zeros has probably lowered each slope.
    - `newey_west`: their Newey–West errors.
    - `textbook`: their errors if days are independent, with a constant variance in logs ("ols") or
      a variance equal to the mean ("poisson").
    - `failed`: the number of epidemics that gave no slope, and have no entry.
    """

    runs: np.ndarray
    phi: np.ndarray
    error: np.ndarray
    low: np.ndarray
    high: np.ndarray
    flattening: np.ndarray
    newey_west: np.ndarray
    textbook: np.ndarray
    failed: int
    _slope: Slope = field(repr=False)

    def to_frame(self) -> pd.DataFrame:
        """Give each epidemic's slope, errors and interval."""
        names = ("phi", "error", "low", "high", "flattening", "newey_west", "textbook")
        columns = {name: getattr(self, name) for name in names}
        return pd.DataFrame(columns, pd.Index(self.runs, name="run"))

    def coverage(self, truth: float, errors: str = "corrected") -> float:
        """Give the share of 95% intervals that contain `truth`, among runs that have one.

        With "newey_west" or "textbook" `errors`, an interval reaches 1.96 of them to each side.
        """
        check_choice("errors", errors, ["corrected", "newey_west", "textbook"])
        if errors != "corrected":
            margin = norm.ppf(0.975) * getattr(self, errors)
            return float(np.mean(np.abs(self.phi - truth) <= margin))
        if not (given := np.isfinite(self.error)).any():
            raise NotEstimableError("not estimable: no run can support an interval")
        return float(np.mean(((self.low <= truth) & (truth <= self.high))[given]))

    @property
    def refused(self) -> float:
        """The share of all runs that have no interval."""
        return float((self.failed + np.isinf(self.error).sum()) / (self.failed + len(self.phi)))

    @property
    def rejects_sir(self) -> float:
        """The share of slopes whose interval lies wholly below one."""
        return float(np.mean(self.high < 1))


def estimate_runs(
    cases: pd.DataFrame,
    method: str = "ols",
    skip: int = WINDOW,
    *,
    window: int = WINDOW,
    step: int = 1,
) -> Estimates:
    """Do what `fit_incidence` does to each column of complete counts, all at once.

    The rows are `step` days apart, and those of the first `skip` days serve only as history.

    >>> slopes = estimate_runs(World(phi=0.8, beta=1).simulate(runs=50, seed=0)).phi
    >>> round(float(slopes.mean()), 2)
    0.8
    """
    check_choice("method", method, ["ols", "poisson"])
    check_choice("step", step, UNITS)
    check_range("skip", skip, at_least=0, below=len(cases) * step, integer=True)
    counts, first = cases.to_numpy(float).T, -(-skip // step)
    if not np.all(np.isfinite(counts) & (counts >= 0)):
        raise DataError("every count must be a number from zero up. Else use fit_incidence")
    past = window_periods(window, step)
    padded = np.pad(counts, ((0, 0), (past, 0)))[:, first:-1]
    stock, new = sliding_window_view(padded, past, axis=1).sum(axis=2), counts[:, first:]
    both = (stock > 0) & (new > 0)
    used = both if method == "ols" else stock > 0
    estimable = (both.sum(axis=1) >= MIN_OBSERVATIONS) & _varies(stock, both) & _varies(new, used)
    if not estimable.any():
        raise NotEstimableError("not estimable: no run has enough days with new and recent cases")
    zeros = ((stock > 0) & ~used).sum(axis=1)[estimable]
    flattened = flattening(stock, used)[estimable]

    # Used days go first, in order, since lags count observations.
    order = np.argsort(~used[estimable], axis=1, kind="stable")
    new, stock, used = (np.take_along_axis(one[estimable], order, 1) for one in (new, stock, used))
    x, y = np.log(np.where(used, stock, 1)), np.log(np.where(new > 0, new, 0.5))
    if method == "ols":
        slope = least_squares(x, y, used * 1.0)
        scale = (used * slope.residuals**2).sum(axis=1) / (slope.count - 2)
    else:
        slope, scale = _poisson(x, new, used, y), 1
    refused = slope.hinges | near_floor(np.average(y, axis=1, weights=used), zeros)
    uncertainty = slope.uncertainty().unless(refused)
    low, high = uncertainty.interval(slope.value, flattened)
    return Estimates(
        runs=np.flatnonzero(estimable),
        phi=slope.value,
        error=uncertainty.error,
        low=low,
        high=high,
        flattening=flattened,
        newey_west=newey_west(slope.scores, NEWEY_WEST_LAGS[step]),
        textbook=np.sqrt(scale / (slope.weights * slope.spread**2).sum(axis=1)),
        failed=int((~estimable).sum()),
        _slope=slope,
    )


def break_pvalues(before: Estimates, after: Estimates) -> np.ndarray:
    """Do the test of `fit_break` on two periods of the same epidemics, all at once."""
    if not np.array_equal(before.runs, after.runs):
        raise NotEstimableError("not estimable: some runs give a slope in only one period")
    uncertainty = difference(before._slope, after._slope).unless(
        np.isinf(before.error + after.error)
    )
    return uncertainty.pvalue(after.phi - before.phi, after.flattening, -before.flattening)


def _varies(values: np.ndarray, where: np.ndarray) -> np.ndarray:
    return values.max(axis=1, where=where, initial=0) > values.min(
        axis=1, where=where, initial=np.inf
    )


def _poisson(x: np.ndarray, new: np.ndarray, used: np.ndarray, line: np.ndarray) -> Slope:
    """Iterate weighted least squares, from the log counts in `line`."""
    for _ in range(MAX_ITERATIONS):
        mean, before = np.exp(line), line
        working = line + new / mean - 1
        slope = least_squares(x, working, used * mean)
        line = used * (working - slope.residuals)
        if np.abs(line - before).max() < 1e-9:
            return slope
    raise ConvergenceError(f"a Poisson regression did not converge in {MAX_ITERATIONS} iterations")
