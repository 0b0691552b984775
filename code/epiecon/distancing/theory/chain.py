"""The claims of Chapter 13."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from epiecon.distancing import DistancingModel, gridfree, textbook
from epiecon.distancing.grid import Grid
from epiecon.distancing.theory.planner import daily_cost
from epiecon.distancing.theory.primitives import V_I, V_S, I, S, a, beta, dI, dS, r, rho, short
from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    differs,
    equal,
    misprint,
    negative,
    nonnegative,
    numerically,
    positive,
)

step_s, step_up, step_down = sp.symbols("Delta_S Delta_+ Delta_-", positive=True)
left, up, down = sp.symbols("m_S m_+ m_-", real=True)
step, speed, c = sp.symbols("Delta b c", positive=True)

# How fast a chain with these three rates of jumping moves on average.
mean_s = -left * step_s
mean_i = up * step_up - down * step_down


@claim(
    id="hjb-consistency",
    source="Craig et al., equations (7) and (8)",
    chapter=13,
    status=Status.PROVED,
    statement="A chain that jumps at these rates moves on average as the epidemic does. It jumps "
    "up only where prevalence rises, and down only where it falls.",
    formulas={
        "to_left": Formula("m_S", beta * a * S * I / step_s),
        "to_above": Formula("m_+", (beta * a * S - r) * I / step_up),
        "to_below": Formula("m_-", (r - beta * a * S) * I / step_down),
    },
)
def CONSISTENCY(to_left: Any, to_above: Any, to_below: Any) -> Iterator[Step]:
    yield equal("the mean change in $S$ is right", mean_s.subs(left, to_left), dS)
    yield equal("so is that in a rising $I$", mean_i.subs({up: to_above, down: 0}), dI)
    yield equal("and in a falling $I$", mean_i.subs({up: 0, down: to_below}), dI)
    rising = to_above.subs(r, beta * a * S - speed)
    falling = to_below.subs(r, beta * a * S + speed)
    for rate in (to_left, rising, falling):
        yield positive("each rate is positive where it is used", rate)


@claim(
    id="hjb-upwind",
    source="This book, why the differences are one-sided",
    chapter=13,
    status=Status.PROVED,
    statement=r"A consistent chain with speed $b$ and steps $\Delta$ gains variance at a rate of "
    "at least $b\\Delta$, and the upwind chain attains it. A central difference gains none, and "
    "so needs a negative rate.",
    formulas={"variance": Formula(r"\text{least variance per day}", speed * step)},
)
def UPWIND(variance: Any) -> Iterator[Step]:
    mean, spread = (up - down) * step, (up + down) * step**2
    consistent = spread.subs(up, sp.solve(mean - speed, up)[0])
    yield equal("with no jumps against the drift, this is it", consistent.subs(down, 0), variance)
    against = sp.Symbol("m", nonnegative=True)
    yield nonnegative("such jumps only add to it", consistent.subs(down, against) - variance)
    yield negative("zero variance needs a negative rate", sp.solve(consistent, down)[0])


@claim(
    id="hjb-grid",
    source="Craig et al., Section 2, the grid",
    chapter=13,
    status=Status.CONDITIONAL,
    statement=r"Even steps in $\ln(I + s)$ on $[0, 1]$ put the middle node at $c$, for this $s$. "
    "A grid of $N_I$ steps has $N_I + 1$ nodes, and a jump off it has rate zero.",
    condition="$c < 1/2$, so that $s$ is positive.",
    printed="The grid is given $N_I$ points but $N_I + 1$ names. Its end gaps are set to zero, "
    "which makes the rates in (8) undefined there.",
    formulas={"shift": Formula("s", c**2 / (1 - 2 * c))},
)
def GRID(shift: Any) -> Iterator[Step]:
    s = sp.Symbol("s")
    (found,) = sp.solve((c + s) ** 2 - s * (1 + s), s)
    yield equal("$c + s$ is then the geometric mean of the ends", found, shift)


forward, backward = sp.symbols("V_+ V_-", real=True)


@claim(
    id="hjb-two-intervals",
    source="Craig et al., equation (9)",
    chapter=13,
    status=Status.CONDITIONAL,
    statement="On each side of the activity that holds prevalence level, (9) finds the best "
    r"activity. With forward and backward slopes $V_+$ and $V_-$, the terms that it leaves out of "
    "the two costs differ by $K$.",
    condition=r"Each interval is cut to $[\underline{a}, 1]$, and the two candidates are compared "
    "by their full costs.",
    printed=r"Each interval's problem is written as $\ln a + ca$, without a constant that differs "
    "between them.",
    formulas={"constant": Formula("K", -r * I * (forward - backward))},
)
def TWO_INTERVALS(constant: Any) -> Iterator[Step]:
    cost = short(daily_cost())
    left_out = cost + rho * S * (sp.log(a) - a * beta * I * (V_I - V_S) / rho)
    yield equal("what is left out does not depend on activity", sp.diff(left_out, a), 0)
    gap = left_out.subs(V_I, forward) - left_out.subs(V_I, backward)
    yield equal("it differs between the intervals", gap, constant)


x, f = sp.Symbol("x", real=True), sp.symbols("f_0:4", real=True)
# Each f_n is the nth derivative at zero.
cubic = sp.Add(*(f[n] * x**n / sp.factorial(n) for n in range(4)))


@claim(
    id="hjb-order",
    source="This book, the error of one-sided differences",
    chapter=13,
    status=Status.PROVED,
    statement="For a cubic whose $n$th derivative at the node is $f_n$, backward differences on "
    "two and on three points have these errors.",
    formulas={
        "two": Formula("e_2", -step * f[2] / 2 + step**2 * f[3] / 6),
        "three": Formula("e_3", -(step**2) * f[3] / 3),
    },
)
def ORDER(two: Any, three: Any) -> Iterator[Step]:
    for points, error in ((2, two), (3, three)):
        nodes = [-n * step for n in range(points)]
        slope = sp.apply_finite_diff(1, nodes, [cubic.subs(x, node) for node in nodes], 0)
        yield equal(f"the slope through {points} points is off by it", slope - f[1], error)


@claim(
    id="hjb-eradication",
    source="Craig et al., Section 2.1, the chain at zero prevalence",
    chapter=13,
    status=Status.FALSE,
    statement="The chain must not step from the lowest positive prevalence to zero, where the "
    "epidemic never arrives. If it may, the planner can buy an eradication that does not exist.",
    printed="The chain keeps that step. Whether this matters depends on the grid, which the "
    "paper does not give; on a fine one at its calibration it does not.",
)
def ERADICATION() -> Iterator[Step]:
    model = DistancingModel()
    true = gridfree.solve(model.planner().simulate()).cost
    kept, dropped = (
        model.planner(Grid(100, 400, middle=0.005, eradication=keep), order=1).simulate().cost
        for keep in (True, False)
    )
    says = "with $c = 0.005$ the printed chain gives under a third of the true cost"
    yield numerically(says, kept < true / 3, refutes=True)
    yield numerically("without the step it is within 2%", abs(dropped / true - 1) < 0.02)


@claim(
    id="hjb-march",
    source="This book, marching in $S$",
    chapter=13,
    status=Status.NUMERICAL,
    statement="Solving one column of $S$ at a time gives the solution of whole-grid policy "
    "iteration, in which no round raises the cost at any node.",
)
def MARCH() -> Iterator[Step]:
    model, grid = DistancingModel(), Grid(20, 80)
    values = np.array([value for _, value in textbook.planner_rounds(model, grid)])
    yield numerically("no round raises the cost", np.diff(values, axis=0).max() < 1e-13)
    gap = np.abs(values[-1] - model.planner(grid, order=1).value).max()
    yield numerically("the two agree to $10^{-10}$ on a small grid", gap < 1e-10)


@claim(
    id="hjb-diagonal-move",
    source="Craig et al., equation (13), the move in $S$",
    chapter=13,
    status=Status.FALSE,
    statement=r"In the susceptible person's equation the chain moves to $(S - \Delta_S, I)$, as it "
    "does in the others.",
    printed=r"It moves to $(S - \Delta_S, I + \Delta_S)$, which counts new infections twice in $I$ "
    "and is off the grid.",
)
def DIAGONAL_MOVE() -> Iterator[Step]:
    rates = {left: CONSISTENCY["to_left"], up: CONSISTENCY["to_above"], down: 0}
    printed = (mean_i + left * step_s).subs(rates)
    yield equal("the printed chain gains the incidence once more", printed - dI, -dS)
    point = {beta: sp.Rational(3, 10), r: sp.Rational(1, 7), a: 1}
    point |= {S: sp.Rational(9, 10), I: sp.Rational(1, 10)}
    yield differs("so its mean change in $I$ is wrong", printed.subs(point), dI.subs(point))


MISSING_MAX = misprint(
    id="hjb-missing-max",
    source="Craig et al., equation (11)",
    chapter=13,
    statement="The rates up and down in $I$ are the larger of the drift and zero.",
    printed='The word "max" is missing before the braces.',
    reason="Equation (8), which it repeats, has it.",
)
