"""From a file to new cases by date."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from epiecon.errors import DataError
from epiecon.reading import names
from epiecon.reading.accumulation import is_cumulative
from epiecon.reading.counts import is_rolling
from epiecon.reading.options import Options
from epiecon.reading.overlaps import without_overlap
from epiecon.reading.parts import Parts, by_part
from epiecon.reading.records import Records, read_records
from epiecon.reading.series import new_cases
from epiecon.reading.sources import Source
from epiecon.reading.tables import open_table
from epiecon.reading.text import Report
from epiecon.results import Result


@dataclass(frozen=True, eq=False)
class Reading(Result):
    """The cases in a file, with an account of how they were read.

    - `cases`: new cases by date, in people per `step`. A week is dated as the file dates it.
    - `step`: the days between counts, 1 or 7.
    - `report`: the notes and cautions.
    """

    cases: pd.Series
    step: int
    report: Report

    @classmethod
    def from_file(cls, source: Source, region: str | None = None, **options: Any) -> "Reading":
        """Read a file as `read_cases` does, with the same arguments and warnings."""
        reading = read(source, Options(region=region, **options))
        reading.report._warn()
        return reading

    def to_frame(self) -> pd.DataFrame:
        """Give the new `cases` and their running `total`, by date."""
        return pd.DataFrame({"cases": self.cases, "total": self.cases.cumsum()})


def read(source: Source, options: Options) -> Reading:
    report = Report()
    with open_table(source, options, report) as table:
        records = read_records(table, {"cases": options.count_column})["cases"]
    parts = without_overlap(by_part(records, options, report), options, report)
    parts = with_kind(records, parts, options, report)
    # What the user named needs no caution. Labels and titles speak only where the column does not.
    labels = [cells.iloc[0] for name, cells in records.labels.items() if name not in table.where]
    titles = [*filter(names.counts_only, labels), *table.titles]
    said = [] if options.count_column else [(records.name, names.measure(records.name))]
    said += [(one, names.subject(one)) for one in titles if not names.measure(records.name)]
    if other := [text for text, measure in said if measure not in {"cases", None}]:
        report.cautions.append(f"{other[0]!r} says that these counts are not cases.")
    cases, step = new_cases(parts, report)
    cases = cases.astype("int64") if (cases % 1 == 0).all() else cases
    cases = cases.rename("cases").rename_axis("date")
    cases.attrs["notes"] = report.notes + report.cautions
    return Reading(cases, step, report)


def with_kind(records: Records, parts: Parts, options: Options, report: Report) -> Parts:
    """Settle whether the counts are running totals, and caution if they seem not to be counts."""
    name, counts = records.name, parts.counts
    if names.is_derived(name) or is_rolling(name, counts.sum(axis=1)):
        report.cautions.append(f"{name!r} sounds like a rate, rolling sum or stock, not a count.")
    elif ((counts - counts.round()).abs() > 0).any(axis=None):
        report.cautions.append(f"{name!r} holds fractions, so it may be a rate or an average.")
    if records.itemized and not options.cumulative:
        report.notes.append("Each row is a batch of new cases, and each date's rows were added up.")
        return parts
    totals = counts.ffill().sum(axis=1) if len(counts.columns) > 1 else counts.iloc[:, 0]
    totals = totals if records.sample is None else records.sample
    cumulative = is_cumulative(totals, name, options.cumulative, report, records.kind)
    if cumulative and parts.batches:
        raise DataError(
            "the running totals have duplicate rows for most dates: pass --duplicates sum if they "
            "are separate groups, or --duplicates last if they are revisions"
        )
    return replace(parts, cumulative=cumulative)


def read_cases(
    source: Source,
    region: str | None = None,
    *,
    date_column: str | int | None = None,
    count_column: str | int | None = None,
    cumulative: bool | None = None,
    dayfirst: bool | None = None,
    where: Mapping[str, str] | None = None,
    duplicates: str | None = None,
    missing: str | None = None,
    decimal: str | None = None,
    weeks: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    progress: bool = True,
) -> pd.Series:
    """Read new cases by date, daily or weekly, from delimited text or an .xlsx workbook.

    `source` is a path, an open file or bytes, of at most 1 GB. Every other argument is worked out
    if the file leaves no doubt. Otherwise a `DataError` names the choices and the command's flag,
    which is the argument of the same name: `--no-dayfirst` is `dayfirst=False`.

    - `region`: a place named in any column, or "all". Its provinces and age groups are added up.
    - `date_column`, `count_column`: a name in any letter case, or a position from 1. Dates
      in several columns are named as "year,week" or "year,month,day".
    - `cumulative`: whether the counts are running totals.
    - `dayfirst`: whether 1/2/2020 is in February.
    - `where`: keeps the rows with these values, as in `{"type": "confirmed"}`.
    - `duplicates`: "sum", "first" or "last", for rows of the same date.
    - `missing`: "unreported" leaves a date with no count out of the index; "zero" fills it in.
    - `decimal`: "." or ",". `weeks`: "iso" or "mmwr". `encoding`: as "cp1251". `sheet`: a name.
    - `progress`: whether a read of over a second shows a bar.

    The result's `attrs["notes"]` says how the file was read. Whatever was left out or filled in
    unasked is also a `DataWarning`. A fall in a running total stays as a negative count.

    >>> cases = read_cases(b"Date;Total cases\\n30.03.2020;980\\n31.03.2020;1.204")
    >>> cases.tolist()
    [980, 224]
    >>> cases.attrs["notes"][0]
    'Read utf-8 text separated by semicolons, with the header on line 1.'
    """
    reading = read(source, Options(**{k: v for k, v in locals().items() if k != "source"}))
    reading.report._warn()
    return reading.cases
