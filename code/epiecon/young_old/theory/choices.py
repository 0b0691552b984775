"""One person's week, beliefs and values, and the population's laws of motion (Chapter 15)."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.proofs import (
    BREAK,
    Equals,
    Equation,
    Factors,
    InWords,
    Is,
    Math,
    Most,
    Say,
    Setting,
    Slope,
    Solver,
    Terms,
    Theorem,
    lemmas,
    theorem,
)
from epiecon.young_old.theory import measures

n, m, z, h, c, e, a = sp.symbols("n m z h c e a", positive=True)
omega_g, omega_h, theta, eta = sp.symbols("omega_g omega_h theta eta", positive=True)
tau0, tau1, mu, A, b = sp.symbols("tau_0 tau_1 mu A b", positive=True)
kappa = sp.Symbol("kappa", real=True)

log_outings = -sp.log(theta * e**-eta + (1 - theta) * z**-eta) / eta
utility = sp.log(c) + omega_g * log_outings + omega_h * sp.log(h) + b
objective = utility + A * sp.log(h + m) - kappa * (n + z)
# The budget and the clock leave consumption and home leisure as remainders.
remainders = {c: n + (tau0 - tau1 * m) * m - e, h: 1 - n - m - z}


def marginal(choice: Any) -> Any:
    """Give the gain from a little more of `choice`, with c and h adjusting."""
    through = (objective.diff(name) * rest.diff(choice) for name, rest in remainders.items())
    return objective.diff(choice) + sum(through)


u, payoff, substitution = sp.symbols(r"u \text{payoff} \text{MRS}", real=True)
_is_best = lemmas.best_inside(payoff, n, m, z, e)
_TASTES = {
    omega_g: ("outing_weight", (0.4, 0.9)),
    omega_h: ("home_weight", (1, 2)),
    theta: ("spending_weight", (0.02, 0.3)),
    eta: ("complementarity", (0.5, 3)),
    tau0: ("telework_productivity", (0.9, 1.2)),
    tau1: ("telework_decay", (0.8, 1.5)),
    b: ("life_flow", (5, 15)),
}


def _week(at: Any) -> dict[str, float]:
    tastes = {name: at[symbol] for symbol, (name, _) in _TASTES.items()}
    return measures.week(at[A], at[kappa], **tastes)


WEEK = Setting(
    title="A young person's week",
    domain=[theta < 1, n + z < 1, *(rest > 0 for rest in remainders.values())],
    definitions={
        **remainders,
        a: n + z,
        u: utility,
        payoff: Terms(u, A * sp.log(h + m), -kappa * a),
        mu: omega_h * c / h,
        substitution: Slope(log_outings, z) / Slope(log_outings, e),
    },
    names={
        payoff: "a young person's payoff",
        mu: "the value of home leisure",
        m: "telework",
        substitution: "the marginal rate of substitution between them",
        z / e: "the ratio of time to spending on outings",
    },
    order=[omega_g, omega_h, theta, eta, tau0, tau1, kappa, A, mu, c, h, m, n, z, e, a],
    solver=Solver(
        ranges={A: (0.01, 1), kappa: (0.01, 2)} | {x: ends for x, (_, ends) in _TASTES.items()},
        measures={
            n: lambda at: _week(at)["work_outside"],
            m: lambda at: _week(at)["telework"],
            z: lambda at: _week(at)["leisure_outside"],
            e: lambda at: _week(at)["spending"],
            u: lambda at: _week(at)["utility"],
            _is_best.truth: lambda at: min(at[n], at[m]) > 0,
        },
    ),
)

PAYOFF = Equation("eq-ages-week", WEEK, payoff)


@theorem(
    id="ages-time-use",
    source="Brotherhood et al., the household's problem",
    chapter=15,
    title="The best week",
    setting=WEEK,
    given=[_is_best],
    says=[
        Say(
            "then {}, and {}",
            Is(mu, 1 - c * (kappa + A / (h + m)), name="home_value", display=True),
            Is(m, (tau0 - mu) / (2 * tau1), name="telework"),
        ),
        Is(z / e, ((1 - theta) / theta) ** (1 / (1 + eta))),
    ],
    also=[
        InWords(substitution, "==", 1),
        Equals(substitution, (1 - theta) / theta * (e / z) ** (1 + eta), name="substitution"),
    ],
    note="The solver also handles the corners.",
)
def TIME_USE() -> Iterator[Any]:
    yield Math(theta * e**-eta + (1 - theta) * z**-eta, ">", 0)
    for move in ({n: 1}, {m: 1}, {z: 1, n: -1, e: -1}):
        yield lemmas.first_order(payoff, (n, m, z, e), move)


Pi, Pi_c, xi, D = sp.symbols("Pi Pi_c xi D", positive=True)
V_S, V_F, V_I = (sp.Symbol(f"V'_{state}", real=True) for state in "SFI")

# What a week with time `a` outside leads to, and its chance.
outcomes = {
    ("covid", "tested"): a * Pi * xi,
    ("covid", "untested"): a * Pi * (1 - xi),
    ("cold", "tested"): a * Pi_c * xi,
    ("cold", "untested"): a * Pi_c * (1 - xi),
    ("nothing", "untested"): 1 - a * (Pi + Pi_c),
}
next_value = {
    ("covid", "tested"): V_I,
    ("covid", "untested"): V_F,
    ("cold", "tested"): V_S,
    ("cold", "untested"): V_F,
    ("nothing", "untested"): V_S,
}

S, F_c, F_i, I, R, H = sp.symbols("S F_c F_i I R H", positive=True)
a_S, a_F, r_I, r_H, alpha, delta = sp.symbols("a_S a_F r_I r_H alpha delta", positive=True)

exposure = a_S * S + a_F * F_c
cases = F_i + I
# Next week's masses of one age, before deaths from other causes.
motion = {
    S: S + F_c - Pi * exposure - (1 - xi) * Pi_c * exposure,
    F_c: (1 - xi) * Pi_c * exposure,
    F_i: (1 - xi) * Pi * exposure,
    I: xi * Pi * exposure + (1 - alpha) * (1 - r_I) * cases,
    H: alpha * (1 - r_I) * cases + (1 - r_H) * (1 - delta) * H,
    R: R + r_I * cases + r_H * H,
}

V_R, V_H = sp.symbols("V'_R V'_H", real=True)
# This week's values, and each state's utility with its weight on home.
healthy, feverish, known, recovered, severe, K = sp.symbols("V_S V_F V_I V_R V_H K", real=True)
u_F, u_I, u_R = sp.symbols(r"\tilde{u}_F \tilde{u}_I \tilde{u}_R", real=True)
best_with = sp.Function(r"\tilde{u}")
p, belief, deaths, covid_share = sp.symbols(r"p p' \text{deaths} \text{share}", real=True)
_week_of = sp.Symbol("t", positive=True)

future = D * sum(chance * next_value[event] for event, chance in outcomes.items())
_fever = sum(chance for event, chance in outcomes.items() if next_value[event] == V_F)
_priced = Most(Terms(best_with(a), -kappa * a), a, 0, 1)
_EPIDEMIC = {xi: (0.05, 0.5), Pi_c: (0.05, 0.2), _week_of: (3, 70)}


def _read(name: str, age: str = "old") -> Any:
    """Measure a quantity in one week of an equilibrium."""
    return lambda at: measures.in_week(int(at[_week_of]), age, at[xi], at[Pi_c])[name]


_NAMED = {
    Pi: "risk",
    kappa: "price",
    D: "discount",
    p: "belief",
    belief: "next belief",
    deaths: "deaths",
    covid_share: "next share of Covid fevers",
    K: "prospects of a case",
    _priced: "priced utility",
    r_I: "mild_recovery",
    r_H: "severe_recovery",
    alpha: "worsening",
    delta: "fatality",
    a_S: "outside S",
    a_F: "outside F",
    **{x: f"utility {state}" for x, state in ((u_F, "F"), (u_I, "I"), (u_R, "R"))},
    **{x: x.name for x in (*motion, V_S, V_F, V_I, V_R, V_H)},
    **{x: x.name for x in (healthy, feverish, known, recovered, severe)},
}

ONE_AGE = Setting(
    title="One age's prospects",
    domain=[xi < 1],
    definitions={
        belief: outcomes["covid", "untested"] / _fever,
        kappa: -Slope(future, a),
        healthy: Most(best_with(a) + future, a, 0, 1),
        K: Factors(D, r_I * V_R + (1 - r_I) * V_H),
        feverish: Terms(u_F, p * K, (1 - p) * (D * V_S - kappa * a_F)),
        known: Terms(u_I, K),
        recovered: Terms(u_R, D * V_R),
        severe: Factors(D, Terms(r_H * V_R, (1 - r_H) * (1 - delta) * V_H)),
        deaths: sum(motion) - sum(motion.values()),
        covid_share: motion[F_i] / (motion[F_i] + motion[F_c]),
    },
    names={
        belief: "the chance of Covid in next week's untested fever",
        healthy: "a healthy person's value",
        kappa: "the price of time outside",
        deaths: "the week's loss of population",
        covid_share: "the share of Covid among next week's untested fevers",
    },
    order=[D, kappa, p, xi, r_I, r_H, delta, Pi, Pi_c, a, a_F, V_S, V_R, V_F, V_I, V_H, K, H],
    gaps=[1 - p, 1 - r_I, 1 - r_H, 1 - delta],
    solver=Solver(
        ranges=_EPIDEMIC,
        measures={symbol: _read(name) for symbol, name in _NAMED.items()},
        # A value is thousands of times a week's utility, so a looser test would see nothing.
        accuracy=1e-7,
    ),
)

VALUES = Equation("eq-ages-values", ONE_AGE, K, feverish, [known, recovered], severe)

BELIEF = Theorem(
    id="ages-belief",
    source="Brotherhood et al., decisions with a fever",
    chapter=15,
    title="Reading a fever",
    setting=ONE_AGE,
    says=[Is(belief, Pi / (Pi + Pi_c), name="belief")],
    note="The slides describe this belief in words, and the authors' code has this formula.",
)

_price = Terms(D * xi * Pi * (V_S - V_I), BREAK, D * (1 - xi) * (Pi + Pi_c) * (V_S - V_F))

PRICE = Theorem(
    id="ages-price",
    source="Brotherhood et al., the healthy person's value function",
    chapter=15,
    title="The future as one price",
    setting=ONE_AGE,
    says=[
        Say(
            "{}, where {}",
            Is(healthy, Terms(_priced, D * V_S), display=True),
            Is(kappa, _price, name="price", display=True),
        )
    ],
)

MOTION = Theorem(
    id="ages-motion",
    source="Brotherhood et al., the laws of motion",
    chapter=15,
    title="The bookkeeping",
    setting=ONE_AGE,
    says=[Is(deaths, (1 - r_H) * delta * H, name="deaths"), Is(covid_share, belief)],
    note="The slides omit the laws of motion, and the authors' code has them.",
)

Pi0, Z_y, Z_o, _x = sp.symbols("Pi_0 Z_y Z_o x", positive=True)
# The letter e is taken.
_exp = sp.Function(r"\exp")

STREETS = Setting(
    title="The risk of time outside",
    definitions={_exp(_x): sp.exp(_x), Pi: 1 - _exp(-Pi0 * (Z_y + Z_o))},
    order=[Pi0, Z_y, Z_o],
    solver=Solver(
        ranges=_EPIDEMIC,
        measures={
            Pi: _read("risk"),
            Pi0: _read("infectiousness"),
            Z_y: _read("contagious time", "young"),
            Z_o: _read("contagious time"),
        },
    ),
)

RISK = Equation("eq-ages-risk", STREETS, Pi)
