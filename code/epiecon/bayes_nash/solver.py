"""The fixed point of everyone's best replies."""

import numpy as np
from numpy.typing import NDArray

from epiecon._jit import jit
from epiecon.errors import ConvergenceError

Array = NDArray[np.float64]
TOLERANCE = 1e-13
MAX_ROUNDS = 10_000


def solve_filters(stakes: Array, own: Array, mixing: Array, outside: float, gamma: float) -> Array:
    """Solve f[i] = min(1, (stakes[i] · threat[i])^(−γ/(1+γ))) for every type at once.

    The threat is the filtered contagion that type i meets: own[i]·f[i] from its own kind,
    Σ mixing[j]·f[j] from the crowd, and `outside` from people whose choices are given.
    """
    filters, settled = _iterate(stakes, own, mixing, float(outside), gamma / (1 + gamma))
    if not settled:
        raise ConvergenceError(f"best replies did not settle in {MAX_ROUNDS:,} rounds")
    return np.asarray(filters)


@jit()
def _iterate(
    stakes: Array, own: Array, mixing: Array, outside: float, power: float
) -> tuple[Array, bool]:
    # In logs, best replies contract by `power`. They also overshoot, so a part step is faster.
    step = 2 / (2 + power)
    filters = np.ones(len(stakes))
    for _ in range(MAX_ROUNDS):
        crowd = outside
        for j in range(len(stakes)):
            crowd += mixing[j] * filters[j]
        gap = 0.0
        for i in range(len(stakes)):
            saving = stakes[i] * (own[i] * filters[i] + crowd)
            reply = saving**-power if saving > 1 else 1.0
            ratio = reply / filters[i]
            gap = max(gap, abs(ratio - 1))
            filters[i] = reply if abs(ratio - 1) < TOLERANCE else filters[i] * ratio**step
        if gap < TOLERANCE:
            return filters, True
    return filters, False
