"""The claims of Chapter 12."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.distancing import DistancingModel, gridfree
from epiecon.distancing.theory.primitives import (
    V_I,
    V_S,
    D,
    I,
    S,
    V,
    W,
    a,
    a_moment_later,
    along_path,
    beta,
    dD,
    delta,
    dt,
    flow_utility,
    lam,
    r,
    rho,
    short,
    u_D,
)
from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    equal,
    holds,
    misprint,
    negative,
    numerically,
    positive,
    unavailable,
)

price, risk, life = sp.symbols("p epsilon Lambda", positive=True)
low, rise, H, kappa = sp.symbols(r"\underline{\delta} Delta H kappa", positive=True)


def welfare_balance() -> Any:
    """Give the rate at which one step of Bellman's principle changes W. At the best a it is 0."""
    later = (1 - lam * dt) * a_moment_later(W) + lam * dt * D * u_D
    return sp.diff(flow_utility * dt + sp.exp(-rho * dt) * later, dt).subs(dt, 0)


def daily_cost() -> Any:
    """Give what the planner minimizes, which at its least is (ρ + λ)V."""
    return sp.expand((rho + lam) * V - welfare_balance().subs(W, D * u_D - V).doit())


@claim(
    id="hjb-welfare",
    source="Craig et al., Section 1.1, the planner's HJB equation",
    chapter=12,
    status=Status.CONDITIONAL,
    statement=r"Welfare $W$ makes $(\rho + \lambda)W$ equal to the largest value of $G$ over "
    "activity $a$. A dot is the rate of change along the path.",
    condition="$W$ is differentiable at the state.",
    argued="Bellman's principle of optimality.",
    formulas={
        "gain": Formula("G", rho * S * sp.log(a) + (rho + lam) * D * u_D + short(along_path(W)))
    },
)
def WELFARE(gain: Any) -> Iterator[Step]:
    found = short(welfare_balance() + (rho + lam) * W)
    yield equal("it is the limit of one short step of Bellman's principle", found, gain)


@claim(
    id="hjb-lemma",
    source="Craig et al., Lemma 1.1 and equations (3) and (4)",
    chapter=12,
    status=Status.PROVED,
    statement=r"$W = D u_D - V(S, I)$ solves the planner's equation when $(\rho + \lambda)V$ is "
    "the least value of $C$ over activity $a$.",
    argued="Past deaths enter neither the motion of $S$ and $I$ nor any later cost, so welfare "
    "has this form.",
    formulas={
        "cost": Formula(
            "C",
            -rho * S * sp.log(a)
            - r * delta * I * u_D
            + beta * a * S * I * (V_I - V_S)
            - r * I * V_I,
        )
    },
)
def LEMMA(cost: Any) -> Iterator[Step]:
    yield equal("after substitution, the dead drop out", sp.diff(daily_cost(), D), 0)
    yield equal("what is left is the stated cost", short(daily_cost()), cost)


@claim(
    id="hjb-activity",
    source="Craig et al., equation (10)",
    chapter=12,
    status=Status.PROVED,
    statement=r"The planner's activity is $a^*$, clipped to $[\underline{a}, 1]$, where "
    "$V_I > V_S$. Elsewhere it is one.",
    argued="A convex function is least at the point of an interval nearest its stationary point.",
    formulas={"best": Formula("a^*", rho / (beta * I * (V_I - V_S)))},
)
def ACTIVITY(best: Any) -> Iterator[Step]:
    cost = short(daily_cost())
    yield positive("the cost is strictly convex in activity", sp.diff(cost, a, 2))
    yield equal("it is stationary at the stated activity", sp.solve(cost.diff(a), a)[0], best)
    slope = sp.expand(cost.diff(a).subs(V_I, V_S - sp.Symbol("g", nonnegative=True)))
    yield negative(r"it falls with activity where $V_I \le V_S$", slope)


@claim(
    id="hjb-strain",
    source="Craig et al., equation (2)",
    chapter=12,
    status=Status.CONDITIONAL,
    statement=r"With $\Delta = \bar\delta - \underline{\delta}$, one more case adds this many "
    "deaths, her own risk included.",
    condition=r"$I < H$. Above capacity she adds $\bar\delta$.",
    formulas={
        "marginal": Formula(r"\delta + I\delta'", low + (1 + kappa) * rise * (I / H) ** kappa)
    },
)
def STRAIN(marginal: Any) -> Iterator[Step]:
    deaths = dD.subs(delta, low + rise * (I / H) ** kappa)
    yield equal("differentiating the flow of deaths gives it", sp.diff(deaths, I) / r, marginal)


@claim(
    id="hjb-life",
    source="Craig et al., Section 3, the value of life",
    chapter=12,
    status=Status.PROVED,
    statement=r"If a life is valued at $\Lambda$ days of consumption, then for small risks the "
    r"utility of death is $-\rho\Lambda$. The paper's figures give $\Lambda = 31{,}755$.",
    printed=r"317.55 is cut to 317, so that $u_D = -31{,}700\rho$. The book keeps that value.",
    formulas={"death": Formula("u_D", -rho * life)},
)
def LIFE(death: Any) -> Iterator[Step]:
    (indifferent,) = sp.solve(sp.log(1 - rho * life * risk) - risk * u_D, u_D)
    yield equal("it is the limit of indifference", sp.limit(indifferent, risk, 0), death)
    days = sp.Rational(3_915_000, 45_000) * 365
    yield holds("the paper's dollar figures give 31,755 days", sp.Eq(days, 31_755))


@claim(
    id="hjb-planner-path",
    source="This book, the planner's path",
    chapter=12,
    status=Status.NUMERICAL,
    statement="At the book's calibration, the planner lets the epidemic grow at first, and ends "
    "it past herd immunity with less than a quarter of the unchecked overshoot.",
)
def PLANNER_PATH() -> Iterator[Step]:
    model = DistancingModel()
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
    printed=r"The integral has no $dt$, and $\rho_S$ is called a discount factor.",
    reason="The paper's later equations all use it as a rate.",
)
UNITS = misprint(
    id="hjb-units",
    source="Craig et al., Section 3, units of time",
    chapter=12,
    statement=r"With time in days, the discount rate is $0.05/365$.",
    printed=r"$\rho_S = 0.05$ stands beside $\beta = 3/10$. The first is yearly, the second daily.",
    reason="It is a matter of units.",
)
FATALITY = misprint(
    id="hjb-fatality",
    source="Craig et al., Section 3, fatality rates",
    chapter=12,
    statement="The fatality rates that 0.5% and 1% enclose must be 0.62% and 0.81%.",
    printed="They are given as 0.062% and 0.081%.",
    reason="The printed values lie outside the range that is said to encompass them.",
)
SETTINGS = unavailable(
    id="hjb-settings",
    source="Craig et al., Section 3, settings and results",
    chapter=12,
    statement=r"Hospital capacity $H = 0.1$, curvature $\kappa = 2$, least activity 0.01, the seed "
    "and the grid are this book's settings, and so every numerical result is the book's own.",
    reason="The appendix gives none of these settings and reports no results. We have not "
    "compared ours with the Commentary that it accompanies.",
)
