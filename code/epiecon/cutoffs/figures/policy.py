"""The figures of Chapter 11."""

from dataclasses import replace

import numpy as np
from scipy.stats import rv_histogram

from epiecon.cutoffs import CutoffGame
from epiecon.cutoffs.figures.parts import (
    COST_LABEL,
    HALF_WIDTHS,
    LOSS,
    LOSS_LABEL,
    WIDTH_LABEL,
    all_three,
    column,
    crossing_panel,
    even,
    income_line,
    region_labels,
    skewed,
    sweep_panels,
)
from epiecon.explore import (
    Axis,
    Band,
    Bars,
    Choice,
    Line,
    Panel,
    Regions,
    Slider,
    View,
    explorable,
    steps,
)
from epiecon.explore.formats import at_least

_SWEEPS = {
    "protection_cost": Axis(COST_LABEL, 0, 20),
    "outing_gain": Axis("Gain from going out g", 10, 50),
    "delta": Axis(LOSS_LABEL, 0, 1, percent=True),
}
_VERDICTS = {
    "1. Changes nothing": "gray",
    "2. Lowers it, draws nobody out": "blue",
    "3. Lowers it, but draws people out": "green",
    "4. Raises it": "red",
}


@explorable(
    alt="While all three options are taken, dearer masks raise the unmasked share and the share "
    "at home, and total transmission falls.",
    parameter=Choice("Vary", {axis.label: name for name, axis in _SWEEPS.items()}),
    half_width=Slider(WIDTH_LABEL, HALF_WIDTHS, default=500),
)
def costs(parameter: str, half_width: float) -> View:
    axis, game = _SWEEPS[parameter], CutoffGame(income=even(half_width))
    grid = np.linspace(axis.low or 0, axis.high or 1, 201)
    found = [replace(game, **{parameter: value}).equilibrium() for value in grid]
    return View(*sweep_panels(axis, grid, found, *all_three(grid, found)))


@explorable(
    alt="While all three options are taken, inequality raises the unmasked share. With a mild "
    "disease nobody stays home, and inequality lowers it.",
    shape=Choice("Incomes", ["Uniform", "Log-normal"]),
    loss=LOSS,
)
def inequality(shape: str, loss: float) -> View:
    if shape == "Uniform":
        grid = np.linspace(5, 600, 120)
        axis, incomes = Axis(WIDTH_LABEL, 0, 600), map(even, grid)
    else:
        grid = np.linspace(0.01, 0.7, 70)
        axis, incomes = Axis("Gini coefficient, at a mean of 600", 0, 0.7), map(skewed, grid)
    found = [CutoffGame(delta=loss, income=income).equilibrium() for income in incomes]
    return View(
        *sweep_panels(axis, grid, found, *(all_three(grid, found) if shape == "Uniform" else []))
    )


@explorable(
    alt="With two classes the response rises, and can cross the diagonal three times.",
    rich=Slider("Typical income of the better off", steps(550, 1000, 25), default=750),
    poor=Slider("Share who are poor", steps(0.1, 0.5, 0.1), default=0.3, format=".0%"),
)
def two_classes(rich: float, poor: float) -> View:
    income = rv_histogram(([poor, 0, 1 - poor], [100, 250, rich - 50, rich + 50]), density=False)
    game = CutoffGame(income=income)
    found = game.equilibrium()
    listed = found.to_frame()
    return View(
        crossing_panel(game),
        Panel(
            Axis("Income y", 100, 1100),
            Axis("Share of people in the class", 0, 1, percent=True),
            *income_line(game, found.unprotected, 1100),
            Bars([175, rich], [poor, 1 - poor], color="gray", width=[150, 100]),
            title="Choices in the most masked equilibrium",
        ),
        readouts={
            "Equilibria": str(len(listed)),
            "At home": ", ".join(f"{share:.0%}" for share in listed.at_home),
            "Infections per carrier": ", ".join(f"{rate:.3f}" for rate in listed.transmission),
        },
    )


@explorable(
    alt="A mandate lowers transmission when incomes are unequal. When they are close together, "
    "there is a range of mask costs over which it draws so many out that transmission rises.",
    shape=Choice("Incomes", ["Uniform", "Log-normal"]),
    gini=Slider("Gini coefficient", steps(0.05, 0.3, 0.0125), default=0.1, format=at_least(2)),
    loss=Slider(LOSS_LABEL, [0.3, 0.5, 0.8], default=0.5, format=".0%"),
)
def mandate(shape: str, gini: float, loss: float) -> View:
    income = even(1800 * gini) if shape == "Uniform" else skewed(gini)
    grid = np.linspace(0, 30, 91)
    games = [CutoffGame(protection_cost=k, delta=loss, income=income) for k in grid]
    free = [game.equilibrium() for game in games]
    ruled = [replace(game, mandate=True).equilibrium() for game in games]
    before, after = column(free, "transmission"), column(ruled, "transmission")
    axis = Axis(COST_LABEL, 0, 30)
    return View(
        Panel(
            axis,
            Axis("Share at home", 0, 1, percent=True),
            Line(grid, column(free, "at_home"), "Free choice", color="equilibrium"),
            Line(grid, column(ruled, "at_home"), "Mandate", color="planner", dash="dashed"),
            title="Who stays home",
        ),
        Panel(
            axis,
            Axis("New infections per carrier", 0, 0.5),
            Band(grid, before, np.maximum(before, after), "Mandate raises it", opacity=0.3),
            Line(grid, before, "Free choice", color="equilibrium"),
            Line(grid, after, "Mandate", color="planner", dash="dashed"),
            title="Transmission",
        ),
    )


def _verdict(game: CutoffGame) -> str:
    """Say what a mandate does to a game's transmission."""
    free, ruled = game.equilibrium(), replace(game, mandate=True).equilibrium()
    nothing, lowers, draws_out, raises = _VERDICTS
    if abs(ruled.transmission - free.transmission) < 1e-12:
        return nothing
    if ruled.transmission > free.transmission:
        return raises
    return draws_out if ruled.at_home < free.at_home else lowers


@explorable(
    alt="The region where a mandate raises transmission lies at severe diseases and middling mask "
    "costs. It vanishes when incomes spread so far that the lowest is zero.",
    half_width=Slider(WIDTH_LABEL, HALF_WIDTHS, default=200),
)
def mandate_map(half_width: float) -> View:
    income, kinds = even(half_width), list(_VERDICTS)
    prices, losses = np.linspace(0.05, 29.95, 130), np.linspace(0.02, 1, 100)
    numbers = [
        [
            kinds.index(_verdict(CutoffGame(protection_cost=k, delta=d, income=income)))
            for k in prices
        ]
        for d in losses
    ]
    return View(
        Panel(
            Axis(COST_LABEL, 0, 30),
            Axis(LOSS_LABEL, 0, 1, percent=True),
            Regions(prices, losses, numbers, _VERDICTS),
            *region_labels(prices, losses, numbers, [name[0] for name in kinds]),
            title="What a mandate does to transmission",
        )
    )
