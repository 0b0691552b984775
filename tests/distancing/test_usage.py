"""The model as students use it: the shared vocabulary, their own taxes and their own subclasses."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import epiecon as ee
from epiecon.distancing import gridfree

MODEL = ee.DistancingModel()


def test_with_nothing_to_fear_it_speaks_and_behaves_as_sir():
    model, sir = replace(MODEL, death_utility=0), ee.SIR(beta=MODEL.beta, recovery=MODEL.recovery)
    start, days = {"initial": 1e-4, "immune": 0.1}, [90, 0, 45.5]
    assert model.r0 == pytest.approx(sir.r0)
    run, plain = model.simulate(**start), sir.simulate(**start)
    for name in ("final_size", "peak_prevalence", "peak_time"):
        assert getattr(run, name) == pytest.approx(getattr(plain, name), rel=1e-3)
    columns = ["susceptible", "infected", "incidence"]
    expected = sir.path(days, **start)[columns]
    for path in (model.path(days, **start), model.planner().path(days, **start)):
        pd.testing.assert_frame_equal(path[columns], expected, rtol=1e-3)


def test_timedeltas_and_dates_are_read_as_days():
    run, later = MODEL.simulate(), pd.to_timedelta([0, 10.5, 40], unit="D")
    for times in (later, pd.Timestamp("2020-03-01") + later):
        pd.testing.assert_frame_equal(run.to_frame(times), run.to_frame([0, 10.5, 40]))


@pytest.mark.parametrize(
    ("make", "kind"),
    [
        (MODEL.planner, "Solution"),
        (MODEL.simulate, "Run"),
        (lambda: gridfree.solve(MODEL.simulate(), 1e-3), "GridFreeRun"),
    ],
)
def test_every_result_is_exported_and_has_a_table_and_a_figure(make, kind, tmp_path):
    result = make()
    assert type(result) is getattr(ee, kind)
    assert result.to_frame().activity.between(MODEL.min_activity, 1).all()
    result.plot().save(tmp_path / "figure.html")
    assert "ctivity" in (tmp_path / "figure.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["fatality_at", "best_activity"])
def test_an_override_that_the_solver_would_ignore_is_refused(name):
    own = type("Own", (ee.DistancingModel,), {name: lambda self, x: np.full_like(x, 0.02)})
    with pytest.raises(ee.ParameterError, match=f"overrides {name}.*Set fatality"):
        own()


@pytest.mark.parametrize(
    ("for_numbers", "for_arrays"),
    [
        (lambda s, i: 0.6 if i > 0.01 else 0, lambda s, i: np.where(i > 0.01, 0.6, 0)),
        (lambda s, i: min(20 * i, 0.6), lambda s, i: np.minimum(20 * i, 0.6)),
        (lambda s, i: math.sqrt(i), lambda s, i: np.sqrt(i)),
        (lambda s, i: np.min([20 * i, s]), lambda s, i: np.minimum(20 * i, s)),
    ],
)
def test_a_tax_may_be_written_for_single_numbers(for_numbers, for_arrays):
    one, other = (MODEL.equilibrium((40, 160), tax=tax) for tax in (for_numbers, for_arrays))
    np.testing.assert_array_equal(one.price, other.price)


def test_a_tax_that_jumps_is_solved_and_checked():
    run = MODEL.equilibrium(tax=lambda s, i: np.where(i > 0.01, 0.6, 0)).simulate()
    assert run.checked and run.sensitivity < 0.01
    assert MODEL.planner().simulate().cost < run.cost < MODEL.simulate().cost


def test_a_tax_that_fails_somewhere_says_where():
    with pytest.raises(ee.ParameterError, match="at S = 0 and I = 0 it raised"):
        MODEL.equilibrium(tax=lambda s, i: math.log(i))


def test_a_policy_that_does_nothing_says_so(tmp_path):
    idle = replace(MODEL, death_utility=-0.1).planner().simulate()
    assert idle.lowest_activity == 1 and "does nothing" in idle.notes[0]
    powerless = replace(MODEL, min_activity=1).equilibrium(tax=lambda s, i: 5).simulate()
    assert "min_activity is 1" in powerless.notes[0]
    idle.plot().save(tmp_path / "idle.html")
    assert "never cut" in (tmp_path / "idle.html").read_text(encoding="utf-8")
    run = MODEL.simulate()
    assert run.notes == ()
    assert run.lowest_activity == pytest.approx(gridfree.solve(run, 1e-4).lowest_activity, rel=1e-3)


@pytest.mark.parametrize("unchecked", [{"order": 1}, {"grid": (50, 200)}, {"grid": ee.Grid(8, 8)}])
def test_a_tolerance_that_would_be_ignored_is_refused(unchecked):
    with pytest.raises(ee.ParameterError, match="only to a checked solve"):
        MODEL.planner(**unchecked, tolerance=1e-4)
