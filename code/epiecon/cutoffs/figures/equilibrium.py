"""The figures of Chapter 10."""

import numpy as np
from scipy.stats import uniform

from epiecon.cutoffs import CutoffGame
from epiecon.cutoffs.figures.parts import (
    COLORS,
    COST,
    COST_LABEL,
    HALF_WIDTHS,
    LOSS,
    LOSS_LABEL,
    WIDTH_LABEL,
    crossing_panel,
    even,
    income_line,
    region_labels,
)
from epiecon.explore import (
    Axis,
    Bars,
    Line,
    Panel,
    Points,
    Regions,
    Rule,
    Slider,
    View,
    explorable,
    steps,
)

# The paper's cases, by the options that somebody takes.
_REGIMES = {
    "1. All three options": ("purple", ["unmasked + masked + home"]),
    "2. Some masks, nobody home": ("amber", ["unmasked + masked"]),
    "3. No masks, some home": ("red", ["unmasked + home"]),
    "4. Everyone out is masked": ("green", ["masked", "masked + home"]),
    "5. No precautions": ("gray", ["unmasked"]),
    "6. Everyone home": ("blue", ["home"]),
}
_REGIME_NUMBERS = {name: n for n, (_, names) in enumerate(_REGIMES.values()) for name in names}


@explorable(
    alt="Going unmasked is best at low incomes, masking in the middle and staying home at the top. "
    "The middle stretch vanishes when masks are dear.",
    cost=COST,
    crowd=Slider("Unmasked share of the crowd u", steps(0, 1, 0.05), default=0.5, format=".0%"),
)
def options(cost: float, crowd: float) -> View:
    game = CutoffGame(protection_cost=cost)
    gains = game.payoffs(np.linspace(100, 1100, 51), crowd)
    mask, home = game.cutoffs(crowd)
    return View(
        Panel(
            Axis("Income y", 100, 1100),
            Axis("Expected gain over staying home", -45, 30),
            *income_line(game, crowd, 1100),
            Line(gains.index, gains.unmasked, "Go out unmasked", color=COLORS["unmasked"]),
            Line(gains.index, gains.masked, "Go out masked", color=COLORS["masked"], dash="dashed"),
            Line(gains.index, gains.home, "Stay home", color=COLORS["home"], dash="dotted"),
        ),
        readouts={
            "Unmasked below": f"{mask:,.0f}",
            "Home above": f"{home:,.0f}",
            "A mask is best at some income": "yes" if mask < home else "no",
        },
    )


@explorable(
    alt="The response never rises with the expected unmasked share, so it crosses the diagonal "
    "once. The crossing splits the income line in up to three parts.",
    cost=COST,
    loss=LOSS,
)
def crossing(cost: float, loss: float) -> View:
    game = CutoffGame(protection_cost=cost, delta=loss)
    found = game.equilibrium()
    spread = np.dot([found.unprotected, 1 - found.unprotected], game.spread)
    edges = np.clip([100, found.mask_cutoff, found.home_cutoff, 1100], 100, 1100)
    risks = game.alpha * spread * np.array([*game.catch, 0])
    bars = [
        Bars([(start + end) / 2], [risk], option.capitalize(), color=color, width=end - start)
        for start, end, risk, (option, color) in zip(
            edges[:-1], edges[1:], risks, COLORS.items(), strict=True
        )
        if end > start
    ]
    return View(
        crossing_panel(game),
        Panel(
            Axis("Income y", 100, 1100),
            Axis("A healthy person's risk of infection", 0, 0.2, percent=True),
            *income_line(game, found.unprotected, 1100),
            *bars,
            title="The income line, in equilibrium",
        ),
        readouts={
            "Unmasked, of those out": f"{found.unprotected:.1%}",
            "At home": f"{found.at_home:.1%}",
            "Infections per carrier": f"{found.transmission:.3f}",
        },
    )


@explorable(
    alt="Between no precautions and all three options lies a wide regime in which nobody stays "
    "home. There the first quadratic understates the unmasked share.",
    half_width=Slider(WIDTH_LABEL, HALF_WIDTHS, default=500),
)
def regimes(half_width: float) -> View:
    income = even(half_width)
    costs, losses = np.linspace(0.05, 20, 150), np.linspace(0.02, 1, 150)
    numbers = [
        [
            _REGIME_NUMBERS[
                CutoffGame(protection_cost=k, delta=d, income=income).equilibrium().regime
            ]
            for k in costs
        ]
        for d in losses
    ]
    true = [CutoffGame(delta=d, income=income).equilibrium().unprotected for d in losses]
    # The first quadratic leaves out the top income, so it is exact if incomes never run out.
    endless = uniform(income.support()[0], 1e9)
    first = [CutoffGame(delta=d, income=endless).equilibrium().unprotected for d in losses]
    return View(
        Panel(
            Axis(COST_LABEL, 0, 20),
            Axis(LOSS_LABEL, 0, 1, percent=True),
            Regions(costs, losses, numbers, {name: kind[0] for name, kind in _REGIMES.items()}),
            *region_labels(costs, losses, numbers, [name[0] for name in _REGIMES]),
            Rule(x=10),
            Points([10], [0.5]),
            title="Which options are taken",
        ),
        Panel(
            Axis(LOSS_LABEL, 0, 1, percent=True),
            Axis("Unmasked share of those out", 0, 1, percent=True),
            Line(losses, true, "Equilibrium", color="red"),
            Line(losses, first, "First quadratic", color="ink", dash="dashed", width=1.6),
            title="Along the dashed line, k = 10",
        ),
    )
