"""Weekly cases and deaths by age, from tables with a row for each date and age band."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from os import PathLike

import numpy as np
import pandas as pd

from epiecon.errors import DataError, ParameterError, check_choice
from epiecon.reading import age_bands, columns, names
from epiecon.reading.accumulation import is_cumulative
from epiecon.reading.numbers import parse_numbers
from epiecon.reading.options import Options
from epiecon.reading.records import dated_rows
from epiecon.reading.sources import Source
from epiecon.reading.tables import Table, open_table
from epiecon.reading.text import Report, counted, key, listed, words

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MEASURES = ("cases", "deaths")
_AGE = frozenset(words("age ages agegroup alter altersgruppe edad età idade leeftijd возраст 年齢"))
_DEATHS = frozenset(
    words(
        "deaths death died dead fatalities tote todesfall todesfälle décès decessi deceduti "
        "muertes fallecidos óbitos смерти умерло 死亡"
    )
)
_WEEK = pd.Timedelta(days=7)


@dataclass(frozen=True, kw_only=True)
class AgeOptions(Options):
    """The options of `read_cases`, and those that only a table by age needs."""

    age_column: str | int | None = None
    deaths_column: str | int | None = None
    groups: Sequence[str] | None = None
    week_ends: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("week_ends", self.week_ends, [None, *WEEKDAYS])
        if isinstance(self.groups, str):
            raise ParameterError('groups must be a list, such as ["20-49", "50+"]')
        if self.region or self.where or self.duplicates:
            raise ParameterError("region, where and duplicates do not apply to a table by age")


@dataclass(frozen=True, kw_only=True, eq=False)
class AgeReading:
    """New cases and deaths, with a row for each week and a column for each age group."""

    cases: pd.DataFrame
    deaths: pd.DataFrame
    report: Report


def read_ages(*sources: Source, options: AgeOptions | None = None) -> AgeReading:
    """Join the files, merge their age bands into groups, and add up whole weeks.

    Rows may be daily or weekly, and new or cumulative. A row repeated exactly counts once. A week
    in which a running total falls is left negative, and the regressions drop it.

    >>> rows = [f"2020-03-{day:02},{age},{day},1" for day in (1, 8) for age in ("20-59", "60+")]
    >>> text = "\\n".join(["date,age,new cases,new deaths", *rows])
    >>> read_ages(text.encode()).cases.sum().to_dict()
    {'20-59': 9.0, '60+': 9.0}
    """
    if not sources:
        raise ParameterError("name at least one file")
    options, report = options or AgeOptions(), Report()
    files = [_read_file(source, options, report, len(sources) > 1) for source in sources]
    headers = files[0][1]
    if len({tuple(map(names.accumulation, named.values())) for _, named in files}) > 1:
        found = listed(dict.fromkeys(name for _, named in files for name in named.values()))
        raise DataError(f"the files seem to count in different ways: their columns are {found}")
    rows = pd.concat([part for part, _ in files], ignore_index=True)
    members = age_bands.merge(rows["age"].unique(), options.groups, report)
    kept = [label for labels in members.values() for label in labels]
    rows = _without_repeats(rows[rows["age"].isin(kept)], report)
    tables = {one: rows.pivot(index="date", columns="age", values=one) for one in MEASURES}
    cumulative = _accumulations(tables, headers, options.cumulative, report)
    ends, daily = _week_ends(tables["cases"].index, any(cumulative.values()), options, report)
    weekly = {}
    for measure, counts in tables.items():
        new = _by_week(counts, measure, ends, daily, cumulative[measure], options, report)
        weekly[measure] = pd.DataFrame(
            {name: new[one].sum(axis=1) for name, one in members.items()}
        )
        if (falls := np.argwhere(weekly[measure].to_numpy() < 0)).size:
            report.cautions.append(
                f"New {measure} are negative in {counted(len(falls), 'group-week')}, which cannot "
                f"be used; the first ends on {ends[falls[0, 0]]:%Y-%m-%d}."
            )
    return AgeReading(cases=weekly["cases"], deaths=weekly["deaths"], report=report)


def _read_file(
    source: Source, options: AgeOptions, report: Report, several: bool
) -> tuple[pd.DataFrame, dict[str, str]]:
    label = f"{source}: " if several and isinstance(source, str | PathLike) else ""
    own = Report()
    try:
        with open_table(
            source, own, encoding=options.encoding, sheet=options.sheet, progress=options.progress
        ) as table:
            rows, headers = _read_table(table, options, own)
    except DataError as error:
        raise DataError(f"{label}{error}") from None
    report.notes.append(label + " ".join(own.notes))
    report.cautions += [label + caution for caution in own.cautions]
    return rows.assign(file=label), headers


def _read_table(
    table: Table, options: AgeOptions, report: Report
) -> tuple[pd.DataFrame, dict[str, str]]:
    if table.head.empty:
        raise DataError("the file has a header but no rows of data")
    age = _find(table, "age", options.age_column, _AGE)
    deaths = _find(table, "deaths", options.deaths_column, _DEATHS)
    clocks = [one for one in columns.find_clocks(table, options.date_column) if age not in one]
    if not clocks:
        raise DataError(f"found no dates apart from those in the age column {age!r}")
    taken = {age, deaths, *(name for clock in clocks for name in clock)}
    cases = columns.find_count(table, taken, options.count_column, report)
    report.notes.append(f"Ages are from {age!r} and deaths from {deaths!r}.")
    frame = table.load([*taken, cases])
    written, dates = columns.tell_time(
        frame, columns.choose_clock(clocks, frame, report), options, report
    )
    frame = frame[dated_rows(written, dates, frame[cases], report)]
    if frame.empty:
        raise DataError("the file has no row with both a date and a count")
    headers = {"cases": cases, "deaths": deaths}
    counts = {
        measure: parse_numbers(frame[name], report, options.decimal, table.delimiter)
        for measure, name in headers.items()
    }
    ages = frame[age].map({label: age_bands.standard(label) for label in frame[age].unique()})
    rows = pd.DataFrame({"date": dates[frame.index], "age": ages, **counts})
    return rows.rename_axis("line").reset_index(), headers


def _find(table: Table, role: str, given: str | int | None, vocabulary: frozenset[str]) -> str:
    if given is not None:
        return table.find(given)
    found = [
        one for one in table.columns if names.has(one, vocabulary) and not names.is_derived(one)
    ]
    found = [name for name in found if key(name) == role] or found
    if len(found) != 1:
        problem = "several columns could be" if found else "no column is named as"
        raise DataError(
            f"{problem} the {role}: pass --{role}-column with one of "
            f"{listed(found or table.columns, 30)}"
        )
    return found[0]


def _without_repeats(rows: pd.DataFrame, report: Report) -> pd.DataFrame:
    distinct = rows.drop_duplicates(["date", "age", *MEASURES])
    clashes = distinct[distinct.duplicated(["date", "age"], keep=False)]
    if len(clashes):
        one, other = clashes.sort_values(["date", "age"], kind="stable").head(2).itertuples()
        raise DataError(
            f"{one.file}line {one.line} and {other.file}line {other.line} give different counts "
            f"for ages {one.age} on {one.date:%Y-%m-%d}. Keep one row for each date and age, "
            "adding up any split by sex or place"
        )
    if repeats := len(rows) - len(distinct):
        report.cautions.append(f"Left out {counted(repeats, 'row')} that repeat others exactly.")
    return distinct


def _accumulations(
    tables: dict[str, pd.DataFrame], headers: dict[str, str], given: bool | None, report: Report
) -> dict[str, bool]:
    totals = {measure: counts.sum(axis=1, skipna=False) for measure, counts in tables.items()}
    cases = deaths = is_cumulative(totals["cases"], headers["cases"], given, report)
    # Deaths are often too few to show their kind, and then they are taken to match the cases.
    with suppress(DataError):
        if totals["deaths"].any():
            deaths = is_cumulative(totals["deaths"], headers["deaths"], given, Report())
    if deaths != cases:
        kind = "running totals" if deaths else "new counts"
        report.cautions.append(f"Unlike the cases, the deaths were read as {kind}.")
    return {"cases": cases, "deaths": deaths}


def _week_ends(
    dates: pd.DatetimeIndex, cumulative: bool, options: AgeOptions, report: Report
) -> tuple[pd.DatetimeIndex, bool]:
    """Give the last day of each whole week, and say whether the rows are finer than weeks."""
    daily = dates.day_of_week.nunique() > 1
    weekday = (options.week_ends or "sunday") if daily else WEEKDAYS[dates[0].day_of_week]
    if options.week_ends not in {None, weekday}:
        raise DataError(f"the rows are weekly, on {weekday.title()}s: leave out --week-ends")
    if daily and not cumulative and np.median(np.diff(dates)) >= _WEEK:
        raise DataError("the rows are neither daily nor seven days apart, so weeks cannot be made")
    # A first running total is only a starting point, since it holds all earlier weeks.
    first = dates[0] + pd.Timedelta(days=7 if cumulative else 6 * daily)
    ends = pd.date_range(first, dates[-1], freq=f"W-{weekday[:3].upper()}", name="week")
    if ends.empty:
        raise DataError(f"there is no whole week from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}")
    how = f"added up into weeks that end on {weekday.title()} (--week-ends)" if daily else "weekly"
    report.notes.append(
        f"The rows are {how}: {counted(len(ends), 'whole week')}, from {ends[0]:%Y-%m-%d} "
        f"to {ends[-1]:%Y-%m-%d}."
    )
    if outside := int(((dates < ends[0] - _WEEK) | (dates > ends[-1])).sum()):
        report.cautions.append(f"Left out {counted(outside, 'date')} in a part week at either end.")
    return ends, daily


def _by_week(
    counts: pd.DataFrame,
    measure: str,
    ends: pd.DatetimeIndex,
    daily: bool,
    cumulative: bool,
    options: AgeOptions,
    report: Report,
) -> pd.DataFrame:
    if cumulative:
        needed = counts.reindex(ends.insert(0, ends[0] - _WEEK))
    else:
        days = pd.date_range(end=ends[-1], periods=7 * len(ends))
        needed = counts.reindex(days if daily else ends)
    if (gaps := np.argwhere(needed.isna().to_numpy())).size:
        where = f"ages {needed.columns[gaps[0, 1]]} on {needed.index[gaps[0, 0]]:%Y-%m-%d}"
        if options.missing != "zero":
            other = ", choose another --week-ends" if cumulative and daily else ""
            raise DataError(
                f"there is no count of {measure} for {where}. Add it{other}, or pass "
                "--missing zero if a missing count means that there was nothing new"
            )
        report.cautions.append(
            f"Took {counted(len(gaps), 'missing count')} of {measure} to mean nothing new, "
            f"the first for {where}."
        )
        if cumulative:
            needed = counts.ffill().reindex(needed.index, method="ffill")
        needed = needed.fillna(0)
    if cumulative:
        return needed.diff().iloc[1:]
    return needed.groupby(ends.repeat(7)).sum() if daily else needed
