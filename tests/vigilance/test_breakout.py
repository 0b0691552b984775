"""The closed-form breakout, against integration, the full model and SymPy's formulas."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import odeint

from epiecon import BehavioralSIR, ParameterError
from epiecon.sir.growth import forecast
from epiecon.vigilance.early import fit_breakout
from epiecon.vigilance.scenarios import plateau
from epiecon.vigilance.theory import breakout as theory

seeded = settings(derandomize=True, deadline=None, max_examples=200)
models = st.builds(
    BehavioralSIR,
    beta=st.floats(0.01, 1),
    recovery=st.just(0) | st.floats(0.01, 1),
    phi=st.floats(0.05, 1),
    loss=st.floats(1, 8).map(lambda exponent: 10**exponent),
)
seeds = st.floats(-10, -1).map(lambda exponent: 10**exponent)
DAYS = np.linspace(0, 200, 41)


@seeded
@given(models, seeds, st.just(0) | st.floats(0, 0.8))
@example(BehavioralSIR(beta=0.05, recovery=0.2, phi=0.5), 0.01, 0)  # down through the threshold
@example(BehavioralSIR(beta=0.1, recovery=0.1, phi=0.5), 0.01, 0)  # down toward it
@example(BehavioralSIR(beta=0.1, recovery=0.1), 1e-8, 0)  # standing still below it
@example(BehavioralSIR(phi=1 - 1e-12, loss=1e18), 1e-6, 0)  # an exponent of 1e12
def test_the_closed_form_equals_integration(model, initial, immune):
    def growth(log_infected, _):
        excess = np.maximum(log_infected - np.log(model.threshold), 0)
        return (1 - immune) * model.beta * np.exp((model.phi - 1) * excess) - model.recovery

    logs = odeint(growth, np.log(initial), DAYS, rtol=1e-12, atol=1e-12, mxstep=10**5)[:, 0]
    assert_allclose(model.breakout(DAYS, initial, immune), np.exp(logs), rtol=1e-7)


@seeded
@given(models, seeds)
def test_the_simulation_lies_between_two_breakouts(model, initial):
    days = DAYS / 10
    path = model.path(days, initial)
    assert (path.infected <= model.breakout(days, initial) * (1 + 1e-8)).all()
    used = 1 - path.susceptible.iloc[-1]
    if used < 1 - initial:
        assert (path.infected >= model.breakout(days, initial, used) * (1 - 1e-8)).all()


def evaluate(formula, model, **others):
    values = {"beta": model.beta, "r": model.recovery, "varphi": model.phi, "I_0": 1e-6}
    values |= {theory.threshold.name: model.threshold, **others}
    return float(formula.subs({symbol: values[symbol.name] for symbol in formula.free_symbols}))


def test_the_stated_path_is_the_computed_one():
    model = BehavioralSIR()
    crossing = evaluate(theory.EXPONENTIAL["crossing"], model)
    vigilant = theory.threshold * theory.z_with(theory.SOLUTION["k"]) ** (1 / (1 - theory.phi))
    expected = [evaluate(theory.EXPONENTIAL["path"], model, t=5), model.threshold]
    assert_allclose(model.breakout([5, crossing, 40]), [*expected, evaluate(vigilant, model, t=40)])


def test_the_stated_plateau_and_inflection_are_the_computed_ones():
    model, days = BehavioralSIR(phi=0.6), np.linspace(0, 2000, 200_001)
    path = model.breakout(days)
    assert_allclose([path[-1], plateau(model)], evaluate(theory.SHAPE["plateau"], model))
    steepest = path[np.diff(path).argmax()]
    assert steepest == pytest.approx(evaluate(theory.SHAPE["inflection"], model), rel=1e-3)


def test_the_stated_power_law_and_descent_are_the_computed_ones():
    endless, dying = BehavioralSIR(recovery=0), BehavioralSIR(beta=0.03, phi=0.5)
    power = evaluate(theory.POWER["power"], endless, t=30)
    assert endless.breakout(30, endless.threshold) == pytest.approx(power)
    wait = evaluate(theory.DESCENT["wait"], dying, z_0=3)
    assert dying.breakout(wait, 9 * dying.threshold) == pytest.approx(dying.threshold)


@pytest.mark.parametrize(("claim", "immune"), [(theory.SUBSTITUTION, 0), (theory.RESTART, 0.3)])
def test_the_stated_linear_equations_are_the_computed_ones(claim, immune):
    model = BehavioralSIR()
    z = (model.breakout([39.9, 40, 40.1], immune=immune) / model.threshold) ** (1 - model.phi)
    stated = evaluate(claim["rate"], model, z=z[1], **{theory.left.name: 1 - immune})
    assert (z[2] - z[0]) / 0.2 == pytest.approx(stated, rel=1e-5)


def test_the_printed_constant_starts_from_a_negative_value():
    start = theory.z_with(theory.printed_k).subs(theory.t, theory.EXPONENTIAL["crossing"])
    assert sp.simplify(start.subs(theory.BASELINE)) == sp.Rational(-221, 4)


def test_a_fit_without_vigilance_is_the_exponential_of_chapter_one():
    fit, exponential = fit_breakout("Spain", phi=1), forecast("Spain")
    assert fit.passing == pytest.approx(exponential.model.beta)
    assert fit.predicted[0] == pytest.approx(exponential.predicted[0], rel=1e-4)


def test_a_fit_is_the_incidence_of_a_vigilant_model():
    fit = fit_breakout("Italy", phi=0.7)
    gamma = BehavioralSIR(phi=0.7).gamma
    model = BehavioralSIR(beta=fit.passing, phi=0.7, loss=1e14 / (gamma * fit.passing))
    incidence = model.path(np.arange(30), model.threshold).incidence.to_numpy()
    assert_allclose(fit.predicted[:30] / fit.predicted[0], incidence / incidence[0], rtol=1e-6)
    with pytest.raises(ParameterError, match="phi"):
        fit_breakout("Italy", phi=0)


def test_a_fitted_breakout_follows_the_data_and_has_the_incidence_of_the_model():
    fit = fit_breakout("Germany", phi=0.85)
    assert np.abs(np.log(fit.predicted / fit.observed)[:14]).max() < np.log(2)
    # Started at its threshold, a model has β for its passing rate on day 0.
    model = BehavioralSIR(beta=fit.passing, phi=0.85)
    infected = model.breakout(np.arange(28), model.threshold)
    incidence = model.passing_rate(infected) * infected
    assert_allclose(fit.predicted[:28] / fit.predicted[0], incidence / incidence[0])
