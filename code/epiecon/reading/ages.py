"""Weekly cases and deaths by age. Each is read as `read_cases` reads, but with its ages apart."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from epiecon.errors import DataError, ParameterError
from epiecon.reading import age_bands, names, weeks
from epiecon.reading.cases import with_kind
from epiecon.reading.counts import FLAGS
from epiecon.reading.evidence import settle
from epiecon.reading.options import AgeOptions
from epiecon.reading.overlaps import without_overlap
from epiecon.reading.parts import AGE, Parts, by_part
from epiecon.reading.records import Records, joined, read_records
from epiecon.reading.series import on_grid
from epiecon.reading.sources import Source
from epiecon.reading.tables import Table, open_table
from epiecon.reading.text import Report, key, listed
from epiecon.results import Result

MEASURES = ("cases", "deaths")


@dataclass(frozen=True, kw_only=True, eq=False)
class AgeReading(Result):
    """The cases and deaths in files by age, with an account of how they were read.

    - `cases`, `deaths`: people per week, with a row to each week's last day and a column to each
      age group. A week in which a running total falls is negative.
    - `report`: the notes and cautions.
    """

    cases: pd.DataFrame
    deaths: pd.DataFrame
    report: Report

    def to_frame(self) -> pd.DataFrame:
        """Give `cases` and `deaths`, with a row to each week and age group."""
        columns = {"cases": self.cases.stack(), "deaths": self.deaths.stack()}
        return pd.DataFrame(columns).rename_axis(["week", "age"])


def read_ages(*sources: Source, options: AgeOptions | None = None, **more: Any) -> AgeReading:
    """Read weekly cases and deaths by age, from files that hold either or both.

    It has the keyword arguments and the warnings of `read_cases`, and also takes:

    - `age_column`, `deaths_column`: a name in any letter case, or a position from 1.
    - `groups`: the bands to merge the file's into, as `["20-49", "50-69", "70+"]`.
    - `week_ends`: the last day of the weeks into which daily rows are added, if not "sunday".

    >>> rows = [f"2020-03-{day:02},{age},{day},1" for day in (1, 8) for age in ("20-59", "60+")]
    >>> text = "\\n".join(["date,age,new cases,new deaths", *rows])
    >>> read_ages(text.encode()).cases.sum().to_dict()
    {'20-59': 9.0, '60+': 9.0}
    """
    reading = read_by_age(sources, replace(options or AgeOptions(), **more))
    reading.report._warn()
    return reading


def read_by_age(sources: Sequence[Source], options: AgeOptions) -> AgeReading:
    if not sources:
        raise ParameterError("name at least one file")
    report = Report()
    files = [_read_file(source, options, report, len(sources) > 1) for source in sources]
    records = [_joined([file[one] for file in files if one in file], one) for one in MEASURES]
    parts = [_by_age(one, options, report) for one in records]
    members = age_bands.merge([set(one.labels[AGE]) for one in parts], options.groups, report)
    parts[0] = with_kind(records[0], parts[0], options, report)
    parts[1] = replace(parts[1], cumulative=parts[0].cumulative)
    try:
        if parts[1].counts.any(axis=None):
            parts[1] = with_kind(records[1], parts[1], options, own := Report())
            report.cautions += [f"Deaths: {text}" for text in own.cautions]
    except DataError:  # Deaths are often too few to show their kind, so they match the cases.
        if not parts[0].cumulative:
            report.cautions.append("The deaths seldom fall, but were read as new, like the cases.")
    if parts[0].cumulative != parts[1].cumulative:
        kind = "running totals" if parts[1].cumulative else "new counts"
        report.cautions.append(f"Unlike the cases, the deaths were read as {kind}.")
    if records[1].itemized:
        report.cautions.append("RKI's deaths are dated by their case, so consider --lag 0.")
    for one in parts:
        one.counts.index, _ = on_grid(one.counts.index, one, report)
    ends = weeks.whole_weeks(parts, options.week_ends, report)
    cases = weeks.by_week("cases", parts[0], members[0], ends, report)
    deaths = weeks.by_week("deaths", parts[1], members[1], ends, report)
    once = Report(list(dict.fromkeys(report.notes)), list(dict.fromkeys(report.cautions)))
    return AgeReading(cases=cases, deaths=deaths, report=once)


def _read_file(
    source: Source, options: AgeOptions, report: Report, several: bool
) -> dict[str, Records]:
    label, own = f"{source!s}: " * (several and isinstance(source, str | PathLike)), Report()
    try:
        with open_table(source, options, own) as table:
            found = _read_table(table, options, several)
    except DataError as error:
        raise DataError(f"{label}{error}") from None
    report.notes.append(label + " ".join(own.notes))
    report.cautions += [label + caution for caution in own.cautions]
    return found


def _read_table(table: Table, options: AgeOptions, several: bool) -> dict[str, Records]:
    named = [n for n in table.columns if names.has(n, names.AGE) and not names.is_derived(n)]
    clues = {"it is named so": [name for name in named if key(name) == "age"] or named}
    doubt = "no column is known to hold each row's age", "--age-column with one of"
    age = table.find(options.age_column or settle(table.columns, clues, *doubt))
    table.report.notes.append(f"Ages are from {age!r}.")
    wanted = {"deaths": options.deaths_column, "cases": options.count_column}
    # One file of several need not have both of the columns named.
    here = {*map(key, table.columns), *map(str, range(len(table.columns) + 1))}
    lacking = [one for one in wanted if wanted[one] and key(str(wanted[one])) not in here]
    if several and len(lacking) == 1:
        del wanted[lacking[0]]
    found = read_records(table, wanted, age)
    for one, records in found.items():
        found[one] = replace(records, labels=records.labels.rename(columns={age: AGE}))
    if list(found) != ["cases"] or names.measure((records := found["cases"]).name):
        return found
    # The counts do not say what they are, so a column of labels or a title must.
    for _, labels in records.labels.items():
        if "deaths" in (said := np.array([names.measure(text) for text in labels])):
            rows = records.rows.groupby(said[records.rows["who"]])
            return {one: replace(records, rows=own) for one, own in rows if one in MEASURES}
    return {"deaths": records} if "deaths" in map(names.subject, table.titles) else found


def _joined(files: list[Records], measure: str) -> Records:
    if not files:
        raise DataError(f"no column holds the {measure}: pass {FLAGS[measure]}, or their file")
    if len({names.accumulation(one.name) for one in files}) > 1:
        found = listed(dict.fromkeys(one.name for one in files))
        raise DataError(f"the files seem to count in different ways: their columns are {found}")
    return joined([replace(one, rows=one.rows.assign(file=k)) for k, one in enumerate(files)])


def _by_age(records: Records, options: AgeOptions, report: Report) -> Parts:
    parts = without_overlap(by_part(records, options, report), options, report)
    spelled = age_bands.standard(list(parts.labels[AGE].unique()), report)
    # A file that never writes 0, and lacks many rows, lists only the dates with a case.
    sparse = parts.counts.isna().mean(axis=None) > 0.1 and parts.counts.min(axis=None) == 1
    return replace(parts, labels=parts.labels.replace({AGE: spelled}), sparse=parts.sparse | sparse)
