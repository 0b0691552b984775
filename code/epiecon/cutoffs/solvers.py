"""Solve u = G(M/s) / G(H/s), with s = u·s₀ + (1 − u)·s₁, for the unmasked share u.

`mask` is M and `home` is H, with M < H: the two income cutoffs if s were one.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

from epiecon.cutoffs.incomes import Incomes
from epiecon.errors import ConvergenceError

Array = NDArray[np.float64]

_PIECES = 100
_ROUNDS = 3
_TOLERANCE = 1e-7


class Crossing(NamedTuple):
    """A fixed point. It is stable if the response meets the diagonal from above."""

    share: float
    stable: bool = True


def uniform_crossing(
    mask: float, home: float, spread: tuple[float, float], incomes: Incomes
) -> Crossing:
    """Give the one equilibrium of uniform incomes, in closed form."""
    (bare, covered), low, width = spread, incomes.low, incomes.high - incomes.low
    if mask <= low * covered:
        return Crossing(0.0)
    if mask >= incomes.high * bare:
        return Crossing(1.0)
    blocked, constant = bare - covered, mask - low * covered
    some_home = _root(low * blocked, low * (covered - blocked) - home, constant)
    none_home = _root(-width * blocked, -low * blocked - width * covered, constant)
    # G(H/s) is capped at one, so the response is the larger of two falling curves.
    return Crossing(min(max(some_home, none_home), 1.0))


def _root(square: float, linear: float, constant: float) -> float:
    """Give the least positive root, in the form that survives `square` being zero."""
    discriminant = max(linear * linear - 4 * square * constant, 0.0)  # Below 0 only by rounding.
    return 2 * constant / (math.sqrt(discriminant) - linear)


def log_shares(
    believed: ArrayLike, mask: float, home: float, spread: tuple[float, float], incomes: Incomes
) -> Array:
    """Give the logs of the shares who go out unmasked and who go out at all, stacked."""
    share = np.asarray(believed, dtype=float)
    average = share * spread[0] + (1 - share) * spread[1]
    with np.errstate(divide="ignore", over="ignore"):
        cutoffs = [scale / average if scale > 0 else 0 * average for scale in (mask, home)]
        return incomes.distribution.logcdf(np.stack(cutoffs))


def ratio(log_unmasked: Array, log_out: Array) -> Array:
    """Give the unmasked share of those out. If nobody is out, the first to go would mask."""
    with np.errstate(invalid="ignore"):
        return np.where(log_unmasked == -np.inf, 0, np.exp(np.minimum(log_unmasked - log_out, 0)))


def all_crossings(
    mask: float, home: float, spread: tuple[float, float], incomes: Incomes
) -> list[Crossing]:
    """Find every crossing, in rising order. Only a pair within 10⁻⁶ of each other can escape.

    Numerator and denominator both fall in u, so their values at the ends of an interval bound
    the response inside it. Intervals where it cannot meet the diagonal are dropped, and the
    others are cut finer.
    """
    ticks = step = _PIECES**_ROUNDS
    starts = np.array([0])
    for _ in range(_ROUNDS):
        step //= _PIECES
        nodes = starts[:, None] + step * np.arange(_PIECES + 1)
        grid = nodes / ticks
        unmasked, out = logs = log_shares(grid, mask, home, spread, incomes)
        if np.isnan(logs).any():
            raise ConvergenceError("the income distribution's logcdf returned NaN")
        least = ratio(unmasked[:, 1:], out[:, :-1]) - _TOLERANCE
        most = ratio(unmasked[:, :-1], out[:, 1:]) + _TOLERANCE
        starts = nodes[:, :-1][(least <= grid[:, 1:]) & (most >= grid[:, :-1])]

    def gap(share: float) -> float:
        return float(ratio(*log_shares(share, mask, home, spread, incomes))) - share

    shares, first = np.unique(grid, return_index=True)
    # Rounded, so that floating-point noise cannot give a sign to a crossing that is on the grid.
    gaps = (ratio(unmasked, out) - grid).ravel()[first].round(13)
    # The response lies in [0, 1], so it starts above the diagonal and ends below it.
    signs = np.r_[1, np.sign(gaps), -1]
    found = [
        Crossing(float(shares[i]), bool(signs[i] > 0 > signs[i + 2]))
        for i in np.flatnonzero(signs[1:-1] == 0)
    ]
    for i in np.flatnonzero(signs[1:-2] * signs[2:-1] < 0):
        share = brentq(gap, shares[i], shares[i + 1], xtol=1e-14)
        if abs(gap(share)) > _TOLERANCE:
            raise ConvergenceError(
                f"the response jumps across the diagonal at an unmasked share of {share:.6f}: "
                "the income distribution puts too many people at one income"
            )
        found.append(Crossing(share, bool(signs[i + 1] > 0)))
    return sorted(found)
