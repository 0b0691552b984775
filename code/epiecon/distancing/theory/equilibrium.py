"""The claims of Chapter 14."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

from epiecon.distancing import DistancingModel, gridfree
from epiecon.distancing.theory.planner import daily_cost
from epiecon.distancing.theory.primitives import (
    U_I,
    U_S,
    V_I,
    V_S,
    I,
    S,
    V,
    a,
    a_moment_later,
    along_path,
    beta,
    delta,
    dt,
    lam,
    r,
    rho,
    short,
    u_D,
)
from epiecon.proofs import Formula, Status, Step, claim, equal, misprint, negative, numerically

own = sp.Symbol("alpha", positive=True)
tau = sp.Symbol("tau", real=True)
healthy, sick = short(U_S), short(U_I)
X_S, X_I = sp.symbols("X^S X^I", real=True)


def balance(value: Any, flow: Any, *events: tuple[Any, Any]) -> Any:
    """Give the rate at which one step of Bellman's principle changes a person's value.

    Each event is a rate and the value that follows. The cure, worth zero, is always among them.
    """
    later = a_moment_later(value)
    later += dt * sum(rate * (after - value) for rate, after in (*events, (lam, 0)))
    return sp.diff(flow * dt + sp.exp(-rho * dt) * later, dt).subs(dt, 0)


infected_balance = balance(U_I, 0, (r * delta, u_D), (r * (1 - delta), 0))
susceptible_balance = balance(U_S, rho * sp.log(own), (beta * own * I, U_I))


@claim(
    id="hjb-individuals",
    source="Craig et al., Section 1.2 and equation (12)",
    chapter=14,
    status=Status.CONDITIONAL,
    statement=r"Each person's value $U$ satisfies $(\rho + \lambda)U = F + \dot U$, where the dot "
    r"follows the population's activity. The susceptible choose their own, $\alpha$, to maximize "
    "$F^S$.",
    condition="The values are differentiable at the state.",
    argued="Bellman's principle of optimality.",
    formulas={
        "infected": Formula("F^I", r * (delta * u_D - sick)),
        "susceptible": Formula("F^S", rho * sp.log(own) - beta * own * I * (healthy - sick)),
    },
)
def INDIVIDUALS(infected: Any, susceptible: Any) -> Iterator[Step]:
    for value, change, flow in (
        (U_I, infected_balance, infected),
        (U_S, susceptible_balance, susceptible),
    ):
        found = short(change + (rho + lam) * value - along_path(value))
        yield equal("each is the limit of one short step of Bellman's principle", found, flow)


@claim(
    id="hjb-best-reply",
    source="Craig et al., Section 2.2, the best reply",
    chapter=14,
    status=Status.CONDITIONAL,
    statement=r"A susceptible person chooses $\alpha^*$, clipped to $[\underline{a}, 1]$.",
    condition="$U^S > U^I$. Otherwise she is fully active.",
    formulas={"best": Formula(r"\alpha^*", rho / (beta * I * (healthy - sick)))},
)
def BEST_REPLY(best: Any) -> Iterator[Step]:
    gain = short(susceptible_balance)
    yield negative("her gain is strictly concave in her activity", gain.diff(own, 2))
    yield equal("it is stationary at the stated activity", sp.solve(gain.diff(own), own)[0], best)


@claim(
    id="hjb-adding-up",
    source="This book, the cost of an equilibrium",
    chapter=14,
    status=Status.PROVED,
    statement="When everyone follows one policy, their values add up to its social cost.",
    argued="For a fixed policy the cost equation is linear and has one bounded solution.",
    formulas={"total": Formula("V", -S * healthy - I * sick)},
)
def ADDING_UP(total: Any) -> Iterator[Step]:
    total = total.subs({healthy: U_S, sick: U_I})
    social = (daily_cost() - (rho + lam) * V).subs(V, total).doit()
    personal = S * susceptible_balance.subs(own, a) + I * infected_balance
    yield equal("its cost equation is a weighted sum of theirs", short(social + personal), 0)


def external_flow(state: Any, value: Any, change: Any) -> Any:
    """Give (ρ + λ)X − dX/dt for X = ∂V/∂state + value, when all follow the planner's policy."""
    outside = V.diff(state) + value
    zero = sp.diff(daily_cost() - (rho + lam) * V, state) + change.subs(own, a)
    return short(sp.expand(zero + (rho + lam) * outside - along_path(outside)))


@claim(
    id="hjb-externality",
    source="This book, the parts of the externality",
    chapter=14,
    status=Status.CONDITIONAL,
    statement=r"Under the planner's policy, let $X^I = V_I + U^I$ and $X^S = V_S + U^S$ be the "
    r"costs that a person puts on others. Each satisfies $(\rho + \lambda)X = E + \dot X$.",
    condition=r"$V$ is twice differentiable, and $I \ne H$.",
    argued="The envelope theorem, by which the best activity may be held fixed in differentiating.",
    formulas={
        "infected": Formula(
            "E^I", beta * a * S * (V_I - V_S) - r * I * delta.diff(I) * u_D - r * X_I
        ),
        "susceptible": Formula("E^S", beta * a * I * (X_I - X_S)),
    },
)
def EXTERNALITY(infected: Any, susceptible: Any) -> Iterator[Step]:
    defined = {X_I: V_I + sick, X_S: V_S + healthy}
    says = "the slope of the planner's equation, plus the person's own equation, gives it"
    yield equal(says, external_flow(I, U_I, infected_balance), infected.subs(defined))
    yield equal(says, external_flow(S, U_S, susceptible_balance), susceptible.subs(defined))


@claim(
    id="hjb-tax",
    source="This book, the corrective tax",
    chapter=14,
    status=Status.CONDITIONAL,
    statement=r"With a tax of $\tau$ days of consumption on each unit of activity, the planner's "
    "policy is an equilibrium.",
    condition="The revenue goes back to the susceptible in equal shares, and the tax enters "
    "utility linearly. Other equilibria are not ruled out.",
    formulas={"tax": Formula(r"\tau", beta * I * (X_I - X_S) / rho)},
)
def TAX(tax: Any) -> Iterator[Step]:
    taxed = balance(U_S, rho * (sp.log(own) - tau * (own - a)), (beta * own * I, U_I))
    untaxed = susceptible_balance.subs(own, a)
    yield equal("the rebate leaves a conformer's value alone", taxed.subs(own, a), untaxed)
    tax = tax.subs({X_I: V_I + sick, X_S: V_S + healthy})
    private = short(taxed).diff(own).subs({own: a, tau: tax})
    yield equal("her marginal gain is the planner's", private, -short(daily_cost()).diff(a) / S)


@claim(
    id="hjb-higher-peak",
    source="This book, the planner's higher peak",
    chapter=14,
    status=Status.NUMERICAL,
    statement="At the book's calibration the planner's peak is below the equilibrium's. With a "
    "constant fatality rate of 0.5% it is above, although fewer die.",
)
def HIGHER_PEAK() -> Iterator[Step]:
    strained = DistancingModel()
    for model in (strained, replace(strained, fatality=(0.005, 0.005))):
        plan, free = (gridfree.solve(s.simulate()) for s in (model.planner(), model.equilibrium()))
        higher = plan.peak_prevalence > free.peak_prevalence
        yield numerically("the peaks are so ordered, with no grid", higher != (model is strained))
        yield numerically("fewer die under the planner", plan.deaths < free.deaths)


@claim(
    id="hjb-one-equilibrium",
    source="Craig et al., Definition 1.1 and equation (6)",
    chapter=14,
    status=Status.NUMERICAL,
    statement="An equilibrium is a policy of the susceptible that is a best reply to itself. At "
    "the book's calibration one is found on the grid. Neither existence nor uniqueness is proved.",
    printed='The policy is ascribed to the infected. The words "symptomatic", "asymptomatic" and '
    '"belief state" in Section 2 refer to nothing in this model.',
)
def FIXED_POINT() -> Iterator[Step]:
    model = DistancingModel()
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
    printed=r"In (13) and in its $b$ the rate has a stray factor $\rho$, and the text then divides "
    r"by $r\Delta_t$ for $\rho_S\Delta_t$.",
    reason="Section 1.2 and the maximization that follows (13) have no such factor.",
)
UNKNOWN_SOURCE = misprint(
    id="hjb-unknown-source",
    source="Craig et al., Section 2.2, the last linear system",
    chapter=14,
    statement=r"The rate of infection belongs on the diagonal of $T$, and then "
    r"$b = \rho\ln\alpha + \beta\alpha I U^I$.",
    printed="The known side $b$ holds the unknown value of the susceptible.",
    reason="It is the same equation, with a term moved so that one linear solve gives the value.",
)
