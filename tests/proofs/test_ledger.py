import json
from dataclasses import replace

import pytest

from epiecon.cli import main
from epiecon.proofs import Equals, Equation, Theorem, ledger
from epiecon.proofs.prover import Unproved
from epiecon.sir import theory

CLAIMS = ledger.all_claims()
# The theorems that no solver has a say in. Every other one must be tried against the numerics.
UNSAMPLED = {
    "it says what no number does": ["breakout-unique", "bayes-unique"],
    "it holds along a whole path": ["breakout-total"],
    "the package solves no such variant": [
        "vigilance-foresight",
        "herd-belief",
        "vaccination-risk",
    ],
    "it is algebra on quantities that no solver returns": [
        *("incidence-intercept-slope", "cutoffs-leaky-masks", "ages-variation", "hjb-life"),
        *("hjb-upwind", "hjb-two-intervals", "hjb-order", "hjb-shadow-costs"),
        "vaccination-efficacy",
    ],
}


# One test, because the corruptions reuse the proof, which another worker would have to repeat.
@pytest.mark.parametrize("claim", [*CLAIMS, *ledger.all_equations()], ids=lambda claim: claim.id)
def test_the_check_holds_and_every_corruption_fails(claim):
    verdict = claim.verify()
    assert verdict.passed is not False, verdict.problem
    if isinstance(claim, Theorem):
        assert bool(verdict.samples) != any(claim.id in ids for ids in UNSAMPLED.values())
    if isinstance(claim, Theorem | Equation):
        corruptions = list(claim.corruptions())
        assert corruptions
        for wrong in corruptions:
            with pytest.raises(Unproved):
                _ = wrong.record
                pytest.fail(f"This passes too: {wrong.statement} {getattr(wrong, 'addendum', '')}")


def test_a_failed_check_stops_the_ledger_page_and_the_command(monkeypatch, capsys):
    wrong = replace(theory.PEAK, says=[Equals(theory.highest, theory.S0 - 1 / theory.R0)])
    with pytest.raises(AssertionError, match="sir-peak: For"):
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


def test_a_chapter_that_derives_something_else_fails():
    with pytest.raises(AssertionError, match="sir-threshold states growth"):
        theory.THRESHOLD.confirm(growth=theory.r * (theory.R0 * theory.S + 1))
