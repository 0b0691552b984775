"""Fit the whole path of a behavioral SIR or plain SIR epidemic to reported cases."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.optimize import OptimizeResult, least_squares
from scipy.special import kl_div

from epiecon.errors import ConvergenceError, NotEstimableError, check_range
from epiecon.estimation.core.influence import Influence, weigh
from epiecon.estimation.core.rows import MAX_WINDOW, UNITS
from epiecon.estimation.core.slope import Slope
from epiecon.estimation.regression import coefficient
from epiecon.estimation.sample import Date, on_calendar, parse_date
from epiecon.results import Result
from epiecon.vigilance import BehavioralSIR

MIN_DATES = 10
MAX_EVALUATIONS = 400
R0 = (0.014, 140)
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
        incidence = self.model.path_arrays(noons, self.initial)["incidence"]
        return self.detected * self.population * incidence.reshape(periods, step).sum(axis=1)


@dataclass(frozen=True, kw_only=True)
class PathFit(_Course, Result):
    """The epidemic that best fits a whole series of cases.

    - `model`: the fitted model, with rates per day.
    - `initial`: the share of people infected on day 0.
    - `population`: the number of people.
    - `detected`: the share of infections reported.
    - `start`: the date of day 0.
    - `deviance`: the Poisson deviance of the counts from the path.
    - `at_bounds`: those of "beta", "seed", "phi", "threshold" and "detected" that ended at a limit
      of the search, so that the data did not determine them.
    - `nobs`: the days or weeks used.
    - `falls`: the negative counts, which were set to zero.
    - `unreported`: the days or weeks with no count.
    - `step`: the days between counts, 1 or 7.
    """

    deviance: float
    at_bounds: tuple[str, ...]
    nobs: int
    falls: int
    unreported: int
    step: int
    _cases: pd.Series = field(repr=False, compare=False)
    _problem: "_Problem" = field(repr=False, compare=False)
    _search: OptimizeResult = field(repr=False, compare=False)

    @cached_property
    def influence(self) -> Influence:
        """Whether a few dates carry φ, or β in plain SIR. It takes another search, on first use."""
        problem, reported = self._problem, np.flatnonzero(self._cases.notna())

        def refit(kept: np.ndarray) -> tuple[float, float]:
            rest = problem.slope(problem.solve(reported[kept], [self._search.x]))
            return float(rest.value), float(rest.uncertainty(own_past=False).error)

        slope = problem.slope(self._search)
        return weigh(float(slope.value), slope.changes, self._cases.index[reported], refit)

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

    The fit minimizes Poisson deviance from several starting points, with β / `recovery` in [0.014,
    140] and φ in [0.02, 0.999]. `recovery` is a rate per day, and `detected` is the share of
    infections reported. Their defaults are COVID-19's, and `detected=None` fits that share too.
    Nobody is immune at `start`, which defaults to the first case. Negative counts are set to zero
    and unreported dates skipped; both are counted.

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
    best = problem.solve(np.flatnonzero(new.notna()), problem.guesses())
    return PathFit(
        **vars(problem.course_at(best.x)),
        deviance=float(2 * best.cost),
        at_bounds=problem.at_bounds(best.x),
        nobs=int(new.count()),
        falls=int((counts < 0).sum()),
        unreported=int(new.isna().sum()),
        step=step,
        _cases=new,
        _problem=problem,
        _search=best,
    )


@dataclass(frozen=True, kw_only=True)
class _Problem:
    """The search. The seed and the threshold are measured in reported cases, and in logs."""

    new: np.ndarray
    step: int
    behavioral: bool
    fits_detected: bool
    base: _Course

    @cached_property
    def bounds(self) -> dict[str, tuple[float, float]]:
        base, total = self.base, np.nansum(self.new)
        people = base.population * base.detected
        recovery = base.model.recovery
        # A long infection's stock can exceed all the cases in the sample.
        seed = min(max(total / 2, 2 * self.daily[:5].mean() / recovery), people / 2)
        bounds = {"beta": tuple(np.log(recovery * np.array(R0))), "seed": (-12, np.log(seed))}
        if self.behavioral:
            bounds |= {"phi": PHI, "threshold": (-5, np.log(people))}
        if self.fits_detected:
            bounds["detected"] = (np.log(0.6 * total / base.population), 0)
        return bounds

    @cached_property
    def daily(self) -> np.ndarray:
        """The positive counts, per day."""
        return self.new[self.new > 0] / self.step

    def guesses(self) -> list[np.ndarray]:
        """Start once from fast growth that bends early, and once from slow growth."""
        recovery = self.base.model.recovery
        first, most = self.daily[:5].mean(), self.daily.max()
        slow = np.log(1 + most / first) / (len(self.new) * self.step)
        guesses = [
            {
                "beta": np.log(recovery + growth),
                "seed": np.log(first / (recovery + growth)),
                "phi": phi,
                "threshold": np.log(bend * most / recovery),
                "detected": np.log(self.base.detected),
            }
            for growth, phi, bend in [(4 * slow, 0.5, 0.03), (slow, 0.9, 0.3)]
        ]
        return [np.array([guess[name] for name in self.bounds]) for guess in guesses]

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

    def course_at(self, point: np.ndarray) -> _Course:
        return self.course(dict(zip(self.bounds, point, strict=True)))

    def at_bounds(self, point: np.ndarray) -> tuple[str, ...]:
        pairs = zip(self.bounds.items(), point, strict=True)
        return tuple(name for (name, ends), at in pairs if np.isclose(ends, at, 0, 1e-3).any())

    def slope(self, search: OptimizeResult) -> Slope:
        """Give φ, or β in plain SIR, as a coefficient of the regression tangent to the path."""
        model, design = self.course_at(search.x).model, -search.jac
        if self.behavioral:
            return coefficient(design, list(self.bounds).index("phi"), model.phi, search.fun)
        return coefficient(design / model.beta, 0, model.beta, search.fun)

    def solve(self, used: np.ndarray, guesses: list[np.ndarray]) -> OptimizeResult:
        """Fit the counts at the positions `used`, and give the best search that finished."""
        low, high = np.array(list(self.bounds.values())).T
        observed = self.new[used]

        def residuals(point: np.ndarray) -> np.ndarray:
            expected = self.course_at(point).expected(len(self.new), self.step)[used] + 1e-100
            return np.sign(observed - expected) * np.sqrt(2 * np.abs(kl_div(observed, expected)))

        searches = [
            least_squares(
                residuals,
                np.clip(guess, low, high),
                bounds=(low, high),
                diff_step=1e-5,
                ftol=1e-5,
                max_nfev=MAX_EVALUATIONS,
            )
            for guess in guesses
        ]
        if not (finished := [search for search in searches if search.success]):
            raise ConvergenceError(f"the path fit did not converge in {MAX_EVALUATIONS} steps")
        return min(finished, key=lambda search: search.cost)
