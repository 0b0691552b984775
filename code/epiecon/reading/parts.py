"""From rows to a column for each part, such as a province or an age group."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epiecon.errors import DataError
from epiecon.reading import names
from epiecon.reading.numbers import is_number
from epiecon.reading.options import Options
from epiecon.reading.records import Records
from epiecon.reading.regions import EVERYWHERE
from epiecon.reading.tables import distinct
from epiecon.reading.text import Report, key, listed, some, spelling

AGE = "age group"  # The column of labels that is kept apart, if there is one.
_MOST_CELLS = 500_000_000


@dataclass(frozen=True)
class Parts:
    """`counts` has a row to each date and a column to each part. `labels` has a row to each part.

    `batches` says that rows of the same date and part were added up, `sparse` that a date with no
    row seems to have had no case, and `missing` what the user said of such dates.
    """

    counts: pd.DataFrame
    labels: pd.DataFrame
    batches: bool
    sparse: bool
    missing: str | None
    cumulative: bool = False

    @property
    def zero(self) -> bool:
        return self.missing == "zero" if self.missing else self.sparse and not self.cumulative

    def without(self, parts: pd.Index) -> "Parts":
        return replace(self, counts=self.counts.drop(columns=parts), labels=self.labels.drop(parts))

    def name(self, part: int) -> str:
        texts = [text for text in dict.fromkeys(self.labels.loc[part]) if text]
        texts = [text for text in texts if not is_number(text)] or texts
        return ", ".join(text for text in texts if sum(text in other for other in texts) == 1)


def by_part(records: Records, options: Options, report: Report) -> Parts:
    """Tell the rows of each date apart by their labels, and settle those that still repeat."""
    rows, rule, batches = records.rows, options.duplicates, records.itemized
    if rows["count"].isna().all():
        raise DataError(f"the rows chosen have no numbers in {records.name!r}")
    (who, present), (day, days) = pd.factorize(rows["who"]), pd.factorize(rows["date"], sort=True)
    labels = records.labels.iloc[present]
    labels = labels.apply(lambda texts: texts.groupby(texts.map(spelling)).transform("first"))

    def cells(columns: list[str]) -> tuple[np.ndarray, pd.DataFrame, int]:
        """Number each row's date and part, and count the distinct numbers."""
        part, parts = distinct(labels[columns])
        return (cell := day * len(parts) + part[who]), parts, len(pd.unique(cell))

    varied = [name for name in labels if labels[name].nunique() > 1 and len(days) < len(rows)]
    splits = [name for name in labels if name == AGE or (name in varied and names.is_part(name))]
    cell, parts, filled = cells(splits)
    levels = [name for name in varied if names.is_level(name, labels[name].unique())]
    for name in sorted((n for n in varied if n not in splits), key=lambda n: n not in levels):
        values, (_, finer, pairs) = list(labels[name].unique()), cells([*splits, name])
        # Numbers are labels only if most dates have each of them.
        numbers = all(text.isdecimal() for text in values if text)
        divides = pairs > filled * max(1.1, numbers * len(values) / 2)
        if name in levels:  # A kind of place, unlike a level of alert, does not change with time.
            if pairs > filled or len(finer) == len(parts):
                cell, parts, filled = cells(splits := [*splits, name])
        elif divides and 2 * len(values) <= len(rows) and not batches:
            _check_addable(name, values, numbers, options)
            if rule in {None, "sum"}:
                cell, parts, filled = cells(splits := [*splits, name])
                batches |= numbers
    if len(days) * len(parts) > _MOST_CELLS:
        raise DataError(f"{listed(splits)} make {len(parts):,} parts: keep fewer (--where)")
    counts = rows["count"].to_numpy()
    if filled < len(rows):
        how = _settle_duplicates(rows.assign(cell=cell), rule, records.itemized, report)
        repeats = pd.Series(counts).groupby(cell)
        one = repeats.agg(how) if how in {"first", "last"} else repeats.sum(min_count=1)
        cell, counts, batches = one.index.to_numpy(), one.to_numpy(), batches or how == "batches"
    batches &= rule is None
    if batches and not records.itemized:
        report.cautions.append(
            "Most dates have several rows, which were added up as batches of new cases. "
            "If they are duplicates or revisions, pass --duplicates last."
        )
    table = np.full((len(days), len(parts)), np.nan)
    table.flat[cell] = counts
    return Parts(pd.DataFrame(table, days, copy=False), parts, batches, batches, options.missing)


def _check_addable(name: str, values: list[str], numbers: bool, options: Options) -> None:
    """Refuse to add rows that an unfamiliar column tells apart, as "cases" from "deaths"."""
    differ = f"rows of the same date differ in {name!r}: choose one of {listed(values)} with"
    measures = {names.measure(value): value for value in reversed(values)}
    sure = "cases" in measures or any(map(names.counts_only, values))  # not "Death Valley"
    if sure and len(measures) > 1 and measures.keys() & {"deaths", "other"}:
        raise DataError(f'{differ} --where "{name}={measures.get("cases", "NAME")}"')
    if not (numbers or options.duplicates or key(options.region or "") == EVERYWHERE):
        raise DataError(
            f'{differ} --region NAME or --where "{name}=NAME". To add up all but their total, '
            f"pass {'--duplicates sum' if options.region else '--region all'}"
        )


def _settle_duplicates(rows: pd.DataFrame, rule: str | None, itemized: bool, report: Report) -> str:
    # Files that overlap repeat or revise each other, and are never batches.
    overlap = "file" in rows and rows.groupby("cell")["file"].nunique().max() > 1
    if itemized and not (rule or overlap):
        return "batches"
    repeated = rows[rows.duplicated("cell", keep=False)]
    conflicts = repeated[repeated.groupby("cell")["count"].transform("nunique") > 1]
    what = f"Found duplicate rows for {some(repeated['date'].drop_duplicates().sort_values())}"
    if rule is not None:
        done = "added them up" if rule == "sum" else f"kept the {rule} of each"
        report.notes.append(f"{what}, and {done}.")
        return rule
    if conflicts.empty:
        done = "Their counts agree, so each is counted once; --duplicates sum adds them"
        report.cautions.append(f"{what}. {done}.")
        return "first"
    if 2 * conflicts["date"].nunique() > rows["date"].nunique() and not overlap:
        if np.mean(np.diff(np.sort(rows["count"])) == 1) > 0.9:
            raise DataError("the counts are serial numbers: count the patients of each date first")
        return "batches"
    clash = conflicts[conflicts["cell"] == conflicts["cell"].iloc[0]]
    raise DataError(
        f"{clash['date'].iloc[0]:%Y-%m-%d} has duplicate rows with different counts, on lines "
        f"{clash.index[0]} and {clash.index[1]}{' of two files' if overlap else ''}: pass "
        "--duplicates sum if they are separate batches, or --duplicates last (or first) if one "
        "corrects the other"
    )
