import numpy as np
import pandas as pd
import pytest

import epiecon as ee
from epiecon.reading.age_bands import parse_band
from epiecon.reading.ages import AgeOptions, read_ages

pytestmark = pytest.mark.filterwarnings("error", "ignore::epiecon.DataWarning")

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
        "Found duplicate rows for 1 date (2020-04-11). Their counts agree, so each is counted "
        "once; --duplicates sum adds them.",
        "Left out the rows for '0-19', 'Unknown'.",
        "Left out 2 dates in a part week at either end.",
    ]


def test_daily_new_counts_shuffled_and_in_german():
    german = NEW.rename(columns={"Cases": "Fälle", "Deaths": "Todesfälle"})
    german = german.rename_axis(["Datum", "Altersgruppe"]).sample(frac=1, random_state=0)
    check(read(german.to_csv(sep=";", date_format="%d.%m.%Y").encode("cp1252")))


def test_weekly_totals_with_week_codes():
    sundays = TOTALS[TOTALS.index.get_level_values("Date").day_of_week == 6]
    check(read(saved(sundays, date_format="%G-W%V"), cumulative=True))


def test_a_late_weekly_report_is_moved():
    sundays = TOTALS[TOTALS.index.get_level_values("Date").day_of_week == 6]
    reading = read(saved(sundays.rename({DAYS[14]: DAYS[15]})), cumulative=True)
    check(reading)
    assert "Moved 1 date (2020-04-06)" in " ".join(reading.report.cautions)


def test_new_cases_beside_total_deaths():
    reading = read(
        saved(NEW.assign(Deaths=TOTALS["Deaths"]).rename(columns={"Deaths": "Total deaths"}))
    )
    check(reading)
    assert "the deaths were read as running totals" in " ".join(reading.report.cautions)


def test_deaths_of_a_doubtful_kind_draw_a_caution():
    rising = NEW.assign(Deaths=NEW.groupby("Age").cumcount())
    assert "deaths seldom fall" in " ".join(read(saved(rising)).report.cautions)
    flagged = read(saved(TOTALS.assign(Deaths=NEW["Deaths"])), cumulative=True)
    assert "Deaths: The counts look like the other kind" in " ".join(flagged.report.cautions)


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
    revised.loc[revised.eval("Date >= '2020-05-03' and Age == '50-69'"), "Deaths"] -= 60
    reading = read(saved(revised), cumulative=True)
    assert reading.deaths.iloc[-1, 1] < 0
    assert "deaths are negative in 1 group-week" in reading.report.cautions[-1]


@pytest.mark.parametrize(
    ("frames", "options", "message"),
    [
        ([NEW, NEW + 1], {}, "different counts, on lines 2 and 2 of two files.*--duplicates"),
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


def split(name, labels):
    """Give the new counts in two unequal shares, told apart by a column."""
    first = NEW // 3
    return pd.concat([first, NEW - first], keys=list(labels), names=[name])


def test_cautions_are_warnings_and_options_are_keywords():
    with pytest.warns(ee.DataWarning) as warned:
        reading = ee.read_ages(saved(NEW), groups=["20-69", "70+"])
    assert [str(one.message) for one in warned] == reading.report.cautions != []
    assert reading.to_frame().loc[("2020-03-29", "70+"), "deaths"] == expected("Deaths")[0, 2]
    assert len(reading.plot(log=True).scene()["panels"]) == 2


def test_sexes_are_added_up_but_not_their_total():
    sexes = split("Sex", ["female", "male"])
    check(read(saved(sexes.sample(frac=1, random_state=1))))
    check(read(saved(pd.concat([sexes, pd.concat({"Total": NEW}, names=["Sex"])]))))
    check(read(saved(sexes.groupby(["Sex", "Age"]).cumsum())))
    check(read(saved(sexes.loc[["male"]]), saved(sexes.loc[["female"]])))


def test_regions_and_filters():
    states = pd.concat({"Ash": NEW, "Elm": NEW + 3}, names=["State"])
    with pytest.raises(ee.DataError, match=r"2 regions.*--region"):
        read(saved(states))
    check(read(saved(states), region="ash"))
    check(read(saved(states), where={"State": "Ash"}))
    check(read(saved(split("Province", ["Ash", "Elm"])), region="all"))


def test_cases_and_deaths_in_two_files(tmp_path):
    cases, deaths = split("Sex", "FM")[["Cases"]], TOTALS[["Deaths"]].add_prefix("Cumulative ")
    check(read(saved(deaths), saved(cases)))
    odd = [saved(NEW[[one]].set_axis([name], axis=1)) for one, name in zip(NEW, "PD", strict=True)]
    check(read(*odd, count_column="P", deaths_column="D"))
    paths = [tmp_path / f"by_age_{name.lower()}.csv" for name in NEW]
    for path, name in zip(paths, NEW, strict=True):
        NEW[name].rename("value").to_csv(path)
    check(read(*paths))
    for path, name in zip(paths, NEW, strict=True):
        NEW[name].unstack("Date").to_csv(path)
    check(read(*paths))


def test_cases_and_deaths_in_one_column():
    check(read(saved(NEW.rename_axis(columns="Indicator").stack().rename("Count"))))


def test_two_files_share_their_weeks_and_their_bands():
    wider = {"0-19": "0-29", "20-29": "0-29", "50-69": "50+", "70-79": "50+", "80+": "50+"}
    deaths = NEW[["Deaths"]].rename(wider).groupby(["Date", "Age"]).sum()[DAYS[8] :]
    reading = read(saved(NEW[["Cases"]]), saved(deaths))
    assert list(reading.deaths) == ["0-29", "30-49", "50+"] and len(reading.cases) == 5
    assert reading.cases["50+"].tolist() == expected("Cases")[1:, 1:].sum(axis=1).tolist()
    assert "that cases or deaths lack" in reading.report.cautions[-1]


def test_a_file_that_lists_only_dates_with_a_death():
    deaths = (NEW[["Deaths"]] - 4).query("Deaths > 0")
    reading = read(saved(NEW[["Cases"]]), saved(deaths))
    assert (
        reading.deaths["50-69"].sum()
        == deaths.xs("50-69", level=1)[DAYS[1] : DAYS[42]].sum().item()
    )
    assert "to mean nothing new" in reading.report.cautions[-1]


def test_rki_s_batches():
    rows = split("Geschlecht", "MM").reset_index().assign(NeuerFall=0, NeuerTodesfall=0)
    withdrawn = rows[100:101].assign(Cases=-1, Deaths=-1, NeuerFall=-1, NeuerTodesfall=-1)
    names = ["Geschlecht", "Meldedatum", "Altersgruppe", "AnzahlFall", "AnzahlTodesfall"]
    rows = pd.concat([rows, withdrawn]).rename(columns=dict(zip(rows, names, strict=False)))
    reading = read(saved(rows, index=False))
    check(reading)
    assert "dated by their case" in " ".join(reading.report.cautions)


def test_a_slip_in_a_total_is_bridged():
    slipped = TOTALS.copy()
    slipped.loc[(pd.Timestamp("2020-04-19"), "50-69"), "Cases"] *= 10
    reading = read(saved(slipped), cumulative=True)
    assert reading.cases.sum().tolist() == expected("Cases").sum(axis=0).tolist()
    assert reading.cases.min(axis=None) > 0 and "2020-04-19" in reading.report.cautions[-1]


@pytest.mark.parametrize(
    "bands",
    [
        "00_19|20_29|30_49|50_69|70_79|80+",
        "<20|20-29|30-49|50-69|70-79|>79",
        "<=19|20 - 29|30 - 49|50 - 69|70 - 79|>80",
        "A00-A19|A20-A29|A30-A49|A50-A69|A70-A79|A80+",
        "Y_LT20|Y20-29|Y30-49|Y50-69|Y70-79|Y_GE80",
        "0-20|20-30|30-50|50-70|70-80|over 80",
        "under 20|20 to 29|30 to 49|50 to 69|70 to 79|80 years and over",
        "0 a 19|20 a 29|30 a 49|50 a 69|70 a 79|80 y más",
        "[0,20)|[20,30)|[30,50)|[50,70)|[70,80)|[80,Inf)",
        "[0,19]|(19, 29]|(29, 49]|(49, 69]|(69, 79]|(79, 120]",
        "0|20|30|50|70|80",
        "19|29|49|69|79|80",
    ],
)
def test_bands_as_agencies_write_them(bands):
    check(read(saved(NEW.rename(dict(zip(BANDS, bands.split("|"), strict=False))))))


def test_decades_and_single_years():
    assert parse_band("5_9") == (5, 9) and parse_band("20대") == (20, 29)
    years = [f"{age} years" for age in range(101)]
    for labels in ([f"{age}s" for age in range(0, 90, 10)], range(0, 90, 10), range(101), years):
        index = pd.MultiIndex.from_product([DAYS, labels], names=["date", "age"])
        reading = read(saved(pd.DataFrame({"new cases": 1, "new deaths": 0}, index)))
        weekly = [210, 140, 217] if len(labels) > 9 else [21, 14, 14]
        assert reading.cases.iloc[0].to_dict() == dict(
            zip(["20-49", "50-69", "70+"], weekly, strict=True)
        )


@pytest.mark.parametrize("total", ["00+", "All ages", "0-69", "999"])
def test_a_band_that_covers_others_is_left_out(total):
    inner = NEW.query("Age != 'Unknown'") if total != "0-69" else NEW.query("Age < '7'")
    whole = inner.groupby("Date").sum().assign(Age=total).set_index("Age", append=True)
    check(read(saved(pd.concat([NEW.query("Age != 'Unknown'"), whole]))))
