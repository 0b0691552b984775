"""Pieces that several figures of the cutoff game share."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from scipy.ndimage import distance_transform_edt

from epiecon.cutoffs import CutoffEquilibrium, CutoffGame, lognormal_income, uniform_income
from epiecon.explore import Axis, Label, Line, Panel, Points, Slider, Span, steps

MEAN = 600
COLORS = {"unmasked": "red", "masked": "purple", "home": "blue"}

COST_LABEL = "Cost of a mask k"
LOSS_LABEL = "Income lost if infected δ"
WIDTH_LABEL = "Incomes within ± η of 600"
COST = Slider(COST_LABEL, steps(2, 20, 1), default=10)
LOSS = Slider(LOSS_LABEL, steps(0.2, 1, 0.05), default=0.5, format=".0%")
HALF_WIDTHS = steps(100, 600, 25)


@cache
def even(half_width: float) -> Any:
    """Give uniform incomes. SciPy takes longer to build a distribution than we do to solve."""
    return uniform_income(mean=MEAN, half_width=half_width)


@cache
def skewed(gini: float) -> Any:
    return lognormal_income(mean=MEAN, gini=gini)


def column(found: Sequence[CutoffEquilibrium], name: str) -> list[float]:
    return [getattr(one, name) for one in found]


def income_line(game: CutoffGame, unprotected: float, top: float) -> list[Span]:
    """Shade the incomes up to `top` that take each option."""
    edges = np.clip([0, *game.cutoffs(unprotected), top], game.income.support()[0], top)
    return [
        Span(start, end, color=color, opacity=0.16)
        for start, end, color in zip(edges[:-1], edges[1:], COLORS.values(), strict=True)
        if end > start
    ]


def region_labels(x: Any, y: Any, numbers: Any, names: Sequence[str]) -> list[Label]:
    """Name each region that has room at its deepest point, so that color is not the only key."""
    labels = []
    for number, name in enumerate(names):
        inside = np.pad(np.asarray(numbers) == number, 1)
        depth = distance_transform_edt(inside, sampling=(1 / len(y), 1 / len(x)))[1:-1, 1:-1]
        row, place = np.unravel_index(depth.argmax(), depth.shape)
        if depth.max() > 0.045:
            labels.append(Label(x[place], y[row], name, side="center"))
    return labels


def crossing_panel(game: CutoffGame) -> Panel:
    """Draw the response against the diagonal, with unstable equilibria hollow."""
    listed = game.equilibrium().to_frame()
    beliefs = np.union1d(np.linspace(0, 1, 121), listed.unprotected)
    dots = [
        Points(shares, shares, label, color="equilibrium", size=5, hollow=hollow)
        for label, hollow in (("Equilibrium", False), ("Unstable", True))
        if len(shares := listed.unprotected[listed.stable != hollow])
    ]
    return Panel(
        Axis("Unmasked share that people expect", 0, 1, percent=True),
        Axis("Unmasked share that results", 0, 1, percent=True),
        Line([0, 1], [0, 1], color="gray", dash="dashed", width=1.2),
        Line(beliefs, game.response(beliefs), "Response", color="red"),
        *dots,
        title="The fixed point",
    )


def sweep_panels(
    axis: Axis, grid: Any, found: Sequence[CutoffEquilibrium], *behind: Span
) -> tuple[Panel, Panel]:
    """Draw choices and transmission along a parameter."""
    return (
        Panel(
            axis,
            Axis("Share", 0, 1, percent=True),
            *behind,
            Line(grid, column(found, "unprotected"), "Unmasked, of those out: u", color="red"),
            Line(grid, column(found, "at_home"), "At home: h", color="blue", dash="dashed"),
            title="Choices",
        ),
        Panel(
            axis,
            Axis("New infections per carrier", 0, 0.5),
            *behind,
            Line(
                grid,
                column(found, "transmission_out"),
                "Per carrier out: T′",
                color="amber",
                dash="dotted",
            ),
            Line(grid, column(found, "transmission"), "Per carrier: T", color="ink"),
            title="Transmission",
        ),
    )


def all_three(grid: Any, found: Sequence[CutoffEquilibrium]) -> list[Span]:
    """Shade the stretch of a sweep along which every option is taken."""
    inside = [x for x, one in zip(grid, found, strict=True) if min(one.shares.values()) > 0]
    return [Span(inside[0], inside[-1], "All three options taken")] if len(inside) > 1 else []
