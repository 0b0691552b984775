"""The book's data sets. `data/README.md` credits their publishers."""

from epiecon.datasets.countries import countries, country_cases, country_deaths, population

__all__ = ["countries", "country_cases", "country_deaths", "population"]
