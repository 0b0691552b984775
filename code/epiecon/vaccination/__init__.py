"""The game of parents who choose whether to vaccinate."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.vaccination.game import VaccinationGame, VaccinationOutcome

__all__ = ["VaccinationGame", "VaccinationOutcome"]

__getattr__, __dir__ = lazy_names(__name__)
