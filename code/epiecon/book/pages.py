"""Read a page as a notebook, execute it or find it in the cache, and fill in its numbers.

MyST-NB's own cache knows neither the package's source nor the prose's computed numbers, so it
is switched off and `read` hands it notebooks that already have their outputs.
"""

import hashlib
import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from myst_nb.core.read import read_myst_markdown_notebook
from nbclient import NotebookClient
from nbformat import NotebookNode

from epiecon.book import numbers
from epiecon.explore.still import BOOK_CACHE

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
    """A MyST page, and the program that it amounts to: its cells and its computed numbers."""

    def __init__(self, text: str) -> None:
        self.notebook = read_myst_markdown_notebook(text, add_source_map=True)
        self.program: list[str] = []
        for cell in self.notebook.cells:
            if cell.cell_type == "code":
                self.program.append(cell.source)
            if fields := numbers.FIELD.findall(_prose(cell)):
                self.program.append(
                    f"__import__('importlib').import_module({numbers.__name__!r})"
                    f".Numbers({fields!r}, globals())"
                )
        key = hashlib.sha256(json.dumps(self.program).encode()).hexdigest()[:20]
        self.stored = Path(os.environ[BOOK_CACHE], "pages", os.environ[FINGERPRINT], f"{key}.json")

    @property
    def needs_executing(self) -> bool:
        return bool(self.program) and not self.stored.exists()

    def outputs(self) -> list[list[Any]]:
        """Give the outputs of each cell of the program, executing it if they are not stored."""
        if self.needs_executing:
            cells = [nbformat.v4.new_code_cell(source) for source in self.program]
            with tempfile.TemporaryDirectory() as folder:
                execute(nbformat.v4.new_notebook(cells=cells), Path(folder))
            self.stored.parent.mkdir(parents=True, exist_ok=True)
            partial = self.stored.with_suffix(f".{os.getpid()}")
            partial.write_text(json.dumps([cell.outputs for cell in cells]), encoding="utf-8")
            partial.replace(self.stored)
        return json.loads(self.stored.read_text(encoding="utf-8")) if self.program else []


def _prose(cell: NotebookNode) -> str:
    return str(cell.metadata.get("caption", "") if cell.cell_type == "code" else cell.source)


def _fill_in(prose: str, outputs: list[Any]) -> str:
    return numbers.substitute(prose, outputs[-1]["data"][numbers.MIME_TYPE])


def read(text: str) -> NotebookNode:
    """MyST-NB's reader for the book's `.md` files."""
    page = Page(text)
    outputs = iter(page.outputs())
    for index, cell in enumerate(page.notebook.cells):
        if cell.cell_type == "code":
            cell.outputs = [nbformat.from_dict(output) for output in next(outputs)]
        prose = _prose(cell)
        if numbers.FIELD.search(prose):
            prose = _fill_in(prose, next(outputs))
        if cell.cell_type != "code":
            cell.source = prose
            continue
        # The tag becomes a class, by which the notebook export finds this cell in the HTML.
        cell.metadata.tags = [*cell.metadata.get("tags", []), f"cell-{index}"]
        if prose:
            figure = {"caption": prose, "name": cell.metadata.pop("name", None)}
            cell.metadata.mystnb = {**cell.metadata.get("mystnb", {}), "figure": figure}
            del cell.metadata["caption"]
    page.notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    return page.notebook
