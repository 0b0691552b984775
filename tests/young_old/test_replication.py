"""The model against the authors' slides, and against the tables that their code stored."""

from dataclasses import replace

import pytest

from epiecon.course.problems.looking_ahead import last_week, strictness
from epiecon.young_old import calibration
from epiecon.young_old.experiments import BASELINE, cost_per_life, experiment
from epiecon.young_old.figures.tables import beside_slides
from epiecon.young_old.replication import compare_all, gaps_from_stored


@pytest.mark.parametrize("name", ["Benchmark", "Epidemiological"])
def test_the_stored_benchmark_table_holds_to_the_authors_own_tolerance(name):
    assert gaps_from_stored(name).max() < 1e-5


def test_the_stored_table_with_no_telework_holds():
    economy = replace(BASELINE, telework_productivity=0, pension=0.6 * 0.357)
    assert gaps_from_stored("No telework", economy.equilibrium()).max() < 1e-5


def test_two_searches_for_the_optimum_agree():
    # Welfare is flat at the top, so it agrees far more closely than the policy's effects do.
    gaps = gaps_from_stored("Optimal")
    assert gaps.max() < 0.01
    assert gaps["Value, all"] < 1e-7


def test_only_the_known_entries_disagree_with_the_slides():
    table = compare_all()
    optimal = ["Immune %, young", "Immune %, old", "Immune %, all", "GDP at peak", "Cost per life"]
    assert set(table.index[~table.agrees]) == {
        *(("Optimal", row) for row in [*optimal, "Value, young"]),
        ("Strict and short", "Peak week, young"),
        ("Strict and short", "Peak week, old"),
        ("Strict and short", "Immune %, all"),
    }


def test_the_authors_definitions_give_their_figures():
    assert calibration.value_of_life(BASELINE) == pytest.approx(9.3e6, rel=1e-4)
    assert calibration.averaged_reproduction_number(BASELINE) == pytest.approx(2.49667316)
    costs = [cost_per_life(experiment(name)) for name in ("Strict and short", "Mild and long")]
    assert costs == pytest.approx([3.19, 3.45], abs=0.005)
    assert cost_per_life(experiment("Test all")) is None
    # The weights in policies.m for 25% and 50% more time at home.
    assert [BASELINE.penalty(0.25), BASELINE.penalty(0.5)] == pytest.approx([0.38367545, 1.0685103])


def test_the_printed_table_marks_a_disagreement():
    printed = beside_slides("Strict and short").markdown
    assert "| Week of most patients, young | 19 | 24 | 5† |" in printed


# Answers from release 1fac73f, whose parameters were rounded: of 400 draws, those that moved most.
@pytest.mark.parametrize(
    ("problem", "givens", "key"),
    [
        (last_week, (0.96, 0.31, 0.05, 0.005), [0.102192, 0.193839, 5.08272, 0.0488285]),
        (strictness, (0.14, 0.2, 30), [0.118988, 0.262089, 0.164188]),
    ],
    ids=["chapter 15", "chapter 16"],
)
def test_a_released_key_still_accepts_today_s_answers(problem, givens, key):
    *asks, _ = problem.solve(*givens)
    for ask, stored in zip(asks, key, strict=True):
        assert ask.value == pytest.approx(stored, abs=ask.tolerance / 5)
