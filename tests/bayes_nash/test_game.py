from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import epiecon as ee

TOWN = ee.BayesNashGame(
    beta=0.3, gamma=0.125, losses=[2900, 37100, 296400], weights=[0.5, 0.35, 0.15]
)
seeded = settings(derandomize=True, deadline=None, max_examples=100)


@st.composite
def games(draw, sorting=st.sampled_from([0, 0.3, 0.9, 1])):  # noqa: B008
    pairs = draw(st.lists(st.tuples(st.floats(0, 8), st.integers(1, 20)), min_size=1, max_size=6))
    powers, sizes = np.array(pairs).T
    return ee.BayesNashGame(
        beta=draw(st.floats(0.01, 2)),
        gamma=draw(st.floats(0.01, 20)),
        losses=10**powers,
        weights=sizes / sizes.sum(),
        sorting=draw(sorting),
    )


@pytest.mark.parametrize(
    ("prevalence", "filters"),
    [
        (0.05, [0.85772049, 0.64617248, 0.51294430]),
        (0.0105, [1, 0.75543384, 0.59967809]),
        (0.005, [1, 0.81730939, 0.64879610]),
        (1e-5, [1, 1, 1]),
        (0, [1, 1, 1]),
    ],
)
def test_reference_filters_in_every_regime(prevalence, filters):
    assert TOWN.equilibrium(prevalence).filters == pytest.approx(filters, abs=1e-7)


def test_the_closed_form_exceeds_one_below_the_cutoff():
    assert TOWN.closed_form(0.005) == pytest.approx([1.07981, 0.81348, 0.64576], abs=1e-5)


def test_an_equilibrium_solved_by_hand():
    play = ee.BayesNashGame(beta=0.5, gamma=1, losses=[27, 128]).equilibrium(1 / 12)
    assert play.to_frame()["vigilance"].tolist() == pytest.approx([0, 1])
    assert (play.mean_filter, play.cutoff, play.careless_share) == pytest.approx((0.75, 32, 0.5))


def test_the_boundaries_of_the_first_and_last_regimes():
    first = 1 / (0.125 * 0.3 * 296400)
    moment = np.dot(TOWN.weights, np.array(TOWN.losses) ** (-1 / 9))
    last = 2900 ** (-1.25 / 1.125) / (0.125 * 0.3 * moment)
    for edge, below, above in [(first, 1, 0.85), (last, 0.5, 0)]:
        before, after = (TOWN.equilibrium(edge * (1 + step)) for step in (-1e-8, 1e-8))
        assert (before.careless_share, after.careless_share) == pytest.approx((below, above))
        assert before.filters == pytest.approx(after.filters, abs=1e-8)


@seeded
@given(games(), st.floats(1e-7, 1), st.floats(0.1, 1))
def test_no_type_gains_by_deviating(game, prevalence, q):
    play = game.equilibrium(prevalence, q)
    filters = (1 + play.vigilance) ** -game.gamma
    assert filters == pytest.approx(play.filters, rel=1e-9)
    met = game.sorting * filters + (1 - game.sorting) * (filters @ play.weights)
    at_risk = game.beta * met * q * prevalence * play.losses
    tried = np.maximum(np.outer([1, 0, 0.5, 0.999, 1.001, 2], 1 + play.vigilance) - 1, 0)
    costs = tried + (1 + tried) ** -game.gamma * at_risk
    assert (costs[0] <= costs * (1 + 1e-12)).all()


@seeded
@given(games(st.just(0)), st.floats(1e-7, 1))
def test_the_closed_form_is_right_exactly_when_all_take_care(game, prevalence):
    closed, play = game.closed_form(prevalence), game.equilibrium(prevalence)
    if closed.max() <= 1:
        assert play.filters == pytest.approx(closed, rel=1e-9)
    else:
        assert play.careless_share > 0
        assert (np.minimum(closed, 1) <= play.filters * (1 + 1e-9)).all()


def test_perfect_sorting_is_a_separate_game_for_each_type():
    play = replace(TOWN, sorting=1).equilibrium(0.005)
    alone = [ee.BehavioralSIR(beta=0.3, phi=0.8, loss=loss) for loss in TOWN.losses]
    assert play.vigilance == pytest.approx([game.vigilance(0.005) for game in alone])


def test_nobody_takes_useless_or_needless_care():
    assert not replace(TOWN, gamma=0).equilibrium(0.5).vigilance.any()
    assert ee.BayesNashGame(losses=[0, 1e6]).equilibrium(0.5).filters[0] == 1


@pytest.mark.parametrize("sorting", [0, 0.6])
@pytest.mark.parametrize(
    "losses", [stats.uniform(0, 1e5), stats.lognorm(2, scale=1e4), stats.pareto(1.1, scale=1e3)]
)
def test_a_distribution_agrees_with_a_fine_list_of_its_quantiles(losses, sorting):
    listed = losses.ppf((np.arange(4000) + 0.5) / 4000)
    smooth, rough = (
        ee.BayesNashGame(losses=one, sorting=sorting).equilibrium(0.01) for one in (losses, listed)
    )
    assert smooth.mean_filter == pytest.approx(rough.mean_filter, abs=2e-5)
    assert smooth.careless_share == pytest.approx(rough.careless_share, abs=1 / 4000)


def test_a_distribution_above_the_cutoff_has_the_closed_form():
    game = ee.BayesNashGame(losses=stats.uniform(1e4, 1e5))
    assert game.equilibrium(0.05).filters == pytest.approx(game.closed_form(0.05), rel=1e-9)
    assert game.equilibrium(0).mean_filter == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"weights": [0.5, 0.3, 0.1]}, "weights must add up to 1, not 0.9"),
        ({"weights": [1.5, -0.5, 0]}, r"weights\[1\]"),
        ({"weights": [0.5, 0.5]}, r"weights must have one entry per type \(3\)"),
        ({"losses": []}, "losses must have at least one"),
        ({"losses": 5}, "losses must be a list"),
        ({"losses": [1, np.nan]}, r"losses\[1\]"),
        ({"losses": stats.norm(5, 1)}, "losses must have valid parameters and a support"),
        ({"losses": stats.lognorm(-1)}, "losses must have valid parameters and a support"),
        ({"losses": stats.lognorm}, "its parameters filled in"),
        ({"losses": stats.poisson(3)}, "must be continuous"),
        ({"losses": stats.expon(), "weights": [1]}, "weights go with a list"),
        ({"gamma": -1}, "gamma"),
        ({"sorting": 1.1}, "sorting"),
    ],
)
def test_bad_parameters_are_named(changes, message):
    with pytest.raises(ee.ParameterError, match=message):
        ee.BayesNashGame(**changes)


def test_bad_arguments_are_named():
    with pytest.raises(ee.ParameterError, match="prevalence"):
        TOWN.equilibrium(5)
    with pytest.raises(ee.ParameterError, match="closed form needs"):
        replace(TOWN, sorting=0.5).closed_form(0.05)
