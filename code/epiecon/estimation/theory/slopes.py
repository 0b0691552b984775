"""What the incidence regression estimates, in SymPy (Chapters 17 and 20)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    At,
    Elasticity,
    Equals,
    Equation,
    If,
    InWords,
    Is,
    Let,
    Math,
    Say,
    Setting,
    Slope,
    Solver,
    Terms,
    Theorem,
    theorem,
)
from epiecon.vigilance.theory.game import EQUILIBRIUM
from epiecon.vigilance.theory.primitives import (
    GAME,
    MEASURES,
    SAMPLED,
    B,
    I,
    L,
    S,
    beta,
    gamma,
    phi,
    q,
    stakes,
    threshold,
)

c, n, N, p, m, t, s, k = sp.symbols("c n N p m t s k", positive=True)
g = sp.Symbol("g", real=True, nonzero=True)
b = sp.Symbol("b", real=True)

# Chapter 3's incidence above the threshold, with the belief q = 1.
law = beta * stakes.subs(q, 1) ** (phi - 1) * S * I
_intercept = Terms(phi * sp.log(beta), (1 - phi) * sp.log(p * N / (gamma * L)))

REPORTS = GAME.extended(
    title="Incidence in reported head counts",
    domain=[p <= 1],
    definitions={n: p * N * B * S * I, b: _intercept},
    names={
        n: "the count of new cases",
        c: "the count of reported cases still contagious",
        p: "the share of infections reported",
        N: "the population",
        b: "the intercept",
    },
    order=[*GAME.order, p, N, c],
    solver=Solver(ranges=SAMPLED | {c: (10, 1e5), N: (1e5, 1e8), p: (0.05, 1)}, measures=MEASURES),
)


@theorem(
    id="estimating-units",
    source="Engle et al., the regression of Section 5",
    chapter=17,
    title="The incidence regression",
    setting=REPORTS,
    given=[
        sp.Eq(q, 1),
        Say(
            "{}, for {} reported cases still contagious, a population of {} and a share {} of "
            "infections reported",
            Let(I, c / (p * N)),
            c,
            N,
            p,
        ),
    ],
    says=[
        If(
            InWords(I > threshold),
            Say(
                "the count of new cases obeys {}, where {}",
                Equals(
                    sp.log(n),
                    Terms(b, phi * sp.log(c), sp.log(S)),
                    label="eq-estimating-regression",
                ),
                Is(b, _intercept, name="intercept", display=True),
            ),
            word="while",
        )
    ],
    also=[If(I > threshold, Equals(Elasticity(n, c), phi, name="slope"))],
)
def UNITS() -> Iterator[Any]:
    yield EQUILIBRIUM


def stock(new: Any, length: Any) -> Any:
    """The cases of the last `length` days, if new cases at time t are `new`."""
    return sp.integrate(new.subs(t, s), (s, t - length, t))


def local_slope(new: Any, contagious: Any) -> Any:
    """The slope of log new cases against the log of the stock, as time passes."""
    return sp.simplify(sp.diff(sp.log(new), t) / sp.diff(sp.log(contagious), t))


def _fitted_slope(at: Any) -> float:
    """Run the regression around time t, on counts that are taken many times a day."""
    curve = sp.lambdify(t, at.setting.spell(n).subs({x: at[x] for x in (g, k)}), "numpy")

    def fitted(steps: int) -> float:
        tick = at[m] / steps
        first, last = at[t] - 5 * tick, at[t] + 5 * tick
        start = first - at[At(m, {t: first})]
        counts = curve(np.arange(start + tick / 2, last, tick))
        window = round(at[At(m, {t: last})] / tick)
        return ee.fit_counts(counts / counts.min(), window, skip=len(counts) - 10).phi

    return 2 * fitted(1000) - fitted(500)  # The error is in proportion to the tick.


slope = sp.Symbol(r"\hat{\varphi}", real=True)
_stock = sp.Integral(At(n, {t: s}), (s, t - m, t))

CURVE = Setting(
    title="The regression on a smooth curve of cases",
    definitions={slope: (Slope(n, t) / n) / (Slope(_stock, t) / _stock)},
    names={slope: "the slope", n: "the count of new cases", m: "the window", g: "the growth rate"},
    order=[g, k, t, m],
    solver=Solver(
        ranges={g: (-0.2, 0.2), k: (1, 5), m: (3, 21), t: (5, 30)}, measures={slope: _fitted_slope}
    ),
)
EXPONENTIAL = Say("{} for a growth rate {}", Let(n, sp.exp(g * t)), Math(g, "!=", 0))

BENDING = Theorem(
    id="estimating-bending",
    source="This book, the slope as a measure of bending",
    chapter=17,
    title="The slope measures bending",
    setting=CURVE,
    says=[
        If(
            EXPONENTIAL,
            Say("{}, for each window {}", InWords(slope, "==", 1, name="exponential"), m),
        ),
        If(
            [Let(n, t**k), Let(m, t)],
            InWords(slope, "==", k / (k + 1), name="power"),
        ),
    ],
)

_new, _recent = sp.symbols("n_t c_t", positive=True)
_residual = sp.Symbol(r"\varepsilon_t", real=True)
_SERIES = [12, 30, 61, 118, 170, 305, 420, 660, 790, 1130]


def _on_a_day(column: str) -> Any:
    return lambda at: ee.fit_counts(_SERIES).to_arrays()[column][int(at[t])]


REGRESSION = Equation(
    "eq-reading-regression",
    Setting(
        title="The regression on a file of counts",
        definitions={_residual: sp.log(_new) - b - phi * sp.log(_recent)},
        solver=Solver(
            ranges={t: (1, len(_SERIES) - 1)},
            measures={
                _new: _on_a_day("new"),
                _recent: _on_a_day("contagious"),
                _residual: lambda at: np.log(at[_new] / _on_a_day("fitted")(at)),
                b: lambda _: ee.fit_counts(_SERIES).intercept,
                phi: lambda _: ee.fit_counts(_SERIES).phi,
            },
        ),
    ),
    Equals(sp.log(_new), Terms(b, phi * sp.log(_recent), _residual)),
)
