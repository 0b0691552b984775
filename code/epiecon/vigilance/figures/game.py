"""The figures of Chapter 2."""

from functools import cache

import numpy as np

from epiecon.explore import (
    Axis,
    Explorable,
    Line,
    Panel,
    Pick,
    Points,
    Rule,
    Segments,
    Slider,
    View,
    explorable,
    log_steps,
    steps,
)
from epiecon.vigilance.game import VigilanceGame

_PER_100K = "per 100,000"
_GAMMAS = 0.5 * np.linspace(0, 1, 90) ** 1.5


def _game(gamma: float, loss: float = 2e5) -> VigilanceGame:
    return VigilanceGame(phi=1 / (2 * gamma + 1), loss=loss)


@explorable(
    alt="Total cost is U-shaped. Its lowest point moves right as prevalence rises, and left as "
    "other people take more care.",
    cases=Slider(
        "Prevalence", [*log_steps(2, 100), *range(150, 501, 50)], default=300, unit=_PER_100K
    ),
    others=Slider("Others' vigilance w", [0, 0.5, *log_steps(1, 100)], default=0, unit="$ a day"),
)
def one_decision(cases: float, others: float) -> View:
    game, prevalence = _game(1 / 8), cases / 1e5
    own = 80 * np.linspace(0, 1, 120) ** 2
    total = game.cost(own, others, prevalence)
    best = game.best_reply(others, prevalence)
    return View(
        Panel(
            Axis("Your vigilance v ($ a day)", 0, 80),
            Axis("Cost ($ a day)", 0, 500),
            Line(own, own, "Vigilance", color="vigilance", dash="dotted"),
            Line(own, total - own, "Expected loss from infection", dash="dashed"),
            Line(own, total, "Total", color="ink", width=3),
            Rule(x=best, text="best reply"),
            Points(best, game.cost(best, others, prevalence), size=5),
        ),
        readouts={
            "Stakes x": f"{game.stakes(prevalence):.2f}",
            "Best reply": f"${best:.2f} a day",
            "Risk that you block": f"{1 - game.filter(best):.0%}",
        },
    )


@explorable(
    alt="The best-reply curve slopes down and crosses the diagonal once. Rounds of second-guessing "
    "spiral in to that point.",
    rounds=Slider("Rounds of reasoning", range(15), default=2),
    gamma=Slider("Filter elasticity γ", steps(0.125, 2, 0.125), default=1),
    stakes=Slider("Stakes x", log_steps(0.5, 50, 10), default=20),
)
def best_replies(rounds: int, gamma: float, stakes: float) -> View:
    game = _game(gamma)
    prevalence = stakes * game.threshold
    guesses = [0.0]
    for _ in range(rounds):
        guesses.append(game.best_reply(guesses[-1], prevalence))
    corners = np.repeat(guesses, 2)
    top = max(1, np.ceil(1.1 * game.best_reply(0, prevalence)))
    others = top * np.linspace(0, 1, 120) ** 2
    nash = game.vigilance(prevalence)
    return View(
        Panel(
            Axis("Others' vigilance w ($ a day)", 0, top),
            Axis("Your vigilance v ($ a day)", 0, top),
            Segments(0, 0, top, top, "Everyone alike, v = w", dash="dashed"),
            Line(others, game.best_reply(others, prevalence), "Best reply", color="vigilance"),
            Line(corners[:-1], corners[1:], "Your reasoning", color="amber", width=1.6),
            Points(nash, nash, "Nash equilibrium", size=5),
            aspect=0.62,
        ),
        readouts={
            "Your plan so far": f"${guesses[-1]:.2f} a day",
            "Equilibrium": f"${nash:.2f} a day",
        },
    )


@cache
def _vigilance_by_filter(prevalence: float, loss: float) -> list[float]:
    return [_game(gamma, loss).vigilance(prevalence) for gamma in _GAMMAS]


@explorable(
    alt="Vigilance is zero up to a threshold and then rises with prevalence. As the filter "
    "improves, vigilance first rises and then falls.",
    gamma=Slider("Filter elasticity γ", steps(0.025, 0.5, 0.025), default=0.125),
    cases=Slider("Prevalence", [20, 100, 500, 2000, 5000], default=500, unit=_PER_100K),
    loss=Slider(
        "Loss L", [20_000, 50_000, 100_000, 200_000], default=200_000, format=",", unit="$"
    ),
)
def comparative_statics(gamma: float, cases: int, loss: int) -> View:
    game, prevalence = _game(gamma, loss), cases / 1e5
    grid = np.union1d(np.geomspace(1e-5, 0.05, 80), game.threshold)
    by_gamma = _vigilance_by_filter(prevalence, loss)
    nash = game.vigilance(prevalence)
    return View(
        Panel(
            Axis("Prevalence I", 1e-5, 0.05, log=True, percent=True),
            Axis("Equilibrium vigilance v* ($ a day)", 0, 200),
            Rule(x=game.threshold, text="threshold"),
            Line(grid, game.vigilance(grid), color="vigilance"),
            Points(prevalence, nash, size=4.5),
            title="More disease, more care",
        ),
        Panel(
            Axis("Filter elasticity γ", 0, 0.5),
            Axis("Equilibrium vigilance v* ($ a day)", 0, None if max(by_gamma) > 0 else 1),
            Line(_GAMMAS, by_gamma, color="vigilance"),
            Points(gamma, nash, size=4.5),
            title="A better filter",
        ),
        readouts={
            "Threshold": f"{1e5 * game.threshold:,.0f} {_PER_100K}",
            "Vigilance": f"${nash:.2f} a day",
            "Infections blocked": f"{1 - game.filter(nash) ** 2:.0%}",
        },
    )


def guess_the_spending() -> Explorable:
    ratio = _game(1 / 2).vigilance(0.005) / _game(1 / 8).vigilance(0.005)
    options = {
        "At least twice as much": ratio >= 2,
        "Somewhat more": 1.1 < ratio < 2,
        "About the same": 0.9 <= ratio <= 1.1,
        "Less": ratio < 0.9,
    }
    return comparative_statics.asking(Pick(options))
