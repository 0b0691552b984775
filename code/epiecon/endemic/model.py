"""The behavioral SIR model with waning immunity."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from epiecon.endemic.run import YEAR, EndemicRun, summarize
from epiecon.endemic.state import EndemicState, settle
from epiecon.errors import OWN_MODEL, ParameterError, check_not_overridden, check_range
from epiecon.inputs import read_days
from epiecon.results import Columns
from epiecon.sir.epidemic import PathModel, check_start
from epiecon.sir.lsoda import states_on
from epiecon.vigilance.elasticity import takes_phi_or_gamma
from epiecon.vigilance.game import VigilanceGame

MOST_YEARS = 1000


@takes_phi_or_gamma
@dataclass(frozen=True, kw_only=True)
class EndemicSIR(PathModel):
    """S' = −BSI + ωR and I' = BSI − rI, where B is the vigilance game's passing rate.

    `waning` is ω, the share of the recovered who lose their immunity each day. `beta`, `phi` and
    `loss` are those of `VigilanceGame`, and `phi=1` switches vigilance off. With `seasons` ε, the
    passing rate on day t is β(1 + ε cos(2πt/365)), and people know it. Deaths are too few to
    move the shares.

    >>> state = EndemicSIR(beta=0.3, recovery=1 / 7, waning=1 / 365).steady_state()
    >>> round(state.susceptible, 3), round(state.infected, 5), round(state.period)
    (0.764, 0.00443, 1307)
    """

    beta: float = 0.3
    recovery: float = 1 / 7
    waning: float = 1 / 365
    phi: float = 0.85
    loss: float = 2e5
    seasons: float = 0

    def __post_init__(self) -> None:
        for name in ("beta", "recovery", "waning"):
            check_range(name, getattr(self, name), above=0)
        check_range("seasons", self.seasons, at_least=0, below=1)
        check_not_overridden(self, EndemicSIR, ["r0", "game"], OWN_MODEL)
        _ = self.game  # It checks its own parameters.

    @property
    def r0(self) -> float:
        """The basic reproduction number, β/r, averaged over the seasons."""
        return self.beta / self.recovery

    @property
    def game(self) -> VigilanceGame:
        """The game that is played each day, at the mean passing rate."""
        return VigilanceGame(beta=self.beta, phi=self.phi, loss=self.loss)

    def steady_state(self) -> EndemicState:
        """Give the shares at which an outbreak settles, and the waves on the way there."""
        if self.seasons:
            raise ParameterError(
                "with seasons nothing stands still. Use simulate, or set seasons=0 and read the "
                "steady state's seasonal_gain."
            )
        return settle(self)

    def simulate(
        self, initial: float = 1e-6, immune: float = 0, *, days: float = 10 * YEAR
    ) -> EndemicRun:
        """Follow an outbreak for `days` days, and at most 1,000 years."""
        check_range("days", days, above=0, at_most=MOST_YEARS * YEAR)
        return summarize(self, initial, immune, days)

    def path_arrays(self, times: Any, initial: float = 1e-6, immune: float = 0) -> Columns:
        days = read_days(times)
        check_range("times", float(days.max(initial=0)), at_most=MOST_YEARS * YEAR)
        first = check_start(initial, immune)
        threshold = self.game.threshold
        log_threshold = math.log(threshold) if threshold else -math.inf

        def passing(day: Any, log_infected: Any, xp: Any) -> Any:
            season = 1 + self.seasons * xp.cos(2 * math.pi * day / YEAR)
            excess = xp.log(season) + log_infected - log_threshold
            braking = max(excess, 0) if xp is math else np.maximum(excess, 0)
            return self.beta * season * xp.exp((self.phi - 1) * braking)

        # In logarithms, since the depth of a trough sets the day of the next wave.
        def rates(state: Any, day: float) -> list[float]:
            susceptible, log_infected, _, _ = state.tolist()
            infected, rate = math.exp(min(log_infected, 1)), passing(day, log_infected, math)
            cases = rate * susceptible * infected
            returning = self.waning * (1 - susceptible - infected)
            return [returning - cases, rate * susceptible - self.recovery, rate * infected, cases]

        start = [first, math.log(initial), 0, initial]
        # A long step through a trough could land beyond the next wave.
        longest = min(YEAR / 12, 10 / self.recovery)
        atol = [1e-13, 1e-10, 1e-10 * initial, 1e-10 * initial]
        states = states_on(days, rates, start, rtol=1e-11, atol=atol, hmax=longest)
        susceptible, log_infected, hazard, infections = states.T
        infected = np.exp(log_infected)
        return {
            "day": days,
            "susceptible": susceptible,
            "infected": infected,
            # Rounding can leave it a hair below zero.
            "recovered": (1 - susceptible - infected).clip(min=0),
            "incidence": passing(days, log_infected, np) * susceptible * infected,
            "infections": infections,
            "never_infected": first * np.exp(-hazard),
        }
