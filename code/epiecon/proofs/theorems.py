"""A claim that is its own box, and a labeled equation that is its own display."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import sympy as sp

from epiecon.proofs.claims import Claim, Verdict
from epiecon.proofs.context import Context, Record
from epiecon.proofs.errata import Status
from epiecon.proofs.prover import Unproved
from epiecon.proofs.quantities import Dot, plain
from epiecon.proofs.sampling import sample
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import (
    All,
    Equals,
    If,
    Let,
    Math,
    Relation,
    Statement,
    each_corrupted,
    each_dropped,
    stated,
    under,
)
from epiecon.proofs.wording import Narrator, check_name, paragraphs

Proof = Callable[[], Iterable[Any]]


@cache
def _groundwork(setting: Setting, given: tuple[Any, ...], proof: Proof) -> Context:
    """Take a proof's steps. A theorem shares them with the corruptions of its conclusions."""
    record = Record()
    context = Context.of(setting, record).enter(All(*given).conditions())
    for step in proof():
        if isinstance(step, Theorem):
            record.facts += step.record.facts
            record.lemmas |= step.record.lemmas
        else:
            context.prove(stated(step), as_hint=True)
    return context


@dataclass(frozen=True, kw_only=True, eq=False)
class Theorem(Claim):
    """Hypotheses and conclusions in a `setting`, from which both the box and the check are made.

    `given` are the hypotheses, and each of `says` is a sentence of the box. The ledger adds the
    sentences of `also`. `proof` yields what they need first: lemmas, other theorems and steps.
    """

    title: str
    setting: Setting
    given: Sequence[Any] = ()
    says: Sequence[Any]
    also: Sequence[Any] = ()
    proof: Proof = tuple

    def __post_init__(self) -> None:
        check_name(self.title)
        for name in ("given", "says", "also"):
            object.__setattr__(self, name, [stated(each) for each in getattr(self, name)])
        if not self.says:
            raise ValueError(f"{self.id} says nothing")
        if self.erratum and self.erratum.status is not Status.MISPRINT and not self._is_refuted:
            raise ValueError(f"{self.id} is {self.status!s}, so it needs a counterexample")

    @property
    def _is_refuted(self) -> bool:
        return self.erratum is not None and self.erratum.reading is not None

    @property
    def statement(self) -> str:
        narrator = Narrator(self.setting)
        opening = []
        if self.given:
            is_plain = all(type(s) in (Math, Let) or s.parts() for s in All(*self.given).walk())
            opening = [
                f"{'let' if is_plain else 'suppose that'} {All(*self.given).words(narrator)}"
            ]
        return paragraphs([*opening, *(sentence.words(narrator) for sentence in self.says)])

    @property
    def addendum(self) -> str:
        narrator = Narrator(self.setting)
        return paragraphs([sentence.words(narrator) for sentence in self.also])

    @property
    def standing(self) -> Status:
        partial = all(isinstance(each, If) and each.otherwise is None for each in self.says)
        return Status.CONDITIONAL if self.given or partial else Status.PROVED

    @cached_property
    def conclusions(self) -> Statement:
        return All(*self.says, *self.also)

    @property
    def expressions(self) -> dict[str, Any]:
        named = (each for each in self.conclusions.walk() if isinstance(each, Math) and each.name)
        return {each.name: plain(each.sides[-1]) for each in named}

    def agrees(self, derived: Any, stated: Any) -> bool:
        """Compare two formulas under the hypotheses, and those of any sentence that has one."""
        start = Context(self.setting, Record()).enter(All(*self.given).conditions())
        if sp.expand(derived - stated) == 0:
            return True
        clauses = (c for c in self.conclusions.clauses() if plain(c.body.right) == stated)
        try:
            start.enter(next(clauses).conditions).show(Relation(sp.sympify(derived), "==", stated))
        except Unproved:
            return False
        return True

    @cached_property
    def record(self) -> Record:
        """Prove every conclusion, or raise `Unproved`."""
        ready = _groundwork(self.setting, tuple(self.given), self.proof)
        record = Record([*ready.record.facts], {**ready.record.lemmas})
        context = replace(ready, record=record)
        context.prove(self.conclusions)
        for clause in self.conclusions.clauses():
            context.check(clause)
        return record

    def verify(self) -> Verdict:
        return self._verdict

    @cached_property
    def _verdict(self) -> Verdict:
        _ = self.statement, self.addendum  # Prose that breaks the rules raises here.
        try:
            record = self.record
            clauses = under(All(*self.given).conditions(), self.conclusions)
            samples = sum(sample(self.setting, clause) for clause in clauses)
            refutes = self.erratum and self._is_refuted and self.erratum.refute
            counterexample = refutes(Context(self.setting, record)) if refutes else ""
        except Unproved as failure:
            return Verdict(False, problem=str(failure))
        return Verdict(True, counterexample=counterexample, record=record, samples=samples)

    def corruptions(self) -> Iterator["Theorem"]:
        """Give each near miss: a wrong sign or direction, or a hypothesis less."""
        for says in each_corrupted(self.says):
            yield replace(self, says=says)
        for also in each_corrupted(self.also):
            yield replace(self, also=also)
        for fewer in each_dropped(self.given):
            yield replace(self, given=fewer)


def theorem(**entry: Any) -> Callable[[Proof], Theorem]:
    """Turn a generator of the steps of a proof into a `Theorem` with the given fields."""
    return lambda proof: Theorem(proof=proof, **entry)


class Equation:
    """A labeled equation of a setting, made of rows, each of which is one item or a list of them.

    An item is a defined symbol or `Dot(state)`, which is shown with its definition, or else a
    `Math`, which must follow from the definitions, or from the theorem that it `restates`.
    """

    def __init__(self, label: str, setting: Setting, *rows: Any, restates: Any = None) -> None:
        self.id, self.setting, self.restates = label, setting, restates
        self.rows = [
            [self._item(x) for x in (row if isinstance(row, list) else [row])] for row in rows
        ]

    def _item(self, item: Any) -> Math:
        if isinstance(item, Math):
            return item
        known = {**self.setting.definitions, **{Dot(x): y for x, y in self.setting.rates.items()}}
        if item not in known:
            raise ValueError(f"{self.setting.title} does not define {item}")
        return Equals(item, known[item])

    @property
    def statement(self) -> str:
        narrator, many = Narrator(self.setting), len(self.rows) > 1
        rows = [
            r", \qquad ".join(
                item.tex(narrator, display=True, aligned=many and not k)
                for k, item in enumerate(row)
            )
            for row in self.rows
        ]
        return narrator.displayed(r", \\ ".join(rows), self.id)

    @property
    def conclusions(self) -> Statement:
        return All(*(item for row in self.rows for item in row))

    @cached_property
    def record(self) -> Record:
        record = Record(list(self.restates.record.facts)) if self.restates else Record()
        given = All(*self.restates.given).conditions() if self.restates else ()
        Context.of(self.setting, record).enter(given).prove(self.conclusions)
        return record

    def verify(self) -> Verdict:
        try:
            record = self.record
            samples = sum(sample(self.setting, clause) for clause in self.conclusions.clauses())
        except Unproved as failure:
            return Verdict(False, problem=str(failure))
        return Verdict(True, record=record, samples=samples)

    def corruptions(self) -> Iterator["Equation"]:
        for item in self.conclusions.parts():
            for wrong in item.corruptions():
                yield Equation(self.id, self.setting, wrong, restates=self.restates)
