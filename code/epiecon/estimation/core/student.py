"""Student's t distribution, for any real number of degrees of freedom from one up."""

import numpy as np
from numpy.typing import ArrayLike

from epiecon.errors import ConvergenceError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_NORMAL = 1.959963984540054
_MAX_STEPS = 30


def two_sided(t: ArrayLike, degrees: ArrayLike) -> np.ndarray:
    """Give the chance of a statistic further from zero than `t`.

    >>> round(float(two_sided(2.0, 10)), 4)
    0.0734
    """
    degrees = np.asarray(degrees, dtype=float)
    return _area(np.arctan(np.abs(t) / np.sqrt(degrees)), degrees) / _area(0.0, degrees)


def critical(degrees: ArrayLike) -> np.ndarray:
    """Give the number of errors that a 95% interval reaches to each side.

    >>> round(float(critical(10)), 3)
    2.228
    """
    degrees = np.asarray(degrees, dtype=float)
    angle, tail = np.arctan(_NORMAL / np.sqrt(degrees)), 0.05 * _area(0.0, degrees)
    for _ in range(_MAX_STEPS):  # The area is convex, so Newton's method climbs to the root.
        step = (_area(angle, degrees) - tail) / np.cos(angle) ** (degrees - 1)
        angle = angle + step
        if np.all(np.abs(step) < 1e-10 * angle):
            return np.sqrt(degrees) * np.tan(angle)
    raise ConvergenceError(f"no critical value of t was found in {_MAX_STEPS} steps")


def _area(angle: ArrayLike, degrees: np.ndarray) -> np.ndarray:
    """Integrate cos^(ν − 1) from `angle` to a right angle: the density, with t = √ν tan(angle)."""
    width = np.minimum(np.pi / 2 - np.asarray(angle), 9 / np.sqrt(degrees))  # the rest is e^−40
    points = np.asarray(angle)[..., None] + width[..., None] * (_NODES + 1) / 2
    return np.cos(points) ** (degrees[..., None] - 1) @ _WEIGHTS * width / 2
