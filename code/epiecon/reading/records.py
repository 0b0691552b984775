"""From a table, long or wide, to dated counts for one region."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from epiecon.errors import DataError
from epiecon.reading import clocks, counts, names, regions
from epiecon.reading.evidence import Clues
from epiecon.reading.numbers import is_number, parse_numbers
from epiecon.reading.tables import Table, as_text, distinct
from epiecon.reading.text import Report, counted, key, listed, words

# The Robert Koch Institute's rows are batches, and -1 in a second column withdraws one.
_RKI_STATUS = {"anzahlfall": "neuerfall", "anzahltodesfall": "neuertodesfall"}


@dataclass(frozen=True)
class Records:
    """Rows of `date`, `count` and `who`, indexed by line. `who` is a position in `labels`.

    `name` is what the counts are called. `kind`, and a `sample` of other places' counts, are more
    evidence of whether they are running totals. `itemized` says that rows are batches of cases.
    """

    rows: pd.DataFrame
    labels: pd.DataFrame
    name: str
    kind: Clues[bool] = field(default_factory=dict)
    itemized: bool = False
    sample: pd.Series | None = None


def read_records(
    table: Table, wanted: Mapping[str, str | int | None], age: str | None = None
) -> dict[str, Records]:
    """Read those measures of `wanted` that the table has, each from its column if one is given."""
    if len(table.dates) > 2:
        return {"cases": _wide(table, age)}
    times = clocks.find_clocks(table, [name for name in table.columns if name != age])
    taken = [name for clock in times for name in clock]
    free = [name for name in table.columns if name not in taken]
    labels = _labels(table, [name for name in free if not names.has(name, names.DATE)], age)
    own = regions.own_columns(table, free, labels)
    # A region's columns are its provinces, unless one of them says what it counts.
    provinces = len(own) > 1 and not any(map(names.is_quantity, own.values()))
    found: dict[str, list[str]] = {}
    numbers: list[str] = []
    for measure, given in wanted.items():
        called = {n: own.get(n, n) for n in own or free if n not in numbers and n != age}
        named = list(own) * (provinces and measure == "cases")
        named = named if given is None else [table.find(given)]
        found[measure] = named or counts.candidates(table, called, measure, len(wanted) > 1)
        numbers += found[measure]
    if clash := [name for name in numbers if name in taken]:
        raise DataError(f"column {clash[0]!r} holds the dates, and not the counts")
    if not numbers:
        raise DataError(
            f"found no counts among the columns {listed(table.columns)}. "
            "If each row is one patient, count the rows of each date first"
        )
    labels = [name for name in labels if name not in numbers]
    status = [name for name in free if key(name) in _RKI_STATUS.values()]
    loaded = table.load([*numbers, *(texts := [*taken, *labels, *table.where, *status])])
    frame = loaded[list(dict.fromkeys(texts))].apply(as_text)  # Counts wait for the rows' choice.
    _fill_merged(frame, [*taken, *labels], loaded[numbers[0]], table.report)
    clock = clocks.choose_clock(times, frame, table.report)
    written, dates = clocks.tell_time(table, frame[list(clock)])
    frame = frame[_dated(written, dates, loaded[numbers[0]], table.report)]
    most = dates.value_counts().max()
    labels = [name for name in labels if name == age or _is_label(table, frame[name], most)]
    frame = frame[regions.select(table, frame, labels, None if own else table.options.region)]
    (who, whose), kept = distinct(frame[labels]), loaded.loc[frame.index]

    def rows(name: str, report: Report = table.report) -> pd.DataFrame:
        values = parse_numbers(as_text(kept[name]), report, table.options.decimal, table.delimiter)
        return pd.DataFrame({"date": dates[frame.index], "count": values, "who": who})

    def records(measure: str) -> Records:
        called = {name: own.get(name, name) for name in found[measure]}
        if provinces and len(called) > 1:
            return joined([Records(rows(n), whose.assign(place=own[n]), "counts") for n in called])
        name, kind = counts.choose(called, lambda one: rows(one, Report()), measure, table.report)
        text = called[name] or "counts"  # A place's name says nothing of its counts.
        flags = [one for one in status if key(one) == _RKI_STATUS.get(key(name))]
        if (withdrawn := (frame[flags] == "-1").any(axis=1)).any():
            left = f"{counted(withdrawn.sum(), 'row')} of {measure}"
            table.report.cautions.append(f"Left out {left} that RKI has withdrawn.")
        return Records(rows(name)[~withdrawn], whose, text, kind, key(name) in _RKI_STATUS)

    return {measure: records(measure) for measure in found if found[measure]}


def joined(every: list[Records]) -> Records:
    """Put the rows one after another, with the labels that all of them have."""
    firsts = np.cumsum([0, *(len(one.labels) for one in every)])
    rows = [one.rows.assign(who=one.rows["who"] + firsts[k]) for k, one in enumerate(every)]
    labels = pd.concat([one.labels for one in every], join="inner", ignore_index=True)
    return replace(every[0], rows=pd.concat(rows), labels=labels)


def _labels(table: Table, free: list[str], age: str | None) -> list[str]:
    """List the columns that may say whose cases a row holds: text, or numbers that may be codes."""

    def coded(name: str) -> bool:
        if names.is_part(name):
            return len(words(name)) < 3 and not any(map(str.isdecimal, words(name)))
        few = 1 < len(set(table.head[name])) < len(table.head[name]) / 5
        return few and table.mostly(name, str.isdecimal)

    codes = [n for n in free if not names.is_quantity(n)]
    return [n for n in free if n == age or table.is_text(n) or (n in codes and coded(n))]


def _is_label(table: Table, cells: pd.Series, most: int) -> bool:
    """Tell numbered places, which recur among the `most` rows of a date, from measurements."""
    sure = all(names.is_part(word) or names.is_bookkeeping(word) for word in words(cells.name))
    return (sure and most > 1) or table.is_text(cells.name) or cells.nunique() < 2 * most


def _dated(written: pd.Series, dates: pd.Series, cells: pd.Series, report: Report) -> pd.Series:
    """Mark the rows with a date. Remarks and totals are reported; a mistyped date is an error."""
    undated, remarks, lost = dates.isna(), [], []
    for (line, text), count in zip(written[undated].items(), as_text(cells[undated]), strict=True):
        if not is_number(count) or names.has(text, names.TOTALS):
            remarks += [line] if text or count else []
        elif any(map(str.isdigit, text)):
            raise DataError(f"line {line}: {listed([text])} in {written.name!r} is not a date")
        else:
            lost.append(f"line {line}, with {count}")
    report._skipped(remarks, "of remarks or totals")
    if lost:
        rows = counted(len(lost), "row")
        report.cautions.append(f"Left out {rows} with a count but no date; the first is {lost[0]}.")
    return ~undated


def _fill_merged(
    frame: pd.DataFrame, headings: list[str], count: pd.Series, report: Report
) -> None:
    """Repeat a date or place that is written once for a block of rows, as in a merged cell."""
    for name in [name for name in headings if (frame[name] == "").mean() > 0.1]:
        cells = frame.loc[as_text(count).map(is_number).astype(bool), name]
        written = cells[cells != ""]
        sparse = len(cells) > 3 and len(written) < 0.6 * len(cells)
        if sparse and cells.iloc[0] and written.is_unique:
            frame.loc[cells.index, name] = cells.mask(cells == "").ffill()
            report.notes.append(f"Blank cells in {name!r} repeat the one above, as if merged.")


def _wide(table: Table, age: str | None) -> Records:
    options, report, dated = table.options, table.report, list(table.dates)
    if options.date_column is not None or options.count_column is not None:
        remedy = "leave out --date-column and --count-column"
        raise DataError(f"the file has a column for each date: {remedy}")
    labels = _labels(table, [name for name in table.columns if name not in table.dates], age)
    report.notes.append(f"Each of {len(dated):,} dates has a column.")
    _, dates = clocks.tell_time(table, pd.DataFrame({"header": table.dates.values()}))
    if dates.isna().any():
        raise DataError("the header mixes dates and week codes")
    # The rows are chosen before their counts are loaded, since nearly every cell is a count.
    frame = table.load([*labels, *table.where, dated[0], dated[-1]]).apply(as_text)
    ends = frame[[dated[0], dated[-1]]].astype(object).map(is_number)
    if bare := set(frame.index[~ends.any(axis=1)]):
        filled = table.cells(dated, bare).map(is_number).astype(bool).groupby("line").any()
        frame = frame.drop(remarks := list(filled.index[~filled]))
        report._skipped(remarks, "with no counts")
    frame = frame[regions.select(table, frame, labels, options.region)]
    written, (who, whose) = table.cells(dated, set(frame.index)), distinct(frame[labels])
    rows = parse_numbers(written, report, options.decimal, table.delimiter).to_frame("count")
    rows = rows.assign(date=np.tile(dates, len(who)), who=who.repeat(len(dated)))
    records = Records(rows, whose, "counts")
    if not {"provincestate", "countryregion"} <= (headings := set(map(key, table.columns))):
        return records
    table.titles += ["Population, a column of JHU's file of deaths"] * ("population" in headings)
    sums = [sum(float(cell) for cell in table.head[day] if cell.isdecimal()) for day in dated]
    kind: Clues[bool] = {"the header is that of JHU's running totals": [True]}
    return replace(records, kind=kind, sample=pd.Series(sums, dates).sort_index())
