"""The young and the old of Brotherhood, Kircher, Santos and Tertilt: behavior, tests, lockdowns."""

from epiecon.young_old.economy import YoungOldEconomy
from epiecon.young_old.outcome import YoungOldOutcome
from epiecon.young_old.policy import YoungOldPolicy

__all__ = ["YoungOldEconomy", "YoungOldOutcome", "YoungOldPolicy"]
