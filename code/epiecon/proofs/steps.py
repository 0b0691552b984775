"""The steps that a check is made of. Each holds or fails; "SymPy cannot tell" is a failure."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean


@dataclass(frozen=True)
class Step:
    """One checked statement. `refutes` marks a counterexample to something printed."""

    says: str
    passed: bool
    method: Literal["symbolic", "numerical"] = "symbolic"
    refutes: bool = False


def equal(says: str, left: Any, right: Any) -> Step:
    """Two expressions or matrices are identical: their difference simplifies to zero."""
    residual = _exact(left) - _exact(right)
    entries = list(residual) if residual.is_Matrix else [residual]
    return Step(says, all(map(_vanishes, entries)))


def positive(says: str, expression: Any) -> Step:
    """The sign follows from the assumptions declared on the symbols."""
    return Step(says, any(form.is_extended_positive for form in _forms(_exact(expression))))


def negative(says: str, expression: Any) -> Step:
    return positive(says, -expression)


def nonnegative(says: str, expression: Any) -> Step:
    return Step(says, any(form.is_extended_nonnegative for form in _forms(_exact(expression))))


def holds(says: str, relation: Any, *, refutes: bool = False) -> Step:
    """A SymPy relation, such as an inequality between exact numbers, is true."""
    if not isinstance(relation, Boolean):
        raise TypeError(f"{says!r} is not a SymPy relation; use numerically() for a float test")
    return Step(says, sp.simplify(_exact(relation)) is sp.true, refutes=refutes)


def differs(says: str, printed: Any, true: Any) -> Step:
    """A counterexample: two exact numbers, the printed result and the true one, differ."""
    gap = _exact(printed) - _exact(true)
    return Step(says, bool(gap.is_number and _clearly_nonzero(gap)), refutes=True)


def numerically(says: str, passed: Any, *, refutes: bool = False) -> Step:
    """Evidence from floating-point computation. It never counts as proof."""
    return Step(says, bool(passed), "numerical", refutes)


def _exact(expression: Any) -> Any:
    expression = sp.sympify(expression)
    if expression.has(sp.Float):
        raise TypeError(f"a symbolic step needs exact numbers (sp.Rational), not {expression}")
    return expression


def _clearly_nonzero(number: Any) -> bool:
    value = number.evalf(40, chop=sp.Float("1e-30"))
    return bool(value.is_finite and value.is_zero is False and abs(value) > 1e-25)


def _fails_at_a_point(residual: Any) -> bool:
    """Look for a quick disproof, since simplifying a false identity can take minutes."""
    if residual.has(AppliedUndef, sp.Derivative, sp.Integral, sp.Sum, sp.Limit, sp.Indexed):
        return False
    point = {}
    for k, symbol in enumerate(sorted(residual.free_symbols, key=str)):
        size = sp.Integer(k + 2) if symbol.is_integer else sp.Rational(k + 3, 2 * k + 7)
        point[symbol] = -size if symbol.is_nonpositive else size
    return _clearly_nonzero(residual.subs(point))


def _vanishes(residual: Any) -> bool:
    if residual == 0:
        return True
    return not _fails_at_a_point(residual) and any(form == 0 for form in _forms(residual))


def _forms(expression: Any) -> Iterator[Any]:
    """Rewrite an expression in ways that keep its value, cheapest first."""
    yield expression
    yield sp.factor(expression)
    simplified = sp.simplify(expression)
    yield simplified
    yield sp.factor(simplified)
    yield sp.simplify(sp.powsimp(sp.expand(sp.powdenest(expression))))
