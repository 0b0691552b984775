"""The vigilance game and the behavioral SIR model of Engle et al."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.sir.epidemic import Epidemic
    from epiecon.vigilance.game import VigilanceGame
    from epiecon.vigilance.model import BehavioralSIR

__all__ = ["BehavioralSIR", "Epidemic", "VigilanceGame"]

__getattr__, __dir__ = lazy_names(__name__)
