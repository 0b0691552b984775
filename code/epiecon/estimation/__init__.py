"""Estimates of the prevalence elasticity."""

from epiecon.estimation.incidence import IncidenceFit, fit_incidence

__all__ = ["IncidenceFit", "fit_incidence"]
