"""Paint a scene with Matplotlib, as the page's script does."""

import math
import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke

from epiecon.explore.layout import Scene, Shape
from epiecon.explore.palette import color
from epiecon.explore.rasters import LEVELS
from epiecon.explore.still import WIDTH, book_style

_POINTS_PER_PIXEL = 0.68
_SIDES: dict[str, Any] = {
    "above": ((0, 5), "center", "bottom"),
    "below": ((0, -5), "center", "top"),
    "left": ((-5, 0), "right", "center"),
    "right": ((5, 0), "left", "center"),
    "center": ((0, 0), "center", "center"),
}


def paint(scene: Scene) -> Figure:
    """Paint a scene with its legend above and its readouts below."""
    panels = scene["panels"]
    columns = min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    readouts = [f"{name}: {text}".replace(" ", "\u00a0") for name, text in scene["readouts"]]
    now = scene["clock"]["opens"] if "clock" in scene else 0
    if "clock" in scene and now < len(scene["clock"]["texts"]) - 1:
        readouts.insert(0, scene["clock"]["texts"][now])
    footer = textwrap.wrap("    ".join(readouts), 100)
    legend_columns = 3 if any(len(key["label"]) > 18 for key in scene["legend"]) else 4
    legend_rows = math.ceil(len(scene["legend"]) / legend_columns)
    height = WIDTH / columns * max(panel["aspect"] for panel in panels) * rows
    # Labels are plain text, and may hold a user's dollar signs.
    with book_style({"text.parse_math": False}):
        figure = Figure(figsize=(WIDTH, min(height, 7) + 0.19 * (len(footer) + legend_rows)))
        for k, panel in enumerate(panels):
            shapes = [part for shape in panel["shapes"] for part in _at(shape, now)]
            axes = figure.add_subplot(rows, columns, k + 1)
            _panel(figure, axes, panel | {"shapes": shapes}, 90 // columns)
        if scene["legend"]:
            handles = [_swatch(key) for key in scene["legend"]]
            labels = [textwrap.fill(key["label"], 36) for key in scene["legend"]]
            figure.legend(handles, labels, loc="outside upper left", ncols=legend_columns)
        if footer:
            figure.supxlabel("\n".join(footer), fontsize=8, color=color("gray"))
    return figure


def _at(shape: Shape, now: int) -> list[Shape]:
    """Give a shape as it is at the clock's stop `now`."""
    if "ticks" in shape:
        return [shape | {"y": np.where(shape["ticks"] > now, np.nan, shape["y"])}]
    if shape["kind"] != "crowd":
        return [shape]
    x, y, states = shape["x"], shape["y"], shape["states"][:, now]
    *keys, ring = shape["keys"]
    scale = 20 / np.sqrt(x.size)
    parts = [
        key | {"x": x[states == state], "y": y[states == state], "size": scale * key["size"]}
        for state, key in enumerate(keys)
    ]
    rings = ring | {"x": x[states < 2], "y": y[states < 2], "size": 5.8 * scale}
    visitor, host = (shape[who][shape["met"] == now] for who in ("visitor", "host"))
    visits = {"kind": "segments", "color": "gray", "dash": (), "width": 1, "opacity": 0.35}
    visits |= {"x0": x[visitor], "y0": y[visitor], "x": x[host], "y": y[host]}
    return [visits, rings | {"opacity": shape["care"][now]}, *parts]


def _panel(figure: Figure, axes: Axes, panel: dict[str, Any], letters: int) -> None:
    for shape in panel["shapes"]:
        _shape(figure, axes, shape)
    for axis, scale in ((axes.xaxis, panel["x"]), (axes.yaxis, panel["y"])):
        axis.set_ticks([place for place, _ in scale["ticks"]], [text for _, text in scale["ticks"]])
        axis.set_label_text(textwrap.fill(scale["label"], letters if axis is axes.xaxis else 40))
    axes.set(xlim=(0, 1), ylim=(0, 1), title=textwrap.fill(panel["title"], letters - 8))
    axes.grid(axis="y")
    if not panel["x"]["ticks"] and not panel["y"]["ticks"]:
        axes.set_frame_on(False)


def _stroke(shape: Shape) -> dict[str, Any]:
    width = shape.get("width", 2.4)
    dashes = [length / width for length in shape["dash"]]
    return {"lw": width * _POINTS_PER_PIXEL, "ls": (0, dashes) if dashes else "-"}


def _dot(shape: Shape) -> dict[str, Any]:
    size = 2 * shape.get("size", 3.5) * _POINTS_PER_PIXEL
    return {"ls": "", "marker": "o", "ms": size, "mfc": "none" if shape.get("hollow") else None}


def _swatch(key: Shape) -> Line2D | Patch:
    look: dict[str, Any] = {"color": color(key["color"]), "alpha": key.get("opacity")}
    if key["kind"] in {"band", "bars", "span"}:
        return Patch(lw=0, **look)
    if key["kind"] == "field":
        return Line2D([], [], ls="", marker=">", ms=3, **look)
    return Line2D([], [], **look, **(_dot(key) if key["kind"] == "points" else _stroke(key)))


def _shape(figure: Figure, axes: Axes, shape: Shape) -> None:
    if "z" in shape:
        _raster(figure, axes, shape)
        return
    look: dict[str, Any] = {"color": color(shape["color"]), "alpha": shape.get("opacity")}
    x, y, x0, y0 = (shape.get(name, np.nan) for name in ("x", "y", "x0", "y0"))
    match shape["kind"]:
        case "line" | "contour":
            axes.plot(x, y, **look, **_stroke(shape))
            if "heads" in shape:
                k = np.array(shape["heads"], dtype=int)
                _arrows(axes, x[k + 1], y[k + 1], x[k + 1] - x[k], y[k + 1] - y[k], 0.1, look)
        case "segments":
            breaks = np.full_like(x, np.nan)
            strokes = (np.column_stack([*ends, breaks]).ravel() for ends in ((x0, x), (y0, y)))
            axes.plot(*strokes, **look, **_stroke(shape))
            if "arrow" in shape:
                _arrows(axes, x, y, x - x0, y - y0, 0.08, look)
        case "field":
            slim = {"width": 0.007, "headlength": 5, "headaxislength": 4.5, "headwidth": 5}
            _arrows(axes, x, y, shape["u"], shape["v"], 0.11, look | slim | {"pivot": "mid"})
        case "points":
            inside = (np.abs(x - 0.5) <= 0.501) & (np.abs(y - 0.5) <= 0.501)
            axes.plot(x[inside], y[inside], clip_on=False, **look, **_dot(shape))
        case "band":
            axes.fill_between(x, y0, y, lw=0, **look)
        case "bars":
            axes.bar(x0, y - y0, x - x0, y0, align="edge", **look)
        case "span":
            axes.axvspan(x0, x, lw=0, **look)
        case "rule" if "x" in shape:
            axes.axvline(x, **look, **_stroke(shape))
            _text(axes, shape, x, 0.96, "right" if x < 0.6 else "left")
        case "rule":
            axes.axhline(y, **look, **_stroke(shape))
            _text(axes, shape, 1, y, "above" if y < 0.9 else "below")
        case "label":
            _text(axes, shape, x, y, shape.get("side", "center"))


def _arrows(axes: Axes, x: Any, y: Any, u: Any, v: Any, inches: float, look: Shape) -> None:
    """Draw arrows of one length. Unless `look` says otherwise, each is a bare head at (x, y)."""
    length = np.hypot(u, v)
    shown = (length > 0) & np.isfinite(x + y)
    head = {"width": inches / 5, "headlength": 5, "headaxislength": 5, "headwidth": 4.4}
    sized = {"angles": "xy", "units": "inches", "scale_units": "inches", "scale": 1 / inches}
    directions = (part[shown] / length[shown] for part in (u, v))
    options: Any = head | sized | {"pivot": "tip", "zorder": 2} | look
    axes.quiver(x[shown], y[shown], *directions, **options)


def _text(axes: Axes, shape: Shape, x: float, y: float, side: str) -> None:
    offset, horizontal, vertical = _SIDES[side]
    if horizontal == "center" and abs(x - 0.5) > 0.4:
        horizontal = "left" if x < 0.5 else "right"
    note = axes.annotate(
        shape.get("text", ""),
        (x, y),
        offset,
        textcoords="offset points",
        ha=horizontal,
        va=vertical,
        fontsize=8,
        color=color(shape["color"]),
        path_effects=[withStroke(linewidth=2, foreground=color("paper"))],
    )
    note.set_in_layout(False)


def _raster(figure: Figure, axes: Axes, shape: Shape) -> None:
    z = np.ma.masked_less(shape["z"], 0)
    where: dict[str, Any] = {"extent": shape["box"], "origin": "lower", "aspect": "auto"}
    if shape["kind"] == "regions":
        colors = ListedColormap([color(key["color"]) for key in shape["keys"]])
        top = len(shape["keys"]) - 0.5
        axes.imshow(z, cmap=colors, vmin=-0.5, vmax=top, alpha=0.35, interpolation="none", **where)
        return
    ramp = LinearSegmentedColormap.from_list("ramp", shape["ramp"])
    image = axes.imshow(z / LEVELS, cmap=ramp, vmin=0, vmax=1, interpolation="none", **where)
    places, texts = zip(*shape["scale"]["ticks"], strict=True)
    bar = figure.colorbar(image, ax=axes, label=textwrap.fill(shape["scale"]["label"], 40))
    bar.set_ticks(places, labels=texts)
