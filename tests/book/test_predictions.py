"""The three ways to guess, tried on the predictions of Chapters 1 to 3."""

import json

import nbformat
import pytest

import epiecon as ee
from epiecon.book.browser import visit, watched_page
from epiecon.book.sheet import PHONE, misfits
from epiecon.sir.figures import guess_the_toll

SKETCH, PICK, MARKER = (
    f"chapters/vigilance/{name}.html"
    for name in ("01-sir", "02-vigilance-game", "03-incidence-law")
)


def prediction(page, site, address):
    visit(page, f"{site}/{address}")
    return page.locator(".predict").first


def is_veiled(box):
    parts = [".predict-lesson p", ".caption-text", ".ec-readouts dd"]
    shown = {box.locator(part).first.is_visible() for part in parts}
    assert len(shown) == 1
    return not shown.pop()


def press(box, name):
    box.get_by_role("button", name=name).click()


def verdict(box):
    return box.locator(".ec-ask [role=status]").inner_text()


def test_a_curve_drawn_with_a_finger_stays_beside_the_truth(chromium, site):
    with watched_page(chromium, **PHONE, has_touch=True) as page:
        box = prediction(page, site, SKETCH)
        press(box, "Show the answer")
        assert is_veiled(box)
        assert "Draw a curve" in box.get_by_role("alert").inner_text()

        box.locator(".ec-pad").scroll_into_view_if_needed()
        pad, scrolled = box.locator(".ec-pad").bounding_box(), page.evaluate("scrollY")
        touch = page.context.new_cdp_session(page)
        for kind, share in [("touchStart", 0.1), ("touchMove", 0.5), ("touchMove", 0.95)]:
            at = {"x": pad["x"] + share * pad["width"], "y": pad["y"] + share * pad["height"]}
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [at]})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        assert page.evaluate("scrollY") == scrolled

        press(box, "Show the answer")
        assert not is_veiled(box)
        said, drawn = verdict(box), box.locator(".ec-guess .ec-line").get_attribute("d")
        assert said.startswith("Your widest miss")
        assert drawn.count("L") > 40

        visit(page, page.url)
        assert verdict(box) == said
        press(box, "Guess again")
        assert is_veiled(box)


def test_a_choice_is_marked_and_a_record_of_another_version_is_asked_anew(page, site):
    box = prediction(page, site, PICK)
    assert is_veiled(box)
    assert box.locator("[name=gamma]").is_disabled()
    box.get_by_label("Somewhat more").press("Space")
    box.get_by_label("Somewhat more").press("Enter")
    assert verdict(box) == "You chose “Somewhat more”. The answer is “Less”."
    assert box.locator("[name=gamma]").is_enabled()

    key = page.evaluate("Object.keys(localStorage).find(key => key.startsWith('epiecon:guess'))")
    record = json.loads(page.evaluate("key => localStorage[key]", key))
    assert record["version"] == 1
    for stored in (json.dumps(record | {"version": 2}), "{"):
        page.evaluate("([key, text]) => (localStorage[key] = text)", [key, stored])
        assert is_veiled(prediction(page, site, PICK))


def test_the_answer_fits_a_phone_that_was_turned_during_the_question(chromium, site):
    with watched_page(chromium, width=640, height=360) as page:
        box = prediction(page, site, PICK)
        page.set_viewport_size(PHONE)
        page.wait_for_function("[...ecFigures.values()].every(({chart}) => chart.width < 360)")
        press(box, "Skip")
        assert list(misfits(box.locator(".explorable"))) == []


def test_a_marker_moves_by_keyboard_and_is_told_the_models_peak(page, site):
    box = prediction(page, site, MARKER)
    assert box.locator(".ec-marks .ec-line").count() == 1
    for key in ("Shift+ArrowLeft", "Shift+ArrowUp", "Enter"):
        box.locator(".ec-pad").press(key)
    run = ee.BehavioralSIR().simulate()
    truth = f"{run.peak_prevalence:.0%} on day {run.peak_time:.0f}"
    assert verdict(box) == f"The peak: you guessed 42% on day 96, and the answer is {truth}."
    assert box.locator(".ec-marks .ec-line").count() == 2


def test_a_skip_a_shared_link_and_paper_each_lift_the_veil(page, site):
    assert not is_veiled(prediction(page, site, f"{MARKER}?bending.phi=0.9"))
    box = prediction(page, site, MARKER)
    page.emulate_media(media="print")
    box.locator(".ec-readouts dd").first.wait_for()
    page.emulate_media(media="screen")
    box.locator(".ec-pad").wait_for()
    press(box, "Skip")
    assert not is_veiled(box)
    assert box.locator(".ec-guess path").count() == 0


@pytest.mark.parametrize("address", [SKETCH, PICK, MARKER])
def test_a_notebook_asks_and_folds_the_lesson(html, address):
    name = address.split("/")[-1].replace(".html", ".ipynb")
    cells = nbformat.read(html / "notebooks" / name, 4).cells
    at = next(k for k, cell in enumerate(cells) if "figures.guess_" in cell.source)
    assert "**Predict.**" in cells[at - 1].source
    assert cells[at + 1].source.startswith("<details><summary>Once you have guessed")


def test_a_question_that_starts_hidden_can_be_drawn_on_once_it_shows(page, tmp_path):
    guess_the_toll().save(file := tmp_path / "toll.html")
    hidden = file.read_text("utf-8").replace("<body", '<body style="display: none"', 1)
    file.write_text(hidden, "utf-8")
    page.goto(file.as_uri())
    page.locator(".ec-asking").wait_for(state="attached")
    page.evaluate("document.body.style.display = ''")
    page.locator(".ec-pad").wait_for(timeout=10_000)
