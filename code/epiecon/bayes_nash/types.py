"""A population's losses, given as a weighted list or as a SciPy distribution."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy.special import roots_legendre

from epiecon.bayes_nash.solver import Array
from epiecon.errors import ConvergenceError, ParameterError, check_range

NODES = 400
QUADRATURE_TOLERANCE = 1e-6


def is_distribution(losses: object) -> bool:
    return hasattr(losses, "isf")


def numbers(name: str, values: Any, length: int | None = None) -> tuple[float, ...]:
    """Check a list of finite numbers, none negative, one for each of `length` types."""
    if isinstance(values, str | dict | set) or not np.iterable(values):
        raise ParameterError(f"{name} must be a list with a number for each type, not {values!r}")
    listed = list(values)
    if not listed or length not in {None, len(listed)}:
        needed = "at least one entry" if length is None else f"one entry per type ({length})"
        raise ParameterError(f"{name} must have {needed}, not {len(listed)}")
    for place, value in enumerate(listed):
        check_range(f"{name}[{place}]", value, at_least=0)
    return tuple(map(float, listed))


def shares(weights: Any, length: int) -> tuple[float, ...]:
    """Check the types' shares of the population. `None` means equal shares."""
    if weights is None:
        return (1 / length,) * length
    checked = numbers("weights", weights, length)
    if not math.isclose(total := math.fsum(checked), 1, abs_tol=1e-9):
        raise ParameterError(f"weights must add up to 1, not {total:.10g}")
    return checked


def check_distribution(losses: Any) -> None:
    if not hasattr(losses, "pdf"):
        raise ParameterError("losses must be continuous; list discrete ones, with their weights")
    try:
        low, high = losses.support()
    except TypeError:
        raise ParameterError("losses must be a distribution with its parameters given") from None
    if np.ndim(low) or not low >= 0:
        raise ParameterError(f"the support of losses must start at 0 or above, not ({low}, {high})")


def tail_integral(
    losses: Any, function: Callable[[Array], Array], above: float, nodes: int = NODES
) -> float:
    """Integrate `function` against the distribution, over the losses beyond `above`."""
    mass = float(losses.sf(above))
    if mass < 1e-200:
        return 0.0
    places, weights = _rule(nodes)
    return mass * float(weights @ function(losses.isf(mass * places)))


def checked_tail_integral(losses: Any, function: Callable[[Array], Array], above: float) -> float:
    """Integrate as `tail_integral` does, and raise unless half as many nodes agree."""
    fine, coarse = (tail_integral(losses, function, above, n) for n in (NODES, NODES // 2))
    if not math.isfinite(fine) or not math.isclose(fine, coarse, rel_tol=QUADRATURE_TOLERANCE):
        raise ConvergenceError(
            "an average over the distribution of losses did not converge; "
            "if the distribution is rough, give it as a weighted list"
        )
    return fine


@cache
def _rule(nodes: int) -> tuple[Array, Array]:
    """Gauss–Legendre on (0, 1), bent to crowd both ends, where quantiles are steepest."""
    roots, weights = roots_legendre(nodes)
    t = (roots + 1) / 2
    places = np.minimum(t**3 * (10 - 15 * t + 6 * t**2), 1 - 1e-15)
    return places, weights * 15 * t**2 * (1 - t) ** 2
