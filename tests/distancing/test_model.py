"""Limiting cases, paths and refusals."""

import math
from dataclasses import replace

import numpy as np
import pytest

import epiecon as ee
from epiecon.distancing.externality import split_price
from epiecon.distancing.grid import Grid

MODEL = ee.DistancingModel()


@pytest.mark.parametrize("change", [{"death_utility": 0}, {"min_activity": 1}, {"beta": 0.1}])
@pytest.mark.parametrize("regime", ["planner", "equilibrium"])
def test_without_a_reason_or_a_way_to_respond_it_is_sir(change, regime):
    model = replace(MODEL, **change)
    run = getattr(model, regime)().simulate(1e-4, immune=0.1)
    sir = ee.SIR(beta=model.beta, recovery=model.recovery)
    assert run.final_size == pytest.approx(sir.final_size(1e-4, 0.1), rel=1e-5)
    assert run.peak_prevalence == pytest.approx(sir.peak_prevalence(1e-4, 0.1), rel=1e-5)


def test_cost_with_nobody_susceptible():
    model = replace(MODEL, fatality=(0.01, 0.01))
    ending = model.recovery + model.discount + model.vaccine_rate
    per_case = -model.death_utility * 0.01 * model.recovery / ending
    assert model.planner().value_at(0, 0.05) == pytest.approx(0.05 * per_case, rel=1e-3)
    np.testing.assert_allclose(model.equilibrium().utilities[1], -per_case)


def test_a_heavy_tax_suppresses_forever_and_the_cost_counts_it():
    run = MODEL.equilibrium(tax=lambda s, i: 5.0).simulate()
    forever = MODEL.discount * math.log(5) / (MODEL.discount + MODEL.vaccine_rate)
    assert run.cost == pytest.approx(forever, rel=1e-4)
    assert run.final_size < 1e-5


def test_path_agrees_with_its_summary():
    run = MODEL.planner().simulate()
    path = run.to_frame()
    assert path.infected.max() == pytest.approx(run.peak_prevalence, rel=1e-4)
    assert path.dead.iloc[-1] == pytest.approx(run.deaths)
    assert np.trapezoid(path.incidence) == pytest.approx(run.final_size, rel=1e-4)
    assert run.to_frame([1e9]).susceptible.item() == pytest.approx(1 - run.final_size)
    assert run.welfare_loss == pytest.approx(1 - math.exp(-run.cost))


def test_a_policy_is_time_consistent():
    solution = MODEL.planner()
    whole = solution.simulate()
    state = whole.to_frame([90]).iloc[0]
    past = state.recovered + state.dead
    rest = solution.simulate(state.infected, past)
    assert past + rest.final_size == pytest.approx(whole.final_size, rel=1e-5)
    assert rest.cost == pytest.approx(solution.value_at(*state.iloc[:2]), rel=1e-3)


def test_tables_are_read_back_at_their_nodes():
    solution = MODEL.planner((10, 40))
    frame = solution.to_frame().reset_index()
    read = solution.value_at(frame.susceptible, frame.infected)
    np.testing.assert_allclose(read, frame.value, atol=1e-12)


@pytest.mark.parametrize(
    "change",
    [
        {"beta": 0},
        {"recovery": math.nan},
        {"discount": 0},
        {"vaccine_rate": -1},
        {"death_utility": 1},
        {"fatality": 0.01},
        {"fatality": (0.02, 0.01)},
        {"fatality": (0.5, 1.5)},
        {"capacity": 0},
        {"curvature": "2"},
        {"min_activity": 0},
    ],
)
def test_bad_parameters_are_named(change):
    with pytest.raises(ee.ParameterError, match=next(iter(change))):
        ee.DistancingModel(**change)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MODEL.planner((10**6, 10**6)), "limit is 20,000,000"),
        (lambda: MODEL.planner((np.int32(10**5), np.int32(10**5))), "limit is"),
        (lambda: MODEL.planner(100), "grid must be a pair"),
        (lambda: MODEL.planner((100.5, 400)), "steps in S"),
        (lambda: MODEL.equilibrium((100, 2)), "steps in I"),
        (lambda: MODEL.planner(order=3), "order"),
        (lambda: Grid(10, 10, middle=0.5), "middle"),
        (lambda: MODEL.equilibrium(tax=0.5), "function of S and I"),
        (lambda: MODEL.equilibrium(tax=lambda s, i: math.inf), "finite"),
        (lambda: MODEL.equilibrium(tax=lambda s, i: [1, 2]), "one number for each"),
        (lambda: MODEL.planner().simulate(0), "initial"),
        (lambda: MODEL.planner().simulate(1e-15), "on this grid"),
        (lambda: MODEL.planner().simulate(0.5, 0.6), "immune"),
        (lambda: MODEL.planner().simulate().to_frame([-1]), "times"),
        (lambda: MODEL.planner().activity_at(1.2, 0.1), "shares"),
        (lambda: split_price(MODEL.equilibrium().simulate()), "planner"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ee.ParameterError, match=message):
        call()
