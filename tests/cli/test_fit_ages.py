import json

import pandas as pd
import pytest

from epiecon.bayes_nash.calibration import simulated_reports
from epiecon.cli import main
from epiecon.estimation.ages import fit_ages


@pytest.fixture
def file(tmp_path):
    weeks = pd.date_range("2020-03-07", periods=38, freq="7D")
    cases, deaths = (one.set_axis(weeks).stack() for one in simulated_reports(seed=1))
    table = pd.DataFrame({"new cases": cases, "new deaths": deaths}).rename_axis(["date", "age"])
    table.to_csv(tmp_path / "ages.csv")
    return str(tmp_path / "ages.csv")


def test_json_matches_the_package_and_each_variant_is_its_flag(file, capsys):
    def run(*flags):
        assert main(["fit-ages", file, "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    result, fit = run(), fit_ages(*simulated_reports(seed=1))
    assert (result["psi"], result["phi"]) == pytest.approx((fit.psi, fit.phi))
    assert (result["nobs"], result["first_week"]) == (111, "2020-03-07")
    assert len(result["variants"]) == 4
    for flag, variant in result["variants"].items():
        assert run(*flag.split())["psi"] == variant["psi"] != result["psi"]


def test_the_text_gives_the_estimate_and_how_the_file_was_read(file, capsys):
    assert main(["fit-ages", file]) == 0
    printed = capsys.readouterr().out
    assert f"{fit_ages(*simulated_reports(seed=1)).psi:+.3f}" in printed
    assert "38 whole weeks" in printed


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--skip", "37"], "not estimable"),
        (["--groups", "70+"], "two age groups"),
        (["--lag", "-1"], "lag must be"),
        (["--week-ends", "sundy"], "Did you mean 'sunday'"),
        (["--week-ends", "Monday"], "on Saturdays"),
        (["no-such-file.csv"], "no-such-file.csv"),
    ],
)
def test_refusals_name_the_cause(file, capsys, flags, message):
    assert main(["fit-ages", file, *flags]) == 2
    assert message in capsys.readouterr().err
