"""The figures of Chapter 3."""

from functools import cache

import numpy as np

from epiecon.datasets import country_cases
from epiecon.estimation import fit_incidence
from epiecon.explore import (
    Axis,
    Choice,
    Clock,
    Crowd,
    Explorable,
    Line,
    Marker,
    Panel,
    Points,
    Rule,
    Slider,
    Toggle,
    View,
    explorable,
    steps,
)
from epiecon.sir import SIR
from epiecon.sir.figures import COUNTRIES
from epiecon.vigilance.game import VigilanceGame
from epiecon.vigilance.model import BehavioralSIR
from epiecon.vigilance.town import INFECTED, SUSCEPTIBLE, simulate_town

_LOSSES = [2_000, 20_000, 200_000, 2_000_000]
_cases = cache(country_cases)
_END_DATES = {
    "March 25": "2020-03-25",
    "April 9": "2020-04-09",
    "May 1": "2020-05-01",
    "June 1": "2020-06-01",
    "July 27": "2020-07-27",
}


@explorable(
    alt="Above the threshold the passing rate falls, and on logarithmic axes incidence follows a "
    "straight line that is flatter than the SIR model's.",
    phi=Slider("Prevalence elasticity φ", steps(0.5, 0.95, 0.025), default=0.7),
    loss=Slider("Loss L", _LOSSES, default=200_000, format=",", unit="$"),
    one_sided=Toggle("Add one-sided filtering"),
)
def incidence_law(phi: float, loss: int, one_sided: bool) -> View:
    game = VigilanceGame(phi=phi, loss=loss)
    grid = np.union1d(np.geomspace(1e-6, 0.1, 90), game.threshold)
    rates = [
        ("SIR", np.full_like(grid, game.beta), "benchmark", "dashed"),
        ("Equilibrium", game.passing_rate(grid), "equilibrium", "solid"),
    ]
    if one_sided:
        alone = game.beta * game.filter(game.best_reply(0, grid))
        rates.append(("Only one side filters", alone, "amber", "dotted"))

    def lines(scale: np.ndarray | float) -> list[Line]:
        return [
            Line(grid, rate * scale, label, color=color, dash=dash)  # type: ignore[arg-type]
            for label, rate, color, dash in rates
        ]

    prevalence = Axis("Prevalence I", 1e-6, 0.1, log=True, percent=True)
    edge = Rule(x=game.threshold, text="threshold", dash="dotted")
    daily = Axis("Share infected per day, at S = 1", 1e-7, 0.1, log=True, percent=True)
    return View(
        Panel(prevalence, Axis("Per day", 0, 0.6), edge, *lines(1), title="The passing rate"),
        Panel(prevalence, daily, edge, *lines(grid), title="Incidence"),
        readouts={
            "Doubling prevalence raises incidence by": f"{2**phi - 1:.0%}",
            "Passing rate at 1% prevalence": f"{game.passing_rate(0.01):.3f} a day",
        },
    )


@explorable(
    alt="As people respond more strongly to risk, the epidemic's peak is far lower and its wave "
    "far longer than in the SIR model.",
    phi=Slider("Prevalence elasticity φ", steps(0.7, 1, 0.01), default=0.85, format=".2f"),
    log=Toggle("Logarithmic scale"),
)
def bending(phi: float, log: bool) -> View:
    days = np.linspace(0, 240, 241)
    model = BehavioralSIR(phi=phi)
    careless, careful = SIR().path(days).infected, model.path(days).infected
    blocked = 1 - model.passing_rate(careful.max()) / model.beta
    low, high = (1e-6, 1) if log else (0, 0.7)
    return View(
        Panel(
            Axis("Days since one person in a million was infected", 0, 240),
            Axis("Share of people infected", low, high, log=log, percent=True),
            Line(days, careless, "Nobody reacts", color="benchmark", dash="dashed"),
            Line(days, careful, "Everyone weighs the risk", width=3),
            aspect=0.42,
        ),
        readouts={
            "Peak": f"{careful.max():.0%} on day {careful.idxmax():.0f}",
            "Infections blocked then": f"{blocked:.0%}",
        },
    )


def guess_the_peak() -> Explorable:
    run = BehavioralSIR().simulate()
    peak = Marker("The peak", x=run.peak_time, y=run.peak_prevalence, keep=["Nobody reacts"])
    return bending.asking(peak)


@explorable(
    alt="In a simulated town, care grows as people fall ill and fades as they recover. The share "
    "infected wanders around the model's curve, which is lower the better precautions work.",
    phi=Slider("Prevalence elasticity φ", steps(0.4, 1, 0.02), default=0.6, format=".2f"),
    luck=Choice("Luck", {"A": 1, "B": 2, "C": 3}),
)
def town(phi: float, luck: int) -> View:
    model, side, first, days = BehavioralSIR(phi=phi, loss=300), 15, 3, np.arange(121)
    run = simulate_town(model, people=side**2, first=first, days=days[-1], seed=luck)
    row, column = np.divmod(np.arange(side**2), side)
    x, ill = column + row % 2 / 2, run.share(INFECTED)
    expected = model.path(days, first / side**2).infected
    return View(
        Panel(
            Axis("", -0.6, side + 0.1, ticks={}),
            Axis("", -0.6, side - 0.4, ticks={}),
            Crowd(x, row, run.states, care=run.blocked, meetings=run.meetings),
            title=f"A simulated town of {side**2}",
            aspect=1,
        ),
        Panel(
            Axis("Day", 0, days[-1]),
            Axis("Share infected", 0, 0.8, percent=True),
            Line(days, expected, "The equations", color="benchmark", dash="dashed", width=1.8),
            Line(days, ill, "The town", width=3, times=days),
            title="What they add up to",
        ),
        readouts={
            "Peak": f"{ill.max():.0%}",
            f"Infected by day {days[-1]}": f"{1 - run.share(SUSCEPTIBLE)[-1]:.0%}",
        },
        clock=Clock(days, seconds=40, opens=30),
    )


@explorable(
    alt="New cases rise less than in proportion to recent cases: the fitted slope is below one.",
    country=Choice("Country", COUNTRIES),
    end=Choice("Data up to", _END_DATES, default="2020-04-09"),
    window=Slider("Contagious for", range(7, 22), default=14, unit="days"),
)
def first_estimate(country: str, end: str, window: int) -> View:
    fit = fit_incidence(_cases(country), window, end=end)
    days = fit.to_frame()
    stock = np.geomspace(days.contagious.min(), days.contagious.max(), 40)
    center = np.exp(np.log(days[["contagious", "new"]]).mean())
    dates = [f"{day:%B} {day.day}" for day in days.index]
    return View(
        Panel(
            Axis(f"Cases in the previous {window} days", log=True),
            Axis("New cases per day", log=True),
            Line(
                stock,
                stock * center.new / center.contagious,
                "SIR: slope 1",
                color="benchmark",
                dash="dashed",
            ),
            Line(stock, np.exp(fit.intercept) * stock**fit.phi, "Fitted line", color="equilibrium"),
            Points(days.contagious, days.new, "One day", size=3, opacity=0.7, names=dates),
        ),
        readouts={
            "Estimate of φ": f"{fit.phi:.2f}",
            "95% interval": "{:.2f} to {:.2f}".format(*fit.interval),
            "Days used": str(fit.nobs),
            "Days dropped": str(fit.dropped),
            "Falls in the total": str(fit.falls),
        },
    )
