"""What `plot()` draws for each estimate. A `CountsFit` is drawn with NumPy alone."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from epiecon.estimation.core.counts import CountsFit
from epiecon.explore import Axis, Bars, Explorable, Line, Panel, Points, Rule, Segments, chart
from epiecon.explore.marks import Dash, Mark
from epiecon.explore.quick import curves

if TYPE_CHECKING:
    from epiecon.estimation.ages import FatalityTrends
    from epiecon.estimation.ages_predictions import Elasticities
    from epiecon.estimation.breaks import BreakFit
    from epiecon.estimation.panel import PanelFit
    from epiecon.estimation.path import PathFit
    from epiecon.estimation.simulation import Estimates


def plot(result: Any, **options: Any) -> Explorable:
    # By name, since importing the other results would need pandas.
    drawers: dict[str, Any] = {
        "CountsFit": _counts,
        "BreakFit": _break,
        "PanelFit": _panel,
        "PathFit": _path,
        "FatalityTrends": _trends,
        "Elasticities": _elasticities,
        "Estimates": _estimates,
    }
    name = next(kind.__name__ for kind in type(result).__mro__ if kind.__name__ in drawers)
    return drawers[name](result, **options)


def _counts(fit: CountsFit) -> Explorable:
    rows = fit.to_arrays()
    dates = getattr(fit, "_dates", rows["position"])
    few = np.array([label in fit.influence.observations for label in dates])
    marks = _cloud(rows["contagious"], rows["new"], few)
    panel = _regression(*marks, _line(fit, "Fitted", "equilibrium"), step=fit.step)
    return chart(panel, alt=_finding(fit))


def _break(fit: "BreakFit") -> Explorable:
    early, late = fit.before.to_arrays(), fit.after.to_arrays()
    panel = _regression(
        Points(early["contagious"], _positive(early["new"]), "Before", color="red", size=2.8),
        Points(late["contagious"], _positive(late["new"]), "After", color="blue", hollow=True),
        _line(fit.before, "", "red"),
        _line(fit.after, "", "blue", "dashed"),
        step=fit.after.step,
    )
    return chart(panel, alt=f"The slope goes from {fit.before.phi:.2f} to {fit.after.phi:.2f}.")


def _panel(fit: "PanelFit") -> Explorable:
    """Slide every place onto one line, by dividing out its fixed effects."""
    rows = fit.to_frame()
    stock = rows["contagious"].to_numpy()
    effects = rows["fitted"].to_numpy() / stock**fit.phi
    level = np.exp(np.log(effects).mean())
    ends = np.array([stock.min(), stock.max()])
    few = rows.index.isin(fit.influence.observations)
    panel = Panel(
        Axis("Recent cases", log=True),
        Axis("New cases, net of fixed effects", log=True),
        *_cloud(stock, rows["new"].to_numpy() * level / effects, few),
        Line(ends, level * ends**fit.phi, "Fitted", color="equilibrium"),
    )
    return chart(panel, alt=_finding(fit))


def _path(fit: "PathFit", ahead: int = 0) -> Explorable:
    seen, expected = fit.to_frame()["new"], fit.predict(ahead)
    panel = Panel(
        Axis(f"Days since {fit.start:%Y-%m-%d}"),
        Axis(_new_cases(fit.step), 0),
        Points((seen.index - fit.start).days, seen, "Reported", size=2),
        Line((expected.index - fit.start).days, expected, "Fitted", color="equilibrium"),
    )
    return chart(
        panel, alt=f"Reported cases, and the fitted epidemic with φ = {fit.model.phi:.2f}."
    )


def _trends(trends: "FatalityTrends") -> Explorable:
    weeks = np.arange(len(trends.fitted))
    lines = curves(weeks, {str(group): rates for group, rates in trends.fitted.items()})
    dots = [
        Points(weeks, np.ma.masked_invalid(rates.to_numpy()), color=line.color, size=2.2)
        for line, (_, rates) in zip(lines, trends.observed.items(), strict=True)
    ]
    panel = Panel(Axis("Week"), Axis("Deaths per case", log=True), *dots, *lines)
    return chart(panel, alt="Each age group's case fatality rate, and its trend.")


def _elasticities(fit: "Elasticities") -> Explorable:
    (phi_low, phi_high), (psi_low, psi_high) = fit.phi_interval, fit.psi_interval
    panel = Panel(
        Axis("Loss elasticity ψ"),
        Axis("Prevalence elasticity φ"),
        Segments(
            [psi_low, fit.psi],
            [fit.phi, phi_low],
            [psi_high, fit.psi],
            [fit.phi, phi_high],
            "95% intervals",
        ),
        Points([fit.psi], [fit.phi], "Estimate", size=5),
        Points([0], [1], "SIR", color="infected", size=5, hollow=True),
    )
    return chart(panel, alt=f"The estimates are φ = {fit.phi:.2f} and ψ = {fit.psi:.2f}.")


def _estimates(estimates: "Estimates", truth: float | None = None) -> Explorable:
    counts, edges = np.histogram(estimates.phi, 30)
    panel = Panel(
        Axis("Estimated slope"),
        Axis("Share of simulated epidemics", 0, percent=True),
        Bars(
            (edges[1:] + edges[:-1]) / 2, counts / counts.sum(), width=np.diff(edges), color="blue"
        ),
        *([] if truth is None else [Rule(x=truth, text="truth")]),
    )
    return chart(panel, alt=f"The slopes average {estimates.phi.mean():.2f}.")


def _finding(fit: "CountsFit | PanelFit") -> str:
    return f"In logarithms, new cases rise with recent cases at a slope of {fit.phi:.2f}."


def _regression(*marks: Mark, step: int) -> Panel:
    return Panel(Axis("Recent cases", log=True), Axis(_new_cases(step), log=True), *marks)


def _new_cases(step: int) -> str:
    return f"New cases per {'day' if step == 1 else 'week'}"


def _cloud(stock: np.ndarray, new: np.ndarray, few: np.ndarray) -> Sequence[Points]:
    return (
        Points(stock[~few], _positive(new[~few]), "Reported", size=2.4),
        Points(stock[few], _positive(new[few]), "Most influential", color="red", hollow=True),
    )


def _line(fit: CountsFit, label: str, color: str, dash: Dash = "solid") -> Line:
    rows = fit.to_arrays()
    order = np.argsort(rows["contagious"])
    return Line(rows["contagious"][order], rows["fitted"][order], label, color=color, dash=dash)


def _positive(counts: np.ndarray) -> np.ndarray:
    """Hide the zeros, which have no place on a logarithmic axis."""
    return np.ma.masked_less_equal(counts, 0)
