"""The series in a file, drawn before any fit."""

import numpy as np
import pandas as pd

from epiecon.estimation.figures.own_data import _calendar, _days
from epiecon.explore import Axis, Explorable, Panel, chart
from epiecon.explore.quick import curves
from epiecon.reading.ages import AgeReading
from epiecon.reading.cases import Reading


def plot(reading: Reading | AgeReading, log: bool = False) -> Explorable:
    """Draw the new counts by date, and by age if they have ages. `log` sets the vertical scale."""
    if isinstance(reading, Reading):
        unit = "day" if reading.step == 1 else "week"
        tables = {"cases": reading.cases.asfreq(f"{reading.step}D").to_frame("")}
    else:
        unit, tables = "week", {"cases": reading.cases, "deaths": reading.deaths}
    panels = [_panel(counts, f"New {name} per {unit}", log) for name, counts in tables.items()]
    cases = tables["cases"].sum(axis=1)
    alt = f"{cases.sum():,.0f} cases, with the most on {cases.idxmax():%Y-%m-%d}."
    return chart(*panels, alt=alt)


def _panel(counts: pd.DataFrame, label: str, log: bool) -> Panel:
    # A line breaks where a date is unreported, or where a logarithm has no value.
    shown = counts.where(counts > 0) if log else counts
    lines = {str(name): np.ma.masked_invalid(shown[name].to_numpy(float)) for name in shown}
    return Panel(
        _calendar(counts), Axis(label, log=log), *curves(_days(counts.index, counts), lines)
    )
