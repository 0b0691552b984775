"""One epidemic under a solved policy."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from epiecon.distancing import paths
from epiecon.distancing.grid import Array
from epiecon.distancing.parameters import Parameters
from epiecon.distancing.policy import Policy
from epiecon.errors import ConvergenceError
from epiecon.inputs import read_days
from epiecon.results import Columns, PathResult

_MAX_DEFAULT_ROWS = 20_000
_MAX_STEPS = 200_000
_EXTINCT = 1e-12


@dataclass(frozen=True, kw_only=True, eq=False)
class Run(PathResult):
    """One epidemic of a `DistancingModel`, from its first cases to its end.

    The costs and `expected_deaths` allow for the vaccine. The rest describe the case in which it
    never comes. A cost V is in units of utility: see `welfare_loss`.

    - `checked`: whether these outcomes passed the solver's checks. If not, they may be far off.
    - `sensitivity`: their estimated relative error, or None if they were not checked.
    - `realized_cost`: the discounted costs, added up along the path.
    - `promised_cost`: what the value function said, at the start, that they would be.
    - `cost`: the realized cost, except that the paper's first-order scheme gives the promised one.
    - `peak_prevalence`: the largest share of the population infected at once.
    - `peak_time`: the day on which that happens.
    - `final_size`: the share ever infected, with the first cases and without those first immune.
    - `deaths`, `expected_deaths`: the share who die, without and with the chance of a vaccine.
    - `duration`: the days until prevalence is under one in a trillion and falling.
    - `solution`: the `Solution` whose policy was followed.

    The columns of `to_frame` are the shares `susceptible`, `infected`, `recovered` and `dead`,
    the `incidence` as a share per day, and the `activity` of the susceptible as a share of normal.
    `plot(times=None, columns=("infected",), log=False)` draws some of them beside activity.

    >>> from epiecon import DistancingModel
    >>> run = DistancingModel().simulate()
    >>> round(run.peak_prevalence, 3), round(run.to_frame().activity.min().item(), 2)
    (0.061, 0.58)
    """

    checked: bool = False
    sensitivity: float | None = None
    cost: float
    realized_cost: float
    promised_cost: float
    peak_prevalence: float
    peak_time: float
    final_size: float
    deaths: float
    expected_deaths: float
    duration: float
    solution: Policy = field(repr=False)
    _record: Array = field(repr=False)

    @property
    def welfare_loss(self) -> float:
        """The share of consumption, given up forever, that costs as much as the epidemic."""
        return -math.expm1(-self.cost)

    @property
    def lowest_activity(self) -> float:
        """The least activity of the susceptible, as a share of normal. At 1, nothing was done."""
        return float(self.to_arrays(self._dense_days(4000))["activity"].min())

    @property
    def notes(self) -> tuple[str, ...]:
        """What to know before relying on this run: that it is unchecked, or its policy idle."""
        found = [] if self.checked else ["Not checked: these outcomes may be far off."]
        if self.solution.model.min_activity == 1:
            found.append("No policy or tax can do anything: min_activity is 1.")
        elif self.lowest_activity == 1:
            found.append("The policy does nothing: on this path, activity's price never passes 1.")
        return tuple(found)

    def to_arrays(self, times: Any = None) -> Columns:
        """Give the columns of `to_frame` as NumPy arrays, with time first. It needs no pandas."""
        if times is None:
            gap = math.ceil(self.duration / _MAX_DEFAULT_ROWS)
            days = np.arange(0, self.duration, float(gap))
        else:
            days = read_days(times)
        steps, states, rates = np.split(self._record, [1, 1 + paths.STATES], axis=1)
        within = np.minimum(days, self.duration)
        log_s, log_i, dead = _between(steps[:, 0], states[:, :3], rates[:, :3], within).T
        log_i += (days - within) * rates[-1, 1]  # Afterward, prevalence fades at a steady rate.
        susceptible, infected = np.exp(np.minimum([log_s, log_i], 0))
        activity = self.solution.activity_at(susceptible, infected)
        return path_columns(self.solution.model, days, susceptible, infected, dead, activity)

    def _dense_days(self, count: int) -> Array:
        """Give at least `count` days, close where much happens, by cutting up the path's steps."""
        steps = self._record[:, 0]
        parts = math.ceil(count / (steps.size - 1))
        return np.interp(np.arange(parts * (steps.size - 1) + 1) / parts, range(steps.size), steps)


def follow(policy: Policy, initial: float, immune: float) -> Run:
    """Follow a policy to the end, without checking it."""
    model, layout, lowest = policy.model, policy._layout, float(policy.grid.prevalence[1])
    susceptible, extinct = 1.0 - initial - immune, min(_EXTINCT, lowest / 100)
    start = np.array([math.log(susceptible), math.log(initial), 0, 0, 0])
    rates = (model.beta, model.recovery, model.discount, model.vaccine_rate)
    harms = (model.death_utility, *model.fatality, model.capacity, model.curvature)
    disease = paths.Disease(*map(float, (*rates, *harms, model.min_activity)))
    methods = paths.EXPLICIT, paths.IMPLICIT
    record = np.empty((_MAX_STEPS, 1 + 2 * paths.STATES))  # Only the rows written take memory.
    rows = paths.follow(disease, policy.price, layout, start, extinct, methods, record)
    if not rows:
        raise ConvergenceError(
            f"the epidemic had not ended after {_MAX_STEPS:,} steps under this policy: "
            "solve on a finer grid, with order=2"
        )
    record = record[:rows].copy()
    peak_time, _, log_peak = record[record[:, 2].argmax(), :3].tolist()
    duration, log_escaped, _, deaths, expected, realized = record[-1, :6].tolist()
    # A policy can hold activity down after the disease has all but gone, and that still costs.
    escaped, decay = math.exp(log_escaped), model.discount + model.vaccine_rate
    last_price = paths.read(policy.price, layout, escaped, extinct)
    held_back = -model.discount * escaped * math.log(model.best_activity(last_price))
    realized += held_back * math.exp(-decay * duration) / decay
    promised = float(paths.read(policy.value, layout, susceptible, initial))
    return Run(
        cost=promised if policy.scheme == "first order" else realized,
        realized_cost=realized,
        promised_cost=promised,
        peak_prevalence=math.exp(log_peak),
        peak_time=peak_time,
        final_size=initial - susceptible * math.expm1(log_escaped - start[0].item()),
        deaths=deaths,
        expected_deaths=expected,
        duration=duration,
        solution=policy,
        _record=record,
    )


def path_columns(
    model: Parameters,
    days: Array,
    susceptible: Array,
    infected: Array,
    dead: Array,
    activity: Array,
) -> Columns:
    return {
        "day": days,
        "susceptible": susceptible,
        "infected": infected,
        "recovered": 1 - susceptible - infected - dead,
        "dead": dead,
        "incidence": model.beta * activity * susceptible * infected,
        "activity": activity,
    }


def _between(steps: Array, states: Array, rates: Array, days: Array) -> Array:
    """Interpolate with the cubic that has the recorded states and rates at both ends of a step."""
    k = np.clip(np.searchsorted(steps, days) - 1, 0, steps.size - 2)
    length = (steps[k + 1] - steps[k])[:, None]
    x, change = (days - steps[k])[:, None] / length, states[k + 1] - states[k]
    bend = (1 - x) * (length * rates[k] - change) - x * (length * rates[k + 1] - change)
    return states[k] + x * change + x * (1 - x) * bend
