import re
from importlib import import_module
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup

from epiecon.book.browser import visit, watched_page

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "preload": False}
DRAWING = """figure => [...figure.querySelectorAll('.ec-plot')].map(plot =>
  plot.querySelector('.ec-ticks').innerHTML + plot.querySelector('.ec-marks').innerHTML
  + plot.querySelector('canvas').toDataURL()).join()"""


def numbers(path):
    return np.array(re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", path.get_attribute("d")), dtype=float)


def move(figure, control):
    """Use the keyboard to leave the control somewhere that changes the drawing."""
    before = figure.evaluate(DRAWING)
    is_box = control.get_attribute("type") == "checkbox"
    for key in ["Space"] if is_box else ["End", "Home", "ArrowUp"]:
        control.press(key)
        if figure.evaluate(DRAWING) != before:
            return
    pytest.fail(
        f"{control.get_attribute('name')} does not change {figure.get_attribute('data-name')}"
    )


def assert_shows_what_python_solves(figure):
    module = import_module(figure.get_attribute("data-source"))
    explorable = getattr(module, figure.get_attribute("data-name").replace("-", "_"))
    settings = {}
    for name, control in explorable.site_controls.items():
        index = figure.locator(f"[name={name}]").evaluate(
            "input => Number(input.type === 'checkbox' ? input.checked : input.value)"
        )
        settings[name] = control.values[index]
    scene = explorable.scene(**settings)
    assert figure.locator("dd").all_text_contents() == [text for _, text in scene["readouts"]]
    for panel, plot in zip(scene["panels"], figure.locator(".ec-plot").all(), strict=True):
        left, top, _, height, right = numbers(plot.locator(".ec-frame"))
        lines = [shape for shape in panel["shapes"] if shape["kind"] == "line"]
        for line, path in zip(lines, plot.locator(".ec-marks .ec-line").all(), strict=True):
            across, down = numbers(path).reshape(-1, 2).T
            drawn = [(across - left) / (right - left), 1 - (down - top) / height]
            solved = np.array([line["x"], line["y"]])[:, ~np.isnan(line["x"] + line["y"])]
            # Packing rounds to 1/8192 of an axis, and painting to 0.01 px.
            np.testing.assert_allclose(np.clip(drawn, -9, 9), np.clip(solved, -9, 9), atol=2e-4)


def assert_accessible(page):
    # MathJax's glyphs are hidden from assistive tools, and would take most of axe's time.
    violations = Axe().run(page, {"exclude": ["mjx-math"]}, WCAG).response["violations"]
    assert not [(v["id"], [node["html"][:200] for node in v["nodes"][:3]]) for v in violations]


def test_every_control_moves_its_figure_to_what_python_solves(page, site, docname):
    visit(page, f"{site}/{docname}.html")
    assert_accessible(page)
    for figure in page.locator(".explorable").all():
        for control in figure.locator("input, select").all():
            figure.get_by_text("Reset", exact=True).dispatch_event("click")
            move(figure, control)
            assert_shows_what_python_solves(figure)


def test_page_holds_on_a_dark_phone_from_a_file_with_solutions_open(chromium, html, docname):
    with watched_page(chromium, width=360, scheme="dark") as page:
        visit(page, (html / f"{docname}.html").as_uri())
        for fold in page.locator(
            ".admonition.toggle-hidden button.toggle-button"
        ).element_handles():
            fold.press("Enter")
        assert page.locator(".admonition.toggle-hidden").count() == 0
        page.wait_for_function("document.getAnimations().length === 0")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0
        # MathJax shows an unknown macro in red, and raises nothing.
        assert page.locator("mjx-mtext[style*='color: red']").count() == 0
        assert_accessible(page)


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
