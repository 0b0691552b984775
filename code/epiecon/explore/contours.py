"""Trace a contour by marching squares. The browser's Python has no contourpy to do it."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# A side of a cell, as the (row, column) of its two ends in rising order.
Side = tuple[tuple[int, int], tuple[int, int]]


def contour(x: Array, y: Array, z: Array, level: float) -> list[Array]:
    """Give each curve on which `z[j, i]` equals `level`, as rows (x, y). NaN leaves a hole."""
    neighbors = _crossings(z, level)
    pieces = []
    # Open curves come first, so that each is walked from one of its ends.
    for start in sorted(neighbors, key=lambda side: len(neighbors[side])):
        walk = [start]
        while neighbors[walk[-1]]:
            walk.append(neighbors[walk[-1]].pop())
            neighbors[walk[-1]].remove(walk[-2])
        if len(walk) > 1:
            (j0, i0), (j1, i1) = np.transpose(walk, (1, 2, 0))
            share = (level - z[j0, i0]) / (z[j1, i1] - z[j0, i0])
            points = x[i0] + share * (x[i1] - x[i0]), y[j0] + share * (y[j1] - y[j0])
            pieces.append(np.column_stack(points))
    return pieces


def _crossings(z: Array, level: float) -> dict[Side, list[Side]]:
    """Link each side that the contour crosses to those that it crosses next."""
    above = z > level
    corners = np.array([z[:-1, :-1], z[:-1, 1:], z[1:, 1:], z[1:, :-1]])
    # NaN fails both comparisons.
    crossed = (corners.max(axis=0) > level) & (corners.min(axis=0) <= level)
    neighbors: dict[Side, list[Side]] = defaultdict(list)
    for j, i in np.argwhere(crossed).tolist():
        a, b, c, d = (j, i), (j, i + 1), (j + 1, i + 1), (j + 1, i)
        sides = [(p, q) for p, q in ((a, b), (b, c), (d, c), (a, d)) if above[p] != above[q]]
        # At a saddle, the contour cuts off the two corners that differ from the center.
        if len(sides) == 4 and above[a] != (corners[:, j, i].mean() > level):
            sides = [*sides[1:], sides[0]]
        for first, second in zip(sides[::2], sides[1::2], strict=True):
            neighbors[first].append(second)
            neighbors[second].append(first)
    return neighbors
