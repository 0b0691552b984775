"""Check a policy against coarser grids and against its own promise, and refine until it passes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from epiecon.distancing.grid import MAX_NODES, Grid
from epiecon.distancing.policy import Policy
from epiecon.distancing.run import Run, follow
from epiecon.errors import ConvergenceError

Level = tuple[int, int]  # How often the steps in S and in I have been halved.

TOLERANCE = 1e-3
PROMISE_TOLERANCE = 1e-2
# Limits on the halvings of both axes together, each of which doubles the nodes. A hard case is
# usually hard along one axis, so past the first limit only the axis that matters more is halved.
# Past the second a solve takes seconds, and is tried only if the answer would be refused.
_BOTH_AXES, _QUICK, _MOST = 4, 6, 8
_KEPT_NODES = 1_500_000  # Smaller solves are kept, to check other starts with.
_BOTH, _IN_S, _IN_I = (1, 1), (1, 0), (0, 1)
_OUTCOMES = ("realized_cost", "peak_prevalence", "final_size", "deaths")


class Passed(NamedTuple):
    """A run that passed the checks, with its start and the level of its grid."""

    run: Run
    start: tuple[float, float]
    level: Level


@dataclass
class Ladder:
    """One problem on ever finer grids, each solved when it is first needed.

    It refines until the estimated error is under half of `aim`, since outcomes near a corner
    converge slowly. If that takes too long, it accepts anything under `tolerance`.
    """

    solve: Callable[[Grid], Policy]
    grid: Grid
    aim: float
    tolerance: float
    _kept: dict[Level, Policy] = field(default_factory=dict)

    def climb(self, initial: float, immune: float, known: Passed | None = None) -> Passed:
        """Give the run from this start on the first grid that passes, from that of `known` up."""
        level = (0, 0) if known is None else known.level
        if known is not None:
            self._kept[level] = known.run.solution
        trials = _Trials(lambda at: follow(self._policy(at), initial, immune))
        promise_tolerance = max(PROMISE_TOLERANCE, self.tolerance)
        while True:
            run, axis = trials.attempt(level), _BOTH
            gap = _change(run.promised_cost, run.realized_cost) if isinstance(run, Run) else 1.0
            honest = gap < promise_tolerance / 2
            error = trials.sensitivity(level, _BOTH) if level[0] == level[1] else math.inf
            if sum(level) >= _BOTH_AXES and not (honest and error < self.aim / 2):
                error = trials.sensitivity(level, _IN_S) + trials.sensitivity(level, _IN_I)
                axis = trials.worse_axis(level, _OUTCOMES if honest else ["promised_cost"])
            last = sum(level) >= _MOST or self._grid_at(level).nodes << sum(axis) > MAX_NODES
            settled = honest and error < self.aim / 2
            enough = gap < promise_tolerance and error < self.tolerance
            if isinstance(run, Run) and (settled or (enough and (last or sum(level) >= _QUICK))):
                checked = replace(run, checked=True, sensitivity=error)
                return Passed(checked, (initial, immune), level)
            if last:
                missed = gap if gap >= promise_tolerance else 0
                raise _refusal(run, initial, immune, error, missed) if isinstance(run, Run) else run
            level = (level[0] + axis[0], level[1] + axis[1])

    def _grid_at(self, level: Level) -> Grid:
        grid, (in_s, in_i) = self.grid, level
        return replace(
            grid, steps_s=int(grid.steps_s * 2**in_s), steps_i=int(grid.steps_i * 2**in_i)
        )

    def _policy(self, level: Level) -> Policy:
        policy = self._kept.get(level) or self.solve(self._grid_at(level))
        if policy.grid.nodes < _KEPT_NODES:
            self._kept[level] = policy
        return policy


class _Trials:
    """The outcomes of one start on each grid tried. Whole runs would hold on to their tables."""

    def __init__(self, run_at: Callable[[Level], Run]) -> None:
        self._run_at = run_at
        self._seen: dict[Level, dict[str, float]] = {}

    def attempt(self, level: Level) -> Run | ConvergenceError:
        """Give an error in place of the run, since a finer grid may not meet it."""
        self._seen[level] = {}
        try:
            run = self._run_at(level)
        except ConvergenceError as error:
            return error
        self._seen[level] = {name: getattr(run, name) for name in (*_OUTCOMES, "promised_cost")}
        return run

    def sensitivity(self, level: Level, axis: Level, names: Sequence[str] = _OUTCOMES) -> float:
        """Estimate how much the last halving along `axis` changed any of the named outcomes.

        Two grids can agree by chance, so ask a third: at second order, each halving changes the
        outcomes a quarter as much as the one before.
        """
        levels = [(level[0] - n * axis[0], level[1] - n * axis[1]) for n in (2, 1, 0)]
        for at in levels:
            if at not in self._seen:
                self.attempt(at)
        coarse, middle, fine = (self._seen[at] for at in levels)
        if not (middle and fine):
            return math.inf
        changes = [_change(middle[name], fine[name]) for name in names]
        return max(changes + [_change(coarse[name], middle[name]) / 4 for name in names if coarse])

    def worse_axis(self, level: Level, names: Sequence[str]) -> Level:
        return max(_IN_S, _IN_I, key=lambda axis: self.sensitivity(level, axis, names))


def _change(before: float, after: float) -> float:
    return abs(after - before) / max(abs(before), abs(after)) if before != after else 0.0


def _refusal(run: Run, initial: float, immune: float, error: float, gap: float) -> ConvergenceError:
    problem = f"the cost, peak, final size or deaths still depend on the grid by {error:.2%}"
    if gap:
        problem = f"the policy promises {run.promised_cost:.4g} and costs {run.realized_cost:.4g}"
    advice = "move the start or a parameter by a few percent"
    if (needed := max(error, gap)) < 0.5:
        unit = 10.0 ** math.floor(math.log10(needed))
        advice += f", or pass tolerance={unit * (needed // unit + 1):g} to accept that error"
    grid = run.solution.grid
    return ConvergenceError(
        f"from initial={initial:g} and immune={immune:g}, {problem}, even with {grid.steps_s} × "
        f"{grid.steps_i} steps. That happens where two strategies nearly tie: {advice}. "
        f"The model is {run.solution.model}."
    )
