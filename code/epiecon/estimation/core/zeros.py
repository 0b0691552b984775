"""What least squares in logarithms loses by dropping the counts of zero."""

import numpy as np
from numpy.typing import ArrayLike

from epiecon.estimation.core.slope import least_squares

SMALL_COUNT = 2


def flattening(stock: np.ndarray, used: np.ndarray) -> np.ndarray:
    """Estimate how far the slope falls if only the `used` counts with a positive `stock` are kept.

    A mean is the mean of the positive counts times the chance of one, so elasticities add. OLS
    finds the first, and this is the second. Zeros that fall on weekends, say, add nothing to it.
    """
    exposed = stock > 0
    with np.errstate(invalid="ignore", divide="ignore"):
        rise = least_squares(np.log(np.where(exposed, stock, 1)), used * 1.0, exposed * 1.0).value
        elasticity = rise * exposed.sum(axis=-1) / used.sum(axis=-1)
    return np.where((exposed & ~used).any(axis=-1) & np.isfinite(elasticity), elasticity, 0)


def near_floor(mean_log_count: ArrayLike, zeros: ArrayLike) -> np.ndarray:
    """Say whether the positive counts are too near one to show how their mean changes."""
    return np.greater(zeros, 0) & np.less(mean_log_count, np.log(SMALL_COUNT))


def floor_warning(new: np.ndarray, zeros: int, unit: str) -> str | None:
    if not zeros or not near_floor(np.log(new).mean(), zeros):
        return None
    return (
        f"OLS drops the {unit} with no case ({zeros:,} here), and on the rest a typical count is "
        f"under {SMALL_COUNT}. Poisson regression (--method poisson) keeps them"
    )
