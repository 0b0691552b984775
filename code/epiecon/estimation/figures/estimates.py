"""The figures of Chapter 17."""

from datetime import timedelta
from functools import cache

import numpy as np
import pandas as pd

from epiecon.datasets import country_cases, lockdown_dates, outbreak_cases, population
from epiecon.estimation import fit_incidence
from epiecon.estimation.figures.scatter import METHODS, dots, fitted_line, slope_of_one
from epiecon.estimation.path import PathFit, fit_path
from epiecon.estimation.sample import build_sample
from epiecon.estimation.studies import (
    PAPER_END,
    around_lockdown,
    country_fits,
    pooled_around_lockdown,
    since_hundredth,
    with_error,
    world_fit,
)
from epiecon.explore import (
    Axis,
    Bars,
    Choice,
    Line,
    Panel,
    Points,
    Rule,
    Segments,
    Slider,
    Span,
    View,
    explorable,
)

OUTBREAKS = {
    "Influenza, Baltimore 1918": "influenza-1918",
    "SARS, Hong Kong 2003": "sars-2003",
    "H1N1, one school, 2009": "h1n1-2009",
}
PATH_DAYS = 120


@explorable(
    alt="Before a lockdown the days climb along a line whose slope is near one, once the days with "
    "one or two recent cases are left out. Afterward they level off or turn down.",
    country=Choice("Country", list(lockdown_dates()), default="Germany"),
    window=Slider("Contagious for", [4, 7, 14, 21], default=14, unit="days"),
    shift=Slider("Move the date by", range(-4, 11), default=0, unit="days"),
    least=Slider("Fewest recent cases", [1, 3], default=1),
)
def lockdowns(country: str, window: int, shift: int, least: int = 1) -> View:
    day = pd.Timestamp(lockdown_dates()[country] + timedelta(shift))
    rows = build_sample(
        country_cases(country), window, end=PAPER_END, min_contagious=least
    ).to_frame()
    early, late = rows[rows.index < day], rows[rows.index >= day]
    before, after = around_lockdown(country, window, shift, min_contagious=least)
    pooled = pooled_around_lockdown(window, shift, min_contagious=least)
    return View(
        Panel(
            Axis("Currently contagious c (cases in the window)", 0.7, 2e5, log=True),
            Axis("New cases per day n", 0.1, 3e4, log=True, crop=True),
            *([slope_of_one(before), fitted_line(before, "", "red")] if before else []),
            *([fitted_line(after, "", "blue", "dashed")] if after else []),
            dots(early["contagious"], early["new"], "Before", "red"),
            dots(late["contagious"], late["new"], "After", "blue", hollow=True),
        ),
        readouts={
            "Dividing date": f"{day:%B} {day.day}",
            "Slope before": with_error(before),
            "Slope after": with_error(after),
            "All seven": f"{pooled[0].phi:.2f}, then {pooled[1].phi:.2f}",
        },
    )


@explorable(
    alt="Nearly every country's slope is below one, but the slopes differ widely, and many "
    "intervals reach past one.",
    end=Choice("Data to", {"April 9": PAPER_END, "July 27": "2020-07-27"}),
    method=Choice("Estimator", METHODS),
    window=Slider("Contagious for", [7, 14, 21], default=14, unit="days", notebook_only=True),
)
def forest(end: str, method: str, window: int) -> View:
    fits = dict(sorted(country_fits(end, method, window).items(), key=lambda pair: pair[1].phi))
    names, rank = np.array(list(fits)), np.arange(1, len(fits) + 1)
    slopes = np.array([fit.phi for fit in fits.values()])
    low, high = np.array([fit.interval for fit in fits.values()]).T
    seven, pooled = np.isin(names, list(lockdown_dates())), world_fit(end, method, window)
    others, given = ~seven, np.isfinite(low)
    return View(
        Panel(
            Axis("Estimated slope, with its 95% interval", -0.2, 1.6, crop=True),
            Axis("Countries, from the lowest slope", 0, 1.12 * len(fits)),
            Segments(low[given], rank[given], high[given], rank[given], width=0.8),
            Rule(x=1, text="SIR"),
            Line([pooled.phi] * 2, [0, len(fits) + 1], "Pooled", color="purple", width=1.6),
            Points(slopes[others], rank[others], "Other", size=2, names=names[others].tolist()),
            Points(
                slopes[seven],
                rank[seven],
                "In the paper",
                color="red",
                size=4,
                hollow=True,
                names=names[seven].tolist(),
            ),
            aspect=0.75,
        ),
        readouts={
            "Pooled slope": with_error(pooled),
            "Median country": f"{np.median(slopes):.2f}",
            "Interval below one": f"{np.sum(high < 1)} of {len(fits)}",
        },
    )


@explorable(
    alt="A whole outbreak traces a loop: the same stock of cases yields many new ones on the way "
    "up, and few on the way down.",
    outbreak=Choice("Outbreak", OUTBREAKS),
    window=Slider("Contagious for", range(2, 17), default=14, unit="days"),
    method=Choice("Estimator", METHODS),
)
def other_epidemics(outbreak: str, window: int, method: str) -> View:
    cases = outbreak_cases(outbreak)
    fit = fit_incidence(cases, window, start=cases.index[window], method=method)
    rows = fit.to_frame()
    turn = rows["contagious"].idxmax()
    up, down = rows[rows.index < turn], rows[rows.index >= turn]
    return View(
        Panel(
            Axis("Day of the record", 0, len(cases) + 1),
            Axis("New cases per day", 0),
            Bars(np.arange(1, len(cases) + 1), cases, color="gray"),
            title="The outbreak",
        ),
        Panel(
            Axis("Currently contagious c", log=True),
            Axis("New cases per day n", log=True),
            fitted_line(fit, "Fitted", "ink"),
            dots(up["contagious"], up["new"], "c rising", "red"),
            dots(down["contagious"], down["new"], "c falling", "blue", hollow=True),
            title="The regression",
        ),
        readouts={"Slope": with_error(fit), "Days used": str(fit.nobs)},
    )


@cache
def path_fits(country: str, days: int) -> tuple[PathFit, PathFit, PathFit]:
    """Fit behavioral SIR, SIR, and SIR with the share reported left free."""
    cases, people = since_hundredth(country).iloc[:days], population(country)
    return (
        fit_path(cases, people),
        fit_path(cases, people, behavioral=False),
        fit_path(cases, people, behavioral=False, detected=None),
    )


@explorable(
    alt="Behavioral SIR follows cases that level off, and SIR cannot. Neither follows cases that "
    "fall, unless SIR is allowed to assume that nearly everyone has been infected.",
    country=Choice("Country", ["US", "Sweden", "Brazil", "India", "Russia", "Germany", "Italy"]),
    days=Slider("Days fitted", range(30, 121, 6), default=60),
)
def whole_path(country: str, days: int) -> View:
    behavioral, plain, free = path_fits(country, days)
    observed = since_hundredth(country).rolling(7, center=True, min_periods=1).mean()
    observed, time = observed.iloc[:PATH_DAYS], np.arange(PATH_DAYS)
    ahead = PATH_DAYS - days
    return View(
        Panel(
            Axis("Days since the 100th case", 0, PATH_DAYS),
            Axis("New confirmed cases per day", 10, 3e6, log=True, crop=True),
            Span(0, days - 1, "Days fitted"),
            Points(time, np.ma.masked_less_equal(observed, 0), "Reported", size=2),
            Line(time, plain.predict(ahead), "SIR", color="red", dash="dashed"),
            Line(time, free.predict(ahead), "SIR, any reporting", color="amber", dash="dotted"),
            Line(time, behavioral.predict(ahead), "Behavioral SIR", color="vigilance"),
        ),
        readouts={
            "Fitted φ": f"{behavioral.model.phi:.2f}",
            "Deviance, relative to SIR": f"{behavioral.deviance / plain.deviance:.0%}",
            "Infections per case, if free": f"{1 / free.detected:,.0f}",
        },
    )
