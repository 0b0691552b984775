"""The staged model in a finite population, where each transition is a matter of chance."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from epiecon.errors import ParameterError, check_choice, check_range
from epiecon.results import Result, as_frame
from epiecon.vigilance.staged import STAGES, StagedSIR

if TYPE_CHECKING:
    import pandas as pd

MEASURES = (*STAGES, "infections", "onsets")
MAX_RUN_DAYS = 2_000_000
MAX_STEPS = 100_000


@dataclass(frozen=True, kw_only=True)
class Outbreaks(Result):
    """Simulated head counts: `counts[day, measure, run]`, with measures as in `MEASURES`.

    Stages are counted at the start of each day. `infections` and `onsets` (of symptoms) are those
    that occur during it.
    """

    model: StagedSIR
    population: int
    counts: np.ndarray = field(repr=False)

    def across_runs(self, measure: str) -> pd.DataFrame:
        """Give one measure, with a row for each day and a column for each run."""
        check_choice("measure", measure, MEASURES)
        runs = dict(enumerate(self.counts[:, MEASURES.index(measure)].T))
        return as_frame({"day": range(len(self.counts))} | runs).rename_axis(columns="run")

    def to_frame(self, run: int = 0) -> pd.DataFrame:
        """Give one run by day: every measure, and the `hidden` count P + ζA."""
        check_range("run", run, at_least=0, below=self.counts.shape[2], integer=True)
        counts = dict(zip(MEASURES, self.counts[:, :, run].T, strict=True))
        hidden = self.model.hidden(counts["presymptomatic"], counts["asymptomatic"])
        return as_frame({"day": range(len(hidden)), **counts, "hidden": hidden})

    def cases(self, run: int = 0, measure: str = "onsets", start: str = "2020-01-01") -> pd.Series:
        """Give one run's daily `onsets` or `infections` by date, as `fit_incidence` takes them."""
        import pandas as pd

        check_choice("measure", measure, ["onsets", "infections"])
        daily = self.to_frame(run)[measure]
        return daily.set_axis(pd.date_range(start, periods=len(daily), name="date"))

    @property
    def extinct(self) -> np.ndarray:
        """For each run, whether nobody is infected on the last day."""
        return self.counts[-1, 1:5].sum(axis=0) == 0


def simulate_outbreaks(
    model: StagedSIR,
    *,
    seed: int,
    population: int = 10**7,
    exposed: int = 20,
    days: int = 120,
    runs: int = 1,
    steps_per_day: int = 4,
    beta_factor: Callable[[float], float] | None = None,
) -> Outbreaks:
    """Draw independent epidemics, each starting with `exposed` people. Many cost little more.

    In a step of h days, a susceptible person is infected with chance 1 − exp(−h·risk), and a stage
    that lasts d days on average ends with chance h/d. `beta_factor(day)` multiplies β on that day,
    and people know it. The same arguments give the same draws. The limits are 100,000 steps, and
    two million days over all runs.

    >>> outbreaks = simulate_outbreaks(StagedSIR(phi=0.8), seed=1, days=60, runs=3)
    >>> outbreaks.cases(run=2).index[[0, -1]].strftime("%b %d").tolist()
    ['Jan 01', 'Feb 29']
    """
    check_range("seed", seed, at_least=0, integer=True)
    check_range("population", population, at_least=1, at_most=10**15, integer=True)
    check_range("exposed", exposed, at_least=0, at_most=population, integer=True)
    step = _step(model, steps_per_day)
    check_range("days", days, at_least=1, at_most=MAX_STEPS // steps_per_day, integer=True)
    check_range("runs", runs, at_least=1, at_most=MAX_RUN_DAYS // days, integer=True)

    @lru_cache(maxsize=1)
    def scaled(factor: float) -> StagedSIR:
        check_range("beta_factor(day)", factor, at_least=0)
        return replace(model, beta=factor * model.beta)

    random = np.random.default_rng(seed)
    leaving = (step / model.durations)[:, None]
    people = np.zeros((len(STAGES), runs), dtype=np.int64)
    people[0], people[1] = population - exposed, exposed
    counts = np.zeros((days, len(MEASURES), runs), dtype=np.int64)
    for day in range(days):
        today = scaled(1.0 if beta_factor is None else float(beta_factor(day)))
        counts[day, : len(STAGES)] = people
        for _ in range(steps_per_day):
            hidden = model.hidden(people[2], people[4]) / population
            risk = today.risk(hidden, people[3] / population)
            infections = random.binomial(people[0], -np.expm1(-step * risk))
            incubated, onsets, resolved, cleared = random.binomial(people[1:5], leaving)
            silent = random.binomial(incubated, model.asymptomatic_share)
            deaths = random.binomial(resolved, model.fatality)
            people += [
                -infections,
                infections - incubated,
                incubated - silent - onsets,
                onsets - resolved,
                silent - cleared,
                resolved - deaths + cleared,
                deaths,
            ]
            counts[day, len(STAGES) :] += [infections, onsets]
    return Outbreaks(model=model, population=population, counts=counts)


def simulated_cases(phi: float, *, seed: int, days: int = 120) -> pd.Series:
    """Give daily symptom onsets, by date, from one epidemic among ten million with a known φ.

    Onsets trail infections by days, so a regression on them need not recover φ exactly.

    >>> len(simulated_cases(0.8, seed=1, days=30))
    30
    """
    return simulate_outbreaks(StagedSIR(phi=phi), seed=seed, days=days).cases()


def extinction_chance(
    model: StagedSIR, exposed: int = 1, steps_per_day: int | None = None
) -> float:
    """Give the chance that the chains of infection from `exposed` first cases all die out.

    This is branching theory: it holds while cases are too few to deplete the susceptible or to
    prompt vigilance. Time is continuous, unless `steps_per_day` asks for that of the simulation.

    >>> round(extinction_chance(StagedSIR(beta=0.8, asymptomatic_share=0)), 6)  # 1/R₀
    0.5
    """
    from scipy.optimize import brentq

    check_range("exposed", exposed, at_least=0, integer=True)
    step = None if steps_per_day is None else _step(model, steps_per_day)
    rates, durations, share = model.infectiousness, model.durations[1:], model.asymptomatic_share

    def excess(survival: float) -> float:
        # The odds that a stage starts a lasting chain, if each chain lasts with chance `survival`.
        daily = rates * survival if step is None else np.expm1(rates * survival * step) / step
        before, after, silent = np.log1p(daily * durations)
        lasting = -(1 - share) * np.expm1(-before - after) - share * np.expm1(-silent)
        return float(lasting / survival - 1)

    # Dividing by `survival` removed the root at zero, where the excess tends to R₀ − 1.
    least = 1e-14
    if excess(least) <= 0:
        return 1.0
    return float((1 - brentq(excess, least, 1, xtol=least)) ** exposed)


def _step(model: StagedSIR, steps_per_day: int) -> float:
    check_range("steps_per_day", steps_per_day, at_least=1, at_most=1000, integer=True)
    if model.durations.min() * steps_per_day < 1:
        raise ParameterError(
            f"steps_per_day={steps_per_day} makes a step longer than the shortest stage, "
            f"{model.durations.min():g} days"
        )
    return 1 / steps_per_day
