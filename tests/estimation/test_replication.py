"""Baselines from a separate statsmodels analysis of the same counts. They detect change."""

import numpy as np
import pytest

from epiecon import country_cases, fit_incidence
from epiecon.datasets import outbreak_cases
from epiecon.estimation import studies


def summary(fit):
    return fit and (round(fit.phi, 2), round(fit.stderr, 2), fit.nobs)


@pytest.mark.parametrize(
    ("country", "before", "after", "whole"),
    [
        ("New Zealand", (0.96, 0.15, 11), (-0.02, 0.10, 17), (0.65, 0.07, 28)),
        ("Australia", (1.07, 0.04, 28), (-0.50, 0.30, 18), (0.81, 0.08, 46)),
        ("Norway", (0.63, 0.12, 13), (0.33, 0.12, 28), (0.57, 0.04, 41)),
        ("Austria", (0.86, 0.06, 17), (0.14, 0.16, 25), (0.69, 0.06, 42)),
        ("Germany", (0.88, 0.05, 33), (0.32, 0.15, 20), (0.82, 0.04, 53)),
        ("Switzerland", (0.66, 0.10, 16), (0.12, 0.14, 24), (0.63, 0.04, 40)),
        ("Cambodia", None, (-0.32, 0.33, 18), (0.11, 0.08, 21)),
    ],
)
def test_the_seven_countries(country, before, after, whole):
    assert [summary(fit) for fit in studies.around_lockdown(country)] == [before, after]
    assert summary(fit_incidence(country_cases(country), end=studies.PAPER_END)) == whole


def test_the_seven_pooled():
    before, after = studies.pooled_around_lockdown()
    assert (summary(before), summary(after)) == ((0.87, 0.05, 121), (0.04, 0.10, 150))
    later = [studies.pooled_around_lockdown(shift=days)[1].phi for days in (7, 10)]
    assert np.round(later, 2).tolist() == [-0.03, 0.02]


@pytest.mark.parametrize(
    ("end", "ols", "poisson"),
    [
        ("2020-04-09", (0.735, 0.018, 63, 2452), 0.63),
        ("2020-07-27", (0.755, 0.009, 142, 17613), 0.82),
    ],
)
def test_every_country(end, ols, poisson):
    fit = studies.world_fit(end)
    assert (round(fit.phi, 3), round(fit.stderr, 3), fit.places, fit.nobs) == ols
    assert round(studies.world_fit(end, "poisson").phi, 2) == poisson


@pytest.mark.parametrize(
    ("name", "window", "skip", "phi", "nobs"),
    [
        ("influenza-1918", 14, 14, 1.00, 77),
        ("sars-2003", 14, 14, 0.86, 88),
        ("h1n1-2009", 14, 0, 0.23, 23),
        ("h1n1-2009", 4, 0, 0.48, 22),
    ],
)
def test_other_epidemics(name, window, skip, phi, nobs):
    cases = outbreak_cases(name)
    fit = fit_incidence(cases, window, start=cases.index[skip])
    assert (round(fit.phi, 2), fit.nobs) == (phi, nobs)
