"""The grid of states (S, I), and its one-sided differences."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from epiecon.errors import ParameterError, check_range

Array = NDArray[np.float64]

MAX_NODES = 20_000_000  # A solve holds up to six tables of doubles: about 1 GB.
LOWEST_FLOOR = 1e-30
CROWDED_ABOVE = 0.003
FOCUS_WEIGHT = 0.016


@dataclass(frozen=True)
class Grid:
    """The states (S, I) at which a `DistancingModel` is solved. Both are shares, from 0 to 1.

    By default this is the grid of Craig et al.: even steps in S, and even steps in ln(I + s).

    - `steps_s`, `steps_i`: the number of steps along each axis.
    - `middle`: the prevalence of the middle node, which sets the shift s.
    - `crowding`: moves nodes to where epidemics peak, by making the steps even in
      ln(I + s) + crowding · ln(I + 0.003).
    - `eradication`: lets the chain step from the lowest positive prevalence to zero, which the
      epidemic itself never does.
    - `floor`: a prevalence. With one, `middle` is not used and s is zero. The positive nodes start
      a step above the floor, and slopes between them are taken in ln I.
    - `focus`: a susceptible share and a width. Nodes in S gather within that width of that share.

    >>> Grid(4, 4, middle=0.1).prevalence.round(3).tolist()
    [0.0, 0.025, 0.1, 0.325, 1.0]
    >>> Grid(4, 4, floor=1e-4).prevalence.round(3).tolist()
    [0.0, 0.001, 0.01, 0.1, 1.0]
    """

    steps_s: int
    steps_i: int
    _: KW_ONLY
    middle: float = 1e-4
    crowding: float = 0.0
    eradication: bool = False
    floor: float | None = None
    focus: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        check_range("the grid's steps in S", self.steps_s, at_least=4, integer=True)
        check_range("the grid's steps in I", self.steps_i, at_least=4, integer=True)
        check_range("middle", self.middle, at_least=1e-12, below=0.5)
        check_range("crowding", self.crowding, at_least=0, at_most=100)
        if self.floor is not None:
            check_range("floor", self.floor, at_least=LOWEST_FLOOR, below=0.5)
        if self.focus is not None:
            try:
                share, width = self.focus
            except (TypeError, ValueError):
                raise ParameterError(
                    f"focus must be a pair (susceptible share, width), not {self.focus!r}"
                ) from None
            check_range("focus[0]", share, at_least=0, at_most=1)
            check_range("focus[1]", width, at_least=1e-9)
            object.__setattr__(self, "focus", (share, width))  # A list would not be hashable.
        if self.nodes > MAX_NODES:
            raise ParameterError(
                f"grid {self.steps_s} × {self.steps_i} has {self.nodes:,} nodes, and the limit "
                f"is {MAX_NODES:,} (about 1 GB of memory)"
            )

    @property
    def shape(self) -> tuple[int, int]:
        """The number of nodes in S and in I, which is the shape of every table."""
        return int(self.steps_s) + 1, int(self.steps_i) + 1

    @property
    def nodes(self) -> int:
        """The number of nodes in all."""
        return math.prod(self.shape)

    @property
    def shift(self) -> float:
        """The s of ln(I + s)."""
        return 0.0 if self.floor else self.middle**2 / (1 - 2 * self.middle)

    @property
    def spacing(self) -> float:
        """The even step in the stretched prevalence."""
        return self._prevalence_axis[1]

    @cached_property
    def susceptible(self) -> Array:
        """The susceptible share at each node, from 0 to 1."""
        if self.focus is None:
            return np.arange(self.steps_s + 1) / self.steps_s
        (share, width), (origin, spacing) = self.focus, self._susceptible_axis
        targets = origin + spacing * np.arange(self.steps_s + 1)
        # The stretch bends away from zero on both sides, so Newton's method closes in from beyond.
        angles = np.arcsinh(targets / width)
        for _ in range(30):
            excess = width * np.sinh(angles) + FOCUS_WEIGHT * angles - targets
            if np.abs(excess).max() < 1e-15:
                break
            angles -= excess / (width * np.cosh(angles) + FOCUS_WEIGHT)
        nodes = share + width * np.sinh(angles)
        nodes[0], nodes[-1] = 0, 1
        return nodes

    @cached_property
    def prevalence(self) -> Array:
        """The infected share at each node, from 0 to 1."""
        origin, spacing = self._prevalence_axis
        targets = origin + spacing * np.arange(1, self.steps_i + 1)
        logs = targets.copy()  # ln(I + s), which is the whole stretch without crowding.
        if self.crowding:
            # The stretch is convex in these logs, so Newton's method descends to the root.
            logs = np.minimum(logs, math.log1p(self.shift))
            for _ in range(30):
                nodes = np.exp(logs) - self.shift
                excess = self._stretch(nodes) - targets
                if np.abs(excess).max() < 1e-13:
                    break
                logs -= excess / self._slope(nodes) / (nodes + self.shift)
        nodes = np.append(0, np.exp(logs) - self.shift)
        nodes[-1] = 1
        return nodes

    def refined(self, factor: int) -> "Grid":
        """Split every step, keeping the present nodes."""
        return replace(self, steps_s=factor * self.steps_s, steps_i=factor * self.steps_i)

    def weights(self, order: int) -> Array:
        """Give four rows, which weigh the nodes one above, one below, two above and two below.

        The forward slope at node k is w₀(f[k+1] − f[k]) + w₂(f[k+2] − f[k]), and the backward
        slope is w₁(f[k] − f[k−1]) + w₃(f[k] − f[k−2]). A move off the grid has no weight.
        """
        weights, nodes = np.zeros((4, self.steps_i + 1)), self.prevalence
        above, below, far_above, far_below = weights
        above[:-1] = below[1:] = 1 / np.diff(nodes)
        if self.floor:
            gaps = np.diff(np.log(nodes[1:]))
            above[1:-1], below[2:] = 1 / (gaps * nodes[1:-1]), 1 / (gaps * nodes[2:])
        if not self.eradication:
            below[1] = 0
        if order == 2:
            per_step = np.append(0, self._slope(nodes[1:]) / self.spacing)
            above[1:-2], far_above[1:-2] = 2 * per_step[1:-2], -per_step[1:-2] / 2
            below[3:], far_below[3:] = 2 * per_step[3:], -per_step[3:] / 2
        return weights

    def weights_behind(self, order: int) -> Array:
        """Give two rows: the slope in S at node j is w₀(f[j] − f[j−1]) + w₁(f[j] − f[j−2])."""
        weights = np.zeros((2, self.steps_s + 1))
        weights[0, 1:] = 1 / np.diff(self.susceptible)
        if order == 2:
            share, width = self.focus or (0, math.inf)
            slope = 1 + FOCUS_WEIGHT / np.hypot(self.susceptible[2:] - share, width)
            weights[:, 2:] = np.outer([2, -0.5], slope / self._susceptible_axis[1])
        return weights

    @cached_property
    def _prevalence_axis(self) -> tuple[float, float]:
        """The stretched prevalence at node 0, and the step."""
        bottom, top = self._stretch(np.array([self.floor or 0.0, 1.0])).tolist()
        return bottom, (top - bottom) / self.steps_i

    @cached_property
    def _susceptible_axis(self) -> tuple[float, float]:
        """The stretched susceptible share at node 0, and the step."""
        share, width = self.focus or (0, math.inf)
        left, right = (x + FOCUS_WEIGHT * math.asinh(x / width) for x in (-share, 1 - share))
        return left, (right - left) / self.steps_s

    def _stretch(self, prevalence: Array) -> Array:
        crowded = self.crowding * np.log1p(prevalence / CROWDED_ABOVE)
        return np.log(prevalence + self.shift) + crowded

    def _slope(self, prevalence: Array) -> Array:
        return 1 / (prevalence + self.shift) + self.crowding / (prevalence + CROWDED_ABOVE)
