"""Which columns hold the dates."""

import re

import numpy as np
import pandas as pd

from epiecon.errors import DataError
from epiecon.reading import names
from epiecon.reading.dates import SERIAL, is_date, parse_dates, parse_weeks, week_code
from epiecon.reading.evidence import settle
from epiecon.reading.tables import Table, distinct, mostly
from epiecon.reading.text import Report, key, listed, words

# One column of dates or week codes, or year and week, or year, month and day.
Clock = tuple[str, ...]

_WHOLE = re.compile(r"\d+(\.0)?")  # pandas writes 12.0 for 12 in a column that has a blank.
_YEAR, _WEEK = re.compile(r"(18|19|20)\d\d(\.0)?"), re.compile(r"(0?[1-9]|[1-4]\d|5[0-3])(\.0)?")


def find_clocks(table: Table, free: list[str]) -> list[Clock]:
    """List the ways in which the `free` columns may tell the date."""
    numeric = [n for n in free if table.mostly(n, _WHOLE.fullmatch) and not names.measure(n)]

    def named(unit: frozenset[str], other: frozenset[str]) -> list[str]:
        return [name for name in numeric if names.has(name, unit) and not names.has(name, other)]

    year, week = named(names.YEAR, names.WEEK | names.DAY), named(names.WEEK, names.DAY)
    month, day = named(names.MONTH, names.DAY), named(names.DAY, names.WEEK | names.YEAR)
    composed: list[Clock] = [(y, m, d) for y in year[:1] for m in month[:1] for d in day[:1]]
    composed += [(y, w) for y in year[:1] for w in week if table.mostly(w, _WEEK.fullmatch)][:1]
    # Under unknown names, these could as well be months or days, so they are only offered.
    years = [name for name in numeric if table.mostly(name, _YEAR.fullmatch)]
    weeks = [name for name in numeric if table.mostly(name, _WEEK.fullmatch) and name not in month]
    possible: list[Clock] = [(y, w) for y in years for w in weeks]
    if (given := table.options.date_column) is not None:
        whole = key(str(given)) in map(key, table.columns)
        chosen = tuple(map(table.find, [given] if whole else str(given).split(",")))
        if len(chosen) == 3 or (len(chosen) == 1 and _tells_time(table, chosen[0], chosen=True)):
            return [chosen]
        if clocks := [clock for clock in composed + possible if set(chosen) <= set(clock)]:
            return clocks[:1]
        raise DataError(
            f"column {chosen[-1]!r} holds no dates, but {listed(table.head[chosen[-1]][:3])}. "
            "Name a column of dates, or several as YEAR,WEEK or YEAR,MONTH,DAY"
        )
    if clocks := [(name,) for name in free if _tells_time(table, name)] + composed:
        return clocks
    hint = "pass --date-column if they are spreadsheet day numbers or week codes such as 202012"
    for y, w in reversed(possible):
        steps = np.diff([int(cell) for cell in dict.fromkeys(table.head[w]) if cell.isdecimal()])
        if len(steps) and np.median(np.abs(steps)) == 1:
            hint = f'pass --date-column "{y},{w}" if those are years and weeks'
    raise DataError(
        f"found no dates among the columns {listed(table.columns)}. Write them with the year, "
        f"as 2020-03-21 or 2020-W12, or {hint}"
    )


def _tells_time(table: Table, name: str, chosen: bool = False) -> bool:
    counts = names.count_rank(name) is not None
    weekly = names.has(name, names.WEEK) and not counts
    # A 13th period shows that codes such as 202013 are not months.
    weekly |= chosen and any(week_code(c) and c[-2:] == "13" for c in table.head[name])
    timely = chosen or weekly or key(name) in names.DATE or "date" in words(name)
    return (timely or not counts) and table.mostly(
        name, lambda c: is_date(c) or (timely and SERIAL.fullmatch(c)) or (weekly and week_code(c))
    )


def choose_clock(clocks: list[Clock], frame: pd.DataFrame, report: Report) -> Clock:
    """Choose among several date columns, once the whole file shows which of them vary."""
    varied = [one for one in clocks if frame[one[-1]].cat.categories.str.contains(r"\d").sum() > 1]
    single = [clock[0] for clock in varied or clocks if len(clock) == 1]
    clock = (varied or clocks)[0]
    if daily := [name for name in single if not names.has(name, names.WEEK)]:
        # RKI's own daily curve is by date of report, which every case has.
        plain = {"it is named so": [name for name in daily if key(name) in {"date", "meldedatum"}]}
        clock = (settle(daily, plain, "several columns hold dates", "--date-column with one of"),)
    others = [name for name in single if (name,) != clock]
    also = f" (--date-column could name {listed(others)})" if others else ""
    report.notes.append(f"Dates are from {listed(clock)}{also}.")
    return clock


def tell_time(table: Table, cells: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Give each row's date as it was written in the clock's `cells`, and as a date."""
    clock, options, report = list(cells), table.options, table.report
    codes, parts = distinct(cells)
    joint = "-W" if len(clock) == 2 else "-"
    written = [joint.join(cell.removesuffix(".0") for cell in row) for row in parts.to_numpy()]
    if mostly(written, lambda text: week_code(text) and not SERIAL.fullmatch(text)):
        mmwr = any("mmwr" in key(name) or "epi" in key(name) for name in clock)
        fluview = "regiontype" in map(key, table.columns)
        dates = parse_weeks(written, report, options.weeks or ("mmwr" if mmwr or fluview else None))
    else:
        dates = parse_dates(written, report, options.dayfirst, table.rows.epoch)
    texts = pd.Series(pd.Categorical(written)[codes], cells.index, name=clock[0])
    return texts, pd.Series(dates[codes], cells.index)
