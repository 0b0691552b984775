"""A policy simple enough to choose by hand: one level of activity, for one stretch of days."""

import math

import numpy as np
import pandas as pd
from scipy.integrate import odeint

from epiecon.distancing.grid import Array
from epiecon.distancing.model import DistancingModel
from epiecon.errors import ConvergenceError, check_range

HORIZON = 3000


def lockdown(
    model: DistancingModel, *, activity: float, start: int, days: int, initial: float = 1e-6
) -> pd.DataFrame:
    """Give 3,000 days of an epidemic with one lockdown. `cost` is the discounted cost so far.

    >>> round(lockdown(DistancingModel(), activity=1, start=0, days=0).cost.iloc[-1].item(), 5)
    0.02644
    """
    check_range("activity", activity, at_least=model.min_activity, at_most=1)
    check_range("start", start, at_least=0, at_most=HORIZON, integer=True)
    check_range("days", days, at_least=0, at_most=HORIZON - start, integer=True)
    check_range("initial", initial, above=0, below=1)

    def motion(state: Array, time: float, level: float) -> list[float]:
        s, i = math.exp(min(state[0], 0)), math.exp(min(state[1], 0))
        dying = model.recovery * float(model.fatality_at(i)) * i
        flow = -model.discount * s * math.log(level) - model.death_utility * dying
        weight = math.exp(-(model.discount + model.vaccine_rate) * time)
        passing = model.beta * level
        return [-passing * i, passing * s - model.recovery, dying, weight * flow]

    rows = np.empty((HORIZON + 1, 5))
    rows[0] = math.log1p(-initial), math.log(initial), 0, 0, 1
    end = start + days
    for first, last, level in ((0, start, 1), (start, end, activity), (end, HORIZON, 1)):
        if last > first:
            times = np.arange(first, last + 1)
            rows[times, :4], report = odeint(
                motion, rows[first, :4], times, (level,), rtol=1e-8, atol=1e-10, full_output=True
            )
            if report["message"] != "Integration successful.":
                raise ConvergenceError(f"the lockdown's path failed: {report['message']}")
            rows[times, 4] = level
    rows[:, :2] = np.exp(rows[:, :2])
    columns = ["susceptible", "infected", "dead", "cost", "activity"]
    return pd.DataFrame(rows, columns=columns).rename_axis("day")
