"""What `plot()` draws for an endemic disease."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from epiecon.endemic.run import EndemicRun
from epiecon.endemic.state import EndemicState
from epiecon.explore import Axis, Explorable, Line, Panel, Points, chart
from epiecon.explore.quick import epidemic_panels
from epiecon.sir.plots import SHARES


def plot(result: EndemicRun | EndemicState, **options: Any) -> Explorable:
    if isinstance(result, EndemicRun):
        return _path(result, **options)
    alt = f"The disease settles with {result.infected:.2%} infected."
    return chart(crossing(result, **options), alt=alt)


def _path(
    run: EndemicRun, times: Any = None, columns: Sequence[str] | None = None, log: bool = False
) -> Explorable:
    if times is None:
        times = np.union1d(np.linspace(0, run.duration, 1500), [run.peak_time])
    return chart(
        *epidemic_panels(run.to_arrays(times), SHARES, columns, log),
        alt=f"Prevalence peaks at {run.peak_prevalence:.1%} on day {run.peak_time:,.0f}, and "
        f"there are {run.infections:.2f} infections a person by day {run.duration:,.0f}.",
    )


def crossing(state: EndemicState, highest: float | None = None) -> Panel:
    """Draw the two conditions of a steady state, for prevalence up to `highest`."""
    model = state.model
    most = model.waning / (model.recovery + model.waning)
    highest = highest or most
    infected = np.union1d(np.linspace(0, 1, 150) ** 3 * highest, [state.infected])
    return Panel(
        Axis("Prevalence I", 0, highest, percent=True, crop=True),
        Axis("Susceptible share S", 0, 1, percent=True, crop=True),
        Line([0, most], [1, 0], "Immunity stands still", color="recovered", dash="dashed"),
        Line(
            infected, model.recovery / model.game.passing_rate(infected), "Prevalence stands still"
        ),
        Points(state.infected, state.susceptible, "Steady state", size=5),
    )
