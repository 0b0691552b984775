"""What `plot()` draws for the SIR-macro model."""

from collections.abc import Sequence

import numpy as np

from epiecon.explore import Explorable, chart
from epiecon.explore.quick import path_panel
from epiecon.macro.outcome import MacroOutcome


def plot(outcome: MacroOutcome, columns: Sequence[str] | None = None) -> Explorable:
    path = outcome.to_arrays()
    eventful = (path["infected"] >= outcome.peak_prevalence / 1000) | (path["tax"] > 0)
    path = {name: each[: np.flatnonzero(eventful)[-1] + 2] for name, each in path.items()}
    if columns is None:
        panels = [
            path_panel(path, "infected", "Share infected"),
            path_panel(path, ["consumption", "hours"], "Share of the usual level"),
        ]
    else:
        panels = [path_panel(path, columns, "Value", percent=False)]
    return chart(
        *panels,
        alt=f"Prevalence peaks at {outcome.peak_prevalence:.1%} in week {outcome.peak_week}, and "
        f"consumption falls by as much as {outcome.deepest_recession:.1%}.",
    )
