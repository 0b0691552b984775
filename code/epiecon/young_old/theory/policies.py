"""Why tests and lockdowns work (Chapter 16)."""

from typing import Any

import sympy as sp

from epiecon.proofs import (
    Equals,
    Factors,
    Falls,
    If,
    Is,
    Rises,
    Say,
    Setting,
    Solver,
    Theorem,
)
from epiecon.young_old.theory import measures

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


I_y, I_o = sp.symbols("I_y I_o", positive=True)
number, first = sp.symbols(r"\mathcal{R} \mathcal{R}_\text{first}", real=True)
# The first cases are arbitrary, so what holds of the second generation holds of every later one.
_sizes = [sum(next_generation() ** k * sp.Matrix([I_y, I_o])) for k in range(3)]


def _rare(name: str) -> Any:
    return lambda at: measures.while_rare(at[Pi0], at[N_o], at[xi])[name]


RARE = Setting(
    title="Generations of cases, while they are rare and nobody is immune",
    definitions={first: _sizes[1] / _sizes[0], number: _sizes[2] / _sizes[1]},
    names={
        number: "the number of new cases per case in each generation after the first",
        first: "that number for the first generation",
        I_y: "the young among the first cases",
    },
    order=[Pi0, N_y, N_o, a_y, a_o, T_y, T_o],
    solver=Solver(
        ranges={Pi0: (5, 20), N_o: (0.1, 0.5), xi: (0.01, 1)},
        measures={number: _rare("number"), N_y: lambda at: 1 - at[N_o]}
        | {x: _rare(x.name) for x in (a_y, a_o, T_y, T_o)},
    ),
)

REPRODUCTION = Theorem(
    id="ages-reproduction",
    source="This book, the reproduction number with two ages",
    chapter=16,
    title="The reproduction number with two ages",
    setting=RARE,
    says=[
        Is(number, Pi0 * (N_y * a_y * T_y + N_o * a_o * T_o), name="number", display=True),
    ],
    also=[If(T_y > T_o, Rises(first, I_y))],
    note="Here cases are rare, nobody is immune or dies of other causes, and the ages mix freely. "
    "$N_j$ is an age's size, $a_j$ its time outside when healthy, and $T_j$ a case's total time "
    "outside while contagious.",
)

U = sp.Function("U")
first_order = sp.diff(U(a) + Lambda * sp.log(1 - a), a)
best, welfare = sp.symbols(r"\Lambda^* W", real=True)
_bend = U(a).diff(a, 2)


def _under(at: Any, name: str, price: float = 0) -> float:
    return measures.week(at[Lambda], price)[name]


def _measured_bend(at: Any, step: float = 1e-5) -> float:
    """Read U″ from the response of time outside to a small price."""
    response = (_under(at, "outside", step) - _under(at, "outside", -step)) / (2 * step)
    return 1 / response + at[Lambda] / (1 - at[a]) ** 2


PENALIZED = Setting(
    title="One week under a penalty",
    domain=[a < 1],
    implicit={a: first_order},
    definitions={welfare: U(a) - X * a, best: X * (1 - a)},
    names={
        a: "time outside",
        Lambda: "the penalty",
        welfare: "welfare",
        Lambda / best: "the ratio of the penalty to its target",
    },
    order=[Lambda, a, X],
    solver=Solver(
        ranges={Lambda: (0.05, 3), X: (0.2, 3)},
        measures={
            a: lambda at: _under(at, "outside"),
            U(a): lambda at: _under(at, "utility"),
            _bend: _measured_bend,
        },
    ),
)

PENALTY = Theorem(
    id="ages-penalty",
    source="This book, the lockdown as a price",
    chapter=16,
    title="The right penalty",
    setting=PENALIZED,
    given=[_bend < 0],
    says=[
        Falls(a, Lambda),
        Say(
            "with {}, {}, and {}",
            Equals(best, Factors(1 - a, X), name="best"),
            If(Lambda < best, Rises(welfare, Lambda), word="while", last=True),
            If(Lambda > best, Falls(welfare, Lambda), word="when", last=True),
        ),
        Rises(Lambda / best, Lambda),
    ],
    note="$U(a)$ is private utility, the choice is interior, and the harm $X$ that each unit of "
    "time outside does to others is taken as given.",
)
