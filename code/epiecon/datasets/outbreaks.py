"""Influenza, SARS and measles, from R's EpiEstim and surveillance; see `data/NOTICE.txt`."""

import pandas as pd

from epiecon._paths import DATA
from epiecon.errors import check_choice


def outbreak_cases(name: str) -> pd.Series:
    """Give daily cases by onset for "influenza-1918", "sars-2003" or "h1n1-2009".

    The places are Baltimore, Hong Kong and a school in Pennsylvania. The extract numbers its
    days, so the dates are placeholders that count from January 1 of the outbreak's year.

    >>> int(outbreak_cases("influenza-1918").sum())
    6202
    """
    rows = pd.read_csv(DATA / "outbreaks.csv")
    check_choice("outbreak", name, rows["outbreak"].unique())
    cases = rows.loc[rows["outbreak"] == name, "cases"].to_numpy()
    dates = pd.date_range(f"{name[-4:]}-01-01", periods=len(cases), name="date")
    return pd.Series(cases, dates, name=name)


def influenza_districts() -> pd.DataFrame:
    """Give weekly influenza cases in 140 districts of southern Germany, 2001 to 2008.

    Columns are district codes. The source gives every year 52 weeks; they are dated as
    consecutive Mondays from January 1, 2001, and so end a week ahead of the calendar.

    >>> influenza_districts().shape
    (416, 140)
    """
    cases = pd.read_csv(DATA / "influenza_districts.csv").drop(columns=["year", "week"])
    return cases.set_axis(pd.date_range("2001-01-01", periods=len(cases), freq="7D", name="date"))


def measles_states() -> pd.DataFrame:
    """Give each German state's measles `cases` of 2005 to 2007, and its vaccine coverage in 2006.

    `with_record` is the share of children entering school who brought a vaccination record, and
    `first_dose` and `second_dose` are shares of those. `population_share` is of Germany's.

    >>> int(measles_states().cases.sum())
    3655
    """
    return pd.read_csv(DATA / "measles_states.csv", index_col="state")
