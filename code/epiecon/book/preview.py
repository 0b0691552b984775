"""Build one page by itself, and photograph it.

    python -m epiecon.book.preview chapters/vigilance/01-sir.md [--shots] [--pdf]

The result is in `_build/preview/<page>/`. Links to other pages are left unresolved.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import FloatRect, Page

from epiecon._paths import PACKAGE
from epiecon.book import browser
from epiecon.explore.still import BOOK_CACHE

_ROOT = PACKAGE.parents[1]


def build(page: Path, builder: str) -> Path:
    folder = _ROOT / "_build" / "preview" / page.stem
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(_ROOT / "chapters", folder / "chapters", ignore=shutil.ignore_patterns("*.md"))
    shutil.copy(_ROOT / "_config.yml", folder)
    for source in (page, _ROOT / "chapters/reference/bibliography.md"):
        shutil.copy(source, folder / source.relative_to(_ROOT))
    (folder / "index.md").write_text("# Preview\n", encoding="utf-8")
    (folder / "_toc.yml").write_text(
        "format: jb-book\nroot: index\nparts:\n- caption: Preview\n  numbered: 2\n  chapters:\n"
        f"  - file: {page.relative_to(_ROOT).as_posix()}\n"
        "  - file: chapters/reference/bibliography\n",
        encoding="utf-8",
    )
    cache = _ROOT / "_build" / "preview" / "cache" / page.stem
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    result = subprocess.run(
        [*command, "build", "-q", "--builder", builder, str(folder)],
        env=os.environ | {BOOK_CACHE: str(cache), "LATEXMKOPTS": "-silent"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    failed_cell = re.search(r"A cell of (?!\{).*?(?=The above exc|\Z)", result.stderr, re.DOTALL)
    report = (failed_cell[0] if failed_cell else result.stderr).splitlines()
    elsewhere = ("'ch-", "'claim-", "'lemma-", "'page-")
    print(*(line for line in report if not any(mark in line for mark in elsewhere)), sep="\n")
    if result.returncode:
        sys.exit(f"{page.name} did not build")
    return folder / "_build"


def photograph(html: Path, folder: Path) -> None:
    """Save the page in strips, then each figure: light, dark at 360 px, and at its extremes."""
    folder.mkdir(exist_ok=True)
    with browser.chromium() as chromium:
        for name, scheme, width in (("light", "light", 1280), ("dark-phone", "dark", 360)):
            with browser.watched_page(chromium, width=width, height=640, scheme=scheme) as page:
                browser.visit(page, html.as_uri())
                page.add_style_tag(content=".bd-header-article, #pst-back-to-top {display: none}")
                if page.evaluate("document.documentElement.scrollWidth") > width:
                    print(f"The page scrolls sideways at {width} px.")
                if name == "light":
                    _photograph_strips(page, folder)
                for k, figure in enumerate(page.locator(".ec-figure:visible").all(), 1):
                    if figure.locator(".ec-asking").count():
                        figure.screenshot(path=folder / f"figure-{k}-{name}-asking.png")
                        figure.get_by_role("button", name="Skip").click()
                    figure.screenshot(path=folder / f"figure-{k}-{name}.png")
                    sliders = figure.locator(".ec-slider input:enabled").all()
                    for key in ("Home", "End") if sliders and name == "light" else ():
                        for slider in sliders:
                            slider.press(key)
                        figure.screenshot(path=folder / f"figure-{k}-{key.lower()}.png")


def _photograph_strips(page: Page, folder: Path) -> None:
    page.set_viewport_size({"width": 1280, "height": 2000})
    for k in range(page.evaluate("document.documentElement.scrollHeight") // 2000 + 1):
        page.evaluate("top => scrollTo({top, behavior: 'instant'})", 2000 * k)
        strip: FloatRect = {"x": 260, "y": 0, "width": 760, "height": 2000}
        page.screenshot(path=folder / f"page-{k + 1}.png", clip=strip)


def main() -> None:
    parser = argparse.ArgumentParser(description="Build one page by itself.")
    parser.add_argument("page", type=lambda name: Path(name).resolve())
    parser.add_argument("--shots", action="store_true", help="take screenshots in Chromium")
    parser.add_argument("--pdf", action="store_true", help="typeset it instead")
    arguments = parser.parse_args()
    built = build(arguments.page, "pdflatex" if arguments.pdf else "html")
    html = built / "html" / arguments.page.relative_to(_ROOT).with_suffix(".html")
    print(built / "latex" / "book.pdf" if arguments.pdf else html)
    if arguments.shots:
        photograph(html, built / "shots")
        print(built / "shots")


if __name__ == "__main__":
    main()
