"""The 2009 H1N1 pandemic in the United States: a scenario fitted to its tipping point."""

from datetime import date
from functools import cache

import numpy as np
from scipy.optimize import root

from epiecon.errors import ConvergenceError
from epiecon.vigilance.model import BehavioralSIR
from epiecon.vigilance.scenarios import Scenario, Seasons, Vaccination

# The round figures of Engle et al., Section 6.
TIPPING_DATE = date(2009, 10, 31)
INFECTED_AT_TIPPING, VACCINATED_AT_TIPPING = 0.14, 0.07
INFECTED_AT_END, VACCINATED_AT_END = 0.20, 0.25

# Illustrative assumptions. At a tenth of this loss, nobody in the fitted epidemic is vigilant.
FIRST_DATE, LAST_DATE = date(2009, 4, 15), date(2010, 6, 30)
VACCINE_DATE, WINTER_DATE = date(2009, 10, 1), date(2010, 1, 15)
SEED, RECOVERY, LOSS = 1e-5, 1 / 4, 2e4


def day(when: date) -> int:
    """Count days from the first infections.

    >>> day(TIPPING_DATE)
    199
    """
    return (when - FIRST_DATE).days


@cache
def fitted(phi: float) -> Scenario:
    """Choose β and its seasonal swing so that prevalence turns on the paper's date and share.

    The share infected in the end is not fitted, and so it tests the scenario.

    >>> path = fitted(0.85).path(day(LAST_DATE), SEED)
    >>> int(path.infected.idxmax())
    199
    """
    tipping, first_dose = day(TIPPING_DATE), day(VACCINE_DATE)
    pace = VACCINATED_AT_TIPPING / (tipping - first_dose)

    def scenario(unknowns: np.ndarray) -> Scenario:
        # The solver is unconstrained, so β is its exponential and the swing its logistic.
        beta, amplitude = np.exp(unknowns[0]), 1 / (1 + np.exp(-unknowns[1]))
        return Scenario(
            model=BehavioralSIR(beta=beta, recovery=RECOVERY, phi=phi, loss=LOSS),
            changes=[Seasons(amplitude=amplitude, peak=day(WINTER_DATE))],
            vaccination=Vaccination(start=first_dose, rate=pace, coverage=VACCINATED_AT_END),
        )

    def misses(unknowns: np.ndarray) -> np.ndarray:
        then = scenario(unknowns).path(tipping, SEED).iloc[-1]
        reproduction = then.passing_rate * then.susceptible / RECOVERY
        return np.log([then.ever_infected / INFECTED_AT_TIPPING, reproduction])

    solution = root(misses, [np.log(1.4 * RECOVERY), -1.5])
    if not solution.success:
        raise ConvergenceError(f"no scenario with phi={phi} was found to fit the tipping point")
    return scenario(solution.x)
