"""The names that the economy shares with the other models, and inputs as people hold them."""

import pickle
import subprocess
import sys
import warnings
from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd
import pytest

import epiecon as ee
from epiecon.young_old.calibration import reproduction_number
from epiecon.young_old.experiments import BASELINE, solved
from epiecon.young_old.population import COMPARTMENTS

pytestmark = pytest.mark.filterwarnings("error")
TESTS = ee.YoungOldPolicy(testing=(0.5, 0.5))


def test_seed_is_another_name_for_initial_through_any_chain_of_copies():
    economy = ee.YoungOldEconomy(seed=0.01)
    assert economy == ee.YoungOldEconomy(initial=0.01) == pickle.loads(pickle.dumps(economy))
    assert economy == ee.YoungOldEconomy(**asdict(economy))
    for change in ({"initial": 0.2}, {"seed": 0}, {"seed": BASELINE.seed}, {"initial": 0.3}):
        economy = replace(replace(economy, **change), mixing=0.1)
        assert [economy.initial, economy.seed] == 2 * list(change.values())
    with pytest.raises(ee.ParameterError, match="only one of them"):
        ee.YoungOldEconomy(seed=0.1, initial=0.2)


def test_a_subclass_may_give_seed_a_default_of_its_own():
    @dataclass(frozen=True, kw_only=True)
    class Later(ee.YoungOldEconomy):
        seed: float = 0.01

    assert Later().equilibrium().to_frame().cases[1] == pytest.approx(0.01)


@pytest.mark.parametrize("initial", [1e-4, 0.5, 0.99])
def test_the_first_cases_are_a_share_of_everyone(initial):
    outcome = BASELINE.simulate(initial)
    assert outcome.to_frame().prevalence[1] == pytest.approx(initial)
    assert all(outcome.to_frame(age).healthy.min() >= 0 for age in ("young", "old"))


def test_simulate_is_the_equilibrium():
    run = BASELINE.simulate(initial=1e-3, policy=TESTS)
    assert run.summary.equals(replace(BASELINE, seed=1e-3).equilibrium(TESTS).summary)
    assert run.to_frame([run.peak_time]).infected.item() == run.peak_prevalence
    assert run.to_frame([run.peak_time - 1]).infected.item() < run.peak_prevalence
    assert run.deaths == pytest.approx(run.summary.deaths_per_1000["all"] / 1000)


def test_a_path_is_in_days_and_reads_like_the_other_models():
    days = np.arange(700)
    path, weekly = BASELINE.path(days, policy=TESTS), solved(BASELINE, TESTS).to_frame()
    assert {*ee.SIR().path([0])} <= {*path} and path.index.name == "day"
    assert path.week[[0, 6, 7, 699]].tolist() == [1, 1, 2, 100]
    whole = path[["susceptible", "infected", "recovered", "dead", "dead_other"]].sum(axis=1)
    np.testing.assert_allclose(whole, 1)
    assert path.incidence.sum() == pytest.approx(weekly.incidence.sum())
    assert path.known_cases[::7].tolist() == weekly.infected.tolist()


@pytest.mark.parametrize(
    "times",
    [
        pd.to_timedelta([70, 0, 15], unit="D"),
        pd.to_datetime(["2020-05-10", "2020-03-01", "2020-03-16"]),
        pd.Series([70, 0, 15], index=list("abc")),
    ],
)
def test_dates_and_timedeltas_are_days_in_the_order_given(times):
    pd.testing.assert_frame_equal(BASELINE.path(times), BASELINE.path([70, 0, 15]))


def test_a_path_goes_on_past_the_long_run():
    old = BASELINE.path([693, 693 + 7 * 520], age="old")
    assert old.recovered.iloc[1] == pytest.approx(old.recovered.iloc[0] * 0.95**10)
    assert BASELINE.path([]).empty
    with pytest.raises(ee.ParameterError, match="first 500 years"):
        BASELINE.path([1e12])


def test_the_weekly_table_takes_the_age_first_or_by_name():
    outcome = solved(BASELINE)
    old = outcome.to_frame("old")
    assert old.equals(outcome.to_frame(age="old")) and not old.equals(outcome.to_frame())
    assert (old.index.name, old.index[0], tuple(old)[:8]) == ("week", 1, COMPARTMENTS)
    assert list(outcome.to_arrays(age="old")) == ["week", *old]


@pytest.mark.parametrize(
    "options",
    [{}, {"log": True}, {"age": "old"}, {"times": range(200)}, {"columns": ["risk", "belief"]}],
)
def test_plot_draws_and_saves(options, tmp_path):
    figure = solved(BASELINE).plot(**options)
    figure.save(tmp_path / "ages.html")
    assert "29.8% are infected" in figure.alt
    assert (tmp_path / "ages.html").stat().st_size


def test_an_equilibrium_needs_only_numpy():
    code = """
import sys
sys.modules.update(dict.fromkeys(["numba", "scipy", "pandas", "tqdm", "matplotlib"]))
import epiecon as ee
economy = ee.YoungOldEconomy(vaccine_week=12, beds=2e-4, initial=0.01)
run = economy.simulate(policy=ee.YoungOldPolicy(lockdown=(0.1, 0)))
assert repr(run) and run.plot() and economy.r0
print(run.to_arrays([70])["infected"][0])"""
    found = float(subprocess.check_output([sys.executable, "-c", code]))
    economy = ee.YoungOldEconomy(vaccine_week=12, beds=2e-4, initial=0.01)
    policy = ee.YoungOldPolicy(lockdown=(0.1, 0))
    assert found == pytest.approx(economy.path([70], policy=policy).infected.item())


@pytest.mark.parametrize(
    ("kind", "field"),
    [(ee.YoungOldEconomy, name) for name in ("mild_recovery", "fatality", "survival", "caution")]
    + [(ee.YoungOldPolicy, name) for name in ("testing", "quarantine", "lockdown")],
)
def test_every_pair_is_read_by_its_labels(kind, field):
    for pair in ({"old": 0.7, "young": 0.2}, pd.Series({"Old": 0.7, "Young": 0.2})):
        assert getattr(kind(**{field: pair}), field) == (0.2, 0.7)
    assert getattr(kind(**{field: pd.Series([0.2, 0.7])}), field) == (0.2, 0.7)
    with pytest.raises(ee.ParameterError, match=f"{field} is labeled"):
        kind(**{field: pd.Series({"65+": 0.7, "under 65": 0.2})})


@pytest.mark.parametrize(
    "weekly",
    [
        pd.DataFrame({"old": [3, 4], "young": [1, 2]}),
        pd.DataFrame({"old": [3, 4], "young": [1, 2]}, index=[1, 2]),
        pd.DataFrame([[1, 3], [2, 4]]),
        {"old": [3, 4], "young": np.array([1, 2])},
        [{"old": 3, "young": 1}, pd.Series({"old": 4, "young": 2})],
        pd.Series([(1, 3), (2, 4)]),
    ],
)
def test_weekly_penalties_are_read_by_their_labels(weekly):
    assert ee.YoungOldPolicy(weekly_penalties=weekly).weekly_penalties == ((1, 3), (2, 4))


@pytest.mark.parametrize(
    ("policy", "reason"),
    [
        ({"quarantine": (0.9, 0.9)}, "the young and the old does nothing.*no testing"),
        ({"quarantine": (0, 0.9), "testing": (1, 0)}, "the old does nothing.*no testing"),
        ({"quarantine": (0.4, 0.4), "testing": (1, 1)}, "altruism alone"),
    ],
)
def test_a_quarantine_that_reaches_nobody_warns_and_truly_does_nothing(policy, reason):
    policy = ee.YoungOldPolicy(**policy)
    with pytest.warns(ee.IdlePolicyWarning, match=reason) as caught:
        outcome = BASELINE.simulate(policy=policy)
    assert caught[0].filename == __file__
    assert outcome.summary.equals(solved(BASELINE, replace(policy, quarantine=(0, 0))).summary)


@pytest.mark.parametrize(
    ("policy", "note"),
    [
        ({"quarantine": (0.9, 0.9), "testing": (1, 0)}, "Quarantine of the old does nothing"),
        ({"lockdown": (0.5, 0), "lockdown_weeks": 0}, "lockdown_weeks is 0"),
        ({"lockdown_weeks": 20}, "the strength of the lockdown is 0"),
    ],
)
def test_a_zero_in_a_sweep_is_noted_without_a_warning(policy, note):
    assert note in repr(BASELINE.equilibrium(ee.YoungOldPolicy(**policy)))


def test_quarantine_needs_no_tests_if_cases_linger():
    economy = replace(BASELINE, mild_recovery=(0.5, 0.5), worsening=0.05)
    with warnings.catch_warnings(action="error"):
        held = economy.equilibrium(ee.YoungOldPolicy(quarantine=(0.9, 0.9)))
    assert held.notes == ()
    assert held.deaths < 0.9 * economy.equilibrium().deaths


def test_an_overridden_penalty_is_honored():
    class Direct(ee.YoungOldEconomy):
        def penalty(self, strength):
            return 10 * strength

    policy = ee.YoungOldPolicy(lockdown=(0.1, 0), lockdown_weeks=9)
    same = ee.YoungOldPolicy(weekly_penalties=[(1, 0)] * 9)
    assert Direct().equilibrium(policy).summary.equals(solved(BASELINE, same).summary)
    assert reproduction_number(Direct(), policy) == reproduction_number(BASELINE, same)


@pytest.mark.parametrize("call", ["equilibrium", "simulate", "epidemiological", "optimal_lockdown"])
def test_an_overridden_week_is_refused(call):
    class Hermits(ee.YoungOldEconomy):
        def week(self, age, **options):
            return super().week(age, weight=5)

    with pytest.raises(ee.ParameterError, match="Hermits overrides week"):
        getattr(Hermits(), call)()


def test_an_overridden_equilibrium_is_honored_or_refused():
    class Tested(ee.YoungOldEconomy):
        def equilibrium(self, policy=None):
            return super().equilibrium(TESTS)

    assert Tested().path([70], 1e-3).equals(BASELINE.path([70], 1e-3, policy=TESTS))
    with pytest.raises(ee.ParameterError, match="Tested overrides equilibrium"):
        Tested().optimal_lockdown()
