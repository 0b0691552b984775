"""The symbols and assumptions from which Chapters 12 to 14 start."""

from dataclasses import replace
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.distancing.theory import measures
from epiecon.proofs import Dot, Equation, Factors, Setting, Slope, Solver, Terms, lemmas

S, I, D, a, beta, r, rho, dt = sp.symbols("S I D a beta r rho h", positive=True)
lam = sp.Symbol("lambda", nonnegative=True)
u_D = sp.Symbol("u_D", negative=True)
delta = sp.Function("delta")(I)

dS = -beta * a * S * I
dI = beta * a * S * I - r * I
dD = r * delta * I

# The living enjoy ρ ln(activity) a day, and only the susceptible hold back. A flow of ρ u_D
# forever is worth u_D.
flow_utility = rho * (S * sp.log(a) + D * u_D)

W = sp.Function("W")(S, I, D)
V = sp.Function("V")(S, I)
U_S, U_I = sp.Function("U^S")(S, I), sp.Function("U^I")(S, I)
V_S, V_I = sp.symbols("V_S V_I", real=True)


def along_path(expression: Any) -> Any:
    """Differentiate a function of the state with respect to time, when activity is a."""
    return sum(sp.diff(expression, x) * dx for x, dx in ((S, dS), (I, dI), (D, dD)))


def a_moment_later(value: Any) -> Any:
    """Give a value after a short time h, to first order."""
    return value + dt * along_path(value)


def short(expression: Any) -> Any:
    """Write V(S, I) as V, and its slopes as V_S and V_I. Likewise W, U^S and U^I."""
    functions = (W, V, U_S, U_I)
    slopes = {f.diff(x): sp.Symbol(f"{f.name}_{x}", real=True) for f in functions for x in f.args}
    return expression.subs(slopes).subs({f: sp.Symbol(f.name, real=True) for f in functions})


floor, low, high, H, kappa = sp.symbols(
    r"\underline{a} \underline{\delta} \bar{\delta} H kappa", positive=True
)
rise = sp.Symbol("Delta", positive=True)
decay = Terms(rho, lam)
daily = Terms(-rho * S * sp.log(a), -r * delta * I * u_D)
ACTIVITIES = (a, floor, 1)

WELFARE_PROBLEM = lemmas.Problem(
    value=W, flow=flow_utility, discount=rho, events=[(lam, D * u_D)], control=ACTIVITIES
)
COST_PROBLEM = lemmas.Problem(value=V, flow=daily, discount=decay, control=ACTIVITIES, cost=True)

_PARAMETERS = {
    beta: ("beta", (0.28, 0.36)),
    r: ("recovery", (0.12, 0.15)),
    rho: ("discount", (1e-4, 2e-4)),
    lam: ("vaccine_rate", (1e-3, 3e-3)),
    u_D: ("death_utility", (-6, -3)),
    H: ("capacity", (0.08, 0.15)),
    kappa: ("curvature", (1.5, 3)),
    floor: ("min_activity", (0.01, 0.3)),
}
PARAMETER_RANGES = {x: ends for x, (_, ends) in _PARAMETERS.items()}
PARAMETER_RANGES |= {low: (0.004, 0.006), high: (0.008, 0.012)}
RANGES = PARAMETER_RANGES | {S: (0.6, 0.9), I: (0.002, 0.07), D: (1e-4, 3e-3)}


def numerical(at: Any) -> Any:
    """Build the package's model at a point."""
    named = {name: at[x] for x, (name, _) in _PARAMETERS.items()}
    return ee.DistancingModel(fatality=(at[low], at[high]), **named)


def slopes(value: Any, *states: Any) -> dict[Any, Any]:
    """Measure a value's partial derivatives by differences."""
    return {value.diff(x): lambda at, x=x: at[Slope(value, x)] for x in states}


def plan(at: Any) -> Any:
    return measures.solved(numerical(at), "planner")


def solver(found: dict[Any, Any], accuracy: float = measures.GRID_ACCURACY) -> Solver:
    """Add to some measures the fatality rate, and what every solver takes for granted."""
    regular = (lemmas.differentiable, lemmas.bounded_everywhere)
    granted = [each(value) for value in (W, V, U_S, U_I) for each in regular]
    granted += [lemmas.differentiable(V, twice=True), lemmas.differentiable(delta)]
    common = {each.truth: lambda at: True for each in granted}
    common[delta] = lambda at: numerical(at).fatality_at(at[I])
    return Solver(ranges=RANGES, measures=common | found, accuracy=accuracy)


_VALUES = (W, V, U_S, U_I)
SHORT = {short(each): each for f in _VALUES for each in (f, *map(f.diff, f.args))}
own, best = sp.symbols("alpha a^*", positive=True)
_ORDER = [rho, lam, beta, r, low, high, kappa, rise, delta, a, own, best, S, I, D, u_D, *_VALUES]

# One state, at which the values and their slopes are just numbers.
STATE = Setting(
    title="One state of the epidemic",
    domain=[S + I <= 1, floor <= 1],
    order=_ORDER,
    bare=_VALUES,
)
EPIDEMIC = STATE.extended(
    title="The epidemic with distancing",
    domain=[D <= 1],
    definitions=SHORT,
    rates={S: dS, I: dI, D: dD},
    problems=[WELFARE_PROBLEM, COST_PROBLEM],
)
HOSPITALS = Setting(
    title="The strain on hospitals",
    domain=[low < high],
    definitions={
        rise: high - low,
        delta: Terms(low, Factors(high - low, sp.Min((I / H) ** kappa, 1))),
    },
    order=_ORDER,
    solver=replace(solver({}, accuracy=1e-6), ranges=RANGES | {I: (0.02, 0.5)}),
)

MOTION = Equation("eq-hjb-motion", EPIDEMIC, [Dot(S), Dot(I), Dot(D)])
FATALITY_RATE = Equation("eq-hjb-fatality", HOSPITALS, delta)
