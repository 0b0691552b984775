"""What a claim can say. Each statement gives its own words, its logic and its corruptions."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from epiecon.proofs.printer import SIGNS
from epiecon.proofs.quantities import Change, Dot, Elasticity, Node, Slope, Terms, Truth
from epiecon.proofs.wording import Narrator, listed

_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_REVERSED = {"!=": "==", "<": ">", ">": "<", "<=": ">=", ">=": "<="}


class Relation(NamedTuple):
    """The unit of proof. With `op` "smooth", `left` must be locally Lipschitz in the state."""

    left: Any
    op: str
    right: Any = sp.S.Zero

    def negated(self) -> "Relation":
        return self._replace(op=_OPPOSITE[self.op])


class Clause(NamedTuple):
    """`body` holds under `conditions`: relations, `Let`s and `Throughout`s, entered in order."""

    conditions: tuple[Any, ...]
    body: Any


class Statement:
    def clauses(self) -> Iterator[Clause]:
        raise NotImplementedError

    def words(self, narrator: Narrator) -> str:
        raise TypeError(f"{type(self).__name__} is a step of a proof, and has no words")

    def corruptions(self) -> Iterator["Statement"]:
        """Give near misses, none of which should pass."""
        return iter(())

    def parts(self) -> Sequence["Statement"]:
        return ()

    def conditions(self) -> tuple[Any, ...]:
        """Give what it means to assume this."""
        if any(clause.conditions for clause in self.clauses()):
            raise TypeError(f"a hypothesis cannot have conditions of its own, as {self} does")
        return tuple(clause.body for clause in self.clauses())

    def walk(self) -> Iterator["Statement"]:
        yield self
        for part in self.parts():
            yield from part.walk()


def stated(item: Any) -> Statement:
    """Accept a statement, a SymPy relation, or a list of them that must all hold."""
    if isinstance(item, Statement):
        return item
    if isinstance(item, list):
        return All(*item)
    if isinstance(item, sp.Rel):
        return Math(item.lhs, item.rel_op, item.rhs)
    raise TypeError(f"{item!r} is no statement. If SymPy has decided it already, write it as Math")


def each_corrupted(parts: Sequence[Any]) -> Iterator[list[Any]]:
    for k, part in enumerate(parts):
        for wrong in part.corruptions() if isinstance(part, Statement) else ():
            yield [*parts[:k], wrong, *parts[k + 1 :]]


def each_dropped(conditions: Sequence[Statement]) -> Iterator[list[Statement]]:
    for k, condition in enumerate(conditions):
        if not isinstance(condition, Sufficient):
            yield [*conditions[:k], *conditions[k + 1 :]]


def _near_misses(value: Any) -> Iterator[Any]:
    """Change the sign, the size, and the sign of one term."""
    yield from [sp.S.One] if value == 0 else [-value, 2 * value]
    sums = (node for node in sp.preorder_traversal(value) if node.is_Add or type(node) is Terms)
    if (total := next(sums, None)) is not None:
        yield value.xreplace({total: total.func(*total.args[:-1], -total.args[-1])})


class Math(Statement):
    """A formula, or a chain of them: `Math(a, "<=", b, "<", c)`.

    `display` sets it on its own line, and so does an equation's `label`. With `stacked`, each link
    has a line. `CLAIM[name]` gives the last expression.
    """

    def __init__(
        self,
        *chain: Any,
        name: str = "",
        display: bool = False,
        label: str = "",
        stacked: bool = False,
    ) -> None:
        self.sides = [sp.sympify(side) for side in chain[::2]]
        self.ops = ["==" if op == "=" else op for op in chain[1::2]]
        if len(self.sides) != len(self.ops) + 1 or not self.ops or set(self.ops) - set(SIGNS):
            raise ValueError(f"Math takes expressions with one of {list(SIGNS)} between each two")
        self.name, self.label, self.stacked = name, label, stacked
        self.display = display or stacked or bool(label)

    def clauses(self) -> Iterator[Clause]:
        for relation in map(Relation, self.sides, self.ops, self.sides[1:]):
            yield Clause((), relation)

    def tex(self, narrator: Narrator, *, display: bool = False, aligned: bool = False) -> str:
        first, *rest = (narrator.tex(side, display=self.display or display) for side in self.sides)
        links = [f"{SIGNS[op]} {side}" for op, side in zip(self.ops, rest, strict=True)]
        if self.stacked:
            return f"{first} &" + r" \\ &".join(links)
        broken = any(r"\\ &" in link for link in links)
        return f"{'&' * (broken and not aligned)}{first} {'&' * aligned}{' '.join(links)}"

    def words(self, narrator: Narrator) -> str:
        tex = self.tex(narrator)
        return narrator.displayed(tex, self.label) if self.display else f"${tex}$"

    def _but(self, sides: list[Any], ops: list[str]) -> "Math":
        wrong = object.__new__(type(self))
        vars(wrong).update(vars(self), sides=sides, ops=ops)
        return wrong

    def corruptions(self) -> Iterator[Statement]:
        for k, op in enumerate(self.ops):
            if op != "==":
                yield self._but(self.sides, [*self.ops[:k], _REVERSED[op], *self.ops[k + 1 :]])
                continue
            for wrong in _near_misses(self.sides[k + 1]):
                yield self._but([*self.sides[: k + 1], wrong, *self.sides[k + 2 :]], self.ops)


def Equals(left: Any, right: Any, **options: Any) -> Math:
    return Math(left, "==", right, **options)


class Is(Math):
    """A formula with its subject named: "the threshold is $\\underline{I} = …$"."""

    def __init__(self, left: Any, right: Any, **options: Any) -> None:
        super().__init__(left, "==", right, **options)

    def words(self, narrator: Narrator) -> str:
        narrator.subjects = ()
        subject = narrator.subject(self.sides[0])
        return f"{subject} {narrator.verb('be')} {super().words(narrator)}"


class InWords(Math):
    """A relation put in words: "prevalence is above the threshold", "vigilance is zero"."""

    def __init__(self, *relation: Any, name: str = "") -> None:
        (first, *_) = relation
        chain = (first.lhs, first.rel_op, first.rhs) if len(relation) == 1 else relation
        super().__init__(*chain, name=name)

    def words(self, narrator: Narrator) -> str:
        (left, right), (op,) = self.sides, self.ops
        if isinstance(left, Elasticity) and op == "==":
            subject, cause = narrator.subject(left.args[0]), narrator.noun(left.args[1])
            return (
                f"{subject} {narrator.verb('have')} elasticity ${narrator.tex(right)}$ in {cause}"
            )
        signs = {">": "positive", "<": "negative", ">=": "never negative", "<=": "never positive"}
        leads = {"==": "", "!=": "not ", ">": "above ", "<": "below "}
        other = {0: "zero", 1: "one"}.get(right) or narrator.noun(right)
        rest = (leads | {">=": "at least ", "<=": "at most "})[op] + other
        subject = narrator.subject(left)
        return f"{subject} {narrator.verb('be')} {signs.get(op, rest) if right == 0 else rest}"


class Tends(Math):
    """A limit put in words: "it tends to zero as $\\mu \\to 0$"."""

    def __init__(self, y: Any, limit: Any, x: Any, end: Any) -> None:
        super().__init__(sp.Limit(y, x, end), "==", limit)

    def words(self, narrator: Narrator) -> str:
        (y, x, end, _), limit = self.sides[0].args, self.sides[1]
        subject = narrator.subject(y)
        target = "zero" if limit == 0 else f"${narrator.tex(limit)}$"
        move = rf"{narrator.tex(x)} \to {narrator.tex(end)}"
        return f"{subject} {narrator.verb('tend')} to {target} as ${move}$"


@dataclass(frozen=True)
class Let(Statement):
    """A hypothesis that gives a primitive, or a new symbol, a definition."""

    symbol: Any
    value: Any

    def conditions(self) -> tuple[Any, ...]:
        return (self,)

    def words(self, narrator: Narrator) -> str:
        return Equals(self.symbol, self.value).words(narrator)


TIME = "time"


@dataclass(frozen=True)
class Moves(Statement):
    """The direction in which each subject moves with each cause, wherever the hypotheses hold."""

    op: str
    subjects: tuple[Any, ...]
    causes: tuple[Any, ...]

    def clauses(self) -> Iterator[Clause]:
        for y in self.subjects:
            for x in self.causes:
                yield Clause((), Relation(Dot(y) if x is TIME else Slope(y, x), self.op))

    def words(self, narrator: Narrator) -> str:
        subject = narrator.subject(*self.subjects)
        weak = {">=": "cannot fall", "<=": "cannot rise"}.get(self.op)
        verb = weak or narrator.verb("rise" if self.op == ">" else "fall")
        again, narrator.causes = self.causes == narrator.causes, self.causes
        if again and len(self.causes) > 1:
            return f"{subject} {verb} in each case"
        if self.causes == (TIME,):
            return f"{subject} {verb} over time"
        if any(isinstance(cause, Change) for cause in self.causes):
            ways = [_as_it_moves(cause, narrator) for cause in self.causes]
            if len(ways) > 2:
                ways[-2] += ","
            return f"{subject} {verb} {listed(ways, 'or' if weak else 'and')}"
        alone = len(self.causes) == 1
        causes = [narrator.noun(x) if alone else f"${narrator.tex(x)}$" for x in self.causes]
        return f"{subject} {verb} with {listed(causes, 'or' if weak else 'and')}"

    def corruptions(self) -> Iterator[Statement]:
        for y in self.subjects:
            for x in self.causes:
                yield Moves(_REVERSED[self.op], (y,), (x,))


def _as_it_moves(cause: Any, narrator: Narrator) -> str:
    move = cause if isinstance(cause, Change) else Change(cause)
    held = f" with {narrator.noun(move.fixed)} held fixed" if move.fixed is not None else ""
    return f"as ${narrator.tex(move.cause)}$ {'falls' if move.falling else 'rises'}{held}"


def _moves(op: str) -> Any:
    return lambda y, *causes: Moves(op, tuple(y) if isinstance(y, list) else (y,), causes)


# Each takes a subject or a list of them, and then causes: symbols, `Change`s, or `TIME`.
Rises, Falls, NeverFalls, NeverRises = map(_moves, (">", "<", ">=", "<="))


class Holds(Node):
    """A property's truth, not yet spelled: its words, whether it is of a path, its subjects."""

    def spelled(self, setting: Any) -> Any:
        words, of_path, *subjects = self.args
        path = setting.path if of_path else sp.Tuple(sp.Tuple())
        return Truth(words, path, *map(setting.spell, subjects))


@dataclass(frozen=True)
class Property(Statement):
    """What no formula says, such as uniqueness. Only a lemma with the same words can conclude it.

    A `{}` in the words is the first subject.
    """

    text: str
    subjects: tuple[Any, ...] = ()
    _: KW_ONLY
    of_path: bool = False

    @property
    def truth(self) -> Any:
        return Holds(self.text, int(self.of_path), *self.subjects)

    def clauses(self) -> Iterator[Clause]:
        yield Clause((), Relation(self.truth, ">"))

    def words(self, narrator: Narrator) -> str:
        if "{}" in self.text:
            return self.text.replace("{}", narrator.subject(self.subjects[0]))
        narrator.subjects = ()
        return self.text

    def corruptions(self) -> Iterator[Statement]:
        yield replace(self, text=f"it is false that {self.text}")


class All(Statement):
    """Several statements, in a list with "and"."""

    def __init__(self, *parts: Any) -> None:
        self.items: list[Any] = [stated(part) for part in parts]

    def parts(self) -> Sequence[Statement]:
        return [item for item in self.items if isinstance(item, Statement)]

    def clauses(self) -> Iterator[Clause]:
        for part in self.parts():
            yield from part.clauses()

    def conditions(self) -> tuple[Any, ...]:
        return tuple(each for part in self.parts() for each in part.conditions())

    def words(self, narrator: Narrator) -> str:
        texts = [item.words(narrator) for item in self.items]
        if any(" and " in text or ", " in text for text in texts) and len(texts) > 1:
            return f"{', '.join(texts[:-1])}, and {texts[-1]}"
        return listed([texts[0], *(re.sub("^(it|they) ", "", text) for text in texts[1:])])

    def corruptions(self) -> Iterator[Statement]:
        return (All(*parts) for parts in each_corrupted(self.items))


class Say(All):
    """Several statements in connecting prose. Each `{}` takes a statement, or a bare symbol."""

    def __init__(self, template: str, *items: Any) -> None:
        self.template = template
        self.items = [i if isinstance(i, sp.Symbol | AppliedUndef) else stated(i) for i in items]
        if template.count("{}") != len(items) or not self.parts():
            raise ValueError(
                f"{template!r} needs one item for each {{}}, and at least one statement"
            )

    def words(self, narrator: Narrator) -> str:
        narrator.check_prose(self.template, [type(item) is Math for item in self.items])
        text, *pieces = self.template.split("{}")
        for before, item, after in zip([text, *pieces], self.items, pieces, strict=False):
            if any(word in before for word in narrator.setting.names.values()):
                narrator.subjects = ()
            is_symbol = not isinstance(item, Statement)
            text += (f"${narrator.tex(item)}$" if is_symbol else item.words(narrator)) + after
        return text

    def corruptions(self) -> Iterator[Statement]:
        return (Say(self.template, *items) for items in each_corrupted(self.items))


class Effects(All):
    """What one cause does to several things: "a rise in k raises u and h, and lowers T"."""

    def __init__(self, cause: Any, *, up: Sequence[Any] = (), down: Sequence[Any] = ()) -> None:
        self.cause = cause
        super().__init__(*(way(list(ys), cause) for way, ys in ((Rises, up), (Falls, down)) if ys))

    def words(self, narrator: Narrator) -> str:
        narrator.subjects = ()
        effects = [
            f"{'raise' if move.op == '>' else 'lower'}{'s' * (not narrator.modal)} "
            + listed([narrator.noun(y) for y in move.subjects])
            for move in self.items
        ]
        cause = self.cause.cause if isinstance(self.cause, Change) else self.cause
        again, narrator.causes = narrator.causes == (self.cause,), (self.cause,)
        lead = f"{'it' if again else f'a rise in {narrator.noun(cause)}'} {narrator.modal}".strip()
        return f"{lead} {(' and ' if narrator.modal else ', and ').join(effects)}"


class Sufficient(All):
    """A hypothesis that is enough, but that the proof could do without. No test drops it."""


def hypotheses(conditions: Any) -> list[Statement]:
    return [stated(each) for each in (conditions if isinstance(conditions, list) else [conditions])]


def under(conditions: Iterable[Any], statement: Statement) -> Iterator[Clause]:
    conditions = tuple(conditions)
    return (Clause(conditions + inner, body) for inner, body in statement.clauses())


def _denied(condition: Statement) -> Relation:
    found = condition.conditions()
    if len(found) != 1 or not isinstance(found[0], Relation):
        raise TypeError("only a single relation can be denied")
    return found[0].negated()


class If(Statement):
    """`then` holds under a condition or a list of them, and `otherwise` where a lone one fails.

    `word` opens the condition, which stands first unless `last`.
    """

    def __init__(
        self,
        conditions: Any,
        then: Any,
        *,
        otherwise: Any = None,
        word: str = "if",
        last: bool = False,
    ) -> None:
        if word not in ("if", "when", "while", "where", "with", "for"):
            raise ValueError(f"a condition cannot open with {word!r}")
        self.given, self.then = hypotheses(conditions), stated(then)
        self.otherwise = None if otherwise is None else stated(otherwise)
        self.word, self.last = word, last

    def parts(self) -> Sequence[Statement]:
        return [self.then] if self.otherwise is None else [self.then, self.otherwise]

    def clauses(self) -> Iterator[Clause]:
        yield from under(All(*self.given).conditions(), self.then)
        if self.otherwise is not None:
            yield from under([_denied(All(*self.given))], self.otherwise)

    def words(self, narrator: Narrator) -> str:
        if not self.given:
            return self.then.words(narrator)
        order = [All(*self.given), self.then][:: -1 if self.last else 1]
        first, second = (part.words(narrator) for part in order)
        if self.word == "if" and not self.last and second.startswith("$"):
            second = f"then {second}"
        text = f"{first} {self.word} {second}" if self.last else f"{self.word} {first}, {second}"
        if self.otherwise is None:
            return text
        return f"{text}. Otherwise {self.otherwise.words(narrator)}"

    def corruptions(self) -> Iterator[Statement]:
        for then, *rest in each_corrupted(self.parts()):
            yield If(self.given, then, otherwise=rest[0] if rest else None)
        if self.otherwise is not None:
            yield If(self.given, self.otherwise, otherwise=self.then)
        else:
            yield from (If(fewer, self.then) for fewer in each_dropped(self.given))


class Iff(All):
    """Two single relations that hold together or fail together."""

    def clauses(self) -> Iterator[Clause]:
        claimed, condition = self.items
        yield from under(condition.conditions(), claimed)
        yield Clause((_denied(condition),), _denied(claimed))

    def conditions(self) -> tuple[Any, ...]:
        return Statement.conditions(self)

    def words(self, narrator: Narrator) -> str:
        return " exactly when ".join(item.words(narrator) for item in self.items)

    def corruptions(self) -> Iterator[Statement]:
        return (Iff(*items) for items in each_corrupted(self.items))


class Throughout(NamedTuple):
    """A condition: these symbols, or with none the path's states, take every value they can.

    `on_path` keeps to the states that the path visits, where more may be known.
    """

    symbols: tuple[Any, ...] = ()
    on_path: bool = False


class Scoped(Statement):
    """A statement under conditions that have no words."""

    def __init__(self, conditions: Iterable[Any], statement: Any) -> None:
        self.scope, self.statement = tuple(conditions), stated(statement)

    def parts(self) -> Sequence[Statement]:
        return [self.statement]

    def clauses(self) -> Iterator[Clause]:
        return under(self.scope, self.statement)


class Always(Scoped):
    """A statement that holds at every time on the setting's path."""

    def __init__(self, statement: Any) -> None:
        super().__init__([Throughout(on_path=True)], statement)

    def words(self, narrator: Narrator) -> str:
        text = self.statement.words(narrator).removesuffix(" over time")
        return f"{text} at {'any time' if 'cannot' in text else 'all times'}"

    def corruptions(self) -> Iterator[Statement]:
        return map(Always, self.statement.corruptions())


class Sometimes(Scoped):
    """A statement that holds at one point, `at`. It is worded as what *can* happen."""

    def __init__(self, statement: Any, at: dict[Any, Any]) -> None:
        super().__init__((Relation(x, "==", sp.sympify(v)) for x, v in at.items()), statement)
        self.at = at

    def words(self, narrator: Narrator) -> str:
        parts = self.statement.parts() or [self.statement]
        if not all(isinstance(p, InWords) or getattr(p, "op", "") in ("<", ">") for p in parts):
            values = All(*(Equals(*pair) for pair in self.at.items())).words(narrator)
            return f"at {values}, {self.statement.words(narrator)}"
        narrator.modal = "can"
        text = self.statement.words(narrator)
        narrator.modal = ""
        return text

    def corruptions(self) -> Iterator[Statement]:
        return (Sometimes(wrong, self.at) for wrong in self.statement.corruptions())


class Universal(NamedTuple):
    """A condition: a relation that holds for every type, or every value of some other symbol."""

    relation: Relation
    symbol: Any


class Every(Statement):
    """A hypothesis about all types at once: `Every(ell, ell >= cutoff)`."""

    def __init__(self, symbol: Any, statement: Any) -> None:
        self.symbol, self.statement = symbol, stated(statement)

    def conditions(self) -> tuple[Any, ...]:
        return tuple(Universal(each, self.symbol) for each in self.statement.conditions())

    def words(self, narrator: Narrator) -> str:
        each = narrator.noun(self.symbol).removeprefix("the ")
        return f"{self.statement.words(narrator)} for every {each}"


@dataclass(frozen=True)
class Smooth(Statement):
    """A premise: an expression is built of smooth parts, maxima and minima, and so is Lipschitz."""

    expr: Any

    def clauses(self) -> Iterator[Clause]:
        yield Clause((), Relation(self.expr, "smooth"))
