"""Each formula in the ledger, evaluated against the numerical code."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from scipy import stats

from epiecon.cutoffs import CutoffGame, lognormal_income
from epiecon.cutoffs.theory import equilibrium, extensions, statics
from epiecon.cutoffs.theory import primitives as p

# No two parameters are equal, so that swapping a pair of them fails.
POINT = {p.k: 9, p.g: 28, p.z: 0.11, p.c0: 0.85, p.c1: 0.45, p.s0: 0.7, p.s1: 0.3}
POINT |= {p.mu: 750, p.eta: 600, p.alpha: 0.25}
ALL_OUT = POINT | {p.mu: 400, p.eta: 210}
FIELDS = {"u": "unprotected", "h": "at_home", "T'": "transmission_out", "T": "transmission"}


def game_at(at):
    return CutoffGame(
        alpha=at[p.alpha],
        delta=at[p.z] / (at[p.alpha] * (1 - at[p.alpha])),
        protection_cost=at[p.k],
        outing_gain=at[p.g],
        catch=(at[p.c0], at[p.c1]),
        spread=(at[p.s0], at[p.s1]),
        income=stats.uniform(at[p.mu] - at[p.eta], 2 * at[p.eta]),
    )


def value(formula, at=POINT):
    found = game_at(at).equilibrium()
    numbers = at | {p.low: at[p.mu] - at[p.eta], p.high: at[p.mu] + at[p.eta]}
    numbers |= {p.u: found.unprotected, equilibrium.h: found.at_home}
    return float(p.in_primitives(formula.subs(statics.D, p.H - p.low * p.s)).subs(numbers))


def slope(outcome, parameter, at=POINT):
    step = 1e-5 * at[parameter]
    up, down = (game_at(at | {parameter: at[parameter] + d}).equilibrium() for d in (step, -step))
    return (getattr(up, FIELDS[outcome]) - getattr(down, FIELDS[outcome])) / (2 * step)


def test_payoffs_and_cutoffs():
    game = game_at(POINT)
    found = game.equilibrium()
    assert found.regime == "unmasked + masked + home"
    gains = game.payoffs(500, found.unprotected).iloc[0]
    assert value(equilibrium.PAYOFFS["bare"].subs(p.y, 500)) == pytest.approx(gains.unmasked)
    assert value(equilibrium.PAYOFFS["covered"].subs(p.y, 500)) == pytest.approx(gains.masked)
    assert value(equilibrium.CUTOFFS["mask"]) == pytest.approx(found.mask_cutoff)
    assert value(equilibrium.CUTOFFS["home"]) == pytest.approx(found.home_cutoff)


def test_case_a_begins_at_the_stated_cost():
    dearest = value(equilibrium.RANKING["dearest"])
    cheap, dear = (POINT | {p.k: dearest + d} for d in (-1e-6, 1e-6))
    assert game_at(cheap).equilibrium().shares["masked"] > 0
    found = game_at(dear).equilibrium()
    assert found.regime == "unmasked + home"
    assert value(equilibrium.CUTOFFS["direct"], dear) == pytest.approx(found.home_cutoff)


def test_both_quadratics():
    claim = equilibrium.QUADRATIC
    names = {equilibrium.a2: "square", equilibrium.a1: "linear", equilibrium.a0: "constant"}
    root = claim["root"].subs({symbol: claim[name] for symbol, name in names.items()})
    assert value(root) == pytest.approx(value(p.u))
    assert game_at(ALL_OUT).equilibrium().regime == "unmasked + masked"
    assert value(equilibrium.EQUILIBRIUM["second"], ALL_OUT) == pytest.approx(0, abs=1e-9)
    assert value(root, ALL_OUT) < value(p.u, ALL_OUT)


def test_levels():
    game = game_at(POINT)
    found = game.equilibrium()
    for formula, number in [
        (equilibrium.HOME_SHARE["home"], found.at_home),
        (equilibrium.TRANSMISSION["basic"], game.basic_transmission),
        (equilibrium.TRANSMISSION["overall"], found.transmission),
        (equilibrium.TRANSMISSION["outside"], found.transmission_out),
        (statics.COMPENSATION["total"], found.transmission),
        (statics.VARIANCE["variance"], game.income.var()),
    ]:
        assert value(formula) == pytest.approx(number)


@pytest.mark.parametrize("outcome", FIELDS)
@pytest.mark.parametrize("parameter", [p.k, p.g, p.z, p.eta, p.c1, p.s1], ids=str)
def test_effects_match_finite_differences(outcome, parameter):
    effect, measured = statics.effect(outcome, parameter), slope(outcome, parameter)
    assert value(effect) == pytest.approx(measured, rel=1e-5)
    assert statics.sign(effect) in ("?", "+" if measured > 0 else "−")


def test_slope_of_the_response():
    income = lognormal_income(mean=600, gini=0.4)
    game = replace(game_at(POINT), income=income)
    stated = p.in_primitives(extensions.UNIQUE["slope"]).subs(POINT).subs(p.u, 0.5)
    stated = stated.replace(
        extensions.elasticity, lambda y: y * sp.Float(income.pdf(float(y)) / income.cdf(float(y)))
    )
    (rise,) = np.diff(np.log(game.response([0.4999, 0.5001])))
    assert float(stated) == pytest.approx(rise / (0.0002 * 0.4), rel=1e-5)


@pytest.mark.parametrize(
    ("cost", "mean", "width", "raises"),
    [(12, 520, 200, True), (14, 420, 200, True), (9, 750, 700, False)],
)
def test_mandate(cost, mean, width, raises):
    at = POINT | {p.k: cost, p.eta: width, p.z: 0.18, p.mu: mean}
    game = game_at(at)
    free, ruled = game.equilibrium(), replace(game, mandate=True).equilibrium()
    change = ruled.transmission - free.transmission
    assert 0 < ruled.at_home < free.at_home < 1
    assert value(extensions.MANDATE["change"], at) == pytest.approx(change)
    assert (change > 0) == raises
