"""Compute, in the page's kernel, what `live/judge.py` and the page need to judge each check."""

import math
import random
from collections.abc import Callable
from numbers import Integral
from typing import Any

from epiecon.book.check_source import function_in
from epiecon.errors import ParameterError
from epiecon.live.judge import agrees
from epiecon.live.values import as_source

Spec = dict[str, Any]
Code = dict[str, Any]

POINTS = 16
_SIGN = "The size is right. Check the sign."
# Those that `live/static/formula.js` can read.
_FUNCTIONS = {"exp", "log", "Abs", "Min", "Max", "tanh", "sin", "cos"}


def compute(code: Code, namespace: dict[str, Any]) -> Spec:
    # A copy, so that a check's own function is not left among the page's names.
    scope = dict(namespace)
    make = {"number": _number, "formula": _formula, "choice": _choice, "function": _function}
    try:
        return {"kind": code["kind"]} | make[code["kind"]](code, scope)
    except Exception as error:
        error.add_note(f"in the check {code['label']!r}")
        raise


def _evaluate(expression: str, scope: dict[str, Any]) -> Any:
    return eval(f"({expression}\n)", scope)


def _finite(expression: str, scope: dict[str, Any]) -> float:
    if not math.isfinite(value := float(_evaluate(expression, scope))):
        raise ParameterError(f"{expression} is {value}")
    return value


def _number(code: Code, scope: dict[str, Any]) -> Spec:
    whole = isinstance(_evaluate(code["number"], scope), Integral)
    answer = _finite(code["number"], scope)
    within = _finite(code.get("within", "0" if whole else "0.01"), scope)

    def around(value: float, share: float = within) -> Spec:
        slack = abs(value) * (share + 1e-9) or 1e-9
        return {"low": value - slack, "high": value + slack}

    right = around(answer)
    outcomes = [right | {"right": True}]
    for hint, expression in enumerate(code["cases"]):
        mistake = _finite(expression, scope)
        if right["low"] <= mistake <= right["high"]:
            raise ParameterError(f"the mistake {expression} = {mistake:g} would pass as {answer:g}")
        outcomes.append(around(mistake, max(within, 0.01)) | {"hint": hint})
    outcomes.append(around(-answer) | {"say": _SIGN})
    if abs(answer) <= 1:
        outcomes.append(around(100 * answer) | {"say": "If you mean a percentage, add a % sign."})
    outcomes.append(around(answer / 100) | {"say": "That is a hundred times too small."})
    if not whole:
        close = "That is close. If you rounded, keep more digits."
        outcomes.append(around(answer, 4 * within) | {"say": close})
    digits = max(3, 1 - math.floor(math.log10(within))) if within else 12
    usual = ",.0f" if whole or abs(answer) >= 10**digits else f".{digits}g"
    shown = format(answer, code.get("format", usual))
    stated = float(shown.replace(",", "").rstrip("%")) / (100 if "%" in shown else 1)
    if not right["low"] <= stated <= right["high"]:
        raise ParameterError(f"the answer {answer:g} would not pass as it is shown, {shown}")
    return {"outcomes": outcomes, "answer": shown.replace("-", "−"), "typed": repr(stated)}


def _choice(code: Code, scope: dict[str, Any]) -> Spec:
    truths = [bool(_evaluate(condition, scope)) for condition in code["cases"]]
    if len(truths) < 2 or sum(truths) != 1:
        raise ParameterError(f"of two or more choices, exactly one must hold: they are {truths}")
    outcomes = [{"right": True} if true else {"hint": k} for k, true in enumerate(truths)]
    return {"outcomes": outcomes, "answer": truths.index(True)}


def _function(code: Code, scope: dict[str, Any]) -> Spec:
    given = _evaluate(code.get("inputs", "[]"), scope)
    inputs = as_source([each if isinstance(each, tuple) else (each,) for each in given])
    if len(eval(inputs)) < 2:
        raise ParameterError(":inputs: must list the arguments of at least two calls")
    within = _finite(code.get("within", "1e-6"), scope)

    def results(function: Callable[..., Any]) -> list[Any]:
        return [function(*arguments) for arguments in eval(inputs)]

    name = function_in(code["function"]).name
    exec(code["function"], scope)
    solved = results(scope[name])
    expected = results(_evaluate(code["against"], scope)) if "against" in code else solved
    if not agrees(solved, expected, within):
        raise ParameterError(f"{name} gives {solved}, which is not within {within} of {expected}")
    outcomes: list[Spec] = [{"right": True, "results": as_source(expected)}]
    for hint, expression in enumerate(code["cases"]):
        if agrees(wrong := results(_evaluate(expression, scope)), expected, within):
            raise ParameterError(f"the mistake {expression} would pass on these inputs")
        outcomes.append({"hint": hint, "results": as_source(wrong)})
    return {"name": name, "inputs": inputs, "within": within, "outcomes": outcomes}


def _formula(code: Code, scope: dict[str, Any]) -> Spec:
    """Record the formula's values at random points, at which the reader's will be compared."""
    import sympy as sp

    from epiecon.proofs.printer import latex

    def listed(field: str) -> list[Any]:
        return list(sp.flatten([_evaluate(code.get(field, ""), scope)]))

    answer, *mistakes = (sp.sympify(_evaluate(e, scope)) for e in (code["formula"], *code["cases"]))
    exotic = answer.atoms(sp.Function, sp.Derivative, sp.Integral, sp.Sum, sp.Limit)
    if untypable := [each for each in exotic if type(each).__name__ not in _FUNCTIONS]:
        raise ParameterError(f"a reader cannot type {untypable[0]}: put a symbol in its place")
    defined = _evaluate(code.get("let", "{}"), scope)
    conditions = listed("where")
    parts = [answer, *mistakes, *defined, *defined.values(), *listed("symbols")]
    symbols = sorted(set().union(*(sp.sympify(part).free_symbols for part in parts)), key=str)
    points = _sample(answer, symbols, defined, conditions)

    def values(formula: Any) -> list[float | None]:
        return [_real(formula, point) for point in points]

    right, within = values(answer), 1e-7
    outcomes: list[Spec] = [{"right": True, "values": right}]
    for hint, mistake in enumerate(mistakes):
        if agrees(values(mistake), right, within):
            raise ParameterError(f"the mistake {mistake} equals the answer")
        outcomes.append({"hint": hint, "values": values(mistake)})
    outcomes.append({"say": _SIGN, "values": values(-answer)})
    outcomes.append({"say": "You have it upside down.", "values": values(1 / answer)})
    described = [
        {"tex": latex(symbol), "spellings": _spellings(symbol, scope)} for symbol in symbols
    ]
    if len({each["tex"] for each in described}) < len(symbols):
        raise ParameterError(f"two of the symbols {symbols} differ only in their assumptions")
    typed = answer.xreplace({s: sp.Symbol(_spellings(s, scope)[0]) for s in symbols})
    return {
        "symbols": described,
        "points": [[point[symbol] for symbol in symbols] for point in points],
        "within": within,
        "outcomes": outcomes,
        "answer": latex(answer, inline=True),
        "typed": str(typed),
        "size": sum(node.is_Symbol for node in sp.preorder_traversal(answer)),
    }


def _spellings(symbol: Any, scope: dict[str, Any]) -> list[str]:
    """List a symbol's names: those that the page's code has for it, and then its own."""
    ours = [name for name, value in scope.items() if value is symbol and not name.startswith("_")]
    ours.sort(key=lambda name: name != symbol.name)
    return list(dict.fromkeys([*ours, symbol.name]))


def _real(formula: Any, point: dict[Any, float]) -> float | None:
    import sympy as sp

    value = sp.sympify(formula).xreplace({s: sp.Float(x, 30) for s, x in point.items()}).evalf(30)
    return float(value) if value.is_real and abs(value) < 1e9 else None


def _sample(
    answer: Any, symbols: list[Any], defined: dict[Any, Any], conditions: list[Any]
) -> list[dict[Any, float]]:
    """Draw points at which the conditions hold and the answer is real."""
    generator = random.Random(0)
    free = sorted({*symbols}.union(*(one.free_symbols for one in conditions)) - {*defined}, key=str)
    points = []
    for _ in range(500 * POINTS):
        point: dict[Any, Any] = {
            symbol: (-1 if symbol.is_nonpositive else 1)
            * float(f"{10 ** generator.uniform(-1, 0.8):.4g}")
            for symbol in free
        }
        point |= {symbol: _real(meaning, point) for symbol, meaning in defined.items()}
        if None in point.values() or not all(one.xreplace(point) for one in conditions):
            continue
        if _real(answer, point) is not None:
            points.append(point)
        if len(points) == POINTS:
            return points
    raise ParameterError(f"{answer} is seldom real where {conditions}, with symbols from 0.1 to 6")
