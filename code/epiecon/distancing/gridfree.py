"""A second route, with no grid of states: the path and its marginal costs, by collocation.

Along one path, the HJB equations become four ordinary differential equations, with the state
known at the start and the marginal costs at the end.
"""

from dataclasses import InitVar, dataclass
from typing import Any

import numpy as np

from epiecon.distancing.grid import Array
from epiecon.distancing.run import Run, path_columns
from epiecon.errors import ConvergenceError, check_range
from epiecon.inputs import read_days
from epiecon.results import Columns, PathResult

# Collocation cannot cross a jump in δ′, so the corner at capacity is rounded over this share
# of it. That moves outcomes by about its square.
_ROUNDING = 1e-3
_OVER = 1e-6  # The horizon ends when prevalence is this share of its peak.
_ADVICE = "Start from a checked run of the same problem, or raise the tolerance."


@dataclass(frozen=True)
class GridFreeRun(PathResult):
    """An epidemic of a `DistancingModel`, solved along its path and so free of the grid's error.

    - `cost`: the discounted cost V, in the units of `Solution.value`.
    - `peak_prevalence`: the largest share of the population infected at once.
    - `peak_time`: the day on which that happens.
    - `final_size`: the share ever infected, with the first cases and without those first immune.
    - `deaths`, `expected_deaths`: the share who die, without and with the chance of a vaccine.
    - `lowest_activity`: the least activity of the susceptible, as a share of normal.

    Its `to_frame` has the columns of a `Run`'s.
    """

    cost: float
    peak_prevalence: float
    peak_time: float
    final_size: float
    deaths: float
    expected_deaths: float
    lowest_activity: float
    _path: InitVar[Columns | None] = None

    def __post_init__(self, _path: Columns | None) -> None:
        object.__setattr__(self, "_columns", _path)

    @property
    def duration(self) -> float:
        """The days that the path covers, by when prevalence is about a millionth of its peak."""
        return float(self.to_arrays()["day"][-1])

    def to_arrays(self, times: Any = None) -> Columns:
        """Give the columns of `to_frame` as NumPy arrays. After its last day, the path is level."""
        path = vars(self)["_columns"]
        days = path["day"].copy() if times is None else read_days(times)
        between = {name: np.interp(days, path["day"], column) for name, column in path.items()}
        return between | {"day": days}


Outcomes = GridFreeRun  # Its first name.


def solve(guess: Run, tolerance: float = 1e-6) -> GridFreeRun:
    """Solve the planner's or the untaxed equilibrium's path, with a run as the first guess.

    The conditions are necessary ones: where the planner has two local optima, this finds the one
    near the guess. `tolerance` bounds the equations' residuals per day, and not the outcomes'
    error: on a path that lasts centuries, 1e-4 can leave the peak 2% off.
    """
    from scipy.integrate import cumulative_simpson, simpson, solve_bvp
    from scipy.special import expit

    check_range("tolerance", tolerance, at_least=1e-12, below=1)
    model, social = guess.solution.model, guess.solution.utilities is None
    beta, r, rho = model.beta, model.recovery, model.discount
    decay, life = rho + model.vaccine_rate, -model.death_utility
    low, high = model.fatality

    # The unknowns are ln S, ln I, and the marginal costs of S and of I. The last is multiplied
    # by I, and both by β/ρ, so that all four are of moderate size.
    def unpack(unknowns: Array) -> tuple[Array, Array, Array, Array]:
        susceptible, infected = np.exp(np.minimum(unknowns[:2], 0.1))
        price = unknowns[3] - infected * unknowns[2]
        return susceptible, infected, price, model.best_activity(price)

    def motion(_: Array, unknowns: Array) -> Array:
        susceptible, infected, price, activity = unpack(unknowns)
        growth = beta * activity * susceptible - r
        load = (infected / model.capacity) ** model.curvature
        excess = (load - 1) / _ROUNDING
        risk = low + (high - low) * (load - _ROUNDING * np.logaddexp(0, excess))
        if social:
            risk = risk + (high - low) * model.curvature * load * expit(-excess)
        of_s = decay * unknowns[2] + beta * (np.log(activity) - activity * price)
        of_i = (decay + r + growth) * unknowns[3] - beta / rho * r * life * risk * infected
        if social:
            of_i -= beta * activity * susceptible * price
        return np.array([-beta * activity * infected, growth, of_s, of_i])

    times, start = _first_guess(guess)

    def ends(first: Array, last: Array) -> Array:
        return np.concatenate([first[:2] - start[:2, 0], last[2:]])

    found = solve_bvp(motion, ends, times, start, tol=tolerance, max_nodes=30_000)
    if not found.success:
        raise ConvergenceError(f"the grid-free path failed: {found.message} {_ADVICE}")
    days = np.interp(np.arange(8 * found.x.size - 7) / 8, np.arange(found.x.size), found.x)
    susceptible, infected, _, activity = unpack(found.sol(days))
    if infected[-1] > 100 * _OVER * infected.max() or model.r0 * susceptible[-1] > 1:
        raise ConvergenceError(f"the grid-free epidemic outlasts its first guess. {_ADVICE}")
    dying = r * model.fatality_at(infected) * infected
    flow = life * dying - rho * susceptible * np.log(activity)
    dead = cumulative_simpson(dying, x=days, initial=0)
    return GridFreeRun(
        cost=float(simpson(flow * np.exp(-decay * days), x=days)),
        peak_prevalence=float(infected.max()),
        peak_time=float(days[infected.argmax()]),
        final_size=float(infected[0] + susceptible[0] - susceptible[-1]),
        deaths=float(dead[-1]),
        expected_deaths=float(simpson(dying * np.exp(-model.vaccine_rate * days), x=days)),
        lowest_activity=float(activity.min()),
        _path=path_columns(model, days, susceptible, infected, dead, activity),
    )


def _first_guess(run: Run) -> tuple[Array, Array]:
    solution, model = run.solution, run.solution.model
    path = run.to_arrays(run._dense_days(4000))
    end = np.flatnonzero(path["infected"] >= _OVER * run.peak_prevalence)[-1] + 1
    days, logs = path["day"][:end], np.log(path["infected"][:end])
    # Put the first nodes where prevalence moves, as well as evenly in time.
    distance = np.append(0, np.abs(np.diff(logs)).cumsum()) + 20 * days / days[-1]
    times = np.interp(np.linspace(0, distance[-1], 400), distance, days)
    path = run.to_arrays(times)
    s, i = path["susceptible"], path["infected"]
    if solution.utilities is None:
        marginal = np.gradient(solution.value, solution.grid.susceptible, axis=0)
    else:
        marginal = -solution.utilities[0]
    of_s = model.beta / model.discount * solution.interpolate(marginal, s, i)
    of_i = solution.interpolate(solution.price, s, i) + i * of_s
    return times, np.array([np.log(s), np.log(i), of_s, of_i])
