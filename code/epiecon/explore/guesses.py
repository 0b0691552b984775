"""What a figure can ask of its reader before it shows its answer.

While it asks, a figure shows its axes and only the marks whose label or text is in `keep`.
"""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from epiecon.errors import ParameterError, check_choice, check_range
from epiecon.explore.layout import Scene, Shape, legend


@dataclass(frozen=True)
class Sketch:
    """She draws the line labeled `curve`. The part of it up to x = `start` is given."""

    curve: str
    _: KW_ONLY
    start: float | None = None
    keep: Sequence[str] = ()


@dataclass(frozen=True)
class Marker:
    """She drags a marker to where she expects `name`, which is truly at `x`, at `y`, or both."""

    name: str
    _: KW_ONLY
    x: float | None = None
    y: float | None = None
    panel: int = 0
    keep: Sequence[str] = ()


@dataclass(frozen=True)
class Pick:
    """She chooses among `options`, which maps each text to whether the model bears it out."""

    options: Mapping[str, bool]
    _: KW_ONLY
    keep: Sequence[str] = ()


Guess = Sketch | Marker | Pick


def veil(scene: Scene, guess: Guess) -> Scene:
    """Give the scene without its answer, and with the `question` that `static/guess.js` puts."""
    names = {_name(shape) for panel in scene["panels"] for shape in panel["shapes"]} - {None}
    for name in guess.keep:
        check_choice("a kept mark", name, sorted(map(str, names)))
    panels = [
        panel | {"shapes": [shape for shape in panel["shapes"] if _name(shape) in guess.keep]}
        for panel in scene["panels"]
    ]
    match guess:
        case Sketch():
            question = _sketch(scene, guess, panels)
        case Marker():
            question = _marker(scene, guess)
        case Pick():
            question = _pick(guess)
    # A stored guess is dropped once the question, or the axes that it was drawn on, have changed.
    axes = [(panel[side]["low"], panel[side]["high"]) for panel in panels for side in "xy"]
    asked = repr([question["kind"], question.get("name"), question.get("options"), axes])
    question["id"] = hashlib.sha256(asked.encode()).hexdigest()[:12]
    return {"panels": panels, "legend": legend(panels), "readouts": [], "question": question}


def _name(shape: Shape) -> str | None:
    return shape.get("label", shape.get("text"))


def _place(axis: dict[str, Any], value: float) -> float:
    low, high = (10 ** axis[end] if axis["log"] else axis[end] for end in ("low", "high"))
    check_range(f"a guess's value on axis {axis['label']!r}", value, at_least=low, at_most=high)
    position = math.log10(value) if axis["log"] else value
    return float((position - axis["low"]) / (axis["high"] - axis["low"]))


def _sketch(scene: Scene, guess: Sketch, veiled: list[dict[str, Any]]) -> dict[str, Any]:
    lines = [
        (number, shape)
        for number, panel in enumerate(scene["panels"])
        for shape in panel["shapes"]
        if shape["kind"] == "line" and "label" in shape
    ]
    check_choice("the curve to sketch", guess.curve, [shape["label"] for _, shape in lines])
    number, line = next(pair for pair in lines if pair[1]["label"] == guess.curve)
    x, y = line["x"], line["y"]
    if not (np.diff(x) >= 0).all() or np.isnan(y).any():
        raise ParameterError(f"to be sketched, {guess.curve!r} must run left to right with no gap")
    first = max(x[0], 0)
    if guess.start is not None:
        first = _place(scene["panels"][number]["x"], guess.start)
        given = {name: line[name] for name in ("kind", "label", "color", "dash", "width")}
        veiled[number]["shapes"].append(given | {"x": x[x <= first], "y": y[x <= first]})
    knots = np.linspace(first, min(x[-1], 1), 61)
    return {
        "kind": "sketch",
        "name": guess.curve,
        "panel": number,
        "knots": knots,
        "truth": np.interp(knots, x, y),
        "anchored": guess.start is not None,
    }


def _marker(scene: Scene, guess: Marker) -> dict[str, Any]:
    check_choice("the marker's panel", guess.panel, range(len(scene["panels"])))
    panel, stated = scene["panels"][guess.panel], {"x": guess.x, "y": guess.y}
    truth = {side: _place(panel[side], at) for side, at in stated.items() if at is not None}
    if not truth:
        raise ParameterError("a Marker needs the true x, the true y, or both")
    return {"kind": "marker", "name": guess.name, "panel": guess.panel, "truth": truth}


def _pick(guess: Pick) -> dict[str, Any]:
    right = [k for k, holds in enumerate(guess.options.values()) if holds]
    if len(right) != 1 or len(guess.options) < 2:
        raise ParameterError(
            f"a Pick needs two or more options, of which one holds, not {len(right)} "
            f"of {len(guess.options)}"
        )
    return {"kind": "pick", "options": list(guess.options), "truth": right[0]}
