"""A released path to `epiecon.estimation.diagnostics`."""

from epiecon.estimation.diagnostics import *  # noqa: F403
