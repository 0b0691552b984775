"""The vigilance game and the behavioral SIR model of Engle et al."""

from epiecon.vigilance.game import VigilanceGame
from epiecon.vigilance.model import BehavioralSIR, Epidemic

__all__ = ["BehavioralSIR", "Epidemic", "VigilanceGame"]
