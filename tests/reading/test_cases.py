"""One small invented file for each way in which a reader can go wrong, through the command."""

import json
import re
from pathlib import Path

import pytest

from epiecon import DataWarning, fit_incidence, read_cases
from epiecon.cli import main

CASES = Path(__file__).parent / "cases"


def run(capsys, command, line):
    """Give the JSON that the command prints, or the text of its refusal."""
    arguments = [str(CASES / word) if (CASES / word).is_file() else word for word in line.split()]
    status = main([command, *arguments, "--json"])
    shown = capsys.readouterr()
    return json.loads(shown.out) if status == 0 else shown.err


@pytest.mark.parametrize(
    ("line", "first", "last", "total", "caution"),
    [
        ("a1_long_cases.csv --region Alder --cumulative", "02-01", "04-11", 86, "total falls"),
        ("b1_two_tiers.csv --region Alderton", "02-01", "03-17", 664, "'Lower tier' in 'Area type"),
        ("b1_two_tiers.csv --region all", "02-01", "03-17", 1287, "'Lower tier' in 'Area type"),
        ("b2_union_row.csv --region all --where Country=Union", "02-01", "03-17", 1460, None),
        ("b4_age_code_zero.csv --where dep=42 --count-column P", "02-01", "03-12", 848, "rows"),
        ("c1_late_part.csv --region all", "02-01", "03-22", 1849, "'Alder' stop early"),
        ("c3_last_row_zero.csv", "02-01", "03-21", 921, "2021-03-22"),
        ("d1_incidence.csv", "02-01", "04-01", 2105, None),
        ("d2_percent_increase.csv", "02-01", "04-01", 2105, None),
        ("f1_extra_digit.csv", "02-01", "04-01", 2130, "2021-03-08"),
        ("j1_weekofyear.csv", "01-10", "08-01", 1270, "named 'total_cases'"),
        ("j1_weekofyear.csv --date-column weekofyear", "01-10", "08-01", 1270, "total_cases"),
        ("j1_weekofyear.csv --date-column year,weekofyear", "01-10", "08-01", 1270, "total_cases"),
        ("k1_daily_then_weekly.csv", "01-05", "10-17", 4505, "turn weekly on 40 dates"),
        ("l1_situation_reports.csv", "02-01", "05-31", 1710, "spread evenly"),
        ("m1_two_header_rows.csv --region Norland", "02-01", "03-12", 944, None),
        ("n1_tests_combined.csv", "02-01", "03-12", 562, None),
        ("o1_deaths.csv", "02-01", "03-12", 562, "'DEATHS' says that these counts are not cases"),
        ("p1_tot_cases.csv", "02-01", "03-02", 807, None),
    ],
)
def test_read_rightly(capsys, line, first, last, total, caution):
    result = run(capsys, "fit", line)
    assert (result["first_date"], result["last_date"]) == (f"2021-{first}", f"2021-{last}")
    assert result["total_cases"] == total
    assert caution in " ".join(result["cautions"]) if caution else result["cautions"] == []
    assert "other kind" not in " ".join(result["cautions"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a1_long_cases.csv --region Alder", "--cumulative for running totals"),
        ("b2_union_row.csv --region all", "'Union' may be the total.*--where \"Country=Union\""),
        ("e1_single_cases.csv", "same count.*--method poisson"),
    ],
)
def test_stopped_with_the_flag(capsys, line, message):
    assert re.search(message, run(capsys, "fit", line))


def test_blanks_mixed_with_tabs(capsys):
    result = run(capsys, "fit", "q1_mixed_blanks.txt --count-column observed")
    assert (result["total_cases"], result["step"]) == (319, 7)


def test_an_extra_digit_does_not_move_the_estimate():
    with pytest.warns(DataWarning, match="2021-03-08"):
        cases = read_cases(CASES / "f1_extra_digit.csv")
    sound = read_cases((CASES / "f1_extra_digit.csv").read_bytes().replace(b"15010", b"1501"))
    assert fit_incidence(cases).phi == pytest.approx(fit_incidence(sound).phi, abs=0.005)


@pytest.mark.parametrize(
    ("line", "total"),
    [
        ("g1_by_sex.csv", 35195),
        ("h1_cases.csv h1_deaths.csv", 17891),
        ("h1_deaths.csv h1_cases.csv", 17891),
        ("i1_underscores.csv", 17649),
        ("i3_all_ages_band.csv", 17828),
        ("i3_all_ages_band.csv --groups 20-49,50-69,70+", 17828),
    ],
)
def test_ages_read_rightly(capsys, line, total):
    result = run(capsys, "fit-ages", line)
    assert (result["first_week"], result["last_week"]) == ("2021-01-10", "2021-04-25")
    assert list(result["total_cases"]) == ["20-49", "50-69", "70+"]
    assert sum(result["total_cases"].values()) == total
