"""The tables of Brotherhood et al. (2021), set beside this model's."""

from itertools import product

import pandas as pd

from epiecon.young_old.experiments import BASELINE, cost_per_life, experiment, gain_per_test, solved
from epiecon.young_old.outcome import YoungOldOutcome
from epiecon.young_old.policy import YoungOldPolicy
from epiecon.young_old.published import PRINTED, STORED

_SUMMARY_ROWS = {
    "Peak week": "peak_week",
    "Dead in a year": "deaths_per_1000_first_year",
    "Dead": "deaths_per_1000",
    "Immune %": "immune_percent",
    "Hours home": "hours_home_at_peak",
    "Value": "value",
}


def measures(outcome: YoungOldOutcome) -> dict[str, float | None]:
    """Compute every row of the authors' tables. GDP is relative to the benchmark's."""
    benchmark, summary = experiment("Benchmark"), outcome.summary
    by_age = product(_SUMMARY_ROWS.items(), summary.index)
    return {f"{row}, {age}": float(summary.at[age, name]) for (row, name), age in by_age} | {
        "Riskiest week": outcome.riskiest_week,
        "Most tests a week, %": 100 * outcome.to_frame().tests.max(),
        "GDP at peak": outcome.gdp_at_peak / benchmark.gdp_at_peak,
        "GDP in a year": outcome.gdp_first_year / benchmark.gdp_first_year,
        "Cost per life": cost_per_life(outcome),
        "Gain per test": gain_per_test(outcome),
    }


def _beside(published: dict[str, str], outcome: YoungOldOutcome) -> tuple[pd.Series, pd.Series]:
    theirs = pd.Series(published).astype(float)
    return theirs, pd.Series(measures(outcome))[theirs.index].astype(float)


def compare(name: str) -> pd.DataFrame:
    """Give one column of the slides, ours, the difference, and whether they agree.

    Weeks must be equal, a gain per test within a dollar, and the rest within one in the last digit.
    """
    slides, ours = _beside(PRINTED[name], experiment(name))
    slack = {row: 10.0 ** -len(text.partition(".")[2]) for row, text in PRINTED[name].items()}
    allowed = pd.Series(slack).mask(slides.index == "Gain per test", 1)
    frame = pd.DataFrame({"slides": slides, "ours": ours, "difference": ours - slides})
    return frame.assign(agrees=frame.difference.abs() < allowed)


def gaps_from_stored(name: str, outcome: YoungOldOutcome | None = None) -> pd.Series:
    """Give the relative gap from each entry in one column of the tables that their code stored."""
    stored, ours = _beside(STORED[name], outcome or experiment(name))
    return (ours / stored - 1).abs()


def closest_lockdown(name: str) -> YoungOldPolicy:
    """Find which of the 72 fixed lockdowns in the authors' code best gives a column's deaths."""
    printed = [float(PRINTED[name][f"Dead, {age}"]) for age in ("young", "old", "all")]
    grid = product((0.25, 0.5, 0.75, 0.9), ((1, 1), (1, 0), (0, 1)), (4, 8, 12, 26, 35, 78))
    return min(
        (YoungOldPolicy(lockdown=(k * y, k * o), lockdown_weeks=n) for k, (y, o), n in grid),
        key=lambda one: (solved(BASELINE, one).summary.deaths_per_1000 / printed - 1).abs().max(),
    )


def compare_all() -> pd.DataFrame:
    """Stack every column's comparison."""
    return pd.concat({name: compare(name) for name in PRINTED})
