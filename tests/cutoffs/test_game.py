from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import epiecon as ee
from epiecon.cutoffs import CutoffGame, lognormal_income, uniform_income

seeded = settings(derandomize=True, deadline=None, max_examples=80)

# M and H of the default game.
MASK, HOME = 10 / (0.105 * 0.4), 20 / (0.105 * 0.4)


def between(low, high):
    return st.floats(low, high).map(lambda value: round(value, 4))


def flat(low, width):
    """Uniform incomes under another name, which sends them to the general solver."""
    return stats.beta(1, 1, low, width)


def two_classes(low, high):
    return stats.rv_histogram(([3, 0, 7], [100, 250, low, high]), density=False)


pairs = st.tuples(between(0.3, 1), between(0, 1)).map(lambda p: (p[0], p[0] * p[1]))
games = st.builds(
    CutoffGame,
    alpha=between(0.05, 0.6),
    delta=between(0.1, 1),
    protection_cost=between(0.1, 15),
    outing_gain=between(10, 60),
    catch=pairs,
    spread=pairs,
    mandate=st.sampled_from([False, False, False, True]),
)
incomes = st.one_of(
    st.builds(stats.uniform, between(0, 500), between(50, 2000)),
    st.builds(lognormal_income, mean=between(200, 1500), gini=between(0.05, 0.7)),
    between(300, 1200).map(lambda low: two_classes(low, low + 100)),
)


def utilities(game, income, unprotected):
    """Expected utility of going unmasked, going masked and staying home, outcome by outcome."""
    rows = []
    for catch, cost in zip(game.catch, (0, game.protection_cost), strict=True):
        partners = zip((unprotected, 1 - unprotected), game.spread, strict=True)
        ill = sum((1 - game.alpha) * game.alpha * met * spread * catch for met, spread in partners)
        rows.append(ill * (1 - game.delta) * income + (1 - ill) * income + game.outing_gain - cost)
    if game.mandate:
        rows[0] = np.full_like(income, -np.inf)
    return np.array([*rows, income])


@pytest.mark.parametrize("family", [stats.uniform, flat])
@pytest.mark.parametrize(
    ("change", "support", "unprotected", "at_home", "regime"),
    [
        ({}, (100, 1000), 0.43165, 0.26846, "unmasked + masked + home"),
        ({"delta": 0.6}, (100, 1000), 0.41670, 0.39974, "unmasked + masked + home"),
        ({}, (0, 1200), 0.5, 0.33862, "unmasked + masked + home"),
        ({}, (100, 500), 0.5621, 0, "unmasked + masked"),
        ({"protection_cost": 16}, (100, 1000), 1, 0.65357, "unmasked + home"),
        ({"protection_cost": 1}, (100, 1000), 0, 0, "masked"),
        ({}, (700, 1000), 0, 1 - (HOME / 0.4 - 700) / 1000, "masked + home"),
        ({}, (100, 100), 1, 0, "unmasked"),
        ({}, (2000, 100), 0, 1, "home"),
        # The boundaries: case A, the poorest masks, the richest masks, the poorest stays home.
        ({"protection_cost": 15}, (100, 1000), 1, 0.65357, "unmasked + home"),
        ({"protection_cost": 15 - 1e-9}, (100, 1000), 1, 0.65357, None),
        ({}, (MASK / 0.4, 1000), 0, 1 - (HOME - MASK) / 400, None),
        ({}, (100, MASK / 0.8 - 100), 1, 0, None),
        ({}, (HOME / 0.4, 100), 0, 1, None),
        # The richest is just indifferent about staying home, where the two quadratics meet.
        ({}, (100, 731.541), 0.43165, 0, None),
    ],
)
def test_reference_values(family, change, support, unprotected, at_home, regime):
    found = ee.CutoffGame(income=family(*support), **change).equilibrium()
    assert (found.unprotected, found.at_home) == pytest.approx((unprotected, at_home), abs=1e-4)
    assert found.unique and found.stable
    assert regime in (None, found.regime)


def test_reference_cutoffs():
    found = CutoffGame().equilibrium()
    assert (found.mask_cutoff, found.home_cutoff) == pytest.approx((415.770, 831.541), abs=1e-3)


@seeded
@given(games, incomes)
def test_no_income_gains_by_deviating_and_choices_add_up(game, income):
    game = replace(game, income=income)
    people = income.ppf((np.arange(4000) + 0.5) / 4000)
    first = game.equilibrium()
    for found in (first, *first.others):
        values = utilities(game, people, found.unprotected)
        chosen = (people > found.mask_cutoff).astype(int) + (people > found.home_cutoff)
        assert (values[chosen, np.arange(4000)] >= values.max(axis=0) - 1e-9).all()
        counted = np.bincount(chosen, minlength=3) / 4000
        assert counted == pytest.approx(list(found.shares.values()), abs=1 / 4000)
        caught = counted[:2] @ game.catch
        spread = np.dot([found.unprotected, 1 - found.unprotected], game.spread)
        assert found.transmission == pytest.approx((1 - game.alpha) * caught * spread, abs=5e-4)


@seeded
@given(games, between(0, 500), between(50, 2000))
def test_general_solver_agrees_with_closed_form(game, low, width):
    exact = replace(game, income=stats.uniform(low, width)).equilibrium()
    searched = replace(game, income=flat(low, width)).equilibrium()
    assert searched.unique
    assert searched.unprotected == pytest.approx(exact.unprotected, abs=1e-9)
    assert searched.at_home == pytest.approx(exact.at_home, abs=1e-9)


@seeded
@given(games, between(0, 1))
def test_payoffs_are_gains_over_staying_home(game, unprotected):
    people = np.array([0.0, 300, 900])
    gains = (utilities(game, people, unprotected) - people)[int(game.mandate) :]
    assert game.payoffs(people, unprotected).to_numpy().transpose() == pytest.approx(
        gains, abs=1e-9
    )


@pytest.mark.parametrize(
    "income",
    [
        two_classes(700, 800),
        stats.Mixture(
            [stats.Uniform(a=100, b=250), stats.Uniform(a=700, b=800)], weights=[0.3, 0.7]
        ),
    ],
)
def test_several_equilibria_are_listed(income):
    game = CutoffGame(income=income)
    found = game.equilibrium()
    listed = found.to_frame()
    assert not found.unique
    assert list(listed.stable) == [True, False, True]
    assert list(listed.unprotected[[0, 2]]) == pytest.approx([0.3, 1])
    assert game.response(listed.unprotected) == pytest.approx(listed.unprotected.to_numpy())


def test_two_equilibria_closer_than_the_first_grid_are_told_apart():
    # The richest go home at u = 0.3051, just past the equilibrium at 0.305.
    top = HOME / (0.4 + 0.4 * 0.3051)
    income = stats.rv_histogram(([305, 0, 695], [100, 250, top - 10, top]), density=False)
    shares = CutoffGame(income=income).equilibrium().to_frame().unprotected
    assert len(shares) == 3
    assert 0 < shares[1] - shares[0] < 2e-4


@pytest.mark.parametrize("income", [stats.uniform(100, 1000), stats.lognorm(0.7, scale=500)])
@pytest.mark.parametrize("change", [{"alpha": 0}, {"alpha": 1e-300}, {"delta": 0}])
def test_without_danger_nobody_reacts(income, change):
    game = CutoffGame(income=income, **change)
    assert game.equilibrium().regime == "unmasked"
    assert game.equilibrium().transmission == pytest.approx(game.basic_transmission)


def test_mandate_can_raise_transmission():
    game = CutoffGame(protection_cost=16, income=uniform_income(mean=600, half_width=200))
    ruled = replace(game, mandate=True).equilibrium()
    assert ruled.regime == "masked"
    assert ruled.transmission == pytest.approx(0.7 * 0.4 * 0.4)
    assert ruled.transmission > 2 * game.equilibrium().transmission


def test_mandate_dearer_than_the_outing_is_a_lockdown():
    assert CutoffGame(protection_cost=31, mandate=True).equilibrium().regime == "home"


def test_far_tail_does_not_underflow():
    game = CutoffGame(protection_cost=14.9999, income=lognormal_income(mean=5000, gini=0.02))
    found = game.equilibrium()
    assert found.at_home == 1
    assert 0.5 < found.unprotected < 1


def test_lognormal_has_the_stated_mean_and_gini():
    income = lognormal_income(mean=600, gini=0.4)
    area = integrate.quad(lambda y: income.cdf(y) * income.sf(y), 0, np.inf)[0]
    assert (income.mean(), area / 600) == pytest.approx((600, 0.4))


def test_a_hidden_atom_raises():
    class Lumpy(stats.rv_continuous):
        def _cdf(self, y):
            return np.where(y < 400, 0, 1.0)

    with pytest.raises(ee.ConvergenceError, match="one income"):
        CutoffGame(income=Lumpy(a=0, b=1000)).equilibrium()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"alpha": 1.2}, "alpha"),
        ({"delta": float("nan")}, "delta"),
        ({"protection_cost": -1}, "protection_cost"),
        ({"outing_gain": 0}, "outing_gain"),
        ({"mandate": "yes"}, "mandate"),
        ({"catch": 0.8}, "catch must be a pair"),
        ({"catch": (0.4, 0.8)}, r"catch\[1\].*at most 0.4"),
        ({"spread": (1.5, 0.4)}, r"spread\[0\]"),
        ({"income": [100, 1100]}, "income must be a SciPy distribution"),
        ({"income": stats.lognorm}, "income.*parameters filled in"),
        ({"income": stats.uniform([1, 2], 5)}, "income must be one distribution"),
        ({"income": stats.norm(600, 100)}, "income.*support"),
        ({"income": stats.uniform(100, -5)}, "income.*valid parameters"),
        ({"income": stats.poisson(600)}, "income must be continuous"),
    ],
)
def test_bad_parameters_are_named(change, message):
    with pytest.raises(ee.ParameterError, match=message):
        CutoffGame(**change)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: CutoffGame().response([0.5, 1.5]), "unprotected"),
        (lambda: CutoffGame().cutoffs(-0.1), "unprotected"),
        (lambda: CutoffGame().payoffs([-1], 0.5), "income"),
        (lambda: uniform_income(mean=600, half_width=700), "half_width"),
        (lambda: lognormal_income(mean=600, gini=40), "gini"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ee.ParameterError, match=name):
        call()
