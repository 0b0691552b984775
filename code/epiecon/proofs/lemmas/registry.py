"""The one list of lemmas, and what their rules share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import wraps
from typing import Any, Concatenate

import sympy as sp

from epiecon.proofs.prover.signs import assumed_of
from epiecon.proofs.quantities import At
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Clause, Math, Scoped, Statement, Throughout

# A rule gives the premises that must be proved, and the conclusions that may then be used.
Steps = tuple[list[Any], list[Any]]
LEMMAS: dict[str, "Lemma"] = {}


class Topic(StrEnum):
    """The headings under which the toolkit prints the lemmas."""

    FUNCTIONS = "Functions and roots"
    CHOICES = "Choices and equilibria"
    PATHS = "Paths"
    VALUES = "Value functions"
    CHANCE = "Means and chance"


@dataclass(frozen=True)
class Lemma:
    """A standard result. Its texts are Markdown, and must cover all that its rules conclude."""

    id: str
    topic: Topic
    title: str
    statement: str
    argument: str

    def __post_init__(self) -> None:
        if LEMMAS.setdefault(self.id, self) != self:
            raise ValueError(f"two lemmas have the id {self.id!r}")

    @property
    def link(self) -> str:
        return f"[{self.title[0].lower()}{self.title[1:]}](lemma-{self.id})"

    def rule(self, steps: Callable[Concatenate[Setting, ...], Steps]) -> Callable[..., "Use"]:
        """Turn a function of the setting and other arguments into a step that a proof can yield."""

        @wraps(steps)
        def use(*arguments: Any, **options: Any) -> Use:
            return Use(self, lambda setting: steps(setting, *arguments, **options))

        return use


@dataclass(frozen=True)
class Use(Statement):
    lemma: Lemma
    steps: Callable[[Setting], Steps]

    def clauses(self) -> Iterator[Clause]:
        yield Clause((), self)


def throughout(symbols: list[Any], *statements: Any) -> Statement:
    """Say that statements hold for all values of some symbols, or with none, at every state."""
    return Scoped([Throughout(tuple(symbols))], list(statements))


def allowed(setting: Setting, values: dict[Any, Any]) -> list[Statement]:
    """Say that values meet their symbols' assumptions, and the setting's domain."""
    signs = [sign for pair in values.items() for sign in assumed_of(pair[0], sp.S(pair[1]))]
    rules = [r for r in setting.domain if setting.spell(r.lhs - r.rhs).free_symbols & set(values)]
    return [
        *(Math(sign.expr, sign.op, 0) for sign in signs),
        *(Math(At(rule.lhs - rule.rhs, values), rule.rel_op, 0) for rule in rules),
    ]


def meaning(setting: Setting, symbol: Any, kind: type) -> Any:
    """Give the quantity that a symbol stands for."""
    found = setting.definitions.get(symbol, symbol)
    if not isinstance(found, kind):
        raise TypeError(f"{symbol} must be defined as a {kind.__name__}")
    return found


# Slopes in a setting with `implicit` symbols use this one by themselves.
IMPLICIT = Lemma(
    "implicit-function",
    Topic.FUNCTIONS,
    "The implicit function theorem",
    r"If $F(u, \theta) = 0$, $F$ is smooth and $F_u \ne 0$, then the solution $u$ moves smoothly "
    r"with $\theta$, at the rate $-F_\theta / F_u$. With several equations, $F_u$ is a matrix.",
    r"Near the solution $F$ is almost linear, and strictly monotone in $u$, so it keeps one "
    r"zero. Differentiating $F(u(\theta), \theta) = 0$ gives the rate.",
)
