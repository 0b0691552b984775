"""Lemmas about means over types, and over samples."""

from typing import Any

import sympy as sp

from epiecon.proofs.lemmas.registry import Lemma, Steps, throughout
from epiecon.proofs.quantities import Coefficient, Mean
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Equals, Math, stated

AVERAGING = Lemma(
    "averaging",
    "Averaging",
    "An equation or inequality that holds for every type holds for the mean over types, whatever "
    "their distribution, so long as the means are finite. The slope of a mean is the mean slope.",
    "A mean is a sum with positive weights that add up to one, or a limit of such sums.",
)


@AVERAGING.rule
def on_average(setting: Setting, statement: Any) -> Steps:
    """Conclude relations that are linear in `Mean`s, since they hold type by type."""
    premises = []
    for left, op, right in stated(statement).conditions():
        gap = setting.spell(left - right)
        marks = {mean: sp.Dummy(real=True) for mean in gap.atoms(Mean)}
        outside, ranges = gap.xreplace(marks), {mean.args[1:] for mean in marks}
        is_linear = not any(outside.diff(mark).has(*marks.values()) for mark in marks.values())
        if op == "!=" or len(ranges) != 1 or not is_linear or outside.has(*next(iter(ranges))):
            raise ValueError(f"{left} {op} {right} is not linear in means over one set of symbols")
        each = outside.xreplace({mark: mean.args[0] for mean, mark in marks.items()})
        premises.append(throughout(list(ranges.pop()), Math(each, op, 0)))
    return premises, [statement]


@AVERAGING.rule
def equal_means(setting: Setting, first: Any, second: Any, *random: Any) -> Steps:
    """Conclude that two expressions have the same mean, since they agree for every type."""
    same = Equals(Mean(first, *random) - Mean(second, *random), 0)
    return [throughout(list(random), Equals(first, second))], [same]


LEAST_SQUARES = Lemma(
    "least-squares",
    "Least squares in a large sample",
    "If no regressor is a combination of the others, ordinary least squares converges to the one "
    "set of coefficients that leaves a residual uncorrelated with every regressor. The sample "
    "must be one whose averages converge to their means.",
    "The first-order conditions of least squares say that the residual has no covariance with any "
    "regressor in the sample. They are linear, with one solution, which moves continuously with "
    "the sample's averages.",
)


@LEAST_SQUARES.rule
def least_squares(setting: Setting, y: Any, fitted: dict[Any, Any], *random: Any) -> Steps:
    """Conclude each regressor's `Coefficient`, in a regression with a constant."""

    def covariance(first: Any, second: Any) -> Any:
        return Mean(first * second, *random) - Mean(first, *random) * Mean(second, *random)

    residual = y - sum(x * slope for x, slope in fitted.items())
    spread = sp.Matrix([[covariance(first, second) for first in fitted] for second in fitted])
    premises = [
        Math(spread.det(method="berkowitz"), ">", 0),
        *(Equals(Mean(slope, *random), slope) for slope in fitted.values()),
        *(Equals(covariance(residual, x), 0) for x in fitted),
    ]
    regressors = sp.Tuple(*fitted)
    return premises, [Equals(Coefficient(y, x, regressors, *random), b) for x, b in fitted.items()]
