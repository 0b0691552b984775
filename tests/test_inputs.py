import datetime as dt

import numpy as np
import pandas as pd
import pytest

from epiecon import ParameterError
from epiecon.inputs import by_label, read_days

DATES = pd.to_datetime(["2020-03-20", "2020-03-30", "2020-04-19"])
SAME_DAYS = {
    "list": [0, 10, 30],
    "series": pd.Series([0, 10, 30], index=[7, 8, 9]),
    "nullable": pd.Series([0, 10, 30], dtype="Int64"),
    "timedelta": [dt.timedelta(days=n) for n in (0, 10, 30)],
    "timedelta64": np.array([0, 240, 720], "timedelta64[h]"),
    "timedelta index": pd.to_timedelta([0, 10, 30], unit="D"),
    "dates": list(DATES.date),
    "datetime index": DATES,
    "datetime64": DATES.to_numpy().astype("datetime64[D]"),
    "across summer time": DATES.tz_localize("Europe/Berlin"),
    "periods": DATES.to_period("D"),
}


@pytest.mark.parametrize("times", SAME_DAYS.values(), ids=SAME_DAYS)
def test_every_way_to_hold_times_gives_the_same_days(times):
    assert read_days(times).tolist() == [0, 10, 30]


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        ([1, -1], "at least 0"),
        ([1, np.nan], "finite"),
        (["30"], "all numbers of days"),
        ([True], "all numbers of days"),
        ([1, dt.date(2020, 1, 1)], "all dates"),
        (pd.to_datetime(["2020-01-01", None]), "missing"),
        ([dt.date(2020, 1, 1), pd.NaT], "missing"),
        (np.array([1], "timedelta64[M]"), "fixed number of days"),
        ([[1, 2], [3, 4]], "flat"),
        ([[1, 2], [3]], "flat"),
        (range(10**12), "at most 10,000,000"),
    ],
)
def test_bad_times_name_their_cause(times, cause):
    with pytest.raises(ParameterError, match=cause):
        read_days(times)


def test_labels_outrank_position():
    ages = ["young", "old"]
    assert by_label("fatality", pd.Series({"old": 2, "young": 1}), ages) == (1, 2)
    assert by_label("fatality", {" OLD": 2, "Young": 1}, ages) == (1, 2)
    assert by_label("fatality", pd.Series([1, 2]), ages) == (1, 2)


@pytest.mark.parametrize("labels", [["65+", "0-64"], ["old", "old"], ["young"], [1, 0]])
def test_other_labels_are_refused(labels):
    with pytest.raises(ParameterError, match=r"fatality is labeled .* \['young', 'old'\]"):
        by_label("fatality", pd.Series(1.0, index=labels), ["young", "old"])
