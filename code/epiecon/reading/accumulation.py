"""Whether counts are new cases or running totals. The evidence is their name and their shape."""

import numpy as np
import pandas as pd

from epiecon.errors import NotEstimableError
from epiecon.reading import names
from epiecon.reading.evidence import Clues, settle
from epiecon.reading.text import Report

_FLAGS = "--cumulative for running totals, or --no-cumulative for new cases"
_SHAPES = {True: "they climb in uneven steps", False: "the series often falls"}


def is_cumulative(
    counts: pd.Series, name: str, given: bool | None, report: Report, known: Clues | None = None
) -> bool:
    """Decide from the user's word, or from the name, the shape and what is `known` besides."""
    values = counts.dropna().to_numpy()
    shape, named = _shape(values), names.accumulation(name)
    clues: Clues[bool] = dict(known or {})
    if shape is False and (clues or named == "cumulative") and (np.diff(values) < 0).sum() < 2:
        shape = None  # One fall is a revision.
    clues |= {} if shape is None else {_SHAPES[shape]: [shape]}
    # A total may be one over groups, so that word yields to other evidence, but not in silence.
    yields = named == "total" and [False] in clues.values()
    called = "new cases" if named == "new" else "totals"
    clues |= {f"they are named as {called}": [named != "new"]} if named and not yields else {}
    clues = clues or ({} if values.any() else {"all are zero": [False]})
    if given is None and not clues and len(values) < 6:
        raise NotEstimableError(
            f"not estimable: {len(values)} dates are too few, even to tell new cases from running "
            f"totals. To read them anyway, pass {_FLAGS}"
        )
    doubt = f"the counts in {name!r} may be running totals, or new cases"
    doubt += " in a growing outbreak, since they fall seldom or by little" * (not clues)
    cumulative = settle([True, False], clues, doubt, _FLAGS) if given is None else given
    kind, flag = ("running totals", "--no-") if cumulative else ("new cases", "--")
    why = "as you said" if given is not None else f"since {' and '.join(clues)}"
    report.notes.append(f"The counts are {kind}, {why}.")
    if shape == (not cumulative) or (yields and given is None):
        other = "look like the other kind" if given is not None else f"are named {name!r}"
        check = f"check whether {flag}cumulative is meant"
        report.cautions.append(f"The counts {other}, but were read as {kind}: {check}.")
    return cumulative


def _shape(values: np.ndarray) -> bool | None:
    """Say whether the counts are totals, if their shape tells. Steady growth could be either."""
    positive = values[values > 0]
    # Some files write 0 for a total that was not reported.
    if len(positive) > 10 and (np.diff(positive) >= 0).all() and positive[-1] > 10 * positive[0]:
        values = positive
    steps = np.diff(values)
    if not steps.any():
        return None
    falls = -steps[steps < 0]
    share, depth = len(falls) / np.count_nonzero(steps), falls.sum() / np.abs(values).max()
    if (share >= 0.15 and depth >= 0.1) or (len(falls) >= 3 and depth >= 0.75):
        return None if len(values) > 5 and _may_be_revised(values) else False
    # Noisy new cases would sometimes fall when growth is slow. Only totals wobble without falling.
    slow = steps[1:-1] < 0.05 * values[2:-1]
    before, here, after = steps[:-2], steps[1:-1], steps[2:]
    beyond = np.maximum(here - np.maximum(before, after), np.minimum(before, after) - here)
    wobbles = np.count_nonzero(slow & (beyond > 2 + 0.1 * np.abs(here)))
    return True if share <= 0.02 and wobbles >= 5 else None


def _may_be_revised(values: np.ndarray) -> bool:
    """Say whether a series holds its level to the end, and is too steady to be of new cases.

    New cases scatter at least as Poisson counts do, by their square root. Revisions need not.
    """
    level = np.median([values[:-2], values[1:-1], values[2:]], axis=0)  # blind to one slip
    after_peak = np.diff(values[values.argmax() :])
    recedes = (after_peak < 0).sum() >= 3 and after_peak.max() <= 0
    recedes |= (np.diff(level) < 0).sum() >= 3 and level[-1] < 0.85 * level.max()
    errors = np.sqrt(np.convolve(np.abs(values), [1, 4, 1], "valid"))
    scatter = np.abs(np.diff(values, 2))[errors > 0] / errors[errors > 0]
    # Poisson counts give a mean of 0.63, and seldom half of that.
    return not recedes and level[0] <= level[-1] and scatter.clip(0, 1).mean() < 0.63 / 2
