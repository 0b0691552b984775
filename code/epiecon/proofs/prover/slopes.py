"""Use Bellman equations by substitution, since factoring several at once takes minutes."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from epiecon.proofs.prover.decide import unknowns
from epiecon.proofs.prover.forks import Fork
from epiecon.proofs.prover.signs import Sign


def without_slopes(
    goal: Sign, facts: list[Sign], hypotheses: Sequence[Sign]
) -> tuple[Sign, list[Sign]]:
    """Solve equations for partial derivatives that no inequality or hypothesis mentions."""
    equations = [f for f in facts if f.op == "==" and not f.expr.has(Fork)]
    held = [*hypotheses, *(f for f in facts if f not in equations)]
    free = {part for f in equations for part in unknowns(f.expr) if _is_partial(part)}
    free -= {part for f in held for part in unknowns(f.expr)}
    if goal.op != "==" or not free:
        return goal, facts
    # Marks keep a substitution out of the insides of other unknowns.
    parts = (part for f in (goal, *equations) for part in unknowns(f.expr))
    marks = {part: sp.Dummy(real=True, positive=part.is_positive) for part in parts}
    target, *zeros = (f.expr.xreplace(marks) for f in (goal, *equations))
    # A slope in a denominator or a logarithm could cancel, and hide where the goal is undefined.
    if not target.is_polynomial(*(marks[slope] for slope in free)):
        return goal, facts
    for slope in sorted(free, key=lambda part: (-part.derivative_count, str(part))):
        x = marks[slope]
        for zero in sorted(zeros, key=sp.count_ops):
            weight = zero.diff(x)
            if weight.is_nonzero and not weight.has(x):
                value = {x: -zero.xreplace({x: 0}) / weight}
                target = target.xreplace(value)
                zeros = [sp.expand(z.xreplace(value)) if z.has(x) else z for z in zeros]
                break
    back = {mark: part for part, mark in marks.items()}
    is_open = sp.expand(target) != 0
    left = [Sign(zero.xreplace(back), "==") for zero in zeros if is_open and zero != 0]
    return Sign(target.xreplace(back), "=="), [*(f for f in facts if f not in equations), *left]


def _is_partial(part: Any) -> bool:
    return isinstance(part, sp.Derivative) and len(part.expr.args) > 1 and part.expr.is_Function
