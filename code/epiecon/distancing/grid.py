"""The grid of states (S, I), and its one-sided differences."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from epiecon.errors import ParameterError, check_range

Array = NDArray[np.float64]

MAX_NODES = 20_000_000  # A solve holds up to six tables of doubles: about 1 GB.
CROWDED_ABOVE = 0.003


@dataclass(frozen=True)
class Grid:
    """Even steps in S, and even steps in ln(I + s) + crowding · ln(I + 0.003), both on [0, 1].

    With no `crowding` this is the grid of Craig et al., whose middle node in I is `middle`.
    Crowding moves nodes to where epidemics peak. With `eradication`, the chain may step from
    the lowest positive prevalence to zero, which the epidemic itself never does.

    >>> Grid(4, 4, middle=0.1).prevalence.round(3).tolist()
    [0.0, 0.025, 0.1, 0.325, 1.0]
    """

    steps_s: int
    steps_i: int
    _: KW_ONLY
    middle: float = 1e-4
    crowding: float = 0.0
    eradication: bool = False

    def __post_init__(self) -> None:
        check_range("the grid's steps in S", self.steps_s, at_least=4, integer=True)
        check_range("the grid's steps in I", self.steps_i, at_least=4, integer=True)
        check_range("middle", self.middle, at_least=1e-12, below=0.5)
        check_range("crowding", self.crowding, at_least=0, at_most=100)
        if self.nodes > MAX_NODES:
            raise ParameterError(
                f"grid {self.steps_s} × {self.steps_i} has {self.nodes:,} nodes, and the limit "
                f"is {MAX_NODES:,} (about 1 GB of memory)"
            )

    @property
    def shape(self) -> tuple[int, int]:
        return int(self.steps_s) + 1, int(self.steps_i) + 1

    @property
    def nodes(self) -> int:
        return math.prod(self.shape)

    @property
    def shift(self) -> float:
        """The s of ln(I + s)."""
        return self.middle**2 / (1 - 2 * self.middle)

    @property
    def spacing(self) -> float:
        """The even step in the stretched coordinate."""
        return float(self._stretch(np.array(1.0))) / self.steps_i

    @cached_property
    def susceptible(self) -> Array:
        return np.arange(self.steps_s + 1) / self.steps_s

    @cached_property
    def prevalence(self) -> Array:
        targets = self.spacing * np.arange(self.steps_i + 1)
        logs = targets.copy()  # ln(1 + I/s), which is the whole stretch without crowding.
        if self.crowding:
            # The stretch is convex in these logs, so Newton's method descends to the root.
            logs = np.minimum(logs, math.log1p(1 / self.shift))
            for _ in range(12):
                nodes = self.shift * np.expm1(logs)
                logs -= (self._stretch(nodes) - targets) / self._slope(nodes) / (nodes + self.shift)
        nodes = self.shift * np.expm1(logs)
        nodes[0], nodes[-1] = 0, 1
        return nodes

    def refined(self, factor: int) -> "Grid":
        """Split every step, keeping the present nodes."""
        return replace(self, steps_s=factor * self.steps_s, steps_i=factor * self.steps_i)

    def weights(self, order: int) -> Array:
        """Give four rows, which weigh the nodes one above, one below, two above and two below.

        The forward slope at node k is w₀(f[k+1] − f[k]) + w₂(f[k+2] − f[k]), and the backward
        slope is w₁(f[k] − f[k−1]) + w₃(f[k] − f[k−2]). A move off the grid has no weight.
        """
        weights = np.zeros((4, self.steps_i + 1))
        above, below, far_above, far_below = weights
        above[:-1] = below[1:] = 1 / np.diff(self.prevalence)
        if not self.eradication:
            below[1] = 0
        if order == 2:
            per_step = self._slope(self.prevalence) / self.spacing
            above[:-2], far_above[:-2] = 2 * per_step[:-2], -per_step[:-2] / 2
            below[3:], far_below[3:] = 2 * per_step[3:], -per_step[3:] / 2
        return weights

    def _stretch(self, prevalence: Array) -> Array:
        crowded = self.crowding * np.log1p(prevalence / CROWDED_ABOVE)
        return np.log1p(prevalence / self.shift) + crowded

    def _slope(self, prevalence: Array) -> Array:
        return 1 / (prevalence + self.shift) + self.crowding / (prevalence + CROWDED_ABOVE)
