"""Two ways to drive a forecast's miss to zero: a quick one and a dogged one."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from epiecon.errors import ConvergenceError

Array = NDArray[np.float64]
Miss = Callable[[Array], Array]

_MEMORY = 10
_MIXING = 0.7
_PATIENCE = 15
MOST_STEPS = 300


def anderson(miss_of: Miss, x: Array, tolerance: float) -> Array:
    """Move halfway to the outcome, and once near, toward the best blend of recent outcomes.

    It gives up when the miss stops halving. SciPy's version has no such damped opening, without
    which the first moves overshoot.
    """
    points: list[Array] = []
    misses: list[Array] = []
    record, stalled = np.inf, 0
    while stalled < _PATIENCE:
        miss = miss_of(x)
        size = np.abs(miss).max()
        if size < tolerance:
            return x
        if not np.isfinite(size):
            break
        record, stalled = (size, 0) if size < record / 2 else (record, stalled + 1)
        if size > 0.5:
            points, misses, x = [], [], x + miss / 2
            continue
        points, misses = [*points[-_MEMORY:], x], [*misses[-_MEMORY:], miss]
        moves, changes = np.diff(points, axis=0), np.diff(misses, axis=0)
        blend = np.linalg.lstsq(changes.T, miss, rcond=1e-10)[0]
        x = x + _MIXING * miss - blend @ (moves + _MIXING * changes)
    raise ConvergenceError(f"the forecast still missed by {size:.1e}")


def jacobian(function: Miss, x: Array, step: float = 1e-6) -> Array:
    """Differentiate by forward differences."""
    value = function(x)
    return np.column_stack([function(x + nudge) - value for nudge in step * np.eye(len(x))]) / step


def implicit_steps(miss_of: Miss, slope_of: Miss, x: Array, tolerance: float) -> Array:
    """Follow dx/ds = miss(x) by implicit Euler steps that lengthen into Newton's method.

    This is pseudo-transient continuation. It copes with the kink where hospitals fill. While the
    Jacobian foresees each step well, Broyden's update stands in for a new one.
    """
    miss, pace, surprise = miss_of(x), 0.5, np.inf
    for _ in range(MOST_STEPS):
        if not surprise < 0.2:
            slope = slope_of(x)
        if not np.isfinite(slope).all():
            break
        for _ in range(12):
            move = np.linalg.solve(np.eye(len(x)) / pace - slope, miss)
            new = miss_of(x + move)
            unforeseen = new - miss - slope @ move
            surprise = float(np.linalg.norm(unforeseen) / np.linalg.norm(miss))
            if surprise < 0.7:
                break
            pace /= 3
        x, miss = x + move, new
        if np.abs(miss).max() < tolerance:
            return x
        slope = slope + np.outer(unforeseen, move / (move @ move))
        pace *= 4 if surprise < 0.35 else 1.5
    raise ConvergenceError(f"the forecast still missed by {np.abs(miss).max():.1e}")
