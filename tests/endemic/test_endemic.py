import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import epiecon as ee


def draws(count):
    dice = np.random.default_rng(22)
    for _ in range(count):
        r0, days, immune, loss = np.exp(
            dice.uniform(np.log([0.5, 1, 30, 1]), np.log([18, 365, 2e4, 1e8]))
        )
        phi = dice.choice([1, dice.uniform(0.2, 1)])
        yield ee.EndemicSIR(
            beta=r0 / days, recovery=1 / days, waning=1 / immune, phi=phi, loss=loss
        )


def rates(model, S, I, day=0):
    """The equations again, from the game at that day's passing rate."""
    beta = model.beta * (1 + model.seasons * math.cos(2 * math.pi * day / 365))
    cases = replace(model.game, beta=beta).passing_rate(I) * S * I
    return np.array([model.waning * (1 - S - I) - cases, cases - model.recovery * I])


@pytest.mark.parametrize(
    ("beta", "days", "phi", "loss", "susceptible", "infected", "period"),
    [
        (0.5, 17, 1, 2e5, 0.11764706, 0.039267016, 190.87671),
        (0.5, 17, 0.85, 2e5, 0.27464270, 0.032280299, 329.11922),
        (0.3, 7, 0.85, 1e3, 0.47619048, 0.0098566308, 305.71031),
        (0.3, 7, 0.85, 2e5, 0.76444573, 0.0044324729, 1307.2303),
        (0.3, 7, 0.6, 2e5, 0.98370244, 0.00030667446, math.inf),
    ],
)
def test_reference_values(beta, days, phi, loss, susceptible, infected, period):
    state = ee.EndemicSIR(beta=beta, recovery=1 / days, phi=phi, loss=loss).steady_state()
    found = state.susceptible, state.infected, state.period
    assert found == pytest.approx((susceptible, infected, period), rel=1e-7)


def test_any_steady_state_stands_still_and_has_the_slopes_that_it_reports():
    for model in draws(400):
        state = model.steady_state()
        point = np.array([state.susceptible, state.infected])
        assert (state.infected > 0) == (model.r0 > 1)
        assert point.sum() + state.recovered == pytest.approx(1, abs=1e-11)
        assert np.abs(rates(model, *point)).max() <= 1e-6 * state.incidence + 1e-15
        if state.infected > 1e-7:
            slopes = [
                (rates(model, *point + step) - rates(model, *point - step)) / (2 * step.sum())
                for step in np.diag(1e-5 * point)
            ]
            np.testing.assert_allclose(np.transpose(slopes), state.jacobian, rtol=1e-3, atol=1e-7)


def test_any_outbreak_settles_at_the_steady_state():
    for model in draws(60):
        state = model.steady_state()
        path = model.path_arrays([min(40 * state.half_life + 20 / model.waning, 365_000)])
        assert path["infected"][0] == pytest.approx(state.infected, rel=1e-3, abs=1e-12), model


@pytest.mark.parametrize("model", list(draws(8)))
def test_a_seasonal_path_agrees_with_another_solver(model):
    model, days = replace(model, seasons=0.2), np.linspace(0, 500, 6)

    def logged(day, state):
        infected = math.exp(min(max(state[1], -600), 0))
        return rates(model, state[0], infected, day) / [1, infected]

    start = [0.799, math.log(1e-3)]
    other = solve_ivp(logged, (0, 500), start, "DOP853", days, rtol=1e-9, atol=1e-10).y
    path = model.path_arrays(days, 1e-3, 0.2)
    np.testing.assert_allclose([path["susceptible"], np.log(path["infected"])], other, atol=1e-4)


def test_with_lasting_immunity_the_run_is_the_behavioral_epidemic():
    ours = ee.EndemicSIR(waning=1e-14).simulate(immune=0.1, days=20_000)
    theirs = ee.BehavioralSIR(beta=0.3, recovery=1 / 7).simulate(immune=0.1)
    assert ours.peak_time == pytest.approx(theirs.peak_time, abs=0.01)
    assert ours.peak_prevalence == pytest.approx(theirs.peak_prevalence, rel=1e-6)
    assert (ours.final_size, ours.infections) == pytest.approx([theirs.final_size] * 2, rel=1e-6)


@pytest.mark.parametrize("phi", [1, 0.85])
def test_the_seasonal_gain_is_that_of_faint_seasons(phi):
    state = ee.EndemicSIR(phi=phi).steady_state()
    model, days = replace(state.model, seasons=1e-4), np.arange(7300, 7665)
    swing = np.ptp(model.path_arrays(days, state.infected, state.recovered)["infected"]) / 2
    assert swing / state.infected / 1e-4 == pytest.approx(state.seasonal_gain(), rel=1e-3)


def test_a_steady_state_has_a_table_and_a_figure():
    state = ee.EndemicSIR().steady_state()
    assert state.to_frame().share["infected"] == state.infected
    assert "0.44%" in state.plot().alt


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ee.EndemicSIR(waning=0), "waning"),
        (lambda: ee.EndemicSIR(phi=85), "phi"),
        (lambda: ee.EndemicSIR(seasons=1), "seasons"),
        (lambda: ee.EndemicSIR(seasons=0.1).steady_state(), "nothing stands still"),
        (lambda: ee.EndemicSIR().simulate(days=1e9), "days"),
        (lambda: ee.EndemicSIR().path([1e9]), "times"),
        (lambda: ee.EndemicSIR(beta=0.1).steady_state().seasonal_gain(), "dies out"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ee.ParameterError, match=cause):
        call()
