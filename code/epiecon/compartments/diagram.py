"""A flow diagram: a box for each compartment, left to right in the order of infection."""

from collections.abc import Iterator

import numpy as np

from epiecon.compartments.flows import Array, Flow, System
from epiecon.compartments.formulas import in_words
from epiecon.explore import Axis, Bars, Explorable, Label, Line, Panel, View
from epiecon.explore.marks import Mark

_HALF = np.array([0.27, 0.17])  # Half a box, where columns are 1 apart.
_ROW = 0.8


def diagram(system: System) -> Explorable:
    places = _places(system)
    marks: list[Mark] = []
    for k, name in enumerate(system.names):
        role = "susceptible" if system.susceptible[k] else "gray" if system.sinks[k] else "green"
        color = "infected" if system.infected[k] else role
        x, y = places[name]
        box = {"width": 2 * _HALF[0], "base": y - _HALF[1], "color": color, "opacity": 0.2}
        marks += [Bars([x], [y + _HALF[1]], **box), Label(x, y, name, side="center")]
    routes = [_route(flow, places) for flow in system.flows]
    for route, infecting in zip(routes, system.infecting, strict=True):
        color = "infected" if infecting else "gray"
        marks += [Line(*line.T, color=color, width=1.8) for line in (route, _head(route))]
    corners = np.vstack(
        [*routes, *(at + side * _HALF for at in places.values() for side in (1, -1))]
    )
    (left, bottom), (right, top) = corners.min(axis=0) - 0.1, corners.max(axis=0) + 0.1
    axes = Axis("", left, right, ticks={}), Axis("", bottom, top, ticks={})
    panel = Panel(*axes, *marks, aspect=(top - bottom) / (right - left))
    readouts = dict(_readouts(system))

    def flows() -> View:
        return View(panel, readouts=readouts)

    return Explorable(flows, {}, f"A flow diagram: {', '.join(readouts)}.")


def _readouts(system: System) -> Iterator[tuple[str, str]]:
    for flow, infecting in zip(system.flows, system.infecting, strict=True):
        response = " × response" if infecting and system.response else ""
        name = f"{flow.source or 'outside'} → {flow.target or 'outside'}"
        yield name, in_words(flow.rate, system.names) + response
    if system.response:
        yield "response", in_words(system.response, system.names)


def _places(system: System) -> dict[str, Array]:
    """Put each compartment one column to the right of the first that leads to it."""
    column: dict[str, int] = {}
    for k in np.argsort(~system.susceptible, kind="stable"):
        queue = [(system.names[k], 0)]
        for name, depth in queue:
            if name not in column:
                column[name] = depth
                queue += [
                    (f.target, depth + 1) for f in system.flows if f.source == name and f.target
                ]
    places = {}
    for name, depth in column.items():
        stack = [other for other in column if column[other] == depth]
        places[name] = np.array([depth, _ROW * ((len(stack) - 1) / 2 - stack.index(name))])
    return places


def _route(flow: Flow, places: dict[str, Array]) -> Array:
    """Give points along an arrow, from the edge of one box to the edge of the next."""
    outside = np.array([0.3, -0.42] if flow.target else [-0.3, -0.42])
    start = places[flow.source] if flow.source else places[flow.target] - outside
    end = places[flow.target] if flow.target else places[flow.source] + outside
    across, up = end - start
    # Only an arrow to the next column is straight. The rest bow out, to pass the boxes between.
    bow = 0 if across == 1 or not (flow.source and flow.target) else 0.45 * abs(across) or 0.5
    if across < 0 and start[1] + end[1] < 0:
        bow = -bow
    middle = (start + end) / 2 + bow * np.array([up, -across]) / np.hypot(across, up)
    t = np.linspace(0, 1, 81)[:, None]
    points = (1 - t) ** 2 * start + 2 * t * (1 - t) * middle + t**2 * end
    for name in filter(None, (flow.source, flow.target)):
        points = points[(np.abs(points - places[name]) > _HALF + 0.02).any(axis=1)]
    return points


def _head(route: Array) -> Array:
    back = route[-2] - route[-1]
    back *= 0.07 / np.hypot(*back)
    side = 0.5 * np.array([back[1], -back[0]])
    return route[-1] + np.array([back + side, [0, 0], back - side])
