"""One count to each day or week: spacing, missing dates, falls and backlogs."""

import numpy as np
import pandas as pd

from epiecon.errors import DataError
from epiecon.reading.text import Report, counted

BACKLOG_RATIO = 5
_SMALLEST_BACKLOG = 50
_WEEK = pd.Timedelta(days=7)


def new_cases(
    parts: pd.DataFrame, cumulative: bool, missing: str, report: Report
) -> tuple[pd.Series, int]:
    """Give new cases by date, and the days between dates: 1 or 7."""
    if (blank := parts.isna().all(axis=1)).any():
        report.cautions.append(f"The count is blank on {_some(parts.index[blank])}.")
        parts = parts.fillna(0) if missing == "zero" and not cumulative else parts[~blank]
    if cumulative:
        parts = parts.ffill(limit_area="inside")
    elif missing != "zero" and parts.isna().any(axis=None):
        report.cautions.append(
            f"Some parts have no count on {_some(parts.index[parts.isna().any(axis=1)])}; "
            "the others were added up."
        )
    counts = parts.sum(axis=1)
    if cumulative and len(zeros := _placeholders(counts)):
        report.cautions.append(f"The total drops to 0 and back on {_some(zeros)}: taken as blank.")
        counts = counts.drop(zeros)
    _refuse_stray_dates(counts.index)
    counts, step = _on_grid(counts, missing == "zero", report)
    calendar = pd.date_range(counts.index[0], counts.index[-1], freq=f"{step}D")
    absent = calendar.difference(counts.index)
    gaps = f"There is no count for {_some(absent, 'missing date')}" if len(absent) else ""
    if cumulative:
        totals = counts.reindex(calendar).interpolate()
        # Rounding keeps whole totals whole, and loses no case.
        totals = totals.round() if (counts % 1 == 0).all() else totals
        counts = totals - totals.shift(fill_value=0)
        if gaps:
            report.cautions.append(f"{gaps}; the rise across each gap was spread evenly over it.")
    elif gaps and missing == "zero":
        counts = counts.reindex(calendar, fill_value=0)
        report.notes.append(f"{gaps}; each was taken to have no case (--missing).")
    elif gaps:
        report.cautions.append(
            f"{gaps}; each is left out as unreported. If they had no cases, pass --missing zero."
        )
    if step == 1:
        counts, step = _without_weekly_lumps(counts, report)
    period = f"from {counts.index[0]:%Y-%m-%d} to {counts.index[-1]:%Y-%m-%d}"
    report.notes.append(f"The series is {'daily' if step == 1 else 'weekly'}, {period}.")
    _note_oddities(counts, step, cumulative, report)
    return counts, step


def _some(dates: pd.DatetimeIndex, noun: str = "date") -> str:
    shown = ", ".join(f"{day:%Y-%m-%d}" for day in dates[:3])
    return f"{counted(len(dates), noun)} ({shown}{', …' if len(dates) > 3 else ''})"


def _placeholders(totals: pd.Series) -> pd.DatetimeIndex:
    """List the zeros that lie between larger totals, and stand for a report that was not made."""
    real = totals.where(totals != 0)
    return totals.index[(totals == 0) & (real.ffill() >= 10) & (real.bfill() >= real.ffill())]


def _gaps(dates: pd.DatetimeIndex) -> np.ndarray:
    return np.diff(dates) // np.timedelta64(1, "D")


def _refuse_stray_dates(dates: pd.DatetimeIndex) -> None:
    gaps = _gaps(dates)
    if len(gaps) > 3:
        for stray, gap in ((dates[0], gaps[0]), (dates[-1], gaps[-1])):
            if gap > max(300, gaps.sum() - gap):
                raise DataError(
                    f"{stray:%Y-%m-%d} lies {gap:,} days from every other date: check its year"
                )


def _on_grid(counts: pd.Series, sparse: bool, report: Report) -> tuple[pd.Series, int]:
    """Find the spacing, and move a weekly report that came early or late to its usual weekday."""
    gaps = _gaps(counts.index)
    if not len(gaps):
        return counts, 1
    usual = np.median(gaps)
    if 6 <= usual <= 8 and gaps.min() >= 4:
        weekdays = counts.index.day_of_week.to_numpy()
        shifts = (np.bincount(weekdays).argmax() - weekdays + 3) % 7 - 3
        moved = counts.index + pd.to_timedelta(shifts, unit="D")
        if moved.is_unique:
            if shifts.any():
                late = _some(counts.index[shifts != 0])
                report.cautions.append(f"Moved {late} to the nearest usual weekday.")
            return counts.set_axis(moved), 7
    if np.mean(gaps == 1) >= 0.2 or (sparse and usual < 28):
        return counts, 1
    raise DataError(
        f"the dates are typically {usual:g} days apart, but counts must be daily or weekly. "
        "If the file lists only the days with a case, pass --missing zero"
    )


def _without_weekly_lumps(counts: pd.Series, report: Report) -> tuple[pd.Series, int]:
    """Find weekly totals among daily rows, as when a publisher writes 0 on the other six days."""
    reported = counts[counts != 0]
    weekly = _gaps(reported.index) == 7
    if len(reported) > 3 and reported.index.day_of_week.nunique() == 1 and weekly.mean() > 0.5:
        report.cautions.append("Every case is dated on the same weekday, so the counts are weekly.")
        return counts[counts.index.day_of_week == reported.index[0].day_of_week], 7
    # Three lumps in a row, each large enough not to be a stray case.
    lump = pd.Series(weekly & (reported.to_numpy()[1:] >= 7), reported.index[1:])
    ends = lump.index[lump.groupby((~lump).cumsum()).transform("sum").ge(3) & lump]
    if len(ends):
        daily = counts.reindex(pd.date_range(counts.index[0], counts.index[-1]))
        for end in ends:
            daily[end - _WEEK + pd.Timedelta(days=1) : end] = counts[end] / 7
        counts = daily.dropna()
        report.cautions.append(
            f"Reports turn weekly on {_some(ends)}; each was spread evenly over its week. "
            "That understates the noise, so consider fitting only the daily stretch."
        )
    return counts, 1


def backlogs(counts: pd.Series, step: int = 1) -> pd.DatetimeIndex:
    """List the dates whose count is over five times the mean of the dates around them."""
    positive = counts.clip(lower=0)
    nearby = positive.rolling("15D" if step == 1 else "29D", center=True)
    others = (nearby.sum() - positive) / (nearby.count() - 1)
    return counts.index[(positive > BACKLOG_RATIO * others) & (positive >= _SMALLEST_BACKLOG)]


def _note_oddities(counts: pd.Series, step: int, cumulative: bool, report: Report) -> None:
    if len(falls := counts.index[counts < 0]):
        what = "The total falls" if cumulative else "The count is negative"
        report.notes.append(f"{what} on {_some(falls)}. The fit takes each fall as no new case.")
    dumps = backlogs(counts, step)
    if len(later := dumps[dumps > counts.index[0]]):
        report.notes.append(
            f"Possible backlog on {_some(later)}: over {BACKLOG_RATIO} times the nearby mean. "
            "Kept as reported; --start or --end can leave it out."
        )
    if counts.iloc[0] >= _SMALLEST_BACKLOG:
        what = "holds every earlier case" if cumulative else "suggests earlier cases"
        report.notes.append(
            f"The first count, {counts.iloc[0]:,.0f}, {what}, so the first windows are wrong. "
            "Consider a --start one window after the first date."
        )
