"""What a writer knows about a model's symbols: their order, and which differences are positive."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef


@dataclass(frozen=True, kw_only=True)
class Notation:
    """Symbols are known by name, so that a reader's own `Symbol("beta")` is written as the book's.

    A product lists its factors in `order`, and then the others alphabetically. `shares` lie between
    zero and one, and `gaps` are other positive differences, such as β − B. A function in `bare` is
    written without its arguments.
    """

    order: tuple[str, ...] = ()
    shares: frozenset[str] = frozenset()
    gaps: frozenset[Any] = frozenset()
    bare: frozenset[str] = frozenset()

    def rank(self, name: str) -> tuple[int, str]:
        return (self.order.index(name) if name in self.order else len(self.order)), name

    def is_negative(self, total: Any) -> bool:
        """Tell whether a sum is known to be negative, so that a writer would turn it around."""
        if -total in self.gaps or all(term.could_extract_minus_sign() for term in total.args):
            return True
        shares = [s for s in total.free_symbols if s.name in self.shares]
        if not shares or not total.is_polynomial():
            return False
        inside = {share: 1 / (1 + sp.Dummy(positive=True)) for share in shares}
        return bool(sp.expand(sp.numer(sp.together(total.xreplace(inside)))).is_negative)


def names_in(expression: Any) -> set[str]:
    return {atom.name for atom in expression.atoms(sp.Symbol, AppliedUndef)}


# The book's common symbols, for an expression that belongs to no model that has been imported.
BOOK = Notation(
    order=("gamma", "beta", "B", r"\mathcal{R}_0", "r", "varphi", "L", "q", "a", "S", "I", "t"),
    shares=frozenset({"varphi", "alpha", "xi", "q"}),
)
_known = [BOOK]


def register(notation: Notation) -> None:
    if notation not in _known:
        _known.append(notation)


def notation_for(expressions: Iterable[Any]) -> Notation:
    """Choose the notation that knows most of the symbols, and of equals the last one imported."""
    names = set().union(*map(names_in, expressions))
    return max(reversed(_known), key=lambda notation: len(names.intersection(notation.order)))
