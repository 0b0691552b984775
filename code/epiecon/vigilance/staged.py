"""An infection in stages, in which only those unaware of being infected choose vigilance."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon.errors import OWN_MODEL, ConvergenceError, check_not_overridden, check_range
from epiecon.inputs import read_days
from epiecon.results import Columns
from epiecon.sir.epidemic import Epidemic, PathModel, check_start, run_to_end
from epiecon.sir.lsoda import states_on
from epiecon.vigilance.elasticity import takes_phi_or_gamma
from epiecon.vigilance.game import Values, VigilanceGame

_PRIMITIVES = ("game", "durations", "infectiousness", "r0", "hidden", "vigilance", "risk")
STAGES = (
    "susceptible",
    "exposed",
    "presymptomatic",
    "symptomatic",
    "asymptomatic",
    "recovered",
    "dead",
)


@takes_phi_or_gamma
@dataclass(frozen=True, kw_only=True)
class StagedSIR(PathModel):
    """The exposed turn presymptomatic and then symptomatic, or else asymptomatic.

    The presymptomatic P and the asymptomatic A do not know that they are infected, and take as
    much care as the susceptible. They make up the hidden prevalence H = P + ζA, where ζ is
    `asymptomatic_infectiousness`. The symptomatic isolate, except for a share `careless` who mix
    and take no care. `fatality` is the share of the symptomatic who die. `beta`, `phi` and `loss`
    are those of the vigilance game, with belief q = 1.

    The first cases, `initial`, are exposed. The path has the share in each stage, `hidden`,
    `vigilance`, `incidence`, and `infected` for the four stages of infection together.

    From Engle et al. come the 5.5 days from infection to symptoms, the asymptomatic share and ζ.
    The other durations, `beta` and `fatality` are illustrative.

    >>> round(StagedSIR().r0, 2)
    2.35
    """

    beta: float = 1.25
    phi: float = 0.85
    loss: float = 2e5
    exposed_days: float = 3
    presymptomatic_days: float = 2.5
    symptomatic_days: float = 7
    asymptomatic_days: float = 9.5
    asymptomatic_share: float = 0.4
    asymptomatic_infectiousness: float = 0.1
    careless: float = 0
    fatality: float = 0.01

    def __post_init__(self) -> None:
        check_not_overridden(self, StagedSIR, _PRIMITIVES, OWN_MODEL)
        _ = self.game
        for stage in STAGES[1:5]:
            check_range(f"{stage}_days", getattr(self, f"{stage}_days"), above=0)
        for name in ("asymptomatic_share", "asymptomatic_infectiousness", "careless", "fatality"):
            check_range(name, getattr(self, name), at_least=0, at_most=1)

    @cached_property
    def game(self) -> VigilanceGame:
        """The game that the unaware play when every symptomatic person isolates."""
        return VigilanceGame(beta=self.beta, phi=self.phi, loss=self.loss)

    @property
    def durations(self) -> np.ndarray:
        """Mean days spent exposed, presymptomatic, symptomatic and asymptomatic."""
        return np.array([getattr(self, f"{stage}_days") for stage in STAGES[1:5]], dtype=float)

    @property
    def infectiousness(self) -> np.ndarray:
        """Infections a day by one presymptomatic, symptomatic or asymptomatic first case."""
        return self.beta * np.array([1, self.careless, self.asymptomatic_infectiousness])

    @property
    def r0(self) -> float:
        """The number infected by an average first case, over all of its stages."""
        before, after, silent = self.infectiousness * self.durations[1:]
        share = self.asymptomatic_share
        return float((1 - share) * (before + after) + share * silent)

    def hidden(self, presymptomatic: Values, asymptomatic: Values) -> Values:
        """Give H = P + ζA: the unaware and contagious, weighted by their infectiousness."""
        return presymptomatic + self.asymptomatic_infectiousness * asymptomatic

    def vigilance(self, hidden: ArrayLike, symptomatic: ArrayLike = 0) -> Values:
        """Give the Nash vigilance of the unaware, at these shares of the population."""
        return np.expm1(self._log_effort(*self._stakes(hidden, symptomatic)))

    def risk(self, hidden: ArrayLike, symptomatic: ArrayLike = 0) -> Values:
        """Give the rate per day at which a susceptible person is infected, in equilibrium."""
        passed = self.game.filter(self.vigilance(hidden, symptomatic))
        return self.beta * passed * (passed * hidden + self.careless * np.asarray(symptomatic))

    def elasticity(self, hidden: ArrayLike, symptomatic: ArrayLike = 0) -> Values:
        """Give the percent rise in `risk` when both shares rise by one percent."""
        unaware, careless = self._stakes(hidden, symptomatic)
        gamma, log_effort = self.game.gamma, self._log_effort(unaware, careless)
        from_unaware = unaware * np.exp(-(2 * gamma + 1) * log_effort)
        return np.where(log_effort > 0, 1 / (1 + gamma + gamma * from_unaware), 1.0)[()]

    def simulate(self, initial: float = 1e-6, immune: float = 0) -> Epidemic:
        """Run an epidemic until it is over. Prevalence counts all four stages of infection."""
        return run_to_end(self, initial, immune, 10 * self.durations.sum())

    def path_arrays(self, times: Any, initial: float = 1e-6, immune: float = 0) -> Columns:
        days, left = read_days(times), check_start(initial, immune)
        durations, silent = self.durations, self.asymptomatic_share

        def flows(shares: np.ndarray, _: float) -> list[float]:
            # The integrator's trial steps can stray just outside [0, 1].
            susceptible, _, early, sick, quiet = np.clip(shares[:5], 0, 1)
            infections = susceptible * self.risk(min(self.hidden(early, quiet), 1), sick)
            incubated, onsets, resolved, cleared = shares[1:5] / durations
            return [
                -infections,
                infections - incubated,
                (1 - silent) * incubated - onsets,
                onsets - resolved,
                silent * incubated - cleared,
                (1 - self.fatality) * resolved + cleared,
                self.fatality * resolved,
            ]

        start = [left, initial, 0, 0, 0, immune, 0]
        shares = states_on(days, flows, start, rtol=1e-9, atol=1e-10 * initial)
        # An emptied stage can round to just below zero.
        path = dict(zip(STAGES, np.clip(shares, 0, 1).T, strict=True))
        hidden, sick = (
            self.hidden(path["presymptomatic"], path["asymptomatic"]),
            path["symptomatic"],
        )
        return {
            "day": days,
            **path,
            "hidden": hidden,
            "vigilance": self.vigilance(hidden, sick),
            "incidence": path["susceptible"] * self.risk(hidden, sick),
            "infected": np.sum([path[stage] for stage in STAGES[1:5]], axis=0),
        }

    def _stakes(self, hidden: ArrayLike, symptomatic: ArrayLike) -> tuple[Values, Values]:
        return self.game.stakes(hidden), self.careless * self.game.stakes(symptomatic)

    def _log_effort(self, unaware: Values, careless: Values) -> Values:
        """Solve unaware·u^(−2γ−1) + careless·u^(−γ−1) = 1 for ln u, where u = 1 + v ≥ 1."""
        gamma, total = self.game.gamma, unaware + careless
        # Exact if nobody is careless, and too low otherwise. The left side is convex and falling
        # in ln u, so Newton's method climbs to the root from here.
        log_effort = self.phi * np.log(np.maximum(total, 1))
        if self.careless == 0:
            return log_effort
        for _ in range(100):
            twice = unaware * np.exp(-(2 * gamma + 1) * log_effort)
            once = careless * np.exp(-(gamma + 1) * log_effort)
            excess = np.maximum(twice + once - 1, 0)
            if np.max(excess, initial=0) < 1e-12:
                return log_effort
            slope = (2 * gamma + 1) * twice + (gamma + 1) * once
            log_effort = log_effort + excess / np.maximum(slope, 1)
        raise ConvergenceError("equilibrium vigilance was not found in 100 Newton steps")
