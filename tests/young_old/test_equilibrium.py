"""Equilibria, checked from the model's primitives."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epiecon import ConvergenceError, YoungOldEconomy, YoungOldPolicy
from epiecon.young_old import equilibrium, fixed_point, household
from epiecon.young_old.calibration import reproduction_number
from epiecon.young_old.experiments import BASELINE, deaths, solved
from epiecon.young_old.population import COMPARTMENTS
from epiecon.young_old.problem import Problem
from epiecon.young_old.theory import choices, policies

AGES = ("young", "old")
MIXED = YoungOldPolicy(
    testing=(0.3, 0.6), quarantine=(0.7, 0), lockdown=(0.1, 0.3), lockdown_weeks=9
)
LINGERING = replace(BASELINE, worsening=0.6)


def pairs(most):
    return st.tuples(st.floats(0, most), st.floats(0, most))


def assert_is_an_equilibrium(outcome):
    economy, frames = outcome.economy, [outcome.to_frame(age) for age in AGES]
    sizes = np.array([1 - economy.old_share, economy.old_share])
    contagious = [
        size * (f.hours_fever * f.fever_covid + f.hours_infected * f.infected) / 112
        + size * economy.hospital_contact * f.severe
        for size, f in zip(sizes, frames, strict=True)
    ]
    expected = outcome._solution.expected
    for k, frame in enumerate(frames):
        masses = frame[list(COMPARTMENTS)]
        assert masses.min().min() >= 0
        np.testing.assert_allclose(masses.sum(axis=1), 1, atol=1e-12)
        own = contagious[k] / sizes[k]
        pressure = (1 - economy.mixing) * sum(contagious) + economy.mixing * own
        risk = 1 - np.exp(-economy.infectiousness * pressure)
        np.testing.assert_allclose(expected[:, k], risk[: economy.vaccine_week - 1], atol=1e-9)
        fevers = frame.fever_covid + frame.fever_cold
        np.testing.assert_allclose((frame.belief * fevers)[1:], frame.fever_covid[1:], atol=1e-12)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(pairs(1), pairs(0.93), pairs(0.93), st.integers(0, 130))
def test_random_policies_reach_an_equilibrium(testing, quarantine, lockdown, weeks):
    policy = YoungOldPolicy(
        testing=testing, quarantine=quarantine, lockdown=lockdown, lockdown_weeks=weeks
    )
    assert_is_an_equilibrium(solved(BASELINE, policy))


@pytest.mark.parametrize(
    "change",
    [
        {"beds": 4e-4},
        {"beds": 2e-4},
        {"beds": 2e-5},
        {"mixing": 0.42},
        {"vaccine_week": 2},
        {"vaccine_week": 520},
        {"telework_productivity": 0},
        {"worsening": 0.5},
        {"mixing": 1},
        {"infectiousness": 30},
        {"infectiousness": 0},
    ],
)
def test_other_economies_reach_an_equilibrium(change):
    assert_is_an_equilibrium(replace(BASELINE, **change).equilibrium())


def test_a_search_cut_short_raises_and_names_the_beds(monkeypatch):
    monkeypatch.setattr(fixed_point, "MOST_STEPS", 1)
    with pytest.raises(ConvergenceError, match=r"did not converge .* more than beds=0\.0001"):
        YoungOldEconomy(beds=1e-4).equilibrium()


def test_distant_guesses_and_both_solvers_find_one_benchmark():
    problem = Problem(BASELINE, YoungOldPolicy())
    found = equilibrium.solve(problem).forecast
    for shift in (-4, 3):
        other = equilibrium.solve(problem, equilibrium.first_guess(problem) + shift).forecast
        np.testing.assert_allclose(other, found, atol=1e-7)
    dogged = fixed_point.implicit_steps(
        problem.miss, problem.jacobian, equilibrium.first_guess(problem), 1e-9
    )
    np.testing.assert_allclose(dogged, found, atol=1e-7)


@pytest.mark.parametrize("age", [0, 1])
def test_the_derived_price_belief_and_motion_are_the_solver_s(age):
    outcome = solved(LINGERING, MIXED)
    frame = outcome.to_frame(AGES[age])
    now, later = frame.loc[6], frame.loc[7]
    values = outcome._solution.values[6, age]
    names = ("healthy", "fever_cold", "fever_covid", "infected", "severe", "recovered")
    masses = dict(zip(choices.motion, names, strict=True))
    survival = LINGERING.survival[age]
    point = {symbol: now[name] for symbol, name in masses.items()} | {
        choices.Pi: now.risk,
        choices.Pi_c: LINGERING.cold_risk,
        choices.xi: MIXED.testing[age],
        choices.D: LINGERING.discount * survival,
        choices.V_S: values[household.HEALTHY],
        choices.V_F: values[household.FEVER],
        choices.V_I: values[household.INFECTED],
        choices.a_S: now.hours_healthy / 112,
        choices.a_F: now.hours_fever / 112,
        choices.r_I: LINGERING.mild_recovery[age],
        choices.r_H: LINGERING.severe_recovery,
        choices.alpha: LINGERING.worsening,
        choices.delta: LINGERING.fatality[age],
    }
    assert float(choices.PRICE["price"].subs(point)) == pytest.approx(now.price)
    assert float(choices.BELIEF["belief"].subs(point)) == pytest.approx(later.belief)
    assert survival * float(choices.MOTION["deaths"].subs(point)) == pytest.approx(
        later.dead - now.dead
    )
    for symbol, name in masses.items():
        assert survival * float(choices.motion[symbol].subs(point)) == pytest.approx(later[name])
    weight = now.penalty + now.belief * LINGERING.altruism
    feverish = LINGERING.week(AGES[age], weight=weight, price=(1 - now.belief) * now.price)
    assert feverish["outside"] == pytest.approx(now.hours_fever)


def test_the_derived_reproduction_number_is_the_numerical_one():
    point = {policies.Pi0: 13.425, policies.N_y: 0.786, policies.N_o: 0.214}
    symbols = [(policies.a_y, policies.T_y), (policies.a_o, policies.T_o)]
    for k, (healthy, contagious) in enumerate(symbols):
        stay = 1 / (1 - (1 - BASELINE.severe_recovery) * (1 - BASELINE.fatality[k]))
        point[healthy] = BASELINE.week(AGES[k])["outside"] / 112
        in_hospital = (1 - BASELINE.mild_recovery[k]) * stay * BASELINE.hospital_contact
        point[contagious] = point[healthy] + in_hospital
    derived = float(policies.REPRODUCTION["number"].subs(point))
    assert derived == pytest.approx(replace(BASELINE, survival=(1, 1)).r0)


@pytest.mark.parametrize("number", [0.98, 1.02])
def test_rare_cases_grow_exactly_when_the_reproduction_number_exceeds_one(number):
    economy = replace(LINGERING, mixing=0.4, seed=1e-9, survival=(1, 1))
    policy = replace(MIXED, lockdown_weeks=None)
    scale = number / reproduction_number(economy, policy)
    cases = replace(economy, infectiousness=13.425 * scale).equilibrium(policy).to_frame().cases
    assert (cases[70] > cases[50]) == (number > 1)


def test_people_with_no_caution_or_altruism_live_the_epidemiological_version():
    careless = replace(BASELINE, caution=(0, 0), altruism=0).equilibrium()
    assert deaths(careless) == pytest.approx(deaths(BASELINE.epidemiological()))
