"""The NumPy core, against statsmodels and SciPy."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from epiecon import DataError, NotEstimableError, World, fit_counts, fit_incidence
from epiecon.estimation.core.counts import ols
from epiecon.estimation.core.student import critical, two_sided
from epiecon.estimation.regression import poisson
from epiecon.estimation.sample import build_sample

WORLD = World(phi=0.8, beta=0.6, noise=0.2, persistence=0.5, days=40)
CASES = WORLD.simulate(1, seed=0)[0]


def test_the_core_fits_with_numpy_alone():
    code = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "scipy", "statsmodels", "numba", "matplotlib"]))
import epiecon as ee
fit = ee.fit_counts([12, 30, 61, 118, 170, 305, 420, 660, 790, 1130], step=7, skip=2)
print(f"{fit.phi:.2f}", fit.interval[0] < fit.phi, len(fit.to_arrays()["fitted"]))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["0.82", "True", "8"], done.stderr


def test_a_list_gives_what_a_dated_series_gives():
    cases = CASES.copy()
    cases.iloc[[20, 25, 30]] = np.nan, 0, -4
    plain, dated = fit_counts(cases.tolist(), skip=14), fit_incidence(cases, start="2020-01-01")
    for name in "phi", "error", "interval", "stderr", "nobs", "dropped", "unreported", "falls":
        assert getattr(plain, name) == getattr(dated, name)
    assert list(cases.index[list(plain.influence.observations)]) == list(
        dated.influence.observations
    )


@pytest.mark.parametrize("seed", range(3))
def test_least_squares_and_its_errors_are_those_of_statsmodels(seed):
    cases = WORLD.simulate(1, seed)[0]
    rows = build_sample(cases, start="2020-01-01").rows
    model = sm.OLS(np.log(rows.new), sm.add_constant(np.log(rows.contagious)))
    fit, (slope, _) = fit_counts(cases.tolist(), skip=14), ols(rows)
    assert [fit.intercept, fit.phi] == pytest.approx(model.fit().params)
    assert fit.stderr == pytest.approx(model.fit(cov_type="HAC", cov_kwds={"maxlags": 7}).bse[1])
    np.testing.assert_allclose(slope.changes, model.fit().get_influence().dfbeta[:, 1])

    jackknife, residuals = model.fit(cov_type="HC3").bse[1] ** 2, model.fit().resid
    seen = sm.tsa.acf(residuals, nlags=1)[1]
    lasting = max(seen + (3 + 4 * seen) / 40, -0.2)
    runs = (1 + lasting) / (1 - lasting)
    assert fit.error == pytest.approx(np.sqrt(runs * jackknife + jackknife**2))
    assert fit.interval == pytest.approx(stats.t.interval(0.95, 4 + 10 / runs, fit.phi, fit.error))


def test_poisson_errors_and_leverage_are_those_of_statsmodels():
    rows = build_sample(CASES, start="2020-01-01", method="poisson").rows
    model = sm.GLM(rows.new, sm.add_constant(np.log(rows.contagious)), sm.families.Poisson())
    expected = model.fit(cov_type="HAC", cov_kwds={"maxlags": 7})
    fit = fit_incidence(CASES, start="2020-01-01", method="poisson")
    assert (fit.phi, fit.stderr) == pytest.approx((expected.params[1], expected.bse[1]))
    np.testing.assert_allclose(poisson(rows)[0].leverage, model.fit().get_hat_matrix_diag(), 1e-5)


@pytest.mark.parametrize("degrees", [1, 2.5, 4.3, 12, 300, 1e5])
def test_students_t_is_that_of_scipy(degrees):
    t = np.array([0, 0.3, -2, 5])
    np.testing.assert_allclose(two_sided(t, degrees), 2 * stats.t.sf(abs(t), degrees), 1e-6)
    assert critical(degrees) == pytest.approx(stats.t.ppf(0.975, degrees))


@pytest.mark.parametrize(
    ("counts", "error", "message"),
    [
        ([], NotEstimableError, "no counts"),
        ([1, 2, 4], NotEstimableError, "at least 5"),
        ([[1, 2], [3, 4]], DataError, "flat list"),
        (["one", "two"], DataError, "flat list"),
        ([1, 2, np.inf], DataError, "position 2"),
        (pd.Series([1, 2], ["a", "b"]), DataError, "fit_incidence"),
    ],
)
def test_refusals(counts, error, message):
    with pytest.raises(error, match=message):
        fit_counts(counts)
