"""The figures of Chapter 4."""

from functools import cache

import numpy as np

from epiecon.explore import (
    Axis,
    Choice,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    Span,
    View,
    explorable,
    steps,
)
from epiecon.sir.figures import COUNTRIES
from epiecon.sir.growth import FITTED_DAYS
from epiecon.vigilance.early import fit_breakout
from epiecon.vigilance.model import BehavioralSIR
from epiecon.vigilance.scenarios import plateau

SEEDS = {"1 in a million": 1e-6, "1 in 10,000": 1e-4, "1 in 100": 1e-2}
_fitted = cache(fit_breakout)


def parting_day(model: BehavioralSIR, gap: float = 0.1) -> int:
    """Give the first day on which the closed form exceeds the simulation by the share `gap`."""
    days = np.arange(20_000)
    return int(days[model.breakout(days) > (1 + gap) * model.path(days).infected.to_numpy()][0])


@explorable(
    alt="From above or below, prevalence settles on a plateau where each case causes one more. "
    "If β is below r, it falls through the threshold and dies out.",
    phi=Slider("Prevalence elasticity φ", steps(0.4, 0.8, 0.025), default=0.6),
    beta=Slider("Passing rate β", steps(0.1, 0.45, 0.025), default=0.3, unit="per day"),
    seed=Choice("Infected on day 0", SEEDS),
)
def cases(phi: float, beta: float, seed: float) -> View:
    model, days = BehavioralSIR(beta=beta, recovery=1 / 7, phi=phi), np.linspace(0, 200, 134)
    infected, grows = model.breakout(days, seed), beta > model.recovery
    time = Axis("Days", 0, 200)
    return View(
        Panel(
            time,
            Axis("Prevalence I", 3e-7, 0.1, log=True, percent=True, crop=True),
            Rule(y=model.threshold, text="threshold", color="vigilance"),
            *([Rule(y=plateau(model), text="plateau", dash="dotted")] if grows else []),
            Line(days, infected, "Prevalence", width=3),
            title="Prevalence",
        ),
        Panel(
            time,
            Axis("New cases per recovery, B/r", 0, 3.5),
            Rule(y=1, dash="dotted"),
            Line(days, model.passing_rate(infected) / model.recovery, "B/r", color="vigilance"),
            title="What drives it",
        ),
        readouts={
            "R₀": f"{beta / model.recovery:.2f}",
            "Threshold": f"{model.threshold:.4%}",
            "Plateau": f"{plateau(model):.4%}" if grows else "none",
        },
    )


@explorable(
    alt="The closed form follows the simulation long after the exponential has left it, and parts "
    "from it only when the susceptible share has fallen noticeably.",
    phi=Slider("Prevalence elasticity φ", steps(0.5, 0.95, 0.025), default=0.85),
    loss=Slider("Loss L", [2e3, 2e4, 2e5, 2e6], default=2e5, format=",.0f", unit="$"),
)
def against_simulation(phi: float, loss: float) -> View:
    model, days = BehavioralSIR(phi=phi, loss=loss), np.linspace(0, 150, 151)
    parting, early = parting_day(model), days[days <= 33]
    exponential = BehavioralSIR(phi=1).breakout(early)
    closed = np.ma.masked_greater(model.breakout(days), 10)
    return View(
        Panel(
            Axis("Days since one person in a million was infected", 0, 150),
            Axis("Prevalence I", 1e-6, 1, log=True, percent=True, crop=True),
            *([Span(parting, 150, "Over 10% apart")] if parting < 150 else []),
            Rule(y=model.threshold, text="threshold", color="vigilance"),
            Line(early, exponential, "Exponential", color="benchmark", dash="dotted"),
            Line(days, model.path(days).infected, "Simulation", width=3),
            Line(days, closed, "Closed form", color="ink", dash="dashed", width=2),
        ),
        readouts={
            "10% apart on day": f"{parting:,}",
            "Infected by then": f"{1 - model.path([parting]).susceptible.iloc[0]:.1%}",
        },
    )


@explorable(
    alt="The breakout bends away from the exponential and toward the reported cases, but it "
    "never turns down, as many countries' cases did.",
    country=Choice("Country", COUNTRIES),
    phi=Slider("Prevalence elasticity φ", steps(0.5, 1, 0.025), default=0.85),
)
def against_data(country: str, phi: float) -> View:
    fit, days = _fitted(country, phi), np.arange(43)
    straight, observed = _fitted(country, 1).predicted[days], fit.observed[days]
    return View(
        Panel(
            Axis("Days since the 100th case", 0, 42),
            Axis("New confirmed cases per day", 1, 1e7, log=True, crop=True),
            Span(0, FITTED_DAYS - 1, "Days fitted"),
            Line(days, straight, "Exponential", color="benchmark", dash="dotted"),
            Line(days, fit.predicted[days], "Breakout"),
            Points(days, np.ma.masked_less_equal(observed, 0), "Reported", size=2.4),
        ),
        readouts={
            "Reported on day 27": f"{observed[27]:,.0f}",
            "Breakout": f"{fit.predicted[27]:,.0f}",
            "Exponential": f"{straight[27]:,.0f}",
        },
    )
