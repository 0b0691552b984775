"""What `plot()` draws for the young and the old."""

from collections.abc import Sequence
from typing import Any

from epiecon.explore import Axis, Explorable, Panel, chart
from epiecon.explore.quick import curves, path_panel
from epiecon.young_old.outcome import YoungOldOutcome
from epiecon.young_old.policy import AGES


def plot(
    outcome: YoungOldOutcome,
    times: Any = None,
    columns: str | Sequence[str] | None = None,
    log: bool = False,
    age: str = "all",
) -> Explorable:
    """Draw each age's prevalence, hours and deaths, or else some `columns` of one `age`."""
    alt = (
        f"Prevalence peaks at {outcome.peak_prevalence:.1%} on day {outcome.peak_time:,.0f}, "
        f"{outcome.final_size:.1%} are infected, and {1000 * outcome.deaths:.2f} in 1,000 die."
    )
    if columns is not None:
        path = outcome.to_arrays(times, age)
        return chart(path_panel(path, columns, age.capitalize(), log=log, percent=False), alt=alt)
    paths = {each: outcome.to_arrays(times, each) for each in (AGES if age == "all" else [age])}
    time, across = next(iter(next(iter(paths.values())).items()))

    def by_age(title: str, axis: Axis, column: str, scale: float = 1) -> Panel:
        lines = {each.capitalize(): scale * path[column] for each, path in paths.items()}
        return Panel(
            Axis(time.capitalize()), axis, *curves(across, lines, log=axis.log), title=title
        )

    return chart(
        by_age("Ill with Covid", Axis("Share of the age", log=log, percent=not log), "prevalence"),
        by_age("Time outside when healthy", Axis("Hours a week", 0), "hours_healthy"),
        by_age("Deaths so far", Axis("Per 1,000", 0), "dead", 1000),
        alt=alt,
    )
