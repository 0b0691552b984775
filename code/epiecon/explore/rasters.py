"""Resample heat maps and regime maps to even pixels, and trace their contours."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiecon.errors import ParameterError
from epiecon.explore.axes import Scale, floats
from epiecon.explore.contours import contour
from epiecon.explore.marks import HeatMap, Regions
from epiecon.explore.palette import RAMPS, hue

LEVELS = 255
_HEAT_PIXELS = 96
_REGION_PIXELS = 240

Places = NDArray[np.float64]


def heat_map(mark: HeatMap, x: Places, y: Places) -> Iterator[dict[str, Any]]:
    """Give the picture, then each contour and its label. Masked cells get level −1."""
    scale = Scale(mark.scale, [mark.z])
    box, across, up = _pixels(x, y, mark.z, _HEAT_PIXELS)
    z = _blend(_blend(scale.place(mark.z), up).T, across).T
    levels = np.where(np.isnan(z), -1, np.rint(np.clip(z, 0, 1) * LEVELS)).astype(np.int32)
    yield {"kind": "heat", "z": levels, "ramp": RAMPS[mark.ramp], "scale": scale.describe(), **box}
    for level in mark.contours:
        pieces = contour(x, y, floats(mark.z), level)
        if not pieces:
            continue
        path = np.vstack([np.vstack([piece, [np.nan, np.nan]]) for piece in pieces])
        look = {"color": "ink", "dash": (), "width": 0.8, "opacity": 0.6}
        yield {"kind": "contour", "x": path[:, 0], "y": path[:, 1], **look}
        longest = max(pieces, key=len)
        inside = longest[((longest > 0.04) & (longest < 0.96)).all(axis=1)]
        if len(inside):
            at_x, at_y = inside[len(inside) // 2].round(4).tolist()
            text = f"{100 * level:g}%" if mark.scale.percent else f"{level:,g}"
            yield {"kind": "label", "x": at_x, "y": at_y, "text": text, "color": "ink"}


def regions(mark: Regions, x: Places, y: Places) -> dict[str, Any]:
    box, across, up = _pixels(x, y, mark.z, _REGION_PIXELS)
    z = np.ma.filled(np.ma.asarray(mark.z).astype(np.int32), -1)
    if z.max() >= len(mark.kinds):
        raise ParameterError(
            f"a region is numbered {z.max()}, but only {len(mark.kinds)} are named"
        )
    keys = [
        {"kind": "band", "label": label, "color": hue(color), "opacity": 0.35}
        for label, color in mark.kinds.items()
    ]
    nearest = np.ix_(np.rint(up).astype(int), np.rint(across).astype(int))
    return {"kind": "regions", "z": z[nearest], "keys": keys, **box}


def _pixels(
    x: Places, y: Places, z: ArrayLike, count: int
) -> tuple[dict[str, Any], Places, Places]:
    """Give the visible box, and each pixel center's fractional index into the two grids."""
    if np.shape(z) != (y.size, x.size) or (np.diff(x) <= 0).any() or (np.diff(y) <= 0).any():
        raise ParameterError("z must have a row for each y and a column for each x, both rising")
    edges, indices = [], []
    for grid in (x, y):
        first, last = max(float(grid[0]), 0.0), min(float(grid[-1]), 1.0)
        centers = first + (np.arange(count) + 0.5) / count * (last - first)
        edges += [round(first, 4), round(last, 4)]
        indices.append(np.interp(centers, grid, np.arange(grid.size)))
    return {"box": edges, "columns": count}, indices[0], indices[1]


def _blend(rows: Places, index: Places) -> Places:
    below = np.minimum(index.astype(int), len(rows) - 2)
    weight = (index - below)[:, None]
    return rows[below] * (1 - weight) + rows[below + 1] * weight
