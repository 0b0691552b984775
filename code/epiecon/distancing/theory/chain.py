"""The claims of Chapter 13."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

import epiecon as ee
from epiecon.distancing.theory import measures
from epiecon.distancing.theory.planner import LEMMA, PLANNED, PLANNER, cost
from epiecon.distancing.theory.primitives import (
    ACTIVITIES,
    PARAMETER_RANGES,
    STATE,
    V_I,
    V_S,
    I,
    S,
    V,
    a,
    beta,
    daily,
    decay,
    delta,
    dI,
    dS,
    numerical,
    r,
    rho,
    short,
    solver,
)
from epiecon.proofs import (
    BREAK,
    At,
    Dot,
    Equals,
    Equation,
    Erratum,
    Factors,
    Finding,
    If,
    InWords,
    Is,
    Least,
    Let,
    Math,
    Say,
    Setting,
    Slope,
    Solver,
    Status,
    Step,
    Terms,
    Theorem,
    finding,
    misprint,
    numerically,
)
from epiecon.proofs.quantities import plain

step_s, step_up, step_down = sp.symbols("Delta_S Delta_+ Delta_-", positive=True)
left, up, down = sp.symbols("m_S m_+ m_-", real=True)
step, speed, c = sp.symbols("Delta b c", positive=True)

# How fast a chain with these three rates of jumping moves on average.
mean_s = -left * step_s
mean_i = up * step_up - down * step_down


C = sp.Symbol("C", real=True)
_gliding = Terms(C, Factors(Dot(S), V_S), Factors(Dot(I), V_I))
_least_gliding = Least(_gliding, *ACTIVITIES)

CONTINUOUS = Equation(
    "eq-hjb-continuous",
    PLANNER.extended(
        definitions={C: daily},
        solver=solver(PLANNED | {plain(_least_gliding): lambda at: at[_gliding]}),
    ),
    Equals(Factors(decay, V), _least_gliding),
    restates=LEMMA,
)

_drift = (beta * a * S - r) * I
_RATES = {
    left: beta * a * S * I / step_s,
    up: sp.Max(0, _drift) / step_up,
    down: sp.Max(0, (r - beta * a * S) * I) / step_down,
}
here = short(V)
_left, _above, _below = sp.symbols(r"V_\leftarrow V_\uparrow V_\downarrow", real=True)
_row, _column = sp.symbols("j k", positive=True)
_NODES = PARAMETER_RANGES | {_row: (3, 10), _column: (22, 35)}


def _at_a_node(*symbols: Any, planned: bool = False) -> dict[Any, Any]:
    def read(at: Any) -> dict[str, float]:
        activity = None if planned else at[a]
        return measures.node(numerical(at), int(at[_row]), int(at[_column]), activity)

    everywhere = (S, I, step_s, step_up, step_down, left, up, down)
    return {x: lambda at, x=x: read(at)[x.name] for x in (*everywhere, *symbols)}


CHAIN = STATE.extended(
    title="The chain at one node",
    rates={S: dS, I: dI},
    names={
        sp.Tuple(left, up, down): "the rates",
        mean_s: "the chain's mean motion in $S$",
        mean_i: "its mean motion in $I$",
    },
    order=[beta, r, a, S, I, left, up, down, step_s, step_up, step_down],
    solver=Solver(ranges=_NODES | {a: (0.3, 1)}, measures=_at_a_node(), accuracy=1e-9),
)

CONSISTENCY = Theorem(
    id="hjb-consistency",
    source="Craig et al., equations (7) and (8)",
    chapter=13,
    title="A locally consistent chain",
    setting=CHAIN,
    given=[Let(*pair) for pair in _RATES.items()],
    says=[
        Say("then {}, and {}", Is(mean_s, Dot(S)), Is(mean_i, Dot(I))),
        Say("the rates satisfy {}, {} and {}", Math(left, ">", 0), up >= 0, down >= 0),
    ],
    also=[
        Equals(left, _RATES[left], name="to_left"),
        If(
            beta * a * S > r,
            Equals(up, _drift / step_up, name="to_above"),
            otherwise=Equals(down, (r - beta * a * S) * I / step_down, name="to_below"),
        ),
    ],
)

_jumps = [Factors(m, to - here) for m, to in zip(_RATES, (_left, _above, _below), strict=True)]
_jumping = Terms(C, _jumps[0], BREAK, *_jumps[1:])
_least_jumping = Least(_jumping, *ACTIVITIES)

# Here the equation is what defines the values.
DISCRETE = Equation(
    "eq-hjb-discrete",
    STATE.extended(
        title="The planner's problem on a grid",
        domain=[sp.Eq(decay * here, _least_jumping, evaluate=False)],
        definitions={C: daily, **_RATES},
        solver=Solver(
            ranges=_NODES,
            measures={
                **_at_a_node(a, here, _left, _above, _below, planned=True),
                delta: lambda at: numerical(at).fatality_at(at[I]),
                plain(_least_jumping): lambda at: at[_jumping],
            },
            accuracy=1e-6,
        ),
    ),
    Equals(Factors(decay, here), _least_jumping),
)

variance = sp.Symbol(r"\text{variance}", real=True)
# A scheme's rate toward a neighbor is the weight that it puts on that neighbor's value.
_central = speed * (_above - _below) / (2 * step)
_central_up, _central_down = sp.symbols(r"m^\circ_+ m^\circ_-", real=True)
_is_consistent = Equals((up - down) * step, speed)

UPWIND = Theorem(
    id="hjb-upwind",
    source="This book, why the differences are one-sided",
    chapter=13,
    title="The blur of a chain",
    setting=Setting(
        title="A chain that moves upward at speed b",
        definitions={
            variance: (up + down) * step**2,
            _central_up: Slope(_central, _above),
            _central_down: Slope(_central, _below),
        },
        names={
            variance: "the variance that the chain gains each day",
            _central_up: "the central difference's rate of jumping up",
            _central_down: "its rate of jumping down",
        },
        order=[speed, up, down, step],
    ),
    says=[
        If([_is_consistent, down >= 0], InWords(variance, ">=", speed * step)),
        If(
            [_is_consistent, Equals(down, 0)],
            InWords(variance, "==", speed * step, name="variance"),
        ),
        [Is(_central_up, speed / (2 * step)), Is(_central_down, -speed / (2 * step))],
        If([Equals(up, _central_up), Equals(down, _central_down)], InWords(variance, "==", 0)),
    ],
)

s, _middle = sp.symbols(r"s I_\text{middle}", real=True)


def _grid(at: Any) -> Any:
    from epiecon.distancing.grid import Grid

    return Grid(10, 40, middle=at[c])


GRID = Theorem(
    id="hjb-grid",
    source="Craig et al., Section 2, the grid",
    chapter=13,
    title="The middle node",
    setting=Setting(
        title="Even steps in the logarithm of shifted prevalence",
        definitions={_middle: sp.sqrt(s * (1 + s)) - s},
        names={_middle: "the middle node", s: "the shift"},
        solver=Solver(
            ranges={c: (1e-4, 0.2)},
            measures={s: lambda at: _grid(at).shift, _middle: lambda at: _grid(at).prevalence[20]},
        ),
    ),
    given=[c < sp.S.Half, Let(s, c**2 / (1 - 2 * c))],
    says=[Say("then {}", InWords(_middle, "==", c))],
    also=[Say("the shift is {}", Equals(s, c**2 / (1 - 2 * c), name="shift"))],
    note=r"The steps are even in $\ln(I + s)$ on $[0, 1]$. We count $N_I$ steps and so $N_I + 1$ "
    "nodes, and give a jump off the grid the rate zero.",
)

forward, backward, _constant = sp.symbols("V_+ V_- K", real=True)
_left_out = cost + rho * S * (sp.log(a) - a * beta * I * (V_I - V_S) / rho)
_rest = sp.Symbol("Q", real=True)

TWO_INTERVALS = Theorem(
    id="hjb-two-intervals",
    source="Craig et al., equation (9)",
    chapter=13,
    title="The two intervals",
    setting=STATE.extended(
        definitions={
            _rest: _left_out,
            _constant: At(_rest, {V_I: forward}) - At(_rest, {V_I: backward}),
        },
        names={
            Slope(_rest, a): "the slope in activity of the terms that the equation leaves out",
            _constant: "their gap between the forward and the backward slope",
        },
    ),
    says=[
        InWords(Slope(_rest, a), "==", 0),
        Is(_constant, -r * I * (forward - backward), name="constant"),
    ],
    note="So (9) finds the best activity on each side of the one that holds prevalence level, and "
    "the two candidates must then be compared by their full costs, as in the display before it.",
)

x, f = sp.Symbol("x", real=True), sp.symbols("f_0:4", real=True)
# Each f_n is the nth derivative at zero.
cubic = sp.Add(*(f[n] * x**n / sp.factorial(n) for n in range(4)))


def _error(points: int) -> Any:
    nodes = [-n * step for n in range(points)]
    return sp.apply_finite_diff(1, nodes, [cubic.subs(x, node) for node in nodes], 0) - f[1]


_two, _three = sp.symbols("e_2 e_3", real=True)

ORDER = Theorem(
    id="hjb-order",
    source="This book, the error of one-sided differences",
    chapter=13,
    title="The error of a one-sided difference",
    setting=Setting(
        title="A cubic near a node",
        definitions={_two: _error(2), _three: _error(3)},
        names={_two: "the error of a backward difference on two points", _three: "that on three"},
    ),
    says=[
        [
            Is(_two, Terms(-step * f[2] / 2, step**2 * f[3] / 6), name="two"),
            Is(_three, -(step**2) * f[3] / 3, name="three"),
        ]
    ],
    note="The function is a cubic whose $n$th derivative at the node is $f_n$.",
)


@finding(
    id="hjb-eradication",
    source="Craig et al., Section 2.1, the chain at zero prevalence",
    chapter=13,
    erratum=Erratum(
        Status.DIFFERS,
        "From any node there are three possible transitions, of which one is down in $I$.",
        reason="Our copy gives no grid, and we have no sign that the authors' results were "
        "affected. On a fine grid at their calibration, the step does no harm.",
    ),
    statement="We drop the step from the lowest positive prevalence to zero, where the epidemic "
    "never arrives. With it, the planner may buy an eradication that does not exist.",
)
def ERADICATION() -> Iterator[Step]:
    from epiecon.distancing import gridfree
    from epiecon.distancing.grid import Grid

    model = ee.DistancingModel()
    true = gridfree.solve(model.planner().simulate()).cost
    kept, dropped = (
        model.planner(Grid(100, 400, middle=0.005, eradication=keep), order=1).simulate().cost
        for keep in (True, False)
    )
    says = "on a grid of our choosing, with $c = 0.005$, it gives under a third of the true cost"
    yield numerically(says, kept < true / 3, refutes=True)
    yield numerically("without the step it is within 2%", abs(dropped / true - 1) < 0.02)
    fine = model.planner(Grid(100, 400, eradication=True), order=1).simulate().cost
    yield numerically("so is it with the step, at $c = 10^{-4}$", abs(fine / true - 1) < 0.02)


@finding(
    id="hjb-march",
    source="This book, marching in $S$",
    chapter=13,
    statement="Solving one column of $S$ at a time gives the solution of whole-grid policy "
    "iteration, in which no round raises the cost at any node.",
)
def MARCH() -> Iterator[Step]:
    from epiecon.distancing import textbook
    from epiecon.distancing.grid import Grid

    model, grid = ee.DistancingModel(), Grid(20, 80)
    values = np.array([value for _, value in textbook.planner_rounds(model, grid)])
    yield numerically("no round raises the cost", np.diff(values, axis=0).max() < 1e-13)
    gap = np.abs(values[-1] - model.planner(grid, order=1).value).max()
    yield numerically("the two agree to $10^{-10}$ on a small grid", gap < 1e-10)


DIAGONAL_MOVE = Finding(
    id="hjb-diagonal-move",
    source="Craig et al., equation (13), the move in $S$",
    chapter=13,
    erratum=Erratum(
        Status.MISPRINT,
        r"In the susceptible person's equation, the chain moves to $(S - \Delta_S, I + \Delta_S)$.",
        reason=r"That would count new infections twice. The text before it, and (12), have "
        r"$(S - \Delta_S, I)$.",
        reading=Equals(mean_i + left * step_s, Dot(I)),
        at={beta: sp.Rational(3, 10), r: sp.Rational(1, 7), a: 1}
        | {S: sp.Rational(9, 10), I: sp.Rational(1, 10)},
    ),
    text=r"It moves to $(S - \Delta_S, I)$, as it does in the other equations.",
    setting=CHAIN.extended(definitions=_RATES),
)

MISSING_MAX = misprint(
    id="hjb-missing-max",
    source="Craig et al., equation (11)",
    chapter=13,
    statement="The rates up and down in $I$ are the larger of the drift and zero.",
    printed='Braces with no "max" before them.',
    reason="Equation (8), which it repeats, has it. The word may have been lost in our copy.",
)
