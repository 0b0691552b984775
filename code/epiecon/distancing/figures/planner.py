"""The figures of Chapter 12."""

from dataclasses import replace

import numpy as np

from epiecon.distancing.figures.shared import (
    ACTIVITY,
    BASELINE,
    TIME,
    curve,
    epidemic,
    policy_map,
)
from epiecon.distancing.lockdown import lockdown
from epiecon.explore import Axis, Label, Line, Panel, Rule, Slider, Span, View, explorable, steps

LEVELS, STARTS, LENGTHS = tuple(steps(0.2, 0.9, 0.05)), (20, 40, 60, 70, 80), (30, 60, 120, 180)
_WAITS = (3, 4, 5, 6, 8, 10, 12, 15, 18, 24, 30, 42, 60, 84, 120)


@explorable(
    alt="A hard, early lockdown only postpones the wave. A mild one near the peak costs less.",
    activity=Slider("Activity in lockdown", LEVELS, default=0.3, format=".0%"),
    start=Slider("Starts on day", STARTS, default=40),
    days=Slider("Lasts", LENGTHS, default=60, unit="days"),
)
def by_hand(activity: float, start: int, days: int) -> View:
    path = lockdown(BASELINE, activity=activity, start=start, days=days)
    shown, unchecked = path.loc[:500:2], epidemic(BASELINE, "no_response")
    before = unchecked.to_frame(shown.index).infected
    return View(
        Panel(
            Axis("Days", 0, 500),
            Axis("Prevalence I", 0, 0.18, percent=True),
            Span(start, start + days, "Lockdown", color="amber", opacity=0.18),
            Line(shown.index, before, "No response", color="benchmark", dash="dotted"),
            Line(shown.index, shown.infected, "Your plan"),
        ),
        readouts={
            "Cost of your plan": f"{path.cost.iloc[-1]:.4f}",
            "Of no response": f"{unchecked.cost:.4f}",
            "Of the best possible plan": f"{epidemic(BASELINE, 'planner').cost:.4f}",
        },
    )


@explorable(
    alt="The planner lets prevalence rise, holds it down by cutting activity, and eases off near "
    "herd immunity. An earlier vaccine or a dearer life makes the cuts start sooner.",
    months=Slider("Expected wait for a vaccine", _WAITS, default=18, unit="months"),
    life=Slider("Cost of a death", [0.5, 1, 2, 4], default=1, unit="× baseline"),
    capacity=Slider("Hospital capacity H", [0.05, 0.1, 0.2], default=0.1, format=".0%"),
)
def policy(months: int, life: float, capacity: float) -> View:
    model = replace(
        BASELINE,
        vaccine_rate=12 / (365 * months),
        death_utility=life * BASELINE.death_utility,
        capacity=capacity,
    )
    run, herd = epidemic(model, "planner"), model.recovery / model.beta
    path = run.to_frame(run.duration * np.linspace(0, 1, 240) ** 3)
    path = path[path.infected >= 0.999e-6]
    return View(
        policy_map(
            run.solution,
            Rule(x=herd),
            Label(herd, 3e-6, "herd immunity", color="gray", side="right"),
            Line(path.susceptible, path.infected, "The epidemic's path", color="ink"),
            title="The policy",
        ),
        Panel(TIME, ACTIVITY, curve(model, "planner", "activity"), title="The same path in time"),
        readouts={
            "Peak prevalence": f"{run.peak_prevalence:.2%}",
            "Ever infected, with no vaccine": f"{run.final_size:.1%}",
            "Welfare loss": f"{run.welfare_loss:.2%}",
        },
    )


@explorable(
    alt="Below capacity, one more case adds far more deaths than her own risk, and the planner "
    "keeps prevalence well under it.",
    capacity=Slider("Hospital capacity H", steps(0.04, 0.2, 0.01), default=0.1, format=".0%"),
    curvature=Slider("Curvature κ", [1, 2, 4, 8], default=2),
)
def strain(capacity: float, curvature: int) -> View:
    model = replace(BASELINE, capacity=capacity, curvature=curvature)
    infected = np.append(np.linspace(0, capacity, 80), [capacity * 1.0001, 0.25])
    own = model.fatality_at(infected)
    added = own + (infected <= capacity) * curvature * (own - model.fatality[0])
    run = epidemic(model, "planner")
    return View(
        Panel(
            Axis("Prevalence I", 0, 0.25, percent=True),
            Axis("Deaths per case", 0, 0.05, percent=True),
            Line(infected, added, "Added by one more case", color="amber", dash="dashed"),
            Line(infected, own, "Her own risk δ", color="dead"),
        ),
        Panel(
            TIME,
            Axis("Prevalence I", 0, 0.22, percent=True),
            Rule(y=capacity, text="capacity"),
            curve(model, "no_response", "infected"),
            curve(model, "planner", "infected"),
        ),
        readouts={
            "Planner's peak": f"{run.peak_prevalence:.1%}",
            "Deaths per 1,000": f"{1000 * run.deaths:.2f}",
            "With no response": f"{1000 * epidemic(model, 'no_response').deaths:.2f}",
        },
    )
