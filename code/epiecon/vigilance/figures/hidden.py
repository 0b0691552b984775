"""The figures of Chapter 7."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from epiecon.explore import (
    Axis,
    Band,
    Bars,
    Explorable,
    Line,
    Panel,
    Points,
    Rule,
    Segments,
    Slider,
    View,
    chart,
    color,
    drawing,
    explorable,
)
from epiecon.explore.marks import Dash
from epiecon.vigilance.staged import StagedSIR
from epiecon.vigilance.stochastic import Outbreaks, extinction_chance, simulate_outbreaks

CARELESS = [0, 0.05, 0.1, 0.25, 0.5, 1]
REPRODUCTION = [0.5, 1.25, 1.5, 2, 2.5, 3, 4]
HORIZON, SEED_SHARE, TRIALS = 300, 1e-3, 500


@drawing(
    alt="The susceptible become exposed, and then either presymptomatic and symptomatic, or "
    "asymptomatic. All recover, except some of the symptomatic, who die."
)
def compartments() -> Figure:
    figure = Figure(figsize=(5.2, 2.1))
    axes = figure.add_subplot(xlim=(-0.45, 4.45), ylim=(-1.25, 1.25))
    axes.set_axis_off()
    nodes = {
        "S": (0, 0, "susceptible", "susceptible"),
        "E": (0.95, 0, "exposed", "gray"),
        "P": (1.9, 0.6, "presymptomatic", "amber"),
        "Y": (3, 0.6, "symptomatic", "infected"),
        "A": (1.9, -0.6, "asymptomatic", "teal"),
        "D": (4.05, 0.6, "dead", "dead"),
        "R": (4.05, -0.6, "recovered", "recovered"),
    }
    for letter, (x, y, name, hue) in nodes.items():
        ring = {"boxstyle": "circle,pad=0.45", "fc": "none", "ec": color(hue), "lw": 1.5}
        look = {"ha": "center", "va": "center", "color": color(hue)}
        axes.text(x, y, letter, look, size=12, style="italic", bbox=ring)
        axes.text(x, y + (0.5 if y > 0 else -0.5), name, look)
    arrow = {"arrowstyle": "->", "shrinkA": 15, "shrinkB": 15}
    for source, target in ["SE", "EP", "EA", "PY", "YD", "YR", "AR"]:
        axes.annotate("", nodes[target][:2], nodes[source][:2], arrowprops=arrow)
    for x, y, share in [(1.3, 0.45, "1 − α"), (1.5, -0.17, "α"), (3.52, 0.75, "δ")]:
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
            Line(CARELESS, slopes, "Slope", color="vigilance"),
            Points([careless], [measured_slope(phi, careless)], size=5),
            title="What a regression measures",
        ),
        readouts={"True φ": f"{phi:.3f}", "Measured": f"{measured_slope(phi, careless):.3f}"},
    )


def _with_r0(r0: float) -> StagedSIR:
    base = StagedSIR()
    return replace(base, beta=base.beta * r0 / base.r0)


@cache
def _sparks(r0: float, exposed: int) -> tuple[float, pd.DataFrame]:
    """Give the share of outbreaks that died out, and the number infected in the first 30."""
    # In so large a population, vigilance begins long after a chain's fate is settled.
    outbreaks = simulate_outbreaks(
        _with_r0(r0),
        seed=round(100 * r0) + exposed,
        population=10**9,
        exposed=exposed,
        days=150,
        runs=TRIALS,
    )
    return float(outbreaks.extinct.mean()), pd.DataFrame(outbreaks.counts[:61, 1:5, :30].sum(1))


@explorable(
    alt="Many outbreaks die out even when R₀ is above one, as often as branching theory predicts.",
    r0=Slider("Reproduction number R₀", REPRODUCTION, default=2.5),
    exposed=Slider("First cases", [1, 2, 5], default=1),
)
def extinction(r0: float, exposed: int) -> View:
    died, infected = _sparks(r0, exposed)
    grid = np.linspace(0.4, 4.1, 75)
    theory = [extinction_chance(_with_r0(each), exposed) for each in grid]
    shares = np.array([_sparks(each, exposed)[0] for each in REPRODUCTION])
    margin = 2 * np.sqrt(shares * (1 - shares) / TRIALS)
    ended = infected.loc[:, infected.iloc[-1] == 0]
    chains = [
        Line(
            infected.index,
            np.ma.masked_equal(counts, 0),
            color="blue" if run in ended else "infected",
            width=1.1,
            opacity=0.7,
        )
        for run, counts in infected.items()
    ]
    last_days = (ended > 0).sum() - 1
    return View(
        Panel(
            Axis("Day", 0, 60),
            Axis("People now infected", 0.8, 1000, log=True, crop=True),
            *chains,
            Points(
                last_days,
                [ended[run][day] for run, day in last_days.items()],
                "Died out",
                color="blue",
            ),
            title="Thirty simulated outbreaks",
        ),
        Panel(
            Axis("Reproduction number R₀", 0.4, 4.1),
            Axis("Chance of dying out", 0, 1.02, percent=True),
            Rule(x=r0),
            Line(grid, theory, "Branching theory", color="blue"),
            Segments(
                REPRODUCTION,
                np.maximum(shares - margin, 0),
                REPRODUCTION,
                np.minimum(shares + margin, 1),
            ),
            Points(REPRODUCTION, shares, "Simulated"),
            title="The odds",
        ),
        readouts={
            "Theory": f"{extinction_chance(_with_r0(r0), exposed):.1%}",
            f"Of {TRIALS} runs": f"{died:.1%}",
        },
    )


def _seeded(model: StagedSIR, population: int, days: int, runs: int, steps: int = 4) -> Outbreaks:
    exposed = round(SEED_SHARE * population)
    return simulate_outbreaks(
        model,
        seed=0,
        population=population,
        exposed=exposed,
        days=days,
        runs=runs,
        steps_per_day=steps,
    )


@explorable(
    alt="The fan of simulated epidemics is wide in a village, and closes on the deterministic path "
    "in a city.",
    population=Slider(
        "Population", [1000, 3000, 10**4, 3 * 10**4, 10**5, 10**6], default=10**4, format=","
    ),
    phi=Slider("Prevalence elasticity φ", [0.85, 0.9, 1], default=0.9),
)
def fan(population: int, phi: float) -> View:
    model, days = StagedSIR(phi=phi), 160
    outbreaks = _seeded(model, population, days + 1, runs=200)
    shares = outbreaks.across_runs("symptomatic") / population
    low, lower, upper, high = np.quantile(shares, [0.05, 0.25, 0.75, 0.95], axis=1)
    limit = model.path(shares.index, SEED_SHARE).symptomatic
    sizes = 1 - outbreaks.across_runs("susceptible").iloc[-1] / population
    least, most = sizes.quantile([0.05, 0.95])
    return View(
        Panel(
            Axis("Days since one person in a thousand was exposed", 0, days),
            Axis(
                "Symptomatic share Y",
                0,
                {1: 0.2, 0.9: 0.08}.get(phi, 0.04),
                percent=True,
                crop=True,
            ),
            Band(shares.index, low, high, "Middle 90%", opacity=0.14),
            Band(shares.index, lower, upper, "Middle 50%", opacity=0.3),
            Line(shares.index, shares[0], "One run", width=1.2),
            Line(limit.index, limit, "Deterministic", color="ink", dash="dashed"),
        ),
        readouts={f"Infected by day {days}, middle 90%": f"{least:.1%} to {most:.1%}"},
    )


def convergence() -> Explorable:
    """Chart how far simulated epidemics lie from the differential equations' path."""
    model, days, sizes = StagedSIR(phi=0.9), 80, [10**power for power in range(3, 10)]
    limit = model.path(np.arange(days), SEED_SHARE).symptomatic.to_numpy()[:, None]

    def gap(size: int, steps: int) -> float:
        shares = _seeded(model, size, days, 30, steps).across_runs("symptomatic").to_numpy() / size
        return float(np.sqrt(np.mean((shares - limit) ** 2)) / limit.max())

    looks: list[tuple[int, str, str, Dash]] = [
        (1, "1 step a day", "amber", "dashdot"),
        (4, "4 steps", "infected", "solid"),
        (16, "16 steps", "blue", "dashed"),
    ]
    return chart(
        Panel(
            Axis("Population", log=True),
            Axis("Typical gap, relative to the peak", 1e-4, 1, log=True, percent=True),
            Line(sizes, 20 / np.sqrt(sizes), "Slope of 1/√N", color="gray", dash="dotted"),
            *(
                Line(sizes, [gap(size, steps) for size in sizes], label, color=hue, dash=dash)
                for steps, label, hue, dash in looks
            ),
        ),
        alt="The gap falls with the square root of the population, down to a floor that is set by "
        "the time step.",
    )
