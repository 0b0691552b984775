"""The figures of Chapter 13."""

from functools import cache

import numpy as np
from matplotlib.figure import Figure
from scipy.linalg import solve

from epiecon.distancing import Solution, gridfree, textbook
from epiecon.distancing.figures.shared import BASELINE, epidemic, policy_map
from epiecon.distancing.grid import Array, Grid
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
    color,
    drawing,
    explorable,
    log_steps,
)
from epiecon.explore.formats import at_least

SEED = (1 - 1e-6, 1e-6)
SIZES = (25, 50, 100, 200, 400)
_TICKS: dict[float, str] = {size: str(size) for size in SIZES}
_SHARES = {1e-6: "0.0001%", 1e-4: "0.01%", 1e-2: "1%"}
_FIRST_GUESSES = [percent / 100 for percent in range(30, 101, 5)]
OUTCOMES = {"Cost V": "cost", "Peak prevalence": "peak_prevalence", "Final size": "final_size"}


@drawing(
    alt="From any node the chain can jump left, up or down, and never right. Columns to the left "
    "are solved before it, and columns to the right are not needed."
)
def stencil() -> Figure:
    figure = Figure(figsize=(3.6, 2.1))
    axes = figure.add_subplot(xlim=(-0.5, 6.5), ylim=(-0.5, 4.5), xticks=[], yticks=[])
    axes.set(xlabel="Susceptible share S", ylabel="Prevalence I")
    for column in range(7):
        hue = color("planner" if column < 3 else "ink" if column == 3 else "gray")
        axes.plot([column] * 5, range(5), "o", ms=4, mec=hue, mfc=hue if column <= 3 else "none")
    jumps = [(2, 2, "susceptible"), (3, 3, "infected"), (3, 1, "recovered")]
    for x, y, name in jumps:
        arrow = {"arrowstyle": "->", "color": color(name), "lw": 1.6, "shrinkA": 4, "shrinkB": 4}
        axes.annotate("", (x, y), (3, 2), arrowprops=arrow)
    axes.text(2.75, 2.3, "always", color=color("susceptible"), ha="right", size=9)
    axes.text(3.2, 2.4, "if I is rising", color=color("infected"), size=9)
    axes.text(3.2, 1.4, "if I is falling", color=color("recovered"), size=9)
    return figure


def toll_road(steps: int, scheme: str) -> tuple[Array, Array]:
    """Solve V = toll − V′ on [0, 1] with V(0) = 0, where the toll is 1 from 0.4 to 0.6."""
    x = np.linspace(0, 1, steps + 1)
    toll = np.clip((0.1 - np.abs(x - 0.5)) * steps + 0.5, 0, 1)  # Its mean around each node.
    slope = steps * (np.eye(steps + 1) - np.eye(steps + 1, k=-1))
    if scheme == "central":
        slope[1:-1] = steps / 2 * (np.eye(steps + 1, k=1) - np.eye(steps + 1, k=-1))[1:-1]
    return x, solve(np.eye(steps + 1) + slope, toll)


@explorable(
    alt="Upwind differences round off the true value's corners. Central differences zigzag, and "
    "give negative costs where the true cost is zero.",
    steps=Slider("Steps in the grid", range(8, 65, 4), default=12),
)
def upwind(steps: int) -> View:
    x = np.linspace(0, 1, 201)
    exact = np.exp(np.minimum(x, 0.6) - x) - np.exp(np.minimum(x, 0.4) - x)
    panels, readouts = [], {}
    for scheme, hue in (("upwind", "planner"), ("central", "red")):
        nodes, value = toll_road(steps, scheme)
        panels.append(
            Panel(
                Axis("Distance from home x", 0, 1),
                Axis("Cost to come V", -0.08, 0.26),
                Span(0.4, 0.6, "Toll"),
                Line(x, exact, "Exact", color="gray", dash="dashed"),
                Line(nodes, value, color=hue, width=1.6),
                Points(nodes, value, color=hue, size=2.4),
                title=f"{scheme.capitalize()} differences",
            )
        )
        readouts[f"Least cost, {scheme}"] = f"{value.min():.4f}"
    return View(*panels, readouts=readouts)


@cache
def rounds(first: float = 1) -> list[Solution]:
    """Give the policy and the cost in each round of policy iteration, on a small grid."""
    grid = Grid(50, 200)
    return [
        Solution(model=BASELINE, grid=grid, scheme="first order", value=value, price=1 / activity)
        for activity, value in textbook.planner_rounds(BASELINE, grid, first)
    ]


@explorable(
    alt="From full activity, the first improvement is far too strict and the second too lax. From "
    "any start the policy soon settles, and the excess cost collapses.",
    number=Slider("Round", range(8), default=1),
    first=Slider("Activity in round 0", _FIRST_GUESSES, default=1, format=".0%"),
)
def iteration(number: int, first: float = 1) -> View:
    solutions = rounds(first)
    excess = np.array([(one.value - solutions[-1].value).max() for one in solutions[:8]])
    return View(
        policy_map(solutions[number], title="The policy being evaluated"),
        Panel(
            Axis("Round", 0, 7, ticks={n: str(n) for n in range(8)}),
            Axis("Largest excess over the least cost", log=True),
            Line(range(8), excess, color="gray"),
            Points([number], [excess[number]], color="planner", size=5),
            title="How far from the best",
        ),
        readouts={"Cost from the first day": f"{solutions[number].value_at(*SEED):.6f}"},
    )


@explorable(
    alt="If the chain may jump to zero, a coarse bottom of the grid makes eradication look cheap "
    "and the cost far too low. Without that jump, the cost hardly depends on the grid.",
    middle=Slider("Middle node c", log_steps(1e-5, 5e-3), default=5e-3, format=at_least(5)),
    allowed=Toggle("The chain may jump to I = 0", default=True),
)
def eradication(middle: float, allowed: bool) -> View:
    solution = BASELINE.planner(Grid(100, 400, middle=middle, eradication=allowed), order=1)
    accurate, run = epidemic(BASELINE, "planner"), solution.simulate()
    infected = np.geomspace(1e-6, 0.1, 120)
    true = accurate.solution.value_at(1 - infected, infected)
    return View(
        policy_map(solution, title="The policy"),
        Panel(
            Axis("Prevalence I, with nobody immune", 1e-6, 0.1, log=True, ticks=_SHARES),
            Axis("Cost V", 0, 0.02),
            Line(infected, true, "Accurate", color="gray", dash="dashed"),
            Line(infected, solution.value_at(1 - infected, infected), "This grid", color="planner"),
            title="The cost that it promises",
        ),
        readouts={
            "Promised cost": f"{run.cost:.4f}",
            "Cost of really following it": f"{run.realized_cost:.4f}",
        },
    )


@cache
def errors(regime: str) -> dict[str, dict[str, Array]]:
    """Give each scheme's relative error in each outcome, on grids of `SIZES` steps in S."""
    exact = gridfree.solve(epidemic(BASELINE, regime))
    found = {}
    for name, order, crowding in (("First order", 1, 0), ("Second order", 2, 3)):
        grids = [Grid(size, 4 * size, crowding=crowding) for size in SIZES]
        runs = [getattr(BASELINE, regime)(grid, order).simulate() for grid in grids]
        outcomes = {key: np.array([getattr(run, key) for run in runs]) for key in OUTCOMES.values()}
        outcomes["cost"] = np.array([run.solution.value_at(*SEED) for run in runs])
        found[name] = {key: values / getattr(exact, key) - 1 for key, values in outcomes.items()}
    return found


@explorable(
    alt="Each doubling of the grid halves the first-order error in cost, and cuts the much smaller "
    "second-order error by three or four.",
    regime=Choice("Problem", {"Planner": "planner", "Equilibrium (Chapter 14)": "equilibrium"}),
    outcome=Choice("Outcome", OUTCOMES),
)
def convergence(regime: str, outcome: str) -> View:
    first, second = (np.abs(one[outcome]) for one in errors(regime).values())
    return View(
        Panel(
            Axis("Steps in S (four times as many in I)", log=True, low=22, high=450, ticks=_TICKS),
            Axis("Relative error", 1e-8, 0.1, log=True),
            Rule(y=1e-3, text="0.1%"),
            Line(SIZES, first, "First order", color="amber", dash="dashed"),
            Points(SIZES, first, color="amber"),
            Line(SIZES, second, "Second order", color="planner"),
            Points(SIZES, second, color="planner"),
        ),
        readouts={
            "First order on 100 × 400": f"{first[2]:.4%}",
            "Second order": f"{second[2]:.4%}",
        },
    )
