"""The behavioral SIR model: the vigilance game, played every day of an epidemic."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from epiecon.errors import ConvergenceError, ParameterError, check_range
from epiecon.vigilance import _integrator
from epiecon.vigilance._bernoulli import log_breakout
from epiecon.vigilance.game import Values, VigilanceGame

MOST_DAILY_ROWS = 100_000


@dataclass(frozen=True, kw_only=True)
class BehavioralSIR(VigilanceGame):
    """S' = −BSI and I' = BSI − rI, where B is the game's equilibrium passing rate.

    `recovery` is r, per day. The defaults are those of Figure 5 in Engle et al. An epidemic starts
    with the share `initial` contagious, the share `immune` out of its reach, and everyone else
    susceptible.

    >>> run = BehavioralSIR(phi=0.85).simulate(initial=1e-6)
    >>> round(run.peak_time), round(run.peak_prevalence, 3), round(run.final_size, 3)
    (67, 0.278, 0.935)
    """

    recovery: float = 1 / 17

    def __post_init__(self) -> None:
        super().__post_init__()
        check_range("recovery", self.recovery, at_least=0)

    def simulate(self, initial: float = 1e-6, immune: float = 0) -> "Epidemic":
        """Run an epidemic until it is over, however long that takes.

        It is over when the cases that remain, now and to come, are under a billionth of those so
        far. If prevalence only falls, the peak is the seed, on day 0.

        >>> BehavioralSIR(beta=0.05).simulate().peak_time
        0.0
        """
        if self.recovery == 0:
            raise ParameterError(
                "recovery must be above 0 for an epidemic to end; path and breakout allow 0"
            )
        rates, knots, peak = self._solve(initial, immune, math.inf)
        return Epidemic(
            model=self,
            initial=initial,
            immune=immune,
            peak_time=float(knots[peak, 0]),
            peak_prevalence=math.exp(knots[peak, 2]) if peak else initial,
            herd_share=-rates.exposed * math.expm1(knots[peak, 1]) if peak else initial,
            final_size=-rates.exposed * math.expm1(knots[-1, 1]),
            duration=float(knots[-1, 0]),
        )

    def path(self, times: ArrayLike, initial: float = 1e-6, immune: float = 0) -> pd.DataFrame:
        """Give the shares susceptible, infected and recovered, and incidence, on given days.

        >>> BehavioralSIR().path([30, 60]).infected.round(3).tolist()
        [0.019, 0.262]
        """
        days = np.atleast_1d(_days(times))
        if days.ndim > 1:
            raise ParameterError(f"times must be a flat list of days, not of shape {days.shape}")
        rates, knots, _ = self._solve(initial, immune, days.max(initial=0))
        rows = np.searchsorted(knots[:, 0], days, side="right") - 1
        log_left, log_infected, hazard = _integrator.states_at(rates, knots, rows, days)
        # Rounding can leave a share a hair outside [0, 1].
        susceptible, infected = rates.exposed * np.exp(log_left), np.exp(log_infected).clip(max=1)
        recovered = (immune - rates.exposed * np.expm1(log_left) - infected).clip(min=immune)
        return pd.DataFrame(
            np.column_stack([susceptible, infected, recovered, hazard * susceptible]),
            index=pd.Index(days, name="day"),
            columns=["susceptible", "infected", "recovered", "incidence"],
        )

    def breakout(self, times: ArrayLike, initial: float = 1e-6, immune: float = 0) -> Values:
        """Give prevalence in closed form, with S held at 1 − `immune` and the belief at q = 1.

        It is accurate while few have been infected. Nobody is used up, so later on it can pass
        one, and in time overflow to infinity. `immune` gives the restart after a lockdown.

        >>> BehavioralSIR().breakout([10, 30]).round(5).tolist()
        [8e-05, 0.02003]
        """
        days, rates = _days(times), self._rates(initial, immune)
        spread = self.beta * rates.exposed
        if rates.log_stakes == -math.inf:
            logs = math.log(initial) + (spread - self.recovery) * days
        else:
            start = math.log(initial) + rates.log_stakes
            logs = -rates.log_stakes + log_breakout(
                days, start, spread=spread, recovery=self.recovery, damping=rates.damping
            )
        with np.errstate(over="ignore"):
            return np.exp(logs)

    def herd_locus(self, prevalence: ArrayLike) -> Values:
        """Give the susceptible share S at which a given prevalence stands still: BS = r.

        Prevalence rises at any larger S. A result above 1 − I says that it falls even with
        nobody recovered.

        >>> BehavioralSIR(beta=0.2, recovery=0.1).herd_locus([0, 0.01]).round(3).tolist()
        [0.5, 0.853]
        """
        check_range("beta", self.beta, above=0)
        passing = self.passing_rate(prevalence)
        if self.belief == "one" or self.recovery == 0:
            return self.recovery / passing
        # S = (r/β) x(S)^(1−φ) is a contraction in ln S, which climbs to the root from r/β.
        scale = self.gamma * self.beta * self.loss
        infected = np.asarray(prevalence, dtype=float)
        locus = least = self.recovery / self.beta
        for _ in range(_integrator.MOST_STEPS):
            stakes = scale * infected * locus / (locus + infected)
            locus, before = least * np.maximum(stakes, 1) ** (1 - self.phi), locus
            if np.allclose(locus, before, rtol=1e-13, atol=0):
                return locus
        raise ConvergenceError(f"the herd-immunity locus of {self} did not converge")

    def _rates(self, initial: float, immune: float) -> _integrator.Rates:
        check_range("initial", initial, above=0, below=1)
        check_range("immune", immune, at_least=0, below=1 - initial)
        factors = (self.gamma, self.beta, self.loss)
        return _integrator.Rates(
            beta=float(self.beta),
            recovery=float(self.recovery),
            damping=float(1 - self.phi),
            log_stakes=sum(map(math.log, factors)) if all(factors) else -math.inf,
            exact=self.belief == "exact",
            exposed=float(1 - immune),
        )

    def _solve(
        self, initial: float, immune: float, horizon: float
    ) -> tuple[_integrator.Rates, NDArray[np.float64], int]:
        rates = self._rates(initial, immune)
        start = math.log1p(-initial / rates.exposed), math.log(initial)
        knots, peak = _integrator.solve(rates, start, float(horizon))
        if not len(knots):
            raise ConvergenceError(
                f"{self} from initial={initial} is too extreme to solve in "
                f"{_integrator.MOST_STEPS:,} steps"
            )
        return rates, knots, peak


@dataclass(frozen=True, kw_only=True)
class Epidemic:
    """A whole epidemic, from `BehavioralSIR.simulate`. Times are in days.

    `herd_share` is the share of the population infected by the peak, and `final_size` the share
    ever infected. Both count the seed, and neither counts those immune at the start.

    >>> run = BehavioralSIR().simulate()
    >>> round(run.herd_share, 3), int(run.to_frame().infected.idxmax())
    (0.621, 67)
    """

    model: BehavioralSIR
    initial: float
    immune: float
    peak_time: float
    peak_prevalence: float
    herd_share: float
    final_size: float
    duration: float

    def to_frame(self, times: ArrayLike | None = None) -> pd.DataFrame:
        """Give the path on `times`, or else on every day to the end.

        An epidemic of over 100,000 days gets that many rows, at gaps that widen from one day.
        """
        if times is None:
            last = math.ceil(self.duration)
            times = np.arange(min(last, MOST_DAILY_ROWS) + 1.0)
            if last > MOST_DAILY_ROWS:
                times *= np.geomspace(1, last / MOST_DAILY_ROWS, len(times))
        return self.model.path(times, self.initial, self.immune)


def _days(times: ArrayLike) -> NDArray[np.float64]:
    given = np.asarray(times)
    if given.dtype.kind not in "iuf":
        raise ParameterError(f"times must be numbers of days, not values of type {given.dtype}")
    days = given.astype(float)
    bad = ~(np.isfinite(days) & (days >= 0))
    if bad.any():
        check_range("times", float(days[bad][0]), at_least=0)
    return days
