"""Fetching the browser's Python, from a registry of our own that has the wrong file or none."""

from types import SimpleNamespace

import pytest
from sphinx.errors import ExtensionError

from epiecon.book import browser, cells, runtime


@pytest.fixture
def tarball(tmp_path, monkeypatch):
    folder = tmp_path / "registry" / "pyodide" / "-"
    folder.mkdir(parents=True)
    with browser.served(tmp_path / "registry") as address:
        for name in ("npm_config_registry", "NPM_CONFIG_REGISTRY"):
            monkeypatch.setenv(name, address)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("EPIECON_CACHE", str(tmp_path / "cache"))
        yield folder / f"pyodide-{runtime.PYODIDE[0]}.tgz"


def test_a_file_with_another_hash_is_refused_and_not_kept(tarball, tmp_path):
    tarball.write_bytes(b"something else")
    with pytest.raises(runtime.UnavailableError, match="has the hash"):
        runtime.fetch()
    assert not list((tmp_path / "cache").iterdir())


def test_without_the_runtime_the_book_builds_and_says_so_but_ci_fails(
    tarball, tmp_path, monkeypatch, caplog
):
    app = SimpleNamespace(
        builder=SimpleNamespace(format="html"),
        outdir=tmp_path / "html",
        env=SimpleNamespace(found_docs=[]),
    )
    monkeypatch.delenv("CI", raising=False)
    caplog.set_level("INFO")
    cells.add_assets(app)
    cells.report_shares(app, None)
    assert "WITHOUT its Run buttons" in caplog.text
    assert "BUILT_WITH = null" in (app.outdir / "_static/live/live.js").read_text("utf-8")
    monkeypatch.setenv("CI", "true")
    with pytest.raises(ExtensionError, match="cannot be fetched: 404"):
        cells.add_assets(app)
