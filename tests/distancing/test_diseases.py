"""Deadly and long diseases: a right answer, or an error that says what to change."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import epiecon as ee
from epiecon.distancing import gridfree, refinement
from epiecon.distancing.lockdown import lockdown

EBOLA = ee.DistancingModel(beta=0.18, recovery=0.1, fatality=(0.5, 0.9), vaccine_rate=0)
NAMED = {
    "Ebola": EBOLA,
    "smallpox": replace(EBOLA, beta=5 / 14, recovery=1 / 14, fatality=(0.3, 0.6)),
    "a vaccine in ten years": ee.DistancingModel(
        beta=1.088,
        recovery=0.221,
        fatality=(0.0811, 0.1621),
        death_utility=-13.03,
        vaccine_rate=1 / 3650,
    ),
    "a year long": replace(EBOLA, beta=3 / 365, recovery=1 / 365),
}
SHARP = ee.DistancingModel(curvature=50)
OUTCOMES = ("cost", "peak_prevalence", "final_size", "deaths")


def disease(seed):
    """R₀ from 1.2 to 18, infections of 3 days to a year, and fatality up to 90%."""
    random = np.random.default_rng(seed)
    r0, days, life = np.exp(random.uniform(np.log([1.2, 3, 1]), np.log([18, 365, 15])))
    fatality = 0.9 * random.uniform() ** 2
    return ee.DistancingModel(
        beta=r0 / days,
        recovery=1 / days,
        death_utility=-life,
        fatality=(fatality * random.uniform(0.3, 1), fatality),
        vaccine_rate=1 / random.uniform(180, 3650) if seed % 2 else 0,
    )


def cost_by_scipy(model, activity_at, days):
    """Add up a policy's cost with none of the package's integration."""

    def motion(day, state):
        s, i = np.exp(np.minimum(state[:2], 0))
        a = float(activity_at(s, i))
        flow = -model.discount * s * math.log(a)
        flow -= model.death_utility * model.recovery * model.fatality_at(i) * i
        weight = math.exp(-(model.discount + model.vaccine_rate) * day)
        return -model.beta * a * i, model.beta * a * s - model.recovery, weight * flow

    start = math.log1p(-1e-6), math.log(1e-6), 0
    return solve_ivp(motion, (0, days), start, "LSODA", rtol=1e-7, atol=1e-9).y[2, -1]


@pytest.mark.parametrize(
    "model", [*NAMED.values(), *map(disease, range(30))], ids=[*NAMED, *map(str, range(30))]
)
def test_planner_is_cheapest_and_each_policy_keeps_its_promise(model):
    runs = [one.simulate() for one in (model.planner(), model.equilibrium(), model.no_response())]
    # Where nobody acts, the three costs are equal up to the error of following a path.
    assert runs[0].realized_cost <= min(run.realized_cost for run in runs[1:]) * (1 + 1e-6)
    for run in runs:
        assert run.checked and run.sensitivity < 1e-3
        assert run.realized_cost == pytest.approx(run.solution.value_at(1 - 1e-6, 1e-6), rel=0.01)


@pytest.mark.parametrize("model", NAMED.values(), ids=NAMED)
def test_planner_beats_holding_prevalence_level(model):
    run = model.planner().simulate()
    level = cost_by_scipy(model, lambda s, i: min(1 / (model.r0 * s), 1), 200_000)
    assert run.cost <= level
    followed = cost_by_scipy(model, run.solution.activity_at, 200_000)
    assert run.cost == pytest.approx(followed, rel=1e-4)


def test_ebola_costs_the_planner_little_less_than_holding_it_level():
    assert EBOLA.planner().simulate().cost == pytest.approx(math.log(EBOLA.r0), rel=2e-3)
    assert EBOLA.simulate().cost == pytest.approx(0.8413, abs=5e-4)


@pytest.mark.parametrize("regime", ["planner", "equilibrium"])
def test_a_long_deadly_disease_agrees_with_the_grid_free_route(regime):
    run = getattr(NAMED["a year long"], regime)().simulate()
    exact = gridfree.solve(run, 1e-4)
    for name in OUTCOMES:
        assert getattr(run, name) == pytest.approx(getattr(exact, name), rel=1e-3), name


def test_the_papers_scheme_breaks_its_promise_on_ebola_and_says_it_is_unchecked():
    run = EBOLA.planner(order=1).simulate()
    assert run.realized_cost > 1.1 * run.promised_cost
    assert not run.checked and run.sensitivity is None and "Not checked" in run.notes[0]


def test_each_new_start_is_checked():
    run = EBOLA.planner().simulate(initial=0.01, immune=0.2)
    assert run.checked and run.sensitivity < 1e-3
    assert run.realized_cost == pytest.approx(run.solution.value_at(0.79, 0.01), rel=0.01)


def test_a_missed_tolerance_raises_and_its_advice_works(monkeypatch):
    monkeypatch.setattr(refinement, "_MOST", 0)  # No room to refine.
    with pytest.raises(ee.ConvergenceError, match="still depend on the grid") as refusal:
        SHARP.planner()
    advised = float(re.search(r"tolerance=([\d.e-]+)", str(refusal.value))[1])
    assert 1e-3 < SHARP.planner(tolerance=advised).sensitivity < advised


def test_a_broken_promise_raises(monkeypatch):
    monkeypatch.setattr(refinement, "_MOST", 0)
    monkeypatch.setattr(refinement, "PROMISE_TOLERANCE", 1e-9)
    with pytest.raises(ee.ConvergenceError, match=r"promises .* and costs"):
        SHARP.planner(tolerance=1e-9)


def test_a_lockdown_is_followed_until_a_long_disease_is_over():
    model = NAMED["a year long"]
    path = lockdown(model, activity=1, start=0, days=0)
    assert path.cost.iloc[-1] == pytest.approx(model.no_response().simulate().cost, rel=1e-4)
    assert path.cost[3000] < 0.9 * path.cost.iloc[-1]
