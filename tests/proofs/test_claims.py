"""What a claim cannot get away with."""

from dataclasses import replace

import pytest
import sympy as sp

from epiecon.proofs import (
    Dot,
    Equals,
    Equation,
    Erratum,
    Falls,
    Finding,
    If,
    Math,
    Rises,
    Say,
    Setting,
    Solver,
    Sometimes,
    Status,
    Theorem,
    lemmas,
    numerically,
    report,
)
from epiecon.sir import theory as sir

x, a = sp.symbols("x a", positive=True)
y = sp.Symbol("y", real=True)
SQUARE = Setting(title="A square", domain=[x <= 10], definitions={y: x**2}, names={y: "the area"})
ENTRY = {"id": "a", "source": "Somebody, page 1", "chapter": 1}


def stating(*says, setting=SQUARE, **fields):
    return Theorem(title="Squares", setting=setting, says=says, **ENTRY, **fields)


def test_the_words_follow_the_statement():
    assert stating(Rises(y, x)).statement == "The area rises with $x$."
    assert stating(Falls(y, x)).statement == "The area falls with $x$."
    assert stating(Rises(y, x)).verify().passed
    assert stating(Falls(y, x)).verify().passed is False


def test_one_point_proves_only_that_something_can_happen():
    assert "false at" in stating(Math(y, ">", x)).verify().problem
    assert stating(If(x > 1, Math(y, ">", x))).verify().passed
    once = stating(Sometimes(Math(y, ">", x), at={x: 2}))
    assert once.verify().passed
    assert once.statement == "At $x = 2$, $y > x$."


def test_hypotheses_that_nothing_meets_prove_nothing():
    assert "no point" in stating(If(x > 11, Math(y, "<", 0))).verify().problem


@pytest.mark.parametrize("prose", ["{}, and it only rises", "{}, and 1 + 1 = 3", "{} is false"])
def test_connecting_prose_cannot_assert(prose):
    with pytest.raises(ValueError, match="may not hold"):
        stating(Say(prose, Rises(y, x))).verify()


def test_a_lemma_needs_its_premises():
    bare = replace(sir.THRESHOLD, proof=lambda: [lemmas.single_crossing(sir.I)])
    assert "a premise of “Single crossing” fails" in bare.verify().problem


def test_the_solver_catches_a_theory_that_is_not_the_model():
    def solved_by(area):
        return replace(SQUARE, solver=Solver(ranges={x: (1, 5)}, measures={y: area}))

    right, wrong = solved_by(lambda at: at[x] ** 2), solved_by(lambda at: at[x] ** 3)
    assert stating(Equals(y, x**2), setting=right).verify().samples > 0
    assert "solver contradicts" in stating(Equals(y, x**2), setting=wrong).verify().problem


def test_a_labeled_equation_must_follow_from_the_model():
    assert Equation("eq", sir.MODEL, Equals(Dot(sir.I), sir.dI)).verify().passed
    assert Equation("eq", sir.MODEL, Equals(Dot(sir.I), sir.incidence)).verify().passed is False


def accusing(at):
    reading = If(x > sp.S.Half, Math(y, "<", x))
    return stating(Rises(y, x), erratum=Erratum(Status.FALSE, "Less.", reading=reading, at={x: at}))


def test_a_counterexample_lies_in_the_domain_and_the_hypotheses():
    assert accusing(2).verify().passed
    assert "outside the model's domain" in accusing(20).verify().problem
    assert accusing(sp.Rational(1, 4)).verify().passed is False
    assert accusing(sp.Rational(3, 4)).verify().passed is False


def test_a_numerical_accusation_needs_a_step_that_refutes():
    def entry(refutes):
        steps = [numerically("it is 3", True, refutes=refutes)]
        erratum = Erratum(Status.FALSE, "It is 2.")
        return Finding(text="It is 3.", erratum=erratum, check=lambda: iter(steps), **ENTRY)

    assert entry(True).verify().passed
    assert "no counterexample" in entry(False).verify().problem


def test_an_erratum_reads_forward():
    claim = accusing(2)
    card = report.by_chapter([(claim, claim.verify())])
    order = ["The paper says", "Less.", "Counterexample", "What holds", "rises", "false as printed"]
    assert sorted(order, key=card.index) == order
