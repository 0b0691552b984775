"""The model against the slides, and against a separate NumPy solution of it."""

import pytest

from epiecon.young_old.experiments import experiment
from epiecon.young_old.figures.tables import beside_slides
from epiecon.young_old.replication import compare_all, measures

ROWS = (
    "Peak week, young",
    "Peak week, old",
    "Dead, young",
    "Dead, old",
    "Immune %, all",
    "GDP in a year",
    "Value, all",
)
# From an independent solver that bisects on each week's choice.
REFERENCE = {
    "Benchmark": "15 11 1.6620 5.8122 29.594 1.0000 8379.3",
    "Epidemiological": "12 12 4.0195 31.449 76.889 1.0917 8341.4",
    "Test all": "28 26 0.8421 3.4240 15.152 1.0516 8390.8",
    "Test half, isolate": "25 22 0.6949 2.9652 12.547 1.0610 8392.6",
    "Test all, isolate": "3 3 0.0021 0.0143 0.039 1.0967 8401.3",
    "Test young, isolate": "3 3 0.0023 0.0156 0.043 1.0966 8401.3",
    "Strict and short": "24 21 1.4918 5.1023 26.536 0.9826 8377.1",
    "Mild and long": "46 43 1.2443 4.8502 22.327 0.9664 8383.1",
    "Old only": "15 40 1.6504 3.5423 28.688 1.0015 8375.5",
}


@pytest.mark.parametrize("name", REFERENCE)
def test_results_are_within_one_in_the_reference_s_last_digit(name):
    ours = measures(experiment(name))
    for row, text in zip(ROWS, REFERENCE[name].split(), strict=True):
        decimals = len(text.partition(".")[2])
        slack = 1.5 * 10**-decimals if decimals else 0
        assert ours[row] == pytest.approx(float(text), abs=slack), row


def test_only_the_known_entries_disagree_with_the_slides():
    table = compare_all()
    assert set(table.index[~table.agrees]) == {
        ("Optimal", "GDP at peak"),
        ("Optimal", "Cost per life"),
        ("Strict and short", "Peak week, young"),
        ("Strict and short", "Peak week, old"),
        ("Strict and short", "Immune %, all"),
        ("Strict and short", "Cost per life"),
        ("Mild and long", "Cost per life"),
        ("Mild and long", "Value, all"),
    }


def test_the_printed_table_marks_a_disagreement():
    assert "| Peak week, young | 19 | 24 | 5† |" in beside_slides("Strict and short").markdown
