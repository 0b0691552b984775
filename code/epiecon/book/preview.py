"""Build one page by itself, and photograph it.

    python -m epiecon.book.preview chapters/vigilance/01-sir.md [--shots] [--run] [--pdf]

The result is in `_build/preview/<page>/`. Links to other pages are left unresolved. It lists
the cells that cannot run in the browser, and `--run` runs the others there.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

from playwright.sync_api import FloatRect, Page

from epiecon._paths import PACKAGE
from epiecon.book import browser, cells, parity
from epiecon.explore.still import BOOK_CACHE

_ROOT = PACKAGE.parents[1]
SLOW_SECONDS = 3


def docname(page: Path) -> str:
    """Give a page its name in the book. A draft from elsewhere goes among the chapters."""
    is_placed = page.is_relative_to(_ROOT / "chapters")
    return page.relative_to(_ROOT).as_posix()[:-3] if is_placed else f"chapters/{page.stem}"


def build(page: Path, builder: str, within: Path = _ROOT / "_build" / "preview") -> Path:
    folder = within / page.stem
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(_ROOT / "chapters", folder / "chapters", ignore=shutil.ignore_patterns("*.md"))
    shutil.copy(_ROOT / "_config.yml", folder)
    for source in (page, _ROOT / "chapters/reference/bibliography.md"):
        shutil.copy(source, folder / f"{docname(source)}.md")
    (folder / "index.md").write_text("# Preview\n", encoding="utf-8")
    (folder / "_toc.yml").write_text(
        "format: jb-book\nroot: index\nparts:\n- caption: Preview\n  numbered: 2\n  chapters:\n"
        f"  - file: {docname(page)}\n"
        "  - file: chapters/reference/bibliography\n",
        encoding="utf-8",
    )
    cache = within / "cache" / page.stem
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


def list_blocked_cells(site: Path, name: str) -> None:
    shown = cells.visible(cells.read_report(site, name))
    for record in shown:
        cell = record["cell"]
        if cell["blocked"] or record["seconds"] > SLOW_SECONDS:
            verdict = (
                cell["blocked"] or f"takes {record['seconds']:.0f} s, and longer in the browser"
            )
            print(f"This {verdict}: {textwrap.shorten(cell['source'], 70)}")
            print(textwrap.indent(record.get("detail", ""), "    | "), end="\n\n")
    if shown:
        print(f"Visible cells that run in the page: {cells.share(shown)}")


def run_in_browser(site: Path, name: str) -> None:
    with (
        browser.served(site) as address,
        browser.chromium() as chromium,
        browser.watched_page(chromium) as tab,
    ):
        browser.visit(tab, f"{address}/{name}.html")
        records = cells.read_report(site, name)
        problems = [*parity.misjudged(tab), *parity.differences(tab, name, records)]
    if problems:
        sys.exit("\n\n".join(problems))
    print("In the browser they show what they show natively, and each check takes its answer.")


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
    parser.add_argument("--run", action="store_true", help="run its cells and checks in Chromium")
    parser.add_argument("--pdf", action="store_true", help="typeset it instead")
    arguments = parser.parse_args()
    built = build(arguments.page, "pdflatex" if arguments.pdf else "html")
    if arguments.pdf:
        print(built / "latex" / "book.pdf")
        return
    name = docname(arguments.page)
    list_blocked_cells(built / "html", name)
    print(html := built / "html" / f"{name}.html")
    if arguments.run:
        run_in_browser(built / "html", name)
    if arguments.shots:
        photograph(html, built / "shots")
        print(built / "shots")


if __name__ == "__main__":
    main()
