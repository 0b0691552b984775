"""A policy and its cost as tables, and how to read them between the nodes."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from epiecon.distancing import paths
from epiecon.distancing.grid import CROWDED_ABOVE, FOCUS_WEIGHT, Array, Grid
from epiecon.distancing.parameters import Parameters
from epiecon.errors import ParameterError


@dataclass(frozen=True, kw_only=True, eq=False)
class Policy:
    """The part of a `Solution` that a path needs. That class documents each field."""

    model: Parameters
    grid: Grid
    scheme: str
    value: Array = field(repr=False)
    price: Array = field(repr=False)
    utilities: tuple[Array, Array] | None = field(default=None, repr=False)

    @property
    def activity(self) -> Array:
        """The activity of the susceptible at each node, as a share of normal."""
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

    @cached_property
    def _layout(self) -> paths.Layout:
        grid = self.grid
        across = (*(grid.focus or (0, math.inf)), FOCUS_WEIGHT, *grid._susceptible_axis)
        up = (grid.shift, grid.crowding, CROWDED_ABOVE, *grid._prevalence_axis)
        return paths.Layout(*map(float, (*across, *up)))
