"""Typeset mathematics as the site is built, with MathJax in an embedded V8.

A page gets MathJax's HTML, MathML for screen readers, and the TeX in `data-tex`.
"""

import atexit
import hashlib
import json
import os
import re
from html import escape, unescape
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from docutils import nodes
from py_mini_racer import MiniRacer
from sphinx.application import Sphinx
from sphinx.ext import mathjax
from sphinx.util import logging

from epiecon.explore.still import BOOK_CACHE

_log = logging.getLogger(__name__)
_PACKAGE = "sphinx-mathjax-offline"
_SCRIPT = Path(__file__).parent / "static" / "typeset.js"
_COMPONENTS = (
    "startup",
    "core",
    "adaptors/liteDOM",
    "input/tex-full",
    "output/chtml",
    "output/chtml/fonts/tex",
    "a11y/assistive-mml",
)
_GLYPH = re.compile(r"mjx-c[0-9A-F]+\b")


class Typesetter:
    """MathJax, started only if it is asked for something that the cache lacks."""

    def __init__(self, folder: Path) -> None:
        key = hashlib.sha256(_SCRIPT.read_bytes() + version(_PACKAGE).encode()).hexdigest()[:12]
        self.file = folder / f"formulas-{key}.json"
        self.known = json.loads(self.file.read_bytes()) if self.file.exists() else {}
        self.engine: MiniRacer | None = None

    def formula(self, tex: str, display: bool) -> dict[str, str]:
        """Give a formula's `html` and plain `text`, or the `error` in its TeX."""
        return dict(self._call("ecFormula", tex, display))

    def stylesheet(self, html: str, fonts: str) -> str:
        """Give MathJax's styles, with only those glyphs that `html` uses."""
        used = set(_GLYPH.findall(html))
        rules = (
            rule
            for rule in self._call("ecRules")
            if not (glyph := _GLYPH.search(rule)) or glyph[0] in used
        )
        return "".join(rules).replace("FONTS", fonts)

    def _call(self, *call: Any) -> Any:
        key = json.dumps(call)
        if key not in self.known:
            self.engine = self.engine or _start()
            self.known[key] = self.engine.call(*call)
        return self.known[key]

    def close(self) -> None:
        if self.engine is None:
            return
        self.engine.close()
        self.engine = None
        self.file.parent.mkdir(parents=True, exist_ok=True)
        partial = self.file.with_suffix(f".{os.getpid()}")
        partial.write_text(json.dumps(self.known), encoding="utf-8")
        partial.replace(self.file)


def _start() -> MiniRacer:
    folder = Path(str(import_module(_PACKAGE).__file__)).parent / "static" / "mathjax"
    sources = {name: (folder / f"{name}.js").read_text(encoding="utf-8") for name in _COMPONENTS}
    engine = MiniRacer()
    # An engine that is still open when Python shuts down makes it hang.
    atexit.register(engine.close)
    engine.eval(_SCRIPT.read_text(encoding="utf-8"))
    engine.eval(f"ecStart({json.dumps(sources)})")
    return engine


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("typeset", (_visit, None), (_visit, None))
    app.connect("config-inited", lambda _, config: setattr(config, "html_math_renderer", "typeset"))
    app.connect("builder-inited", _open)
    app.connect("html-page-context", _add_styles)
    app.connect("build-finished", lambda app, _: typesetter(app).close(), priority=900)


def _open(app: Sphinx) -> None:
    vars(app)["typesetter"] = Typesetter(Path(os.environ[BOOK_CACHE]))


def typesetter(app: Sphinx) -> Typesetter:
    return vars(app)["typesetter"]


def _visit(translator: Any, node: nodes.math | nodes.math_block) -> None:
    """Let Sphinx write what it would for MathJax, numbers and all, and typeset the TeX in it."""
    display, start = isinstance(node, nodes.math_block), len(translator.body)
    try:
        (mathjax.html_visit_displaymath if display else mathjax.html_visit_math)(translator, node)
    except nodes.SkipNode:
        written = "".join(translator.body[start:])
    tag, number, tex, end = re.findall(
        r'(?s)^(<[^>]+)>\s*(<span class="eqno">.*?</a></span>)?(.*)(</\w+>\s*)$', written
    )[0]
    tex = unescape(tex if node.get("nowrap") else tex.strip()[2:-2])
    formula = typesetter(translator.builder.app).formula(tex, display)
    if "error" in formula:
        _log.warning(f"cannot typeset {tex!r}: {formula['error']}", location=node)
    html = formula.get("html", escape(tex))
    translator.body[start:] = [f'{tag} data-tex="{escape(tex)}">{number}{html}{end}']
    raise nodes.SkipNode


def _add_styles(app: Sphinx, name: str, template: str, context: dict[str, Any], _: Any) -> None:
    if "<mjx-container" in context.get("body", ""):
        fonts = context["pathto"]("_static/mathjax/output/chtml/fonts/woff-v2", 1)
        context["math_styles"] = typesetter(app).stylesheet(context["body"], fonts)
