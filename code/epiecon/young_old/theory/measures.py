"""Read from the numerical code the quantities that the theorems speak of."""

from functools import cache
from math import log1p
from typing import Any

import epiecon as ee


@cache
def week(weight: float, price: float, **tastes: float) -> dict[str, float]:
    """Give a young person's best week, with times as shares of it."""
    from epiecon.young_old.parameters import HOURS

    economy: Any = ee.YoungOldEconomy
    best = economy(**tastes).week("young", weight=weight, price=price)
    amounts = ("spending", "earnings", "utility")
    return {name: x if name in amounts else x / HOURS for name, x in best.items()}


@cache
def _equilibrium(testing: float, cold_risk: float) -> Any:
    policy = ee.YoungOldPolicy(testing=(testing, testing))
    return ee.YoungOldEconomy(cold_risk=cold_risk).equilibrium(policy)._solution


@cache
def in_week(t: int, age: str, testing: float, cold_risk: float) -> dict[str, float]:
    """Give one age's masses, hours and values in one week of an equilibrium."""
    from epiecon.young_old import household, population
    from epiecon.young_old.policy import AGES

    found, j = _equilibrium(testing, cold_risk), AGES.index(age)
    economy, normal = found.problem.economy, found.problem.normal[j, household.UTILITY]
    masses, risk = found.problem.run(found.plans)
    now, later = masses[t : t + 2, j]
    values = found.values[t : t + 2, j] + found.problem.normal_values[j]
    outside = found.plans[t, j, :, household.OUTSIDE]
    utility = found.flows[t, j] + normal
    price, survival = found.prices[t, j, household.HEALTHY], economy.survival[j]
    states = {"S": household.HEALTHY, "F": household.FEVER, "I": household.INFECTED}
    states |= {"R": household.RECOVERED}
    valued = states | {"H": household.SEVERE}
    groups = {"S": population.HEALTHY, "F_c": population.COLD, "F_i": population.COVID}
    groups |= {"I": population.INFECTED, "R": population.RECOVERED, "H": population.SEVERE}
    mass = {name: now[k] for name, k in groups.items()}
    hours = {name: outside[k] for name, k in states.items()}
    spreading = hours["F"] * mass["F_i"] + hours["I"] * mass["I"]
    covid, cold = later[population.COVID], later[population.COLD]
    healthy = found.plans[t, j, household.HEALTHY, household.UTILITY]
    at_home = economy.altruism * log1p(-hours["I"])
    case = found.plans[t, j, household.INFECTED, household.UTILITY] + at_home
    return {
        **mass,
        **{f"outside {name}": x for name, x in hours.items()},
        **{f"utility {name}": utility[k] for name, k in states.items()},
        **{f"V_{name}": values[0, k] for name, k in valued.items()},
        **{f"V'_{name}": values[1, k] for name, k in valued.items()},
        **{x: getattr(economy, x) for x in ("infectiousness", "severe_recovery", "worsening")},
        **{x: getattr(economy, x)[j] for x in ("mild_recovery", "fatality")},
        "discount": economy.discount * survival,
        "risk": risk[t, j],
        "price": price,
        "priced utility": healthy - price * hours["S"],
        "prospects of a case": values[0, household.INFECTED] - case,
        "belief": found.beliefs[t, j],
        "next belief": found.beliefs[t + 1, j],
        "next share of Covid fevers": covid / (covid + cold),
        "deaths": (later - now)[population.DEAD] / survival,
        "contagious time": spreading + economy.hospital_contact * mass["H"],
    }


@cache
def while_rare(infectiousness: float, old_share: float, testing: float) -> dict[str, float]:
    """Give the reproduction number with no other cause of death, and the times that make it."""
    from epiecon.young_old import reproduction

    economy = ee.YoungOldEconomy(
        infectiousness=infectiousness, old_share=old_share, survival=(1, 1)
    )
    problem = economy._problem(ee.YoungOldPolicy(testing=(testing, testing)))
    times = (x for pair in reproduction.contacts(problem) for x in pair)
    named = zip(("a_y", "a_o", "T_y", "T_o"), times, strict=True)
    return {"number": reproduction.leading(problem), **dict(named)}
