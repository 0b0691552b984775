"""The vigilance game and the behavioral SIR model of Engle et al."""

from epiecon.vigilance.model import BehavioralSIR

__all__ = ["BehavioralSIR"]
