"""Lay out what moves or points: the clock, the crowd, arrowheads and vector fields."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiecon.errors import ParameterError, check_range
from epiecon.explore.axes import Scale, floats
from epiecon.explore.marks import Crowd, Field
from epiecon.explore.palette import hue
from epiecon.explore.view import Clock

Places = NDArray[np.float64]
# The role and the relative size of a dot, for each state. Size tells them apart without color.
STATES = (("susceptible", 0.8), ("infected", 1.25), ("recovered", 0.5))


def describe(clock: Clock) -> dict[str, Any]:
    times = floats(clock.times)
    if times.size < 2 or not (np.diff(times) > 0).all():
        raise ParameterError("a Clock needs at least two times, in rising order")
    check_range("a Clock's seconds", clock.seconds, above=0)
    return {
        "texts": _texts(clock.text, times.tobytes()),
        "seconds": clock.seconds,
        "opens": times.size - 1 if clock.opens is None else int(ticks(clock, clock.opens)[0]),
    }


@lru_cache(maxsize=64)
def _texts(text: str | Callable[[float], str], times: bytes) -> list[str]:
    return list(map(text.format if isinstance(text, str) else text, np.frombuffer(times).tolist()))


def ticks(clock: Clock | None, times: ArrayLike) -> NDArray[np.intp]:
    """Count, for each of `times`, the clock's steps until it is reached."""
    if clock is None:
        raise ParameterError("a mark with times needs a clock: View(..., clock=Clock(days))")
    stops, moments = floats(clock.times), floats(times)
    found = np.searchsorted(stops, moments - 1e-9 * (stops[-1] - stops[0]))
    if found.size and found.max() == stops.size:
        raise ParameterError(f"the Clock ends at {stops[-1]:g}, before the time {moments.max():g}")
    return found


def heads(x: Places, y: Places, count: int) -> list[int]:
    """Choose `count` steps of a curve, evenly spaced along the part that is in the panel."""
    inside = (np.abs(x - 0.5) <= 0.5) & (np.abs(y - 0.5) <= 0.5)
    traveled = np.where(inside[:-1] & inside[1:], np.hypot(np.diff(x), np.diff(y)), 0).cumsum()
    if not traveled.size or traveled[-1] < 0.05:
        return []
    return np.searchsorted(traveled, traveled[-1] * (np.arange(count) + 0.5) / count).tolist()


def directions(field: Field, x: Scale, y: Scale) -> dict[str, Places]:
    """Give a field's unit vectors on the unit square. A point at rest gets none."""
    u, v = np.broadcast_arrays(x.rate(field.x, field.dx), y.rate(field.y, field.dy))
    speed = np.hypot(u, v)
    speed = np.where(speed > 0, speed, np.nan)
    return {"u": u / speed, "v": v / speed}


def crowd(mark: Crowd, clock: Clock | None, x: Places, y: Places) -> dict[str, Any]:
    states = np.asarray(mark.states)
    if clock is None or states.shape != (np.size(clock.times), x.size) or x.shape != y.shape:
        raise ParameterError("a Crowd's states need a row for each time of the view's Clock")
    care = np.broadcast_to(floats(mark.care), len(states))
    if not (np.isin(states, range(len(STATES))).all() and (np.abs(care - 0.5) <= 0.5).all()):
        raise ParameterError("a Crowd's states must be 0, 1 or 2, and its care from 0 to 1")
    meetings = np.asarray(mark.meetings, dtype=int).reshape(-1, 4)
    if ((meetings < 0) | (meetings >= [len(states), x.size, x.size, 2])).any():
        raise ParameterError("a Crowd's meetings must be rows of (time, visitor, host, passed)")
    keys: list[dict[str, Any]] = [
        {"kind": "points", "label": role.title(), "color": hue(role), "size": 4 * size}
        for role, size in STATES
    ]
    ring = {"kind": "points", "color": hue("vigilance"), "size": 4.5, "hollow": True}
    return {
        "kind": "crowd",
        "x": x,
        "y": y,
        # Person by person, a state seldom changes, which packs well.
        "states": states.T.astype(np.int32),
        "care": care,
        "keys": [*keys, ring | {"label": "Taking care"}],
        **dict(zip(("met", "visitor", "host", "passed"), meetings.T, strict=True)),
    }
