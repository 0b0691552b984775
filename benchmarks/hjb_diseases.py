"""Count the diseases, drawn from wide ranges, that the HJB solvers solve and check.

Run `python benchmarks/hjb_diseases.py`, with a seed after it for other draws.
"""

import math
import sys
import time
from typing import NamedTuple

import numpy as np

from epiecon.distancing import DistancingModel
from epiecon.errors import ConvergenceError

DRAWS = 200
SEED = 2026


class Trial(NamedTuple):
    """One solve. A refused one has no cost."""

    seconds: float
    cost: float | None = None
    broken_promise: float = 0
    sensitivity: float = 0


def random_disease(seed: int, number: int) -> DistancingModel:
    """Draw evenly in logarithms, except that half of the fatalities are drawn evenly."""
    generator = np.random.default_rng([seed, number])

    def spread(low: float, high: float) -> float:
        return math.exp(generator.uniform(math.log(low), math.log(high)))

    recovery = 1 / spread(3, 365)
    fatality = spread(0.001, 0.9) if number % 4 < 2 else generator.uniform(0.001, 0.9)
    return DistancingModel(
        beta=recovery * spread(1.2, 18),
        recovery=recovery,
        discount=spread(0.02, 0.1) / 365,
        vaccine_rate=1 / spread(180, 3650) if number % 2 else 0,
        death_utility=-spread(1, 15),
        fatality=(fatality / spread(1, 3), fatality),
        capacity=spread(0.02, 0.3),
        curvature=spread(1, 4),
    )


def attempt(model: DistancingModel, regime: str) -> Trial:
    start = time.process_time()
    try:
        run = getattr(model, regime)().simulate()
    except ConvergenceError as error:
        print(f"Refused, {regime}: {error}", file=sys.stderr)
        return Trial(time.process_time() - start)
    gap = abs(run.realized_cost / run.promised_cost - 1)
    return Trial(time.process_time() - start, run.realized_cost, gap, run.sensitivity)


def summary(trials: list[Trial]) -> dict[str, str]:
    times = [1000 * trial.seconds for trial in trials]
    return {
        f"Solved, of {DRAWS}": str(sum(trial.cost is not None for trial in trials)),
        "Largest gap between cost and value": f"{max(t.broken_promise for t in trials):.2%}",
        "Largest `sensitivity`": f"{max(trial.sensitivity for trial in trials):.1e}",
        "CPU ms: median, 90th percentile, most": ", ".join(
            f"{each:.0f}" for each in np.percentile(times, [50, 90, 100])
        ),
    }


def main(seed: int = SEED) -> None:
    DistancingModel().corrective_tax()  # Compiles both solvers.
    models = [random_disease(seed, number) for number in range(DRAWS)]
    planned = [attempt(model, "planner") for model in models]
    chosen = [attempt(model, "equilibrium") for model in models]
    planner, equilibrium = summary(planned), summary(chosen)
    print("| | Planner | Equilibrium |\n| :-- | --: | --: |")
    for name in planner:
        print(f"| {name} | {planner[name]} | {equilibrium[name]} |")
    ratios = [p.cost / e.cost for p, e in zip(planned, chosen, strict=True) if p.cost and e.cost]
    print(
        f"\nBoth were solved in {len(ratios)}. The planner's cost was above the equilibrium's in "
        f"{sum(ratio > 1 for ratio in ratios)}. Its largest relative excess: {max(ratios) - 1:.0e}."
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
