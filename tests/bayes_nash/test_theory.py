"""Each stated formula, evaluated against the numerical code."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import epiecon as ee
from epiecon.bayes_nash import MultitypeSIR
from epiecon.bayes_nash.theory import filters, incidence

GAME = ee.BayesNashGame(beta=0.4, gamma=0.3, losses=[9e3, 4e4, 3e5], weights=[0.5, 0.3, 0.2])
PLAY = GAME.equilibrium(0.05, q=0.9)
KNOWN = {"beta": 0.4, "gamma": 0.3, "q": 0.9, "I": 0.05, "ell": 4e4, "k": 0.3 * 0.4 * 0.9 * 0.05}
KNOWN |= {"m": PLAY.mean_filter, "M": PLAY.weights @ PLAY.losses**GAME.psi, "psi": GAME.psi}


def value(formula, **more):
    known = KNOWN | more
    return pytest.approx(
        float(formula.subs({one: known[one.name] for one in formula.free_symbols})), rel=1e-6
    )


def slope(outcomes, causes):
    return np.log(outcomes[1] / outcomes[0]) / np.log(causes[1] / causes[0])


def test_best_replies_and_the_closed_form():
    assert PLAY.filters[1] == value(filters.BEST_REPLY["reply"])
    assert PLAY.cutoff == value(filters.BEST_REPLY["cutoff"])
    assert PLAY.filters[1] == value(filters.CLOSED_FORM["filter"])
    assert PLAY.mean_filter == value(filters.CLOSED_FORM["mean"])
    assert PLAY.cutoff == value(filters.CLOSED_FORM["cutoff"])
    alone = replace(GAME, losses=[4e4], weights=None).equilibrium(0.05, q=0.9)
    assert alone.mean_filter == value(filters.ONE_TYPE["filter"])
    constant = (1 + PLAY.vigilance[0]) / 9e3 ** (1 / 1.3)
    assert PLAY.vigilance[1] == value(filters.VIGILANCE_FUNCTION["vigilance"], c=constant)


def test_responses():
    replies = [GAME.best_reply(4e4, mean, 0.05) for mean in (0.4, 0.8)]
    assert slope(replies, [0.4, 0.8]) == value(filters.UNIQUE["response"])
    assert slope(PLAY.losses * PLAY.filters, PLAY.losses) == value(filters.SUBSTITUTES["exposure"])


def test_log_normal_losses():
    play = replace(GAME, losses=stats.lognorm(2, scale=np.exp(7)), weights=None).equilibrium(0.05)
    at = {"mu": 7, "sigma": 2, "z_0": (np.log(play.cutoff) - 7) / 2}
    careful = (play.mean_filter - stats.norm.cdf(at["z_0"])) * play.cutoff**GAME.psi
    assert careful == value(filters.LOG_NORMAL["moment"] * filters.LOG_NORMAL["tail"], **at)


def test_incidence_and_its_elasticities():
    rates = [GAME.equilibrium(level, q=0.9).infection_rates[1] for level in (0.05, 0.1)]
    psi, phi = slope(PLAY.infection_rates, PLAY.losses), slope(rates, [0.05, 0.1])
    assert (psi, phi) == pytest.approx((GAME.psi, GAME.phi))
    assert rates[0] == value(incidence.INCIDENCE["rate"])
    assert psi == value(incidence.INCIDENCE["psi"])
    assert phi == value(incidence.INCIDENCE["phi"])
    assert phi == value(incidence.RESTRICTION["phi"])
    assert (1 - phi) / -psi == value(incidence.PREDICTIONS["ratio"])
    assert 1 + psi == value(incidence.MORTALITY["deaths"])


@pytest.mark.parametrize("sorting", [0.5, 1])
def test_sorting(sorting):
    play = replace(GAME, losses=[4e4, 4e4 + 0.01, 3e5], sorting=sorting).equilibrium(0.05)
    own = sorting * play.filters[0]
    theta = own / (own + (1 - sorting) * play.mean_filter)
    measured = slope(play.infection_rates, play.losses)
    assert measured == value(incidence.PARTIAL_SORTING["slope"], theta=theta)
    assert (measured == value(incidence.PERFECT_SORTING["psi"])) == (sorting == 1)


def test_exposure():
    path = MultitypeSIR(gamma=0.3, losses=[4e4, 2e5], exposure=[1, 1.5]).path([0], initial=0.05)
    first, second = path.infection_rates.iloc[0]
    assert second / first == value(incidence.NO_CROSSOVER["relative"], e=1.5, kappa=5)


def test_the_filter_met_under_sorting():
    play = replace(GAME, sorting=0.3).equilibrium(0.05)
    met = play.infection_rates[1] / (GAME.beta * 0.05 * play.filters[1])
    assert met == value(incidence.met, s=0.3, f=play.filters[1], m=play.mean_filter)
