"""The figures of Chapter 23."""

import numpy as np

from epiecon.datasets import measles_states
from epiecon.explore import (
    Axis,
    Explorable,
    Label,
    Line,
    Panel,
    Points,
    Rule,
    Sketch,
    Slider,
    View,
    explorable,
    steps,
)
from epiecon.vaccination.game import VaccinationGame
from epiecon.vaccination.plots import COVERAGE, coverages, demand

R0S = [1.5, *range(2, 19)]
COSTS = steps(0.025, 0.45, 0.025)
EAST = ["Brandenburg", "Mecklenburg-Western Pomerania", "Saxony", "Saxony-Anhalt", "Thuringia"]


@explorable(
    alt="For a very contagious disease, an unprotected child's risk barely falls with coverage, "
    "and then drops to zero at herd immunity. Cases in all fall in a straight line.",
    r0=Slider("Reproduction number R₀", R0S, default=15),
)
def risk(r0: float) -> View:
    game = VaccinationGame(r0=r0)
    grid = coverages(game)
    return View(
        Panel(
            COVERAGE,
            Axis("Lifetime chance of infection", 0, 1, percent=True),
            Line(grid, (1 - grid) * game.risk(grid), "All children", color="gray", dash="dashed"),
            Line(grid, game.risk(grid), "An unprotected child", width=3),
        ),
        readouts={
            "Her risk at 80% coverage": f"{game.risk(0.8):.0%}",
            "Coverage that ends the disease": f"{1 - 1 / r0:.1%}",
        },
    )


def guess_the_risk() -> Explorable:
    return risk.asking(Sketch("An unprotected child", start=0.05))


@explorable(
    alt="Free choice stops where a dose's worth to one child meets its price, short of the "
    "coverage with the least cost. Only a subsidy of the whole cost closes the gap.",
    cost=Slider("Cost of a dose k", COSTS, default=0.3, format=".3f"),
    paid=Slider("Share of it that is subsidized", steps(0, 1, 0.1), default=0, format=".0%"),
    r0=Slider("Reproduction number R₀", [2, 5, 15], default=2),
)
def choice(cost: float, paid: float, r0: float) -> View:
    game = VaccinationGame(r0=r0, relative_cost=cost)
    free, best, grid = game.equilibrium(paid * cost), game.optimum(), coverages(game)
    return View(
        demand(free, (1 - paid) * cost, "Free choice"),
        Panel(
            COVERAGE,
            Axis("Cost per birth K", 0, 1),
            Line(grid, game.cost(grid), "Doses and infections", color="planner"),
            Points(best.coverage, best.cost, "Optimum", color="planner", size=6, hollow=True),
            Points(free.coverage, free.cost, color="equilibrium", size=5),
            title="Everyone's view",
        ),
        readouts={
            "Free choice": f"{free.coverage:.1%}",
            "Optimum": f"{best.coverage:.1%}",
            "Children infected": f"{free.infections:.1%}",
        },
    )


@explorable(
    alt="As a vaccine improves, the protected share rises. Coverage rises at first, and can then "
    "fall, since fewer doses do the same work.",
    r0=Slider("Reproduction number R₀", R0S, default=3),
    cost=Slider("Cost of a dose k", [0.01, 0.05, 0.1, 0.2, 0.3], default=0.1),
)
def efficacy(r0: float, cost: float) -> View:
    chances = np.linspace(0.005, 1, 200)
    games = [VaccinationGame(r0=r0, relative_cost=cost, efficacy=each) for each in chances]
    free = np.array([game.equilibrium().coverage for game in games])
    return View(
        Panel(
            Axis("Efficacy η", 0, 1, percent=True),
            Axis("Share of children, under free choice", 0, 1, percent=True),
            Rule(y=1 - 1 / r0, text="herd immunity"),
            Line(chances, free, "Vaccinated", color="equilibrium", width=3),
            Line(chances, chances * free, "Protected", color="recovered", dash="dashed"),
        ),
        readouts={"Least efficacy that can end the disease": f"{1 - 1 / r0:.0%}"},
    )


def first_doses(unrecorded: float) -> np.ndarray:
    """Give each state's coverage, if children with no record have this share of the others'."""
    states = measles_states()
    return np.asarray(states.first_dose * (1 - (1 - unrecorded) * (1 - states.with_record)))


@explorable(
    alt="The five eastern states have the highest coverage and few cases. Among the others, cases "
    "vary widely at the same coverage.",
    unrecorded=Slider(
        "Coverage without a record, over that with one", steps(0, 1, 0.05), default=1, format=".0%"
    ),
)
def measles(unrecorded: float) -> View:
    states, doses = measles_states(), first_doses(unrecorded)
    rate = (states.cases / states.cases.sum() / states.population_share).to_numpy()
    east, worst = states.index.isin(EAST), rate.argmax()
    groups = {"East": (east, "teal"), "West and Berlin": (~east, "amber")}
    return View(
        Panel(
            Axis("Children entering school with a first dose", 0.8, 1, percent=True),
            Axis("Cases a person, over the national rate", 0, 3),
            Rule(x=1 - 1 / 15, text="herd immunity at R₀ = 15"),
            *(
                Points(doses[own], rate[own], name, color=hue, names=list(states.index[own]))
                for name, (own, hue) in groups.items()
            ),
            Label(doses[worst], rate[worst], states.index[worst]),
        ),
        readouts={"States past the line": f"{(doses > 1 - 1 / 15).sum()} of {len(doses)}"},
    )
