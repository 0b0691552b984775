"""Time the SIR-macro equilibrium against plain Newton, and count the wide draws that it solves.

Run with `python benchmarks/macro.py`. Times are CPU milliseconds, the best of several runs.
"""

import math
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from epiecon import ConvergenceError, MacroSIR, ParameterError
from epiecon.macro import weeks
from epiecon.macro.weeks import Array

HORIZON, DRAWS = 250, 1000


def compiled_newton(economy: MacroSIR, tax: list[float]) -> Array:
    """Solve for the premiums, with the package's own compiled residual."""
    e, path = economy._economy, np.empty((HORIZON, weeks.COLUMNS))
    taxes = np.append(tax, np.zeros(HORIZON - len(tax)))

    def residual(guess: Array) -> Array:
        return weeks.respond(e, economy.initial, taxes, guess, path) - guess

    return solved(residual, np.full(HORIZON, -e.discount * weeks.last_values(e)[1]))


def plain_newton(economy: MacroSIR, tax: list[float]) -> Array:
    """Solve for the paths of hours and the rebate in plain Python, and give the hours."""
    e, taxes = economy._economy, [*tax, *[0] * (HORIZON - len(tax))]

    def residual(guess: Array) -> Array:
        s, i, r, rows, gaps = 1 - economy.initial, economy.initial, 0.0, [], []
        for (n, g), t in zip(guess.reshape(-1, 2).tolist(), taxes, strict=True):
            ni, nr = ((math.sqrt(x * x + 4) - x) / 2 for x in (g / e.sick_pay, g))
            cs, ci, cr = ((pay + g) / (1 + t) for pay in (n, e.sick_pay * ni, nr))
            risk = i * (e.shopping * cs * ci + e.working * n * ni + e.otherwise)
            hourly, dying = (
                i * (e.shopping * ci / (1 + t) + e.working * ni),
                e.dying + e.strain * i * i,
            )
            flows = [math.log(c) + (1 - h * h) / 2 for c, h in ((cs, n), (ci, ni), (cr, nr))]
            budget = g * (s + i + r) - t * (s * n + i * e.sick_pay * ni + r * nr)
            rows.append((*flows, risk, dying, hourly, 1 / (n + g) - n, budget))
            s, i, r = s * (1 - risk), i * (1 - e.healing - dying) + s * risk, r + e.healing * i
        vs, vi, vr = weeks.last_values(e)
        for us, ui, ur, risk, dying, hourly, gain, budget in reversed(rows):
            gaps += [budget, gain - e.discount * (vs - vi) * hourly]
            vs = us + e.discount * (vs + risk * (vi - vs))
            vi = ui + e.discount * (vi + e.healing * (vr - vi) - dying * (e.life + vi))
            vr = ur + e.discount * vr
        return np.array(gaps)

    return solved(residual, np.tile([1.0, 0.0], HORIZON))[::2]


def solved(residual: Callable[[Array], Array], guess: Array) -> Array:
    """Run Newton's method with a finite-difference Jacobian, to the package's tolerance."""
    for _ in range(50):
        gap = residual(guess)
        if np.abs(gap).max() <= weeks.TOLERANCE * (1 + np.abs(guess).max()):
            return guess
        jacobian = [(residual(guess + step) - gap) / 1e-7 for step in 1e-7 * np.eye(len(guess))]
        guess = guess - np.linalg.solve(np.transpose(jacobian), gap)
    raise ConvergenceError("Newton's method did not converge")


def timed(call: Callable[[], Any], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        call()
    return 1000 * (time.process_time() - start) / repeats


def race(name: str, economy: MacroSIR, tax: list[float]) -> None:
    ours = economy.equilibrium(tax)
    hours = ours.to_arrays()["hours_susceptible"][:HORIZON]
    gap = np.abs(hours - plain_newton(economy, tax)).max()
    solvers = [(MacroSIR.equilibrium, 100), (plain_newton, 1), (compiled_newton, 3)]
    turns = [[timed(partial(solve, economy, tax), n) for solve, n in solvers] for _ in range(3)]
    fast, *slow = np.min(turns, axis=0)
    ratios = " | ".join(f"{each / fast:,.0f}" for each in slow)
    print(f"| {name} | {ours.rounds} | {fast:.2f} | {ratios} | {gap:.0e} |")


def wide_draws() -> None:
    dice, ends = np.random.default_rng(0), Counter[str]()
    for _ in range(DRAWS):
        logs = dice.uniform(np.log([0.7, 1, 1e-4, 1e-7]), np.log([18, 52, 0.9, 0.05]))
        r0, length, fatality, initial = np.exp(logs)
        shopping, working, _ = dice.dirichlet([2, 2, 2])
        economy = MacroSIR(
            beta=r0 / length,
            recovery=1 / length,
            fatality=fatality,
            initial=initial,
            shopping=shopping,
            working=working,
            strain=dice.choice([0, 12.5 * fatality]),
        )
        try:
            economy.equilibrium(dice.uniform(0, 2, dice.integers(0, 100)))
            ends["solved"] += 1
        except (ConvergenceError, ParameterError) as error:
            ends[str(error).split(":")[0].split(".")[0]] += 1
    for end, count in ends.most_common():
        print(f"{count} of {DRAWS}: {end}")


def main() -> None:
    print("| Case | Rounds | CPU ms | Over plain Newton | Over compiled Newton | Gap in hours |")
    print("| :-- | --: | --: | --: | --: | --: |")
    race("No policy", MacroSIR(), [])
    race("A tax of 20% for a year", MacroSIR(), [0.2] * 52)
    race("Full hospitals", MacroSIR(strain=12.5), [])
    wide_draws()


if __name__ == "__main__":
    main()
