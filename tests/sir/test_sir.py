import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epiecon as ee
from epiecon.sir import theory
from epiecon.sir.growth import forecast


def test_baseline_matches_reference_values():
    model = ee.SIR(beta=0.5, recovery=1 / 17)
    assert model.peak_prevalence(1e-6) == pytest.approx(0.630581, rel=1e-5)
    assert model.final_size(1e-6) == pytest.approx(0.999796, rel=1e-5)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(r0=st.floats(0.2, 12), initial=st.floats(1e-4, 0.1), immune=st.floats(0, 0.8))
def test_closed_forms_equal_integration_and_the_theory(r0, initial, immune):
    model = ee.SIR(beta=r0, recovery=1)
    path = model.path(np.geomspace(1e-6, 5000, 20_000), initial, immune)
    peak, size = model.peak_prevalence(initial, immune), model.final_size(initial, immune)
    assert path.infected.max() == pytest.approx(peak, rel=1e-4)
    assert 1 - immune - path.susceptible.iloc[-1] == pytest.approx(size, abs=1e-6)

    at = {theory.R0: r0, theory.S0: 1 - initial - immune, theory.I0: initial}
    assert float(theory.FINAL_SIZE["escaped"].subs(at)) == pytest.approx(1 - immune - size)
    if r0 * (1 - initial - immune) > 1:
        assert float(theory.PEAK["peak"].subs(at)) == pytest.approx(peak)


def test_the_symbolic_equations_give_the_slopes_of_the_path():
    model, step = ee.SIR(), 1e-2
    before, now, after = model.path([35 - step, 35, 35 + step]).itertuples()
    at = {theory.beta: model.beta, theory.r: model.recovery}
    at |= {theory.S: now.susceptible, theory.I: now.infected}
    slopes = np.subtract(after[1:3], before[1:3]) / (2 * step)
    derived = [float(flow.subs(at)) for flow in (theory.dS, theory.dI)]
    assert derived == pytest.approx(slopes, rel=1e-3)


def test_incidence_is_the_fall_in_susceptibles():
    path = ee.SIR().path(np.linspace(20, 40, 2001))
    assert np.gradient(-path.susceptible, path.index)[1:-1] == pytest.approx(
        path.incidence.to_numpy()[1:-1], rel=1e-3
    )


@pytest.mark.parametrize("bad", [0, -1, float("nan"), float("inf"), "0.5", None, True])
def test_a_bad_rate_is_named(bad):
    with pytest.raises(ee.ParameterError, match="beta must be a finite number above 0"):
        ee.SIR(beta=bad)


def test_bad_starts_and_times_are_named():
    with pytest.raises(ValueError, match="immune"):
        ee.SIR().final_size(initial=0.5, immune=0.6)
    with pytest.raises(ValueError, match="times"):
        ee.SIR().path([3, -2])


def test_forecast_follows_the_fitted_days_and_then_overshoots():
    germany = forecast("Germany")
    assert np.abs(np.log(germany.predicted / germany.observed)[:14]).max() < 0.4
    assert germany.predicted.max() > 100 * germany.observed.max()
    assert germany.first_peak() == germany.observed.idxmax()


def test_forecast_needs_an_outbreak():
    with pytest.raises(ee.NotEstimableError, match="Holy See"):
        forecast("Holy See")
