"""A solved policy, as users meet it: its tables, its checks and its epidemics."""

from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

from epiecon.distancing.policy import Policy
from epiecon.distancing.refinement import Ladder, Passed
from epiecon.distancing.run import Run, follow
from epiecon.errors import check_range
from epiecon.results import Columns, Result
from epiecon.sir.epidemic import PathModel, check_start

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution(Policy, Result, PathModel):
    """A policy of a `DistancingModel` and its cost, at every state.

    Each table has a row for each S and a column for each I of `grid`.

    - `model`: the model that was solved.
    - `grid`: the states. It is finer than the one asked for if the solver had to refine it.
    - `scheme`: "first order", as in the paper, or "second order".
    - `checked`: whether the solver checked its answer. If not, the answer may be far off. The
      check follows one epidemic, so before you rely on a table at a distant state, `simulate`
      from that state.
    - `sensitivity`: how much a halving of the steps changes that epidemic's cost, peak, final size
      or deaths. It is relative, estimated from the last three grids, and None if not checked.
    - `value`: the cost V of the epidemic from each state on. It is as bad as giving up the share
      1 − exp(−V) of consumption forever.
    - `price`: the marginal cost of activity, in days of consumption. Activity is its reciprocal,
      clipped.
    - `utilities`: where people choose for themselves, the values of a susceptible and of an
      infected person, in the units of V. For the planner it is None.

    `plot(initial=1e-6, immune=0)` maps the policy, with that epidemic's path across it.

    >>> from epiecon import DistancingModel
    >>> solution = DistancingModel().planner()
    >>> solution.checked, round(float(solution.activity_at(0.8, 0.04)), 2)
    (True, 0.61)
    >>> DistancingModel().planner(order=1).checked
    False
    """

    checked: bool = field(default=False, init=False)
    sensitivity: float | None = None
    # Left out of the constructor, so that a copy with other tables does not count as checked.
    _check: tuple[Ladder, Passed] | None = field(default=None, init=False, repr=False)

    def simulate(self, initial: float = 1e-6, immune: float = 0) -> Run:
        """Follow the policy to the end, from the shares `initial` infected and `immune`.

        A checked solution checks each new start too. If that start needs a finer grid, the run's
        `solution` is the finer one. If no grid is fine enough, it raises `ConvergenceError`.
        """
        check_start(initial, immune)
        check_range("initial (on this grid)", initial, at_least=float(self.grid.prevalence[1]))
        initial, immune = float(initial), float(immune)
        if self._check is None:
            return follow(self, initial, immune)
        ladder, own = self._check
        passed = own if own.start == (initial, immune) else ladder.climb(initial, immune, own)
        followed = self if passed.level == own.level else checked_solution(ladder, passed)
        return replace(passed.run, solution=followed)

    def path_arrays(self, times: Any, initial: float = 1e-6, immune: float = 0) -> Columns:
        """Give `path`, the epidemic under this policy, as NumPy arrays with `day` first."""
        return self.simulate(initial, immune).to_arrays(times)

    def to_frame(self) -> "pd.DataFrame":
        """Give the cost and the policy, with a row for each node."""
        import pandas as pd

        axes = [self.grid.susceptible, self.grid.prevalence]
        index = pd.MultiIndex.from_product(axes, names=["susceptible", "infected"])
        return pd.DataFrame({"value": self.value.ravel(), "activity": self.activity.ravel()}, index)


def unchecked_solution(policy: Policy) -> Solution:
    return Solution(**{each.name: getattr(policy, each.name) for each in fields(Policy)})


def checked_solution(ladder: Ladder, passed: Passed) -> Solution:
    solution = unchecked_solution(passed.run.solution)
    vars(solution).update(checked=True, sensitivity=passed.run.sensitivity, _check=(ladder, passed))
    return solution
