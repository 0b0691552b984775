"""The claims of Chapter 8: best replies, the equilibrium, and where its closed form holds."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.bayes_nash.theory.primitives import (
    RANGES,
    REPLY,
    TOWN,
    C,
    G,
    M,
    best,
    best_filter,
    cost,
    cutoff,
    ell,
    guess,
    k,
    m,
    numerical,
    own,
    own_power,
    psi,
    reply_at,
)
from epiecon.proofs import (
    BREAK,
    At,
    Cheapest,
    Elasticity,
    Equals,
    Erratum,
    Every,
    Factors,
    Finding,
    If,
    Iff,
    InWords,
    Is,
    Math,
    Mean,
    Rises,
    Say,
    Setting,
    Solver,
    Status,
    Terms,
    Theorem,
    lemmas,
    theorem,
)
from epiecon.vigilance.theory.primitives import I, L, beta, f, gamma, q, v

mu, z, z0 = sp.symbols("mu z z_0", real=True)
sigma, c = sp.symbols("sigma c", positive=True)
bell = sp.exp(-(z**2) / 2) / sp.sqrt(2 * sp.pi)
_common_power = -gamma / (2 * gamma + 1)


def _care(loss: Any) -> Any:
    return sp.Max(0, (k * m * loss) ** (1 / (1 + gamma)) - 1)


@theorem(
    id="bayes-best-reply",
    source="Javadi et al., equations (1) and (2)",
    chapter=8,
    title="The best reply",
    setting=REPLY,
    says=[
        Say(
            "for a mean filter {}, a person with loss {} chooses {}, where {} and {}",
            m,
            ell,
            Equals(own, best_filter(ell, m), display=True),
            Equals(psi, own_power),
            Math(-1, "<", psi, "<", 0),
        ),
        Say(
            "{}, with the cutoff {}",
            Iff(InWords(best, "==", 0), ell <= cutoff),
            Equals(cutoff, 1 / (k * m), name="cutoff"),
        ),
    ],
    also=[If(ell > cutoff, Equals(own, (k * m * ell) ** own_power, name="reply"))],
    note=r"Here $k = \gamma\beta qI$, and $m$ is the mean filter of the people whom she meets.",
)
def BEST_REPLY() -> Iterator[Any]:
    yield lemmas.convex_minimum(best, _care(ell))


@theorem(
    id="bayes-substitutes",
    source="Javadi et al., Sections 1 and 3, and footnote 7 (the Swiss Cheese model)",
    chapter=8,
    title="Substitutes",
    setting=REPLY,
    given=[ell > cutoff],
    says=[
        Say("then {}", Rises(best, ell, m)),
        InWords(Elasticity(ell * own, ell), "==", 1 / (1 + gamma), name="exposure"),
    ],
    note="An accident needs every safeguard to fail, so the chances multiply. When others take "
    "more care, the mean filter falls, and she takes less.",
)
def SUBSTITUTES() -> Iterator[Any]:
    yield BEST_REPLY


_dear = sp.Symbol("v_c", nonnegative=True)


@theorem(
    id="bayes-unequal-costs",
    source="Javadi et al., Section 5 (unequal costs of care)",
    chapter=8,
    title="Unequal costs",
    setting=REPLY.extended(
        definitions={_dear: Cheapest(cost + (c - 1) * v, v)},
        names={f(_dear): "the filter of a person who pays $c$ for each unit of vigilance"},
        solver=Solver(
            ranges=RANGES | {m: (0.1, 1), c: (0.1, 20)},
            measures={f(_dear): lambda at: reply_at(at.moved({ell: at[ell / c]}))},
        ),
    ),
    says=[InWords(f(_dear), "==", best_filter(ell / c, m))],
    note=r"She acts as the type $\ell/c$ does, so every result carries over to a town whose people "
    "differ in the cost of care, such as good and bad drivers.",
)
def UNEQUAL_COSTS() -> Iterator[Any]:
    yield lemmas.convex_minimum(_dear, _care(ell / c))


@theorem(
    id="bayes-unique",
    source="Javadi et al., Section 3 (existence and uniqueness)",
    chapter=8,
    title="Existence and uniqueness",
    setting=TOWN.extended(names={best_filter(ell, guess): "her reply"}),
    says=[Say("for any distribution of losses, {}", lemmas.only_root(m)), lemmas.converges(m)],
    also=[
        If(
            Math(Factors(k, guess, ell), ">", 1),
            InWords(Elasticity(best_filter(ell, guess), guess), "==", own_power, name="response"),
        )
    ],
    note="Each type has one best reply to that mean, so the game has one Bayes–Nash equilibrium.",
)
def UNIQUE() -> Iterator[Any]:
    yield lemmas.contraction(m, G(guess), bound=-psi)


ALL_TAKE_CARE = Every(L, Math(L, ">=", cutoff))
_mean = M * (k * M) ** _common_power


@theorem(
    id="bayes-closed-form",
    source="Javadi et al., Theorem 1",
    chapter=8,
    title="The Bayes–Nash filter; Theorem 1 of Javadi et al.",
    setting=TOWN.extended(names={own: "the equilibrium filter"}),
    given=[ALL_TAKE_CARE],
    says=[
        Say(
            "then {}, where {} and {}",
            If(
                Say("a person with loss {}", ell >= cutoff),
                Is(own, Factors(C**_common_power, ell**psi), display=True),
                word="for",
            ),
            Equals(C, Factors(gamma, beta, q, I, Mean(L**psi, L))),
            Is(cutoff, TOWN.definitions[cutoff]),
        )
    ],
    also=[
        Say(
            "with {}, {}, and {}",
            Equals(M, Mean(L**psi, L)),
            Is(m, _mean, name="mean"),
            Math(
                cutoff,
                "=",
                1 / (k * m),
                "=",
                (k * M) ** (-(1 + gamma) / (2 * gamma + 1)),
                name="cutoff",
            ),
        ),
        If(
            ell >= cutoff,
            Is(own, (k * M) ** _common_power * ell**own_power, name="filter"),
            word="for",
        ),
    ],
)
def CLOSED_FORM() -> Iterator[Any]:
    yield lemmas.equal_means(best_filter(L, _mean), (k * _mean * L) ** psi, L)
    yield lemmas.contraction(m, G(guess), _mean, bound=-psi)


@theorem(
    id="bayes-one-type",
    source="Javadi et al., footnote 6",
    chapter=8,
    title="One type",
    setting=replace(
        TOWN,
        title="The equilibrium of a town with one type",
        definitions={**TOWN.definitions, G(guess): best_filter(ell, guess)},
        solver=Solver(
            ranges=RANGES,
            measures={
                own: lambda at: (
                    numerical(at, losses=[at[ell]]).equilibrium(at[I], at[q]).mean_filter
                )
            },
        ),
    ),
    given=[k * ell >= 1],
    says=[Say("then {}", Is(own, (k * ell) ** _common_power, name="filter"))],
    note="Everyone has the same loss, and this is the Nash equilibrium of Chapter 2.",
)
def ONE_TYPE() -> Iterator[Any]:
    yield lemmas.contraction(m, G(guess), (k * ell) ** _common_power, bound=-psi)


_filter_slope = sp.Symbol("f'", real=True)


@theorem(
    id="bayes-vigilance-function",
    source="Javadi et al., equations (4) and (5)",
    chapter=8,
    title="The vigilance function",
    setting=REPLY.extended(
        definitions={c: (k * m) ** (1 / (1 + gamma)), _filter_slope: f(v).diff(v).subs(v, best)},
        solver=Solver(
            ranges=RANGES | {m: (0.1, 1)},
            measures={best: lambda at: reply_at(at) ** (-1 / at[gamma]) - 1},
        ),
    ),
    given=[ell > cutoff],
    says=[
        Say(
            "then {}, where {}",
            Is(best, Factors(c, ell ** (1 / (1 + gamma))) - 1, name="vigilance"),
            Equals(c, (k * m) ** (1 / (1 + gamma))),
        ),
        Say("at that level, {}", Equals(ell * _filter_slope, -gamma / (k * m))),
    ],
)
def VIGILANCE_FUNCTION() -> Iterator[Any]:
    yield BEST_REPLY


_other = sp.Symbol("f_L", positive=True)
TWO_TYPES = replace(
    REPLY,
    title="A town in which the losses ℓ and L are equally common",
    definitions={
        **REPLY.definitions,
        own: best_filter(ell, m),
        _other: best_filter(L, m),
        C: k * (ell**psi + L**psi) / 2,
    },
)
# The paper's hypotheses: an equilibrium, and its condition (★). The numbers make it exact.
_STAR = [Equals(m, (own + _other) / 2), Math(1 / k, "<", ell, "<", L)]
EXAMPLE = {beta: sp.S.Half, gamma: 1, q: 1, I: sp.Rational(1, 12)}
EXAMPLE |= {ell: 27, L: 128, m: sp.Rational(3, 4)}

STAR = Theorem(
    id="bayes-star",
    source="Javadi et al., condition (★) and footnote 5",
    chapter=8,
    title="Who takes care",
    setting=TWO_TYPES,
    says=[Iff(InWords(own < 1), ell > 1 / (k * m)), If(m < 1, InWords(cutoff > 1 / k))],
    erratum=Erratum(
        Status.FALSE,
        r"Under (★) every loss is above $1/k$, where $k = \gamma\beta qI$, and there “the marginal "
        r"benefit of vigilance exceeds its marginal cost at $v = 0$”.",
        reading=If(_STAR, own < 1),
        at=EXAMPLE,
    ),
    note=r"In the example, the losses $\ell$ and $L$ are equally common, and $f$ and $f_L$ are "
    "their filters. The paper's cutoff is right for someone among careless people.",
)

CORNER = Finding(
    id="bayes-corner",
    source="Javadi et al., Theorem 1 (types below the cutoff)",
    chapter=8,
    setting=TWO_TYPES,
    erratum=Erratum(
        Status.FALSE,
        r"The filter is $C^{-\gamma/(2\gamma+1)}\ell^{-\gamma/(\gamma+1)}$ for losses above a "
        r"cutoff, and 1 for those below it, with $C$ an average over all types.",
        reading=If(
            [*_STAR, TOWN.definitions[cutoff] < L],
            Equals(_other, Factors(C**_common_power, L**psi)),
        ),
        at=EXAMPLE,
        matters=True,
    ),
    text="The formula is [right when everyone takes care](claim-bayes-closed-form). With people "
    "below the cutoff, the mean filter is found as [a fixed point](claim-bayes-unique).",
    note=r"In the example, the losses $\ell$ and $L$ are equally common, and $f$ and $f_L$ are "
    r"their filters. Among those who take care, filters are still proportional to $\ell^\psi$.",
)

Phi = sp.Function("Phi")
_T, _replied = sp.symbols("T G(m)", real=True)
_moment = sp.exp(Terms(psi * mu, psi**2 * sigma**2 / 2))
_loss = sp.exp(mu + sigma * z)
_careful = _loss**psi * bell


def _area(curve: Any, low: Any, high: Any, center: Any = 0) -> Any:
    """Integrate a bell-shaped curve, which SymPy can do once z is measured from its center."""
    area = sp.Integral(sp.expand(curve.subs(z, z + center)), z)
    return At(area, {z: high - center}) - At(area, {z: low - center})


@lru_cache(maxsize=16)
def _log_normal_mean(power: float, stakes: float, location: float, spread: float) -> float:
    from scipy.stats import lognorm

    elasticity, losses = -power / (1 + power), lognorm(spread, scale=math.exp(location))
    game = ee.BayesNashGame(beta=stakes / elasticity, gamma=elasticity, losses=losses)
    return float(game.equilibrium(1).mean_filter)


LOG_NORMAL_TOWN = Setting(
    title="A town with log-normal losses",
    definitions={
        Phi(z): (1 + sp.erf(z / sp.sqrt(2))) / 2,
        z0: -Terms(sp.log(k * m), mu) / sigma,
        M: _area(_careful, -sp.oo, sp.oo, psi * sigma),
        _T: _area(_careful / M, z0, sp.oo, psi * sigma),
        # The claim's last sentences show that the cap at one binds just where z is below z₀.
        _replied: _area(bell, -sp.oo, z0) + (k * m) ** psi * M * _T,
        own: best_filter(_loss, m),
    },
    names={_replied: "the mean reply", M: "the moment of log-normal losses"},
    order=[psi, mu, sigma, k, m, M, z, z0],
    solver=Solver(
        ranges={psi: (-0.5, -0.05), k: (1e-4, 1e-2), mu: (5, 9), sigma: (0.5, 2.5)},
        # The solver's equilibrium is its own mean reply.
        measures=dict.fromkeys(
            (m, _replied), lambda at: _log_normal_mean(at[psi], at[k], at[mu], at[sigma])
        ),
    ),
)

LOG_NORMAL = Theorem(
    id="bayes-log-normal",
    source="This book, log-normal losses",
    chapter=8,
    title="Log-normal losses",
    setting=LOG_NORMAL_TOWN,
    says=[
        Say(
            "with log-normal losses, {}, where {}",
            Is(
                _replied,
                Terms(Phi(z0), BREAK, Factors((k * m) ** psi, _moment, Phi(psi * sigma - z0))),
                name="reply",
                display=True,
            ),
            Equals(z0, LOG_NORMAL_TOWN.definitions[z0]),
        )
    ],
    also=[
        Say(
            "here {} and {}",
            Equals(M, _moment, name="moment"),
            Equals(_T, sp.erfc((z0 - psi * sigma) / sp.sqrt(2)) / 2, name="tail"),
        ),
        If(z <= z0, Equals(own, 1), otherwise=Equals(own, (k * m * _loss) ** psi)),
    ],
    note=r"Losses have $\ln L = \mu + \sigma z$, with $z$ standard normal. $M$ is $E[L^\psi]$, and "
    "$T$ is the share of it that comes from those who take care. In equilibrium, $G(m) = m$.",
)
