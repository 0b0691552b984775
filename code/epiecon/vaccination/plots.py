"""What `plot()` draws for the vaccination game."""

import numpy as np

from epiecon.explore import Axis, Explorable, Line, Panel, Points, Rule, chart
from epiecon.vaccination.game import VaccinationGame, VaccinationOutcome

COVERAGE = Axis("Coverage M", 0, 1, percent=True)


def plot(found: VaccinationOutcome) -> Explorable:
    alt = f"At {found.coverage:.1%} coverage, an unprotected child's risk is {found.risk:.1%}."
    return chart(demand(found, found.game.relative_cost, "Outcome"), alt=alt)


def coverages(game: VaccinationGame) -> np.ndarray:
    """Give points for a smooth curve, with one at the kink where the disease dies out."""
    end = np.clip((1 - 1 / game.r0) / game.efficacy, 0, 1)
    return np.union1d(end * (1 - np.linspace(0, 1, 80) ** 2), [1])


def demand(found: VaccinationOutcome, price: float, name: str) -> Panel:
    """Draw what a dose is worth to one child, against its price."""
    game = found.game
    grid = coverages(game)
    return Panel(
        COVERAGE,
        Axis("In units of an infection's loss", min(0, price), max(1, price)),
        Rule(y=price, text="price of a dose"),
        Line(grid, game.efficacy * game.risk(grid), "Worth to one child", color="equilibrium"),
        Points(found.coverage, game.efficacy * found.risk, name, color="equilibrium", size=5),
        title="One parent's view",
    )
