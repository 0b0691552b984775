"""From a file to new cases by date."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from epiecon.errors import DataError
from epiecon.reading.accumulation import is_cumulative
from epiecon.reading.groups import by_part
from epiecon.reading.options import Options
from epiecon.reading.records import read_records
from epiecon.reading.series import new_cases
from epiecon.reading.sources import Source
from epiecon.reading.tables import open_table
from epiecon.reading.text import Report


@dataclass(frozen=True)
class Reading:
    """New cases, `step` days apart, and the report of how they were read."""

    cases: pd.Series
    step: int
    report: Report


def read(source: Source, options: Options) -> Reading:
    report = Report()
    with open_table(
        source,
        report,
        encoding=options.encoding,
        sheet=options.sheet,
        hints=options.hints,
        progress=options.progress,
    ) as table:
        records = read_records(table, options, report)
    parts, itemized = by_part(records, options.duplicates, report)
    if records.itemized and not options.cumulative:
        cumulative = False
        report.notes.append("Each row is a batch of new cases, and each date's rows were added up.")
    else:
        totals = parts.ffill().sum(axis=1) if len(parts.columns) > 1 else parts.iloc[:, 0]
        cumulative = is_cumulative(totals, records.name, options.cumulative, report)
    if cumulative and itemized:
        raise DataError(
            "the running totals have duplicate rows for most dates: pass --duplicates sum if they "
            "are separate groups, or --duplicates last if they are revisions"
        )
    missing = options.missing or ("zero" if itemized else "unreported")
    cases, step = new_cases(parts, cumulative, missing, report)
    cases = cases.astype("int64") if (cases % 1 == 0).all() else cases
    cases = cases.rename("cases").rename_axis("date")
    cases.attrs["notes"] = report.notes + report.cautions
    return Reading(cases, step, report)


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
    - `date_column`, `count_column`: a name in any letter case, or a position from 1.
    - `cumulative`: whether the counts are running totals.
    - `dayfirst`: whether 1/2/2020 is in February.
    - `where`: keeps the rows with these values, as in `{"type": "confirmed"}`.
    - `duplicates`: "sum", "first" or "last", for rows of the same date.
    - `missing`: "unreported" leaves a date with no count out of the index; "zero" fills it in.
    - `decimal`: "." or ",". `weeks`: "iso" or "mmwr". `encoding`: as "cp1251". `sheet`: a name.
    - `progress`: whether a read of over a second shows a bar.

    The result's `attrs["notes"]` says how the file was read, and anything left out or filled in
    is also a warning. A fall in a running total stays in the series as a negative count.

    >>> cases = read_cases(b"Date;Total cases\\n30.03.2020;980\\n31.03.2020;1.204")
    >>> cases.tolist()
    [980, 224]
    >>> cases.attrs["notes"][0]
    'Read utf-8 text separated by semicolons, with the header on line 1.'
    """
    options = Options(
        region=region,
        date_column=date_column,
        count_column=count_column,
        cumulative=cumulative,
        dayfirst=dayfirst,
        where=where,
        duplicates=duplicates,
        missing=missing,
        decimal=decimal,
        weeks=weeks,
        encoding=encoding,
        sheet=sheet,
        progress=progress,
    )
    reading = read(source, options)
    for caution in reading.report.cautions:
        warnings.warn(caution, stacklevel=2)
    return reading.cases
