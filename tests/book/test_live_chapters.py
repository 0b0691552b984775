"""Every cell that the build says can run in the page, and every check, in the browser itself."""

import re

import pytest

from epiecon.book import cells, parity
from epiecon.book.browser import visit, watched_page


@pytest.fixture(scope="module")
def python_tab(chromium, site):
    with watched_page(chromium) as tab:
        visit(tab, f"{site}/chapters/vigilance/01-sir.html")
        yield tab


def test_cells_show_in_the_browser_what_they_show_natively(python_tab, html, docname):
    differences = list(parity.differences(python_tab, docname, cells.read_report(html, docname)))
    assert not differences, "\n\n".join(differences)


def test_checks_take_their_answers_and_not_their_questions(python_tab, html, site, docname):
    if "ec-check-spec" in (html / f"{docname}.html").read_text(encoding="utf-8"):
        with python_tab.context.new_page() as page:
            visit(page, f"{site}/{docname}.html")
            assert not list(parity.misjudged(page))


def test_no_derivation_is_left_out(html, docname):
    blocked = [
        (record["cell"]["source"], record.get("detail"))
        for record in cells.read_report(html, docname)
        if record["shown"] and record["cell"]["blocked"]
    ]
    assert not [one for one in blocked if re.search(r"\bsp\.|\.confirm\(|\bequation\(", one[0])]


@pytest.mark.parametrize("name", ["01-sir", "02-vigilance-game", "03-incidence-law"])
def test_the_first_chapters_mostly_run_and_have_checks(html, name):
    shown = cells.visible(cells.read_report(html, f"chapters/vigilance/{name}"))
    assert sum(not one["cell"]["blocked"] for one in shown) >= 0.8 * len(shown) > 0
    text = (html / f"chapters/vigilance/{name}.html").read_text(encoding="utf-8")
    assert text.count('class="ec-check-spec"') >= 2
