"""The lemma about small deviations from a steady state."""

from typing import Any

import sympy as sp

from epiecon.proofs.lemmas.registry import Lemma, Steps, Topic, allowed
from epiecon.proofs.quantities import At, Dot, Slope
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Equals, If, Math, Property

LINEARIZATION = Lemma(
    "linearization",
    Topic.PATHS,
    "Small deviations in the plane",
    r"Let two states have smooth rates, whose matrix of slopes at a steady state has trace $-2a$ "
    r"and determinant $d$. If $a$ and $d$ are positive, small deviations fade. If also $d > a^2$, "
    r"they come in waves, $2\pi/\sqrt{d - a^2}$ apart, whose height fades at the rate $a$.",
    r"Near the steady state the rates are almost linear, and a linear system is solved by "
    r"$e^{st}$ wherever $s^2 + 2as + d = 0$. Both roots, $s = -a \pm \sqrt{a^2 - d}$, have "
    r"negative real parts, and an imaginary part turns the exponential into a sine wave.",
)


def is_stable(point: dict[Any, Any]) -> Property:
    text = "small deviations from the steady state fade"
    return Property(text, tuple(point.values()), of_path=True)


def rings(period: Any) -> Property:
    return Property("they come in waves", (period,), of_path=True)


@LINEARIZATION.rule
def linearized(setting: Setting, point: dict[Any, Any], a: Any, d: Any, period: Any) -> Steps:
    """Conclude that a steady `point` is stable, given its damping a and its determinant d."""
    x, y = setting.rates
    xx, xy, yx, yy = (At(Slope(Dot(u), v), point) for u in (x, y) for v in (x, y))
    premises = [
        *allowed(setting, point),
        *(Equals(At(Dot(each), point), 0) for each in (x, y)),
        Equals(xx + yy, -2 * a),
        Equals(xx * yy - xy * yx, d),
        Math(a, ">", 0),
        Math(d, ">", 0),
        If(Math(d, ">", a**2), Equals(period, 2 * sp.pi / sp.sqrt(d - a**2))),
    ]
    return premises, [is_stable(point), If(Math(d, ">", a**2), rings(period))]
