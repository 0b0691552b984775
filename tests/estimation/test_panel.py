import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from epiecon import NotEstimableError, ParameterError, country_cases, population
from epiecon.datasets import lockdown_dates
from epiecon.estimation import fit_panel
from epiecon.estimation.simulation import World

SEVEN = {country: country_cases(country) for country in lockdown_dates()}


@pytest.mark.parametrize("method", ["ols", "poisson"])
def test_agrees_with_a_dummy_for_each_place(method):
    people = {country: population(country) / 100 for country in SEVEN}
    fit = fit_panel(SEVEN, end="2020-04-09", method=method, population=people)
    rows = fit.to_frame()
    left = pd.concat(
        {c: 1 - s.clip(lower=0).cumsum().shift(fill_value=0) / people[c] for c, s in SEVEN.items()}
    )
    offset, place = np.log(left[rows.index].to_numpy()), rows.index.codes[0]
    design = np.column_stack([np.log(rows.contagious), pd.get_dummies(place)])
    if method == "ols":
        model = sm.OLS(np.log(rows.new.to_numpy()) - offset, design)
    else:
        model = sm.GLM(rows.new.to_numpy(), design, sm.families.Poisson(), offset=offset)
    slow = model.fit(cov_type="cluster", cov_kwds={"groups": place})
    assert (fit.phi, fit.stderr) == pytest.approx((slow.params[0], slow.bse[0]), rel=1e-5)
    np.testing.assert_allclose(rows.fitted, np.exp(design @ slow.params + offset), rtol=1e-5)


@pytest.mark.parametrize("method", ["ols", "poisson"])
def test_date_effects_absorb_a_common_lockdown(method):
    towns = World(phi=0.8, beta=2, initial=1e4, stagger=1, lockdown=0.4).simulate(8, seed=0)
    fit = fit_panel(towns, start="2020-01-01", method=method, date_effects=True)
    assert fit.phi == pytest.approx(0.8, abs=0.01)
    assert fit_panel(towns, start="2020-01-01", method=method).phi < 0.7


@pytest.mark.parametrize("date_effects", [False, True])
def test_every_date_is_accounted_for(date_effects):
    cases = SEVEN | {"Nowhere": 0 * SEVEN["Norway"], "Gaps": SEVEN["Norway"].drop("2020-03-20")}
    fit = fit_panel(cases, end="2020-04-09", date_effects=date_effects)
    assert (fit.left_out, fit.places, fit.unreported) == (("Nowhere",), 8, 1)
    assert fit.nobs + fit.dropped + fit.unreported == 9 * 79


def test_refusals():
    with pytest.raises(NotEstimableError, match="at least 3"):
        fit_panel({"Norway": SEVEN["Norway"]})
    with pytest.raises(ParameterError, match="no entry for 'New Zealand'"):
        fit_panel(SEVEN, start={"Norway": "2020-03-01"})
    with pytest.raises(NotEstimableError, match="too few dates"):
        fit_panel(SEVEN, start="2020-04-01", end="2020-04-01")
    with pytest.raises(NotEstimableError, match="differ too little"):
        fit_panel(dict.fromkeys("abc", SEVEN["Norway"]), end="2020-04-09", date_effects=True)
    with pytest.raises(ParameterError, match="one calendar"):
        fit_panel(SEVEN | {"Weekly": SEVEN["Norway"].resample("W").sum()})
