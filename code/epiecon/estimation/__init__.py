"""Estimates of the prevalence elasticity."""

from epiecon.estimation.breaks import BreakFit, fit_break
from epiecon.estimation.incidence import IncidenceFit, fit_incidence
from epiecon.estimation.panel import PanelFit, fit_panel

__all__ = ["BreakFit", "IncidenceFit", "PanelFit", "fit_break", "fit_incidence", "fit_panel"]
