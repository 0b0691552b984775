"""A released path to `epiecon.datasets.example`."""

from epiecon.datasets.example import *  # noqa: F403
