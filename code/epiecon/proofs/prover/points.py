"""Seeded points that meet some inequalities. They can refute a statement, and never prove one."""

import math
import random
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import mpmath
import sympy as sp

from epiecon.proofs.prover.signs import Sign, manifest

POINTS, TRIES = 24, 200
Point = dict[Any, Any]

_exact = mpmath.mp.clone()
_exact.dps = 40


def value_at(expr: Any, point: Point) -> Any:
    """Give the value to 40 digits, or None where it is not a real number."""
    try:
        return _value(expr, point)
    except (ArithmeticError, ValueError, TypeError):
        return None


def _value(expr: Any, point: Point) -> Any:
    if expr.is_Symbol:
        return point[expr]
    if expr.is_Rational:
        return _exact.mpf(expr.p) / expr.q
    if expr.is_Atom or not isinstance(expr, sp.Add | sp.Mul | sp.Pow | sp.Function):
        return _exact.mpf(expr.xreplace(point).evalf(40))
    parts = [_value(arg, point) for arg in expr.args]
    if expr.is_Add:
        total = _exact.fsum(parts)
        # What is left when the terms cancel is rounding.
        return total if abs(total) > 1e-28 * max(map(abs, parts)) else _exact.zero
    if expr.is_Mul:
        return _exact.fprod(parts)
    if (expr.is_Pow or isinstance(expr, sp.exp)) and abs(parts[-1]) > 1e6:
        raise OverflowError
    if expr.is_Pow:
        return _exact.mpf(parts[0] ** parts[1])
    if isinstance(expr, sp.exp | sp.log):
        return _exact.mpf(getattr(_exact, type(expr).__name__)(parts[0]))
    return _exact.mpf(expr.func(*(sp.Float(part, 40) for part in parts)).evalf(40))


@cache
def _rough(expr: Any) -> Callable[[Point], float]:
    """Compile an expression for floats, which are quick enough to search with."""
    if expr.is_Symbol:
        return lambda point: point[expr]
    if expr.is_Rational:
        number = float(expr)
        return lambda _: number
    calls: dict[Any, Any] = {
        sp.Add: _rough_sum,
        sp.Mul: math.prod,
        sp.Pow: lambda parts: math.pow(*parts),
        sp.exp: lambda parts: math.exp(*parts),
        sp.log: lambda parts: math.log(*parts),
    }
    if (call := calls.get(expr.func)) is None:
        return lambda point: float(_value(expr, _sharpened(point)))
    compiled = [_rough(arg) for arg in expr.args]
    return lambda point: call([part(point) for part in compiled])


def _rough_sum(parts: list[float]) -> float:
    total = math.fsum(parts)
    return total if abs(total) > 1e-12 * max(map(abs, parts)) else 0


def _sharpened(point: Point) -> Point:
    return {symbol: _exact.mpf(value) for symbol, value in point.items()}


_sign_of = cache(manifest)


def _draw(symbol: Any, dice: random.Random) -> float:
    size = math.exp(dice.uniform(-1, 1) * dice.choice([0.7, 1.5, 3, 6]))
    if symbol.is_integer:
        size = dice.randint(1, 6)
    seen = _sign_of(symbol)
    return size * (seen.side if seen else dice.choice([-1, 1]))


def _has_sign(value: Any, op: str) -> bool:
    return value is not None and {">": value > 0, ">=": value >= 0}.get(op, value != 0)


def _meets(fact: Sign, point: Point) -> bool:
    try:
        return _has_sign(_rough(fact.expr)(point), fact.op)
    except (ArithmeticError, ValueError, TypeError):
        return False


def _by_name(symbols: Iterable[Any]) -> list[Any]:
    return sorted(symbols, key=lambda symbol: symbol.name)


def _redrawn(symbol: Any, point: Point, fact: Sign, dice: random.Random) -> Point:
    """Draw anew. If that mends the fact, often move back toward its edge, to enter thin regions."""
    trial, outside = point | {symbol: _draw(symbol, dice)}, point[symbol]
    if not symbol.is_integer and _meets(fact, trial):
        for _ in range(dice.choice([0, 0, 3, 10])):
            between = point | {symbol: (trial[symbol] + outside) / 2}
            if _meets(fact, between):
                trial = between
            else:
                outside = between[symbol]
    return trial


@cache
def _points(facts: tuple[Sign, ...]) -> list[Point]:
    """Walk from each random start, redrawing one symbol of a broken fact at a time."""
    dice = random.Random(0)
    used = {fact: _by_name(fact.expr.free_symbols) for fact in facts}
    found: list[Point] = []
    for attempt in range(POINTS):
        point = {symbol: _draw(symbol, dice) for symbol in _by_name(set().union(*used.values()))}
        broken = [fact for fact in facts if not _meets(fact, point)]
        if any(not used[fact] for fact in broken) or (attempt > 5 and not found):
            break
        for _ in range(TRIES):
            if not broken:
                sharp = _sharpened(point)
                if all(_has_sign(value_at(each.expr, sharp), each.op) for each in facts):
                    found.append(sharp)
                break
            fact = dice.choice(broken)
            # Now and then move any symbol, since another fact may stand in the way.
            symbol = dice.choice(used[fact] if dice.random() < 0.75 else list(point))
            trial = _redrawn(symbol, point, fact, dice)
            now = [f for f in facts if (not _meets(f, trial) if symbol in used[f] else f in broken)]
            if len(now) <= len(broken):
                point, broken = trial, now
    return found


def points_for(facts: tuple[Sign, ...], symbols: Iterable[Any] = ()) -> list[Point]:
    """Give points that meet the facts, with values for further symbols too. There may be none."""
    dice, further = random.Random(1), _by_name(symbols)
    return [
        _sharpened({s: _draw(s, dice) for s in further if s not in p}) | p for p in _points(facts)
    ]
