"""The moments that the calibration targets, computed from its parameters."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from epiecon.errors import ParameterError
from epiecon.young_old import illness, reproduction
from epiecon.young_old.economy import YoungOldEconomy
from epiecon.young_old.parameters import HOURS, YEAR
from epiecon.young_old.policy import YoungOldPolicy

if TYPE_CHECKING:
    import pandas as pd

# The authors' trade-off: a quarter's pay in dollars, and an added chance of dying each quarter.
QUARTER_PAY, QUARTER_RISK = 15_000, 1e-4


def reproduction_number(economy: YoungOldEconomy, policy: YoungOldPolicy | None = None) -> float:
    """Give the cases per case while Covid is rare, under the first week of `policy`.

    >>> round(reproduction_number(YoungOldEconomy(), YoungOldPolicy(testing=(1, 1))), 2)
    1.32
    """
    return reproduction.leading(economy._problem(policy))


def averaged_reproduction_number(economy: YoungOldEconomy) -> float:
    """Give the authors' R₀: the cases caused by a case drawn at random from the population."""
    return reproduction.averaged(economy._problem())


def value_of_life(economy: YoungOldEconomy) -> float:
    """Give a young person's value of a statistical life, in dollars, as the authors define it.

    It is the extra pay each quarter for which she would bear `QUARTER_RISK` for good, over that
    risk. She is paid through a higher wage, to which she fits her week.

    >>> round(value_of_life(YoungOldEconomy()) / 1e6, 1)
    9.3
    """
    from scipy.optimize import brentq

    def week_at(wage: float) -> tuple[float, float]:
        # Counted in wages, goods are as before but for their weight in outings and a constant.
        goods = economy.spending_weight * wage**-economy.complementarity
        blend = goods + 1 - economy.spending_weight
        week = replace(economy, spending_weight=goods / blend).week("young")
        shift = math.log(wage) - economy.outing_weight * math.log(blend) / economy.complementarity
        return week["utility"] + shift, wage * week["earnings"]

    (utility, earnings), quarter = week_at(1), YEAR / 4
    safe = economy.survival[0]
    risky = max(safe**quarter - QUARTER_RISK, 0) ** (1 / quarter)
    needed = utility * (1 - economy.discount * risky) / (1 - economy.discount * safe)
    # Consumption alone, at the same hours, would make up the difference at a wage of e^gap.
    gap = needed - utility
    if not 0 < gap < 10:
        raise ParameterError("no wage makes up for the risk at this life_flow and discount")
    wage = brentq(lambda wage: week_at(wage)[0] - needed, 1, math.exp(2 * gap))
    return QUARTER_PAY * (week_at(wage)[1] / earnings - 1) / QUARTER_RISK


def rise_at_home(normal: dict[str, float], other: dict[str, float]) -> float:
    """Give the proportional rise in time at home from one week to another."""
    return (HOURS - other["outside"]) / (HOURS - normal["outside"]) - 1


def moments(economy: YoungOldEconomy) -> "pd.DataFrame":
    """Set the model's moments beside those in the slides of Brotherhood et al. (2021)."""
    import pandas as pd

    young, old = economy.week("young"), economy.week("old")
    work = young["work_outside"] + young["telework"]
    colds = YEAR * economy.cold_risk / HOURS
    # The slides' shares and stays leave out deaths from other causes.
    weeks = illness.weeks_ill(replace(economy, survival=(1, 1)))
    severe, stay = weeks[:, 0, 1] / weeks[:, 1, 1], weeks[:, 1, 1]
    dying = 1 - economy.severe_recovery * stay
    sick = economy.week("young", weight=economy.altruism)
    remote, mortality = 0.36, 1 - economy.survival[1]
    remote_wage = economy.telework_productivity - economy.telework_decay * remote
    rows = {
        "Hours of work a week": (40, work),
        "Hours of leisure outside": (17.3, young["leisure_outside"]),
        "Telework, % of work": (8, 100 * young["telework"] / work),
        "Output lost if 36% telework, %": (10, 100 * remote * (1 - remote_wage)),
        "Spending on outings, % of income": (12.5, 100 * young["spending"] / young["earnings"]),
        "Pension, % of earnings": (60, 100 * economy.pension / young["earnings"]),
        "Rise in time at home when sick, %": (50, 100 * rise_at_home(young, sick)),
        "Colds a year, young": (3, colds * young["outside"]),
        "Colds a year, old": (3, colds * old["outside"]),
        "Reproduction number": (2.5, averaged_reproduction_number(economy)),
        "Cases that turn severe, young, %": (3.33, 100 * severe[0]),
        "Cases that turn severe, old, %": (9.1, 100 * severe[1]),
        "Severe cases that die, young, %": (14.2, 100 * dying[0]),
        "Severe cases that die, old, %": (65, 100 * dying[1]),
        "Weeks in critical care, young": (3.5, stay[0]),
        "Weeks in critical care, old": (3.5, stay[1]),
        "Patients' contact, hours in 24": (3.8, 24 * economy.hospital_contact),
        "Years left to the old": (20, 1 / mortality / YEAR if mortality else math.inf),
    }
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=["Slides", "Ours"], dtype=float)
    return frame.rename_axis("Moment")
