"""Who bears the cost of one more infection, along the planner's path."""

import numpy as np
import pandas as pd

from epiecon.distancing.grid import Array
from epiecon.distancing.run import Run
from epiecon.errors import ParameterError

_POINTS = 3000


def split_price(run: Run) -> pd.DataFrame:
    """Split the planner's price of activity, in days of consumption, along its run, by day.

    `private` is what a person bears herself. `contagion` is the cost of those she infects, and
    `hospitals` the deaths that she adds among other patients. `anyway`, which is negative, is
    the harm that she would have done later if she had escaped today. Each is a present value
    along the path, so they add up to `social`, the grid's price, only within the grid's error.
    That error is a share of the largest part, which for a deadly disease is many times their sum.

    >>> from epiecon import DistancingModel
    >>> parts = split_price(DistancingModel().planner().simulate())
    >>> bool((parts.private < parts.social).loc[:300].all())
    True
    """
    solution, model = run.solution, run.solution.model
    if solution.utilities is not None:
        raise ParameterError("run must follow the planner's policy, from planner().simulate()")
    path = run.to_frame(run._dense_days(_POINTS))
    path = path[path.infected >= solution.grid.prevalence[1]]  # Below, the grid has no price.
    days = path.index.to_numpy()
    s, i, a = path[["susceptible", "infected", "activity"]].to_numpy().T
    social = solution.interpolate(solution.price, s, i)
    decay, catching = model.discount + model.vaccine_rate, model.beta * a * i
    death = -model.recovery * model.death_utility / model.discount
    fatality = model.fatality_at(i)
    added = np.where(i < model.capacity, model.curvature * (fatality - model.fatality[0]), 0)

    def while_infected(flow: Array) -> Array:
        return _present_value(days, np.full(days.size, decay + model.recovery), flow)

    def while_susceptible(flow: Array) -> Array:
        return _present_value(days, decay + catching, flow)

    own = while_infected(death * fatality)
    contagion, hospitals = while_infected(a * s * social / i), while_infected(death * added)
    per_infection = {
        "private": own - while_susceptible(catching * own - np.log(a)),
        "contagion": contagion,
        "hospitals": hospitals,
        "anyway": -while_susceptible(catching * (contagion + hospitals)),
    }
    prices = {name: model.beta * i * cost for name, cost in per_infection.items()}
    return pd.DataFrame(prices | {"social": social}, index=path.index)


def _present_value(days: Array, rate: Array, flow: Array) -> Array:
    """Solve f′ = rate · f − flow backward, from rest at the end."""
    decayed = np.diff(days) * (rate[1:] + rate[:-1]) / 2
    kept = np.exp(-decayed)
    gained = -np.expm1(-decayed) * (flow[1:] + flow[:-1]) / (rate[1:] + rate[:-1])
    values = [flow[-1] / rate[-1]]
    for keep, gain in zip(kept[::-1].tolist(), gained[::-1].tolist(), strict=True):
        values.append(gain + keep * values[-1])
    return np.array(values[::-1])
