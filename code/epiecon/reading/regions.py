"""Choosing the rows, or the columns, of one place."""

import numpy as np
import pandas as pd

from epiecon.errors import DataError
from epiecon.reading import names
from epiecon.reading.evidence import settle, unknown
from epiecon.reading.tables import Table, distinct
from epiecon.reading.text import Report, clean, key, listed, spelling

EVERYWHERE = "all"
_COUNTY = 3
_ONE_PLACE = " If it holds one place, leave out --region."


def own_columns(table: Table, free: list[str], labels: list[str]) -> dict[str, str]:
    """Give the columns that the region heads, if it has any, with the rest of their headings."""
    region, own = table.options.region, {}
    known = list(dict.fromkeys(text for name in free for text in table.headings.get(name, ())))
    if not region or (any(map(names.is_part, labels)) and key(region) not in map(key, known)):
        return {}
    named = any(table.is_text(name) or names.is_part(name) for name in labels)
    for name in [name for name in free if not table.is_text(name)]:
        headings = table.headings.get(name, ())
        said, place = names.terms(name), names.terms(region)
        rest = " ".join(word for word in said if word not in place)
        if key(region) == EVERYWHERE and not (named or names.is_bookkeeping(name)):
            own[name] = name
        elif key(region) in map(key, headings):
            own[name] = " ".join(text for text in headings if key(text) != key(region))
        elif set(place) < set(said) and names.counts_only(rest):  # as in TX_cases
            own[name] = rest
    if not (own or named or table.options.count_column):
        raise unknown("region", region, known, _ONE_PLACE)
    return own


def select(table: Table, frame: pd.DataFrame, labels: list[str], region: str | None) -> np.ndarray:
    """Mark the rows that pass each `where`, and belong to the region."""
    if frame.empty:
        raise DataError("the file has no row with both a date and a count")
    # A place chosen with `where` may have parts, which are added up as a region's are.
    levels = [level for name in table.where if (level := names.place_level(name)) is not None]
    if region is None and levels:
        labels = [name for name in labels if (names.place_level(name) or 0) < min(levels)]
    codes, kinds = distinct(frame[list(dict.fromkeys([*labels, *table.where]))])
    for name, value in table.where.items():
        if not (rows := _matching(kinds[name], value)).any():
            raise unknown(f"row whose {name!r} is", value, list(kinds[name].unique()))
        kinds = kinds[rows]
        table.report.notes.append(f"Kept the rows whose {name!r} is {kinds[name].iloc[0]!r}.")
    return np.isin(codes, kinds.index[_region(kinds[labels], region, table.report)])


def _matching(cells: pd.Series, name: str) -> pd.Series:
    """Mark the cells that spell `name`, whatever their letter case, accents and punctuation."""
    rows = cells.map(spelling) == spelling(clean(name))
    return rows if rows.any() else cells.map(key) == key(clean(name))


def _region(labels: pd.DataFrame, region: str | None, report: Report) -> np.ndarray:
    """Mark the rows of `region`. With none named, the file must hold only one."""
    places = {name: level for name in labels if (level := names.place_level(name)) is not None}
    # Names come before codes, and countries before continents.
    codes = [name for name in labels if all(text == text.upper() for text in labels[name])]
    order = sorted(places or labels, key=lambda name: (name in codes, places.get(name) or 9))
    if region is None or key(region) == EVERYWHERE:
        for name in order if region is None and places else []:
            known = _named(labels[name]) or [""]
            doubt = f"the file has {len(known):,} regions in {name!r}"
            settle(known, {}, doubt, "--region all to add them up, or --region with one of")
        return np.ones(len(labels), bool)
    found = {name: rows for name in labels if (rows := _matching(labels[name], region)).any()}
    if not found:
        known = list(dict.fromkeys(text for name in order for text in _named(labels[name])))
        raise unknown("region", region, known, _ONE_PLACE * (not known))
    ranked = sorted(found, key=lambda n: (places.get(n, _COUNTY) == _COUNTY, -found[n].sum()))
    column, rows = ranked[0], found[ranked[0]]
    rivals = [name for name in ranked if (found[name] != rows).any()]
    smaller = places.get(column, _COUNTY) < _COUNTY
    for name in rivals:
        if (found[name] & ~rows).any() and not (smaller and places.get(name, _COUNTY) == _COUNTY):
            raise DataError(
                f"{region!r} names different rows in {column!r} and in {name!r}: in place of "
                f'--region, pass --where "{column}={region}" or --where "{name}={region}"'
            )
    for name in [name for name in places if places[name] < places.get(column, 0)]:
        known = _named(labels.loc[rows, name])
        if len(known) > 1 and labels[name].nunique() <= labels[column].nunique():
            remedy = f'add --where "{name}={known[0]}" or the like'
            raise DataError(f"there is a {region!r} in each of {listed(known)}: {remedy}")
    also = f' (--where "{rivals[0]}={region}" gives the smaller place)' if rivals else ""
    spelled = labels.loc[rows, column].iloc[0]
    report.notes.append(f"Kept the rows whose {column!r} is {spelled!r}{also}.")
    return rows.to_numpy()


def _named(cells: pd.Series) -> list[str]:
    return sorted({key(text): text for text in cells.unique() if text}.values())
