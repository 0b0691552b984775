import pandas as pd
import pytest

from epiecon import DataError, ParameterError, datasets
from epiecon._paths import DATA


def test_every_country_has_every_day():
    days = pd.date_range("2020-01-22", "2020-07-27")
    assert len(datasets.countries()) == 187
    for country in datasets.countries():
        for series in datasets.country_cases(country), datasets.country_deaths(country):
            assert list(series.index) == list(days) and series.notna().all()


@pytest.mark.parametrize("measure", ["cases", "deaths"])
def test_daily_counts_add_up_to_the_published_totals(measure):
    totals = pd.read_csv(DATA / f"jhu_{measure}.csv")
    for country in "China", "France", "US":
        daily = getattr(datasets, f"country_{measure}")(country)
        assert daily.cumsum().tolist() == totals[country].tolist()


def test_a_downward_revision_is_kept():
    assert datasets.country_cases("Spain").min() < 0


def test_changing_a_result_leaves_the_data_alone():
    cases, names = datasets.country_cases("Norway"), datasets.countries()
    cases[:] = 0
    names.clear()
    assert datasets.country_cases("Norway").sum() > 0


def test_population_exceeds_cases_wherever_it_is_known():
    for country in set(datasets.countries()) - {"Kosovo"}:
        assert datasets.population(country) > datasets.country_cases(country).sum()
    assert 83e6 < datasets.population("Germany") < 84e6
    with pytest.raises(DataError, match="no population for Kosovo"):
        datasets.population("Kosovo")


@pytest.mark.parametrize("load", ["country_cases", "country_deaths", "population"])
def test_a_misspelled_country_gets_a_suggestion(load):
    with pytest.raises(DataError, match="Did you mean 'Germany'"):
        getattr(datasets, load)("germny")


@pytest.mark.parametrize(
    ("country", "names"),
    [
        ("US", ["United States", "USA", "U.S.", "the United States of America"]),
        ("United Kingdom", ["UK", "Great Britain", "GBR", "united kingdom"]),
        ("Czechia", ["Czech Republic"]),
        ("Burma", ["Myanmar"]),
        ("Taiwan*", ["Taiwan"]),
        ("Cote d'Ivoire", ["Ivory Coast", "Côte d’Ivoire"]),
        ("Congo (Kinshasa)", ["DR Congo", "Democratic Republic of the Congo"]),
        ("South Korea", ["Korea, South", "Republic of Korea"]),
        ("Saint Lucia", ["St. Lucia"]),
        ("Germany", ["Deutschland", "DE"]),
    ],
)
def test_a_country_is_found_by_its_other_names(country, names):
    for name in names:
        assert datasets.country_cases(name).name == country
        assert datasets.population(name) == datasets.population(country)


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("Congo", "Did you mean 'Congo (Kinshasa)' or 'Congo (Brazzaville)'?"),
        ("Korea", "Did you mean 'South Korea'?"),
        ("Unted States", "Did you mean 'US'?"),
        ("North Korea", "no country 'North Korea'."),
    ],
)
def test_a_name_that_is_not_enough(name, ending):
    with pytest.raises(DataError) as refusal:
        datasets.country_cases(name)
    assert str(refusal.value).endswith(ending)


def test_each_country_is_found_by_its_own_name_in_lowercase():
    for country in datasets.countries():
        assert datasets.country_cases(country.lower()).name == country


@pytest.mark.parametrize(
    ("name", "days", "total"),
    [("influenza-1918", 92, 6202), ("sars-2003", 107, 1467), ("h1n1-2009", 32, 129)],
)
def test_outbreaks_match_their_source(name, days, total):
    cases = datasets.outbreak_cases(name)
    assert (len(cases), cases.sum()) == (days, total)


def test_an_unknown_outbreak_lists_the_known():
    with pytest.raises(ParameterError, match="sars-2003"):
        datasets.outbreak_cases("sars")


def test_districts_match_their_source():
    districts = datasets.influenza_districts()
    assert districts.sum().sum() == 21_921
    assert (districts.index.day_of_week == 0).all()


def test_lockdowns_name_countries_in_the_data():
    assert set(datasets.lockdown_dates()) < set(datasets.countries())
