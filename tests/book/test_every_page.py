import ast
import re
import statistics
from importlib import import_module
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup, SoupStrainer

from epiecon.book import cells
from epiecon.book.browser import SHOWN, visit, watched_page
from epiecon.book.sheet import MAIN_STOPS, PHONE, misfits, too_coarse
from epiecon.explore import Axis, Explorable, Line, Panel, Slider, View
from epiecon.live.plan import Cell, Plan

WCAG = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
    "preload": False,
    "resultTypes": ["violations"],
}
DRAWING = """figure => [...figure.querySelectorAll('.ec-plot')].map(plot =>
  plot.querySelector('.ec-ticks').innerHTML + plot.querySelector('.ec-marks').innerHTML
  + plot.querySelector('canvas').toDataURL()).join()"""

BLANK_GLYPHS = """[...new Map([...document.querySelectorAll('mjx-c[class]')]
  .map(glyph => [glyph.className, glyph]))]
  .filter(([, glyph]) => getComputedStyle(glyph, '::before').content === 'none')
  .map(([name]) => name)"""
# What hides part of its width, unless it is a formula that scrolls and says so.
CLIPPED = """[...document.querySelectorAll('.bd-article :is(.math, .math > *, pre, div, td, p)')]
  .filter(box => box.clientWidth > 1 && box.scrollWidth > box.clientWidth + 2)
  .filter(box => getComputedStyle(box).overflowX !== 'visible')
  .filter(box => !box.matches('mjx-container.ec-more-after'))
  .map(box => box.outerHTML.slice(0, 160))"""
READING = f"""figure => {{
  const all = (selector, within = figure) => [...within.querySelectorAll(selector)];
  const paths = (selector, plot) => all(selector, plot).map(path => path.getAttribute('d'));
  return {{
    settings: Object.fromEntries(all('[data-texts]').map(one => [one.name, ({SHOWN})(one)])),
    readouts: all('dd').map(readout => readout.textContent),
    plots: all('.ec-panel:not(.ec-vacant) .ec-plot')
      .map(plot => [...paths('.ec-frame', plot), ...paths('.ec-marks .ec-line', plot)]),
  }};
}}"""


def numbers(path):
    return np.array(re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", path), dtype=float)


def move(figure, control):
    """Use the keyboard to leave the control somewhere that changes the drawing."""
    before = figure.evaluate(DRAWING)
    kind = control.evaluate("control => control.type")
    keys = {"checkbox": ["Space"], "fieldset": ["ArrowRight"] * 4}
    for key in keys.get(kind, ["End", "Home", "ArrowUp"]):
        (control.locator(":checked") if kind == "fieldset" else control).press(key)
        figure.page.wait_for_function("!document.querySelector('.ec-figure[aria-busy]')")
        if figure.evaluate(DRAWING) != before:
            return
    pytest.fail(
        f"{control.get_attribute('name')} does not change {figure.get_attribute('data-name')}"
    )


def explorable_behind(figure, html, docname):
    """Find a figure in its module, or else make it as its cell does."""
    source, name = (figure.get_attribute(f"data-{fact}") for fact in ("source", "name"))
    found = getattr(import_module(source), name.replace("-", "_"), None)
    if isinstance(found, Explorable):
        return found
    cell = figure.evaluate(r"figure => figure.closest('.cell').className.match(/cell-\d+/)[0]")
    plan = Plan([Cell(**one["cell"] | {"blocked": ""}) for one in cells.read_report(html, docname)])
    code = ast.parse("\n".join(step.source for step in [*plan.before(cell), plan.wholes[cell]]))
    shown, names = code.body.pop(), {}
    exec(ast.unparse(code), names)
    return eval(ast.unparse(shown), names)


def assert_shows_what_python_solves(figure, explorable):
    if (time := figure.locator(".ec-clock:not([hidden]) input")).count():
        time.press("End")
    shown = figure.evaluate(READING)
    settings = {
        name: control.values[control.texts.index(shown["settings"][name])]
        for name, control in explorable.site_controls.items()
    }
    scene = explorable.scene(**settings)
    assert shown["readouts"] == [text for _, text in scene["readouts"]]
    for panel, paths in zip(scene["panels"], shown["plots"], strict=True):
        lines = [shape for shape in panel["shapes"] if shape["kind"] == "line"]
        for line, path in zip(lines, paths[1:], strict=True):
            left, top, _, height, right = numbers(paths[0])
            across, down = numbers(path).reshape(-1, 2).T
            drawn = [(across - left) / (right - left), 1 - (down - top) / height]
            solved = np.array([line["x"], line["y"]])[:, ~np.isnan(line["x"] + line["y"])]
            # Packing rounds to 1/8192 of an axis, and painting to 0.01 px.
            np.testing.assert_allclose(np.clip(drawn, -9, 9), np.clip(solved, -9, 9), atol=2e-4)


def assert_accessible(page):
    # MathJax's glyphs are hidden from assistive tools, and would take most of axe's time.
    violations = Axe().run(page, {"exclude": ["mjx-math"]}, WCAG).response["violations"]
    assert not [(v["id"], [node["html"][:200] for node in v["nodes"][:3]]) for v in violations]


def test_every_control_moves_its_figure_to_what_python_solves(page, site, html, docname):
    visit(page, f"{site}/{docname}.html")
    assert_accessible(page)
    for skip in page.locator(".ec-commit").get_by_role("button", name="Skip").element_handles():
        skip.click()
    for figure in page.locator(".explorable").all():
        explorable = explorable_behind(figure, html, docname)
        for control in figure.locator("[data-texts]").all():
            figure.get_by_text("Reset", exact=True).dispatch_event("click")
            move(figure, control)
            assert_shows_what_python_solves(figure, explorable)


def test_page_holds_on_a_dark_phone_from_a_file_with_solutions_open(chromium, html, docname):
    with watched_page(chromium, **PHONE, scheme="dark") as page:
        visit(page, (html / f"{docname}.html").as_uri())
        for fold in page.locator(
            ".admonition.toggle-hidden button.toggle-button"
        ).element_handles():
            fold.press("Enter")
        assert page.locator(".admonition.toggle-hidden").count() == 0
        page.wait_for_function("document.getAnimations().length === 0")
        page.evaluate("new Promise(go => requestAnimationFrame(() => requestAnimationFrame(go)))")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
        assert page.evaluate(BLANK_GLYPHS) == []
        assert page.evaluate(CLIPPED) == []
        figures = page.locator(".explorable").all()
        assert [flaw for one in figures for flaw in (*misfits(one), *too_coarse(one))] == []
        assert_accessible(page)


def test_the_measures_catch_a_coarse_and_restless_figure(chromium, tmp_path):
    def ramp(top):
        return View(Panel(Axis("x"), Axis("y", 0, 5), Line([0, 1], [0, top])))

    Explorable(ramp, {"top": Slider("Top", range(6), default=2)}, "A line.").save(
        file := tmp_path / "ramp.html"
    )
    with watched_page(chromium, **PHONE) as page:
        visit(page, file.as_uri())
        page.add_style_tag(content=".ec-slider:has([aria-valuetext='5']) {margin-top: 600px}")
        figure = page.locator(".explorable")
        flaws = "\n".join([*misfits(figure), *too_coarse(figure)])
    for flaw in ("too tall", "moves its controls by 600 px", "no slider with 15", "has 6 stops"):
        assert flaws.count(flaw) == 1


def test_the_median_slider_feels_continuous(html):
    sliders = SoupStrainer("input", type="range")
    stops = [
        int(slider["max"]) + 1
        for file in html.glob("chapters/**/*.html")
        for slider in BeautifulSoup(file.read_bytes(), "html.parser", parse_only=sliders)
    ]
    assert len(stops) > 70
    assert statistics.median(stops) >= MAIN_STOPS


def test_every_link_within_the_book_leads_somewhere(html, docname):
    file = html / f"{docname}.html"
    soup = BeautifulSoup(file.read_bytes(), "html.parser")
    texts = {}
    for link in soup.select("a[href]"):
        address = urlsplit(link["href"])
        if not address.scheme:
            target = (file.parent / unquote(address.path)) if address.path else file
            assert target.is_file(), link["href"]
            if address.fragment:
                text = texts.get(target) or texts.setdefault(target, target.read_text("utf-8"))
                assert f'id="{address.fragment}"' in text, link["href"]


def test_chapter_has_its_parts(html, chapter):
    article = BeautifulSoup((html / f"{chapter}.html").read_bytes(), "html.parser").article
    assert len(article.select("figure:has(figcaption) .explorable")) >= 2
    assert len(article.select(".solution.dropdown")) == len(article.select(".exercise")) >= 5
    assert article.select(".objectives")
    assert article.find_previous("a", href=f"../../notebooks/{chapter.split('/')[-1]}.ipynb")
    names = [figure["data-name"] for figure in article.select(".explorable")]
    assert len(names) == len(set(names))
    assert "{{ " not in article.get_text()
