"""What `plot()` draws for the SIR family."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from epiecon.explore import Axis, Explorable, Line, Panel, Points, chart
from epiecon.explore.quick import epidemic_panels, telling_days
from epiecon.sir.epidemic import Epidemic

if TYPE_CHECKING:
    from epiecon.sir.growth import Forecast

SHARES = ("infected", "susceptible", "recovered")


def plot(result: "Epidemic | Forecast", **options: Any) -> Explorable:
    if isinstance(result, Epidemic):
        return _epidemic(result, **options)
    return against_cases(result.observed, result.predicted, "SIR forecast", **options)


def _epidemic(
    run: Epidemic, times: Any = None, columns: Sequence[str] | None = None, log: bool = False
) -> Explorable:
    if times is None:
        times = telling_days(run, run.peak_time, run.duration)
    return chart(
        *epidemic_panels(run.to_arrays(times), SHARES, columns, log),
        alt=f"Prevalence peaks at {run.peak_prevalence:.1%} on day {run.peak_time:,.0f}, "
        f"and {run.final_size:.1%} are infected in the end.",
    )


def against_cases(observed: Any, predicted: Any, name: str) -> Explorable:
    """Draw a country's daily cases beside a model's. Days with none are left out."""
    observed, predicted = observed[observed > 0], predicted[predicted > 0]
    panel = Panel(
        Axis("Days since the 100th case"),
        Axis("Cases a day", log=True),
        Points(observed.index, observed, "Reported", size=2),
        Line(predicted.index, predicted, name),
    )
    return chart(panel, alt=f"Reported cases beside the {name}.")
