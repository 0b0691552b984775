"""A released path to `epiecon.estimation.upload`."""

from epiecon.estimation.upload import *  # noqa: F403
