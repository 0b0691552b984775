"""The figures of Chapter 5."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from epiecon.explore import (
    Axis,
    Choice,
    Clock,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    View,
    explorable,
    steps,
)
from epiecon.vigilance.model import BehavioralSIR, Epidemic

YEAR = 365.25
_DAYS = np.linspace(0, 250, 126)
# The clock's last stop stands for all the days that the time axis leaves out.
_END = _DAYS[-1] + 1
_CLOCK = Clock([*_DAYS, _END], lambda day: "The end" if day == _END else f"Day {day:.0f}")


def _even_path(run: Epidemic, points: int = 60) -> pd.DataFrame:
    """Sample an epidemic on the clock's days, and at even distances in the phase plane."""
    path = run.to_frame(np.geomspace(1, run.duration, 900))
    moves = np.hypot(np.diff(path.susceptible), np.diff(path.infected) / run.peak_prevalence / 2)
    traveled = np.append(0, moves.cumsum())
    even = np.interp(np.linspace(0, traveled[-1], points), traveled, path.index)
    return run.to_frame(np.union1d(even, _DAYS))


@cache
def _careless_path(beta: float) -> pd.DataFrame:
    return _even_path(BehavioralSIR(beta=beta, phi=1).simulate())


def _traced(path: pd.DataFrame, label: str, **look: Any) -> tuple[Line, Line]:
    """Give a path in the phase plane and against time, for the clock to trace together."""
    times = np.minimum(path.index, _END)
    return (
        Line(path.susceptible, path.infected, label, times=times, **look),
        Line(_DAYS, path.infected[_DAYS], label, times=_DAYS, **look),
    )


@explorable(
    alt="Prevalence peaks where the path meets the herd-immunity locus. Vigilance bends the locus "
    "to the right, so the peak is lower and comes after fewer infections.",
    phi=Slider("Prevalence elasticity φ", steps(0.65, 1, 0.025), default=0.85),
    beta=Slider("Passing rate β", steps(0.1, 0.8, 0.05), default=0.5, unit="per day"),
    belief=Choice("Belief", {"q = 1": "one", "exact": "exact"}),
)
def phase_plane(phi: float, beta: float, belief: str) -> View:
    model = BehavioralSIR(beta=beta, phi=phi, belief=belief)
    run = model.simulate()
    sir_plane, sir_time = _traced(_careless_path(beta), "SIR", color="gray", dash="dotted")
    plane, time = _traced(_even_path(run), "With vigilance", width=3)
    peak: dict[str, Any] = {"color": "infected", "size": 4.5, "times": [min(run.peak_time, _END)]}
    levels = 0.8 * np.linspace(0, 1, 70) ** 4
    locus = model.herd_locus(levels)
    possible = np.ma.masked_where(locus + levels > 1.1, locus)
    prevalence = Axis("Prevalence I", 0, 0.8, percent=True)
    return View(
        Panel(
            Axis("Susceptible share S", 0, 1, percent=True, crop=True),
            prevalence,
            sir_plane,
            Line(possible, levels, "Herd-immunity locus", color="vigilance", dash="dashed"),
            plane,
            Points([1 - run.herd_share], [run.peak_prevalence], **peak),
            title="The phase plane",
        ),
        Panel(
            Axis("Days", 0, 250, crop=True),
            prevalence,
            sir_time,
            time,
            Points([run.peak_time], [run.peak_prevalence], **peak),
            title="Against time",
        ),
        readouts={
            "Peak prevalence": f"{run.peak_prevalence:.1%}",
            "Infected by the peak": f"{run.herd_share:.1%}",
            "Ever infected": f"{run.final_size:.1%}",
        },
        clock=_CLOCK,
    )


@explorable(
    alt="As φ falls, the peak and the share infected by then fall. The day of the peak first "
    "rises and then falls, and the part of all infections that precedes the peak falls.",
    beta=Slider("Passing rate β", steps(0.2, 0.6, 0.025), default=0.3, unit="per day"),
    days=Slider("Contagious for 1/r", [7, 10, 17], default=7, unit="days"),
    held=Choice("Held fixed", {"the loss, 200,000": "loss", "the threshold, 0.01%": "threshold"}),
)
def four_claims(beta: float, days: int, held: str) -> View:
    grid, runs = np.linspace(0.3, 1, 57), []
    for phi in grid:
        gamma = BehavioralSIR(phi=phi).gamma
        loss = 1e4 / (gamma * beta) if held == "threshold" and gamma else 2e5
        runs.append(BehavioralSIR(beta=beta, recovery=1 / days, phi=phi, loss=loss).simulate())
    frame = pd.DataFrame(map(vars, runs))
    elasticity = Axis("Prevalence elasticity φ", 0.3, 1)

    def share(title: str, label: str, values: pd.Series, color: str, log: bool) -> Panel:
        axis = Axis(label, 1e-5 if log else 0, 1, log=log, percent=True)
        return Panel(elasticity, axis, Line(grid, values, color=color), title=title, aspect=0.6)

    return View(
        Panel(
            elasticity,
            Axis("Day of the peak", 0),
            Line(grid, frame.peak_time, color="ink"),
            title="(i) When",
            aspect=0.6,
        ),
        share("(ii) How high", "Peak prevalence", frame.peak_prevalence, "infected", log=True),
        share(
            "(iii) After how many", "Infected by the peak", frame.herd_share, "recovered", log=True
        ),
        share(
            "(iv) How far along",
            "Part of all cases",
            frame.herd_share / frame.final_size,
            "amber",
            log=False,
        ),
        readouts={"The peak is latest at φ": f"{grid[frame.peak_time.argmax()]:.2f}"},
    )


@explorable(
    alt="With more vigilance the share ever infected climbs for decades, and stops just above "
    "1 − 1/R₀, where an SIR epidemic shoots far past it.",
    phi=Slider("Prevalence elasticity φ", steps(0.5, 1, 0.025), default=0.8),
    loss=Slider("Loss L", [2e2, 2e3, 2e4, 2e5], default=2e5, format=",.0f", unit="$"),
)
def overshoot(phi: float, loss: float) -> View:
    run = BehavioralSIR(beta=0.3, recovery=1 / 7, phi=phi, loss=loss).simulate()
    sir = BehavioralSIR(beta=0.3, recovery=1 / 7, phi=1).simulate()
    floor, years = 1 - run.model.recovery / run.model.beta, np.geomspace(0.1, 100, 220)
    ever, benchmark = (1 - each.to_frame(YEAR * years).susceptible for each in (run, sir))
    return View(
        Panel(
            Axis("Years since the first case (logarithmic scale)", 0.1, 100, log=True),
            Axis("Share ever infected", 0, 1, percent=True),
            Rule(y=floor, text="1 − 1/R₀"),
            Line(years, benchmark, "SIR", color="benchmark", dash="dotted"),
            Line(years, ever, "With vigilance", color="recovered", width=3),
            Points([run.peak_time / YEAR], [run.herd_share], "Peak", color="infected", size=4.5),
        ),
        readouts={
            "Infected in two years": f"{1 - run.to_frame([2 * YEAR]).susceptible.iloc[0]:.1%}",
            "Ever infected": f"{run.final_size:.1%}",
            "Overshoot": f"{run.final_size - floor:.1%}",
        },
    )
