from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from contourpy import contour_generator

from epiecon import ParameterError
from epiecon.explore import Axis, HeatMap, Line, Panel, Slider, View, chart, explorable, table
from epiecon.explore.contours import contour
from epiecon.explore.layout import lay_out
from epiecon.explore.still import BOOK_CACHE
from epiecon.sir import figures


def laid_out(y_axis, y):
    return lay_out(View(Panel(Axis("x"), y_axis, Line([0, 1, 2], y))))["panels"][0]


def test_a_log_axis_places_values_by_their_logarithm():
    panel = laid_out(Axis("y", 1e-4, 1, log=True, percent=True), [1e-4, 1e-3, 1])
    assert panel["shapes"][0]["y"] == pytest.approx([0, 0.25, 1])
    assert [text for _, text in panel["y"]["ticks"]] == ["0.01%", "0.1%", "1%", "10%", "100%"]


@pytest.mark.parametrize(
    ("axis", "y", "cause"),
    [
        (Axis("y"), [0, np.nan, 1], "finite"),
        (Axis("y", log=True), [1, 0, 1], "positive"),
        (Axis("y", 0, 1), [0, 1, 2], "cuts off"),
    ],
)
def test_nothing_is_dropped_or_clipped_silently(axis, y, cause):
    with pytest.raises(ParameterError, match=cause):
        laid_out(axis, y)


def test_gaps_and_cropping_can_be_asked_for():
    panel = laid_out(Axis("y", 0, 1, crop=True), np.ma.masked_equal([0, 7, 2], 7))
    np.testing.assert_equal(panel["shapes"][0]["y"], [0, np.nan, 2])


def test_a_heat_map_on_an_uneven_grid_has_its_contour_in_the_right_place():
    x, y = np.linspace(0, 1, 9) ** 2, np.linspace(0, 1, 5)
    heat = HeatMap(x, y, x + 0 * y[:, None], Axis("z", 0, 1), contours=[0.3])
    picture, contour, _ = lay_out(View(Panel(Axis("x"), Axis("y"), heat)))["panels"][0]["shapes"]
    assert picture["z"][0] / 255 == pytest.approx((np.arange(96) + 0.5) / 96, abs=0.003)
    assert contour["x"][:-1] == pytest.approx(0.3)


def test_labels_stay_text(monkeypatch, tmp_path):
    monkeypatch.setenv(BOOK_CACHE, str(tmp_path))
    hostile = '</script><img src=x> $\\oops$ "'
    figure = chart(Panel(Axis(hostile), Axis("y"), Line([0, 1], [0, 1], hostile)), alt=hostile)
    html = figure._repr_mimebundle_()["text/html"]
    assert "<img" not in html
    assert html.count("</script>") == 1


def test_a_mistyped_control_gets_a_suggestion():
    with pytest.raises(ParameterError, match="Did you mean 'beta'"):
        figures.epidemic.view(betta=0.3)


def test_the_widget_solves_live_and_shows_an_error_in_place():
    from epiecon.explore.widget import live

    @explorable(alt="A line.", top=Slider("Top", [1, 2, 3], default=1, notebook_only=True))
    def ramp(top):
        return View(Panel(Axis("x"), Axis("y", 0, 2), Line([0, 1], [0, top])))

    canvas, slider, buttons = live(ramp).children
    first = canvas.frame
    slider.value = 2
    assert canvas.frame != first
    slider.value = 3
    assert "cuts off" in canvas.problem
    buttons.children[1].click()
    assert (canvas.frame, canvas.problem) == (first, "")
    assert len(list(ramp.site_scenes())) == 1


def test_a_table_refuses_nan():
    with pytest.raises(ParameterError, match="NaN"):
        table(pd.DataFrame({"a": [1.0, np.nan]}))


@pytest.mark.parametrize("seed", range(5))
def test_contours_are_those_of_contourpy(seed):
    rng = np.random.default_rng(seed)
    x, y, z = np.sort(rng.random(12)), np.sort(rng.random(9)), rng.random((9, 12))
    z[4, 4] = np.nan

    def strokes(pieces):
        pairs = (pairwise(map(tuple, piece.round(9))) for piece in pieces)
        return len(pieces), {frozenset(pair) for each in pairs for pair in each}

    theirs = contour_generator(x, y, np.ma.masked_invalid(z), corner_mask=False).lines(0.5)
    assert strokes(contour(x, y, z, 0.5)) == strokes(theirs)
