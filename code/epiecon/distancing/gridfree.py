"""A second route, with no grid of states: the path and its marginal costs, by collocation.

Along one path, the HJB equations become four ordinary differential equations, with the state
known at the start and the marginal costs at the end.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid, simpson, solve_bvp
from scipy.special import expit

from epiecon.distancing.grid import Array
from epiecon.distancing.run import Run
from epiecon.errors import ConvergenceError

# Collocation cannot cross a jump in δ′, so the corner at capacity is rounded over this share
# of it. That moves outcomes by about its square.
_ROUNDING = 1e-3
_OVER = 1e-9  # The prevalence at which the horizon ends.


@dataclass(frozen=True)
class Outcomes:
    """The outcomes of a `Run`, free of the grid's error."""

    cost: float
    peak_prevalence: float
    peak_time: float
    final_size: float
    deaths: float
    expected_deaths: float
    lowest_activity: float


def solve(guess: Run, tolerance: float = 1e-6) -> Outcomes:
    """Solve the planner's or the untaxed equilibrium's path, with a run as the first guess.

    The conditions are necessary ones: where the planner has two local optima, this finds the one
    near the guess.
    """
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
        raise ConvergenceError(f"the grid-free path failed: {found.message}")
    days = np.interp(np.arange(8 * found.x.size - 7) / 8, np.arange(found.x.size), found.x)
    susceptible, infected, _, activity = unpack(found.sol(days))
    dying = r * model.fatality_at(infected) * infected
    flow = life * dying - rho * susceptible * np.log(activity)
    return Outcomes(
        cost=float(simpson(flow * np.exp(-decay * days), x=days)),
        peak_prevalence=float(infected.max()),
        peak_time=float(days[infected.argmax()]),
        final_size=float(infected[0] + susceptible[0] - susceptible[-1]),
        deaths=float(simpson(dying, x=days)),
        expected_deaths=float(simpson(dying * np.exp(-model.vaccine_rate * days), x=days)),
        lowest_activity=float(activity.min()),
    )


def _first_guess(run: Run) -> tuple[Array, Array]:
    solution, model = run.solution, run.solution.model
    path = run.to_frame(np.linspace(0, run.duration, 4000))
    path = path.loc[: path.index[path.infected >= min(_OVER, path.infected.iloc[0] / 2)][-1]]
    # Put the first nodes where prevalence moves, as well as evenly in time.
    travel = np.abs(np.gradient(np.log(path.infected), path.index)) + 20 / path.index[-1]
    distance = cumulative_trapezoid(travel, path.index, initial=0)
    times = np.interp(np.linspace(0, distance[-1], 400), distance, path.index)
    path = run.to_frame(times)
    s, i = path.susceptible.to_numpy(), path.infected.to_numpy()
    if solution.utilities is None:
        marginal = np.gradient(solution.value, solution.grid.susceptible, axis=0)
    else:
        marginal = -solution.utilities[0]
    of_s = model.beta / model.discount * solution.interpolate(marginal, s, i)
    of_i = solution.interpolate(solution.price, s, i) + i * of_s
    return times, np.array([np.log(s), np.log(i), of_s, of_i])
