"""Export each page of code or checks as a notebook that needs only JupyterLab and the package.

The prose comes from the built HTML, where every directive, reference and computed number has
already been resolved.
"""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urljoin, urlsplit

import nbformat
from bs4 import BeautifulSoup, Tag
from hatchling.builders.wheel import WheelBuilder
from markdownify import MarkdownConverter
from nbformat import NotebookNode
from sphinx.application import Sphinx

from epiecon._paths import PACKAGE
from epiecon.book.notebook_checks import NotebookChecks
from epiecon.book.pages import Page
from epiecon.course.install import KERNEL, install_cell
from epiecon.live.names import names_in

_CLUTTER = ".headerlink, .cell_output .ec-figure, script, .toctree-wrapper, .moved, mjx-container"
# The classes whose prose is folded, and what the fold says.
_FOLDS = {"solution": "Solution", "predict-lesson": "Once you have guessed"}


def is_chapter(docname: str) -> bool:
    return bool(re.search(r"/\d\d-[^/]+$", docname))


def export_all(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.name != "html":
        return
    folder = Path(app.outdir, "notebooks")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    config = app.config
    for name in sorted(app.env.found_docs):
        source = Page(Path(app.env.doc2path(name)).read_text(encoding="utf-8"))
        if not source.is_live:
            continue
        html = Path(app.outdir, f"{name}.html").read_text(encoding="utf-8")
        cells = convert(html, source, f"{name}.html", config.epiecon_site_url)
        cells.insert(1, install_cell(config.epiecon_site_url, config.epiecon_repository_url))
        for index, cell in enumerate(cells):
            cell.id = f"cell-{index}"
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
        nbformat.write(notebook, folder / f"{Path(name).name}.ipynb")
    list(WheelBuilder(str(PACKAGE.parents[1])).build(directory=str(folder), versions=["standard"]))


def convert(html: str, source: Page, address: str, site_url: str) -> list[NotebookNode]:
    """Turn a built page into cells, taking the code from its `source`."""
    article = BeautifulSoup(html, "html.parser").select("article.bd-article")[0]
    for clutter in article.select(_CLUTTER):
        clutter.decompose()
    for link in article.select(".claim-link") if not site_url else ():
        link.decompose()
    prose = _Prose(address, site_url)
    checks = NotebookChecks(article, source, prose.text)
    cells: list[NotebookNode] = []
    for block, folded in _blocks(article):
        index = re.search(r"tag_cell-(\d+)", " ".join(block.get_attribute_list("class")))
        if index:
            code = source.notebook.cells[int(index[1])]
            hidden: object = folded or {"hide-input", "remove-input"} & set(
                code.metadata.get("tags", [])
            )
            hidden = hidden or names_in(code.source).only_imports
            metadata: dict[str, Any] = {"jupyter": {"source_hidden": True}} if hidden else {}
            if folded:
                metadata["jupyter"]["outputs_hidden"] = True
            metadata["epiecon"] = {"id": f"cell-{index[1]}"}
            cells.append(nbformat.v4.new_code_cell(code.source, metadata=metadata))
        text = prose.text(block.find("figcaption") if index else block)
        if index and block.find_parent(class_="predict"):
            folded = _FOLDS["predict-lesson"]  # The caption would give the answer away.
        opening = f"<details><summary>{folded}</summary>"
        if folded and text:
            text = f"{opening}\n\n{text}\n\n</details>"
        if text and cells and cells[-1].cell_type == "markdown" and not text.startswith("#"):
            joined = f"{cells[-1].source}\n\n{text}"
            cells[-1].source = joined.replace(f"</details>\n\n{opening}", "")
        elif text:
            cells.append(nbformat.v4.new_markdown_cell(text))
        cells.extend(checks.after(block))
    return [cells[0], *checks.setup(), *cells[1:]]


def _blocks(parent: Tag, folded: str = "") -> Iterator[tuple[Tag, str]]:
    """Flatten sections, predictions and solutions into blocks, each with its fold if it has one."""
    for child in parent.find_all(recursive=False):
        classes = child.get_attribute_list("class")
        fold = next((_FOLDS[name] for name in classes if name in _FOLDS), "")
        if child.name == "section" or "predict" in classes or fold:
            yield from _blocks(child, folded or fold)
        elif "admonition-title" not in classes:
            yield child, folded


class _Prose(MarkdownConverter):
    """HTML to the Markdown that JupyterLab shows: boxes become quotations, math keeps its TeX."""

    def __init__(self, address: str, site_url: str) -> None:
        super().__init__(heading_style="ATX", bullets="-")
        self.address, self.site_url = address, site_url

    def text(self, block: Tag | None) -> str:
        if block is None:
            return ""
        soup = BeautifulSoup(str(block), "html.parser")
        for box in soup.select(".admonition"):
            box.name = "blockquote"
        for title in soup.select(".admonition-title, figcaption .caption-number"):
            bold = soup.new_tag("strong")
            bold.extend(list(title.contents))
            title.append(bold)
        # Kept out of the converter's reach, which would escape the TeX.
        formulas = []
        for math in soup.select(".math"):
            number = math.select_one(".eqno")
            tag = rf" \tag{{{number.extract().get_text().strip('() ')}}}" if number else ""
            tex = " ".join(str(math["data-tex"]).split())
            tex = re.sub(r"^\\begin\{split\}(.*)\\end\{split\}$", r"\1", tex)
            formulas.append(f"${tex}$" if math.name == "span" else f"$${tex}{tag}$$")
            math.string = f"\ue000{len(formulas) - 1}\ue001"
        markdown = self.convert_soup(soup).strip().replace("$", r"\\$")
        return re.sub("\ue000(\\d+)\ue001", lambda slot: formulas[int(slot[1])], markdown)

    def convert_a(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        """Point links into the book at the site; with no site, keep only their text."""
        link = str(el.get("href", ""))
        if not urlsplit(link).scheme:
            if not self.site_url or link.startswith("#"):
                return text
            link = urljoin(f"{self.site_url.rstrip('/')}/{self.address}", link)
        return f"[{text}]({link})"
