"""Solve the economy over a horizon that outlasts its epidemic."""

from typing import NamedTuple

import numpy as np

from epiecon.errors import ConvergenceError, ParameterError
from epiecon.macro import weeks
from epiecon.macro.weeks import Array, Economy
from epiecon.sir.epidemic import NEGLIGIBLE

FIRST_WEEKS, MOST_WEEKS = 250, 128_000


class Solved(NamedTuple):
    """A row of `path` for each week, with that week's tax and premium."""

    taxes: Array
    premiums: Array
    path: Array
    rounds: int

    @property
    def welfare(self) -> float:
        return float(self.path[0, weeks.SHARES] @ self.path[0, weeks.VALUES])


def over(e: Economy, initial: float, taxes: Array, horizon: int, guess: Array | None) -> Solved:
    """Solve `horizon` weeks, taking the disease to vanish after them."""
    padded, path = np.zeros(horizon), np.empty((horizon, weeks.COLUMNS))
    padded[: len(taxes)] = taxes
    premiums = np.full(horizon, -e.discount * weeks.last_values(e)[1])
    if guess is not None:
        premiums[: len(guess)] = guess[:horizon]
    if not (rounds := weeks.settle(e, initial, padded, premiums, path)):
        raise ConvergenceError(
            "no equilibrium was found. With much strain, people rush to be infected before the "
            "hospitals fill. Try a lower strain or beta."
        )
    return Solved(padded, premiums, path, rounds)


def solve(e: Economy, initial: float, taxes: Array) -> Solved:
    """Double the horizon until the cases still to come are negligible."""
    horizon, guess = max(FIRST_WEEKS, 2 * len(taxes)), None
    while horizon <= MOST_WEEKS:
        solved = over(e, initial, taxes, horizon, guess)
        _check_chances(e, solved.path)
        susceptible, infected, _ = solved.path[-1, weeks.SHARES]
        passing = e.shopping * e.sick_pay + e.working + e.otherwise
        shortfall = 1 - passing * susceptible / (e.healing + e.dying)
        if infected < NEGLIGIBLE * shortfall * (1 - susceptible):
            return solved
        horizon, guess = 2 * horizon, solved.premiums
    raise ConvergenceError(
        f"the epidemic is not over after {MOST_WEEKS // 52:,} years. Try a lower fatality, or a "
        "reproduction number further from one."
    )


def _check_chances(e: Economy, path: Array) -> None:
    if path[:, weeks.RISK].max() >= 1:
        raise ParameterError(
            "beta is too high for a model that moves a week at a time: the weekly chance of "
            "infection would pass one"
        )
    if e.strain and path[:, weeks.DYING].max() >= 1 - e.healing:
        raise ParameterError(
            "strain is too high: the weekly chances of recovering and of dying would pass one"
        )
