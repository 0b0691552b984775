"""The figures of Chapter 8."""

from functools import cache

import numpy as np
from scipy.stats import lognorm

from epiecon.bayes_nash.game import PERCENTILES, BayesNashGame
from epiecon.explore import (
    Axis,
    Label,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    Span,
    View,
    explorable,
    log_steps,
    steps,
)
from epiecon.explore.formats import at_least
from epiecon.explore.marks import Dash, Mark

# The young, the middle-aged and the old look the same in every figure.
LOOKS: list[tuple[str, Dash]] = [("young", "solid"), ("purple", "dashdot"), ("old", "dashed")]
NAMES = ["Young", "Middle", "Old"]
WEIGHTS = (0.5, 0.35, 0.15)
MEAN_LOSS = 60_000
PREVALENCES = log_steps(0.0001, 0.3)
_LOSSES_OF_THE_YOUNG = [*log_steps(3, 2000), 2900, 5000, 7000, 10_000]


@cache
def _mean_replies(prevalence: float) -> tuple[np.ndarray, list[float]]:
    game, guesses = BayesNashGame(weights=WEIGHTS), np.linspace(0, 1, 61) ** 2
    return guesses, [float(game.best_reply(game.losses, m, prevalence) @ WEIGHTS) for m in guesses]


@explorable(
    alt="The mean of the best replies falls as the guess rises, so it meets the diagonal once.",
    guess=Slider(
        "Guess at the mean filter m", steps(0.1, 1, 0.05), default=0.2, format=at_least(1)
    ),
    prevalence=Slider("Prevalence I", PREVALENCES, default=0.01, format=at_least(2, percent=True)),
)
def fixed_point(guess: float, prevalence: float) -> View:
    game = BayesNashGame(weights=WEIGHTS)
    losses = np.geomspace(1e3, 1e6, 91)
    replies = game.best_reply(game.losses, guess, prevalence)
    answer, settled = float(replies @ WEIGHTS), game.equilibrium(prevalence).mean_filter
    return View(
        Panel(
            Axis("Loss ℓ", 1e3, 1e6, log=True),
            Axis("Best filter f", 0, 1.15),
            Line(losses, game.best_reply(losses, guess, prevalence), color="vigilance"),
            *(
                Points([loss], [reply], name, color=color, size=5)
                for loss, reply, name, (color, _) in zip(
                    game.losses, replies, NAMES, LOOKS, strict=True
                )
            ),
            title="Each type replies to the guess",
        ),
        Panel(
            Axis("Guess m", 0, 1),
            Axis("Mean of the replies", 0, 1.15),
            Line([0, 1], [0, 1], "Guess is right", color="gray", dash="dotted", width=1.5),
            Line(*_mean_replies(prevalence), "Mean reply", color="vigilance"),
            Rule(x=guess, text="guess"),
            Points([guess], [answer], hollow=True, size=5),
            Points([settled], [settled], "Equilibrium", size=5),
            title="The replies make a new mean",
        ),
        readouts={"Mean reply": f"{answer:.3f}", "Equilibrium m": f"{settled:.3f}"},
    )


@explorable(
    alt="The closed form is exact at high prevalence. Lower down it gives the young a filter "
    "above one, and everyone else too much care.",
    young=Slider("Loss of the young", _LOSSES_OF_THE_YOUNG, default=2900, format=",.0f"),
    gamma=Slider("Filter elasticity γ", [0.05, 0.125, 0.25, 0.5], default=0.125),
)
def parting(young: float, gamma: float) -> View:
    game = BayesNashGame(gamma=gamma, losses=(young, *BayesNashGame.losses[1:]), weights=WEIGHTS)
    levels = np.geomspace(1e-5, 1, 61)
    solved = np.array([game.equilibrium(level).filters for level in levels])
    closed = np.array([game.closed_form(level) for level in levels])
    # The closed form's filters all fall as I^(−γφ), which tells where the young's reaches one.
    everyone = closed[-1, 0] ** (1 / (gamma * game.phi))
    marks: list[Mark] = [Span(1e-5, min(everyone, 1), "Someone takes no care")]
    for place, (name, (color, dash)) in enumerate(zip(NAMES, LOOKS, strict=True)):
        label = "Closed form" if place == 0 else ""
        marks.append(Line(levels, closed[:, place], label, color="ink", dash="dotted", width=1.4))
        marks.append(Line(levels, solved[:, place], name, color=color, dash=dash))
    return View(
        Panel(
            Axis("Prevalence I", 1e-5, 1, log=True, percent=True),
            Axis("Filter f", 0, 1.5, crop=True),
            *marks,
        ),
        readouts={
            "(★) holds above": _level(1 / (gamma * game.beta * young)),
            "All take care above": _level(everyone),
        },
    )


def _level(prevalence: float) -> str:
    return f"{prevalence:.2%}" if prevalence <= 1 else "never"


@explorable(
    alt="Spreading the losses around a fixed mean leaves more people careless, and the mean "
    "filter rises.",
    spread=Slider("Spread of log losses σ", steps(0.25, 3, 0.125), default=2),
    prevalence=Slider(
        "Prevalence I",
        [0.001, 0.002, 0.003, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1],
        default=0.01,
        format=".1%",
    ),
)
def log_normal(spread: float, prevalence: float) -> View:
    losses = lognorm(spread, scale=MEAN_LOSS * np.exp(-(spread**2) / 2))
    game = BayesNashGame(losses=losses)
    play, equal = game.equilibrium(prevalence), BayesNashGame(losses=[MEAN_LOSS])
    alike = equal.equilibrium(prevalence).mean_filter
    closed = game.closed_form(prevalence)
    return View(
        Panel(
            Axis("People, ranked from the least loss to the most", 0, 1, percent=True),
            Axis("Filter f", 0.3, 1.3, crop=True),
            Span(0, play.careless_share, "Take no care"),
            Rule(y=alike),
            Label(0.02, alike, "if all had the mean loss", color="gray", side="below"),
            Line(PERCENTILES, closed, "Closed form", color="ink", dash="dotted", width=1.4),
            Line(PERCENTILES, play.filters, "Equilibrium", color="equilibrium"),
        ),
        readouts={
            "Take no care": f"{play.careless_share:.1%}",
            "Mean filter": f"{play.mean_filter:.3f}",
            "Infections, against equal losses": f"{(play.mean_filter / alike) ** 2 - 1:+.0%}",
        },
    )
