"""Policy iteration on the whole grid, as Craig et al. describe it.

This is the method to learn from, and the reference for the faster one in `march`. It solves the
chain exactly, and does not check how far the chain is from the epidemic.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from epiecon.distancing.grid import Array, Grid
from epiecon.distancing.model import DistancingModel
from epiecon.errors import ConvergenceError

TOLERANCE = 1e-9
MAX_ROUNDS = 500


def generator(model: DistancingModel, grid: Grid, activity: Array) -> sparse.csr_array:
    """Give the chain's rates of jumping between nodes. Each row sums to zero."""
    S, I = grid.susceptible[:, None], grid.prevalence
    above, below = grid.weights(order=1)[:2]
    incidence = model.beta * activity * S * I
    drift = incidence - model.recovery * I
    left = (incidence * grid.weights_behind(order=1)[0, :, None]).ravel()
    up = (np.maximum(drift, 0) * above).ravel()
    down = (np.maximum(-drift, 0) * below).ravel()
    bands = [left[I.size :], down[1:], -(left + up + down), up[:-1]]
    return sparse.diags_array(bands, offsets=[-I.size, -1, 0, 1], format="csr")


def present_value(jumps: sparse.csr_array, decay: Array | float, flow: Array) -> Array:
    """Solve decay · f = flow + jumps · f."""
    matrix = sparse.diags_array(np.broadcast_to(decay, flow.shape).ravel(), format="csr") - jumps
    # The matrix is diagonally dominant, so it needs no pivoting, and too sparse for panels.
    # Its transpose is the quicker to factor.
    factors = splu(matrix.T, "COLAMD", diag_pivot_thresh=0, relax=1, panel_size=1)
    return factors.solve(flow.ravel(), trans="T").reshape(flow.shape)


def improve(model: DistancingModel, grid: Grid, value: Array) -> Array:
    """Give the planner's best activity against `value`, trying both directions for I."""
    S, I = grid.susceptible[1:, None], grid.prevalence
    above, below = grid.weights(order=1)[:2]
    slope_s = np.diff(value, axis=0) * grid.weights_behind(order=1)[0, 1:, None]
    forward = np.diff(value[1:], append=0) * above
    backward = np.diff(value[1:], prepend=0) * below
    level = model.recovery / (model.beta * S)  # The activity that holds prevalence level.
    split = np.clip(level, model.min_activity, 1)

    def best(slope_i: Array, low: Array | float, high: Array | float) -> tuple[Array, Array]:
        price = model.beta * I * (slope_i - slope_s) / model.discount
        activity = np.clip(model.best_activity(price), low, high)
        return activity, (activity - level) * price - np.log(activity)

    rising, rising_loss = best(forward, split, 1)
    falling, falling_loss = best(backward, model.min_activity, split)
    rise = (level <= model.min_activity) | ((level < 1) & (rising_loss <= falling_loss))
    return np.vstack([np.ones(I.size), np.where(rise, rising, falling)])


def planner_rounds(
    model: DistancingModel, grid: Grid, first: float = 1.0
) -> Iterator[tuple[Array, Array]]:
    """Yield each round's activity and its cost, from `first` everywhere to the planner's best."""
    S, I = grid.susceptible[:, None], grid.prevalence
    deaths = -model.death_utility * model.recovery * model.fatality_at(I) * I
    decay, activity = model.discount + model.vaccine_rate, np.full(grid.shape, float(first))
    for _ in range(MAX_ROUNDS):
        flow = deaths - model.discount * S * np.log(activity)
        value = present_value(generator(model, grid, activity), decay, flow)
        yield activity, value
        previous, activity = activity, improve(model, grid, value)
        if np.abs(activity - previous).max() < TOLERANCE:
            return
    raise ConvergenceError(
        f"the planner's policy did not settle in {MAX_ROUNDS} rounds: use model.planner()"
    )


def equilibrium_rounds(model: DistancingModel, grid: Grid) -> Iterator[tuple[Array, Array]]:
    """Yield each round's activity and its cost, as people reply to the round before."""
    S, I = np.meshgrid(grid.susceptible, grid.prevalence, indexing="ij")
    deaths = model.death_utility * model.recovery * model.fatality_at(I)
    decay, activity = model.discount + model.vaccine_rate, np.ones(grid.shape)
    for _ in range(MAX_ROUNDS):
        jumps, catching = generator(model, grid, activity), model.beta * activity * I
        sick = present_value(jumps, decay + model.recovery, deaths)
        flow = model.discount * np.log(activity) + catching * sick
        healthy = present_value(jumps, decay + catching, flow)
        yield activity, -(S * healthy + I * sick)
        price = model.beta * I * (healthy - sick) / model.discount
        previous, activity = activity, model.best_activity(price)
        if np.abs(activity - previous).max() < TOLERANCE:
            return
    raise ConvergenceError(
        f"the equilibrium did not settle in {MAX_ROUNDS} rounds: use model.equilibrium(), "
        "which damps replies that overshoot"
    )
