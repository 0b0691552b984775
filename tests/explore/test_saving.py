import subprocess
import sys

import numpy as np
import pytest

from epiecon import ParameterError
from epiecon.explore import Axis, Line, Panel, Slider, View, explorable, page


def ramp(**controls):
    @explorable(alt="A <line>.", **controls)
    def line(**settings):
        top = sum(settings.values())
        panel = Panel(Axis("x"), Axis("y"), Line([0, 1], [0, top]))
        return View(panel, readouts={"Top": f"{top:g}"})

    return line


@pytest.mark.parametrize(
    ("suffix", "start"),
    [(".png", b"\x89PNG"), (".SVG", b"<?xml"), (".pdf", b"%PDF"), (".html", b"<!doctype")],
)
def test_the_suffix_names_the_format(tmp_path, suffix, start):
    ramp(top=Slider("Top", range(1, 9), default=2)).save(str(tmp_path / f"a{suffix}"))
    assert (tmp_path / f"a{suffix}").read_bytes().startswith(start)


def test_a_refusal_names_its_cause_and_leaves_the_file_alone(tmp_path, monkeypatch):
    file, slider = tmp_path / "a.html", Slider("Top", range(1, 201), default=1)
    file.write_text("mine", encoding="utf-8")
    with pytest.raises(ParameterError, match="40,000 combinations"):
        ramp(a=slider, b=slider).save(file)
    monkeypatch.setattr(page, "MAX_SAVED_BYTES", 100)
    with pytest.raises(ParameterError, match="the limit of 100 bytes"):
        ramp(a=slider).save(file)
    with pytest.raises(ParameterError, match=r"Did you mean '\.html'"):
        ramp(a=slider).save(tmp_path / "a.htm")
    with pytest.raises(FileNotFoundError, match="no folder"):
        ramp(a=slider).save(tmp_path / "missing" / "a.png")
    assert file.read_text(encoding="utf-8") == "mine"


@pytest.mark.parametrize(
    ("values", "default"),
    [
        (np.arange(0.1, 1, 0.1), 0.3),
        (np.linspace(0.1, 0.8, 15), 0.45),
        (np.arange(-0.3, 0.31, 0.1), 0),
        (np.arange(1, 9), 3),
        (np.linspace(0, 1, 4), 1 / 3),
        (np.geomspace(1e-15, 1, 16), 1e-15),
        (np.arange(0.1, 1, 0.1, dtype=np.float32), 0.3),
    ],
)
def test_a_default_is_found_among_numpys_values(values, default):
    slider = Slider("Top", values, default=default)
    assert slider.default == pytest.approx(default, rel=1e-6, abs=0)
    assert slider.texts[slider.default_index] == f"{default:g}".replace("-", "−")


def test_a_default_between_the_stops_is_refused():
    with pytest.raises(ParameterError, match="default of 'Top'"):
        Slider("Top", np.linspace(0, 1, 11), default=0.35)


def test_a_scene_is_laid_out_and_packed_with_numpy_alone():
    code = """
import sys
sys.modules.update(dict.fromkeys(["matplotlib", "contourpy", "cycler", "ipywidgets", "scipy"]))
from epiecon.explore import Axis, HeatMap, Panel, chart
from epiecon.explore.packing import pack
heat = HeatMap([0, 1], [0, 1], [[0, 1], [1, 2]], Axis("z"), contours=[0.5])
assert pack([chart(Panel(Axis("x"), Axis("y"), heat), alt="").scene()])
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_showing_a_figure_needs_no_method_that_ipywidgets_7_lacks(monkeypatch):
    import ipywidgets

    monkeypatch.setattr(ipywidgets.VBox, "_repr_mimebundle_", None, raising=False)
    shown = ramp(top=Slider("Top", [1, 2], default=1))._repr_mimebundle_()
    assert shown["application/vnd.jupyter.widget-view+json"]["model_id"]
    assert shown["image/png"]
