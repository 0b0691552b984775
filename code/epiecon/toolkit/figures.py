"""The figures of the mathematical toolkit."""

import numpy as np
from scipy.linalg import expm
from scipy.stats import linregress

from epiecon.explore import (
    Axis,
    Clock,
    Field,
    Line,
    Panel,
    Points,
    Rule,
    Slider,
    View,
    explorable,
    steps,
)

# Each divides ten days evenly.
_STEPS = [0.05, 0.08, 0.1, 0.125, 0.2, 0.25, 0.4, 0.5, 0.625, 1, 1.25, 2, 2.5, 5, 10]


@explorable(
    alt="Euler's straight steps fall short of exponential growth, by less as the steps shrink.",
    step=Slider("Step", _STEPS, default=2, unit="days"),
)
def euler(step: float) -> View:
    rate, days = 0.2, np.linspace(0, 10, 81)
    nodes = np.arange(0, 10 + step / 2, step)
    stepped = (1 + rate * step) ** np.arange(nodes.size)
    return View(
        Panel(
            Axis("Days", 0, 10),
            Axis("Size, as a multiple of the start", 0, 8),
            Line(days, np.exp(rate * days), "Exact", color="benchmark", dash="dashed"),
            Line(nodes, stepped, "Euler's method", color="blue"),
            Points(nodes, stepped, color="blue", size=2.5),
            aspect=0.45,
        ),
        readouts={"Error on day 10": f"{1 - stepped[-1] / np.exp(10 * rate):.1%}"},
    )


@explorable(
    alt="A wave in time is a spiral in the phase plane, or a loop without friction.",
    friction=Slider("Friction k", steps(0, 2.4, 0.1), default=0.4),
)
def swing(friction: float) -> View:
    times = np.linspace(0, 20, 201)
    position, speed = expm(np.array([[0, 1], [-1, -friction]]) * times[:, None, None])[:, :, 0].T
    y, z = (part.ravel() for part in np.meshgrid(*[np.linspace(-1.1, 1.1, 10)] * 2))
    return View(
        Panel(
            Axis("Time (seconds)", 0, 20),
            Axis("Position y (meters)", -1.2, 1.2),
            Line(times, position, color="blue", times=times),
            title="Against time",
        ),
        Panel(
            Axis("Position y (meters)", -1.2, 1.2),
            Axis("Speed z (meters per second)", -1.2, 1.2),
            Field(y, z, z, -y - friction * z),
            Rule(y=0, text="y stands still"),
            Line(position, speed, color="blue", times=times),
            Points(1, 0, "Start"),
            title="In the phase plane",
        ),
        clock=Clock(times, "{:.1f} s", seconds=12),
    )


@explorable(
    alt="Each simulated sample gives a different slope; more points and less noise bring it closer "
    "to the truth.",
    sample=Slider("Sample number", range(1, 21), default=1),
    size=Slider("Points", [10, 20, 40, 80, 160], default=20),
    noise=Slider("Noise", [0.25, 0.5, 1], default=1),
)
def sampling(sample: int, size: int, noise: float) -> View:
    truth, x = 0.8, np.linspace(0, 5, size)
    y = 1 + truth * x + noise * np.random.default_rng(sample).standard_normal(size)
    line = linregress(x, y)
    return View(
        Panel(
            Axis("x", 0, 5),
            Axis("y", -3, 9),
            Line(x, 1 + truth * x, "Truth", color="benchmark", dash="dashed"),
            Line(x, line.intercept + line.slope * x, "Fitted line", color="blue"),
            Points(x, y, "Simulated data", size=2.8),
            aspect=0.45,
        ),
        readouts={
            "True slope": f"{truth:.2f}",
            "Estimate": f"{line.slope:.2f}",
            "Standard error": f"{line.stderr:.2f}",
        },
    )
