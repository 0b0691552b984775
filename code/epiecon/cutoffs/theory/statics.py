"""Comparative statics for uniform incomes, when all three options are taken (Chapter 11)."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import sympy as sp

from epiecon.cutoffs.theory.primitives import (
    BASELINE,
    H,
    M,
    alpha,
    average_spread,
    c0,
    c1,
    centered,
    eta,
    excess,
    g,
    high,
    in_primitives,
    in_range,
    k,
    low,
    mu,
    s,
    s0,
    s1,
    scales,
    share_solving,
    transmission,
    u,
    uniform,
    y,
    z,
)
from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    differs,
    equal,
    holds,
    misprint,
    negative,
    positive,
    unavailable,
)

# D = H − y₋s is positive because somebody goes out. J is then minus the quadratic's slope.
D = sp.Symbol("D", positive=True)
J = D + (1 - u) * low * (s0 - s1)

_INTERIOR = "Incomes are uniform with $y_- > 0$, and all three options are taken."
_WHERE = "Here $D = H - y_- s$, which is positive."


def _written_out(expression: Any) -> Any:
    return in_primitives(expression).xreplace(centered)


f = _written_out(excess)
outcomes = {
    "u": u,
    "h": _written_out(1 - uniform(H / s)),
    "T'": transmission(1),
    "T": _written_out(uniform(H / s)) * transmission(1),
}

# Every such equilibrium, and no other point, is reached by some u in (0, 1) and some D > 0.
_costs = sp.solve([scales[M] - low * s - u * D, scales[H] - low * s - D], [k, g])


def at_equilibrium(expression: Any) -> Any:
    """Use the equilibrium condition to trade the costs k and g for u and D."""
    return expression.xreplace(_costs).xreplace({s: average_spread, mu: low + eta})


@cache
def effect(outcome: str, parameter: Any) -> Any:
    """Differentiate an outcome with respect to a parameter, letting u keep f at zero."""
    if outcome == "u":
        return sp.factor(at_equilibrium(-f.diff(parameter) / f.diff(u)))
    direct, by_share = (
        sp.factor(at_equilibrium(outcomes[outcome].diff(x))) for x in (parameter, u)
    )
    return sp.factor(direct + by_share * effect("u", parameter))


def sign(expression: Any) -> str:
    """Give "+" or "−" if SymPy proves that sign at every equilibrium, and "?" if not."""
    signed = in_range(expression)
    return "+" if signed.is_positive else "−" if signed.is_negative else "?"


def _signed(outcome: str, parameter: Any, rises: bool) -> Step:
    says = f"${outcome}$ {'rises' if rises else 'falls'} with ${sp.latex(parameter)}$"
    return (positive if rises else negative)(says, in_range(effect(outcome, parameter)))


@claim(
    id="cutoffs-costs",
    source="Bhattacharya et al., Section 5 and footnote 10",
    chapter=11,
    status=Status.CONDITIONAL,
    statement="Dearer masks raise both the unmasked share and the share at home. A larger gain "
    "from going out lowers both. A costlier disease lowers the unmasked share. Transmission among "
    f"those who go out moves with the unmasked share. {_WHERE}",
    condition=_INTERIOR,
    formulas={
        "by_cost": Formula(r"\partial u / \partial k", (u / c1 + 1 / (c0 - c1)) / (z * J)),
        "by_gain": Formula(r"\partial u / \partial g", -u / (z * c1 * J)),
        "by_danger": Formula(r"\partial u / \partial z", -(1 - u) * low * average_spread / (z * J)),
    },
)
def COSTS(by_cost: Any, by_gain: Any, by_danger: Any) -> Iterator[Step]:
    for parameter, stated in ((k, by_cost), (g, by_gain), (z, by_danger)):
        yield equal("implicit differentiation gives each slope", effect("u", parameter), stated)
    for outcome in ("u", "h"):
        yield _signed(outcome, k, rises=True)
        yield _signed(outcome, g, rises=False)
    yield _signed("u", z, rises=False)
    yield positive("$T'$ rises with $u$", in_range(outcomes["T'"].diff(u)))


def _example(slack: int) -> dict[Any, Any]:
    """Give the equilibrium with incomes on [100, 1100], half the crowd masked, and D = slack."""
    return BASELINE | {u: sp.Rational(1, 2), eta: 500, D: slack}


@claim(
    id="cutoffs-severity",
    source="Bhattacharya et al., Section 5, Figure 2 and footnote 10",
    chapter=11,
    status=Status.FALSE,
    statement="With uniform incomes and all three options taken, a costlier disease always keeps "
    f"more people home. {_WHERE}",
    printed=r"The effect of $\delta$ on the share at home is ambiguous, and negative in Figure 2.",
    formulas={
        "slope": Formula(
            r"\partial h / \partial z",
            D * (D + low * average_spread) / (2 * eta * z * average_spread * J),
        )
    },
)
def SEVERITY(slope: Any) -> Iterator[Step]:
    yield equal("implicit differentiation gives the slope", effect("h", z), slope)
    yield holds("it is positive at every such equilibrium", in_range(slope) > 0, refutes=True)


@claim(
    id="cutoffs-compensation",
    source="This book, risk compensation in the cutoff game",
    chapter=11,
    status=Status.CONDITIONAL,
    statement="In equilibrium, transmission is as stated. It falls with the cost of a mask and "
    "with the cost of the disease, and rises with the gain from going out.",
    condition=_INTERIOR,
    formulas={"total": Formula("T", (1 - alpha) * (g / z - c0 * low * s) / (high - low))},
)
def COMPENSATION(total: Any) -> Iterator[Step]:
    gap = at_equilibrium(outcomes["T"] - _written_out(total))
    yield equal("the equilibrium condition reduces $T$ to the stated form", gap, 0)
    yield _signed("T", k, rises=False)
    yield _signed("T", z, rises=False)
    yield _signed("T", g, rises=True)


@claim(
    id="cutoffs-inequality",
    source="Bhattacharya et al., Proposition 3 and Figure 4",
    chapter=11,
    status=Status.CONDITIONAL,
    statement="A mean-preserving spread of incomes raises the unmasked share and transmission "
    f"among those who go out. The share at home and total transmission can go either way. {_WHERE}",
    condition=_INTERIOR,
    formulas={"slope": Formula(r"\partial u / \partial \eta", (1 - u) * average_spread / J)},
)
def INEQUALITY(slope: Any) -> Iterator[Step]:
    yield equal("implicit differentiation gives the slope", effect("u", eta), slope)
    yield _signed("u", eta, rises=True)
    yield _signed("T'", eta, rises=True)
    for slack, way in ((120, -1), (540, 1)):
        point = _example(slack)
        home = at_equilibrium(outcomes["h"]).subs(point)
        yield holds("in two examples some stay home and some do not", sp.And(home > 0, home < 1))
        for outcome, direction in (("h", way), ("T", -way)):
            moved = direction * effect(outcome, eta).subs(point)
            yield holds(f"${outcome}$ rises in one and falls in the other", moved > 0)


@claim(
    id="cutoffs-inequality-all-out",
    source="Bhattacharya et al., Proposition 3 under condition (22)",
    chapter=11,
    status=Status.FALSE,
    statement="When nobody stays home, a mean-preserving spread of uniform incomes moves the "
    "unmasked share toward one half.",
    printed="A mean-preserving spread raises the unmasked share throughout (22). It lowers it "
    "when nobody stays home and most go unmasked.",
    formulas={
        "slope": Formula(
            r"\partial u / \partial \eta",
            (1 - 2 * u) / (2 * eta + M * (s0 - s1) / average_spread**2),
        )
    },
)
def ALL_OUT(slope: Any) -> Iterator[Step]:
    condition = (M / average_spread - (mu - eta)) - 2 * eta * u
    fixed_point = (uniform(M / average_spread) - u).subs(centered)
    yield equal("the fixed point is $u = G(M/s)$", 2 * eta * fixed_point, condition)
    derived = -condition.diff(eta) / condition.diff(u)
    yield equal("implicit differentiation gives the slope", derived, slope)
    narrow = BASELINE | {high: 600, eta: 250}
    point = narrow | {u: share_solving(uniform(M / s) - u, narrow)}
    case_b, top, falling = (in_primitives(x).subs(point) for x in (H - M, H / s, derived))
    yield holds(
        "incomes on [100, 600] are in case B, with nobody home", sp.And(case_b > 0, top > 600)
    )
    yield holds("the slope there is negative", falling < 0, refutes=True)


@claim(
    id="cutoffs-variance",
    source="Bhattacharya et al., Section 6.2",
    chapter=11,
    status=Status.FALSE,
    statement=r"Incomes uniform on $[\mu - \eta, \mu + \eta]$ have this variance.",
    printed=r"The variance is $\eta^2/2$. No result depends on it.",
    formulas={"variance": Formula(r"\operatorname{Var} y", eta**2 / 3)},
)
def VARIANCE(variance: Any) -> Iterator[Step]:
    true = sp.integrate((y - mu) ** 2 / (2 * eta), (y, mu - eta, mu + eta))
    yield equal("integrating gives the variance", true, variance)
    yield differs(
        r"at $\eta = 1$ it is not one half", sp.Rational(1, 2), sp.expand(true).subs(eta, 1)
    )


u_eta = sp.Symbol(r"u_\eta", positive=True)


@claim(
    id="cutoffs-home-slope",
    source="Bhattacharya et al., Appendix B",
    chapter=11,
    status=Status.FALSE,
    statement=r"With $u_\eta$ for $\partial u / \partial \eta$, the share at home responds to "
    "inequality as stated. Its sign is ambiguous, as the paper concludes.",
    printed=r"The negative term is $-y_+ s^2$, and $\theta$ is twice written for $\eta$.",
    formulas={
        "scaled": Formula(
            r"2 (\eta s)^2\, \partial h / \partial \eta",
            -mu * s**2 + H * (s + eta * (s0 - s1) * u_eta),
        )
    },
)
def HOME_SLOPE(scaled: Any) -> Iterator[Step]:
    home = (1 - uniform(H / s)).subs(centered)
    true = 2 * (eta * s) ** 2 * (home.diff(eta) + home.diff(s) * average_spread.diff(u) * u_eta)
    yield equal("the chain rule gives the stated slope", true, scaled)
    printed = -(mu + eta) * s**2 + H * (s + eta * (s0 - s1) * u_eta)
    yield differs("the printed slope differs", sp.expand(printed - true).subs({eta: 1, s: 1}), 0)


DIRECTION = misprint(
    id="cutoffs-direction",
    source="Bhattacharya et al., Section 6.2, last sentence",
    chapter=11,
    statement="When all three options are taken, the unmasked share rises with inequality.",
    printed="It always falls with inequality, as shown in Proposition 3.",
    reason="Proposition 3, its proof and the abstract all say that it rises.",
)

FIGURES = unavailable(
    id="cutoffs-figures",
    source="Bhattacharya et al., Figures 2, 3 and 5",
    chapter=11,
    statement="The figures trace the equilibrium as the costs and inequality vary.",
    reason="The paper does not give the parameters behind them. The book draws the same curves "
    "for parameters of its own.",
)
