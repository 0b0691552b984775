"""What a reader can do with a figure, tried on the first one of Chapter 1."""

import pytest

import epiecon as ee
from epiecon.book.browser import visit, watched_page
from epiecon.sir import figures

CHAPTER = "chapters/vigilance/01-sir.html"
FIGURE = "[data-name=epidemic]"


@pytest.fixture
def figure(page, site):
    visit(page, f"{site}/{CHAPTER}")
    return page.locator(FIGURE)


def tip(figure):
    rows = figure.locator(".ec-tip div").all()
    return {row.locator("span").inner_text(): row.locator("b").inner_text() for row in rows}


@pytest.mark.parametrize("how", ["mouse", "keyboard"])
def test_values_read_off_a_curve_are_the_models(figure, how):
    figure.locator("[name=beta]").fill("3")
    plot = figure.locator(".ec-plot")
    plot.hover() if how == "mouse" else plot.press("ArrowLeft")
    values = tip(figure)
    day = float(next(iter(values.values())))
    solved = ee.SIR(beta=0.2).path([day]).infected.iloc[0]
    assert solved > 0.1
    assert float(values["Infected"].rstrip("%")) / 100 == pytest.approx(solved, abs=1e-3)


def test_a_touch_shows_values(chromium, site):
    with watched_page(chromium, width=360, has_touch=True) as page:
        visit(page, f"{site}/{CHAPTER}")
        page.locator(f"{FIGURE} .ec-plot").tap()
        assert "Infected" in tip(page.locator(FIGURE))


def test_pin_keeps_the_old_curves_until_reset(figure):
    start = figure.locator(".ec-marks .ec-line").last.get_attribute("d")
    figure.get_by_role("button", name="Pin to compare").press("Enter")
    figure.locator("[name=beta]").press("ArrowLeft")
    assert figure.locator(".ec-pinned .ec-line").last.get_attribute("d") == start
    assert figure.locator(".ec-marks .ec-line").last.get_attribute("d") != start
    assert "pinned: 63.1%" in figure.locator(".ec-readouts").inner_text()
    figure.get_by_role("button", name="Reset").press("Enter")
    assert figure.locator(".ec-pinned .ec-line").count() == 0
    assert figure.locator(".ec-marks .ec-line").last.get_attribute("d") == start


@pytest.mark.parametrize("scheme", ["http", "file"])
def test_a_link_restores_the_settings(page, site, html, scheme):
    visit(page, f"{site}/{CHAPTER}" if scheme == "http" else (html / CHAPTER).as_uri())
    figure = page.locator(FIGURE)
    figure.locator("[name=beta]").press("Home")
    figure.locator("[name=log]").check()
    page.wait_for_function("!document.querySelector('[aria-busy]')")
    readouts = figure.locator("dd").all_text_contents()
    figure.get_by_role("button", name="Copy link").click()
    link = page.url
    page.goto("about:blank")
    visit(page, link)
    assert figure.locator("dd").all_text_contents() == readouts
    assert figure.locator("[name=log]").is_checked()


@pytest.mark.parametrize(
    ("word", "r0", "notice"),
    [
        ("0.20", "3.40", ""),
        ("2e-1", "3.40", ""),
        ("0.21", "3.40", "0.21"),
        ("<b>9", "8.50", "<b>9"),
    ],
)
def test_a_link_matches_numbers_and_says_when_it_cannot(page, site, word, r0, notice):
    visit(page, f"{site}/{CHAPTER}?epidemic.beta={word}")
    assert page.locator(f"{FIGURE} dd").first.inner_text() == r0
    said = page.locator(f"{FIGURE} .ec-notice").inner_text()
    assert f"“{notice}”" in said if notice else not said


def test_the_address_keeps_the_settings_and_the_pin(page, figure):
    figure.get_by_role("button", name="Pin to compare").click()
    figure.locator("[name=beta]").press("ArrowLeft")
    page.wait_for_url("**epidemic.beta=0.45*")
    visit(page, page.url)
    assert figure.locator("dd").first.inner_text().split() == ["7.65", "pinned:", "8.50"]


def test_a_frame_that_cannot_be_loaded_is_not_passed_off_as_solved(chromium, site):
    with chromium.new_page() as page:
        page.route("**/_frames/**", lambda route: route.abort())
        visit(page, f"{site}/{CHAPTER}")
        figure = page.locator(FIGURE)
        figure.locator("[name=beta]").press("End")
        figure.locator("[name=days]").press("Home")
        figure.get_by_text("could not be loaded").wait_for()
        assert figure.get_attribute("aria-busy")
        page.unroute("**/_frames/**")
        figure.locator("[name=days]").press("ArrowRight")
        figure.get_by_text("3.20", exact=True).wait_for()


def test_without_javascript_the_still_shows(chromium, site):
    with watched_page(chromium, java_script_enabled=False) as page:
        page.goto(f"{site}/{CHAPTER}")
        assert page.locator(f"{FIGURE} .ec-still svg").is_visible()
        assert not page.locator(f"{FIGURE} input").first.is_visible()


@pytest.mark.parametrize("width", [360, 1280])
def test_the_welcome_page_has_a_slider_on_its_first_screen(chromium, site, width):
    with watched_page(chromium, width=width, height=640) as page:
        visit(page, f"{site}/chapters/welcome.html")
        assert page.locator(".ec-slider input").first.bounding_box()["y"] < 620


def test_the_phone_menu_opens(chromium, site):
    with watched_page(chromium, width=360) as page:
        visit(page, f"{site}/{CHAPTER}")
        page.locator("button.primary-toggle:visible").first.click()
        page.locator("dialog[open]").get_by_role("link", name="Notation").click()
        page.wait_for_url("**/notation.html")


def test_a_saved_figure_works_by_itself(page, tmp_path):
    figures.epidemic.save(tmp_path / "alone.html")
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    visit(page, (tmp_path / "alone.html").as_uri())
    page.locator("[name=beta]").press("End")
    page.get_by_text("13.60", exact=True).wait_for()
    assert len(requested) == 1
