"""The claims of Chapter 10: choices, the equilibrium and transmission."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

from epiecon.cutoffs.theory.primitives import (
    BASELINE,
    CROWD,
    EVIDENT,
    EVIDENT_RANGES,
    OUTCOMES,
    RANGES,
    H,
    M,
    T,
    T_out,
    alpha,
    average_catch,
    average_spread,
    c,
    c0,
    c1,
    centered,
    delta,
    eta,
    excess,
    g,
    h,
    high,
    k,
    low,
    masked,
    mu,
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
from epiecon.proofs import (
    At,
    Equals,
    Erratum,
    Factors,
    Falls,
    If,
    Iff,
    InWords,
    Is,
    Math,
    Rises,
    Root,
    Say,
    Solver,
    Status,
    Sufficient,
    Terms,
    Theorem,
    lemmas,
    misprint,
    theorem,
)

bare, covered, home, top = sp.symbols(
    r"U_{\text{unmasked}} U_{\text{masked}} U_{\text{home}} U^*", real=True
)
y_M, y_H, y_N, dearest = sp.symbols(r"y_M y_H y_N \bar{k}", real=True)
_mask, _home, _direct = k / (z * s * (c0 - c1)), (g - k) / (z * s * c1), g / (z * s * c0)


def _payoff(at: Any, option: str) -> float:
    return float(numerical(at).payoffs(at[y], 1)[option].iloc[0])


def _lottery(catch: Any) -> Any:
    """Give the expected change in income from an outing, where carriers are α of the crowd."""
    infected = (1 - alpha) * alpha * s * catch
    return infected * (1 - delta) * y + (1 - infected) * y - y


_GAINS = {bare: lambda at: _payoff(at, "unmasked"), covered: lambda at: _payoff(at, "masked")}
_PERSON = EVIDENT_RANGES | {s: (0.2, 1), y: (100, 2000)}

CHOICE = replace(
    CROWD,
    title="One person's choice among the three options",
    domain=[alpha < 1],
    definitions={
        c0: EVIDENT.definitions[c0],
        # Only the crowd's average spread matters to her.
        s0: s,
        s1: s,
        bare: unmasked,
        covered: masked,
        home: 0,
        top: sp.Max(bare, covered, home),
        y_M: _mask,
        y_H: _home,
        y_N: _direct,
        dearest: g * (1 - c1 / c0),
    },
    gaps=[c0 - c1],
    names={
        bare: "the gain without a mask",
        covered: "the gain with a mask",
        top: "the best gain",
        dearest: "the border between case A and case B",
    },
    solver=Solver(ranges=_PERSON, measures=_GAINS),
)

PAYOFFS = Theorem(
    id="cutoffs-payoffs",
    source="Bhattacharya et al., equations (1) to (9), (13) and (15)",
    chapter=10,
    title="The gains from going out",
    setting=CHOICE.extended(
        definitions={
            z: alpha * (1 - alpha) * delta,
            bare: _lottery(c0) + g,
            covered: _lottery(c1) + g - k,
        },
        solver=Solver(ranges=_PERSON | {delta: (0.1, 1)}, measures=_GAINS),
    ),
    says=[
        Say(
            "with {}, {}",
            Equals(z, Factors(alpha, 1 - alpha, delta)),
            [
                Is(bare, g - z * c0 * s * y, name="bare"),
                Is(covered, g - k - z * c1 * s * y, name="covered"),
            ],
        )
    ],
    note=r"Utility is linear, and each gain is over staying home. Carriers and the healthy choose "
    r"alike, so the share $\alpha$ of those who go out are carriers.",
)

CUTOFFS = Theorem(
    id="cutoffs-incomes",
    source="Bhattacharya et al., equations (10), (14) and (16)",
    chapter=10,
    title="The three cutoffs",
    setting=CHOICE,
    says=[
        Say(
            "{}, where {}",
            Iff(Math(safer, ">", riskier), y > cutoff),
            Equals(cutoff, value, name=name),
        )
        for safer, riskier, cutoff, value, name in [
            (covered, bare, y_M, _mask, "mask"),
            (home, covered, y_H, _home, "home"),
            (home, bare, y_N, _direct, "direct"),
        ]
    ],
)

RANKING = Theorem(
    id="cutoffs-ranking",
    source="Bhattacharya et al., Proposition 1 and Figure 1",
    chapter=10,
    title="Sorting by income; Proposition 1 of Bhattacharya et al.",
    setting=CHOICE,
    says=[
        Is(dearest, Factors(g, 1 - c1 / c0), name="dearest"),
        Say(
            "**case A:** {}",
            If(
                k > dearest,
                [
                    InWords(covered, "<", top),
                    Equals(top, sp.Piecewise((bare, y < y_N), (home, True)), display=True),
                ],
            ),
        ),
        Say(
            "**case B:** {}",
            If(
                k < dearest,
                [
                    Math(y_M, "<", y_N, "<", y_H),
                    Equals(
                        top,
                        sp.Piecewise((bare, y < y_M), (covered, y < y_H), (home, True)),
                        display=True,
                    ),
                ],
            ),
        ),
    ],
    also=[If(k > dearest, Math(y_H, "<", y_N, "<", y_M))],
)

F, G, f, f_2 = (sp.Function(name) for name in ("F", "G", "f", "f_2"))
a0, a1, a2 = sp.symbols("a_0 a_1 a_2", real=True)
u_1, u_2, share = sp.symbols("u_1 u_2 u^*", nonnegative=True)
_coefficients = {a2: low * (s0 - s1), a1: low * (2 * s1 - s0) - H, a0: M - low * s1}
_second = M - (low + u * (high - low)) * average_spread
# The stretch of incomes that go unmasked, times s. The masked add H − M, unless incomes run out.
_masked = sp.Symbol("d_y", positive=True)
_unmasked = sp.Max(0, M - low * s)
_some_home, _all_out = _unmasked / (_unmasked + _masked), sp.Min(1, uniform(M / s))
_response = sp.Max(_some_home, _all_out)


_BELOW = {G(y): sp.Min(1, sp.Max(0, uniform(y)))}


def _positive_root(quadratic: Any) -> Any:
    """Measure a quadratic's least positive root numerically."""

    def measure(at: Any) -> float:
        values = [at[At(quadratic, {u: x})] for x in range(3)]
        return float(min(x for x in np.roots(np.polyfit(range(3), values, 2)).real if x > 0))

    return measure


# Case B, with M and H as the primitives. The costs follow from them, at the baseline's danger.
UNIFORM = EVIDENT.extended(
    title="The equilibrium of case B, with uniform incomes",
    definitions={
        H: M + _masked,
        alpha: BASELINE[alpha],
        z: BASELINE[z],
        k: z * (c0 - c1) * M,
        g: k + z * c1 * H,
        **_coefficients,
        **_BELOW,
        F(u): _response,
        f(u): excess,
        f_2(u): _second,
        share: Root(F(u) - u, u, 0, 1),
        u_1: Root(f(u), u, 0, 1),
        u_2: Root(f_2(u), u, 0, 1),
    },
    names={
        share: "the unmasked share in equilibrium",
        M / H: "the ratio in case B",
        u_1: "the root",
        F(u): "the response",
        G(y): "the distribution of incomes",
    },
    order=[a2, a1, a0, *CROWD.order],
    solver=Solver(
        ranges=EVIDENT_RANGES | {u: (0, 1), M: (20, 900), _masked: (30, 400)},
        measures={
            share: OUTCOMES[u],
            F(u): lambda at: numerical(at).response(at[u]),
            u_1: _positive_root(f(u)),
            u_2: _positive_root(f_2(u)),
        },
    ),
)
_root = 2 * a0 / (-a1 + sp.sqrt(a1**2 - 4 * a2 * a0))


@theorem(
    id="cutoffs-quadratic",
    source="Bhattacharya et al., Section 5 and Appendix A",
    chapter=10,
    title="The cutoff quadratic",
    setting=UNIFORM,
    given=[Say("{}, in case B, where {}", Math(M, ">", low * s1), Sufficient(M < H))],
    says=[
        Say(
            "then {}, with {}",
            Equals(f(u), Terms(a2 * u**2, a1 * u, a0)),
            [
                Equals(a2, _coefficients[a2], name="square"),
                Equals(a1, _coefficients[a1], name="linear"),
                Equals(a0, _coefficients[a0], name="constant"),
            ],
        ),
        Is(u_1, _root, name="root", display=True),
    ],
    note="This is the only root between 0 and 1. It equals the paper's, and also holds when the "
    "lowest income is zero. It is [the unmasked share](claim-cutoffs-equilibrium) when all three "
    "options are taken.",
)
def QUADRATIC() -> Iterator[Any]:
    yield lemmas.smaller_root(u_1, (a2, a1, a0))


_between = Math(low * s1, "<", M, "<", high * s0)


@theorem(
    id="cutoffs-equilibrium",
    source="Bhattacharya et al., Proposition 2",
    chapter=10,
    title="The equilibrium; Proposition 2 of Bhattacharya et al., completed",
    setting=UNIFORM,
    says=[
        Say("in case B, with uniform incomes, {}", lemmas.only_root(share)),
        If(Math(M, "<=", low * s1), InWords(share, "==", 0), last=True),
        If(Math(M, ">=", high * s0), InWords(share, "==", 1), last=True),
        If(_between, Is(share, sp.Max(u_1, u_2), display=True)),
    ],
    also=[
        Say(
            "{}, where {}",
            If(_between, Equals(f_2(u_2), 0), word="for"),
            Equals(f_2(u), _second, name="second"),
        ),
        Say("the distribution of incomes is {}", Equals(G(y), _BELOW[G(y)])),
        If(H / s > low, Is(F(u), G(M / s) / G(H / s)), otherwise=Equals(F(u), 0)),
    ],
    erratum=Erratum(
        Status.FALSE,
        "Under (A2.3), which says that some go out and some stay home when nobody wears a mask, "
        "the unmasked share in case B is the root $u_1$ whenever that is positive.",
        reading=If(
            [Math(low, "<", g / (z * c0 * s0), "<", high), Math(low * s1, "<", M, "<", H)],
            Equals(share, u_1),
        ),
        at={M: 240, H: 480, low: 100, high: 600} | {x: BASELINE[x] for x in (c1, c0, s1, s0)},
        by_solver=True,
        matters=True,
    ),
    note="The paper's root is right whenever somebody stays home. But masks can bring everybody "
    "out, and there [the effect of inequality can reverse](claim-cutoffs-inequality-all-out). In "
    "case A, all who go out are unmasked.",
)
def EQUILIBRIUM() -> Iterator[Any]:
    yield lemmas.one_crossing(share, _response)
    yield If(Math(M, "<=", low * s1), lemmas.crosses_at(share, {_response: sp.S.Zero}))
    yield If(Math(M, ">=", high * s0), lemmas.crosses_at(share, {_response: sp.S.One}))
    yield If(_between, [lemmas.smaller_root(u_1), lemmas.one_root(u_2)])
    yield If(_between, lemmas.crosses_at(share, {_some_home: u_1, _all_out: u_2}))


SIGN_AT_ONE = misprint(
    id="cutoffs-sign-at-one",
    source="Bhattacharya et al., Appendix A",
    chapter=10,
    statement="In case B, which is $k < g(c_0 - c_1)/c_0$, the quadratic has $f(1) < 0$.",
    printed="$f(1) < 1$; and once, the condition for case B with a bracket misplaced.",
    reason="The argument that follows uses $f(1) < 0$ and the right condition.",
)

HOME_SHARE = Theorem(
    id="cutoffs-home-share",
    source="Bhattacharya et al., equation (23)",
    chapter=10,
    title="The share at home",
    setting=CROWD.extended(
        domain=[eta <= mu, k < g],
        definitions={**centered, **_BELOW, H: scales[H], h: 1 - G(H / s)},
        names={h: "the share at home"},
        solver=Solver(ranges=RANGES | {mu: (600, 800), eta: (200, 600)}, measures=OUTCOMES),
    ),
    given=[Sufficient(k < g * (1 - c1 / c0)), Math(mu - eta, "<", H / s, "<", mu + eta)],
    says=[Say("then {}", Is(h, ((mu + eta) * s - H) / (2 * eta * s), name="home"))],
    erratum=Erratum(
        Status.MISPRINT,
        r"$\mu - \eta$ in the numerator, in place of $\mu + \eta$.",
        reason="That would make the share negative, and the paper's Appendix B differentiates the "
        r"formula with $\mu + \eta$.",
    ),
)

T_0 = sp.Symbol("T_0", real=True)

SPREADING = CROWD.extended(
    title="Transmission, given who does what",
    domain=[h >= 0, h <= 1],
    definitions={T_0: transmission(1).subs(u, 1)},
    names={T_0: "the number of new infections per carrier"},
    solver=Solver(
        ranges=RANGES, measures=OUTCOMES | {T_0: lambda at: numerical(at).basic_transmission}
    ),
)

TRANSMISSION = Theorem(
    id="cutoffs-transmission",
    source="Bhattacharya et al., equations (19) to (21)",
    chapter=10,
    title="Transmission",
    setting=SPREADING,
    says=[
        Say(
            "new infections per carrier are {}, {} and {}, so that {}",
            Equals(T_0, (1 - alpha) * c0 * s0, name="basic"),
            Equals(T_out, (1 - alpha) * c * s),
            Equals(T, Factors(1 - h, T_out)),
            Math(T, "<=", T_out, "<=", T_0, display=True),
        )
    ],
    also=[
        Say(
            "here {}, and {}",
            Equals(T_out, (1 - alpha) * average_catch * average_spread, name="outside"),
            Equals(T, (1 - alpha) * (1 - h) * average_catch * average_spread, name="overall"),
        )
    ],
    note="The paper calls these $r_0$, $r'$ and $r$.",
)

LEAKY_MASKS = Theorem(
    id="cutoffs-leaky-masks",
    source="Bhattacharya et al., Section 6.1",
    chapter=10,
    title="Leaky masks",
    setting=SPREADING.extended(solver=None),
    given=[Math(0, "<", u, "<", 1), h < 1],
    says=[Say("then {}", Rises([T, T_out], c0, c1))],
    erratum=Erratum(
        Status.FALSE,
        "Conditional on the unmasked share, a rise in $c_0$ raises both measures of transmission, "
        "“while the opposite is true for an increase in” $c_1$.",
        reading=Falls(T_out, c1),
        at={x: BASELINE[x] for x in (alpha, c0, c1, s0, s1)} | {u: sp.S.Half},
    ),
    note="Choices are held fixed. The authors may have meant an improvement in masks, which is a "
    "fall in $c_1$. Nothing else in the paper depends on the remark.",
)
