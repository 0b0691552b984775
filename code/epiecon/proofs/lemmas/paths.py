"""Lemmas about the path that a setting's states follow."""

from collections.abc import Sequence
from typing import Any

from epiecon.proofs.lemmas.functions import MEAN_VALUE
from epiecon.proofs.lemmas.registry import Lemma, Steps, Topic, allowed, throughout
from epiecon.proofs.quantities import (
    END,
    START,
    Along,
    At,
    Dot,
    Moment,
    Slope,
    day,
    peak_of,
)
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Always, Equals, If, Math, Property, Smooth, stated


def _smooth_rates(setting: Setting) -> Any:
    return throughout([], *(Smooth(Dot(state)) for state in setting.rates))


def _reached(moment: Moment, state: Any) -> Property:
    return Property(f"{{}} has a value at the {moment.kind}", (state, moment.of), of_path=True)


@MEAN_VALUE.rule
def stays_below(setting: Setting, y: Any, level: Any) -> Steps:
    """Conclude that y never passes a constant level."""
    above = If(Math(y, ">", level), Math(Dot(y), "<=", 0))
    premises = [Math(START[y - level], "<=", 0), Always([Smooth(y), Equals(Dot(level), 0), above])]
    return premises, [Always(Math(y, "<=", level))]


@MEAN_VALUE.rule
def conserved(setting: Setting, y: Any) -> Steps:
    return [Always([Smooth(y), Equals(Dot(y), 0)])], [Always(Equals(y, START[y]))]


LIMITS = Lemma(
    "limits",
    Topic.PATHS,
    "Passing to the limit",
    "What holds at all times holds at the peak. An equation or a weak inequality between "
    "continuous functions of the state also holds in the limit, if the state converges.",
    "A continuous function of a converging state converges to its value at the limit, and a limit "
    "of numbers that are not negative is not negative.",
)


@LIMITS.rule
def holds_at(setting: Setting, moment: Moment, statement: Any) -> Steps:
    """Conclude at one moment what holds at all times."""
    premises: list[Any] = [Always(statement)]
    conclusions = []
    for left, op, right in stated(statement).conditions():
        states = [x for x in setting.rates if x in setting.spell(left - right).free_symbols]
        premises += [_reached(moment, state) for state in states if moment.kind != "day"]
        premises += [Math(moment.of, ">=", 0)] * (moment.kind == "day")
        if moment == END:
            premises.append(Smooth(END[left - right]))
            op = {"<": "<=", ">": ">=", "==": "==", "<=": "<=", ">=": ">="}[op]
        conclusions.append(Math(moment[left], op, moment[right]))
    return premises, conclusions


ONE_PATH = Lemma(
    "one-path",
    Topic.PATHS,
    "One path from each start",
    "If the rates of change are built of smooth functions, maxima and minima, then exactly one "
    "path leaves each starting point, and it goes on for as long as it stays in the model's "
    "domain. So a formula that starts right and obeys the equations is that path.",
    "This is the Picard–Lindelöf theorem. Near any point the rates have slopes below some bound "
    "$K$. The gap between two paths then grows by at most the factor $e^{Kt}$, so a gap of zero "
    "stays zero. Following the rates in ever smaller steps constructs the path.",
)


def has_one_path() -> Property:
    return Property("the model has exactly one path from each start", of_path=True)


@ONE_PATH.rule
def one_path(setting: Setting) -> Steps:
    return [_smooth_rates(setting)], [has_one_path()]


@ONE_PATH.rule
def solution(
    setting: Setting, t: Any, pieces: Sequence[dict[Any, Any]], joins: Sequence[Any] = ()
) -> Steps:
    """Conclude each state on day t. Each piece gives all the states, up to the next join."""
    premises, conclusions, before = [_smooth_rates(setting)], [], setting.start
    for piece, since, until in zip(pieces, [0, *joins], [*joins, None], strict=True):
        during = Math(since, "<=", t, *("<=", until) * (until is not None))
        obeys = [Equals(Slope(piece[x], t), At(Dot(x), piece)) for x in setting.rates]
        inside = [*(Smooth(piece[x]) for x in setting.rates), *allowed(setting, piece)]
        premises += [Equals(At(piece[x], {t: since}), before[x]) for x in setting.rates]
        premises.append(throughout([t], If(during, [*inside, *obeys])))
        conclusions.append(If(during, [Equals(day(t)[x], piece[x]) for x in setting.rates]))
        if until is not None:
            premises += [Math(since, "<=", until), Equals(Slope(until, t), 0)]
            before = {x: At(piece[x], {t: until}) for x in setting.rates}
    return premises, conclusions


SETTLING = Lemma(
    "settling",
    Topic.PATHS,
    "Settling down",
    r"A lone state that rises below some level, and falls above it, converges to that level. "
    r"If $S$ and $I$ are positive, $S$ never rises, and $S + I$ falls at least at the rate $rI$, "
    r"then $S$ converges and $I$ tends to zero. The growth rate of $I$ cannot then tend to a "
    "positive number.",
    r"A quantity that moves one way, and is bounded, has a limit. A lone state cannot have its "
    r"limit where its rate is not zero. Both $S$ and $S + I$ have limits, and so $I$ has one. Were "
    r"it positive, $S + I$ would fall without end. And a positive quantity that keeps growing "
    "does not tend to zero.",
)


@SETTLING.rule
def settles_at(setting: Setting, level: Any) -> Steps:
    (x,) = setting.rates
    toward = [If(x < level, Math(Dot(x), ">", 0)), If(x > level, Math(Dot(x), "<", 0))]
    premises = [_smooth_rates(setting), Equals(Slope(level, x), 0), *allowed(setting, {x: level})]
    return [*premises, throughout([], *toward)], [_reached(END, x), Equals(END[x], level)]


@SETTLING.rule
def burns_out(setting: Setting, S: Any, I: Any, r: Any, *, growth: Any, below: Any) -> Steps:
    """Conclude how an epidemic ends. Its growth rate is `growth` when I is `below` some level."""
    constants = [each for y in (r, below) for each in (Math(y, ">", 0), Equals(Dot(y), 0))]
    draining = [
        Math(0, "<", S),
        Math(0, "<", I),
        Math(Dot(S), "<=", 0),
        Math(Dot(S + I), "<=", -r * I),
    ]
    late = If(Math(I, "<", below), Equals(Dot(I) / I, growth))
    others = [Equals(Slope(growth, x), 0) for x in setting.rates if x != S]
    premises = [Always([*constants, *draining, late]), throughout([], *others), Smooth(END[growth])]
    ends = [Equals(END[I], 0), Math(END[growth], "<=", 0)]
    return premises, [_reached(END, S), _reached(END, I), *ends]


SINGLE_CROSSING = Lemma(
    "single-crossing",
    Topic.PATHS,
    "Single crossing",
    "Let a positive quantity tend to zero, and let its growth rate be continuous, and falling "
    "whenever it is zero. If that rate starts at zero or below, the quantity falls from the start. "
    "Otherwise it rises to a single peak, where the rate is zero, and then falls.",
    "To become positive again, the rate would have to come up through zero, but at zero it is on "
    "its way down. And it cannot stay positive forever, since the quantity tends to zero.",
)


def falls_from_the_start(state: Any) -> Property:
    return Property("{} falls from the start", (state,), of_path=True)


def rises_then_falls(state: Any) -> Property:
    return Property("{} rises to a single peak and then falls", (state,), of_path=True)


def one_wave(state: Any) -> Property:
    text = "{} either falls from the start, or rises to a single peak and then falls"
    return Property(text, (state,), of_path=True)


@SINGLE_CROSSING.rule
def single_crossing(setting: Setting, I: Any) -> Steps:
    growth, peak = Dot(I) / I, peak_of(I)
    turning = If(Equals(growth, 0), Math(Dot(growth), "<", 0))
    premises = [
        _reached(END, I),
        Equals(END[I], 0),
        Always([Math(I, ">", 0), Smooth(growth), turning]),
    ]
    at_once = [falls_from_the_start(I), *(Equals(peak[x], START[x]) for x in setting.rates)]
    later = [rises_then_falls(I), Equals(peak[growth], 0)]
    shape = If(Math(START[growth], "<=", 0), at_once, otherwise=later)
    return premises, [one_wave(I), *(_reached(peak, x) for x in setting.rates), shape]


COMPARISON = Lemma(
    "comparison",
    Topic.PATHS,
    "Comparison of paths",
    "Take an epidemic with one wave, and plot a height against the people infected so far. If a "
    "change neither raises the starting height, nor makes the climb steeper at any point, then it "
    "raises the height nowhere. It lowers the height after any stretch on which it makes the climb "
    "shallower. With prevalence as the height, the peak is no higher. With its growth rate as the "
    "height, the peak comes after no more infections.",
    "To get above the old curve, the new one would have to touch it and be steeper there. And two "
    "curves that obey one smooth equation cannot merge, so a gap, once open, stays open. The peak "
    "of prevalence is the top of the first curve, and the zero of the second.",
)


def _race(setting: Setting, S: Any, I: Any, change: Any, level: Any) -> tuple[list[Any], Any]:
    """Give the premises of both races, and the condition under which each is strict."""
    if set(setting.rates) != {S, I}:
        raise ValueError(f"paths are compared in the plane of {S} and {I}")
    climb = -Along(I, S)
    shape = [Math(Dot(S), "<", 0), Smooth(climb), Equals(Dot(level), 0)]
    premises = [
        one_wave(I),
        throughout([], *shape),
        *(Equals(Slope(START[x], change), 0) for x in (S, I)),
    ]
    return premises, [Math(START[Dot(I)], ">", 0), Math(peak_of(I)[I], ">", level)]


@COMPARISON.rule
def lower_peak(setting: Setting, S: Any, I: Any, change: Any, *, above: Any) -> Steps:
    """Conclude that a change cannot raise the peak, and lowers one that is `above` some level."""
    premises, strict = _race(setting, S, I, change, above)
    effect, result = Slope(-Along(I, S), change), Slope(peak_of(I)[I], change)
    premises.append(throughout([], Math(effect, "<=", 0), If(I > above, Math(effect, "<", 0))))
    return premises, [Math(result, "<=", 0), If(strict, Math(result, "<", 0))]


@COMPARISON.rule
def earlier_peak(setting: Setting, S: Any, I: Any, change: Any, *, above: Any) -> Steps:
    """Conclude that a change that acts only `above` a level leaves more susceptible at the peak."""
    premises, strict = _race(setting, S, I, change, above)
    growth, result = Dot(I) / I, Slope(peak_of(I)[S], change)
    climb, by_height = -Along(growth, S), Slope(growth, I)
    # The effect on the climb at a given growth rate, and not at a given prevalence.
    effect = Slope(climb, change) - Slope(climb, I) * Slope(growth, change) / by_height
    idle = [Equals(each, 0) for each in (Slope(Dot(S), change), Slope(growth, change), by_height)]
    acting = [
        Math(by_height, "<", 0),
        Math(Slope(growth, change), "<=", 0),
        If(Math(growth, ">", 0), Math(effect, "<", 0)),
    ]
    premises.append(throughout([], If(I < above, idle), If(I > above, acting)))
    return premises, [Math(result, ">=", 0), If(strict, Math(result, ">", 0))]
