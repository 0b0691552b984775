"""What a statement can speak of besides formulas: slopes, states on a path, optima and means.

Each is a SymPy expression. A setting *spells* it, by writing out the definitions within it. What
then has no formula is an `Unknown`, and only a lemma can say what that equals.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy.core.symbol import Str

from epiecon.proofs.printer import dotted, fenced
from epiecon.proofs.prover.decide import Unknown
from epiecon.proofs.prover.signs import Unproved

if TYPE_CHECKING:
    from epiecon.proofs.setting import Setting


class Node(sp.Expr):
    is_commutative = is_real = True
    is_number = False

    def __new__(cls, *args: Any) -> Any:
        return sp.Expr.__new__(
            cls, *(Str(a) if isinstance(a, str) else sp.sympify(a) for a in args)
        )

    def spelled(self, setting: "Setting") -> Any:
        return self.func(*map(setting.spell, self.args))


class Quantity(Node, Unknown):
    """An unknown that is defined over every value of its `bound` symbols."""

    @property
    def bound(self) -> set[Any]:
        return {self.args[1]}

    @property
    def free_symbols(self) -> set[Any]:
        return set().union(*(arg.free_symbols for arg in self.args)) - self.bound

    def spelled(self, setting: "Setting") -> Any:
        if fixed := self.bound & set(setting.definitions):
            raise ValueError(f"{fixed.pop()} has a definition, so it cannot range over values")
        return super().spelled(setting)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return substitute(self, {old: new})

    def _sympystr(self, printer: Any) -> str:
        return f"{type(self).__name__}({printer._print(self.args[0])})"


def substitute(expr: Any, values: dict[Any, Any]) -> Any:
    """Replace free symbols, and refuse wherever that would change what an expression means."""
    values = {old: sp.sympify(new) for old, new in values.items() if old in expr.free_symbols}
    if not values or expr.is_Symbol:
        return values.get(expr, expr)
    if isinstance(expr, Quantity):
        if any(new.free_symbols & expr.bound for new in values.values()):
            raise Unproved("a value mentions a symbol that a quantity ranges over")
    elif isinstance(expr, sp.Derivative):
        if set(expr.variables) & set(values).union(*(v.free_symbols for v in values.values())):
            return sp.Subs(expr, tuple(values), tuple(values.values()))
    elif isinstance(expr, sp.Integral | sp.Sum | sp.Subs):
        return expr.subs(values, simultaneous=True)
    return expr.func(*(substitute(arg, values) for arg in expr.args))


class Terms(Node):
    """A sum that is written in the given order. A line may end at `BREAK`."""

    is_loose = True

    def spelled(self, setting: "Setting") -> Any:
        return setting.spell(self.doit(deep=False))

    def doit(self, **hints: Any) -> Any:
        return plain(sp.Add(*(term for term in self.args if term != BREAK)))

    def _latex(self, printer: Any) -> str:
        tex = printer.sum_of([printer.term(term) for term in self.args])
        return str(tex.replace(f"+ {printer.term(BREAK)}", "" if printer.inline else r"\\ &\quad"))


BREAK = sp.Symbol(r"\break", real=True)


class Factors(Node):
    """A product that is written in the given order, with each factor whole."""

    def spelled(self, setting: "Setting") -> Any:
        return setting.spell(self.doit(deep=False))

    def doit(self, **hints: Any) -> Any:
        return plain(sp.Mul(*self.args))

    def _latex(self, printer: Any) -> str:
        sign, factors = ("-", self.args[1:]) if self.args[0] == -1 else ("", self.args)
        *first, last = factors
        ending = printer._print(last) if isinstance(last, sp.Sum) else printer.factor(last)
        return sign + r"\, ".join([*map(printer.factor, first), ending])


def plain(expr: Any) -> Any:
    """Give an expression without its hand arrangement."""
    return expr.replace(lambda node: isinstance(node, Terms | Factors), lambda node: node.doit())


@dataclass(frozen=True)
class Change:
    """A move in `cause`, with the other primitives held fixed.

    To hold a defined symbol `fixed`, or to move a cause that several primitives define, name in
    `by` the primitive that adjusts.
    """

    cause: Any
    falling: bool = False
    fixed: Any = None
    by: Any = None


class Slope(Node):
    """`Slope(y, x)` is the derivative of y in a symbol or a `Change`, through every definition."""

    def __new__(cls, y: Any, x: Any, *packed: Any) -> Any:
        if packed:
            return super().__new__(cls, y, x, *packed)
        move = x if isinstance(x, Change) else Change(x)
        listed = (sp.Tuple(*[each] * (each is not None)) for each in (move.fixed, move.by))
        return super().__new__(cls, y, move.cause, -1 if move.falling else 1, *listed)

    def spelled(self, setting: "Setting") -> Any:
        y = setting.spell(self.args[0])
        return sp.Add(*(y.diff(x) * pace for x, pace in setting.direction(*self.args[1:]).items()))

    def _latex(self, printer: Any) -> str:
        y, x, sign, fixed, _ = self.args
        tex = _ratio(printer, rf"\partial {printer.factor(y)}", rf"\partial {printer.factor(x)}")
        held = "".join(rf"\big|_{{{printer.factor(each)}}}" for each in fixed)
        return "-" * (sign == -1) + tex + held


class Elasticity(Node):
    """`Elasticity(y, x)` is the percent change in y for a one percent change in x."""

    def spelled(self, setting: "Setting") -> Any:
        return setting.spell(self.meaning)

    @property
    def meaning(self) -> Any:
        y, x = self.args
        return Slope(y, x) * x / y

    def _latex(self, printer: Any) -> str:
        return _ratio(printer, *(rf"\partial {printer._print(sp.log(a))}" for a in self.args))


class Dot(Node):
    """`Dot(y)` is the rate at which y changes along the setting's path."""

    def spelled(self, setting: "Setting") -> Any:
        y = setting.spell(self.args[0])
        return sp.Add(*(y.diff(x) * setting.spell(rate) for x, rate in setting.rates.items()))

    def _latex(self, printer: Any) -> str:
        y, times = (self.args[0].args[0], 2) if isinstance(self.args[0], Dot) else (self.args[0], 1)
        if y.is_Symbol or getattr(y, "name", None) in printer.notation.bare:
            return dotted(printer._print(y), times)
        return r"\tfrac{d}{dt}" + fenced(printer._print(self.args[0]))


class Along(Node):
    """`Along(y, x)` is dy/dx along the path, with time removed."""

    def spelled(self, setting: "Setting") -> Any:
        return setting.spell(self.meaning)

    @property
    def meaning(self) -> Any:
        return Dot(self.args[0]) / Dot(self.args[1])

    def _latex(self, printer: Any) -> str:
        return _ratio(printer, *(f"d{printer.factor(arg)}" for arg in self.args))


def _ratio(printer: Any, top: str, bottom: str) -> str:
    return f"{top}/{bottom}" if printer.inline else rf"\frac{{{top}}}{{{bottom}}}"


class At(Node):
    """`At(y, {x: value})` is y at that value of x, after its definitions are written out."""

    def __new__(cls, y: Any, values: Any, *packed: Any) -> Any:
        return super().__new__(cls, y, sp.Dict(values))

    def spelled(self, setting: "Setting") -> Any:
        if fixed := set(self.args[1]) & set(setting.definitions):
            raise ValueError(f"{fixed.pop()} has a definition, so it cannot be given a value")
        values = {x: setting.spell(value) for x, value in self.args[1].items()}
        return substitute(setting.spell(self.args[0]), values)

    def _latex(self, printer: Any) -> str:
        pairs = (f"{printer._print(x)} = {printer.on_the_line(v)}" for x, v in self.args[1].items())
        return rf"{printer.factor(self.args[0])}\big|_{{{', '.join(sorted(pairs))}}}"


CLOCK = sp.Symbol(r"\text{the day}", nonnegative=True)


@dataclass(frozen=True)
class Moment:
    """A time on the setting's path. `moment[y]` is y then, and `moment[CLOCK]` is the day."""

    kind: str
    of: Any = 0

    def __getitem__(self, y: Any) -> Any:
        return Then(y, self.kind, self.of)


START, END = Moment("start"), Moment("end")


def peak_of(state: Any) -> Moment:
    """The time at which a state is greatest."""
    return Moment("peak", state)


def day(time: Any) -> Moment:
    return Moment("day", time)


class Then(Node):
    def spelled(self, setting: "Setting") -> Any:
        y, kind, of = self.args
        if kind.name == "start":
            return At(y, {CLOCK: 0, **setting.start}).spelled(setting)
        when = (setting.path, kind, setting.spell(of))
        return substitute(setting.spell(y), {x: State(x, *when) for x in [CLOCK, *setting.rates]})

    def _latex(self, printer: Any) -> str:
        y, kind, of = self.args
        where = {
            "start": "0",
            "end": r"\infty",
            "day": printer.on_the_line(of),
            "peak": rf"\text{{peak of }} {printer._print(of)}",
        }
        return f"{printer.factor(y)}({where[kind.name]})"


class OnPath(Quantity):
    """An unknown whose second argument is a spelled path: its states, rates and start."""

    @property
    def bound(self) -> set[Any]:
        return {CLOCK, *self.args[1][0]}


class State(OnPath):
    def _eval_is_extended_positive(self) -> bool | None:
        return (self.args[2].name != "end" and self.args[0].is_positive) or None

    def _eval_is_extended_nonnegative(self) -> bool | None:
        return self.args[0].is_nonnegative or None

    def _sympystr(self, printer: Any) -> str:
        return f"{self.args[0]} at the {self.args[2]}"


class Truth(OnPath):
    """Positive where a property holds. Its arguments are the words, a path and the subjects."""

    def _sympystr(self, printer: Any) -> str:
        return f"'{self.args[0]}'"


class Within(Quantity):
    """A quantity found over an interval: its arguments are an expression, x, and x's two ends."""

    def __new__(cls, expr: Any, x: Any, low: Any = 0, high: Any = sp.oo, *more: Any) -> Any:
        return super().__new__(cls, expr, x, low, high, *more)

    def _range(self, printer: Any) -> str:
        _, x, low, high = map(printer.on_the_line, self.args[:4])
        return rf"{x} \ge {low}" if self.args[3] is sp.oo else rf"{low} \le {x} \le {high}"

    def _sympystr(self, printer: Any) -> str:
        return f"{type(self).__name__} over {self.args[1]}"


class Point(Within):
    """A point of the interval."""

    def _eval_is_extended_nonnegative(self) -> bool | None:
        return self.args[2].is_nonnegative or None

    def _eval_is_extended_positive(self) -> bool | None:
        return self.args[1].is_positive or self.args[2].is_positive or None


class Cheapest(Point):
    """`Cheapest(cost, x, low, high)` is the x at which the cost is least."""

    def _latex(self, printer: Any) -> str:
        cost = fenced(printer._print(self.args[0]), "{")
        return rf"\operatorname*{{arg\,min}}_{{{self._range(printer)}}} {cost}"


class Root(Point):
    """`Root(y, x, low, high)` is the x at which y is zero."""

    def _latex(self, printer: Any) -> str:
        zero = printer._print(self.args[0])
        return rf"\text{{the }} {self._range(printer)} \text{{ with }} {zero} = 0"


class Nash(Point):
    """`Nash(cost, own, low, high, others)` is the choice in a large population's equilibrium."""

    @property
    def bound(self) -> set[Any]:
        return {self.args[1], self.args[4]}

    def _latex(self, printer: Any) -> str:
        reply, others = Cheapest(*self.args[:4]), printer._print(self.args[4])
        return rf"\text{{the }} {others} \text{{ that equals }} {printer._print(reply)}"


class Least(Within):
    """`Least(y, x, low, high)` is the least value of y."""

    word = "min"

    def spelled(self, setting: "Setting") -> Any:
        """Take out the terms that are free of x, so that equal minima look alike."""
        y, x, *ends = super().spelled(setting).args
        sign = 1 if self.word == "min" else -1
        fixed, moving = _expanded(y).as_independent(x, as_Add=True)
        return fixed + sign * Least(_expanded(sign * moving), x, *ends)

    def _latex(self, printer: Any) -> str:
        inside = printer._print(self.args[0])
        braced = rf"\big\{{{inside}\big\}}" if r"\\" in inside else fenced(inside, "{")
        return rf"\{self.word}_{{{self._range(printer)}}} {braced}"


class Most(Least):
    word = "max"


class Mean(Quantity):
    """`Mean(y, x, …)` is the mean of y over any one distribution of those symbols."""

    @property
    def bound(self) -> set[Any]:
        return set(self.args[1:])

    def spelled(self, setting: "Setting") -> Any:
        return _averaged(*super().spelled(setting).args)

    def _eval_derivative(self, x: Any) -> Any:
        return _averaged(self.args[0].diff(x), *self.args[1:])

    def _eval_is_extended_positive(self) -> bool | None:
        return self.args[0].is_positive or None

    def _latex(self, printer: Any) -> str:
        return "E" + fenced(printer._print(self.args[0]), "[")


class Covariance(Node):
    """`Covariance(y, z, x, …)` is that of y and z, over any one distribution of those symbols."""

    def spelled(self, setting: "Setting") -> Any:
        return setting.spell(self.meaning)

    @property
    def meaning(self) -> Any:
        y, z, *random = self.args
        return Mean(y * z, *random) - Mean(y, *random) * Mean(z, *random)

    def _latex(self, printer: Any) -> str:
        name, shown = ("Var", 1) if self.args[0] == self.args[1] else ("Cov", 2)
        return rf"\operatorname{{{name}}}" + fenced(
            ", ".join(map(printer._print, self.args[:shown]))
        )


class Coefficient(Quantity):
    """`Coefficient(y, x, regressors, random, …)` is x's least-squares slope in a large sample."""

    @property
    def bound(self) -> set[Any]:
        return set(self.args[3:])

    def _latex(self, printer: Any) -> str:
        y, x, regressors = map(printer._print, self.args[:3])
        return rf"\text{{the slope of }} {y} \text{{ in }} {x} \text{{, given }} {regressors}"


def _averaged(y: Any, *random: Any) -> Any:
    total = sp.S.Zero
    for term in sp.Add.make_args(_expanded(y)):
        fixed, moving = term.as_independent(*random, as_Add=False)
        tidy = sp.powsimp(moving).replace(sp.Pow, lambda base, power: base ** sp.cancel(power))
        total += fixed * (1 if moving == 1 else Mean(tidy, *random))
    return total


def _expanded(y: Any) -> Any:
    """Multiply out, but leave alone the insides of unknowns and of functions."""
    whole = {part: sp.Dummy(real=True) for part in y.atoms(Unknown, sp.Derivative, sp.Function)}
    expanded = sp.expand(y.xreplace(whole), power_exp=False)
    return expanded.xreplace({dummy: part for part, dummy in whole.items()})


class PresentValue(Node):
    """`PresentValue(flow, rate)` adds up a flow along the path from now, discounted at `rate`."""

    def spelled(self, setting: "Setting") -> Any:
        flow, rate = map(setting.spell, self.args)
        terms = (term.as_coeff_Mul() for term in sp.Add.make_args(_expanded(flow)))
        return sp.Add(*(k * Discounted(term, _expanded(rate), setting.path) for k, term in terms))

    def _latex(self, printer: Any) -> str:
        return rf"\mathrm{{PV}}_{{{printer.on_the_line(self.args[1])}}}" + fenced(
            printer._print(self.args[0]), "["
        )


class Discounted(Quantity):
    """A spelled present value, which is a function of the state."""

    @property
    def bound(self) -> set[Any]:
        return set()

    def _eval_subs(self, old: Any, new: Any) -> Any:
        raise Unproved("a present value cannot be moved to another state")

    def _sympystr(self, printer: Any) -> str:
        return f"the present value of {self.args[0]}"
