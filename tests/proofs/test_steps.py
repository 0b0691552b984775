import pytest
import sympy as sp

from epiecon import proofs
from epiecon.proofs import Claim, Status
from epiecon.sir import theory

x = sp.Symbol("x", positive=True)
y = sp.Symbol("y", real=True)


def entry(status, *steps, **fields):
    fields |= {"id": "a", "source": "b", "chapter": 1, "statement": "c"}
    return Claim(status=status, check=lambda: iter(steps), **fields)


def test_an_identity_needs_its_assumptions():
    assert proofs.equal("", sp.sqrt(x**2), x).passed
    assert not proofs.equal("", sp.sqrt(y**2), y).passed
    assert not proofs.equal("", sp.Matrix([x, x]), sp.Matrix([x, 2 * x])).passed


def test_a_sign_that_sympy_cannot_tell_is_not_proved():
    assert proofs.positive("", x / (1 + x) - x / (2 + x)).passed
    assert not proofs.positive("", x - 1).passed
    assert not proofs.negative("", x - 1).passed
    assert not proofs.nonnegative("", y).passed
    assert not proofs.holds("", x > 1).passed


def test_a_counterexample_must_be_a_real_difference():
    assert proofs.differs("", sp.log(3), 1).passed
    assert not proofs.differs("", sp.log(6), sp.log(2) + sp.log(3)).passed
    assert not proofs.differs("", x, 1).passed


def test_floats_cannot_pass_for_proof():
    with pytest.raises(TypeError, match="exact"):
        proofs.equal("", 0.5 * x, x / 2)
    with pytest.raises(TypeError, match="numerically"):
        proofs.holds("", 0.1 < 0.2)


def test_a_status_must_be_earned():
    numerical = proofs.numerically("", True)
    assert entry(Status.NUMERICAL, numerical).verify().passed
    assert "numerical" in entry(Status.PROVED, numerical).verify().problem
    assert "no step" in entry(Status.PROVED).verify().problem
    assert "counterexample" in entry(Status.FALSE, numerical, printed="d").verify().problem
    with pytest.raises(ValueError, match="condition"):
        entry(Status.CONDITIONAL)


def test_a_chapter_that_derives_something_else_fails():
    with pytest.raises(AssertionError, match="sir-threshold states growth"):
        theory.THRESHOLD.confirm(growth=theory.r * (theory.R0 * theory.S + 1))
