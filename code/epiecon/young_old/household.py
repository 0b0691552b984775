"""One person's problem: the best use of a week, and the values that price time outside.

Arrays run over week, age (young, old), and then state and field.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epiecon._jit import jit

Array = NDArray[np.float64]
Pair = tuple[float, float]
Plan = tuple[float, float, float, float, float, float]

YOUNG, OLD = range(2)
# People in the first four states choose.
HEALTHY, FEVER, INFECTED, RECOVERED, SEVERE = range(5)
# The fields of a plan. Its utility leaves out the weights that altruism and policy put on home.
OUTSIDE, WORK, TELEWORK, SPENDING, EARNINGS, UTILITY = range(6)
# Decisions count the policy's penalty on going out. Welfare does not, since nobody pays it.
DECISION, WELFARE = range(2)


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
    altruism: float
    caution: Pair
    testing: Pair


@jit(error_model="numpy")
def _commuter(p: Tastes, home_value: float) -> tuple[float, float, float]:
    """Give telework, consumption and home leisure, if that leisure is worth `home_value` goods."""
    telework = max(0.0, (p.telework_productivity - home_value) / (2 * p.telework_decay))
    full_income = 1 + (p.telework_productivity - 1 - p.telework_decay * telework) * telework
    budget_share = full_income / ((1 + p.outing_weight) * home_value + p.home_weight)
    return telework, home_value * budget_share, p.home_weight * budget_share


@jit(error_model="numpy")
def _homebound(p: Tastes, age: int, ratio: float) -> tuple[float, float, float, float]:
    """Give telework, income, leisure outside and spending's share in outings, with no commute.

    `ratio` is leisure outside per unit of spending.
    """
    goods = p.spending_weight * ratio**p.complementarity
    share = goods / (goods + 1 - p.spending_weight)
    markup = 1 + p.outing_weight * share
    leisure_per_income = ratio * (markup - 1) / markup
    telework, income = 0.0, p.pension
    if age == YOUNG:
        # Newton's method climbs from zero to the first root of telework's condition, a cubic.
        for _ in range(60):
            income = (p.telework_productivity - p.telework_decay * telework) * telework
            wage = p.telework_productivity - 2 * p.telework_decay * telework
            home = 1 - leisure_per_income * income - telework
            gap = markup * wage * home - p.home_weight * income
            slope = markup * (2 * p.telework_decay * home + wage * (1 + leisure_per_income * wage))
            step = gap / (slope + p.home_weight * wage)
            if abs(step) < 1e-15:
                break
            telework += step
    return telework, income, leisure_per_income * income, share


@jit(error_model="numpy")
def _net_gain(p: Tastes, age: int, commutes: bool, at: float, weight: float, price: float) -> float:
    """Give the marginal gain from going out, scaled to be finite and positive where `at` is 0."""
    if commutes:
        telework, _, home = _commuter(p, at)
        return (1 - at) * p.home_weight / home - at * (price + weight / (home + telework))
    telework, _, leisure, share = _homebound(p, age, at)
    home = 1 - leisure - telework
    if home <= 0:
        return -p.home_weight
    cost = p.home_weight + home * (price + weight / (1 - leisure))
    return p.outing_weight * (1 - share) * home - leisure * cost


@jit(error_model="numpy")
def _balance(p: Tastes, age: int, commutes: bool, weight: float, price: float) -> float:
    """Find where the net gain is zero, by Anderson and Björck's false position."""
    # SciPy's root finders cannot be called from compiled code.
    far, far_gain = 0.0, 0.0
    near, gain = 0.0, _net_gain(p, age, commutes, 0.0, weight, price)
    while gain > 0:
        far, far_gain, near = near, gain, 2 * near + (1.0 if commutes else 6.0)
        gain = _net_gain(p, age, commutes, near, weight, price)
    for _ in range(200):
        new = near - gain * (near - far) / (gain - far_gain)
        if abs(new - near) <= 1e-14 * new:
            return new
        new_gain = _net_gain(p, age, commutes, new, weight, price)
        if new_gain * gain < 0:
            far, far_gain = near, gain
        else:
            shrink = 1 - new_gain / gain
            far_gain *= shrink if shrink > 0 else 0.5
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
        telework, income, leisure, share = _homebound(p, age, ratio)
        consumption = income / (1 + p.outing_weight * share)
        work, spending, home = 0.0, income - consumption, 1 - leisure - telework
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
    for t in range(weeks):
        for age in range(ages):
            for state in range(states):
                plan = choose(p, age, weights[t, age, state], prices[t, age, state])
                for field in range(6):
                    plans[t, age, state, field] = plan[field]
    return plans


@jit(error_model="numpy")
def look_ahead(
    p: Tastes,
    odds: Prospects,
    risk: Array,
    fatality: Array,
    penalties: Array,
    reacts: bool,
    plans: Array,
    prices: Array,
    altruism: Array,
    values: Array,
) -> None:
    """Solve backward from the last row of `values`, filling in the last four arguments.

    Only the healthy and the feverish care about `risk`, so only their plans are rewritten, and
    only if anyone `reacts`.
    """
    for age in range(2):
        discount, tested = odds.discount[age], odds.testing[age]
        recovers = odds.mild_recovery[age]
        for t in range(len(risk) - 1, -1, -1):
            earlier = risk[t - 1, age] if t else 0.0
            belief = earlier / (earlier + odds.cold_risk)
            altruism[t, age, FEVER] = belief * odds.altruism
            altruism[t, age, INFECTED] = odds.altruism
            for ledger in range(2):
                later, now = values[t + 1, age, ledger], values[t, age, ledger]
                diagnosed = tested * risk[t, age] * (later[HEALTHY] - later[INFECTED])
                fevers = (1 - tested) * (risk[t, age] + odds.cold_risk)
                price = discount * (diagnosed + fevers * (later[HEALTHY] - later[FEVER]))
                if ledger == DECISION and reacts:
                    prices[t, age, HEALTHY] = odds.caution[age] * price
                    prices[t, age, FEVER] = odds.caution[age] * (1 - belief) * price
                    for state in range(INFECTED):
                        weight = altruism[t, age, state] + penalties[t, age, state]
                        plan = choose(p, age, weight, prices[t, age, state])
                        for field in range(6):
                            plans[t, age, state, field] = plan[field]

                for state in range(SEVERE):
                    weight = altruism[t, age, state]
                    weight += penalties[t, age, state] if ledger == DECISION else 0.0
                    now[state] = plans[t, age, state, UTILITY]
                    if weight:
                        now[state] += weight * math.log(1 - plans[t, age, state, OUTSIDE])
                lingers = odds.worsening * later[SEVERE] + (1 - odds.worsening) * later[INFECTED]
                case = discount * (recovers * later[RECOVERED] + (1 - recovers) * lingers)
                cold = discount * later[HEALTHY] - price * plans[t, age, FEVER, OUTSIDE]
                now[HEALTHY] += discount * later[HEALTHY] - price * plans[t, age, HEALTHY, OUTSIDE]
                now[FEVER] += belief * case + (1 - belief) * cold
                now[INFECTED] += case
                now[RECOVERED] += discount * later[RECOVERED]
                stays = (1 - odds.severe_recovery) * (1 - fatality[t, age])
                now[SEVERE] = discount * (
                    odds.severe_recovery * later[RECOVERED] + stays * later[SEVERE]
                )
