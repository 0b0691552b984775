"""Search, print and formulas."""

import pytest

from epiecon.book.browser import visit, watched_page

CHAPTER = "chapters/vigilance/01-sir.html"
SHIFT = """new Promise(resolve => {
  const observer = new PerformanceObserver(() => {});
  observer.observe({type: 'layout-shift', buffered: true});
  resolve(observer.takeRecords().reduce((sum, shift) => sum + shift.value, 0));
})"""


@pytest.mark.parametrize("term", ["herd immunity", "HJB", "Bernoulli"])
def test_search_leads_to_a_passage_and_quotes_its_prose(page, site, term):
    page.goto(f"{site}/search.html?q={term}")
    hits = page.locator("#search-results li")
    first = [hit.get_attribute("href") for hit in hits.locator("a").all()[:3]]
    assert first
    assert all("#" in link and "instructor-guide" not in link for link in first)
    quoted = " ".join(hits.locator(".context").all_inner_texts())
    assert term.lower() in quoted.lower()
    assert not any(junk in quoted for junk in ("\\", "import ", "Contents"))


def test_a_query_stays_text(page, site):
    page.goto(f"{site}/search.html?q=<i>zzz</i>(")
    assert page.locator("#search-results").inner_text() == "No passage mentions “<i>zzz</i>(”."


def test_paper_gets_dark_ink_whole_figures_and_no_controls(chromium, site):
    with watched_page(chromium, width=700, scheme="dark") as page:
        visit(page, f"{site}/{CHAPTER}")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        page.emulate_media(media="print")
        assert page.locator("html").get_attribute("data-theme") == "light"
        assert (
            page.locator(".bd-article :is(button, .ec-figure input, .solution):visible").count()
            == 0
        )
        for figure in page.locator("figure:has(.explorable)").all():
            assert figure.evaluate("figure => getComputedStyle(figure).breakInside") == "avoid"
            assert figure.locator(".ec-settings").inner_text()
            plots, caption = (
                figure.locator(part).bounding_box() for part in (".ec-panels", "figcaption")
            )
            assert plots["y"] + plots["height"] < caption["y"]


@pytest.mark.parametrize("width", [360, 1280])
def test_formulas_come_typeset_and_the_page_stays_still(chromium, site, width):
    with watched_page(chromium, width=width) as page:
        requested = []
        page.on("request", lambda request: requested.append(request.url))
        visit(page, f"{site}/{CHAPTER}#how-many-in-the-end")
        assert not [url for url in requested if "mathjax" in url and url.endswith(".js")]
        assert not [url for url in requested if "_frames" in url]
        assert page.evaluate(SHIFT) < 0.1
        formulas = page.locator(".bd-article .math")
        assert (
            page.locator(".bd-article .math[data-tex]:has(math)").count() == formulas.count() > 50
        )
