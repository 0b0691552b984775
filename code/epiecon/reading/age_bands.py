"""Age bands as publishers label them, and the groups into which they are merged."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import inf

from epiecon.errors import DataError, ParameterError, check_choice
from epiecon.reading import names
from epiecon.reading.text import Report, key, listed, words

Band = tuple[float, float]
PAPER_GROUPS = ("20-49", "50-69", "70+")
_UNITS = "aged group years year yrs yr y old jahre ans anni años anos år jaar 歳 세"
_FILLER = names.AGE | set(words(f"{_UNITS} to bis tot a à de and or und et e ou o than"))
_SIGNS = {"+": "plus", ">=": "ge", "≥": "ge", ">": "gt", "<=": "le", "≤": "le", "<": "lt"}
_FROM = set(words("plus ge older up más mais älter oltre 歳以上 以上"))
_ABOVE, _BELOW = {"gt", "over", "above", "uber"}, {"lt", "under", "unter", "less", "歳未満"}
_DECADE = {"s", "대", "代"}


def _said(label: str) -> set[str]:
    signed = re.sub(r"[<>]=|[+<>≥≤]", lambda sign: f" {_SIGNS[sign[0]]} ", label)
    return set(words(re.sub(r"\d", " ", signed))) - _FILLER


def parse_band(label: str) -> Band | None:
    """Give the first and last age that a label covers.

    >>> [parse_band(label) for label in ("20 to 29 years", "5_9", ">84", "under 5", "Unknown")]
    [(20, 29), (5, 9), (85, inf), (0, 4), None]
    """
    if cut := re.fullmatch(r"([(\[])(\d+), ?(\d+|[Ii]nf)([)\]])", label):  # as R and pandas write
        last = inf if cut[3].isalpha() or int(cut[3]) > 109 else int(cut[3]) - (cut[4] == ")")
        return int(cut[2]) + (cut[1] == "("), last
    ages, said = [int(number) for number in re.findall(r"\d{1,4}", label)], _said(label)
    if not 0 < len(ages) <= (1 if said else 2) or not (age := ages[0]) <= ages[-1] < 1000:
        return None
    if not said:
        return age, inf if ages[-1] > 109 or label[-1] in "-_" else ages[-1]
    above = age + (not re.match(r"(?i)(aged? *)?\d", label))  # "80 and over", but "over 80"
    meanings = [(_FROM, (age, inf)), (_ABOVE, (above, inf)), (_BELOW, (0, age - 1))]
    meanings += [({"le"}, (0, age)), (_DECADE, (age, age + 9))]
    return next((band for kind, band in meanings if said <= kind and band[0] <= band[1]), None)


def ranges(labels: Iterable[str]) -> dict[str, Band]:
    """Give the bands of the labels that are more than a number. Each helps to read the others."""
    bands = {one: band for one in labels if not one.isdecimal() and (band := parse_band(one))}
    wide = {one: band for one, band in bands.items() if band[0] < band[1]}
    starts, ends = {first for first, _ in wide.values()}, {last for _, last in wide.values()}
    shared = len(ends & starts) >= max(2, len(ends) - 2)  # as in 0-10, 10-20, 20-30
    for one, (first, last) in sorted(wide.items(), key=lambda item: item[1], reverse=True):
        if _said(one) & _ABOVE and first - 2 + shared in ends:  # >80 after 70-79
            starts.add(first := first - (first - 1 not in ends or shared))
        top = _said(one) & _DECADE and last == max(ends)
        bands[one] = first, inf if top else last - (shared and last in starts)
    return bands


def standard(labels: list[str], report: Report) -> dict[str, str]:
    """Spell each band in one way, so that two files can agree. Other labels stay as they are."""
    bands, bare = ranges(labels), {one: int(one) for one in labels if one.isdecimal()}
    bare |= {one: int(bands.pop(one)[0]) for one, (a, b) in list(bands.items()) if a == b}
    ages = sorted(set(bare.values()))
    if bands:
        bands |= {one: (age, age) for one, age in bare.items() if age < 120}
    elif ages and 50 <= ages[-1] < 120:  # Other numbers are codes.
        last = all(age % 5 == 4 for age in ages[:-1])
        starts = [0, *(age + 1 for age in ages[:-1])] if last else ages
        found = [(first, end - 1) for first, end in pairwise([*starts, inf])]
        bands = {one: found[ages.index(age)] for one, age in bare.items()}
        edge = "last" if last else "first"
        report.cautions.append(f"Took each of {listed(bare, 4)} for the {edge} age of a band.")
    odd = [one for one in labels if one not in bands and re.search(r"\d", one)]
    if bands and odd and not names.is_total(odd[0]):
        dated = re.search(r"\d.[A-Z][a-z]{2}$|^[A-Z][a-z]{2}.\d+$|\d{4}", odd[0])
        hint = ". A spreadsheet may have turned it into a date" if dated else ""
        raise DataError(f"{listed(odd[:1])} is not an age band such as 20-29 or 80+{hint}")
    return {one: _spelled(band) for one, band in bands.items()}


def _spelled(band: Band) -> str:
    return f"{band[0]}+" if band[1] == inf else f"{band[0]}-{band[1]}"


def finest(bands: dict[str, Band], flag: str) -> dict[str, Band]:
    """Drop a band for all ages, and those that narrower ones fill. The rest must not overlap."""
    wide = {b for b in bands.values() if len(_tiling(b, bands)) > 1 or b == (0, inf)}
    return _apart({one: b for one, b in bands.items() if b not in wide} or bands, flag)


def merge(
    tables: list[set[str]], groups: Sequence[str] | None, report: Report
) -> list[dict[str, list[str]]]:
    """List the labels in each group, for the `standard` labels of each table.

    With no `groups`, take the paper's if the bands allow, or else the finest that all can fill.
    """
    every = [{o: b for o in sorted(t) if (b := parse_band(o)) and o == _spelled(b)} for t in tables]
    if all(every):
        wanted = _wanted(groups, every)
        members = [{_spelled(band): _tiling(band, bands) for band in wanted} for bands in every]
    else:
        vague = names.UNKNOWN | names.TOTALS
        known = [o for o in sorted(tables[0] & tables[1]) if not names.has(o, vague)]
        known = [one for one in known if key(one) not in {"", "na"}]
        for name in groups or ():
            check_choice("each of the groups", name, known)
        members = [{name: [name] for name in groups or known}] * 2
    if not members[0]:
        found = " and ".join(dict.fromkeys(listed(sorted(one)) for one in tables))
        raise DataError(f"found no age groups that fit both cases and deaths, but only {found}")
    report.notes.append(f"The age groups are {listed(members[0])} (--groups).")
    kept = {label for found in members for inside in found.values() for label in inside}
    if left := sorted(set().union(*tables) - kept):
        report.cautions.append(f"Left out the rows for {listed(left)}.")
    return members


def _wanted(groups: Sequence[str] | None, every: list[dict[str, Band]]) -> list[Band]:
    wanted = {group: band for group in groups or PAPER_GROUPS if (band := parse_band(group))}
    if odd := [group for group in groups or () if group not in wanted]:
        raise ParameterError(f"groups must look like 20-49 or 70+, not {odd[0]!r}")
    every = every if groups else [finest(bands, "--groups") for bands in every]
    unmade = [(group, one) for group in wanted for one in every if not _tiling(wanted[group], one)]
    if not unmade:
        return list(_apart(wanted, "other --groups").values())
    if groups:
        group, bands = unmade[0]
        raise DataError(f"the group {group!r} cannot be made from the bands {listed(bands)}")
    edges = [{age for first, last in one.values() for age in (first, last + 1)} for one in every]
    shared = [(first, end - 1) for first, end in pairwise(sorted(set.intersection(*edges)))]
    return [b for b in shared if b != (0, inf) and all(_tiling(b, one) for one in every)]


def _tiling(group: Band, bands: dict[str, Band]) -> list[str]:
    """List the finest bands that cover the group exactly, if any do."""
    reach: dict[float, list[str]] = {group[0]: []}
    for label, (first, last) in sorted(bands.items(), key=lambda item: item[1]):
        if first in reach and len(reach[first]) >= len(reach.get(last + 1, [])):
            reach[last + 1] = [*reach[first], label]
    return reach.get(group[1] + 1, [])


def _apart(bands: dict[str, Band], flag: str) -> dict[str, Band]:
    for one, other in pairwise(sorted(bands, key=bands.__getitem__)):
        if bands[other][0] <= bands[one][1] and bands[one] != bands[other]:
            raise DataError(
                f"ages {one!r} and {other!r} overlap and would count twice: pass {flag}"
            )
    return bands
