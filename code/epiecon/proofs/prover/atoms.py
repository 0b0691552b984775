"""Write powers and logarithms as new symbols, so that what is left is polynomial algebra."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import sympy as sp

from epiecon.proofs.prover.signs import (
    NEGATIVE,
    POSITIVE,
    Seen,
    Sign,
    Unproved,
    assumptions,
    manifest,
    of_power,
    of_product,
    of_sum,
)


@cache
def factored(expr: Any) -> tuple[Any, tuple[tuple[Any, int], ...]]:
    """Give a rational function as a number and whole powers of expanded, irreducible factors."""
    if expr.is_Rational:
        return expr, ()
    if expr.is_Pow and expr.exp.is_Integer:
        return _multiplied([(expr.base, int(expr.exp))])
    if expr.is_Mul:
        return _multiplied((arg, 1) for arg in expr.args)
    if not expr.is_Add:
        return sp.S.One, ((expr, 1),)
    top, bottom = sp.fraction(sp.together(expr))
    if bottom != 1 or not top.is_Add:
        return _multiplied([(top, 1), (bottom, -1)])
    top = sp.expand(top)
    if not top.is_Add:
        return factored(top)
    number, factors = sp.Poly(top).factor_list()
    return number, tuple((factor.as_expr(), power) for factor, power in factors)


def _multiplied(powers: Iterable[tuple[Any, int]]) -> tuple[Any, tuple[tuple[Any, int], ...]]:
    total, counts = sp.S.One, Counter[Any]()
    for base, power in powers:
        number, factors = factored(base)
        total *= number**power
        counts.update({factor: times * power for factor, times in factors})
    return total, tuple((factor, times) for factor, times in counts.items() if times and total)


@cache
def _weights(exponent: Any, basis: tuple[Any, ...]) -> tuple[Any, ...] | None:
    """Write an exponent as a rational combination of others, if it is one."""
    weights = sp.symbols(f"w:{len(basis)}", cls=sp.Dummy)
    gap = sp.expand(sp.numer(sp.together(exponent - sum(map(sp.Mul, weights, basis)))))
    equations: dict[Any, Any] = defaultdict(int)
    for term in sp.Add.make_args(gap):
        number, rest = term.as_coeff_Mul()
        monomial, weight = rest.as_independent(*weights, as_Add=False)
        equations[monomial] += number * weight
    return next(map(tuple, sp.linsolve(list(equations.values()), weights)), None)


@cache
def _symbol(meaning: Any, seen: Seen | None) -> Any:
    return sp.Dummy(str(meaning), **assumptions(seen))


class Atoms:
    """One set of such symbols. The base of every power and logarithm must be positive."""

    def __init__(self, facts: Iterable[Sign] = ()) -> None:
        self.exponents: dict[Any, dict[Any, Any]] = {}
        self.powers: dict[Any, tuple[Any, Any]] = {}
        self.logs: dict[Any, Any] = {}
        self.meanings: dict[Any, Any] = {}
        self.known: dict[Any, Seen] = {}
        self.facts: list[Sign] = []
        for fact in sorted(facts, key=lambda fact: len(fact.expr.atoms(sp.Pow, sp.Function))):
            self._learn(fact)

    def _learn(self, fact: Sign) -> None:
        strict = fact.op == ">"
        rational = self.rational(fact.expr)
        # No factor of a positive product is zero.
        for factor, _ in factored(rational)[1] if strict else ():
            if (seen := self._of_factor(factor)) and seen.side and not seen.strict:
                self.known[factor] = Seen(seen.side, True)
                self.facts.append(Sign(seen.side * factor, ">"))
        side, factors = self.undecided(rational, weak_will_do=strict)
        if len(factors) == 1 and factors[0][1] == 1:
            factor = factors[0][0]
            self.known[factor] = Seen(side, strict or self.known.get(factor) == Seen(side, True))
        if factors:
            self.facts.append(Sign(side * sp.Mul(*(f**k for f, k in factors)), fact.op))

    def undecided(self, expr: Any, *, weak_will_do: bool) -> tuple[int, list[tuple[Any, int]]]:
        """Drop the factors whose sign is evident. Give the sign so far, and the other factors."""
        number, factors = factored(expr)
        side, left = int(sp.sign(number)), []
        for factor, power in factors:
            seen = of_power(self._of_factor(factor), power)
            if seen is not None and seen.side and (seen.strict or weak_will_do):
                side *= seen.side
            else:
                left.append((factor, 2 - power % 2))
        return side, left

    def rational(self, expr: Any) -> Any:
        if expr.is_Atom:
            return expr
        if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
            return expr.func(*map(self.rational, expr.args))
        if isinstance(expr, sp.log):
            return self._log(self.rational(expr.args[0]))
        if isinstance(expr, sp.exp):
            return self._exp(self.rational(expr.args[0]))
        if not expr.is_Pow:
            return self._atom(expr, manifest(expr))
        base, exponent = map(self.rational, expr.args)
        if exponent.is_Rational and exponent > 0 and self.evident(base) != POSITIVE:
            return sp.factor(base) ** exponent  # Its base may be zero.
        return sp.Mul(*(self._raised(b, k * exponent) for b, k in self._bases(base).items()))

    def restored(self, expr: Any) -> Any:
        return expr.xreplace(self.meanings)

    def _atom(self, meaning: Any, seen: Seen | None) -> Any:
        atom = _symbol(meaning, seen)
        self.meanings[atom] = meaning
        return atom

    def _bases(self, positive: Any) -> dict[Any, Any]:
        """Split a positive expression into positive bases, each with its exponent."""
        number, factors = factored(positive)
        if not number:
            raise Unproved("zero has no logarithm")
        bases: dict[Any, Any] = defaultdict(int)
        bases |= {sp.Integer(p): sp.Integer(k) for p, k in sp.factorrat(abs(number)).items()}
        side, unknown = sp.sign(number), []
        for factor, power in factors:
            root, degree = (factor, 1) if factor is sp.E else factor.as_base_exp()
            seen = self._of_factor(root)
            if root in self.powers:
                bases[self.powers[root][0]] += self.powers[root][1] * degree * power
            elif seen is not None and seen.side:
                side *= seen.side ** abs(power)
                bases[sp.expand(seen.side * root)] += degree * power
            else:
                unknown.append((factor, power))
        if len(unknown) == 1 and unknown[0][1] % 2:
            bases[sp.expand(side * unknown[0][0])] += unknown[0][1]
        elif unknown:
            bases[side * sp.Mul(*(factor**power for factor, power in unknown))] += 1
        elif side < 0:
            raise Unproved("a negative number has no logarithm")
        return bases

    def _log(self, positive: Any) -> Any:
        total = sp.S.Zero
        for base, exponent in self._bases(positive).items():
            if base is not sp.E:
                meaning = sp.log(self.restored(base), evaluate=False)
                atom = self._atom(meaning, manifest(sp.expand(base - 1)))
                self.logs[atom] = base
            total += exponent * (1 if base is sp.E else atom)
        return total

    def _exp(self, exponent: Any) -> Any:
        slopes = {atom: exponent.diff(atom) for atom in self.logs if exponent.has(atom)}
        if any(slope.has(*self.logs) for slope in slopes.values()):
            return self._raised(sp.E, exponent)
        powers = [self._raised(self.logs[atom], slope) for atom, slope in slopes.items()]
        return sp.Mul(*powers, self._raised(sp.E, exponent.xreplace(dict.fromkeys(slopes, 0))))

    def _raised(self, base: Any, exponent: Any) -> Any:
        exponent = sp.factor(exponent)
        basis = self.exponents.setdefault(base, {sp.S.One: base})
        weights = _weights(exponent, tuple(basis))
        if weights is not None:
            return sp.Mul(*map(sp.Pow, basis.values(), weights))
        number, exponent = exponent.as_content_primitive()
        basis[exponent] = self._atom(self.restored(base) ** self.restored(exponent), POSITIVE)
        self.powers[basis[exponent]] = base, exponent
        return basis[exponent] ** number

    def evident(self, expr: Any) -> Seen | None:
        """Give the sign that follows from the facts factor by factor, with no search."""
        if (seen := manifest(expr)) is not None and seen.strict:
            return seen
        number, factors = factored(expr)
        signs = (of_power(self._of_factor(factor), power) for factor, power in factors)
        return of_product([manifest(number), of_product(signs)]) or seen

    def _of_factor(self, factor: Any) -> Seen | None:
        weak = None
        for rule in (manifest, self.known.get, self._by_logs, self._by_two_powers):
            seen = rule(factor)
            if seen is not None and seen.strict:
                return seen
            weak = weak or seen
        return weak

    def _by_logs(self, factor: Any) -> Seen | None:
        """A logarithm has the sign of its argument less one."""
        slopes = {atom: factor.diff(atom) for atom in list(self.logs) if factor.has(atom)}
        if not slopes or any(slope.has(*slopes) for slope in slopes.values()):
            return None
        rest = sp.sympify(factor.xreplace(dict.fromkeys(slopes, 0)))
        if rest == 0 and all(slope.is_Integer and abs(slope) < 7 for slope in slopes.values()):
            return self.evident(sp.Mul(*(self.logs[a] ** k for a, k in slopes.items())) - 1)
        terms = [(slope, self.logs[atom] - 1) for atom, slope in slopes.items()]
        return of_sum(of_product(map(self.evident, term)) for term in [*terms, (rest,)])

    def _by_two_powers(self, factor: Any) -> Seen | None:
        """The difference of two positive products has the sign of that of their logarithms."""
        groups: dict[Any, Any] = defaultdict(int)
        for term in sp.Add.make_args(factor):
            powers = [f for f in sp.Mul.make_args(term) if f in self.powers or _is_power(f, self)]
            groups[sp.Mul(*powers)] += term / sp.Mul(*powers)
        if len(groups) != 2:
            return None
        parts = {self.evident(size * power): size * power for power, size in groups.items()}
        if set(parts) != {POSITIVE, NEGATIVE}:
            return None
        return self.evident(self._log(parts[POSITIVE]) - self._log(-parts[NEGATIVE]))

    def comparisons(self) -> Iterator[Sign]:
        """Give what is evident about each atom, for algebra that forgets what it stands for."""
        gaps = list(self.logs)
        for atom, (base, _) in self.powers.items():
            gaps += [atom - 1] + [atom - base, atom * base - 1] * (base is not sp.E)
        for gap in gaps:
            if (seen := self.evident(gap)) is not None and seen.side:
                yield Sign(seen.side * gap, ">" if seen.strict else ">=")


def _is_power(factor: Any, atoms: Atoms) -> bool:
    return bool(factor.is_Pow and (factor.base in atoms.powers or not factor.exp.is_Integer))
