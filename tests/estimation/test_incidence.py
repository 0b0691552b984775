import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epiecon import ConvergenceError, DataError, NotEstimableError, ParameterError, country_cases
from epiecon.estimation import fit_break, fit_incidence, regression
from epiecon.estimation.simulation import World

METHODS = ["ols", "poisson"]


def dated(values, freq="D"):
    return pd.Series(values, pd.date_range("2020-01-06", periods=len(values), freq=freq))


def obeying(phi, periods=14, length=40, freq="D", population=np.inf):
    new = [10.0]
    for _ in range(length):
        new.append(3 * sum(new[-periods:]) ** phi * (1 - sum(new) / population))
    return dated(new, freq)


@pytest.mark.parametrize("method", METHODS)
@settings(derandomize=True, deadline=None, max_examples=10)
@given(phi=st.floats(0.3, 0.85), scale=st.floats(0.1, 1e3))
def test_exact_data_give_phi_at_any_scale(method, phi, scale):
    fit = fit_incidence(scale * obeying(phi), method=method)
    assert fit.phi == pytest.approx(phi)
    assert fit.intercept == pytest.approx(np.log(3) + (1 - phi) * np.log(scale))
    np.testing.assert_allclose(fit.to_frame().fitted, fit.to_frame().new, rtol=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_noisy_data_give_phi(method):
    runs = World(phi=0.7, beta=1.5, noise=0.1).simulate(30, seed=1)
    slopes = [fit_incidence(runs[run], start="2020-01-01", method=method).phi for run in runs]
    assert abs(np.mean(slopes) - 0.7) < 3 * np.std(slopes) / np.sqrt(30) < 0.02


@pytest.mark.parametrize("method", METHODS)
def test_the_offset_undoes_depletion(method):
    cases = obeying(0.7, population=2e5)
    fit = fit_incidence(cases, method=method, population=2e5)
    assert fit.phi == pytest.approx(0.7)
    np.testing.assert_allclose(fit.to_frame().fitted, fit.to_frame().new, rtol=1e-6)
    assert fit_incidence(cases, method=method).phi < 0.69


def test_a_weekly_window_is_in_days():
    cases = obeying(0.6, periods=2, length=12, freq="7D")
    assert (fit_incidence(cases).step, fit_incidence(cases).phi) == (7, pytest.approx(0.6))
    assert fit_incidence(cases.asfreq("D")) == fit_incidence(cases)
    with pytest.raises(ParameterError, match="multiple of 7"):
        fit_incidence(cases, window=10)


@pytest.mark.parametrize(("freq", "lags"), [("D", 7), ("7D", 2)])
def test_errors_are_newey_west(freq, lags):
    fit = fit_incidence(dated(country_cases("Italy")["2020-03":"2020-04"].to_numpy(), freq))
    rows = np.log(fit.to_frame())
    x = (rows.contagious - rows.contagious.mean()).to_numpy()
    scores = x * (rows.new - rows.fitted).to_numpy()
    apart = np.abs(np.subtract.outer(range(len(x)), range(len(x))))
    variance = scores @ np.maximum(1 - apart / (lags + 1), 0) @ scores
    assert fit.stderr == pytest.approx(np.sqrt(variance) / (x @ x))


def test_an_unreported_day_takes_the_mean_of_its_window():
    cases = dated([2, 4, np.nan, 9, 10, 12, 15, 20])
    fit = fit_incidence(cases, window=3)
    assert fit == fit_incidence(cases.dropna(), window=3)
    assert fit.to_frame().contagious.tolist() == [2, 9, 19.5, 28.5, 31, 37]
    assert (fit.nobs, fit.dropped, fit.unreported) == (6, 1, 1)


def test_a_mostly_unreported_window_drops_the_day():
    cases = obeying(0.7)
    fit = fit_incidence(cases.drop(cases.index[10:14]), window=4)
    assert (fit.dropped, fit.unreported) == (3, 4)


def test_falls_and_zeros_are_counted():
    cases = dated([5, 6, -3, 8, 0, 9, 12, 15, 20])
    ols, poisson = (fit_incidence(cases, method=method) for method in METHODS)
    assert (ols.falls, ols.dropped, poisson.falls, poisson.dropped) == (1, 3, 1, 1)
    assert ols.to_frame().contagious.tolist()[:2] == [5, 11]


def test_order_and_time_of_day_do_not_matter():
    cases = country_cases("Norway")
    stamped = cases.set_axis((cases.index + pd.Timedelta(hours=18)).tz_localize("Europe/Oslo"))
    assert fit_incidence(stamped[::-1], end="2020-04-09") == fit_incidence(cases, end="2020-04-09")


@pytest.mark.parametrize(
    ("cases", "options", "error", "message"),
    [
        ([1, 2, 3], {}, DataError, "indexed by date"),
        (dated(["a", "b"]), {}, DataError, "numbers"),
        (dated([1, np.inf, 3]), {}, DataError, "2020-01-07 is infinite"),
        (dated([1, 2]).iloc[[0, 0, 1]], {}, DataError, "more than one count"),
        (dated(range(9), "MS"), {}, DataError, "daily or weekly"),
        (dated(range(9), "14D"), {}, DataError, "14 days pass"),
        (dated([]), {}, NotEstimableError, "fewer than two"),
        (dated([0] * 30), {}, NotEstimableError, "0 days"),
        (dated([1, 2, 3], "7D"), {}, NotEstimableError, "2 weeks"),
        (dated([5] * 30), {"window": 1}, NotEstimableError, "never changes"),
        (obeying(0.7), {"window": 0}, ParameterError, "window"),
        (obeying(0.7), {"method": "poison"}, ParameterError, "Did you mean 'poisson'"),
        (obeying(0.7), {"start": "March"}, ParameterError, "start must be a date"),
        (obeying(0.7), {"start": "2020-02-01", "end": "2020-01-01"}, ParameterError, "after end"),
        (obeying(0.7), {"population": 100}, ParameterError, "population"),
    ],
)
def test_refusals(cases, options, error, message):
    with pytest.raises(error, match=message):
        fit_incidence(cases, **options)


def test_an_unfinished_poisson_fit_raises(monkeypatch):
    monkeypatch.setattr(regression, "MAX_ITERATIONS", 1)
    with pytest.raises(ConvergenceError):
        fit_incidence(country_cases("Germany"), method="poisson")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("later", [0.8, 0.5])
def test_a_break_tells_a_tilt_from_a_shift(method, later):
    random, new = np.random.default_rng(0), [100.0]
    for day in range(1, 60):
        mean = 2 * sum(new[-14:]) ** 0.8 if day < 30 else 1.5 * sum(new[-14:]) ** later
        new.append(mean * np.exp(random.normal(0, 0.01)))
    fit = fit_break(dated(new), "2020-02-05", method=method)
    assert fit.change == pytest.approx(fit.after.phi - fit.before.phi)
    assert fit.change == pytest.approx(later - 0.8, abs=3 * fit.stderr)
    assert (fit.pvalue < 0.001) == (later != 0.8)
    assert len(fit.to_frame()) == 59


def test_a_break_names_the_side_that_is_too_short():
    with pytest.raises(NotEstimableError, match="before 2020-03-17"):
        fit_break(country_cases("Cambodia"), "2020-03-17")
    with pytest.raises(ParameterError, match="between start and end"):
        fit_break(country_cases("Germany"), "2020-05-01", end="2020-04-09")


def test_a_period_outside_the_data_is_named():
    with pytest.raises(NotEstimableError, match="run from 2020-01-22 to 2020-07-27"):
        fit_incidence(country_cases("Norway"), start="2021-01-01")
