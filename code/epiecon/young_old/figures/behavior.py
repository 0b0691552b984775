"""The figures of Chapter 15."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from epiecon.explore import (
    Axis,
    Band,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    Toggle,
    View,
    color,
    drawing,
    explorable,
    steps,
)
from epiecon.young_old.economy import YoungOldEconomy
from epiecon.young_old.experiments import BASELINE, deaths, solved
from epiecon.young_old.parameters import HOURS
from epiecon.young_old.policy import AGES

CAUTIONS = (0, 0.1, *steps(0.25, 3, 0.25), 3.5, 4)
_PRICES = np.geomspace(0.01, 30, 70)
_PRICE_STOPS = (0.01, 0.02, 0.03, 0.06, 0.1, 0.15, 0.25, 0.5, 0.8, 1.5, 2, 3, 6, 12, 20, 30)
_USES = {
    "work_outside": ("Work outside", "red"),
    "leisure_outside": ("Leisure outside", "amber"),
    "telework": ("Telework", "blue"),
    "leisure_home": ("Leisure at home", "gray"),
}


@drawing(
    alt="The healthy, and people with a cold, can catch Covid. Untested, a cold and Covid are both "
    "just a fever; a test reveals Covid. A case recovers or turns severe, and a severe case "
    "recovers or dies. Each arrow has its weekly chance."
)
def states() -> Figure:
    figure = Figure(figsize=(3.5, 3.9))
    axes = figure.add_subplot(xlim=(-2.1, 2.5), ylim=(6.3, -0.8))
    axes.set_axis_off()
    places = {
        (-1.1, 0): ("healthy\n$S$", "susceptible"),
        (1.1, 0): ("a cold\n$F_c$", "susceptible"),
        (1.1, 2.2): ("Covid\n$F_i$", "infected"),
        (-1.1, 2.2): ("known\ncase $I$", "infected"),
        (1.1, 4.3): ("recovered\n$R$", "recovered"),
        (-1.1, 4.3): ("severe\n$H$", "infected"),
        (-1.1, 5.9): ("dead", "dead"),
    }
    for (x, y), (text, hue) in places.items():
        frame = {"boxstyle": "round,pad=0.45", "fc": "none", "ec": color(hue), "lw": 1.4}
        axes.text(x, y, text, ha="center", va="center", color=color(hue), bbox=frame, size=9)
    gray: Any = {"color": color("gray"), "lw": 0.9}
    aside: Any = {"ha": "center", "va": "center", "color": color("gray"), "rotation": 90}
    for y, name in ((0, "can catch\nCovid"), (2.2, "mild\nCovid")):
        axes.plot([-1.7, -1.7, 1.7, 1.7, -1.7], y + 0.65 * np.array([-1, 1, 1, -1, -1]), **gray)
        axes.text(-1.98, y, name, **aside)
    axes.plot([1.55, 1.95, 1.95, 1.55], [0, 0, 2.2, 2.2], "--", **gray)
    axes.text(2.27, 1.1, "an untested fever:\nshe cannot tell which", **aside)
    arrows = [
        ((-0.55, -0.1), (0.6, -0.1), r"$(1-\xi)a\Pi_c$", (0, -0.35), "center"),
        ((0.6, 0.12), (-0.55, 0.12), "otherwise", (0, 0.37), "center"),
        ((1.1, 0.65), (1.1, 1.75), r"$(1-\xi)a\Pi$", (1, 1.1), "right"),
        ((-1.1, 0.65), (-1.1, 1.75), r"$\xi a\Pi$", (-1, 1.1), "left"),
        ((0.6, 2.1), (-0.55, 2.1), "otherwise", (0, 2.35), "center"),
        ((1.1, 2.85), (1.1, 3.85), "$r_I$", (1, 3.35), "right"),
        ((-1.1, 2.85), (-1.1, 3.85), r"$(1-r_I)\alpha$", (-1, 3.35), "left"),
        ((-0.6, 4.3), (0.45, 4.3), "$r_H$", (-0.1, 4.05), "center"),
        ((-1.1, 4.75), (-1.1, 5.6), r"$(1-r_H)\delta$", (-1, 5.2), "left"),
    ]
    for start, end, chance, (x, y), side in arrows:
        axes.annotate("", end, start, arrowprops={"arrowstyle": "->", "shrinkA": 0, "shrinkB": 0})
        axes.text(x, y, chance, ha=side, va="center", size=9)
    return figure


@cache
def _weeks(economy: YoungOldEconomy, age: str, weight: float) -> pd.DataFrame:
    return pd.DataFrame([economy.week(age, weight=weight, price=price) for price in _PRICES])


@explorable(
    alt="As going out gets dearer, the young swap work outside for telework and the old stay home.",
    price=Slider("Price of time outside κ", _PRICE_STOPS, default=0.8),
    weight=Slider("Extra weight on home A", [0, 0.38, 1.07, 3], default=0),
    telework=Toggle("Telework is possible", default=True),
)
def week(price: float, weight: float, telework: bool) -> View:
    economy = BASELINE if telework else replace(BASELINE, telework_productivity=0)
    panels = []
    for age in AGES:
        hours = _weeks(economy, age, weight)[list(_USES)]
        tops = hours.cumsum(axis=1)
        bands = [
            Band(_PRICES, tops[use] - hours[use], tops[use], label, color=hue, opacity=opacity)
            for (use, (label, hue)), opacity in zip(
                _USES.items(), (0.7, 0.45, 0.6, 0.15), strict=True
            )
        ]
        axes = Axis("Price of time outside κ", 0.01, 30, log=True), Axis("Hours a week", 0, HOURS)
        edge = Line(_PRICES, tops.leisure_outside, "Time outside", color="ink", width=1.8)
        panels.append(Panel(*axes, *bands, edge, Rule(x=price, color="ink"), title=f"The {age}"))
    young, old = (economy.week(age, weight=weight, price=price) for age in AGES)
    return View(
        *panels,
        readouts={
            "Young outside": f"{young['outside']:.1f} hours",
            "Earnings, of normal": f"{young['earnings'] / economy.week('young')['earnings']:.0%}",
            "Old outside": f"{old['outside']:.1f} hours",
        },
    )


@explorable(
    alt="Caution turns a spike into a long, low plateau, and the old cut their hours the most.",
    infectiousness=Slider(
        "Infectiousness Π₀", [*range(6, 13), 13.425, *range(14, 21)], default=13.425
    ),
    life=Slider("Flow value of life b", [6, 8, 11, 13, 15, 20, 25, 30], default=11),
    altruism=Slider("Altruism λ", [0, 1.068, 4], default=1.068),
)
def epidemic(infectiousness: float, life: float, altruism: float) -> View:
    economy = replace(BASELINE, infectiousness=infectiousness, life_flow=life, altruism=altruism)
    careful, careless = economy.equilibrium(), economy.epidemiological()
    everyone, young, old = (careful.to_frame(age) for age in ("all", *AGES))
    fixed, weeks, time = careless.to_frame(), everyone.index, Axis("Week", 0, 100)
    vaccine = Rule(x=economy.vaccine_week, text="vaccine")

    def both(title: str, axis: Axis, usual: Any, chosen: Any) -> Panel:
        gray = Line(weeks, usual, "Hours as usual", color="benchmark", dash="dashed")
        purple = Line(weeks, chosen, "Equilibrium", color="equilibrium")
        return Panel(time, axis, vaccine, gray, purple, title=title)

    normal = careless.to_frame("young").output
    return View(
        both(
            "Mild cases",
            Axis("Share of the population", 1e-5, 1, log=True, percent=True, crop=True),
            np.ma.masked_equal(fixed.cases, 0),
            np.ma.masked_equal(everyone.cases, 0),
        ),
        Panel(
            time,
            Axis("Hours a week", 0, 60),
            vaccine,
            Line(weeks, young.hours_healthy, "Young", color="young"),
            Line(weeks, young.hours_fever, "Young, fever", color="young", dash="dotted"),
            Line(weeks, old.hours_healthy, "Old", color="old", dash="dashdot"),
            title="Time outside",
        ),
        both("Deaths so far", Axis("Per 1,000", 0, 13), 1000 * fixed.dead, 1000 * everyone.dead),
        both(
            "GDP",
            Axis("Share of normal", 0.7, 1.05, percent=True),
            normal / normal.iloc[0],
            young.output / normal.iloc[0],
        ),
        readouts={
            "Deaths per 1,000": f"{deaths(careful):.2f}",
            "With hours as usual": f"{deaths(careless):.2f}",
            "Top chance that a fever is Covid": f"{everyone.belief.max():.0%}",
        },
    )


@explorable(
    alt="The old's deaths first rise and then fall with the young's caution, and the later the "
    "vaccine, the longer they rise.",
    caution=Slider("Caution of the young", CAUTIONS, default=2, unit="×"),
    years=Slider("Vaccine after", [1.5, 3, 5, 7, 10], default=1.5, unit="years"),
)
def externality(caution: float, years: float) -> View:
    late = replace(BASELINE, vaccine_week=round(52 * years))
    outcomes = {each: solved(replace(late, caution=(each, 1))) for each in (*CAUTIONS, caution)}
    chosen, selfish = outcomes[caution], outcomes[1]
    curves = {age: [deaths(outcomes[each], age) for each in CAUTIONS] for age in AGES}
    before, after = (1000 * one.to_frame("old").dead.iloc[::2] for one in (selfish, chosen))
    changes = {age: deaths(chosen, age) / deaths(selfish, age) - 1 for age in (*AGES, "all")}
    toll = Axis("Deaths per 1,000", 0, 15)
    return View(
        Panel(
            Axis("Caution of the young", 0, 4),
            toll,
            Rule(x=1, text="their own choice"),
            Line(CAUTIONS, curves["old"], "Old", color="old"),
            Line(CAUTIONS, curves["young"], "Young", color="young", dash="dashed"),
            Points([caution] * 2, [deaths(chosen, age) for age in AGES]),
            title="In the long run",
        ),
        Panel(
            Axis("Years", 0, years + 0.5),
            toll,
            Rule(x=years, text="vaccine"),
            Line(before.index / 52, before, "Caution of 1", color="benchmark", dash="dotted"),
            Line(after.index / 52, after, "Old", color="old"),
            title="The old's deaths so far",
        ),
        readouts={f"Change in deaths, {age}": f"{change:+z.0%}" for age, change in changes.items()},
    )
