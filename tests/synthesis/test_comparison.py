"""Every model is given the same disease, and the theorems agree with the numerical code."""

import math
from dataclasses import replace

import numpy as np
import pytest

from epiecon.errors import ParameterError
from epiecon.synthesis import MODELS, CommonDisease, theory
from epiecon.synthesis.comparison import AGE_SHARES
from epiecon.young_old.calibration import reproduction_number

DISEASE = CommonDisease()
OTHER = CommonDisease(beta=0.35, fatality=0.01, value_of_life=6e6)


@pytest.mark.parametrize("model", MODELS[:-1])
def test_with_nothing_to_lose_every_daily_model_is_sir(model):
    careless = replace(DISEASE, value_of_life=1e-3)
    found, plain = careless.run(model).to_frame(), careless.run("SIR").to_frame()
    np.testing.assert_allclose(found.infected, plain.infected, atol=1e-5)
    assert careless.run(model).deaths == pytest.approx(careless.run("SIR").deaths, rel=1e-4)


@pytest.mark.parametrize("disease", [DISEASE, OTHER])
def test_the_weekly_economy_has_the_common_r0_fatality_and_value_of_life(disease):
    economy = disease.young_and_old()
    assert reproduction_number(economy) == pytest.approx(7 * disease.beta)
    outcome, calm = economy.equilibrium(), economy.no_disease()
    losses = []
    for age, fatality in zip(("young", "old"), disease.fatality_by_age, strict=True):
        end = outcome.to_frame(age).iloc[-1]
        assert end.dead / (end.dead + end.recovered) == pytest.approx(fatality, rel=1e-4)
        losses.append(fatality * calm.summary.loc[age, "value"] * 7 * disease.consumption)
    assert AGE_SHARES @ losses == pytest.approx(disease.loss)
    toll = outcome.summary.loc["all", "deaths_per_1000"] / 1000
    assert disease.run("Young and old").deaths == pytest.approx(toll, rel=1e-4)


@pytest.mark.parametrize("disease", [DISEASE, OTHER])
def test_the_other_models_have_the_common_loss(disease):
    game, ahead = disease.cutoffs(), disease.foresight()
    dollars = -ahead.death_utility / ahead.discount * disease.consumption
    losses = [
        disease.vigilance().loss,
        AGE_SHARES @ disease.unequal_losses().losses,
        game.delta * game.income.mean(),
        ahead.fatality_at(0.5) * dollars,
    ]
    assert losses == pytest.approx([disease.fatality * disease.value_of_life] * 4)
    assert game.basic_transmission == pytest.approx(disease.beta)


@pytest.mark.parametrize("model", MODELS)
def test_incidence_accounts_for_the_susceptible_who_are_lost(model):
    path = DISEASE.run(model).to_frame()
    infections = (path.incidence.iloc[:-1] * np.diff(path.index)).sum()
    # Summing daily rates in place of integrating them errs by about half a day's seed.
    assert infections == pytest.approx(-np.diff(path.susceptible).sum(), rel=2e-3)


def test_the_general_cost_of_care_contains_the_vigilance_game():
    gamma = DISEASE.vigilance().gamma
    general = DISEASE.myopic(price=1 / gamma, gamma=gamma, sides=2).to_frame()
    np.testing.assert_allclose(general.infected, DISEASE.run("Vigilance").path.infected, rtol=1e-4)


@pytest.mark.parametrize(("gamma", "sides"), [(0.1, 1), (0.1, 2), (0.3, 2)])
def test_the_elasticity_theorem_describes_the_simulated_path(gamma, sides):
    run = DISEASE.myopic(price=20, gamma=gamma, sides=sides)
    phi = theory.ELASTICITY["phi"].subs({theory.gamma: gamma, theory.n: sides})
    assert run.elasticity == pytest.approx(float(phi))
    numbers = {theory.c: 20, theory.beta: DISEASE.beta, theory.L: DISEASE.loss}
    path = run.to_frame()
    above = path.infected > float(theory.ELASTICITY["threshold"].subs(numbers))
    assert above.equals(path.passing_rate < DISEASE.beta - 1e-12)


def test_the_logarithmic_cost_gives_the_activity_rule_of_the_forward_looking_model():
    path = DISEASE.myopic(price=DISEASE.consumption, gamma=math.inf, sides=1).to_frame()
    price = DISEASE.beta * path.infected * DISEASE.loss / DISEASE.consumption
    activity = DISEASE.foresight().best_activity(price)
    np.testing.assert_allclose(path.passing_rate, DISEASE.beta * activity)


def test_the_inequality_theorem_matches_the_bayes_nash_game():
    game = DISEASE.unequal_losses().game
    unequal = game.beta * game.equilibrium(0.05).mean_filter ** 2
    moment = AGE_SHARES @ np.array(game.losses) ** game.psi
    numbers = {theory.A: moment, theory.L: DISEASE.loss, theory.gamma: game.gamma}
    ratio = float(theory.INEQUALITY["ratio"].subs(numbers))
    assert ratio > 1
    assert unequal / DISEASE.vigilance().passing_rate(0.05) == pytest.approx(ratio)


def test_an_epidemic_that_never_doubles_has_no_elasticity():
    assert CommonDisease(beta=0.1).compare().loc["SIR", "Elasticity"] is None


@pytest.mark.parametrize(
    "bad", [{"beta": 0}, {"fatality": 0.5}, {"value_of_life": math.nan}, {"phi": 1}]
)
def test_a_bad_parameter_is_named(bad):
    with pytest.raises(ParameterError, match=next(iter(bad))):
        CommonDisease(**bad)


def test_a_misspelled_model_gets_a_suggestion():
    with pytest.raises(ParameterError, match="Did you mean 'Cutoffs'"):
        DISEASE.run("cutoff")


def test_a_course_speaks_the_common_vocabulary():
    course = CommonDisease().run("SIR")
    assert course.final_size == course.ever_infected == pytest.approx(0.822, abs=1e-3)
    assert f"{course.final_size:.1%} are infected" in course.plot().alt
    assert len(course.plot(log=True).scene()["panels"]) == 2
