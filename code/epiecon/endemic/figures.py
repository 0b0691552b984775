"""The figures of Chapter 22."""

from dataclasses import replace
from functools import cache

import numpy as np

from epiecon.datasets import influenza_districts
from epiecon.endemic.model import EndemicSIR
from epiecon.endemic.plots import crossing as crossing_panel
from epiecon.endemic.run import YEAR
from epiecon.explore import (
    Axis,
    Choice,
    Explorable,
    Line,
    Panel,
    Pick,
    Points,
    Rule,
    Sketch,
    Slider,
    View,
    chart,
    explorable,
    log_steps,
    steps,
)

MONTHS = [3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30, 36, 48, 60]
CARE = {"None": 1, "φ = 0.95": 0.95, "φ = 0.85": 0.85, "φ = 0.6": 0.6}
CUTS = np.linspace(0, 0.95, 96)
SEASONS = 0.01


def disease(months: float = 12, phi: float = 1, loss: float = 2e5) -> EndemicSIR:
    """Give the chapter's disease, with immunity that lasts so many months."""
    return EndemicSIR(waning=12 / (months * YEAR), phi=phi, loss=loss)


def _immunity() -> Slider:
    return Slider("Immunity lasts 1/ω", MONTHS, default=12, unit="months")


def _apart(days: float) -> str:
    return f"{days / YEAR * 12:.1f} months" if np.isfinite(days) else "no waves"


def influenza() -> Explorable:
    cases = influenza_districts().sum(axis=1)
    years: dict[float, str] = {year: str(year) for year in range(2001, 2010, 2)}
    panel = Panel(
        Axis("Start of the year", 2001, 2009, ticks=years),
        Axis("Reported cases a week", 0),
        Line(2001 + np.arange(len(cases)) / 52, cases, "Influenza", color="data", width=1.6),
        aspect=0.4,
    )
    return chart(panel, alt="Influenza peaks late in each of eight winters, and vanishes between.")


@explorable(
    alt="With no vigilance and a year's immunity, the disease returns in ever smaller waves, and "
    "settles at a level above zero.",
    months=_immunity(),
    phi=Choice("Vigilance", CARE),
)
def waves(months: int, phi: float) -> View:
    model = disease(months, phi)
    state = model.steady_state()
    days = np.union1d(np.linspace(0, 200, 81), np.linspace(200, 5 * YEAR, 260))
    return View(
        Panel(
            Axis("Years since the first cases", 0, 5),
            Axis("Prevalence I", 0, percent=True),
            Rule(y=state.infected, text="steady state"),
            Line(days / YEAR, model.path_arrays(days)["infected"], "Infected"),
        ),
        readouts={
            "Endemic prevalence": f"{state.infected:.2%}",
            "Small waves": _apart(state.period),
        },
    )


def guess_the_waves() -> Explorable:
    return waves.asking(Sketch("Infected", start=0.42))


@explorable(
    alt="A falling line and a rising curve cross once. A greater loss lifts the curve, and moves "
    "the crossing to lower prevalence and more susceptible people.",
    loss=Slider("Loss L", log_steps(1e3, 1e7, 6), default=2e5, format=",.0f"),
    months=Slider("Immunity lasts 1/ω", [6, 12, 24, 60], default=12, unit="months"),
)
def crossing(loss: float, months: int) -> View:
    state = disease(months, 0.85, loss).steady_state()
    panel = crossing_panel(state, 0.02)
    panel.marks = (Rule(y=1 / state.model.r0, text="1/R₀"), *panel.marks)
    return View(
        panel,
        readouts={
            "Prevalence": f"{state.infected:.2%}",
            "Susceptible": f"{state.susceptible:.0%}",
            "Infections a person a year": f"{YEAR * state.incidence:.2f}",
        },
    )


def treated(phi: float, cut: float) -> tuple[float, float]:
    """Give infections and deaths, over their levels before fatality was cut by a share."""
    before, after = (disease(12, phi, 2e5 * left).steady_state() for left in (1, 1 - cut))
    infections = after.incidence / before.incidence
    return infections, infections * (1 - cut)


@explorable(
    alt="As a treatment cuts fatality, infections rise, and deaths fall by less than it does.",
    phi=Slider("Prevalence elasticity φ", steps(0.6, 1, 0.025), default=0.85, format=".3f"),
)
def treatment(phi: float) -> View:
    infections, deaths = np.transpose([treated(phi, cut) for cut in CUTS])
    halved = treated(phi, 0.5)
    return View(
        Panel(
            Axis("Cut in the fatality rate", 0, 1, percent=True),
            Axis("Over the level before the cut", 0, 2.5, percent=True, crop=True),
            Line([0, 1], [1, 0], "Deaths if nobody reacts", color="benchmark", dash="dashed"),
            Line(CUTS, infections, "Infections", dash="dotted"),
            Line(CUTS, deaths, "Deaths", color="dead", width=3),
        ),
        readouts={
            "Infections, with fatality halved": f"{halved[0] - 1:+.0%}",
            "Deaths": f"{halved[1] - 1:+.0%}",
        },
    )


def guess_the_treatment() -> Explorable:
    _, deaths = treated(0.85, 0.5)
    options = {
        "Deaths fall by half, or more": deaths <= 0.5,
        "Deaths fall, by less than half": 0.5 < deaths < 1,
        "Deaths do not fall": deaths >= 1,
    }
    return treatment.asking(Pick(options, keep=["Deaths if nobody reacts"]))


@cache
def gains(phi: float) -> tuple[np.ndarray, np.ndarray]:
    """Give the seasonal gain against the months that immunity lasts."""
    months = np.geomspace(MONTHS[0], MONTHS[-1], 150)
    return months, np.array([disease(each, phi).steady_state().seasonal_gain() for each in months])


@explorable(
    alt="With no vigilance, faint seasons make large waves when the disease's own period is near a "
    "year. Vigilance flattens that resonance.",
    months=_immunity(),
    phi=Choice("Vigilance", CARE),
)
def seasons(months: int, phi: float) -> View:
    state, years = disease(months, phi).steady_state(), np.linspace(0, 2, 121)
    model = replace(state.model, seasons=SEASONS)
    # Twenty years let the start be forgotten.
    path = model.path_arrays((20 + years) * YEAR, state.infected, state.recovered)
    swing = path["infected"] / state.infected - 1
    return View(
        Panel(
            Axis("Years", 0, 2),
            Axis("Distance from the steady level", -0.4, 0.5, percent=True),
            Line(years, SEASONS * np.cos(2 * np.pi * years), "Passing rate β", color="gray"),
            Line(years, swing, "Prevalence"),
            title="Two years",
        ),
        Panel(
            Axis("Months that immunity lasts", MONTHS[0], MONTHS[-1], log=True),
            Axis("Swing in prevalence over swing in β", 0, 40),
            Line(*gains(phi), "Gain", color="amber"),
            Points(months, state.seasonal_gain(), color="amber", size=5),
            title="Resonance",
        ),
        readouts={"Own period": _apart(state.period), "Gain": f"{state.seasonal_gain():.1f}"},
    )
