"""The lemma about a state that answers its own past."""

from typing import Any

import sympy as sp

from epiecon.proofs.lemmas.registry import Lemma, Steps, Topic, allowed
from epiecon.proofs.quantities import At, Dot, Slope
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Equals, If, Math, Property

DELAY = Lemma(
    "delay",
    Topic.PATHS,
    "Delayed feedback",
    r"Near a steady state, let a deviation obey $\dot\xi(t) = -\kappa\, \xi(t - \Delta)$ to first "
    r"order, with $\kappa > 0$. Small deviations fade smoothly if $\kappa\Delta < 1/e$. They ring "
    r"and fade if it is between $1/e$ and $\pi/2$, and grow if it is larger. At $\pi/2$, the "
    r"period of a small wave is $4\Delta$.",
    r"The deviation $e^{st}$ is a solution if $s + \kappa e^{-s\Delta} = 0$, and the root with the "
    r"greatest real part prevails. It is real until $\kappa\Delta = 1/e$, and it is first "
    r"imaginary, $s = i\kappa$, at $\pi/2$. A longer lag only moves an imaginary root to the "
    "right. [Chapter 6](ch-06) works out both bounds.",
)


def deviations(lag: Any) -> list[Property]:
    """Give what small deviations may do, from the shortest lag to the longest."""
    texts = (
        "small deviations from the steady state fade smoothly",
        "they ring and fade",
        "a small wave has a period of four lags",
        "they grow",
    )
    return [Property(text, (lag,), of_path=True) for text in texts]


@DELAY.rule
def delayed_feedback(setting: Setting, news: Any, lag: Any, level: Any, pull: Any) -> Steps:
    """Conclude the `deviations` from `level`, where `news` is the lone state `lag` days ago."""
    (x,) = setting.rates
    steady = {x: level, news: level}
    premises = [
        *allowed(setting, steady),
        *(Equals(At(each, steady), 0) for each in (Dot(x), Slope(Dot(x), x))),
        Equals(At(Slope(Dot(x), news), steady), -pull),
        Math(pull, ">", 0),
    ]
    first, second = 1 / (sp.E * pull), sp.pi / (2 * pull)
    cases = [lag < first, [first < lag, lag < second], Equals(lag, second), lag > second]
    return premises, list(map(If, cases, deviations(lag)))
