"""Time one behavioral epidemic against SciPy's integrators, at the same accuracy.

Each rival gets the same advantages: logarithms, a lean right-hand side, and a horizon that is
known in advance. It is timed at the loosest tolerance that matches `simulate`'s error, or an error
of 1e-8 if `simulate` does better than that. The error is the largest relative one in the peak's
day and height, the share infected by then and the final size.

    python benchmarks/simulate.py
"""

import math
import time
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.integrate import odeint, solve_ivp
from scipy.optimize import brentq

from epiecon import BehavioralSIR

SEED = 1e-6
MODELS = {"Figure 5": BehavioralSIR(), "76 years (φ = 0.7)": BehavioralSIR(phi=0.7)}
Growth = Callable[[float, np.ndarray], tuple[float, float]]


def equations(model: BehavioralSIR) -> Growth:
    beta, recovery, damping = model.beta, model.recovery, 1 - model.phi
    log_threshold = math.log(model.threshold)

    def growth(_: float, logs: np.ndarray) -> tuple[float, float]:
        log_s, log_i = logs.tolist()
        passing = beta * math.exp(-damping * max(log_i - log_threshold, 0))
        return -passing * math.exp(min(log_i, 0)), passing * math.exp(min(log_s, 0)) - recovery

    return growth


def outcomes(day: float, peak: np.ndarray, end: np.ndarray) -> np.ndarray:
    return np.array([day, math.exp(peak[1]), -math.expm1(peak[0]), -math.expm1(end[0])])


def by_solve_ivp(method: str, growth: Growth, horizon: float, tolerance: float) -> np.ndarray:
    solved = solve_ivp(
        growth,
        (0, horizon),
        np.log([1 - SEED, SEED]),
        method,
        events=lambda day, logs: growth(day, logs)[1],
        rtol=tolerance,
        atol=tolerance,
    )
    return outcomes(solved.t_events[0][0], solved.y_events[0][0], solved.y[:, -1])


def by_odeint(growth: Growth, horizon: float, tolerance: float) -> np.ndarray:
    """SciPy's compiled loop has no events, so the peak is bracketed on a grid and then refined."""
    run = partial(odeint, growth, tfirst=True, rtol=tolerance, atol=tolerance, mxstep=10**5)
    days = np.append(0, np.geomspace(1, horizon, 200))
    logs = run(np.log([1 - SEED, SEED]), days)
    before = logs[:, 1].argmax() - 1

    def state(day: float) -> np.ndarray:
        return run(logs[before], [days[before], day])[-1]

    day = brentq(lambda day: growth(day, state(day))[1], days[before], days[before + 2], xtol=1e-8)
    return outcomes(day, state(day), logs[-1])


def by_simulate(model: BehavioralSIR) -> np.ndarray:
    run = model.simulate(SEED)
    return np.array([run.peak_time, run.peak_prevalence, run.herd_share, run.final_size])


def milliseconds(solve: Callable[[], object]) -> float:
    return 1e3 * min(timeit.repeat(solve, timer=time.process_time, number=3, repeat=7)) / 3


def compare(name: str, model: BehavioralSIR) -> None:
    growth, horizon = equations(model), model.simulate(SEED).duration
    truth = by_solve_ivp("Radau", growth, horizon, 1e-13)
    error = np.abs(by_simulate(model) / truth - 1).max()
    ours = milliseconds(partial(by_simulate, model))
    print(f"| {name} | simulate | {error:.0e} | {ours:.2f} | 1 |")
    rivals: dict[str, Callable[..., np.ndarray]] = {
        f"solve_ivp, {method}": partial(by_solve_ivp, method)
        for method in ("RK45", "DOP853", "LSODA")
    }
    for label, rival in (rivals | {"odeint": by_odeint}).items():
        for tolerance in 10.0 ** -np.arange(5, 14):
            solve = partial(rival, growth, horizon, tolerance)
            if (theirs := np.abs(solve() / truth - 1).max()) <= max(error, 1e-8):
                break
        spent = milliseconds(solve)
        print(f"| {name} | {label} | {theirs:.0e} | {spent:.2f} | {spent / ours:.0f} |")


if __name__ == "__main__":
    print("| Epidemic | Method | Error | CPU ms | Times as long |\n| :-- | :-- | --: | --: | --: |")
    for name, model in MODELS.items():
        compare(name, model)
