"""The claims of Chapter 18: Javadi et al.'s estimates, and what their regression rests on."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.estimation.ages_published import TABLE_1, TOTALS, published
from epiecon.proofs import Formula, Status, Step, claim, equal, misprint, numerically, unavailable

t, t_bar = sp.symbols(r"t \bar{t}", real=True)
c_i, c_bar, b_i, b_bar = sp.symbols(r"c_i \bar{c} b_i \bar{b}", real=True)
log_fatality = c_i + b_i * t


@claim(
    id="ages-variation",
    source="This book, what identifies the loss elasticity",
    chapter=18,
    status=Status.PROVED,
    statement=r"If log fatality is $c_i + b_i t$, this is all that age and week effects leave of "
    "it in a full panel. Levels drop out, and so does a trend common to all ages.",
    argued="In a full panel, the effects remove each group's mean and each week's mean. The mean "
    "of a linear function is its value at the means.",
    formulas={"left": Formula(r"\widetilde{\ln\delta}", (b_i - b_bar) * (t - t_bar))},
)
def VARIATION(left: Any) -> Iterator[Step]:
    within_age = log_fatality - log_fatality.subs(t, t_bar)
    within_both = within_age - within_age.subs({c_i: c_bar, b_i: b_bar})
    yield equal("removing both means leaves this", within_both, left)


@claim(
    id="ages-fatality",
    source="Javadi et al., Section 4.1 (case fatality rates)",
    chapter=18,
    status=Status.NUMERICAL,
    statement="The case fatality rates of 0.29, 3.71 and 29.64 percent are the deaths of "
    "Section 4.1 divided by the positive tests of Section 4.2.",
)
def FATALITY() -> Iterator[Step]:
    rates = (100 * TOTALS["deaths"] / TOTALS["positive_tests"]).round(2)
    yield numerically("the ratios match to the digits printed", (rates == TOTALS["cfr"]).all())


POSITIVE_TESTS = misprint(
    id="ages-positive-tests",
    source="Javadi et al., Section 4.2 (positive tests)",
    chapter=18,
    printed="The counts 50,161, 32,613 and 24,931 are given as the CDC's, for six states.",
    statement="They appear to be Massachusetts' own cases to late July 2020.",
    reason="They are the denominators of the paper's Massachusetts fatality rates, and lie within "
    "0.3% of the state's totals for July 22, in a file that the book does not ship.",
)

FOOTNOTE_13 = misprint(
    id="ages-footnote-13",
    source="Javadi et al., footnote 13",
    chapter=18,
    printed='The "earlier noted" fatality rates are 0.33, 4.12 and 45.67 percent.',
    statement="The rates noted earlier are 0.29, 3.71 and 29.64 percent.",
    reason="Only the rates of Section 4.1 follow from the printed totals. The footnote's ratios "
    "to infection fatality rates use the other set.",
)

COEFFICIENT = misprint(
    id="ages-coefficient",
    source="Javadi et al., Section 4.2 and Table 1 (notation)",
    chapter=18,
    printed=r"The regression is written in levels, and its loss coefficient is called $\gamma$.",
    statement=r"The variables are in logarithms, and the coefficient is $\psi$.",
    reason=r"The paper reads the estimate as Theorem 2's elasticity, and $\gamma$ is positive.",
)


@claim(
    id="ages-significance",
    source="Javadi et al., abstract and Table 1",
    chapter=18,
    status=Status.NUMERICAL,
    printed="The model is statistically significant.",
    statement="The loss elasticity is significant at 10% in a one-sided test on all weeks. It is "
    "not at 5%, nor at 10% without the first six weeks. The estimates obey all three predictions.",
)
def SIGNIFICANCE() -> Iterator[Step]:
    full, short = (published(sample).tests() for sample in TABLE_1.index)
    yield numerically("on all weeks, 0.05 < p < 0.1", 0.05 < full["p_value"]["own loss"] < 0.1)
    yield numerically("without the first six, p > 0.1", short["p_value"]["own loss"] > 0.1)
    margins = [*full["margin"].drop("restriction"), *short["margin"].drop("restriction")]
    yield numerically("every inequality holds at the estimates", min(margins) > 0)


@claim(
    id="ages-restriction",
    source="This book, the restriction tested on Javadi et al.'s Table 1",
    chapter=18,
    status=Status.NUMERICAL,
    statement=r"If the table's p-values come from normal Wald tests, neither column rejects "
    r"$\varphi = (1+\psi)/(1-\psi)$.",
)
def RESTRICTION_TEST() -> Iterator[Step]:
    for sample in TABLE_1.index:
        estimates = published(sample)
        (first, shared), (_, second) = estimates.covariance
        yield numerically("the implied covariance is a valid one", shared**2 < first * second)
        yield numerically("p exceeds 0.1", estimates.tests()["p_value"]["restriction"] > 0.1)


TABLE = unavailable(
    id="ages-table-1",
    source="Javadi et al., Table 1 and Figure 3",
    chapter=18,
    statement=r"The panel gives $\psi = -0.123$ and $\varphi = 0.846$, from 111 observations.",
    reason="We could not obtain the CDC's series by age. On Massachusetts' own cases, "
    r"`epiecon fit-ages` gives $\psi = -0.41$ and $\varphi = 0.76$, and the sign of $\psi$ depends "
    "on the last three weeks of the fatality trends.",
)

FIGURE_2 = unavailable(
    id="ages-figure-2",
    source="Javadi et al., Figure 2",
    chapter=18,
    statement="The time trends of the three log fatality rates are not significant.",
    reason="Massachusetts' files are not shipped. `epiecon fit-ages` prints the trends from them, "
    "and each is within two standard errors of zero.",
)
