"""Comparative statics for uniform incomes, when all three options are taken (Chapter 11)."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import sympy as sp

from epiecon.cutoffs.theory.primitives import (
    BASELINE,
    EVIDENT,
    EVIDENT_RANGES,
    OUTCOMES,
    H,
    M,
    T,
    T_out,
    alpha,
    average_spread,
    c0,
    c1,
    centered,
    eta,
    excess,
    g,
    h,
    high,
    in_primitives,
    in_range,
    k,
    low,
    mu,
    numerical,
    s,
    s0,
    s1,
    scales,
    transmission,
    u,
    uniform,
    y,
    z,
)
from epiecon.proofs import (
    Change,
    Effects,
    Equals,
    Equation,
    Erratum,
    Factors,
    Falls,
    If,
    Is,
    Math,
    Rises,
    Say,
    Slope,
    Solver,
    Sometimes,
    Status,
    Sufficient,
    Theorem,
    misprint,
    theorem,
    unavailable,
)

# D = H − y₋s is positive because somebody goes out. J is then minus the quadratic's slope.
D = sp.Symbol("D", positive=True)
J = sp.Symbol("J", real=True)
_steepness = D + (1 - u) * low * (s0 - s1)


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


INTERIOR = EVIDENT.extended(
    title="An equilibrium in which some go out and some stay home",
    # Together these say that the cutoff quadratic is zero.
    implicit={u: M - low * s - u * D, D: H - low * s - D},
    definitions={**scales, h: 1 - D / (2 * eta * s), J: _steepness},
    solver=Solver(ranges=EVIDENT_RANGES, measures=OUTCOMES | {D: lambda at: at[H - low * s]}),
)
_spread = Change(eta, fixed=mu, by=low)
# The setting's formula for h holds only while it is positive, which its algebra cannot see.
ALL_THREE = Say(
    "{} and {} in an equilibrium with uniform incomes",
    Math(0, "<", u, "<", 1),
    Sufficient(Math(0, "<", h, "<", 1)),
)
_slack = [Equals(D, H - low * s), Equals(J, _steepness)]


@theorem(
    id="cutoffs-costs",
    source="Bhattacharya et al., Section 5 and footnote 10",
    chapter=11,
    title="Costs and danger",
    setting=INTERIOR,
    given=[ALL_THREE, Math(low, ">", 0)],
    says=[
        Effects(k, up=[u, h, T_out], down=[T]),
        Effects(g, up=[T], down=[u, h, T_out]),
        Effects(z, up=[h], down=[u, T_out, T]),
    ],
    also=[
        Say(
            "with {}, {}",
            _slack,
            [
                Equals(Slope(u, k), (u / c1 + 1 / (c0 - c1)) / (z * J), name="by_cost"),
                Equals(Slope(u, g), -u / (z * c1 * J), name="by_gain"),
                Equals(Slope(u, z), -(1 - u) * low * s / (z * J), name="by_danger"),
            ],
        )
    ],
    note="The signs for $T$ go beyond the paper, and [one for $h$](claim-cutoffs-severity) "
    "differs.",
)
def COSTS() -> Iterator[Any]:
    # The simplest sign that needs both hypotheses goes first, so that a wrong claim fails soon.
    yield Math((1 - u) * low, ">", 0)  # Danger's effect on u is a multiple of this.
    yield Falls(u, z)


SEVERITY = Theorem(
    id="cutoffs-severity",
    source="Bhattacharya et al., Section 5, Figure 2 and footnote 10",
    chapter=11,
    title="Danger and staying home",
    setting=INTERIOR,
    given=[Sufficient(ALL_THREE)],
    says=[
        Say("then {}", Rises(h, z)),
        Say(
            "with {}, {}",
            _slack,
            Equals(
                Slope(h, z),
                D * (D + low * s) / (2 * eta * z * s * J),
                name="slope",
                display=True,
            ),
        ),
    ],
    erratum=Erratum(
        Status.FALSE,
        r"The effect of the loss $\delta$ on the share at home is “ambiguous and depends on "
        "parameter values”, and in Figure 2 it is negative.",
        reading=If(ALL_THREE, Falls(h, z), word="when", last=True),
        everywhere=True,
        matters=True,
    ),
    note=r"The danger $z$ is proportional to $\delta$. Both forces that the paper describes are at "
    "work, but the direct one always wins. Our copy has neither the figure nor its parameters.",
)

_total = Factors((1 - alpha) / (z * (high - low)), g - z * c0 * low * s)

COMPENSATION = Theorem(
    id="cutoffs-compensation",
    source="This book, risk compensation in the cutoff game",
    chapter=11,
    title="Risk compensation",
    setting=INTERIOR,
    given=[Sufficient(ALL_THREE)],
    says=[Say("then {}", Equals(T, _total, name="total", display=True))],
    note="So the cost of a mask matters only through $s$, and a safer crowd means more infections.",
)

TOTAL = Equation("eq-cutoffs-total", INTERIOR.extended(solver=None), Equals(T, _total))


def _example(slack: int) -> dict[Any, Any]:
    """Give the equilibrium with incomes on [100, 1100], half the crowd masked, and D = slack."""
    point = BASELINE | {u: sp.S.Half, D: slack}
    return point | {x: at_equilibrium(x).xreplace(point) for x in (k, g)}


_most_home, _few_home = _example(120), _example(540)

INEQUALITY = Theorem(
    id="cutoffs-inequality",
    source="Bhattacharya et al., Proposition 3 and Figure 4",
    chapter=11,
    title="Inequality; Proposition 3 of Bhattacharya et al.",
    setting=INTERIOR.extended(
        names={
            u: "the unmasked share $u$",
            h: "the share at home",
            T: "total transmission",
            T_out: "transmission per outing",
        }
    ),
    given=[ALL_THREE],
    says=[
        Effects(_spread, up=[u, T_out]),
        Say(
            "{}, and {}",
            Sometimes(Effects(_spread, up=[h], down=[T]), at=_few_home),
            Sometimes(Effects(_spread, up=[T], down=[h]), at=_most_home),
        ),
    ],
    also=[
        Say(
            "with {}, {}",
            _slack,
            Equals(Slope(u, _spread), (1 - u) * s / J, name="slope"),
        )
    ],
    note="Both examples have the baseline's danger, masks and incomes, and half the crowd masked. "
    "In the first a fifth stay home, and in the second four fifths.",
)

ALL_OUT = Theorem(
    id="cutoffs-inequality-all-out",
    source="Bhattacharya et al., Proposition 3 under condition (22)",
    chapter=11,
    title="Inequality when nobody stays home",
    setting=EVIDENT.extended(
        title="An equilibrium in which everybody goes out",
        domain=[k < g],
        implicit={u: uniform(M / s) - u},
        definitions=scales,
        names={u: "the unmasked share"},
    ),
    given=[Sufficient(Math(0, "<", u, "<", 1), M < H, H / s > high)],
    says=[
        Say(
            "then {}",
            Equals(
                Slope(u, _spread),
                (1 - 2 * u) / (2 * eta + M * (s0 - s1) / s**2),
                name="slope",
                display=True,
            ),
        ),
        If(u > sp.S.Half, Effects(_spread, down=[u])),
    ],
    note="So when nobody stays home, inequality moves the unmasked share toward one half. The "
    "paper's condition (22) [admits this case](claim-cutoffs-equilibrium), and its Proposition 3 "
    "is right in the other.",
)

_variance, u_eta = sp.Symbol(r"\operatorname{Var}(y)", real=True), sp.Symbol(r"u_\eta", real=True)

VARIANCE = Theorem(
    id="cutoffs-variance",
    source="Bhattacharya et al., Section 6.2",
    chapter=11,
    title="The variance of uniform incomes",
    setting=EVIDENT.extended(
        definitions={
            _variance: sp.Integral((y - mu) ** 2 / (2 * eta), (y, mu - eta, mu + eta)),
        },
        names={_variance: "the variance of incomes"},
        solver=Solver(
            ranges=EVIDENT_RANGES,
            measures={_variance: lambda at: numerical(at).income.var()},
        ),
    ),
    says=[Is(_variance, eta**2 / 3, name="variance")],
    erratum=Erratum(
        Status.MISPRINT,
        r"Incomes uniform on $[\mu - \eta, \mu + \eta]$ have the “variance $\eta^2/2$”.",
        reason="One digit differs, and no result depends on it.",
    ),
)

HOME_SLOPE = Theorem(
    id="cutoffs-home-slope",
    source="Bhattacharya et al., Appendix B",
    chapter=11,
    title="Inequality and staying home",
    setting=INTERIOR.extended(definitions={u_eta: Slope(u, _spread)}),
    given=[Sufficient(ALL_THREE)],
    says=[
        Say(
            "then with {}, {}",
            Equals(u_eta, Slope(u, _spread)),
            Equals(
                Factors(2, (eta * s) ** 2, Slope(h, _spread)),
                -mu * s**2 + H * (s + eta * (s0 - s1) * u_eta),
                name="scaled",
                display=True,
            ),
        )
    ],
    erratum=Erratum(
        Status.MISPRINT,
        r"$-y_+ s^2$ for the negative term of the last line.",
        reason=r"The line before it is right, and sums to $-\mu s^2$. Either way the sign is "
        "ambiguous, as the paper concludes.",
    ),
)

DIRECTION = misprint(
    id="cutoffs-direction",
    source="Bhattacharya et al., Section 6.2, last sentence",
    chapter=11,
    statement="When all three options are taken, the unmasked share rises with inequality.",
    printed="The unmasked share “always falls with inequality as shown in Proposition 3”.",
    reason="Proposition 3, its proof and the abstract all say that it rises.",
)

FIGURES = unavailable(
    id="cutoffs-figures",
    source="Bhattacharya et al., Figures 2, 3 and 5",
    chapter=11,
    statement="The figures trace the equilibrium as the costs and inequality vary.",
    reason="Our copy of the paper lacks the figures, and its text does not give all the parameters "
    "behind them. The book draws the same curves for parameters of its own.",
)
