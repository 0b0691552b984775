"""SciPy's LSODA on any list of days, raising where it would only warn."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiecon.errors import ConvergenceError


def states_on(
    days: NDArray[np.float64], rates: Callable[..., Any], start: ArrayLike, **options: Any
) -> NDArray[np.float64]:
    """Solve y′ = rates(y, day) from `start` on day 0, and give a row for each of `days`."""
    from scipy.integrate import ODEintWarning, odeint

    rising, rows = np.unique(np.append(0, days), return_inverse=True)
    try:
        with warnings.catch_warnings(action="error", category=ODEintWarning):
            states = odeint(rates, start, rising, mxstep=10**6, **options)
    except ODEintWarning as warning:
        raise ConvergenceError(f"the path could not be solved: {warning}") from None
    return states[rows[1:]]
