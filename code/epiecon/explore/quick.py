"""Figures in one call: a reader's own arrays, and the path of any model."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from epiecon.errors import ParameterError, check_choice
from epiecon.explore.axes import Axis
from epiecon.explore.explorable import Explorable, chart
from epiecon.explore.marks import Dash, Line
from epiecon.explore.palette import HUES, ROLES
from epiecon.explore.view import Panel
from epiecon.results import Columns, PathResult

MOST_POINTS = 100_000
_LETTERS = {"S": "susceptible", "I": "infected", "R": "recovered", "D": "dead"}


def curves(x: ArrayLike, named: Mapping[str, ArrayLike], *, log: bool = False) -> list[Line]:
    """Give a line for each name: in its role's color if it has one, and with a dash of its own."""
    roles = {name: ROLES.get(_LETTERS.get(name, name.casefold())) for name in named}
    spare = cycle([hue for hue in list(HUES)[:7] if hue not in roles.values()] or ["ink"])
    across, lines = np.asarray(x, dtype=float), []
    if across.ndim != 1 or not 0 < across.size <= MOST_POINTS:
        raise ParameterError(
            f"x must be a flat list of 1 to {MOST_POINTS:,} numbers, not of shape {across.shape}"
        )
    for (name, values), dash in zip(named.items(), cycle(get_args(Dash)), strict=False):
        y: Any = np.ma.asarray(values, dtype=float)
        if y.shape != across.shape:
            raise ParameterError(
                f"{name or 'y'} has shape {y.shape}, but x has {across.size} values"
            )
        # A logarithmic axis has no place for zero, so the line breaks there.
        y = np.ma.masked_equal(y, 0) if log else y
        lines.append(Line(across, y, name, color=roles[name] or next(spare), dash=dash))
    return lines


def plot(
    x: ArrayLike,
    y: Any = None,
    *,
    xlabel: str = "x",
    ylabel: str = "y",
    log: bool = False,
    **named: ArrayLike,
) -> Explorable:
    """Draw curves against `x`: one array `y`, a mapping from labels to arrays, or keywords.

    >>> days = np.arange(30)
    >>> plot(days, infected=np.exp(0.1 * days), xlabel="Day", ylabel="Cases", log=True).alt
    'Cases against Day: infected.'
    """
    if y is not None:
        first = {str(key): y[key] for key in y} if isinstance(y, Mapping) else {"": y}
        named = first | named
    if not named:
        raise ParameterError("plot needs something to draw, as in plot(days, infected=values)")
    panel = Panel(Axis(xlabel), Axis(ylabel, log=log), *curves(x, named, log=log))
    listed = f": {', '.join(named)}" if any(named) else ""
    return chart(panel, alt=f"{ylabel} against {xlabel}{listed}.")


def telling_days(run: PathResult, peak_time: float, duration: float) -> Any:
    """Choose the days to draw: up to where `infected` has faded to a thousandth of its peak."""
    days = np.union1d(np.linspace(0, duration, 1000), [peak_time])
    infected = run.to_arrays(days)["infected"]
    last = days[min(np.flatnonzero(infected >= infected.max() / 1000)[-1] + 1, len(days) - 1)]
    # A short wave before a long tail gets points of its own.
    return np.union1d(np.linspace(0, last, 301), np.linspace(0, min(2 * peak_time, last), 101))


def epidemic_panels(
    path: Columns, shares: Sequence[str], columns: str | Sequence[str] | None, log: bool
) -> list[Panel]:
    """Draw the `columns` asked for, or else prevalence on its own scale beside all `shares`."""
    if columns is not None:
        return [path_panel(path, columns, "Share of the population", log=log)]
    infected = path_panel(path, "infected", "Share infected", log=log)
    return [infected, path_panel(path, shares, "Share of the population")]


def _as_label(name: str) -> str:
    """Capitalize a column's name, but leave a symbol such as "I_a" as it is."""
    return name.replace("_", " ").capitalize() if name.islower() and len(name) > 3 else name


def path_panel(
    path: Columns,
    columns: str | Sequence[str],
    label: str,
    *,
    log: bool = False,
    percent: bool = True,
) -> Panel:
    """Draw some columns of a result's `to_arrays()` against its first, which is time."""
    time, *known = path
    columns = [columns] if isinstance(columns, str) else columns
    for name in columns:
        check_choice("column", name, known)
    named = {_as_label(name): path[name] for name in columns}
    heights = Axis(label, log=log, percent=percent and not log)
    return Panel(Axis(time.capitalize()), heights, *curves(path[time], named, log=log))
