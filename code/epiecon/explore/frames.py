"""Solve every combination of a figure's controls, and pack the frames in parts."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import TYPE_CHECKING, Any

import numpy as np

from epiecon.errors import ParameterError
from epiecon.explore.layout import Scene
from epiecon.explore.packing import pack

if TYPE_CHECKING:
    from epiecon.explore.explorable import Explorable

MAX_FRAMES = 20_000
PER_PART = 100
# What a figure's frames may add to the first load of its page.
_OPENING_BYTES = 10_000


@dataclass(frozen=True)
class Frames:
    """Frame k is in part k // `PER_PART`. The `opening` frames also come with the page itself."""

    parts: list[str]
    opening: str
    opening_numbers: list[int]
    outline: Scene


def count(figure: Explorable) -> int:
    return math.prod(len(control.values) for control in figure.site_controls.values())


def size(packed: str) -> int:
    """Give the bytes that packed text takes once a server has compressed it."""
    return len(packed) * 3 // 4


def solve(figure: Explorable, most_bytes: int) -> Frames:
    if count(figure) > MAX_FRAMES:
        raise ParameterError(
            f"the controls of {figure.name} have {count(figure):,} combinations, each solved in "
            f"advance, and the limit is {MAX_FRAMES:,}: use fewer slider steps or fewer controls"
        )
    distances = _single_moves(figure)
    near: dict[int, Scene] = {}
    parts: list[str] = []
    outline: Scene = {"legend": [], "readouts": [], "panels": []}
    scenes = enumerate(figure.site_scenes())
    while batch := dict(islice(scenes, PER_PART)):
        near |= {number: batch[number] for number in batch.keys() & distances.keys()}
        for scene in batch.values():
            _widen(outline, scene)
        parts.append(pack(batch.values()))
        if sum(map(size, parts)) > most_bytes:
            raise ParameterError(
                f"the frames of {figure.name} pass the limit of {most_bytes:,} bytes after "
                f"{max(batch) + 1:,} of {count(figure):,}: use fewer slider steps or fewer points"
            )
    for reach in (math.inf, 8, 4, 2, 1, 0):
        numbers = sorted(number for number in near if distances[number] <= reach)
        opening = pack(near[number] for number in numbers)
        if size(opening) <= _OPENING_BYTES:
            break
    return Frames([] if len(numbers) == count(figure) else parts, opening, numbers, outline)


def _single_moves(figure: Explorable) -> dict[int, int]:
    """Map each frame that one control reaches from the defaults to the stops that it takes."""
    controls = list(figure.site_controls.values())
    shape, start = [len(one.values) for one in controls], [one.default_index for one in controls]
    return {
        int(np.ravel_multi_index([*start[:k], stop, *start[k + 1 :]], shape)): abs(stop - start[k])
        for k in range(len(controls))
        for stop in range(shape[k])
    } or {0: 0}


def _widen(outline: Scene, scene: Scene) -> None:
    """Keep the longest of every text, so that the page can leave room and nothing shifts."""
    outline["legend"] = max(
        outline["legend"], scene["legend"], key=lambda keys: sum(len(k["label"]) + 7 for k in keys)
    )
    pairs = zip_longest(outline["readouts"], scene["readouts"], fillvalue=("", ""))
    outline["readouts"] = [
        [max(old[0], new[0], key=len), max(old[1], new[1], key=len)] for old, new in pairs
    ]
    if "clock" in scene:
        outline["clock"] = scene["clock"] | {"texts": [max(scene["clock"]["texts"], key=len)]}
    panels = outline["panels"]
    for k, panel in enumerate(scene["panels"]):
        if k == len(panels):
            panels.append(dict(panel, shapes=[]))
        kept = panels[k]
        kept["title"] = max(kept["title"], panel["title"], key=len)
        for side in "xy":
            kept[side] = max(kept[side], panel[side], key=_extent)
        bars = (shape for shape in panel["shapes"] if "ramp" in shape)
        kept["shapes"] = kept["shapes"] or [{"ramp": s["ramp"], "scale": s["scale"]} for s in bars]


def _extent(axis: dict[str, Any]) -> tuple[int, int]:
    return len(axis["ticks"]) * axis["named"], len(axis["label"])
