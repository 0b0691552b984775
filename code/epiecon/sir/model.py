"""The SIR model and its closed forms."""

import math
from dataclasses import dataclass

from epiecon.errors import OWN_MODEL, ConvergenceError, check_not_overridden, check_range
from epiecon.sir._integrator import Rates
from epiecon.sir.epidemic import check_start
from epiecon.sir.integrated import IntegratedModel


@dataclass(frozen=True, kw_only=True)
class SIR(IntegratedModel):
    """S' = −βSI and I' = βSI − rI, in shares of the population and in days.

    `beta` is the passing rate β and `recovery` the rate r. An epidemic starts with the share
    `initial` contagious, the share `immune` out of its reach, and everyone else susceptible.

    >>> model = SIR(beta=0.2, recovery=0.1)
    >>> round(model.simulate().final_size, 4), round(model.final_size(), 4)
    (0.7968, 0.7968)
    """

    beta: float = 0.5
    recovery: float = 1 / 17

    def __post_init__(self) -> None:
        check_range("beta", self.beta, above=0)
        check_range("recovery", self.recovery, above=0)
        check_not_overridden(self, SIR, ["r0"], OWN_MODEL)

    def peak_prevalence(self, initial: float = 1e-6, immune: float = 0) -> float:
        """Give the largest share contagious at one time, from its formula."""
        susceptible = check_start(initial, immune)
        reproduction = self.r0 * susceptible
        if reproduction <= 1:
            return initial
        return initial + susceptible - (1 + math.log(reproduction)) / self.r0

    def final_size(self, initial: float = 1e-6, immune: float = 0) -> float:
        """Give the share ever infected, the first cases included, from the conserved quantity."""
        susceptible = check_start(initial, immune)
        # The size z solves z = I₀ + S₀(1 − exp(−R₀z)). The right side is concave, so Newton's
        # method falls to the root from above. Lambert's W would lose a small outbreak to rounding.
        size = initial + susceptible
        for _ in range(200):
            excess = size - initial + susceptible * math.expm1(-self.r0 * size)
            slope = 1 - self.r0 * susceptible * math.exp(-self.r0 * size)
            if excess <= 1e-15 * size:
                return size
            size = max(size - excess / slope, initial)
        raise ConvergenceError(f"the final size of {self} from initial={initial} was not found")

    def _rates(self, exposed: float) -> Rates:
        return Rates(float(self.beta), float(self.recovery), 0.0, -math.inf, False, exposed)
