"""The figures of Chapter 16."""

from dataclasses import replace

import numpy as np

from epiecon.explore import (
    Axis,
    Choice,
    Label,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    Toggle,
    View,
    explorable,
    steps,
)
from epiecon.young_old.calibration import reproduction_number
from epiecon.young_old.experiments import (
    BASELINE,
    STRENGTHS,
    STRICT,
    VARIANTS,
    deaths,
    experiment,
    gain,
    gain_per_test,
    rescaled,
    solved,
    steady_frontier,
    stop_go_frontier,
)
from epiecon.young_old.outcome import YoungOldOutcome
from epiecon.young_old.policy import AGES, YoungOldPolicy

_TIME = Axis("Week", 0, 100)
_SHARES = steps(0, 1, 0.05)
_SCALES = (*steps(0, 1.1, 0.1), 1.25, 1.5, 1.75, 2, 2.5, 3)
_RAREST = 1e-7


def _cases(outcome: YoungOldOutcome, label: str, color: str) -> Panel:
    """Plot an outcome's mild cases against those with no policy."""
    free, managed = (one.to_frame().cases for one in (experiment("Benchmark"), outcome))
    return Panel(
        _TIME,
        Axis("Share of the population", _RAREST, 0.1, log=True, percent=True, crop=True),
        Rule(x=BASELINE.vaccine_week, text="vaccine"),
        Line(free.index, np.ma.masked_less(free, 1e-30), "No policy", color="gray", dash="dashed"),
        Line(managed.index, np.ma.masked_less(managed, 1e-30), label, color=color),
        title="Mild cases",
    )


def _gains(outcome: YoungOldOutcome) -> dict[str, str]:
    return {f"Gain, {age}": f"{gain(outcome, age):+z.1f}" for age in AGES}


@explorable(
    alt="Testing alone about halves deaths. With quarantine, testing most young fevers ends the "
    "epidemic, while testing only the old does little.",
    share=Slider("Fevers tested ξ", _SHARES, default=0.5, format=".0%"),
    quarantine=Slider("Quarantine strength", [0, 0.6, 0.75, STRICT], default=0),
    who=Choice("Who is tested", {"Everyone": (1, 1), "The young": (1, 0), "The old": (0, 1)}),
)
def testing(share: float, quarantine: float, who: tuple[int, int]) -> View:
    def policy(tested: float) -> YoungOldPolicy:
        by_age = (who[0] * tested, who[1] * tested)
        return YoungOldPolicy(testing=by_age, quarantine=(quarantine, quarantine))

    outcome = solved(BASELINE, policy(share))
    tolls = [deaths(solved(BASELINE, policy(each))) for each in _SHARES]
    per_test = gain_per_test(outcome)
    return View(
        _cases(outcome, "With tests", "blue"),
        Panel(
            Axis("Fevers tested", 0, 1, percent=True),
            Axis("Deaths per 1,000", 0, 3),
            Line(_SHARES, tolls, "With tests", color="blue"),
            Points([share], [deaths(outcome)]),
            title="Deaths in the long run",
        ),
        readouts={
            "Reproduction number": f"{reproduction_number(BASELINE, outcome.policy):.2f}",
            "Deaths per 1,000": f"{deaths(outcome):.2f}",
            "GDP gained per test": "no tests" if per_test is None else f"{per_test:,.0f} dollars",
        },
    )


@explorable(
    alt="The best lockdown keeps the young in and lets the old out. Weakening it or lifting it "
    "early loses much of the gain.",
    scale=Slider("Penalties, relative to the best", _SCALES, default=1, unit="×"),
    last=Slider("Lifted after week", [13, 20, 26, 33, 39, 46, 52, 65, 77], default=77),
)
def optimal(scale: float, last: int) -> View:
    outcome, free = solved(BASELINE, rescaled(scale, last)), experiment("Benchmark")
    gains = [gain(solved(BASELINE, rescaled(each, last))) for each in _SCALES]

    def hours(age: str) -> Panel:
        before, after = (one.to_frame(age).hours_healthy for one in (free, outcome))
        return Panel(
            _TIME,
            Axis("Hours outside a week", 0, 60),
            Line(before.index, before, "No policy", color="gray", dash="dashed"),
            Line(after.index, after, "Lockdown", color="purple"),
            title=f"The healthy {age}",
        )

    return View(
        hours("young"),
        hours("old"),
        _cases(outcome, "Lockdown", "purple"),
        Panel(
            Axis("Penalties, relative to the best", 0, 3),
            Axis("Gain over no policy", -5, 20),
            Rule(y=0),
            Line(_SCALES, gains, "Lockdown", color="purple"),
            Points([scale], [gain(outcome)]),
            title="Welfare",
        ),
        readouts={"Deaths per 1,000": f"{deaths(outcome):.3f}"} | _gains(outcome),
    )


@explorable(
    alt="Steady lockdowns trade output for lives along a frontier. Tests with quarantine save "
    "both, and land far below it.",
    young=Slider("Lockdown of the young", steps(0, STRICT, 0.05), default=0.25),
    weeks=Slider("Lockdown lasts", [4, 13, 35, 52, 77], default=35, unit="weeks"),
    tested=Slider("Fevers tested, and cases isolated", steps(0, 1, 0.25), default=0, format=".0%"),
    old=Slider("Lockdown of the old", STRENGTHS, default=0, notebook_only=True),
    quarantine=Slider("Quarantine strength", STRENGTHS, default=STRICT, notebook_only=True),
    test_old=Toggle("Test the old too", default=True, notebook_only=True),
    variant=Choice(
        "Economy (the frontiers stay the baseline's)", list(VARIANTS), notebook_only=True
    ),
)
def design(
    young: float,
    weeks: int,
    tested: float,
    old: float,
    quarantine: float,
    test_old: bool,
    variant: str,
) -> View:
    policy = YoungOldPolicy(lockdown=(young, old), lockdown_weeks=weeks)
    policy = replace(policy, testing=(tested, tested * test_old), quarantine=(quarantine,) * 2)
    yours = solved(VARIANTS[variant], policy)
    steady, pulsed = steady_frontier(), stop_go_frontier()
    free, best = experiment("Benchmark"), experiment("Optimal")
    return View(
        Panel(
            Axis("Deaths per 1,000", 1e-3, 10, log=True),
            Axis("Output lost over the epidemic", 0, max(0.3, yours.output_loss), percent=True),
            Line(steady.deaths, steady.output_loss, "Steady lockdowns", color="gray"),
            Line(pulsed.deaths, pulsed.output_loss, "Stop-go", color="gray", dash="dotted"),
            Points([deaths(free), deaths(best)], [free.output_loss, best.output_loss]),
            Label(deaths(free), free.output_loss, "no policy", side="below"),
            Label(deaths(best), best.output_loss, "optimal"),
            Points([deaths(yours)], [yours.output_loss], "Your policy", color="red", size=6),
            title="Lives and output",
        ),
        Panel(
            Axis(
                "Gain to the young", min(-80, gain(yours, "young")), max(30, gain(yours, "young"))
            ),
            Axis("Gain to the old", min(-30, gain(yours, "old")), max(50, gain(yours, "old"))),
            Rule(x=0),
            Rule(y=0),
            Points([0, gain(best, "young")], [0, gain(best, "old")]),
            Label(0, 0, "no policy", side="below"),
            Label(gain(best, "young"), gain(best, "old"), "optimal"),
            Points(
                [gain(yours, "young")], [gain(yours, "old")], "Your policy", color="red", size=6
            ),
            title="Who gains",
        ),
        readouts={
            "Deaths per 1,000": f"{deaths(yours):.3f}",
            "Output lost": f"{yours.output_loss:.1%}",
        }
        | _gains(yours),
    )
