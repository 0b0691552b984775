"""`epiecon fit`."""

import io
import json

import pytest

from epiecon import country_cases, fit_incidence
from epiecon.cli import main

GERMANY = country_cases("Germany")[:"2020-04-09"]


@pytest.fixture
def jhu(tmp_path):
    dates = [f"{day.month}/{day.day}/{day:%y}" for day in GERMANY.index]
    rows = [
        ["Province/State", "Country/Region", "Lat", "Long", *dates],
        ["", "Germany", 51, 9, *GERMANY.cumsum()],
        ["", "Nowhere", 0, 0, *[0] * len(dates)],
    ]
    path = tmp_path / "confirmed.csv"
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    return str(path)


def test_prints_the_estimate_and_how_the_file_was_read(jhu, capsys):
    assert main(["fit", jhu, "--region", "Germany"]) == 0
    shown = capsys.readouterr().out
    assert "φ = 0.82 on 53 days" in shown and "running totals" in shown and "26 days drop" in shown


def test_json_follows_the_flags(jhu, capsys):
    flags = ["--window=7", "--start=2020-03-01", "--end=2020-03-31", "--method=poisson"]
    assert main(["fit", jhu, "--where", "country/region=Germany", "--json", *flags]) == 0
    result = json.loads(capsys.readouterr().out)
    fit = fit_incidence(GERMANY, 7, "2020-03-01", "2020-03-31", "poisson")
    assert (result["phi"], result["stderr"], result["nobs"]) == (fit.phi, fit.stderr, 31)
    assert (result["first_date"], result["last_date"]) == ("2020-01-22", "2020-04-09")
    assert (result["first_fitted"], result["total_cases"]) == ("2020-03-01", GERMANY.sum())


def test_standard_input_and_cautions(monkeypatch, capsys):
    text = GERMANY.drop("2020-03-20").rename("cases").to_csv()
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8"))
    assert main(["fit", "-", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["unreported"] == 1 and "2020-03-20" in result["cautions"][0]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "--region"),
        (["--region=Germny"], "Did you mean 'Germany'"),
        (["--region=Nowhere"], "not estimable"),
        (["--region=Germany", "--window=0"], "window"),
        (["--region=Germany", "--start=March"], "start"),
        (["--region=Germany", "--plot=fit.bmp"], ".png"),
    ],
)
def test_refusals(jhu, capsys, flags, message):
    assert main(["fit", jhu, "--json", *flags]) == 2
    shown = capsys.readouterr()
    assert message in shown.err and not shown.out


def test_a_plot_replaces_nothing_unasked(jhu, tmp_path, capsys):
    (plot := tmp_path / "fit.png").write_bytes(b"mine")
    command = ["fit", jhu, "--region", "Germany", "--plot", str(plot)]
    assert main(command) == 2
    assert plot.read_bytes() == b"mine" and "--overwrite" in capsys.readouterr().err
    assert main([*command, "--overwrite"]) == 0
    assert plot.read_bytes().startswith(b"\x89PNG")
