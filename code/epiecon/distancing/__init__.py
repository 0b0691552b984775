"""Forward-looking distancing: the planner and the Markov equilibrium of Craig et al.

Imports run one way: model → schemes → solution → refinement → run → policy → parameters → grid.
"""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.distancing.grid import Grid
    from epiecon.distancing.gridfree import GridFreeRun
    from epiecon.distancing.model import DistancingModel
    from epiecon.distancing.run import Run
    from epiecon.distancing.solution import Solution

__all__ = ["DistancingModel", "Grid", "GridFreeRun", "Run", "Solution"]

__getattr__, __dir__ = lazy_names(__name__)
