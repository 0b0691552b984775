"""A proof in progress: what is assumed, what is known, and the one way to add to what is known."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import sympy as sp

from epiecon.proofs.lemmas.registry import IMPLICIT, Lemma, Use
from epiecon.proofs.printer import SIGNS, latex
from epiecon.proofs.prover import Refuted, Sign, Unproved, establish, holds, is_possible
from epiecon.proofs.prover.decide import unknowns
from epiecon.proofs.prover.forks import Fork, Kink
from epiecon.proofs.prover.signs import assumed_of
from epiecon.proofs.prover.slopes import without_slopes
from epiecon.proofs.quantities import Quantity, Slope, substitute
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import (
    Clause,
    Let,
    Property,
    Relation,
    Statement,
    Throughout,
    Universal,
    stated,
)

_ON_PATH = Relation(Property("the state is on the path", of_path=True).truth, ">")


class Fact(NamedTuple):
    """A spelled relation, which holds for all values of its symbols that meet the conditions."""

    conditions: tuple[Sign, ...]
    relation: Relation

    @property
    def is_formula(self) -> bool:
        """Tell whether it gives an unknown quantity a formula, which may then be differentiated."""
        left, op, right = self.relation
        is_equation = op == "==" and isinstance(left, Quantity) and not right.has(left)
        return is_equation and right.free_symbols <= left.free_symbols


@dataclass
class Record:
    """What a proof has established, and the lemmas on which it stands."""

    facts: list[Fact] = field(default_factory=list)
    lemmas: dict[Lemma, None] = field(default_factory=dict)


def _as_sign(relation: Relation) -> Sign:
    left, op, right = relation
    flipped = {"<": ">", "<=": ">="}
    return Sign(right - left, flipped[op]) if op in flipped else Sign(left - right, op)


def _spelled(relation: Relation, setting: Setting) -> Relation:
    return Relation(setting.spell(relation.left), relation.op, setting.spell(relation.right))


@cache
def _quantities(*exprs: Any) -> frozenset[Any]:
    found = (part for expr in exprs for part in unknowns(expr))
    return frozenset(part.expr if isinstance(part, sp.Derivative) else part for part in found)


@dataclass(frozen=True)
class Context:
    setting: Setting
    record: Record
    assumed: tuple[Relation | Universal, ...] = ()

    @classmethod
    def of(cls, setting: Setting, record: Record) -> "Context":
        _check_signs(setting)
        return cls(setting, record)

    @cached_property
    def hypotheses(self) -> tuple[Sign, ...]:
        relations = [each for rule in self.setting.domain for each in stated(rule).conditions()]
        relations += [Relation(zero, "==") for zero in self.setting.implicit.values()]
        relations += [getattr(each, "relation", each) for each in self.assumed]
        return tuple(_as_sign(_spelled(each, self.setting)) for each in relations)

    def enter(self, conditions: Iterable[Any]) -> "Context":
        now = self
        for condition in conditions:
            now = now._enter(condition)
        return now

    def _enter(self, condition: Any) -> "Context":
        if isinstance(condition, Let):
            for sign in assumed_of(condition.symbol, sp.sympify(condition.value)):
                self.show(Relation(sign.expr, sign.op))
            return replace(self, setting=self.setting.letting(condition.symbol, condition.value))
        if isinstance(condition, Throughout):
            self._check_free(set(condition.symbols or self.setting.rates), condition.on_path)
            return replace(self, assumed=(*self.assumed, *[_ON_PATH] * condition.on_path))
        relation = getattr(condition, "relation", condition)
        self.show(Relation(relation.left - relation.right, "real"))
        return replace(self, assumed=(*self.assumed, condition))

    def _check_free(self, symbols: set[Any], on_path: bool) -> None:
        for each in self.assumed:
            relation = each.relation if isinstance(each, Universal) else each
            used = self.setting.spell(relation.left - relation.right).free_symbols
            if each == _ON_PATH and not on_path:
                used = set(self.setting.rates)
            if held := symbols & used - {getattr(each, "symbol", None)}:
                raise Unproved(f"{held.pop()} must range freely here, but a hypothesis confines it")

    def is_possible(self) -> bool:
        formulas, _ = self._known(*(sign.expr for sign in self.hypotheses))
        return is_possible(_rewritten(self.hypotheses, formulas))

    def prove(self, statement: Statement, *, as_hint: bool = False) -> None:
        """Prove each clause, and keep those that later ones cannot simply derive again."""
        for conditions, body in statement.clauses():
            inner = self.enter(conditions)
            if isinstance(body, Use):
                inner._apply(body)
                continue
            inner.show(body)
            fact = inner._fact(body)
            is_algebra = _ON_PATH not in inner.assumed and not _quantities(*fact.relation[::2])
            if body.op != "smooth" and (not is_algebra or (as_hint and body.op != "==")):
                self.record.facts.append(fact)

    def _apply(self, use: Use) -> None:
        premises, conclusions = use.steps(self.setting)
        try:
            self.prove(stated(premises))
        except Unproved as failure:
            raise type(failure)(f"a premise of “{use.lemma.title}” fails. {failure}") from None
        self.record.lemmas[use.lemma] = None
        for conditions, body in stated(conclusions).clauses():
            self.record.facts.append(self.enter(conditions)._fact(body))

    def _fact(self, relation: Relation) -> Fact:
        return Fact(self.hypotheses, _spelled(relation, self.setting))

    def formula(self, expr: Any) -> Any:
        """Spell an expression, and put in every formula that is known for its quantities."""
        spelled = self.setting.spell(expr)
        return _rewrite(spelled, self._known(spelled)[0])

    def show(self, relation: Relation) -> None:
        """Raise `Unproved` unless the relation follows from the hypotheses and what is known."""
        if self.setting.implicit and sp.Tuple(*relation[::2]).has(Slope):
            self.record.lemmas[IMPLICIT] = None
        try:
            self._show(_as_sign(_spelled(relation, self.setting)))
        except Unproved as failure:
            left, right = (
                latex(side, self.setting.notation, inline=True) for side in relation[::2]
            )
            goal = f"{left} {SIGNS[relation.op]} {right}" if relation.op in SIGNS else left
            raise type(failure)(f"For ${goal}$, {failure}.") from None

    def _show(self, goal: Sign) -> None:
        formulas, others = self._known(goal.expr, *(sign.expr for sign in self.hypotheses))
        goal, *hypotheses = _rewritten([goal, *self.hypotheses], formulas)
        goal, others = without_slopes(goal, _rewritten(others, formulas), hypotheses)
        for each in self._smoothness(goal.expr) if goal.op == "smooth" else [goal]:
            # Facts that a goal does not need only slow the search, so try few before all.
            about = _quantities(each.expr)
            alike = [[f] for f in reversed(others) if about and _quantities(f.expr) == about]
            algebra = [f for f in others if not _quantities(f.expr)]
            algebra = [f for f in algebra if about or _is_handy(f, each.expr)]
            few = [[f] for f in others if each.follows_from(f)]
            few += [[*algebra, *f] for f in alike or [[]] if len(algebra + f) < len(others)]
            if any(holds(each, [*hypotheses, *facts]) for facts in few):
                continue
            try:
                establish(each, (*hypotheses, *others))
            except Refuted:
                if missing := sorted(map(str, _quantities(each.expr))):
                    raise Unproved(f"not enough is known of {', '.join(missing)}") from None
                raise

    def _smoothness(self, expr: Any) -> list[Sign]:
        """Give what makes an expression smooth, apart from kinks."""
        parts = unknowns(expr)
        outside = list(_outside(expr, parts))
        jumps = any(isinstance(node, Fork) and not isinstance(node, Kink) for node in outside)
        if jumps or any(part.free_symbols & set(self.setting.rates) for part in parts):
            raise Unproved("it may jump")
        roots = [node.base for node in outside if node.is_Pow and not node.exp.is_Integer]
        return [Sign(expr, "real"), *(Sign(base, ">") for base in roots)]

    def _known(self, *exprs: Any) -> tuple[dict[Any, Fact], list[Sign]]:
        """Give the facts in force that bear on these expressions: formulas, and then the others."""
        wanted = set(_quantities(*exprs))
        facts = [f for fact in self.record.facts if (f := _instance(fact, self.setting))]
        bearing: set[Fact] = set()
        while news := [f for f in facts if f not in bearing and _bears_on(f, wanted)]:
            bearing.update(news)
            wanted.update(*(_quantities(*fact.relation[::2]) for fact in news))
        formulas: dict[Any, Fact] = {}
        others = []
        for fact in dict.fromkeys(filter(bearing.__contains__, facts)):
            unmet = [each for each in fact.conditions if each not in self.hypotheses]
            given = _rewritten(self.hypotheses, formulas) if unmet else []
            if all(holds(each, given) for each in _rewritten(unmet, formulas)):
                if fact.is_formula:
                    formulas.setdefault(fact.relation.left, fact)
                else:
                    others.append(_as_sign(fact.relation))
        return formulas, others

    def check(self, clause: Clause) -> None:
        """Refuse a conclusion whose hypotheses no point meets, since anything would follow."""
        if not self.enter(clause.conditions).is_possible():
            raise Unproved("no point was found that meets the hypotheses.")


def _is_handy(fact: Sign, goal: Any) -> bool:
    """Tell whether a fact is too small to slow a search, or bounds a part of the goal."""
    bounds = fact.op != "==" and goal.has(fact.expr.as_coeff_Add()[1])
    return bool(bounds or sp.count_ops(fact.expr) <= 2)


def _bears_on(fact: Fact, wanted: set[Any]) -> bool:
    if fact.is_formula:
        return fact.relation.left in wanted
    about = _quantities(*fact.relation[::2])
    return not about or bool(about & wanted)


def _outside(expr: Any, parts: list[Any]) -> Iterator[Any]:
    if expr not in parts:
        yield expr
        for arg in expr.args:
            yield from _outside(arg, parts)


@cache
def _instance(fact: Fact, setting: Setting) -> Fact | None:
    """Put a setting's definitions into a fact that was proved for any values of those symbols."""

    def put(expr: Any) -> Any:
        defined = expr.free_symbols & set(setting.definitions)
        return substitute(expr, {symbol: setting.spell(symbol) for symbol in defined})

    try:
        left, op, right = fact.relation
        conditions = tuple(Sign(put(each.expr), each.op) for each in fact.conditions)
        return Fact(conditions, Relation(put(left), op, put(right)))
    except Unproved:
        return None


def _rewritten(signs: Iterable[Sign], formulas: dict[Any, Fact]) -> list[Sign]:
    return [Sign(_rewrite(sign.expr, formulas), sign.op) for sign in signs]


def _rewrite(expr: Any, formulas: dict[Any, Fact]) -> Any:
    if expr in formulas:
        return _rewrite(formulas[expr].relation.right, formulas)
    if isinstance(expr, sp.Derivative) and expr.expr in formulas:
        # A formula that holds only where x has one value says nothing of the slope in x.
        pinned = [each.expr for each in formulas[expr.expr].conditions if each.op == "=="]
        if any(each.free_symbols & set(expr.variables) for each in pinned):
            return expr
        return _rewrite(formulas[expr.expr].relation.right.diff(*expr.variable_count), formulas)
    if not formulas or unknowns(expr) in ([], [expr]):
        return expr
    return expr.func(*(_rewrite(arg, formulas) for arg in expr.args))


@cache
def _check_signs(setting: Setting) -> None:
    """SymPy simplifies by a defined symbol's assumptions, so its definition must bear them out."""
    context = Context(setting, Record())
    for symbol in setting.definitions:
        for sign in assumed_of(symbol, symbol):
            context.show(Relation(sign.expr, sign.op))
