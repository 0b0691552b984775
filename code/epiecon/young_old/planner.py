"""The lockdown, by week and age, that maximizes welfare.

Solving an equilibrium for every trial would be slow. So each round freezes people's prices and
beliefs, which leaves one forward run per trial, and maximizes that stand-in. In the last rounds
the stand-in is tilted to have the true gradient, so they stop only where the true problem does.
"""

import math
import sys
from dataclasses import replace
from typing import Any

import numpy as np

from epiecon.errors import ConvergenceError, check_range
from epiecon.young_old import household, population
from epiecon.young_old.equilibrium import solve
from epiecon.young_old.fixed_point import jacobian
from epiecon.young_old.household import OUTSIDE, UTILITY, Array
from epiecon.young_old.policy import MAX_PENALTY
from epiecon.young_old.population import DEAD, SEVERE, STATE_OF
from epiecon.young_old.problem import Problem, Response

MAX_VACCINE_WEEK = 520
# The unknowns are the levels ln(1 + penalty).
_STRICTEST = math.log(MAX_PENALTY)
_STARTS = ((0.7, 0.3), (0.0, 0.0))
_NUDGE = 1e-6
_MAX_ROUNDS = 60


def _rewards(solution: Response, plans: Array) -> Array:
    """Give what a person in each week, age and compartment adds to welfare.

    After the last of `plans`, she adds her whole value in `solution`.
    """
    weeks = len(plans)
    rewards = np.zeros((weeks + 1, 2, len(population.COMPARTMENTS)))
    flows = plans[..., UTILITY] + solution.altruism[:weeks] * np.log1p(-plans[..., OUTSIDE])
    rewards[:-1, :, :SEVERE] = flows[:, :, STATE_OF]
    rewards[-1, :, :DEAD] = solution.wellbeing[weeks][:, (*STATE_OF, household.SEVERE)]
    return rewards * (solution.problem.economy.discount ** np.arange(weeks + 1))[:, None, None]


def _frozen(levels: Array, solution: Response) -> tuple[float, Array]:
    """Give the welfare of `levels` and its gradient, at the prices and beliefs of `solution`."""
    problem, weeks = solution.problem, len(levels) + 1

    def plans_at(levels: Array) -> Array:
        weights = solution.altruism[:weeks] + problem.by_state(np.expm1(levels), weeks)
        return household.choose_each(problem.economy._tastes, weights, solution.prices[:weeks])

    plans, nudged = plans_at(levels), plans_at(levels + _NUDGE)
    masses, _ = problem.run(plans)
    rewards = _rewards(solution, plans)
    direct = ((_rewards(solution, nudged) - rewards) * masses).sum(2)
    hours = plans[..., OUTSIDE].copy(), nudged[..., OUTSIDE].copy()
    later = population.knock_on(problem.disease, *hours, masses, rewards)
    return float(np.sum(masses * rewards)), (direct[: len(levels)] + later) / _NUDGE


def true_gradient(levels: Array, solution: Response) -> Array:
    """Differentiate welfare through the equilibrium, by the implicit function theorem."""
    problem, forecast = solution.problem, solution.forecast

    def report(response: Response) -> Array:
        return np.append(response.miss, response.welfare)

    by_forecast = jacobian(lambda trial: report(problem.respond(trial)), forecast)
    by_level = jacobian(
        lambda trial: report(problem.under(np.expm1(trial).reshape(-1, 2)).respond(forecast)),
        levels.ravel(),
    )
    multipliers = np.linalg.solve(by_forecast[:-1].T, by_forecast[-1])
    return (by_level[-1] - multipliers @ by_level[:-1]).reshape(-1, 2)


def _propose(levels: Array, solution: Response, exact: bool) -> Array:
    from scipy.optimize import Bounds, minimize

    base, slope = _frozen(levels, solution)
    tilt = true_gradient(levels, solution) - slope if exact else 0 * slope

    def loss(flat: Array) -> tuple[float, Array]:
        trial = flat.reshape(-1, 2)
        welfare, gradient = _frozen(trial, solution)
        return base - welfare - np.sum(tilt * (trial - levels)), -(gradient + tilt).ravel()

    options = {"maxiter": 80 if exact else 40, "maxcor": 30, "maxls": 10, "ftol": 1e-9}
    bounds = Bounds(0, _STRICTEST)
    found = minimize(loss, levels.ravel(), jac=True, bounds=bounds, options=options)
    return found.x.reshape(-1, 2)


def _climb(problem: Problem, levels: Array, bar: Any, *, exact: bool) -> tuple[float, Array]:
    """Improve `levels` until a round gains almost nothing. Give their welfare, and them."""
    solution = solve(problem.under(np.expm1(levels)))
    for _ in range(_MAX_ROUNDS):
        move, before = _propose(levels, solution, exact) - levels, solution.welfare
        for length in 0.5 ** np.arange(8):
            trial = solve(problem.under(np.expm1(levels + length * move)), solution.forecast)
            if trial.welfare > before:
                levels, solution = levels + length * move, trial
                break
        bar.set_postfix_str(f"welfare {solution.welfare:.4f}", refresh=False)
        bar.update()
        if solution.welfare - before < (1e-4 if exact else 1e-2):
            return solution.welfare, levels
    raise ConvergenceError(f"the best lockdown was still improving after {_MAX_ROUNDS} rounds")


def best_lockdown(problem: Problem, progress: bool) -> Response:
    """Climb roughly from a strict lockdown and from none, and then finish the better climb."""
    from tqdm import tqdm

    check_range("vaccine_week", problem.economy.vaccine_week, at_most=MAX_VACCINE_WEEK)
    starts = [np.tile(start, (problem.risky_weeks, 1)) for start in _STARTS]
    with tqdm(desc="Best lockdown", unit=" rounds", file=sys.stdout, disable=not progress) as bar:
        climbs = [_climb(problem, start, bar, exact=False) for start in starts]
        _, levels = max(climbs, key=lambda climb: climb[0])
        welfare, levels = _climb(problem, levels, bar, exact=True)
    policy = replace(problem.policy, weekly_penalties=np.expm1(levels).tolist())
    solution = solve(Problem(problem.economy, policy))
    if not math.isclose(solution.welfare, welfare, rel_tol=1e-7, abs_tol=1e-4):
        raise ConvergenceError("the best lockdown has two equilibria; try an earlier vaccine")
    return solution
