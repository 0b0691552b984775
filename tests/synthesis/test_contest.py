"""The contest scores what it says, and shows no forecaster the future."""

import math

import numpy as np
import pandas as pd
import pytest

from epiecon.datasets import country_cases, population
from epiecon.errors import ConvergenceError, DataError, ParameterError
from epiecon.synthesis import forecast_contest, forecasters
from epiecon.vigilance import BehavioralSIR

ORIGIN = "2020-05-04"
EVERYONE = {
    **forecasters.FORECASTERS,
    **{f"{name}, anchored": one for name, one in forecasters.ANCHORED.items()},
}


def daily(counts):
    return pd.Series(counts, pd.date_range("2020-03-01", periods=len(counts)), dtype=float)


def afresh(cases):
    forecasters._expected.cache_clear()
    return forecast_contest(EVERYONE, cases, [ORIGIN])


@pytest.mark.parametrize("later", [0, 1e5, -1e5])
def test_rewriting_the_future_changes_no_forecast_and_no_entry(later):
    real = {name: country_cases(name) for name in ("Sweden", "Nepal")}
    forged = {name: cases.mask(cases.index > ORIGIN, later) for name, cases in real.items()}
    first, second = afresh(real), afresh(forged)
    pd.testing.assert_frame_equal(first.daily, second.daily, check_exact=True)
    assert set(first.to_frame().country) == {"Sweden"}
    assert first.failures.empty
    assert (first.to_frame().actual != second.to_frame().actual).all()


def test_rewriting_the_origin_itself_changes_every_forecast():
    real = country_cases("Sweden")
    forged = real.mask(real.index == ORIGIN, 5000)
    assert (afresh({"Sweden": real}).daily != afresh({"Sweden": forged}).daily).all(axis=None)


def test_a_forecaster_gets_its_own_copy_of_the_past_alone():
    seen = []

    def vandal(history, country):
        seen.append((history.index[-1], history.sum()))
        history[:] = 0
        return np.zeros(28)

    cases = daily([100] * 100)
    forecast_contest({"first": vandal, "second": vandal}, {"A": cases}, [ORIGIN])
    assert seen == [(pd.Timestamp(ORIGIN), 6500)] * 2
    assert (cases == 100).all()


def test_errors_match_a_case_done_by_hand():
    cases = daily([100] * 65 + [200] * 7 + [50] * 7 + [9] * 7 + [-3] * 7)
    rows = forecast_contest({}, {"A": cases}, [ORIGIN]).to_frame()
    assert rows.horizon.tolist() == [7, 14, 28]
    assert rows.error.tolist() == pytest.approx(np.log([701 / 1401, 701 / 351, 701]))


def test_a_lead_and_its_standard_error_match_a_case_done_by_hand():
    def exact(history, country):
        return np.full(28, {"A": 100, "B": 200}[country])

    cases = {"A": daily([100] * 100), "B": daily([100] * 65 + [200] * 35)}
    contest = forecast_contest({"exact": exact}, cases, [ORIGIN])
    half = math.log(1401 / 701) / 2
    assert contest.lead("exact", "No change", 7) == pytest.approx((half, half))


def test_a_failed_fit_is_counted_and_scored_as_no_change():
    def stuck(history, country):
        raise ConvergenceError("no luck")

    contest = forecast_contest({"stuck": stuck}, {"Sweden": country_cases("Sweden")})
    assert contest.failures.reason.tolist() == ["no luck"] * 4
    assert contest.scores().loc["stuck"].equals(contest.scores().loc["No change"])


def test_the_behavioral_model_wins_in_a_world_where_it_is_true():
    truth = BehavioralSIR(beta=0.3, recovery=1 / 14, phi=0.7, loss=2e5)
    incidence = truth.path(np.arange(100) + 0.5, 1e-5).incidence.to_numpy()
    cases = {"Sweden": daily(0.1 * population("Sweden") * incidence)}
    scores = forecast_contest(cases=cases, origins=["2020-04-20"]).scores()
    assert scores.loc["Behavioral SIR"].max() < 0.02
    assert scores.drop("Behavioral SIR").min(axis=None) > 0.1


@pytest.mark.parametrize("forecast", [np.ones(7), np.full(28, np.nan), -np.ones(28)])
def test_a_malformed_forecast_is_refused(forecast):
    with pytest.raises(ParameterError, match="mine must give 28 finite counts"):
        forecast_contest({"mine": lambda *_: forecast}, {"A": daily([100] * 100)}, [ORIGIN])


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ([100] * 80, "under 28 days"),
        ([1] * 100, "no country has over 1,000"),
        ([100] * 50 + [np.nan] + [100] * 49, "every day"),
    ],
)
def test_unusable_data_are_refused(counts, message):
    with pytest.raises(DataError, match=message):
        forecast_contest({}, {"A": daily(counts)}, [ORIGIN])


def test_a_contest_plots_a_line_for_each_forecaster():
    contest = forecast_contest(cases={"Sweden": country_cases("Sweden")})
    (panel,) = contest.plot().view().panels
    assert {line.label: list(line.y) for line in panel.marks} == {
        name: list(row) for name, row in contest.scores().iterrows()
    }
