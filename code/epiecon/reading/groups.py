"""Several rows for one date: parts to add up, totals not to count twice, and duplicates."""

from dataclasses import replace

import pandas as pd

from epiecon.errors import DataError
from epiecon.reading import names
from epiecon.reading.records import Records
from epiecon.reading.text import Report, counted, key, listed


def by_part(records: Records, duplicates: str | None, report: Report) -> tuple[pd.DataFrame, bool]:
    """Give a row to each date and a column to each part, such as a province or an age group.

    The flag says whether the rows are batches of cases, with no row for a date that had none.
    """
    if records.counts.isna().all():
        raise DataError(f"the rows chosen have no numbers in {records.name!r}")
    spellings = {
        name: {text: key(text) for text in cells.unique()} for name, cells in records.labels.items()
    }
    varied = [name for name, keys in spellings.items() if len(set(keys.values())) > 1]
    parts = [n for n in varied if names.place_level(n) is not None or names.is_breakdown(n)]
    records = replace(records, labels=records.labels[varied])
    for name in parts:
        records = _without_double_count(records, name, report)
    parts = [name for name in parts if records.labels[name].nunique() > 1]
    rows = pd.DataFrame({"date": records.dates, "count": records.counts, "part": 0})
    if parts and records.dates.duplicated().any():
        rows["part"] = records.labels.groupby(parts, sort=False).ngroup().to_numpy()
        report.notes.append(
            f"Added up {rows['part'].nunique():,} parts, told apart by {listed(parts)}."
        )
    itemized = records.itemized and duplicates is None
    cells = rows.groupby(["date", "part"])["count"]
    if rows.duplicated(["date", "part"]).any() and not itemized:
        if duplicates is None:
            _refuse_mixtures(rows, records.labels.drop(columns=parts))
        duplicates = _settle_duplicates(rows, duplicates, report)
        itemized = duplicates == "batches"
    counts = cells.agg(duplicates) if duplicates in {"first", "last"} else cells.sum(min_count=1)
    return counts.unstack("part"), itemized


def _without_double_count(records: Records, name: str, report: Report) -> Records:
    """Keep only the total, where a column lists it beside its parts."""
    cells = records.labels[name]
    if cells.nunique() < 2:
        return records
    totals = [text for text in cells.unique() if key(text) in names.TOTALS]
    if not totals and cells.nunique() > 2:
        # A national row may carry any name, or none. Then it equals the sum of the others.
        sums = records.counts.groupby([records.dates.to_numpy(), cells.to_numpy()]).sum()
        largest = sums.groupby(level=1).sum().idxmax()
        own, everything = sums.xs(largest, level=1), sums.groupby(level=0).sum()
        gap = own.mul(2).sub(everything, fill_value=0).abs().sum()
        totals = [largest] if gap < 0.01 * own.sum() and (own > 0).sum() > 4 else []
    if not totals:
        return records
    report.notes.append(f"Used only {totals[0]!r} in {name!r}, which is the total of the others.")
    return records.keep(cells == totals[0])


def _refuse_mixtures(rows: pd.DataFrame, labels: pd.DataFrame) -> None:
    """Refuse to add rows that an unfamiliar column tells apart, as "cases" from "deaths"."""
    distinct = len(rows.drop_duplicates(["date", "part"]))
    for name, cells in labels.items():
        split = rows.assign(label=cells.to_numpy()).drop_duplicates(["date", "part", "label"])
        if len(split) > 1.1 * distinct and 2 * cells.nunique() <= len(cells):
            raise DataError(
                f"rows of the same date differ in {name!r}: choose one of {listed(cells.unique())} "
                f'with --region NAME or --where "{name}=NAME", or pass --duplicates sum'
            )


def _settle_duplicates(rows: pd.DataFrame, rule: str | None, report: Report) -> str:
    repeated = rows[rows.duplicated(["date", "part"], keep=False)]
    dates = repeated["date"].nunique()
    conflicts = repeated[repeated.groupby(["date", "part"])["count"].transform("nunique") > 1]
    what = (
        f"Found duplicate rows for {counted(dates, 'date')}, from {repeated['date'].min():%Y-%m-%d}"
    )
    if rule is not None:
        done = "added them up" if rule == "sum" else f"kept the {rule} of each"
        report.notes.append(f"{what}, and {done}.")
        return rule
    if conflicts.empty:
        report.cautions.append(
            f"{what}. Their counts agree, so each is counted once; --duplicates sum adds them."
        )
        return "first"
    if 2 * conflicts["date"].nunique() > rows["date"].nunique():
        report.cautions.append(
            "Most dates have several rows, which were added up as batches of new cases. "
            "If they are duplicates or revisions, pass --duplicates last."
        )
        return "batches"
    clash = conflicts[conflicts["date"] == conflicts["date"].iloc[0]]
    raise DataError(
        f"{clash['date'].iloc[0]:%Y-%m-%d} has duplicate rows with different counts, on lines "
        f"{clash.index[0]} and {clash.index[1]}: pass --duplicates sum if they are separate "
        "batches, or --duplicates last (or first) if one corrects the other"
    )
