"""The policies that the book compares, and the measures that it compares them by."""

from dataclasses import replace
from functools import cache, lru_cache
from itertools import product

import numpy as np
import pandas as pd

from epiecon.errors import check_choice
from epiecon.young_old.economy import YoungOldEconomy
from epiecon.young_old.outcome import YoungOldOutcome
from epiecon.young_old.policy import YoungOldPolicy

BASELINE = YoungOldEconomy()
NO_POLICY = YoungOldPolicy()
STRICT = 0.9
# Fitted to the slides' gains per test: they do not say what a unit of output is worth.
DOLLARS_PER_UNIT = 4392

# The slides give no strength or length for their lockdowns. These were chosen to fit them.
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
    "40 beds per 100,000": replace(BASELINE, beds=4e-4),
    "20 beds per 100,000": replace(BASELINE, beds=2e-4),
    "Ages half apart": replace(BASELINE, mixing=0.5),
    "No telework": replace(BASELINE, telework_productivity=0),
    "Vaccine in 3 years": replace(BASELINE, vaccine_week=156),
}


@lru_cache(maxsize=512)
def solved(economy: YoungOldEconomy, policy: YoungOldPolicy = NO_POLICY) -> YoungOldOutcome:
    """Give an equilibrium, remembering recent ones."""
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
    benchmark = solved(replace(outcome.economy, seed=outcome.economy.seed or BASELINE.seed))
    return float(outcome.summary.at[age, "value"] - benchmark.summary.at[age, "value"])


def _dollars_gained(outcome: YoungOldOutcome) -> float:
    return DOLLARS_PER_UNIT * (outcome.gdp_first_year - solved(outcome.economy).gdp_first_year)


def gain_per_test(outcome: YoungOldOutcome) -> float | None:
    """Give the first year's dollars of GDP gained per test, or None with no tests."""
    return _dollars_gained(outcome) / tests if (tests := outcome.tests_first_year) else None


def cost_per_life(outcome: YoungOldOutcome) -> float | None:
    """Give the first year's GDP lost per life saved, in millions of dollars.

    It is None unless GDP is lost and lives are saved.
    """
    lost, saved = -_dollars_gained(outcome), deaths(solved(outcome.economy)) - deaths(outcome)
    return lost / (saved / 1000) / 1e6 if lost > 0 and saved > 0 else None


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
