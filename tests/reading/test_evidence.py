"""Each kind of doubt, in simulated files of other names, sizes and orders.

A test is run on several draws. Any warning that it does not expect fails it.
"""

import io
from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from epiecon import DataError, DataWarning, Reading, read_cases

pytestmark = pytest.mark.filterwarnings("error")


class Draw:
    """Simulated waves on one calendar, saved with their rows in one of three orders."""

    def __init__(self, seed):
        self.seed, self.random = seed, np.random.default_rng(seed)
        self.days = pd.date_range("2022-05-02", periods=[35, 63, 140][seed], name="date")

    def wave(self, peak=60):
        time = np.linspace(-2, 1.6, len(self.days))
        peak *= [1, 3, 20][self.seed]
        return pd.Series(1 + self.random.poisson(peak * np.exp(-(time**2))), self.days)

    def save(self, frame):
        orders = [frame, frame[::-1], frame.sample(frac=1, random_state=0)]
        return orders[self.seed].to_csv(sep=",;\t"[self.seed]).encode()

    def wide(self, **columns):
        return self.save(pd.DataFrame(columns))

    def long(self, labels, name, parts):
        rows = pd.concat(parts, names=[*labels.split(","), "date"]).dropna().rename(name)
        return self.save(rows.astype(int).reset_index().set_index("date"))


@pytest.fixture(params=range(3))
def draw(request):
    return Draw(request.param)


def check(file, expected, caution=None, **options):
    if caution:
        with pytest.warns(DataWarning) as warned:
            cases = read_cases(file, **options)
        assert caution in " ".join(str(one.message) for one in warned)
    else:
        cases = read_cases(file, **options)
    assert cases.to_dict() == expected.to_dict()


def stops(file, message, **options):
    with pytest.raises(DataError, match=message) as refusal:
        read_cases(file, **options)
    return str(refusal.value)


# Running totals against new cases


def revised(draw):
    changes = draw.random.poisson(2.2, len(draw.days))
    changes[9::4] = -draw.random.integers(1, 4, len(changes[9::4]))
    return pd.Series(changes, draw.days)


def test_a_revised_total_is_not_taken_for_new_cases(draw):
    changes = revised(draw)
    stops(draw.wide(confirmed=changes.cumsum()), "--cumulative")
    check(draw.wide(total_cases=changes.cumsum()), changes, "total falls")
    check(draw.wide(confirmed=changes.cumsum()), changes, "total falls", cumulative=True)


def test_a_revised_total_that_starts_high(draw):
    changes = pd.Series(np.resize([1, 0, 2, -2, 1, 0, 1, -1], len(draw.days)), draw.days)
    changes.iloc[0] = 45
    stops(draw.wide(cases=changes.cumsum()), "--cumulative")
    check(draw.wide(total_cases=changes.cumsum()), changes, "total falls")


def test_noisy_growth_is_still_new_cases(draw):
    new = pd.Series(draw.random.poisson(np.geomspace(2, 80, len(draw.days))), draw.days)
    check(draw.wide(cases=new), new)


def test_a_neighbor_tells_smooth_growth_from_a_total(draw):
    new = pd.Series(np.geomspace(3, 900, len(draw.days)).round(), draw.days)
    stops(draw.wide(cases=new), "--cumulative")
    check(draw.wide(cases=new, cumulative=new.cumsum()), new)
    check(draw.wide(cases=new.cumsum(), count=new), new)


def test_a_name_and_a_shape_that_conflict(draw):
    new = draw.wave()
    stops(draw.wide(cum_cases=new), "often falls, but they are named as totals.*--cumulative")
    check(draw.wide(total_cases=new), new, "named 'total_cases', but were read as new")


def test_a_differenced_jhu_table_is_not_differenced_again(draw):
    table = pd.DataFrame({("", "Avalon"): draw.wave(), ("", "Borea"): draw.wave()}).T
    table = table.rename_axis(["Province/State", "Country/Region"]).rename(columns=datetime.date)
    stops(table.to_csv().encode(), "--no-cumulative", region="Borea")


@pytest.mark.parametrize("name", ["tot_cases", "totalcases", "ncumul_conf", "casosAcumulado"])
def test_names_of_totals(draw, name):
    new = pd.Series(np.geomspace(3, 900, len(draw.days)).round(), draw.days)
    check(draw.wide(**{"ncumul_tested": 9 * new.cumsum(), name: new.cumsum()}), new)


@pytest.mark.parametrize("factor", [10, 0.1, 0])
def test_a_slip_in_one_total_is_bridged(draw, factor):
    totals = draw.wave().cumsum()
    day = draw.days[len(draw.days) // 2]
    bridged = totals.mask(totals.index == day).interpolate().round()
    totals[day] = int(factor * totals[day])
    check(draw.wide(cumulative=totals), bridged.diff().fillna(bridged), f"{day:%Y-%m-%d}")


def test_a_slip_in_one_part_names_it(draw):
    parts = {"Ash": draw.wave(9).cumsum(), "Elm": draw.wave(900).cumsum()}
    total = sum(parts.values()).iloc[-1]
    parts["Ash"].iloc[-1] = 0
    with pytest.warns(DataWarning) as warned:
        cases = read_cases(draw.long("county", "cumulative", parts), region="all")
    assert "in 'Ash'" in str(warned[0].message) and total - 40 < cases.sum() < total


def test_cases_that_move_to_another_part_for_a_day_are_no_slip(draw):
    new = draw.wave()
    moved = new.cumsum().where(draw.days == draw.days[20], 0) * 0.8 // 1
    large = draw.wave(9000)
    parts = {"Ash": new.cumsum() - moved, "Unassigned": moved, "Elm": large.cumsum()}
    check(draw.long("county", "cumulative", parts), new + large, region="all")


# Parts that stop


def test_a_part_that_stops_is_carried_forward(draw):
    new = {name: draw.wave(peak) for name, peak in {"Ash": 30, "Elm": 80, "Oak": 70}.items()}
    new["Ash"].iloc[-6:] = 0
    new["Oak"].iloc[:-3] = 0  # A newcomer with few cases does not take Ash's place.
    totals = {name: one.cumsum()[one > 0] for name, one in new.items()}
    file = draw.long("district", "total_cases", totals)
    check(file, sum(new.values()), "'Ash' stop early", region="all")


@pytest.mark.parametrize("heirs", [{"Ashford": 1}, {"East Ash": 0.75, "West Ash": 0.25}])
def test_a_renamed_part_is_not_counted_twice(draw, heirs):
    ash, elm = 4 * draw.wave(8), draw.wave(90)
    totals = {"Ash": ash.cumsum()[:20], "Elm": elm.cumsum()}
    totals |= {name: share * ash.cumsum()[20:] for name, share in heirs.items()}
    check(draw.long("district", "total_cases", totals), ash + elm, "renaming", region="all")


def test_cases_that_await_a_county_are_not_carried(draw):
    new = draw.wave()
    waiting = pd.Series(12, draw.days[15:22])
    totals = {"Ash": new.cumsum().sub(waiting, fill_value=0), "Unknown": waiting}
    check(draw.long("county", "total_cases", totals), new, "moved to other", region="all")


# Regions that overlap


def test_one_place_under_two_tiers_counts_once(draw):
    ash, elm = draw.wave(), draw.wave()
    parts = {("Ash", "utla"): ash, ("Ash", "ltla"): ash, ("Elm", "ltla"): elm}
    file = draw.long("areaName,areaType", "newCases", parts)
    check(file, ash, "'areaType'", region="Ash")
    stops(file, '--where "areaType=NAME"', region="all")
    check(file, ash + elm, region="all", where={"areaType": "ltla"})


def test_levels_are_known_by_their_labels(draw):
    parts = {("Avalon", "country"): draw.wave(400), ("Ash", "county"): draw.wave()}
    stops(draw.long("location,kind", "new", parts), '--where "kind=NAME"', region="all")


@pytest.mark.parametrize("cumulative", [False, True])
@pytest.mark.parametrize("unlisted", [4, 25])
def test_a_total_that_holds_more_than_its_parts_stops(draw, cumulative, unlisted):
    parts = {"Ash": draw.wave(70), "Elm": draw.wave(40), "Oak": draw.wave(20)}
    parts["Realm"] = whole = sum(parts.values()) + draw.wave(unlisted)
    saved = {name: one.cumsum() if cumulative else one for name, one in parts.items()}
    file = draw.long("state", "cumulative" if cumulative else "new", saved)
    stops(file, "'Realm' may be the total", region="all")
    check(file, whole, region="Realm")
    check(file, sum(parts.values()), region="all", duplicates="sum")


@pytest.mark.parametrize("largest", [70, 85, 120, 400])
@pytest.mark.parametrize("name", ["new", "cumulative"])
def test_a_large_part_is_no_total(draw, largest, name):
    parts = {"Ash": draw.wave(largest), "Elm": draw.wave(40), "Oak": draw.wave(20)}
    saved = {place: one if name == "new" else one.cumsum() for place, one in parts.items()}
    check(draw.long("state", name, saved), sum(parts.values()), region="all")


def test_sexes_with_equal_counts_are_both_added(draw):
    half = draw.wave()
    check(draw.long("sex", "new", {"F": half, "M": half, "unknown": 0 * half}), 2 * half)


def test_subtotals_are_left_out(draw):
    parts = {"Ash": draw.wave(), "Elm": draw.wave(), "Oak": draw.wave(), "Yew": draw.wave()}
    whole = sum(parts.values())
    parts["North (total)"] = parts["Ash"] + parts["Elm"] + parts["Oak"]
    check(draw.long("country", "new", parts), whole, "'North (total)'", region="all")
    parts["South total"] = parts["Yew"] + 1
    check(draw.long("country", "new", parts), whole, "'South total'", region="all")


def test_sums_of_some_parts_are_left_out(draw):
    parts = {name: draw.wave() for name in ("Ash", "Elm", "Oak", "Yew", "Fir")}
    whole, north = sum(parts.values()), parts["Ash"] + parts["Oak"]
    parts |= {"Borea": north, "Lowland": north + parts["Fir"]}
    check(draw.long("location", "new", parts), whole, "'Borea', 'Lowland'", region="all")


def test_a_level_of_alert_is_no_kind_of_place(draw):
    ash, elm = draw.wave(), draw.wave()
    parts = {("Ash", "low"): ash[:20], ("Ash", "high"): ash[20:], ("Elm", "low"): elm}
    check(draw.long("region,tier", "new", parts), ash + elm, region="all")


def test_a_national_row_is_found_in_each_country_that_has_parts(draw):
    ash, elm, other = draw.wave(), draw.wave(), draw.wave(500)
    parts = {("A", ""): ash + elm, ("A", "Ash"): ash, ("A", "Elm"): elm, ("B", ""): other}
    check(draw.long("country,province", "new", parts), ash + elm + other, region="all")


def test_a_total_under_an_unfamiliar_heading(draw):
    parts = {"Ash": draw.wave(), "Elm": draw.wave(30)}
    parts["Realm"] = sum(parts.values())
    file = draw.long("prname", "new", parts)
    assert "--duplicates" not in stops(file, "--region all")
    check(file, parts["Realm"], region="all")
    check(file, parts["Realm"], duplicates="sum")


def test_a_total_with_a_number_for_a_label(draw):
    parts = {14: draw.wave(), 44: draw.wave(30), 64: draw.wave(20), 65: draw.wave(9)}
    parts[0] = sum(parts.values())
    check(draw.long("klasse", "new", parts), parts[0], "several rows")


def test_age_bands_that_cover_others(draw):
    parts = {"00_29": draw.wave(), "30_59": draw.wave(), "60+": draw.wave()}
    whole = sum(parts.values())
    check(draw.long("age", "new", parts | {"00_59": whole - parts["60+"]}), whole, "'00_59'")
    stops(draw.long("age", "new", parts | {"18-64": draw.wave()}), "overlap")


# The column of counts


@pytest.mark.parametrize("name", ["incidence", "Increase", "weekly_cases", "Weekly incidence"])
@pytest.mark.parametrize("digits", [0, 1])
def test_a_rate_or_rolling_sum_does_not_outrank_the_cases(draw, name, digits):
    new = draw.wave()
    week = new.rolling(7, 1).sum()
    check(draw.wide(**{name: week if "_" in name else (week / 2.7).round(digits)}, cases=new), new)


def test_an_increase_that_is_the_rise_of_the_total(draw):
    new = draw.wave()
    check(draw.wide(Confirmed=900 + new.cumsum(), Increase=new), new)


def test_a_percentage_increase_shows_a_total(draw):
    new = pd.Series(np.geomspace(3, 900, len(draw.days)).round(), draw.days)
    growth = (100 * new.cumsum().pct_change()).round(1)
    check(draw.wide(Infected=new.cumsum(), increase=growth), new)


def test_a_name_against_the_numbers(draw):
    new = draw.wave()
    stops(draw.wide(new_cases=new / 7.01, cases=new), "fractions.*--count-column")
    check(draw.wide(new_cases=new / 8), new / 8, "fractions")
    week = new.rolling(7, 1).sum()
    check(draw.wide(weekly_cases=week), week, "rolling sum")
    check(draw.wide(new_cases=week, total_cases=new.cumsum()), week, "differ widely")


@pytest.mark.parametrize("name", ["DEATHS", "tests", "new_deaths", "Todesfälle", "hospitalized"])
def test_other_counts_are_not_passed_off_as_cases(draw, name):
    file = draw.wide(**{name: (new := draw.wave())})
    check(file, new, "not cases")
    check(file, new, count_column=name)


@pytest.mark.parametrize("name", ["cases_last_7_days", "Cases 14d", "cases_100k", "% positive"])
def test_a_window_or_a_scale_in_the_name(draw, name):
    check(draw.wide(**{name: (new := draw.wave())}), new, "sounds like a rate")


def test_a_label_says_what_is_counted(draw):
    new = draw.wave()
    check(draw.wide(metric="Deaths", value=new), new, "'Deaths' says")
    check(draw.wide(metric="Deaths", value=new), new, where={"metric": "deaths"})
    parts = {"Death Valley": new, "Test Valley": (other := draw.wave())}
    check(draw.long("site", "new", parts), new + other, region="all")


def test_a_file_s_name_or_title_is_evidence(draw, tmp_path):
    new = draw.wave()
    table = pd.DataFrame({("", "Avalon"): new.cumsum()}).T.rename(columns=datetime.date)
    text = table.rename_axis(["Province/State", "Country/Region"]).to_csv()
    said = {"confirmed_deaths": "deaths", "deaths2020": "deaths", "confirmed": None, "test": None}
    for name, caution in said.items():
        (path := tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        check(path, new, caution)
    check(f"Recovered patients\n{text}".encode(), new, "'Recovered patients'")
    (path := tmp_path / "deaths.csv").write_bytes(draw.wide(cases=new, deaths=new // 9))
    check(path, new)


def test_an_indicator_is_never_added_up(draw):
    parts = {("Avalon", "deaths"): draw.wave(2), ("Avalon", "cases"): draw.wave()}
    file = draw.long("country,indicator", "daily_count", parts)
    for options in ({"region": "Avalon"}, {"region": "all"}, {"duplicates": "sum"}):
        assert "--duplicates" not in stops(file, '--where "indicator=cases"', **options)
    check(file, parts["Avalon", "cases"], where={"indicator": "cases"})


@pytest.mark.parametrize("name", ["tests_combined", "state_tests", "city_beds", "area"])
def test_a_measurement_is_no_place(draw, name):
    new = draw.wave()
    check(draw.wide(cases=new, **{name: draw.wave(900)}), new)


def test_numbered_places_are_still_places(draw):
    parts = {1: draw.wave(), 2: draw.wave()}
    stops(draw.long("health_region", "new", parts), "2 regions")
    check(draw.long("health_region", "new", parts), parts[2], region="2")


# Places in the header


@pytest.mark.parametrize("top", ["Austria,Australia,Australia", "Austria,Australia,"])
def test_a_place_over_several_columns(draw, top):
    table = pd.DataFrame({"": draw.wave(), "Victoria": draw.wave(), "Tasmania": draw.wave(9)})
    file = f"Country,{top}\n{table.rename_axis('State').to_csv()}".encode()
    check(file, table["Victoria"] + table["Tasmania"], region="Australia")
    check(file, table["Victoria"], region="Victoria")
    check(file, table[""], region="Austria")


def test_only_provinces_are_added_up_under_a_place(draw):
    table = pd.DataFrame({"Long Beach": draw.wave(), "Bay": draw.wave(9)})
    check(f"State,Cal,Cal\n{table.to_csv()}".encode(), table.sum(axis=1), region="Cal")
    table.columns = ["ill people", "hospital beds"]
    stops(f"State,Cal,Cal\n{table.to_csv()}".encode(), "--count-column", region="Cal")


def test_a_place_within_the_names_of_columns(draw):
    names = ("TX_deaths", "TX_cases", "NM_cases", "West TX_cases")
    table = pd.DataFrame({name: draw.wave() for name in names})
    check(draw.save(table), table["TX_cases"], region="tx")
    stops(draw.save(table), "no region 'AZ'", region="AZ")


def test_new_york_is_neither_new_cases_nor_york(draw):
    ash, elm = draw.wave(), draw.wave()
    file = draw.wide(**{"New York total cases": ash.cumsum(), "York total cases": elm.cumsum()})
    check(file, ash, region="New York")
    check(file, elm, region="York")


def test_all_adds_up_a_column_to_each_place(draw):
    ash, elm = draw.wave(), draw.wave()
    check(draw.wide(Ash=ash, Elm=elm), ash + elm, region="all")
    check(draw.wide(Ash=ash, Elm=elm, Total=ash + elm), ash + elm, "'Total'", region="all")


# Dates


@pytest.mark.parametrize(
    "header", ["år,veckonummer", "jaar,week", "Year,week_of_year", "Current MMWR Year,MMWR WEEK"]
)
def test_year_and_week_under_other_names(header):
    rows = [f"{year},{week},{week}" for year, week in [(2021, 51), (2021, 52), (2022, 1)]]
    cases = read_cases("\n".join([f"{header},new", *rows]).encode())
    assert cases.index[-1].date() == date(2022, 1, 8 if "MMWR" in header else 9)
    floats = [row.replace(",", ".0,") for row in rows]
    assert read_cases("\n".join([f"{header},new", *floats]).encode()).equals(cases)


def test_unknown_names_of_year_and_week_are_offered():
    file = "\n".join(["SE,anul,new", *(f"{week},2021,{week % 7}" for week in range(3, 30))])
    stops(file.encode(), '--date-column "anul,SE"')
    for given in ("anul,SE", "SE,anul", "SE", "2,1"):
        assert read_cases(file.encode(), date_column=given).index[0].date() == date(2021, 1, 24)
    codes = "\n".join(["SE,new", *(f"2021{week:02},{week % 7}" for week in range(3, 30))])
    assert read_cases(codes.encode(), date_column="SE").index[0].date() == date(2021, 1, 24)


@pytest.mark.parametrize(
    "file", ["year,month,new\n2021,1,5\n2021,2,9", "t,new\n202101,5\n202102,9"]
)
def test_months_are_not_taken_for_weeks(file):
    stops(file.encode(), "holds no dates", date_column=file.split(",new")[0])


def test_a_stray_date_among_weeks_is_named(draw):
    weekly = draw.wave()[::7]
    weekly[stray := draw.days[16]] = 5
    stops(draw.wide(new=weekly), f"weekly pattern is broken by 1 date \\({stray:%Y-%m-%d}")


def test_totals_on_irregular_dates(draw):
    totals = draw.wave().cumsum()
    days = np.r_[0, draw.random.integers(2, 6, len(totals)).cumsum()]
    reports = totals.iloc[days[days < len(totals)]]
    with pytest.warns(DataWarning, match="understates the noise"):
        cases = read_cases(draw.wide(cumulative_cases=reports))
    assert cases.cumsum()[reports.index].tolist() == reports.tolist()


def test_a_workbook_that_counts_days_from_1904():
    book = Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in [["date", "new"], [42369, 4], [42370, 9]]:
        book.active.append(row)
    book.save(file := io.BytesIO())
    assert read_cases(file.getvalue()).index[0].date() == date(2020, 1, 1)


@pytest.mark.parametrize("blanks", [["\t", " \t"], ["  ", "\t", " "], ["\t  "]])
def test_tabs_mixed_with_blanks(draw, blanks):
    new = draw.wave()
    rows = [f"{day:%Y-%m-%d}\t{n}{blanks[n % len(blanks)]}0" for day, n in new.items()]
    check("\n".join(["date  cases alarm", *rows]).encode(), new)


@pytest.mark.parametrize("separator", " \t,")
def test_row_numbers_under_no_name(draw, separator):
    new = draw.wave()
    rows = [f"{k} {day:%Y-%m-%d} {n}" for k, (day, n) in enumerate(new.items(), draw.seed % 2)]
    check("\n".join(["date cases", *rows]).replace(" ", separator).encode(), new)


def test_a_reading_has_a_frame_and_a_plot(draw):
    new = draw.wave()
    reading = Reading.from_file(draw.wide(new=new))
    assert reading.to_frame()["total"].tolist() == new.cumsum().tolist()
    assert f"{new.sum():,}" in reading.plot().alt
