"""What the book adds to its theme: assets, templates, header buttons, and a few repairs."""

import shutil
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from sphinx.application import Sphinx
from sphinx.config import Config

from epiecon._paths import PACKAGE
from epiecon.book import figures, moved, predictions, search, typeset
from epiecon.book.notebooks import is_chapter
from epiecon.course.install import WHEEL
from epiecon.explore import assets


def setup(app: Sphinx) -> None:
    app.connect("config-inited", _configure)
    app.connect("builder-inited", add_assets)
    app.connect("html-page-context", adjust_page, priority=900)
    app.connect("build-finished", drop_icon_script)
    for part in (figures, moved, predictions, search, typeset):
        part.setup(app)


def _configure(app: Sphinx, config: Config) -> None:
    config.templates_path = [str(PACKAGE / "book" / "templates"), *config.templates_path]


def add_assets(app: Sphinx) -> None:
    """Join the scripts into one file and the styles into another."""
    if app.builder.format != "html":
        return
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    for kind, shared in (("js", assets.page_script()), ("css", assets.stylesheet())):
        book = (PACKAGE / "book" / "static" / f"book.{kind}").read_text(encoding="utf-8")
        (static / f"epiecon.{kind}").write_text(f"{shared}\n{book}", encoding="utf-8")
    shutil.copy(PACKAGE / "book" / "static" / "favicon.svg", static)
    app.add_js_file("epiecon.js")
    app.add_css_file("epiecon.css", priority=900)


def drop_icon_script(app: Sphinx, error: Exception | None) -> None:
    """Save 540 kB a page: the script redraws icons that the theme also ships as a font."""
    script = Path(app.outdir, "_static", "scripts", "fontawesome.js")
    if script.exists():
        script.write_bytes(b"")


def adjust_page(app: Sphinx, name: str, template: str, context: dict[str, Any], _: Any) -> None:
    # Docutils gives citations a deprecated role, which leaves their list without items.
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')
    notebook, site = f"notebooks/{Path(name).name}.ipynb", app.config.epiecon_site_url
    downloads = {"This chapter as a notebook": notebook}
    downloads["The package" if site else "Its package: keep both in one folder"] = (
        f"notebooks/{WHEEL}"
    )
    links = {
        text: context["pathto"](file, 1) for text, file in downloads.items() if is_chapter(name)
    }
    if site:
        links["The whole book as a PDF"] = f"{site.rstrip('/')}/book.pdf"
    printer = {"type": "javascript", "javascript": "window.print()", "icon": "fas fa-print"}
    printer |= {"text": "Print this page", "tooltip": "Print this page"}
    buttons = context.get("header_buttons", [])
    for group in buttons:
        if group.get("label") == "download-buttons":
            group.update(tooltip="Download", buttons=[*_buttons(links, "file"), printer])
    if is_chapter(name) and (
        launchers := launch_links(app.config.epiecon_repository_url, notebook)
    ):
        group = {"type": "group", "tooltip": "Run this chapter online", "icon": "fas fa-rocket"}
        buttons.insert(
            0, group | {"label": "launch-buttons", "buttons": _buttons(launchers, "play")}
        )


def launch_links(repository_url: str, notebook: str) -> dict[str, str]:
    """Link to Colab and Binder, which read the notebook from GitHub's published branch."""
    address = urlsplit(repository_url)
    if address.hostname != "github.com":
        return {}
    repository = address.path.strip("/").removesuffix(".git")
    return {
        "Colab": f"https://colab.research.google.com/github/{repository}/blob/gh-pages/{notebook}",
        "Binder": f"https://mybinder.org/v2/gh/{repository}/gh-pages?labpath={notebook}",
    }


def _buttons(links: dict[str, str], icon: str) -> list[dict[str, str]]:
    look = {"type": "link", "icon": f"fas fa-{icon}"}
    return [look | {"url": url, "text": text, "tooltip": text} for text, url in links.items()]
