"""Drive the built site in Chromium, for the preview, the tests and the benchmarks."""

import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import Browser, BrowserContext, Page, Playwright, Route, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# Gives the text of the value that a figure's control stands at.
SHOWN = """control => JSON.parse(control.dataset.texts)[Number(control.type === 'checkbox'
  ? control.checked : (control.querySelector(':checked') ?? control).value)]"""
_MISSING = """\
The browser tests need Chromium. Install it in one of these ways:
  Debian:      sudo apt-get install chromium
  any system:  .venv/bin/python -m playwright install chromium
or set CHROMIUM to the path of a Chrome or Chromium that you have."""


def _launch_options(playwright: Playwright) -> dict[str, Any]:
    on_path = next(filter(None, map(shutil.which, _NAMES)), None)
    path = os.environ.get("CHROMIUM") or on_path or playwright.chromium.executable_path
    if not Path(path).is_file():
        raise FileNotFoundError(_MISSING)
    return {"executable_path": path, "args": _QUIET}


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as driver, driver.chromium.launch(**_launch_options(driver)) as browser:
        yield browser


@contextmanager
def with_profile(folder: Path) -> Iterator[BrowserContext]:
    """Open a window that keeps its storage and its caches in `folder`."""
    with (
        sync_playwright() as driver,
        driver.chromium.launch_persistent_context(folder, **_launch_options(driver)) as context,
    ):
        yield context


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: Any) -> None:
        pass


@contextmanager
def served(folder: Path) -> Iterator[str]:
    """Serve a built site under a sub-path, as GitHub Pages does, and give its address."""
    handler = partial(_QuietHandler, directory=str(folder.parent))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{folder.name}"
        finally:
            server.shutdown()


@contextmanager
def watched_page(
    browser: Browser, *, width: int = 1280, height: int = 800, scheme: Any = "light", **options: Any
) -> Iterator[Page]:
    """Open a tab that raises, on closing, for any script error, failed or outside request."""
    problems: list[str] = []

    def is_outside(url: str) -> bool:
        return urlsplit(url).scheme in {"http", "https"} and urlsplit(url).hostname != "127.0.0.1"

    def refuse(route: Route) -> None:
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    viewport: Any = {"width": width, "height": height}
    with browser.new_context(viewport=viewport, color_scheme=scheme, **options) as context:
        context.set_default_timeout(120_000)
        context.route(is_outside, refuse)
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
        page.on(
            "console",
            lambda line: (
                problems.append(f"{line.text} {line.location}") if line.type == "error" else None
            ),
        )
        yield page
    if problems:
        raise AssertionError("\n".join(problems))


def visit(page: Page, url: str) -> None:
    """Go to a page, and wait until its figures are live and its fonts have come."""
    page.goto(url)
    page.wait_for_function("!document.querySelector('.ec-figure[data-name]:not([data-ready])')")
    page.evaluate("document.fonts.ready.then(() => {})")


if __name__ == "__main__":
    try:
        with chromium():
            pass
    except FileNotFoundError as error:
        raise SystemExit(str(error)) from None
