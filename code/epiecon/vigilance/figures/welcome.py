"""The welcome page's figure: Chapter 3's, in words that need no chapter."""

from epiecon.explore import Slider, Toggle, View, explorable, steps
from epiecon.vigilance.figures import incidence


# It opens on another value than the one that Chapter 3 asks the reader to guess at.
@explorable(
    alt=incidence.bending.alt,
    phi=Slider(
        "Precautions work: well ↔ not at all", steps(0.7, 1, 0.01), default=0.8, format=".2f"
    ),
    log=Toggle("Logarithmic scale"),
)
def bending(phi: float, log: bool) -> View:
    return incidence.bending.view(phi=phi, log=log)
