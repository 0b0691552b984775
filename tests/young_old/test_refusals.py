"""Bad input gets an error that names the field."""

import math

import pandas as pd
import pytest

from epiecon import ParameterError, YoungOldEconomy, YoungOldPolicy


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("testing", (1.5, 0)),
        ("testing", 0.5),
        ("testing", "01"),
        ("testing", (0, 0, 0)),
        ("quarantine", (0, -0.1)),
        ("quarantine", (0.95, 0)),
        ("lockdown", (math.nan, 0)),
        ("lockdown", (1, 0)),
        ("lockdown", (0, 0.95)),
        ("lockdown_weeks", -1),
        ("lockdown_weeks", 2.5),
        ("lockdown_weeks", 10**9),
        ("weekly_penalties", [(0, -1)]),
        ("weekly_penalties", [0.5, 0.5]),
        ("weekly_penalties", 3),
        ("weekly_penalties", {"young": [1, 2], "old": [1]}),
        ("weekly_penalties", {"young": 1, "old": 1}),
        ("weekly_penalties", {10: (1, 1)}),
        ("weekly_penalties", pd.DataFrame({"young": [1, 2], "old": [1, 2]}, index=[10, 11])),
    ],
)
def test_a_bad_policy(field, value):
    with pytest.raises(ParameterError, match=field):
        YoungOldEconomy().equilibrium(YoungOldPolicy(**{field: value}))


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("beds", 0),
        ("mixing", 2),
        ("vaccine_week", 10**6),
        ("fatality", (0.1, 1.2)),
        ("discount", 1),
        ("telework_productivity", 5),
        ("life_flow", math.inf),
    ],
)
def test_a_bad_economy(field, value):
    with pytest.raises(ParameterError, match=field):
        YoungOldEconomy(**{field: value})


def test_beds_are_refused_in_the_wrong_unit():
    with pytest.raises(
        ParameterError, match="beds per person: 30 beds per 100,000 people is 30e-5"
    ):
        YoungOldEconomy(beds=30)


@pytest.mark.parametrize("name", ["initial", "seed"])
@pytest.mark.parametrize("value", [1, 42, None])
def test_a_count_or_a_random_seed_is_no_share(name, value):
    with pytest.raises(ParameterError, match=f"{name} must be .* not a count or a random seed"):
        YoungOldEconomy(**{name: value})


def test_bad_requests():
    economy = YoungOldEconomy()
    with pytest.raises(ParameterError, match="policy must be"):
        economy.equilibrium({"testing": (1, 1)})
    with pytest.raises(ParameterError, match="policy by name"):
        economy.simulate(YoungOldPolicy())
    with pytest.raises(ParameterError, match="no lockdown"):
        economy.optimal_lockdown(YoungOldPolicy(lockdown=(0.1, 0)))
    with pytest.raises(ParameterError, match="vaccine_week"):
        YoungOldEconomy(vaccine_week=1000).optimal_lockdown()
    with pytest.raises(ParameterError, match="age must be"):
        economy.equilibrium().to_frame("middle")
    with pytest.raises(ParameterError, match="chance of fever"):
        YoungOldEconomy(home_weight=0.01, cold_risk=0.9, infectiousness=100).epidemiological()


def test_lists_make_the_same_policy_as_tuples():
    assert {YoungOldPolicy(testing=[1, 0])} == {YoungOldPolicy(testing=(1.0, 0.0))}
