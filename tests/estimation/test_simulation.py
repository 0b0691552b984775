"""The simulator and the batch estimator, and each derived formula against numerical code."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epiecon import BehavioralSIR, NotEstimableError, ParameterError, fit_incidence
from epiecon.estimation import experiments
from epiecon.estimation.ages import fit_age_panel
from epiecon.estimation.simulation import World, estimate_runs
from epiecon.estimation.theory import biases, slopes


def value(formula, **numbers):
    return float(formula.subs({s: numbers[s.name] for s in formula.free_symbols}))


def dated(values):
    return pd.Series(values, pd.date_range("2020-01-01", periods=len(values)))


@pytest.mark.parametrize("method", ["ols", "poisson"])
def test_the_batch_estimator_is_fit_incidence(method):
    cases = World(phi=0.8, beta=0.6, detected=0.005, noise=0.2).simulate(5, seed=0)
    batch = estimate_runs(cases.assign(empty=0), method)
    fits = [fit_incidence(cases[run], start="2020-01-01", method=method) for run in cases]
    np.testing.assert_allclose(batch.phi, [fit.phi for fit in fits], rtol=1e-6)
    np.testing.assert_allclose(batch.newey_west, [fit.stderr for fit in fits], rtol=1e-6)
    assert batch.failed == 1


@pytest.mark.parametrize(("phi", "beta"), [(0.6, 4), (0.8, 0.6), (1, 0.2)])
def test_poisson_recovers_phi_and_textbook_errors_cover_in_a_poisson_world(phi, beta):
    estimates = estimate_runs(World(phi=phi, beta=beta).simulate(400, seed=0), "poisson")
    assert estimates.phi.mean() == pytest.approx(phi, abs=0.005)
    assert estimates.coverage(phi, "textbook") == pytest.approx(0.95, abs=0.033)  # three errors


def test_shocks_have_the_stated_mean_size_and_persistence():
    cases = World(initial=1e7, days=10, noise=0.3, persistence=0.8).simulate(4000, seed=0)
    luck = (cases / (0.25 * cases.shift().rolling(14).sum())).iloc[-2:]
    assert luck.iloc[1].mean() == pytest.approx(1, abs=0.015)  # three standard errors
    assert np.log(luck.iloc[1]).std() == pytest.approx(0.3, abs=0.01)
    assert np.corrcoef(np.log(luck))[0, 1] == pytest.approx(0.8, abs=0.02)


def test_a_seed_fixes_the_draws():
    world = World(noise=0.2, misreporting=0.1, stagger=1)
    assert world.simulate(2, seed=1).equals(world.simulate(2, seed=1))
    assert not world.simulate(2, seed=1).equals(world.simulate(2, seed=2))


@pytest.mark.parametrize("cause", experiments.PLACEBOS)
def test_a_stronger_placebo_lowers_the_slope(cause):
    worlds = [experiments.placebo(cause, strength) for strength in range(5)]
    means = [estimate_runs(world.simulate(100, seed=0)).phi.mean() for world in worlds]
    assert means == sorted(means, reverse=True)


def test_comparing_on_the_same_day_sees_through_a_lockdown():
    slopes = experiments.remedies(replace(experiments.VIGILANT, lockdown=0.4))
    assert slopes["Over time"] < 0.7 and slopes["Same day"] == pytest.approx(0.8, abs=0.02)


def test_refusals():
    for name, bad in {"phi": 2, "persistence": 1, "days": 1, "testing": 0.5}.items():
        with pytest.raises(ParameterError, match=name):
            World(**{name: bad})
    with pytest.raises(ParameterError, match="runs"):
        World().simulate(10**7, seed=0)
    with pytest.raises(ParameterError, match="too many"):
        World(beta=50).simulate(1, seed=0)
    with pytest.raises(NotEstimableError):
        estimate_runs(0 * World().simulate(2, seed=0))


def test_the_intercept_formula_matches_the_game():
    model, people, share = BehavioralSIR(), 1e6, 0.2
    prevalence = np.array([0.01, 0.02, 0.05])
    new, stock = (share * people * prevalence * one for one in (model.passing_rate(prevalence), 1))
    known = {"varphi": model.phi, "beta": model.beta, "gamma": model.gamma, "L": model.loss}
    stated = [
        value(slopes.UNITS[name], p=share, N=people, **known) for name in ("slope", "intercept")
    ]
    np.testing.assert_allclose(np.polyfit(np.log(stock), np.log(new), 1), stated)


def test_the_bending_formulas_match_the_regression():
    days = np.arange(2000) + 0.5
    growing = dated(np.exp(0.002 * days))
    assert fit_incidence(growing, start="2020-02-01").phi == pytest.approx(
        value(slopes.BENDING["exponential"])
    )
    cubic = fit_incidence(dated(days**3), 2000, start="2023-01-01")
    assert cubic.phi == pytest.approx(value(slopes.BENDING["power"], k=3), abs=1e-3)
    short = fit_incidence(growing, 2000, growing.index[495], growing.index[505])
    assert short.phi == pytest.approx(
        value(biases.SHORT_WINDOWS["slope"], g=0.002, t=500), abs=1e-3
    )


def test_the_bias_formula_matches_least_squares():
    z, other, e = np.random.default_rng(0).standard_normal((3, 200_000))
    u = 0.5 * (-0.6 * z + 0.8 * other)
    slope = np.polyfit(2 * z + 0.7 * e, 0.8 * 2 * z + u, 1)[0]
    stated = value(biases.BIAS["slope"], varphi=0.8, chi=-0.6, sigma_u=0.5, sigma_z=2, sigma_e=0.7)
    assert slope == pytest.approx(stated, abs=0.003)


def test_the_zeros_formula_matches_draws():
    draws = np.random.default_rng(0).poisson([[np.exp(-0.1)], [np.exp(0.1)]], (2, 400_000))
    low, high = (np.log(row[row > 0].mean()) for row in draws)
    assert (high - low) / 0.2 == pytest.approx(value(biases.ZEROS["response"], mu=1), abs=0.02)


def test_the_susceptibility_formula_matches_draws_and_the_simulator():
    types = np.random.default_rng(0).gamma(1 / 2, 2, 400_000)
    escaped, formula = np.exp(-0.3 * types), biases.SUSCEPTIBILITY["exposed"]
    stated = value(formula, S=escaped.mean(), kappa=2)
    assert np.mean(types * escaped) == pytest.approx(stated, rel=0.01)
    new = World(population=1e9, initial=1e8, inequality=2).simulate(1, seed=0)[0]
    stated = value(formula, S=1 - new[:14].sum() / 1e9, kappa=2)
    assert new.iloc[14] / (0.25 * new[:14].sum()) == pytest.approx(stated, rel=1e-3)


def test_the_own_lag_formulas_match_the_age_panel():
    random, weeks = np.random.default_rng(0), np.arange(200)[:, None]
    noise = random.normal(0, 0.05, (200, 10))
    for week in range(1, 200):
        noise[week] += 0.6 * noise[week - 1]
    log_fatality = -1 - np.linspace(0, 0.05, 10) * weeks
    cases = np.exp(8 + 0.8 * np.sin(weeks / 9) - 0.3 * log_fatality + noise)
    fit = fit_age_panel(pd.DataFrame(cases), pd.DataFrame(np.exp(log_fatality)))
    known = {"lambda": 0.6, "psi": -0.3}
    assert fit.phi == pytest.approx(value(biases.OWN_LAG["lag"], **known), abs=3 * fit.phi_stderr)
    stated = value(biases.OWN_LAG["fatality"], **known)
    assert fit.psi == pytest.approx(stated, abs=3 * fit.psi_stderr)


def test_the_incidence_law_is_the_games():
    model = BehavioralSIR()
    known = {"varphi": model.phi, "beta": model.beta, "gamma": model.gamma, "L": model.loss}
    stated = value(slopes.law, S=0.9, I=0.02, **known)
    assert stated == pytest.approx(model.passing_rate(0.02) * 0.9 * 0.02)


def test_the_symbolic_variables_have_the_stated_covariances():
    known = {"chi": -0.6, "sigma_u": 0.5, "sigma_z": 2, "sigma_e": 0.7}
    variables = biases.z, biases.u, biases.e
    found = [[value(biases.covariance(a, b), **known) for a in variables] for b in variables]
    np.testing.assert_allclose(found, [[4, -0.6, 0], [-0.6, 0.25, 0], [0, 0, 0.49]])
