"""The claims of Chapter 18: Javadi et al.'s estimates, and what their regression rests on."""

from collections.abc import Iterator

import sympy as sp

from epiecon.proofs import (
    BREAK,
    Equals,
    Equation,
    Factors,
    If,
    InWords,
    Is,
    Mean,
    Setting,
    Step,
    Terms,
    Theorem,
    finding,
    misprint,
    numerically,
    unavailable,
)

t, t_bar = sp.symbols(r"t \bar{t}", real=True)
c_i, c_bar, b_i, b_bar = sp.symbols(r"c_i \bar{c} b_i \bar{b}", real=True)
log_fatality = c_i + b_i * t
_fatality, _cases = sp.symbols(r"\delta_{it} n_{it}", positive=True)
_last_week = sp.Symbol("n_{i,t-1}", positive=True)
_phi, _psi, _left = sp.symbols(r"varphi psi \widetilde{\ln\delta}", real=True)
_effects = sp.symbols(r"\text{age}_i \text{week}_t \text{error}_{it}", real=True)
_regression = Terms(_phi * sp.log(_last_week), _psi * sp.log(_fatality), BREAK, *_effects)
_within_age = log_fatality - Mean(log_fatality, t)

PANEL = Setting(
    title="A full panel of age groups and weeks",
    definitions={
        _fatality: sp.exp(log_fatality),
        _cases: sp.exp(_regression),
        t_bar: Mean(t, t),
        b_bar: Mean(b_i, b_i, c_i),
        _left: _within_age - Mean(_within_age, b_i, c_i),
    },
    names={_left: "the variation in log fatality that age and week effects leave"},
    order=[_phi, _psi, c_i, c_bar, b_i, b_bar, t, t_bar],
)

TREND = Equation("eq-ages-trend", PANEL, Equals(sp.log(_fatality), Terms(c_i, b_i * t)))
REGRESSION = Equation("eq-ages-panel", PANEL, Equals(sp.log(_cases), _regression))

VARIATION = Theorem(
    id="ages-variation",
    source="This book, what identifies the loss elasticity",
    chapter=18,
    title="What identifies the loss elasticity",
    setting=PANEL,
    says=[
        Is(_left, Factors(b_i - b_bar, t - t_bar), name="left", display=True),
        If(Equals(b_i, b_bar), InWords(_left, "==", 0), last=True),
    ],
    note=r"Log fatality is $c_i + b_i t$, the panel is full, and a bar marks a mean. Levels drop "
    "out, and so does a trend that is common to all ages.",
)


@finding(
    id="ages-fatality",
    source="Javadi et al., Section 4.1 (case fatality rates)",
    chapter=18,
    statement="The case fatality rates of 0.29, 3.71 and 29.64 percent are the deaths of "
    "Section 4.1 divided by the positive tests of Section 4.2.",
)
def FATALITY() -> Iterator[Step]:
    from epiecon.estimation.ages_published import TOTALS

    rates = (100 * TOTALS["deaths"] / TOTALS["positive_tests"]).round(2)
    yield numerically("the ratios match to the digits printed", (rates == TOTALS["cfr"]).all())


POSITIVE_TESTS = unavailable(
    id="ages-positive-tests",
    source="Javadi et al., Section 4.2 (positive tests)",
    chapter=18,
    statement="The CDC's positive tests in the three age groups number 50,161, 32,613 and 24,931.",
    reason="We could not obtain the CDC's series. The same counts [give the paper's fatality "
    "rates](claim-ages-fatality) for Massachusetts, so the book reads them as that state's cases.",
)

FOOTNOTE_13 = misprint(
    id="ages-footnote-13",
    source="Javadi et al., footnote 13",
    chapter=18,
    printed="“The earlier noted raw CFRs 0.33, 4.12, 45.67”, in percent.",
    statement="The rates noted earlier are 0.29, 3.71 and 29.64 percent.",
    reason="Only the rates of Section 4.1 follow from the printed totals. The footnote's ratios "
    "to infection fatality rates use the other set.",
)

COEFFICIENT = misprint(
    id="ages-coefficient",
    source="Javadi et al., Section 4.2 and Table 1 (notation)",
    chapter=18,
    printed=r"A regression with no logarithms, whose loss coefficient is called $\gamma$.",
    statement=r"The variables are in logarithms, and the coefficient is $\psi$.",
    reason=r"The paper reads the estimate as Theorem 2's elasticity, and $\gamma$ is positive.",
)


@finding(
    id="ages-significance",
    source="Javadi et al., abstract and Table 1",
    chapter=18,
    note="The abstract calls the model “statistically significant”, and names no level. The "
    "paper itself says that the two finer predictions “await better data”.",
    statement="The loss elasticity is significant at 10% in a one-sided test on all weeks. It is "
    "not at 5%, nor at 10% without the first six weeks. The estimates obey all three predictions.",
)
def SIGNIFICANCE() -> Iterator[Step]:
    from epiecon.estimation.ages_published import TABLE_1, published

    full, short = (published(sample).tests() for sample in TABLE_1.index)
    yield numerically("on all weeks, 0.05 < p < 0.1", 0.05 < full["p_value"]["own loss"] < 0.1)
    yield numerically("without the first six, p > 0.1", short["p_value"]["own loss"] > 0.1)
    margins = [*full["margin"].drop("restriction"), *short["margin"].drop("restriction")]
    yield numerically("every inequality holds at the estimates", min(margins) > 0)


@finding(
    id="ages-restriction",
    source="This book, the restriction tested on Javadi et al.'s Table 1",
    chapter=18,
    statement=r"If the table's p-values come from normal Wald tests, neither column rejects "
    r"$\varphi = (1+\psi)/(1-\psi)$.",
)
def RESTRICTION_TEST() -> Iterator[Step]:
    from epiecon.estimation.ages_published import TABLE_1, published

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
    reason="Our copy of the paper lacks the figure, and Massachusetts' files are not shipped. "
    "`epiecon fit-ages` prints the trends from them, "
    "and each is within two standard errors of zero.",
)
