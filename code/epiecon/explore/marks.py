"""What can be drawn in a panel.

A mark with a `label` appears in the legend and on hover. Colors are names from the palette.
Masked values (`numpy.ma`) leave a gap; NaN is an error. In a view with a `Clock`, a mark with
`times` shows each of its points from that time on.
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from numpy.typing import ArrayLike

from epiecon.explore.axes import Axis

Dash = Literal["solid", "dashed", "dotted", "dashdot"]


@dataclass(frozen=True)
class Line:
    """A curve, with `arrows` heads to show its direction. About 150 points make a smooth one."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    color: str = "infected"
    dash: Dash = "solid"
    width: float = 2.4
    opacity: float = 1
    arrows: int = 0
    times: ArrayLike | None = None


@dataclass(frozen=True)
class Points:
    """One point or many. `names` are shown on hover."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    color: str = "data"
    size: float = 3.5
    hollow: bool = False
    opacity: float = 1
    names: Sequence[str] = ()
    times: ArrayLike | None = None


@dataclass(frozen=True)
class Band:
    """The area between two curves."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    label: str = ""
    _: KW_ONLY
    color: str = "infected"
    opacity: float = 0.18


@dataclass(frozen=True)
class Bars:
    """Bars of `width` centered on `x`, from `base` to `y`."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    color: str = "infected"
    width: ArrayLike = 0.8
    base: ArrayLike = 0.0
    opacity: float = 0.85


@dataclass(frozen=True)
class Segments:
    """Separate strokes from (x0, y0) to (x1, y1): error bars, intervals, or arrows."""

    x0: ArrayLike
    y0: ArrayLike
    x1: ArrayLike
    y1: ArrayLike
    label: str = ""
    _: KW_ONLY
    color: str = "gray"
    dash: Dash = "solid"
    width: float = 1.4
    arrow: bool = False


@dataclass(frozen=True)
class Field:
    """A vector field: at each (x, y), a short arrow in the direction of the rates (dx, dy)."""

    x: ArrayLike
    y: ArrayLike
    dx: ArrayLike
    dy: ArrayLike
    label: str = ""
    _: KW_ONLY
    color: str = "gray"
    opacity: float = 0.55


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A reference line across the panel at `x` or at `y`, with `text` written along it."""

    x: float | None = None
    y: float | None = None
    text: str = ""
    color: str = "gray"
    dash: Dash = "dashed"


@dataclass(frozen=True)
class Span:
    """A shaded stretch of the horizontal axis."""

    start: float
    end: float
    label: str = ""
    _: KW_ONLY
    color: str = "gray"
    opacity: float = 0.12


@dataclass(frozen=True)
class Label:
    """Text beside a point. It is moved as far as needed to stay inside the panel."""

    x: float
    y: float
    text: str
    _: KW_ONLY
    color: str = "ink"
    side: Literal["above", "below", "left", "right", "center"] = "above"


@dataclass(frozen=True)
class HeatMap:
    """`z[j, i]` at (`x[i]`, `y[j]`), on an increasing grid, colored along the axis `scale`."""

    x: ArrayLike
    y: ArrayLike
    z: ArrayLike
    scale: Axis
    _: KW_ONLY
    contours: Sequence[float] = ()
    ramp: Literal["sequential", "diverging"] = "sequential"


@dataclass(frozen=True)
class Regions:
    """A map of regimes: `z[j, i]` counts from 0 into `kinds`, a mapping from label to color."""

    x: ArrayLike
    y: ArrayLike
    z: ArrayLike
    kinds: Mapping[str, str]


@dataclass(frozen=True)
class Crowd:
    """People as dots at (x, y), at each time of the view's `Clock`.

    `states[t, n]` is 0, 1 or 2 as person n is susceptible, infected or recovered. `care[t]`, from
    0 to 1, thickens a ring around each who has not recovered. A row of `meetings` is (t, visitor,
    host, passed): in the step after time t, one met the other and did or did not infect her.
    """

    x: ArrayLike
    y: ArrayLike
    states: ArrayLike
    _: KW_ONLY
    care: ArrayLike = 0.0
    meetings: ArrayLike = ()


Vector = Line | Points | Band | Bars | Segments | Field | Rule | Span | Label
Mark = Vector | HeatMap | Regions | Crowd
