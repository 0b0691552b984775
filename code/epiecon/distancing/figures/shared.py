"""What the figures of Chapters 12 to 14 have in common."""

from functools import cache

import numpy as np

from epiecon.distancing import DistancingModel, Run
from epiecon.distancing.policy import Policy
from epiecon.explore import Axis, HeatMap, Line, Panel
from epiecon.explore.marks import Dash, Mark

BASELINE = DistancingModel()
DAYS = np.arange(0, 301, 2)
TIME = Axis("Days", 0, 300)
ACTIVITY = Axis("Activity of the susceptible", 0.2, 1.05, percent=True)
LOOKS: dict[str, tuple[str, str, Dash]] = {
    "no_response": ("No response", "benchmark", "dotted"),
    "equilibrium": ("Equilibrium", "equilibrium", "dashed"),
    "planner": ("Planner", "planner", "solid"),
}


@cache
def epidemic(model: DistancingModel, regime: str) -> Run:
    """Simulate one of the regimes in `LOOKS`."""
    return getattr(model, regime)().simulate()


def curve(model: DistancingModel, regime: str, column: str) -> Line:
    label, color, dash = LOOKS[regime]
    path = epidemic(model, regime).to_frame(DAYS)
    return Line(DAYS, path[column], label, color=color, dash=dash)


def policy_map(solution: Policy, *marks: Mark, title: str = "") -> Panel:
    """Paint how far activity is cut, over the states that can occur."""
    susceptible, infected = np.linspace(0.3, 1, 71), np.geomspace(1e-6, 0.3, 81)
    cut = 1 - solution.activity_at(susceptible, infected[:, None])
    cut = np.ma.masked_where(susceptible + infected[:, None] > 1.02, cut.round(2))
    return Panel(
        Axis("Susceptible share S", 0.3, 1, percent=True),
        Axis("Prevalence I", 1e-6, 0.3, log=True, percent=True, crop=True),
        HeatMap(susceptible, infected, cut, Axis("Cut in activity", 0, 1, percent=True)),
        *marks,
        title=title,
    )
