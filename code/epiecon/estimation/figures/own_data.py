"""The plot of a fit, and the figures of Chapter 20."""

from functools import cache

import numpy as np
import pandas as pd

from epiecon.datasets import country_cases
from epiecon.estimation import IncidenceFit, fit_incidence
from epiecon.estimation.diagnostics import diagnose, residuals
from epiecon.estimation.figures.scatter import METHODS, line_ends
from epiecon.estimation.mistakes import MISTAKES
from epiecon.estimation.studies import with_error
from epiecon.explore import (
    Axis,
    Choice,
    Explorable,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    Span,
    View,
    chart,
    explorable,
)
from epiecon.explore.marks import Mark

COUNTRIES = ["Italy", "Austria", "Germany", "Norway", "Spain", "Switzerland"]
_ENDS = pd.date_range("2020-03-26", "2020-07-23", freq="7D")


def fit_chart(cases: pd.Series, fit: IncidenceFit) -> Explorable:
    """Show a fit four ways: over time, as a regression, and by its residuals twice."""
    return chart(
        _over_time(cases, fit),
        _regression(fit),
        _residuals_over_time(cases, fit),
        _residuals_by_stock(fit),
        alt=f"New cases against recent cases have a slope of {fit.phi:.2f}, in logarithms.",
    )


def _days(dates: pd.DatetimeIndex, cases: pd.Series) -> np.ndarray:
    return np.asarray((dates - cases.index[0]).days)


def _calendar(cases: pd.Series) -> Axis:
    first, last = cases.index[0], cases.index[-1]
    span = (last - first).days
    if span < 70:
        marks, spec = pd.date_range(first, last, freq=f"{span // 4 + 1}D"), "{0:%b} {0.day}"
    elif span < 1500:
        marks = pd.date_range(first, last, freq=f"{span // 130 + 1}MS")
        spec = "{0:%b} {0.day}" if first.year == last.year else "{0:%b %Y}"
    else:
        marks, spec = pd.date_range(first, last, freq=f"{span // 1500 + 1}YS"), "{0:%Y}"
    ticks = dict(zip(_days(marks, cases).tolist(), map(spec.format, marks), strict=True))
    return Axis(f"Date (day 0 is {first:%B} {first.day}, {first.year})", 0, span, ticks=ticks)


def _stock(fit: IncidenceFit) -> Axis:
    stock = fit.to_frame()["contagious"]
    # A label at every power of ten would crowd a half-width panel.
    crowded = stock.max() > 1000 * stock.min()
    ticks = {100.0**power: f"{100**power:,}" for power in range(5)} if crowded else None
    return Axis("Recent cases c", log=True, ticks=ticks)


def _new_cases(fit: IncidenceFit) -> str:
    return f"New cases per {'day' if fit.step == 1 else 'week'}"


def _over_time(cases: pd.Series, fit: IncidenceFit) -> Panel:
    fitted = fit.to_frame()["fitted"].asfreq(f"{fit.step}D")
    days = _days(fitted.index, cases)
    return Panel(
        _calendar(cases),
        Axis(_new_cases(fit), 0),
        Span(days[0], days[-1], "Period fitted"),
        Points(_days(cases.index, cases), np.ma.masked_less(cases, 0), "Reported", size=2),
        Line(days, np.ma.masked_invalid(fitted), "Fitted"),
        title="The series",
    )


def _regression(fit: IncidenceFit, *others: Mark, title: str = "") -> Panel:
    rows = fit.to_frame()
    seen = rows[rows["new"] > 0]
    return Panel(
        _stock(fit),
        Axis(_new_cases(fit), log=True),
        Points(seen["contagious"], seen["new"], "Reported", size=2),
        Line(*line_ends(fit), "Fitted"),
        *others,
        title=title or f"The regression: φ = {fit.phi:.2f}",
    )


def _residuals_over_time(cases: pd.Series, fit: IncidenceFit) -> Panel:
    errors = residuals(fit)
    return _residuals(_calendar(cases), _days(errors.index, cases), errors, "Residuals, by date")


def _residuals_by_stock(fit: IncidenceFit) -> Panel:
    errors = residuals(fit)
    stock = fit.to_frame().loc[errors.index, "contagious"].to_numpy()
    return _residuals(_stock(fit), stock, errors, "Residuals, by recent cases")


def _residuals(axis: Axis, x: np.ndarray, errors: pd.Series, title: str) -> Panel:
    reach = max(1, int(np.ceil(errors.abs().max())))
    return Panel(
        axis,
        Axis("Residual, ln(reported / fitted)", -reach, reach),
        Rule(y=0, color="red"),
        Points(x, errors, "Reported", size=2),
        title=title,
    )


@cache
def _published(country: str, method: str) -> IncidenceFit:
    return fit_incidence(country_cases(country), method=method)


@explorable(
    alt="Missing a fixed share of cases leaves the slope alone; misreading the file does not.",
    mistake=Choice("What went wrong", list(MISTAKES)),
    country=Choice("Country", COUNTRIES),
    method=Choice("Method", METHODS),
)
def mistakes(mistake: str, country: str, method: str) -> View:
    cases = MISTAKES[mistake](country_cases(country))
    fit, sound = fit_incidence(cases, method=method), _published(country, method)
    benchmark = Line(*line_ends(sound), "Fitted as published", color="blue", dash="dashed")
    return View(
        _over_time(cases, fit),
        _regression(fit, benchmark, title="The regression"),
        readouts={
            "φ from the published series": f"{sound.phi:.2f}",
            "φ from this one": f"{fit.phi:.2f}",
            "Its standard error": f"{fit.error:.2f}",
            "Days used": f"{fit.nobs}",
        },
    )


@explorable(
    alt="Once the sample passes the peak, the residuals come in long runs above and below zero.",
    country=Choice("Country", COUNTRIES),
    weeks=Slider("Weeks of data after March 26", range(len(_ENDS)), default=0),
    window=Slider("Window", [7, 14, 21], default=14, unit="days"),
)
def stability(country: str, weeks: int, window: int) -> View:
    cases = country_cases(country)
    fit = fit_incidence(cases, window, end=_ENDS[weeks])
    checks = diagnose(cases, fit, window)
    halves = "{:.2f} and {:.2f}".format(*checks.halves) if checks.halves else "too few days"
    return View(
        _regression(fit, title=f"The regression, to {_ENDS[weeks]:%B} {_ENDS[weeks].day}"),
        _residuals_over_time(cases, fit),
        readouts={
            "φ (standard error)": with_error(fit),
            "φ in each half": halves,
            "Correlation of successive residuals": f"{checks.persistence:.2f}",
        },
    )
