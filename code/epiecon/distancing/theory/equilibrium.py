"""The claims of Chapter 14."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import epiecon as ee
from epiecon.distancing.theory import measures
from epiecon.distancing.theory.planner import (
    ACTIVITY,
    CHOICE,
    PLANNED,
    PLANNER,
    clipped,
    price,
    rule,
)
from epiecon.distancing.theory.primitives import (
    COST_PROBLEM,
    EPIDEMIC,
    SHORT,
    STATE,
    U_I,
    U_S,
    V_I,
    V_S,
    I,
    S,
    V,
    a,
    best,
    beta,
    daily,
    decay,
    delta,
    dI,
    dS,
    floor,
    lam,
    numerical,
    own,
    r,
    rho,
    short,
    solver,
    u_D,
)
from epiecon.proofs import (
    BREAK,
    At,
    Cheapest,
    Dot,
    Equals,
    Factors,
    If,
    InWords,
    Is,
    Let,
    Most,
    PresentValue,
    Say,
    Setting,
    Step,
    Sufficient,
    Terms,
    finding,
    lemmas,
    misprint,
    numerically,
    theorem,
)
from epiecon.proofs.quantities import plain

tau = sp.Symbol("tau", real=True)
healthy, sick = short(U_S), short(U_I)
X_S, X_I = sp.symbols("X^S X^I", real=True)
reply = sp.Symbol(r"\alpha^*", positive=True)
private, F_I, F_S = sp.symbols(r"p^S F^I F^S", real=True)
_OWN_ACTIVITIES = (own, floor, 1)

# The cure and recovery are each worth zero.
INFECTED = lemmas.Problem(
    value=U_I,
    flow=0,
    discount=rho,
    events=[(r * delta, u_D), (r * (1 - delta), 0), (lam, 0)],
)


def susceptible(activity: Any, control: Any = None) -> lemmas.Problem:
    events = [(beta * activity * I, U_I), (lam, 0)]
    flow = rho * sp.log(activity)
    return lemmas.Problem(value=U_S, flow=flow, discount=rho, events=events, control=control)


def _read(k: int, at: Any) -> Any:
    found = measures.solved(numerical(at), "equilibrium")
    return found.interpolate(found.utilities[k], at[S], at[I])


def _activity(at: Any) -> Any:
    return measures.solved(numerical(at), "equilibrium").activity_at(at[S], at[I])


def _by_short_names(*symbols: Any) -> dict[Any, Any]:
    return {x: lambda at, x=x: at[SHORT[x]] for x in symbols}


_sick_flow = r * (delta * u_D - sick)
_own_flow = rho * sp.log(own) - beta * own * I * (healthy - sick)
_best_flow = Most(F_S, *_OWN_ACTIVITIES)
_CHOOSING = susceptible(own, _OWN_ACTIVITIES)
_FREE = {U_S: partial(_read, 0), U_I: partial(_read, 1)} | dict.fromkeys((a, own, reply), _activity)

PEOPLE = EPIDEMIC.extended(
    title="People who take the epidemic as given",
    domain=[delta >= 0, delta <= 1],
    definitions={F_I: _sick_flow, F_S: _own_flow},
    rates={S: dS, I: dI},
    problems=[INFECTED, _CHOOSING],
    solver=solver(_FREE | {_best_flow: lambda at: at[F_S]}),
)


@theorem(
    id="hjb-individuals",
    source="Craig et al., Section 1.2 and equation (12)",
    chapter=14,
    title="Each person's value",
    setting=PEOPLE,
    given=[lemmas.Jointly([U_S, U_I], lemmas.differentiable)],
    says=[
        Say(
            "then {}, where {}, and {}, where {}",
            Equals(Factors(decay, U_I), Terms(F_I, Dot(U_I)), display=True),
            Equals(F_I, _sick_flow, name="infected"),
            Equals(Factors(decay, U_S), Terms(_best_flow, Dot(U_S)), display=True),
            Equals(F_S, _own_flow, name="susceptible"),
        )
    ],
    note=r"A dot follows the population's activity, and $\alpha$ is a susceptible person's own. "
    "The paper's last linear system keeps all of $F^S$ in $b$. We move the term in $U^S$ to the "
    "diagonal, so that one linear solve gives the value. The equation is the same.",
    formerly=["hjb-unknown-source"],
)
def INDIVIDUALS() -> Iterator[Any]:
    yield lemmas.bellman(INFECTED)
    yield lemmas.bellman(_CHOOSING)


_private_price = beta * I * (healthy - sick) / rho


@theorem(
    id="hjb-best-reply",
    source="Craig et al., Section 2.2, the best reply",
    chapter=14,
    title="The best reply",
    setting=STATE.extended(
        title="One person's choice at one state",
        definitions={reply: Cheapest(-_own_flow, *_OWN_ACTIVITIES), private: _private_price},
        names={reply: "a susceptible person's activity", private: "the private price"},
        solver=solver(_FREE | _by_short_names(healthy, sick)),
    ),
    says=[
        Say("the **private price** is {}", Equals(private, _private_price)),
        rule(reply, private),
    ],
    also=[If([private > 1, floor * private < 1], Equals(reply, 1 / _private_price, name="best"))],
)
def BEST_REPLY() -> Iterator[Any]:
    yield lemmas.convex_minimum(reply, clipped(private))


def following(policy: Any, title: str, **more: Any) -> Setting:
    """Give the setting in which every susceptible person follows one policy."""
    rates = {S: dS.subs(a, policy), I: dI.subs(a, policy)}
    problems = [INFECTED, susceptible(policy), *more.pop("problems", ())]
    return PEOPLE.extended(title=title, rates=rates, problems=problems, **more)


_policy = sp.Function("a", positive=True)(S, I)
_FOLLOWED = lemmas.Problem(value=V, flow=daily.subs(a, _policy), discount=decay)


def _realized_cost(at: Any) -> float:
    return measures.realized_cost(numerical(at), at[S], at[I])


@theorem(
    id="hjb-adding-up",
    source="This book, the cost of an equilibrium",
    chapter=14,
    title="Adding up",
    setting=following(
        _policy,
        "One policy for all",
        problems=[_FOLLOWED],
        names={V: "the social cost of a policy that everyone follows"},
        solver=solver(_FREE | {V: _realized_cost}),
    ),
    given=[lemmas.Jointly([U_S, U_I], lemmas.bounded_everywhere, lemmas.differentiable)],
    says=[Say("then {}", Is(V, -S * healthy - I * sick, name="total"))],
)
def ADDING_UP() -> Iterator[Any]:
    yield lemmas.bellman(INFECTED)
    yield lemmas.bellman(susceptible(_policy))
    yield lemmas.verification(_FOLLOWED, -S * U_S - I * U_I)


_contagion = beta * best * S * (V_I - V_S)
_strain = Factors(-1, r, I, delta.diff(I), u_D)
_twice = lemmas.differentiable(V, twice=True)
_later_change = [At(Dot(slope), {a: best}) for slope in (V_I, V_S)]


@theorem(
    id="hjb-shadow-costs",
    source="This book, the slopes of the planner's equation",
    chapter=14,
    title="The shadow costs",
    setting=PLANNER.extended(definitions={best: COST_PROBLEM.choice}, solver=None),
    given=[_twice, Sufficient(lemmas.differentiable(delta))],
    says=[
        Say(
            "then {} and {}",
            Equals(
                Factors(Terms(rho, lam, r), V_I),
                Terms(-r * delta * u_D, _contagion, BREAK, _strain, _later_change[0]),
                display=True,
            ),
            Equals(
                Factors(decay, V_S),
                Terms(-rho * sp.log(best), beta * best * I * (V_I - V_S), _later_change[1]),
                display=True,
            ),
        )
    ],
    note="Here $a^*$ is the planner's activity.",
)
def SHADOW_COSTS() -> Iterator[Any]:
    for state in (S, I):
        yield lemmas.envelope(COST_PROBLEM, state, chosen=best)


contagion, strain, E_I, E_S = sp.symbols(r"\text{contagion} \text{strain} E^I E^S", real=True)
_while_ill = Terms(rho, lam, r)
_later_harm = beta * best * I * (X_I - X_S)
_OUTSIDE = {X_I: V_I + sick, X_S: V_S + healthy}


def _part(at: Any, name: str) -> float:
    return measures.externality(numerical(at), at[S], at[I])[name]


@theorem(
    id="hjb-externality",
    source="This book, the parts of the externality",
    chapter=14,
    title="The externality of an infection",
    setting=following(
        best,
        "Everyone on the planner's path",
        definitions={
            best: PLANNER.spell(COST_PROBLEM.choice),
            **_OUTSIDE,
            contagion: PresentValue(_contagion, _while_ill),
            strain: PresentValue(_strain, _while_ill),
            E_I: decay * X_I - Dot(X_I),
            E_S: decay * X_S - Dot(X_S),
        },
        names={X_I - X_S: "the externality on the planner's path"},
        solver=solver(
            {
                # The grid gives the social cost, and the path's integrals give the rest.
                X_I: lambda at: _part(at, "social") - _part(at, "private") + at[X_S],
                X_S: lambda at: -_part(at, "anyway"),
                contagion: partial(_part, name="contagion"),
                strain: partial(_part, name="hospitals"),
                **{lemmas.bounded(x).truth: lambda at: True for x in _OUTSIDE},
            }
        ),
    ),
    given=[
        _twice,
        lemmas.Jointly([delta, U_S, U_I], lemmas.differentiable),
        lemmas.Jointly([X_I, X_S], lemmas.bounded),
    ],
    says=[
        Say(
            "then {}, where {}, {}, {}",
            Is(X_I - X_S, Terms(contagion, strain, -X_S), display=True),
            Equals(contagion, PresentValue(_contagion, _while_ill), display=True),
            Equals(strain, PresentValue(_strain, _while_ill), display=True),
            Equals(X_S, PresentValue(_later_harm, decay), display=True),
        )
    ],
    also=[
        If(
            Equals(a, best),
            [
                Equals(E_I, (_contagion + plain(_strain) - r * X_I).subs(best, a), name="infected"),
                Equals(E_S, _later_harm.subs(best, a), name="susceptible"),
            ],
        )
    ],
    note=r"Here $X^I = V_I + U^I$ and $X^S = V_S + U^S$ are the costs that a person puts on "
    r"others, and each $E$ is $(\rho + \lambda)X - \dot X$. The book's fatality rate has a kink at "
    "capacity, so the result applies to it on paths that stay below $H$.",
)
def EXTERNALITY() -> Iterator[Any]:
    yield SHADOW_COSTS
    yield lemmas.bellman(INFECTED)
    yield lemmas.bellman(susceptible(best))
    yield lemmas.present_value(X_I, _contagion + _strain, _while_ill)
    yield lemmas.present_value(X_S, _later_harm, decay)


_tax = beta * I * (X_I - X_S) / rho
_payment = tau * (own - a)
_taxed_flow = _own_flow - rho * _payment


def _taxed_activity(at: Any) -> Any:
    return measures.taxed(numerical(at))[1].activity_at(at[S], at[I])


@theorem(
    id="hjb-tax",
    source="This book, the corrective tax",
    chapter=14,
    title="The corrective tax",
    setting=CHOICE.extended(
        title="One person's choice under a rebated tax",
        definitions={
            **_OUTSIDE,
            private: _private_price,
            reply: Cheapest(-_taxed_flow, *_OWN_ACTIVITIES),
        },
        names={
            reply: "a susceptible person's best reply under this tax",
            _payment: "her net payment",
            price - private: "the gap between the social and private prices",
        },
        solver=solver({reply: _taxed_activity, best: PLANNED[a]}),
    ),
    given=[Let(tau, _tax)],
    says=[
        Say("then {}", InWords(reply, "==", best)),
        If(Equals(own, a), InWords(_payment, "==", 0), word="when", last=True),
    ],
    also=[Is(price - private, _tax, name="tax")],
    note="The revenue goes back to the susceptible in equal shares, and the tax enters utility "
    "linearly. So those who conform pay nothing on balance, and the planner's policy is an "
    "equilibrium. Other equilibria are not ruled out.",
)
def TAX() -> Iterator[Any]:
    yield ACTIVITY
    yield lemmas.convex_minimum(reply, clipped(price))


@finding(
    id="hjb-higher-peak",
    source="This book, the planner's higher peak",
    chapter=14,
    statement="At the book's calibration the planner's peak is below the equilibrium's. With a "
    "constant fatality rate of 0.5% it is above, although fewer die.",
)
def HIGHER_PEAK() -> Iterator[Step]:
    from epiecon.distancing import gridfree

    strained = ee.DistancingModel()
    for model in (strained, replace(strained, fatality=(0.005, 0.005))):
        plan, free = (gridfree.solve(s.simulate()) for s in (model.planner(), model.equilibrium()))
        higher = plan.peak_prevalence > free.peak_prevalence
        yield numerically("the peaks are so ordered, with no grid", higher != (model is strained))
        yield numerically("fewer die under the planner", plan.deaths < free.deaths)


@finding(
    id="hjb-one-equilibrium",
    source="Craig et al., Definition 1.1 and equation (6)",
    chapter=14,
    statement="An equilibrium is a policy of the susceptible that is a best reply to itself. At "
    "the book's calibration one is found on the grid. Neither existence nor uniqueness is proved.",
    note="Definition 1.1 speaks once of the policy of the infected, where the rest of it shows "
    "that the susceptible are meant.",
)
def FIXED_POINT() -> Iterator[Step]:
    model = ee.DistancingModel()
    solution = model.equilibrium(order=1)
    assert solution.utilities is not None
    at_stake = np.subtract(*solution.utilities)
    reply = model.best_activity(model.beta * solution.grid.prevalence * at_stake / model.discount)
    gap = np.abs(reply - solution.activity).max()
    yield numerically("the policy is the best reply at every node", gap < 1e-8)


STRAY_FACTOR = misprint(
    id="hjb-stray-factor",
    source="Craig et al., equation (13), the risk of infection",
    chapter=14,
    statement=r"A susceptible person is infected at the rate $\beta \alpha I$.",
    printed=r"In (13) and in its $b$ the rate has a further factor $\rho$, and the text then "
    r"divides by $r\Delta_t$ for $\rho_S\Delta_t$.",
    reason="Section 1.2 and the maximization that follows (13) have no such factor.",
)
UNKNOWN_SOURCE = INDIVIDUALS
