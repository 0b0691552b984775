"""The young and the old of Brotherhood, Kircher, Santos and Tertilt: behavior, tests, lockdowns."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.young_old.economy import YoungOldEconomy
    from epiecon.young_old.idle import IdlePolicyWarning
    from epiecon.young_old.outcome import YoungOldOutcome
    from epiecon.young_old.policy import YoungOldPolicy

__all__ = ["IdlePolicyWarning", "YoungOldEconomy", "YoungOldOutcome", "YoungOldPolicy"]

__getattr__, __dir__ = lazy_names(__name__)
