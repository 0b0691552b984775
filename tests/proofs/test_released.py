"""A reader's claim in the first release's form still runs, but cannot enter the book."""

import pytest
import sympy as sp

from epiecon.proofs import Formula, Status, claim, equal, ledger, positive
from epiecon.sir import theory

x = sp.Symbol("x", positive=True)


@claim(
    id="a-square",
    source="Somebody, page 1",
    chapter=1,
    status=Status.PROVED,
    statement="A square rises.",
    formulas={"slope": Formula("y'", 2 * x)},
)
def SQUARE(slope):
    yield equal("it is the derivative", sp.diff(x**2, x), slope)
    yield positive("it is positive", slope)


def test_it_is_checked_as_before():
    assert SQUARE.verify().passed
    assert SQUARE.verify(slope=3 * x).passed is False
    with pytest.raises(AssertionError, match="a-square states slope"):
        SQUARE.confirm(slope=x)


def test_the_ledger_refuses_it(monkeypatch):
    monkeypatch.setattr(theory, "SQUARE", SQUARE, raising=False)
    with pytest.raises(TypeError, match="a-square must be a Theorem or a Finding"):
        ledger.all_claims("sir")
