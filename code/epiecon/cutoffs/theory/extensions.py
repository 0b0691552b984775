"""Beyond the paper's closed form: any income distribution, and a mask mandate (Chapter 11)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

import sympy as sp

from epiecon.cutoffs.theory.equilibrium import F, share
from epiecon.cutoffs.theory.primitives import (
    BASELINE,
    CROWD,
    EVIDENT_RANGES,
    OUTCOMES,
    RANGES,
    H,
    M,
    T,
    alpha,
    c0,
    c1,
    g,
    h,
    high,
    indifferent,
    k,
    low,
    masked,
    numerical,
    s,
    s0,
    s1,
    scales,
    transmission,
    u,
    uniform,
    unmasked,
    y,
    z,
)
from epiecon.cutoffs.theory.statics import ALL_THREE, INTERIOR
from epiecon.proofs import (
    At,
    Change,
    Equals,
    Equation,
    Every,
    Factors,
    If,
    Iff,
    InWords,
    Math,
    NeverRises,
    Root,
    Say,
    Setting,
    Slope,
    Solver,
    Sometimes,
    Step,
    Sufficient,
    Theorem,
    finding,
    lemmas,
    numerically,
    theorem,
)
from epiecon.proofs.prover.decide import Unknown

elasticity = sp.Function("varepsilon", real=True)


class G(sp.Function, Unknown):
    """Any distribution function, where it is positive. Its elasticity y·G′(y)/G(y) is ε(y)."""

    is_positive = True

    def fdiff(self, argindex: int = 1) -> Any:
        (income,) = self.args
        return elasticity(income) * self / income

    def _latex(self, printer: Any) -> str:
        return printer._print(sp.Function("G")(*self.args))


@cache
def _skewed() -> Any:
    from epiecon.cutoffs import lognormal_income

    return lognormal_income(mean=600, gini=0.4)


def _below(cutoff: Any) -> Any:
    return lambda at: _skewed().cdf(at[cutoff])


def _elasticity_at(cutoff: Any) -> Any:
    return lambda at: at[cutoff] * _skewed().pdf(at[cutoff]) / _skewed().cdf(at[cutoff])


ANY_INCOMES = CROWD.extended(
    title="Case B, with any distribution of incomes",
    # A distribution function never falls, and M < H.
    domain=[sp.Le(G(M / s0), G(H / s0), evaluate=False)],
    definitions={F(u): G(M / s) / G(H / s), share: Root(F(u) - u, u, 0, 1)},
    names={
        F(u): "the response",
        share: "the equilibrium",
        u: "the belief $u$",
        M / H: "the ratio in case B",
    },
    solver=Solver(
        ranges=RANGES | {u: (0.1, 0.9), M: (100, 300), H: (350, 900)},
        measures={
            F(u): lambda at: numerical(
                at.moved({k: at[z * (c0 - c1) * M], g: at[z * ((c0 - c1) * M + c1 * H)]}),
                income=_skewed(),
            ).response(at[u]),
            **{G(x / y): _below(x / y) for x in (M, H) for y in (s, s0)},
            **{elasticity(x / s): _elasticity_at(x / s) for x in (M, H)},
        },
        types={u: [0, sp.S.Half, 1]},
    ),
)

RESPONSE = Equation("eq-cutoffs-response", ANY_INCOMES, F(u))


@theorem(
    id="cutoffs-unique",
    source="Bhattacharya et al., Section 5, on uniqueness",
    chapter=11,
    title="Uniqueness",
    setting=ANY_INCOMES,
    given=[Every(u, Math(elasticity(H / s), "<=", elasticity(M / s)))],
    says=[Say("then in case B {}, and {}", NeverRises(F(u), u), lemmas.only_root(share))],
    also=[
        Say(
            "the response obeys {}",
            Equals(
                Slope(sp.log(F(u)), Change(s, by=u)),
                (elasticity(H / s) - elasticity(M / s)) / s,
                name="slope",
                display=True,
            ),
        ),
    ],
    note=r"Here $\varepsilon(y) = y\,G'(y)/G(y)$. Since $M < H$, it is enough that "
    r"$\varepsilon$ never rises with income, as for the paper's uniform incomes, where it is "
    "$y/(y - y_-)$. That masks are strategic substitutes is "
    "[not enough](claim-cutoffs-two-classes).",
)
def UNIQUE() -> Iterator[Any]:
    yield lemmas.one_root(share)


def _two_classes(income: Any) -> Any:
    poor, rich = (sp.Max(0, sp.Min(1, x)) for x in ((income - 100) / 150, (income - 700) / 100))
    return (3 * poor + 7 * rich) / 10


def _classes_respond(at: Any) -> Any:
    from scipy.stats import rv_histogram

    classes = rv_histogram(([0.3, 0, 0.7], [100, 250, 700, 800]), density=False)
    return numerical(at, income=classes).response(at[u])


_poor, _half, _most = (sp.Rational(n, 10) for n in (3, 5, 8))

TWO_CLASSES = Theorem(
    id="cutoffs-two-classes",
    source="This book, several equilibria in the cutoff game",
    chapter=11,
    title="A town of two classes",
    setting=Setting(
        title="The baseline game, in a town of two classes",
        domain=[u <= 1],
        definitions={
            **BASELINE,
            **scales,
            s: CROWD.definitions[s],
            F(u): _two_classes(M / s) / _two_classes(H / s),
        },
        solver=Solver(ranges={u: (0, 1)}, measures={F(u): _classes_respond}),
    ),
    says=[
        [
            Equals(F(_poor), _poor),
            Math(F(_half), "<", _half),
            Math(F(_most), ">", _most),
            Equals(F(1), 1),
        ]
    ],
    note="In this town 30% of incomes are uniform on [100, 250] and the rest on [700, 800], and "
    "the other numbers are the baseline's. So there is an equilibrium at $u = 0.3$, one at "
    "$u = 1$, and, since the response $F$ is continuous, one between.",
)

ruled, ruled_home, relief = sp.symbols(r"T_{\text{mandate}} h_{\text{mandate}} \Delta", real=True)
_change = (1 - alpha) * (z * low * (c0 * s - c1 * s1) - k) / (z * (high - low))


def _under_mandate(at: Any) -> Any:
    return numerical(at, mandate=True).equilibrium()


MANDATED = INTERIOR.extended(
    title="Free choice against a mandate, with uniform incomes",
    definitions={
        ruled_home: 1 - uniform(H / s1),
        ruled: (1 - ruled_home) * transmission(1).subs(u, 0),
        relief: At(masked.subs(s, s1) - unmasked, {y: low}),
    },
    names={
        T: "transmission without one",
        ruled: "transmission under a mandate",
        relief: "the poorest person's gain from the mandate",
    },
    solver=Solver(
        ranges=EVIDENT_RANGES | {s1: (0.4, 0.5), k: (8, 24), low: (100, 350)},
        measures=OUTCOMES
        | {
            ruled: lambda at: _under_mandate(at).transmission,
            ruled_home: lambda at: _under_mandate(at).at_home,
        },
    ),
)
_some_stay_home = Math(0, "<", ruled_home, "<", 1)

MANDATE = Theorem(
    id="cutoffs-mandate",
    source="This book, a mask mandate in the cutoff game",
    chapter=11,
    title="Mandates and transmission",
    setting=MANDATED,
    given=[Sufficient(Say("{}, and {}", ALL_THREE, _some_stay_home))],
    says=[
        Say(
            "then {}",
            Iff(
                InWords(ruled, ">", T),
                Math(Factors(z, low, c0 * s - c1 * s1), ">", k, display=True),
            ),
        ),
        Say("so {}", Iff(ruled > T, InWords(relief, ">", 0))),
    ],
    also=[
        Say("here {}", Equals(ruled - T, _change, name="change", display=True)),
        If(sp.Eq(low, 0), Math(ruled, "<", T)),
    ],
)

MANDATE_IN_CASE_A = Theorem(
    id="cutoffs-mandate-case-a",
    source="This book, a mask mandate where nobody would wear a mask",
    chapter=11,
    title="A mandate in case A",
    setting=MANDATED.extended(
        implicit={}, domain=[k < g], definitions={u: 1, h: 1 - uniform(indifferent(unmasked, 0))}
    ),
    given=[Sufficient(k > g * (1 - c1 / c0), Math(0, "<", h, "<", 1), _some_stay_home)],
    says=[
        Say("then {}", Equals(ruled - T, _change.subs(s, s0), display=True)),
        Sometimes(InWords(ruled, ">", T), at=BASELINE | {k: 16, low: 350, high: 850}),
    ],
    note="The example has the baseline's numbers, but $k = 16$ and incomes from 350 to 850.",
)


@finding(
    id="cutoffs-lognormal",
    source="This book, log-normal incomes in the cutoff game",
    chapter=11,
    statement="With log-normal incomes of mean 600 and the baseline's other numbers, the unmasked "
    "share and transmission rise with the Gini coefficient from 0.05 to 0.65. At $k = 15$, a "
    "mandate raises transmission when the Gini is 0.15 and lowers it when it is 0.4.",
)
def LOGNORMAL() -> Iterator[Step]:
    from epiecon.cutoffs import CutoffGame, lognormal_income

    games = {
        n: CutoffGame(income=lognormal_income(mean=600, gini=n / 100)) for n in range(5, 70, 5)
    }
    found = [game.equilibrium() for game in games.values()]
    for name in ("unprotected", "transmission"):
        values = [getattr(one, name) for one in found]
        yield numerically("both rise at each step of 0.05", values == sorted(set(values)))
    for percent, raises in ((15, True), (40, False)):
        free, ruled = (
            replace(games[percent], protection_cost=15, mandate=mandate).equilibrium().transmission
            for mandate in (False, True)
        )
        yield numerically("the mandate has the stated effects", (ruled > free) == raises)
