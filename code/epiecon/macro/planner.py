"""The weekly taxes whose equilibrium has the highest welfare."""

import numpy as np

from epiecon.errors import ConvergenceError
from epiecon.macro import weeks
from epiecon.macro.equilibrium import MOST_WEEKS, Solved, over, solve
from epiecon.macro.weeks import Array, Economy

# No week's tax may be worth more than this at the margin, in weeks of consumption.
FLAT = 1e-4


def gradient(e: Economy, solved: Solved) -> Array:
    """Give welfare's slope in each week's tax, with everyone's response to it, in one solve.

    The unknowns of week t are next week's shares and this week's values. They depend only on the
    weeks before and after, so the adjoint of the equilibrium's equations is a banded system.
    """
    from scipy.linalg import solve_banded

    slopes = weeks.slopes(e, solved.taxes, solved.path)
    size, reach = 6 * len(slopes), 11
    bands = np.zeros((2 * reach + 1, size))
    bands[reach] = 1
    for row in range(6):
        for k in range(3):
            bands[reach + k - 6 - row, 6 + row :: 6] = -slopes[1:, row, k]
            bands[reach + k + 9 - row, row:-6:6] = -slopes[:-1, row, 3 + k]
    weights = np.zeros(size)
    weights[3:6] = solved.path[0, weeks.SHARES]
    shadow = solve_banded((reach, reach), bands, weights)
    return (shadow.reshape(-1, 6) * slopes[:, :, 6]).sum(axis=1)


def best_taxes(e: Economy, initial: float, count: int) -> Solved:
    """Climb from no tax. Lengthen the horizon until no gain comes from pushing cases past it."""
    taxes, horizon = np.zeros(count), 4 * max(count, 250)
    untaxed = solve(e, initial, taxes).welfare
    while horizon <= MOST_WEEKS:
        taxes, seen = _climb(e, initial, taxes, horizon)
        solved = solve(e, initial, taxes)
        if abs(solved.welfare - seen) <= 1e-4 * abs(untaxed):
            return solved
        horizon *= 2
    raise ConvergenceError("the best tax keeps changing with the horizon. Give it fewer weeks.")


def _climb(e: Economy, initial: float, taxes: Array, horizon: int) -> tuple[Array, float]:
    from scipy.optimize import minimize

    guess = None

    # Welfare is about equally curved in ln(1 + tax) at any tax.
    def loss(logs: Array) -> tuple[float, Array]:
        nonlocal guess
        solved = over(e, initial, np.expm1(logs), horizon, guess)
        guess = solved.premiums
        return -solved.welfare, -gradient(e, solved)[: len(logs)] * np.exp(logs)

    logs = np.log1p(taxes)
    options = {"maxiter": 2000, "maxcor": 30, "ftol": 0, "gtol": FLAT / 10}
    for _ in range(3):
        found = minimize(
            loss, logs, jac=True, method="L-BFGS-B", bounds=[(0, 10)] * len(logs), options=options
        )
        logs = found.x
        if np.abs(np.where(logs > 0, found.jac, np.minimum(found.jac, 0))).max() <= FLAT:
            return np.expm1(logs), -float(found.fun)
    raise ConvergenceError("the search for the best tax stalled. Give it fewer weeks.")
