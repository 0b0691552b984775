"""A fitted slope, and how far from the truth it may lie.

Observations run along the last axis, in order of time, and any other axes hold separate samples.
A short sample is padded at its end with weights of zero.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from epiecon.estimation.core.student import critical, two_sided

NEWEY_WEST_LAGS = {1: 7, 7: 2}  # by the days between counts
BIAS_ALLOWANCE = 1.5  # A bias is itself only estimated, so intervals allow for half as much again.


@dataclass(frozen=True, kw_only=True, eq=False)
class Slope:
    """A weighted least-squares slope. `spread` is its regressor, less what the others explain."""

    value: np.ndarray
    spread: np.ndarray
    weights: np.ndarray
    residuals: np.ndarray
    leverage: np.ndarray

    @cached_property
    def count(self) -> np.ndarray:
        return np.count_nonzero(self.weights, axis=-1)

    @cached_property
    def shares(self) -> np.ndarray:
        """Each observation's share of the regressor's variation."""
        squares = self.weights * self.spread**2
        return squares / squares.sum(axis=-1, keepdims=True)

    @cached_property
    def scores(self) -> np.ndarray:
        """Each residual's contribution to the slope."""
        pull = self.weights * self.spread
        variation = (pull * self.spread).sum(axis=-1, keepdims=True)
        return pull * self.residuals / np.maximum(variation, 1e-300)

    @cached_property
    def changes(self) -> np.ndarray:
        """How far the slope would fall without each observation."""
        return self.scores / np.maximum(1 - self.leverage, 1e-9)

    @cached_property
    def hinges(self) -> np.ndarray:
        """Whether one observation alone sets the slope, so that nothing measures its noise."""
        return self.leverage.max(axis=-1) > 1 - 1e-9

    @cached_property
    def persistence(self) -> np.ndarray:
        return persistence(np.sqrt(self.weights) * self.residuals, self.count)

    def uncertainty(
        self, persistence: np.ndarray | None = None, *, own_past: bool = True
    ) -> "Uncertainty":
        """Give the corrected error: the jackknife's (HC3), widened for runs in the residuals."""
        runs = widening(self.persistence if persistence is None else persistence)
        jackknife = (self.changes**2).sum(axis=-1)
        # Regressing a series on its own past biases the slope by about its variance. That is
        # negligible unless the stock hardly moves, as on a plateau.
        error = np.sqrt(jackknife * runs + own_past * jackknife**2)
        return Uncertainty(error, degrees_of_freedom(self.count, runs))


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """An error, and the degrees of freedom of the t distribution that goes with it."""

    error: np.ndarray
    degrees: np.ndarray

    def unless(self, refused: ArrayLike) -> "Uncertainty":
        """Make the error infinite where the sample can support no interval."""
        return Uncertainty(np.where(refused, np.inf, self.error), self.degrees)

    def interval(self, value: ArrayLike, *biases: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Give the 95% interval, stretched to allow for each amount by which `value` may be low."""
        margin, (down, up) = self.error * critical(self.degrees), _stretch(biases)
        return value - margin - down, value + margin + up

    def pvalue(self, value: ArrayLike, *biases: ArrayLike) -> np.ndarray:
        """Test that the truth is zero. The result is under 0.05 if `interval` excludes zero."""
        down, up = _stretch(biases)
        nearest = np.clip(0, np.subtract(value, down), np.add(value, up))
        # On exact data the error is rounding, and so may the value be.
        return two_sided(nearest / np.maximum(self.error, 1e-9), self.degrees)


def _stretch(biases: tuple[ArrayLike, ...]) -> tuple[np.ndarray, np.ndarray]:
    sizes = BIAS_ALLOWANCE * np.array(biases, dtype=float)
    return np.maximum(-sizes, 0).sum(axis=0), np.maximum(sizes, 0).sum(axis=0)


def least_squares(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> Slope:
    """Fit a line with an intercept."""
    own = weights / weights.sum(axis=-1, keepdims=True)
    spread, rise = (one - (own * one).sum(axis=-1, keepdims=True) for one in (x, y))
    variance = (own * spread**2).sum(axis=-1, keepdims=True)
    value = (own * spread * rise).sum(axis=-1, keepdims=True) / variance
    return Slope(
        value=value[..., 0],
        spread=spread,
        weights=weights,
        residuals=rise - value * spread,
        leverage=own * (1 + spread**2 / variance),
    )


def difference(before: Slope, after: Slope) -> Uncertainty:
    """Give the error of a change of slope.

    Either side may be too short to show that the noise persists, so both take the higher estimate.
    """
    shared = np.maximum(before.persistence, after.persistence)
    first, second = before.uncertainty(shared), after.uncertainty(shared)
    degrees = np.minimum(first.degrees, second.degrees)
    return Uncertainty(np.hypot(first.error, second.error), degrees)


def newey_west(scores: np.ndarray, lags: int) -> np.ndarray:
    """Give the Newey–West error, with no correction for a small sample."""
    variance = (scores**2).sum(axis=-1)
    for lag in range(1, lags + 1):
        covariance = (scores[..., lag:] * scores[..., :-lag]).sum(axis=-1)
        variance = variance + 2 * (1 - lag / (lags + 1)) * covariance
    return np.sqrt(np.maximum(variance, 0))


# The constants below were chosen by simulation. docs/inference.md has the method and its checks.
def persistence(residuals: np.ndarray, count: np.ndarray | int) -> np.ndarray:
    """Estimate the correlation of successive errors, from `count` successive residuals.

    A fitted line absorbs part of any run, so the residuals' own correlation is too low. The bounds
    keep a chance zigzag, or one long run, from deciding the error.
    """
    together = (residuals[..., 1:] * residuals[..., :-1]).sum(axis=-1)
    seen = together / np.maximum((residuals**2).sum(axis=-1), 1e-300)
    return np.clip(seen + (3 + 4 * seen) / count, -0.2, count / (count + 8))


def widening(persistence: np.ndarray) -> np.ndarray:
    """Give the factor by which persistent errors raise the variance of a trend."""
    return (1 + persistence) / (1 - persistence)


def degrees_of_freedom(count: np.ndarray | int, runs: np.ndarray) -> np.ndarray:
    """Give far fewer than the observations, since the widening is itself an estimate."""
    return np.clip(4 + count / runs / 4, None, np.maximum(count - 2, 1))
