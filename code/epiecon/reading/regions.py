"""Choosing the rows of one place."""

import pandas as pd

from epiecon.errors import DataError, suggestion
from epiecon.reading import names
from epiecon.reading.text import Report, clean, key, listed

EVERYWHERE = "all"
_SYNONYMS = [
    {"us", "usa", "unitedstates", "unitedstatesofamerica"},
    {"uk", "unitedkingdom"},
    {"southkorea", "koreasouth", "republicofkorea"},
    {"czechia", "czechrepublic"},
    {"burma", "myanmar"},
]
_COUNTY = 3


def matching(cells: pd.Series, name: str) -> pd.Series:
    """Mark the cells that spell `name`, whatever their letter case, accents and punctuation."""
    wanted = key(clean(name))
    return cells.isin([text for text in cells.unique() if key(text) == wanted])


def keep_where(labels: pd.Series, value: str, report: Report) -> pd.Series:
    if not (rows := matching(labels, value)).any():
        known = list(labels.unique())
        raise DataError(
            f"column {labels.name!r} has no {value!r}.{_meant(value, known)} It has {listed(known)}"
        )
    report.notes.append(f"Kept the rows whose {labels.name!r} is {labels[rows].iloc[0]!r}.")
    return rows


def select_region(labels: pd.DataFrame, region: str | None, report: Report) -> pd.Series:
    """Mark the rows of `region`. With none named, the file must hold only one."""
    everything = pd.Series(True, index=labels.index)
    levels = {name: names.place_level(name) for name in labels.columns}
    places = {name: level for name, level in levels.items() if level is not None}
    if region is None:
        for name in sorted(places, key=lambda one: (places[one] or 9, _is_code(labels[one]))):
            if len(known := _named(labels[name])) > 1:
                raise DataError(
                    f"the file has {len(known):,} regions in {name!r}: pass --region with one of "
                    f"{listed(known)}, or --region {EVERYWHERE} to add them up"
                )
        return everything
    if key(region) == EVERYWHERE:
        return everything
    found = {name: rows for name in levels if (rows := matching(labels[name], region)).any()}
    if not found:
        raise _no_such_region(labels[[*places] or [*levels]], region)

    ranked = sorted(
        found, key=lambda name: (places.get(name, _COUNTY) == _COUNTY, -found[name].sum())
    )
    column, rows = ranked[0], found[ranked[0]]
    rivals = [name for name in ranked if not found[name].equals(rows)]
    smaller = places.get(column, _COUNTY) < _COUNTY
    for name in rivals:
        if (found[name] & ~rows).any() and not (smaller and places.get(name, _COUNTY) == _COUNTY):
            raise DataError(
                f"{region!r} names different rows in {column!r} and in {name!r}: in place of "
                f'--region, pass --where "{column}={region}" or --where "{name}={region}"'
            )
    for name, level in places.items():
        larger = (
            level < places.get(column, 0) and labels[name].nunique() <= labels[column].nunique()
        )
        if larger and len(known := _named(labels.loc[rows, name])) > 1:
            raise DataError(
                f"there is a {region!r} in each of {listed(known)}: "
                f'add --where "{name}={known[0]}" or the like'
            )
    also = f' (--where "{rivals[0]}={region}" gives the smaller place)' if rivals else ""
    spelled = labels.loc[rows, column].iloc[0]
    report.notes.append(f"Kept the rows whose {column!r} is {spelled!r}{also}.")
    return rows


def _named(cells: pd.Series) -> list[str]:
    return sorted({key(text): text for text in cells.unique() if text}.values())


def _is_code(cells: pd.Series) -> bool:
    return all(len(text) < 4 or text == text.upper() for text in cells.iloc[:50])


def _no_such_region(labels: pd.DataFrame, region: str) -> DataError:
    columns = sorted(labels.columns, key=lambda n: (_is_code(labels[n]), names.place_level(n) or 9))
    known = list(dict.fromkeys(text for name in columns for text in _named(labels[name])))
    if not known:
        return DataError(f"no column names a region, so there is no {region!r}: leave out --region")
    return DataError(
        f"the file has no region {region!r}.{_meant(region, known)} It has {listed(known, 8)}"
    )


def _meant(name: str, known: list[str]) -> str:
    synonyms = next((group for group in _SYNONYMS if key(name) in group), set())
    close = [text for text in known if key(text) in synonyms]
    close += sorted((text for text in known if len(name) > 3 and key(name) in key(text)), key=len)
    return f" Did you mean {close[0]!r}?" if close else suggestion(name, known)
