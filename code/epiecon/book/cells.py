"""Give the site's cells their Run buttons, fold their imports, and report which of them can run."""

import json
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging

from epiecon._paths import PACKAGE
from epiecon.book import runtime
from epiecon.book.latex import append_to_chapter
from epiecon.book.pages import Page
from epiecon.book.rehearsal import Record
from epiecon.live.names import names_in
from epiecon.live.plan import Cell, Plan

_log = logging.getLogger(__name__)
_STATIC = PACKAGE / "live" / "static"
# Each after those that it uses.
_SCRIPTS = "common store python outputs editor code cells number formula checks work start"


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", add_assets)
    app.connect("html-page-context", _add_program)
    app.connect("build-finished", report_shares)
    app.add_post_transform(FoldImports)


def html(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")


def json_script(kind: str, content: Any) -> str:
    text = json.dumps(content, separators=(",", ":")).replace("<", r"\u003c")
    return f'<script type="application/json" class="{kind}">{text}</script>'


def add_assets(app: Sphinx) -> None:
    if app.builder.format != "html":
        return
    folder = Path(app.outdir, "_static", "live")
    shutil.rmtree(folder / "python", ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    try:
        files = runtime.install(folder / "python")
    except runtime.UnavailableError as error:
        files = None
        (folder / "unavailable.txt").write_text(str(error), encoding="utf-8")
        if os.environ.get("CI"):
            raise ExtensionError(f"The browser's Python cannot be fetched: {error}") from None
    else:
        (folder / "unavailable.txt").unlink(missing_ok=True)
    names = _SCRIPTS.split()
    scripts = [(_STATIC / f"{name}.js").read_text(encoding="utf-8") for name in names]
    joined = "\n".join(["(() => {", f"const BUILT_WITH = {json.dumps(files)};", *scripts, "})();"])
    (folder / "live.js").write_text(joined, encoding="utf-8")
    for name in ("worker.js", "codemirror.min.js", "live.css"):
        shutil.copy(_STATIC / name, folder)


def _add_program(app: Sphinx, name: str, _: str, context: dict[str, Any], doctree: Any) -> None:
    """Tell the page what it needs at once, and leave the rest in a file for the first Run."""
    if doctree is None:
        return
    page = Page(Path(app.env.doc2path(name)).read_text(encoding="utf-8"))
    records = page.rehearsed()
    _write(report_file(Path(app.outdir), name), records)
    if not page.is_live:
        return
    for record in records:
        if "check" in record and record["cell"]["blocked"]:
            raise ExtensionError(
                f"{record['cell']['id']} of {name} cannot run:\n{record['detail']}"
            )
    _write(Path(app.outdir, "_static", "live", "pages", f"{name}.json"), program(records))
    needs = Plan([Cell(**record["cell"]) for record in records]).needs()
    facts = {
        "name": name,
        "notebook": f"notebooks/{Path(name).name}.ipynb",
        "needs": needs,
        "blocked": {
            cell["id"]: cell["blocked"] for one in records if (cell := one["cell"])["blocked"]
        },
        "stamp": runtime.short_hash(json.dumps(program(records)).encode()),
    }
    context["body"] += json_script("ec-live-page", facts)
    app.add_js_file("live/live.js", loading_method="defer")
    app.add_css_file("live/live.css", priority=900)


def program(records: list[Record]) -> dict[str, Any]:
    """Give what the worker is sent. A check's solution is left for the reader's code to replace."""
    cells = [Cell(**record["cell"]) for record in records]
    plan = Plan(cells)
    wanted = {step.key for cell in cells if not cell.blocked for step in plan.before(cell.id)}
    for cell in cells:
        # An edit may want any small value, and the large ones cost too much to send unasked.
        cell.carried = {
            name: statement
            for name, statement in cell.carried.items()
            if (cell.id, name) in wanted or len(statement) < 10_000
        }
    checks = {record["cell"]["id"]: record["check"] for record in records if "check" in record}
    return {"cells": list(map(vars, cells)), "checks": checks}


def _write(file: Path, content: Any) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps(content, separators=(",", ":")), encoding="utf-8")


def report_file(site: Path, name: str) -> Path:
    """Name the file, beside the site, that holds the rehearsal of a page."""
    return site.parent / "rehearsals" / f"{name}.json"


def read_report(site: Path, name: str) -> list[Record]:
    return list(json.loads(report_file(site, name).read_text(encoding="utf-8")))


def visible(records: list[Record]) -> list[Record]:
    """Pick the cells whose code the reader sees without unfolding it."""
    shown = (one for one in records if one["shown"] and "check" not in one)
    return [one for one in shown if not names_in(one["cell"]["source"]).only_imports]


def share(records: list[Record]) -> str:
    running = sum(not one["cell"]["blocked"] for one in records)
    return f"{running} of {len(records)} ({running / len(records):.0%})"


def report_shares(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    site = Path(app.outdir)
    pages = {Path(name).name: visible(read_report(site, name)) for name in app.env.found_docs}
    pages = dict(sorted(pages.items())) | {
        "all": [one for cells in pages.values() for one in cells]
    }
    lines = [f"  {name:<28}{share(cells)}" for name, cells in pages.items() if cells]
    _log.info("\n".join(["Visible cells that run in the page:", *lines]))
    if (unavailable := site / "_static" / "live" / "unavailable.txt").exists():
        _log.info(
            "The book was built WITHOUT its Run buttons, because the browser's Python could not be "
            f"fetched: {unavailable.read_text(encoding='utf-8')}\nBuild again to try again."
        )
        unavailable.unlink()


class FoldImports(SphinxPostTransform):
    """Fold a cell that holds only imports. In print, move it to the end of its chapter."""

    default_priority = 390

    def run(self, **_: Any) -> None:
        for source in list(self._imports()):
            if self.app.builder.format == "html":
                opening = html('<details class="ec-imports"><summary>Imports</summary>')
                source.parent.replace(source, [opening, source.deepcopy(), html("</details>")])
            else:
                code = next(source.findall(nodes.literal_block))
                append_to_chapter(source, "The code's imports", [code.deepcopy()])
                source.parent.parent.remove(source.parent)

    def _imports(self) -> Iterator[nodes.container]:
        for node in self.document.findall(nodes.container):
            if "cell_input" in node["classes"] and names_in(node.astext()).only_imports:
                yield node
