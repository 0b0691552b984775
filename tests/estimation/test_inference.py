"""Intervals, tests and influence. benchmarks/inference.py is the full study."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import epiecon as ee
from epiecon.bayes_nash.calibration import simulated_reports
from epiecon.estimation.experiments import age_estimates
from epiecon.estimation.simulation import break_pvalues
from epiecon.estimation.studies import pooled_around_lockdown

START = "2020-01-01"
WORLD = ee.World(phi=0.8, beta=0.8, initial=500, noise=0.2)
SPARSE = pd.Series([1, 0, 1, 0, 0, 2, 1, 0, 1, 1, 0, 3] * 2, pd.date_range(START, periods=24))
methods = pytest.mark.parametrize("method", ["ols", "poisson"])


@methods
@pytest.mark.parametrize("persistence", [0, 0.5])
@pytest.mark.parametrize(("days", "step"), [(14, 1), (28, 1), (90, 1), (56, 7), (182, 7)])
def test_intervals_cover_and_are_not_too_wide(method, persistence, days, step):
    world = replace(WORLD, days=days, step=step, persistence=persistence)
    found = ee.estimate_runs(world.simulate(1500, seed=0), method, step=step)
    needed = 2 * np.quantile(np.abs(found.phi - world.phi), 0.95)
    assert found.refused == 0
    assert found.coverage(world.phi) >= max(0.9, found.coverage(world.phi, "newey_west"))
    assert np.median(found.high - found.low) <= 1.5 * needed


def test_the_interval_allows_for_dropped_zeros():
    found = ee.estimate_runs(ee.World(phi=0.8, beta=0.6, detected=0.01).simulate(500, seed=0))
    assert found.phi.mean() < 0.7 and found.coverage(0.8) >= 0.9


def pvalues(cases, method):
    before, after = ee.estimate_runs(cases[:44], method), ee.estimate_runs(cases, method, skip=44)
    return break_pvalues(before, after)


@methods
@pytest.mark.parametrize("persistence", [0, 0.5])
def test_a_break_is_seldom_found_where_there_is_none(method, persistence):
    cases = replace(WORLD, persistence=persistence).simulate(1000, seed=0)
    assert np.mean(pvalues(cases, method) < 0.05) <= 0.08


@methods
def test_a_large_break_is_found(method):
    cases = replace(WORLD, phi=0.95, beta=0.4, noise=0.1, tilt=-0.4).simulate(200, seed=0)
    assert np.mean(pvalues(cases, method) < 0.05) > 0.8


@methods
@pytest.mark.parametrize("detected", [1, 0.003])
def test_the_study_measures_the_public_functions(method, detected):
    cases = replace(WORLD, detected=detected).simulate(4, seed=0)
    found, tested = ee.estimate_runs(cases, method), pvalues(cases, method)
    for run in cases:
        fit = ee.fit_incidence(cases[run], start=START, method=method)
        assert fit.interval == pytest.approx((found.low[run], found.high[run]), rel=1e-5)
        test = ee.fit_break(cases[run], "2020-01-31", start=START, method=method)
        assert test.pvalue == pytest.approx(tested[run], rel=1e-4)
        assert (test.pvalue < 0.05) == (np.prod(test.interval) > 0)


def test_a_panel_of_few_places_covers():
    towns = replace(WORLD, days=20, persistence=0.5, stagger=0.7).simulate(240, seed=0)
    fits = [ee.fit_panel(towns.iloc[:, k : k + 4], start=START) for k in range(0, 240, 4)]
    assert np.mean([fit.interval[0] < 0.8 < fit.interval[1] for fit in fits]) >= 0.9


def test_a_panel_by_age_covers_under_lasting_noise():
    fits = age_estimates(0.9).loc["Common, with offset"]
    assert ((fits.psi_low < -1 / 9) & (fits.psi_high > -1 / 9)).mean() >= 0.9


def test_noise_in_the_fatality_trends_widens_the_error():
    cases, deaths = simulated_reports(seed=0)
    fit = ee.fit_ages(cases, deaths // 10, specification="total")
    known = ee.fit_age_panel(cases, fit.trends.fitted, specification="total")
    assert fit.psi == known.psi and fit.psi_error > known.psi_error
    assert fit.tests().loc["own loss", "stderr"] == fit.intervals().loc["psi", "error"]


def test_counts_near_zero_give_no_interval_and_say_why():
    fit = ee.fit_incidence(SPARSE)
    assert fit.interval == (-np.inf, np.inf) and "Poisson" in fit.why_no_interval
    assert np.isfinite(ee.fit_incidence(SPARSE, method="poisson").interval).all()
    test = ee.fit_break(SPARSE, "2020-01-13")
    assert test.pvalue == 1 and "before 2020-01-13" in test.why_no_interval
    assert ee.fit_panel(dict.fromkeys("abc", SPARSE)).why_no_interval


def test_a_slope_set_by_one_day_has_no_interval():
    fit = ee.fit_counts([5, 5, 5, 5, 5, 9, 14], window=1)
    assert fit.error == np.inf and "but one" in fit.why_no_interval


def test_influence_names_a_spoiled_day_and_refits_without_it():
    cases = replace(WORLD, days=20, noise=0.05).simulate(1, seed=0)[0]
    assert not ee.fit_incidence(cases, start=START).influence.carried
    cases.iloc[-1] *= 20
    influence = ee.fit_incidence(cases, start=START).influence
    assert influence.carried and influence.observations == (cases.index[-1],)
    assert influence.without == pytest.approx(ee.fit_incidence(cases[:-1], start=START).phi)


def test_a_few_days_carry_the_slope_before_the_lockdowns():
    before, rest = (pooled_around_lockdown(min_contagious=least)[0] for least in (0, 3))
    assert (round(before.phi, 2), round(rest.phi, 2), before.nobs - rest.nobs) == (0.87, 0.98, 9)
    assert before.influence.carried and not rest.influence.carried
