"""An explorable as HTML: native controls, frames solved in advance, and the still.

In the book, a page holds only a figure's opening frames. The rest are files in the build's cache,
which `epiecon.book.figures` puts on the site. A saved figure holds them all.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import sys
import tempfile
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

from epiecon import _fingerprint
from epiecon.explore import assets, form, frames, still
from epiecon.explore.guesses import Guess, Pick, veil
from epiecon.explore.packing import pack

if TYPE_CHECKING:
    from epiecon.explore.explorable import Explorable

MAX_SITE_BYTES = 2_500_000
MAX_SAVED_BYTES = 10_000_000


def cache() -> Path:
    return Path(os.environ[still.BOOK_CACHE], "frames")


def render(figure: Explorable, still_svg: str) -> str:
    """Give a figure for one of the book's pages."""
    folder = _stored_frames(figure)
    index = json.loads((folder / "index.json").read_bytes())
    facts = {"frames": folder.name} | (_for_print(figure, figure.guess) if figure.guess else {})
    source = "".join(f' data-{name}="{escape(text)}"' for name, text in facts.items())
    return _markup(figure, still_svg, index, source, [])


def _for_print(figure: Explorable, guess: Guess) -> dict[str, str]:
    """Tell the PDF how to ask: by a list of options, or by a picture to draw on."""
    if isinstance(guess, Pick):
        return {"options": json.dumps(list(guess.options))}
    picture = still.export(still.paint(veil(figure.scene(), guess)), "pdf")
    file = cache() / f"blank-{hashlib.sha256(picture).hexdigest()[:12]}.pdf"
    file.write_bytes(picture)
    return {"blank": file.name}


def document(figure: Explorable, still_svg: str) -> str:
    """Give a whole page that holds one figure, and needs no other file."""
    solved = frames.solve(figure, MAX_SAVED_BYTES)
    return f"""<!doctype html>
<html lang="en" class="ec-alone"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(figure.name)}</title><link rel="icon" href="data:,">
<style>{assets.stylesheet()}</style><script>{assets.page_script()}</script></head>
<body><main id="figure">{_markup(figure, still_svg, _index(solved), "", solved.parts)}</main></body>
</html>
"""


def _index(solved: frames.Frames) -> dict[str, Any]:
    return {
        "outline": solved.outline,
        "opening": solved.opening,
        "openingNumbers": solved.opening_numbers,
        "parts": len(solved.parts),
        "perPart": frames.PER_PART,
    }


def _markup(
    figure: Explorable, still_svg: str, index: dict[str, Any], source: str, parts: list[str]
) -> str:
    controls, kind = figure.site_controls, "explorable" if figure.site_controls else "ec-fixed"
    if figure.guess:
        question = pack([veil(figure.scene(), figure.guess)])
        index = index | {"question": question, "draws": not isinstance(figure.guess, Pick)}
        kind += " ec-asks"
    # With "<" escaped, no label can end the script.
    data = json.dumps(index, separators=(",", ":"), default=float).replace("<", r"\u003c")
    held = "".join(f'<script type="application/octet-stream">{part}</script>' for part in parts)
    return (
        f'<div class="ec-figure {kind}" data-name="{escape(figure.name)}" '
        f'data-source="{escape(figure.draw.__module__)}" data-alt="{escape(figure.alt)}"{source}>'
        f'<noscript><div class="ec-still">{still_svg}</div></noscript>'
        '<div class="ec-live" hidden><p class="ec-notice" role="status"></p>'
        f'<div class="ec-chart"></div>{form.render(controls) if controls else ""}</div>'
        f'<script type="application/json">{data}</script>{held}</div>'
    )


def _stored_frames(figure: Explorable) -> Path:
    """Give the cache's folder of a figure's frames, solving them if they are not there."""
    family, version = _cache_name(figure)
    if version and (folder := cache() / f"{family}-{version}").exists():
        return folder
    solved = frames.solve(figure, MAX_SITE_BYTES)
    # A script, and not data to fetch, because a page opened from a file may load only scripts.
    files = {
        f"{number}.js": f'document.currentScript.ecPart="{part}";'
        for number, part in enumerate(solved.parts)
    } | {"index.json": json.dumps(_index(solved), default=float)}
    folder = cache() / f"{family}-{version or _digest(repr(files))}"
    cache().mkdir(parents=True, exist_ok=True)
    for outdated in set(cache().glob(f"{family}-*") if version else ()) - {folder}:
        shutil.rmtree(outdated, ignore_errors=True)
    with tempfile.TemporaryDirectory(dir=cache()) as scratch:
        partial = Path(scratch, "frames")
        partial.mkdir()
        for name, text in files.items():
            (partial / name).write_text(text, encoding="ascii")
        try:
            partial.rename(folder)
        except OSError:
            # Another page may have stored the same figure meanwhile.
            if not folder.exists():
                raise
    return folder


def _cache_name(figure: Explorable) -> tuple[str, str | None]:
    """Name a figure, and the version of the code and data behind it.

    Only a figure defined at the top of a package module has a version: any other may depend on
    variables that no file records.
    """
    module, name = figure.draw.__module__, figure.name.replace("-", "_")
    defined = vars(sys.modules[module]).get(name) if module.startswith("epiecon.") else None
    if getattr(defined, "controls", None) is not figure.controls:
        return "page", None
    return f"{name}.{_digest(module)[:6]}", _digest(_fingerprint.of_module(module))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]
