"""Where a paper and the book part, and the check that an accusation must pass."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import sympy as sp

from epiecon.proofs.context import Context
from epiecon.proofs.prover import Unproved
from epiecon.proofs.prover.forks import Fork
from epiecon.proofs.sampling import TOLERANCE, draws, reading_at
from epiecon.proofs.statements import All, Clause, Equals, Let, Relation, stated
from epiecon.proofs.wording import Narrator, paragraphs


class Status(StrEnum):
    PROVED = "proved"
    CONDITIONAL = "proved under a condition"
    FALSE = "false as printed"
    DIFFERS = "differs in our reconstruction"
    NUMERICAL = "numerical evidence only"
    MISPRINT = "misprint"
    UNAVAILABLE = "cannot be checked"


@dataclass(frozen=True)
class Erratum:
    """What a paper has `printed`, in its own words as far as possible, and why we depart from it.

    `reading` is the same as a statement, under the paper's own hypotheses, and it must fail `at` a
    point that meets them and the model's domain. With `by_solver`, the numerical code decides.
    If the paper says only that it can happen, it must fail `everywhere`, and needs no point.
    `matters` marks the few errata that change one of the paper's conclusions.
    """

    status: Status
    printed: str
    reason: str = ""
    reading: Any = None
    at: Mapping[Any, Any] = field(default_factory=dict)
    by_solver: bool = False
    everywhere: bool = False
    matters: bool = False

    def __post_init__(self) -> None:
        if self.status not in (Status.FALSE, Status.MISPRINT, Status.DIFFERS):
            raise ValueError(f"an erratum cannot be {self.status!s}")
        if (self.reading is None) != (not self.at and not self.everywhere):
            raise ValueError("a counterexample needs both a `reading` and the point `at`")
        if self.status is Status.MISPRINT and not self.reason:
            raise ValueError("a misprint needs the `reason` for thinking it one")

    def refute(self, context: Context) -> str:
        """Check the counterexample, and describe it."""
        reading = stated(self.reading)
        if self.everywhere:
            for clause in reading.clauses():
                context.check(clause)
                context.enter(clause.conditions).show(clause.body.negated())
            words = reading.words(Narrator(context.setting))
            return paragraphs([f"no values of the parameters make it true that {words}"])
        pins = tuple(Relation(x, "==", sp.sympify(value)) for x, value in self.at.items())
        if sp.Tuple(*self.at.values()).has(sp.Float):
            raise TypeError("a counterexample needs exact numbers (sp.Rational)")
        failure = Unproved("the paper's statement holds there")
        for clause in reading.clauses():
            try:
                left, right = self._sides(context, clause, pins)
            except Unproved as error:
                failure = error
                continue
            narrator = Narrator(context.setting)
            values = All(*(Equals(pin.left, pin.right) for pin in pins)).words(narrator)
            tex = narrator.tex(clause.body.left)
            found = f"${tex}$ is {_number(left)}"
            if not clause.body.right.is_number:
                found += f", while ${narrator.tex(clause.body.right)}$ is {_number(right)}"
            by = "the solver finds that " * self.by_solver
            ours = "reconstruction" if self.status is Status.DIFFERS else "symbols"
            return paragraphs(
                [
                    f"in our {ours}, the paper's claim is that {reading.words(narrator)}",
                    f"but at {values}, {by}{found}",
                ]
            )
        raise Unproved(f"The counterexample fails. {failure}")

    def _sides(self, context: Context, clause: Clause, pins: tuple[Relation, ...]) -> list[float]:
        lets = [each for each in clause.conditions if isinstance(each, Let)]
        there = context.enter([*lets, *pins])
        if not there.is_possible():
            raise Unproved("Its point lies outside the model's domain.")
        setting, body = there.setting, clause.body
        if self.by_solver:
            reading = reading_at(setting, pins, next(draws(setting)))
            tests = [*(each for each in clause.conditions if each not in lets), body.negated()]
            if reading is None or not all(reading.meets(test, -TOLERANCE) for test in tests):
                raise Unproved("The solver finds no failure within the paper's hypotheses.")
            if loose := [
                x for x in setting.spell(body.left).free_symbols if not _pins(pins, x, there)
            ]:
                raise Unproved(f"Its point leaves {loose[0]} open.")
            return [reading[body.left], reading[body.right]]
        for test in (*(each for each in clause.conditions if each not in lets), body.negated()):
            there.show(test)
        gaps = [setting.spell(pin.left - pin.right) for pin in pins]
        (point,) = sp.solve(gaps, dict=True)
        return [_value(there.formula(side).xreplace(point)) for side in (body.left, body.right)]


def _pins(pins: tuple[Relation, ...], symbol: Any, context: Context) -> bool:
    """Tell whether the pins fix a primitive, each in its turn fixing one more."""
    fixed: set[Any] = set()
    for pin in pins * 2:
        if len(open_ := context.setting.spell(pin.left).free_symbols - fixed) == 1:
            fixed |= open_
    return symbol in fixed


def _value(number: Any) -> float:
    if number.free_symbols:
        raise Unproved(f"Its point leaves {number.free_symbols.pop()} open.")
    return float(number.replace(lambda part: isinstance(part, Fork), _branch))


def _branch(fork: Any) -> Any:
    return fork.args[1 if fork.args[0] > 0 else 2]


def _number(value: float) -> str:
    digits, _, power = f"{value:.3g}".partition("e")
    if power and 0 < int(power) < 6:
        return f"${float(f'{value:.3g}'):,.0f}$".replace(",", "{,}")
    return rf"${digits} \times 10^{{{int(power)}}}$" if power else f"${digits}$"
