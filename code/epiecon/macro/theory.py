"""The household of the SIR-macro model in SymPy, and the claims of Chapter 24.

Hours and consumption are in units of their usual levels.
"""

from collections.abc import Iterator
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    Cheapest,
    Equals,
    Equation,
    Factors,
    Falls,
    Is,
    Math,
    Root,
    Say,
    Setting,
    Slope,
    Solver,
    Step,
    Terms,
    finding,
    lemmas,
    numerically,
    theorem,
)
from epiecon.sir.theory import I

n, c_I, n_I, premium = sp.symbols("n c_I n_I Delta", positive=True)
shops, work, other = sp.symbols("beta_c beta_n beta_0", positive=True)
tau, g, m = sp.symbols("tau g m", nonnegative=True)
c, risk, best, taxed, u = sp.symbols(r"c lambda n^* \bar{n} u", real=True)

_ORDER = [premium, I, shops, work, other, c, c_I, n, n_I, m, g, tau]


def _best_hours(at: Any) -> float:
    from epiecon.macro.weeks import best_hours

    return float(best_hours(float(at[g]), float(at[m]))[0])


HOUSEHOLD = Setting(
    title="A susceptible person's week",
    definitions={
        c: (n + g) / (1 + tau),
        u: Terms(sp.log(c), -(n**2) / 2),
        risk: Factors(I, Terms(shops * c * c_I, work * n * n_I, other)),
        best: Cheapest(m * n - u, n),
    },
    names={best: "her best number of hours", m: "the price of an hour"},
    order=_ORDER,
    solver=Solver(
        ranges=dict.fromkeys([n, c_I, n_I, shops, work, other, g, m, tau, I, premium], (0.05, 1)),
        measures={best: _best_hours},
    ),
)

WEEK = Equation("eq-macro-week", HOUSEHOLD, [u, c])
RISK = Equation("eq-macro-risk", HOUSEHOLD, risk)
_HOURS = Terms(sp.sqrt((m - g) ** 2 + 4), -m, -g) / 2


@theorem(
    id="macro-hours",
    source="Eichenbaum et al., the first-order conditions of the March 2020 draft",
    chapter=24,
    title="Hours in an epidemic",
    setting=HOUSEHOLD,
    given=[m * g < 1],
    says=[
        Is(best, _HOURS, name="hours", display=True),
        Falls(best, m),
    ],
)
def HOURS() -> Iterator[Any]:
    yield lemmas.convex_minimum(best, _HOURS)
    yield Math(sp.sqrt((m - g) ** 2 + 4), ">", m - g)


def _taxed_hours(at: Any) -> float:
    healthy = ee.MacroSIR(beta=1e-9, initial=1e-12)
    return float(healthy.equilibrium([at[tau]]).to_arrays()["hours"][0])


# With no disease the price of an hour is zero, and the rebate is g = τn.
TAXED = Setting(
    title="The taxed economy with no disease",
    definitions={
        taxed: Root(1 - n * (n + tau * n), n, 0, 1),
        u: Terms(sp.log(taxed), -(taxed**2) / 2),
    },
    names={taxed: "the level of hours and of consumption", u: "weekly utility"},
    order=_ORDER,
    solver=Solver(ranges={tau: (0.01, 3)}, measures={taxed: _taxed_hours}),
)


@theorem(
    id="macro-tax",
    source="This book, the cost of the containment tax",
    chapter=24,
    title="The tax with no disease",
    setting=TAXED,
    says=[
        Is(taxed, 1 / sp.sqrt(1 + tau), name="hours"),
        Say(
            "weekly utility obeys {}",
            Equals(Slope(u, tau), -tau / (2 * (1 + tau) ** 2), name="cost", display=True),
        ),
    ],
)
def TAX() -> Iterator[Any]:
    yield lemmas.one_root(taxed, 1 / sp.sqrt(1 + tau))


@finding(
    id="macro-replication",
    source="Eichenbaum et al., the simulations of the March 2020 draft",
    chapter=24,
    statement="The draft's peak prevalence, deaths and deepest fall in consumption reproduce to "
    "within a unit of their last digit: 8.4%, 0.65% and 2% if nobody reacts, 5.1%, 0.53% and 9.1% "
    "in equilibrium, and 2.6%, 0.36% and 21% under the best tax. So do its peak of 3.0% and deaths "
    "of 1.2% with full hospitals. We compute the shopping coefficient from its share of a third, "
    "since the printed 0.0046 is truncated. The best tax reaches the draft's 44%, in week 39 "
    "against its 37.",
)
def REPLICATION() -> Iterator[Step]:
    best_tax = ee.MacroSIR().optimal_containment()
    cases = {
        "with no reaction": (ee.MacroSIR(shopping=0, working=0).equilibrium(), "8.4 0.65 2"),
        "in equilibrium": (ee.MacroSIR().equilibrium(), "5.1 0.53 9.1"),
        "under the best tax": (best_tax, "2.6 0.36 21"),
        "with full hospitals": (ee.MacroSIR(strain=12.5).equilibrium(), "3.0 1.2"),
    }
    for name, (run, printed) in cases.items():
        ours = run.peak_prevalence, run.deaths, run.deepest_recession
        pairs = zip(ours, printed.split(), strict=False)
        close = (abs(100 * x - float(y)) < 0.1 ** len(y.partition(".")[2]) for x, y in pairs)
        yield numerically(f"the figures agree {name}", all(close))
    tax = best_tax.to_arrays()["tax"]
    yield numerically(
        "it tops out at 44% in week 39", (round(tax.max(), 2), tax.argmax()) == (0.44, 39)
    )
