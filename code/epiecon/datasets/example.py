"""A file to practice on: the book's real counts, laid out as a European spreadsheet would be."""

from epiecon.datasets import country_cases

_COUNTRIES = ("Austria", "Norway", "Switzerland")


def example_file() -> bytes:
    """Give three countries' totals to April 9, 2020, newest first, under a title.

    >>> example_file().decode().splitlines()[2:4]
    ['Date;Country;Total cases', '09.04.2020;Austria;13.244']
    """
    totals = {name: country_cases(name).cumsum()["2020-02-24":"2020-04-09"] for name in _COUNTRIES}
    rows = [
        f"{day:%d.%m.%Y};{name};" + f"{totals[name][day]:,}".replace(",", ".")
        for day in totals[_COUNTRIES[0]].index[::-1]
        for name in _COUNTRIES
    ]
    lines = ["Confirmed COVID-19 cases", "", "Date;Country;Total cases", *rows]
    return "\n".join([*lines, "Source: Johns Hopkins University CSSE\n"]).encode()
