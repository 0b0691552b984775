"""A model built from its flows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from epiecon.compartments import steady
from epiecon.compartments.flows import TIME, Array, System, read_flow, read_rate
from epiecon.compartments.run import DERIVED, CompartmentRun, follow
from epiecon.errors import ParameterError, check_choice, check_not_overridden, check_range
from epiecon.inputs import read_days
from epiecon.results import Columns, as_frame

if TYPE_CHECKING:
    import pandas as pd

    from epiecon.explore import Explorable


@dataclass(frozen=True, kw_only=True)
class Compartments:
    """A model of your own, from the daily flows between its compartments, in population shares.

    `flows` maps `"S -> I"`, or a pair of symbols, to the share that moves each day. `"-> S"` is a
    birth and `"I ->"` a death. Write each as a number, a SymPy expression, or a function whose
    arguments name compartments, `parameters` or the day `t`. `infected` lists the compartments that
    carry the disease, and a flow into them from any other is an infection. `response`, written in
    the same way, multiplies every infection: it is the share of risk left when people take care.

    `population` gives the shares before the disease arrives. By default everyone is in the
    compartment that the first infection leaves. There may be up to 100 compartments.

    >>> sirs = Compartments(
    ...     flows={
    ...         "S -> I": lambda S, I, beta: beta * S * I,
    ...         "I -> R": lambda I: I / 7,
    ...         "R -> S": lambda R: R / 365,
    ...     },
    ...     infected=["I"],
    ...     response=lambda I, phi: max(I / 1e-4, 1) ** (phi - 1),
    ...     parameters={"beta": 0.4, "phi": 0.85},
    ... )
    >>> round(sirs.r0, 2), round(sirs.steady_states()[-1]["I"], 4)
    (2.8, 0.0063)
    >>> round(sirs.simulate(days=1000).peak_prevalence, 3)
    0.027
    """

    flows: Mapping[Any, Any]
    infected: Sequence[Any]
    parameters: Mapping[Any, float] = field(default_factory=dict)
    response: Any = None
    population: Mapping[Any, float] | None = None
    _system: System = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        check_not_overridden(self, Compartments, ["equations"], "Change its flows instead.")
        if not isinstance(self.flows, Mapping):
            raise ParameterError(f'flows must be a dict, as in {{"S -> I": …}}, not {self.flows!r}')
        several = np.iterable(self.infected) and not isinstance(self.infected, str)
        infected = tuple(map(str, self.infected if several else [self.infected]))
        parameters = _named("parameters", self.parameters)
        flows = [read_flow(key, rate) for key, rate in self.flows.items()]
        response = None if self.response is None else read_rate("the response", self.response)
        system = System(flows, infected, parameters, response)
        for name in set(DERIVED) & set(system.names):
            if (name,) != infected:
                raise ParameterError(f"the path has a column {name!r}, so no compartment may be")
        frozen: dict[str, Any] = {"flows": MappingProxyType(dict(self.flows)), "infected": infected}
        frozen |= {"parameters": MappingProxyType(parameters), "_system": system}
        for name, value in frozen.items():
            object.__setattr__(self, name, value)
        system.rates(0, self._start(1e-6))

    @property
    def names(self) -> list[str]:
        """The compartments, in the order in which the flows first name them."""
        return list(self._system.names)

    @property
    def r0(self) -> float:
        """The basic reproduction number in `population` on day 0, from `next_generation`."""
        return float(np.abs(np.linalg.eigvals(self.next_generation())).max())

    def next_generation(self) -> Array:
        """Give the matrix whose entry (i, j) counts new cases in i from one that enters j.

        Rows and columns are the infected compartments, in the order of `names`.
        """
        return steady.next_generation(self._system, self._population)

    def equations(self) -> dict[Any, Any]:
        """Give each compartment's rate of change in SymPy, if its flows can take symbols."""
        from epiecon.compartments.formulas import equations

        return equations(self._system)

    def with_parameters(self, **changes: float) -> "Compartments":
        """Give the same model with some parameters changed."""
        for name in changes:
            check_choice("parameter", name, self.parameters)
        return replace(self, parameters={**self.parameters, **changes})

    def simulate(self, initial: Any = 1e-6, *, days: float | None = None) -> CompartmentRun:
        """Run an epidemic for `days` days, or else until it dies out or settles.

        `initial` is the share in the first of `infected` on day 0, or maps compartments to their
        shares. The rest are divided as `population` is. A run may take up to 50,000 steps.
        """
        if days is not None:
            check_range("days", days, above=0)
        elif TIME in self._system.needed:
            raise ParameterError("the flows depend on the day, so say how many `days` to run")
        return follow(self._system, self._start(initial), days)

    def path(self, times: Any, initial: Any = 1e-6) -> "pd.DataFrame":
        """Give the path on `times`: days, timedeltas or dates. The earliest date is day 0."""
        return as_frame(self.path_arrays(times, initial))

    def path_arrays(self, times: Any, initial: Any = 1e-6) -> Columns:
        """Give `path` as NumPy arrays, with `day` first. It needs no pandas."""
        days = read_days(times)
        return follow(self._system, self._start(initial), days.max(initial=0)).to_arrays(days)

    def steady_states(self) -> list[steady.SteadyState]:
        """Give the state with no disease, if there is one, and then each endemic state found.

        This is a numerical search from 30 starts, which can miss one of several endemic states.
        """
        if TIME in self._system.needed:
            raise ParameterError("the flows depend on the day, so there is no steady state")
        return steady.steady_states(self._system, self._population)

    def diagram(self) -> "Explorable":
        """Draw the compartments, and the flows between them."""
        from epiecon.compartments.diagram import diagram

        return diagram(self._system)

    def explore(
        self,
        *,
        days: float,
        initial: Any = 1e-6,
        columns: Sequence[str] | None = None,
        log: bool = False,
        **sliders: Any,
    ) -> "Explorable":
        """Give a figure of the path with a slider for each parameter named, to show or to `save`.

        Each is given a list of values, or a `Slider`. `columns` are the curves to draw, by
        default the infected beside all the compartments.
        """
        from epiecon.compartments.plots import explore

        return explore(self, days, initial, columns, log, sliders)

    @property
    def _population(self) -> Array:
        system = self._system
        if self.population is None:
            sources = (
                f.source for f, new in zip(system.flows, system.infecting, strict=True) if new
            )
            return self._shares("population", {next(filter(None, sources), None): 1})
        shares = self._shares("population", self.population)
        if abs(shares.sum() - 1) > 1e-9 or shares[system.infected].any():
            raise ParameterError(
                f"population must add up to 1 with nobody infected, not {dict(self.population)}"
            )
        return shares

    def _start(self, initial: Any) -> Array:
        if not hasattr(initial, "keys"):
            check_range("initial", initial, above=0, below=1)
            initial = {self.infected[0]: initial}
        given = self._shares("initial", initial)
        if given.sum() > 1 + 1e-12:
            raise ParameterError(f"initial must add up to at most 1, not {given.sum():.6g}")
        rest = self._population * ~np.isin(self.names, list(map(str, initial.keys())))
        if not rest.any() and given.sum() < 1 - 1e-9:
            raise ParameterError(f"initial leaves {1 - given.sum():.3g} of people with no place")
        return given + (max(1 - given.sum(), 0) * rest / rest.sum() if rest.any() else 0)

    def _shares(self, what: str, given: Any) -> Array:
        shares = _named(what, given, at_least=0, at_most=1)
        for name in shares:
            check_choice(f"a compartment of {what}", name, self.names)
        return np.array([shares.get(name, 0.0) for name in self.names])


def _named(what: str, given: Any, **bounds: Any) -> dict[str, float]:
    if not hasattr(given, "items"):
        raise ParameterError(f"{what} must be a dict from names to numbers, not {given!r}")
    named = {}
    for name, value in given.items():
        number = float(value) if getattr(value, "is_real", None) and value.is_number else value
        check_range(f"{what}[{str(name)!r}]", number, **bounds)
        named[str(name)] = float(number)
    return named
