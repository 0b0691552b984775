import numpy as np
import pandas as pd
import pytest

from epiecon import SIR, BehavioralSIR, ConvergenceError, NotEstimableError, ParameterError
from epiecon.estimation import path
from epiecon.estimation.path import fit_path

PEOPLE = 1e7
TRUTH = BehavioralSIR(beta=0.35, recovery=1 / 14, phi=0.7, loss=3e4)


def reports(model, days=70, detected=0.1):
    """Draw cases from the fall in S, which the fit itself does not use."""
    infections = -np.diff(model.path(np.arange(days + 1), 2e-5).susceptible)
    cases = np.random.default_rng(0).poisson(detected * PEOPLE * infections)
    return pd.Series(cases, pd.date_range("2020-03-02", periods=days))


def test_recovers_a_behavioral_epidemic_and_forecasts_it():
    cases = reports(TRUTH, 100)
    fit = fit_path(cases[:70], PEOPLE)
    assert fit.model.phi == pytest.approx(0.7, abs=0.01)
    assert fit.model.beta == pytest.approx(0.35, rel=0.1)
    assert fit.deviance < 2 * fit.nobs < fit_path(cases[:70], PEOPLE, behavioral=False).deviance
    assert fit.predict(30)[70:].sum() == pytest.approx(cases[70:].sum(), rel=0.02)


def test_recovers_sir_and_the_share_reported():
    cases = reports(SIR(beta=0.3, recovery=1 / 14), detected=0.03)
    fit = fit_path(cases, PEOPLE, behavioral=False, detected=None)
    assert (fit.model.phi, fit.model.beta, fit.detected) == pytest.approx((1, 0.3, 0.03), rel=0.01)


def test_weekly_counts_give_weekly_forecasts():
    weekly = reports(TRUTH, 98).resample("7D").sum()
    fit = fit_path(weekly, PEOPLE)
    assert fit.model.phi == pytest.approx(0.7, abs=0.01)
    assert fit.predict(14).index[-1] == weekly.index[-1] + pd.Timedelta(days=14)


def test_gaps_and_falls_are_counted():
    cases = reports(TRUTH)
    cases.iloc[3] = -2
    fit = fit_path(cases.drop(cases.index[40:43]), PEOPLE)
    assert (fit.nobs, fit.falls, fit.unreported, len(fit.to_frame())) == (67, 1, 3, 67)


def test_refusals(monkeypatch):
    cases = reports(TRUTH)
    with pytest.raises(NotEstimableError, match="at least 10"):
        fit_path(cases[:5], PEOPLE)
    with pytest.raises(ParameterError, match="population"):
        fit_path(cases, 1000)
    with pytest.raises(ParameterError, match="detected"):
        fit_path(cases, PEOPLE, detected=2)
    monkeypatch.setattr(path, "MAX_EVALUATIONS", 1)
    with pytest.raises(ConvergenceError):
        fit_path(cases, PEOPLE)


def test_the_search_measures_the_threshold_in_reported_cases():
    base = path._Course(model=TRUTH, initial=0, population=PEOPLE, detected=0.1, start=None)
    problem = path._Problem(
        new=np.ones(10), step=1, behavioral=True, fits_detected=False, base=base
    )
    course = problem.course({"beta": -1, "seed": 0, "phi": 0.7, "threshold": np.log(500)})
    assert course.model.threshold * 0.1 * PEOPLE == pytest.approx(500)
