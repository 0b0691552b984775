"""Put a claim's conclusions to the numerical solver, at seeded points that meet its hypotheses."""

import math
import random
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from epiecon.proofs.prover import Refuted, Unproved
from epiecon.proofs.prover.forks import Fork
from epiecon.proofs.quantities import CLOCK, At, Dot, Mean, Node, Slope, Then, plain
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Clause, Let, Relation, Universal, stated

POINTS, MOST_DRAWS = 6, 600
# Central differences err by about the square of the step, and solvers by far less than this.
STEP = TOLERANCE = 1e-4


class Unmeasured(Exception):
    """The solver has no counterpart of some quantity."""


class Reading:
    """The value of any expression at one point, from the solver wherever it has a measure."""

    def __init__(self, setting: Setting, point: dict[Any, float], used: set[Any] | None = None):
        self.setting, self.point, self.used = setting, point, set() if used is None else used
        self.measures = setting.solver.measures if setting.solver else {}

    def moved(self, changes: dict[Any, float]) -> "Reading":
        return Reading(self.setting, self.point | changes, self.used)

    def __getitem__(self, expr: Any) -> float:
        expr = plain(sp.sympify(expr))
        if expr in self.point:
            return self.point[expr]
        if expr in self.measures:
            self.used.add(expr)
            return float(self.measures[expr](self))
        if expr in self.setting.definitions:
            return self[self.setting.definitions[expr]]
        if isinstance(expr, Node):
            return self._of_node(expr)
        if isinstance(expr, AppliedUndef):
            for call in self.setting.definitions:
                if call.func == expr.func:
                    return self[At(call, dict(zip(call.args, expr.args, strict=True)))]
        if isinstance(expr, sp.Piecewise):
            return next(self[e] for e, case in expr.args if case is sp.true or self.meets(case))
        if expr.is_number:
            return float(expr)
        if not isinstance(expr, sp.Add | sp.Mul | sp.Pow | sp.Function | sp.Max | sp.Min):
            raise Unmeasured(expr)
        return _apply(expr, [self[arg] for arg in expr.args])

    def _of_node(self, node: Any) -> float:
        setting = self.setting
        if isinstance(node, At):
            return self.moved({x: self[value] for x, value in node.args[1].items()})[node.args[0]]
        if isinstance(node, Mean):
            values = [self[each] for each in _by_type(setting, *node.args)]
            return math.fsum(values) / len(values)
        if isinstance(node, Slope):
            paces = setting.direction(*node.args[1:]).items()
            moving = {x: self[pace] for x, pace in paces if x not in setting.implicit}
            return self._slope(node.args[0], moving)
        if isinstance(node, Dot):
            if node.args[0] in setting.rates:
                return self[setting.rates[node.args[0]]]
            used = setting.spell(node.args[0]).free_symbols
            return self._slope(node.args[0], {x: self[Dot(x)] for x in setting.rates if x in used})
        if isinstance(node, Then):
            y, kind, of = node.args
            if kind.name == "start":
                return self[At(y, {CLOCK: 0, **setting.start})]
            if y != CLOCK and y not in setting.rates:
                states = setting.spell(y).free_symbols & {CLOCK, *setting.rates}
                return self.moved({x: self[Then(x, kind, of)] for x in states})[y]
        if hasattr(node, "meaning"):
            return self[node.meaning]
        raise Unmeasured(node)

    def _slope(self, y: Any, paces: dict[Any, float]) -> float:
        speed = max((abs(pace / (self[x] or 1)) for x, pace in paces.items()), default=0)
        step = STEP / (speed or 1)
        ahead, behind = (
            self.moved({x: self[x] + side * step * pace for x, pace in paces.items()})[y]
            for side in (1, -1)
        )
        return 0 if math.isclose(ahead, behind, rel_tol=1e-10) else (ahead - behind) / (2 * step)

    def meets(self, relation: Any, tolerance: float = 0) -> bool:
        """Test a relation. A negative tolerance asks it to hold with room to spare."""
        left, op, right = (
            stated(relation).conditions()[0] if isinstance(relation, sp.Rel) else relation
        )
        first, second = self[left], self[right]
        room = max(abs(first), abs(second)) * tolerance
        if op in ("==", "!="):
            accuracy = self.setting.solver.accuracy if self.setting.solver else TOLERANCE
            is_close = math.isclose(first, second, rel_tol=accuracy, abs_tol=1e-9)
            return is_close == (op == "==")
        gap = (first - second) * (1 if op[0] == ">" else -1) + room
        return gap > 0 or (gap == 0 and (tolerance > 0 or "=" in op))


def _by_type(setting: Setting, y: Any, *random: Any) -> list[Any]:
    types = setting.solver.types if setting.solver else {}
    if any(x not in types for x in random):
        raise Unmeasured(y)
    rows = zip(*(types[x] for x in random), strict=True)
    return [At(y, dict(zip(random, row, strict=True))) for row in rows]


def _apply(expr: Any, parts: list[float]) -> float:
    if expr.is_Add:
        return math.fsum(parts)
    if expr.is_Mul:
        return math.prod(parts)
    if isinstance(expr, AppliedUndef):
        raise Unmeasured(expr)
    if isinstance(expr, Fork):
        return parts[1 if parts[0] > 0 else 2]
    return math.pow(*parts) if expr.is_Pow else float(expr.func(*parts))


@cache
def _solved_for(gap: Any, candidates: tuple[Any, ...]) -> tuple[Any, Any] | None:
    solvable = [x for x in candidates if gap.has(x) and not any(f.has(x) for f in gap.atoms(Fork))]
    for symbol in solvable:
        if len(roots := sp.solve(gap, symbol, simplify=False)) == 1:
            return symbol, roots[0]
    return None


def reading_at(
    setting: Setting, conditions: Iterable[Any], point: dict[Any, float]
) -> Reading | None:
    """Enter conditions, moving a primitive to meet each equation. Give None if one fails."""
    tests, pinned = list(setting.domain), set()
    for condition in conditions:
        if isinstance(condition, Let):
            setting = setting.letting(condition.symbol, condition.value)
        elif isinstance(condition, Universal):
            (left, op, right), x = condition
            sides = zip(_by_type(setting, left, x), _by_type(setting, right, x), strict=True)
            tests += [Relation(first, op, second) for first, second in sides]
        elif not isinstance(condition, Relation):
            raise Unmeasured(condition)
        else:
            tests.append(condition)
    point = {x: value for x, value in point.items() if x not in setting.definitions}
    measures = setting.solver.measures if setting.solver else {}
    for test in tests:
        if isinstance(test, Relation) and test.op == "==":
            gap = setting.spell(test.left - test.right)
            free = tuple(x for x in (test.left, *reversed(point)) if x in point and x not in pinned)
            if (found := _solved_for(gap, free)) is None:
                if test.left in measures:  # The solver may meet it by construction.
                    continue
                raise Unmeasured(test)
            pinned.add(found[0])
            try:
                point[found[0]] = Reading(setting, point)[found[1]]
            except (ArithmeticError, ValueError):  # The equation has no real root at this point.
                return None
    reading = Reading(setting, point)
    if any(x.is_nonnegative and value < 0 for x, value in point.items()):
        return None
    # Keep clear of each edge, where a difference would straddle two cases.
    room = {test: 0 if test in setting.domain else -10 * STEP for test in tests}
    return reading if all(_is_met(reading, test, room[test]) for test in tests) else None


def _is_met(reading: Reading, test: Any, room: float) -> bool:
    try:
        return reading.meets(test, room)
    except Unmeasured:
        if test in reading.setting.domain:
            return True
        raise


def draws(setting: Setting) -> Iterator[dict[Any, float]]:
    dice = random.Random(0)
    ranges = setting.solver.ranges if setting.solver else {}
    for _ in range(MOST_DRAWS):
        yield {
            x: math.exp(dice.uniform(math.log(low), math.log(high)))
            if low > 0
            else dice.uniform(low, high)
            for x, (low, high) in ranges.items()
        }


def sample(setting: Setting, clause: Clause) -> int:
    """Test a clause, and count the points at which the solver had a say in it."""
    tested = 0
    try:
        for point in draws(setting) if setting.solver else ():
            if (reading := reading_at(setting, clause.conditions, point)) is None:
                continue
            reading.used.clear()
            if not reading.meets(clause.body, TOLERANCE):
                left, op, right = clause.body
                at = ", ".join(f"{x} = {value:.4g}" for x, value in reading.point.items())
                sides = f"{reading[left]:.6g} {op} {reading[right]:.6g}"
                raise Refuted(f"The solver contradicts {left} {op} {right}: {sides} at {at}.")
            tested += 1
            if not reading.used or tested == POINTS:
                return tested * bool(reading.used)
    except Unmeasured:
        return 0
    if setting.solver and not tested:
        raise Unproved(f"No point of the solver's ranges meets the hypotheses of {clause.body}.")
    return tested
