"""Fit the whole path of a behavioral SIR or plain SIR epidemic to reported cases."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.special import kl_div

from epiecon.errors import ConvergenceError, NotEstimableError, check_range
from epiecon.estimation.sample import MAX_WINDOW, UNITS, Date, on_calendar, parse_date
from epiecon.vigilance import BehavioralSIR

MIN_DATES = 10
MAX_EVALUATIONS = 400
LOG_BETA = np.log([1e-3, 10])
PHI = (0.02, 0.999)


@dataclass(frozen=True, kw_only=True)
class _Course:
    """An epidemic whose day 0 is `start`, with the share `detected` reported at once."""

    model: BehavioralSIR
    initial: float
    population: float
    detected: float
    start: pd.Timestamp

    def expected(self, periods: int, step: int = 1) -> np.ndarray:
        """Give the expected cases in each of the first `periods` spells of `step` days."""
        noons = np.arange(periods * step) + 0.5
        incidence = self.model.path(noons, self.initial)["incidence"].to_numpy()
        return self.detected * self.population * incidence.reshape(periods, step).sum(axis=1)


@dataclass(frozen=True, kw_only=True)
class PathFit(_Course):
    """The best-fitting epidemic, and its Poisson `deviance` from counts `step` days apart."""

    deviance: float
    nobs: int
    falls: int
    unreported: int
    step: int
    _cases: pd.Series = field(repr=False, compare=False)

    def to_frame(self) -> pd.DataFrame:
        """Give the `new` and the `fitted` cases on the dates used."""
        return pd.DataFrame({"new": self._cases, "fitted": self.predict(0)}).dropna()

    def predict(self, ahead: int = 0) -> pd.Series:
        """Give expected cases by date, from the start to `ahead` days past the last date."""
        check_range("ahead", ahead, at_least=0, at_most=MAX_WINDOW, integer=True)
        periods = len(self._cases) + ahead // self.step
        dates = pd.date_range(self.start, periods=periods, freq=f"{self.step}D", name="date")
        return pd.Series(self.expected(periods, self.step), dates)


def fit_path(
    cases: pd.Series,
    population: float,
    *,
    behavioral: bool = True,
    start: Date | None = None,
    end: Date | None = None,
    recovery: float = 1 / 14,
    detected: float | None = 0.1,
) -> PathFit:
    """Choose β and the seed, and if `behavioral` also φ and the loss, to fit daily or weekly cases.

    The fit minimizes Poisson deviance from several starting points, with β in [0.001, 10] and φ in
    [0.02, 0.999]. `detected=None` also fits the share of infections reported. Nobody is immune
    at `start`, which defaults to the first case. Negative counts are set to zero and unreported
    dates skipped; both are counted.

    There are no standard errors: departures from one deterministic path are far from independent.
    If vigilance is on from the first day, only one combination of β and the loss is identified.

    >>> from epiecon.datasets import country_cases, population
    >>> fit = fit_path(country_cases("Sweden"), population("Sweden"), end="2020-05-31")
    >>> fit.model.phi < 0.9, len(fit.predict(28)) - fit.nobs
    (True, 28)
    """
    check_range("recovery", recovery, above=0, at_most=2)
    if detected is not None:
        check_range("detected", detected, above=0, at_most=1)
    counts, step = on_calendar(cases)
    counts = counts.loc[parse_date("start", start) : parse_date("end", end)]
    if (counts > 0).sum() < MIN_DATES:
        raise NotEstimableError(
            f"not estimable: {(counts > 0).sum()} {UNITS[step]} have cases, "
            f"and at least {MIN_DATES} are needed"
        )
    if start is None:
        counts = counts.loc[(counts > 0).idxmax() :]
    new = counts.clip(lower=0)
    check_range("population", population, above=float(new.sum()) / (detected or 1))

    problem = _Problem(
        new=new.to_numpy(),
        step=step,
        behavioral=behavioral,
        fits_detected=detected is None,
        base=_Course(
            model=BehavioralSIR(phi=1, recovery=recovery),
            initial=0.0,
            population=population,
            detected=detected or min(1, 2 * new.sum() / population),
            start=new.index[0],
        ),
    )
    best, deviance = problem.solve()
    return PathFit(
        **vars(best),
        deviance=deviance,
        nobs=int(new.count()),
        falls=int((counts < 0).sum()),
        unreported=int(new.isna().sum()),
        step=step,
        _cases=new,
    )


@dataclass(frozen=True, kw_only=True)
class _Problem:
    """The search. The seed and the threshold are measured in reported cases, and in logs."""

    new: np.ndarray
    step: int
    behavioral: bool
    fits_detected: bool
    base: _Course

    def bounds(self) -> dict[str, tuple[float, float]]:
        base, total = self.base, np.nansum(self.new)
        people = base.population * base.detected
        bounds = {"beta": tuple(LOG_BETA), "seed": (-12, np.log(total / 2))}
        if self.behavioral:
            bounds |= {"phi": PHI, "threshold": (-5, np.log(people))}
        if self.fits_detected:
            bounds["detected"] = (np.log(0.6 * total / base.population), 0)
        return bounds

    def guesses(self) -> list[dict[str, float]]:
        """Start once from fast growth that bends early, and once from slow growth."""
        recovery = self.base.model.recovery
        daily = self.new[self.new > 0] / self.step
        first, most = daily[:5].mean(), daily.max()
        slow = np.log(1 + most / first) / (len(self.new) * self.step)
        return [
            {
                "beta": np.log(recovery + growth),
                "seed": np.log(first / (recovery + growth)),
                "phi": phi,
                "threshold": np.log(bend * most / recovery),
                "detected": np.log(self.base.detected),
            }
            for growth, phi, bend in [(4 * slow, 0.5, 0.03), (slow, 0.9, 0.3)]
        ]

    def course(self, values: dict[str, float]) -> _Course:
        base = self.base
        detected = float(np.exp(values["detected"])) if self.fits_detected else base.detected
        people, beta = base.population * detected, float(np.exp(values["beta"]))
        phi, loss = 1.0, 0.0
        if self.behavioral:
            phi = float(values["phi"])
            loss = float(people / np.exp(values["threshold"]) / beta * 2 * phi / (1 - phi))
        return replace(
            base,
            model=replace(base.model, beta=beta, phi=phi, loss=loss),
            initial=float(np.exp(values["seed"]) / people),
            detected=detected,
        )

    def solve(self) -> tuple[_Course, float]:
        bounds, reported = self.bounds(), ~np.isnan(self.new)
        low, high = np.array(list(bounds.values())).T
        observed = self.new[reported]

        def course(point: np.ndarray) -> _Course:
            return self.course(dict(zip(bounds, point, strict=True)))

        def residuals(point: np.ndarray) -> np.ndarray:
            expected = course(point).expected(len(self.new), self.step)[reported] + 1e-100
            return np.sign(observed - expected) * np.sqrt(2 * np.abs(kl_div(observed, expected)))

        searches = [
            least_squares(
                residuals,
                np.clip([guess[name] for name in bounds], low, high),
                bounds=(low, high),
                diff_step=1e-5,
                ftol=1e-5,
                max_nfev=MAX_EVALUATIONS,
            )
            for guess in self.guesses()
        ]
        if not (finished := [search for search in searches if search.success]):
            raise ConvergenceError(f"the path fit did not converge in {MAX_EVALUATIONS} steps")
        best = min(finished, key=lambda search: search.cost)
        return course(best.x), float(2 * best.cost)
