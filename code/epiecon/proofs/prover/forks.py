"""Expressions with two branches: what Max, Min, Abs and Piecewise become, and their slopes."""

from functools import reduce
from typing import Any

import sympy as sp

from epiecon.proofs.prover.signs import Sign, Unproved


class Fork(sp.Function):
    """`Fork(gap, above, below)` is `above` where the gap is positive, and `below` elsewhere."""

    ops = (">", ">=")

    def _eval_derivative(self, variable: Any) -> Any:
        gap, above, below = self.args
        if variable not in gap.free_symbols:
            return self.between(gap, above.diff(variable), below.diff(variable))
        if not isinstance(self, Kink | Corner):
            raise Unproved("a Piecewise may jump, and so has no slope; write it with Max or Min")
        return Corner.between(gap, above.diff(variable), below.diff(variable))

    @classmethod
    def between(cls, gap: Any, above: Any, below: Any) -> Any:
        return above if above == below else cls(gap, above, below)

    def cases(self) -> list[tuple[Sign, int]]:
        """Give each side's condition, with the side."""
        gap = self.args[0]
        return [(Sign(gap, self.ops[0]), 1), (Sign(-gap, self.ops[1]), -1)]

    def settled_by(self) -> list[tuple[Sign, int]]:
        """Give the conditions under which only one side need be looked at."""
        return self.cases()

    def take(self, side: int, expr: Any) -> Any:
        """Put the branch for this side in the place of every fork of this kind and gap."""
        gap = self.args[0]
        jumps = type(self) is Fork

        def is_alike(node: Any) -> bool:
            if not isinstance(node, Fork) or (type(node) is Fork) != jumps:
                return False
            if isinstance(node, Corner) and not isinstance(self, Corner):
                return False
            return bool(node.args[0] == gap or (not jumps and node.args[0] == -gap))

        def branch(node: Any) -> Any:
            return node.args[1 if (side > 0) == (node.args[0] == gap) else 2]

        return expr.replace(is_alike, branch)


class Kink(Fork):
    """A fork whose branches meet where the gap is zero."""

    def settled_by(self) -> list[tuple[Sign, int]]:
        return [(Sign(side * self.args[0], ">="), side) for side in (1, -1)]


class Corner(Fork):
    """The slope of a kink. Where the gap is zero, a statement must hold for both branches."""

    ops = (">=", ">=")

    def settled_by(self) -> list[tuple[Sign, int]]:
        return [(Sign(side * self.args[0], ">"), side) for side in (1, -1)]


def forked(kind: Any, arguments: list[Any]) -> Any:
    """Write Max, Min or Abs of the arguments as kinks."""
    if kind is sp.Abs:
        return Kink(arguments[0], arguments[0], -arguments[0])
    if kind is sp.Max:
        return reduce(lambda a, b: Kink(a - b, a, b), arguments)
    return reduce(lambda a, b: Kink(a - b, b, a), arguments)


def first_fork(expr: Any) -> Any:
    """Find an outermost fork whose gap has none. Corners go first, and take their kinks along."""
    found, walk = [], sp.preorder_traversal(expr)
    for node in walk:
        if isinstance(node, Fork):
            inner = first_fork(node.args[0])
            found.append(node if inner is None else inner)
            walk.skip()
    return min(found, key=lambda fork: not isinstance(fork, Corner), default=None)
