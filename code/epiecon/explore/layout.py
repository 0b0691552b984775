"""Lay a view out as a scene: plain shapes on the unit square, which any renderer can paint."""

import re
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon.errors import ParameterError
from epiecon.explore import marks, motion, rasters
from epiecon.explore.axes import Scale
from epiecon.explore.palette import DASHES, hue
from epiecon.explore.view import Clock, Panel, View

Scene = dict[str, Any]
Shape = dict[str, Any]
_LOOKS = ("label", "side", "size", "hollow", "opacity", "arrow")
_KEY = ("kind", "label", "color", "dash", "hollow", "opacity")
_SIGN = re.compile(r"(?<![^\s(\[=])-(?=\$?\d)")


def lay_out(view: View) -> Scene:
    """Fit the axes, place every mark, and gather the legend."""
    if not isinstance(view, View):
        raise ParameterError(f"a figure's function must return a View, not {type(view).__name__}")
    aspect = 0.52 if len(view.panels) == 1 else 0.85
    clock = {} if view.clock is None else {"clock": motion.describe(view.clock)}
    panels = [_panel(panel, aspect, view.clock) for panel in view.panels]
    for name, text in view.readouts.items():
        if {"nan", "inf"} & set(text.lower().replace("%", " ").replace("-", " ").split()):
            raise ParameterError(f"readout {name!r} is not a number: {text!r}")
    return {
        "panels": panels,
        "legend": legend(panels),
        "readouts": [(name, _signed(text)) for name, text in view.readouts.items()],
    } | clock


def _signed(text: str) -> str:
    """Give negative numbers a minus sign, where Python's formats write a hyphen.

    >>> _signed("-0.5 (-1e-05), ages 20-64, COVID-19")
    '−0.5 (−1e-05), ages 20-64, COVID-19'
    """
    return _SIGN.sub("−", text)


def legend(panels: list[dict[str, Any]]) -> list[Shape]:
    """Give one key for each label. A mark on a heat map is shown on that map's palest color."""
    keys: dict[str, Shape] = {}
    for panel in panels:
        ground: Shape = {}
        for shape in panel["shapes"]:
            if "ramp" in shape:
                ground = {"ground": max(shape["ramp"])}
            for key in shape.get("keys", [shape]):
                if "label" in key and key["label"] not in keys:
                    keys[key["label"]] = {name: key[name] for name in _KEY if name in key} | ground
    return list(keys.values())


def _panel(panel: Panel, aspect: float, clock: Clock | None) -> dict[str, Any]:
    coordinates = [_coordinates(mark) for mark in panel.marks]
    x = Scale(panel.x, [values for xs, _ in coordinates for values in xs.values()])
    y = Scale(panel.y, [values for _, ys in coordinates for values in ys.values()])
    shapes: list[Shape] = []
    for mark, (xs, ys) in zip(panel.marks, coordinates, strict=True):
        placed = {name: x.place(values) for name, values in xs.items()}
        placed |= {name: y.place(values) for name, values in ys.items()}
        match mark:
            case marks.HeatMap():
                shapes.extend(rasters.heat_map(mark, **placed))
            case marks.Regions():
                shapes.append(rasters.regions(mark, **placed))
            case marks.Crowd():
                shapes.append(motion.crowd(mark, clock, **placed))
            case marks.Field():
                shapes.append(_shape(mark, placed | motion.directions(mark, x, y), clock))
            case _:
                shapes.append(_shape(mark, placed, clock))
    return {
        "x": x.describe(),
        "y": y.describe(),
        "title": _signed(panel.title),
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


def _shape(mark: marks.Vector, placed: dict[str, Any], clock: Clock | None) -> Shape:
    given = vars(mark)
    shape: Shape = {"kind": type(mark).__name__.lower(), "color": hue(mark.color)}
    shape |= {name: given[name] for name in _LOOKS if given.get(name)}
    if given.get("text"):
        shape["text"] = _signed(given["text"])
    if "dash" in given:
        shape |= {"dash": DASHES[given["dash"]], "width": given.get("width", 1.2)}
    if isinstance(mark, marks.Rule | marks.Span | marks.Label):
        return shape | {name: round(float(at[0]), 4) for name, at in placed.items()}
    if len(given.get("names", ())):
        shape["names"] = list(given["names"])
    if given.get("times") is not None:
        placed["ticks"] = motion.ticks(clock, given["times"])
    if len({values.shape for values in placed.values()}) > 1:
        placed = dict(zip(placed, np.broadcast_arrays(*placed.values()), strict=True))
    if given.get("arrows"):
        shape["heads"] = motion.heads(placed["x"], placed["y"], given["arrows"])
    return shape | placed
