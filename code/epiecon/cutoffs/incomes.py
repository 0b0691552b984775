"""Income distributions: two families with a given mean, and the check of any other."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from scipy import stats
from scipy.special import erfinv

from epiecon.errors import ParameterError, check_range


def uniform_income(*, mean: float, half_width: float) -> Any:
    """Spread incomes evenly around `mean`. The Gini coefficient is `half_width / (3 * mean)`.

    >>> float(uniform_income(mean=600, half_width=500).cdf(350))
    0.25
    """
    check_range("mean", mean, above=0)
    check_range("half_width", half_width, above=0, at_most=mean)
    return stats.uniform(mean - half_width, 2 * half_width)


def lognormal_income(*, mean: float, gini: float) -> Any:
    """Give the log-normal distribution with this mean and Gini coefficient.

    >>> round(lognormal_income(mean=600, gini=0.4).median())
    456
    """
    check_range("mean", mean, above=0)
    check_range("gini", gini, above=0, below=1)
    sigma = 2 * erfinv(gini)
    return stats.lognorm(sigma, scale=mean * math.exp(-(sigma**2) / 2))


@dataclass(frozen=True)
class Incomes:
    """A distribution that passed the checks, with its support."""

    distribution: Any
    low: float
    high: float
    uniform: bool

    def below(self, income: float) -> float:
        """Give the share who earn less than `income`."""
        if self.uniform:  # A call to SciPy would cost more than the whole equilibrium.
            return min(max((income - self.low) / (self.high - self.low), 0.0), 1.0)
        return float(self.distribution.cdf(income))


def checked(income: Any) -> Incomes:
    """Raise `ParameterError` unless `income` is a continuous distribution of positive incomes."""
    if not all(hasattr(income, method) for method in ("support", "cdf", "logcdf", "median")):
        raise ParameterError(
            "income must be a SciPy distribution, such as scipy.stats.uniform(100, 1000), "
            f"not a {type(income).__name__}"
        )
    return _checked(income)


# Cached, because an epidemic builds a game for each day around the same distribution.
@lru_cache(maxsize=64)
def _checked(income: Any) -> Incomes:
    try:
        low, high = map(float, income.support())
    except TypeError as error:
        raise ParameterError(
            "income must be one distribution with its parameters filled in, such as "
            "scipy.stats.lognorm(0.5, scale=500)"
        ) from error
    if not 0 <= low < high:
        raise ParameterError(
            f"income must have valid parameters and a support within [0, ∞), not [{low}, {high}]"
        )
    if hasattr(income, "pmf") and income.pmf(income.median()) > 0:
        raise ParameterError(
            "income must be continuous, not discrete: spread each class over a range of incomes, "
            "as scipy.stats.rv_histogram does"
        )
    uniform = isinstance(getattr(income, "dist", None), type(stats.uniform))
    return Incomes(income, low, high, uniform)
