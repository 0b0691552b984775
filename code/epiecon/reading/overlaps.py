"""Parts that hold each other's cases. The evidence is their labels, and how their counts add up."""

import numpy as np
import pandas as pd

from epiecon.reading import age_bands, names
from epiecon.reading.evidence import Clues, settle
from epiecon.reading.options import Options
from epiecon.reading.parts import AGE, Parts
from epiecon.reading.text import Report, key, listed

_FEW = 4  # Parts with so few distinct counts may agree by chance.


def without_overlap(parts: Parts, options: Options, report: Report) -> Parts:
    """Keep parts that count each case once. A total replaces its parts, unless those are `AGE`s."""
    levels = {name: names.place_level(name) or 0 for name in parts.labels}
    kinds = [name for name in levels if names.is_level(name, parts.labels[name].unique())]
    for name in sorted(levels, key=lambda one: (one not in kinds, -levels[one])):
        labels, larger = parts.labels, [one for one in levels if 0 < levels[one] < levels[name]]
        # A blank or a total that recurs under several larger places is judged under each.
        again = labels.drop_duplicates([*larger, name])[name].loc[pd.Series.duplicated]
        recurs = any(not text or names.is_total(text) for text in again.unique())
        for _, cells in labels.groupby(larger)[name] if recurs else [(None, labels[name])]:
            if cells.nunique() > 1:
                sums = parts.counts[cells.index].T.groupby(cells, sort=False).sum(min_count=1).T
                apart = _apart(sums, name, name in kinds, options.duplicates == "sum", report)
                parts = parts.without(cells.index[~cells.isin(apart)])
    if splits := [n for n, cells in parts.labels.items() if n != AGE and cells.nunique() > 1]:
        number = len(parts.labels[splits].drop_duplicates())
        report.notes.append(f"Added up {number:,} parts, told apart by {listed(splits)}.")
    return parts


def _apart(sums: pd.DataFrame, name: str, level: bool, insist: bool, report: Report) -> list[str]:
    """List the labels of one column that can be added up. `sums` has a column for each."""
    bands = age_bands.ranges(sums) if names.has(name, names.AGE) else {}
    groups = [one for one in sums if one in bands or key(one) in names.SEXES]

    def without(labels: list[str], why: str) -> pd.DataFrame:
        report.cautions += [f"Left out {listed(labels)} in {name!r}, {why}."] * bool(labels)
        return sums.drop(columns=labels)

    if not insist:
        alike = sums.columns[pd.Index([row.tobytes() for row in sums.to_numpy().T]).duplicated()]
        copies = [
            one for one in alike if one not in groups and (level or sums[one].nunique() > _FEW)
        ]
        sums = without(copies, "whose counts are another's (--duplicates sum adds them)")
    if level and not insist:
        doubt = f"the rows are for different kinds of place in {name!r}, which may overlap"
        settle(sums, {}, doubt, f'--where "{name}=NAME" with one of')
    if name != AGE and not insist:
        finest = age_bands.finest(bands, "--where for one, or --duplicates sum")
        sums = without([one for one in bands if one not in finest], "which covers other ages")
    sizes, totals = sums.sum(), [one for one in sums if names.is_total(one)]
    top = max(sums, key=lambda one: (key(one) in names.TOTALS, sizes[one]))
    others, grand = sums.drop(columns=[top, *totals]), key(top) in names.TOTALS
    if others.columns.empty:
        return [top] if grand else list(sums)
    gap, signs = _likeness(sums[top], others) if top not in groups else (np.inf, 0)
    clues: Clues[bool] = {}
    if grand and not insist:
        clues = {"it is named so": [True], "another is larger": [sizes[top] >= others.sum().max()]}
    elif top in totals:  # It may total only some of them.
        clues["its size"] = [(grand or totals == [top]) and sizes[top] >= others.sum().sum()]
    elif gap < 0.01 or gap > 0.25 or signs < 2 or insist:
        clues["its size"] = [gap < 0.01]
    where = f'--where "{name}={top}"'
    remedy = f"{where} if it is, or --duplicates sum if it is one more part"
    if not settle([True, False], clues, f"{top!r} may be the total of the other {name!r}", remedy):
        if gap < 0.5 and signs > 1 and not (insist or top in totals):
            report.cautions.append(
                f"{top!r} moves with the others' sum. If it holds them: {where}."
            )
        sums = without([one for one in totals if key(one) not in names.TOTALS], "as a subtotal")
        return list(sums if insist or groups else without(_subtotals(sums), "as a sum of others"))
    if name == AGE:
        return list(without([top], "which is the total of the others"))
    said = report.notes if gap < 0.01 or grand else report.cautions
    said.append(f"Used only {top!r} in {name!r}, which is the total of the others.")
    return [top]


def _subtotals(sums: pd.DataFrame) -> list[str]:
    """List the parts that are the sum of smaller ones on every date, as a continent is."""
    varied = sums.loc[:, sums.nunique() > _FEW].fillna(0)
    varied = varied[varied.sum().sort_values().index[: len(varied)]]
    # A zero on the diagonal marks a combination of the columns before it.
    spanned = np.abs(np.diagonal(np.linalg.qr(varied, "r"))) < 1e-6
    wholes, pieces = varied.loc[:, spanned], varied.loc[:, ~spanned].to_numpy()
    members = np.linalg.lstsq(pieces, wholes, rcond=None)[0] > 0.5
    return list(wholes.columns[(pieces @ members == wholes).all()])


def _likeness(one: pd.Series, others: pd.DataFrame) -> tuple[float, int]:
    """Give how far a part is from the others' sum, as a share, and how many signs link them.

    A total that holds more than the parts listed is near their sum, is never below it, and
    shares its jitter. A part that is merely large seldom does two of these.
    """
    own, rest = pd.DataFrame({0: one, 1: others.sum(axis=1, min_count=1)}).dropna().to_numpy().T
    if np.count_nonzero(own) < 5 or len(others.columns) < 2:
        return np.inf, 0
    gap = np.abs(own - rest).sum() / np.abs(own).sum()
    above = (own >= rest)[(own != 0) | (rest != 0)].mean() > 0.9
    shared = np.abs(np.diff(own - rest, 2)).sum() < 0.6 * np.abs(np.diff(own, 2)).sum()
    return gap, int(gap < 0.1) + int(above) + int(shared)
