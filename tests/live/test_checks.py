"""From a check's source to its verdicts, as the build computes them and a notebook gives them."""

import numpy as np
import pytest
import sympy as sp

from epiecon import ParameterError
from epiecon.book import answers, check_source
from epiecon.live.judge import Checker

beta, r, R0 = sp.symbols("beta r R0", positive=True)
FUNCTION = """:function:
    def double(x):
        return 2 * x
:inputs: [2.0, 3.0, np.arange(3.0)]
:mistake lambda x: x**2: Squared.
"""


def judge(fields):
    check = check_source.read("trial", f"A question.\n\n{fields}\n:hint: General.")
    spec = answers.compute(check.code, {"np": np, "beta": beta, "r": r, "R0": R0})
    spec |= {"hints": check.hints, "why": "Because."} | check.general_hint()
    checker = Checker(Checker.pack({"trial": spec}))
    return lambda answer: checker("trial", answer).markdown


@pytest.mark.parametrize(
    ("fields", "verdicts"),
    [
        (
            ":number: 1 / 4\n:mistake 3 / 4: The rest.",
            {0.25: "Because", 0.75: "The rest", 25: "% sign", 0.255: "close", 9: "General"},
        ),
        (
            ":formula: beta - r\n:let: {R0: beta / r}\n:mistake beta: Recovery.",
            {
                "r (R0 - 1)": "Because",
                beta - r: "Because",
                "beta": "Recovery",
                "r - beta": "sign",
                "z": "without z",
                "beta - (": "cannot be read",
                "beta / 0": "General",
            },
        ),
        (
            ":choice 1 > 2: No.\n:hint: Count.\n:choice 2 > 1: Yes.",
            {"a": "Count", "(B)": "Because", "c": "Give a letter", ...: "Replace"},
        ),
        (
            FUNCTION,
            {
                (lambda x: x + x): "Because",
                (lambda x: x * x): "Squared.\n\n```\ndouble(3.0)\ngave 9.0,\nbut should give 6.0.",
                (lambda x: None): "return the result",
                (lambda x: np.nan): "General",
            },
        ),
    ],
    ids=["number", "formula", "choice", "function"],
)
def test_each_answer_gets_its_verdict(fields, verdicts):
    verdict_on = judge(fields)
    for answer, words in verdicts.items():
        assert words in verdict_on(answer)
        assert verdict_on(answer).startswith("**Right") == (words == "Because")


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        (":number: 1.0\n:mistake 1.001: Near.", "would pass"),
        (":number: np.nan", "is nan"),
        (":number: 0.26\n:format: .1f", "as it is shown"),
        (":number: 1\n:formula: r", "one of"),
        (":number: 1\n:whithin: 2", "whithin"),
        (":formula: beta / r\n:let: {R0: beta / r}\n:mistake R0: Same.", "equals the answer"),
        (":choice True: One.\n:choice True: Two.", "exactly one"),
        (FUNCTION.replace("x**2", "x + x"), "would pass"),
        (f"{FUNCTION}:against: lambda x: 3 * x", "not within"),
    ],
)
def test_a_faulty_check_stops_the_build(fields, complaint):
    with pytest.raises(ParameterError, match=complaint):
        judge(fields)
