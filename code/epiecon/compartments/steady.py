"""The next-generation matrix, and the states at which a system of flows stands still."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from epiecon.compartments.flows import Array, System, Undefined
from epiecon.errors import ParameterError
from epiecon.results import Result, as_frame

if TYPE_CHECKING:
    import pandas as pd

_STARTS, _ROUNDS = 30, 80


@dataclass(frozen=True, kw_only=True)
class SteadyState(Result):
    """Shares that stay as they are. `state["I"]` reads one, and `infected` adds up the infected.

    `shares` leaves out compartments that only collect people, such as the dead. The state is
    `stable` if no small disturbance grows. `eigenvalues` are the disturbances' rates of growth a
    day, the largest first: an imaginary part ω means waves that are 2π/ω days apart.
    """

    shares: dict[str, float]
    infected: float
    stable: bool
    eigenvalues: tuple[complex, ...]

    def __getitem__(self, compartment: object) -> float:
        return self.shares[str(compartment)]

    def to_frame(self) -> "pd.DataFrame":
        """Give a row for each compartment."""
        return as_frame({"compartment": list(self.shares), "share": list(self.shares.values())})


def next_generation(system: System, state: Array) -> Array:
    """Give FV⁻¹, whose entry (i, j) counts the new cases in i from one that enters j."""
    places = np.flatnonzero(system.infected)
    effects = np.transpose([_first_effect(system, state, place) for place in places.tolist()])
    infections = (system.moves[places] * system.infecting) @ effects
    departures = -(system.moves[places] * ~system.infecting) @ effects
    if np.linalg.matrix_rank(departures) < len(places):
        raise ParameterError("R₀ is not finite, since some of the infected never stop being so")
    return infections @ np.linalg.inv(departures)


def _first_effect(system: System, state: Array, place: int) -> Array:
    """Give each flow's slope in one empty compartment, from ever fewer cases until it holds."""
    base, before = system.rates(0, state), None
    for cases in (1e-9, 1e-11, 1e-14, 1e-20, 1e-30):
        effect = (system.rates(0, state + cases * (np.arange(len(state)) == place)) - base) / cases
        if before is not None and np.allclose(effect, before, rtol=1e-4, atol=1e-7):
            return before
        before = effect
    raise ParameterError(
        f"R₀ is not defined, since the flows are not proportional to {system.names[place]} when "
        "it is near zero. Let a response begin above some threshold."
    )


def steady_states(system: System, population: Array) -> list[SteadyState]:
    """Search by Newton's method: from `population` with no disease, and then from many states."""
    kept = ~system.sinks
    infected, moves = system.infected[kept], system.moves[kept]
    # The flows can move the state along `free`, and cannot change its totals along `fixed`.
    directions, sizes, _ = np.linalg.svd(moves)
    free, fixed = np.split(directions, [int((sizes > 1e-9).sum())], axis=1)

    def rates(shares: Array) -> Array:
        state = population.copy()
        state[kept] = shares
        return system.rates(0, state)

    def drift(shares: Array) -> Array:
        return fixed.T @ (shares - population[kept])

    def healthy_gap(well: Array) -> Array:
        shares = _placed(well, ~infected)
        return np.r_[moves @ rates(shares), drift(shares)]

    def endemic_gap(shares: Array) -> Array:
        # Per case, so that a state with no disease is no longer a root.
        return np.r_[
            moves @ rates(shares) / np.where(infected, shares @ infected, 1), drift(shares)
        ]

    def holds(shares: Array) -> bool:
        flows = rates(shares)
        balanced = np.abs(moves @ flows) <= 1e-8 * (np.abs(moves) @ np.abs(flows))
        return bool(balanced.all() and np.abs(drift(shares)).max(initial=0) < 1e-9)

    roots = [_placed(_newton(healthy_gap, population[kept][~infected]), ~infected)]
    random = np.random.default_rng(0)
    for level in np.geomspace(1e-8, 1, _STARTS):
        guess = random.uniform(0.05, 1, len(infected)) * np.where(infected, level, 1)
        roots.append(_newton(endemic_gap, guess / guess.sum()))
    found: list[Array] = []
    for number, root in enumerate(roots):
        is_new = not any(np.allclose(root, other, rtol=1e-5, atol=1e-12) for other in found)
        if is_new and (number == 0 or root @ infected > 0) and holds(root):
            found.append(root)

    def describe(shares: Array) -> SteadyState:
        slopes = moves @ _jacobian(rates, shares, np.where(shares > 0, 1e-7 * shares, 1e-11))
        growth = np.sort_complex(np.linalg.eigvals(free.T @ slopes @ free))[::-1]
        return SteadyState(
            shares=dict(zip(np.array(system.names)[kept].tolist(), shares.tolist(), strict=True)),
            infected=float(shares @ infected),
            stable=bool(growth[0].real <= 1e-9 * np.abs(growth).max()),
            eigenvalues=tuple(growth.tolist()),
        )

    return sorted(map(describe, found), key=lambda state: state.infected)


def _placed(values: Array, where: NDArray[np.bool_]) -> Array:
    full = np.zeros(len(where))
    full[where] = values
    return full


def _jacobian(function: Callable[[Array], Array], point: Array, steps: Array) -> Array:
    nudged = np.array([function(point + nudge) for nudge in np.diag(steps)])
    return (nudged - function(point)).T / steps


def _newton(gap: Callable[[Array], Array], shares: Array) -> Array:
    """Go toward a root with no share below zero. The caller checks whether it is one."""
    for _ in range(_ROUNDS):
        scale = np.where(shares > 0, shares, 1e-3)
        try:
            slopes = _jacobian(gap, shares, 1e-7 * scale) * scale
            weights = 1 / np.maximum(np.abs(slopes).max(axis=1), 1e-300)
            step = -scale * np.linalg.lstsq(weights[:, None] * slopes, weights * gap(shares))[0]
        except (Undefined, np.linalg.LinAlgError):
            break
        # The limits keep a far start from overshooting, and let a share close in on zero.
        shares = np.clip(shares + step, shares / 10, 10 * shares + 0.01)
        if (np.abs(step) <= 1e-12 * shares).all():
            break
    return np.where(shares > 1e-14, shares, 0)
