"""A released path to `epiecon.estimation.figures.own_data`."""

from epiecon.estimation.figures.own_data import *  # noqa: F403
