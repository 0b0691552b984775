"""The Runge–Kutta method of Dormand and Prince, since the browser has no SciPy."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from epiecon.compartments.flows import Array, Undefined

TOLERANCE = 1e-9

_STAGES = [
    np.array(row)
    for row in (
        [1 / 5],
        [3 / 40, 9 / 40],
        [44 / 45, -56 / 15, 32 / 9],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    )
]
_TIMES = [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1]
_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
# Turns the cubic through a step's ends into a curve of the fourth order.
_BULGE = np.array(
    [
        -12715105075 / 11282082432,
        0,
        87487479700 / 32700410799,
        -10690763975 / 1880347072,
        701980252875 / 199316789632,
        -1453857185 / 822651844,
        69997945 / 29380423,
    ]
)


class Knot(NamedTuple):
    """The end of a step."""

    day: float
    state: Array
    slope: Array
    bulge: Array


def knots(
    change: Callable[[float, Array], Array], state: Array, floor: Array, longest: float
) -> Iterator[Knot]:
    """Step from day 0 without end. Errors are relative, until a value is below its `floor`."""
    slopes = np.zeros((7, len(state)))
    day, length = 0.0, 1e-3
    slopes[0] = change(day, state)
    yield Knot(day, state, slopes[0].copy(), np.zeros_like(state))
    while True:
        # A flow that switches on makes an error that no step is short enough to meet.
        shortest = length <= 1e-11 * (1 + day)
        try:
            for k, (weights, part) in enumerate(zip(_STAGES, _TIMES, strict=True), 1):
                after = state + length * (weights @ slopes[:k])
                slopes[k] = change(day + part * length, after)
        except Undefined:
            if shortest:
                raise
            length /= 4
            continue
        allowed = TOLERANCE * np.maximum(np.maximum(np.abs(state), np.abs(after)), floor)
        error = length * float((np.abs(_ERROR @ slopes) / allowed).max())
        if error <= 1 or shortest:
            day, state = day + length, after
            yield Knot(day, state, slopes[6].copy(), length * (_BULGE @ slopes))
            slopes[0] = slopes[6]
        factor = min(5, max(0.2, 0.85 * max(error, 1e-9) ** -0.2))
        length = min(max(length * factor, 1e-11 * (1 + day)), longest)


class Curve:
    """The solution between knots."""

    def __init__(self, steps: list[Knot]) -> None:
        self.days, self.states, self._slopes, self._bulges = map(np.array, zip(*steps, strict=True))

    def __call__(self, days: Array) -> Array:
        """Give a row of the state for each day."""
        end = np.searchsorted(self.days, days).clip(1, len(self.days) - 1)
        length = (self.days[end] - self.days[end - 1])[:, None]
        done = (days - self.days[end - 1])[:, None] / length
        rise = self.states[end] - self.states[end - 1]
        early, late = length * self._slopes[end - 1] - rise, rise - length * self._slopes[end]
        bend = (1 - done) * early + done * late + done * (1 - done) * self._bulges[end]
        return self.states[end - 1] + done * (rise + (1 - done) * bend)
