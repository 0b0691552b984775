"""Time the equilibria of the young and the old, and count their rounds.

Run with `python benchmarks/young_old.py`. Times are CPU seconds, after compilation.
"""

import time
from collections.abc import Callable
from functools import partial

from epiecon.young_old import YoungOldEconomy, YoungOldOutcome
from epiecon.young_old.experiments import BASELINE, POLICIES, VARIANTS


def timed(solve: Callable[[], YoungOldOutcome]) -> tuple[float, YoungOldOutcome]:
    """Give the best of three times, and the outcome."""
    times = []
    for _ in range(3):
        start = time.process_time()
        outcome = solve()
        times.append(time.process_time() - start)
    return min(times), outcome


def main() -> None:
    cases = {name: partial(BASELINE.equilibrium, policy) for name, policy in POLICIES.items()}
    cases |= {name: one.equilibrium for name, one in VARIANTS.items() if one != BASELINE}
    cases["10 beds per 100,000"] = YoungOldEconomy(beds=1e-4).equilibrium
    unit, _ = timed(BASELINE.equilibrium)
    print("| Case | Rounds | Largest miss | Seconds | × benchmark |")
    print("| :-- | --: | --: | --: | --: |")
    for name, solve in cases.items():
        seconds, outcome = timed(solve)
        found = f"{outcome.rounds} | {outcome.residual:.0e}"
        print(f"| {name} | {found} | {seconds:.3f} | {seconds / unit:.1f} |")
    seconds, _ = timed(partial(BASELINE.optimal_lockdown, progress=False))
    print(f"| Optimal lockdown | – | – | {seconds:.3f} | {seconds / unit:.1f} |")


if __name__ == "__main__":
    main()
