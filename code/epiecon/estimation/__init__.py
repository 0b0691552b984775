"""Estimates of the prevalence elasticity."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.estimation.breaks import BreakFit, fit_break
    from epiecon.estimation.incidence import IncidenceFit, fit_incidence
    from epiecon.estimation.panel import PanelFit, fit_panel

__all__ = ["BreakFit", "IncidenceFit", "PanelFit", "fit_break", "fit_incidence", "fit_panel"]

__getattr__, __dir__ = lazy_names(__name__)
