"""The first release's `claim` and its steps, kept for programs that were written with them.

Such a claim's words are typed beside its check, so the book's ledger refuses it.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from epiecon.proofs.claims import Claim, Step, Verdict
from epiecon.proofs.errata import Erratum, Status
from epiecon.proofs.printer import latex


class Formula(NamedTuple):
    """A stated result: the LaTeX of its left side, and its right side in SymPy."""

    name: str
    expression: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class TypedClaim(Claim):
    """A claim in words. Its check receives the `formulas` by name, and must derive them."""

    label: Status
    text: str
    check: Callable[..., Iterator[Step]]
    condition: str = ""
    argued: str = ""
    formulas: Mapping[str, Formula] = field(default_factory=dict)

    @property
    def statement(self) -> str:
        shown = [f"$$\n{name} = {latex(value)}\n$$" for name, value in self.formulas.values()]
        notes = {"Condition": self.condition, "Argued in the text, not by machine": self.argued}
        return "\n\n".join([self.text, *shown, *(f"*{k}.* {x}" for k, x in notes.items() if x)])

    @property
    def standing(self) -> Status | None:
        return None if self.erratum and self.erratum.status is self.label else self.label

    @property
    def expressions(self) -> dict[str, Any]:
        return {name: formula.expression for name, formula in self.formulas.items()}

    def agrees(self, derived: Any, stated: Any) -> bool:
        return equal("", derived, stated).passed

    def verify(self, **replaced: Any) -> Verdict:
        """Run the check up to its first failure, on the stated formulas or on replacements."""
        steps: list[Step] = []
        for step in self.check(**(self.expressions | replaced)):
            steps.append(step)
            if not step.passed:
                return Verdict(False, tuple(steps), f"this step fails: {step.says}")
        problem = self._unearned(steps)
        return Verdict(not problem, tuple(steps), problem)

    def _unearned(self, steps: list[Step]) -> str:
        if not steps:
            return "the check takes no step"
        proved = self.label in {Status.PROVED, Status.CONDITIONAL}
        if proved and any(step.method == "numerical" for step in steps):
            return "a numerical step cannot prove a claim"
        if self.label is Status.FALSE and not any(step.refutes for step in steps):
            return "a claim that is false as printed needs a counterexample"
        return ""


def claim(
    *,
    status: Status,
    statement: str,
    printed: str = "",
    reason: str = "",
    **entry: Any,
) -> Callable[[Callable[..., Iterator[Step]]], TypedClaim]:
    """Turn a generator of steps into a claim with the given fields."""
    departs = status in (Status.FALSE, Status.MISPRINT)
    needed = {"printed": departs, "condition": status is Status.CONDITIONAL}
    for name, value in {"printed": printed, "condition": entry.get("condition")}.items():
        if needed[name] and not value:
            raise ValueError(f"claim {entry['id']} is {status!s}, so it needs `{name}`")
    erratum = Erratum(status, printed, reason) if departs else None
    if printed and not departs:
        entry["note"] = f"As printed: {printed}"
    return lambda check: TypedClaim(
        label=status, text=statement, erratum=erratum, check=check, **entry
    )


def _step(says: str, passed: bool, *, refutes: bool = False) -> Step:
    return Step(says, passed, "symbolic", refutes)


def equal(says: str, left: Any, right: Any) -> Step:
    """Two expressions or matrices are identical: their difference simplifies to zero."""
    residual = _exact(left) - _exact(right)
    entries = list(residual) if residual.is_Matrix else [residual]
    return _step(says, all(map(_vanishes, entries)))


def positive(says: str, expression: Any) -> Step:
    """The sign follows from the assumptions declared on the symbols."""
    return _step(says, any(form.is_extended_positive for form in _forms(_exact(expression))))


def negative(says: str, expression: Any) -> Step:
    return positive(says, -expression)


def nonnegative(says: str, expression: Any) -> Step:
    return _step(says, any(form.is_extended_nonnegative for form in _forms(_exact(expression))))


def holds(says: str, relation: Any, *, refutes: bool = False) -> Step:
    """A SymPy relation, such as an inequality between exact numbers, is true."""
    if not isinstance(relation, Boolean):
        raise TypeError(f"{says!r} is not a SymPy relation; use numerically() for a float test")
    return _step(says, sp.simplify(_exact(relation)) is sp.true, refutes=refutes)


def differs(says: str, printed: Any, true: Any) -> Step:
    """A counterexample: two exact numbers, the printed result and the true one, differ."""
    gap = _exact(printed) - _exact(true)
    return _step(says, bool(gap.is_number and _clearly_nonzero(gap)), refutes=True)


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
