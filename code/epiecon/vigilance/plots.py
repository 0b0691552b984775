"""What `plot()` draws for the vigilance models' own results."""

from typing import TYPE_CHECKING, Any

import numpy as np

from epiecon.errors import check_choice
from epiecon.explore import Axis, Band, Explorable, Line, Panel, chart
from epiecon.sir.plots import against_cases
from epiecon.vigilance.stochastic import MEASURES, Outbreaks

if TYPE_CHECKING:
    from epiecon.vigilance.early import BreakoutFit


def plot(result: "Outbreaks | BreakoutFit", **options: Any) -> Explorable:
    if isinstance(result, Outbreaks):
        return _outbreaks(result, **options)
    return against_cases(result.observed, result.predicted, "Fitted breakout", **options)


def _outbreaks(outbreaks: Outbreaks, measure: str = "onsets") -> Explorable:
    check_choice("measure", measure, MEASURES)
    counts = outbreaks.counts[:, MEASURES.index(measure)]
    days = np.arange(len(counts))
    low, median, high = np.quantile(counts, [0.05, 0.5, 0.95], axis=1)
    panel = Panel(
        Axis("Day"),
        Axis(f"{measure.capitalize()} (simulated people)", 0),
        Band(days, low, high, "Nine runs in ten"),
        Line(days, median, "Median run"),
    )
    return chart(panel, alt=f"Simulated {measure} by day, over {counts.shape[1]:,} runs.")
