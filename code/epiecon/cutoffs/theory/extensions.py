"""Beyond the paper's closed form: any income distribution, and a mask mandate (Chapter 11)."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

from epiecon.cutoffs import CutoffGame, lognormal_income
from epiecon.cutoffs.theory.primitives import (
    BASELINE,
    H,
    M,
    alpha,
    c0,
    c1,
    excess,
    high,
    in_primitives,
    indifferent,
    k,
    low,
    masked,
    s,
    s0,
    s1,
    scales,
    share_solving,
    transmission,
    u,
    uniform,
    unmasked,
    y,
    z,
)
from epiecon.proofs import Formula, Status, Step, claim, equal, holds, negative, numerically

elasticity = sp.Function("varepsilon")


class G(sp.Function):
    """Any distribution function. Its elasticity y·G′(y)/G(y) is ε(y)."""

    def fdiff(self, argindex: int = 1) -> Any:
        (income,) = self.args
        return elasticity(income) * self / income


@claim(
    id="cutoffs-unique",
    source="Bhattacharya et al., Section 5, on uniqueness",
    chapter=11,
    status=Status.CONDITIONAL,
    statement="The response $F = G(M/s)/G(H/s)$ does not rise with $s$, so the equilibrium is "
    "unique.",
    condition=r"The elasticity $\varepsilon(y) = y G'(y)/G(y)$ does not rise with income, as for "
    "the paper's uniform incomes. That masks are strategic substitutes is not enough.",
    argued="A continuous response that does not rise crosses the diagonal once.",
    formulas={
        "slope": Formula(
            r"\partial \ln F / \partial s", (elasticity(H / s) - elasticity(M / s)) / s
        )
    },
)
def UNIQUE(slope: Any) -> Iterator[Step]:
    yield equal("the chain rule gives the slope", sp.log(G(M / s) / G(H / s)).diff(s), slope)
    flat = y * uniform(y).diff(y) / uniform(y)
    yield negative(
        "the elasticity of uniform incomes falls", sp.factor(flat.diff(y) * (y - low) ** 2)
    )


@claim(
    id="cutoffs-two-classes",
    source="This book, several equilibria in the cutoff game",
    chapter=11,
    status=Status.PROVED,
    statement="If 30% of incomes are uniform on [100, 250] and the rest on [700, 800], the "
    "baseline game has an equilibrium at $u = 0.3$, one at $u = 1$, and one between.",
)
def TWO_CLASSES() -> Iterator[Step]:
    poor = sp.Rational(3, 10)

    def below(income: Any) -> Any:
        lower, upper = (
            sp.Max(0, sp.Min(1, x)) for x in ((income - 100) / 150, (income - 700) / 100)
        )
        return poor * lower + (1 - poor) * upper

    some_rich = u * (poor + (1 - poor) * (H / s - 700) / 100) - poor
    middle = share_solving(some_rich, BASELINE, above=poor)
    for share in (poor, middle, 1):
        mask, home = (in_primitives(x / s).subs(BASELINE).subs(u, share) for x in (M, H))
        yield equal(
            "each of the three shares brings itself about", below(mask) / below(home), share
        )


def outcome(cutoff: Any, share: Any, spread: Any) -> Any:
    """Give transmission when incomes are uniform and those below `cutoff` go out."""
    return (uniform(cutoff) * transmission(1).subs(u, share)).subs(s, spread)


@claim(
    id="cutoffs-mandate",
    source="This book, a mask mandate in the cutoff game",
    chapter=11,
    status=Status.CONDITIONAL,
    statement="A mandate changes transmission in proportion to what it gives the poorest person, "
    "so it raises transmission exactly when it makes her better off. That cannot happen when the "
    "lowest income is zero.",
    condition="Incomes are uniform, the poorest go out unmasked without the mandate, and some go "
    "out and some stay home both with it and without.",
    formulas={
        "change": Formula(
            r"T_{\text{mandate}} - T",
            (1 - alpha) * (z * low * (c0 * s - c1 * s1) - k) / (z * (high - low)),
        )
    },
)
def MANDATE(change: Any) -> Iterator[Step]:
    ruled = outcome(indifferent(masked, 0), 0, s1)
    case_a = outcome(indifferent(unmasked, 0), 1, s0)
    yield equal("in case A the change is as stated", ruled - case_a, change.subs(s, s0))
    (cost,) = sp.solve(excess.subs(scales), k)
    gap = ruled - outcome(indifferent(masked, 0), u, s) - change
    yield equal("so it is in case B", sp.cancel(in_primitives(gap.subs(k, cost))), 0)
    benefit = (masked.subs(s, s1) - unmasked).subs(y, low)
    scaled = (1 - alpha) * benefit / (z * (high - low))
    yield equal("it is a positive multiple of the poorest person's gain", change, scaled)
    example = BASELINE | {k: 16, low: 350, high: 850}
    free, masked_top = indifferent(unmasked, 0).subs(s, s0), indifferent(masked, 0).subs(s, s1)
    inside = sp.And(free.subs(example) > 350, masked_top.subs(example) < 850)
    rises = (ruled - case_a).subs(example) > 0
    yield holds("it is positive for $k = 16$ and incomes on [350, 850]", sp.And(inside, rises))


@claim(
    id="cutoffs-lognormal",
    source="This book, log-normal incomes in the cutoff game",
    chapter=11,
    status=Status.NUMERICAL,
    statement="With log-normal incomes of mean 600 and the baseline's other numbers, the unmasked "
    "share and transmission rise with the Gini coefficient from 0.05 to 0.65. At $k = 15$, a "
    "mandate raises transmission when the Gini is 0.15 and lowers it when it is 0.4.",
)
def LOGNORMAL() -> Iterator[Step]:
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
