"""The play button, on figures saved as pages of their own."""

import re

import numpy as np
import pytest

from epiecon.book.browser import visit, watched_page
from epiecon.explore import Explorable
from epiecon.vigilance.figures import herd, incidence

TIPS = "tips => tips.map(tip => tip.getBBox().y + tip.getBBox().height / 2)"


def saved(figure, folder):
    """Save a figure's opening view alone, which spares solving its other frames."""
    Explorable(lambda: figure.view(), {}, figure.alt).save(folder / "figure.html")
    return (folder / "figure.html").as_uri()


def test_play_traces_the_phase_plane_and_the_time_path_together(page, tmp_path):
    visit(page, saved(herd.phase_plane, tmp_path))
    time = page.get_by_label("Time", exact=True)
    page.wait_for_timeout(300)
    assert time.get_attribute("aria-valuetext") == "The end"
    page.get_by_role("button", name="Play").click()
    page.wait_for_function("/Day [1-9]/.test(document.querySelector('.ec-clock b').textContent)")
    page.get_by_role("button", name="Pause").click()
    paused = time.input_value()
    page.wait_for_timeout(300)
    assert time.input_value() == paused

    time.fill("25")
    in_plane, in_time = np.reshape(page.locator(".ec-now").evaluate_all(TIPS), (2, 2))
    assert in_plane == pytest.approx(in_time, abs=0.1)
    assert abs(in_plane[0] - in_plane[1]) > 5


def test_with_reduced_motion_the_dots_step_and_add_up_to_the_curve(chromium, tmp_path):
    ill = incidence.town.view().panels[1].marks[1].y
    with watched_page(chromium, reduced_motion="reduce") as page:
        visit(page, saved(incidence.town, tmp_path))
        for day in (10, 20, 30):
            page.get_by_role("button", name="Step").click()
            page.wait_for_timeout(100)
            assert page.locator(".ec-clock b").inner_text() == f"Day {day}"
            dots = page.locator(".ec-marks").first.locator(".ec-points").last.get_attribute("d")
            assert len(re.findall("M", dots)) == round(225 * ill[day])
