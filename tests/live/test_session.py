"""How the page's Python runs a cell, tried in native Python."""

import pytest

from epiecon.live import outputs
from epiecon.live.plan import Cell, Plan
from epiecon.live.session import Session


def cells_of(*sources):
    return [Cell(str(k), one) if isinstance(one, str) else one for k, one in enumerate(sources)]


def run(*sources, session=None):
    """Run the last cell, and give the outputs."""
    cells, shown = cells_of(*sources), []
    (session or Session()).run(cells, cells[-1].id, lambda _, output: shown.append(output))
    return [output for output in shown if output]


def text(*sources, session=None):
    return "".join(output["text"] for output in run(*sources, session=session))


@pytest.mark.parametrize(
    ("sources", "needed"),
    [
        (["a = 1", "b = 2", "a"], ["0"]),
        (["a = 1", "a = 2", "a"], ["1"]),
        (["a = 1", "a += 1", "a"], ["0", "1"]),
        (["def f(): return a", "a = 1", "b = 2", "f()"], ["0", "1"]),
        (["a = [0]", "a[0] = 1", "a"], ["0", "1"]),
        (["a = 1", "if False: a = 2", "a"], ["0", "1"]),
        (["a = 1", "[a for a in range(3)]"], []),
        (["from math import *", "tau"], ["0"]),
    ],
)
def test_a_cell_needs_only_what_it_reads(sources, needed):
    assert Plan(cells_of(*sources)).needs()[str(len(sources) - 1)] == needed


def test_a_cell_gives_the_same_however_often_it_runs():
    session = Session()
    sources = "import random\nseen, draws = [], random.Random(1)", "seen += [draws.random()]\nseen"
    assert {text(*sources, session=session) for _ in range(3)} == {"[0.13436424411240122]"}


def test_an_earlier_cell_runs_again_only_when_it_changes():
    session, slow = Session(), "import time\nstamp = time.perf_counter_ns()"
    first = text(slow, "stamp", session=session)
    assert text(slow, "stamp + 0", session=session) == first
    assert text(f"{slow} + 0", "stamp", session=session) != first


def test_a_change_made_by_a_method_is_learned():
    session = Session()
    run("a = []", "a.append(1)", session=session)
    assert text("a = []", "a.append(1)", "a", session=session) == "[1]"


def test_a_symbolic_function_passes_between_cells():
    first = "import sympy as sp\nt = sp.Symbol('t')\nv = sp.Function('v')(t)"
    assert text(first, "print(v.diff(t))") == "Derivative(v(t), t)\n"


def test_a_deleted_name_does_not_linger():
    session = Session()
    assert text("a = 1", "a", session=session) == "1"
    assert "NameError" in text("b = 1", "a", session=session)


def test_a_blocked_cell_passes_on_its_imports_and_its_plain_values():
    blocked = Cell("0", "import math\nn, frame = load()", "needs pandas", {"n": "n = 4"})
    assert text(blocked, "math.sqrt(n)") == "2.0"
    assert text(blocked, "frame").endswith("a cell that needs pandas, so use the notebook.")


def test_a_traceback_has_only_her_lines():
    assert text("import epiecon as ee\ndef f():\n    return ee.SIR(beta=-1)", "\nf()").startswith(
        "Line 2:\n    f()\nLine 3 of an earlier cell, in f:\n    return ee.SIR(beta=-1)\n"
        "ParameterError: beta"
    )
    assert text("a = 1\nb = (").startswith("Line 2:\n    b = (")
    assert len(text("def f(n): return f(n + 1)\nf(0)").splitlines()) < 20


@pytest.mark.parametrize("source", ["raise SystemExit", "input()"])
def test_what_would_end_or_stall_python_is_an_error(source):
    assert [output["kind"] for output in run(source)] == ["error"]


def test_each_kind_of_result_has_its_form():
    imports = "import epiecon as ee, sympy as sp, pandas as pd"
    shown = run(
        imports,
        "print(1)\ndisplay(sp.Symbol('beta') / 2, ee.plot([0, 1], y=[1, 2]))\n"
        "display(ee.table(pd.DataFrame({'a': [1]})))\n'<b>'",
    )
    assert [output["kind"] for output in shown] == ["printed", "math", "figure", "table", "text"]
    assert shown[1]["text"] == r"\frac{\beta}{2}"


def test_a_flood_of_output_is_cut_short():
    shown = run("for k in range(5000): print(k)")
    assert len(shown) == outputs.MOST_OUTPUTS + 1
    assert "too long" in shown[-1]["text"]
