"""Diseases of a week to a year, R₀ from 1.2 to 18 and fatality to 90%, under any policy."""

import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from epiecon import ParameterError, YoungOldEconomy, YoungOldPolicy
from epiecon.young_old import equilibrium, fixed_point
from epiecon.young_old.experiments import solved
from epiecon.young_old.population import COMPARTMENTS
from epiecon.young_old.problem import Problem

replay = runpy.run_path(str(Path(__file__).with_name("plain_solver.py")))["replay"]
YEAR_LONG = YoungOldEconomy(mild_recovery=(1 / 52, 1 / 52), worsening=0.002, infectiousness=1)


def draw(seed):
    random = np.random.default_rng(seed)

    def spread(low, high, size=None):
        return np.exp(random.uniform(np.log(low), np.log(high), size))

    def sometimes(value, otherwise=0):
        return value if random.random() < 0.5 else otherwise

    weeks, severe = sometimes(spread(1, 52), 1), np.sort(spread(0.01, 0.95, 2))
    recovery = (1 - severe) / weeks
    economy = YoungOldEconomy(
        old_share=random.uniform(0.05, 0.6),
        initial=spread(1e-6, 0.05),
        cold_risk=spread(0.01, 0.4),
        mild_recovery=recovery,
        worsening=min(1, severe[0] / weeks / (1 - recovery[0])),
        severe_recovery=spread(0.02, 0.9),
        fatality=np.sort(spread(0.005, 0.95, 2)),
        hospital_contact=random.uniform(0, 0.4),
        vaccine_week=int(random.integers(2, 160)),
        beds=sometimes(spread(1e-5, 1e-2), None),
        mixing=sometimes(random.random()),
        altruism=spread(0.05, 5),
        life_flow=spread(5, 40),
        discount=1 - spread(1e-5, 5e-3),
        caution=spread(0.3, 3, 2),
        telework_productivity=random.uniform(0, 1.4),
    )
    economy = replace(economy, infectiousness=13.425 * spread(1.2, 18) / economy.r0)
    outside = economy.week("young")["outside"]
    strictest = 0.95 * outside / (112 - outside)
    testing, quarantine, lockdown = (sometimes(random.random(2), np.zeros(2)) for _ in range(3))
    return economy, YoungOldPolicy(
        testing=testing,
        quarantine=strictest * quarantine,
        lockdown=strictest * lockdown,
        lockdown_weeks=int(random.integers(1, 200)),
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_plain_solver_on_a_longer_horizon_reproduces_the_equilibrium(seed):
    economy, policy = draw(seed)
    outcome = solved(economy, policy)
    days = 7 * np.arange(max(3 * outcome.long_run - 2 * economy.vaccine_week, 260))
    young, old, everyone = (outcome.to_arrays(days, age) for age in ("young", "old", "all"))
    risk, beds = np.column_stack([young["risk"], old["risk"]]), economy.beds or 1
    found = replay(economy, policy, risk, beds / np.maximum(everyone["severe"], beds))
    np.testing.assert_allclose(found[0], risk, rtol=1e-4, atol=1e-12)
    np.testing.assert_allclose(found[1], everyone["severe"], rtol=1e-4, atol=1e-12)
    np.testing.assert_allclose(1000 * found[2], outcome.summary.deaths_per_1000[:2], rtol=1e-4)
    np.testing.assert_allclose(found[3], outcome.summary.value[:2], rtol=1e-8)


@pytest.mark.parametrize("seed", range(100, 250))
def test_every_draw_is_solved_and_loses_nobody(seed):
    economy, policy = draw(seed)
    outcome = solved(replace(economy, survival=(1, 1)), policy)
    path = outcome.to_arrays()
    shares = np.array([path[name] for name in COMPARTMENTS])
    assert shares.min() >= 0
    np.testing.assert_allclose(shares.sum(0), 1, atol=1e-12)
    assert outcome.final_size == pytest.approx(1 - path["susceptible"][-1], abs=1e-12)
    assert path["prevalence"][outcome.long_run - 1] <= 1e-4 * outcome.final_size
    assert path["dead"][-1] == pytest.approx(outcome.deaths, abs=1e-4 * outcome.final_size)


@pytest.mark.parametrize(
    "economy", [YoungOldEconomy(), YEAR_LONG, *(draw(k)[0] for k in range(12))]
)
def test_a_lockdown_of_no_strength_changes_nothing_however_long(economy):
    free = economy.equilibrium()
    for weeks in (0, 30, 1040):
        for idle in ({"lockdown_weeks": weeks}, {"weekly_penalties": [(0, 0)] * weeks}):
            same = economy.equilibrium(YoungOldPolicy(**idle))
            pd.testing.assert_frame_equal(same.to_frame(), free.to_frame(), check_exact=True)
    # The faintest lockdown does lengthen the horizon, and must not show it.
    faint = economy.equilibrium(YoungOldPolicy(weekly_penalties=[(1e-12, 1e-12)] * 1040))
    assert len(faint.to_frame()) >= 1040
    pd.testing.assert_frame_equal(faint.summary, free.summary, rtol=1e-6)
    assert faint.output_loss == pytest.approx(free.output_loss, abs=1e-8)


def test_the_toll_counts_those_who_die_long_after_the_vaccine():
    outcome = replace(YEAR_LONG, survival=(1, 1)).equilibrium()
    severe = 0.002 * 51 / (1 + 0.002 * 51)
    for age, fatality in zip(("young", "old"), YEAR_LONG.fatality, strict=True):
        path, recovery = outcome.to_frame(age), YEAR_LONG.severe_recovery
        dying = (1 - recovery) * fatality / (recovery + (1 - recovery) * fatality)
        toll = 1000 * severe * dying * (1 - path.susceptible.iloc[-1])
        assert outcome.summary.deaths_per_1000[age] == pytest.approx(toll, rel=1e-9)
        assert 1000 * path.dead[100] < 0.8 * toll


def test_an_illness_that_never_ends_is_refused():
    with pytest.raises(ParameterError, match="still be ill after 500 years: raise mild_recovery"):
        YoungOldEconomy(mild_recovery=(1e-6, 1e-6), worsening=0).equilibrium()


@pytest.mark.parametrize("discount", [0.5, 1 - 1e-7])
def test_any_patience_is_solved(discount):
    assert YoungOldEconomy(discount=discount).equilibrium().residual < 1e-9


@pytest.mark.parametrize("seed", range(12))
def test_r0_is_the_total_of_a_generation_of_rare_cases(seed):
    economy = replace(draw(seed)[0], beds=None, mixing=0, vaccine_week=1040, survival=(1, 1))
    economy = replace(
        economy, initial=1e-14, infectiousness=economy.infectiousness / economy.r0 / 10
    )
    # There are 1 + R₀ + R₀² + … cases for each first one.
    multiple = economy.simulate().final_size / economy.initial
    assert multiple == pytest.approx(1 / (1 - economy.r0), rel=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_the_quick_jacobian_is_that_of_the_full_response(seed):
    economy, policy = draw(seed)
    problem = Problem(replace(economy, vaccine_week=15, beds=1e-5, initial=0.01), policy)
    forecast = equilibrium.solve(problem).forecast + 0.1
    slow = fixed_point.jacobian(problem.miss, forecast)
    np.testing.assert_allclose(problem.jacobian(forecast), slow, atol=1e-4 * np.abs(slow).max())


@pytest.mark.parametrize("seed", range(8))
def test_the_best_lockdown_beats_none_its_neighbors_and_steady_ones(seed):
    economy = replace(draw(seed)[0], vaccine_week=14, initial=0.01)
    best = economy.optimal_lockdown(progress=False)
    rivals = [scale * np.array(best.policy.weekly_penalties) for scale in (0, 0.8, 1.25)]
    rivals += [[(level, level)] * weeks for level in (0.3, 3, 300) for weeks in (1, 4, 13)]
    for penalties in rivals:
        rival = economy.equilibrium(YoungOldPolicy(weekly_penalties=penalties))
        assert rival.summary.value["all"] < best.summary.value["all"] + 1e-3
