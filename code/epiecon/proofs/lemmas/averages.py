"""Lemmas about means over types, and over samples."""

from typing import Any

import sympy as sp

from epiecon.proofs.lemmas.registry import Lemma, Steps, Topic, throughout
from epiecon.proofs.quantities import At, Coefficient, Covariance, Mean, Slope
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Equals, Math, Smooth, stated

AVERAGING = Lemma(
    "averaging",
    Topic.CHANCE,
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
    Topic.CHANCE,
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
    residual = y - sum(x * slope for x, slope in fitted.items())
    spread = sp.Matrix([[Covariance(x, z, *random) for x in fitted] for z in fitted])
    premises = [
        Math(spread.det(method="berkowitz"), ">", 0),
        *(Equals(Mean(slope, *random), slope) for slope in fitted.values()),
        *(Equals(Covariance(residual, x, *random), 0) for x in fitted),
    ]
    regressors = sp.Tuple(*fitted)
    return premises, [Equals(Coefficient(y, x, regressors, *random), b) for x, b in fitted.items()]


JENSEN = Lemma(
    "jensen",
    Topic.CHANCE,
    "Jensen's inequality",
    "If a function of a positive variable has a positive second derivative, and the variable is "
    "not constant, then the mean of the function exceeds its value at the variable's mean.",
    "The function lies above its tangent at the mean, and touches it only there. The tangent is a "
    "line, so its mean is its value at the mean.",
)


@JENSEN.rule
def jensen(setting: Setting, y: Any, x: Any) -> Steps:
    """Conclude that the `Mean` of a convex y is above y at the mean of x."""
    # No hypothesis confines a new symbol, so y must be convex between the types too.
    anywhere = sp.Dummy(x.name, positive=True)
    curve = At(y, {x: anywhere})
    slope = Slope(curve, anywhere)
    premises = [
        throughout([x], Math(x, ">", 0)),
        Math(Covariance(x, x, x), ">", 0),
        [Smooth(curve), Smooth(slope), Math(Slope(slope, anywhere), ">", 0)],
    ]
    return premises, [Math(Mean(y, x), ">", At(y, {x: Mean(x, x)}))]
