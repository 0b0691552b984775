"""Put figures on the site: their frames in files of their own, and no code above them."""

import ast
import re
import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from epiecon.explore import page


def setup(app: Sphinx) -> None:
    app.add_transform(HideNamingCells)
    app.connect("html-page-context", publish_frames)


def markup(node: nodes.Node) -> str:
    """Give the HTML of the first figure that `node` shows, or nothing."""
    outputs = (raw.astext() for raw in node.findall(nodes.raw))
    return next(filter(is_figure, outputs), "")


def is_figure(html: str) -> bool:
    return html.startswith('<div class="ec-figure')


def only_names(source: str) -> bool:
    """Say whether a cell does no more than import a figure and name it.

    >>> only_names("from epiecon.sir import figures\\nfigures.compartments()")
    True
    >>> only_names("run.plot()"), only_names("chart(panel, alt='')")
    (False, False)
    """
    try:
        *imports, last = map(ast.unparse, ast.parse(source).body)
    except (SyntaxError, ValueError):
        return False
    named = re.fullmatch(r"[\w.]+(?<!\.plot)(\(\))?", last)
    return bool(named) and all(re.match(r"from epiecon.*\bfigures\b", line) for line in imports)


class HideNamingCells(SphinxTransform):
    default_priority = 200

    def apply(self, **_: Any) -> None:
        for part in list(self.document.findall(nodes.container)):
            is_code = part.get("nb_element") == "cell_code_source"
            if is_code and markup(part.parent) and only_names(part.astext()):
                part.parent["classes"].append("tag_remove-input")
                part.parent.remove(part)


def publish_frames(app: Sphinx, name: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Copy a page's frames from the cache, and point its figures at them."""
    folder = Path(app.outdir, "_frames", name)
    shutil.rmtree(folder, ignore_errors=True)

    def publish(found: re.Match[str]) -> str:
        ignore = shutil.ignore_patterns("*.json")
        shutil.copytree(
            page.cache() / found[1], folder / found[1], ignore=ignore, dirs_exist_ok=True
        )
        address = context["pathto"](f"_frames/{name}/{found[1]}", 1)
        return f' data-frames="{address}"'

    if "body" in context:
        context["body"] = re.sub(r' data-frames="([\w.-]+)"', publish, context["body"])
