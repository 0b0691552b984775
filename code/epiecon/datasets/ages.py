"""The risks of a COVID-19 infection by age, and age pyramids, as compiled by Covasim."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import pandas as pd

from epiecon._paths import DATA
from epiecon.datasets.names import find_country
from epiecon.errors import ParameterError

DECADES = tuple(range(0, 90, 10))


def age_groups(place: str = "Massachusetts", starts: Sequence[int] = (20, 50, 70)) -> pd.DataFrame:
    """Give each age group's `share` of those covered, and its chance of `severe` illness and death.

    `place` is a country, or Massachusetts. A group runs from one of `starts` to the next, and
    anyone younger than the first is left out. Risks are per infection, averaged over the place's
    pyramid. Pyramids end at 80+, which takes the rates of ages 80 to 89 and so understates them.

    >>> age_groups("Japan", starts=[0, 70])["fatality"].round(3).to_dict()
    {'0-69': 0.002, '70+': 0.049}
    """
    pyramids, risks = _tables()
    place = find_country(place, pyramids.index, "there is no age pyramid for")
    starts = list(starts)
    if not starts or starts != [decade for decade in DECADES if decade in starts]:
        raise ParameterError(f"starts must be rising multiples of 10 up to 80, not {starts}")
    names = [f"{start}-{end - 1}" for start, end in pairwise(starts)] + [f"{starts[-1]}+"]
    group = pd.cut(DECADES, [*starts, 90], right=False, labels=names)
    people = pyramids.loc[place].set_axis(DECADES)
    weighted = risks.loc[list(DECADES)].mul(people, axis=0).groupby(group, observed=True).sum()
    sizes = people.groupby(group, observed=True).sum()
    groups = weighted.div(sizes, axis=0)
    groups.insert(0, "share", sizes / sizes.sum())
    return groups.set_axis(pd.Index(names, name="age"))


@cache
def _tables() -> tuple[pd.DataFrame, pd.DataFrame]:
    return (
        pd.read_csv(DATA / "age_pyramids.csv", index_col="place"),
        pd.read_csv(DATA / "risk_by_age.csv", index_col="age"),
    )
