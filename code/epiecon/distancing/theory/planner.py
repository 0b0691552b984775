"""The claims of Chapter 12."""

from collections.abc import Iterator
from math import isclose
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.distancing.theory.primitives import (
    ACTIVITIES,
    COST_PROBLEM,
    EPIDEMIC,
    HOSPITALS,
    SHORT,
    STATE,
    V_I,
    V_S,
    WELFARE_PROBLEM,
    D,
    H,
    I,
    S,
    V,
    W,
    a,
    a_moment_later,
    along_path,
    best,
    beta,
    daily,
    decay,
    delta,
    dt,
    floor,
    flow_utility,
    high,
    kappa,
    lam,
    low,
    plan,
    r,
    rho,
    rise,
    short,
    slopes,
    solver,
    u_D,
)
from epiecon.proofs import (
    BREAK,
    Cheapest,
    Dot,
    Equals,
    Factors,
    If,
    Is,
    Least,
    Most,
    Say,
    Setting,
    Slope,
    Step,
    Terms,
    Theorem,
    finding,
    lemmas,
    misprint,
    numerically,
    theorem,
    unavailable,
)
from epiecon.proofs.quantities import plain

risk, life = sp.symbols("epsilon Lambda", positive=True)


def welfare_balance() -> Any:
    """Give the rate at which one step of Bellman's principle changes W. At the best a it is 0."""
    later = (1 - lam * dt) * a_moment_later(W) + lam * dt * D * u_D
    return sp.diff(flow_utility * dt + sp.exp(-rho * dt) * later, dt).subs(dt, 0)


def daily_cost() -> Any:
    """Give what the planner minimizes, which at its least is (ρ + λ)V."""
    return sp.expand((rho + lam) * V - welfare_balance().subs(W, D * u_D - V).doit())


_gain = Terms(Factors(decay, D, u_D), rho * S * sp.log(a), Dot(W))
_best_gain = Most(_gain, *ACTIVITIES)
_terms = (beta * a * S * I * (V_I - V_S), *daily.args, -r * I * V_I)
cost = sp.Add(*_terms)
_least_cost = Least(Terms(_terms[0], BREAK, *_terms[1:]), *ACTIVITIES)
G, K, price = sp.symbols("G K p", real=True)
social_price = beta * I * (V_I - V_S) / rho

PLANNED = {
    a: lambda at: plan(at).activity_at(at[S], at[I]),
    V: lambda at: plan(at).value_at(at[S], at[I]),
    W: lambda at: at[D * u_D - V],
    **slopes(V, S, I),
    **slopes(W, S, I, D),
    plain(_best_gain): lambda at: at[_gain],
    plain(_least_cost): lambda at: at[cost],
}
PLANNER = EPIDEMIC.extended(
    title="The planner's problem",
    definitions={G: _gain, K: COST_PROBLEM.balance},
    names={W: "welfare", V: "the cost $V$", G: "the maximand", K: "the minimand"},
    solver=solver(PLANNED),
)


@theorem(
    id="hjb-welfare",
    source="Craig et al., Section 1.1, the planner's HJB equation",
    chapter=12,
    title="The HJB equation",
    setting=PLANNER,
    given=[lemmas.differentiable(W)],
    says=[Say("then {}", Equals(Factors(decay, W), _best_gain, label="eq-hjb-welfare"))],
    also=[
        Is(G, rho * S * sp.log(a) + (rho + lam) * D * u_D + short(along_path(W)), name="gain"),
    ],
)
def WELFARE() -> Iterator[Any]:
    yield lemmas.bellman(WELFARE_PROBLEM)


@theorem(
    id="hjb-lemma",
    source="Craig et al., Lemma 1.1 and equations (3) and (4)",
    chapter=12,
    title="The cost of the epidemic",
    setting=PLANNER,
    given=[lemmas.Jointly([V], lemmas.bounded_everywhere, lemmas.differentiable)],
    says=[
        Say(
            "then {}, and {}",
            Is(W, D * u_D - V),
            Equals(Factors(decay, V), _least_cost, label="eq-hjb-planner"),
        )
    ],
    also=[Is(K, cost, name="cost")],
    note="$V$ is the least present value of lost activity and deaths, from the state $(S, I)$ on.",
)
def LEMMA() -> Iterator[Any]:
    yield lemmas.bellman(COST_PROBLEM)
    yield lemmas.verification(WELFARE_PROBLEM, D * u_D - V)


def clipped(price: Any) -> Any:
    """Give the activity that is best at a price."""
    return sp.Piecewise((1, price <= 1), (sp.Max(floor, 1 / price), True))


def rule(activity: Any, price: Any) -> Any:
    return If(price <= 1, Is(activity, 1), otherwise=Equals(activity, sp.Max(floor, 1 / price)))


CHOICE = STATE.extended(
    title="The planner's choice at one state",
    definitions={best: Cheapest(cost, *ACTIVITIES), price: social_price},
    names={best: "the planner's activity", price: "the price of activity"},
    solver=solver(
        PLANNED | {best: PLANNED[a]} | {x: lambda at, x=x: at[SHORT[x]] for x in (V_S, V_I)}
    ),
)


@theorem(
    id="hjb-activity",
    source="Craig et al., equation (10)",
    chapter=12,
    title="The planner's rule",
    setting=CHOICE,
    says=[Say("the **price of activity** is {}", Equals(price, social_price)), rule(best, price)],
    also=[If([price > 1, floor * price < 1], Equals(best, 1 / social_price, name="best"))],
)
def ACTIVITY() -> Iterator[Any]:
    yield lemmas.convex_minimum(best, clipped(price))


_added = sp.Symbol("n", real=True)

STRAIN = Theorem(
    id="hjb-strain",
    source="Craig et al., equation (2)",
    chapter=12,
    title="The strain of one case",
    setting=HOSPITALS.extended(
        definitions={_added: Slope(delta * I, I)},
        names={_added: "the number of deaths that one case adds"},
    ),
    says=[
        Say(
            "with {}, {}",
            Equals(rise, high - low),
            If(
                I < H,
                Is(_added, low + (1 + kappa) * rise * (I / H) ** kappa, name="marginal"),
                word="where",
                last=True,
            ),
        ),
        If(I > H, Equals(_added, high), word="where"),
    ],
    note="Her own risk is included.",
)

LIFE = Theorem(
    id="hjb-life",
    source="Craig et al., Section 3, the value of life",
    chapter=12,
    title="The utility of death",
    setting=Setting(
        title="A small risk of death",
        definitions={u_D: sp.Limit(sp.log(1 - rho * life * risk) / risk, risk, 0)},
        names={u_D: r"the utility of death at a value of life $\Lambda$"},
        order=[rho, life],
    ),
    says=[Is(u_D, -rho * life, name="death")],
    note=r"$\Lambda$ is in days of consumption, and the risk is small. The paper's dollar figures "
    "give 31,755 days, which it cuts to 31,700. The book keeps that value.",
)


@finding(
    id="hjb-planner-path",
    source="This book, the planner's path",
    chapter=12,
    statement="At the book's calibration, the planner lets the epidemic grow at first, and ends "
    "it past herd immunity with less than a quarter of the unchecked overshoot.",
)
def PLANNER_PATH() -> Iterator[Step]:
    from epiecon.distancing import gridfree

    model = ee.DistancingModel()
    run, herd = model.planner().simulate(), 1 - model.recovery / model.beta
    unchecked = model.no_response().simulate().final_size - herd
    yield numerically("activity is one for 30 days", run.to_frame(range(31)).activity.min() == 1)
    yield numerically("the overshoot is small", 0 < run.final_size - herd < unchecked / 4)
    gap = gridfree.solve(run).final_size / run.final_size - 1
    yield numerically("a route with no grid agrees", abs(gap) < 1e-3)


PREFERENCES = misprint(
    id="hjb-preferences",
    source="Craig et al., equation (1)",
    chapter=12,
    statement=r"Utility is an integral over time, and $\rho$ is a discount rate.",
    printed=r'The integral has no $dt$, and $\rho_S$ is "the subjective discount factor".',
    reason="The paper's equations all use it as a rate. The $dt$ may have been lost in our copy.",
)


@finding(
    id="hjb-units",
    source="Craig et al., Section 3, units of time",
    chapter=12,
    statement="The paper quotes the discount rate of 0.05 by the year, as is usual, and its other "
    "rates by the day. With time in days it is $0.05/365$.",
)
def UNITS() -> Iterator[Step]:
    model = ee.DistancingModel()
    yield numerically("the package uses that rate", isclose(model.discount, 0.05 / 365))
    days = -model.death_utility / model.discount
    yield numerically("and with it the paper's 31,700 days for a life", round(days) == 31_700)


FATALITY = misprint(
    id="hjb-fatality",
    source="Craig et al., Section 3, fatality rates",
    chapter=12,
    statement="The two rates are presumably 0.62% and 0.81%. No result depends on them.",
    printed="Fatality rates of 0.5% and 1.0% encompass two earlier estimates, 0.062% and 0.081%.",
    reason="The printed values lie outside the range that is said to encompass them.",
)
SETTINGS = unavailable(
    id="hjb-settings",
    source="Craig et al., Section 3, settings and results",
    chapter=12,
    statement=r"Hospital capacity $H = 0.1$, curvature $\kappa = 2$, least activity 0.01, the seed "
    "and the grid are this book's settings, and so every numerical result is the book's own.",
    reason="Our copy of the appendix gives none of these settings, and no results. We have not "
    "compared ours with the Commentary that it accompanies.",
)
