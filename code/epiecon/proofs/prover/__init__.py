"""Prove an equation or an inequality at every point where some others hold.

All the proving is exact algebra in SymPy. Sampled points only guide it, and refute early.
"""

from epiecon.proofs.prover.decide import establish, holds, is_possible
from epiecon.proofs.prover.signs import Refuted, Sign, Unproved

__all__ = ["Refuted", "Sign", "Unproved", "establish", "holds", "is_possible"]
