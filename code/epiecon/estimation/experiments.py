"""The Monte Carlo experiments of Chapter 19. All their data are simulated."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd

from epiecon.bayes_nash.calibration import (
    CONFIRMED,
    VALUE_OF_LIFE,
    simulated_reports,
    simulated_truth,
)
from epiecon.errors import check_range
from epiecon.estimation.ages import fit_age_panel
from epiecon.estimation.panel import fit_panel
from epiecon.estimation.simulation import WINDOW, World, estimate_runs

RUNS = 400
TOWNS = 40
AGE_PANELS = 100
DAY_ZERO = "2020-01-01"

VIGILANT = World(phi=0.8, beta=0.6)
CARELESS = World(phi=1, beta=0.25, days=40, lockdown_day=20, noise=0.1)

# Each way for plain SIR to bend: its parameter, five strengths, and any other setting it needs.
PLACEBOS: dict[str, tuple[str, list[float], dict[str, float]]] = {
    "A lockdown": ("lockdown", [1, 0.8, 0.6, 0.4, 0.25], {}),
    "Rising testing": ("testing", [1, 2, 5, 20, 100], {"initial": 1000}),
    "Depletion": ("population", [1e15, 2e6, 5e5, 2e5, 1e5], {}),
    "Unequal susceptibility": ("inequality", [0, 1, 2, 4, 9], {"population": 1e6}),
}


def placebo(cause: str, strength: float = 3) -> World:
    """Give a world without vigilance, in which `cause` acts at a strength from 0 to 4."""
    parameter, values, others = PLACEBOS[cause]
    check_range("strength", strength, at_least=0, at_most=len(values) - 1)
    # Depletion acts through one over the population, so that is what rises evenly between steps.
    power = -1 if parameter == "population" else 1
    between = np.interp(strength, range(len(values)), np.float_power(values, power)) ** power
    value = values[int(strength)] if strength % 1 == 0 else float(f"{between:.3g}")
    return replace(CARELESS, **{parameter: value}, **others)  # type: ignore[arg-type]


def performance(world: World, seed: int = 0) -> dict[str, float]:
    """Give each estimator's mean slope, and how often its intervals cover the truth."""
    cases = world.simulate(RUNS, seed)
    ols, poisson = estimate_runs(cases, "ols"), estimate_runs(cases, "poisson")
    return {
        "OLS": float(ols.phi.mean()),
        "OLS covers": ols.coverage(world.phi),
        "Poisson": float(poisson.phi.mean()),
        "Poisson covers": poisson.coverage(world.phi),
    }


def same_day_slope(cases: pd.DataFrame) -> float:
    """Compare towns (columns) with each other on the same day: date effects, no town effects."""
    stock = cases.shift().rolling(WINDOW).sum()
    used = (cases > 0) & (stock > 0)
    x, y = (np.log(frame.where(used)) for frame in (stock, cases))
    x = x.sub(x.mean(axis=1), axis=0)
    return float((x * y).sum().sum() / (x**2).sum().sum())


def remedies(world: World, seed: int = 0) -> dict[str, float]:
    """Estimate φ in three ways, on towns that are alike but for the size of their seed."""
    towns = replace(world, stagger=0.7).simulate(TOWNS, seed)
    people = dict.fromkeys(towns, world.population)
    return {
        "Over time": fit_panel(towns, start=DAY_ZERO).phi,
        "With offset": fit_panel(towns, start=DAY_ZERO, population=people).phi,
        "Same day": same_day_slope(towns),
    }


@cache
def age_estimates(persistence: float) -> pd.DataFrame:
    """Fit three specifications to many age panels, given the true fatality and prevalence."""
    truth = simulated_truth()
    left, fatality = (one.reset_index(drop=True) for one in (truth.susceptible, truth.losses))
    fatality = fatality * CONFIRMED / VALUE_OF_LIFE
    prevalence = (truth.infected @ truth.weights).reset_index(drop=True)
    common = partial(fit_age_panel, specification="total", prevalence=prevalence)
    rows = []
    for seed in range(AGE_PANELS):
        cases, _ = simulated_reports(persistence=persistence, seed=seed)
        fits = {
            "Own lag": fit_age_panel(cases, fatality),
            "Common prevalence": common(cases, fatality),
            "Common, with offset": common(cases / left, fatality),
        }
        rows += [
            (name, fit.phi, fit.psi, fit.psi_stderr, *fit.psi_interval)
            for name, fit in fits.items()
        ]
    columns = ["Specification", "phi", "psi", "psi_stderr", "psi_low", "psi_high"]
    return pd.DataFrame(rows, columns=columns).set_index("Specification")
