"""Forward-looking distancing: the planner and the Markov equilibrium of Craig et al."""

from epiecon.distancing.model import DistancingModel
from epiecon.distancing.run import Run
from epiecon.distancing.solution import Solution

__all__ = ["DistancingModel", "Run", "Solution"]
