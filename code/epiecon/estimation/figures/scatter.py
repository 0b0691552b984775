"""The incidence regression as marks on logarithmic axes."""

import numpy as np
import pandas as pd

from epiecon.estimation import IncidenceFit
from epiecon.explore import Line, Points
from epiecon.explore.marks import Dash

METHODS = {"OLS": "ols", "Poisson": "poisson"}


def line_ends(fit: IncidenceFit) -> tuple[pd.Series, pd.Series]:
    """Give the smallest and largest stock of cases, and the new cases fitted at each."""
    ends = fit.to_frame().sort_values("contagious").iloc[[0, -1]]
    return ends["contagious"], ends["fitted"]


def fitted_line(fit: IncidenceFit, label: str, color: str, dash: Dash = "solid") -> Line:
    return Line(*line_ends(fit), label, color=color, dash=dash)


def slope_of_one(fit: IncidenceFit) -> Line:
    """Draw SIR's slope from the left end of a fitted line."""
    stock, fitted = line_ends(fit)
    new = fitted.iloc[0] * stock / stock.iloc[0]
    return Line(stock, new, "Slope of one", color="gray", dash="dotted", width=1.6)


def dots(stock: object, new: object, label: str, color: str, hollow: bool = False) -> Points:
    """Draw the days, leaving out those with no case, which have no place on a log scale."""
    shown = np.ma.masked_less_equal(np.asarray(new, dtype=float), 0)
    return Points(np.asarray(stock), shown, label, color=color, size=2.8, hollow=hollow)
