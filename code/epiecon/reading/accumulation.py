"""Whether counts are new cases or running totals."""

import numpy as np
import pandas as pd

from epiecon.errors import DataError, NotEstimableError
from epiecon.reading import names
from epiecon.reading.text import Report

_FLAGS = "pass --cumulative for running totals, or --no-cumulative for new cases"


def is_cumulative(counts: pd.Series, name: str, given: bool | None, report: Report) -> bool:
    """Decide from the user's word, then the column's name, then the shape of the counts."""
    values = counts.dropna().to_numpy()
    shape, named = _shape(values), names.accumulation(name)
    if given is not None:
        cumulative, why = given, "as you said"
    elif named == "new":
        cumulative, why = False, "as their name says"
    elif named == "cumulative" and (shape != "new" or name.startswith("JHU")):
        cumulative, why = True, "as the header shows"
    elif named == "total" and shape != "new":
        cumulative, why = True, "by their name and shape"
    elif named != "cumulative" and shape is not None:
        cumulative = shape == "cumulative"
        why = "since they climb in uneven steps" if cumulative else "since they rise and fall"
    elif not values.any():
        cumulative, why = False, "all of them zero"
    elif named == "cumulative":
        raise DataError(f"{name!r} is named as a running total, but often falls: {_FLAGS}")
    elif len(values) < 6:
        raise NotEstimableError(
            f"not estimable: {len(values)} dates are too few, even to tell new cases from running "
            f"totals. To read them anyway, {_FLAGS}"
        )
    else:
        raise DataError(
            f"the counts in {name!r} seldom or never fall, so they may be running totals, or new "
            f"cases in a growing outbreak: {_FLAGS}"
        )
    kind = "running totals" if cumulative else "new cases"
    report.notes.append(f"The counts are {kind}, {why}.")
    if shape == ("new" if cumulative else "cumulative") and not name.startswith("JHU"):
        flag = "--no-cumulative" if cumulative else "--cumulative"
        report.cautions.append(
            f"The counts look like the other kind: check whether {flag} is meant."
        )
    return cumulative


def _shape(values: np.ndarray) -> str | None:
    """Give "new" or "cumulative" if the shape leaves no doubt. Steady growth could be either."""
    steps = np.diff(values)
    moves, falls = int((steps != 0).sum()), int((steps < 0).sum())
    if not moves:
        return None
    positive = values[values > 0]
    # Some files write 0 for a total that was not reported.
    if len(positive) > 10 and (np.diff(positive) >= 0).all() and positive[-1] > 10 * positive[0]:
        steps, values = np.diff(positive), positive
        falls = 0
    depth = -steps[steps < 0].sum() / np.abs(values).max()
    share = falls / moves
    if (share >= 0.15 and depth >= 0.1) or (falls >= 3 and depth >= 0.75):
        return "new"
    # Noisy new cases would sometimes fall when growth is slow. Only totals wobble without falling.
    slow = steps[1:-1] < 0.05 * values[2:-1]
    before, here, after = steps[:-2], steps[1:-1], steps[2:]
    margin = 2 + 0.1 * np.abs(here)
    wobble = (here > np.maximum(before, after) + margin) | (
        here < np.minimum(before, after) - margin
    )
    return "cumulative" if share <= 0.02 and np.count_nonzero(slow & wobble) >= 5 else None
