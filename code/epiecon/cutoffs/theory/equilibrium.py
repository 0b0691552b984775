"""The claims of Chapter 10: choices, the equilibrium and transmission."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.cutoffs.theory.primitives import (
    BASELINE,
    H,
    M,
    alpha,
    average_catch,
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
    indifferent,
    k,
    low,
    masked,
    mu,
    s,
    s0,
    s1,
    share_solving,
    transmission,
    u,
    uniform,
    unmasked,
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
)

h = sp.Symbol("h", positive=True)
a0, a1, a2 = sp.symbols("a_0 a_1 a_2", real=True)


@claim(
    id="cutoffs-payoffs",
    source="Bhattacharya et al., equations (1) to (9), (13) and (15)",
    chapter=10,
    status=Status.PROVED,
    statement=r"A share $\alpha$ of those who go out are carriers. With linear utility and "
    r"$z = \alpha(1-\alpha)\delta$, these are the gains from going out over staying home.",
    formulas={
        "bare": Formula(r"U_{\text{unmasked}}", g - z * c0 * s * y),
        "covered": Formula(r"U_{\text{masked}}", g - k - z * c1 * s * y),
    },
)
def PAYOFFS(bare: Any, covered: Any) -> Iterator[Step]:
    carriers, healthy = alpha * (1 - h), (1 - alpha) * (1 - h)
    met = carriers / (carriers + healthy)
    yield equal("carriers and the healthy stay home alike, so the crowd is typical", met, alpha)
    yield equal("the lottery without a mask has the first expected gain", unmasked, bare)
    yield equal("the lottery with a mask has the second", masked, covered)


@claim(
    id="cutoffs-incomes",
    source="Bhattacharya et al., equations (10), (14) and (16)",
    chapter=10,
    status=Status.PROVED,
    statement="Of any two options, the safer is preferred exactly above one income.",
    formulas={
        "mask": Formula("y_M", k / (z * s * (c0 - c1))),
        "home": Formula("y_H", (g - k) / (z * s * c1)),
        "direct": Formula("y_N", g / (z * s * c0)),
    },
)
def CUTOFFS(mask: Any, home: Any, direct: Any) -> Iterator[Step]:
    for name, advantage, cutoff in (
        ("a mask over none", masked - unmasked, mask),
        ("home over a masked outing", -masked, home),
        ("home over an unmasked outing", -unmasked, direct),
    ):
        yield positive(f"the gain of {name} rises with income", in_range(advantage.diff(y)))
        yield equal("it is zero at the stated cutoff", advantage.subs(y, cutoff), 0)


@claim(
    id="cutoffs-ranking",
    source="Bhattacharya et al., Proposition 1 and Figure 1",
    chapter=10,
    status=Status.PROVED,
    statement=r"If $k > \bar k$, then $y_H < y_N < y_M$: incomes below $y_N$ go out unmasked and "
    r"the rest stay home. If $k < \bar k$, then $y_M < y_N < y_H$: incomes below $y_M$ go out "
    "unmasked, those up to $y_H$ go out masked, and the rest stay home.",
    argued="The choices follow from the ranking and the three pairwise comparisons.",
    formulas={"dearest": Formula(r"\bar k", g * (1 - c1 / c0))},
)
def RANKING(dearest: Any) -> Iterator[Step]:
    mask, home = indifferent(unmasked, masked), indifferent(masked, 0)
    mixture = (1 - c1 / c0) * mask + c1 / c0 * home
    yield equal("$y_N$ is a weighted average of $y_M$ and $y_H$", indifferent(unmasked, 0), mixture)
    yield equal(r"the cutoffs coincide at $k = \bar k$", (home - mask).subs(k, dearest), 0)
    yield negative("$y_H - y_M$ falls with $k$", in_range((home - mask).diff(k)))


@claim(
    id="cutoffs-quadratic",
    source="Bhattacharya et al., Section 5 and Appendix A",
    chapter=10,
    status=Status.CONDITIONAL,
    statement="The unmasked share is the smaller root of $f(u) = a_2 u^2 + a_1 u + a_0$. "
    "This form of the root equals the paper's, and also holds when the lowest income is zero.",
    condition="Incomes are uniform, and both cutoffs lie inside their range.",
    argued="A convex parabola that is positive at 0 and negative at 1 crosses zero once between "
    "them, at its smaller root.",
    formulas={
        "square": Formula("a_2", low * (s0 - s1)),
        "linear": Formula("a_1", low * (2 * s1 - s0) - H),
        "constant": Formula("a_0", M - low * s1),
        "root": Formula("u_1", 2 * a0 / (-a1 + sp.sqrt(a1**2 - 4 * a2 * a0))),
    },
)
def QUADRATIC(square: Any, linear: Any, constant: Any, root: Any) -> Iterator[Step]:
    f = excess.subs(s, average_spread)
    yield equal("the fixed point is this quadratic", f, square * u**2 + linear * u + constant)
    yield positive("it is convex", in_range(f.diff(u, 2)))
    yield equal("$f(1) = M - H$, which is negative in case B", f.subs(u, 1), M - H)
    smaller = (-a1 - sp.sqrt(a1**2 - 4 * a2 * a0)) / (2 * a2)
    yield equal("the paper's root solves it", sp.expand(a2 * smaller**2 + a1 * smaller + a0), 0)
    yield equal("the stated form is the same root", root, smaller)


@claim(
    id="cutoffs-equilibrium",
    source="Bhattacharya et al., Proposition 2",
    chapter=10,
    status=Status.FALSE,
    statement="With uniform incomes the equilibrium is unique. In case A, $u = 1$. In case B, "
    r"$u = 0$ if $M \le y_- s_1$, $u = 1$ if $M \ge y_+ s_0$, and otherwise $u$ is the larger of "
    "$u_1$ and the positive root $u_2$ of $f_2$. Nobody stays home when $u_2$ is the larger.",
    printed="The unmasked share is the root $u_1$ whenever it is positive in case B. This fails "
    "when the cutoff for staying home is above the top income, which assumption (A2.3) allows.",
    argued="The response is the larger of two curves that do not rise, kept within $[0, 1]$, so it "
    "crosses the diagonal once, at the larger of their crossings.",
    formulas={"second": Formula("f_2(u)", M - (low + u * (high - low)) * average_spread)},
)
def EQUILIBRIUM(second: Any) -> Iterator[Step]:
    all_out = (uniform(M / s) - u) * s * (high - low)
    yield equal(
        "with nobody home, the fixed point is $f_2 = 0$", all_out.subs(s, average_spread), second
    )
    yield negative(
        "the response with nobody home falls as $s$ rises", uniform(M / s).diff(s) * (high - low)
    )
    slope = (uniform(M / s) / uniform(H / s)).diff(s)
    yield negative(
        "so does the response with some home", sp.factor(slope * (H - low * s) ** 2 / (H - M))
    )
    narrow = BASELINE | {high: 600}
    share = share_solving(all_out, narrow)

    def value(expression: Any) -> Any:
        return in_primitives(expression).subs(narrow).subs(u, share)

    assumed = value(indifferent(unmasked, 0).subs(s, s0))
    yield holds("incomes on [100, 600] satisfy (A2.3)", sp.And(assumed > 100, assumed < 600))
    yield holds("at $u_2$ nobody stays home", value(H / s) > 600)
    yield differs("the printed root is another number", share_solving(excess, narrow), share)


SIGN_AT_ONE = misprint(
    id="cutoffs-sign-at-one",
    source="Bhattacharya et al., Appendix A",
    chapter=10,
    statement="In case B, which is $k < g(c_0 - c_1)/c_0$, the quadratic has $f(1) < 0$.",
    printed="$f(1) < 1$; and the condition for case B is once given with a misplaced bracket.",
    reason="The argument that follows uses $f(1) < 0$ and the right condition.",
)


@claim(
    id="cutoffs-home-share",
    source="Bhattacharya et al., equation (23)",
    chapter=10,
    status=Status.FALSE,
    statement=r"With incomes uniform on $[\mu - \eta, \mu + \eta]$ and $y_H$ among them, this "
    "share stays home.",
    printed=r"The numerator has $\mu - \eta$ for $\mu + \eta$, which makes the share negative.",
    formulas={"home": Formula("h", ((mu + eta) * s - H) / (2 * eta * s))},
)
def HOME_SHARE(home: Any) -> Iterator[Step]:
    true = (1 - uniform(H / s)).subs(centered)
    yield equal("it is the share with incomes above $y_H$", true, home)
    printed = ((mu - eta) * s - H) / (2 * eta * s)
    yield differs("the printed share is smaller by one", sp.cancel(printed - true), 0)


@claim(
    id="cutoffs-transmission",
    source="Bhattacharya et al., equations (19) to (21)",
    chapter=10,
    status=Status.PROVED,
    statement="New infections per carrier are $T_0$ with no precautions and $T$ with them, and "
    "$T'$ per carrier who goes out. The paper calls these $r_0$, $r$ and $r'$.",
    formulas={
        "basic": Formula("T_0", (1 - alpha) * c0 * s0),
        "overall": Formula("T", (1 - alpha) * (1 - h) * average_catch * average_spread),
        "outside": Formula("T'", (1 - alpha) * average_catch * average_spread),
    },
)
def TRANSMISSION(basic: Any, overall: Any, outside: Any) -> Iterator[Step]:
    counted = transmission(1 - h)
    yield equal("counting the four kinds of meeting gives $T$", counted, overall)
    yield equal("dividing by the share who go out gives $T'$", counted / (1 - h), outside)
    yield equal("with everyone out unmasked it is $T_0$", counted.subs({h: 0, u: 1}), basic)


@claim(
    id="cutoffs-leaky-masks",
    source="Bhattacharya et al., Section 6.1",
    chapter=10,
    status=Status.FALSE,
    statement="With choices held fixed, transmission rises with both chances of catching the "
    "disease, $c_0$ and $c_1$.",
    printed="Given the unmasked share, a rise in $c_0$ raises transmission, and the opposite is "
    "true of a rise in $c_1$.",
)
def LEAKY_MASKS() -> Iterator[Step]:
    outside = transmission(1)
    for name, catch in (("c_0", c0), ("c_1", c1)):
        yield positive(f"$T'$ rises with ${name}$", in_range(outside.diff(catch)))
    slope = outside.diff(c1).subs(BASELINE).subs(u, sp.Rational(1, 2))
    yield holds("so the slope in $c_1$ is positive at the baseline", slope > 0, refutes=True)
