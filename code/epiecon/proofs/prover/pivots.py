"""Build a fact into the symbols: trade one of them for the fact's slack, whose sign is known.

With φ < 1, writing φ = 1/(1 + t) for a positive t reaches every allowed φ. Whatever is then
positive on its face is positive wherever the fact holds.
"""

from collections import defaultdict
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

import sympy as sp

from epiecon.proofs.prover.atoms import Atoms
from epiecon.proofs.prover.signs import NEGATIVE, Reader, Sign, assumed_of


class Pivot(NamedTuple):
    """`symbol` equals `value` wherever the fact holds, and `owed` is what else is then known."""

    symbol: Any
    value: Any
    owed: tuple[Sign, ...]

    def apply(self, facts: tuple[Sign, ...]) -> tuple[Sign, ...]:
        now = [fact.replace({self.symbol: self.value}) for fact in facts]
        return tuple(dict.fromkeys(fact for fact in (*now, *self.owed) if not fact.is_plain()))


@cache
def _slack(fact: Sign, symbol: Any) -> Any:
    if fact.op == "==":
        return sp.S.Zero
    return sp.Dummy(f"slack of {symbol.name}", positive=fact.op == ">" or None, nonnegative=True)


def pivot(fact: Sign, symbol: Any, atoms: Atoms, sign: Reader) -> Pivot | None:
    """Solve a fact, written in `atoms`, for a symbol that it holds in just two kinds of term."""
    terms: dict[Any, Any] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(sp.expand(fact.expr)):
        moving = [f for f in sp.Mul.make_args(term) if atoms.restored(f).has(symbol)]
        terms[atoms.restored(sp.Mul(*moving))] += term / sp.Mul(*moving)
    if set(terms) == {symbol}:
        terms[sp.S.One] = sp.S.Zero
    if len(terms) != 2:
        return None
    slack = _slack(Sign(atoms.restored(fact.expr), fact.op), symbol)
    for (top, a), (bottom, c) in permutations(terms.items()):
        seen = sign(c)
        if seen == NEGATIVE or (slack == 0 and seen is not None and seen.strict):
            found = _by_ratio(symbol, top / bottom, atoms.restored(-c / a), slack, atoms, sign)
            if found is not None:
                return found
    for shape, a in terms.items():
        if shape in (symbol, sp.log(symbol)) and 1 in terms and (seen := sign(a)) and seen.strict:
            level = (slack - atoms.restored(terms[sp.S.One])) / atoms.restored(a)
            value = level if shape == symbol else sp.exp(level)
            return Pivot(symbol, value, assumed_of(symbol, value))
    return None


def _by_ratio(
    symbol: Any, shape: Any, bound: Any, slack: Any, atoms: Atoms, sign: Reader
) -> Pivot | None:
    """Solve `shape ≥ bound`, where the shape is a power or an exponential, and so positive."""
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(shape)]
    exponent = sp.factor(sum(power for _, power in powers))
    is_power = symbol.is_positive and all(base == symbol for base, _ in powers)
    rate = exponent if is_power else sp.factor(exponent.diff(symbol))
    if rate.has(symbol) or not (is_power or all(base is sp.E for base, _ in powers)):
        return None
    seen = sign(atoms.rational(rate))
    if seen is None or not seen.strict:
        return None
    if is_power:
        value = bound ** (1 / rate) * (1 + slack) ** seen.side
        return Pivot(symbol, value, (Sign(bound, ">"),))
    value = (sp.log(bound) + slack - exponent.subs(symbol, 0)) / rate
    return Pivot(symbol, value, (Sign(bound, ">"), *assumed_of(symbol, value)))
