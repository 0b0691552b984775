"""LaTeX as a person writes it, for boxes, cell outputs, notebooks and print. It needs only SymPy.

Importing this module makes it the printer of a bare SymPy expression in a notebook, as
`sympy.init_printing` would.
"""

import re
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.defaults import Printable
from sympy.printing.latex import LatexPrinter

from epiecon.proofs.notation import Notation, names_in, notation_for

_TALL = re.compile(r"\\(frac|sum|int|begin|left)(?![a-z])")
_FENCES = {"(": ("(", ")"), "[": ("[", "]"), "{": (r"\{", r"\}")}


def latex(expression: Any, notation: Notation | None = None, *, inline: bool = False) -> str:
    r"""Write an expression. `inline` keeps fractions on the line, for use within a sentence.

    >>> beta, phi, r, z = sp.symbols("beta varphi r z", positive=True)
    >>> print(latex((r * z - beta) * (phi - 1)))
    (1 - \varphi) (\beta - r z)
    """
    if notation is None:
        parts = expression if isinstance(expression, list | tuple) else [expression]
        notation = notation_for(part for part in parts if hasattr(part, "atoms"))
    return str(Printer(notation, inline).doprint(expression))


def fenced(tex: str, fence: str = "(") -> str:
    opening, closing = _FENCES[fence]
    return rf"\left{opening}{tex}\right{closing}" if _TALL.search(tex) else opening + tex + closing


class Printer(LatexPrinter):
    """It changes the order and the signs of terms and factors, and does no other algebra."""

    def __init__(self, notation: Notation, inline: bool) -> None:
        super().__init__({"ln_notation": True})
        self.notation, self.inline = notation, inline

    def on_the_line(self, expression: Any) -> str:
        return str(Printer(self.notation, inline=True)._print(expression))

    def factor(self, expression: Any) -> str:
        """Write an expression so that it can stand in a product."""
        tex = str(self._print(expression))
        loose = expression.is_Add or getattr(expression, "is_loose", False) or tex.startswith("-")
        if not loose and not isinstance(expression, sp.Sum | sp.Integral | sp.Limit):
            return tex
        return fenced(tex, "[" if "(" in tex else "(")

    def sum_of(self, terms: list[str]) -> str:
        signed = [f"- {tex[1:].lstrip()}" if tex[0] == "-" else f"+ {tex}" for tex in terms[1:]]
        return " ".join([terms[0], *signed])

    def _print_Add(self, expr: Any, order: Any = None) -> str:
        written = {term: self.term(term) for term in expr.args}
        # People write 1 + γ, but 2γ + 1.
        scaled = len(written) == 2 and any(
            abs(t.as_coeff_Mul()[0]) > 1 for t in written if t.is_Mul
        )

        def place(term: Any) -> Any:
            kind = 3 if term.is_Order else 2 * scaled if term.is_number else 1
            size = sp.count_ops(term.as_coeff_Mul()[1])
            ranks = sorted(map(self.notation.rank, names_in(term)))
            negative = written[term][0] == "-" or term.is_Order
            return negative, kind, size > 0, ranks, size, written[term]

        return self.sum_of([written[term] for term in sorted(written, key=place)])

    def term(self, term: Any) -> str:
        """Write a term of a sum, where a minus sign is no blemish."""
        if term.is_Mul:
            return self._print_Mul(term, in_sum=True)
        return self.factor(term) if term.is_Add else str(self._print(term))

    def _print_Mul(self, expr: Any, in_sum: bool = False) -> str:
        if not expr.is_commutative:
            return str(super()._print_Mul(expr))
        number, factors = self._oriented(_under_one_root(_flattened(expr)), in_sum)
        top, bottom = sp.fraction(abs(number)) if number.is_Rational else (abs(number), sp.S.One)
        above, below = [top] * (top is not sp.S.One), [bottom] * (bottom != 1)
        for base, power in sorted(factors, key=self._place_in_product):
            if power.is_Rational and power < 0:
                below.append(_power(base, -power))
            else:
                above.append(_power(base, power))
        return "-" * bool(number < 0) + self._ratio(above or [sp.S.One], below)

    def _oriented(self, parts: list[Any], in_sum: bool) -> tuple[Any, list[tuple[Any, Any]]]:
        """Split a product into a number and powers, turning sums around to spare minus signs."""
        number = sp.S.One
        factors: list[tuple[Any, Any]] = []
        likely: list[int] = []
        possible: list[int] = []
        for part in parts:
            base, power = part.as_base_exp()
            if part.is_Number:
                number *= part
                continue
            if base.is_Add and power.is_Integer:
                constant = base.as_coeff_Add()[0]
                if self.notation.is_negative(base):
                    base, number = -base, number * (-1) ** power
                elif power.is_odd and not self.notation.is_negative(-base):
                    # With a minus in front, x − 1 is most often SymPy's way to write 1 − x.
                    if constant < 0 and base.is_polynomial():
                        likely.append(len(factors))
                    elif not constant and not in_sum:
                        possible.append(len(factors))
            factors.append((base, power))
        for k in (likely + possible)[: bool(number < 0)]:
            number, factors[k] = -number, (-factors[k][0], factors[k][1])
        return number, factors

    def _place_in_product(self, factor: tuple[Any, Any]) -> Any:
        """Put symbols and sums in the model's order, then compound powers, then functions."""
        base, power = factor
        notation, names = self.notation, names_in(base)
        rank = max(map(notation.rank, names), default=(-1, ""))
        if isinstance(base, AppliedUndef):
            return 0, notation.rank(base.name), 0, str(base)
        if base.is_Add and rank[0] == len(notation.order):
            rank = rank[0], "" if names <= notation.shares else "~"
        if base is sp.E:
            return 2 * (not power.is_number), rank, 0, ""
        kind = 0 if base.is_Atom else 1 - bool(power.is_Integer) if base.is_Add else 3
        return 1 if base.is_Mul else kind, rank, not base.is_Atom, str(base)

    def _ratio(self, above: list[Any], below: list[Any]) -> str:
        if not below:
            return self._product(above)
        flat = Printer(self.notation, inline=True)
        if self.inline:
            lower = flat._product(below)
            return f"{flat._product(above)}/{fenced(lower) if len(below) > 1 else lower}"
        # A tall factor stands beside the fraction, and not on top of it.
        beside = [f for f in above if not f.is_Add and _TALL.search(self._print(f))]
        upper = [f for f in above if f not in beside] or [sp.S.One]
        top, bottom = (
            flat._print(part[0]) if len(part) == 1 else flat._product(part)
            for part in (upper, below)
        )
        return " ".join([rf"\frac{{{top}}}{{{bottom}}}", *map(self.factor, beside)])

    def _product(self, factors: list[Any]) -> str:
        tex = ""
        for before, factor in zip([None, *factors], factors, strict=False):
            text = self.factor(factor)
            if isinstance(factor, sp.log) and (factor is not factors[-1] or self.inline):
                text = r"\ln" + fenced(self._print(factor.args[0]))
            spaced = before is not None and (before.is_Function or isinstance(factor, AppliedUndef))
            gap = r" \cdot " if text[0].isdigit() else r"\, " if spaced else " "
            tex += gap + text if tex else text
        return tex

    def _print_Pow(self, expr: Any) -> str:
        base, power = expr.args
        if power.is_Rational and power < 0:
            return self._print_Mul(expr)
        if power is sp.S.Half:
            return rf"\sqrt{{{self._print(base)}}}"
        if base.is_Add and power.is_Integer and self.notation.is_negative(base):
            return self._print_Mul(expr)
        tex = self._print(base)
        simple = base.is_Symbol or isinstance(base, AppliedUndef) or (base.is_Integer and base > 0)
        if not (simple or base.is_NumberSymbol):
            tex = fenced(tex, "[" if "(" in tex else "(")
        elif "^" in tex or "'" in tex:
            tex = fenced(tex)
        return f"{tex}^{{{self.on_the_line(power)}}}"

    def _print_ExpBase(self, expr: Any, exp: Any = None) -> str:
        return f"e^{{{self.on_the_line(expr.args[0])}}}"

    def _print_Rational(self, expr: Any) -> str:
        if expr.q == 1:
            return f"{expr.p:,}".replace(",", "{,}") if abs(expr.p) > 9999 else str(expr.p)
        return "-" * (expr.p < 0) + self._ratio([sp.Integer(abs(expr.p))], [sp.Integer(expr.q)])

    def _print_log(self, expr: Any, exp: Any = None) -> str:
        (inside,) = expr.args
        tex = self._print(inside)
        return rf"\ln {tex}" if inside.is_Symbol or inside.is_Integer else r"\ln" + fenced(tex)

    def _print_LambertW(self, expr: Any, exp: Any = None) -> str:
        branch = f"_{{{self._print(expr.args[1])}}}" if len(expr.args) > 1 else ""
        return f"W{branch}{fenced(self._print(expr.args[0]))}"

    def _print_Max(self, expr: Any, exp: Any = None) -> str:
        parts = sorted(expr.args, key=lambda part: (not part.is_number, sp.count_ops(part)))
        return rf"\{type(expr).__name__.lower()}" + fenced(
            r",\ ".join(map(self._print, parts)), "{"
        )

    _print_Min = _print_Max

    def _print_Piecewise(self, expr: Any) -> str:
        rows = [
            rf"{self.on_the_line(value)} & \text{{"
            + ("otherwise}" if case is sp.true else f"if }} {self.on_the_line(case)}")
            for value, case in expr.args
        ]
        return r"\begin{cases}" + r", \\ ".join(rows) + r"\end{cases}"

    def _print_Relational(self, expr: Any) -> str:
        return f"{self._print(expr.lhs)} {SIGNS[expr.rel_op]} {self._print(expr.rhs)}"

    def _print_AppliedUndef(self, expr: Any) -> str:
        return self._name(expr) + self._arguments(expr)

    def _name(self, function: Any) -> str:
        return str(self._print(sp.Symbol(function.name)))

    def _arguments(self, function: Any) -> str:
        if function.name in self.notation.bare and all(arg.is_Symbol for arg in function.args):
            return ""
        return fenced(", ".join(map(self.on_the_line, function.args)))

    def _print_Derivative(self, expr: Any) -> str:
        """Write a dot for time, a prime for another lone argument, and subscripts for several."""
        function, variables = expr.expr, expr.variables
        if not isinstance(function, AppliedUndef) or not all(a.is_Symbol for a in function.args):
            return str(super()._print_Derivative(expr))
        name = self._name(function)
        if len(function.args) > 1:
            name = fenced(name) if "_" in name else name
            return f"{name}_{{{' '.join(map(self._print, variables))}}}"
        if variables[0].name == "t" and len(variables) < 3:
            return dotted(name, len(variables))
        return name + "'" * len(variables) + self._arguments(function)


SIGNS = {"==": "=", "!=": r"\ne", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}


def dotted(name: str, times: int = 1) -> str:
    """Put one dot or two over a letter, and not over its subscript."""
    letter, script = re.fullmatch(r"(.+?)([_^].*)?", name).groups("")  # type: ignore[union-attr]
    return rf"\{'d' * times}ot{{{letter}}}{script}"


def _flattened(product: Any) -> list[Any]:
    return [f for arg in product.args for f in _flattened(arg)] if product.is_Mul else [product]


def _under_one_root(parts: list[Any]) -> list[Any]:
    """Undo SymPy's splitting of a square root into the roots of its positive factors."""
    roots = [p for p in parts if p.is_Pow and abs(p.exp) == sp.S.Half and p.base.is_positive]
    if len(roots) < 2:
        return parts
    whole = sp.Pow(sp.Mul(*(root**2 for root in roots)), sp.S.Half, evaluate=False)
    return [*(part for part in parts if part not in roots), whole]


def _power(base: Any, power: Any) -> Any:
    if base is sp.E:
        return sp.exp(power, evaluate=False) if power != 1 else base
    return base if power == 1 else sp.Pow(base, power, evaluate=False)


Printable._repr_latex_ = lambda self: rf"$\displaystyle {latex(self)}$"
