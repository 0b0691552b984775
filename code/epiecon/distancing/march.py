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
PATIENCE = 12  # A column that takes more rounds than this gets slower, surer treatment.
SWINGS = 3  # The reversals after which a node is taken to be going in circles.
USUAL, FIRST_ORDER, POLISH = range(3)  # The planner's attempts on one column.

jitted = jit(error_model="numpy", fastmath={"contract"})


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
    behind: Array  # The weights of the slope in S.
    weights: Array  # Those of the slope in I.
    monotone: Array  # The same to first order.
    dying_out: float  # The weight of the step to I = 0, in columns below herd immunity.
    second_order: bool
    max_rounds: int


class Column(NamedTuple):
    """One value of S, with its policy and the weights of its slopes."""

    share: float
    own: float  # The column's weight in its own slope in S.
    weights: Array
    activity: Array
    work: Array  # Five rows for the bands of its equations, and any more for the caller.


@jitted
def planner(problem: Problem, cost: Array, price: Array) -> bool:
    """Fill in the planner's cost and price. Say whether every column converged.

    Where two strategies tie, her cost has a corner. A second-order slope that reaches across it
    is not monotone, and the rounds can go in circles. A column that is slow to settle is
    therefore solved to first order, which finds the corner, and then polished.
    """
    size = problem.prevalence.size
    activity, known, weights = np.ones(size), np.zeros(size), problem.weights.copy()
    work = np.zeros((9, size))
    for j in range(problem.susceptible.size):
        column = Column(
            problem.susceptible[j], _behind(problem, cost, j, known), weights, activity, work
        )
        _guess(problem, price, j, activity)
        # One call in a loop, since Numba would compile `_plan` again for each constant argument.
        for stage in (USUAL, FIRST_ORDER, POLISH):
            rounds = PATIENCE if stage == USUAL else problem.max_rounds
            settled = _plan(problem, column, known, cost[j], price[j], rounds, stage == POLISH)
            if settled and stage == USUAL:
                break
            if not settled and stage == POLISH:
                return False
            _copy(problem.monotone if stage == USUAL else problem.weights, weights, 0, size)
    return True


@jitted
def _plan(
    problem: Problem,
    column: Column,
    known: Array,
    cost: Array,
    price: Array,
    rounds: int,
    watch: bool,
) -> bool:
    """Iterate on the planner's policy in one column. Say whether it settled."""
    size, share, activity = cost.size, column.share, column.activity
    source, exit_rate, last, swings = column.work[5], column.work[6], column.work[7], column.work[8]
    if watch:
        swings.fill(0.0)
    _set_bottom(problem, share, column.weights)
    for _ in range(rounds):
        for k in range(size):
            source[k] = problem.death_cost[k] * problem.prevalence[k]
        for k in range(size):
            if activity[k] < 1:
                source[k] -= problem.discount * share * math.log(activity[k])
        _evaluate(problem, column, known, exit_rate, source, cost)
        if share > 0:
            _planner_price(problem, column, known, cost, price)
        if watch:
            _steady(problem, column, price, last, swings)
            _set_bottom(problem, share, column.weights)
        if _adopt(problem.min_activity, price, activity, None, PLANNER_TOLERANCE):
            return True
    return False


@jitted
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
    weights, step, last = problem.weights.copy(), np.ones(size), np.zeros(size)
    scale = concern * problem.beta / problem.discount
    for j in range(problem.susceptible.size):
        share = problem.susceptible[j]
        own = _behind(problem, healthy, j, known_healthy)
        _behind(problem, sick, j, known_sick)
        _guess(problem, price, j, activity)
        well, ill, asked, levy = healthy[j], sick[j], price[j], tax[j]
        _set_bottom(problem, share, weights)
        column = Column(share, own, weights, activity, bands)
        step.fill(1.0)
        last.fill(0.0)
        for attempt in range(problem.max_rounds):
            _evaluate(problem, column, known_sick, resolving, problem.death_cost, ill)
            for k in range(size):
                catching[k] = problem.beta * activity[k] * infected[k]
                source[k] = catching[k] * ill[k]
            for k in range(size):
                if activity[k] < 1:
                    source[k] -= problem.discount * math.log(activity[k])
            _evaluate(problem, column, known_healthy, catching, source, well)
            for k in range(size):
                asked[k] = scale * infected[k] * (ill[k] - well[k]) + levy[k]
            if attempt >= PATIENCE:
                _damp(problem.min_activity, asked, activity, last, step)
            if _adopt(problem.min_activity, asked, activity, step, TOLERANCE):
                break
        else:
            return False
    return True


@jitted
def _set_bottom(problem: Problem, share: float, weights: Array) -> None:
    """Below herd immunity the disease does die out, and a chain stuck at I₁ would pay forever."""
    can_grow = problem.beta * share >= problem.recovery
    weights[1, 1] = problem.weights[1, 1] if can_grow else problem.dying_out


@jitted
def _steady(problem: Problem, column: Column, price: Array, last: Array, swings: Array) -> None:
    """Go down to first order where the planner keeps changing her mind, and then ever wider."""
    for k in range(price.size):
        change = _reply(problem.min_activity, price[k]) - column.activity[k]
        if abs(change) > PLANNER_TOLERANCE:
            swings[k] += change * last[k] < 0
            last[k], reach = change, int(swings[k]) - SWINGS
            _copy(problem.monotone, column.weights, k - reach, k + reach + 1)


@jitted
def _copy(weights: Array, into: Array, first: int, end: int) -> None:
    for k in range(max(first, 0), min(end, into.shape[1])):
        for band in range(4):
            into[band, k] = weights[band, k]


@jitted
def _damp(least: float, price: Array, activity: Array, last: Array, step: Array) -> None:
    """Shorten the step at each node whose reply overshot, and lengthen it again elsewhere.

    When a disease is deadly, the price is the small difference of two large costs, and one
    round's reply can swing from one bound of activity to the other.
    """
    for k in range(activity.size):
        change = _reply(least, price[k]) - activity[k]
        step[k] = step[k] / 2 if change * last[k] < 0 else min(1.25 * step[k], 1.0)
        last[k] = change


@jitted
def _reply(least: float, price: float) -> float:
    return max(1 / max(price, 1.0), least)


@jitted
def _behind(problem: Problem, table: Array, j: int, known: Array) -> float:
    """Write the backward slope in S as own · f − known, from the columns already solved."""
    near, far = problem.behind[0, j], problem.behind[1, j]
    if far != 0:
        for k in range(known.size):
            known[k] = near * table[j - 1, k] + far * table[j - 2, k]
    elif near != 0:
        for k in range(known.size):
            known[k] = near * table[j - 1, k]
    return near + far


@jitted
def _guess(problem: Problem, price: Array, j: int, activity: Array) -> None:
    """Extrapolate the policy from the last two columns."""
    if j >= 3:
        for k in range(activity.size):
            activity[k] = _reply(problem.min_activity, 2 * price[j - 1, k] - price[j - 2, k])


@jitted
def _adopt(
    least: float, price: Array, activity: Array, step: Array | None, tolerance: float
) -> bool:
    """Move activity toward the best reply to `price`. Say whether it was there already."""
    settled = 0
    for k in range(activity.size):
        change = _reply(least, price[k]) - activity[k]
        settled += (abs(change) < tolerance) & (abs(price[k]) < math.inf)
        activity[k] += change if step is None else step[k] * change
    return settled == activity.size


@jitted
def _planner_price(
    problem: Problem, column: Column, known: Array, cost: Array, price: Array
) -> None:
    """Price activity with the slope in I on the side to which it then moves prevalence."""
    size, (share, own, weights, _, work) = cost.size, column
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


@jitted
def _loss(price: float, level: float, highest: float) -> float:
    """Give the part of the planner's objective that differs between the two directions."""
    activity = 1 / min(max(price, 1.0), highest)
    return (activity - 1 / level) * price - math.log(activity)


@jitted
def _evaluate(
    problem: Problem, column: Column, known: Array, exit_rate: Array, source: Array, value: Array
) -> None:
    """Solve (decay + exit_rate) f = source + S′ f_S + I′ f_I in one column, for a fixed policy."""
    share, own, weights, activity, bands = column
    infected, up, down = problem.prevalence, bands[0], bands[1]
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


@jitted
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


@jitted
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
