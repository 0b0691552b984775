"""Lemmas about value functions. A value is an unknown function of the setting's states."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from epiecon.proofs.lemmas.registry import Lemma, Steps, Topic, allowed, throughout
from epiecon.proofs.quantities import At, Cheapest, Dot, Least, Most, PresentValue, Slope
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import All, Equals, Holds, Math, Property
from epiecon.proofs.wording import Narrator, listed


@dataclass(frozen=True, kw_only=True)
class Problem:
    """What a `value` is the value of: a `flow`, discounted, as the state follows its rates.

    Each of the `events` is a rate, and the value just after. A `control`, with its two ends, is
    chosen to make the value greatest, or least if it is a `cost`.
    """

    value: Any
    flow: Any
    discount: Any
    events: Sequence[tuple[Any, Any]] = ()
    control: tuple[Any, Any, Any] | None = None
    cost: bool = False

    @property
    def balance(self) -> Any:
        """Give what the control acts on: the flow, plus the value's expected rate of change."""
        jumps = sum(rate * (after - self.value) for rate, after in self.events)
        return self.flow + jumps + Dot(self.value)

    @property
    def best(self) -> Any:
        extreme = Least if self.cost else Most
        return extreme(self.balance, *self.control) if self.control else self.balance

    @property
    def choice(self) -> Any:
        return Cheapest(self.balance if self.cost else -self.balance, *self.control or ())


class OfFunction(Property):
    """A property of a function on its whole domain, and so of no one state."""

    @property
    def truth(self) -> Any:
        return Holds(self.text, 0, *(each.name for each in self.subjects))


class Jointly(All):
    """Each of some properties, of each of some values: "U and V are bounded and differentiable"."""

    def __init__(self, values: Sequence[Any], *properties: Any) -> None:
        self.values = values
        super().__init__(*(each(value) for value in values for each in properties))

    def words(self, narrator: Narrator) -> str:
        qualities = dict.fromkeys(item.text.removeprefix("{} is ") for item in self.items)
        return f"{narrator.subject(*self.values)} {narrator.verb('be')} {listed(list(qualities))}"


def differentiable(value: Any, *, twice: bool = False) -> Property:
    return OfFunction(f"{{}} is {'twice ' * twice}differentiable", (value,))


def bounded_everywhere(value: Any) -> Property:
    return OfFunction("{} is bounded", (value,))


def bounded(value: Any) -> Property:
    return Property("{} is bounded along the path", (value,), of_path=True)


BELLMAN = Lemma(
    "bellman",
    Topic.VALUES,
    "Bellman's principle",
    "Where a value function is differentiable, the discount rate times the value equals the best "
    "attainable sum of the flow and the value's expected rate of change. With no choice to make, "
    "it equals that sum.",
    "The value now is the flow over a short time $h$, plus the discounted value after it, since "
    "what remains of a best plan is a best plan. Expand to first order in $h$, and divide by $h$.",
)


def _declared(setting: Setting, problem: Problem) -> None:
    if problem not in setting.problems:
        raise ValueError(f"{setting.title} does not list the problem that defines {problem.value}")


@BELLMAN.rule
def bellman(setting: Setting, problem: Problem) -> Steps:
    _declared(setting, problem)
    rates = [Math(rate, ">=", 0) for rate, _ in problem.events]
    premises = [differentiable(problem.value), *rates]
    return premises, [Equals(problem.discount * problem.value, problem.best)]


VERIFICATION = Lemma(
    "verification",
    Topic.VALUES,
    "Verification",
    "With a positive discount rate, a bounded and differentiable function that solves a problem's "
    "Bellman equation at every state is that problem's value.",
    "Along any plan, add up the flow to some date and the function's discounted value then. The "
    "equation says that no plan makes this sum improve with time, and that the best choices keep "
    "it constant. It starts at the function's value. Since the function is bounded, it ends at "
    "the plan's.",
)


@VERIFICATION.rule
def verification(setting: Setting, problem: Problem, guess: Any) -> Steps:
    """Conclude that a value equals `guess`, a polynomial in shares and in other values."""
    _declared(setting, problem)
    others = sorted(guess.atoms(AppliedUndef), key=str)
    form = guess.xreplace({each: sp.Dummy() for each in others})
    if not form.is_polynomial() or form.free_symbols & set(setting.definitions):
        raise ValueError(f"{guess} is not a polynomial in primitives and values")
    if problem.control and guess.has(problem.control[0]):
        raise ValueError(f"{guess} depends on the control")
    solves = Equals(problem.discount * guess, replace(problem, value=guess).best)
    shares = [Math(0, "<=", x, "<=", 1) for x in setting.rates if form.has(x)]
    rates = [Math(rate, ">=", 0) for rate, _ in problem.events]
    discounting = [Math(problem.discount, ">", 0), Equals(Dot(problem.discount), 0)]
    premises = [
        Jointly(others, differentiable, bounded_everywhere),
        throughout([], *discounting, *shares, *rates, solves),
    ]
    return premises, [Equals(problem.value, guess)]


ENVELOPE = Lemma(
    "envelope",
    Topic.VALUES,
    "The envelope theorem",
    "Where a value function is twice differentiable, its Bellman equation may be differentiated in "
    "a state with the choice held at its best, so long as the range of choice does not move.",
    "Freeze the choice that is best at this state. The two sides of the equation are then equal "
    "here, and at nearby states the frozen choice can only do worse. So their difference is at an "
    "extreme, and its slope is zero.",
)


@ENVELOPE.rule
def envelope(setting: Setting, problem: Problem, state: Any, *, chosen: Any) -> Steps:
    """Conclude the slope of the Bellman equation in a state, where `chosen` is the best control."""
    _declared(setting, problem)
    if problem.control is None:
        raise ValueError(f"{problem.value} has no control to hold at its best")
    control, *ends = problem.control
    gap = problem.discount * problem.value - problem.balance
    premises = [
        differentiable(problem.value, twice=True),
        *(Equals(Slope(end, state), 0) for end in ends if end is not sp.oo),
        *allowed(setting, {control: chosen}),
        Equals(chosen, problem.choice),
    ]
    return premises, [Equals(At(each, {control: chosen}), 0) for each in (gap, Slope(gap, state))]


PRESENT_VALUE = Lemma(
    "present-value",
    Topic.VALUES,
    "Present value",
    r"If $X$ is bounded and $kX = E + \dot X$ all along a path, for a constant $k > 0$, then $X$ "
    r"is the present value $\mathrm{PV}_k[E] = \int_0^\infty e^{-kt} E\, dt$. So no other bounded "
    "$X$ solves that equation.",
    r"The slope of $e^{-kt} X$ is $-e^{-kt} E$. Integrate from now on. The term at infinity "
    "vanishes, because $X$ is bounded.",
)


@PRESENT_VALUE.rule
def present_value(setting: Setting, value: Any, flow: Any, rate: Any) -> Steps:
    shape = [Math(rate, ">", 0), Equals(Dot(rate), 0), Equals(rate * value, flow + Dot(value))]
    return [bounded(value), throughout([], *shape)], [Equals(value, PresentValue(flow, rate))]
