import numpy as np
import pytest

import epiecon as ee

GRID = np.linspace(0, 1, 20_001)


@pytest.mark.parametrize(
    ("r0", "cost", "efficacy", "free", "best"),
    [
        (5, 0.1, 1, 0.77777778, 0.8),
        (15, 0.01, 1, 0.93265993, 0.93333333),
        (5, 0.1, 0.9, 0.86111111, 0.88888889),
        (5, 0.1, 0.7, 1, 1),
        (2, 0.6, 1, 0, 0.5),
        (5, 0.9, 0.9, 0, 0),
        (0.8, 0.1, 1, 0, 0),
        (5, 0, 1, 0.8, 0.8),
    ],
)
def test_reference_values(r0, cost, efficacy, free, best):
    game = ee.VaccinationGame(r0=r0, relative_cost=cost, efficacy=efficacy)
    assert (game.equilibrium().coverage, game.optimum().coverage) == pytest.approx((free, best))


def test_any_game_agrees_with_a_search_over_coverage():
    dice = np.random.default_rng(23)
    for r0, cost, efficacy in np.exp(
        dice.uniform(np.log([0.5, 1e-3, 0.1]), np.log([30, 2, 1]), (300, 3))
    ):
        game = ee.VaccinationGame(r0=r0, relative_cost=cost, efficacy=efficacy)
        unprotected = 1 - efficacy * GRID
        risk = np.maximum(0, 1 - 1 / (r0 * unprotected))
        free = GRID[efficacy * risk <= cost].min(initial=1)
        best = GRID[np.argmin(cost * GRID + unprotected * risk)]
        assert game.equilibrium().coverage == pytest.approx(free, abs=1e-4)
        assert game.optimum().coverage == pytest.approx(best, abs=1e-4)
        assert game.equilibrium().eradicated == (r0 <= 1)
        assert game.optimum().eradicated == (r0 <= 1 or (cost < efficacy >= 1 - 1 / r0))
        paid = game.least_subsidy
        assert game.equilibrium(paid).coverage == pytest.approx(game.optimum().coverage)
        assert not paid or game.equilibrium(0.99 * paid).coverage < game.optimum().coverage


def test_the_risk_is_that_of_the_model_with_births():
    births, coverage, efficacy = 1 / 5000, 0.6, 0.9
    model = ee.Compartments(
        flows={
            "-> S": births * (1 - efficacy * coverage),
            "S -> I": lambda S, I: 5 * (0.1 + births) * S * I,
            "S ->": lambda S: births * S,
            "I ->": lambda I: (0.1 + births) * I,
        },
        infected=["I"],
    )
    escaped = model.steady_states()[-1]["S"] / (1 - efficacy * coverage)
    assert ee.VaccinationGame(efficacy=efficacy).risk(coverage) == pytest.approx(1 - escaped)


def test_paying_more_than_the_cost_vaccinates_everyone():
    assert ee.VaccinationGame().equilibrium(subsidy=0.11).coverage == 1


def test_an_outcome_has_a_table_and_a_figure():
    found = ee.VaccinationGame().equilibrium()
    assert found.to_frame().value["cost"] == pytest.approx(0.1)
    assert "77.8%" in found.plot().alt


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ee.VaccinationGame(efficacy=90), "efficacy"),
        (lambda: ee.VaccinationGame(relative_cost=-1), "relative_cost"),
        (lambda: ee.VaccinationGame().risk([0.5, 80]), "coverage"),
        (lambda: ee.VaccinationGame().risk(float("nan")), "coverage"),
        (lambda: ee.VaccinationGame().equilibrium(float("nan")), "subsidy"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ee.ParameterError, match=cause):
        call()
