"""The first cell of every notebook that a student is given."""

import nbformat
from nbformat import NotebookNode

from epiecon import __version__

WHEEL = f"epiecon-{__version__}-py3-none-any.whl"
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_INSTALL = """\
# Installs the book's package, unless it is already there.
import importlib.util
import pathlib
import subprocess
import sys

if importlib.util.find_spec("epiecon") is None:
    wheels = sorted(map(str, pathlib.Path().glob("epiecon-*.whl")), reverse=True)
    for source in [*wheels, *{sources!r}]:
        if subprocess.run([sys.executable, "-m", "pip", "install", "-q", source]).returncode == 0:
            importlib.invalidate_caches()
            print("Installed epiecon. If a figure does not appear, reload this browser tab.")
            break
    else:
        raise ModuleNotFoundError(
            "This notebook needs the book's package. Download {wheel} from the Download menu of "
            "any chapter, put it in this notebook's folder, and run this cell again."
        )"""


def install_cell(site_url: str = "", repository_url: str = "") -> NotebookNode:
    """Install from a wheel beside the notebook, else from the site, else from the repository."""
    sources = [f"{site_url.rstrip('/')}/notebooks/{WHEEL}"] if site_url else []
    sources += [f"git+{repository_url}"] if repository_url else []
    source = _INSTALL.format(sources=sources, wheel=WHEEL)
    return nbformat.v4.new_code_cell(source, metadata={"jupyter": {"source_hidden": True}})
