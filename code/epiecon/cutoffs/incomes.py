"""Income distributions: two families with a given mean, and the check of any other."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from scipy import stats
from scipy.special import erfinv

from epiecon.distributions import Distribution, read_distribution
from epiecon.errors import check_range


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

    distribution: Distribution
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
    if not isinstance(income, Hashable):
        read_distribution("income", income)
    return _checked(income)


# Cached, because an epidemic builds a game for each day around the same distribution.
@lru_cache(maxsize=64)
def _checked(income: Any) -> Incomes:
    read = read_distribution("income", income)
    uniform = isinstance(getattr(income, "dist", None), type(stats.uniform))
    return Incomes(read, read.low, read.high, uniform)
