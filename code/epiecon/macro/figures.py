"""The figures of Chapter 24."""

from functools import cache
from typing import Any

import numpy as np

from epiecon.datasets import us_economy
from epiecon.explore import (
    Axis,
    Choice,
    Explorable,
    Line,
    Marker,
    Panel,
    Points,
    Slider,
    Toggle,
    View,
    explorable,
    steps,
)
from epiecon.macro.economy import MacroSIR
from epiecon.macro.outcome import MacroOutcome

WEEKS = np.arange(121)
FATALITIES = steps(0, 0.03, 0.002)
TAXES, STARTS = steps(0, 0.9, 0.05), range(0, 50, 5)
BETAS = [0.55, 0.6165, *steps(0.7, 2, 0.1)]
STRAIN = 12.5
SERIES = {name.capitalize(): name for name in ("consumption", "services", "durables", "income")}
_TIME = Axis("Weeks", 0, WEEKS[-1])


def _first(outcome: MacroOutcome, column: str) -> Any:
    return outcome.to_arrays()[column][WEEKS]


@explorable(
    alt="Sickness alone takes little from consumption. People who avoid infection make the "
    "epidemic smaller and the recession much deeper.",
    fatality=Slider("Fatality rate δ", FATALITIES, default=0.01, format=".1%"),
    strained=Toggle("Fatality rises as hospitals fill"),
)
def recession(fatality: float, strained: bool) -> View:
    economy = MacroSIR(fatality=fatality, strain=STRAIN * strained)
    chosen, fixed = economy.equilibrium(), economy.epidemiological()

    def lines(column: str, usual: float) -> list[Line]:
        return [
            Line(
                WEEKS, _first(fixed, column) - usual, "Nobody reacts", color="gray", dash="dashed"
            ),
            Line(WEEKS, _first(chosen, column) - usual, "Equilibrium", color="purple", width=3),
        ]

    change = Axis("Change in consumption", -0.3, 0.02, percent=True)
    return View(
        Panel(_TIME, change, *lines("consumption", 1), title="The economy"),
        Panel(
            _TIME,
            Axis("Prevalence I", 0, 0.08, percent=True),
            *lines("infected", 0),
            title="The epidemic",
        ),
        readouts={
            "Deepest fall": f"{chosen.deepest_recession:.1%}",
            "Ever infected": f"{chosen.final_size:.1%}",
            "If nobody reacts": f"{fixed.final_size:.1%}",
        },
    )


def guess_the_recession() -> Explorable:
    depth = MacroSIR().equilibrium().deepest_recession
    return recession.asking(Marker("The lowest point", y=-depth, keep=["Nobody reacts"]))


@cache
def best() -> MacroOutcome:
    """Give the baseline economy under its best taxes."""
    return MacroSIR().optimal_containment()


def one_year(tax: float, start: int) -> MacroOutcome:
    """Give the baseline economy under a flat tax of 52 weeks."""
    return MacroSIR().equilibrium([0] * start + [tax] * 52)


@explorable(
    alt="A tax lowers the peak while it lasts, and the epidemic returns if it ends too soon. "
    "The best tax rises and falls smoothly, a little after prevalence.",
    tax=Slider("Tax τ, for 52 weeks", TAXES, default=0.6, format=".0%"),
    start=Slider("From week", STARTS, default=0),
    reveal=Toggle("Show the best tax"),
)
def containment(tax: float, start: int, reveal: bool) -> View:
    own = one_year(tax, start)

    def lines(column: str) -> list[Line]:
        planned = Line(WEEKS, _first(best(), column), "Best tax", color="planner", dash="dashed")
        return [*[planned] * reveal, Line(WEEKS, _first(own, column), "Your tax", color="amber")]

    return View(
        Panel(
            _TIME, Axis("Prevalence I", 0, 0.06, percent=True), *lines("infected"), title="Cases"
        ),
        Panel(_TIME, Axis("Tax τ", 0, 1, percent=True), *lines("tax"), title="Tax"),
        readouts={
            "Dead": f"{own.deaths:.2%}",
            "Deepest fall": f"{own.deepest_recession:.0%}",
            "Loss, in weeks of consumption": f"{own.welfare_loss:.2f}",
        },
    )


def since_february() -> Any:
    """Give the change in each US series since February 2020, by months since then."""
    levels = us_economy().loc["2020-02-01":]
    return (levels / levels.iloc[0] - 1).reset_index(drop=True)


def by_month(outcome: MacroOutcome, column: str) -> Any:
    """Average a column over months of 30 days, of which the first is February 2020."""
    return outcome.to_arrays(np.arange(30 * 23))[column].reshape(-1, 30).mean(axis=1)


@explorable(
    alt="US consumption fell twice as far as the model's, and five months sooner. Income rose, and "
    "spending on durable goods soon passed its old level.",
    beta=Slider("Passing rate β", BETAS, default=0.6165, format=".2f", unit="a week"),
    series=Choice("US data", SERIES),
)
def against_data(beta: float, series: str) -> View:
    outcome, data = MacroSIR(beta=beta).equilibrium(), since_february()[series]
    ticks: dict[float, str] = {0: "Feb 2020", 6: "Aug", 12: "Feb 2021", 18: "Aug"}
    return View(
        Panel(
            Axis("Month", 0, 22, ticks=ticks),
            Axis("Change from February 2020", -0.4, 0.4, percent=True),
            Line(data.index, by_month(outcome, "consumption") - 1, "Model", color="equilibrium"),
            Line(data.index, data, color="data", width=1),
            Points(data.index, data, "United States"),
        ),
        readouts={
            "Infected by July, in the model": f"{1 - by_month(outcome, 'susceptible')[5]:.0%}"
        },
    )
