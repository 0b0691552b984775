"""Read a model's flows, written in SymPy or plain Python, into one system of equations."""

import inspect
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epiecon.errors import ParameterError, check_choice, check_range, suggestion

Array = NDArray[np.float64]
TIME = "t"
MOST_COMPARTMENTS = 100


@dataclass(frozen=True)
class Rate:
    """A formula as it was `written`, and as a `function` of the values that it `needs`."""

    written: Any
    needs: tuple[str, ...]
    function: Callable[..., Any]


@dataclass(frozen=True)
class Flow:
    """People who move from `source` to `target`. An empty name is outside the population."""

    source: str
    target: str
    rate: Rate

    def __str__(self) -> str:
        return f"{self.source} -> {self.target}".strip()


def read_rate(what: str, written: Any) -> Rate:
    if hasattr(written, "free_symbols"):
        return _from_sympy(what, written)
    if isinstance(written, Real):
        check_range(what, written, at_least=0)
        return Rate(written, (), lambda: written)
    if not callable(written):
        raise ParameterError(
            f"{what} must be a number, a SymPy expression or a function such as "
            f"lambda S, I, beta: beta * S * I, not {written!r}"
        )
    # An argument with a default is the function's own, as in `lambda I, k=k: k * I`.
    arguments = inspect.signature(written).parameters.values()
    needs = tuple(one.name for one in arguments if one.default is one.empty)
    if any(one.kind is not one.POSITIONAL_OR_KEYWORD for one in arguments if one.name in needs):
        raise ParameterError(f"{what} must take plain arguments, each named for what it needs")
    return Rate(written, needs, written)


@lru_cache(maxsize=256)
def _from_sympy(what: str, expression: Any) -> Rate:
    import sympy as sp

    if expression.has(sp.I):
        raise ParameterError(f"{what} holds SymPy's imaginary unit. Define I = sp.Symbol('I').")
    symbols = sorted(expression.free_symbols, key=str)
    function = sp.lambdify(symbols, expression, "math", dummify=True)
    return Rate(expression, tuple(map(str, symbols)), function)


def read_flow(key: Any, written: Any) -> Flow:
    ends = re.split("->|→", key) if isinstance(key, str) else key
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise ParameterError(f'a flow is named as "S -> I" or (S, I), not {key!r}')
    source, target = ("" if end is None else str(end).strip() for end in ends)
    if source == target:
        raise ParameterError(f"the flow {key!r} must join two different compartments")
    return Flow(source, target, read_rate(f"the flow {source} -> {target}", written))


class System:
    """x′ = `moves` @ `rates`(t, x), where x lists the compartments in the order of `names`."""

    def __init__(
        self,
        flows: Sequence[Flow],
        infected: Sequence[str],
        parameters: Mapping[str, float],
        response: Rate | None,
    ) -> None:
        self.flows, self.response = flows, response
        ends = (name for flow in flows for name in (flow.source, flow.target) if name)
        self.names = list(dict.fromkeys(ends))
        check_range("the number of compartments", len(self.names), at_most=MOST_COMPARTMENTS)
        for name in infected:
            check_choice("infected", name, self.names)
        self._known = [TIME, *self.names, *parameters]
        if twice := [name for name in self._known if self._known.count(name) > 1]:
            raise ParameterError(f"{twice[0]!r} names two things. Time is {TIME!r}.")
        self._constants = list(parameters.values())
        self.infected = np.isin(self.names, list(infected))
        self.infecting = np.array(
            [f.target in infected and f.source not in infected for f in flows]
        )
        if not self.infecting.any():
            raise ParameterError(f"no flow leads from an uninfected compartment into {infected}")
        self.moves = np.array(
            [[(f.target == name) - (f.source == name) for f in flows] for name in self.names], float
        )
        self._calls = [self._bind(f"the flow {flow}", flow.rate) for flow in flows]
        self._respond = self._bind("the response", response) if response else None
        rates = [flow.rate for flow in flows] + ([response] if response else [])
        self.needed = {name for rate in rates for name in rate.needs}
        sources = [flow.source for flow in flows]
        self.susceptible = np.isin(self.names, np.array(sources)[self.infecting])
        # Compartments that nobody leaves and no flow depends on, such as the dead.
        self.sinks = ~np.isin(self.names, [*sources, *self.needed, *infected])

    def rates(self, day: float, state: Array) -> Array:
        """Give each flow, in shares a day. A trial state below zero is read as zero."""
        values = [day, *np.maximum(state, 0).tolist(), *self._constants]
        rates = np.array([call(values) for call in self._calls])
        if self._respond:
            rates[self.infecting] *= self._respond(values)
        return rates

    def change(self, state: Array) -> Array:
        return self.moves @ self.rates(0, state)

    def _bind(self, what: str, rate: Rate) -> Callable[[list[float]], float]:
        for name in rate.needs:
            if name not in self._known:
                raise ParameterError(
                    f"{what} needs {name!r}, which is no compartment, no parameter and not the "
                    f"time {TIME!r}.{suggestion(name, self._known)}"
                )
        # Two more than needed, so that the getter always gives a tuple.
        pick = itemgetter(*map(self._known.index, rate.needs), 0, 0)

        def call(values: list[float]) -> float:
            arguments = pick(values)[:-2]
            try:
                value = float(rate.function(*arguments))
            except (ArithmeticError, TypeError, ValueError) as error:
                raise Undefined(what, rate, arguments, f"fails ({error})") from error
            if not math.isfinite(value):
                raise Undefined(what, rate, arguments, f"is {value}")
            return value

        return call


class Undefined(ParameterError):
    """A flow has no value at some state. A solver may step back from a trial state."""

    def __init__(self, what: str, rate: Rate, arguments: Sequence[float], outcome: str) -> None:
        given = [f"{name} = {value:.4g}" for name, value in zip(rate.needs, arguments, strict=True)]
        super().__init__(f"{what} {outcome} at {', '.join(given)}")
