"""The prover's one kind of fact, and the signs that can be read straight off an expression."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import sympy as sp


class Unproved(Exception):
    """A check did not go through. The statement may yet be true."""


class Refuted(Unproved):
    """A statement is false at a point that meets its hypotheses."""


class Sign(NamedTuple):
    """`expr op 0`, where `op` is >, >=, == or !=. With "real", `expr` need only be defined."""

    expr: Any
    op: str

    def replace(self, mapping: Mapping[Any, Any]) -> "Sign":
        return Sign(sp.sympify(self.expr.xreplace(mapping)), self.op)

    def negated(self) -> "Sign":
        return Sign(-self.expr, {">": ">=", ">=": ">", "==": "!=", "!=": "=="}[self.op])

    def is_plain(self) -> bool:
        """Tell whether it holds on its face."""
        seen = manifest(self.expr)
        return {
            ">": seen == POSITIVE,
            ">=": seen is not None and seen.side >= 0,
            "==": seen == ZERO,
            "!=": seen is not None and seen.strict,
        }.get(self.op, False)

    def follows_from(self, fact: "Sign") -> bool:
        """Tell whether it is a fact, plus something that holds on its face."""
        if self == fact or fact.op in ("!=", "real") or self.op in ("!=", "real"):
            return self == fact
        if fact.op == "==":
            return any(Sign(self.expr + k * fact.expr, self.op).is_plain() for k in (1, -1))
        rest = Sign(self.expr - fact.expr, ">=" if fact.op == ">" else self.op)
        return self.op != "==" and rest.is_plain()


class Seen(NamedTuple):
    """A known sign: the side of zero, and whether zero itself is ruled out."""

    side: int
    strict: bool


POSITIVE, NEGATIVE, ZERO = Seen(1, True), Seen(-1, True), Seen(0, False)
Reader = Callable[[Any], Seen | None]


def of_sum(parts: Iterable[Seen | None]) -> Seen | None:
    side, strict = 0, False
    for part in parts:
        if part is None or part.side * side < 0:
            return None
        side, strict = side or part.side, strict or part.strict
    return Seen(side, strict)


def of_product(parts: Iterable[Seen | None]) -> Seen | None:
    known = []
    for part in parts:
        if part is None:
            return None
        known.append(part)
    return Seen(math.prod(part.side for part in known), all(part.strict for part in known))


def of_power(base: Seen | None, power: int) -> Seen | None:
    """Give the sign of a whole power. What is divided by is not zero."""
    strict = power < 0 or (base is not None and base.strict)
    return Seen(1, strict) if power % 2 == 0 else base and Seen(base.side, strict)


def manifest(expr: Any) -> Seen | None:
    """Read the sign of a well-defined expression from its symbols' assumptions, with no algebra."""
    if expr.is_Add and not expr.is_number:
        return of_sum(map(manifest, expr.args))
    if expr.is_Mul:
        return of_product(map(manifest, expr.args))
    if expr.is_Pow and expr.exp.is_Integer:
        return of_power(manifest(expr.base), int(expr.exp))
    if expr.is_Pow:
        is_root = expr.exp.is_Rational and expr.exp > 0
        return Seen(1, not is_root or manifest(expr.base) == POSITIVE)
    if expr.is_zero:
        return ZERO
    for side, strict, weak in ((1, "positive", "nonnegative"), (-1, "negative", "nonpositive")):
        if getattr(expr, f"is_{weak}"):
            return Seen(side, bool(getattr(expr, f"is_{strict}")))
    return None


def assumed_of(symbol: Any, value: Any) -> tuple[Sign, ...]:
    """Say of a value what a symbol's assumptions say of the symbol."""
    seen = manifest(symbol)
    return (Sign(seen.side * value, ">" if seen.strict else ">="),) if seen else ()


def assumptions(seen: Seen | None) -> dict[str, bool]:
    """Give the assumptions for a new symbol that stands for something with this sign."""
    if seen is None or not seen.side:
        return {"real": True}
    names = ("positive", "nonnegative") if seen.side > 0 else ("negative", "nonpositive")
    return {names[not seen.strict]: True}
