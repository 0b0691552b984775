"""The behavioral SIR model: the vigilance game, played every day of an epidemic."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epiecon.errors import OWN_MODEL, ConvergenceError, check_not_overridden, check_range
from epiecon.inputs import read_days
from epiecon.sir._integrator import MOST_STEPS, Rates
from epiecon.sir.epidemic import Epidemic, check_start
from epiecon.sir.integrated import IntegratedModel
from epiecon.vigilance._bernoulli import log_breakout
from epiecon.vigilance.elasticity import takes_phi_or_gamma
from epiecon.vigilance.game import Values, VigilanceGame

__all__ = ["BehavioralSIR", "Epidemic"]


@takes_phi_or_gamma
@dataclass(frozen=True, kw_only=True)
class BehavioralSIR(VigilanceGame, IntegratedModel):
    """S' = −BSI and I' = BSI − rI, where B is the game's equilibrium passing rate.

    `recovery` is r, per day. The defaults are those of Figure 5 in Engle et al. An epidemic starts
    with the share `initial` contagious, the share `immune` out of its reach, and everyone else
    susceptible.

    >>> run = BehavioralSIR(phi=0.85).simulate(initial=1e-6)
    >>> round(run.peak_time), round(run.peak_prevalence, 3), round(run.final_size, 3)
    (67, 0.278, 0.935)
    >>> BehavioralSIR().path([30, 60]).infected.round(3).tolist()
    [0.019, 0.262]
    """

    recovery: float = 1 / 17

    def __post_init__(self) -> None:
        super().__post_init__()
        check_range("recovery", self.recovery, at_least=0)
        check_not_overridden(self, BehavioralSIR, ["r0"], OWN_MODEL)

    def breakout(self, times: ArrayLike, initial: float = 1e-6, immune: float = 0) -> Values:
        """Give prevalence in closed form, with S held at 1 − `immune` and the belief at q = 1.

        It is accurate while few have been infected. Nobody is used up, so later on it can pass
        one, and in time overflow to infinity. `immune` gives the restart after a lockdown.

        >>> BehavioralSIR().breakout([10, 30]).round(5).tolist()
        [8e-05, 0.02003]
        """
        check_start(initial, immune)
        days, rates = read_days(times, flat=False), self._rates(1 - immune)
        spread = self.beta * rates.exposed
        if rates.log_stakes == -math.inf:
            logs = math.log(initial) + (spread - self.recovery) * days
        else:
            start = math.log(initial) + rates.log_stakes
            logs = -rates.log_stakes + log_breakout(
                days, start, spread=spread, recovery=self.recovery, damping=rates.damping
            )
        with np.errstate(over="ignore"):
            return np.exp(logs)

    def herd_locus(self, prevalence: ArrayLike) -> Values:
        """Give the susceptible share S at which a given prevalence stands still: BS = r.

        Prevalence rises at any larger S. A result above 1 − I says that it falls even with
        nobody recovered.

        >>> BehavioralSIR(beta=0.2, recovery=0.1).herd_locus([0, 0.01]).round(3).tolist()
        [0.5, 0.853]
        """
        check_range("beta", self.beta, above=0)
        self.stakes(prevalence)  # Refuses the shares outside [0, 1] that `passing_rate` allows.
        passing = self.passing_rate(prevalence)
        if self.belief == "one" or self.recovery == 0:
            return self.recovery / passing
        # S = (r/β) x(S)^(1−φ) is a contraction in ln S, which climbs to the root from r/β.
        scale = self.gamma * self.beta * self.loss
        infected = np.asarray(prevalence, dtype=float)
        locus = least = self.recovery / self.beta
        for _ in range(MOST_STEPS):
            stakes = scale * infected * locus / (locus + infected)
            locus, before = least * np.maximum(stakes, 1) ** (1 - self.phi), locus
            if np.allclose(locus, before, rtol=1e-13, atol=0):
                return locus
        raise ConvergenceError(f"the herd-immunity locus of {self} did not converge")

    def _rates(self, exposed: float) -> Rates:
        factors = (self.gamma, self.beta, self.loss)
        return Rates(
            beta=float(self.beta),
            recovery=float(self.recovery),
            damping=float(1 - self.phi),
            log_stakes=sum(map(math.log, factors)) if all(factors) else -math.inf,
            exact=self.belief == "exact",
            exposed=exposed,
        )
