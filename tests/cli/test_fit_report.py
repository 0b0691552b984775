"""What the commands say of an estimate's precision."""

import json

import pandas as pd
import pytest

import epiecon as ee
from epiecon.bayes_nash.calibration import simulated_reports
from epiecon.cli import main


@pytest.fixture
def report(tmp_path, capsys):
    def run(command, table):
        table.to_csv(path := tmp_path / "counts.csv")
        shown = []
        for flags in [], ["--json"]:
            assert main([command, str(path), *flags]) == 0
            shown.append(capsys.readouterr().out)
        return " ".join(shown[0].split()), json.loads(shown[1])

    return run


def test_the_corrected_error_and_the_days_that_carry_the_slope(report):
    cases = ee.country_cases("Germany")[:"2020-03-20"]
    (text, result), fit = report("fit", cases.rename("new cases")), ee.fit_incidence(cases)
    assert f"Standard error {fit.error:.2f}" in text and "stretched" in text
    assert "a few observations carry it Look first at 2020-02-26" in text
    assert (result["error"], result["stderr"]) == (fit.error, fit.stderr)
    assert tuple(result["interval"]) == fit.interval and result["why_no_interval"] is None
    assert result["influence"]["carried"] and result["influence"]["observations"][0] == "2020-02-26"


def test_an_interval_that_is_not_estimable(report):
    dates = pd.date_range("2020-01-01", periods=24, name="date")
    cases = pd.Series([1, 0, 1, 0, 0, 2, 1, 0, 1, 1, 0, 3] * 2, dates, name="new cases")
    text, result = report("fit", cases)
    assert f"not estimable: {result['why_no_interval']}" in text and "95%" not in text
    assert (result["error"], result["interval"]) == (None, [None, None])


def test_by_age(report):
    weeks = pd.date_range("2020-03-07", periods=38, freq="7D")
    cases, deaths = (one.set_axis(weeks) for one in simulated_reports(seed=1))
    table = pd.DataFrame({"new cases": cases.stack(), "new deaths": deaths.stack()})
    text, result = report("fit-ages", table.rename_axis(["date", "age"]))
    fit = ee.fit_ages(cases, deaths)
    assert f"{fit.psi:+.3f} ({fit.psi_error:.3f})" in text and str(fit.influence) in text
    assert result["psi_interval"] == pytest.approx(fit.psi_interval)
    assert result["psi_stderr"] == pytest.approx(fit.psi_stderr)
    assert len(result["influence"]["observations"]) == 6
