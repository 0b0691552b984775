"""Which column holds the counts. The evidence is its name, its numbers, and its neighbors'."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import pandas as pd

from epiecon.errors import DataError
from epiecon.reading import names
from epiecon.reading.evidence import Clues, settle
from epiecon.reading.numbers import is_number
from epiecon.reading.tables import Table
from epiecon.reading.text import Report, listed

FLAGS = {"cases": "--count-column", "deaths": "--deaths-column"}


def candidates(table: Table, called: Mapping[str, str], measure: str, strict: bool) -> list[str]:
    """List the columns that may count `measure`, given what each is `called`, best named first.

    Unless `strict`, any numbers will do where no name fits, whatever they are said to count.
    """
    fitting = {measure, None if measure == "cases" else measure}
    usable = [name for name in called if not table.is_text(name)]
    usable = [name for name in usable if not strict or names.measure(called[name]) in fitting]
    ranks = {n: rank for n in usable if (rank := names.count_rank(called[n], measure)) is not None}
    numeric = [n for n in usable if table.mostly(n, is_number) and not names.is_bookkeeping(n)]
    numeric = [name for name in numeric if not (strict and names.is_derived(name))]
    return sorted(ranks, key=ranks.__getitem__) or numeric


def choose(
    called: Mapping[str, str], rows: Callable[[str], pd.DataFrame], measure: str, report: Report
) -> tuple[str, Clues[bool]]:
    """Choose among the candidates, and give what the others say of its being a running total."""
    flag, counts = FLAGS[measure], {}
    for name in [n for n in called if len(called) > 1 and names.counts_only(called[n])]:
        with suppress(DataError):  # Only the chosen column need be free of faults.
            counts[name] = rows(name).groupby("date")["count"].sum(min_count=1).dropna()
    twins = [(a, b) for a in counts for b in counts if a != b and _is_rise(counts[a], counts[b])]

    def rank(name: str) -> tuple[float, bool]:
        """Rank a vague name low, unless its numbers bear it out. Of twins, prefer the rise."""
        rise, text = any(name == a for a, _ in twins), called[name]
        vague = names.has(text, names.VAGUE) or (name in counts and is_rolling(text, counts[name]))
        return 2.5 if vague and not rise else names.count_rank(text, measure) or 0, not rise

    ranks = {name: rank(name) for name in called}
    best = [name for name in called if ranks[name] == min(ranks.values())]
    fractions = [name for name, own in counts.items() if (own[own != 0] % 1 != 0).mean() > 0.5]
    whole = [name for name in called if name not in fractions]
    clues = {f"{listed(best)} is best named": best, f"{listed(fractions)} has fractions": whole}
    chosen = settle(
        called, clues, f"several columns could hold the {measure}", f"{flag} with one of"
    )
    others = [name for name in called if name != chosen]
    also = f" ({flag} could name {listed(others)})" if others else ""
    report.notes.append(
        f"{'Counts' if measure == 'cases' else 'Deaths'} are from {chosen!r}{also}."
    )
    for other in [n for n in counts if n in whole and ranks[n][0] <= 2 and chosen in counts]:
        if other != chosen and _disagree(counts[chosen], counts[other]):
            report.cautions.append(f"{chosen!r} and {other!r} differ widely: check {flag}.")
    kind: Clues[bool] = {f"{b!r} is their running sum": [False] for a, b in twins if a == chosen}
    rises = [a for a, b in twins if b == chosen]
    rises += [n for n in counts if chosen in counts and _is_growth(counts[n], counts[chosen])]
    return chosen, kind | {f"{name!r} is their rise": [True] for name in rises}


def _is_rise(new: pd.Series, totals: pd.Series) -> bool:
    """Say whether one series is, on most dates with a case, the change in the other."""
    moves = new[new != 0].index.intersection(totals.index[1:])
    moves = moves[new[moves] != totals[moves]]
    return len(moves) > 2 and (new[moves] == totals.diff()[moves]).mean() > 0.5


def _is_growth(percent: pd.Series, totals: pd.Series) -> bool:
    """Say whether one series, never negative, is the change in the other as a percentage."""
    error = (percent[percent >= 1] - 100 * totals.diff() / totals.shift()).abs().dropna()
    return len(error) > 2 and percent.min() >= 0 and error.median() <= 0.5


def _disagree(one: pd.Series, other: pd.Series) -> bool:
    """Say whether two series differ twofold, whichever of them are running totals."""
    pair = pd.concat([one, other], axis=1, sort=True).dropna().to_numpy().T
    sizes = [(row[1:].sum(), row[-1] - row[0]) for row in pair if row[1:].any()]
    return len(sizes) > 1 and not any(0 < a <= 2 * b <= 4 * a for a in sizes[0] for b in sizes[1])


def is_rolling(name: str, counts: pd.Series) -> bool:
    """Say whether a week's count is given every day, so that each case is in seven rows."""
    gaps = counts.index[counts != 0].to_series().diff()
    return names.has(name, names.WEEKLY) and gaps.median() < pd.Timedelta(days=4)
