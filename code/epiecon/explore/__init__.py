"""One slider figure, three renderings: a live widget, a static page and a still.

An explorable is a function from its controls' values to a `View`:

>>> import numpy as np
>>> @explorable(
...     alt="Faster growth is a steeper line.",
...     rate=Slider("Growth rate", steps(0.1, 0.5, 0.1), default=0.2, unit="per day"),
... )
... def growth(rate):
...     days = np.linspace(0, 20, 41)
...     panel = Panel(Axis("Days"), Axis("Cases", log=True), Line(days, np.exp(rate * days)))
...     return View(panel, readouts={"Doubling time": f"{np.log(2) / rate:.1f} days"})
>>> growth.view(rate=0.1).readouts
{'Doubling time': '6.9 days'}
"""

from epiecon.explore.axes import Axis
from epiecon.explore.controls import Choice, Slider, Toggle, log_steps, steps
from epiecon.explore.explorable import Explorable, chart, explorable
from epiecon.explore.guesses import Marker, Pick, Sketch
from epiecon.explore.marks import (
    Band,
    Bars,
    Crowd,
    Field,
    HeatMap,
    Label,
    Line,
    Points,
    Regions,
    Rule,
    Segments,
    Span,
)
from epiecon.explore.palette import color
from epiecon.explore.still import Drawing, drawing
from epiecon.explore.tables import equation, table
from epiecon.explore.view import Clock, Panel, View

__all__ = [
    "Axis",
    "Band",
    "Bars",
    "Choice",
    "Clock",
    "Crowd",
    "Drawing",
    "Explorable",
    "Field",
    "HeatMap",
    "Label",
    "Line",
    "Marker",
    "Panel",
    "Pick",
    "Points",
    "Regions",
    "Rule",
    "Segments",
    "Sketch",
    "Slider",
    "Span",
    "Toggle",
    "View",
    "chart",
    "color",
    "drawing",
    "equation",
    "explorable",
    "log_steps",
    "steps",
    "table",
]
