"""The figures of Chapter 19. All their data are simulated."""

from dataclasses import replace

import numpy as np

from epiecon.bayes_nash.calibration import by_age
from epiecon.estimation import fit_incidence
from epiecon.estimation.experiments import (
    DAY_ZERO,
    PLACEBOS,
    RUNS,
    VIGILANT,
    age_estimates,
    placebo,
)
from epiecon.estimation.figures.scatter import dots, fitted_line, slope_of_one
from epiecon.estimation.simulation import Estimates, estimate_runs
from epiecon.explore import (
    Axis,
    Choice,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    View,
    explorable,
    log_steps,
    steps,
)
from epiecon.explore.marks import Dash

EDGES = np.linspace(0.2, 1.2, 51)


def _histogram(slopes: np.ndarray, label: str, color: str, dash: Dash) -> Line:
    shares = np.histogram(slopes, EDGES)[0] / len(slopes)
    return Line(np.repeat(EDGES, 2)[1:-1], np.repeat(shares, 2), label, color=color, dash=dash)


def _covers(estimates: Estimates, truth: float) -> str:
    old = estimates.coverage(truth, "newey_west")
    return f"{estimates.coverage(truth):.0%} (Newey–West {old:.0%})"


@explorable(
    alt="As counts get small, OLS slopes slide far below the true 0.8 while Poisson slopes stay "
    "near it. Persistent shocks spread both.",
    detected=Slider("Share reported", log_steps(0.005, 1), default=1, format=".1%"),
    noise=Slider("Size of daily shocks", [0, 0.15, 0.3], default=0.15),
    persistence=Slider("Their persistence", [0, 0.5, 0.8], default=0),
)
def estimators(detected: float, noise: float, persistence: float) -> View:
    world = replace(VIGILANT, detected=detected, noise=noise, persistence=persistence)
    cases = world.simulate(RUNS, seed=0)
    ols, poisson = estimate_runs(cases, "ols"), estimate_runs(cases, "poisson")
    first = {
        name: fit_incidence(cases[0], start=DAY_ZERO, method=name) for name in ("ols", "poisson")
    }
    rows = first["ols"].to_frame()
    return View(
        Panel(
            Axis("Currently contagious c", log=True),
            Axis("New cases per day n", log=True),
            dots(rows["contagious"], rows["new"], "", "data"),
            fitted_line(first["ols"], "OLS", "red"),
            fitted_line(first["poisson"], "Poisson", "blue", "dashed"),
            title="One simulated epidemic",
        ),
        Panel(
            Axis("Estimated slope", EDGES[0], EDGES[-1]),
            Axis("Share of epidemics", 0, 0.6, percent=True),
            Rule(x=world.phi, text="truth"),
            _histogram(ols.phi, "OLS", "red", "solid"),
            _histogram(poisson.phi, "Poisson", "blue", "dashed"),
            title=f"{RUNS} of them",
        ),
        readouts={
            "OLS mean": f"{ols.phi.mean():.2f}",
            "OLS covers": _covers(ols, world.phi),
            "Poisson mean": f"{poisson.phi.mean():.2f}",
            "Poisson covers": _covers(poisson, world.phi),
            "Days with no case": f"{(cases.loc[DAY_ZERO:] == 0).mean(axis=None):.0%}",
        },
    )


_DESCRIPTIONS = {
    "A lockdown": lambda world: f"β cut by {1 - world.lockdown:.0%}",
    "Rising testing": lambda world: f"detection × {world.testing:.3g}",
    "Depletion": lambda world: (
        f"{world.population:,.0f} people" if world.population < 1e12 else "endless population"
    ),
    "Unequal susceptibility": lambda world: f"κ = {world.inequality:.3g}, a million people",
}


@explorable(
    alt="With no vigilance at all, each of four causes bends the curve and pulls the slope "
    "below one.",
    cause=Choice("What else happens", PLACEBOS.keys()),
    strength=Slider("How strongly", steps(0, 4, 0.25), default=3),
)
def placebos(cause: str, strength: float) -> View:
    world = placebo(cause, strength)
    cases = world.simulate(RUNS, seed=0)
    slopes, fit = estimate_runs(cases), fit_incidence(cases[0], start=DAY_ZERO)
    untouched = replace(world, lockdown=1, testing=1, population=1e15).simulate(RUNS, seed=0)
    days, rows = np.arange(world.days), fit.to_frame()
    return View(
        Panel(
            Axis("Day", 0, world.days),
            Axis("New cases per day n", 10, 2e6, log=True, crop=True),
            Line(
                days,
                untouched.loc[DAY_ZERO:].mean(axis=1),
                "Plain SIR",
                color="blue",
                dash="dashed",
            ),
            dots(days, cases.loc[DAY_ZERO:, 0], "Reported", "data"),
            title="One epidemic with φ = 1",
        ),
        Panel(
            Axis("Currently contagious c", log=True),
            Axis("New cases per day n", log=True),
            slope_of_one(fit),
            dots(rows["contagious"], rows["new"], "", "data"),
            fitted_line(fit, "OLS", "red"),
            title="Its regression",
        ),
        readouts={
            "Setting": _DESCRIPTIONS[cause](world),
            f"Mean slope in {RUNS} runs": f"{slopes.phi.mean():.2f}",
            "Runs that reject one": f"{slopes.rejects_sir:.0%}",
        },
    )


@explorable(
    alt="The own-lag estimates move with the persistence of the noise. Those that use common "
    "prevalence and an offset stay centered on the truth.",
    persistence=Slider("Persistence of the noise λ", steps(0, 0.9, 0.06), default=0),
)
def own_lag(persistence: float) -> View:
    game, estimates = by_age().game, age_estimates(persistence)
    lagged, common = estimates.loc["Own lag"], estimates.loc["Common, with offset"]

    def means(fits: np.ndarray) -> str:
        return "{:.2f} and {:.3f}".format(*np.mean(fits, axis=0))

    return View(
        Panel(
            Axis("Coefficient read as φ", -0.5, 1.3),
            Axis("Coefficient read as ψ", -0.6, 0.4),
            Rule(x=game.phi, text="true φ"),
            Rule(y=game.psi, text="true ψ"),
            Points(lagged["phi"], lagged["psi"], "Own lag", color="red", size=2.6),
            Points(
                common["phi"],
                common["psi"],
                "Common, with offset",
                color="blue",
                size=2.6,
                hollow=True,
            ),
        ),
        readouts={
            "Own lag, on average": means(lagged[["phi", "psi"]].to_numpy()),
            "Common, with offset": means(common[["phi", "psi"]].to_numpy()),
        },
    )
