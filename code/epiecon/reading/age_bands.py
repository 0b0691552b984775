"""Age bands as publishers label them, and the groups into which they are merged."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from epiecon.errors import DataError, ParameterError, check_choice
from epiecon.reading import names
from epiecon.reading.text import Report, key, listed

Band = tuple[float, float]
PAPER_GROUPS = ("20-49", "50-69", "70+")
_UNKNOWN = {"unknown", "missing", "pending", "na", "unbekannt", "inconnu", "desconocido", ""}
_UNITS = re.compile(r"\b(?:aged?|ages|years?|yrs?|old|jahre|ans|anni|años)\b|\ba(?=\d)|[\s_]")


def parse_band(label: str) -> Band | None:
    """Give the first and last age that a label covers.

    >>> [parse_band(label) for label in ("20 to 29 years", "80+", "under 5", "Unknown")]
    [(20, 29), (80, inf), (0, 4), None]
    """
    text = _UNITS.sub("", label.casefold())
    if match := re.fullmatch(r"(\d{1,3})(?:(?:[-–—−]|to|bis)(\d{1,3}))?", text):
        first, last = int(match[1]), int(match[2] or match[1])
        return (first, last) if first <= last else None
    if match := re.fullmatch(
        r"(?:>=|≥)(\d{1,3})|(\d{1,3})(?:\+|plus|(?:and|or|&)(?:over|older|up))", text
    ):
        return int(match[1] or match[2]), math.inf
    if match := re.fullmatch(r"(?:<|under)([1-9]\d{0,2})", text):
        return 0, int(match[1]) - 1
    return None


def standard(label: str) -> str:
    """Spell a band in one way, so that two files can agree. Other labels stay as they are."""
    if (band := parse_band(label)) is None:
        return label
    return f"{band[0]}+" if band[1] == math.inf else f"{band[0]}-{band[1]}"


def merge(
    labels: Iterable[str], groups: Sequence[str] | None, report: Report
) -> dict[str, list[str]]:
    """List the labels in each group. With no `groups`, take the paper's if the bands allow."""
    labels = list(labels)
    ages = [one for one in labels if key(one) not in _UNKNOWN and not names.has(one, names.TOTALS)]
    bands = {label: band for label in ages if (band := parse_band(label))}
    if not bands:
        for name in groups or ():
            check_choice("each of the groups", name, ages)
        members = {name: [name] for name in groups or sorted(ages)}
    else:
        if odd := [one for one in ages if one not in bands and any(map(str.isdigit, one))]:
            raise DataError(
                f"{listed(odd[:1])} is not an age band such as 20-29 or 80+. "
                "A spreadsheet may have turned it into a date"
            )
        bands = dict(sorted(bands.items(), key=lambda item: item[1]))
        _check_apart(bands, "the file's age bands")
        if groups is None:
            tiled = all(_tiling(group, bands) for group in PAPER_GROUPS)
            groups = PAPER_GROUPS if tiled else list(bands)
        members = _members(groups, bands)
    if not members:
        raise DataError(f"found no age groups, but only {listed(labels)}")
    report.notes.append(f"The age groups are {listed(members)} (--groups).")
    kept = {label for inside in members.values() for label in inside}
    if left := sorted(set(labels) - kept):
        report.cautions.append(f"Left out the rows for {listed(left)}.")
    return members


def _members(groups: Sequence[str], bands: dict[str, Band]) -> dict[str, list[str]]:
    wanted = {}
    for group in groups:
        if (band := parse_band(group)) is None:
            raise ParameterError(f"groups must look like 20-49 or 70+, not {group!r}")
        if not _tiling(group, bands):
            raise DataError(f"the group {group!r} cannot be made from the bands {listed(bands)}")
        wanted[standard(group)] = band
    _check_apart(wanted, "the groups")
    return {group: _tiling(group, bands) for group in wanted}


def _tiling(group: str, bands: dict[str, Band]) -> list[str]:
    """List the bands that cover the group exactly, if any do."""
    first, last = parse_band(group) or (0, -1)
    inside = [label for label, (low, high) in bands.items() if first <= low and high <= last]
    starts, ends = [bands[one][0] for one in inside], [bands[one][1] + 1 for one in inside]
    return inside if [*starts, last + 1] == [first, *ends] else []


def _check_apart(bands: dict[str, Band], what: str) -> None:
    for one, other in pairwise(sorted(bands, key=bands.__getitem__)):
        if bands[other][0] <= bands[one][1]:
            raise DataError(f"{what} {one!r} and {other!r} overlap, so people would count twice")
