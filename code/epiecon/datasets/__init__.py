"""The book's data sets. `data/README.md` credits their publishers."""

from epiecon.datasets.countries import countries, country_cases, country_deaths, population
from epiecon.datasets.economy import us_economy
from epiecon.datasets.lockdowns import lockdown_dates
from epiecon.datasets.outbreaks import influenza_districts, measles_states, outbreak_cases

__all__ = [
    "countries",
    "country_cases",
    "country_deaths",
    "influenza_districts",
    "lockdown_dates",
    "measles_states",
    "outbreak_cases",
    "population",
    "us_economy",
]
