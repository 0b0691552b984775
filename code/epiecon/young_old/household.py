"""One person's problem: the best use of a week, and the values that price time outside.

Arrays run over week, age (young, old), and then state and field. Flows of utility and values are
measured from those of a life with no disease, so that no discount factor drowns them in rounding.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epiecon._jit import jit

Array = NDArray[np.float64]
Pair = tuple[float, float]
Plan = tuple[float, float, float, float, float, float]
Values = tuple[float, float, float, float, float]

YOUNG, OLD = range(2)
# People in the first four states choose.
HEALTHY, FEVER, INFECTED, RECOVERED, SEVERE = range(5)
# The fields of a plan. Its utility leaves out the weights that altruism and policy put on home.
OUTSIDE, WORK, TELEWORK, SPENDING, EARNINGS, UTILITY = range(6)
_MOST_STEPS = 300


class Tastes(NamedTuple):
    complementarity: float
    spending_weight: float
    outing_weight: float
    home_weight: float
    life_flow: float
    telework_productivity: float
    telework_decay: float
    pension: float


class Prospects(NamedTuple):
    discount: Pair
    cold_risk: float
    mild_recovery: Pair
    worsening: float
    severe_recovery: float
    fatality: Pair
    altruism: float
    caution: Pair
    testing: Pair
    normal_utility: Pair


@jit(error_model="numpy")
def _commuter(p: Tastes, home_value: float) -> tuple[float, float, float]:
    """Give telework, consumption and home leisure, if that leisure is worth `home_value` goods."""
    telework = max(0.0, (p.telework_productivity - home_value) / (2 * p.telework_decay))
    full_income = 1 + (p.telework_productivity - 1 - p.telework_decay * telework) * telework
    budget_share = full_income / ((1 + p.outing_weight) * home_value + p.home_weight)
    return telework, home_value * budget_share, p.home_weight * budget_share


@jit(error_model="numpy")
def _telework(p: Tastes, markup: float, leisure_per_income: float) -> float:
    """Solve telework's condition with no commute, a cubic, by Newton's method in a bracket."""
    telework, low, high = 0.0, 0.0, p.telework_productivity / (2 * p.telework_decay)
    for _ in range(_MOST_STEPS):
        income = (p.telework_productivity - p.telework_decay * telework) * telework
        wage = p.telework_productivity - 2 * p.telework_decay * telework
        home = 1 - leisure_per_income * income - telework
        gap = markup * wage * home - p.home_weight * income
        slope = markup * (2 * p.telework_decay * home + wage * (1 + leisure_per_income * wage))
        step = gap / (slope + p.home_weight * wage)
        if abs(step) <= 1e-14 * telework:
            return telework + step
        low, high = (telework, high) if gap > 0 else (low, telework)
        telework = telework + step if low < telework + step < high else (low + high) / 2
    return math.nan


@jit(error_model="numpy")
def _homebound(p: Tastes, age: int, ratio: float) -> tuple[float, float, float, float]:
    """Give telework, consumption, spending and time's share in outings, with no commute.

    `ratio` is leisure outside per unit of spending.
    """
    goods, time = p.spending_weight * ratio**p.complementarity, 1 - p.spending_weight
    per_consumption = p.outing_weight * goods / (goods + time)
    markup, telework, income = 1 + per_consumption, 0.0, p.pension
    if age == YOUNG:
        telework = _telework(p, markup, ratio * per_consumption / markup)
        income = (p.telework_productivity - p.telework_decay * telework) * telework
    return telework, income / markup, per_consumption * income / markup, time / (goods + time)


@jit(error_model="numpy")
def _net_gain(p: Tastes, age: int, commutes: bool, at: float, weight: float, price: float) -> float:
    """Give the marginal gain from going out, scaled to be finite and positive where `at` is 0."""
    if commutes:
        telework, _, home = _commuter(p, at)
        return (1 - at) * p.home_weight / home - at * (price + weight / (home + telework))
    telework, _, spending, time_share = _homebound(p, age, at)
    leisure = at * spending
    home = 1 - leisure - telework
    if home <= 0:
        return -p.home_weight
    cost = p.home_weight + home * (price + weight / (1 - leisure))
    return p.outing_weight * time_share * home - leisure * cost


@jit(error_model="numpy")
def _balance(p: Tastes, age: int, commutes: bool, weight: float, price: float) -> float:
    """Find where the net gain is zero, by Anderson and Björck's false position, or give NaN."""
    # SciPy's root finders cannot be called from compiled code.
    far, far_gain = 0.0, 0.0
    near, gain = 0.0, _net_gain(p, age, commutes, 0.0, weight, price)
    while gain > 0:
        far, far_gain, near = near, gain, 2 * near + (1.0 if commutes else 6.0)
        gain = _net_gain(p, age, commutes, near, weight, price)
    for step in range(_MOST_STEPS):
        new = near - gain * (near - far) / (gain - far_gain)
        # Where the gain is far from linear, false position crawls, and is no guide to the error.
        crawling = step >= 12
        if gain == 0 or abs((far if crawling else new) - near) <= 1e-14 * near:
            return near if crawling else new
        if crawling:
            new = (near + far) / 2
        new_gain = _net_gain(p, age, commutes, new, weight, price)
        if (new_gain > 0) != (gain > 0):
            far, far_gain = near, gain
        else:
            far_gain *= max(1 - new_gain / gain, 0.1) if abs(new_gain) < abs(gain) else 0.5
        near, gain = new, new_gain
    return math.nan


@jit(error_model="numpy")
def choose(p: Tastes, age: int, weight: float, price: float) -> Plan:
    """Maximize utility + `weight` × ln(time at home) − `price` × time outside."""
    work = -1.0
    if age == YOUNG:
        telework, consumption, home = _commuter(p, _balance(p, age, age == YOUNG, weight, price))
        ratio = (1 / p.spending_weight - 1) ** (1 / (1 + p.complementarity))
        spending = p.outing_weight * consumption / (1 + ratio)
        leisure = ratio * spending
        work = 1 - telework - leisure - home
    if work < 0:
        ratio = _balance(p, age, work >= 0, weight, price)
        telework, consumption, spending, _ = _homebound(p, age, ratio)
        work, leisure = 0.0, ratio * spending
        home = 1 - leisure - telework
    blend = p.spending_weight * ratio**p.complementarity + 1 - p.spending_weight
    log_outings = math.log(leisure) - math.log(blend) / p.complementarity
    utility = math.log(consumption) + p.outing_weight * log_outings + p.home_weight * math.log(home)
    earnings = consumption + spending if age == YOUNG else 0.0
    return work + leisure, work, telework, spending, earnings, utility + p.life_flow


@jit(error_model="numpy")
def choose_each(p: Tastes, weights: Array, prices: Array) -> Array:
    """Give the plan for each week, age and state of `weights` and `prices`."""
    weeks, ages, states = weights.shape
    plans = np.empty((weeks, ages, states, 6))
    for age in range(ages):
        for state in range(states):
            faced, plan = (math.nan, math.nan), (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
            for t in range(weeks):
                weight, price = weights[t, age, state], prices[t, age, state]
                if weight != faced[0] or price != faced[1]:
                    faced, plan = (weight, price), choose(p, age, weight, price)
                for field in range(6):
                    plans[t, age, state, field] = plan[field]
    return plans


@jit(error_model="numpy")
def _outlook(odds: Prospects, age: int, last_risk: float, risk: float, later: Values) -> Pair:
    """Give the chance that a fever is Covid, and what time outside costs the healthy."""
    tested = odds.testing[age]
    diagnosed = tested * risk * (later[HEALTHY] - later[INFECTED])
    fevers = (1 - tested) * (risk + odds.cold_risk) * (later[HEALTHY] - later[FEVER])
    return last_risk / (last_risk + odds.cold_risk), odds.discount[age] * (diagnosed + fevers)


@jit(error_model="numpy")
def _week_before(
    odds: Prospects,
    age: int,
    belief: float,
    served: float,
    gains: tuple[float, float, float, float],
    later: Values,
) -> Values:
    """Take one Bellman step. `gains` are the week's flows, less the price of its time outside."""
    discount, recovers, life = odds.discount[age], odds.mild_recovery[age], odds.normal_utility[age]
    lingers = odds.worsening * later[SEVERE] + (1 - odds.worsening) * later[INFECTED]
    case = recovers * later[RECOVERED] + (1 - recovers) * lingers
    lives = served * (1 - odds.fatality[age])
    critical = lives * later[SEVERE] - (1 - lives) * life / (1 - discount)
    patient = odds.severe_recovery * later[RECOVERED] + (1 - odds.severe_recovery) * critical
    return (
        gains[HEALTHY] + discount * later[HEALTHY],
        gains[FEVER] + discount * (belief * case + (1 - belief) * later[HEALTHY]),
        gains[INFECTED] + discount * case,
        gains[RECOVERED] + discount * later[RECOVERED],
        discount * patient - life,
    )


@jit(error_model="numpy")
def look_ahead(
    p: Tastes,
    odds: Prospects,
    risk: Array,
    served: Array,
    penalties: Array,
    plans: Array,
    flows: Array,
    prices: Array,
    values: Array,
) -> None:
    """Solve backward from the last row of `values`, given each week's share of patients `served`.

    The healthy and the feverish choose afresh in the weeks that `penalties` covers, which rewrites
    their `plans`, `flows` and `prices`. Nobody else cares about `risk`, which is zero once it ends.
    """
    for age in range(2):
        last = values[-1, age]
        later = last[0], last[1], last[2], last[3], last[4]
        for t in range(len(served) - 1, -1, -1):
            before = risk[t - 1, age] if 0 < t <= len(risk) else 0.0
            belief, cost = _outlook(odds, age, before, risk[t, age] if t < len(risk) else 0, later)
            costs, altruism = (cost, (1 - belief) * cost), (0.0, belief * odds.altruism)
            for state in range(INFECTED if t < len(penalties) else 0):
                weight = altruism[state] + penalties[t, age, state]
                prices[t, age, state] = odds.caution[age] * costs[state]
                plan = choose(p, age, weight, prices[t, age, state])
                for field in range(6):
                    plans[t, age, state, field] = plan[field]
                at_home = weight * math.log(1 - plan[OUTSIDE])
                flows[t, age, state] = plan[UTILITY] - odds.normal_utility[age] + at_home
            gains = (
                flows[t, age, HEALTHY] - costs[HEALTHY] * plans[t, age, HEALTHY, OUTSIDE],
                flows[t, age, FEVER] - costs[FEVER] * plans[t, age, FEVER, OUTSIDE],
                flows[t, age, INFECTED],
                flows[t, age, RECOVERED],
            )
            later = _week_before(odds, age, belief, served[t], gains, later)
            for state in range(5):
                values[t, age, state] = later[state]


class Tangent(NamedTuple):
    """The choices made under one forecast, and how a higher price would change them."""

    outside: Array
    slopes: Array
    log_home: Array
    altruism: Array
    prices: Array
    flows: Array
    closing: Array


@jit(error_model="numpy")
def hours_nearby(odds: Prospects, risks: Array, served: Array, at: Tangent) -> Array:
    """Give the time outside that `look_ahead` would, to first order, for each of many forecasts.

    It needs no search, since a weight on home acts as the price weight ÷ time at home, and at the
    best plan a little more time outside is worth just its price.
    """
    trials, risky = risks.shape[:2]
    hours = np.empty((trials, risky, 2, 4))
    outside, slopes, log_home, altruism, prices, flows, closing = at
    for k in range(trials):
        for age in range(2):
            last = closing[age]
            later = last[0], last[1], last[2], last[3], last[4]
            for t in range(served.shape[1] - 1, -1, -1):
                before = risks[k, t - 1, age] if 0 < t <= risky else 0.0
                belief, cost = _outlook(
                    odds, age, before, risks[k, t, age] if t < risky else 0, later
                )
                fever_cost = (1 - belief) * cost
                kinder = belief * odds.altruism - altruism[t, age, FEVER]
                dearer = odds.caution[age] * cost - prices[t, age, HEALTHY]
                healthy = slopes[t, age, HEALTHY] * dearer
                dearer = odds.caution[age] * fever_cost - prices[t, age, FEVER]
                fever = slopes[t, age, FEVER] * (dearer + kinder / (1 - outside[t, age, FEVER]))
                moves = healthy, fever, 0.0, 0.0
                for state in range(4 if t < risky else 0):
                    hours[k, t, age, state] = outside[t, age, state] + moves[state]
                healthy_flow = flows[t, age, HEALTHY] + prices[t, age, HEALTHY] * healthy
                fever_flow = flows[t, age, FEVER] + prices[t, age, FEVER] * fever
                fever_flow += kinder * log_home[t, age, FEVER]
                gains = (
                    healthy_flow - cost * (outside[t, age, HEALTHY] + healthy),
                    fever_flow - fever_cost * (outside[t, age, FEVER] + fever),
                    flows[t, age, INFECTED],
                    flows[t, age, RECOVERED],
                )
                later = _week_before(odds, age, belief, served[k, t], gains, later)
    return hours
