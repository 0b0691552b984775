"""Whole epidemics: reference values, properties over wide ranges, and refusals."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from epiecon import SIR, BehavioralSIR, ConvergenceError, ParameterError

seeded = settings(derandomize=True, deadline=None, max_examples=200)


def powers(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


models = st.builds(
    BehavioralSIR,
    beta=powers(-2, 1),
    recovery=powers(-2.5, 0),
    phi=st.floats(0.05, 1),
    loss=powers(0, 8),
    belief=st.sampled_from(["one", "exact"]),
)
seeds = powers(-12, -0.31)


def outcomes(run):
    return [run.peak_time, run.peak_prevalence, run.herd_share, run.final_size]


def slow_path(model, days, initial, immune=0.0):
    """The obvious method: SciPy on the game's own passing rate, in small steps."""

    def growth(_, logs):
        susceptible, infected = np.exp(np.minimum(logs, 0))
        passing = model.passing_rate(infected, susceptible)
        return -passing * infected, passing * susceptible - model.recovery

    start = np.log([1 - initial - immune, initial])
    options = {"rtol": 1e-11, "atol": 1e-11, "max_step": days[-1] / 200}
    return np.exp(solve_ivp(growth, (0, days[-1]), start, "LSODA", days, **options).y)


# Figure 5 of Engle et al. from a seed of 1e-6, computed by a separate program.
@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"phi": 1}, [36.31760, 0.630581, 0.882353, 0.999796]),
        ({}, [66.56501, 0.278414, 0.620571, 0.934870]),
        ({"belief": "exact"}, [66.59092, 0.294484, 0.650910, 0.950014]),
    ],
)
def test_reference_values(changes, expected):
    assert_allclose(outcomes(BehavioralSIR(**changes).simulate()), expected, rtol=1e-5)


@seeded
@given(models, seeds)
def test_an_epidemic_conserves_people_and_has_one_peak(model, initial):
    run = model.simulate(initial)
    days = np.sort(np.r_[0, run.peak_time, np.geomspace(1e-3, run.duration, 200)])
    path = run.to_frame(days)
    assert (path >= 0).all(axis=None)
    assert_allclose(path.susceptible + path.infected + path.recovered, 1, atol=1e-9)
    assert (np.diff(path.susceptible) <= 1e-14).all()
    change = np.diff(np.log(path.infected))
    rising = days[1:] <= run.peak_time
    assert (change[rising] > -1e-8).all() and (change[~rising] < 1e-8).all()
    assert path.infected.max() == pytest.approx(run.peak_prevalence, rel=1e-8)


@settings(seeded, max_examples=40)
@given(models, seeds)
def test_the_recovered_are_the_sum_of_recoveries(model, initial):
    run = model.simulate(initial)
    days = np.r_[0, np.geomspace(1e-4, run.duration, 4000)]
    recoveries = np.trapezoid(model.recovery * run.to_frame(days).infected, days)
    assert recoveries == pytest.approx(run.final_size, rel=1e-3)  # the trapezoid rule's error


@seeded
@given(models, seeds)
def test_an_epidemic_runs_until_it_is_over(model, initial):
    run = model.simulate(initial)
    assert run.final_size >= 1 - model.recovery / model.beta - 1e-9
    much_later = run.to_frame([10 * run.duration]).iloc[0]
    assert much_later.recovered == pytest.approx(run.final_size, rel=1e-8)


@seeded
@given(powers(-2, 1), powers(-2.5, 0), powers(-7, -0.31), st.floats(0, 0.5))
def test_without_vigilance_it_is_sir(beta, recovery, initial, immune):
    sir = SIR(beta=beta, recovery=recovery)
    expected = sir.peak_prevalence(initial, immune), sir.final_size(initial, immune)
    for off in ({"phi": 1}, {"loss": 0}):
        run = BehavioralSIR(beta=beta, recovery=recovery, **off).simulate(initial, immune)
        assert_allclose((run.peak_prevalence, run.final_size), expected, rtol=1e-6)


@settings(seeded, max_examples=20)
@given(models, seeds, st.floats(0, 0.5))
def test_the_path_equals_a_slow_integration(model, initial, immune):
    days = np.linspace(0, 40 / max(model.beta, model.recovery), 30)
    path = model.path(days, initial, immune)
    assert_allclose(
        [path.susceptible, path.infected], slow_path(model, days, initial, immune), 1e-6
    )
    rate = model.passing_rate(path.infected, path.susceptible)
    assert_allclose(path.incidence, rate * path.susceptible * path.infected, rtol=1e-8)


def test_a_short_vigilant_spell_is_not_stepped_over():
    sir = BehavioralSIR(phi=1).simulate()
    model = BehavioralSIR(phi=0.2, loss=1 / (2 * 0.5 * 0.9995 * sir.peak_prevalence))
    run = model.simulate()
    assert model.threshold < run.peak_prevalence < sir.peak_prevalence - 1e-9
    assert run.herd_share < sir.herd_share - 1e-6


@seeded
@given(models, seeds)
def test_the_peak_is_on_the_locus(model, initial):
    run = model.simulate(initial)
    locus = model.herd_locus(run.peak_prevalence)
    if run.peak_time > 0:
        assert locus == pytest.approx(1 - run.herd_share, rel=1e-7)
    else:
        assert locus >= 1 - initial - 1e-12


@seeded
@given(models, seeds, st.floats(0.3, 0.99))
def test_more_vigilance_lowers_the_peak_and_the_share_before_it(model, initial, factor):
    model = replace(model, belief="one")
    run = model.simulate(initial)
    for change in ({"phi": factor * model.phi}, {"loss": model.loss / factor}):
        careful = replace(model, **change).simulate(initial)
        assert careful.peak_prevalence <= run.peak_prevalence * (1 + 1e-7)
        assert careful.herd_share <= run.herd_share * (1 + 1e-7)
    exact = replace(model, belief="exact").simulate(initial)
    assert exact.peak_prevalence >= run.peak_prevalence * (1 - 1e-7)


@pytest.mark.parametrize("beta", [0, 0.01, 0.05])
def test_with_no_outbreak_the_seed_starts_a_chain_that_dies_out(beta):
    run = BehavioralSIR(beta=beta).simulate(1e-12)
    assert outcomes(run)[:3] == [0, 1e-12, 1e-12]
    assert run.final_size == pytest.approx(1e-12 / (1 - 17 * beta), rel=1e-7, abs=0)


def test_frames_are_daily_unless_that_would_be_too_long():
    short, long = BehavioralSIR().simulate(), BehavioralSIR(phi=0.2, loss=1e8).simulate()
    assert short.to_frame().index.tolist() == list(range(math.ceil(short.duration) + 1))
    frame = long.to_frame()
    assert len(frame) == 100_001 and frame.index.is_monotonic_increasing
    assert frame.recovered.iloc[-1] == pytest.approx(long.final_size)


def test_a_path_takes_days_in_any_order_or_none():
    model = BehavioralSIR()
    assert model.path([50, 0, 20]).sort_index().equals(model.path([0, 20, 50]))
    assert model.path([]).empty


@pytest.mark.parametrize("name", ["beta", "recovery", "phi", "loss"])
@pytest.mark.parametrize("value", [math.nan, math.inf, -1, "0.5"])
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises(ParameterError, match=name):
        BehavioralSIR(**{name: value})


@pytest.mark.parametrize(
    ("name", "value"),
    [("initial", 0), ("initial", 1), ("initial", math.nan), ("immune", -0.1), ("immune", 1)],
)
def test_a_bad_start_is_named(name, value):
    model = BehavioralSIR()
    with pytest.raises(ParameterError, match=name):
        model.simulate(**{name: value})
    for method in (model.path, model.breakout):
        with pytest.raises(ParameterError, match=name):
            method([1], **{name: value})


@pytest.mark.parametrize("times", [[-1], [1, math.nan], [math.inf], ["one"], None])
def test_bad_times_are_named(times):
    for method in (BehavioralSIR().path, BehavioralSIR().breakout):
        with pytest.raises(ParameterError, match="times"):
            method(times)


def test_an_epidemic_without_recovery_has_a_path_but_no_end():
    model = BehavioralSIR(recovery=0)
    assert model.path([1000]).infected.iloc[0] == pytest.approx(1)
    with pytest.raises(ParameterError, match="recovery"):
        model.simulate()


def test_an_epidemic_too_long_for_floating_point_raises():
    with pytest.raises(ConvergenceError, match="steps"):
        BehavioralSIR(phi=0.01, loss=1e308).simulate()


def test_a_huge_reproduction_number_is_not_lost_to_rounding():
    run = BehavioralSIR(beta=60, recovery=1e-3, phi=0.15, loss=1e10).simulate()
    assert 1 - run.final_size == pytest.approx(1e-3 / 60, rel=1e-2)
