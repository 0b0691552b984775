from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import epiecon as ee

LOSSES = pd.Series({"young": 3e3, "old": 3e5})
WEIGHTS = pd.Series({"old": 0.2, "young": 0.8})
PLAIN = ee.BayesNashGame(losses=[3e3, 3e5], weights=[0.8, 0.2])


def test_labeled_losses_and_weights_are_matched_by_label():
    game = ee.BayesNashGame(losses=LOSSES, weights=WEIGHTS)
    assert game == PLAIN == replace(ee.BayesNashGame(losses=LOSSES), weights=WEIGHTS.to_dict())
    assert game.equilibrium(0.01).to_frame().weight.to_dict() == {0: 0.8, 1: 0.2}
    with pytest.raises(ee.ParameterError, match="weights is labeled"):
        ee.BayesNashGame(losses=LOSSES, weights=WEIGHTS.rename({"old": "65+"}))


@pytest.mark.parametrize("names", [None, ["young", "old"], ["old", "young"]])
def test_every_value_by_type_is_matched_by_label(names):
    def by_age(young, old):
        return pd.Series({"old": old, "young": young})

    labeled = ee.MultitypeSIR(
        losses=LOSSES,
        weights=WEIGHTS,
        exposure=by_age(1, 0.5),
        loss_scale=lambda _: by_age(1, 2),
        names=names,
    ).path([50], initial=by_age(1e-3, 1e-5))
    plain = ee.MultitypeSIR(losses=[3e3, 6e5], weights=[0.8, 0.2], exposure=[1, 0.5])
    expected = plain.path([50], initial=[1e-3, 1e-5]).infected
    np.testing.assert_allclose(labeled.infected[["young", "old"]], expected, rtol=1e-6)


def test_names_may_rename_labeled_types():
    model = ee.MultitypeSIR(losses=LOSSES, weights=WEIGHTS, names=["0-64", "65+"])
    assert model.path([1]).weights.to_dict() == {"0-64": 0.8, "65+": 0.2}


HISTOGRAM = stats.rv_histogram(([7, 0, 3], [1e3, 5e3, 2e5, 4e5]), density=False)


@pytest.mark.parametrize(
    ("given", "classic"),
    [
        (HISTOGRAM, HISTOGRAM),
        (stats.Uniform(a=1e3, b=4e5), stats.uniform(1e3, 399e3)),
        (stats.exp(stats.Normal(mu=10, sigma=2)), stats.lognorm(2, scale=np.exp(10))),
    ],
)
def test_both_games_take_every_kind_of_distribution(given, classic):
    many = classic.ppf((np.arange(20_000) + 0.5) / 20_000)
    found, listed = (ee.BayesNashGame(losses=one).equilibrium(0.005) for one in (given, many))
    assert found.mean_filter == pytest.approx(listed.mean_filter, rel=1e-5)
    games = [ee.CutoffGame(income=one, delta=0.002) for one in (given, classic)]
    assert games[0].equilibrium().at_home == pytest.approx(games[1].equilibrium().at_home)


def test_a_labeled_pair_of_probabilities_is_read_by_label():
    catch = pd.Series({"protected": 0.4, "unprotected": 0.8})
    assert ee.CutoffGame(catch=catch).catch == (0.8, 0.4)
