"""The figures of Chapter 7 on the stages of infection."""

from functools import cache

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from epiecon.explore import (
    Axis,
    Bars,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    View,
    color,
    drawing,
    explorable,
    steps,
)
from epiecon.explore.marks import Dash
from epiecon.vigilance.staged import StagedSIR

CARELESS = steps(0, 1, 0.05)
HORIZON = 300


@drawing(
    alt="The susceptible become exposed, and then either presymptomatic and symptomatic, or "
    "asymptomatic. All recover, except some of the symptomatic, who die."
)
def compartments() -> Figure:
    figure = Figure(figsize=(3.7, 2.1))
    axes = figure.add_subplot(xlim=(-0.45, 4.45), ylim=(-1.25, 1.25))
    axes.set_axis_off()
    nodes = {
        "S": (0, 0, "susceptible", "susceptible"),
        "E": (0.95, 0, "exposed", "gray"),
        "P": (1.75, 0.6, "presymptomatic", "amber"),
        "Y": (3.1, 0.6, "symptomatic", "infected"),
        "A": (1.75, -0.6, "asymptomatic", "teal"),
        "D": (4.05, 0.6, "dead", "dead"),
        "R": (4.05, -0.6, "recovered", "recovered"),
    }
    for letter, (x, y, name, hue) in nodes.items():
        ring = {"boxstyle": "circle,pad=0.45", "fc": "none", "ec": color(hue), "lw": 1.5}
        look = {"ha": "center", "va": "center", "color": color(hue)}
        axes.text(x, y, letter, look, size=12, style="italic", bbox=ring)
        axes.text(x, y + (0.5 if y > 0 else -0.5), name, look)
    arrow = {"arrowstyle": "->", "shrinkA": 15, "shrinkB": 15}
    for source, target in map(tuple, ["SE", "EP", "EA", "PY", "YD", "YR", "AR"]):
        axes.annotate("", nodes[target][:2], nodes[source][:2], arrowprops=arrow)
    for x, y, share in [(1.05, 0.48, "1 − α"), (1.48, -0.17, "α"), (3.57, 0.75, "δ")]:
        axes.text(x, y, share, ha="center", va="center", style="italic")
    return figure


@cache
def _path(phi: float, careless: float) -> pd.DataFrame:
    return StagedSIR(phi=phi, careless=careless).path(np.arange(HORIZON + 1))


@explorable(
    alt="When the symptomatic isolate, the presymptomatic cause most infections. A few careless "
    "symptomatic people raise R₀ sharply.",
    careless=Slider("Symptomatic who mix, m", CARELESS, default=0, format=".0%"),
    phi=Slider("Prevalence elasticity φ", [0.7, 0.8, 0.85, 0.9, 1], default=0.85),
)
def stages(careless: float, phi: float) -> View:
    model, path = StagedSIR(phi=phi, careless=careless), _path(phi, careless)[::2]
    silent = model.asymptomatic_share
    parts = model.infectiousness * model.durations[1:] * [1 - silent, 1 - silent, silent]
    looks: dict[str, tuple[str, Dash]] = {
        "presymptomatic": ("amber", "dashed"),
        "symptomatic": ("infected", "solid"),
        "asymptomatic": ("teal", "dotted"),
    }
    return View(
        Panel(
            Axis("Day", 0, HORIZON),
            Axis("Share of the population", 1e-6, 1, log=True, percent=True, crop=True),
            *(
                Line(path.index, path[name].clip(lower=1e-7), name.title(), color=hue, dash=dash)
                for name, (hue, dash) in looks.items()
            ),
        ),
        Panel(
            Axis("Stage of the spreader", -0.6, 2.6, ticks={0: "P", 1: "Y", 2: "A"}, named=True),
            Axis("Contribution to R₀", 0, 5.5),
            *(Bars([n], [parts[n]], color=hue) for n, (hue, _) in enumerate(looks.values())),
        ),
        readouts={
            "R₀": f"{model.r0:.2f}",
            "Peak symptomatic": f"{path.symptomatic.max():.2%}",
            f"Infected by day {HORIZON}": f"{1 - path.susceptible[HORIZON]:.1%}",
        },
    )


@cache
def measured_slope(phi: float, careless: float) -> float:
    """Regress log risk on log contagious people at large, H + mY, over the vigilant days.

    >>> round(measured_slope(0.8, careless=0), 6)
    0.8
    """
    path = _path(phi, careless).query("vigilance > 0")
    at_large = path.hidden + careless * path.symptomatic
    return float(np.polyfit(np.log(at_large), np.log(path.incidence / path.susceptible), 1)[0])


@explorable(
    alt="The elasticity is φ when the symptomatic isolate, and drifts toward 1/(1 + γ) as more of "
    "them mix.",
    careless=Slider("Symptomatic who mix, m", CARELESS, default=0.1, format=".0%"),
    phi=Slider("Prevalence elasticity φ", [0.7, 0.8, 0.85, 0.9], default=0.8),
)
def drift(careless: float, phi: float) -> View:
    model, path = StagedSIR(phi=phi, careless=careless), _path(phi, careless)[::2]
    local = model.elasticity(path.hidden, path.symptomatic)
    ceiling = 1 / (1 + model.game.gamma)
    slopes = [measured_slope(phi, share) for share in CARELESS]
    bounds = Rule(y=phi, text="φ"), Rule(y=ceiling, text="1/(1 + γ)")
    return View(
        Panel(
            Axis("Day", 0, HORIZON),
            Axis("Elasticity on that day", 0.65, 1.02),
            *bounds,
            Line(path.index, local, "Elasticity", color="vigilance"),
            title="The theorem, along one epidemic",
        ),
        Panel(
            Axis("Symptomatic who mix, m", 0, 1, percent=True),
            Axis("Regression slope", 0.65, 1.02),
            *bounds,
            Line(CARELESS, slopes, "Slope", color="teal"),
            Points([careless], [measured_slope(phi, careless)], size=5),
            title="What a regression measures",
        ),
        readouts={"True φ": f"{phi:.3f}", "Measured": f"{measured_slope(phi, careless):.3f}"},
    )
