"""The rational-expectations equilibrium: a forecast that the choices it induces make true."""

from dataclasses import replace

import numpy as np

from epiecon.errors import ConvergenceError, ParameterError
from epiecon.young_old import forecasts
from epiecon.young_old.fixed_point import anderson, implicit_steps
from epiecon.young_old.household import INFECTED, OUTSIDE, Array
from epiecon.young_old.population import COVID, SEVERE
from epiecon.young_old.population import INFECTED as KNOWN
from epiecon.young_old.problem import Problem, Response

TOLERANCE = 1e-9


def first_guess(problem: Problem) -> Array:
    """Guess a steady risk, or else the epidemic with beds for all, scaled down to the beds."""
    economy, weeks = problem.economy, problem.risky_weeks
    if economy.beds is None:
        return forecasts.pack(problem.disease, np.full((1, weeks, 2), 0.01))[0]
    roomy = Problem(replace(economy, beds=None), problem.policy, reacts=problem.reacts)
    masses, risk = roomy.run(roomy.respond(_search(roomy, first_guess(roomy))).plans)
    problem.rounds += roomy.rounds
    patients = masses[:, :, SEVERE].sum(1)
    # Fear of a full hospital keeps it only just overfull. Patients lag infections by two weeks.
    crowded = 1.05 * economy.beds
    scale = crowded / np.maximum(patients, crowded)
    last = scale[weeks] * masses[weeks]
    ill = np.column_stack([last[:, COVID] + last[:, KNOWN], last[:, SEVERE]])
    risks = risk[:weeks] * scale[2 : weeks + 2, None]
    return forecasts.pack(
        problem.disease, risks[None], (scale * patients)[None, :weeks], ill[None]
    )[0]


def _search(problem: Problem, guess: Array) -> Array:
    try:
        return anderson(problem.miss, guess, TOLERANCE)
    except ConvergenceError:
        return implicit_steps(problem.miss, problem.jacobian, guess, TOLERANCE)


def solve(problem: Problem, guess: Array | None = None) -> Response:
    """Find an equilibrium, or raise `ConvergenceError`."""
    try:
        forecast = _search(problem, first_guess(problem) if guess is None else guess)
    except ConvergenceError as error:
        beds = problem.economy.beds
        easier = "a lower infectiousness" if beds is None else f"more than beds={beds:g}"
        raise ConvergenceError(
            f"the equilibrium did not converge ({error}); try {easier}, or an earlier vaccine"
        ) from None
    solution = problem.respond(forecast)
    if not np.isfinite(solution.values).all():
        raise ConvergenceError("found no best week at some week's price; try less extreme tastes")
    outside = solution.plans[: problem.risky_weeks, :, :INFECTED, OUTSIDE].max(2)
    if (outside * (solution.expected + problem.economy.cold_risk)).max() > 1:
        raise ParameterError("infectiousness and cold_risk put the weekly chance of fever above 1")
    return solution
