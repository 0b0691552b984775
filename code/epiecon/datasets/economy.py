"""The US economy around 2020, from its Bureaus of Economic Analysis and of Labor Statistics."""

import pandas as pd

from epiecon._paths import DATA


def us_economy() -> pd.DataFrame:
    """Give real `consumption`, `services`, `durables`, disposable `income` and `hours`, by month.

    The months run from 2019 to 2021. `data/README.md` has the units.

    >>> spending = us_economy().consumption
    >>> round(float(spending["2020-04-01"] / spending["2020-02-01"]), 3)
    0.823
    """
    return pd.read_csv(DATA / "us_economy.csv", index_col="month", parse_dates=True)
