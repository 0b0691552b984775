"""A released path to `epiecon.estimation.mistakes`."""

from epiecon.estimation.mistakes import *  # noqa: F403
