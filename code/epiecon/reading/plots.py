"""What `plot()` draws for a reading. The figure lives with those of the fits."""

from epiecon.estimation.figures.readings import plot as plot
