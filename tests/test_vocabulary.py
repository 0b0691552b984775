"""What the API page promises of every model and every result."""

import ast
import re
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import epiecon as ee
from epiecon.results import Result

ROOT = Path(__file__).parents[1]
EXPORTS = {name: getattr(ee, name) for name in ee.__all__}
OWN = ee.Compartments(
    flows={"S -> I": lambda S, I: 0.3 * S * I, "I -> R": lambda I: I / 7}, infected=["I"]
)
MODELS = [
    name
    for name, kind in EXPORTS.items()
    if isinstance(kind, type) and hasattr(kind, "r0") and not name.endswith("Game")
    if not issubclass(kind, Result)
]


def test_the_models_of_every_part_are_among_those_tried():
    parts = {"SIR", "BehavioralSIR", "MultitypeSIR", "DistancingModel", "YoungOldEconomy"}
    assert parts | {"Scenario", "StagedSIR", "Compartments", "EndemicSIR", "MacroSIR"} <= set(
        MODELS
    )


@pytest.mark.parametrize("name", MODELS)
def test_a_model_answers_to_the_common_names(name):
    model = OWN if name == "Compartments" else EXPORTS[name]()
    run = model.simulate(initial=2e-4)
    assert model.r0 > 1
    assert 2e-4 < run.peak_prevalence < run.final_size < 1
    days = [0, 14, run.peak_time]
    path = run.to_frame(days)
    assert path.infected.iloc[[0, 2]].tolist() == pytest.approx([2e-4, run.peak_prevalence], 1e-3)
    np.testing.assert_array_equal(run.to_arrays(days)["infected"], path.infected)
    later = model.path(pd.to_timedelta([0, 14], unit="D"), initial=2e-4)
    later = later.to_frame() if name == "MultitypeSIR" else later
    np.testing.assert_allclose(later.infected, path.infected.iloc[:2], rtol=1e-4)
    said = float(re.search(r"([\d.]+)%", run.plot().alt)[1])
    assert said == pytest.approx(100 * run.peak_prevalence, abs=0.05)
    assert EXPORTS[type(run).__name__] is type(run)


def test_every_kind_of_result_is_exported_and_can_be_tabled():
    kinds = Result.__subclasses__()
    for kind in kinds:
        kinds += kind.__subclasses__()
        if kind.__module__ != Result.__module__ and not kind.__name__.startswith("_"):
            assert issubclass(kind, tuple(one for one in EXPORTS.values() if one in kinds))
            assert callable(kind.to_frame), kind


def test_every_class_that_a_chapter_imports_is_exported():
    text = "\n".join(page.read_text("utf-8") for page in ROOT.glob("chapters/**/*.md"))
    lines = re.findall(r"^from epiecon\S* import (?:\([^)]*\)|.*)", text, re.MULTILINE)
    assert lines
    for node in ast.parse("\n".join(set(lines))).body:
        for alias in node.names if not re.search("theory|proofs", node.module) else ():
            found = getattr(import_module(node.module), alias.name, None)
            assert not isinstance(found, type) or EXPORTS.get(alias.name) is found, alias.name


def test_the_readme_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.findall(
        r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL
    )
    exec("\n".join(examples), {})
    assert {file.name for file in tmp_path.iterdir()} == {"run.html", "sirs.html"}
