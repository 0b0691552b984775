"""The claims of Chapter 2: best replies and the Nash equilibrium."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import sympy as sp

from epiecon.proofs import Formula, Status, Step, claim, equal, holds, negative, positive
from epiecon.vigilance.theory.primitives import (
    I,
    L,
    S,
    beta,
    cost,
    elasticity,
    f,
    gamma,
    q,
    stakes,
    u,
    v,
    w,
    x,
)

# Other people's total vigilance, 1 + w.
W = sp.Symbol("W", positive=True)

marginal_cost = sp.powsimp(sp.diff(cost, v).subs(L, sp.solve(stakes - x, L)[0]))


def total_vigilance(condition: Any) -> Any:
    """Solve a first-order condition for 1 + v."""
    (root,) = sp.solve(sp.powsimp(condition.subs({v: u - 1, w: W - 1})), u)
    return sp.powdenest(root).subs(W, 1 + w)


@cache
def equilibrium() -> tuple[Any, Any]:
    """Total vigilance and the passing rate above the threshold, from the first-order condition."""
    total = total_vigilance(marginal_cost.subs(w, v))
    return total.subs(x, stakes), sp.powdenest(beta * f(total - 1) ** 2).subs(x, stakes)


@claim(
    id="vigilance-best-reply",
    source="Engle et al., equations (3) and (4)",
    chapter=2,
    status=Status.PROVED,
    statement=r"With stakes $x = \gamma\beta L q I$, the best reply to vigilance $w$ is unique. It "
    r"is the larger of zero and $\hat v$, which falls in $w$: vigilance is a strategic substitute.",
    argued="A strictly convex cost has one minimum, at zero if its slope there is not negative.",
    formulas={"reply": Formula(r"\hat v", (x * f(w)) ** (1 / (1 + gamma)) - 1)},
)
def BEST_REPLY(reply: Any) -> Iterator[Step]:
    yield negative("the filter falls", sp.diff(f(v), v))
    yield positive("it has diminishing returns", sp.diff(f(v), v, 2))
    yield positive("cost is strictly convex in one's own vigilance", sp.diff(cost, v, 2))
    solved = total_vigilance(marginal_cost)
    yield equal("the first-order condition gives the reply", solved - 1, reply)
    yield negative("the reply falls in others' vigilance", elasticity(solved, w) * (1 + w) / w)


@claim(
    id="vigilance-equilibrium",
    source="Engle et al., equation (5), Theorem 1 and Figure 3",
    chapter=2,
    status=Status.PROVED,
    statement=r"The Nash equilibrium is unique. Nobody takes care while $x \le 1$, that is, up to "
    r"the threshold $\underline{I}$ (here for $q = 1$). Above it everyone chooses $v^*$, which "
    r"rises in $I$, $L$ and $\beta$. The threshold falls in $L$, $\beta$ and $\gamma$.",
    argued="Everyone faces the same mean filter and has one best reply, so all act alike; a "
    "strictly rising marginal cost that ends positive crosses zero at most once.",
    formulas={
        "vigilance": Formula("v^*", x ** (1 / (2 * gamma + 1)) - 1),
        "threshold": Formula(r"\underline{I}", 1 / (gamma * beta * L)),
    },
)
def EQUILIBRIUM(vigilance: Any, threshold: Any) -> Iterator[Step]:
    common = sp.powsimp(marginal_cost.subs(w, v))
    yield positive("the common marginal cost rises in vigilance", sp.diff(common, v))
    yield equal("it starts at $1 - x$", common.subs(v, 0), 1 - x)
    yield equal("it tends to one", sp.limit(common.subs(v, u - 1), u, sp.oo), 1)
    yield equal("it vanishes at $v^*$", total_vigilance(common) - 1, vigilance)
    at_zero = sp.diff(cost, v).subs({v: 0, w: 0, q: 1})
    yield equal("care first pays at the threshold", sp.solve(at_zero, I)[0], threshold)
    for cause in (I, L, beta):
        change = sp.diff(vigilance.subs(x, stakes), cause)
        yield positive(f"$v^*$ rises in ${sp.latex(cause)}$", change)
    for cause in (L, beta, gamma):
        yield negative(f"the threshold falls in ${sp.latex(cause)}$", sp.diff(threshold, cause))


@claim(
    id="vigilance-better-filter",
    source="Engle et al., Theorem 1, the effect of γ",
    chapter=2,
    status=Status.FALSE,
    printed=r"Equilibrium vigilance increases in $\gamma$.",
    statement=r"A better filter raises vigilance only while $\ln x < 1/(1 - \varphi)$. At higher "
    "stakes it lowers vigilance.",
    formulas={
        "response": Formula(
            r"\partial \ln(1 + v^*) / \partial \ln \gamma",
            (1 - 2 * gamma / (2 * gamma + 1) * sp.log(x)) / (2 * gamma + 1),
        )
    },
)
def BETTER_FILTER(response: Any) -> Iterator[Step]:
    total, _ = equilibrium()
    derived = sp.expand_log(elasticity(total, gamma))
    stated = sp.expand_log(response.subs(x, stakes))
    yield equal("differentiating the equilibrium gives the response", derived, stated)
    example = total.subs({beta: sp.Rational(1, 2), L: 200_000, I: sp.Rational(1, 5), q: 1})
    yield holds(
        r"with $\beta = 1/2$, $L = 200{,}000$, $I = 1/5$ and $q = 1$, vigilance is lower at "
        r"$\gamma = 1/8$ than at $\gamma = 1/10$",
        example.subs(gamma, sp.Rational(1, 8)) < example.subs(gamma, sp.Rational(1, 10)),
        refutes=True,
    )


@claim(
    id="vigilance-exact-threshold",
    source="Engle et al., Section 3.2, the threshold under the exact belief",
    chapter=2,
    status=Status.CONDITIONAL,
    statement=r"With the belief $q = S/(S + I)$, the threshold is a little above "
    r"$1/(\gamma\beta L)$, and the stakes still rise in prevalence.",
    condition=r"$\gamma\beta L S > 1$. Otherwise nobody ever takes care.",
    formulas={"threshold": Formula(r"\underline{I}", S / (S * gamma * beta * L - 1))},
)
def EXACT_THRESHOLD(threshold: Any) -> Iterator[Step]:
    at_zero = sp.diff(cost, v).subs({v: 0, w: 0, q: S / (S + I)})
    yield equal("care first pays at the threshold", sp.solve(at_zero, I)[0], threshold)
    yield negative("the first unit of care pays more as prevalence rises", sp.diff(at_zero, I))
    margin = sp.Symbol("m", positive=True)
    gap = (threshold - 1 / (gamma * beta * L)).subs(L, (1 + margin) / (gamma * beta * S))
    yield positive("it exceeds the threshold for $q = 1$", gap)


@claim(
    id="vigilance-losses",
    source="Engle et al., Figure 1",
    chapter=2,
    status=Status.CONDITIONAL,
    statement="In equilibrium a person takes less care than if nobody else took any, and yet "
    "expects a lower loss from disease, because at any best reply that loss is proportional to "
    "total vigilance.",
    condition="$x > 1$.",
    argued="The best reply falls in $w$, and $v^* > 0$.",
    formulas={"loss": Formula(r"\text{expected loss}", (1 + v) / gamma)},
)
def LOSSES(loss: Any) -> Iterator[Step]:
    (indifferent,) = sp.solve(sp.diff(cost, v), L)
    yield equal("the first-order condition fixes the loss", (cost - v).subs(L, indifferent), loss)
    yield positive("the loss rises with the best reply", sp.diff(loss, v))


@claim(
    id="vigilance-too-little",
    source="This book, the efficient level of vigilance",
    chapter=2,
    status=Status.CONDITIONAL,
    statement="The common vigilance that minimizes the day's cost is the equilibrium for stakes "
    "twice as high.",
    condition="$x > 1/2$. Otherwise it is zero.",
    formulas={"efficient": Formula(r"v^\circ", (2 * x) ** (1 / (2 * gamma + 1)) - 1)},
)
def TOO_LITTLE(efficient: Any) -> Iterator[Step]:
    shared = sp.powsimp(cost.subs(w, v).subs(L, sp.solve(stakes - x, L)[0]))
    yield positive("the common cost is strictly convex", sp.diff(shared, v, 2))
    yield equal("its slope vanishes there", total_vigilance(sp.diff(shared, v)) - 1, efficient)
