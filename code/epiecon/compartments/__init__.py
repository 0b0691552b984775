"""A model of one's own, from its flows. It needs only NumPy, and SymPy for formulas."""

from epiecon.compartments.model import Compartments
from epiecon.compartments.run import CompartmentRun
from epiecon.compartments.steady import SteadyState

__all__ = ["CompartmentRun", "Compartments", "SteadyState"]
