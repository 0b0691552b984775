"""One count to each day or week: spacing, missing dates, falls and backlogs."""

import numpy as np
import pandas as pd

from epiecon.errors import DataError
from epiecon.reading.parts import Parts
from epiecon.reading.text import Report, some
from epiecon.reading.totals import add_up

_BACKLOG_RATIO = 5
_SMALLEST_BACKLOG = 50
_SMOOTHED = "That understates the noise"


def new_cases(parts: Parts, report: Report) -> tuple[pd.Series, int]:
    """Give new cases by date, and the days between dates: 1 or 7."""
    counts, cumulative, zero = add_up(parts, report), parts.cumulative, parts.zero
    if counts.hasnans:
        report.cautions.append(f"The count is blank on {some(counts.index[counts.isna()])}.")
        counts = counts.fillna(0) if zero and not cumulative else counts.dropna()
    dates, step = on_grid(counts.index, parts, report)
    counts = counts.set_axis(dates)
    if step == 1 and not cumulative and not zero:
        counts = _spread_weeks(counts, counts, report)
    calendar = pd.date_range(counts.index[0], counts.index[-1], freq=f"{step}D")
    absent = calendar.difference(counts.index)
    if cumulative:
        totals = counts.reindex(calendar).interpolate()
        # Rounding keeps whole totals whole, and loses no case.
        totals = totals.round() if (counts % 1 == 0).all() else totals
        counts = totals - totals.shift(fill_value=0)
        done = "the rise across each gap was spread evenly over it"
        done += f". {_SMOOTHED}" * (2 * len(absent) > len(calendar))
    elif zero:
        counts = counts.reindex(calendar, fill_value=0)
        done = "each was taken to have no case (--missing)"
    else:
        done = "each is left out as unreported. If they had no cases, pass --missing zero"
    if len(absent):
        said = report.notes if parts.missing == "zero" and not cumulative else report.cautions
        said.append(f"There is no count for {some(absent, 'missing date')}; {done}.")
    if step == 1:
        counts, step = _without_weekly_lumps(counts, report)
    period = f"from {counts.index[0]:%Y-%m-%d} to {counts.index[-1]:%Y-%m-%d}"
    report.notes.append(f"The series is {'daily' if step == 1 else 'weekly'}, {period}.")
    _note_oddities(counts, step, cumulative, report)
    return counts, step


def _gaps(dates: pd.DatetimeIndex) -> np.ndarray:
    return np.diff(dates) // np.timedelta64(1, "D")


def on_grid(dates: pd.Index, parts: Parts, report: Report) -> tuple[pd.DatetimeIndex, int]:
    """Find the spacing, and move a weekly report that came early or late to its usual weekday."""
    gaps = _gaps(dates)
    for end in (0, -1) if len(gaps) > 3 else ():
        if gaps[end] > max(300, gaps.sum() - gaps[end]):
            raise DataError(f"{dates[end]:%Y-%m-%d} is far from the others: check its year")
    usual = float(np.median(gaps)) if len(gaps) else 1
    weekdays = dates.day_of_week.to_numpy()
    shifts = (np.bincount(weekdays).argmax() - weekdays + 3) % 7 - 3
    moved = dates + pd.to_timedelta(shifts, unit="D")
    if 6 <= usual <= 8 and gaps.min() >= 4 and moved.is_unique:
        if shifts.any():
            report.cautions.append(
                f"Moved {some(dates[shifts != 0])} to the nearest usual weekday."
            )
        return moved, 7
    # The rise of a total can be spread over its gap. New cases do not say what days they cover.
    widest = 28 if parts.zero else 14 * parts.cumulative
    turns_weekly = set(gaps) <= {1, 7} and (gaps == 1).sum() != 1
    if turns_weekly or np.mean(gaps == 1) >= 0.2 or usual < widest:
        return dates, 1
    problem = f"the dates are typically {usual:g} days apart"
    if 6 <= usual <= 8:
        problem = f"the weekly pattern is broken by {some(dates[shifts != 0])}"
    hint = ". If the file lists only the days with a case, pass --missing zero" * (usual < 28)
    raise DataError(f"{problem}, but counts must be daily or weekly{hint}")


def _without_weekly_lumps(counts: pd.Series, report: Report) -> tuple[pd.Series, int]:
    """Find weekly totals among daily rows, as when a publisher writes 0 on the other six days."""
    reported = counts[counts != 0]
    weekdays = reported.index.day_of_week
    if len(reported) > 3 and weekdays.nunique() == 1 and (_gaps(reported.index) == 7).mean() > 0.5:
        report.cautions.append("Every case is dated on the same weekday, so the counts are weekly.")
        return counts[counts.index.day_of_week == weekdays[0]], 7
    return _spread_weeks(counts, reported, report, least=7), 1  # Fewer may be stray cases.


def _spread_weeks(
    counts: pd.Series, reported: pd.Series, report: Report, least: float = 0
) -> pd.Series:
    """Spread over its days each report that is one of three or more in a row, a week apart."""
    weekly = (_gaps(reported.index) == 7) & (reported.to_numpy()[1:] >= least)
    runs = np.cumsum(~weekly)
    ends = reported.index[1:][weekly & (np.bincount(runs, weekly)[runs] >= 3)]
    if ends.empty:
        return counts
    report.cautions.append(
        f"Reports turn weekly on {some(ends)}; each was spread evenly over its week. "
        f"{_SMOOTHED}, so consider fitting only the daily stretch."
    )
    days = [(counts[ends] / 7).shift(-back, freq="D") for back in range(7)]
    return pd.concat(days).combine_first(counts).sort_index()


def _note_oddities(counts: pd.Series, step: int, cumulative: bool, report: Report) -> None:
    if len(falls := counts.index[counts < 0]):
        what = "The total falls" if cumulative else "The count is negative"
        report.cautions.append(f"{what} on {some(falls)}. The fit takes each fall as no new case.")
    positive = counts.clip(lower=0)
    nearby = positive.rolling("15D" if step == 1 else "29D", center=True)
    others = (nearby.sum() - positive) / (nearby.count() - 1)
    dumps = (positive > _BACKLOG_RATIO * others) & (positive >= _SMALLEST_BACKLOG)
    if len(later := counts.index[1:][dumps.iloc[1:]]):
        report.cautions.append(
            f"Possible backlog on {some(later)}: over {_BACKLOG_RATIO} times the nearby mean. "
            "Kept as reported; --start or --end can leave it out."
        )
    if counts.iloc[0] >= _SMALLEST_BACKLOG:
        what = "holds every earlier case" if cumulative else "suggests earlier cases"
        report.notes.append(
            f"The first count, {counts.iloc[0]:,.0f}, {what}, so the first windows are wrong. "
            "Consider a --start one window after the first date."
        )
