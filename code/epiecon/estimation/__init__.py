"""Estimates of the prevalence elasticity."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.estimation.ages import (
        AgeFit,
        FatalityTrends,
        fatality_trends,
        fit_age_panel,
        fit_ages,
    )
    from epiecon.estimation.ages_predictions import Elasticities
    from epiecon.estimation.breaks import BreakFit, fit_break
    from epiecon.estimation.core.counts import CountsFit, fit_counts
    from epiecon.estimation.core.influence import Influence
    from epiecon.estimation.incidence import IncidenceFit, fit_incidence
    from epiecon.estimation.panel import PanelFit, fit_panel
    from epiecon.estimation.path import PathFit, fit_path
    from epiecon.estimation.simulation import Estimates, World, estimate_runs

__all__ = [
    "AgeFit",
    "BreakFit",
    "CountsFit",
    "Elasticities",
    "Estimates",
    "FatalityTrends",
    "IncidenceFit",
    "Influence",
    "PanelFit",
    "PathFit",
    "World",
    "estimate_runs",
    "fatality_trends",
    "fit_age_panel",
    "fit_ages",
    "fit_break",
    "fit_counts",
    "fit_incidence",
    "fit_panel",
    "fit_path",
]

__getattr__, __dir__ = lazy_names(__name__)
