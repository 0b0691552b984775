"""Lay a view out as a scene: plain shapes on the unit square, which any renderer can paint."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon.errors import ParameterError
from epiecon.explore import marks, rasters
from epiecon.explore.axes import Scale
from epiecon.explore.palette import DASHES, hue
from epiecon.explore.view import Panel, View

Scene = dict[str, Any]
Shape = dict[str, Any]


def lay_out(view: View) -> Scene:
    """Fit the axes, place every mark, and gather the legend."""
    if not isinstance(view, View):
        raise ParameterError(f"a figure's function must return a View, not {type(view).__name__}")
    panels = [_panel(panel, 0.52 if len(view.panels) == 1 else 0.85) for panel in view.panels]
    legend: dict[str, Shape] = {}
    for shape in (shape for panel in panels for shape in panel["shapes"]):
        for key in shape.get("keys", [shape]):
            if key.get("label"):
                look = ("kind", "label", "color", "dash", "hollow", "opacity")
                legend.setdefault(key["label"], {name: key[name] for name in look if name in key})
    for name, text in view.readouts.items():
        if {"nan", "inf"} & set(text.lower().replace("%", " ").replace("-", " ").split()):
            raise ParameterError(f"readout {name!r} is not a number: {text!r}")
    return {"panels": panels, "legend": list(legend.values()), "readouts": [*view.readouts.items()]}


def _panel(panel: Panel, aspect: float) -> dict[str, Any]:
    coordinates = [_coordinates(mark) for mark in panel.marks]
    x = Scale(panel.x, [values for xs, _ in coordinates for values in xs.values()])
    y = Scale(panel.y, [values for _, ys in coordinates for values in ys.values()])
    shapes: list[Shape] = []
    for mark, (xs, ys) in zip(panel.marks, coordinates, strict=True):
        placed = {name: x.place(values) for name, values in xs.items()}
        placed |= {name: y.place(values) for name, values in ys.items()}
        shapes.extend(_shapes(mark, placed))
    return {
        "x": x.describe(),
        "y": y.describe(),
        "title": panel.title,
        "aspect": panel.aspect or aspect,
        "shapes": shapes,
    }


def _coordinates(mark: marks.Mark) -> tuple[dict[str, ArrayLike], dict[str, ArrayLike]]:
    """Name a mark's values on the horizontal axis, and on the vertical."""
    match mark:
        case marks.Band():
            return {"x": mark.x}, {"y0": mark.low, "y": mark.high}
        case marks.Bars():
            center, half = np.asarray(mark.x), np.asarray(mark.width) / 2
            return {"x0": center - half, "x": center + half}, {"y0": mark.base, "y": mark.y}
        case marks.Segments():
            return {"x0": mark.x0, "x": mark.x1}, {"y0": mark.y0, "y": mark.y1}
        case marks.Span():
            return {"x0": mark.start, "x": mark.end}, {}
        case marks.Rule():
            if (mark.x is None) == (mark.y is None):
                raise ParameterError("a Rule takes either x or y")
            return (
                {} if mark.x is None else {"x": mark.x},
                {} if mark.y is None else {"y": mark.y},
            )
    return {"x": mark.x}, {"y": mark.y}


def _shapes(mark: marks.Mark, placed: dict[str, Any]) -> Iterator[Shape]:
    if isinstance(mark, marks.HeatMap):
        yield from rasters.heat_map(mark, **placed)
        return
    if isinstance(mark, marks.Regions):
        yield rasters.regions(mark, **placed)
        return
    shape: Shape = {"kind": type(mark).__name__.lower(), "color": hue(mark.color)}
    looks = ("label", "text", "side", "size", "hollow", "opacity", "names")
    shape |= {name: getattr(mark, name) for name in looks if getattr(mark, name, None)}
    if isinstance(mark, marks.Line | marks.Segments | marks.Rule):
        shape |= {"dash": DASHES[mark.dash], "width": getattr(mark, "width", 1.2)}
    if isinstance(mark, marks.Rule | marks.Span | marks.Label):
        yield shape | {name: round(float(at[0]), 4) for name, at in placed.items()}
    else:
        arrays = dict(zip(placed, np.broadcast_arrays(*placed.values()), strict=True))
        if "names" in shape:
            shape["names"] = list(shape["names"])
        yield shape | arrays
