"""What `plot()` draws for the cutoff game."""

from epiecon.cutoffs.game import CutoffEquilibrium
from epiecon.explore import Axis, Bars, Explorable, Panel, chart


def plot(found: CutoffEquilibrium) -> Explorable:
    shares = found.shares
    ticks: dict[float, str] = dict(enumerate(option.capitalize() for option in shares))
    panel = Panel(
        Axis("Choice", -0.6, 2.6, ticks=ticks, named=True),
        Axis("Share of people", 0, 1, percent=True),
        Bars(list(ticks), list(shares.values()), "Share", color="equilibrium"),
    )
    listed = ", ".join(f"{option} {share:.0%}" for option, share in shares.items())
    return chart(panel, alt=f"The equilibrium's choices: {listed}.")
