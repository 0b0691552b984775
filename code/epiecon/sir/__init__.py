"""The SIR model of Kermack and McKendrick, in which nobody reacts."""

from epiecon.sir.model import SIR

__all__ = ["SIR"]
