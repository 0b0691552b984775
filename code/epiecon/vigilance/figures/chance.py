"""The figures of Chapter 7 on chance."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from epiecon.explore import (
    Axis,
    Band,
    Explorable,
    Line,
    Panel,
    Points,
    Rule,
    Segments,
    Slider,
    View,
    chart,
    explorable,
    steps,
)
from epiecon.explore.marks import Dash
from epiecon.vigilance.staged import StagedSIR
from epiecon.vigilance.stochastic import Outbreaks, extinction_chance, simulate_outbreaks

REPRODUCTION = steps(0.5, 4, 0.25)
_POPULATIONS = [*(lead * 10**power for power in (3, 4, 5) for lead in (1, 2, 3, 5, 7)), 10**6]
_GRID = np.linspace(0.4, 4.1, 75)
SEED_SHARE, TRIALS = 1e-3, 500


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


@cache
def _chances(exposed: int, steps_per_day: int | None) -> list[float]:
    return [extinction_chance(_with_r0(r0), exposed, steps_per_day) for r0 in _GRID]


@explorable(
    alt="Many outbreaks die out even when R₀ is above one, as often as branching theory predicts.",
    r0=Slider("Reproduction number R₀", REPRODUCTION, default=2.5),
    exposed=Slider("First cases", [1, 2, 5], default=1),
)
def extinction(r0: float, exposed: int) -> View:
    died, infected = _sparks(r0, exposed)
    theory, stepped = _chances(exposed, None), _chances(exposed, 4)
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
            Line(_GRID, theory, "Branching theory", color="blue"),
            Line(_GRID, stepped, "With 4 steps a day", color="gray", dash="dashed", width=1.6),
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
            "With 4 steps a day": f"{extinction_chance(_with_r0(r0), exposed, 4):.1%}",
            f"Of {TRIALS} runs": f"{died:.1%}",
        },
    )


def _seeded(model: StagedSIR, population: int, days: int, runs: int, daily: int = 4) -> Outbreaks:
    exposed = round(SEED_SHARE * population)
    return simulate_outbreaks(
        model,
        seed=0,
        population=population,
        exposed=exposed,
        days=days,
        runs=runs,
        steps_per_day=daily,
    )


@explorable(
    alt="The fan of simulated epidemics is wide in a village, and closes on the deterministic path "
    "in a city.",
    population=Slider("Population", _POPULATIONS, default=10**4, format=","),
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
            Axis("Symptomatic share Y", 0, 1.8 * limit.max(), percent=True),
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

    def gap(size: int, daily: int) -> float:
        shares = _seeded(model, size, days, 30, daily).across_runs("symptomatic").to_numpy() / size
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
                Line(sizes, [gap(size, daily) for size in sizes], label, color=hue, dash=dash)
                for daily, label, hue, dash in looks
            ),
        ),
        alt="The gap falls with the square root of the population, down to a floor that is set by "
        "the time step.",
    )
