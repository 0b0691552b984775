"""A continuous SciPy distribution as a parameter, of the classic kind or the newer one."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from epiecon.errors import ParameterError


class Distribution(NamedTuple):
    """A checked distribution's support, and its methods under their classic names."""

    low: float
    high: float
    cdf: Callable[..., Any]
    logcdf: Callable[..., Any]
    sf: Callable[..., Any]
    ppf: Callable[..., Any]
    isf: Callable[..., Any]


def is_distribution(given: object) -> bool:
    return all(hasattr(given, method) for method in ("support", "cdf", "logcdf", "median"))


def read_distribution(name: str, given: Any) -> Distribution:
    """Raise `ParameterError` unless `given` is a continuous distribution of values from 0 up."""
    if not is_distribution(given):
        raise ParameterError(
            f"{name} must be a SciPy distribution, such as scipy.stats.uniform(100, 1000), "
            f"not a {type(given).__name__}"
        )
    try:
        low, high = map(float, given.support())
    except TypeError:
        raise ParameterError(
            f"{name} must be one distribution with its parameters filled in, such as "
            "scipy.stats.lognorm(0.5, scale=500)"
        ) from None
    if not 0 <= low < high:
        raise ParameterError(
            f"{name} must have valid parameters and a support within [0, ∞), not [{low}, {high}]"
        )
    # A classic discrete distribution has no density, and a newer one has an infinite density.
    if not hasattr(given, "pdf") or math.isinf(given.pdf(given.median())):
        raise ParameterError(
            f"{name} must be continuous, not discrete: spread each class over a range of values, "
            "as scipy.stats.rv_histogram does"
        )
    tails = ("sf", "ppf", "isf") if hasattr(given, "isf") else ("ccdf", "icdf", "iccdf")
    return Distribution(low, high, given.cdf, given.logcdf, *(getattr(given, m) for m in tails))
