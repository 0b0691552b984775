"""Solve the HJB equations one column of S at a time, since S only falls.

Values here are costs. A policy is held as its *price*: the marginal cost of activity, in days of
consumption. Activity is 1/price, clipped, and the price stays smooth where activity has a kink.
"""

import math
from typing import NamedTuple

import numpy as np

from epiecon._jit import jit
from epiecon.distancing.grid import Array

TOLERANCE = 1e-9
PLANNER_TOLERANCE = 1e-6  # Its rounds are Newton steps, so the error left is about the square.
UNDAMPED_ROUNDS = 40

compiled = jit(error_model="numpy", fastmath={"contract"})


class Problem(NamedTuple):
    """A model on a grid, in the plain numbers that compiled code can take."""

    beta: float
    recovery: float
    discount: float
    decay: float  # The discount rate plus the vaccine's arrival rate.
    min_activity: float
    death_cost: Array  # The daily cost of one infected person's risk of death, at each node.
    susceptible: Array
    prevalence: Array
    weights: Array
    second_order: bool
    max_rounds: int


@compiled
def planner(problem: Problem, cost: Array, price: Array) -> bool:
    """Fill in the planner's cost and price. Say whether every column converged."""
    size, infected = problem.prevalence.size, problem.prevalence
    activity, known, source = np.ones(size), np.zeros(size), np.zeros(size)
    exit_rate, bands = np.zeros(size), np.zeros((5, size))
    for j in range(problem.susceptible.size):
        share = problem.susceptible[j]
        own = _behind(problem, cost, j, known)
        _guess(problem, price, j, activity)
        for _ in range(problem.max_rounds):
            for k in range(size):
                source[k] = problem.death_cost[k] * infected[k]
            for k in range(size):
                if activity[k] < 1:
                    source[k] -= problem.discount * share * math.log(activity[k])
            _evaluate(problem, share, activity, own, known, exit_rate, source, bands, cost[j])
            if j > 0:
                _planner_price(problem, share, own, known, cost[j], bands, price[j])
            if _adopt(problem, price[j], activity, 1.0, PLANNER_TOLERANCE):
                break
        else:
            return False
    return True


@compiled
def equilibrium(
    problem: Problem, concern: float, tax: Array, healthy: Array, sick: Array, price: Array
) -> bool:
    """Fill in the costs of being susceptible and infected, and the price that people act on.

    That price is `concern` times their own risk, plus a `tax` that is rebated to the susceptible.
    With no concern, the tax dictates a policy and this evaluates it.
    """
    size, infected = problem.prevalence.size, problem.prevalence
    activity, source, bands = np.ones(size), np.zeros(size), np.zeros((5, size))
    known_healthy, known_sick = np.zeros(size), np.zeros(size)
    catching, resolving = np.zeros(size), np.full(size, problem.recovery)
    scale = concern * problem.beta / problem.discount
    for j in range(problem.susceptible.size):
        share, deaths = problem.susceptible[j], problem.death_cost
        own = _behind(problem, healthy, j, known_healthy)
        _behind(problem, sick, j, known_sick)
        _guess(problem, price, j, activity)
        well, ill, asked, levy = healthy[j], sick[j], price[j], tax[j]
        for attempt in range(problem.max_rounds):
            _evaluate(problem, share, activity, own, known_sick, resolving, deaths, bands, ill)
            for k in range(size):
                catching[k] = problem.beta * activity[k] * infected[k]
                source[k] = catching[k] * ill[k]
            for k in range(size):
                if activity[k] < 1:
                    source[k] -= problem.discount * math.log(activity[k])
            _evaluate(problem, share, activity, own, known_healthy, catching, source, bands, well)
            for k in range(size):
                asked[k] = scale * infected[k] * (ill[k] - well[k]) + levy[k]
            step = 1.0 if attempt < UNDAMPED_ROUNDS else 0.5
            if _adopt(problem, asked, activity, step, TOLERANCE):
                break
        else:
            return False
    return True


@compiled
def _behind(problem: Problem, table: Array, j: int, known: Array) -> float:
    """Write the backward slope in S as own · f − known, from the columns already solved."""
    steps = problem.susceptible.size - 1.0
    if problem.second_order and j >= 2:
        for k in range(known.size):
            known[k] = steps * (2 * table[j - 1, k] - 0.5 * table[j - 2, k])
        return 1.5 * steps
    if j >= 1:
        for k in range(known.size):
            known[k] = steps * table[j - 1, k]
    return steps


@compiled
def _guess(problem: Problem, price: Array, j: int, activity: Array) -> None:
    """Extrapolate the policy from the last two columns."""
    if j >= 3:
        for k in range(activity.size):
            ahead = 2 * price[j - 1, k] - price[j - 2, k]
            activity[k] = max(1 / max(ahead, 1.0), problem.min_activity)


@compiled
def _adopt(problem: Problem, price: Array, activity: Array, step: float, tolerance: float) -> bool:
    """Move activity toward the best reply to `price`. Say whether it was there already."""
    settled = 0
    for k in range(activity.size):
        change = max(1 / max(price[k], 1.0), problem.min_activity) - activity[k]
        settled += (abs(change) < tolerance) & (abs(price[k]) < math.inf)
        activity[k] += step * change
    return settled == activity.size


@compiled
def _planner_price(
    problem: Problem, share: float, own: float, known: Array, cost: Array, work: Array, price: Array
) -> None:
    """Price activity with the slope in I on the side to which it then moves prevalence."""
    size, weights = cost.size, problem.weights
    forward, backward = work[0], work[1]
    forward[size - 1] = backward[0] = 0.0
    for k in range(size - 1):
        forward[k] = weights[0, k] * (cost[k + 1] - cost[k])
        backward[k + 1] = weights[1, k + 1] * (cost[k + 1] - cost[k])
    if problem.second_order:
        for k in range(size - 2):
            forward[k] += weights[2, k] * (cost[k + 2] - cost[k])
            backward[k + 2] += weights[3, k + 2] * (cost[k + 2] - cost[k])
    level = problem.beta * share / problem.recovery  # The price that holds prevalence level.
    highest, scale = 1 / problem.min_activity, problem.beta / problem.discount
    for k in range(size):
        slope_s = own * cost[k] - known[k]
        forward[k] = scale * problem.prevalence[k] * (forward[k] - slope_s)
        backward[k] = scale * problem.prevalence[k] * (backward[k] - slope_s)
    for k in range(size):
        rising, falling = forward[k], backward[k]
        if level <= 1:
            price[k] = falling
        elif level >= highest:
            price[k] = rising
        elif rising >= level:
            price[k] = max(falling, level)
        elif falling <= level or _loss(rising, level, highest) <= _loss(falling, level, highest):
            price[k] = rising
        else:
            price[k] = falling


@compiled
def _loss(price: float, level: float, highest: float) -> float:
    """Give the part of the planner's objective that differs between the two directions."""
    activity = 1 / min(max(price, 1.0), highest)
    return (activity - 1 / level) * price - math.log(activity)


@compiled
def _evaluate(
    problem: Problem,
    share: float,
    activity: Array,
    own: float,
    known: Array,
    exit_rate: Array,
    source: Array,
    bands: Array,
    value: Array,
) -> None:
    """Solve (decay + exit_rate) f = source + S′ f_S + I′ f_I in one column, for a fixed policy."""
    infected, weights, up, down = problem.prevalence, problem.weights, bands[0], bands[1]
    far_up, far_down, stay, size = bands[2], bands[3], bands[4], value.size
    # Each equation is divided by its diagonal. Short loops let the compiler vectorize.
    for k in range(size):
        drift = (problem.beta * share * activity[k] - problem.recovery) * infected[k]
        up[k], down[k] = max(drift, 0.0), max(-drift, 0.0)
    if problem.second_order:
        for k in range(size):
            far_up[k], far_down[k] = up[k] * weights[2, k], down[k] * weights[3, k]
    for k in range(size):
        up[k], down[k] = up[k] * weights[0, k], down[k] * weights[1, k]
    for k in range(size):
        incidence = problem.beta * share * activity[k] * infected[k]
        moving = incidence * own + up[k] + down[k] + far_up[k] + far_down[k]
        stay[k] = 1 / (problem.decay + exit_rate[k] + moving)
    for k in range(size):
        incidence = problem.beta * share * activity[k] * infected[k]
        value[k] = stay[k] * (source[k] + incidence * known[k])
    for band in range(4 if problem.second_order else 2):
        for k in range(size):
            bands[band, k] *= stay[k]
    if problem.second_order:
        _five_bands(up, down, far_up, far_down, value)
    else:
        _three_bands(up, down, value)


@compiled
def _three_bands(up: Array, down: Array, value: Array) -> None:
    """Eliminate in a column where each node leans on one neighbor only."""
    solved = value[0]
    for k in range(1, value.size):
        if down[k] > 0:
            solved = value[k] + down[k] * solved
            if up[k - 1] > 0:  # The two nodes lean on each other.
                solved /= 1 - down[k] * up[k - 1]
            value[k] = solved
        else:
            solved = value[k]
    for k in range(value.size - 2, -1, -1):
        solved = value[k] + up[k] * solved if up[k] > 0 else value[k]
        value[k] = solved


@compiled
def _five_bands(up: Array, down: Array, far_up: Array, far_down: Array, value: Array) -> None:
    """Eliminate in a column where each node leans on two neighbors, both on one side."""
    size = value.size
    for k in range(1, size):
        if down[k] > 0:
            far = max(k - 2, 0)
            lean = down[k] + far_down[k] * up[far]
            value[k] += lean * value[k - 1] + far_down[k] * value[far]
            if up[k - 1] != 0 or far_up[far] != 0:
                pivot = 1 - lean * up[k - 1] - far_down[k] * far_up[far]
                value[k] /= pivot
                up[k] = lean * far_up[k - 1] / pivot
    for k in range(size - 2, -1, -1):
        if up[k] != 0:
            value[k] += up[k] * value[k + 1] + far_up[k] * value[min(k + 2, size - 1)]
