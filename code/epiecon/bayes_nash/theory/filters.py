"""The claims of Chapter 8: best replies, the equilibrium, and where its closed form holds."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.bayes_nash.theory.primitives import (
    M,
    cost,
    ell,
    equilibrium_filter,
    equilibrium_mean,
    interior_filter,
    k,
    m,
    marginal_cost,
    solve_power,
    tidy,
    u,
)
from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    differs,
    equal,
    holds,
    negative,
    positive,
)
from epiecon.vigilance.theory.primitives import I, beta, elasticity, f, gamma, q, v

mu, z, z0 = sp.symbols("mu z z_0", real=True)
sigma, c = sp.symbols("sigma c", positive=True)
psi = sp.Symbol("psi", negative=True)
own_power = -gamma / (1 + gamma)
bell = sp.exp(-(z**2) / 2) / sp.sqrt(2 * sp.pi)

# Two equally common types, in numbers that make the equilibrium exact.
EXAMPLE = {beta: sp.Rational(1, 2), gamma: 1, q: 1, I: sp.Rational(1, 12)}
EXAMPLE_LOSSES = (sp.Integer(27), sp.Integer(128))
EXAMPLE_VIGILANCE = (0, 1)


@claim(
    id="bayes-best-reply",
    source="Javadi et al., equations (1) and (2)",
    chapter=8,
    status=Status.PROVED,
    statement=r"Let $k = \gamma\beta qI$, and let others' filters average $m$. A person takes no "
    r"care if her loss is at most $\ell_0$, and otherwise chooses this filter.",
    argued="A strictly convex cost is least where its slope is zero, or at no vigilance if it "
    "rises from the start.",
    formulas={
        "reply": Formula("f", (k * m * ell) ** own_power),
        "cutoff": Formula(r"\ell_0", 1 / (k * m)),
    },
)
def BEST_REPLY(reply: Any, cutoff: Any) -> Iterator[Step]:
    yield positive("the cost is strictly convex in vigilance", sp.diff(cost, v, 2))
    yield equal("its slope is zero at the stated filter", interior_filter(), reply)
    at_zero = marginal_cost().subs(u, 1)
    yield negative("its slope at no vigilance falls with the loss", sp.diff(at_zero, ell))
    yield equal("that slope is zero at the stated cutoff", at_zero.subs(ell, cutoff), 0)


@claim(
    id="bayes-substitutes",
    source="Javadi et al., Section 3 and footnote 7",
    chapter=8,
    status=Status.PROVED,
    statement="Above the cutoff, a person takes more care the greater her loss, and less the more "
    "care others take. Her expected loss still rises with her loss, with this elasticity.",
    formulas={"exposure": Formula(r"d\ln(\ell f)/d\ln\ell", 1 / (1 + gamma))},
)
def SUBSTITUTES(exposure: Any) -> Iterator[Step]:
    reply = interior_filter()
    yield negative("her filter falls with her loss", elasticity(reply, ell))
    yield negative("her filter falls as others' filters rise", elasticity(reply, m))
    yield equal(
        "her expected loss has the stated elasticity", elasticity(ell * reply, ell), exposure
    )


@claim(
    id="bayes-unique",
    source="Javadi et al., Section 3 (existence and uniqueness)",
    chapter=8,
    status=Status.PROVED,
    statement="For any distribution of losses there is exactly one Bayes–Nash equilibrium, and "
    "repeated best replies converge to it. Above the cutoff, a reply has this elasticity.",
    argued=r"The mean reply is continuous, never rises with $m$, tends to one as $m$ tends to "
    r"zero, and is at most one. So it meets the diagonal exactly once. In logarithms it is a "
    "contraction, since averaging and capping at one cannot raise an elasticity's size.",
    formulas={"response": Formula(r"d\ln f/d\ln m", own_power)},
)
def UNIQUE(response: Any) -> Iterator[Step]:
    reply = interior_filter()
    yield equal("the reply has the stated elasticity", elasticity(reply, m), response)
    yield negative("the reply falls with $m$", response)
    yield positive("it falls less than in proportion", 1 + response)
    yield equal("it meets one at the cutoff", tidy(reply.subs(ell, 1 / (k * m))), 1)


@claim(
    id="bayes-closed-form",
    source="Javadi et al., Theorem 1",
    chapter=8,
    status=Status.CONDITIONAL,
    statement=r"With $M = E[L^{-\gamma/(1+\gamma)}]$, so that the paper's $C$ is $kM$, the "
    "equilibrium filters, their mean and the cutoff are these.",
    condition=r"No loss lies below $\ell_0$, so that everyone takes care.",
    formulas={
        "filter": Formula("f", (k * M) ** (-gamma / (2 * gamma + 1)) * ell**own_power),
        "mean": Formula("m", M * (k * M) ** (-gamma / (2 * gamma + 1))),
        "cutoff": Formula(r"\ell_0", (k * M) ** (-(1 + gamma) / (2 * gamma + 1))),
    },
)
def CLOSED_FORM(filter: Any, mean: Any, cutoff: Any) -> Iterator[Step]:
    yield equal("the stated mean reproduces itself", equilibrium_mean(), mean)
    yield equal("the best reply to it is the stated filter", equilibrium_filter(), filter)
    yield equal("the filter is one at the cutoff", solve_power(equilibrium_filter(), ell), cutoff)


@claim(
    id="bayes-one-type",
    source="Javadi et al., footnote 6",
    chapter=8,
    status=Status.CONDITIONAL,
    statement="With a single type, the filter is that of the Nash equilibrium of Chapter 2.",
    condition=r"The stakes $k\ell$ are at least one.",
    formulas={"filter": Formula("f", (k * ell) ** (-gamma / (2 * gamma + 1)))},
)
def ONE_TYPE(filter: Any) -> Iterator[Step]:
    alone = tidy(equilibrium_filter().subs(M, ell**own_power))
    yield equal("Theorem 1 reduces to the stated filter", alone, filter)
    yield equal("it is a best reply to itself", solve_power(interior_filter() / m, m), filter)


@claim(
    id="bayes-vigilance-function",
    source="Javadi et al., equations (4) and (5)",
    chapter=8,
    status=Status.PROVED,
    statement="Above the cutoff, vigilance has this form, for a constant $c$ common to all types.",
    formulas={"vigilance": Formula(r"v(\ell)", c * ell ** (1 / (1 + gamma)) - 1)},
)
def VIGILANCE_FUNCTION(vigilance: Any) -> Iterator[Step]:
    best = solve_power(1 - marginal_cost(), u) - 1
    constant = (best + 1).subs(ell, 1)
    yield equal("the first-order condition gives this form", best, vigilance.subs(c, constant))
    product = sp.diff(f(v), v).subs(v, vigilance) * ell
    yield equal(r"it makes $f'(v(\ell))\,\ell$ constant, which is (4)", sp.diff(product, ell), 0)


def _example_mean() -> Any:
    return sum(f(sp.Integer(care)).subs(EXAMPLE) for care in EXAMPLE_VIGILANCE) / 2


def _example_is_an_equilibrium() -> Iterator[Step]:
    low, high = (
        sp.diff(cost, v).subs(EXAMPLE).subs({m: _example_mean(), ell: loss, v: care})
        for loss, care in zip(EXAMPLE_LOSSES, EXAMPLE_VIGILANCE, strict=True)
    )
    yield equal("the high type's cost is flat at $v = 1$", high, 0)
    yield holds("the low type's cost rises from $v = 0$", low > 0, refutes=True)


@claim(
    id="bayes-star",
    source="Javadi et al., condition (★) and footnote 5",
    chapter=8,
    status=Status.FALSE,
    printed=r"Everyone whose loss exceeds $1/k$, where $k = \gamma\beta qI$, is vigilant.",
    statement=r"The cutoff is $1/(km)$, which is higher as soon as anyone takes care. With "
    r"$\gamma = 1$, $k = 1/24$ and equally common losses of 27 and 128, (★) holds and the low "
    "type takes no care.",
)
def STAR() -> Iterator[Step]:
    yield holds("(★) holds", (gamma * beta * q * I).subs(EXAMPLE) * EXAMPLE_LOSSES[0] > 1)
    yield from _example_is_an_equilibrium()


@claim(
    id="bayes-corner",
    source="Javadi et al., Theorem 1 (types below the cutoff)",
    chapter=8,
    status=Status.FALSE,
    printed=r"The same constant $C$ serves when some losses lie below $\ell_0$.",
    statement="With people below the cutoff, $m$ must be found as a fixed point. In the example "
    "of the previous entry the high type's filter is $1/2$, and the closed form misses it.",
)
def CORNER() -> Iterator[Step]:
    yield from _example_is_an_equilibrium()
    moment = sum(loss**own_power for loss in EXAMPLE_LOSSES) / 2
    known = {k: gamma * beta * q * I, M: moment, ell: EXAMPLE_LOSSES[1]}
    printed = equilibrium_filter().subs(known).subs(EXAMPLE)
    true = f(sp.Integer(EXAMPLE_VIGILANCE[1])).subs(EXAMPLE)
    yield differs("the closed form gives the high type another filter", printed, true)


@claim(
    id="bayes-log-normal",
    source="This book, log-normal losses",
    chapter=8,
    status=Status.PROVED,
    statement=r"Let $\ln L = \mu + \sigma z$ with $z$ standard normal, "
    r"$\psi = -\gamma/(1+\gamma)$, "
    r"and $z_0 = (\ln\ell_0 - \mu)/\sigma$. Then $M = E[L^\psi]$ is as stated, and the mean filter "
    r"solves $m = \Phi(z_0) + (km)^\psi M\,T$, where $T = \Phi(\psi\sigma - z_0)$.",
    formulas={
        "moment": Formula("M", sp.exp(psi * mu + psi**2 * sigma**2 / 2)),
        "tail": Formula("T", sp.erfc((z0 - psi * sigma) / sp.sqrt(2)) / 2),
    },
)
def LOG_NORMAL(moment: Any, tail: Any) -> Iterator[Step]:
    weighted = sp.exp(psi * (mu + sigma * z)) * bell
    shifted = bell.subs(z, z - psi * sigma)
    yield equal("completing the square leaves $M$ times a bell curve", weighted, moment * shifted)
    yield equal("that curve has unit area", sp.integrate(bell, (z, -sp.oo, sp.oo)), 1)
    yield equal("$T$ falls at the curve's height", sp.diff(tail, z0), -shifted.subs(z, z0))
    yield equal("$T$ vanishes far to the right", tail.subs(z0, sp.oo), 0)
