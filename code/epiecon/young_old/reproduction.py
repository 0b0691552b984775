"""The reproduction number with two ages."""

import numpy as np

from epiecon.young_old import illness
from epiecon.young_old.household import FEVER, HEALTHY, INFECTED, OUTSIDE, Array
from epiecon.young_old.problem import Problem


def contacts(problem: Problem) -> tuple[Array, Array]:
    """Give each age's time outside when healthy, and in all over a case, while Covid is rare."""
    economy, tested = problem.economy, np.array(problem.policy.testing)
    outside = problem.riskless_plans[0, :, :, OUTSIDE]
    mild, severe = illness.weeks_ill(economy)[:, 0].T
    unaware = (1 - tested) * outside[:, FEVER]
    aware = (tested + mild - 1) * outside[:, INFECTED]
    return outside[:, HEALTHY], unaware + aware + severe * economy.hospital_contact


def leading(problem: Problem) -> float:
    """Give the next-generation matrix's leading eigenvalue, under the policy's first week."""
    economy, (healthy, contagious) = problem.economy, contacts(problem)
    meetings = 1 - economy.mixing + economy.mixing * np.diag(1 / problem.sizes)
    falling_ill = problem.sizes * healthy * economy.survival
    generation = economy.infectiousness * meetings * np.outer(falling_ill, contagious)
    return float(np.linalg.eigvals(generation).real.max())


def averaged(problem: Problem) -> float:
    """Give the authors' number: the cases caused by a case drawn at random from the population."""
    healthy, contagious = (problem.sizes @ each for each in contacts(problem))
    return float(problem.economy.infectiousness * healthy * contagious)
