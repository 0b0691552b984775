"""From evenly spaced counts of new cases to the rows of the incidence regression."""

from dataclasses import dataclass, replace

import numpy as np

from epiecon.errors import NotEstimableError, ParameterError, check_choice, check_range
from epiecon.estimation.core.zeros import flattening

MIN_OBSERVATIONS = 5
MAX_WINDOW = 3650
UNITS = {1: "days", 7: "weeks"}


@dataclass(frozen=True, kw_only=True, eq=False)
class Rows:
    """The counts used, each with its `position` in the series, and a tally of those left out.

    `zeros` counts those of the `dropped` that had recent cases and no new one, and `flattening`
    estimates what their loss does to the slope.
    """

    position: np.ndarray
    new: np.ndarray
    contagious: np.ndarray
    susceptible: np.ndarray
    step: int
    falls: int
    dropped: int
    zeros: int
    flattening: float
    unreported: int

    def __len__(self) -> int:
        return len(self.position)

    def take(self, kept: np.ndarray) -> "Rows":
        return replace(
            self,
            position=self.position[kept],
            new=self.new[kept],
            contagious=self.contagious[kept],
            susceptible=self.susceptible[kept],
        )

    def require_estimable(self) -> None:
        """Raise `NotEstimableError` unless these rows alone can give a slope."""
        unit, stocks = UNITS[self.step], self.contagious[self.new > 0]
        if len(stocks) < MIN_OBSERVATIONS:
            raise NotEstimableError(
                f"not estimable: {len(stocks)} {unit} have both new and recent "
                f"cases, and at least {MIN_OBSERVATIONS} are needed"
            )
        if np.ptp(np.log(stocks)) < 1e-9:
            raise NotEstimableError("not estimable: the number of recent cases never changes")
        if np.ptp(self.new) == 0:
            advice = f". Poisson regression (--method poisson) also uses the {unit} with no case"
            raise NotEstimableError(
                f"not estimable: all {len(self)} {unit} used have the same count, "
                f"{self.new[0]:g}{advice if self.zeros else ''}"
            )


def select_rows(
    counts: np.ndarray,
    *,
    step: int,
    window: int,
    period: slice,
    method: str,
    population: float | None,
    min_contagious: float,
) -> Rows:
    """Apply the rules that `fit_counts` states. An unreported count is NaN."""
    check_choice("method", method, ["ols", "poisson"])
    check_range("min_contagious", min_contagious, at_least=0)
    new = np.maximum(counts, 0)
    contagious = _recent_total(new, window_periods(window, step))
    asked = np.arange(len(counts))[period]
    reported = asked[~np.isnan(new[asked])]
    exposed = reported[(contagious[reported] > 0) & (contagious[reported] >= min_contagious)]
    kept = (new[exposed] > 0) | (method == "poisson")
    used = exposed[kept]
    return Rows(
        position=used,
        new=new[used],
        contagious=contagious[used],
        susceptible=_susceptible(new, population)[used],
        step=step,
        falls=int((counts[asked] < 0).sum()),
        dropped=len(reported) - len(used),
        zeros=len(exposed) - len(used),
        flattening=float(flattening(contagious[exposed], kept)),
        unreported=len(asked) - len(reported),
    )


def window_periods(window: int, step: int) -> int:
    """Give the number of counts in a window of so many days."""
    check_range("window", window, at_least=1, at_most=MAX_WINDOW, integer=True)
    if window % step:
        raise ParameterError(
            f"the cases are weekly, so window must be a multiple of 7 days, not {window}"
        )
    return window // step


def _recent_total(new: np.ndarray, periods: int) -> np.ndarray:
    """Sum the previous `periods` counts, giving unreported ones the mean of the others."""

    def previous(values: np.ndarray) -> np.ndarray:
        return np.convolve(values, np.r_[0, np.ones(periods)])[: len(new)]

    known, length = previous(~np.isnan(new)), previous(np.ones(len(new)))
    total = previous(np.nan_to_num(new)) * (length / np.maximum(known, 1))
    return np.where(2 * known >= length, total, np.nan)


def _susceptible(new: np.ndarray, population: float | None) -> np.ndarray:
    if population is None:
        return np.ones(len(new))
    check_range("population", population, above=float(np.nansum(new)))
    return 1 - np.r_[0, np.nancumsum(new)[:-1]] / population
