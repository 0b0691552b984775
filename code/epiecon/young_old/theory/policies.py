"""Why tests and lockdowns work (Chapter 16)."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.proofs import Formula, Status, Step, claim, equal, negative

Pi0, xi, a, C, X, Lambda = sp.symbols("Pi_0 xi a C X Lambda", positive=True)
N_y, N_o, a_y, a_o, T_y, T_o = sp.symbols("N_y N_o a_y a_o T_y T_o", positive=True)
exposed = sp.Matrix([N_y * a_y, N_o * a_o])


def new_cases(young: Any, old: Any) -> Any:
    """Give each age's infections, from so many cases over their whole course."""
    return exposed * (1 - sp.exp(-Pi0 * (T_y * young + T_o * old)))


def next_generation() -> Any:
    """Give the cases in each age (row) per case in each age (column), while cases are rare."""
    sources = sp.symbols("I_y I_o")
    return new_cases(*sources).jacobian(sources).subs(dict.fromkeys(sources, 0))


@claim(
    id="ages-reproduction",
    source="This book, the reproduction number with two ages",
    chapter=16,
    status=Status.CONDITIONAL,
    statement="Let $N_j$ be an age's size, $a_j$ its time outside when healthy, and $T_j$ a "
    "case's total time outside while contagious. Each generation of cases after the first is "
    "followed by this multiple of itself.",
    condition="Cases are rare, nobody is immune or dies of other causes, and the ages mix freely.",
    formulas={"number": Formula(r"\mathcal{R}", Pi0 * (N_y * a_y * T_y + N_o * a_o * T_o))},
)
def REPRODUCTION(number: Any) -> Iterator[Step]:
    matrix = next_generation()
    yield equal("one eigenvalue of the next-generation matrix is zero", matrix.det(), 0)
    yield equal("the other is the stated number", matrix * exposed, number * exposed)
    yield equal("it holds from the second generation on", matrix**2, number * matrix)


U = sp.Function("U")
first_order = sp.diff(U(a) + Lambda * sp.log(1 - a), a)


@claim(
    id="ages-penalty",
    source="This book, the lockdown as a price",
    chapter=16,
    status=Status.CONDITIONAL,
    statement=r"A penalty $\Lambda$ reduces time outside $a$. If each unit of that time costs "
    r"others $X$, welfare rises with the penalty up to this level, and then falls.",
    condition="Private utility $U(a)$ is smooth and strictly concave, the choice is interior, and "
    "$X > 0$ is taken as given.",
    argued=r"$\Lambda/(1-a) = U'(a)$ rises with $\Lambda$, so it crosses $X$ at most once.",
    formulas={"best": Formula(r"\Lambda^*", X * (1 - a))},
)
def PENALTY(best: Any) -> Iterator[Step]:
    response = -first_order.diff(Lambda) / first_order.diff(a)
    home = sp.Symbol("home", positive=True)
    response = response.subs(U(a).diff(a, 2), -C)
    yield negative("time outside falls with the penalty", response.subs(a, 1 - home))
    (slope,) = sp.solve(first_order, U(a).diff(a))
    effect = sp.diff(U(a) - X * a, a).subs(U(a).diff(a), slope) * response
    shortfall = (best - Lambda) / (1 - a)
    yield equal(
        r"welfare's slope has the sign of $\Lambda^* - \Lambda$", effect, -response * shortfall
    )
