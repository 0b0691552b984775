"""What `plot()` draws for the results of a `DistancingModel`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from epiecon.distancing.gridfree import GridFreeRun
from epiecon.distancing.run import Run
from epiecon.distancing.solution import Solution
from epiecon.explore import Axis, Explorable, HeatMap, Line, Panel, chart
from epiecon.explore.quick import path_panel, telling_days

_CENTURY = 36_500
_UNCHECKED = "Not checked: may be far off"


def plot(result: Solution | Run | GridFreeRun, **options: Any) -> Explorable:
    if isinstance(result, Solution):
        return _policy(result, **options)
    return _epidemic(result, **options)


def _epidemic(
    run: Run | GridFreeRun,
    times: Any = None,
    columns: Sequence[str] = ("infected",),
    log: bool = False,
) -> Explorable:
    path = run.to_arrays(telling_days(run, run.peak_time, run.duration) if times is None else times)
    if path["day"].max() > _CENTURY:
        path = {"year": path.pop("day") / 365} | path
    time = next(iter(path.values()))
    shares = path_panel(path, columns, "Share of the population", log=log)
    activity = Axis("Activity of the susceptible", 0, 1.05, percent=True)
    caution = Panel(shares.x, activity, Line(time, path["activity"], color="vigilance"))
    if run.lowest_activity == 1:
        caution.title = "Activity is never cut"
    if isinstance(run, Run) and not run.checked:
        shares.title = caution.title = _UNCHECKED
    return chart(
        shares,
        caution,
        alt=f"Prevalence peaks at {100 * run.peak_prevalence:.3g}% on day {run.peak_time:,.0f}, "
        f"and the least activity is {run.lowest_activity:.0%} of normal.",
    )


def _policy(solution: Solution, initial: float = 1e-6, immune: float = 0) -> Explorable:
    run = solution.simulate(initial, immune)
    path = run.to_arrays(run._dense_days(400))
    lowest = min(initial, run.peak_prevalence / 100)
    susceptible, infected = np.linspace(0, 1, 101), np.geomspace(lowest, 1, 81)
    cut = 1 - run.solution.activity_at(susceptible, infected[:, None])
    cut = np.ma.masked_where(susceptible + infected[:, None] > 1.02, cut.round(2))
    panel = Panel(
        Axis("Susceptible share S", 0, 1, percent=True),
        Axis("Prevalence I", lowest, 1, log=True, crop=True),
        HeatMap(susceptible, infected, cut, Axis("Cut in activity", 0, 1, percent=True)),
        Line(path["susceptible"], path["infected"], "The epidemic's path", color="ink"),
        title="" if solution.checked else _UNCHECKED,
    )
    return chart(
        panel,
        alt="How far activity is cut at each state. On the epidemic's path, the deepest cut is "
        f"{1 - path['activity'].min():.0%}.",
    )
