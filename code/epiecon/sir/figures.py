"""The figures of Chapter 1."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from epiecon.explore import (
    Axis,
    Band,
    Choice,
    Explorable,
    Label,
    Line,
    Panel,
    Points,
    Rule,
    Sketch,
    Slider,
    Span,
    Toggle,
    View,
    color,
    drawing,
    explorable,
    log_steps,
    steps,
)
from epiecon.sir.growth import FITTED_DAYS, forecast
from epiecon.sir.model import SIR

COUNTRIES = [
    "Germany",
    "Australia",
    "Austria",
    "Italy",
    "New Zealand",
    "Norway",
    "South Korea",
    "Spain",
    "Sweden",
    "Switzerland",
    "United Kingdom",
    "US",
]


@drawing(
    alt="People move from susceptible to infected at rate βSI, and on to recovered at rate rI."
)
def compartments() -> Figure:
    figure = Figure(figsize=(3.5, 1.0))
    axes = figure.add_subplot(xlim=(-0.35, 2.35), ylim=(-1, 0.75))
    axes.set_axis_off()
    for x, name in enumerate(["susceptible", "infected", "recovered"]):
        ring = {"boxstyle": "circle,pad=0.55", "fc": "none", "ec": color(name), "lw": 1.5}
        look = {"ha": "center", "va": "center", "color": color(name)}
        axes.text(x, 0.15, name[0].upper(), look, size=13, style="italic", bbox=ring)
        axes.text(x, -0.8, name, look)
    for x, flow in enumerate(["βSI", "rI"]):
        axes.annotate("", (x + 0.78, 0.15), (x + 0.22, 0.15), arrowprops={"arrowstyle": "->"})
        axes.text(x + 0.5, 0.3, flow, ha="center", style="italic", size=10)
    return figure


@explorable(
    alt="Cutting meetings barely lowers the share ever infected, until the cut nearly brings R₀ to "
    "one. Then the share falls off a cliff.",
    days=Slider("Contagious for 1/r", range(3, 22), default=17, unit="days"),
)
def toll(days: int) -> View:
    usual = SIR(recovery=1 / days)
    enough = 1 - 1 / usual.r0
    cuts = np.union1d(np.linspace(0, 0.999, 200), enough)

    def size(cut: float) -> float:
        return replace(usual, beta=(1 - cut) * usual.beta).final_size()

    return View(
        Panel(
            Axis("Meetings given up, for good", 0, 1, percent=True),
            Axis("Share of the population", 0, 1, percent=True),
            Rule(x=enough, text="R₀ = 1"),
            Line(cuts, list(map(size, cuts)), "Ever infected", color="recovered", width=3),
        ),
        readouts={
            "Ever infected, with half the meetings": f"{size(0.5):.1%}",
            "Cut that stops it": f"{enough:.0%}",
        },
    )


def guess_the_toll() -> Explorable:
    return toll.asking(Sketch("Ever infected", start=0.02))


@explorable(
    alt="Prevalence rises and falls once, and peaks just as the susceptible share crosses 1/R₀.",
    beta=Slider("Passing rate β", steps(0.05, 0.8, 0.05), default=0.5, unit="per day"),
    days=Slider("Contagious for 1/r", range(3, 22), default=17, unit="days"),
    log=Toggle("Logarithmic scale"),
)
def epidemic(beta: float, days: int, log: bool) -> View:
    model = SIR(beta=beta, recovery=1 / days)
    path = model.path(np.linspace(0, 200, 201)[1:])
    shares = Axis("Share of the population", 1e-7 if log else 0, 1, log=log, percent=True, crop=log)
    return View(
        Panel(
            Axis("Days since one person in a million was infected", 0, 200),
            shares,
            *([Rule(y=1 / model.r0, text="1/R₀")] if model.r0 > 1 else []),
            Line(path.index, path.susceptible, "Susceptible", color="susceptible", dash="dashed"),
            Line(path.index, path.recovered, "Recovered", color="recovered", dash="dotted"),
            Line(path.index, path.infected, "Infected", color="infected", width=3),
        ),
        readouts={
            "R₀": f"{model.r0:.2f}",
            "Peak prevalence": f"{model.peak_prevalence():.1%}",
            "Ever infected": f"{model.final_size():.2%}",
        },
    )


@explorable(
    alt="Every path tops out above S = 1/R₀ and lands well to its left: the epidemic overshoots.",
    r0=Slider("Reproduction number R₀", steps(1.25, 6, 0.25), default=2.5),
    immune=Slider("Immune at the start", steps(0, 0.7, 0.05), default=0, format=".0%"),
)
def overshoot(r0: float, immune: float) -> View:
    model, seed = SIR(beta=r0, recovery=1), 1e-4
    path = model.path(np.append(np.linspace(0, 8, 120), np.geomspace(8.2, 400, 110)), seed, immune)
    size, peak = model.final_size(seed, immune), model.peak_prevalence(seed, immune)
    start, end = 1 - immune, 1 - immune - size
    turn = min(1 / r0, start - seed)
    grid = np.linspace(1.001, 6, 100)
    sizes = [SIR(beta=each, recovery=1).final_size(seed, immune) for each in grid]
    by_peak = np.maximum(start - 1 / grid, seed)
    return View(
        Panel(
            Axis("Susceptible share S", 0, 1, percent=True),
            Axis("Prevalence I", 0, 0.6, percent=True),
            Span(end, turn, "Overshoot", color="amber", opacity=0.18),
            Rule(x=1 / r0, text="1/R₀"),
            Line(path.susceptible, path.infected, "The epidemic's path"),
            Points([start, turn, end], [seed, peak, 0], color="infected"),
            Label(start, 0.01, "start", side="right" if immune > 0.1 else "above"),
            title="One epidemic, read from right to left",
        ),
        Panel(
            Axis("Reproduction number R₀", 1, 6),
            Axis("Share of the population", 0, 1, percent=True),
            Band(grid, by_peak, sizes, color="amber"),
            Line(grid, sizes, "Ever infected", color="recovered"),
            Line(grid, by_peak, "Infected by the peak", color="susceptible", dash="dashed"),
            Points([r0, r0], [size, start - turn]),
            title="All epidemics",
        ),
        readouts={
            "Infected by the peak": f"{start - turn:.1%}",
            "Overshoot": f"{turn - end:.1%}",
            "Ever infected": f"{size:.1%}",
        },
    )


@explorable(
    alt="In each country, cases turn down weeks before the SIR forecast does, and far below it.",
    country=Choice("Country", COUNTRIES),
    missed=Slider("Infections per confirmed case", log_steps(1, 100, 10), default=1),
)
def against_data(country: str, missed: float) -> View:
    outlook = forecast(country, detected=1 / missed)
    observed, predicted = outlook.observed[:101], outlook.predicted[:101]
    peak = outlook.first_peak()
    return View(
        Panel(
            Axis(f"Days since the 100th case ({outlook.start:%B} {outlook.start.day})", 0, 100),
            Axis("New confirmed cases per day", 0.1, 1e8, log=True),
            Span(0, FITTED_DAYS - 1, "Days fitted"),
            Line(predicted.index, np.ma.masked_less(predicted, 0.1), "SIR forecast", color="red"),
            Points(observed.index, np.ma.masked_less_equal(observed, 0), "Reported", size=2.4),
            Rule(x=peak, text="first peak"),
        ),
        readouts={
            "Early doubling time": f"{np.log(2) / outlook.growth:.1f} days",
            "Infected at the first peak": f"{missed * outlook.confirmed_share[peak]:.2%}",
            "SIR needs": f"{1 - 1 / outlook.model.r0:.0%}",
        },
    )
