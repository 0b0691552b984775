"""Where an endemic disease settles, and how it moves when it is near there."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon.errors import ConvergenceError, ParameterError
from epiecon.results import Result, as_frame

if TYPE_CHECKING:
    import pandas as pd

    from epiecon.endemic.model import EndemicSIR


@dataclass(frozen=True, kw_only=True)
class EndemicState(Result):
    """The shares `susceptible`, `infected` and `recovered` at which a `model` stands still.

    `incidence` is the share infected each day, and `vigilant` says whether anyone takes care.
    `jacobian` holds the slopes of S' and I' in S and I there.
    """

    model: Any
    susceptible: float
    infected: float
    recovered: float
    incidence: float
    vigilant: bool
    jacobian: tuple[tuple[float, float], tuple[float, float]]

    @property
    def eigenvalues(self) -> tuple[complex, ...]:
        """The daily growth rates of small deviations, the slowest to fade first."""
        return tuple(np.sort_complex(np.linalg.eigvals(self.jacobian))[::-1].tolist())

    @property
    def period(self) -> float:
        """The days between small waves. Infinite if deviations fade with no waves."""
        frequency = abs(self.eigenvalues[0].imag)
        return 2 * math.pi / frequency if frequency else math.inf

    @property
    def half_life(self) -> float:
        """The days that the slowest small deviation takes to halve. Infinite at R₀ = 1."""
        rate = -self.eigenvalues[0].real
        return math.log(2) / rate if rate > 0 else math.inf

    def seasonal_gain(self, period: ArrayLike = 365) -> Any:
        """Give the percent swing in prevalence for each percent by which β swings every `period`.

        It is exact in the limit of faint seasons.
        """
        if not self.infected:
            raise ParameterError("the disease dies out, so it has no seasonal swing")
        days = np.asarray(period, dtype=float)
        if not (days > 0).all():
            raise ParameterError(f"period must be above 0, not {period!r}")
        (a, b), (c, d) = self.jacobian
        s = 2j * math.pi / days
        push = self.model.recovery * (self.model.phi if self.vigilant else 1)
        return np.abs(push * (s - a - c) / ((s - a) * (s - d) - b * c))

    def to_frame(self) -> "pd.DataFrame":
        """Give a row for each compartment."""
        names = ["susceptible", "infected", "recovered"]
        return as_frame({"compartment": names, "share": [getattr(self, name) for name in names]})


def settle(model: "EndemicSIR") -> EndemicState:
    r, waning, threshold = model.recovery, model.waning, model.game.threshold
    infected = max(0, 1 - 1 / model.r0) * waning / (r + waning)
    vigilant = infected > threshold
    if vigilant:
        infected = _vigilant_prevalence(model, infected)
    passing = float(model.game.passing_rate(infected))
    susceptible = r / passing if infected else 1.0
    hazard = passing * infected
    # How fast incidence rises with prevalence, at a given susceptible share.
    rise = r * (model.phi if vigilant else 1) if infected else model.beta
    return EndemicState(
        model=model,
        susceptible=susceptible,
        infected=infected,
        recovered=r * infected / waning,
        incidence=r * infected,
        vigilant=vigilant,
        jacobian=((-hazard - waning, -rise - waning), (hazard, rise - r)),
    )


def _vigilant_prevalence(model: "EndemicSIR", most: float) -> float:
    """Solve r/B + (1 + r/ω)I = 1. It is convex in ln I, so Newton's method descends to the root."""
    damping, floor = 1 - model.phi, math.log(model.game.threshold)
    level = min(math.log(most), floor + math.log(model.r0) / damping)
    for _ in range(200):
        needed = math.exp(damping * (level - floor)) / model.r0
        others = (1 + model.recovery / model.waning) * math.exp(level)
        excess = needed + others - 1
        level -= excess / (damping * needed + others)
        if excess < 1e-14:
            return math.exp(level)
    raise ConvergenceError(f"the steady state of {model} was not found")
