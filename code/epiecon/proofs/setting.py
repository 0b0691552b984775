"""A model as its claims see it: its domain, its definitions, its motion and its words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from epiecon.proofs.notation import Notation, register
from epiecon.proofs.prover.forks import Fork, forked
from epiecon.proofs.quantities import Node, substitute


@dataclass(frozen=True, kw_only=True)
class Solver:
    """How to put a setting's claims to the package's numerical code.

    Each primitive is drawn from its `ranges`, evenly in logarithms if both ends are positive.
    `measures` compute defined symbols, or states such as `END[S]`, from a point. Each is passed a
    mapping that gives the value of any symbol there, and imports the numerics itself. `accuracy`
    is the relative error allowed to that code, which is larger on a grid.
    `types` lists the values that a random symbol takes in the solver's town, equally often.
    """

    ranges: Mapping[Any, tuple[float, float]]
    measures: Mapping[Any, Callable[[Any], Any]]
    accuracy: float = 1e-4
    types: Mapping[Any, Sequence[Any]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, eq=False)
class Setting:
    """The primitives of a model. A symbol with no definition is a primitive.

    `domain` lists what always holds, beyond the symbols' own assumptions. `definitions` give
    symbols, or functions such as `f(v)`, their meanings. `rates` and `start` give the path of each
    state. A symbol in `implicit` is whatever keeps its expression at zero. `problems` say what
    each value function is the value of. `names` are the singular
    nouns for symbols. `order`, `gaps` and `bare` are those of the printer's `Notation`.
    """

    title: str
    domain: Sequence[Any] = ()
    definitions: Mapping[Any, Any] = field(default_factory=dict)
    rates: Mapping[Any, Any] = field(default_factory=dict)
    start: Mapping[Any, Any] = field(default_factory=dict)
    implicit: Mapping[Any, Any] = field(default_factory=dict)
    problems: Sequence[Any] = ()
    names: Mapping[Any, str] = field(default_factory=dict)
    order: Sequence[Any] = ()
    gaps: Sequence[Any] = ()
    bare: Sequence[Any] = ()
    solver: Solver | None = None

    def __post_init__(self) -> None:
        if odd := [each for each in self.domain if not isinstance(each, sp.Rel)]:
            raise TypeError(f"the domain of {self.title} holds {odd[0]}, which is no relation")
        register(self.notation)

    def extended(self, **more: Any) -> "Setting":
        """Give a setting with further domain, definitions and names. Other fields are replaced."""
        merged: dict[str, Any] = {
            "domain": [*self.domain, *more.pop("domain", ())],
            "definitions": {**self.definitions, **more.pop("definitions", {})},
            "names": {**self.names, **more.pop("names", {})},
        }
        return replace(self, **merged, **more)

    @cache  # noqa: B019  Settings live as long as their modules.
    def letting(self, symbol: Any, value: Any) -> "Setting":
        if symbol in self.definitions or symbol in self.rates:
            raise ValueError(f"{symbol} already has a meaning in {self.title}")
        return self.extended(definitions={symbol: value})

    @cached_property
    def notation(self) -> Notation:
        gaps = {*self.gaps, *(each.gts - each.lts for each in self.domain if not each.is_Equality)}
        return Notation(
            order=tuple(each.name for each in self.order),
            shares=frozenset((1 - gap).name for gap in gaps if (1 - gap).is_Symbol),
            gaps=frozenset(gaps),
            bare=frozenset(each.name for each in self.bare),
        )

    @cached_property
    def path(self) -> Any:
        if not self.rates:
            raise ValueError(f"{self.title} has no rates, and so no path")
        parts = (self.rates, self.rates.values(), self.start.values())
        return sp.Tuple(*(sp.Tuple(*map(self.spell, part)) for part in parts))

    @cache  # noqa: B019
    def spell(self, expr: Any) -> Any:
        """Write an expression in primitives and unknowns."""
        expr = sp.sympify(expr)
        if expr in self.definitions:
            return self.spell(self.definitions[expr])
        if isinstance(expr, Node):
            return expr.spelled(self)
        if isinstance(expr, sp.Piecewise):
            return self._cases(*expr.args)
        if isinstance(expr, sp.erfc):
            return self.spell(1 - sp.erf(*expr.args))
        if isinstance(expr, sp.Derivative):
            return self.spell(expr.expr).diff(*expr.variable_count)
        parts = [self.spell(arg) for arg in expr.args]
        if isinstance(expr, sp.Max | sp.Min | sp.Abs):
            return forked(expr.func, parts)
        for call in self.definitions if isinstance(expr, AppliedUndef) else ():
            if call.func == expr.func:
                return substitute(self.spell(call), dict(zip(call.args, parts, strict=True)))
        whole = expr.func(*parts) if parts else expr
        return whole.doit() if isinstance(expr, sp.Integral | sp.Sum | sp.Limit) else whole

    def _cases(self, first: Any, *others: Any) -> Any:
        value, case = self.spell(first.expr), first.cond
        if case is sp.true:
            return value
        if not isinstance(case, sp.Gt | sp.Lt | sp.Ge | sp.Le):
            raise TypeError(f"each case of a Piecewise must be one inequality, and {case} is not")
        gap, rest = self.spell(case.gts - case.lts), self._cases(*others) if others else sp.nan
        return (
            Fork(gap, value, rest) if isinstance(case, sp.Gt | sp.Lt) else Fork(-gap, rest, value)
        )

    @cache  # noqa: B019
    def direction(self, cause: Any, sign: Any, fixed: Any, by: Any) -> dict[Any, Any]:
        """Give the pace of each primitive, when `cause` moves at the pace `sign`."""
        targets = [self.spell(each) for each in (cause, *fixed, *self.implicit.values())]
        own = list(targets[0].free_symbols)
        moving = [*own * (len(own) == 1), *by, *self.implicit]
        if len(moving) != len(targets) or len(set(moving)) != len(moving):
            raise ValueError(f"say by which primitive {cause} changes, as in Change({cause}, by=L)")
        paces = sp.Matrix(targets).jacobian(moving).inv(method="ADJ")[:, 0] * sign
        return dict(zip(moving, map(sp.factor, paces), strict=True))
