"""The incidence regression on a plain list of counts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon.errors import DataError, NotEstimableError, check_choice, check_range
from epiecon.estimation.core.influence import Influence, weigh
from epiecon.estimation.core.rows import UNITS, Rows, select_rows
from epiecon.estimation.core.slope import NEWEY_WEST_LAGS, Slope, least_squares, newey_west
from epiecon.estimation.core.zeros import floor_warning
from epiecon.inputs import labels_of
from epiecon.results import Result, as_frame

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class CountsFit(Result):
    """An estimate of the prevalence elasticity φ from one series of counts.

    Every count in the period is used (`nobs`), `dropped` or `unreported`.

    - `phi`: the slope of log new cases on log recent cases. It has no unit, and is 1 in SIR.
    - `error`: the standard error of `phi`: the jackknife's, widened for persistent noise.
    - `interval`: the 95% interval. It allows for chance and for dropped zeros when one line
      describes the counts, and not for a wrong model.
    - `why_no_interval`: None, or why the sample can support no interval. Then `error` is infinite,
      and `interval` is the whole line.
    - `influence`: whether a few observations carry `phi`.
    - `flattening`: how far the dropping of zeros has probably lowered `phi`. The interval reaches
      further on that side by one and a half times this. It is 0 for "poisson".
    - `stderr`: the Newey–West error, over 7 lags if daily and 2 if weekly. It is too small, often
      by half in a short sample. Use `error`.
    - `intercept`: the log of the new cases fitted at one recent case.
    - `nobs`: the days or weeks used.
    - `falls`: the negative counts, which were set to zero.
    - `dropped`: the days or weeks left out for too few cases, or too few reports before them.
    - `unreported`: the days or weeks with no count.
    - `step`: the days between counts, 1 or 7.
    - `method`: "ols" or "poisson".
    """

    phi: float
    error: float
    interval: tuple[float, float]
    why_no_interval: str | None
    influence: Influence
    flattening: float
    stderr: float
    intercept: float
    nobs: int
    falls: int
    dropped: int
    unreported: int
    step: int
    method: str
    _rows: Rows = field(repr=False, compare=False)

    def to_arrays(self) -> dict[str, np.ndarray]:
        """Give each used count's `position`, and its `new`, `contagious` and `fitted` cases."""
        rows = self._rows
        fitted = rows.susceptible * np.exp(self.intercept + self.phi * np.log(rows.contagious))
        columns = {"position": rows.position, "new": rows.new, "contagious": rows.contagious}
        return {name: one.copy() for name, one in columns.items()} | {"fitted": fitted}

    def to_frame(self) -> "pd.DataFrame":
        """Give the same as a data frame."""
        return as_frame(self.to_arrays())


def fit_counts(
    counts: ArrayLike,
    window: int = 14,
    *,
    step: int = 1,
    skip: int = 0,
    population: float | None = None,
    min_contagious: float = 0,
) -> CountsFit:
    """Estimate φ in log(new cases) = b + φ log(cases of the previous `window` days), by OLS.

    `counts` lists new cases, oldest first, `step` days apart: 1 or 7. `window` is in days either
    way. It leaves today out, and is shorter at the beginning of the list. The first `skip` counts
    serve only to fill it. This function needs no library but NumPy.

    A negative count, left by a fall in a cumulative total, is set to zero. None or NaN is
    unreported: it is no observation, and within a window it counts as the mean of the reported
    ones. A count is dropped if it is zero, if most of its window is unreported, or if the window
    holds no case or fewer than `min_contagious`. With a `population`, the log of the share not yet
    reported as cases is an offset.

    >>> weekly = [12, 30, 61, 118, 170, 305, 420, 660, 790, 1130]
    >>> fit = fit_counts(weekly, step=7, skip=2)
    >>> round(fit.phi, 2), fit.interval[1] < 1, fit.influence.carried
    (0.82, True, False)
    """
    check_choice("step", step, UNITS)
    values = _read(counts)
    check_range("skip", skip, at_least=0, below=len(values), integer=True)
    rows = select_rows(
        values,
        step=int(step),
        window=window,
        period=slice(skip, None),
        method="ols",
        population=population,
        min_contagious=min_contagious,
    )
    return CountsFit(**estimate(rows, rows.position.tolist(), "ols", ols)[0])


def ols(rows: Rows) -> tuple[Slope, float]:
    """Give the slope and the intercept of least squares in logarithms."""
    x, y = np.log(rows.contagious), np.log(rows.new / rows.susceptible)
    slope = least_squares(x, y, np.ones(len(rows)))
    return slope, float(y.mean() - slope.value * x.mean())


Solver = Callable[[Rows], tuple[Slope, float]]


def estimate(
    rows: Rows, labels: Sequence[Any], method: str, solve: Solver
) -> tuple[dict[str, Any], Slope]:
    """Give the fields of a `CountsFit`, and the slope beneath them."""
    rows.require_estimable()
    slope, intercept = solve(rows)

    def refit(kept: np.ndarray) -> tuple[float, float]:
        rest = solve_rest(rows, kept, solve)
        return float(rest.value), float(rest.uncertainty().error)

    reason = floor_warning(rows.new, rows.zeros, UNITS[rows.step])
    if slope.hinges:
        reason = f"all the {UNITS[rows.step]} but one have the same number of recent cases"
    phi, uncertainty = float(slope.value), slope.uncertainty().unless(bool(reason))
    low, high = uncertainty.interval(phi, rows.flattening)
    return {
        "phi": phi,
        "error": float(uncertainty.error),
        "interval": (float(low), float(high)),
        "why_no_interval": reason,
        "influence": weigh(phi, slope.changes, labels, refit),
        "flattening": rows.flattening,
        "stderr": float(newey_west(slope.scores, NEWEY_WEST_LAGS[rows.step])),
        "intercept": intercept,
        "nobs": len(rows),
        "falls": rows.falls,
        "dropped": rows.dropped,
        "unreported": rows.unreported,
        "step": rows.step,
        "method": method,
        "_rows": rows,
    }, slope


def solve_rest(rows: Rows, kept: np.ndarray, solve: Solver) -> Slope:
    """Fit some of the rows. One fewer than a fit needs will do, since this only checks a fit."""
    rest = rows.take(kept)
    stocks = rest.contagious[rest.new > 0]
    if len(stocks) < 3 or np.ptp(np.log(stocks)) < 1e-9:
        raise NotEstimableError("not estimable: too few differ in recent cases")
    return solve(rest)[0]


def _read(counts: Any) -> np.ndarray:
    if labels_of(counts) is not None:
        raise DataError("counts must be a plain list. For counts by date, use fit_incidence")
    try:
        values = np.ma.filled(np.ma.asarray(counts).astype(float), np.nan)
    except (TypeError, ValueError):
        raise DataError("counts must be a flat list of numbers") from None
    if values.ndim != 1:
        raise DataError("counts must be a flat list of numbers")
    if np.isinf(values).any():
        raise DataError(f"the count at position {np.isinf(values).argmax()} is infinite")
    if not len(values):
        raise NotEstimableError("not estimable: there are no counts")
    return values
