"""A policy and its cost, at every state of a grid."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.integrate import RK45

from epiecon.distancing import paths
from epiecon.distancing.grid import CROWDED_ABOVE, Array, Grid
from epiecon.distancing.run import Run
from epiecon.errors import ConvergenceError, ParameterError, check_range

if TYPE_CHECKING:
    from epiecon.distancing.model import DistancingModel

# SciPy's Dormand–Prince coefficients, in a compiled loop: solve_ivp would cost many solves.
_TABLEAU = np.zeros((8, 7))
_TABLEAU[:6, :5], _TABLEAU[6, :6], _TABLEAU[7] = RK45.A, RK45.B, RK45.E


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """Tables with a row for each S and a column for each I of `grid`.

    `value` is the cost V of the epidemic from each state on. `price` is the marginal cost of
    activity, in days of consumption, and activity is its reciprocal, clipped. Where people choose
    for themselves, `utilities` holds the values of a susceptible and of an infected person.

    `scheme` is "first order", "second order" or, where that failed to converge, "extrapolated".
    `grid` is finer than the one asked for if the solver had to refine it. `sensitivity`
    estimates, from the last three grids, how much a halving of the steps changes the cost, peak,
    final size or deaths of the default `simulate()`. It is relative, or None if not checked.

    >>> from epiecon import DistancingModel
    >>> solution = DistancingModel().planner()
    >>> solution.scheme, round(float(solution.activity_at(0.8, 0.04)), 2)
    ('second order', 0.61)
    """

    model: "DistancingModel"
    grid: Grid
    scheme: str
    sensitivity: float | None = None
    value: Array = field(repr=False)
    price: Array = field(repr=False)
    utilities: tuple[Array, Array] | None = field(default=None, repr=False)

    @property
    def activity(self) -> Array:
        return self.model.best_activity(self.price)

    def activity_at(self, susceptible: ArrayLike, prevalence: ArrayLike) -> Array:
        """Give the policy at any states."""
        return self.model.best_activity(self.interpolate(self.price, susceptible, prevalence))

    def value_at(self, susceptible: ArrayLike, prevalence: ArrayLike) -> Array:
        """Give the cost V at any states."""
        return self.interpolate(self.value, susceptible, prevalence)

    def interpolate(self, table: Array, susceptible: ArrayLike, prevalence: ArrayLike) -> Array:
        """Read a table on this grid at any states. Between I = 0 and the next node, it is flat."""
        if np.shape(table) != self.grid.shape:
            raise ParameterError(f"table must have shape {self.grid.shape}, not {np.shape(table)}")
        s, i = np.broadcast_arrays(np.asarray(susceptible, float), np.asarray(prevalence, float))
        if not ((s >= 0) & (s <= 1) & (i >= 0) & (i <= 1)).all():
            raise ParameterError("susceptible and prevalence must be shares from 0 to 1")
        values = paths.read_all(table, self._layout, s.flatten(), i.flatten()).reshape(s.shape)
        if (i == 0).any():
            return np.where(i == 0, np.interp(s, self.grid.susceptible, table[:, 0]), values)
        return values

    def simulate(self, initial: float = 1e-6, immune: float = 0) -> Run:
        """Follow the policy to the end, from the shares `initial` infected and `immune`."""
        lowest = float(self.grid.prevalence[1])
        check_range("initial", initial, above=0, below=1)
        check_range("initial (on this grid)", initial, at_least=lowest)
        check_range("immune", immune, at_least=0, below=1 - initial)
        susceptible, layout = 1.0 - initial - immune, self._layout
        start = np.array([math.log(susceptible), math.log(initial), 0, 0, 0])
        model = self.model
        rates = (model.beta, model.recovery, model.discount, model.vaccine_rate)
        harms = (model.death_utility, *model.fatality, model.capacity, model.curvature)
        disease = paths.Disease(*map(float, (*rates, *harms, model.min_activity)))
        for room in (5000, paths.MAX_STEPS):
            record = np.empty((room, 1 + 2 * paths.STATES))
            if rows := paths.follow(disease, self.price, layout, start, _TABLEAU, record):
                break
        else:
            raise ConvergenceError(f"the epidemic had not ended after {paths.MAX_STEPS:,} steps")
        record = record[:rows].copy()
        peak_time, _, log_peak = record[record[:, 2].argmax(), :3].tolist()
        duration, log_escaped, _, deaths, expected, realized = record[-1, :6].tolist()
        # A policy can hold activity down after the disease has all but gone, and that still costs.
        escaped, decay = math.exp(log_escaped), model.discount + model.vaccine_rate
        last_price = paths.read(self.price, layout, escaped, paths.EXTINCT)
        held_back = -model.discount * escaped * math.log(model.best_activity(last_price))
        realized += held_back * math.exp(-decay * duration) / decay
        promised = paths.read(self.value, layout, susceptible, float(initial))
        return Run(
            cost=promised if self.scheme == "first order" else realized,
            realized_cost=realized,
            peak_prevalence=math.exp(log_peak),
            peak_time=peak_time,
            final_size=initial - susceptible * math.expm1(log_escaped - start[0].item()),
            deaths=deaths,
            expected_deaths=expected,
            duration=duration,
            solution=self,
            _record=record,
        )

    def to_frame(self) -> pd.DataFrame:
        """Give the cost and the policy, with a row for each node."""
        axes = [self.grid.susceptible, self.grid.prevalence]
        index = pd.MultiIndex.from_product(axes, names=["susceptible", "infected"])
        return pd.DataFrame({"value": self.value.ravel(), "activity": self.activity.ravel()}, index)

    @property
    def _layout(self) -> paths.Layout:
        grid = self.grid
        return paths.Layout(grid.shift, float(grid.crowding), CROWDED_ABOVE, grid.spacing)
