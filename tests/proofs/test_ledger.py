import json
from dataclasses import replace

import pytest

from epiecon.cli import main
from epiecon.proofs import Formula, ledger
from epiecon.sir import theory

CLAIMS = ledger.all_claims()
FORMULAS = [pytest.param(c, name, id=f"{c.id}:{name}") for c in CLAIMS for name in c.formulas]


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_every_check_holds(claim):
    verdict = claim.verify()
    assert verdict.passed is (None if claim.check is None else True), verdict.problem


@pytest.mark.parametrize(("claim", "name"), FORMULAS)
def test_a_wrong_formula_fails_its_check(claim, name):
    stated = claim[name]
    for wrong in [1] if stated == 0 else [-stated, 2 * stated]:
        assert claim.verify(**{name: wrong}).passed is False


def test_a_failed_check_stops_the_ledger_page_and_the_command(monkeypatch, capsys):
    wrong = replace(theory.PEAK, formulas={"peak": Formula("I", theory.S0 - 1 / theory.R0)})
    with pytest.raises(AssertionError, match="sir-peak: this step fails"):
        ledger.checked([wrong])
    monkeypatch.setattr(ledger, "all_claims", lambda: [wrong])
    assert main(["claims"]) == 1
    assert "FAILED" in capsys.readouterr().out


def test_the_command_lists_claims_as_json(capsys):
    assert main(["claims", "--json", "--chapter", "2"]) == 0
    rows = {row["id"]: row for row in json.loads(capsys.readouterr().out)}
    assert rows["vigilance-better-filter"]["status"] == "false as printed"
    assert rows["vigilance-equilibrium"]["source"].startswith("Engle et al.")
    assert all(row["passed"] for row in rows.values())
