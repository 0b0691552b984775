"""Record what a release promises to keep: its names, anchors, figures, controls and values.

    python tests/release/record.py CHECKOUT tests/release/COMMIT.json

CHECKOUT is the release, built, and must be the `epiecon` that Python imports. A record is written
once and never edited.
"""

import ast
import inspect
import json
import re
import sys
from pathlib import Path

from bs4 import BeautifulSoup
from myst_nb.core.read import read_myst_markdown_notebook

import epiecon

# Numbered or repeated by the tools, so that no link could rely on them.
GENERATED = re.compile(r"(id|index-|term-)\d+|.*-content|.*-solution-\d+")


def page_record(file):
    article = BeautifulSoup(file.read_bytes(), "html.parser").article
    for drawing in article.select("svg"):
        drawing.decompose()
    figures = {
        figure["data-name"]: {
            "anchor": figure.find_parent(id=True)["id"],
            "controls": {
                control["name"]: json.loads(control["data-texts"])
                for control in figure.select("[data-texts]")
            },
        }
        for figure in article.select(".explorable")
    }
    anchors = {tag["id"] for tag in article.select("[id]") if not GENERATED.fullmatch(tag["id"])}
    return {"anchors": sorted(anchors), "figures": figures}


def names_used(chapter):
    """List `module:name` for what a chapter's notebook imports, or reads from a module."""
    cells = read_myst_markdown_notebook(chapter.read_text(encoding="utf-8")).cells
    modules = {}
    for cell in cells:
        if cell.cell_type != "code" or "remove-cell" in cell.metadata.get("tags", []):
            continue
        nodes = list(ast.walk(ast.parse(cell.source)))
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("epiecon"):
                for alias in node.names:
                    yield f"{node.module}:{alias.name}"
                    if inspect.ismodule(found := resolve(f"{node.module}:{alias.name}")):
                        modules[alias.asname or alias.name] = found
        for node in nodes:
            if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
                module = modules.get(node.value.id)
                if module and hasattr(module, node.attr):
                    yield f"{module.__name__}:{node.attr}"


def resolve(name):
    module, _, attribute = name.partition(":")
    return getattr(__import__(module, fromlist=[attribute]), attribute)


def arguments(item):
    """Give the argument names of a function, or of a class and each of its public methods."""
    ours = str(getattr(item, "__module__", "")).startswith("epiecon")
    if ours and inspect.isfunction(item):
        return {"": list(inspect.signature(item).parameters)}
    if not (ours and inspect.isclass(item)) or issubclass(item, Exception):
        return {}
    members = {name: getattr(item, name) for name in dir(item) if not name.startswith("_")}
    return {"": list(inspect.signature(item).parameters)} | {
        name: list(inspect.signature(member).parameters) if inspect.isfunction(member) else []
        for name, member in members.items()
    }


def record(checkout):
    assert Path(epiecon.__file__).is_relative_to(checkout)
    site = checkout / "_build" / "html"
    names = {f"epiecon:{name}" for name in epiecon.__all__}
    for chapter in checkout.glob("chapters/*/[0-9]*.md"):
        names.update(names_used(chapter))
    return {
        "names": {name: arguments(resolve(name)) for name in sorted(names)},
        "pages": {
            file.relative_to(site).as_posix(): page_record(file)
            for file in sorted(site.glob("chapters/**/*.html"))
        },
    }


if __name__ == "__main__":
    text = json.dumps(record(Path(sys.argv[1]).resolve()), indent=1, ensure_ascii=False)
    short = re.sub(r"\[\n.*?\n *\]", lambda m: re.sub(r"\n *", " ", m[0]), text, flags=re.DOTALL)
    Path(sys.argv[2]).write_text(short + "\n", encoding="utf-8")
