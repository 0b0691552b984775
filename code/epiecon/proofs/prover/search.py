"""Search for the pivots after which an expression's sign is evident."""

import heapq
from collections.abc import Iterator
from functools import cache
from itertools import count
from typing import Any

import sympy as sp

from epiecon.proofs.prover.atoms import Atoms
from epiecon.proofs.prover.pivots import pivot
from epiecon.proofs.prover.signs import Sign, Unproved, manifest

# A count and not a time, so that a proof found on one machine is found on all.
FEW_NODES, MOST_NODES = 12, 250
MOST_TERMS = 400


class Node:
    """A goal and its facts, reduced to the factors whose sign is not yet evident."""

    def __init__(self, goal: Sign, facts: tuple[Sign, ...]) -> None:
        self.op, self.atoms = goal.op, Atoms(facts)
        rational = self.atoms.rational(goal.expr)
        self.side, self.factors = self.atoms.undecided(rational, weak_will_do=goal.op == ">=")
        self.rest = self.side * sp.Mul(*(factor**power for factor, power in self.factors))
        self.is_proved = not self.factors and self.side >= (goal.op == ">")
        self.terms = [sp.Add.make_args(factor) for factor, _ in self.factors]

    def distance(self) -> float:
        """Guess how far a proof is, by the share of terms that have the wrong sign."""
        total = 0.0
        for terms in self.terms:
            sides = [seen.side if (seen := manifest(term)) else 0 for term in terms]
            total += 1 - max(sides.count(1), sides.count(-1)) / len(sides) + len(sides) / 500
        return total

    def children(self) -> Iterator[tuple[Sign, tuple[Sign, ...]]]:
        atoms = self.atoms
        goal = Sign(atoms.restored(self.rest), self.op)
        facts = [Sign(atoms.restored(fact.expr), fact.op) for fact in atoms.facts]
        for k, fact in reversed(list(enumerate(atoms.facts))):
            for symbol in sorted(facts[k].expr.free_symbols & goal.expr.free_symbols, key=str):
                if found := pivot(fact, symbol, atoms, atoms.evident):
                    others = (*facts[:k], *facts[k + 1 :])
                    yield goal.replace({symbol: found.value}), found.apply(others)
        if self.rest != goal.expr or facts != atoms.facts:
            yield Sign(self.rest, self.op), (*atoms.facts, *atoms.comparisons())


@cache
def search(goal: Sign, facts: tuple[Sign, ...], most: int = MOST_NODES) -> bool:
    """Look for a proof of an inequality from inequalities, trying the likeliest pivots first."""
    order = count()
    root = Node(goal, facts)
    queue: list[Any] = [(0.0, next(order), 0, root)]
    while queue and not root.is_proved:
        *_, depth, node = heapq.heappop(queue)
        for child_goal, child_facts in node.children():
            number = next(order)
            if number > most:
                return False
            try:
                child = Node(child_goal, child_facts)
            except Unproved:
                continue
            if child.is_proved:
                return True
            if sum(map(len, child.terms)) < MOST_TERMS:
                heapq.heappush(queue, (child.distance() + depth / 50, number, depth + 1, child))
    return root.is_proved
