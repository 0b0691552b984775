"""Whether a few observations carry an estimate."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from epiecon.errors import ConvergenceError, NotEstimableError

FEW = 1 / 20


@dataclass(frozen=True, kw_only=True)
class Influence:
    """An estimate made again without the twentieth of its observations that move it most.

    They are chosen whichever way they pull, so in well-behaved data they roughly cancel.

    - `observations`: those left out, most influential first, named as in the fit's `to_frame()`.
    - `estimate`: the estimate with them.
    - `without`: the estimate without them, or None if the rest cannot give one.
    - `carried`: whether they move it by more than twice the error of the estimate without them.
    """

    observations: tuple[Any, ...]
    estimate: float
    without: float | None
    carried: bool

    def __str__(self) -> str:
        count = len(self.observations)
        few = "most influential observation"
        few = f"{count:,} {few}s" if count > 1 else few
        if self.without is None:
            return f"Without the {few}, there is no estimate"
        change = f"{self.estimate:.2f} becomes {self.without:.2f}".replace("-", "−")
        verdict = "so a few observations carry it" if self.carried else "which could be chance"
        return f"Without the {few}, {change}, {verdict}"


def weigh(
    estimate: float,
    changes: np.ndarray,
    labels: Sequence[Any],
    refit: Callable[[np.ndarray], tuple[float, float]],
) -> Influence:
    """Leave out those with the largest `changes`. `refit(kept)` gives an estimate and its error."""
    few = np.argsort(-np.abs(changes), kind="stable")[: math.ceil(FEW * len(changes))]
    kept = np.ones(len(changes), dtype=bool)
    kept[few] = False
    observations = tuple(labels[index] for index in few.tolist())
    try:
        without, error = refit(kept)
    except (NotEstimableError, ConvergenceError):
        return Influence(observations=observations, estimate=estimate, without=None, carried=True)
    # On exact data both sides are rounding error.
    carried = abs(without - estimate) > max(2 * error, 1e-6)
    return Influence(observations=observations, estimate=estimate, without=without, carried=carried)
