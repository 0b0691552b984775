"""Measure and photograph the figures of a module, without building a page.

    python -m epiecon.book.sheet epiecon.sir.figures [NAME …]

Each figure gets one picture in `_build/sheets/`: its opening view, its controls at their first and
at their last stops, and a dark phone.
"""

import argparse
import io
import json
import time
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import Browser, Locator

from epiecon._paths import PACKAGE
from epiecon.book import browser
from epiecon.explore import Explorable, frames, page

PHONE: dict[str, Any] = {"width": 360, "height": 640}
MAIN_STOPS, FEWEST_STOPS = 15, 8
_HEADER = 48
_LOWEST_PLOT, _SMALLEST_TEXT = 110, 11
_AS_IN_THE_BOOK = "body.book {max-width: 670px; padding: 8px 24px; --ec-covered: 56px}"
# Puts every control at its first stop (0), its last (1) or its default (null).
_TO_END = """(element, end) => {
  const figure = ecFigures.get(element);
  figure.stops = end === null ? null : figure.controls.map(({texts}) => end * (texts.length - 1));
  return figure.update();
}"""
_MEASURE = f"""async figure => {{
  const box = name => figure.querySelector(name).getBoundingClientRect();
  const zoom = svg => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width;
  const plots = [...figure.querySelectorAll('.ec-plot svg')];
  const isCut = text => {{
    const {{left, right}} = text.getBoundingClientRect();
    return left < box('.ec-chart').left - 4 || right > box('.ec-chart').right + 4;
  }};
  const measure = () => ({{
    span: box('.ec-controls').bottom - box('.ec-chart').top,
    wide: figure.scrollWidth - figure.clientWidth,
    plot: Math.min(...plots.map(svg => svg.getBoundingClientRect().height)),
    text: Math.min(...plots.map(svg => parseFloat(getComputedStyle(svg).fontSize) * zoom(svg))),
    cut: [...figure.querySelectorAll('.ec-plot text')].filter(isCut).map(text => text.textContent),
  }});
  const found = {{}}, live = ecFigures.get(figure);
  live.unveil();
  for (const [state, end] of [['first stops', 0], ['last stops', 1], ['opening', null]]) {{
    await ({_TO_END})(figure, end);
    found[state] = measure();
  }}
  live.pin();
  found.pin = measure();
  live.pin();
  return found;
}}"""


def misfits(figure: Locator) -> Iterator[str]:
    """Say what keeps a figure on a `PHONE` from being read together with its controls."""
    title, states = figure.get_attribute("data-name"), figure.evaluate(_MEASURE)
    for state, found in states.items():
        name = f"{title}, at its {state},"
        if (excess := found["span"] - (PHONE["height"] - _HEADER)) > 0:
            yield f"{name} is {excess:.0f} px too tall"
        if state != "pin" and abs(shift := found["span"] - states["opening"]["span"]) > 1:
            yield f"{name} moves its controls by {shift:.0f} px"
        if found["wide"] > 1 or found["cut"]:
            yield f"{name} is too wide: {found['cut'] or found['wide']}"
        if found["plot"] < _LOWEST_PLOT or found["text"] < _SMALLEST_TEXT:
            yield f"{name} has a plot of {found['plot']:.0f} px and text of {found['text']:.0f} px"


def _stops(figure: Locator) -> dict[str, int]:
    """Count the stops of each slider. A row of buttons is none."""
    sliders = figure.locator(".ec-slider input").all()
    return {
        str(one.get_attribute("name")): int(str(one.get_attribute("max"))) + 1 for one in sliders
    }


def too_coarse(figure: Locator) -> Iterator[str]:
    name, counts = figure.get_attribute("data-name"), _stops(figure)
    has_numbers = figure.locator("[data-values]").count()
    if has_numbers and max(counts.values(), default=0) < MAIN_STOPS:
        yield f"{name} has no slider with {MAIN_STOPS} stops"
    for control, count in counts.items():
        if count < FEWEST_STOPS:
            yield f"{name}.{control} has {count} stops: give it {FEWEST_STOPS}, or five at most"


def _lost(figure: Explorable) -> Iterator[str]:
    """List the values of a release that a figure no longer offers."""
    for record in PACKAGE.parents[1].glob("tests/release/*.json"):
        pages = json.loads(record.read_bytes())["pages"].values()
        namesakes = [one["figures"][figure.name] for one in pages if figure.name in one["figures"]]
        offered = {name: control.texts for name, control in figure.site_controls.items()}
        losses = [
            [
                f"{figure.name}.{name} has lost its released value {text!r}"
                for name, texts in released["controls"].items()
                for text in texts
                if text not in offered.get(name, ())
            ]
            for released in namesakes
        ]
        yield from min(losses, key=len, default=[])


def _examine(chromium: Browser, figure: Explorable, folder: Path) -> None:
    file, start = folder / f"{figure.name}.html", time.process_time()
    html = page.document(figure, "")
    seconds = time.process_time() - start
    style = f'<style>{_AS_IN_THE_BOOK}</style><body class="book">'
    file.write_text(html.replace("<body>", style, 1), encoding="utf-8")
    with browser.watched_page(chromium, **PHONE, scheme="dark") as tab:
        browser.visit(tab, file.as_uri())
        shown = tab.locator(".ec-figure")
        flaws = [*misfits(shown), *too_coarse(shown), *_lost(figure)]
        phone = tab.screenshot()
        tab.emulate_media(color_scheme="light")
        tab.set_viewport_size({"width": 718, "height": 1000})
        shots = [shown.screenshot()]
        for end in (0, 1):
            shown.evaluate(_TO_END, end)
            shots.append(shown.screenshot())
    _join([shots[0], phone, *shots[1:]]).save(file.with_suffix(".png"))
    sizes = " × ".join(f"{name} {len(one.values)}" for name, one in figure.site_controls.items())
    cost = f"{frames.count(figure):,} frames, {seconds:.1f} s, {len(html) * 0.75e-3:,.0f} kB"
    print(f"{figure.name}: {sizes} = {cost}", *flaws, sep="\n  ! ", flush=True)


def _join(shots: list[bytes]) -> Image.Image:
    images = [Image.open(io.BytesIO(shot)) for shot in shots]
    width, height = images[0].width + 16, max(image.height for image in images[:2]) + 16
    sheet = Image.new("RGB", (2 * width, height + images[2].height), "white")
    for k, image in enumerate(images):
        sheet.paste(image, (k % 2 * width, k // 2 * height))
    return sheet


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure and photograph a module's figures.")
    parser.add_argument("module", type=import_module)
    parser.add_argument("names", nargs="*", help="the figures to look at, if not all")
    arguments = parser.parse_args()
    folder = PACKAGE.parents[1] / "_build" / "sheets"
    folder.mkdir(parents=True, exist_ok=True)
    with browser.chromium() as chromium:
        for name in arguments.names or list(vars(arguments.module)):
            figure = getattr(arguments.module, name)
            if isinstance(figure, Explorable) and figure.site_controls:
                _examine(chromium, figure, folder)
    print(folder)


if __name__ == "__main__":
    main()
