"""A week's choice, against a search over the primitives."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

from epiecon import YoungOldEconomy
from epiecon.young_old.theory import choices

ECONOMY = YoungOldEconomy()


def payoff(economy, age, weight, price, work, telework, leisure, spending):
    wage = economy.telework_productivity - economy.telework_decay * telework
    income = work + wage * telework if age == "young" else economy.pension
    consumption, home = income - spending, 1 - work - telework - leisure
    theta, rho = economy.spending_weight, -economy.complementarity
    with np.errstate(all="ignore"):
        outings = (theta * spending**rho + (1 - theta) * leisure**rho) ** (1 / rho)
        value = np.log(consumption) + economy.outing_weight * np.log(outings) + economy.life_flow
        value += economy.home_weight * np.log(home) + weight * np.log(home + telework)
    return np.nan_to_num(value - price * (work + leisure), nan=-1e9, neginf=-1e9)


def chosen(week):
    hours = [week[use] / 112 for use in ("work_outside", "telework", "leisure_outside")]
    return np.array([*hours, week["spending"]])


@pytest.mark.parametrize("telework", [1.055, 0])
@pytest.mark.parametrize("age", ["young", "old"])
@pytest.mark.parametrize(("weight", "price"), [(0, 0), (1.068, 0.8), (0, 6), (31, 0), (0, -0.5)])
def test_the_chosen_week_beats_a_search(age, weight, price, telework):
    economy = replace(ECONOMY, telework_productivity=telework)
    week = economy.week(age, weight=weight, price=price)
    ours = payoff(economy, age, weight, price, *chosen(week))
    home = np.log(1 - week["outside"] / 112)
    assert ours == pytest.approx(week["utility"] + weight * home - price * week["outside"] / 112)

    able = np.array([age == "young", age == "young", 1, 1])
    tries = able * np.random.default_rng(0).random((20_000, 4)) ** 2 * [0.6, 0.5, 0.4, 0.1]
    start = tries[payoff(economy, age, weight, price, *tries.T).argmax()]
    found = minimize(
        lambda x: -payoff(economy, age, weight, price, *(able * np.abs(x))),
        start,
        method="Powell",
        options={"ftol": 1e-9},
    )
    assert ours - 1e-3 < -found.fun <= ours + 1e-12


@settings(derandomize=True, deadline=None, max_examples=100)
@given(st.sampled_from(["young", "old"]), st.floats(0, 100), st.floats(-2, 200))
def test_a_dearer_week_is_feasible_and_has_less_time_outside(age, weight, price):
    cheap, dear = (ECONOMY.week(age, weight=weight, price=price + extra) for extra in (0, 0.1))
    assert dear["outside"] < cheap["outside"]
    assert chosen(dear).min() >= 0
    assert dear["leisure_home"] > 0


def test_normal_hours_are_the_targets_in_the_authors_code():
    week = ECONOMY.week("young")
    shares = [week[use] / 112 for use in ("work_outside", "telework", "leisure_outside")]
    assert shares == pytest.approx([0.357 * 0.92, 0.357 * 0.08, 0.154], rel=1e-4)


def test_no_nearby_week_beats_the_chosen_one_for_any_tastes_and_prices():
    random = np.random.default_rng(0)

    def spread(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high)))

    for age in 500 * ["young", "old"]:
        decay = spread(0.05, 20)
        economy = YoungOldEconomy(
            complementarity=spread(0.02, 20),
            spending_weight=random.uniform(0.001, 0.999),
            outing_weight=spread(0.02, 20),
            home_weight=spread(0.02, 20),
            telework_decay=decay,
            telework_productivity=random.choice([0, 1, 2]) * decay * random.random(),
            pension=spread(0.01, 5),
        )
        weight = random.choice([0, spread(1e-3, 1e6)])
        price = random.choice([0, spread(1e-3, 1e7), -spread(0.01, 1e3)])
        best = chosen(economy.week(age, weight=weight, price=price))
        # The objective is concave, so a local check is enough. A use at zero may only grow.
        corners = (best == 0) * (age == "young") * 1e-4 * best[2] * random.integers(2, size=(50, 4))
        nearby = best * (1 + 1e-3 * random.normal(size=(50, 4))) + corners
        ours = payoff(economy, age, weight, price, *best)
        assert best.min() >= 0 and ours > -1e9
        assert payoff(economy, age, weight, price, *nearby.T).max() < ours + 1e-8 * (1 + abs(ours))


def test_the_solver_satisfies_the_derived_conditions():
    week = ECONOMY.week("young", weight=0.3, price=0.4)
    _, telework, leisure, spending = chosen(week)
    consumption, home = week["earnings"] - spending, week["leisure_home"] / 112
    point = {
        choices.c: consumption,
        choices.h: home,
        choices.m: telework,
        choices.z: leisure,
        choices.e: spending,
        choices.mu: ECONOMY.home_weight * consumption / home,
        choices.A: 0.3,
        choices.kappa: 0.4,
        choices.tau0: ECONOMY.telework_productivity,
        choices.tau1: ECONOMY.telework_decay,
        choices.theta: ECONOMY.spending_weight,
        choices.eta: ECONOMY.complementarity,
    }
    names = ("home_value", "telework", "substitution")
    derived = [float(choices.TIME_USE[name].subs(point)) for name in names]
    assert derived == pytest.approx([point[choices.mu], telework, 1])
    gains = [choices.marginal(use) for use in (choices.n, choices.m, choices.z, choices.e)]
    point |= {choices.omega_g: ECONOMY.outing_weight, choices.omega_h: ECONOMY.home_weight}
    assert [float(gain.subs(point)) for gain in gains] == pytest.approx([0] * 4, abs=1e-9)
