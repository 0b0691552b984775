"""COVID-19 by country in 2020 (Johns Hopkins CSSE), and populations (United Nations)."""

from functools import cache

import pandas as pd

from epiecon._paths import DATA
from epiecon.datasets.names import find_country
from epiecon.errors import DataError


def countries() -> list[str]:
    """List the countries, as JHU names them."""
    return list(_totals("cases").columns)


def country_cases(country: str) -> pd.Series:
    """Give new confirmed cases by date, January 22 to July 27, 2020.

    These are differences of the published totals, so a downward revision is a negative day. The
    country may go by any common name, such as "United States", or by its ISO code.

    >>> int(country_cases("Norway").loc[:"2020-04-09"].sum())
    6211
    """
    return _daily("cases", country)


def country_deaths(country: str) -> pd.Series:
    """Give new deaths by date, in the same way as `country_cases`."""
    return _daily("deaths", country)


def population(country: str) -> int:
    """Give the UN's figure for 2020."""
    country = _find(country)
    if country not in _populations():
        raise DataError(f"the UN gives no population for {country}")
    return int(_populations()[country])


def _daily(measure: str, country: str) -> pd.Series:
    totals = _totals(measure)[_find(country)]
    return totals - totals.shift(fill_value=0)


def _find(country: str) -> str:
    return find_country(country, countries(), "the data have no country")


@cache
def _totals(measure: str) -> pd.DataFrame:
    return pd.read_csv(DATA / f"jhu_{measure}.csv", index_col="date", parse_dates=True)


@cache
def _populations() -> pd.Series:
    return pd.read_csv(DATA / "un_population.csv", index_col="country")["population"]
