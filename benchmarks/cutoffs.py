"""Time one equilibrium of the cutoff game: the closed form against the general search."""

import time
from dataclasses import replace

import numpy as np
from scipy import stats

from epiecon.cutoffs import CutoffGame, lognormal_income

INCOMES = {
    "Uniform, closed form": stats.uniform(100, 1000),
    "The same incomes, by search": stats.beta(1, 1, 100, 1000),
    "Log-normal": lognormal_income(mean=600, gini=0.4),
    "Two classes": stats.rv_histogram(([3, 0, 7], [100, 250, 700, 800]), density=False),
}


def seconds_per_day(game: CutoffGame, days: int = 1000) -> float:
    """Build and solve a game for each day's prevalence, as an epidemic does."""
    start = time.process_time()
    for prevalence in np.linspace(0.01, 0.5, days):
        replace(game, alpha=prevalence).equilibrium()
    return (time.process_time() - start) / days


def main() -> None:
    seconds = {name: seconds_per_day(CutoffGame(income=one)) for name, one in INCOMES.items()}
    closed_form = next(iter(seconds.values()))
    print("| Incomes | CPU µs per equilibrium | Times the closed form |\n| :-- | --: | --: |")
    for name, each in seconds.items():
        print(f"| {name} | {each * 1e6:,.0f} | {each / closed_form:.0f} |")


if __name__ == "__main__":
    main()
