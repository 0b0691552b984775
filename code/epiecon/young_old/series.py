"""An equilibrium's weekly series. `YoungOldOutcome.to_frame` says what each means."""

import numpy as np

from epiecon.young_old import population
from epiecon.young_old.household import (
    EARNINGS,
    FEVER,
    HEALTHY,
    INFECTED,
    OUTSIDE,
    RECOVERED,
    Array,
)
from epiecon.young_old.parameters import HOURS
from epiecon.young_old.problem import Response


def weekly_series(solution: Response) -> dict[str, Array]:
    """Give each series by week and by young, old and all, per person at the start."""
    problem, economy, plans = solution.problem, solution.problem.economy, solution.plans[:-1]
    masses, risk = problem.run(plans)
    masses = masses[:-1] / problem.sizes[:, None]
    shares = dict(zip(population.COMPARTMENTS, np.moveaxis(masses, 2, 0), strict=True))
    cases = shares["fever_covid"] + shares["infected"]
    # What each compartment that chooses does, times its mass.
    totals = plans[:, :, population.STATE_OF] * masses[:, :, : population.SEVERE, None]
    outside = totals[..., OUTSIDE]
    exposure = outside[:, :, : population.COVID].sum(2)
    contagious = outside[:, :, [population.COVID, population.INFECTED]].sum(2)
    contagious += economy.hospital_contact * shares["severe"]
    contagious[problem.risky_weeks :] = 0
    # An illness shows as a fever in the next week.
    fevers = np.vstack([[0, 0], ((risk + economy.cold_risk) * exposure * economy.survival)[:-1]])
    earlier, hours = np.vstack([[0, 0], risk[:-1]]), HOURS * plans[..., OUTSIDE]
    series = shares | {
        "cases": cases,
        "incidence": risk * exposure,
        "tests": fevers * problem.policy.testing,
        "output": totals[..., EARNINGS].sum(2),
        "risk": risk,
        "belief": earlier / (earlier + economy.cold_risk),
        "price": solution.prices[:-1, :, HEALTHY],
        "penalty": problem.penalties[:-1, :, HEALTHY],
        "hours_healthy": hours[:, :, HEALTHY],
        "hours_fever": hours[:, :, FEVER],
        "hours_infected": hours[:, :, INFECTED],
        "hours_recovered": hours[:, :, RECOVERED],
        "value": solution.wellbeing[:-1, :, HEALTHY],
        "susceptible": shares["healthy"] + shares["fever_cold"],
        "prevalence": cases + shares["severe"],
        "contagion": contagious,
    }
    return {name: np.column_stack([path, path @ problem.sizes]) for name, path in series.items()}
