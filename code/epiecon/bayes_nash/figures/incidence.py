"""The figures of Chapter 9."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from scipy.special import expit

from epiecon.bayes_nash.calibration import by_age
from epiecon.bayes_nash.dynamics import MultitypePath
from epiecon.bayes_nash.figures.filters import LOOKS
from epiecon.datasets.ages import age_groups
from epiecon.explore import (
    Axis,
    Choice,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    Toggle,
    View,
    explorable,
    steps,
)

SORTING = steps(0, 1, 0.05)
PLACES = ["Massachusetts", "Japan", "Nigeria"]
# Illustrative: the share of mild cases that are confirmed rises from 1% to 60% around day 90.
MILD_CONFIRMED = (0.01, 0.6)
TESTING_DAY = 90
TRANSITION_DAYS = 12


def age_lines(x: np.ndarray | pd.Index, frame: pd.DataFrame) -> list[Line]:
    """Draw a line for each of three age groups."""
    return [
        Line(x, values, f"Ages {name}", color=color, dash=dash)
        for (name, values), (color, dash) in zip(frame.items(), LOOKS, strict=True)
    ]


@explorable(
    alt="On logarithmic axes, infection rates are parallel lines in prevalence once all take care. "
    "Sorting steepens their slope in the loss, and leaves the slope in prevalence alone.",
    gamma=Slider("Filter elasticity γ", [0.05, 0.125, 0.25, 0.5], default=0.125),
    sorting=Slider("Meetings kept within the age group s", SORTING, default=0, format=".0%"),
)
def two_slopes(gamma: float, sorting: float) -> View:
    model = by_age(gamma=gamma, sorting=sorting)
    game, levels, shown = model.game, np.geomspace(1e-4, 0.3, 41), 0.05
    rates = [game.equilibrium(level).infection_rates for level in levels]
    here, above = (game.equilibrium(level).infection_rates for level in (shown, 1.01 * shown))
    losses = np.array(game.losses)
    reach = np.array([2e3, 1e6])
    relative = reach / losses[0]
    return View(
        Panel(
            Axis("Prevalence I", 1e-4, 0.3, log=True, percent=True),
            Axis("Daily chance of infection h", 1e-5, 0.1, log=True, percent=True),
            Line(levels, game.beta * levels, "SIR", color="benchmark", dash="dotted", width=1.5),
            *age_lines(levels, pd.DataFrame(rates, columns=model.names)),
            title="As prevalence rises",
        ),
        Panel(
            Axis("Loss ℓ", 2e3, 1e6, log=True),
            Axis("Chance of infection, relative to the young", 0.05, 1.6, log=True),
            Line(reach, relative**game.psi, "Slope ψ", color="blue", width=1.5),
            Line(reach, relative ** (game.phi - 1), "Slope φ − 1", dash="dashed", width=1.5),
            Points(losses, here / here[0], "Age groups", size=5, names=list(model.names or ())),
            title="Across ages, at 5% prevalence",
        ),
        readouts={
            "Slope in prevalence": f"{np.log(above[0] / here[0]) / np.log(1.01):.3f}",
            "Slope in loss": f"{np.log(here[2] / here[0]) / np.log(losses[2] / losses[0]):.3f}",
            "Old relative to young": f"{here[2] / here[0]:.2f}",
        },
    )


@explorable(
    alt="The old take care first and most, and are infected least. Sorting by age protects them "
    "further during the first year.",
    place=Choice("Age pyramid", PLACES),
    sorting=Slider("Meetings kept within the age group s", SORTING, default=0, format=".0%"),
    gamma=Slider("Filter elasticity γ", [0, 0.05, 0.125, 0.25], default=0.125),
)
def epidemic(place: str, sorting: float, gamma: float) -> View:
    days = np.linspace(0, 365, 147)
    path = by_age(place, sorting=sorting, gamma=gamma).path(days, initial=1e-4)
    ever = 1 - path.susceptible.iloc[-1]
    deaths = ever * path.weights @ age_groups(place)["fatality"]
    time = Axis("Days", 0, 365)
    return View(
        Panel(
            time,
            Axis("Infections a day, per 100,000 of the group", 0),
            *age_lines(days, 1e5 * path.incidence),
        ),
        Panel(time, Axis("Filter f", 0.3, 1.02), *age_lines(days, path.filters)),
        readouts={
            "Young infected in a year": f"{ever.iloc[0]:.0%}",
            "Old infected in a year": f"{ever.iloc[-1]:.0%}",
            "Deaths per 1,000 adults": f"{1000 * deaths:.2f}",
        },
    )


@cache
def _story(exposure: float, learned: int) -> MultitypePath:
    model = by_age(exposure=(1, 1, exposure))
    relative = model.losses[0] / np.array(model.losses)

    def perceived(day: float) -> np.ndarray:
        return np.asarray(relative ** expit((learned - day) / TRANSITION_DAYS))

    model = replace(model, loss_scale=perceived if learned else None)
    return model.path(np.arange(0, 241, 2), initial=1e-4)


def recorded(exposure: float = 1, learned: int = 0, scarce: bool = False) -> pd.DataFrame:
    """Give daily cases per 100,000 of each age group, under three additions to the model.

    The old have `exposure` times the exposure of others. Everyone acts on the loss of the
    young until about the day `learned`. With `scarce` tests, severe cases are all confirmed and few
    mild ones are at first; otherwise every infection is.
    """
    cases = 1e5 * _story(exposure, learned).incidence
    if not scarce:
        return cases
    first, last = MILD_CONFIRMED
    mild = first + (last - first) * expit((cases.index.to_numpy() - TESTING_DAY) / TRANSITION_DAYS)
    severe = age_groups()["severe"].to_numpy()
    return cases * (severe + np.outer(mild, 1 - severe))


def crossover_day(cases: pd.DataFrame) -> float | None:
    """Give the first day on which the young overtake the old, after trailing by 1% or more."""
    ratio = cases.iloc[:, -1] / cases.iloc[:, 0]
    overtaken = (ratio < 1) & (ratio.cummax() > 1.01)
    return float(overtaken.idxmax()) if overtaken.any() else None


@explorable(
    alt="Left alone, the model never has the old ahead in the first wave. More exposure with late "
    "learning, or scarce tests, put them ahead until infections peak.",
    exposure=Slider("Exposure of the old e", steps(1, 2, 0.05), default=1, unit="×"),
    learned=Slider("Own risk learned around day", [0, 30, 60, 90, 120], default=0),
    scarce=Toggle("Tests go first to the severely ill"),
)
def crossover(exposure: float, learned: int, scarce: bool) -> View:
    cases = recorded(exposure, learned, scarce)
    day, peak = crossover_day(cases), (cases @ age_groups()["share"]).idxmax()
    ratio = cases.iloc[:, -1] / cases.iloc[:, 0]
    unchanged = "throughout" if ratio.iloc[0] > 1.01 else "not at the start"
    time = Axis("Days", 0, 240)
    return View(
        Panel(
            time,
            Axis("Recorded cases a day, per 100,000", 0),
            *age_lines(cases.index, cases),
        ),
        Panel(
            time,
            Axis("Rate of the old ÷ rate of the young", 0.4, 20, log=True),
            Rule(y=1),
            Rule(x=peak, text="peak"),
            Line(cases.index, ratio, color="old"),
        ),
        readouts={
            "Cases peak": f"day {peak:.0f}",
            "The old lead": unchanged if day is None else f"until day {day:.0f}",
        },
    )
