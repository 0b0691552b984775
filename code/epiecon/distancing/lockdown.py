"""A policy simple enough to choose by hand: one level of activity, for one stretch of days."""

import math

import numpy as np
import pandas as pd
from scipy.integrate import odeint

from epiecon.distancing.grid import Array
from epiecon.distancing.model import DistancingModel
from epiecon.errors import ConvergenceError, check_range

HORIZON = 3000
MOST_DAYS = 3_000_000
_LEFT_OUT = 1e-6  # The share of the cost that may fall after the last row.


def lockdown(
    model: DistancingModel, *, activity: float, start: int, days: int, initial: float = 1e-6
) -> pd.DataFrame:
    """Give an epidemic with one lockdown, by day. `cost` is the discounted cost so far.

    It runs for 3,000 days, or for as many more as it takes for the last `cost` to be the whole.

    >>> round(lockdown(DistancingModel(), activity=1, start=0, days=0).cost.iloc[-1].item(), 5)
    0.02644
    """
    check_range("activity", activity, at_least=model.min_activity, at_most=1)
    check_range("start", start, at_least=0, at_most=MOST_DAYS, integer=True)
    check_range("days", days, at_least=0, at_most=MOST_DAYS - start, integer=True)
    check_range("initial", initial, above=0, below=1)
    decay = model.discount + model.vaccine_rate

    def motion(state: Array, time: float, level: float) -> list[float]:
        s, i = math.exp(min(state[0], 0)), math.exp(min(state[1], 0))
        dying = model.recovery * float(model.fatality_at(i)) * i
        flow = -model.discount * s * math.log(level) - model.death_utility * dying
        passing = model.beta * level
        return [-passing * i, passing * s - model.recovery, dying, math.exp(-decay * time) * flow]

    def extended(rows: Array, last: int, level: float) -> Array:
        times = np.arange(len(rows) - 1, last + 1)
        if times.size < 2:
            return rows
        tolerances = {"rtol": 1e-8, "atol": [1e-10, 1e-10, 1e-8 * initial, 1e-8 * initial]}
        states, report = odeint(
            motion, rows[-1, :4], times, (level,), full_output=True, **tolerances
        )
        if report["message"] != "Integration successful.":
            raise ConvergenceError(f"the lockdown's path failed: {report['message']}")
        return np.vstack([rows[:-1], np.column_stack([states, np.full(times.size, level)])])

    def most_to_come(rows: Array) -> float:
        s, i = np.exp(rows[-1, :2])
        cases = min(s + i, i / (1 - model.r0 * s)) if model.r0 * s < 1 else s + i
        return -model.death_utility * model.fatality[1] * cases * math.exp(-decay * (len(rows) - 1))

    rows = np.array([[math.log1p(-initial), math.log(initial), 0, 0, 1]])
    for last, level in ((start, 1), (start + days, activity), (max(HORIZON, start + days + 1), 1)):
        rows = extended(rows, last, level)
    while most_to_come(rows) > _LEFT_OUT * rows[-1, 3]:
        if len(rows) > MOST_DAYS:
            raise ConvergenceError(
                f"costs were still mounting after {MOST_DAYS:,} days: raise discount or "
                "vaccine_rate, or start with more infected"
            )
        rows = extended(rows, min(2 * (len(rows) - 1), MOST_DAYS), 1)
    rows[:, :2] = np.exp(rows[:, :2])
    columns = ["susceptible", "infected", "dead", "cost", "activity"]
    return pd.DataFrame(rows, columns=columns).rename_axis("day")
