"""Wire the book's mechanisms into Sphinx."""

import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from nbclient.exceptions import CellExecutionError
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ExtensionError
from sphinx.util import logging
from sphinx.util.console import strip_colors

from epiecon import __version__, _fingerprint
from epiecon.book import api, cells, checks, claims, index, latex, notebooks, pages, theme
from epiecon.explore.still import BOOK_CACHE

_log = logging.getLogger(__name__)


def setup(app: Sphinx) -> dict[str, Any]:
    fingerprint = os.environ[pages.FINGERPRINT] = _fingerprint.of_everything()
    os.environ.setdefault(BOOK_CACHE, str(Path(app.doctreedir).parent / "cache"))
    # Sphinx rereads every page when an "env" value changes, so no figure outlives its code.
    app.add_config_value("epiecon_fingerprint", "", "env")
    app.config.epiecon_fingerprint = fingerprint
    app.add_config_value("epiecon_site_url", "", "html")
    app.add_config_value("epiecon_repository_url", "", "html")
    app.connect("config-inited", _find_bibliographies, priority=100)
    theme.setup(app)
    app.connect("env-before-read-docs", _execute_pages)
    app.connect("build-finished", notebooks.export_all)
    app.connect("env-updated", latex.number_by_chapter)
    app.connect("doctree-resolved", latex.count_parts_as_a_level)
    app.add_directive("public-names", api.PublicNames)
    claims.setup(app)
    app.add_post_transform(latex.UnboxSolutions)
    app.add_transform(index.IndexDefinedTerms)
    cells.setup(app)
    checks.setup(app)
    return {"version": __version__, "parallel_read_safe": True}


def _find_bibliographies(app: Sphinx, config: Config) -> None:
    config.bibtex_bibfiles = sorted(map(str, Path(app.srcdir).glob("chapters/**/*.bib")))


def _execute_pages(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    """Execute the changed pages side by side, before Sphinx reads them one at a time."""
    current = Path(os.environ[BOOK_CACHE], "pages", os.environ[pages.FINGERPRINT])
    for outdated in set(current.parent.glob("*")) - {current}:
        shutil.rmtree(outdated, ignore_errors=True)
    sources = {name: Path(env.doc2path(name)).read_text(encoding="utf-8") for name in docnames}
    due = {
        name: page for name, text in sources.items() if (page := pages.Page(text)).needs_executing
    }
    # Each kernel has a core to itself, and threads in BLAS would only fight over it.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    def run(number: int, name: str) -> None:
        start = time.monotonic()
        try:
            due[name].prepare()
        except CellExecutionError as error:
            raise ExtensionError(f"A cell of {name} failed.\n{strip_colors(str(error))}") from None
        _log.info(f"executed {name} in {time.monotonic() - start:.0f} s [{number}/{len(due)}]")

    if due:
        _log.info(f"executing {len(due)} of {len(env.found_docs)} pages")
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        list(pool.map(run, range(1, len(due) + 1), due))
