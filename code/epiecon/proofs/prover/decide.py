"""Reduce a goal to smooth inequalities: split cases, use equations, and check definedness."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from epiecon.proofs.prover.atoms import Atoms, factored
from epiecon.proofs.prover.forks import Fork, first_fork
from epiecon.proofs.prover.pivots import Pivot, pivot
from epiecon.proofs.prover.points import points_for, value_at
from epiecon.proofs.prover.search import FEW_NODES, Node, search
from epiecon.proofs.prover.signs import (
    POSITIVE,
    Refuted,
    Seen,
    Sign,
    Unproved,
    assumptions,
    manifest,
)

Facts = tuple[Sign, ...]


class Unknown(sp.Expr):
    """A quantity with no formula. The prover treats it as a new symbol."""

    is_commutative = is_real = True
    is_number = False


_OPAQUE = (Unknown, AppliedUndef, sp.Derivative, sp.Subs, sp.Integral, sp.Sum, sp.Indexed)


def unknowns(expr: Any) -> list[Any]:
    """List the outermost parts that have no formula."""
    found, walk = [], sp.preorder_traversal(expr)
    for node in walk:
        if isinstance(node, _OPAQUE):
            found.append(node)
            walk.skip()
    return found


@cache
def _stand_in(unknown: Any) -> Any:
    return sp.Dummy(str(unknown), **assumptions(manifest(unknown)))


def _abstract(sign: Sign) -> Sign:
    if sign.expr.has(sp.Float):
        raise TypeError(f"a proof needs exact numbers (sp.Rational), not those of {sign.expr}")
    sign = sign.replace({unknown: _stand_in(unknown) for unknown in unknowns(sign.expr)})
    if vague := [symbol for symbol in sign.expr.free_symbols if not symbol.is_real]:
        raise TypeError(f"declare {vague[0]} real, positive or the like")
    return sign


def _abstract_all(facts: Iterable[Sign]) -> Facts:
    return tuple(dict.fromkeys(f for f in map(_abstract, facts) if not f.is_plain()))


def establish(goal: Sign, facts: Iterable[Sign]) -> None:
    """Raise `Unproved` unless the goal is defined and true wherever all the facts hold."""
    _by_cases(_abstract(goal), _abstract_all(facts))


def holds(goal: Sign, facts: Iterable[Sign]) -> bool:
    try:
        establish(goal, facts)
    except Unproved:
        return False
    return True


def is_possible(facts: Iterable[Sign]) -> bool:
    """Tell whether a point can be found that meets the facts."""
    facts = _abstract_all(facts)
    for fact in facts:
        if (fork := first_fork(fact.expr)) is not None:
            return any(is_possible(_on(side, fork, facts, case)) for case, side in fork.cases())
    return bool(points_for(_solved(facts).inequalities))


def _on(side: int, fork: Any, facts: Facts, *more: Sign) -> Facts:
    return (*(Sign(fork.take(side, fact.expr), fact.op) for fact in facts), *more)


def _by_cases(goal: Sign, facts: Facts) -> None:
    smooth = tuple(fact for fact in facts if not fact.expr.has(Fork) and not fact.is_plain())
    fork = first_fork(goal.expr)
    if fork is None:
        failure = _failure(goal, smooth)
        forks = [first_fork(fact.expr) for fact in facts if fact.expr.has(Fork)]
        if failure is None:
            return
        if not forks:
            raise failure
        fork = forks[-1]
    elif failure := _failure(Sign(fork.args[0], "real"), smooth):
        raise failure
    settled = next((pair for pair in fork.settled_by() if not _failure(pair[0], smooth)), None)
    for case, side in [settled] if settled else fork.cases():
        _by_cases(Sign(fork.take(side, goal.expr), goal.op), _on(side, fork, facts, case))


class Solved(NamedTuple):
    """Facts with their equations solved. `stuck` are the equations that could not be."""

    pivots: tuple[Pivot, ...]
    inequalities: Facts
    stuck: Facts

    def apply(self, goal: Sign) -> Sign:
        for each in self.pivots:
            goal = goal.replace({each.symbol: each.value})
        return goal


def _orders(facts: Facts) -> Facts:
    return tuple(fact for fact in facts if fact.op in (">", ">="))


@cache
def _solved(facts: Facts) -> Solved:
    equations = [fact for fact in facts if fact.op == "=="]
    others = tuple(fact for fact in facts if fact.op != "==")
    for equation in sorted(equations, key=lambda fact: sp.count_ops(fact.expr)):
        rest = tuple(fact for fact in facts if fact != equation)
        atoms = Atoms(_orders(others))
        side, factors = atoms.undecided(atoms.rational(equation.expr), weak_will_do=False)
        if not factors:
            return _solved(rest) if side == 0 else Solved((), (Sign(sp.S.Zero, ">"),), ())
        reduced = Sign(sp.Mul(*(factor for factor, _ in factors)), "==")
        if found := _solution(reduced, atoms, others):
            later = _solved(found.apply(rest))
            return later._replace(pivots=(found, *later.pivots))
    return Solved((), others, tuple(equations))


def _solution(equation: Sign, atoms: Atoms, others: Facts) -> Pivot | None:
    """Solve for the symbol that leaves least behind: an unknown first, and linearly if it can."""

    def proved(expr: Any) -> Seen | None:
        signs = (s for s in (1, -1) if not _failure(Sign(s * atoms.restored(expr), ">"), others))
        return next((Seen(side, True) for side in signs), None)

    def cost(found: Pivot) -> Any:
        owed = sum(not fact.is_plain() for fact in found.owed)
        is_unknown = found.symbol.is_Dummy and not found.symbol.name.startswith("slack")
        return not is_unknown, not equation.expr.is_polynomial(found.symbol), owed

    symbols = sorted(atoms.restored(equation.expr).free_symbols, key=str)
    for sign in (atoms.evident, proved):
        found = [each for symbol in symbols if (each := pivot(equation, symbol, atoms, sign))]
        if found:
            return min(found, key=lambda each: (*cost(each), sp.count_ops(each.value)))
    return None


@cache
def _failure(goal: Sign, facts: Facts) -> Unproved | None:
    """Give the reason why a goal with no forks is not proved, or None if it is."""
    is_plain = goal.op == "real" or goal.is_plain() or any(map(goal.follows_from, facts))
    if is_plain and all(need.is_plain() for need in _needs(goal.expr)):
        return None
    try:
        solved = _solved(facts)
        if not points_for(solved.inequalities) and _contradict(solved.inequalities):
            return None
        for need in _needs(goal.expr):
            if not need.is_plain():
                _settle(need, solved, f"it is not defined unless {need.expr} {need.op} 0")
        _settle(goal, solved)
    except Unproved as failure:
        return failure.with_traceback(None)
    return None


def _needs(expr: Any) -> Iterator[Sign]:
    """Give what must hold for each part to be a real number, the innermost first."""
    for node in dict.fromkeys(sp.postorder_traversal(expr)):
        if node in (sp.nan, sp.zoo, sp.I, sp.oo, -sp.oo):
            yield Sign(sp.S.Zero, "!=")
        elif isinstance(node, sp.log):
            yield Sign(node.args[0], ">")
        elif isinstance(node, sp.LambertW):
            yield Sign(node.args[0] + 1 / sp.E, ">=")
        elif node.is_Pow and not node.exp.is_Integer:
            yield Sign(node.base, ">=" if node.exp.is_Rational and node.exp > 0 else ">")
        elif node.is_Pow and node.exp < 0:
            yield Sign(node.base, "!=")


def _contradict(facts: Facts) -> bool:
    facts = _orders(facts)
    for k in reversed(range(len(facts))):
        denial, others = facts[k].negated(), (*facts[:k], *facts[k + 1 :])
        if points_for(others) and not _failure(denial, others):
            return True
    return bool(facts) and not points_for(facts[:-1]) and _contradict(facts[:-1])


def _settle(goal: Sign, solved: Solved, why: str = "") -> None:
    try:
        try:
            _decide(solved.apply(goal), solved.inequalities)
        except Unproved:
            if not solved.stuck:
                raise
            _without_meanings(solved.apply(goal), solved)
    except Unproved as failure:
        raise type(failure)(f"{why}, and {failure}" if why else str(failure)) from None


def _without_meanings(goal: Sign, solved: Solved) -> None:
    """Use equations that cannot be solved until their powers and logarithms count as symbols."""
    atoms = Atoms(_orders(solved.inequalities))
    goal, *equations = (Sign(atoms.rational(f.expr), f.op) for f in (goal, *solved.stuck))
    now = _solved((*atoms.facts, *atoms.comparisons(), *equations))
    try:
        _decide(now.apply(goal), now.inequalities)
    except Refuted:
        raise Unproved("it does not follow from the equations that are known") from None


def _decide(goal: Sign, facts: Facts) -> None:
    if goal.expr.has(sp.nan, sp.zoo):
        raise Unproved("it divides by zero")
    if goal.op == "real" or goal.is_plain() or any(map(goal.follows_from, facts)):
        return
    points = points_for(facts, goal.expr.free_symbols)
    sides = _sides(goal.expr, points)
    wrong = {"==": (1, -1), "!=": () if len(sides) > 1 else (0,)}.get(goal.op, (-1,))
    for side in wrong + (0,) * (goal.op == ">" and set(sides) == {0}):
        if side in sides:
            at = ", ".join(f"{s.name} = {float(x):.4g}" for s, x in sides[side].items())
            raise Refuted(f"it is false at {at}" if at else "it is false")
    if goal.op == ">" and _may_vanish(goal.expr, facts):
        raise Refuted("it may be zero")
    if goal.op in ("==", ">=") and set(sides) <= {0} and _vanishes(goal.expr, _orders(facts)):
        return
    if goal.op == "!=":
        tried = [side for side in (1, -1) if -side not in sides]
        shown = any(_shown(Sign(side * goal.expr, ">"), facts) for side in tried) or any(
            _in_each(goal, facts, [(fact.expr, ">"), (-fact.expr, ">")])
            for fact in facts
            if fact.op == "!="
        )
    elif goal.op == "==":
        shown = all(search(Sign(side * goal.expr, ">="), _orders(facts)) for side in (1, -1))
    else:
        shown = _shown(goal, facts)
    if not shown:
        raise Unproved("no proof of it was found; lead up to it in smaller steps")


def _may_vanish(expr: Any, facts: Facts) -> bool:
    """Try the unknowns at zero, where no random point falls."""
    zeros = {x: sp.S.Zero for x in expr.free_symbols if x.is_Dummy and not x.is_nonzero}
    there = (fact.replace(zeros) for fact in facts)
    return expr.xreplace(zeros) == 0 and bool(points_for(_abstract_all(there)))


def _sides(expr: Any, points: list[dict[Any, Any]]) -> dict[int, dict[Any, Any]]:
    """Give one point for each sign that the expression takes."""
    values = [(value_at(expr, point), point) for point in reversed(points)]
    return {int(x > 0) - int(x < 0): point for x, point in values if x is not None}


def _vanishes(expr: Any, facts: Facts) -> bool:
    return bool(factored(Atoms(facts).rational(expr))[0] == 0 or sp.simplify(expr) == 0)


def _shown(goal: Sign, facts: Facts) -> bool:
    """Prove an inequality factor by factor, or failing that by cases."""
    if any(map(goal.follows_from, facts)):
        return True
    node = Node(goal, _orders(facts))
    if node.is_proved or not node.factors:
        return node.is_proved
    factors = [(node.atoms.restored(factor), power) for factor, power in node.factors]
    points = points_for(facts, goal.expr.free_symbols)
    sides = [set(_sides(factor, points)) - {0} for factor, _ in factors]
    if len(factors) > 1 or factors[0][1] > 1:
        for (factor, _), seen in zip(factors, sides, strict=True):
            if len(seen) > 1:
                return _in_each(goal, facts, [(factor, ">"), (-factor, ">"), (factor, "==")])
        if all(sides):
            pairs = [(seen.pop(), *pair) for seen, pair in zip(sides, factors, strict=True)]
            agrees = node.side * sp.Mul(*(side**power for side, _, power in pairs)) > 0
            if agrees and all(_shown(Sign(s * f, goal.op), facts) for s, f, _ in pairs):
                return True
    orders = _orders(facts)
    if search(goal, orders, FEW_NODES) or _by_squares(goal, orders):
        return True
    # Random points can miss a small region where it fails, so walk toward one before a long search.
    if points_for((*facts, Sign(-goal.expr, ">"))):
        return False
    if search(goal, _needed(goal, orders), 3 * FEW_NODES) or search(goal, orders):
        return True
    # A weak bound often hides two easy cases.
    used = goal.expr.free_symbols
    weak = [fact.expr for fact in facts if fact.op == ">=" and fact.expr.free_symbols & used]
    weak += sorted((s for s in used if s.is_nonnegative and not s.is_positive), key=str)
    for edge in weak[:1]:
        inside = {edge: sp.Dummy(edge.name, positive=True)} if edge.is_Symbol else {}
        others = tuple(fact for fact in facts if fact != Sign(edge, ">="))
        strict = tuple(fact.replace(inside) for fact in (*others, Sign(edge, ">")))
        return not _failure(goal.replace(inside), strict) and _in_each(goal, others, [(edge, "==")])
    return False


def _by_squares(goal: Sign, facts: Facts) -> bool:
    """A positive root exceeds anything whose square is smaller than its own."""
    for term in sp.Add.make_args(goal.expr):
        has_root = any(each.as_base_exp()[1] == sp.S.Half for each in sp.Mul.make_args(term))
        if has_root and manifest(term) == POSITIVE:
            return search(Sign(term**2 - (goal.expr - term) ** 2, goal.op), facts, FEW_NODES)
    return False


def _needed(goal: Sign, facts: Facts) -> Facts:
    """Drop each fact without which the goal still seems true, since it would only distract."""
    for fact in sorted(facts, key=lambda fact: -sp.count_ops(fact.expr)):
        rest = tuple(each for each in facts if each != fact)
        if set(_sides(goal.expr, points_for(rest, goal.expr.free_symbols))) in ({1}, {0, 1}):
            facts = rest
    return facts


def _in_each(goal: Sign, facts: Facts, cases: list[tuple[Any, str]]) -> bool:
    added = [Sign(*case) for case in cases]
    return all(case not in facts and not _failure(goal, (*facts, case)) for case in added)
