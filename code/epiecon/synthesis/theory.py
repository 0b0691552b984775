"""The claims of Chapter 21: what the models of care have in common."""

import math
from collections.abc import Iterator
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    Covariance,
    Elasticity,
    Equals,
    Equation,
    Every,
    Factors,
    If,
    Iff,
    InWords,
    Is,
    Let,
    Math,
    Mean,
    Nash,
    Root,
    Say,
    Setting,
    Solver,
    Step,
    Tends,
    finding,
    lemmas,
    numerically,
    theorem,
)
from epiecon.vigilance.theory import primitives as vigilance
from epiecon.vigilance.theory.game import EQUILIBRIUM
from epiecon.vigilance.theory.primitives import PHI, I, L, beta, gamma, phi, threshold, v
from epiecon.vigilance.theory.primitives import elasticity as elasticity

c, f, F, n, m, A, ell = sp.symbols("c f F n m A ell", positive=True)

# A day's cost of the filter f, and the expected loss when the others choose F.
care = c * gamma * (f ** (-1 / gamma) - 1)
risk = beta * I * L * f * F ** (n - 1)

psi = -gamma / (1 + gamma)


def solve_in_logs(left: Any, right: Any, unknown: Any) -> Any:
    """Solve an equation between two products of powers, which is linear in logarithms."""
    logged = sp.Dummy(real=True)
    gap = sp.expand_log(sp.log(sp.powsimp(left / right)), force=True)
    (root,) = sp.solve(gap.subs(sp.log(unknown), logged), logged)
    return sp.exp(sp.factor(root))


def _game(at: Any, loss: float) -> Any:
    return ee.BehavioralSIR(beta=at[beta], phi=at[PHI[phi]], loss=loss)


def _solved_filter(at: Any) -> float:
    """Find the filter that is a best reply to itself. A unit of vigilance costs cγ dollars."""
    from scipy.optimize import brentq

    game = _game(at, at[L / (c * gamma)])

    def gap(others: float) -> float:
        met = at.moved({F: others})[F ** ((1 - n) / gamma) - 1]
        return float((1 + game.best_reply(met, at[I])) ** -game.gamma - others)

    return float(brentq(gap, 1e-3, 1, xtol=1e-14))


_cost = sp.Function("C")(f)
_chosen = sp.Symbol("f^*", positive=True)
_response = sp.Symbol("varphi", real=True)

CARE = Setting(
    title="A filter with a power cost, bought by $n$ parties to each meeting",
    domain=[n >= 1],
    definitions={
        _cost: care,
        threshold: c / (beta * L),
        _chosen: Nash(care + risk, f, 0, 1, F),
        _response: Elasticity(beta * _chosen**n * I, I),
    },
    names={
        I: "prevalence",
        L: "a fixed loss",
        _cost: "the cost of care",
        _chosen: "the equilibrium filter",
        threshold: "the threshold",
        _response: "the prevalence elasticity",
    },
    order=[c, n, gamma, beta, I, L, f, F],
    solver=Solver(
        ranges={beta: (0.1, 1), gamma: (0.05, 2), n: (1, 2), c: (1, 100), L: (1e3, 1e5)}
        | {I: (1e-4, 0.1), f: (0.1, 1), v: (0.1, 50)},
        measures={_chosen: _solved_filter},
    ),
)
COST = Equation("eq-synthesis-cost", CARE, _cost)


@theorem(
    id="synthesis-elasticity",
    source="This book, the prevalence elasticity of any power cost of care",
    chapter=21,
    title="The elasticity comes from the cost of care",
    setting=CARE,
    says=[
        Say(
            "with a fixed loss {} and the cost of care {}, {}, {}",
            L,
            _cost,
            Iff(InWords(_chosen < 1), InWords(I > threshold)),
            Equals(threshold, c / (beta * L), name="threshold"),
        ),
        If(
            I > threshold,
            Is(_response, 1 / (1 + n * gamma), name="phi", display=True),
            word="while",
        ),
    ],
    also=[
        lemmas.one_equilibrium(_chosen),
        If([Let(c, 1 / gamma), Let(f, vigilance.f(v))], InWords(_cost, "==", v), word="with"),
        Tends(_cost, -c * sp.log(f), gamma, sp.oo),
        Say("the prevalence elasticity {}", Tends(1 / (1 + n * gamma), 0, gamma, sp.oo)),
    ],
    note="People are alike and do not look ahead, and $n$ parties to each meeting filter. The "
    r"vigilance game has $n = 2$ and $c = 1/\gamma$. The logarithm is the cost of Craig et al.",
)
def ELASTICITY() -> Iterator[Any]:
    chosen = sp.Min(1, (threshold / I) ** (gamma / (1 + n * gamma)))
    yield lemmas.nash_equilibrium(_chosen, chosen, through=F ** (n - 1))


def best_filter(loss: Any) -> Any:
    """Give a type's best filter in the vigilance game, when the others' filters average m."""
    return solve_in_logs(-sp.diff(care, f).subs(c, 1 / gamma), beta * I * loss * m, f)


_psi = sp.Symbol("psi", negative=True)
_unequal, _equal, _cutoff = sp.symbols(r"B_{\text{unequal}} B_{\text{equal}} \ell_0", positive=True)
_guess = sp.Dummy("m", positive=True)
_types = sp.symbols("ell_1 ell_2", positive=True)
_k = gamma * beta * I


def _reply(loss: Any, mean: Any) -> Any:
    return sp.Min(1, (_k * mean * loss) ** psi)


def _solved_mean(at: Any) -> float:
    losses = [at[each] for each in _types]
    game = ee.BayesNashGame(beta=at[beta], gamma=at[gamma], losses=losses, weights=[0.5, 0.5])
    return float(game.equilibrium(at[I]).mean_filter)


# With equal losses this is Chapter 2's game, at the mean loss.
SPREAD = vigilance.GAME.extended(
    title="The Bayes–Nash game, with unequal losses and with their mean",
    definitions={
        _psi: psi,
        vigilance.q: sp.S.One,
        L: Mean(ell, ell),
        A: Mean(ell**_psi, ell),
        _cutoff: (_k * A) ** (-(1 + gamma) / (2 * gamma + 1)),
        m: Root(Mean(_reply(ell, _guess), ell) - _guess, _guess),
        _unequal: beta * m**2,
        _equal: vigilance.B,
    },
    names={ell: "the type"},
    order=[gamma, beta, I, A, L, ell],
    solver=Solver(
        ranges={beta: (0.1, 1), gamma: (0.05, 1), I: (0.01, 0.3)}
        | dict.fromkeys(_types, (30, 1e6)),
        measures={m: _solved_mean, _equal: lambda at: _game(at, at[L]).passing_rate(at[I])},
        types={ell: _types},
    ),
)
_ratio = _unequal / _equal


@theorem(
    id="synthesis-inequality",
    source="This book, unequal losses and the passing rate",
    chapter=21,
    title="Unequal losses speed the spread",
    setting=SPREAD,
    given=[Every(ell, ell >= _cutoff), Covariance(ell, ell, ell) > 0],
    says=[
        Say(
            "then with {} and {}, {}",
            Equals(L, Mean(ell, ell)),
            Equals(A, Mean(ell**_psi, ell)),
            Math(_ratio, "==", (A / Factors(L**_psi)) ** (1 + phi), ">", 1, display=True),
        )
    ],
    also=[Equals(_ratio, A ** (1 + PHI[phi]) * L ** (1 - PHI[phi]), name="ratio")],
    note=r"Here $B$ is the passing rate, and every type has the same prevalence. Above Chapter 8's "
    r"cutoff $\ell_0$, a type takes care.",
)
def INEQUALITY() -> Iterator[Any]:
    common = -gamma / (2 * gamma + 1)
    mean = A * (_k * A) ** common
    yield lemmas.equal_means(_reply(ell, mean), (_k * mean * ell) ** psi, ell)
    yield lemmas.contraction(m, Mean(_reply(ell, _guess), ell), mean, bound=-psi)
    yield lemmas.jensen(ell**psi, ell)
    # No filter exceeds one, and it follows that people with the mean loss take care too.
    yield lemmas.on_average(Math(Mean(_reply(ell, mean), ell), "<=", 1))
    yield Math(mean, "<=", 1)
    yield Math(A, "<=", _k**-psi)
    yield Math(L**psi, "<", _k**-psi)
    yield Math(_k * L, ">", 1)
    yield EQUILIBRIUM


@finding(
    id="synthesis-foresight",
    source="This book, foresight on the common disease",
    chapter=21,
    statement="On the common disease of Chapter 21, people who look ahead have a peak over twice "
    "as high as people with the same cost of care who do not. The planner's peak is higher still, "
    "and she has fewer deaths than either.",
)
def FORESIGHT() -> Iterator[Step]:
    disease = ee.CommonDisease()
    myopic = disease.myopic(price=disease.consumption, gamma=math.inf, sides=1)
    ahead, planned = disease.run("Foresight"), disease.run("Planner")
    yield numerically(
        "the peaks are so ordered",
        2 * myopic.peak_prevalence < ahead.peak_prevalence < planned.peak_prevalence,
    )
    yield numerically(
        "the planner has fewest deaths", planned.deaths < min(myopic.deaths, ahead.deaths)
    )
