"""Lemmas about best choices, equilibria and fixed points."""

from typing import Any

import sympy as sp

from epiecon.proofs.lemmas.averages import on_average
from epiecon.proofs.lemmas.registry import Lemma, Steps, Topic, allowed, meaning, throughout
from epiecon.proofs.quantities import At, Cheapest, Mean, Nash, Root, Slope
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Equals, If, Math, Property, Smooth, Statement


def _inside(x: Any, low: Any, high: Any) -> Statement:
    return Math(low, "<=", x) if high is sp.oo else Math(low, "<=", x, "<=", high)


def _is_the_crossing(setting: Setting, rising: Any, xs: list[Any], point: Any, *ends: Any) -> Any:
    """Say that at the point a rising function is zero, or has the right sign at an end."""
    low, high = ends
    at_point = [
        If(Math(point, ">", low), Math(rising, "<=", 0)),
        If([] if high is sp.oo else Math(point, "<", high), Math(rising, ">=", 0)),
    ]
    fixed = [Equals(Slope(each, x), 0) for x in xs for each in (point, *ends) if each is not sp.oo]
    return [
        *fixed,
        _inside(point, low, high),
        *allowed(setting, dict.fromkeys(xs, point)),
        throughout(xs, If([Equals(x, point) for x in xs], at_point)),
    ]


CONVEX = Lemma(
    "convex-minimum",
    Topic.CHOICES,
    "The minimum of a convex cost",
    "A cost whose second derivative is positive on an interval has at most one lowest point there. "
    "It is where the slope is zero, or at an end from which the cost slopes upward.",
    "The slope only rises. So it is negative everywhere to the left of such a point, and positive "
    "everywhere to the right, and a move in either direction costs more.",
)


@CONVEX.rule
def convex_minimum(setting: Setting, best: Any, point: Any) -> Steps:
    """Conclude that a `Cheapest` choice equals `point`. For a maximum, minimize the negative."""
    cost, x, *ends = meaning(setting, best, Cheapest).args
    curved = [Smooth(cost), Smooth(Slope(cost, x)), Math(Slope(Slope(cost, x), x), ">", 0)]
    premises = [
        throughout([x], If(_inside(x, *ends), curved)),
        *_is_the_crossing(setting, Slope(cost, x), [x], point, *ends),
    ]
    return premises, [Equals(best, point)]


FIRST_ORDER = Lemma(
    "first-order",
    Topic.CHOICES,
    "First-order conditions",
    "Where a smooth payoff is greatest, and no choice is at a bound, its slope in each choice is "
    "zero, and so is its slope along any mix of them.",
    "Otherwise a small move in that choice, one way or the other, would be allowed and would gain.",
)


def best_inside(payoff: Any, *choices: Any) -> Property:
    return Property("{} is at its greatest, with no choice at a bound", (payoff, *choices))


@FIRST_ORDER.rule
def first_order(setting: Setting, payoff: Any, choices: Any, move: dict[Any, int]) -> Steps:
    """Conclude that nothing is gained by a move, which gives some choices each a pace."""
    if not set(move) <= set(choices):
        raise ValueError(f"only {choices} may move")
    slopes = {x: Slope(payoff, x) for x in move}
    premises = [best_inside(payoff, *choices), *map(Smooth, (payoff, *slopes.values()))]
    return premises, [Equals(sum(pace * slopes[x] for x, pace in move.items()), 0)]


SYMMETRIC = Lemma(
    "symmetric-equilibrium",
    Topic.CHOICES,
    "The equilibrium of a large, uniform population",
    "Let each person's cost be strictly convex in her own choice, and depend on the others only "
    "through the mean of one function of theirs. If its slope rises when all choices rise "
    "together, there is at most one Nash equilibrium. In it everyone chooses the point where that "
    "slope is zero, or an end from which it points upward.",
    "Nobody moves the mean, so all face the same cost, and it has one lowest point. All therefore "
    "act alike. A common choice is a best reply to itself just when it meets the stated condition, "
    "and a slope that only rises can meet it only once.",
)


def one_equilibrium(choice: Any) -> Property:
    return Property("the game has exactly one Nash equilibrium, in which all act alike", (choice,))


@SYMMETRIC.rule
def nash_equilibrium(setting: Setting, choice: Any, point: Any, *, through: Any) -> Steps:
    """Conclude that a `Nash` choice equals `point`. Others matter by the mean of `through`."""
    cost, own, low, high, others = meaning(setting, choice, Nash).args
    slope, both = Slope(cost, own), [own, others]
    shape = [
        Smooth(slope),
        Math(Slope(slope, own), ">", 0),
        Equals(Slope(through, own), 0),
        Equals(Slope(Slope(cost, others) / Slope(through, others), others), 0),
        If(Equals(own, others), Math(Slope(slope, own) + Slope(slope, others), ">", 0)),
    ]
    premises = [
        throughout(both, If([_inside(x, low, high) for x in both], shape)),
        *_is_the_crossing(setting, slope, both, point, low, high),
    ]
    return premises, [one_equilibrium(choice), Equals(choice, point)]


INTERMEDIATE = Lemma(
    "one-root",
    Topic.FUNCTIONS,
    "One root",
    "A continuous function that falls, from zero or more at one end of an interval to zero or less "
    "at the other, is zero at exactly one point of it.",
    "By the intermediate value theorem it cannot skip zero, and since it falls it cannot return.",
)


def only_root(root: Any) -> Property:
    return Property("{} exists and is unique", (root,))


@INTERMEDIATE.rule
def one_root(setting: Setting, root: Any, point: Any = None) -> Steps:
    """Conclude that the `Root` of a falling function is unique, and equals `point` if given."""
    y, x, low, high = meaning(setting, root, Root).args
    premises = [throughout([x], If(_inside(x, low, high), [Smooth(y), Math(Slope(y, x), "<", 0)]))]
    if point is not None:
        premises += [_inside(point, low, high), *allowed(setting, {x: point})]
        return [*premises, Equals(At(y, {x: point}), 0)], [only_root(root), Equals(root, point)]
    premises += [*allowed(setting, {x: low}), *allowed(setting, {x: high}), Math(low, "<=", high)]
    premises += [Math(At(y, {x: low}), ">=", 0, ">=", At(y, {x: high}))]
    return premises, [only_root(root), _inside(root, low, high), Equals(At(y, {x: root}), 0)]


@INTERMEDIATE.rule
def root_between(setting: Setting, root: Any, left: Any, right: Any) -> Steps:
    """Conclude that the `Root` of a falling function is unique, and lies between two points."""
    y, x, low, high = meaning(setting, root, Root).args
    premises = [
        throughout([x], If(_inside(x, low, high), [Smooth(y), Math(Slope(y, x), "<", 0)])),
        Math(low, "<=", left, "<=", right, "<=", high),
        *(each for end in (left, right) for each in allowed(setting, {x: end})),
        Math(At(y, {x: left}), ">", 0, ">", At(y, {x: right})),
    ]
    return premises, [only_root(root), Math(left, "<", root, "<", right)]


CROSSING = Lemma(
    "one-crossing",
    Topic.FUNCTIONS,
    "One crossing of the diagonal",
    "A continuous curve that never rises, and takes an interval into itself, meets the diagonal "
    "exactly once. The larger or the smaller of two curves that never rise is another, and the "
    "larger meets the diagonal at the larger of their two crossings.",
    "Its height above the diagonal falls, from zero or more to zero or less, and so has one root. "
    "At the larger crossing, one curve is on the diagonal and the other has come down to it or "
    "below it.",
)


def _branches(y: Any) -> list[Any]:
    return [z for arg in y.args for z in _branches(arg)] if isinstance(y, sp.Max | sp.Min) else [y]


@CROSSING.rule
def one_crossing(setting: Setting, root: Any, reply: Any) -> Steps:
    """Conclude that the `Root` of `reply − x` is unique, since no branch of the reply rises."""
    y, x, low, high = meaning(setting, root, Root).args
    shape = [[Smooth(z), Math(Slope(z, x), "<=", 0)] for z in _branches(reply)]
    premises = [*allowed(setting, {x: low}), *allowed(setting, {x: high}), Math(low, "<=", high)]
    premises += [
        throughout([x], If(_inside(x, low, high), [Equals(y, reply - x), *shape])),
        Math(At(y, {x: low}), ">=", 0, ">=", At(y, {x: high})),
    ]
    return premises, [only_root(root), _never_rises(root, reply)]


def _never_rises(root: Any, reply: Any) -> Property:
    return Property("{} is where a reply, no branch of which rises, crosses", (root, reply))


@CROSSING.rule
def crosses_at(setting: Setting, root: Any, points: dict[Any, Any]) -> Steps:
    """Conclude where that root is, from the crossing of each curve that the reply is the max of."""
    _, x, *ends = meaning(setting, root, Root).args
    premises: list[Any] = [_never_rises(root, sp.Max(*points))]
    for curve, point in points.items():
        premises += [_inside(point, *ends), *allowed(setting, {x: point})]
        premises.append(Equals(At(curve, {x: point}), point))
    return premises, [Equals(root, sp.Max(*points.values()))]


CONTRACTION = Lemma(
    "contraction",
    Topic.FUNCTIONS,
    "The contraction mapping theorem",
    r"Let $G$ be positive and continuous for all positive $m$, with an elasticity of at most "
    r"$c < 1$ in size. Then $G(m) = m$ has exactly one solution, and applying $G$ again and again "
    "converges to it from any positive guess.",
    r"In logarithms, $G$ shrinks the distance between any two guesses by the factor $c$ at least. "
    "So successive guesses move by steps with a finite sum, and settle on a solution. Two "
    "solutions would be closer to each other than they are.",
)


def converges(root: Any) -> Property:
    return Property("repeated replies converge to {} from any positive guess", (root,))


@CONTRACTION.rule
def contraction(setting: Setting, root: Any, reply: Any, point: Any = None, *, bound: Any) -> Steps:
    """Conclude that the positive `Root` of `reply − x` is unique, attracts, and is `point`."""
    y, x, low, high = meaning(setting, root, Root).args
    if (low, high, x.is_positive) != (0, sp.oo, True) or len(allowed(setting, {x: 1})) > 1:
        raise ValueError(f"{x} must range over all positive numbers")
    change = x * Slope(reply, x)
    limits: list[Any] = [
        Math(reply, ">", 0),
        Math(-bound * reply, "<=", change, "<=", bound * reply),
    ]
    if setting.spell(reply).has(Mean):
        limits = [on_average(limit) for limit in limits]
    shape = [Equals(y, reply - x), Equals(Slope(bound, x), 0), Math(bound, "<", 1), *limits]
    found = [Math(root, ">", 0), Equals(At(reply, {x: root}), root)]
    premises = [throughout([x], *shape)]
    if point is not None:
        premises += [Math(point, ">", 0), Equals(At(reply, {x: point}), point)]
        found = [Equals(root, point)]
    return premises, [only_root(root), converges(root), *found]


PARABOLA = Lemma(
    "parabola",
    Topic.FUNCTIONS,
    "The smaller root of a quadratic",
    r"Let $f(x) = a x^2 + b x + c$ with $a \ge 0$ and $f(0) > 0 > f(1)$. Then $f$ has exactly one "
    r"root between 0 and 1, and it is $2c/(\sqrt{b^2 - 4ac} - b)$.",
    "A line, or a parabola that opens upward, comes down through zero only once, at its smaller "
    "root. The formula is the usual one, multiplied above and below by the numerator's conjugate.",
)


@PARABOLA.rule
def smaller_root(setting: Setting, root: Any, coefficients: Any = None) -> Steps:
    """Conclude that a quadratic's `Root` in [0, 1] is unique. Its `coefficients` give a formula."""
    y, x, *ends = meaning(setting, root, Root).args
    if ends != [0, 1]:
        raise ValueError(f"{x} must range from 0 to 1")
    a, b, c = coefficients or (At(z, {x: 0}) for z in (Slope(Slope(y, x), x) / 2, Slope(y, x), y))
    premises = [
        throughout(
            [x], Equals(y, a * x**2 + b * x + c), [Equals(Slope(z, x), 0) for z in (a, b, c)]
        ),
        Math(a, ">=", 0),
        Math(c, ">", 0, ">", a + b + c),
    ]
    if coefficients:
        return premises, [only_root(root), Equals(root, 2 * c / (sp.sqrt(b**2 - 4 * a * c) - b))]
    return premises, [only_root(root), Math(0, "<", root, "<", 1), Equals(At(y, {x: root}), 0)]
