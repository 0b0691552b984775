"""The figures of Chapter 21."""

import math
from functools import cache

import numpy as np
import pandas as pd

from epiecon.datasets import country_cases
from epiecon.explore import (
    Axis,
    Choice,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    Span,
    Toggle,
    View,
    explorable,
)
from epiecon.explore.marks import Dash
from epiecon.synthesis.comparison import CommonDisease
from epiecon.synthesis.contest import BENCHMARK, ORIGINS, book_contest
from epiecon.synthesis.course import Course
from epiecon.synthesis.forecasters import AHEAD

LOOKS: dict[str, tuple[str, Dash]] = {
    "SIR": ("gray", "dotted"),
    "Vigilance": ("purple", "solid"),
    "Unequal losses": ("purple", "dashed"),
    "Cutoffs": ("green", "dashdot"),
    "Foresight": ("red", "solid"),
    "Planner": ("teal", "dashed"),
    "Young and old": ("amber", "dashdot"),
}
CONTESTANTS: dict[str, tuple[str, Dash]] = {
    "SIR": ("red", "dotted"),
    "Behavioral SIR": ("purple", "solid"),
    BENCHMARK: ("gray", "dashed"),
}
_PRICES = [5, 6.5, 8, 11, 15, 20, 25, 30, 40, 50, 65, 90, 123, 180, 250]
# Each has over 1,000 cases by the first origin.
COUNTRIES = ["Sweden", "Brazil", "Germany", "India", "Israel", "Italy", "South Africa", "US"]


def _shown(course: Course, last_day: int) -> pd.DataFrame:
    """Give every other day, which is enough for a smooth curve, or else every week."""
    frame = course.to_frame().loc[:last_day]
    return frame.iloc[::2] if frame.index[1] == 1 else frame


def _line(x: object, y: object, name: str, looks: dict[str, tuple[str, Dash]] = LOOKS) -> Line:
    color, dash = looks[name]
    return Line(np.asarray(x), np.ma.asarray(y), name, color=color, dash=dash)


@explorable(
    alt="Seven epidemics start alike. SIR peaks highest, and the cutoff game far the lowest.",
    millions=Slider(
        "Value of a life",
        [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16],
        default=4,
        unit="$ million",
    ),
    log=Toggle("Logarithmic scale"),
)
def seven_epidemics(millions: float, log: bool) -> View:
    disease = CommonDisease(value_of_life=1e6 * millions)
    runs = {name: disease.run(name) for name in LOOKS}
    early = {name: _shown(run, 280) for name, run in runs.items()}
    whole = {name: run.to_frame().susceptible for name, run in runs.items()}
    weekly = {name: left[left.index % 7 == 0] for name, left in whole.items()}
    tolls = {name: 1000 * run.deaths for name, run in runs.items()}
    return View(
        Panel(
            Axis("Days", 0, 280),
            Axis("Prevalence I", 1e-5 if log else 0, 0.2, log=log, percent=True, crop=log),
            *(_line(path.index, path.infected, name) for name, path in early.items()),
            title="The first forty weeks",
        ),
        Panel(
            Axis("Days", 0, 540),
            Axis("Ever infected", 0, 1, percent=True),
            Rule(y=1 - disease.vigilance().recovery / disease.beta),
            *(_line(left.index, 1 - left, name) for name, left in weekly.items()),
            title="Until the vaccine",
        ),
        readouts={
            "Loss per infection": f"${disease.loss:,.0f}",
            "Deaths per 1,000": f"{min(tolls.values()):.1f} to {max(tolls.values()):.1f}",
            "Fewest deaths": min(tolls, key=tolls.__getitem__),
        },
    )


@explorable(
    alt="Cheaper care starts sooner and lowers the peak. A larger γ makes the passing rate fall "
    "more steeply. Even with the same cost of care, people who look ahead have a higher peak.",
    price=Slider("Cost of the first care c", _PRICES, default=11, unit="$ a day"),
    gamma=Choice(
        "Filter elasticity γ",
        {"0.088 (vigilance)": 0.088, "0.25": 0.25, "1": 1, "∞ (logarithm)": math.inf},
    ),
    both=Toggle("The infected take care too", default=True),
)
def price_of_care(price: float, gamma: float, both: bool) -> View:
    disease, sides = CommonDisease(), 1 + both
    yours = disease.myopic(price=price, gamma=gamma, sides=sides)
    runs = {name: disease.run(name) for name in ("Vigilance", "Cutoffs", "Foresight")}
    responses, paths = [], []
    for name, run in (runs | {"Your model": yours}).items():
        color, dash = LOOKS.get(name, ("ink", "dotted"))
        rise, path = run.to_frame().loc[: run.peak_time], _shown(run, 280)
        width = 3.4 if run is yours else 2
        response = Line(rise.infected, rise.passing_rate, name, color=color, dash=dash, width=width)
        responses.append(response)
        paths.append(Line(path.index, path.infected, name, color=color, dash=dash, width=width))
    return View(
        Panel(
            Axis("Prevalence I", 1e-4, 0.2, log=True, percent=True),
            Axis("Passing rate B, per day", 0.12, 0.33, log=True),
            *responses,
            title="The response, on the way up",
        ),
        Panel(
            Axis("Days", 0, 280),
            Axis("Prevalence I", 0, 0.18, percent=True),
            *paths,
            title="The epidemic",
        ),
        readouts={
            "Threshold": f"{price / (disease.beta * disease.loss):.2%}",
            "Elasticity φ": f"{1 / (1 + sides * gamma):.2f}",
            "Your peak": f"{yours.peak_prevalence:.2%}",
        },
    )


@cache
def _reported(country: str) -> pd.Series:
    return country_cases(country).clip(lower=0).rolling(7, center=True).mean().dropna()


@explorable(
    alt="The SIR forecast tends to keep rising and the behavioral one to level off. Neither "
    "follows a wave down, or foresees the next.",
    country=Choice("Country", COUNTRIES),
    origin=Choice(
        "Forecast made on", {f"{pd.Timestamp(day):%B} {int(day[-2:])}": day for day in ORIGINS}
    ),
    anchored=Toggle("Anchor on the last week"),
)
def forecasts(country: str, origin: str, anchored: bool) -> View:
    contest, first = book_contest(anchored=anchored), pd.Timestamp("2020-03-01")
    reported, today = _reported(country).loc[first:], (pd.Timestamp(origin) - first).days
    made = contest.daily.loc[(country, pd.Timestamp(origin))]
    rows = contest.to_frame()
    rows = rows[(rows.country == country) & (rows.origin == origin) & (rows.horizon == AHEAD)]
    months = {(day - first).days: f"{day:%b}" for day in pd.date_range(first, periods=5, freq="MS")}
    return View(
        Panel(
            Axis("2020", 0, 150, ticks=months),
            Axis("New confirmed cases per day", 10, log=True, crop=True),
            Span(today, today + AHEAD, "Unseen"),
            Points(
                (reported.index - first).days,
                np.ma.masked_less(reported, 10),
                "Reported",
                size=2.2,
            ),
            *(
                _line(today + made.columns, made.loc[name], name, CONTESTANTS)
                for name in CONTESTANTS
            ),
        ),
        readouts={
            f"{name} ÷ actual": f"{math.exp(error):.2f}"
            for name, error in zip(rows.forecaster, rows.error, strict=True)
        },
    )
