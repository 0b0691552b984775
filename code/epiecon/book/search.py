"""Gather the book's prose for `static/search.js`, as one passage to a section, box or entry.

Sphinx's own search finds only pages, quotes their TeX and code, and can quote nothing from a file.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from epiecon.book.notebooks import is_chapter
from epiecon.book.typeset import typesetter

# Code is no prose, and a search should not give an answer away.
_LEFT_OUT = {
    "cell_input",
    "solution",
    "predict-lesson",
    "predict-title",
    "moved",
    "toctree-wrapper",
}
_CODE = (nodes.literal_block, nodes.doctest_block, nodes.raw)
_SILENT = (*_CODE, nodes.math_block, nodes.table, nodes.Invisible)
_HEADINGS = (nodes.title, nodes.term, addnodes.desc_signature)


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _name_entries)
    app.connect("html-page-context", _gather)
    app.connect("build-finished", _join)


def _name_entries(app: Sphinx, doctree: nodes.document, name: str) -> None:
    """Give each entry of the glossary an address."""
    for term in doctree.findall(nodes.term) if name.endswith("glossary") else ():
        term["ids"] = term["ids"] or [f"entry-{nodes.make_id(term.astext())}"]


def _store(app: Sphinx, name: str) -> Path:
    return Path(app.doctreedir, "passages", f"{name}.json")


def _gather(app: Sphinx, name: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    if doctree is None:
        return
    passages = list(_passages(app, doctree))
    if passages:
        context["description"] = " ".join(passages[0]["text"].split()[:32]) + " …"
    number = "".join(f"{part}. " for part in app.env.toc_secnumbers.get(name, {}).get("", ()))
    page = {
        "address": app.builder.get_target_uri(name),
        "title": number + app.env.titles[name].astext(),
        "teaches": is_chapter(name) or name.endswith(("glossary", "toolkit")),
        "passages": passages,
    }
    _store(app, name).parent.mkdir(parents=True, exist_ok=True)
    _store(app, name).write_text(json.dumps(page, ensure_ascii=False), encoding="utf-8")


def _heading(node: nodes.Node) -> nodes.Element | None:
    """Give the heading of a node that is a passage: one with a heading and an address."""
    first = node.children[0] if node.children else None
    if isinstance(node, nodes.Element) and isinstance(first, _HEADINGS):
        return first if node["ids"] or first["ids"] else None
    return None


def _is_left_out(node: nodes.Node) -> bool:
    classes = node["classes"] if isinstance(node, nodes.Element) else ()
    return isinstance(node, _SILENT) or not _LEFT_OUT.isdisjoint(classes)


def _passages(app: Sphinx, node: nodes.Node) -> Iterator[dict[str, Any]]:
    if _is_left_out(node):
        return
    if (heading := _heading(node)) is not None:
        terms: list[str] = []
        text = "".join(_text(app, child, terms) for child in node.children[1:])
        yield {
            "anchor": (heading.parent["ids"] or heading["ids"])[0],
            "heading": " ".join(_text(app, heading, []).split()).strip("()"),
            "text": " ".join(text.split()),
            "terms": terms,
        }
    for child in node.children:
        yield from _passages(app, child)


def _text(app: Sphinx, node: nodes.Node, terms: list[str]) -> str:
    """Give a node's own words, and add those that it sets in bold to `terms`."""
    if isinstance(node, nodes.Text):
        return node.astext()
    if isinstance(node, nodes.math):
        return typesetter(app).formula(node.astext(), False).get("text", "")
    if _is_left_out(node) or _heading(node) is not None:
        return " … " if isinstance(node, nodes.math_block) else " "
    text = "".join(_text(app, child, terms) for child in node.children)
    if isinstance(node, nodes.strong):
        terms.append(" ".join(text.split()))
    return text if isinstance(node, nodes.Inline) else f"{text} "


def _join(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.name != "html":
        return
    names = app.env.collect_relations()
    pages = ",\n".join(_store(app, name).read_text(encoding="utf-8") for name in names)
    script = (Path(__file__).parent / "static" / "search.js").read_text(encoding="utf-8")
    Path(app.outdir, "_static", "search.js").write_text(
        f"{script}\necSearch([{pages}]);\n", encoding="utf-8"
    )
