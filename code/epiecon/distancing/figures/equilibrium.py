"""The figures of Chapter 14."""

from dataclasses import replace
from functools import cache

import numpy as np

from epiecon.distancing import DistancingModel, Run
from epiecon.distancing.externality import split_price
from epiecon.distancing.figures.shared import ACTIVITY, BASELINE, DAYS, LOOKS, TIME, curve, epidemic
from epiecon.explore import (
    Axis,
    Band,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    Toggle,
    View,
    explorable,
    steps,
)
from epiecon.explore.formats import at_least

UNSTRAINED = replace(BASELINE, fatality=(0.005, 0.005))
SHARES = steps(0, 2, 0.125)
_FULL_HOSPITALS = Slider(
    "Fatality when hospitals are full",
    [*steps(0.005, 0.01, 0.0005), *steps(0.011, 0.015, 0.001)],
    default=0.01,
    format=at_least(1, percent=True),
)


@explorable(
    alt="Private caution removes most of the peak. The planner starts sooner and keeps on much "
    "longer, but with no hospital strain lets the peak go higher.",
    highest=_FULL_HOSPITALS,
    life=Slider("Cost of a death", [0.25, 0.5, 1, 2], default=1, unit="× baseline"),
)
def regimes(highest: float, life: float) -> View:
    death = life * BASELINE.death_utility
    model = replace(BASELINE, fatality=(0.005, highest), death_utility=death)
    runs = [epidemic(model, regime) for regime in ("equilibrium", "planner")]
    prevalence = Axis("Prevalence I", 0, 0.18, percent=True)
    return View(
        Panel(TIME, prevalence, *(curve(model, regime, "infected") for regime in LOOKS)),
        Panel(TIME, ACTIVITY, *(curve(model, regime, "activity") for regime in LOOKS)),
        readouts={
            "Peak: equilibrium, planner": ", ".join(f"{r.peak_prevalence:.1%}" for r in runs),
            "Deaths per 1,000": ", ".join(f"{1000 * r.deaths:.2f}" for r in runs),
            "Welfare loss": ", ".join(f"{r.welfare_loss:.2%}" for r in runs),
        },
    )


@explorable(
    alt="Contagion and hospital strain raise the social price of activity above the private one, "
    "and the credit for being infected anyway lowers it. With no strain, the credit wins near the "
    "peak.",
    highest=_FULL_HOSPITALS,
)
def parts(highest: float) -> View:
    exact = split_price(epidemic(replace(BASELINE, fatality=(0.005, highest)), "planner"))
    price = {name: np.interp(DAYS, exact.index, column) for name, column in exact.items()}
    tax = price["social"] - price["private"]
    return View(
        Panel(
            TIME,
            Axis("Days of consumption per unit of activity", 0, 3),
            Rule(y=1),
            Band(DAYS, price["private"], price["social"], "Externality", color="amber"),
            Line(DAYS, price["social"], "Social", color="planner"),
            Line(DAYS, price["private"], "Private", color="equilibrium", dash="dashed"),
            title="The price of activity",
        ),
        Panel(
            TIME,
            Axis("Days of consumption per unit of activity", -3.2, 2.2),
            Rule(y=0, dash="solid"),
            Line(DAYS, price["contagion"], "Contagion", color="infected", dash="dashed"),
            Line(DAYS, price["hospitals"], "Hospitals", color="dead", dash="dotted"),
            Line(DAYS, price["anyway"], "Infected anyway", color="recovered", dash="dashdot"),
            Line(DAYS, tax, "Sum", color="amber", width=3),
            title="The externality's parts",
        ),
        readouts={
            "Largest externality": f"{tax.max():.2f} on day {DAYS[tax.argmax()]}",
            "Smallest": f"{tax.min():.2f} on day {DAYS[tax.argmin()]}",
        },
    )


@cache
def taxed(model: DistancingModel, share: float) -> Run:
    """Simulate the equilibrium under a multiple of the corrective tax."""
    tax = model.corrective_tax()
    return model.equilibrium(tax=lambda s, i: share * np.asarray(tax(s, i))).simulate()


@explorable(
    alt="As the tax rises to its full size, the equilibrium moves onto the planner's path and the "
    "welfare loss reaches its least. A larger tax raises the loss again.",
    share=Slider(
        "Share of the corrective tax", SHARES, default=0.5, format=at_least(0, percent=True)
    ),
    strained=Toggle("Full hospitals raise fatality", default=True),
)
def taxation(share: float, strained: bool) -> View:
    model = BASELINE if strained else UNSTRAINED
    run, best = taxed(model, share), epidemic(model, "planner")
    losses = [taxed(model, each).welfare_loss for each in SHARES]
    activity = run.to_frame(DAYS).activity
    return View(
        Panel(
            TIME,
            ACTIVITY,
            curve(model, "planner", "activity"),
            Line(DAYS, activity, "Equilibrium with the tax", color="equilibrium", dash="dashed"),
        ),
        Panel(
            Axis("Share of the corrective tax", 0, 2, percent=True),
            Axis("Welfare loss", 0.012, 0.017, percent=True),
            Rule(y=best.welfare_loss, text="planner"),
            Line(SHARES, losses, color="equilibrium"),
            Points([share], [run.welfare_loss], size=5),
        ),
        readouts={
            "Welfare loss": f"{run.welfare_loss:.3%}",
            "Deaths per 1,000": f"{1000 * run.deaths:.2f}",
            "Peak prevalence": f"{run.peak_prevalence:.1%}",
        },
    )
