"""The figures of Chapter 2."""

import numpy as np

from epiecon.explore import (
    Axis,
    Line,
    Panel,
    Points,
    Rule,
    Segments,
    Slider,
    View,
    explorable,
    steps,
)
from epiecon.vigilance.game import VigilanceGame

_PER_100K = "per 100,000"


def _game(gamma: float, loss: float = 2e5) -> VigilanceGame:
    return VigilanceGame(phi=1 / (2 * gamma + 1), loss=loss)


@explorable(
    alt="Total cost is U-shaped. Its lowest point moves right as prevalence rises, and left as "
    "other people take more care.",
    cases=Slider(
        "Prevalence", [2, 5, 10, 20, 50, *range(100, 501, 50)], default=300, unit=_PER_100K
    ),
    others=Slider("Others' vigilance w", [0, 1, 2, 5, 10, 20, 50, 100], default=0, unit="$ a day"),
)
def one_decision(cases: int, others: int) -> View:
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
    rounds=Slider("Rounds of reasoning", range(7), default=2),
    gamma=Slider("Filter elasticity γ", [0.125, 0.25, 0.5, 0.75, 1, 1.5, 2], default=1),
    stakes=Slider("Stakes x", [0.5, 1, 2, 5, 10, 20, 50], default=20),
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
    gammas = 0.5 * np.linspace(0, 1, 90) ** 1.5
    by_gamma = [_game(each, loss).vigilance(prevalence) for each in gammas]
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
            Line(gammas, by_gamma, color="vigilance"),
            Points(gamma, nash, size=4.5),
            title="A better filter cuts both ways",
        ),
        readouts={
            "Threshold": f"{1e5 * game.threshold:,.0f} {_PER_100K}",
            "Vigilance": f"${nash:.2f} a day",
            "Infections blocked": f"{1 - game.filter(nash) ** 2:.0%}",
        },
    )
