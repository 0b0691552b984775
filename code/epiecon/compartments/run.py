"""Follow a system of flows through time."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from epiecon.compartments.flows import TIME, Array, System
from epiecon.compartments.stepper import Curve, Knot, knots
from epiecon.errors import ConvergenceError, ParameterError
from epiecon.inputs import read_days
from epiecon.results import Columns, PathResult
from epiecon.sir.epidemic import every_day

MOST_STEPS = 50_000
DERIVED = ("day", "infected", "incidence", "infections")
_NEGLIGIBLE, _SETTLED = 1e-9, 1e-6


@dataclass(frozen=True, kw_only=True, eq=False)
class CompartmentRun(PathResult):
    """An epidemic in a `Compartments` model, up to day `duration`, in shares of the population.

    The infected compartments together are highest, at `peak_prevalence`, on day `peak_time`.
    `infections` counts all cases so far, the first ones included, and passes one if people are
    infected again. `over` says whether the disease has died out.

    The path has a column for each compartment, and `infected`, daily `incidence` and `infections`.
    """

    duration: float
    peak_time: float
    peak_prevalence: float
    infections: float
    over: bool
    _system: System = field(repr=False)
    _curve: Curve = field(repr=False)

    @property
    def names(self) -> list[str]:
        """The compartments."""
        return list(self._system.names)

    @property
    def final_size(self) -> float:
        """Infections per person in the end. An epidemic that is not `over` has none."""
        if not self.over:
            raise ParameterError(
                f"there is no final size, since the epidemic is not over on day "
                f"{self.duration:,.0f}. `infections` counts the cases so far."
            )
        return self.infections

    def to_arrays(self, times: Any = None) -> Columns:
        days = every_day(self.duration) if times is None else read_days(times)
        days = days.clip(max=self.duration) if times is None else days
        curve = self._curve
        if days.max(initial=0) > curve.days[-1]:
            curve = follow(self._system, curve.states[0, :-1], days.max())._curve
        # An emptied compartment can round to just below zero.
        *shares, infections = curve(days).clip(min=0).T
        states, system = np.transpose(shares), self._system
        incidence = [
            system.rates(day, state) @ system.infecting
            for day, state in zip(days.tolist(), states, strict=True)
        ]
        return {
            "day": days,
            **dict(zip(system.names, shares, strict=True)),
            "infected": states @ system.infected,
            "incidence": np.array(incidence),
            "infections": infections,
        }


def follow(system: System, start: Array, days: float | None) -> CompartmentRun:
    """Solve up to day `days`, or else until the disease dies out or settles."""
    moves = np.vstack([system.moves, system.infecting])
    infected = np.append(system.infected, False)
    first = np.append(start, start @ system.infected)
    # A trough of any depth sets the day of the next wave, so the infected are followed far down.
    floor = np.where(infected, 1e-100, 1e-6 * min(first[-1] or 1, 1e-3))
    # A step of at most a day cannot jump over a brief policy.
    longest = 1.0 if TIME in system.needed else np.inf
    steps: list[Knot] = []
    for knot in knots(lambda day, x: moves @ system.rates(day, x[:-1]), first, floor, longest):
        steps.append(knot)
        _check_shares(system, knot)
        if len(steps) > 1 and (knot.day >= days if days is not None else _is_quiet(system, steps)):
            return _summary(system, steps, knot.day if days is None else days)
        if len(steps) > MOST_STEPS:
            break
    raise ConvergenceError(
        f"{MOST_STEPS:,} steps reached only day {steps[-1].day:,.6g}. "
        "Give `days` a smaller number than that, or slow the fastest flow."
    )


def _check_shares(system: System, knot: Knot) -> None:
    shares = knot.state[:-1]
    if shares.min() < -1e-8:
        raise ParameterError(
            f"{system.names[shares.argmin()]} falls below zero by day {knot.day:.4g}. Each flow "
            "must be at least zero, and must stop when the compartment that it leaves is empty."
        )


def _is_quiet(system: System, steps: list[Knot]) -> bool:
    """Whether nothing is left to happen: the disease is gone for good, or it has settled."""
    _, state, slope, _ = knot = steps[-1]
    if _is_over(system, knot):
        return True
    # Those who pile up, as the dead do, have no bearing on the rest.
    active = np.append(~system.sinks, False)
    recent = np.array([steps[len(steps) * 9 // 10 - 1].state - state, slope * knot.day / 10])
    return bool((np.abs(recent) <= _SETTLED * state + 1e-100)[:, active].all()) and knot.day > 1


def _is_over(system: System, knot: Knot) -> bool:
    shares, change = knot.state[:-1], knot.slope[:-1]
    if shares @ system.infected > _NEGLIGIBLE * knot.state[-1] or change @ system.infected > 0:
        return False
    # Births or waning immunity can bring it back from any trough, unless they too have run out.
    refilling = change[system.susceptible].max(initial=0) * knot.day
    return bool(refilling <= _NEGLIGIBLE)


def _summary(system: System, steps: list[Knot], duration: float) -> CompartmentRun:
    curve, infected = Curve(steps), np.append(system.infected, False)
    ends = np.append(curve.days[curve.days < duration], duration)
    days = np.interp(np.arange(4 * len(ends) - 3) / 4, np.arange(len(ends)), ends)
    for _ in range(4):
        heights = curve(days) @ infected
        top = int(heights.argmax())
        peak_time, peak_prevalence = float(days[top]), float(heights[top])
        days = np.linspace(days[max(top - 1, 0)], days[min(top + 1, len(days) - 1)], 41)
    return CompartmentRun(
        duration=float(duration),
        peak_time=peak_time,
        peak_prevalence=peak_prevalence,
        infections=float(curve(np.array([duration]))[0, -1]),
        over=_is_over(system, steps[-1]),
        _system=system,
        _curve=curve,
    )
