import random
import re
import subprocess
import sys

import pytest
import sympy as sp
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

from epiecon.errors import ParameterError
from epiecon.explore import equation
from epiecon.proofs.notation import BOOK, Notation
from epiecon.proofs.printer import latex

alpha, beta, gamma, phi, r, z, S, I, B, t = sp.symbols(
    "alpha beta gamma varphi r z S I B t", positive=True
)
V, K, f = sp.Function("V")(S, I), sp.Function("K")(t), sp.Function("f")(z)


@pytest.mark.parametrize(
    ("expression", "written"),
    [
        (-I * S * beta, r"-\beta S I"),
        (-r * I + I * S * beta, r"\beta S I - r I"),
        ((r * z - beta) * (phi - 1), r"(1 - \varphi) (\beta - r z)"),
        (-phi / (phi - 1), r"\frac{\varphi}{1 - \varphi}"),
        (r * (phi - 1), r"-r (1 - \varphi)"),
        (-t * (r - beta), r"(\beta - r) t"),
        (beta * (phi - 1) * (alpha - 1), r"\beta (1 - \varphi) (1 - \alpha)"),
        ((phi - 1) ** 2, r"(1 - \varphi)^{2}"),
        (1 - z * (phi - 1), r"1 + (1 - \varphi) z"),
        (z ** (-1 / (phi - 1)), r"z^{1/(1 - \varphi)}"),
        (z ** (phi - 1), r"z^{\varphi - 1}"),
        (1 / (2 * gamma + 1) + 1 / (gamma + 1), r"\frac{1}{1 + \gamma} + \frac{1}{2 \gamma + 1}"),
        (I + S - sp.log(S) / beta, r"S + I - \frac{\ln S}{\beta}"),
        (sp.Max(z**phi - 1, 0), r"\max\{0,\ z^{\varphi} - 1\}"),
        (V.diff(S) - V.diff(I, S), r"V_{S} - V_{I S}"),
        (K.diff(t, 2) / K.diff(t), r"\frac{\ddot{K}}{\dot{K}}"),
        (f.diff(z), "f'(z)"),
        (1 - z / (sp.exp(z) - 1), r"1 - \frac{z}{e^{z} - 1}"),
        (sp.sqrt(2 * z / r), r"\sqrt{\frac{2 z}{r}}"),
        (1 / (sp.E * r), r"\frac{1}{e r}"),
    ],
)
def test_it_writes_as_a_person_would(expression, written):
    assert latex(expression, BOOK) == written


def test_a_known_gap_keeps_its_direction():
    assert latex(-r * (beta - B), BOOK) == r"(B - \beta) r"
    known = Notation(order=("r", "beta", "B"), gaps=frozenset({beta - B}))
    assert latex(r * (B - beta), known) == r"-r (\beta - B)"


def read(tex):
    """Read LaTeX back by the usual rules, in which a/b c would mean (a/b) c."""
    tex = re.sub(r"\\(left|right)|\\,|\{,\}", lambda m: " " * (m[0] == r"\,"), tex)
    tex = re.sub(r"\\ln (\\?\w+)", r"\\ln(\1)", tex)
    tex = tex.replace(r"\sqrt", " sqrt")
    tex = re.sub(r"(?<![a-z])e(?![a-z])", "E", tex)
    while r"\frac" in tex:
        start = tex.rindex(r"\frac")
        middle = closing(tex, start + 5)
        end = closing(tex, middle + 1)
        tex = (
            f"{tex[:start]}(({tex[start + 6 : middle]})/({tex[middle + 2 : end]})){tex[end + 1 :]}"
        )
    tex = tex.replace(r"\cdot", "*").replace("^", "**").replace("\\", " ")
    tex = tex.translate(str.maketrans("{}[]", "()()"))
    names = {symbol.name: symbol for symbol in (alpha, beta, phi, r, z)}
    return parse_expr(tex, names, (*standard_transformations, implicit_multiplication))


def closing(tex, opening):
    depth = 0
    for k in range(opening, len(tex)):
        depth += {"{": 1, "}": -1}.get(tex[k], 0)
        if not depth:
            return k


def random_expression(dice, depth):
    if not depth:
        return dice.choice([alpha, beta, phi, r, z, phi - 1, alpha - 1, sp.S(2), sp.S(-3) / 2])
    a, b = (random_expression(dice, dice.randrange(depth)) for _ in range(2))
    forms = [
        a + b,
        a - b,
        a * b,
        -a * b,
        a / b,
        a**2 / b**3,
        a**b,
        sp.exp(a) * b,
        b * sp.log(a) / r,
    ]
    return dice.choice([*forms, sp.sqrt(a) * b, b / sp.sqrt(a)])


@pytest.mark.parametrize("inline", [False, True])
def test_what_it_writes_has_the_same_value(inline):
    dice = random.Random(1)
    point = {alpha: 0.3, beta: 1.7, phi: 0.55, r: 0.41, z: 2.3}
    for _ in range(150):
        expression = random_expression(dice, 4)
        value = expression.evalf(subs=point)
        if value.is_real and not expression.has(sp.I):
            tex = latex(expression, BOOK, inline=inline)
            assert complex(read(tex).evalf(subs=point)) == pytest.approx(float(value)), tex


def test_a_bare_expression_and_an_equation_use_it():
    assert (-r * (phi - 1))._repr_latex_() == r"$\displaystyle r (1 - \varphi)$"
    assert r"(1 - \varphi)" in sp.Matrix([-r * (phi - 1)])._repr_latex_()
    assert r"k &= r (1 - \varphi)" in equation("k", -r * (phi - 1)).latex
    with pytest.raises(ParameterError, match="pairs"):
        equation("k")


def test_it_needs_only_sympy():
    code = (
        "import sys; sys.modules.update(dict.fromkeys(['scipy', 'pandas', 'matplotlib', 'numba']));"
        "import sympy, epiecon.explore; print(epiecon.explore.equation('a', sympy.Symbol('b')))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "a &= b" in done.stdout, done.stderr
