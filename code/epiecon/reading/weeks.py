"""Cases and deaths by age, on the same whole weeks."""

import numpy as np
import pandas as pd

from epiecon.errors import DataError
from epiecon.reading.options import WEEKDAYS
from epiecon.reading.parts import AGE, Parts
from epiecon.reading.text import Report, counted
from epiecon.reading.totals import add_up

_DAY = pd.Timedelta(days=1)


def _is_daily(dates: pd.DatetimeIndex) -> bool:
    return bool(dates.day_of_week.nunique() > 1)


def whole_weeks(parts: list[Parts], given: str | None, report: Report) -> pd.DatetimeIndex:
    """Give the last day of each week that the cases, and then the deaths, cover in full."""
    dates, totals = [one.counts.index for one in parts], [one.cumulative for one in parts]
    fixed = sorted({WEEKDAYS[one[0].day_of_week] for one in dates if not _is_daily(one)})
    weekday = min(fixed, default=given or "sunday")
    if len({*fixed, given or weekday}) > 1:
        days = " and ".join(f"{day.title()}s" for day in fixed)
        raise DataError(f"the weekly rows fall on {days}, but the files and --week-ends must agree")
    # A first running total is only a starting point, since it holds all earlier weeks.
    leads = [7 if totals[k] else 6 * _is_daily(one) for k, one in enumerate(dates)]
    firsts = [one[0] + lead * _DAY for one, lead in zip(dates, leads, strict=True)]
    first, last = firsts[0] if parts[1].sparse else max(firsts), min(one[-1] for one in dates)
    ends = pd.date_range(first, last, freq=f"W-{weekday[:3].upper()}", name="week")
    every = dates[0].union(dates[1])
    if ends.empty:
        raise DataError(f"there is no whole week from {every[0]:%Y-%m-%d} to {last:%Y-%m-%d}")
    how = "weekly" if fixed else f"added up into weeks that end on {weekday.title()} (--week-ends)"
    span = f"{counted(len(ends), 'whole week')}, from {ends[0]:%Y-%m-%d} to {ends[-1]:%Y-%m-%d}"
    report.notes.append(f"The rows are {how}: {span}.")
    if outside := ((every < ends[0] - (6 + any(totals)) * _DAY) | (every > ends[-1])).sum():
        where = "in a part week" if dates[0].equals(dates[1]) else "that cases or deaths lack"
        report.cautions.append(f"Left out {counted(outside, 'date')} {where} at either end.")
    return ends


def by_week(
    measure: str, parts: Parts, groups: dict[str, list[str]], ends: pd.DatetimeIndex, report: Report
) -> pd.DataFrame:
    """Give the new counts of each group, in the weeks that have these `ends`."""
    columns, cumulative = {}, parts.cumulative
    for band in (band for inside in groups.values() for band in inside):
        own, inside = Report(), parts.without(parts.labels.index[parts.labels[AGE] != band])
        sums = add_up(inside, own)
        # A slip in a total is bridged, but a row that the file lacks is not.
        bridge = sums.interpolate().round().where(inside.counts.notna().any(axis=1))
        columns[band] = sums.fillna(bridge)
        report.cautions += [f"{measure.title()}, ages {band}: {text}" for text in own.cautions]
    counts, daily = pd.DataFrame(columns), _is_daily(parts.counts.index)
    days = pd.date_range(end=ends[-1], periods=7 * len(ends)) if daily else ends
    needed = counts.reindex(ends.insert(0, ends[0] - 7 * _DAY) if cumulative else days)
    if (gaps := np.argwhere(needed.isna().to_numpy())).size:
        day, band = needed.index[gaps[0, 0]], needed.columns[gaps[0, 1]]
        where = f"{measure} for ages {band} on {day:%Y-%m-%d}"
        if not parts.zero:
            other = ", choose another --week-ends" * (cumulative and daily)
            raise DataError(
                f"there is no count of {where}. Add it{other}, or pass "
                "--missing zero if a missing count means that there was nothing new"
            )
        taken = counted(len(gaps), "missing count")
        report.cautions.append(f"Took {taken} to mean nothing new, the first of {where}.")
    if cumulative:
        new = counts.ffill().reindex(needed.index, method="ffill").fillna(0).diff().iloc[1:]
    else:
        new = needed.groupby(ends.repeat(len(days) // len(ends))).sum()
    new = pd.DataFrame({group: new[bands].sum(axis=1) for group, bands in groups.items()})
    if (falls := np.argwhere(new.to_numpy() < 0)).size:
        report.cautions.append(
            f"New {measure} are negative in {counted(len(falls), 'group-week')}, which cannot "
            f"be used; the first ends on {ends[falls[0, 0]]:%Y-%m-%d}."
        )
    return new
