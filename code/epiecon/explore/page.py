"""An explorable as HTML: native controls, every frame solved in advance, and the still."""

from __future__ import annotations

import hashlib
import json
import math
import os
import sys
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from epiecon import _fingerprint
from epiecon.errors import ParameterError
from epiecon.explore import assets
from epiecon.explore.controls import Choice, Control, Slider
from epiecon.explore.packing import pack
from epiecon.explore.still import BOOK_CACHE

if TYPE_CHECKING:
    from epiecon.explore.explorable import Explorable

# Keeps a chapter of several explorables under 1 MB compressed.
MAX_FRAME_BYTES = 300_000
MAX_SAVED_BYTES = 10_000_000
MAX_FRAMES = 20_000


def render(figure: Explorable, still_svg: str) -> str:
    return _markup(figure, still_svg, _frames(figure))


def _markup(figure: Explorable, still_svg: str, frames: str) -> str:
    controls = figure.site_controls
    inputs = "".join(_control(name, control) for name, control in controls.items())
    buttons = (
        '<div class="ec-actions">'
        '<button type="button" data-action="pin" aria-pressed="false">Pin to compare</button>'
        '<button type="button" data-action="reset">Reset</button>'
        '<button type="button" data-action="link">Copy link</button>'
        '<span class="ec-status" role="status"></span></div>'
    )
    panel = f'<div class="ec-controls">{inputs}</div>{buttons}' if controls else ""
    return (
        f'<div class="ec-figure {"explorable" if controls else "ec-fixed"}" '
        f'data-name="{figure.name}" data-source="{figure.draw.__module__}" '
        f'data-alt="{escape(figure.alt)}">'
        f'<div class="ec-still">{still_svg}</div>'
        f'<div class="ec-live" hidden><div class="ec-chart"></div>{panel}</div>'
        f'<script type="application/octet-stream">{frames}</script></div>'
    )


def document(figure: Explorable, still_svg: str) -> str:
    """Give a whole page that holds one figure, and needs no other file."""
    return f"""<!doctype html>
<html lang="en" class="ec-alone"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(figure.alt)}</title>
<style>{assets.stylesheet()}</style><script>{assets.page_script()}</script></head>
<body><main id="figure">{_markup(figure, still_svg, _pack(figure, MAX_SAVED_BYTES))}</main></body>
</html>
"""


def _control(name: str, control: Control) -> str:
    label, index = escape(control.label), control.default_index
    common = f'name="{name}" data-texts="{escape(json.dumps(control.texts))}" autocomplete="off"'
    if isinstance(control, Slider):
        return (
            f'<label class="ec-slider"><span>{label}</span><b aria-hidden="true"></b>'
            f'<input type="range" {common} max="{len(control.values) - 1}" value="{index}"></label>'
        )
    if isinstance(control, Choice):
        options = "".join(
            f'<option value="{k}"{" selected" * (k == index)}>{escape(text)}</option>'
            for k, text in enumerate(control.texts)
        )
        menu = f"<select {common}>{options}</select>"
        return f'<label class="ec-choice"><span>{label}</span>{menu}</label>'
    box = f'<input type="checkbox" {common}{" checked" * index}>'
    return f'<label class="ec-toggle">{box}<span>{label}</span></label>'


def _pack(figure: Explorable, limit: int) -> str:
    count = math.prod(len(control.values) for control in figure.site_controls.values())
    if count > MAX_FRAMES:
        raise ParameterError(
            f"the controls of {figure.name} have {count:,} combinations, each solved in advance, "
            f"and the limit is {MAX_FRAMES:,}: use fewer slider steps or fewer controls"
        )
    frames = pack(figure.site_scenes())
    size = len(frames) * 3 // 4
    if size > limit:
        raise ParameterError(
            f"the frames of {figure.name} take {size:,} bytes, and the limit is "
            f"{limit:,}: use fewer slider steps or fewer points"
        )
    return frames


def _frames(figure: Explorable) -> str:
    stored = _cache_file(figure)
    if stored and stored.exists():
        return stored.read_text(encoding="ascii")
    frames = _pack(figure, MAX_FRAME_BYTES)
    if stored:
        stored.parent.mkdir(parents=True, exist_ok=True)
        partial = stored.with_suffix(f".{os.getpid()}")
        partial.write_text(frames, encoding="ascii")
        partial.replace(stored)
    return frames


def _cache_file(figure: Explorable) -> Path | None:
    """Name the frames by the code and data behind them.

    Only a figure defined at the top of a package module qualifies: any other may depend on
    variables that no file records.
    """
    module, name = figure.draw.__module__, figure.draw.__name__
    in_package = module.startswith("epiecon.") and vars(sys.modules[module]).get(name) is figure
    if not in_package or BOOK_CACHE not in os.environ:
        return None
    key = hashlib.sha256(f"{module} {_fingerprint.of_module(module)}".encode()).hexdigest()[:20]
    return Path(os.environ[BOOK_CACHE], "frames", f"{name}-{key}.txt")
