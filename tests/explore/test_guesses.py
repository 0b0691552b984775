import numpy as np
import pytest

from epiecon import ParameterError
from epiecon.explore import (
    Axis,
    Clock,
    Line,
    Marker,
    Panel,
    Pick,
    Sketch,
    Slider,
    View,
    chart,
    explorable,
    frames,
)
from epiecon.explore.guesses import veil

X = np.linspace(0, 10, 101)
SQUARE = chart(
    Panel(Axis("x", 0, 10), Axis("y", 0, 100), Line(X, X**2, "Square"), Line(X, X, "Given")), alt=""
)


def test_a_veil_keeps_only_what_is_given():
    veiled = veil(SQUARE.scene(), Sketch("Square", start=2, keep=["Given"]))
    given, start = veiled["panels"][0]["shapes"]
    assert (given["label"], start["label"], start["x"].max()) == ("Given", "Square", 0.2)
    question = veiled["question"]
    np.testing.assert_allclose(question["truth"], question["knots"] ** 2, atol=1e-4)


@pytest.mark.parametrize(
    ("guess", "cause"),
    [
        (Sketch("Cube"), "curve to sketch"),
        (Sketch("Square", keep=["Gvien"]), "Did you mean 'Given'"),
        (Marker("Top", y=101), "axis 'y'"),
        (Marker("Top"), "needs the true x"),
        (Pick({"Up": True, "Down": True}), "not 2 of 2"),
    ],
)
def test_a_question_with_no_one_answer_is_refused(guess, cause):
    with pytest.raises(ParameterError, match=cause):
        SQUARE.asking(guess)


def test_a_mark_cannot_outlast_its_clock():
    @explorable(alt="")
    def late():
        return View(Panel(Axis("x"), Axis("y"), Line(X, X, times=X)), clock=Clock([0, 5]))

    with pytest.raises(ParameterError, match="Clock ends at 5"):
        late.scene()


def test_a_page_opens_with_few_frames_however_many_there_are():
    slider = Slider("Seed", range(30), default=7)

    @explorable(alt="", a=slider, b=slider)
    def noise(a, b):
        heights = np.random.default_rng([a, b]).random(X.size)
        return View(Panel(Axis("x"), Axis("y", 0, 1), Line(X, heights)))

    solved = frames.solve(noise, 10**7)
    assert 7 * 30 + 7 in solved.opening_numbers
    assert frames.size(solved.opening) <= 10_000 < sum(map(frames.size, solved.parts)) / 10
