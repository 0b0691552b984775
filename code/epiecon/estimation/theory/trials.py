"""What the regressions find in simulated epidemics (Chapter 19)."""

from collections.abc import Iterator

import epiecon as ee
from epiecon.proofs import Step, finding, numerically


@finding(
    id="identifying-placebos",
    source="This book, placebo epidemics",
    chapter=19,
    statement="In simulated epidemics with no vigilance, a lockdown, rising testing, depletion "
    "and unequal susceptibility each pull the slope below one, and make a panel of towns reject a "
    "slope of one.",
)
def PLACEBO() -> Iterator[Step]:
    from epiecon.estimation.experiments import DAY_ZERO, PLACEBOS, RUNS, TOWNS, placebo

    for cause in PLACEBOS:
        cases, name = placebo(cause).simulate(RUNS, seed=0), cause.lower()
        below = (ee.estimate_runs(cases).phi < 1).mean()
        yield numerically(f"with {name}, over 90% of {RUNS} slopes are below one", below > 0.9)
        panel = ee.fit_panel(cases.iloc[:, :TOWNS], start=DAY_ZERO)
        yield numerically(f"and so is the interval from {TOWNS} towns", panel.interval[1] < 1)


@finding(
    id="identifying-age-recovery",
    source="This book, a specification that recovers both elasticities",
    chapter=19,
    statement="On panels simulated from Chapter 9, a regression on true prevalence, own and mean "
    r"log fatality and age effects, with each group's $\ln S$ as an offset, recovers $\varphi$ "
    r"and $\psi$.",
)
def AGE_RECOVERY() -> Iterator[Step]:
    from epiecon.estimation.experiments import age_estimates

    means = age_estimates(0.0).groupby(level=0).mean()
    good = means.loc["Common, with offset"]
    yield numerically(r"its mean $\varphi$ is within 0.02 of 0.8", abs(good["phi"] - 0.8) < 0.02)
    yield numerically(r"its mean $\psi$ is within 0.02 of $-1/9$", abs(good["psi"] + 1 / 9) < 0.02)
    yield numerically("the own lag is within 0.1 of zero", abs(means.loc["Own lag", "phi"]) < 0.1)
