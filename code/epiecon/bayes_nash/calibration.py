"""The multi-type epidemic with real fatality rates, and the reports that it would generate."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from epiecon.bayes_nash.dynamics import MultitypePath, MultitypeSIR
from epiecon.datasets.ages import age_groups
from epiecon.errors import check_range

# In units of a day's baseline vigilance. Engle et al.'s loss of 200,000 is 2% of it.
VALUE_OF_LIFE = 1e7

# The simulated state: its adults, the share of infections it confirms, and its weeks of data.
ADULTS = 5_000_000
CONFIRMED = 0.2
WEEKS = 38
WEEKS_TO_DEATH = 3


def by_age(
    place: str = "Massachusetts",
    starts: tuple[int, ...] = (20, 50, 70),
    value_of_life: float = VALUE_OF_LIFE,
    **changes: Any,
) -> MultitypeSIR:
    """Give a place's epidemic, in which a group's loss is its fatality times the value of life.

    >>> by_age().names
    ('20-49', '50-69', '70+')
    """
    check_range("value_of_life", value_of_life, at_least=0)
    groups = age_groups(place, starts)
    losses = value_of_life * groups["fatality"]
    model = MultitypeSIR(losses=losses, weights=groups["share"], names=list(groups.index))
    return replace(model, **changes)


@cache
def simulated_truth(gap: float = 0.04) -> MultitypePath:
    """Follow an epidemic week by week, while fatality falls faster the older the group.

    The young's fatality is constant, the old's log falls by `gap` a week, and the middle group's
    by half as much. People act on the case fatality rate, as in Javadi et al.
    """
    check_range("gap", gap, at_least=0)
    trends = -gap / 7 * np.array([0, 0.5, 1])
    model = by_age(
        value_of_life=VALUE_OF_LIFE / CONFIRMED, loss_scale=lambda day: np.exp(trends * day)
    )
    return model.path(7.0 * np.arange(WEEKS), initial=0.002)


def simulated_reports(
    *, gap: float = 0.04, noise: float = 0.1, persistence: float = 0.9, seed: int = 0
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Draw the weekly cases and deaths that `simulated_truth` would leave in the records.

    Counts are Poisson. In each group, the log of the share confirmed also wanders, with standard
    deviation `noise` and weekly autocorrelation `persistence`. Deaths follow infection by three
    weeks.
    """
    check_range("noise", noise, at_least=0)
    check_range("persistence", persistence, at_least=0, below=1)
    truth, random = simulated_truth(gap), np.random.default_rng(seed)
    expected = 7 * ADULTS * CONFIRMED * truth.incidence * truth.weights
    wander = random.normal(0, noise, expected.shape)
    for week in range(1, WEEKS):
        wander[week] = persistence * wander[week - 1] + np.sqrt(1 - persistence**2) * wander[week]
    dying = (expected * truth.losses / VALUE_OF_LIFE).shift(WEEKS_TO_DEATH, fill_value=0)
    weeks = pd.RangeIndex(WEEKS, name="week")
    cases, deaths = (
        pd.DataFrame(random.poisson(mean), weeks, expected.columns)
        for mean in (expected * np.exp(wander), dying)
    )
    return cases, deaths
