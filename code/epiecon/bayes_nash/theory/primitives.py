"""The Bayes–Nash game's symbols, objective and settings, and some shared algebra."""

from functools import cache, lru_cache
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import Cheapest, Equation, Factors, Mean, Root, Setting, Solver
from epiecon.vigilance.theory.primitives import PHI, I, L, beta, f, gamma, phi, q, v

ell, m, k, M, u = sp.symbols("ell m k M u", positive=True)
own, h, C, cutoff = sp.symbols(r"f h C \ell_0", positive=True)
psi = sp.Symbol("psi", negative=True)
best = sp.Symbol("v^*", nonnegative=True)
# A guess at the mean filter, which is written like the mean filter itself.
guess = sp.Dummy("m", positive=True)
G = sp.Function("G")

# A day's cost to someone with loss ℓ, when the filters of those she meets average m.
cost = v + beta * f(v) * m * q * I * ell
stakes_per_loss = gamma * beta * q * I


def tidy(expression: Any) -> Any:
    """Write a product of powers of positive symbols with one simplified exponent for each."""
    logs = sp.expand(sp.expand_log(sp.log(expression)))
    terms = sp.collect(logs, list(logs.atoms(sp.log)), sp.factor, evaluate=False)
    return sp.Mul(*(sp.exp(term) ** power for term, power in terms.items()))


def solve_power(expression: Any, unknown: Any) -> Any:
    """Solve expression = 1, where the expression is a power of `unknown` times other factors."""
    power = sp.simplify(sp.diff(expression, unknown) * unknown / expression)
    return tidy(expression.subs(unknown, 1) ** (-1 / power))


@cache
def marginal_cost() -> Any:
    """The slope of the cost in vigilance, written with k = γβqI and total vigilance u = 1 + v."""
    return sp.powsimp(sp.diff(cost, v).subs({v: u - 1, beta: k / (gamma * q * I)}))


@cache
def interior_filter() -> Any:
    """The filter at which the slope of the cost is zero."""
    return tidy(f(solve_power(1 - marginal_cost(), u) - 1))


@cache
def equilibrium_mean() -> Any:
    """The mean filter that reproduces itself if all take care, where M = E[L^(−γ/(1+γ))]."""
    average = tidy(interior_filter() / ell ** (-gamma / (1 + gamma))) * M
    return solve_power(average / m, m)


@cache
def equilibrium_filter() -> Any:
    return tidy(interior_filter().subs(m, equilibrium_mean()))


own_power = -gamma / (1 + gamma)


def best_filter(loss: Any, mean: Any) -> Any:
    """The best reply, as the theorem of that name proves it."""
    return sp.Min(1, Factors(k, mean, loss) ** psi)


# The solver's town has two equally common types. The person with loss ℓ is too rare to matter.
_TYPES = sp.symbols("L_1 L_2", positive=True)
RANGES = {beta: (0.1, 1), gamma: (0.05, 1), q: (0.5, 1), I: (0.01, 0.3)}
RANGES |= dict.fromkeys([ell, *_TYPES], (30, 1e6))


def numerical(at: Any, **options: Any) -> Any:
    """Build the package's game at a point."""
    return ee.BayesNashGame(beta=at[beta], gamma=at[gamma], **options)


def reply_at(at: Any, **options: Any) -> float:
    return float(numerical(at, **options).best_reply(at[ell], at[m], at[I], at[q]))


@lru_cache(maxsize=256)
def _play(passing: float, power: float, prevalence: float, belief: float, *losses: float) -> Any:
    game = ee.BayesNashGame(beta=passing, gamma=power, losses=losses, weights=[0, 0.5, 0.5])
    return game.equilibrium(prevalence, belief)


def _played(at: Any) -> Any:
    return _play(*(at[x] for x in (beta, gamma, I, q, ell, *_TYPES)))


_SHARED = Setting(
    title="The Bayes–Nash game",
    definitions={k: stakes_per_loss, psi: own_power, phi: PHI[phi], h: beta * I * m * own},
    names={
        I: "prevalence",
        ell: "her loss",
        L: "the loss $L$ in the town",
        own: "her filter",
        m: "the mean filter",
        h: "her infection rate",
        cutoff: "the cutoff",
        psi: "the loss elasticity",
        phi: "the prevalence elasticity",
    },
    order=[psi, phi, gamma, beta, k, C, M, q, I, m, own, ell, L, h],
    gaps=[1 - phi],
)

REPLY = _SHARED.extended(
    title="One person's reply to a given mean filter",
    definitions={best: Cheapest(cost, v), own: f(best), cutoff: 1 / (k * m)},
    names={best: "her vigilance", ell * own: "her expected loss"},
    solver=Solver(ranges=RANGES | {m: (0.1, 1)}, measures={own: reply_at}),
)

TOWN = _SHARED.extended(
    title="The equilibrium of a town with any distribution of losses",
    definitions={
        G(guess): Mean(best_filter(L, guess), L),
        m: Root(G(guess) - guess, guess),
        own: best_filter(ell, m),
        M: Mean(L**psi, L),
        C: k * M,
        cutoff: C ** (-(1 + gamma) / (2 * gamma + 1)),
    },
    names={m: "the equilibrium mean filter", M: "the summary of any distribution of losses"},
    solver=Solver(
        ranges=RANGES,
        measures={
            m: lambda at: _played(at).mean_filter,
            own: lambda at: _played(at).filters[0],
            h: lambda at: _played(at).infection_rates[0],
            psi: lambda at: numerical(at).psi,
            phi: lambda at: numerical(at).phi,
        },
        types={L: _TYPES},
    ),
)

MEAN_REPLY = Equation("eq-bayes-fixed-point", TOWN, G(guess))
