"""Judge an answer against what the build computed for its check (`book/answers.py`).

The page judges functions here. It judges numbers, formulas and choices itself, from the same
records, so that they need no download. A notebook judges them all here.

A check's `outcomes` are tried in order, and the first that fits is the verdict. Each may be
`right`, and may have the number of the author's `hint`, or else something to `say`.
"""

import base64
import json
import zlib
from collections.abc import Mapping
from tokenize import TokenError
from typing import Any

import numpy as np

from epiecon.errors import check_choice

Verdict = dict[str, Any]
_UNFINISHED = "Replace each ... with your code, and return the result."
_VERDICT = ("right", "hint", "say")


def _verdict(outcome: Mapping[str, Any]) -> Verdict:
    return {key: outcome[key] for key in _VERDICT if key in outcome}


def agrees(hers: Any, ours: Any, within: float) -> bool:
    """Compare results. In an array, a tiny element need only be tiny beside the largest."""
    if isinstance(ours, dict):
        same_keys = isinstance(hers, Mapping) and hers.keys() == ours.keys()
        return same_keys and all(agrees(hers[key], ours[key], within) for key in ours)
    if isinstance(ours, tuple | list):
        sized = isinstance(hers, tuple | list) or np.ndim(hers) > 0
        same_length = sized and len(hers) == len(ours)
        return same_length and all(agrees(*pair, within) for pair in zip(hers, ours, strict=True))
    if ours is None or isinstance(ours, str):
        return isinstance(hers, type(ours)) and hers == ours
    try:
        found, expected = np.asarray(hers, dtype=float), np.asarray(ours, dtype=float)
    except (TypeError, ValueError):
        return False
    if hers is None or isinstance(hers, str) or found.shape != expected.shape:
        return False
    slack = 1e-12 + 1e-3 * within * np.abs(expected[np.isfinite(expected)]).max(initial=0)
    return bool(np.allclose(found, expected, rtol=within, atol=slack))


def _brief(value: Any) -> str:
    if isinstance(value, float):
        return repr(float(f"{value:.7g}"))
    if type(value) in {tuple, list} and len(value) <= 8:
        items = ", ".join(map(_brief, value))
        return f"({items})" if isinstance(value, tuple) else f"[{items}]"
    if isinstance(value, np.ndarray) and value.ndim:
        text = np.array2string(value, precision=6, threshold=8, edgeitems=2, separator=", ")
        size = " × ".join(map(str, value.shape))
        return " ".join(text.split()) + f" ({size} values)" * (value.size > 8)
    if isinstance(value, list) and all(isinstance(item, int | float) for item in value):
        return _brief(np.array(value))
    text = repr(value.item() if isinstance(value, np.generic) else value)
    return text if len(text) < 200 else f"{text[:200]}…"


def _first_difference(hers: Any, ours: Any, within: float) -> str:
    """Point into a long array, whose ends may well agree."""
    if isinstance(ours, np.ndarray) and ours.size > 8 and agrees(hers, hers, within):
        found = np.asarray(hers)
        if found.shape == ours.shape and found.dtype.kind in "biuf":
            for index in np.ndindex(ours.shape):
                if not agrees(found[index], ours[index], within):
                    pair = f"{_brief(found[index])} against {_brief(ours[index])}"
                    return f"\nThey first differ at {list(index)}: {pair}."
    return ""


def _has_blanks(function: Any) -> bool:
    """Tell whether a function still holds the `...` with which it was handed out."""
    constants = getattr(getattr(function, "__code__", None), "co_consts", ())
    return any(each is ... for each in constants)


def judge_function(spec: Mapping[str, Any], function: Any) -> Verdict:
    """Call her function on the hidden inputs, and report the first call that fails."""
    name, within = spec["name"], spec["within"]
    if not callable(function):
        return {"say": f"The code must define a function named {name}."}
    calls = [f"{name}({', '.join(map(_brief, inputs))})" for inputs in eval(spec["inputs"])]
    expected, *mistakes = (eval(outcome["results"]) for outcome in spec["outcomes"])
    found, failed = [], ""
    for call, inputs, ours in zip(calls, eval(spec["inputs"]), expected, strict=True):
        try:
            found.append(hers := function(*inputs))
        except Exception as error:
            if _has_blanks(function):
                return {"say": _UNFINISHED}
            if failed:
                return {"failed": failed}
            error.add_note(f"This happened in the call {call}.")
            raise
        if not failed and not agrees(hers, ours, within):
            failed = f"{call}\ngave {_brief(hers)},\nbut should give {_brief(ours)}."
            failed += _first_difference(hers, ours, within)
    if not failed:
        return {"right": True}
    if found[0] is None or _has_blanks(function):
        return {"failed": failed, "say": _UNFINISHED}
    for outcome, results in zip(spec["outcomes"][1:], mistakes, strict=True):
        if agrees(found, results, within):
            return _verdict(outcome) | {"failed": failed}
    return {"failed": failed}


def judge_number(spec: Mapping[str, Any], answer: Any) -> Verdict:
    try:
        value = float(answer)
    except (TypeError, ValueError):
        return {"say": "Give a number, such as 0.25 or 1 / 4."}
    fits = (one for one in spec["outcomes"] if one["low"] <= value <= one["high"])
    return _verdict(next(fits, {}))


def judge_choice(spec: Mapping[str, Any], answer: Any) -> Verdict:
    letters = [chr(ord("a") + k) for k in range(len(spec["outcomes"]))]
    if (letter := str(answer).strip(" ()").lower()) not in letters:
        return {"say": f'Give a letter in quotes, from "a" to "{letters[-1]}".'}
    return _verdict(spec["outcomes"][letters.index(letter)])


def judge_formula(spec: Mapping[str, Any], answer: Any) -> Verdict:
    """Take a SymPy expression, or its text, and evaluate it where the build evaluated ours."""
    import sympy as sp
    from sympy.parsing import sympy_parser as parser

    column = {name: k for k, one in enumerate(spec["symbols"]) for name in one["spellings"]}
    if isinstance(answer, str):
        rules = (
            *parser.standard_transformations,
            parser.implicit_multiplication,
            parser.convert_xor,
        )
        try:
            answer = parser.parse_expr(answer, {name: sp.Symbol(name) for name in column}, rules)
        except (SyntaxError, TokenError, TypeError, IndexError):
            return {"say": "That formula cannot be read. Are its brackets closed?"}
    formula = sp.sympify(answer)
    if formula.atoms(sp.Derivative, sp.Integral, sp.Limit):
        return {"say": "Work out the derivative, integral or limit."}
    if unknown := sorted(s.name for s in formula.free_symbols if s.name not in column):
        known = ", ".join(one["spellings"][0] for one in spec["symbols"])
        return {"say": f"Write it without {unknown[0]}, in terms of {known}."}
    found = [
        complex(
            formula.xreplace({s: sp.Float(point[column[s.name]]) for s in formula.free_symbols})
        )
        for point in spec["points"]
    ]
    close = spec["within"]
    fits = (
        one for one in spec["outcomes"] if np.allclose(found, one["values"], close, close / 1e4)
    )
    return _verdict(next(fits, {}))


JUDGES = {
    "number": judge_number,
    "formula": judge_formula,
    "choice": judge_choice,
    "function": judge_function,
}


class Feedback:
    """A verdict, as a notebook shows it."""

    def __init__(self, markdown: str, right: bool = False) -> None:
        self.markdown, self.right = markdown, right

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return self.markdown


class Checker:
    """The checks of one notebook. They are packed so that no answer is read by accident."""

    def __init__(self, packed: str) -> None:
        self.checks = json.loads(zlib.decompress(base64.b64decode(packed)))

    @staticmethod
    def pack(checks: Mapping[str, Any]) -> str:
        return base64.b64encode(zlib.compress(json.dumps(checks).encode())).decode()

    def __call__(self, label: str, answer: Any) -> Feedback:
        check_choice("The check", label, self.checks)
        spec = self.checks[label]
        if answer is ...:
            return Feedback("Replace `...` with your answer, and run this cell.")
        verdict = JUDGES[spec["kind"]](spec, answer)
        if verdict.get("right"):
            return Feedback(f"**Right.** {spec['why']}".strip(), right=True)
        hint = verdict.get("hint", spec.get("hint"))
        advice = verdict.get("say") or ("" if hint is None else spec["hints"][hint])
        failed = f"\n\n```\n{verdict['failed']}\n```" if "failed" in verdict else ""
        return Feedback(f"**Not yet.** {advice}".strip() + failed)
