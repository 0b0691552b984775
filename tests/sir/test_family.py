"""The SIR family over wide parameters: diseases of a day to a year, and R₀ from 0.3 to 18."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import epiecon as ee

MODELS = {
    "SIR": ee.SIR(),
    "BehavioralSIR": ee.BehavioralSIR(),
    "Scenario": ee.Scenario(changes=[ee.Lockdown(start=20, days=30, cut=0.5)]),
    "StagedSIR": ee.StagedSIR(phi=0.95),
    "MultitypeSIR": ee.MultitypeSIR(),
}
every_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def disease(seed):
    random = np.random.default_rng(seed)
    r0, days, initial = np.exp(random.uniform(np.log([0.3, 1, 1e-9]), np.log([18, 365, 1e-2])))
    rates = {"beta": r0 / days, "recovery": 1 / days}
    care = {"phi": random.uniform(0.75, 1), "loss": 10 ** random.uniform(1, 5)}
    return rates, care, {"initial": initial, "immune": random.choice([0, 0.3])}


def assert_same_epidemic(run, other, rel):
    for name in ("final_size", "peak_prevalence"):
        assert getattr(run, name) == pytest.approx(getattr(other, name), rel=rel), name
    # A flat peak's day is ill-conditioned, so the check is that it is as high as the other's.
    height = other.to_arrays([run.peak_time])["infected"][0]
    assert height == pytest.approx(other.peak_prevalence, rel=rel)


@pytest.mark.parametrize("seed", range(40))
def test_sir_simulation_meets_its_closed_forms(seed):
    rates, _, start = disease(seed)
    model = ee.SIR(**rates)
    run = model.simulate(**start)
    assert run.final_size == pytest.approx(model.final_size(**start), rel=1e-7)
    assert run.peak_prevalence == pytest.approx(model.peak_prevalence(**start), rel=1e-7)


@pytest.mark.parametrize("seed", range(20))
def test_behavioral_path_agrees_with_scipy(seed):
    rates, care, start = disease(seed)
    model = ee.BehavioralSIR(**rates, **care)
    run = model.simulate(**start)

    def growth(_, logs):
        susceptible, infected = np.exp(np.minimum(logs, 0))
        passing = model.passing_rate(infected)
        return -passing * infected, passing * susceptible - model.recovery

    days = np.linspace(0, 2 * run.peak_time + 1, 5)
    first = np.log([1 - start["initial"] - start["immune"], start["initial"]])
    solved = solve_ivp(growth, days[[0, -1]], first, "LSODA", days, rtol=1e-10, atol=1e-11)
    np.testing.assert_allclose(run.to_arrays(days)["infected"], np.exp(solved.y[1]), rtol=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_a_scenario_with_no_change_and_a_single_type_are_the_behavioral_model(seed):
    rates, care, start = disease(seed)
    model = ee.BehavioralSIR(**rates, **care)
    run = model.simulate(**start)
    one_type = ee.MultitypeSIR(**rates, phi=care["phi"], losses=[care["loss"]])
    assert one_type.r0 == pytest.approx(ee.Scenario(model=model).r0) == pytest.approx(model.r0)
    assert_same_epidemic(one_type.simulate(**start), run, 1e-5)
    assert_same_epidemic(ee.Scenario(model=model).simulate(**start), run, 1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_stages_without_vigilance_leave_the_final_size_of_sir(seed):
    rates, _, start = disease(seed)
    stages = ("exposed", "presymptomatic", "symptomatic", "asymptomatic")
    shares = np.random.default_rng(seed).uniform(0.1, 2, 4)
    days = {f"{s}_days": k / rates["recovery"] for s, k in zip(stages, shares, strict=True)}
    model = ee.StagedSIR(beta=rates["beta"], phi=1, careless=0.5, **days)
    expected = ee.SIR(beta=model.r0, recovery=1).final_size(**start)
    assert model.simulate(**start).final_size == pytest.approx(expected, rel=1e-5)


def test_unequal_exposure_sets_the_threshold_at_r0():
    model = ee.MultitypeSIR(gamma=0, exposure=[3, 1, 0.2], weights=[0.2, 0.3, 0.5], sorting=0.4)
    below, above = (replace(model, beta=model.beta * k / model.r0) for k in (0.95, 1.05))
    assert below.simulate().final_size < 1e-4 < 1e-2 < above.simulate().final_size


def test_a_scenario_runs_past_a_lockdown_that_outlasts_the_first_wave():
    model = ee.BehavioralSIR(beta=0.3, recovery=0.1, phi=1)
    run = ee.Scenario(model=model, changes=[ee.Lockdown(start=30, days=1500, cut=0.9)]).simulate()
    assert run.peak_time > 1530
    assert run.final_size == pytest.approx(0.94, abs=0.002)


@every_model
def test_times_are_read_alike(model):
    run = model.simulate()
    expected = run.to_frame([0, 10.5, 40])
    later = pd.to_timedelta([0, 10.5, 40], unit="D")
    for times in (later, pd.Timestamp("2020-03-01") + later, list(later.to_pytimedelta())):
        pd.testing.assert_frame_equal(run.to_frame(times), expected)
    pd.testing.assert_frame_equal(run.to_frame([40, 0, 10.5]).sort_index(), expected)
    assert run.to_frame([dt.date(2020, 1, 1)]).infected.item() == pytest.approx(1e-6)
    assert run.to_frame([]).empty


def test_a_change_may_be_written_for_one_day_at_a_time():
    own = ee.Scenario(changes=[lambda day: 0.5 if 20 <= day < 50 else 1])
    pd.testing.assert_frame_equal(own.path(80), MODELS["Scenario"].path(80))
    pd.testing.assert_frame_equal(own.path(times=[60, 80]), own.path([60, 80]))


@pytest.mark.parametrize(
    ("base", "name"),
    [
        (ee.SIR, "r0"),
        (ee.BehavioralSIR, "passing_rate"),
        (ee.BehavioralSIR, "filter"),
        (ee.StagedSIR, "infectiousness"),
        (ee.BayesNashGame, "best_reply"),
        (ee.CutoffGame, "payoffs"),
    ],
)
def test_an_override_that_the_solver_would_ignore_is_refused(base, name):
    with pytest.raises(ee.ParameterError, match=f"Mine overrides {name}.*Compartments"):
        type("Mine", (base,), {name: lambda *_: 0.1})()
    assert type("Mine", (base,), {"extra": 1})().extra == 1


@pytest.mark.parametrize("beta", [0.2, 0.5, 1.5, 2.7])
@pytest.mark.parametrize("days", [200, 5000])
def test_passing_rate_serves_a_default_solve_ivp(beta, days):
    model = ee.BehavioralSIR(beta=beta, recovery=0.15, belief="exact")

    def flows(_, shares):
        susceptible, infected = shares
        new = model.passing_rate(infected, susceptible) * susceptible * infected
        return -new, new - model.recovery * infected

    solved = solve_ivp(flows, (0, days), [1 - 1e-3, 1e-3])
    expected = model.path([days], initial=1e-3).susceptible.item()
    assert solved.y[0, -1] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    "kind", [ee.VigilanceGame, ee.BehavioralSIR, ee.StagedSIR, ee.BayesNashGame, ee.MultitypeSIR]
)
def test_phi_and_gamma_name_one_parameter(kind):
    assert kind(phi=0.5) == kind(gamma=0.5) != kind()
    with pytest.raises(ee.ParameterError, match="not both"):
        kind(phi=0.5, gamma=0.1)
