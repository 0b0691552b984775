"""The script and the styles that paint a figure, wherever it is shown."""

from pathlib import Path

from epiecon.explore import palette

_STATIC = Path(__file__).parent / "static"
# What defines `ecUnpack` and `EcChart`, each file after those that it uses.
_CHART = (
    "dom.js",
    "unpack.js",
    "shapes.js",
    "crowd.js",
    "hover.js",
    "panel.js",
    "clock.js",
    "chart.js",
    "pad.js",
    "guess.js",
)


def _read(*names: str) -> str:
    return "\n".join((_STATIC / name).read_text(encoding="utf-8") for name in names)


def script(*hosts: str) -> str:
    """Give the chart's script, and then the files that fit it to a page or a notebook."""
    return _read(*_CHART, *hosts)


def page_script() -> str:
    return script("frames.js", "controls.js", "links.js", "page.js")


def stylesheet() -> str:
    return palette.stylesheet() + _read("chart.css", "controls.css", "guess.css")
