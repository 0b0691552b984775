"""Read a page as a notebook, execute it or find it in the cache, and fill in what it computed.

MyST-NB's own cache knows neither the package's source nor the prose's computed numbers, so it
is switched off and `read` hands it notebooks that already have their outputs.
"""

import base64
import hashlib
import json
import os
import re
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from myst_nb.core.read import read_myst_markdown_notebook
from nbclient import NotebookClient
from nbformat import NotebookNode

from epiecon.book import check_source, figures, kernel, numbers
from epiecon.book.rehearsal import Record, rehearse, transcript
from epiecon.errors import ParameterError
from epiecon.explore.still import BOOK_CACHE
from epiecon.live.names import names_in

# The hash of the package and its data, taken once when the build starts.
FINGERPRINT = "EPIECON_BOOK_FINGERPRINT"
CELL_SECONDS = 600


class _ThisPython(KernelSpecManager):
    """Ignore the kernels that the user has installed, which may lack the package."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        return KernelSpec(argv=[*command, "--log-level=ERROR"], language="python")


def execute(notebook: NotebookNode, folder: Path) -> None:
    """Run a notebook in `folder` with this Python. A failing cell raises."""
    manager = AsyncKernelManager(kernel_spec_manager=_ThisPython())
    resources = {"metadata": {"path": str(folder)}}
    client = NotebookClient(notebook, manager, timeout=CELL_SECONDS, resources=resources)
    client.owns_km = True
    client.execute()


class Page:
    """A MyST page, and the program that it amounts to: its cells, and what the build asks between.

    Each part of the program is known by its cell's place in the notebook, and by its purpose.
    """

    def __init__(self, text: str) -> None:
        self.notebook = read_myst_markdown_notebook(text, add_source_map=True)
        self.checks: dict[int, list[check_source.Check]] = {}
        self.program: dict[tuple[int, str], str] = {}
        self._outputs: dict[tuple[int, str], list[Any]] = {}
        for index, cell in enumerate(self.notebook.cells):
            asked: dict[str, Any] = {"numbers": numbers.FIELD.findall(_prose(cell))}
            if cell.cell_type == "code":
                self.program[index, "cell"] = cell.source
                if "remove-cell" not in _tags(cell):
                    asked["values"] = sorted(names_in(cell.source).binds)
            else:
                self.checks[index] = check_source.checks_in(cell.source)
                asked["checks"] = [check.code for check in self.checks[index]]
            for purpose, argument in asked.items():
                if argument:
                    self.program[index, purpose] = kernel.call(purpose, argument)
        labels = [check.label for checks in self.checks.values() for check in checks]
        if repeated := {label for label in labels if labels.count(label) > 1}:
            raise ParameterError(f"two checks have the label {repeated.pop()!r}")

    @property
    def needs_executing(self) -> bool:
        return bool(self.program) and not _file_for(list(self.program.values())).exists()

    # Not a cached_property, whose one lock in Python 3.11 would make the pages take turns.
    @property
    def outputs(self) -> dict[tuple[int, str], list[Any]]:
        """Give the outputs of each part of the program, executing it if they are not stored."""
        if self.program and not self._outputs:
            stored = _stored(_execute_all, list(self.program.values()))
            self._outputs = dict(zip(self.program, stored, strict=True))
        return self._outputs

    @property
    def is_live(self) -> bool:
        """Tell whether the page has code to run or a check to answer."""
        cells = (cell for cell in self.notebook.cells if cell.cell_type == "code")
        return any(map(is_shown, cells)) or any(self.checks.values())

    def prepare(self) -> None:
        """Do and store all the slow work."""
        if self.outputs:
            self.rehearsed()

    def reply(self, index: int, purpose: str) -> dict[str, Any]:
        """Give what the kernel answered about a cell, which is nothing if it was not asked."""
        outputs = self.outputs.get((index, purpose))
        return dict(outputs[-1]["data"][kernel.MIME_TYPE]) if outputs else {}

    def specs(self) -> dict[str, dict[str, Any]]:
        """Give what is needed to judge each check, by its label."""
        replies = (self.reply(index, "checks") for index in self.checks)
        return {label: spec for reply in replies for label, spec in reply.items()}

    def rehearsed(self) -> list[Record]:
        """Give a record of how each cell, and each check of a function, fares in the browser."""
        records = list(self._records())
        return _stored(rehearse, records) if any(one["shown"] for one in records) else []

    def _records(self) -> Iterator[Record]:
        for index, cell in enumerate(self.notebook.cells):
            tags = _tags(cell)
            if cell.cell_type == "code" and "remove-cell" not in tags:
                blocked = "is meant for the notebook" if "notebook-only" in tags else ""
                known = {"id": f"cell-{index}", "source": cell.source, "blocked": blocked}
                outputs = self.outputs[index, "cell"]
                shown = is_shown(cell) and not _names_a_figure(cell.source, outputs)
                compared = shown and "output-varies" not in tags
                yield {
                    "cell": known | {"carried": self.reply(index, "values")},
                    "shown": shown,
                    "expected": _shown_text(outputs) if compared else None,
                }
            for check in self.checks.get(index, []):
                if solution := check.code.get("function"):
                    yield {
                        "cell": {"id": f"check-{check.label}", "source": solution, "private": True},
                        "shown": True,
                        "expected": None,
                        "check": self.reply(index, "checks")[check.label],
                    }


def is_shown(cell: NotebookNode) -> bool:
    """Tell whether a cell's code is on the page, folded or not."""
    return not {"remove-cell", "remove-input"} & set(_tags(cell))


def _names_a_figure(source: str, outputs: list[Any]) -> bool:
    pages = (output.get("data", {}).get("text/html", "") for output in outputs)
    return figures.only_names(source) and any(map(figures.is_figure, pages))


def _tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", []))


def _prose(cell: NotebookNode) -> str:
    return str(cell.metadata.get("caption", "") if cell.cell_type == "code" else cell.source)


def _shown_text(outputs: list[Any]) -> str:
    def as_in_the_page(output: Any) -> dict[str, str]:
        if output["output_type"] == "stream":
            return {"kind": "printed", "text": output["text"]}
        data = output["data"]
        tex = data.get("text/latex", "").strip("$").removeprefix(r"\displaystyle ")
        return {
            "kind": "text",
            "text": tex or data.get("text/markdown") or data.get("text/plain", ""),
        }

    return transcript(list(map(as_in_the_page, outputs)))


def _execute_all(program: list[str]) -> list[list[Any]]:
    cells = list(map(nbformat.v4.new_code_cell, [kernel.call("prepare", None), *program]))
    with tempfile.TemporaryDirectory() as folder:
        execute(nbformat.v4.new_notebook(cells=cells), Path(folder))
    return [cell.outputs for cell in cells[1:]]


def _file_for(argument: list[Any]) -> Path:
    key = hashlib.sha256(json.dumps(argument).encode()).hexdigest()[:20]
    return Path(os.environ[BOOK_CACHE], "pages", os.environ[FINGERPRINT], f"{key}.json")


def _stored(compute: Callable[[list[Any]], list[Any]], argument: list[Any]) -> list[Any]:
    file = _file_for(argument)
    if not file.exists():
        text = json.dumps(compute(argument))
        file.parent.mkdir(parents=True, exist_ok=True)
        partial = file.with_suffix(f".{os.getpid()}.{threading.get_ident()}")
        partial.write_text(text, encoding="utf-8")
        partial.replace(file)
    return list(json.loads(file.read_text(encoding="utf-8")))


def _with_answers(markdown: str, specs: dict[str, Any]) -> str:
    """Hand each `{check}` directive its computed record, as a second argument."""

    def add(block: re.Match[str]) -> str:
        spec = base64.b64encode(json.dumps(specs[block["label"].strip()]).encode()).decode()
        return f"{block['head']} {spec}\n{block['body']}{block['fence']}"

    return check_source.BLOCK.sub(add, markdown)


def read(text: str) -> NotebookNode:
    """MyST-NB's reader for the book's `.md` files."""
    page = Page(text)
    for index, cell in enumerate(page.notebook.cells):
        prose = numbers.substitute(_prose(cell), page.reply(index, "numbers"))
        if cell.cell_type != "code":
            cell.source = _with_answers(prose, page.reply(index, "checks"))
            continue
        cell.outputs = [nbformat.from_dict(output) for output in page.outputs[index, "cell"]]
        # The tag becomes a class, by which the page's script and the notebook export find the cell.
        cell.metadata.tags = [*_tags(cell), f"cell-{index}"]
        if prose:
            figure = {"caption": prose, "name": cell.metadata.pop("name", None)}
            cell.metadata.mystnb = {**cell.metadata.get("mystnb", {}), "figure": figure}
            del cell.metadata["caption"]
    page.notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    return page.notebook
