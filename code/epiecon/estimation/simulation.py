"""Simulated epidemics with a known φ, and the incidence regression on hundreds of them at once."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit
from scipy.stats import norm

from epiecon.errors import (
    ConvergenceError,
    NotEstimableError,
    ParameterError,
    check_choice,
    check_range,
)
from epiecon.estimation.regression import MAX_ITERATIONS, NEWEY_WEST_LAGS
from epiecon.estimation.sample import MIN_OBSERVATIONS

WINDOW = 14
TESTING_MIDPOINT, TESTING_DAYS = 10, 5
MAX_RUN_DAYS = 2_000_000


@dataclass(frozen=True, kw_only=True)
class World:
    """An epidemic built to obey the incidence regression, with complications to switch on.

    With c the infections of the previous 14 days, today's are Poisson with mean
    β c min(1, (c / `threshold`)^(φ − 1)), so `phi=1` is plain SIR. The 14 days before day 0 hold
    `initial` infections on average, times a factor for each run whose log has the standard
    deviation `stagger`. The mean is multiplied by

    - a shock with mean one, whose log has standard deviation `noise` and daily `persistence`;
    - `lockdown`, phased in over the week around `lockdown_day` (nobody's vigilance offsets it);
    - S^(1 + `inequality`), where S is the share of `population` not yet infected and `inequality`
      is the variance of a gamma-distributed susceptibility with mean one.

    The share `detected` is reported. With `testing` above one, it starts that many times lower and
    climbs along an S-curve in the first weeks. `misreporting` is the standard deviation of a daily
    log error in the reports.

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

    def simulate(self, runs: int, seed: int) -> pd.DataFrame:
        """Give reported cases with a column for each run. Day 0 is January 1, 2020."""
        check_range("runs", runs, at_least=1, at_most=MAX_RUN_DAYS // self.days, integer=True)
        random = np.random.default_rng(seed)
        days = np.arange(-WINDOW, self.days)
        new = np.zeros((len(days), runs))
        seeds = self.initial * np.exp(self.stagger * random.standard_normal(runs))
        new[:WINDOW] = random.poisson(np.outer(self._history(), seeds))
        policy = self.lockdown ** np.clip((days - self.lockdown_day) / 7 + 0.5, 0, 1)
        shock, left = random.standard_normal(runs), self.population - new.sum(axis=0)
        for row in range(WINDOW, len(days)):
            contagious = new[row - WINDOW : row].sum(axis=0)
            passing = self.beta * np.maximum(contagious / self.threshold, 1) ** (self.phi - 1)
            luck = np.exp(self.noise * shock - self.noise**2 / 2)
            exposed = (left / self.population) ** (1 + self.inequality)
            mean = passing * contagious * luck * policy[row] * exposed
            if (mean > left).any():
                raise ParameterError(
                    f"day {days[row]} would infect too many for a daily step, more than are left: "
                    "lower beta or days, or raise population"
                )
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
        """Spread the seed over the 14 days as steady growth at day 0's passing rate would."""
        passing = self.beta * max(self.initial / self.threshold, 1) ** (self.phi - 1)
        growth = np.abs(np.roots([1, *[-passing] * WINDOW])).max()
        weights = growth ** np.arange(WINDOW)
        return weights / weights.sum()


@dataclass(frozen=True, kw_only=True)
class Estimates:
    """One slope for each run, with two standard errors. `failed` runs were not estimable."""

    phi: np.ndarray
    newey_west: np.ndarray
    textbook: np.ndarray
    failed: int

    def coverage(self, truth: float, errors: str = "newey_west") -> float:
        """Give the share of 95% intervals that contain `truth`."""
        check_choice("errors", errors, ["newey_west", "textbook"])
        return float(np.mean(np.abs(self.phi - truth) <= norm.ppf(0.975) * getattr(self, errors)))

    @property
    def rejects_sir(self) -> float:
        """The share of runs whose Newey–West interval lies wholly below one."""
        return float(np.mean(self.phi + norm.ppf(0.975) * self.newey_west < 1))


def estimate_runs(cases: pd.DataFrame, method: str = "ols", skip: int = WINDOW) -> Estimates:
    """Do what `fit_incidence` does to each column of complete daily counts, all at once.

    The first `skip` days serve only as history. "Textbook" errors take days to be independent,
    with a constant variance in logs ("ols") or a variance equal to the mean ("poisson").

    >>> slopes = estimate_runs(World(phi=0.8, beta=1).simulate(runs=50, seed=0)).phi
    >>> round(float(slopes.mean()), 2)
    0.8
    """
    check_choice("method", method, ["ols", "poisson"])
    check_range("skip", skip, at_least=0, below=len(cases), integer=True)
    stock = cases.shift(fill_value=0).rolling(WINDOW, min_periods=1).sum().to_numpy(float)[skip:]
    new = cases.to_numpy(float)[skip:]
    both = (stock > 0) & (new > 0)
    varies = np.where(both, stock, 0).max(axis=0) > np.where(both, stock, np.inf).min(axis=0)
    estimable = (both.sum(axis=0) >= MIN_OBSERVATIONS) & varies
    if not estimable.any():
        raise NotEstimableError("not estimable: no run has enough days with new and recent cases")
    used = (both if method == "ols" else stock > 0)[:, estimable]

    # Used days go first, in order, since Newey–West lags count observations.
    order = np.argsort(~used, axis=0, kind="stable")
    new, stock = (np.take_along_axis(one[:, estimable], order, 0) for one in (new, stock))
    used = np.take_along_axis(used, order, 0)
    x = np.log(np.where(used, stock, 1))
    y, weights = np.log(np.where(new > 0, new, 0.5)), used * 1.0
    phi, line, spread = _weighted_line(x, y, weights)
    residuals = used * (y - line)
    scale = (residuals**2).sum(axis=0) / (used.sum(axis=0) - 2)
    if method == "poisson":
        phi, weights, spread = _poisson(x, new, used, y)
        residuals, scale = used * new - weights, 1

    scores, lags = spread * residuals, NEWEY_WEST_LAGS[1]
    variance = (scores**2).sum(axis=0)
    for lag in range(1, lags + 1):
        variance += 2 * (1 - lag / (lags + 1)) * (scores[lag:] * scores[:-lag]).sum(axis=0)
    information = (weights * spread**2).sum(axis=0)
    return Estimates(
        phi=phi,
        newey_west=np.sqrt(variance) / information,
        textbook=np.sqrt(scale / information),
        failed=int((~estimable).sum()),
    )


def _weighted_line(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, ...]:
    """Give each column's slope, its fitted line, and x less its mean."""
    spread = x - np.average(x, axis=0, weights=weights)
    slope = (weights * spread * y).sum(axis=0) / (weights * spread**2).sum(axis=0)
    return slope, np.average(y, axis=0, weights=weights) + slope * spread, spread


def _poisson(
    x: np.ndarray, new: np.ndarray, used: np.ndarray, line: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Iterate weighted least squares. Give the slopes, the fitted means, and x less its mean."""
    for _ in range(MAX_ITERATIONS):
        mean, before = np.exp(line), line
        slope, line, spread = _weighted_line(x, line + new / mean - 1, used * mean)
        line = used * line
        if np.abs(line - before).max() < 1e-9:
            return slope, used * mean, spread
    raise ConvergenceError(f"a Poisson regression did not converge in {MAX_ITERATIONS} iterations")
