"""The best lockdown for each week and age.

Solving an equilibrium for every trial would be slow. So each round freezes people's prices and
beliefs, which leaves one forward run per trial, and maximizes that stand-in. The stand-in is
tilted to have the true gradient, so the rounds can stop only where the true problem does.
"""

import math
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from scipy.optimize import Bounds, minimize
from tqdm import tqdm

from epiecon.errors import ConvergenceError, check_range
from epiecon.young_old import household, population
from epiecon.young_old.equilibrium import Problem, Solution, solve
from epiecon.young_old.fixed_point import jacobian
from epiecon.young_old.household import EARNINGS, OUTSIDE, UTILITY, Array
from epiecon.young_old.policy import YoungOldPolicy
from epiecon.young_old.population import DEAD, SEVERE, STATE_OF

if TYPE_CHECKING:
    from epiecon.young_old.economy import YoungOldEconomy

# A goal scores the totals (welfare, output, deaths), and gives its derivative in each.
Goal = Callable[[Array], tuple[float, Array]]

MAX_VACCINE_WEEK = 520
# The unknowns are the levels ln(1 + penalty). At this one, people barely leave home.
_STRICTEST = math.log(41)
_STRICT_START = (0.7, 0.3)
_NUDGE = 1e-6
_MAX_ROUNDS = 60


def _welfare(totals: Array) -> tuple[float, Array]:
    return totals[0], np.array([1.0, 0.0, 0.0])


def _rewards(problem: Problem, plans: Array, altruism: Array) -> Array:
    """Give what a person in each week, age and compartment adds to each of the totals."""
    rewards = np.zeros((problem.weeks + 1, 2, 8, 3))
    flows = plans[..., UTILITY] + altruism * np.log(1 - plans[..., OUTSIDE])
    rewards[:-1, :, :SEVERE, 0] = flows[:, :, STATE_OF]
    rewards[-1, :, :DEAD, 0] = problem.normal_values[:, None]
    rewards[..., 0] *= (problem.economy.discount ** np.arange(problem.weeks + 1))[:, None, None]
    rewards[:-1, :, :SEVERE, 1] = plans[..., EARNINGS][:, :, STATE_OF]
    rewards[problem.long_run - 1, :, DEAD, 2] = 1
    return rewards


def _score(solution: Solution, goal: Goal) -> float:
    rewards = _rewards(solution.problem, solution.plans, solution.altruism)
    _, output, deaths = np.tensordot(solution.masses, rewards, 3)
    return goal(np.array([solution.welfare, output, deaths]))[0]


def _frozen(levels: Array, solution: Solution, goal: Goal) -> tuple[float, Array]:
    """Give the score of `levels` and its gradient, at the prices and beliefs of `solution`."""
    problem, altruism = solution.problem, solution.altruism

    def plans_at(levels: Array) -> Array:
        weights = altruism + problem.by_state(np.expm1(levels))
        return household.choose_each(problem.economy._tastes, weights, solution.prices)

    plans, nudged = plans_at(levels), plans_at(levels + _NUDGE)
    masses, _ = problem.run(plans)
    rewards = _rewards(problem, plans, altruism)
    score, slopes = goal(np.tensordot(masses, rewards, 3))
    direct = ((_rewards(problem, nudged, altruism) - rewards) @ slopes * masses).sum(2)
    hours = plans[..., OUTSIDE].copy(), nudged[..., OUTSIDE].copy()
    later = population.knock_on(problem.disease, *hours, masses, rewards @ slopes)
    return score, (direct[: len(levels)] + later) / _NUDGE


def _true_gradient(levels: Array, solution: Solution, goal: Goal) -> Array:
    """Differentiate the score through the equilibrium, by the implicit function theorem."""
    problem, forecast = solution.problem, solution.forecast

    def report(response: Solution) -> Array:
        return np.append(response.miss, _score(response, goal))

    by_forecast = jacobian(lambda trial: report(problem.respond(trial)), forecast)
    by_level = jacobian(
        lambda trial: report(problem.under(np.expm1(trial).reshape(-1, 2)).respond(forecast)),
        levels.ravel(),
    )
    multipliers = np.linalg.solve(by_forecast[:-1].T, by_forecast[-1])
    return (by_level[-1] - multipliers @ by_level[:-1]).reshape(-1, 2)


def _propose(levels: Array, solution: Solution, goal: Goal, exact: bool) -> Array:
    base, slope = _frozen(levels, solution, goal)
    tilt = _true_gradient(levels, solution, goal) - slope if exact else 0 * slope

    def loss(flat: Array) -> tuple[float, Array]:
        trial = flat.reshape(-1, 2)
        score, gradient = _frozen(trial, solution, goal)
        return base - score - np.sum(tilt * (trial - levels)), -(gradient + tilt).ravel()

    options = {"maxiter": 40, "maxcor": 30, "maxls": 10, "ftol": 1e-7}
    bounds = Bounds(0, _STRICTEST)
    found = minimize(loss, levels.ravel(), jac=True, bounds=bounds, options=options)
    return found.x.reshape(-1, 2)


def _climb(
    problem: Problem, levels: Array, goal: Goal, tolerance: float, *, exact: bool, bar: tqdm
) -> tuple[float, Array]:
    """Improve `levels` until a round gains less than `tolerance`, and give the score too."""
    solution = solve(problem.under(np.expm1(levels)))
    score = _score(solution, goal)
    for _ in range(_MAX_ROUNDS):
        move, gain = _propose(levels, solution, goal, exact) - levels, 0.0
        for length in 0.5 ** np.arange(8):
            trial = solve(problem.under(np.expm1(levels + length * move)), solution.forecast)
            if _score(trial, goal) > score:
                gain = _score(trial, goal) - score
                levels, solution, score = levels + length * move, trial, score + gain
                break
        bar.set_postfix_str(f"score {score:.4f}", refresh=False)
        bar.update()
        if gain < tolerance:
            return score, levels
    raise ConvergenceError(f"the best lockdown was still improving after {_MAX_ROUNDS} rounds")


def _bar(shown: bool) -> tqdm:
    return tqdm(desc="Improving the lockdown", unit=" rounds", file=sys.stdout, disable=not shown)


def _enact(economy: "YoungOldEconomy", policy: YoungOldPolicy, levels: Array) -> Solution:
    return solve(Problem(economy, replace(policy, weekly_penalties=np.expm1(levels).tolist())))


def best_lockdown(economy: "YoungOldEconomy", policy: YoungOldPolicy, progress: bool) -> Solution:
    """Climb roughly from a strict lockdown and from none, and then finish the better climb."""
    check_range("vaccine_week", economy.vaccine_week, at_most=MAX_VACCINE_WEEK)
    problem = Problem(economy, policy)
    starts = [np.tile(start, (problem.risky_weeks, 1)) for start in (_STRICT_START, (0.0, 0.0))]
    with _bar(progress) as bar:
        climbs = [_climb(problem, one, _welfare, 1e-2, exact=False, bar=bar) for one in starts]
        _, levels = max(climbs, key=lambda climb: climb[0])
        _, levels = _climb(problem, levels, _welfare, 1e-4, exact=True, bar=bar)
    return _enact(economy, policy, levels)


def cheapest_lockdowns(economy: "YoungOldEconomy", tolls: list[float]) -> list[Solution]:
    """For each toll, in deaths per 1,000, seek the most output that keeps deaths near it.

    Each search starts from the one before, and skips the tilt. The results are equilibria, so
    they can be attained; a better search could only find cheaper ones.
    """
    problem, found = Problem(economy, YoungOldPolicy()), []
    levels = np.tile(_STRICT_START, (problem.risky_weeks, 1))
    for toll in tolls:

        def goal(totals: Array, toll: float = toll) -> tuple[float, Array]:
            excess = math.log(1000 * totals[2] / toll)
            return totals[1] - 10 * excess**2, np.array([0, 1, -20 * excess / totals[2]])

        _, levels = _climb(problem, levels, goal, 2e-3, exact=False, bar=_bar(False))
        found.append(_enact(economy, problem.policy, levels))
    return found
