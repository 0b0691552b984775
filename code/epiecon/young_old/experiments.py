"""The policies that the book compares, and the measures that it compares them by."""

import warnings
from dataclasses import replace
from functools import cache, lru_cache
from itertools import product

import numpy as np
import pandas as pd

from epiecon.errors import check_choice
from epiecon.young_old.economy import YoungOldEconomy
from epiecon.young_old.idle import IdlePolicyWarning
from epiecon.young_old.outcome import YoungOldOutcome
from epiecon.young_old.parameters import YEAR
from epiecon.young_old.policy import YoungOldPolicy

BASELINE = YoungOldEconomy()
NO_POLICY = YoungOldPolicy()
STRICT = 0.9
# The authors' code takes a normal year's output to be worth this much a person, in dollars.
GDP_PER_PERSON = 20.54e12 / 328.2e6
# Its cost per life counts this many weeks, and these are its beds and its selective mixing.
COSTED_WEEKS, BEDS, MIXING = 78, 32.607e-5, 0.42

# The slides do not say which of the code's 72 lockdowns they show. These three fit them best.
POLICIES = {
    "Benchmark": NO_POLICY,
    "Test all": YoungOldPolicy(testing=(1, 1)),
    "Test half, isolate": YoungOldPolicy(testing=(0.5, 0.5), quarantine=(STRICT, STRICT)),
    "Test all, isolate": YoungOldPolicy(testing=(1, 1), quarantine=(STRICT, STRICT)),
    "Test young, isolate": YoungOldPolicy(testing=(1, 0), quarantine=(STRICT, 0)),
    "Strict and short": YoungOldPolicy(lockdown=(STRICT, STRICT), lockdown_weeks=4),
    "Mild and long": YoungOldPolicy(lockdown=(0.25, 0), lockdown_weeks=35),
    "Old only": YoungOldPolicy(lockdown=(0, STRICT), lockdown_weeks=35),
}
VARIANTS = {
    "Baseline": BASELINE,
    "33 beds per 100,000": replace(BASELINE, beds=BEDS),
    "40 beds per 100,000": replace(BASELINE, beds=4e-4),
    "20 beds per 100,000": replace(BASELINE, beds=2e-4),
    "Ages 42% apart": replace(BASELINE, mixing=MIXING),
    "Ages half apart": replace(BASELINE, mixing=0.5),
    "No telework": replace(BASELINE, telework_productivity=0),
    "Vaccine in 3 years": replace(BASELINE, vaccine_week=156),
}


@lru_cache(maxsize=512)
def solved(economy: YoungOldEconomy, policy: YoungOldPolicy = NO_POLICY) -> YoungOldOutcome:
    """Give an equilibrium, remembering recent ones. An idle quarantine is only in its `notes`."""
    with warnings.catch_warnings(action="ignore", category=IdlePolicyWarning):
        return economy.equilibrium(policy)


@cache
def optimum(economy: YoungOldEconomy) -> YoungOldOutcome:
    return economy.optimal_lockdown(progress=False)


def experiment(name: str) -> YoungOldOutcome:
    """Solve one column of the slides' tables."""
    others = {
        "Epidemiological": BASELINE.epidemiological,
        "No disease": BASELINE.no_disease,
        "Optimal": lambda: optimum(BASELINE),
    }
    check_choice("experiment", name, [*POLICIES, *others])
    return others[name]() if name in others else solved(BASELINE, POLICIES[name])


def deaths(outcome: YoungOldOutcome, age: str = "all") -> float:
    """Give long-run deaths per 1,000."""
    return float(outcome.summary.at[age, "deaths_per_1000"])


def gain(outcome: YoungOldOutcome, age: str = "all") -> float:
    """Give a healthy person's value, less that in the economy's epidemic with no policy."""
    benchmark = solved(
        replace(outcome.economy, initial=outcome.economy.initial or BASELINE.initial)
    )
    return float(outcome.summary.at[age, "value"] - benchmark.summary.at[age, "value"])


def _dollars_per_unit(economy: YoungOldEconomy) -> float:
    return GDP_PER_PERSON / (YEAR * (1 - economy.old_share) * economy.week("young")["earnings"])


DOLLARS_PER_UNIT = round(_dollars_per_unit(BASELINE))


def gain_per_test(outcome: YoungOldOutcome) -> float | None:
    """Give the first year's dollars of GDP gained per test, or None with no tests."""
    gained = outcome.gdp_first_year - solved(outcome.economy).gdp_first_year
    tests = outcome.tests_first_year
    return _dollars_per_unit(outcome.economy) * gained / tests if tests else None


def cost_per_life(outcome: YoungOldOutcome) -> float | None:
    """Give the authors' cost per life saved, in millions of dollars, or None if there is none.

    It is the share of GDP lost in the first 78 weeks, times one year's GDP, over the deaths averted
    by then. Those weeks are a year and a half, so they lose about 1.4 times as many dollars.
    """
    days = 7 * np.arange(COSTED_WEEKS)
    before, after = (one.to_arrays(days) for one in (solved(outcome.economy), outcome))
    lost = GDP_PER_PERSON * (1 - after["output"].sum() / before["output"].sum())
    saved = before["dead"][-1] - after["dead"][-1]
    return float(lost / saved / 1e6) if lost > 0 and saved > 0 else None


def scorecard(*names: str) -> pd.DataFrame:
    """Tabulate named experiments: deaths, first-year GDP, and each age's gain."""
    rows = {
        name: {
            "Deaths per 1,000": deaths(outcome := experiment(name)),
            "GDP, % change": 100 * (outcome.gdp_first_year / solved(BASELINE).gdp_first_year - 1),
            "Gain, young": gain(outcome, "young"),
            "Gain, old": gain(outcome, "old"),
            "Gain, all": gain(outcome),
        }
        for name in names
    }
    return pd.DataFrame(rows).T.rename_axis("Policy")


def rescaled(scale: float = 1, last_week: int | None = None) -> YoungOldPolicy:
    """Give the optimal lockdown with its penalties scaled, and lifted after `last_week`."""
    penalties = scale * np.array(optimum(BASELINE).policy.weekly_penalties)
    return YoungOldPolicy(weekly_penalties=penalties[:last_week].tolist())


def stretched(vaccine_week: int) -> YoungOldPolicy:
    """Give the optimal lockdown with its middle week repeated, to last until a later vaccine."""
    weeks = optimum(BASELINE).policy.weekly_penalties
    middle, extra = len(weeks) // 2, vaccine_week - BASELINE.vaccine_week
    return YoungOldPolicy(
        weekly_penalties=weeks[:middle] + extra * (weeks[middle],) + weeks[middle:]
    )


def stop_go(period: int, old: float = STRICT) -> YoungOldPolicy:
    """Lock the young down strictly one week in every `period`, and the old throughout."""
    pulse = BASELINE.penalty(STRICT)
    weeks = range(BASELINE.vaccine_week - 1)
    pulses = tuple((0.0 if week % period else pulse, 0.0) for week in weeks)
    return YoungOldPolicy(lockdown=(0, old), weekly_penalties=pulses)


STRENGTHS = (0, 0.1, 0.25, 0.4, 0.5, 0.6, 0.75, STRICT)
LENGTHS = (4, 13, 26, 35, 52, 65, 77)


def _efficient(policies: list[YoungOldPolicy]) -> pd.DataFrame:
    """Keep the policies that no other beats on both deaths and output."""
    outcomes = [solved(BASELINE, policy) for policy in policies]
    rows = [(deaths(one), one.output_loss, gain(one), one.policy) for one in outcomes]
    frame = pd.DataFrame(rows, columns=["deaths", "output_loss", "gain", "policy"])
    # Rounding makes ties of the tolls that differ only by the solver's error.
    frame = frame.round({"deaths": 6}).sort_values(["deaths", "output_loss"], ignore_index=True)
    return frame[frame.output_loss == frame.output_loss.cummin()]


@cache
def steady_frontier() -> pd.DataFrame:
    """Search a grid of lockdowns that keep one strength for each age, and then end."""
    grid = product((*STRENGTHS, 0.18, 0.3, 0.35, 0.45, 0.68), (0, STRICT), LENGTHS)
    return _efficient([YoungOldPolicy(lockdown=(y, o), lockdown_weeks=n) for y, o, n in grid])


@cache
def stop_go_frontier() -> pd.DataFrame:
    """Search the stop-go lockdowns with periods of 1 to 13 weeks."""
    return _efficient([stop_go(period) for period in range(1, 14)])
