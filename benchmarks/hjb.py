"""Time the HJB solvers against whole-grid policy iteration, and measure their error.

Run `python benchmarks/hjb.py`. Times are CPU times, the best of several.
"""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from released import RELEASE, then_and_now

from epiecon.distancing import DistancingModel, gridfree, textbook
from epiecon.distancing.grid import Grid

MODEL = DistancingModel()
REGIMES = ("planner", "equilibrium")
OUTCOMES = ("cost", "peak_prevalence", "final_size", "deaths")
CALIBRATIONS = 100
FIRST_USE = """
import time
from epiecon.distancing import DistancingModel
start, model = time.process_time(), DistancingModel()
model.planner(), model.equilibrium()
print(time.process_time() - start)
"""
DEFAULT_SOLVE = """
import time, timeit
from epiecon import DistancingModel
solve = DistancingModel().{regime}
print(min(timeit.repeat(solve, timer=time.process_time, number=1, repeat=100)))
"""


def seconds(work: Callable[[], object], repeats: int = 20) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def whole_grid(regime: str) -> tuple[np.ndarray, np.ndarray]:
    *_, last = getattr(textbook, f"{regime}_rounds")(MODEL, Grid(100, 400))
    return last


def speed(regime: str) -> dict[str, str]:
    solve = getattr(MODEL, regime)
    small, large = partial(solve, order=1), partial(solve, (316, 1265), order=1)
    solution, (activity, value) = small(), whole_grid(regime)
    gap = max(np.abs(solution.value - value).max(), np.abs(solution.activity - activity).max())
    # In turns, so that a change in the machine's speed falls on all three alike.
    whole = partial(whole_grid, regime)
    turns = [(seconds(whole, 1), seconds(small, 50), seconds(large, 5)) for _ in range(5)]
    baseline, marching, tenfold = np.min(turns, axis=0)
    then, now = then_and_now(DEFAULT_SOLVE.format(regime=regime))
    return {
        "Whole-grid iteration, 100 × 400": f"{1000 * baseline:.0f} ms",
        "Marching, `order=1`": f"{1000 * marching:.2f} ms",
        "Times faster": f"{baseline / marching:.0f}",
        "Largest difference in cost or activity": f"{gap:.0e}",
        "Time at ten times the nodes": f"× {tenfold / marching:.1f}",
        "Memory at ten times the nodes": f"× {megabytes(large) / megabytes(small):.1f}",
        "The default, with its check": f"{1000 * now:.2f} ms",
        f"Over its time at {RELEASE}": f"× {now / then:.2f}",
        "One path": f"{1000 * seconds(solution.simulate):.2f} ms",
    }


def random_model(generator: np.random.Generator) -> DistancingModel:
    def spread(low: float, high: float) -> float:
        return float(np.exp(generator.uniform(np.log(low), np.log(high))))

    recovery, fatality = 1 / spread(4, 14), spread(0.002, 0.01)
    return DistancingModel(
        beta=recovery * spread(1.3, 4.5),
        recovery=recovery,
        discount=spread(0.02, 0.1) / 365,
        vaccine_rate=1 / spread(180, 1500),
        death_utility=-spread(1, 15),
        fatality=(fatality, fatality * spread(1, 3)),
        capacity=spread(0.02, 0.3),
        curvature=spread(1, 4),
        min_activity=spread(0.01, 0.5),
    )


def accuracy(regime: str) -> dict[str, str]:
    """Compare the default with the grid-free route, by the worst of four outcomes."""
    generator, errors, refined = np.random.default_rng(1), [], 0
    for _ in range(CALIBRATIONS):
        solution = getattr(random_model(generator), regime)()
        run = solution.simulate()
        exact = gridfree.solve(run, tolerance=1e-5)
        errors.append(max(abs(getattr(run, key) / getattr(exact, key) - 1) for key in OUTCOMES))
        refined += solution.grid.shape != (101, 401)
    return {
        f"Of {CALIBRATIONS} random calibrations, within 1e-3": str(sum(e < 1e-3 for e in errors)),
        "Median error": f"{np.median(errors):.1e}",
        "Largest error": f"{max(errors):.1e}",
        "Refined the grid": str(refined),
    }


def first_use(cache: str) -> float:
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    return float(subprocess.check_output([sys.executable, "-c", FIRST_USE], env=environment))


def main() -> None:
    planner, equilibrium = (speed(regime) | accuracy(regime) for regime in REGIMES)
    print("| | Planner | Equilibrium |\n| :-- | --: | --: |")
    for name in planner:
        print(f"| {name} | {planner[name]} | {equilibrium[name]} |")
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = first_use(cache), first_use(cache)
    print(f"\nCompiling takes {cold:.1f} s once, and {warm:.1f} s from the cache.")


if __name__ == "__main__":
    main()
