"""The behavioral SIR model with a changing passing rate, a vaccine and news that comes late."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon._jit import jit
from epiecon.errors import ParameterError, check_range
from epiecon.inputs import on_arrays, read_days
from epiecon.results import Columns, as_frame
from epiecon.sir.epidemic import Epidemic, check_start, run_to_end
from epiecon.sir.integrated import check_ends, reproduction_number
from epiecon.vigilance.game import Values
from epiecon.vigilance.model import BehavioralSIR

if TYPE_CHECKING:
    import pandas as pd

MAX_STEPS = 5_000_000
# No rate moves a share by more than this fraction of itself in one step.
MAX_CHANGE_PER_STEP = 0.025


def _calendar(times: Any) -> np.ndarray:
    return read_days(times, flat=False, past=True)


@dataclass(frozen=True, kw_only=True)
class Lockdown:
    """Remove the share `cut` of β for `days` days from day `start`.

    >>> Lockdown(start=10, days=5, cut=0.25)([9, 10, 15]).tolist()
    [1.0, 0.75, 1.0]
    """

    start: float
    days: float
    cut: float

    def __post_init__(self) -> None:
        check_range("start", self.start, at_least=0)
        check_range("days", self.days, at_least=0)
        check_range("cut", self.cut, at_least=0, at_most=1)

    @property
    def settled(self) -> float:
        """The day on which it ends."""
        return self.start + self.days

    def __call__(self, times: ArrayLike) -> Values:
        since = _calendar(times) - self.start
        return 1.0 - self.cut * ((since >= 0) & (since < self.days))


@dataclass(frozen=True, kw_only=True)
class Seasons:
    """Swing β by the share `amplitude` either way over 365 days, with its top on day `peak`.

    >>> float(Seasons(amplitude=0.2, peak=30)(30))
    1.2
    """

    amplitude: float
    peak: float = 0

    def __post_init__(self) -> None:
        check_range("amplitude", self.amplitude, at_least=0, at_most=1)
        check_range("peak", self.peak)

    def __call__(self, times: ArrayLike) -> Values:
        return 1 + self.amplitude * np.cos(2 * np.pi * (_calendar(times) - self.peak) / 365)


@dataclass(frozen=True, kw_only=True)
class Variant:
    """Raise β by the share `advantage` as a variant takes over along a logistic curve.

    It makes up half of all cases on day `midpoint`, and goes from 10% to 90% in `days` days.

    >>> float(Variant(midpoint=100, advantage=0.5)(100))
    1.25
    """

    midpoint: float
    advantage: float
    days: float = 60

    def __post_init__(self) -> None:
        check_range("midpoint", self.midpoint)
        check_range("advantage", self.advantage, at_least=0)
        check_range("days", self.days, above=0)

    @property
    def settled(self) -> float:
        """The day by which it makes up all but a ten-thousandth of cases."""
        return self.midpoint + 2.1 * self.days

    def __call__(self, times: ArrayLike) -> Values:
        log_odds = math.log(81) * (_calendar(times) - self.midpoint) / self.days
        return 1 + self.advantage * (1 + np.tanh(log_odds / 2)) / 2


@dataclass(frozen=True, kw_only=True)
class Vaccination:
    """From day `start`, make the share `rate` of the population immune each day.

    Only the susceptible are vaccinated. The campaign ends when it has reached the share
    `coverage` of the population, or when nobody susceptible is left.

    >>> Vaccination(start=10, rate=0.01, coverage=0.5).planned([0, 20, 100]).tolist()
    [0.0, 0.1, 0.5]
    """

    start: float
    rate: float
    coverage: float = 1

    def __post_init__(self) -> None:
        check_range("start", self.start, at_least=0)
        check_range("rate", self.rate, at_least=0, at_most=1)
        check_range("coverage", self.coverage, at_least=0, at_most=1)

    def planned(self, times: ArrayLike) -> Values:
        """Give the share vaccinated by each day, if the susceptible do not run out."""
        return np.clip(self.rate * (_calendar(times) - self.start), 0, self.coverage)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A behavioral SIR epidemic in which β(t) is the model's β times each of the `changes`.

    A change is a `Lockdown`, `Seasons`, a `Variant`, or any function from the day to a
    factor. People know today's β, but act on the prevalence of `lag` days ago; until day `lag`
    they act on the seed.

    >>> lockdown = Lockdown(start=30, days=60, cut=0.5)
    >>> Scenario(changes=[lockdown]).path(100).beta[[29, 30]].tolist()
    [0.5, 0.25]
    """

    model: BehavioralSIR = field(default_factory=BehavioralSIR)
    changes: Sequence[Callable[[np.ndarray], ArrayLike]] = ()
    vaccination: Vaccination | None = None
    lag: float = 0

    def __post_init__(self) -> None:
        check_range("lag", self.lag, at_least=0)
        if not isinstance(self.model, BehavioralSIR):
            raise ParameterError(f"model must be a BehavioralSIR, not {self.model!r}")
        if not (isinstance(self.changes, Sequence) and all(map(callable, self.changes))):
            raise ParameterError(f"changes must be a list of functions, not {self.changes!r}")
        if not isinstance(self.vaccination, Vaccination | None):
            raise ParameterError(f"vaccination must be a Vaccination, not {self.vaccination!r}")
        object.__setattr__(self, "changes", tuple(self.changes))

    def beta(self, times: ArrayLike) -> np.ndarray:
        """Give the passing rate before vigilance on given days."""
        days = _calendar(times)
        rates = np.full(days.shape, float(self.model.beta))
        for change in self.changes:
            factors = on_arrays(change, days)
            if not (np.isfinite(factors) & (factors >= 0)).all():
                raise ParameterError(f"changes must give finite factors of at least 0: {change!r}")
            rates *= factors
        return rates

    @property
    def r0(self) -> float:
        """The basic reproduction number on day 0."""
        return reproduction_number(float(self.beta(0)), self.model.recovery)

    def simulate(self, initial: float = 1e-6, immune: float = 0) -> Epidemic:
        """Run an epidemic until it is over, and past every `Lockdown` and `Variant`.

        A function of your own that changes β only after the epidemic has gone quiet, and after the
        second year, can go unseen: use `path` for that.
        """
        check_ends(self.model.recovery)
        settled = max([365, *(getattr(change, "settled", 0) for change in self.changes)])
        # Whole years, so that the seasons cannot hide whether prevalence is falling.
        return run_to_end(self, initial, immune, 2 * 365 * math.ceil((settled + self.lag) / 365))

    def path(
        self, days: Any = None, initial: float = 1e-6, immune: float = 0, *, times: Any = None
    ) -> "pd.DataFrame":
        """Give the epidemic on `times`. One whole number in their place means days 0 to `days`.

        The columns are the shares `susceptible`, `infected`, `recovered`, `vaccinated` and
        `ever_infected`, with `incidence`, `beta`, `passing_rate` and `vigilance`. Shares are good
        to about four digits, and a run may take at most five million steps.
        """
        if (days is None) == (times is None):
            raise ParameterError("path takes either times or a number of days")
        if not isinstance(days, Real):
            return as_frame(self.path_arrays(days if times is None else times, initial, immune))
        check_range("days", days, at_least=1, at_most=MAX_STEPS // 10, integer=True)
        calendar = np.arange(int(float(days)) + 1)
        return as_frame(self.path_arrays(calendar, initial, immune) | {"day": calendar})

    def path_arrays(self, times: Any, initial: float = 1e-6, immune: float = 0) -> Columns:
        """Give `path` on `times` as NumPy arrays, with `day` first. It needs no pandas."""
        model, days, left = self.model, read_days(times), check_start(initial, immune)
        last = math.ceil(days.max(initial=0))
        per_day = self._steps_per_day(last)
        # One more step than needed, so that the last day's rates are recorded too.
        edges = np.arange(last * per_day + 2) / per_day
        marks = np.unique([np.floor(days * per_day), np.ceil(days * per_day)]).astype(np.int64)
        campaign = self.vaccination or Vaccination(start=0, rate=0)
        recorded = _integrate(
            self.beta(edges[:-1] + 0.5 / per_day),
            np.diff(campaign.planned(edges)),
            per_day,
            marks,
            float(model.recovery),
            float(model.phi),
            float(model.gamma * model.loss),
            model.belief == "exact",
            float(self.lag),
            float(left),
            float(initial),
        )
        susceptible, infected, vaccinated, news = (
            np.interp(days * per_day, marks, row) if days.size else row for row in recorded
        )
        beta = self.beta(days)
        # Stakes are proportional to β, so a game with β = 1 gives them per unit of it.
        unit = BehavioralSIR(beta=1, phi=model.phi, loss=model.loss, belief=model.belief)
        stakes = np.maximum(beta * unit.stakes(news, susceptible), 1)
        passing = beta * stakes ** (model.phi - 1)
        ever = 1 - immune - susceptible - vaccinated
        return {
            "day": days,
            "susceptible": susceptible,
            "infected": infected,
            "recovered": immune + ever - infected,
            "vaccinated": vaccinated,
            "ever_infected": ever,
            "incidence": passing * susceptible * infected,
            "beta": beta,
            "passing_rate": passing,
            "vigilance": stakes**model.phi - 1,
        }

    def _steps_per_day(self, days: int) -> int:
        fastest = max(
            self.beta(np.arange(min(days, MAX_STEPS // 10) + 1)).max(), self.model.recovery
        )
        per_day = max(10, math.ceil(fastest / MAX_CHANGE_PER_STEP))
        if days * per_day > MAX_STEPS:
            raise ParameterError(
                f"days={days} needs {days * per_day:,} steps at these rates, "
                f"and the limit is {MAX_STEPS:,}"
            )
        return per_day


def plateau(model: BehavioralSIR, susceptible: float = 1) -> float:
    """Give the prevalence at which vigilance holds BS equal to r, with S frozen and q = 1.

    It is zero if βS ≤ r. A result above 1 − S means that the epidemic never gets there.

    >>> round(plateau(BehavioralSIR(beta=0.2, recovery=0.1, phi=0.5, loss=1e4)), 6)
    0.004
    """
    check_range("susceptible", susceptible, at_least=0, at_most=1)
    _check_plateau(model)
    reproduction = model.beta * susceptible / model.recovery
    if reproduction <= 1:
        return 0.0
    with np.errstate(over="ignore"):
        return float(model.threshold * np.float64(reproduction) ** (1 / (1 - model.phi)))


def critical_lags(model: BehavioralSIR) -> tuple[float, float]:
    """Give the lags in days past which prevalence rings around its plateau, and never settles.

    >>> [round(lag, 1) for lag in critical_lags(BehavioralSIR(recovery=1 / 7, phi=0.6))]
    [6.4, 27.5]
    """
    _check_plateau(model)
    pull = model.recovery * (1 - model.phi)
    return 1 / (math.e * pull), math.pi / (2 * pull)


def _check_plateau(model: BehavioralSIR) -> None:
    if model.phi == 1 or model.recovery == 0 or model.loss == 0 or model.belief != "one":
        raise ParameterError(
            f"a plateau needs phi below 1, recovery and loss above 0, and belief='one': {model!r}"
        )


@jit()
def _integrate(
    betas: np.ndarray,
    doses: np.ndarray,
    per_day: int,
    marks: np.ndarray,
    recovery: float,
    phi: float,
    gamma_loss: float,
    exact: bool,
    lag: float,
    susceptible: float,
    initial: float,
) -> np.ndarray:
    """Step S and ln I by the midpoint rule, and give S, I, the vaccinated and the news at `marks`.

    SciPy has no solver for delay equations. Here ln I is kept at every half step, and the news is
    interpolated from that record.
    """
    step = 1 / per_day
    logs = np.full(2 * len(betas) + 2, math.log(initial))
    recorded = np.empty((4, len(marks)))
    vaccinated, row = 0.0, 0
    for n in range(len(betas)):
        trial = susceptible
        # The first pass goes half a step. The second uses the rates found there for a whole one.
        for half in range(2):
            then = max(2 * n + half - 2 * lag * per_day, 0.0)
            k = int(then)
            news = math.exp(min(logs[k] + (then - k) * (logs[k + 1] - logs[k]), 0.0))
            infected = math.exp(logs[2 * n + half])
            if row < len(marks) and marks[row] == n:
                recorded[:, row] = susceptible, infected, vaccinated, news
                row += 1
            belief = trial / (trial + news) if exact and news > 0 else 1.0
            stakes = gamma_loss * betas[n] * belief * news
            passing = betas[n] * max(stakes, 1.0) ** (phi - 1)
            part = (half + 1) / 2
            logs[2 * n + half + 1] = logs[2 * n] + part * step * (passing * trial - recovery)
            spared = max(susceptible - part * step * passing * trial * infected, 0.0)
            given = min(part * doses[n], spared)
            trial = spared - given
        susceptible, vaccinated = trial, vaccinated + given
    return recorded
