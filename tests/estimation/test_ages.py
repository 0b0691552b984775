import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

import epiecon as ee
from epiecon.bayes_nash.calibration import simulated_reports, simulated_truth
from epiecon.estimation.ages import fatality_trends, fit_age_panel, fit_ages
from epiecon.estimation.ages_predictions import Elasticities
from epiecon.estimation.ages_published import TABLE_1, published

WEEKS = np.arange(38)
FATALITY = pd.DataFrame([0.003, 0.04, 0.3] * np.exp(np.outer(WEEKS, [0, -0.02, -0.05])))


@pytest.fixture(scope="module")
def reports():
    return simulated_reports(seed=3)


def test_trends_use_the_cases_of_three_weeks_before():
    cases = pd.DataFrame(np.random.default_rng(0).uniform(500, 5000, (38, 3)))
    deaths = (cases.shift(3) * FATALITY).fillna(0)
    deaths.iloc[10, 0] = 0
    trends = fatality_trends(cases, deaths, trend_weeks=30)
    np.testing.assert_allclose(trends.fitted, FATALITY)
    assert trends.to_frame()["weeks"].tolist() == [26, 27, 27]


def test_the_panels_match_regressions_written_as_formulas(reports):
    cases, _ = reports
    fatality = FATALITY.set_axis(cases.columns, axis=1)
    parts = {"n": cases, "lag": cases.shift(), "risk": fatality}
    long = np.log(pd.DataFrame({name: one.stack() for name, one in parts.items()}))
    long = long.reset_index(names=["week", "age"]).query("week >= 6")
    paper = smf.ols("n ~ lag + risk + C(age) + C(week)", long).fit(cov_type="HC1")
    fit = fit_age_panel(cases, fatality, skip=6)
    expected = np.column_stack([paper.params[["lag", "risk"]], paper.bse[["lag", "risk"]]])
    np.testing.assert_allclose(fit.to_frame(), expected)
    assert (fit.nobs, fit.adjusted_r2) == (96, pytest.approx(paper.rsquared_adj))
    no_lag = smf.ols("n ~ risk + C(age) + C(week)", long).fit()
    total = fit_age_panel(cases, fatality, skip=6, specification="total")
    assert total.psi == pytest.approx(no_lag.params["risk"])


def test_true_rates_and_prevalence_recover_both_elasticities():
    truth = simulated_truth()
    prevalence = truth.to_frame()["infected"]
    fit = fit_age_panel(
        truth.infection_rates, truth.losses, specification="total", prevalence=prevalence
    )
    assert fit.psi == pytest.approx(-1 / 9)
    # The contagious grow younger as the epidemic runs, which Theorem 2 leaves out.
    assert fit.phi == pytest.approx(0.8, abs=0.02)


def test_the_own_lag_panel_recovers_data_that_obey_it():
    logs, noise = np.zeros((38, 3)), np.random.default_rng(1).normal(0, 0.003, (38, 3))
    for week in WEEKS[1:]:
        logs[week] = 0.8 * logs[week - 1] - 0.12 * np.log(FATALITY.iloc[week]) + np.sin(week)
        logs[week] += noise[week]
    fit = fit_age_panel(pd.DataFrame(np.exp(logs)), FATALITY)
    assert (fit.phi, fit.psi) == pytest.approx((0.8, -0.12), abs=0.005)


def test_weeks_without_cases_are_counted(reports):
    cases, deaths = reports
    cases = cases.copy()
    cases.iloc[10, 0], cases.iloc[20, 1] = 0, -4
    fit = fit_ages(cases, deaths)
    assert (fit.nobs, fit.dropped) == (107, 4)
    assert fit_ages(cases, deaths, specification="total").dropped == 2


@pytest.mark.parametrize("sample", TABLE_1.index)
def test_the_implied_covariance_gives_back_the_printed_p_values(sample):
    printed = TABLE_1.loc[sample, ["own loss", "matching", "substitutes"]]
    np.testing.assert_allclose(published(sample).tests()["p_value"][printed.index], printed)


def test_the_tests_have_their_nominal_size_at_the_boundary():
    covariance = published().covariance / 25
    draws = np.random.default_rng(0).multivariate_normal([1, 0], covariance, 400)
    p = [Elasticities(phi=a, psi=b, covariance=covariance).tests()["p_value"] for a, b in draws]
    # Three binomial standard errors, for 400 draws.
    np.testing.assert_allclose((np.array(p) < 0.2).mean(axis=0), 0.2, atol=0.06)


def test_the_inequalities_point_the_right_way():
    def obeyed(phi, psi):
        return list(Elasticities(phi=phi, psi=psi, covariance=np.eye(2)).tests()["margin"][:4] > 0)

    assert obeyed(0.8, -1 / 9) == [True, True, True, True]
    assert obeyed(0.8, -0.3) == [True, True, False, True]
    assert obeyed(0.8, -0.05) == [True, True, True, False]


def test_what_cannot_be_estimated_says_why(reports):
    cases, deaths = reports
    parallel = cases * 0 + np.outer(np.exp(-0.02 * WEEKS), [0.003, 0.04, 0.3])
    attempts = {
        "in parallel": lambda: fit_age_panel(cases, parallel),
        "age group 20-49 has 0 weeks": lambda: fit_ages(cases, deaths * [0, 1, 1]),
        "two age groups": lambda: fit_ages(cases[["70+"]], deaths[["70+"]]),
        "0 group-weeks": lambda: fit_ages(cases, deaths, skip=99),
        "does not vary": lambda: fit_ages(cases * 0 + 100, deaths),
    }
    for reason, attempt in attempts.items():
        with pytest.raises(ee.NotEstimableError, match=reason):
            attempt()


def test_bad_tables_are_named(reports):
    cases, deaths = reports
    days = pd.date_range("2020-03-01", periods=38)
    attempts = {
        "must be weekly": lambda: fit_ages(cases.set_axis(days), deaths.set_axis(days)),
        "past the limit": lambda: fit_ages(pd.concat([cases] * 30), pd.concat([deaths] * 30)),
        "same weeks": lambda: fit_ages(cases, deaths[1:]),
        "deaths has no number for age group 20-49 in week 0": lambda: fit_ages(
            cases, deaths.shift()
        ),
    }
    for reason, attempt in attempts.items():
        with pytest.raises(ee.DataError, match=reason):
            attempt()
