"""The solvers against each other, against the grid-free route, and against saved values."""

from dataclasses import replace

import numpy as np
import pytest

import epiecon as ee
from epiecon.distancing import gridfree, march, textbook
from epiecon.distancing.externality import split_price
from epiecon.distancing.grid import Grid
from epiecon.distancing.lockdown import lockdown

MODEL = ee.DistancingModel()
FLAT = replace(MODEL, fatality=(0.005, 0.005))
CHOSEN = ("planner", "equilibrium")
OUTCOMES = ("cost", "peak_prevalence", "final_size", "deaths", "expected_deaths")
# The limit of fine grids, from a separate collocation program, good to a relative 1e-5.
REFERENCE = {
    "no_response": (0.02643594, 0.1705065, 0.822065, 0.00727442, 0.00616374),
    "equilibrium": (0.01576689, 0.0608263, 0.669022, 0.00396199, 0.00324057),
    "planner": (0.01454155, 0.0431483, 0.575385, 0.00316677, 0.00253617),
}
PEAK_DAY = {"no_response": 87.89, "equilibrium": 78.85, "planner": 82.29}


def outcomes(run):
    return [getattr(run, name) for name in OUTCOMES]


def calibration(seed):
    uniform = np.random.default_rng(seed).uniform
    recovery, fatality = 1 / uniform(4, 14), uniform(0.002, 0.01)
    return ee.DistancingModel(
        beta=recovery * uniform(1.3, 4.5),
        recovery=recovery,
        discount=uniform(0.02, 0.1) / 365,
        vaccine_rate=1 / uniform(180, 1500),
        death_utility=-uniform(1, 15),
        fatality=(fatality, fatality * uniform(1, 3)),
        capacity=uniform(0.02, 0.3),
        curvature=uniform(1, 4),
        min_activity=uniform(0.01, 0.5),
    )


@pytest.mark.parametrize("regime", REFERENCE)
def test_default_matches_the_reference(regime):
    solution = getattr(MODEL, regime)()
    run = solution.simulate()
    assert (solution.scheme, solution.grid.shape) == ("second order", (101, 401))
    assert outcomes(run) == pytest.approx(REFERENCE[regime], rel=2e-4)
    assert run.peak_time == pytest.approx(PEAK_DAY[regime], rel=1e-3)


@pytest.mark.parametrize("regime", CHOSEN)
def test_grid_free_route_reaches_the_reference_from_a_poor_guess(regime):
    guess = getattr(MODEL, regime)((20, 80), order=1).simulate()
    assert guess.cost != pytest.approx(REFERENCE[regime][0], rel=1e-2)
    assert outcomes(gridfree.solve(guess)) == pytest.approx(REFERENCE[regime], rel=1e-5)


@pytest.mark.parametrize(("regime", "cost"), [("planner", 0.01459404), ("equilibrium", 0.01568752)])
def test_first_order_is_the_papers_scheme(regime, cost):
    assert getattr(MODEL, regime)(order=1).simulate().cost == pytest.approx(cost, rel=1e-5)


@pytest.mark.parametrize("regime", CHOSEN)
@pytest.mark.parametrize("model", [MODEL, FLAT, *map(calibration, range(4))])
def test_march_equals_whole_grid_iteration(model, regime):
    grid = Grid(25, 100)
    *_, (activity, value) = getattr(textbook, f"{regime}_rounds")(model, grid)
    solution = getattr(model, regime)(grid, order=1)
    np.testing.assert_allclose(solution.value, value, rtol=1e-8, atol=1e-14)
    np.testing.assert_allclose(solution.activity, activity, atol=1e-8)


@pytest.mark.parametrize("seed", range(40))
def test_planner_is_never_beaten(seed):
    model = calibration(seed)
    planner, *others = (getattr(model, r)().simulate().cost for r in (*CHOSEN, "no_response"))
    assert planner <= min(others) * (1 + 1e-3)


@pytest.mark.parametrize("regime", CHOSEN)
@pytest.mark.parametrize("seed", range(12))
def test_default_is_within_a_thousandth_of_the_grid_free_route(seed, regime):
    run = getattr(calibration(seed), regime)().simulate()
    assert outcomes(run) == pytest.approx(outcomes(gridfree.solve(run, 1e-5)), rel=1e-3)


@pytest.mark.parametrize(("order", "ratio"), [(1, 2), (2, 4)])
def test_order_of_convergence(order, ratio):
    coarse, fine = (
        MODEL.equilibrium((n, 4 * n), order).value_at(1 - 1e-6, 1e-6) - REFERENCE["equilibrium"][0]
        for n in (100, 200)
    )
    assert coarse / fine == pytest.approx(ratio, rel=0.2)


def test_a_march_that_does_not_settle_raises(monkeypatch):
    monkeypatch.setattr(march, "planner", lambda *_: False)
    for order in (1, 2):
        with pytest.raises(ee.ConvergenceError, match="did not settle"):
            MODEL.planner(order=order)


def test_a_sensitive_problem_is_refined_unless_the_grid_is_given():
    sharp = replace(MODEL, curvature=50)
    refined, given = sharp.planner(), sharp.planner(Grid(100, 400))
    assert refined.grid.steps_s > 100 and refined.sensitivity < 1e-3
    assert given.grid.steps_s == 100 and given.sensitivity is None


def test_false_eradication_is_off_unless_asked_for():
    dear = replace(MODEL, death_utility=-15)
    honest = dear.planner(order=1).simulate()
    fooled = dear.planner(Grid(100, 400, eradication=True), order=1).simulate()
    assert honest.cost == pytest.approx(honest.realized_cost, rel=0.01)
    assert fooled.cost < 0.6 * honest.cost < honest.cost < fooled.realized_cost


@pytest.mark.parametrize("model", [MODEL, FLAT])
@pytest.mark.parametrize("order", [1, 2])
def test_corrective_tax_gives_the_planners_path(model, order):
    taxed = model.equilibrium(order=order, tax=model.corrective_tax(order=order)).simulate()
    planned = model.planner(order=order).simulate()
    assert taxed.realized_cost == pytest.approx(planned.realized_cost, rel=1e-5)
    assert taxed.peak_prevalence == pytest.approx(planned.peak_prevalence, rel=1e-3)


@pytest.mark.parametrize("model", [MODEL, FLAT])
def test_parts_of_the_externality_add_up_to_the_tax(model):
    run = model.planner().simulate()
    parts = split_price(run)
    path = run.to_frame(parts.index)
    tax = model.corrective_tax()(path.susceptible, path.infected)
    np.testing.assert_allclose(parts.contagion + parts.hospitals + parts.anyway, tax, atol=0.01)
    assert (parts.hospitals.max() > 0) == (model is MODEL)


def test_no_lockdown_by_hand_beats_the_planner():
    idle = lockdown(MODEL, activity=1, start=50, days=100).cost.iloc[-1]
    good = lockdown(MODEL, activity=0.6, start=70, days=120).cost.iloc[-1]
    assert idle == pytest.approx(REFERENCE["no_response"][0], rel=1e-5)
    assert REFERENCE["planner"][0] < good < idle
