from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import epiecon as ee
from epiecon.bayes_nash import MultitypeSIR
from epiecon.bayes_nash.calibration import by_age

DAYS = np.arange(0, 301.0)


@pytest.mark.parametrize("belief", ["one", "exact"])
@pytest.mark.parametrize("types", [{"losses": [2e5]}, {"losses": [2e5] * 3, "sorting": 0.4}])
def test_equal_losses_give_the_behavioral_sir_model(belief, types):
    shared = {"beta": 0.5, "recovery": 1 / 17, "belief": belief}
    original = ee.BehavioralSIR(phi=0.85, loss=2e5, **shared)
    ours = MultitypeSIR(gamma=original.gamma, **types, **shared).path(DAYS).to_frame()
    np.testing.assert_allclose(ours, original.path(DAYS)[ours.columns], rtol=1e-5, atol=1e-10)


def test_useless_filters_give_the_sir_model():
    end = by_age(gamma=0).path([2000]).to_frame()["susceptible"].item()
    assert 1 - end == pytest.approx(ee.SIR(beta=0.3, recovery=1 / 7).final_size(), rel=1e-6)


def test_every_day_is_an_equilibrium_and_the_flows_add_up():
    exposure, trends = np.array([1, 1, 1.5]), np.array([0.002, 0, -0.004])
    model = by_age(sorting=0.5, exposure=exposure, loss_scale=lambda day: np.exp(trends * day))
    days = np.linspace(0, 200, 2001)
    path = model.path(days, initial=[1e-4, 1e-4, 1e-3])
    f, infected = path.filters.to_numpy(), path.infected.to_numpy()
    threat = 0.5 * f * infected + 0.5 * ((f * infected) @ model.weights)[:, None]
    losses = np.exp(np.outer(days, trends)) * model.losses
    saving = model.gamma * model.beta * exposure * threat * losses * f ** (1 + 1 / model.gamma)
    assert saving[f < 1] == pytest.approx(1, rel=1e-9)
    assert (saving[f == 1] <= 1).all()
    flow = model.beta * exposure * f * threat * path.susceptible.to_numpy()
    np.testing.assert_allclose(path.incidence, flow, rtol=1e-12)
    used = path.susceptible.iloc[0] - path.susceptible.iloc[-1]
    np.testing.assert_allclose(np.trapezoid(flow, days, axis=0), used, rtol=1e-5)


def test_older_groups_never_have_the_higher_infection_rate():
    rates = by_age(starts=range(0, 90, 10)).path(DAYS).infection_rates
    assert (np.diff(rates, axis=1) <= 1e-15).all()
    assert rates.iloc[150, -1] < 0.7 * rates.iloc[150, 0]


def test_a_brief_scare_is_not_stepped_over():
    model = MultitypeSIR(losses=[1])
    scared = replace(model, loss_scale=lambda day: 1e12 if 20 < day < 22 else 1)
    assert scared.path([40]).infected.squeeze() < 0.8 * model.path([40]).infected.squeeze()


@pytest.mark.parametrize(
    ("run", "message"),
    [
        (lambda: MultitypeSIR(losses=stats.expon()), "losses must be a list"),
        (lambda: MultitypeSIR(exposure=[1, 2]), "exposure"),
        (lambda: MultitypeSIR(names=["a", "a", "b"]), "names"),
        (lambda: MultitypeSIR(loss_scale=2), "loss_scale"),
        (lambda: MultitypeSIR(loss_scale=lambda day: [1, 2]).path([5]), "loss_scale"),
        (lambda: MultitypeSIR(loss_scale=lambda day: 1 - day).path([5]), "loss_scale"),
        (lambda: MultitypeSIR().path([5, -1]), "times"),
        (lambda: MultitypeSIR().path([5], initial=0), "initial"),
    ],
)
def test_bad_input_is_named(run, message):
    with pytest.raises(ee.ParameterError, match=message):
        run()
