"""Time the equilibria of the young and the old, here and at the release, and count their rounds.

Run with `python benchmarks/young_old.py`. Times are CPU milliseconds, the best of several runs.
"""

from released import RELEASE, then_and_now

SNIPPET = """
import json, time
from epiecon import YoungOldEconomy as Economy
from epiecon.young_old.experiments import POLICIES

cases = {name: (lambda policy=policy: Economy().equilibrium(policy), 10)
         for name, policy in POLICIES.items()}
changes = {
    "Ages 42% apart": {"mixing": 0.42},
    "No telework": {"telework_productivity": 0},
    "Vaccine in 3 years": {"vaccine_week": 156},
}
cases |= {name: (Economy(**change).equilibrium, 10) for name, change in changes.items()}
for beds in (40, 32.607, 20, 10):
    cases[f"{beds:.0f} beds per 100,000"] = Economy(beds=beds / 1e5).equilibrium, 2
cases["Optimal lockdown"] = lambda: Economy().optimal_lockdown(progress=False), 2

found = {}
for name, (solve, runs) in cases.items():
    times = []
    for _ in range(runs):
        start = time.process_time()
        outcome = solve()
        outcome.summary
        times.append(1000 * (time.process_time() - start))
    found[name] = min(times), outcome.rounds
print(json.dumps(found))
"""


def main() -> None:
    # Taking turns keeps a busy spell from falling on one side alone.
    turns = [then_and_now(SNIPPET) for _ in range(3)]
    then, now = (
        {name: min(run[name] for run in runs) for name in runs[0]}
        for runs in zip(*turns, strict=True)
    )
    print(f"| Case | Rounds | CPU ms | Rounds at {RELEASE} | CPU ms at {RELEASE} | Times faster |")
    print("| :-- | --: | --: | --: | --: | --: |")
    for name, (time, rounds) in now.items():
        old_time, old_rounds = then[name]
        # The planner's outcome counts the rounds of its last equilibrium only.
        counts = ("–", "–") if name.startswith("Optimal") else (rounds, old_rounds)
        cells = (
            name,
            counts[0],
            f"{time:.1f}",
            counts[1],
            f"{old_time:.1f}",
            f"{old_time / time:.1f}",
        )
        print("| " + " | ".join(map(str, cells)) + " |")


if __name__ == "__main__":
    main()
