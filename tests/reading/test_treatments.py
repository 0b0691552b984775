"""Running totals, weeks, gaps, duplicates and backlogs."""

import numpy as np
import pandas as pd
import pytest

from epiecon import DataError, NotEstimableError, country_cases, fit_incidence, read_cases
from epiecon.datasets.countries import countries
from epiecon.reading.accumulation import is_cumulative
from epiecon.reading.text import Report


def file(counts, name="new cases", days=None):
    offsets = pd.to_timedelta(range(len(counts)) if days is None else days, unit="D")
    dates = pd.Timestamp("2020-03-01") + offsets
    rows = (f"{day:%Y-%m-%d},{count}" for day, count in zip(dates, counts, strict=True))
    return "\n".join([f"date,{name}", *rows]).encode()


def notes(cases):
    return " ".join(cases.attrs["notes"])


@pytest.mark.parametrize("end", ["2020-03-20", "2020-04-09", "2020-07-27"])
def test_no_country_is_taken_for_the_wrong_kind(end):
    settled = 0
    for country in countries():
        new = country_cases(country)[:end]
        for counts, truth in ((new, False), (new.cumsum(), True)):
            try:
                assert not new.any() or is_cumulative(counts, "cases", None, Report()) == truth
                settled += 1
            except DataError:
                pass
    assert settled > len(countries())


@pytest.mark.parametrize("counts", [1.2 ** np.arange(40), 5000 / (1 + 0.8 ** np.arange(-30, 60))])
def test_smooth_growth_is_asked_about(counts):
    with pytest.raises(DataError, match=r"--cumulative.*--no-cumulative"):
        read_cases(file(counts.round(), "cases"))
    assert read_cases(file(counts.round(), "cases"), cumulative=False).max() == counts.round().max()


def test_a_name_that_the_counts_contradict():
    with pytest.raises(DataError, match="often falls"):
        read_cases(file([5, 9, 2, 8, 1, 7], "cumulative cases"))
    assert read_cases(file([5, 9, 2, 8, 1, 7], "total")).sum() == 32


@pytest.mark.parametrize("counts", [[0] * 30, [1, 2, 3], [4]])
def test_not_estimable(counts):
    with pytest.raises(NotEstimableError, match="not estimable"):
        fit_incidence(read_cases(file(counts, "cases")))


def test_missing_dates_are_not_zeros():
    with pytest.warns(UserWarning, match=r"1 missing date \(2020-03-03\)"):
        cases = read_cases(file([4, 5, 6, 7], days=[0, 1, 3, 4]))
    assert cases.index.day.tolist() == [1, 2, 4, 5]
    assert read_cases(file([4, 5, 6], days=[0, 1, 3]), missing="zero").tolist() == [4, 5, 0, 6]


@pytest.mark.parametrize("blank", ["", "NA", "#N/A", "-"])
def test_blank_counts_are_unreported(blank):
    with pytest.warns(UserWarning, match="2020-03-02"):
        assert read_cases(file([4, blank, 6, 7])).tolist() == [4, 6, 7]


@pytest.mark.parametrize("gap", ["", 0])
@pytest.mark.filterwarnings("ignore:The counts look like")
def test_a_gap_in_a_total_is_spread(gap):
    with pytest.warns(UserWarning, match="2020-03-03"):
        cases = read_cases(file([5, 10, gap, gap, 40, 42], "total cases"), cumulative=True)
    assert cases.tolist() == [5, 5, 10, 10, 10, 2]


def test_a_fall_stays_negative_and_the_fit_counts_it():
    cases = read_cases(file([1, 3, 7, 15, 30, 29, 60, 100, 150], "total cases"))
    assert cases.iloc[5] == -1 and "falls on 1 date (2020-03-06)" in notes(cases)
    assert fit_incidence(cases).falls == 1


def test_a_backlog_is_kept_and_named():
    cases = read_cases(file([20] * 9 + [400] + [20] * 9))
    assert cases.max() == 400 and "backlog on 1 date (2020-03-10)" in notes(cases)
    assert "backlog" not in notes(read_cases(file((1.3 ** np.arange(30)).round())))


def test_duplicate_dates():
    days = [0, 1, 1, 2]
    with pytest.warns(UserWarning, match="counted once"):
        assert read_cases(file([1, 5, 5, 2], days=days)).tolist() == [1, 5, 2]
    with pytest.raises(DataError, match=r"2020-03-02.*lines 3 and 4.*--duplicates"):
        read_cases(file([1, 5, 6, 2], days=days))
    for rule, kept in {"sum": 11, "first": 5, "last": 6}.items():
        assert read_cases(file([1, 5, 6, 2], days=days), duplicates=rule).tolist() == [1, kept, 2]


def test_batches_are_added_but_totals_are_not():
    with pytest.warns(UserWarning, match="added up"):
        assert read_cases(file([1, 2, 5, 2], days=[0, 0, 1, 1])).tolist() == [3, 7]
    with pytest.raises(DataError, match="--duplicates"):
        read_cases(file([1, 2, 3, 5], "cumulative", days=[0, 0, 1, 1]))


def grouped(column, groups):
    rows = [f"{n},{name}" for name, counts in groups.items() for n in counts]
    days = [day for counts in groups.values() for day in range(len(counts))]
    return file(rows, f"new cases,{column}", days)


def test_cases_are_not_added_to_deaths():
    tidy = grouped("type", {"confirmed": [5, 9], "deaths": [0, 1]})
    with pytest.raises(DataError, match=r"'confirmed', 'deaths'.*--where"):
        read_cases(tidy)
    with pytest.raises(DataError, match="--where"):
        read_cases(tidy, duplicates="last")
    assert read_cases(tidy, where={"type": "Confirmed"}).tolist() == [5, 9]


@pytest.mark.parametrize("total", ["All ages", "", "Everyone"])
def test_a_total_is_not_added_to_its_parts(total):
    groups = {"0-49": [1, 2, 3, 4, 1], "50+": [2, 2, 5, 1, 1], total: [3, 4, 8, 5, 2]}
    assert read_cases(grouped("age", groups)).tolist() == groups[total]


@pytest.mark.parametrize("code", ["2020-W{}", "2020W{}", "2020-{}", "2020{}", "KW {}/2020"])
def test_week_codes(code):
    rows = "".join(f"{code.format(week)},{week}\n" for week in (10, 11, 12))
    cases = read_cases(f"week,new\n{rows}".encode())
    assert list(cases.index) == list(pd.date_range("2020-03-08", periods=3, freq="W-SUN"))


def test_week_53_reveals_the_system():
    rows = b"year,week,new\n2014,52,1\n2014,53,2\n2015,1,3"
    assert "MMWR" in notes(read_cases(rows))
    with pytest.raises(DataError, match="no '2014-W53' in ISO"):
        read_cases(rows, weeks="iso")


def test_weekly_counts_are_never_daily():
    weekly = [8, 20, 45, 90, 150, 210, 180, 120]
    plain = read_cases(file(weekly, days=range(0, 56, 7)))
    assert fit_incidence(plain).step == 7
    with pytest.warns(UserWarning, match="same weekday"):
        padded = read_cases(file([n for count in weekly for n in (count, *[0] * 6)]))
    with pytest.warns(UserWarning, match="usual weekday"):
        delayed = read_cases(file(weekly, days=[0, 7, 15, 21, 28, 35, 42, 49]))
    assert padded.to_dict() == delayed.to_dict() == plain.to_dict()


def test_daily_reports_that_turn_weekly():
    with pytest.warns(UserWarning, match="turn weekly"):
        cases = read_cases(file([3, 4, 5, 6, *([0] * 6 + [70]) * 3]))
    assert cases.tolist() == [3, 4, 5, 6, *[10] * 21]


def test_merged_cells_repeat_the_one_above():
    places = b"region,date,new\nA,2020-03-01,1\n,2020-03-02,2\nB,2020-03-01,3\n,2020-03-02,4"
    assert read_cases(places, region="B").tolist() == [3, 4]
    dates = b"date,sex,new\n2020-03-01,F,1\n,M,2\n2020-03-02,F,3\n,M,4"
    assert read_cases(dates).tolist() == [3, 7]


def test_a_list_of_patients_is_refused():
    with pytest.raises(DataError, match="serial numbers"):
        read_cases(file(range(1, 13), "Case", days=np.repeat([0, 1, 2], 4)))
    with pytest.raises(DataError, match="one patient"):
        read_cases(file([34, 71, 8], "age"))
