import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import sysconfig
import time
import venv
from pathlib import Path

import nbformat
import pytest

from epiecon.book import theme
from epiecon.course import install

ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def python_without_the_package(folder):
    """Make an environment that has our libraries but not the package, with no download."""
    venv.create(folder / "env", symlinks=True)
    (folder / "libraries").mkdir()
    for entry in Path(sysconfig.get_path("purelib")).iterdir():
        if "epiecon" not in entry.name:
            (folder / "libraries" / entry.name).symlink_to(entry)
    packages = Path(sysconfig.get_path("purelib", vars={"base": folder / "env"}))
    (packages / "libraries.pth").write_text(str(folder / "libraries"), encoding="utf-8")
    return Path(sysconfig.get_path("scripts", vars={"base": folder / "env"}), "python")


def run(python, notebook):
    command = [python, "-c", "from nbclient.cli import main; main()", "--inplace", notebook.name]
    return subprocess.run(
        command, cwd=notebook.parent, env=ENVIRONMENT, capture_output=True, text=True
    )


@pytest.fixture(scope="session")
def student_python(tmp_path_factory, html):
    """A Python into which a notebook's first cell has installed the wheel beside it."""
    folder = tmp_path_factory.mktemp("student")
    python = python_without_the_package(folder)
    nbformat.write(nbformat.v4.new_notebook(cells=[install.install_cell()]), folder / "a.ipynb")
    assert f"Download {install.WHEEL}" in run(python, folder / "a.ipynb").stderr
    shutil.copy(html / "notebooks" / install.WHEEL, folder)
    result = run(python, folder / "a.ipynb")
    assert result.returncode == 0, result.stderr
    return python


def test_notebook_runs_alone_against_the_wheel(student_python, html, tmp_path, chapter):
    file = Path(shutil.copy(html / "notebooks" / f"{Path(chapter).name}.ipynb", tmp_path))
    result = run(student_python, file)
    assert result.returncode == 0, result.stderr[-3000:]
    cells = nbformat.read(file, 4).cells
    shown = [kind for c in cells for out in c.get("outputs", []) for kind in out.get("data", {})]
    assert shown.count("application/vnd.jupyter.widget-view+json") >= 2
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert not re.search(r"```\{|\{[a-z:]+\}`|\{\{ |^:::|\\\(|\ue000", prose, re.MULTILINE)
    assert len(re.findall(r"\*\*Figure \d+\.\d+", prose)) >= 2


def test_numbers_and_references_are_resolved_in_a_notebook(html):
    cells = nbformat.read(html / "notebooks" / "01-sir.ipynb", 4).cells
    prose = " ".join(" ".join(cell.source for cell in cells).split())
    assert "lowers its peak from 63% to" in prose
    assert r"\tag{1.1}" in prose
    assert "Theorem 1.1" in prose


def test_the_install_cell_tries_the_site_and_the_repository_but_never_a_bare_name():
    source = install.install_cell("https://example.org/book/", "https://example.org/git").source
    assert f"['https://example.org/book/notebooks/{install.WHEEL}', 'git+https://example" in source
    assert "*[]]" in install.install_cell().source


def test_launch_buttons_need_a_repository():
    assert theme.launch_links("", "notebooks/a.ipynb") == {}
    links = theme.launch_links("https://github.com/owner/book.git", "notebooks/a.ipynb")
    assert links["Colab"].endswith("/github/owner/book/blob/gh-pages/notebooks/a.ipynb")
    assert links["Binder"].endswith("/gh/owner/book/gh-pages?labpath=notebooks/a.ipynb")


@pytest.fixture
def jupyterlab(tmp_path, html):
    shutil.copy(html / "notebooks" / "01-sir.ipynb", tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"),
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    private = {
        f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")
    }
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=tmp_path, env=ENVIRONMENT | private) as server:
        try:
            for _ in range(240):
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.5)
            yield f"http://127.0.0.1:{port}/lab/tree/01-sir.ipynb?token={token}"
        finally:
            server.terminate()


def test_a_slider_solves_live_in_jupyterlab(jupyterlab, chromium):
    # Tall, because JupyterLab draws only the cells in view.
    with chromium.new_context(viewport={"width": 1200, "height": 6000}) as context:
        page = context.new_page()
        page.set_default_timeout(180_000)
        page.goto(jupyterlab)
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        page.evaluate("jupyterapp.shell.currentWidget.content.scrollToItem(0)")
        asking, widget = (page.locator(".widget-vbox:has(.ec-figure)").nth(k) for k in (0, 1))
        for key in ("ArrowRight", "ArrowRight", "Enter"):
            asking.locator(".ec-pad").press(key)
        asking.get_by_text("widest miss").wait_for()
        asking.locator(".noUi-target:not([disabled])").wait_for()
        widget.get_by_text("8.50", exact=True).wait_for()
        before = widget.locator(".ec-marks").inner_html()
        widget.locator(".noUi-handle").first.press("ArrowRight")
        widget.get_by_text("9.35", exact=True).wait_for()
        assert widget.locator(".ec-marks").inner_html() != before
