"""The figures of Chapter 18."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.stats import chi2

from epiecon.bayes_nash.calibration import WEEKS, by_age, simulated_reports
from epiecon.bayes_nash.figures.filters import LOOKS
from epiecon.bayes_nash.figures.incidence import age_lines
from epiecon.estimation.ages import fatality_trends, fit_ages
from epiecon.estimation.ages_predictions import Elasticities
from epiecon.estimation.ages_published import TABLE_1, published
from epiecon.explore import Axis, Band, Choice, Line, Panel, Points, Slider, View, explorable, steps
from epiecon.explore.formats import at_least

_reports = cache(simulated_reports)


@explorable(
    alt="The estimate lies inside the wedge that the predictions allow, but its confidence region "
    "spills over both edges until the data are many times larger.",
    sample=Choice("Column of Table 1", list(TABLE_1.index)),
    more=Slider(
        "Amount of data",
        [1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 30, 40, 50],
        default=1,
        unit="×",
    ),
)
def wedge(sample: str, more: float) -> View:
    printed = published(sample)
    fit = Elasticities(phi=printed.phi, psi=printed.psi, covariance=printed.covariance / more)
    turn = np.linspace(0, 2 * np.pi, 81)
    circle = np.sqrt(chi2.ppf(0.95, 2)) * np.array([np.cos(turn), np.sin(turn)])
    up, across = np.linalg.cholesky(fit.covariance) @ circle
    psi, p = np.linspace(-0.4, 0, 41), fit.tests()["p_value"]
    return View(
        Panel(
            Axis("Loss elasticity ψ", -0.4, 0.2),
            Axis("Prevalence elasticity φ", 0.55, 1.1, crop=True),
            Band(psi, 1 + 2 * psi, 1 + psi, "All three predictions hold", color="equilibrium"),
            Line(psi, (1 + psi) / (1 - psi), "Random mixing", color="equilibrium"),
            Line(psi, 1 + psi, "Perfect sorting", color="old", dash="dashed", width=1.6),
            Line(fit.psi + across, fit.phi + up, "95% region", color="data", dash="dotted"),
            Points([fit.psi], [fit.phi], "Estimate", size=5),
            Points([0], [1], "SIR", color="infected", size=5, hollow=True),
        ),
        readouts={
            f"p, {name}": f"{value:.3f}" if value >= 0.001 else "< 0.001"
            for name, value in p.drop("prevalence").items()
        },
    )


def growth_rates(cases: pd.DataFrame) -> pd.Series:
    """Give the weekly slope of each group's log cases."""
    return pd.Series(np.polyfit(np.arange(len(cases)), np.log(cases), 1)[0], cases.columns)


@explorable(
    alt="The loss elasticity is the slope of a line through three points. When the fatality trends "
    "are alike, the points bunch together and the slope swings from draw to draw.",
    gap=Slider(
        "Fatality of the old falls",
        steps(0, 0.04, 0.0025),
        default=0.04,
        format=at_least(0, percent=True),
        unit="a week",
    ),
    draw=Slider("Random draw", range(1, 9), default=1),
    noise=Slider("Reporting noise", [0, 0.05, 0.1], default=0, format=".0%"),
)
def three_points(gap: float, draw: int, noise: float) -> View:
    cases, deaths = _reports(gap=gap, noise=noise, seed=draw)
    trends, growth = fatality_trends(cases, deaths), growth_rates(cases.iloc[1:])
    across, up = trends.slopes - trends.slopes.mean(), growth - growth.mean()
    slope, reach = float(across @ up / (across @ across)), np.array([-0.03, 0.03])
    weeks, truth = np.arange(WEEKS), by_age().game.psi
    groups = list(zip(cases.columns, LOOKS, strict=True))
    return View(
        Panel(
            Axis("Week", 0, WEEKS),
            Axis("Case fatality rate", 2e-4, 0.5, log=True, percent=True, crop=True),
            *(
                Points(weeks, np.ma.masked_invalid(trends.observed[age]), color=color, size=2.2)
                for age, (color, _) in groups
            ),
            *age_lines(weeks, trends.fitted),
            title="Step 1: three trends (simulated)",
        ),
        Panel(
            Axis("Weekly fatality trend, less the mean", -0.03, 0.03, percent=True, crop=True),
            Axis("Weekly case trend, less the mean", -0.015, 0.015, percent=True, crop=True),
            Line(reach, truth * reach, "True ψ", color="gray", dash="dashed", width=1.5),
            Line(reach, slope * reach, "Fitted", color="data", width=1.8),
            *(Points([across[age]], [up[age]], color=c, size=6) for age, (c, _) in groups),
            title="Step 2: a line through three points",
        ),
        readouts={"Slope of the line": f"{slope:.3f}", "True ψ": f"{truth:.3f}"},
    )


def _within(logs: pd.DataFrame) -> pd.DataFrame:
    by_age_alone = logs - logs.mean()
    return by_age_alone.sub(by_age_alone.mean(axis=1), axis=0)


@explorable(
    alt="Behavior is the same at every setting, yet the coefficient on the own lag climbs from "
    "about zero to about the true φ as the reporting noise grows more persistent.",
    persistence=Slider("Persistence of reporting noise", steps(0, 0.95, 0.05), default=0.95),
    draw=Slider("Random draw", range(1, 9), default=1),
)
def own_lag(persistence: float, draw: int) -> View:
    cases, deaths = _reports(persistence=persistence, seed=draw)
    fit, game = fit_ages(cases, deaths), by_age().game
    now, before = _within(np.log(cases.iloc[1:])), _within(np.log(cases.iloc[:-1]))
    reach = np.array([-0.35, 0.35])
    return View(
        Panel(
            Axis("Log cases last week, less age and week means", -0.35, 0.35, crop=True),
            Axis("Log cases this week, likewise", -0.35, 0.35, crop=True),
            Line(reach, game.phi * reach, "True φ", color="gray", dash="dashed", width=1.5),
            Line(reach, fit.phi * reach, "Coefficient on the lag", color="data", width=1.8),
            *(
                Points(before[age], now[age], f"Ages {age}", color=color, size=2.8)
                for age, (color, _) in zip(cases.columns, LOOKS, strict=True)
            ),
        ),
        readouts={
            "Estimated φ": f"{fit.phi:.2f} (true {game.phi:.2f})",
            "Estimated ψ": f"{fit.psi:.2f} (true {game.psi:.2f})",
            "Adjusted R²": f"{fit.adjusted_r2:.3f}",
        },
    )
