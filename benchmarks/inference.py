"""How often the intervals cover, how wide they are, and the size and power of the break test.

All data are simulated from the regression that is fitted. docs/inference.md has the method.
"""

import argparse
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from epiecon.estimation import World, estimate_runs, fit_age_panel, fit_ages, fit_counts, fit_panel
from epiecon.estimation.simulation import break_pvalues

WORLDS, RUNS = 16, 1000
METHODS = ("ols", "poisson")
PERSISTENCE = (0, 0.3, 0.5, 0.8)
LENGTHS = [(14, 1), (28, 1), (60, 1), (180, 1), (8, 7), (16, 7), (52, 7)]
# The ranges of new cases per recent case over a whole window, and of recent cases on day 0.
SHAPES = {
    "rise": ((1.8, 5), (40, 5e3)),
    "fall": ((0.35, 0.7), (2e4, 1e6)),
    "few cases": ((1.8, 4), (4, 15)),
    "plateau": ((1, 1), (500, 5e4)),
}


def draw(random, shape, periods, step, persistence):
    """Draw a world whose last expected count is between 3 and ten million."""
    while True:
        ratio, initial = (np.exp(random.uniform(*np.log(span))) for span in SHAPES[shape])
        phi, window = (
            random.uniform(0.55, 1),
            int(random.choice([7, 10, 14] if step == 1 else [14, 21])),
        )
        world = World(
            phi=phi,
            beta=ratio / window * initial ** (1 - phi),
            initial=initial,
            days=periods * step,
            noise=random.uniform(0.05, 0.4),
            persistence=persistence,
            clumping=random.choice([0, random.uniform(1, 5)]),
            window=window,
            step=step,
        )
        new = [initial * step / window] * (window // step)
        for _ in range(periods):
            new.append(step * world.beta * sum(new[-(window // step) :]) ** phi)
        if 3 < new[-1] < 1e7:
            return world


def simulate(world, random, runs=RUNS):
    return world.simulate(runs, seed=int(random.integers(2**32)))


def fit(world, cases, method, skip=0):
    return estimate_runs(cases, method, world.window + skip, window=world.window, step=world.step)


def score(world, cases, method):
    found = fit(world, cases, method)
    given = np.isfinite(found.error)
    needed = 2 * np.quantile(np.abs(found.phi - world.phi)[given], 0.95)
    return {
        "method": method,
        "covers": found.coverage(world.phi),
        "old": found.coverage(world.phi, "newey_west"),
        "width": np.median((found.high - found.low)[given]) / needed,
        "refused": found.refused,
    }


def scores(shapes, periods, step, persistence, random):
    worlds = [
        draw(random, shapes[k % len(shapes)], periods, step, persistence) for k in range(WORLDS)
    ]
    drawn = [(world, simulate(world, random)) for world in worlds]
    return pd.DataFrame([score(*pair, method) for pair in drawn for method in METHODS])


def length(periods, step):
    return f"{periods} {'days' if step == 1 else 'weeks'}"


def show(title, header, rows):
    print(f"\n{title}\n\n| {' | '.join(header)} |\n| :-- |{' --: |' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def covers(found):
    return f"{found.covers.mean():.0%} ({found.covers.min():.0%})"


def width(found):
    return f"{found.width.median():.2f} ({found.width.max():.2f})"


def single_series(random):
    cells = {
        key: scores(["rise", "rise", "rise", "fall"], *key[0], key[1], random)
        for key in product([(7, 1), *LENGTHS], PERSISTENCE)
    }
    header = ["Sample", *(f"Persistence {one}" for one in PERSISTENCE)]
    for title, measure in {
        "Coverage: mean (worst)": covers,
        "Width over the width needed: median (worst)": width,
        "Newey–West coverage: mean": lambda found: f"{found.old.mean():.0%}",
    }.items():
        rows = [
            [length(*size), *(measure(cells[size, one]) for one in PERSISTENCE)]
            for size in [(7, 1), *LENGTHS]
        ]
        show(title, header, rows)
    promised = pd.concat(
        found for (size, one), found in cells.items() if one <= 0.5 and size[0] > 7
    )
    for method, found in promised.groupby("method"):
        print(
            f"\n{method}, persistence to 0.5, from 14 days or 8 weeks: {len(found)} worlds, "
            f"{(found.covers < 0.9).sum()} under 90%, {(found.width > 1.5).sum()} over 1.5; "
            f"coverage {covers(found)}; refused {found.refused.mean():.2%} "
            f"(worst {found.refused.max():.1%})"
        )


def hard_shapes(random):
    rows = []
    for shape, size in product(["few cases", "plateau"], [(14, 1), (60, 1), (180, 1), (16, 7)]):
        both = pd.concat(scores([shape], *size, one, random) for one in (0, 0.5))
        for method, found in both.groupby("method"):
            refused = f"{found.refused.mean():.0%} ({found.refused.max():.0%})"
            rows.append(
                [f"{shape}, {length(*size)}, {method}", covers(found), width(found), refused]
            )
    show("Hard samples", ["Sample", "Coverage", "Width", "Refused"], rows)


def breaks(random):
    def pvalues_and_changes(world, method):
        cases, day = simulate(world, random), world.lockdown_day
        before = fit(world, cases.iloc[: (world.window + day) // world.step], method)
        after = fit(world, cases, method, skip=day)
        return break_pvalues(before, after), np.abs(after.phi - before.phi)

    rows = []
    for first, second, step in (14, 14, 1), (30, 20, 1), (30, 30, 1), (8, 8, 7):
        row = [f"{first} and {length(second, step)}"]
        for persistence in 0, 0.5, 0.8:
            found = []
            for _, method in product(range(WORLDS // 2), METHODS):
                world = draw(random, "rise", first + second, step, persistence)
                world = replace(world, lockdown_day=first * step)
                null, chance = pvalues_and_changes(world, method)
                tilted, change = pvalues_and_changes(replace(world, tilt=-0.5), method)
                ideal = np.mean(change > np.quantile(chance, 0.95))
                found.append((np.mean(null < 0.05), np.mean(tilted < 0.05), ideal))
            size, power, ideal = np.transpose(found)
            row.append(
                f"{size.mean():.0%} ({size.max():.0%}); {power.mean():.0%} of {ideal.mean():.0%}"
            )
        rows.append(row)
    header = ["Sample", *(f"Persistence {one}" for one in (0, 0.5, 0.8))]
    show("Break test. Size: mean (worst); power against a fall of 0.5, of the ideal", header, rows)


def panels(random):
    rows = []
    for places, persistence in product((4, 7, 30), (0, 0.5, 0.8)):
        found = []
        for _ in range(150):
            world = replace(draw(random, "rise", 30, 1, persistence), stagger=0.7)
            cases = simulate(world, random, places)
            starts = pd.Timestamp("2020-01-01") + pd.to_timedelta(
                random.integers(22, size=places), "D"
            )
            for method in METHODS:
                one = fit_panel(cases, world.window, dict(enumerate(starts)), method=method)
                old = (
                    abs(one.phi - world.phi) < {4: 3.182, 7: 2.447, 30: 2.045}[places] * one.stderr
                )
                found.append((one.interval[0] < world.phi < one.interval[1], old))
        new, old = np.reshape(found, (-1, 2, 2)).mean(axis=0).T
        cells = [f"{a:.0%} ({b:.0%})" for a, b in zip(new, old, strict=True)]
        rows.append([f"{places} places, persistence {persistence}", *cells])
    show("Panels: coverage (with stderr)", ["Sample", *METHODS], rows)


def age_panel(random, kind, persistence):
    """Fit cases that obey a specification with φ = 0.7 and ψ = −0.2."""
    weeks, groups = random.integers(20, 53), random.integers(3, 8)
    week = np.arange(weeks)[:, None]
    improvement = random.uniform(0.02, 0.05) * np.linspace(0, 1, groups) * week
    fatality = pd.DataFrame(np.geomspace(0.005, 0.2, groups) * np.exp(-improvement))
    size = random.uniform(0.05, 0.2)
    noise = random.normal(0, size, (weeks, groups))
    for t in range(1, weeks):
        noise[t] = persistence * noise[t - 1] + np.sqrt(1 - persistence**2) * noise[t]
    wave = np.sin(week / random.uniform(4, 9))
    logs = 0.7 * wave + 0.2 * improvement + noise
    if kind == "known prevalence":
        prevalence = pd.Series(np.exp(wave[:, 0]))
        cases = pd.DataFrame(3000 * np.exp(logs))
        return fit_age_panel(cases, fatality, specification="total", prevalence=prevalence)
    for t in range(1, weeks):
        logs[t] += 0.7 * logs[t - 1]
    cases = pd.DataFrame(3000 * np.exp(logs))
    return fit_ages(cases, pd.DataFrame(random.poisson((cases.shift(3) * fatality).fillna(0))))


def ages(random):
    rows = []
    for kind, persistence in [
        *product(["known prevalence"], (0, 0.5, 0.9)),
        ("own lag, trends", 0),
    ]:
        fits = [age_panel(random, kind, persistence) for _ in range(300)]
        fits = [one.intervals().join(one.to_frame()["stderr"]) for one in fits]
        row = [f"{kind}, persistence {persistence}"]
        for name, truth in ("phi", 0.7), ("psi", -0.2):
            found = pd.DataFrame([one.loc[name] for one in fits])
            old = (found.estimate - truth).abs() < 1.96 * found.stderr
            row.append(
                f"{((found.low < truth) & (truth < found.high)).mean():.0%} ({old.mean():.0%})"
            )
        rows.append(row)
    show("Panels by age: coverage (with stderr)", ["Sample", "φ", "ψ"], rows)


def influence(random):
    rows = []
    for periods, step in (14, 1), (60, 1), (180, 1), (16, 7):
        found = []
        for _ in range(500):
            world = draw(random, "rise", periods, step, random.choice([0, 0.5]))
            counts = simulate(world, random, 1)[0].to_numpy()
            first, last = counts.copy(), counts.copy()
            first[world.window // step] *= 20
            last[-1] *= 20
            settings = {"step": step, "skip": world.window // step}
            fits = (fit_counts(one, world.window, **settings) for one in (counts, first, last))
            found.append([one.influence.carried for one in fits])
        rows.append([length(periods, step), *(f"{one:.0%}" for one in np.mean(found, axis=0))])
    header = ["Sample", "Sound", "First count × 20", "Last count × 20"]
    show("Said to be carried by a few", header, rows)


if __name__ == "__main__":
    studies = single_series, hard_shapes, breaks, panels, ages, influence
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2024)
    parser.add_argument("--only", nargs="+", choices=[study.__name__ for study in studies])
    arguments = parser.parse_args()
    streams = np.random.default_rng(arguments.seed).spawn(len(studies))
    for study, random in zip(studies, streams, strict=True):
        if not arguments.only or study.__name__ in arguments.only:
            study(random)
