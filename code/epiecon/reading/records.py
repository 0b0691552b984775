"""From a table, long or wide, to dated counts for one region."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epiecon.errors import DataError, suggestion
from epiecon.reading import columns, names
from epiecon.reading.numbers import is_number, parse_numbers
from epiecon.reading.options import Options
from epiecon.reading.regions import keep_where, select_region
from epiecon.reading.tables import Table
from epiecon.reading.text import Report, counted, key, listed


@dataclass(frozen=True, kw_only=True)
class Records:
    """Aligned dates, counts and labels, indexed by line. `name` describes the counts.

    `itemized` says that rows list batches of cases, so that a date with no row had none.
    """

    dates: pd.Series
    counts: pd.Series
    labels: pd.DataFrame
    name: str
    itemized: bool = False

    def keep(self, rows: pd.Series) -> "Records":
        mask = np.asarray(rows)
        parts = {part: getattr(self, part)[mask] for part in ("dates", "counts", "labels")}
        return replace(self, **parts)


def read_records(table: Table, options: Options, report: Report) -> Records:
    if dated := columns.dated_headers(table):
        return _wide(table, dated, options, report)
    return _long(table, options, report)


def dated_rows(
    written: pd.Series, dates: pd.Series, counts: pd.Series, report: Report
) -> pd.Series:
    """Mark the rows with a date. Remarks and totals are reported; a mistyped date is an error."""
    undated = dates.isna()
    remarks, lost = [], []
    for line, text, count in zip(
        written.index[undated], written[undated], counts[undated], strict=True
    ):
        if not is_number(count) or names.has(text, names.TOTALS):
            remarks += [line] if text or count else []
        elif any(map(str.isdigit, text)):
            raise DataError(f"line {line}: {listed([text])} in {written.name!r} is not a date")
        else:
            lost.append((line, count))
    if remarks:
        report.notes.append(
            f"Skipped {counted(len(remarks), 'line')} of remarks or totals, from line {remarks[0]}."
        )
    if lost:
        report.cautions.append(
            f"Left out {counted(len(lost), 'row')} with a count but no date; "
            f"the first is line {lost[0][0]}, with {lost[0][1]}."
        )
    return ~undated


def _long(table: Table, options: Options, report: Report) -> Records:
    if table.head.empty:
        raise DataError("the file has a header but no rows of data")
    clocks = columns.find_clocks(table, options.date_column)
    taken = {name for clock in clocks for name in clock}
    region, given = options.region, options.count_column
    if region and (own := [name for name in table.columns if key(name) == key(region)]):
        # Each region has a column of its own.
        region, given = None, given or own[0]
    elif region and given is None and not columns.find_labels(table, taken):
        raise DataError(
            f"no row or column is named {region!r}.{suggestion(region, table.columns)} "
            "If the file holds one place, leave out --region"
        )
    count = columns.find_count(table, taken, given, report)
    dated = {name for name in table.columns if names.has(name, names.DATE)}
    labels = columns.find_labels(table, taken | dated | {count})
    where = {table.find(name): value for name, value in (options.where or {}).items()}
    rki = key(count) == "anzahlfall"
    status = [name for name in table.columns if rki and key(name) == "neuerfall"]
    frame = table.load([*taken, count, *labels, *where, *status])

    _fill_merged(frame, [*taken, *labels], count, report)
    clock = columns.choose_clock(clocks, frame, report)
    written, dates = columns.tell_time(frame, clock, options, report)
    frame = frame[dated_rows(written, dates, frame[count], report)]
    if status and (withdrawn := frame[status[0]] == "-1").any():
        report.notes.append(f"Left out {counted(withdrawn.sum(), 'row')} that RKI has withdrawn.")
        frame = frame[~withdrawn]
    frame = _selected(frame, labels, where, region, report)
    return Records(
        dates=dates[frame.index],
        counts=parse_numbers(frame[count], report, options.decimal, table.delimiter),
        labels=frame[labels],
        name=count,
        itemized=rki,
    )


def _fill_merged(frame: pd.DataFrame, headings: list[str], count: str, report: Report) -> None:
    """Repeat a date or place that is written once for a block of rows, as in a merged cell."""
    counted_rows = frame[count].isin([text for text in frame[count].unique() if is_number(text)])
    for name in headings:
        cells = frame.loc[counted_rows, name]
        written = cells[cells != ""]
        if (
            len(cells) > 3
            and cells.iloc[0]
            and len(written) < 0.6 * len(cells)
            and written.is_unique
        ):
            frame.loc[counted_rows, name] = cells.mask(cells == "").ffill()
            report.notes.append(
                f"Blank cells in {name!r} repeat the one above, as merged cells do."
            )


def _wide(table: Table, dated: list[str], options: Options, report: Report) -> Records:
    if options.date_column is not None or options.count_column is not None:
        raise DataError(
            "the file has a column for each date: leave out --date-column and --count-column"
        )
    labels = columns.find_labels(table, set(dated))
    where = {table.find(name): value for name, value in (options.where or {}).items()}
    headers = pd.DataFrame({"header": [name.partition(" (column ")[0] for name in dated]})
    report.notes.append(f"Each of {len(dated):,} dates has a column.")
    _, dates = columns.tell_time(headers, ("header",), options, report)
    if dates.isna().any():
        raise DataError("the header mixes dates and week codes")
    # The rows are chosen before their counts are loaded, since nearly every cell is a count.
    frame = table.load([*labels, *where, dated[0], dated[-1]])
    if bare := set(frame.index[~_has_counts(frame[[dated[0], dated[-1]]])]):
        rest = table.load(dated, only=bare)
        if len(remarks := rest.index[~_has_counts(rest)]):
            frame = frame.drop(remarks)
            report.notes.append(
                f"Skipped {counted(len(remarks), 'line')} with no counts, from line {remarks[0]}."
            )
    frame = _selected(frame, labels, where, options.region, report)
    texts = table.load(dated, only=set(frame.index)).to_numpy()
    lines = frame.index.repeat(len(dated))
    cells = pd.Series(texts.ravel(), lines, dtype=object, name="counts")
    headings = set(map(key, table.columns))
    jhu = {"provincestate", "countryregion"} <= headings
    if jhu and "population" in headings:
        report.cautions.append("This looks like JHU's file of deaths, and not that of cases.")
    return Records(
        dates=pd.Series(np.tile(dates, len(frame)), lines),
        counts=parse_numbers(cells, report, options.decimal, table.delimiter),
        labels=frame.loc[lines, labels],
        name="JHU's cumulative series" if jhu else "counts",
    )


def _has_counts(cells: pd.DataFrame) -> np.ndarray:
    return np.array([any(map(is_number, row)) for row in cells.to_numpy()])


def _selected(
    frame: pd.DataFrame,
    labels: list[str],
    where: dict[str, str],
    region: str | None,
    report: Report,
) -> pd.DataFrame:
    if frame.empty:
        raise DataError("the file has no row with both a date and a count")
    for name, value in where.items():
        frame = frame[keep_where(frame[name], str(value), report)]
    # A place chosen with `where` may have parts, which are added up as a region's are.
    if region is None and any(names.place_level(name) is not None for name in where):
        inner = min(level for name in where if (level := names.place_level(name)) is not None)
        labels = [name for name in labels if (names.place_level(name) or 0) < inner]
    return frame[select_region(frame[labels], region, report)]
