"""One person's week, beliefs and values, and the population's laws of motion (Chapter 15)."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.proofs import Formula, Status, Step, claim, equal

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


@claim(
    id="ages-time-use",
    source="Brotherhood et al., the household's problem",
    chapter=15,
    status=Status.CONDITIONAL,
    statement=r"Let $\mu = \omega_h c/h$ be the value of home leisure in goods. A young person's "
    r"best week has this $\mu$ and this telework $m$, and the marginal rate of substitution "
    "between time and spending on outings is one.",
    condition="The person works both outside and at home. The solver also handles the corners.",
    argued="The objective is concave, so the first-order conditions give its maximum.",
    formulas={
        "home_value": Formula(r"\mu", 1 - c * (kappa + A / (h + m))),
        "telework": Formula("m", (tau0 - mu) / (2 * tau1)),
        "substitution": Formula("g_z / g_e", (1 - theta) / theta * (e / z) ** (1 + eta)),
    },
)
def TIME_USE(home_value: Any, telework: Any, substitution: Any) -> Iterator[Step]:
    in_goods = {omega_h: mu * h / c}
    work, remote = marginal(n).subs(in_goods), marginal(m).subs(in_goods)
    yield equal("work outside is at its best", work.subs(mu, home_value), 0)
    yield equal("so is telework", sp.simplify(remote).subs(m, telework), 0)
    by_time, by_money = log_outings.diff(z), log_outings.diff(e)
    gap = marginal(z) - marginal(n) - marginal(e)
    yield equal("the other conditions equate $g_z$ and $g_e$", gap, omega_g * (by_time - by_money))
    yield equal("their ratio is as stated", by_time / by_money, substitution)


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


@claim(
    id="ages-belief",
    source="Brotherhood et al., decisions with a fever",
    chapter=15,
    status=Status.PROVED,
    statement="An untested fever is Covid with a probability that depends on the previous week's "
    "risks alone, and not on the person's hours or on the share tested. The slides describe this "
    "belief in words, and the authors' code has this formula.",
    formulas={"belief": Formula("p", Pi / (Pi + Pi_c))},
)
def BELIEF(belief: Any) -> Iterator[Step]:
    yield equal("the five outcomes exhaust the possibilities", sum(outcomes.values()), 1)
    fever = sum(chance for key, chance in outcomes.items() if next_value[key] == V_F)
    yield equal("Bayes' rule gives the belief", outcomes["covid", "untested"] / fever, belief)


@claim(
    id="ages-price",
    source="Brotherhood et al., the healthy person's value function",
    chapter=15,
    status=Status.PROVED,
    statement=r"A healthy person's discounted future is $D V'_S - \kappa a$, so the whole future "
    r"enters this week's choice as one price $\kappa$ on time outside.",
    formulas={
        "price": Formula(
            r"\kappa", D * (xi * Pi * (V_S - V_I) + (1 - xi) * (Pi + Pi_c) * (V_S - V_F))
        )
    },
)
def PRICE(price: Any) -> Iterator[Step]:
    future = D * sum(chance * next_value[key] for key, chance in outcomes.items())
    yield equal("the expected value is linear in time outside", future, D * V_S - price * a)
    fever = a * (Pi + Pi_c)
    printed = (1 - fever + a * Pi_c * xi) * V_S + xi * a * Pi * V_I + (1 - xi) * fever * V_F
    yield equal("it is the continuation value in the slides", future, D * printed)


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


@claim(
    id="ages-motion",
    source="Brotherhood et al., the laws of motion",
    chapter=15,
    status=Status.PROVED,
    statement="The laws of motion, which the slides omit and the authors' code has, lose nobody "
    "but the patients who die, and make the belief of the feverish come true.",
    formulas={"deaths": Formula(r"\text{deaths}", (1 - r_H) * delta * H)},
)
def MOTION(deaths: Any) -> Iterator[Step]:
    yield equal("the living fall by the deaths", sum(motion) - sum(motion.values()), deaths)
    share = motion[F_i] / (motion[F_i] + motion[F_c])
    yield equal("the share of fevers that are Covid is the belief", share, BELIEF["belief"])
