"""The figures of a model of one's own."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from epiecon.compartments.model import Compartments
from epiecon.compartments.run import CompartmentRun
from epiecon.compartments.steady import SteadyState
from epiecon.errors import ParameterError, check_choice
from epiecon.explore import Axis, Bars, Explorable, Panel, Slider, View, chart
from epiecon.explore.controls import Control
from epiecon.explore.quick import epidemic_panels, telling_days


def plot(result: CompartmentRun | SteadyState, **options: Any) -> Explorable:
    if isinstance(result, SteadyState):
        return _steady_state(result, **options)
    return _run(result, **options)


def explore(
    model: Compartments,
    days: float,
    initial: Any,
    columns: Sequence[str] | None,
    log: bool,
    sliders: Mapping[str, Any],
) -> Explorable:
    controls = {name: _control(model, name, given) for name, given in sliders.items()}

    def compartments(**settings: float) -> View:
        variant = model.with_parameters(**settings)
        run = variant.simulate(initial, days=days)
        readouts = {
            "R₀": f"{variant.r0:.2f}",
            "Peak": f"{run.peak_prevalence:.2%} on day {run.peak_time:,.0f}",
            "Infections per person": f"{run.infections:.2f}",
        }
        path = run.to_arrays(np.linspace(0, days, 301))
        return View(*epidemic_panels(path, run.names, columns, log), readouts=readouts)

    figure = Explorable(compartments, controls, f"The model's path over {days:,g} days.")
    figure.view()  # A bad argument is named here, and not when the figure is first shown.
    return figure


def _control(model: Compartments, name: str, given: Any) -> Control:
    check_choice("a slider's parameter", name, model.parameters)
    if isinstance(given, Control):
        return given
    if isinstance(given, str) or not np.iterable(given) or not (values := list(given)):
        raise ParameterError(f"{name} must be a list of values or a Slider, not {given!r}")
    nearest = min(values, key=lambda value: abs(value - model.parameters[name]))
    return Slider(name, values, default=nearest)


def _run(
    run: CompartmentRun, times: Any = None, columns: Sequence[str] | None = None, log: bool = False
) -> Explorable:
    if times is None:
        times = telling_days(run, run.peak_time, run.duration)
    alt = f"Prevalence peaks at {run.peak_prevalence:.1%} on day {run.peak_time:,.0f}."
    return chart(*epidemic_panels(run.to_arrays(times), run.names, columns, log), alt=alt)


def _steady_state(state: SteadyState) -> Explorable:
    ticks: dict[float, str] = dict(enumerate(state.shares))
    panel = Panel(
        Axis("Compartment", -0.6, len(ticks) - 0.4, ticks=ticks, named=True),
        Axis("Share of the population", 0, percent=True),
        Bars(list(ticks), list(state.shares.values()), "Share", color="blue"),
    )
    return chart(panel, alt=f"A steady state in which {state.infected:.2%} are infected.")
