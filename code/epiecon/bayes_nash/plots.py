"""What `plot()` draws for the Bayes–Nash models."""

from typing import Any

import numpy as np

from epiecon.bayes_nash.dynamics import MultitypePath
from epiecon.bayes_nash.game import BayesNashEquilibrium
from epiecon.errors import check_choice
from epiecon.explore import Axis, Explorable, Panel, Points, chart
from epiecon.explore.quick import curves

_LABELS = {
    "infected": "Share of the type infected",
    "susceptible": "Share of the type susceptible",
    "filters": "Share of risk that gets through",
    "infection_rates": "Daily chance of infection",
}


def plot(result: BayesNashEquilibrium | MultitypePath, **options: Any) -> Explorable:
    if isinstance(result, MultitypePath):
        return _path(result, **options)
    return _equilibrium(result, **options)


def _equilibrium(found: BayesNashEquilibrium) -> Explorable:
    panel = Panel(
        Axis("Loss from infection", log=bool(np.all(found.losses > 0))),
        Axis(_LABELS["filters"], 0, 1, percent=True),
        Points(found.losses, found.filters, "Filter", color="vigilance"),
    )
    return chart(panel, alt=f"Each type's filter. The mean is {found.mean_filter:.0%}.")


def _path(path: MultitypePath, measure: str = "infected", log: bool = False) -> Explorable:
    check_choice("measure", measure, _LABELS)
    table = getattr(path, measure).sort_index()
    lines = curves(table.index, {str(name): table[name] for name in table}, log=log)
    panel = Panel(Axis("Day"), Axis(_LABELS[measure], log=log, percent=not log), *lines)
    return chart(panel, alt=f"{_LABELS[measure]}, by day and type.")
