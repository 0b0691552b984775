"""Lemmas about a function of one variable."""

from typing import Any

import sympy as sp

from epiecon.proofs.lemmas.registry import Lemma, Steps, Topic, allowed, throughout
from epiecon.proofs.quantities import At, Slope
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Equals, If, Math, Smooth

MEAN_VALUE = Lemma(
    "mean-value",
    Topic.FUNCTIONS,
    "The mean value theorem",
    "A continuous quantity whose slope is never positive never rises, and one whose slope is "
    "negative falls. So it stays below any level from which it starts, if its slope is not "
    "positive above that level. With a slope of zero it is constant. A kink does no harm.",
    "The change over an interval is its length times the slope at some point within it. To end "
    "above the level, the quantity would have to rise on the stretch since it last was at the "
    "level, and there its slope is not positive.",
)


@MEAN_VALUE.rule
def by_slope(setting: Setting, y: Any, x: Any, *, beyond: Any) -> Steps:
    """Conclude that y is positive for x > `beyond`, since it starts at zero or more and rises."""
    inside = Math(x, ">", beyond)
    premises = [
        Equals(Slope(beyond, x), 0),
        *allowed(setting, {x: beyond}),
        Math(At(y, {x: beyond}), ">=", 0),
        throughout(
            [x], If(Math(x, ">=", beyond), Smooth(y)), If(inside, Math(Slope(y, x), ">", 0))
        ),
    ]
    return premises, [If(inside, Math(y, ">", 0))]


LAMBERT = Lemma(
    "lambert",
    Topic.FUNCTIONS,
    "The principal branch",
    r"If $w e^w = z$ and $w \ge -1$, then $w = W(z)$, the principal branch of Lambert's function.",
    r"The slope of $w e^w$ is $(1 + w) e^w$, so the function rises from $w = -1$ on and takes each "
    r"value once. $W$ is defined as its inverse there.",
)


@LAMBERT.rule
def lambert(setting: Setting, w: Any, z: Any) -> Steps:
    premises = [Equals(w * sp.exp(w), z), Math(w, ">=", -1)]
    return premises, [Math(z, ">=", -1 / sp.E), Equals(w, sp.LambertW(z))]
