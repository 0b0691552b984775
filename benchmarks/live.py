"""Time a derivation's first result in the page, against a new native process.

    python benchmarks/live.py [SITE] [--rounds N]

The derivation is the last cell of Chapter 1 that confirms a claim, with the cells that it needs.
The page's times run from Run, or Shift+Enter, on a page just opened until Python has answered.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page

from epiecon.book import browser, cells
from epiecon.live.plan import Cell, Plan

PAGE = "chapters/vigilance/01-sir"
TYPING_SECONDS = 3
TIME_RUN = """cell => new Promise(done => {
  const [run, start] = [cell.querySelector(".ec-run"), performance.now()];
  run.click();
  const onChange = () => run.ariaDisabled === "false" && done((performance.now() - start) / 1000);
  new MutationObserver(onChange).observe(run, { attributes: true });
})"""


def derivation(html: Path) -> tuple[str, str]:
    """Give the cell's id, and a program of just what the page runs for it."""
    chapter = [Cell(**record["cell"]) for record in cells.read_report(html, PAGE)]
    last = [cell for cell in chapter if ".confirm(" in cell.source][-1]
    steps = [step.source for step in Plan(chapter).before(last.id)]
    return last.id, "\n".join(["display = repr", *steps, last.source])


def natively(program: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", program], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def in_the_page(tab: Page, address: str, target: str, typing: bool = False) -> float:
    browser.visit(tab, f"{address}/{PAGE}.html")
    cell = tab.locator(f".tag_{target}")
    if typing:
        cell.get_by_role("textbox").focus()
        cell.locator(".cm-content").press("Control+End")
        tab.keyboard.type(" ")
        tab.wait_for_timeout(1000 * TYPING_SECONDS)
    seconds = cell.evaluate(TIME_RUN)
    if not cell.locator(".ec-outputs > *").count() or cell.locator(".ec-out-error").count():
        raise RuntimeError(f"the derivation failed:\n{cell.inner_text()}")
    # Python stores its bytecode once it is idle, and answers again only after that.
    tab.wait_for_timeout(500)
    cell.evaluate(TIME_RUN)
    tab.wait_for_timeout(500)
    return seconds


def main(html: Path, count: int) -> None:
    target, program = derivation(html)
    natively(program)
    # A profile on disk, as a reader has: a private window caches no compiled code.
    with (
        tempfile.TemporaryDirectory() as profile,
        browser.served(html) as address,
        browser.with_profile(Path(profile)) as context,
    ):
        tab = context.new_page()
        first = in_the_page(tab, address, target) / natively(program)
        rounds = [
            (
                natively(program),
                in_the_page(tab, address, target),
                in_the_page(tab, address, target, typing=True),
            )
            for _ in range(count)
        ]
    print("| First result in the page | × native, median | Range |\n| :-- | --: | --: |")
    for name, ratios in {
        "On a first visit to a local server": [first],
        "With its files cached": [cached / native for native, cached, _ in rounds],
        f"The same, after {TYPING_SECONDS} s of editing": [
            typed / native for native, _, typed in rounds
        ],
    }.items():
        middle = statistics.median(ratios)
        print(f"| {name} | {middle:.1f} | {min(ratios):.1f} to {max(ratios):.1f} |")
    size = sum(file.stat().st_size for file in (html / "_static/live/python").iterdir())
    print(f"\nThe download is {size / 1e6:.1f} MB, before any compression by the server.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Time a derivation's first result in the page.")
    parser.add_argument("site", nargs="?", default=Path(__file__).parents[1] / "_build/html")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    main(Path(arguments.site).resolve(), arguments.rounds)
