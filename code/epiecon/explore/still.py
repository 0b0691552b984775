"""Matplotlib in the book's style: a scene's still, and ordinary drawings.

The browser's Python has no Matplotlib, so it is imported only when something is painted.
"""

from __future__ import annotations

import base64
import io
import os
import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import wraps
from html import escape
from typing import TYPE_CHECKING, Any, ParamSpec

from epiecon.explore.layout import Scene
from epiecon.explore.palette import HUES, color

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The book's build sets this to its cache folder, and the kernels inherit it.
BOOK_CACHE = "EPIECON_BOOK_CACHE"

WIDTH = 6.4
_STYLE: Any = {
    "figure.figsize": (WIDTH, 3.4),
    "figure.constrained_layout.use": True,
    "font.size": 8.5,
    "text.color": color("ink"),
    "axes.labelcolor": color("ink"),
    "axes.edgecolor": color("gray"),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.axisbelow": True,
    "xtick.color": color("gray"),
    "ytick.color": color("gray"),
    "grid.color": color("grid"),
    "patch.edgecolor": color("ink"),
    "legend.frameon": False,
    "savefig.transparent": True,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
}
P = ParamSpec("P")


def building_book() -> bool:
    return BOOK_CACHE in os.environ


def book_style(extra: dict[str, Any] | None = None) -> AbstractContextManager[None]:
    import matplotlib as mpl
    from cycler import cycler

    hues = cycler(color=[color(name) for name in list(HUES)[:7]])
    return mpl.rc_context(_STYLE | {"axes.prop_cycle": hues} | (extra or {}))


def paint(scene: Scene) -> Figure:
    from epiecon.explore import painter

    return painter.paint(scene)


class Drawing:
    """A Matplotlib figure that follows the page's theme and prints as vectors."""

    def __init__(self, figure: Figure, alt: str) -> None:
        self.figure, self.alt = figure, alt

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        if not building_book():
            return {"text/plain": self.alt, "image/png": encoded(self.figure, "png")}
        return {
            "text/plain": self.alt,
            "text/html": f'<div class="ec-figure">{themed_svg(self.figure, self.alt)}</div>',
            "application/pdf": encoded(self.figure, "pdf"),
        }


def drawing(*, alt: str) -> Callable[[Callable[P, Figure]], Callable[P, Drawing]]:
    """Run a function that returns a Matplotlib `Figure` in the book's style, for diagrams."""

    def decorate(draw: Callable[P, Figure]) -> Callable[P, Drawing]:
        @wraps(draw)
        def styled(*args: P.args, **kwargs: P.kwargs) -> Drawing:
            with book_style():
                return Drawing(draw(*args, **kwargs), alt)

        return styled

    return decorate


def export(figure: Figure, format: str) -> bytes:
    """Save a figure in the book's style, with no date stamp, so that builds repeat."""
    stamps: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
    buffer = io.BytesIO()
    with book_style({"svg.hashsalt": "epiecon"}):
        figure.savefig(
            buffer, format=format, dpi=150, metadata=stamps.get(format), transparent=format != "png"
        )
    return buffer.getvalue()


def encoded(figure: Figure, format: str) -> str:
    return base64.b64encode(export(figure, format)).decode()


def themed_svg(figure: Figure, alt: str) -> str:
    """Give inline SVG in which each palette color is the CSS variable of the same name."""
    svg = export(figure, "svg").decode()
    box = re.findall(r'viewBox="[^"]+"', svg)[0]
    body = svg[svg.index("</metadata>") + len("</metadata>") :]
    body = re.sub(r'<g id="[^"]*"', "<g", body)
    # Matplotlib's `*` rule would restyle every stroke on the page.
    body = re.sub(r"<style.*?</style>", "", body, flags=re.DOTALL)
    for name, (light, _) in HUES.items():
        body = body.replace(light, f"var(--ec-{name})")
    return f'<svg {box} role="img" aria-label="{escape(alt)}">{" ".join(body.split())}'
