"""An SIR epidemic whose passing rate may fall as a power of prevalence, solved to ten digits."""

import math
from abc import abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epiecon.errors import ConvergenceError, ParameterError
from epiecon.inputs import read_days
from epiecon.results import Columns
from epiecon.sir import _integrator
from epiecon.sir._integrator import Rates
from epiecon.sir.epidemic import Epidemic, PathModel, check_start


class IntegratedModel(PathModel):
    """What `SIR` and `BehavioralSIR` share."""

    beta: float
    recovery: float

    @abstractmethod
    def _rates(self, exposed: float) -> Rates:
        """Describe the model to the integrator, when the share `exposed` is not immune."""

    @property
    def r0(self) -> float:
        """The basic reproduction number, β/r: infections by a first case, before anyone reacts."""
        return reproduction_number(self.beta, self.recovery)

    def simulate(self, initial: float = 1e-6, immune: float = 0) -> Epidemic:
        """Run an epidemic until it is over, however long that takes.

        It is over when the cases that remain, now and to come, are under a billionth of those so
        far. If prevalence only falls, the peak is the first cases, on day 0.
        """
        check_ends(self.recovery)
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

    def path_arrays(self, times: Any, initial: float = 1e-6, immune: float = 0) -> Columns:
        days = read_days(times)
        rates, knots, _ = self._solve(initial, immune, days.max(initial=0))
        rows = np.searchsorted(knots[:, 0], days, side="right") - 1
        log_left, log_infected, hazard = _integrator.states_at(rates, knots, rows, days)
        # Rounding can leave a share a hair outside [0, 1].
        susceptible, infected = rates.exposed * np.exp(log_left), np.exp(log_infected).clip(max=1)
        return {
            "day": days,
            "susceptible": susceptible,
            "infected": infected,
            "recovered": (immune - rates.exposed * np.expm1(log_left) - infected).clip(min=immune),
            "incidence": hazard * susceptible,
        }

    def _solve(
        self, initial: float, immune: float, horizon: float
    ) -> tuple[Rates, NDArray[np.float64], int]:
        check_start(initial, immune)
        rates = self._rates(float(1 - immune))
        start = math.log1p(-initial / rates.exposed), math.log(initial)
        knots, peak = _integrator.solve(rates, start, float(horizon))
        if not len(knots):
            raise ConvergenceError(
                f"{self} from initial={initial} is too extreme to solve in "
                f"{_integrator.MOST_STEPS:,} steps"
            )
        return rates, knots, peak


def reproduction_number(passing: float, recovery: float) -> float:
    """Give infections a day times days infected, which is infinite if nobody recovers."""
    return passing / recovery if recovery else math.inf if passing else 0.0


def check_ends(recovery: float) -> None:
    if recovery == 0:
        raise ParameterError("recovery must be above 0 for an epidemic to end; path allows 0")
