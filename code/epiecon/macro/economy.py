"""An economy in which people catch a disease by shopping and by working."""

import math
import reprlib
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from epiecon.errors import OWN_MODEL, ParameterError, check_not_overridden, check_range
from epiecon.inputs import labels_of
from epiecon.macro.equilibrium import solve
from epiecon.macro.outcome import MacroOutcome
from epiecon.macro.planner import best_taxes
from epiecon.macro.weeks import Array, Economy
from epiecon.results import Columns, as_frame

MOST_TAXED_WEEKS = 2600


@dataclass(frozen=True, kw_only=True)
class MacroSIR:
    """The model of Eichenbaum, Rebelo and Trabandt, in weeks. The defaults are their March 2020
    draft's.

    A week's utility is ln c − θn²/2, where θ is `disutility`. An hour earns `wage`, or the share
    `sick_productivity` of it when infected. `discount` is the weekly discount factor, and death
    is worth zero, so the units of `wage` set the value of a life.

    At usual hours and consumption, a case infects `beta` people a week: the share `shopping` of
    them in shops, the share `working` at work, and the rest elsewhere. Each week the share
    `recovery` of cases end, and `fatality` of those in death. Full hospitals add `strain` × I² to
    the weekly chance of dying. The share `initial` is infected in week 0.

    >>> outcome = MacroSIR().equilibrium()
    >>> round(outcome.final_size, 3), round(outcome.deepest_recession, 3)
    (0.528, 0.091)
    """

    beta: float = 0.6165
    recovery: float = 7 / 18
    fatality: float = 0.01
    initial: float = 1e-3
    shopping: float = 1 / 3
    working: float = 1 / 3
    strain: float = 0
    wage: float = 39.8
    disutility: float = 36
    sick_productivity: float = 0.8
    discount: float = 0.96 ** (1 / 52)

    def __post_init__(self) -> None:
        for name in ("beta", "wage", "disutility"):
            check_range(name, getattr(self, name), above=0)
        for name in ("recovery", "sick_productivity"):
            check_range(name, getattr(self, name), above=0, at_most=1)
        for name in ("initial", "discount"):
            check_range(name, getattr(self, name), above=0, below=1)
        for name in ("fatality", "shopping", "working"):
            check_range(name, getattr(self, name), at_least=0, at_most=1)
        check_range("shopping + working", self.shopping + self.working, at_most=1 + 1e-12)
        check_range("strain", self.strain, at_least=0)
        check_not_overridden(self, MacroSIR, ["r0", "life", "usual_consumption"], OWN_MODEL)
        if self.life <= 0:
            raise ParameterError(
                f"at wage={self.wage!r}, a healthy life is worth no more than death, which is "
                f"worth 0. wage must be above {math.sqrt(math.e * self.disutility):.4g}."
            )

    @property
    def r0(self) -> float:
        """The basic reproduction number, with the sick shopping less as they earn less."""
        return self.beta * (1 - self.shopping * (1 - self.sick_productivity)) / self.recovery

    @property
    def usual_consumption(self) -> float:
        """A week's consumption with no epidemic and no tax, in the units of `wage`."""
        return self.wage / math.sqrt(self.disutility)

    @property
    def life(self) -> float:
        """The value of a healthy life: in utility, and so also in weeks of usual consumption."""
        return (math.log(self.usual_consumption) - 1 / 2) / (1 - self.discount)

    def equilibrium(self, tax: Any = None) -> MacroOutcome:
        """Give the path on which everyone foresees the risk and does best for herself.

        `tax` lists the tax on consumption in weeks 0, 1, …, for at most 2,600 weeks, and it is
        zero afterwards. 0.2 is 20%. The revenue is handed back to the living in equal shares.
        """
        return MacroOutcome.of(self, solve(self._economy, float(self.initial), _read_taxes(tax)))

    def epidemiological(self) -> MacroOutcome:
        """Give the path at the same `r0` if nobody reacts to the risk.

        The draft's benchmark keeps `beta` instead, which is `MacroSIR(shopping=0, working=0)`.
        """
        return replace(self, beta=self.r0 * self.recovery, shopping=0, working=0).equilibrium()

    def optimal_containment(self, weeks: int = 250) -> MacroOutcome:
        """Give the equilibrium under the best taxes, none negative, for the first `weeks` weeks.

        The search climbs from no tax, so it finds a local optimum. It needs SciPy.
        """
        check_range("weeks", weeks, at_least=1, at_most=MOST_TAXED_WEEKS, integer=True)
        return MacroOutcome.of(self, best_taxes(self._economy, float(self.initial), weeks))

    def simulate(self, initial: float | None = None, *, tax: Any = None) -> MacroOutcome:
        """Give the `equilibrium`, from the share `initial` infected or else the economy's own."""
        return (self if initial is None else replace(self, initial=initial)).equilibrium(tax)

    def path(self, times: Any, initial: float | None = None, *, tax: Any = None) -> Any:
        """Give the equilibrium on `times`, which are days, timedeltas or dates, and not weeks."""
        return as_frame(self.path_arrays(times, initial, tax=tax))

    def path_arrays(self, times: Any, initial: float | None = None, *, tax: Any = None) -> Columns:
        """Give `path` as NumPy arrays, with `day` first. It needs no pandas."""
        return self.simulate(initial, tax=tax).to_arrays(times)

    @property
    def _economy(self) -> Economy:
        channels = (self.shopping, self.working, max(0, 1 - self.shopping - self.working))
        ends = (self.recovery * (1 - self.fatality), self.recovery * self.fatality)
        rest = (self.strain, self.sick_productivity, self.discount, self.life)
        return Economy(*map(float, (*(self.beta * share for share in channels), *ends, *rest)))


def _read_taxes(tax: Any) -> Array:
    if tax is None:
        return np.zeros(0)
    if labels_of(tax) is not None:
        raise ParameterError("tax must be a plain list that starts in week 0, with no other labels")
    given = np.asarray(list(tax.values()) if isinstance(tax, dict) else tax, dtype=object)
    if given.ndim != 1 or len(given) > MOST_TAXED_WEEKS:
        raise ParameterError(
            f"tax must be a list of at most {MOST_TAXED_WEEKS:,} weekly rates, such as "
            f"[0.2] * 52, not {reprlib.repr(tax)}"
        )
    for week, rate in enumerate(given.tolist()):
        check_range(f"the tax in week {week}", rate, at_least=0)
    return given.astype(float)
