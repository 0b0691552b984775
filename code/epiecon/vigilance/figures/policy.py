"""The figures of Chapter 6."""

from dataclasses import replace
from datetime import date
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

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
    steps,
)
from epiecon.vigilance import swine_flu
from epiecon.vigilance.model import BehavioralSIR
from epiecon.vigilance.scenarios import (
    Lockdown,
    Scenario,
    Seasons,
    Vaccination,
    Variant,
    critical_lags,
    plateau,
)

SLOW = BehavioralSIR(beta=0.3, recovery=1 / 7, phi=0.6)
PREVALENCE = Axis("Prevalence I", 1e-6, 1, log=True, percent=True, crop=True)


@cache
def _untouched(model: BehavioralSIR, days: int) -> pd.DataFrame:
    return Scenario(model=model).path(days)


def _benchmark(values: pd.Series, label: str) -> Line:
    return Line(values.index, values, label, color="benchmark", dash="dashed", width=1.8)


def _prevalence(path: pd.DataFrame) -> pd.Series:
    """Thin to every fourth day, and flatten what lies far below the axis, for smaller pages."""
    return path.infected[::4].clip(lower=1e-7)


@explorable(
    alt="A lockdown lowers prevalence while it lasts, but the passing rate falls by less than β "
    "and creeps back as people relax.",
    cut=Slider("Cut in β", steps(0, 0.7, 0.05), default=0.3, format=".0%"),
    phi=Slider("Prevalence elasticity φ", steps(0.6, 1, 0.025), default=0.7),
    start=Slider("First day", [30, 60, 150], default=150),
)
def lockdown(cut: float, phi: float, start: int) -> View:
    model, length, horizon = replace(SLOW, phi=phi), 120, 400
    order = Lockdown(start=start, days=length, cut=cut)
    path, free = Scenario(model=model, changes=[order]).path(horizon), _untouched(model, horizon)
    days, shade = Axis("Day", 0, horizon), Span(start, start + length, "Lockdown")
    shown = path.loc[sorted({*range(0, horizon + 1, 3), start - 1, start + length - 1, horizon})]
    fall = 1 - path.passing_rate[start] / free.passing_rate[start]
    return View(
        Panel(
            days,
            Axis("Prevalence I", 0, percent=True),
            shade,
            _benchmark(free.infected[shown.index], "No lockdown"),
            Line(shown.index, shown.infected, "With lockdown"),
        ),
        Panel(
            days,
            Axis("Passing rate, per day", 0, 0.32),
            shade,
            Line(shown.index, shown.beta, "β, before vigilance", color="amber", dash="dashdot"),
            Line(shown.index, shown.passing_rate, "B, after vigilance", color="vigilance"),
        ),
        readouts={
            "Fall in B on the first day": f"{max(fall, 0):.0%}",
            f"Infected by day {horizon}": f"{path.ever_infected[horizon]:.1%}",
            "With no lockdown": f"{free.ever_infected[horizon]:.1%}",
        },
    )


@explorable(
    alt="With vigilance, prevalence follows a plateau that seasons and a variant move up and down.",
    amplitude=Slider("Seasonal swing in β", steps(0, 0.4, 0.02), default=0.2, format=".0%"),
    advantage=Slider("Variant's advantage", steps(0, 1, 0.25), default=0, format=".0%"),
    phi=Slider("Prevalence elasticity φ", steps(0.6, 1, 0.1), default=0.7),
)
def seasons(amplitude: float, advantage: float, phi: float) -> View:
    model, horizon, arrival = replace(SLOW, phi=phi), 1000, 550
    changes = (Seasons(amplitude=amplitude), Variant(midpoint=arrival, advantage=advantage))
    path = Scenario(model=model, changes=changes).path(horizon)
    shown = path[::5]
    marks: list[Any] = [Rule(x=arrival, text="variant")] if advantage else []
    if phi < 1:
        levels = [
            plateau(replace(model, beta=beta), susceptible)
            for beta, susceptible in zip(shown.beta, shown.susceptible, strict=True)
        ]
        target = np.ma.masked_greater(levels, 1.5 * path.infected.max())
        marks.append(Line(shown.index, target, "Today's plateau", color="vigilance", dash="dotted"))
    return View(
        Panel(
            Axis("Days since midwinter", 0, horizon),
            Axis("Prevalence I", 0, percent=True),
            *marks,
            Line(shown.index, shown.infected, "Prevalence"),
        ),
        readouts={
            "Peak prevalence": f"{path.infected.max():.2%}",
            f"Infected by day {horizon:,}": f"{path.ever_infected[horizon]:.1%}",
        },
    )


@explorable(
    alt="The fitted H1N1 epidemic tips with 14% infected and ends somewhat above the 20% reported. "
    "An earlier vaccine prevents much of it.",
    phi=Slider("Prevalence elasticity φ", steps(0.8, 1, 0.05), default=0.85),
    weeks=Slider("Vaccine arrives later by", range(-12, 13), default=0, unit="weeks"),
)
def h1n1(phi: float, weeks: int) -> View:
    fitted, horizon = swine_flu.fitted(phi), swine_flu.day(swine_flu.LAST_DATE)
    assert fitted.vaccination is not None
    campaign = replace(fitted.vaccination, start=fitted.vaccination.start + 7 * weeks)
    path = replace(fitted, vaccination=campaign).path(horizon, swine_flu.SEED)
    without = replace(fitted, vaccination=None).path(horizon, swine_flu.SEED)
    months = [
        date(2009, 5, 1),
        date(2009, 8, 1),
        date(2009, 11, 1),
        date(2010, 2, 1),
        date(2010, 5, 1),
    ]
    calendar = Axis(
        "2009–10", 0, horizon, ticks={swine_flu.day(one): f"{one:%b}" for one in months}
    )
    tipping, shown = swine_flu.day(swine_flu.TIPPING_DATE), path[::3]
    infected = [swine_flu.INFECTED_AT_TIPPING, swine_flu.INFECTED_AT_END]
    vaccinated = [swine_flu.VACCINATED_AT_TIPPING, swine_flu.VACCINATED_AT_END]
    return View(
        Panel(
            calendar,
            Axis("Prevalence I", 0, 0.025, percent=True),
            Rule(x=tipping, text="Oct 31"),
            _benchmark(without.infected[::3], "No vaccine"),
            Line(shown.index, shown.infected, "Prevalence"),
        ),
        Panel(
            calendar,
            Axis("Share of the population so far", 0, 0.5, percent=True),
            Line(shown.index, shown.ever_infected, "Ever infected", color="amber"),
            Line(shown.index, shown.vaccinated, "Vaccinated", color="teal", dash="dashed"),
            Points([tipping, horizon], infected, "Paper: infected", color="amber", size=4.5),
            Points([tipping, horizon], vaccinated, "Paper: vaccinated", color="teal", hollow=True),
        ),
        readouts={
            "Fitted R₀, yearly mean": f"{fitted.model.beta / fitted.model.recovery:.2f}",
            "Infected in the end": f"{path.ever_infected[horizon]:.1%}",
            "With no vaccine": f"{without.ever_infected[horizon]:.1%}",
        },
    )


@explorable(
    alt="Prevalence settles smoothly at short lags, rings at longer ones, and makes lasting waves "
    "past the second critical lag.",
    lag=Slider("Age of the news Δ", range(0, 45, 2), default=20, unit="days"),
    phi=Slider("Prevalence elasticity φ", [0.5, 0.6, 0.7, 0.8], default=0.6),
)
def waves(lag: int, phi: float) -> View:
    model, horizon = replace(SLOW, phi=phi), 800
    path = Scenario(model=model, lag=lag).path(horizon)
    ringing, lasting = critical_lags(model)
    grid = np.linspace(0.45, 0.85, 41)
    first, second = np.transpose([critical_lags(replace(SLOW, phi=each)) for each in grid])
    return View(
        Panel(
            Axis("Day", 0, horizon),
            PREVALENCE,
            _benchmark(_prevalence(_untouched(model, horizon)), "No lag"),
            Line(path.index[::4], _prevalence(path), "With the lag"),
            title="Simulation",
        ),
        Panel(
            Axis("Prevalence elasticity φ", 0.45, 0.85),
            Axis("Age of the news Δ, in days", 0, 75),
            Line(grid, second, "Waves last above", color="purple"),
            Line(grid, first, "Rings above", color="amber", dash="dashed"),
            Points([phi], [lag], "Your setting", size=5),
            title="Theory",
        ),
        readouts={
            "Rings past": f"{ringing:.1f} days",
            "Waves last past": f"{lasting:.1f} days",
            f"Infected by day {horizon}": f"{path.ever_infected[horizon]:.1%}",
        },
    )


@explorable(
    alt="Lockdowns, seasons, a variant and late news combine into irregular waves, which a vaccine "
    "ends.",
    phi=Slider("Prevalence elasticity φ", steps(0.6, 1, 0.1), default=0.8),
    lag=Slider("Age of the news Δ", steps(0, 49, 3.5), default=14, unit="days"),
    order=Choice("Lockdown", {"none": 0, "days 40–130": 40, "days 330–420": 330}, default=40),
    seasonal=Toggle("Seasons: β swings 20%", default=True),
    variant=Toggle("Variant: β up 50% near day 450", default=True),
    vaccine=Toggle("Vaccine from day 365"),
    beta=Slider("Passing rate β", steps(0.15, 0.6, 0.05), default=0.3, notebook_only=True),
    cut=Slider(
        "Lockdown's cut", steps(0.1, 0.9, 0.1), default=0.6, format=".0%", notebook_only=True
    ),
    pace=Slider(
        "Vaccinated a day",
        steps(0.001, 0.01, 0.001),
        default=0.003,
        format=".1%",
        notebook_only=True,
    ),
)
def sandbox(
    phi: float,
    lag: float,
    order: int,
    seasonal: bool,
    variant: bool,
    vaccine: bool,
    beta: float,
    cut: float,
    pace: float,
) -> View:
    model, horizon = replace(SLOW, phi=phi, beta=beta), 728
    changes = (
        Lockdown(start=order, days=90, cut=cut if order else 0),
        Seasons(amplitude=0.2 * seasonal),
        Variant(midpoint=450, advantage=0.5 * variant),
    )
    campaign = Vaccination(start=365, rate=pace * vaccine, coverage=0.8)
    path = Scenario(model=model, changes=changes, vaccination=campaign, lag=lag).path(horizon)
    return View(
        Panel(
            Axis("Days since midwinter", 0, horizon),
            PREVALENCE,
            *([Span(order, order + 90, "Lockdown")] if order else []),
            *([Rule(x=campaign.start, text="vaccine", color="teal")] if vaccine else []),
            *([Rule(x=450, text="variant")] if variant else []),
            _benchmark(_prevalence(_untouched(model, horizon)), "Nothing switched on"),
            Line(path.index[::4], _prevalence(path), "Your scenario"),
        ),
        readouts={
            "Peak prevalence": f"{path.infected.max():.2%}",
            "Infected in two years": f"{path.ever_infected[horizon]:.1%}",
            "Average vigilance v": f"{path.vigilance.mean():.1f}",
        },
    )
