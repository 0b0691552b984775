"""Which columns hold the dates, the counts and the labels, judged from a table's first rows."""

from collections.abc import Callable

import pandas as pd

from epiecon.errors import DataError
from epiecon.reading import names
from epiecon.reading.dates import is_date, is_serial, is_week, parse_dates, parse_weeks
from epiecon.reading.numbers import is_blank, is_number
from epiecon.reading.options import Options
from epiecon.reading.tables import Table
from epiecon.reading.text import Report, key, listed, words

# One column of dates or week codes, or year and week, or year, month and day.
Clock = tuple[str, ...]


def _mostly(cells: pd.Series, test: Callable[[str], bool]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell)]
    verdicts = {cell: test(cell) for cell in set(filled)}
    return 2 * sum(verdicts[cell] for cell in filled) > len(filled)


def dated_headers(table: Table) -> list[str]:
    """List the columns named by a date, if the table is wide: a column to each date."""
    dated = [name for name in table.columns if is_date(name.partition(" (column ")[0])]
    return dated if len(dated) > 2 else []


def find_clocks(table: Table, given: str | int | None) -> list[Clock]:
    """List the ways in which the table may tell the date."""

    def named(vocabulary: frozenset[str]) -> list[str]:
        numeric = (name for name in table.columns if _mostly(table.head[name], str.isdecimal))
        return [name for name in numeric if names.has(name, vocabulary) and len(words(name)) < 3]

    year, month, day, week = map(named, (names.YEAR, names.MONTH, names.DAY, names.WEEK))
    composed: list[Clock] = [(y, m, d) for y in year[:1] for m in month[:1] for d in day[:1]]
    composed += [(y, w) for y in year[:1] for w in week[:1] if y != w]
    if given is not None:
        name = table.find(given)
        if _tells_time(name, table.head[name], chosen=True):
            return [(name,)]
        if clocks := [clock for clock in composed if name in clock]:
            return clocks[:1]
        raise DataError(f"column {name!r} holds no dates, but {listed(table.head[name][:3])}")
    single: list[Clock] = [(n,) for n in table.columns if _tells_time(n, table.head[n])]
    if not single + composed:
        raise DataError(
            f"found no dates among the columns {listed(table.columns)}. Write them with the year, "
            "as 2020-03-21 or 2020-W12, or pass --date-column if they are spreadsheet day numbers"
        )
    return single + composed


def _tells_time(name: str, cells: pd.Series, chosen: bool = False) -> bool:
    weekly = names.has(name, names.WEEK) and names.count_rank(name) is None
    timely = chosen or weekly or key(name) in names.DATE or "date" in words(name)
    if not timely and names.count_rank(name) is not None:
        return False
    return _mostly(
        cells,
        lambda cell: (
            is_date(cell) or (timely and is_serial(cell)) or (weekly and is_week(cell, bare=True))
        ),
    )


def choose_clock(clocks: list[Clock], frame: pd.DataFrame, report: Report) -> Clock:
    """Choose among several date columns, once the whole file shows which of them vary."""

    def distinct(clock: Clock) -> int:
        cells = frame[list(clock)].drop_duplicates()
        return (
            len(cells) if len(clock) > 1 else sum(any(map(str.isdigit, c)) for c in cells[clock[0]])
        )

    varied = [clock for clock in clocks if distinct(clock) > 1] or clocks
    single = [clock for clock in varied if len(clock) == 1] or varied[:1]
    finest = [c for c in single if not names.has(c[0], names.WEEK)] or single[:1]
    # RKI's own daily curve is by date of report, which every case has.
    usual = [clock for clock in finest if key(clock[0]) in {"date", "meldedatum"}] or finest
    if len(usual) > 1:
        raise DataError(
            f"several columns hold dates: pass --date-column with one of "
            f"{listed(clock[0] for clock in usual)}"
        )
    others = [clock[0] for clock in single if clock != usual[0]]
    also = f" (--date-column could name {listed(others)})" if others else ""
    report.notes.append(f"Dates are from {listed(usual[0])}{also}.")
    return usual[0]


def tell_time(
    frame: pd.DataFrame, clock: Clock, options: Options, report: Report
) -> tuple[pd.Series, pd.Series]:
    """Give each row's date as it was written, and as a date."""
    cells = frame[clock[0]]
    for part in clock[1:]:
        cells = cells + ("-W" if len(clock) == 2 else "-") + frame[part]
    cells = cells.rename(clock[0])
    bare = names.has(clock[-1], names.WEEK)
    if _mostly(cells.drop_duplicates(), lambda cell: is_week(cell, bare)):
        mmwr = any("mmwr" in key(name) or "epi" in key(name) for name in clock)
        fluview = "regiontype" in map(key, frame.columns)
        weeks = options.weeks or ("mmwr" if mmwr or fluview else None)
        return cells, parse_weeks(cells, report, weeks)
    return cells, parse_dates(cells, report, options.dayfirst)


def find_count(table: Table, taken: set[str], given: str | int | None, report: Report) -> str:
    """Choose the column of counts: the one best named for cases, or the only one with numbers."""
    others: list[str] = []
    if given is not None:
        if (name := table.find(given)) in taken:
            raise DataError(f"column {name!r} holds the dates, and not the counts")
    else:
        free = [name for name in table.columns if name not in taken]
        numeric = [
            name
            for name in free
            if _mostly(table.head[name], is_number) and not names.is_bookkeeping(name)
        ]
        ranks = {name: rank for name in free if (rank := names.count_rank(name)) is not None}
        ranks = {name: rank for name, rank in ranks.items() if not _is_text(table.head[name])}
        best = [name for name in ranks if ranks[name] == min(ranks.values())] or numeric
        if not best:
            raise DataError(
                f"found no counts among the columns {listed(table.columns)}. "
                "If each row is one patient, count the rows of each date first"
            )
        if len(best) > 1:
            raise DataError(
                f"several columns could hold the cases: pass --count-column with one of "
                f"{listed(best, 30)}"
            )
        name, others = best[0], [name for name in ranks if name != best[0]]
    also = f" (--count-column could name {listed(others)})" if others else ""
    report.notes.append(f"Counts are from {name!r}{also}.")
    if names.is_derived(name):
        report.cautions.append(f"{name!r} sounds like a rate, average or stock, and not a count.")
    return name


def _is_text(cells: pd.Series) -> bool:
    return _mostly(cells, lambda cell: not is_number(cell))


def find_labels(table: Table, taken: set[str]) -> list[str]:
    """List the columns that may say whose cases a row holds."""

    def labels(name: str) -> bool:
        known = names.place_level(name) is not None or names.is_breakdown(name)
        plain = len(words(name)) < 3 and not any(map(str.isdecimal, words(name)))
        counts = names.has(name, names.COUNTED) or names.is_derived(name)
        return _is_text(table.head[name]) or (known and plain and not counts)

    return [name for name in table.columns if name not in taken and labels(name)]
