"""The closed-form breakout: prevalence while the susceptible share stands still."""

import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def log_breakout(
    days: Array, start: float, *, spread: float, recovery: float, damping: float
) -> Array:
    """Solve z' = spread · exp(−damping · max(z, 0)) − recovery, from z = `start`.

    Here z is the logarithm of prevalence over the threshold, and `damping` is 1 − φ > 0.
    """
    growth = spread - recovery

    def vigilant(elapsed: Array, first: float) -> Array:
        # With y = exp(damping · z), this is y − 1, in a form that holds at r = 0 and near φ = 1.
        decay = -recovery * damping * elapsed
        excess = math.expm1(damping * first) * np.exp(decay)
        lasting = -np.expm1(decay) / recovery if recovery else damping * elapsed
        return np.log1p(excess + growth * lasting) / damping

    if start <= 0:
        if growth <= 0:
            return start + growth * days
        crossing = -start / growth
        return growth * np.minimum(days - crossing, 0) + vigilant(np.maximum(days - crossing, 0), 0)
    if growth >= 0:
        return vigilant(days, start)
    crossing = math.log1p(-recovery * math.expm1(damping * start) / growth) / (recovery * damping)
    return vigilant(np.minimum(days, crossing), start) + growth * np.maximum(days - crossing, 0)
