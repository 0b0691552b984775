"""Adding up the parts, when some have no count or an impossible one."""

import numpy as np
import pandas as pd

from epiecon.reading import names
from epiecon.reading.parts import Parts
from epiecon.reading.text import Report, listed, some


def add_up(parts: Parts, report: Report) -> pd.Series:
    """Give the sum of the parts on each date, or NaN where none has a count."""
    counts = _without_slips(parts, report) if parts.cumulative else parts.counts
    reported = counts.dropna(how="all").dropna(how="all", axis=1)
    if parts.cumulative and len(reported.columns) > 1:
        gaps = reported.isna() & reported.ffill(limit_area="inside").notna()
        done, reported = "each one's last total was carried over", _carried(reported, parts, report)
    else:
        done, gaps = "the others were added up", reported.isna() & (not parts.zero)
    if gaps.any(axis=None):
        report.cautions.append(
            f"Some parts have no count on {some(gaps.index[gaps.any(axis=1)])}"
            f"{_among(parts, gaps)}; {done}."
        )
    return reported.sum(axis=1).reindex(counts.index)


def _among(parts: Parts, marks: pd.DataFrame) -> str:
    which = marks.columns[marks.any()]
    return f", in {listed(map(parts.name, which), 3)}" if len(parts.labels) > 1 else ""


def _is_pool(parts: Parts, part: int) -> bool:
    """Say whether a part holds cases only until they are assigned to the others."""
    return names.has(parts.name(part), names.UNKNOWN)


def _without_slips(parts: Parts, report: Report) -> pd.DataFrame:
    """Blank each total that its neighbors rule out: a 0 for no report, or a digit added or lost."""
    falling = parts.counts.columns[(parts.counts < parts.counts.cummax()).any()]
    totals = parts.counts[[part for part in falling if not _is_pool(parts, part)]]
    real = totals.where(totals != 0)
    before, after = real.ffill().shift(), real.bfill().shift(-1)
    in_line = after >= 0.9 * before
    lost = (before >= 10) & ((in_line & (totals < before / 2)) | (after.isna() & (totals == 0)))
    slips = lost | (in_line & (after >= 10) & (totals > 2 * after))
    # Cases may only have moved: then other parts hold as many, and later give them up.
    others = parts.counts[falling].drop(columns=totals.columns[slips.any()])
    held = (others - others[::-1].cummin()).sum(axis=1)
    slips.loc[(before - totals)[lost].sum(axis=1).between(1, 2 * held)] = False
    if len(days := slips.index[slips.any(axis=1)]):
        what = f"The total drops to 0, or leaps and comes back, on {some(days)}"
        report.cautions.append(f"{what}{_among(parts, slips)}: taken as blank.")
    return parts.counts.mask(slips.reindex_like(parts.counts).eq(True))


def _carried(totals: pd.DataFrame, parts: Parts, report: Report) -> pd.DataFrame:
    """Carry forward each total that stops, until parts that start with as many cases replace it."""
    filled = totals.ffill().fillna(0).to_numpy(copy=True)
    ends = len(totals) - totals.notna().to_numpy()[::-1].argmax(axis=0)
    starts, last = (filled > 0).argmax(axis=0), filled[-1].copy()
    stopped = [k for k in np.lexsort((-last, -ends)) if ends[k] < len(totals) and last[k] > 0]
    gone = {k: ends[k] for k in stopped if _is_pool(parts, totals.columns[k])}
    for start in np.unique(starts) if stopped else []:
        arrived = filled[start, starts == start].sum()
        replaced: list[int] = []
        for k in stopped:
            if k not in gone and ends[k] <= start and last[[*replaced, k]].sum() <= 1.1 * arrived:
                replaced.append(k)
        if 2 * last[replaced].sum() >= arrived:
            gone |= dict.fromkeys(replaced, start)
    for k, end in gone.items():
        filled[end:, k] = 0
    for which, done in [
        ([k for k in stopped if k not in gone], "the last total was carried forward"),
        (list(gone), "those cases are taken to have moved to other parts, as in a renaming"),
    ]:
        if which:
            who = listed((parts.name(part) for part in totals.columns[which]), 3)
            day = totals.index[ends[which].min() - 1]
            report.cautions.append(f"The totals of {who} stop early ({day:%Y-%m-%d}); {done}.")
    return pd.DataFrame(filled, totals.index)
