"""The tables in the slides of Brotherhood et al. (2021), set beside this model's."""

from itertools import product

import pandas as pd

from epiecon.young_old.experiments import cost_per_life, experiment, gain_per_test
from epiecon.young_old.outcome import YoungOldOutcome

# Transcribed from the slides' three tables of results, with their decimals. A dash is not given.
_COLUMNS = (
    "Benchmark",
    "Epidemiological",
    "No disease",
    "Optimal",
    "Strict and short",
    "Mild and long",
    "Old only",
    "Test all",
    "Test half, isolate",
    "Test all, isolate",
    "Test young, isolate",
)
_PRINTED = {
    "Peak week, young": "15 12 - 79 19 46 15 28 25 3 3",
    "Peak week, old": "11 12 - 79 24 43 40 25 22 3 3",
    "Dead in a year, young": "1.22 4.04 - - - - - 0.58 0.46 0.00 0.00",
    "Dead in a year, old": "4.03 31.40 - - - - - 2.33 1.97 0.01 0.01",
    "Dead in a year, all": "1.82 9.89 - - - - - 0.95 0.78 0.00 0.01",
    "Dead, young": "1.66 4.04 - 0.02 1.49 1.24 1.65 0.84 0.69 0.00 0.00",
    "Dead, old": "5.79 31.40 - 0.09 5.09 4.83 3.51 3.40 2.94 0.01 0.01",
    "Dead, all": "2.55 9.89 - 0.03 2.26 2.01 2.05 1.39 1.17 0.00 0.01",
    "Immune %, young": "35.12 85.29 - 0.32 31.5 26.3 34.9 17.77 14.64 0.05 0.06",
    "Immune %, old": "8.67 45.81 - 0.14 7.66 7.3 5.3 5.11 4.42 0.02 0.02",
    "Immune %, all": "29.46 76.84 - 0.28 2.64 22.2 28.6 15.06 12.45 0.04 0.05",
    "Most tests a week, %": "- - - - - - - 4.72 2.36 4.76 4.27",
    "GDP at peak": "- 1.13 1.14 1.06 0.99 1.02 1.003 1.07 1.09 1.14 1.14",
    "GDP in a year": "- 1.09 1.10 0.92 0.98 0.97 1.001 1.05 1.06 1.10 1.10",
    "Hours home, young": "76.29 57.97 57.97 - - - - - - - -",
    "Hours home, old": "104.44 88.99 88.99 - - - - - - - -",
    "Cost per life": "- - - 2.04 3.19 3.45 - - - - -",
    "Gain per test": "- - - - - - - 1431.0 3286.9 2282.6 2540.1",
    "Value, young": "9484.6 - - 9496.0 9481.6 9487.4 9484.7 9494.2 9495.7 9502.7 9502.7",
    "Value, old": "4337.2 - - 4372.5 4337.7 4345.0 4318.9 4355.6 4358.7 4373.4 4373.4",
    "Value, all": "8383.0 - - 8399.6 8380.8 8386.0 8379.2 8394.5 8396.4 8405.0 8405.0",
}
PRINTED = {
    column: {row: text for row, line in _PRINTED.items() if (text := line.split()[k]) != "-"}
    for k, column in enumerate(_COLUMNS)
}
_SUMMARY_ROWS = {
    "Peak week": "peak_week",
    "Dead in a year": "deaths_per_1000_first_year",
    "Dead": "deaths_per_1000",
    "Immune %": "immune_percent",
    "Hours home": "hours_home_at_peak",
    "Value": "value",
}
_ABSOLUTE_TOLERANCES = {"Peak": 1, "GDP": 0.01, "Hours": 0.1, "Value": 0.4}


def measures(outcome: YoungOldOutcome) -> dict[str, float | None]:
    """Compute every row of the slides' tables. GDP is relative to the benchmark's."""
    benchmark, summary = experiment("Benchmark"), outcome.summary
    by_age = product(_SUMMARY_ROWS.items(), summary.index)
    return {f"{row}, {age}": float(summary.at[age, name]) for (row, name), age in by_age} | {
        "Most tests a week, %": 100 * outcome.to_frame().tests.max(),
        "GDP at peak": outcome.gdp_at_peak / benchmark.gdp_at_peak,
        "GDP in a year": outcome.gdp_first_year / benchmark.gdp_first_year,
        "Cost per life": cost_per_life(outcome),
        "Gain per test": gain_per_test(outcome),
    }


def compare(name: str) -> pd.DataFrame:
    """Give one column of the slides, ours, the difference, and whether they agree.

    They agree within a week for peaks, 0.01 for GDP, 0.1 for hours, and otherwise 1.5% or 0.02.
    Values are in utility, whose level depends on rounded parameters: the benchmark's must agree
    within 0.1%, and the others' changes from it within 0.4.
    """
    ours, benchmark = measures(experiment(name)), measures(experiment("Benchmark"))
    slides = pd.Series(PRINTED[name]).astype(float)
    frame = pd.DataFrame({"slides": slides, "ours": pd.Series(ours)[slides.index].astype(float)})
    frame["difference"] = frame.ours - frame.slides

    def agrees(row: str) -> bool:
        gap, printed = frame.difference[row], slides[row]
        if row.startswith("Value"):
            if name == "Benchmark":
                return abs(gap) <= 1e-3 * printed
            gap += float(PRINTED["Benchmark"][row]) - pd.Series(benchmark)[row]
        kind = row.split()[0].rstrip(",")
        return abs(gap) <= _ABSOLUTE_TOLERANCES.get(kind, max(0.02, 0.015 * printed))

    return frame.assign(agrees=[bool(agrees(row)) for row in frame.index])


def compare_all() -> pd.DataFrame:
    """Stack every column's comparison."""
    return pd.concat({name: compare(name) for name in PRINTED})
