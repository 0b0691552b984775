"""The moments that the calibration targets, computed from its parameters."""

import numpy as np
import pandas as pd

from epiecon.young_old.economy import YoungOldEconomy
from epiecon.young_old.equilibrium import YEAR, Problem
from epiecon.young_old.household import FEVER, HEALTHY, INFECTED, OUTSIDE, Array
from epiecon.young_old.outcome import HOURS
from epiecon.young_old.policy import YoungOldPolicy


def _weeks_severe(economy: YoungOldEconomy) -> Array:
    return 1 / (1 - (1 - economy.severe_recovery) * (1 - np.array(economy.fatality)))


def _weeks_mild(economy: YoungOldEconomy) -> Array:
    return 1 / (1 - (1 - economy.worsening) * (1 - np.array(economy.mild_recovery)))


def _share_severe(economy: YoungOldEconomy) -> Array:
    return economy.worsening * (1 - np.array(economy.mild_recovery)) * _weeks_mild(economy)


def _contacts(problem: Problem) -> tuple[Array, Array]:
    """Give each age's time outside when healthy, and in all over a case, while Covid is rare."""
    economy, tested = problem.economy, np.array(problem.policy.testing)
    outside = problem.riskless_plans[0, :, :, OUTSIDE]
    unaware = (1 - tested) * outside[:, FEVER]
    aware = (tested + _weeks_mild(economy) - 1) * outside[:, INFECTED]
    in_hospital = _share_severe(economy) * _weeks_severe(economy) * economy.hospital_contact
    return outside[:, HEALTHY], unaware + aware + in_hospital


def reproduction_number(economy: YoungOldEconomy, policy: YoungOldPolicy | None = None) -> float:
    """Give the cases per case while Covid is rare, under the first week of `policy`.

    This is the leading eigenvalue of the next-generation matrix. It ignores deaths from other
    causes during an infection.

    >>> round(reproduction_number(YoungOldEconomy()), 2)
    2.67
    """
    problem = Problem(economy, policy or YoungOldPolicy())
    healthy, contagious = _contacts(problem)
    meetings = 1 - economy.mixing + economy.mixing * np.diag(1 / np.array(problem.disease.space))
    generation = economy.infectiousness * meetings * np.outer(problem.sizes * healthy, contagious)
    return float(np.linalg.eigvals(generation).real.max())


def averaged_reproduction_number(economy: YoungOldEconomy) -> float:
    """Give the reproduction number of a population in which everyone is the average person."""
    problem = Problem(economy, YoungOldPolicy())
    healthy, contagious = _contacts(problem)
    return float(economy.infectiousness * (problem.sizes @ healthy) * (problem.sizes @ contagious))


def rise_at_home(normal: dict[str, float], other: dict[str, float]) -> float:
    """Give the proportional rise in time at home from one week to another."""
    return (HOURS - other["outside"]) / (HOURS - normal["outside"]) - 1


def moments(economy: YoungOldEconomy) -> pd.DataFrame:
    """Set the model's moments beside those in the slides of Brotherhood et al. (2021)."""
    young, old = economy.week("young"), economy.week("old")
    work = young["work_outside"] + young["telework"]
    colds = YEAR * economy.cold_risk / HOURS
    severe, stay = _share_severe(economy), _weeks_severe(economy)
    dying = 1 - economy.severe_recovery * stay
    sick = economy.week("young", weight=economy.altruism)
    remote = 0.36
    remote_wage = economy.telework_productivity - economy.telework_decay * remote
    rows = {
        "Hours of work a week": (40, work),
        "Hours of leisure outside": (17.3, young["leisure_outside"]),
        "Telework, % of work": (8, 100 * young["telework"] / work),
        "Output lost if 36% telework, %": (10, 100 * remote * (1 - remote_wage)),
        "Spending on outings, % of income": (12.5, 100 * young["spending"] / young["earnings"]),
        "Pension, % of earnings": (60, 100 * economy.pension / young["earnings"]),
        "Rise in time at home when sick, %": (50, 100 * rise_at_home(young, sick)),
        "Colds a year, young": (3, colds * young["outside"]),
        "Colds a year, old": (3, colds * old["outside"]),
        "Reproduction number": (2.5, reproduction_number(economy)),
        "Cases that turn severe, young, %": (3.33, 100 * severe[0]),
        "Cases that turn severe, old, %": (9.1, 100 * severe[1]),
        "Severe cases that die, young, %": (14.2, 100 * dying[0]),
        "Severe cases that die, old, %": (65, 100 * dying[1]),
        "Weeks in critical care, young": (3.5, stay[0]),
        "Weeks in critical care, old": (3.5, stay[1]),
        "Patients' contact, hours in 24": (3.8, 24 * economy.hospital_contact),
        "Years left to the old": (20, 1 / (1 - economy.survival[1]) / YEAR),
    }
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=["Slides", "Ours"], dtype=float)
    return frame.rename_axis("Moment")
