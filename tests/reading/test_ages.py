import numpy as np
import pandas as pd
import pytest

import epiecon as ee
from epiecon.reading.ages import AgeOptions, read_ages

BANDS = ["0-19", "20-29", "30-49", "50-69", "70-79", "80+", "Unknown"]
DAYS = pd.date_range("2020-03-22", "2020-05-05")  # From a Sunday, through six whole weeks.
RANDOM = np.random.default_rng(0)
NEW = pd.DataFrame(
    {
        name: RANDOM.integers(1, most, len(DAYS) * 7)
        for name, most in [("Cases", 400), ("Deaths", 9)]
    },
    pd.MultiIndex.from_product([DAYS, BANDS], names=["Date", "Age"]),
)
TOTALS = NEW.groupby("Age").cumsum()


def saved(frame, **style):
    return frame.to_csv(**style).encode()


def read(*files, **options):
    return read_ages(*files, options=AgeOptions(**options))


def expected(measure):
    days = NEW[measure].unstack().iloc[1:43]
    groups = [days["20-29"] + days["30-49"], days["50-69"], days["70-79"] + days["80+"]]
    return np.column_stack(groups).reshape(6, 7, 3).sum(axis=1)


def check(reading):
    assert list(reading.cases) == ["20-49", "50-69", "70+"]
    assert f"{reading.cases.index[0]:%F}" == "2020-03-29"
    np.testing.assert_array_equal(reading.cases, expected("Cases"))
    np.testing.assert_array_equal(reading.deaths, expected("Deaths"))


def test_overlapping_files_of_running_totals_in_any_order():
    parts = [saved(part, date_format="%m/%d/%Y") for part in (TOTALS[140:], TOTALS[:147])]
    reading = read(*parts)
    check(reading)
    assert reading.report.cautions == [
        "Left out the rows for '0-19', 'Unknown'.",
        "Left out 5 rows that repeat others exactly.",
        "Left out 2 dates in a part week at either end.",
    ]


def test_daily_new_counts_shuffled_and_in_german():
    german = NEW.rename(columns={"Cases": "Fälle", "Deaths": "Todesfälle"})
    german = german.rename_axis(["Datum", "Altersgruppe"]).sample(frac=1, random_state=0)
    check(read(german.to_csv(sep=";", date_format="%d.%m.%Y").encode("cp1252")))


def test_weekly_totals_with_week_codes():
    sundays = TOTALS[TOTALS.index.get_level_values("Date").day_of_week == 6]
    check(read(saved(sundays, date_format="%G-W%V"), cumulative=True))


def test_new_cases_beside_total_deaths():
    reading = read(
        saved(NEW.assign(Deaths=TOTALS["Deaths"]).rename(columns={"Deaths": "Total deaths"}))
    )
    check(reading)
    assert "the deaths were read as running totals" in " ".join(reading.report.cautions)


def test_groups_can_be_chosen_or_be_plain_names():
    assert list(read(saved(NEW), groups=["under 50", "50 and over"]).cases) == ["0-49", "50+"]
    named = NEW.query("Age in ['20-29', '80+']").rename({"20-29": "young", "80+": "old"})
    assert list(read(saved(named)).cases) == ["old", "young"]


def test_a_missing_count_is_refused_unless_it_means_zero():
    gap = (pd.Timestamp("2020-04-05"), "50-69")
    for frame in (NEW, TOTALS):
        with pytest.raises(ee.DataError, match="cases for ages 50-69 on 2020-04-05"):
            read(saved(frame.drop(gap)))
        reading = read(saved(frame.drop(gap)), missing="zero")
        assert reading.cases.iloc[1, 1] == expected("Cases")[1, 1] - NEW.loc[gap, "Cases"]


def test_a_falling_total_is_reported():
    revised = TOTALS.copy()
    revised.loc[(pd.Timestamp("2020-05-03"), "50-69"), "Deaths"] = 1
    reading = read(saved(revised), cumulative=True)
    assert reading.deaths.iloc[-1, 1] < 0
    assert "deaths are negative in 1 group-week" in reading.report.cautions[-1]


@pytest.mark.parametrize(
    ("frames", "options", "message"),
    [
        ([NEW, NEW + 1], {}, "line 3 and line 3 give different counts for ages 20-29"),
        ([NEW.drop(columns="Deaths")], {}, "--deaths-column"),
        ([NEW.rename_axis(["Date", "Cohort"])], {}, "--age-column"),
        ([NEW.rename({"0-19": "Oct-19"})], {}, "'Oct-19' is not an age band"),
        ([NEW.rename({"0-19": "0-24"})], {}, "'0-24' and '20-29' overlap"),
        ([NEW], {"groups": ["20-39", "40+"]}, "'20-39' cannot be made"),
        ([NEW], {"groups": ["20-69", "50+"]}, "overlap"),
        ([NEW[:21]], {"cumulative": False}, "no whole week"),
        ([NEW[:0]], {}, "no rows|no column"),
        ([NEW, NEW.add_prefix("Cumulative ")], {}, "count in different ways"),
    ],
)
def test_doubts_and_mistakes_are_named(frames, options, message):
    with pytest.raises(ee.DataError, match=message):
        read(*map(saved, frames), **options)
