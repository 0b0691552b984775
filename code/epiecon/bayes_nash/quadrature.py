"""Averages over a distribution of losses, which may have kinks and gaps, as a histogram does."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Legendre

from epiecon.bayes_nash.solver import Array
from epiecon.distributions import Distribution
from epiecon.errors import ConvergenceError

TOLERANCE = 1e-9
_FIRST_PANELS, _MOST_PANELS, _MOST_ROUNDS = 16, 20_000, 45

# Lobatto's rule has nodes on a panel's edges, so that no jump can hide beside one.
_DEGREE = 8
_POLYNOMIAL = Legendre.basis(_DEGREE)
_ROOTS = np.r_[-1, _POLYNOMIAL.deriv().roots(), 1]
_NODES, _WEIGHTS = (_ROOTS + 1) / 2, 1 / (_DEGREE * (_DEGREE + 1) * _POLYNOMIAL(_ROOTS) ** 2)


def tail_integral(losses: Distribution, function: Callable[[Array], Array], above: float) -> float:
    """Integrate `function` against the distribution, over the losses beyond `above`.

    SciPy's adaptive rules call `function` a point at a time, which costs a hundred times as much.
    """
    mass = float(losses.sf(above))
    if mass < 1e-200:
        return 0.0
    starts, width, settled = np.arange(_FIRST_PANELS) / _FIRST_PANELS, 1 / _FIRST_PANELS, 0.0
    for _ in range(_MOST_ROUNDS):
        # Each panel whole, and then its two halves.
        t = starts[:, None, None] + width * np.array([_NODES, _NODES / 2, (1 + _NODES) / 2])
        # Bent to crowd both ends, where quantiles are steepest.
        places = np.clip(t**3 * (10 - 15 * t + 6 * t**2), 1e-50, 1 - 1e-15)
        values = function(losses.isf(mass * places.ravel())).reshape(t.shape)
        whole, left, right = width * ((30 * t**2 * (1 - t) ** 2 * values) @ _WEIGHTS).T
        halves = (left + right) / 2
        rough = ~(np.abs(whole - halves) <= TOLERANCE * abs(settled + halves.sum()) / _FIRST_PANELS)
        settled += float(halves[~rough].sum())
        if not rough.any():
            return mass * settled
        width /= 2
        starts = np.r_[starts[rough], starts[rough] + width]
        if len(starts) > _MOST_PANELS:
            break
    raise ConvergenceError(
        "an average over the distribution of losses did not converge; give them as a weighted list"
    )
