"""Engle et al.'s empirical claims, against the data that the book ships (Chapter 17)."""

from collections.abc import Iterator

import numpy as np

import epiecon as ee
from epiecon.proofs import Erratum, Status, Step, finding, numerically, unavailable


@finding(
    id="estimating-breakout",
    source="Engle et al., abstract, the slope at breakout",
    chapter=17,
    statement="Pooled over the paper's seven countries before their lockdowns, the OLS slope is "
    "0.87, but a few days carry it: without the nine that had one or two recent cases, it is 0.98. "
    "Neither it nor the Poisson slope can be told from one. Nor do they rule out the paper's "
    "range.",
    erratum=Erratum(
        Status.DIFFERS,
        "“For Swine Flu, across states, the prevalence elasticity ranges from 0.8 to 0.9. We find "
        "a similar slope at breakout in the COVID-19 pandemic.”",
        reason="Our estimate is in that range, but is too imprecise to confirm it. Our copy of "
        "the paper lacks its figures and gives no lockdown dates, so the dates are this book's.",
    ),
)
def BREAKOUT() -> Iterator[Step]:
    from epiecon.estimation.studies import pooled_around_lockdown

    ols, poisson = (pooled_around_lockdown(method=one)[0] for one in ("ols", "poisson"))
    rest = pooled_around_lockdown(min_contagious=3)[0]
    yield numerically("the OLS slope is 0.87", round(ols.phi, 2) == 0.87)
    yield numerically("a few days carry it", ols.influence.carried)
    yield numerically(
        "without nine days it is 0.98", (ols.nobs - rest.nobs, round(rest.phi, 2)) == (9, 0.98)
    )
    yield numerically(
        "all three intervals contain one",
        all(fit.interval[0] < 1 < fit.interval[1] for fit in (ols, poisson, rest)),
    )
    yield numerically(
        "all three reach below 0.9", all(fit.interval[0] < 0.9 for fit in (ols, poisson, rest))
    )


@finding(
    id="estimating-lockdown",
    source="Engle et al., abstract and Figures 8 to 14",
    chapter=17,
    statement="In the paper's data, with this book's lockdown dates, the pooled slope is far lower "
    "after a lockdown than before, though no one country's fall is significant. This is a "
    "failed replication, and no refutation of the theory: a delay between infection and report "
    "produces the same pattern (Chapter 19).",
    erratum=Erratum(
        Status.DIFFERS,
        "The same model, “with a similar slope but lower intercept”, explains the data from "
        "national lockdowns.",
        reason="Our copy of the paper lacks its figures and gives no lockdown dates, so our "
        "samples may not be the authors'.",
    ),
)
def LOCKDOWN() -> Iterator[Step]:
    from epiecon.datasets import lockdown_dates
    from epiecon.estimation.studies import PAPER_END, pooled_around_lockdown

    tests = [
        ee.fit_break(ee.country_cases(country), day, end=PAPER_END)
        for country, day in lockdown_dates().items()
        if country != "Cambodia"  # Three usable days precede its lockdown.
    ]
    yield numerically(
        "the slope falls in all six countries that can be tested", all(t.change < 0 for t in tests)
    )
    yield numerically("in none is the fall significant at 5%", all(t.pvalue > 0.05 for t in tests))
    before, after = pooled_around_lockdown()
    yield numerically("the pooled intervals do not overlap", after.interval[1] < before.interval[0])
    yield numerically(
        "the pooled slope afterward is below 0.2, also with the dates 7 or 10 days later",
        all(pooled_around_lockdown(shift=shift)[1].phi < 0.2 for shift in (0, 7, 10)),
    )


@finding(
    id="estimating-nations",
    source="Engle et al., Section 1, the slope across nations",
    chapter=17,
    statement="Among countries with 1,000 cases by April 9, 2020, the typical slope over the whole "
    "period is about 0.7, and the estimates vary widely. Dropped zeros lower that OLS figure, but "
    "Poisson regression gives no more. The period includes lockdowns, so this is not a test of the "
    "slope at breakout.",
    erratum=Erratum(
        Status.DIFFERS,
        "The prevalence elasticity “ranges around 0.9 across nations of the world”.",
        reason="Our copy of the paper does not give the countries or the period, so the sample is "
        "this book's.",
    ),
)
def NATIONS() -> Iterator[Step]:
    from epiecon.estimation.studies import country_fits, world_fit

    low, median, high = np.percentile([fit.phi for fit in country_fits().values()], [10, 50, 90])
    yield numerically("the median slope is between 0.65 and 0.75", 0.65 < median < 0.75)
    yield numerically(
        "the pooled Poisson interval lies below 0.7", world_fit(method="poisson").interval[1] < 0.7
    )
    yield numerically("the middle 80% of slopes span more than 0.2", high - low > 0.2)


@finding(
    id="estimating-rejects-sir",
    source="Engle et al., abstract, the rejection of SIR for COVID-19",
    chapter=17,
    statement="Pooled over countries to April 9, 2020, lockdowns included, reported cases reject a "
    "slope of one, and with it SIR with a constant passing rate and constant reporting. They do "
    "not say why the slope is lower (Chapter 19).",
)
def REJECTS_SIR() -> Iterator[Step]:
    from epiecon.estimation.studies import world_fit

    for method, name in ("ols", "OLS"), ("poisson", "Poisson"):
        below = world_fit(method=method).interval[1] < 1
        yield numerically(f"the pooled {name} interval lies below one", below)


@finding(
    id="estimating-curve",
    source="Engle et al., abstract, curve bending",
    chapter=17,
    statement="With a tenth of infections reported, behavioral SIR fits the first 60 days in the "
    "US far better than SIR. It cannot follow Germany's cases down from their peak.",
)
def CURVE() -> Iterator[Step]:
    from epiecon.datasets import population
    from epiecon.estimation.studies import since_hundredth

    def fit(country: str, behavioral: bool = True) -> "ee.PathFit":
        cases = since_hundredth(country).iloc[:60]
        return ee.fit_path(cases, population(country), behavioral=behavioral)

    yield numerically(
        "in the US its deviance is under a tenth of SIR's",
        fit("US").deviance < fit("US", behavioral=False).deviance / 10,
    )
    last = fit("Germany").to_frame().tail(7).sum()
    yield numerically(
        "it overshoots Germany's last week by half", last["fitted"] > 1.5 * last["new"]
    )


H1N1 = unavailable(
    id="estimating-h1n1",
    source="Engle et al., Section 6 and Figures 15 and 16",
    chapter=17,
    statement="For the 2009 H1N1 pandemic, the paper finds slopes of 0.8 to 0.9 across US states, "
    "and rejects SIR.",
    reason="The authors gathered its data from 41 state health departments, and we do not have "
    "them. Chapter 17 shows how to run the regression on the CDC's regional laboratory counts, "
    "which measure something else.",
)

US_STATES = unavailable(
    id="estimating-us-states",
    source="Engle et al., Section 1, the slope across US states",
    chapter=17,
    statement="The paper finds that the elasticity ranges around 0.9 across US states.",
    reason="Our copy of the draft, which lacks its figures, gives no sample or estimates for "
    "COVID-19 by state, and the book's counts are national. Chapter 20 shows how to fit a state "
    "from the Johns Hopkins county file.",
)

AVOIDANCE = unavailable(
    id="estimating-avoidance",
    source="Engle et al., Appendix A and Figure 17",
    chapter=17,
    statement="The paper finds that restaurant dining fell before local closures were ordered.",
    reason="We found no license under which OpenTable's data could be shipped. Chapter 17 gives "
    "a similar comparison with Google's mobility reports.",
)
