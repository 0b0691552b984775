"""Where the slides of Brotherhood et al. slip, and the definitions that their code settles."""

from collections.abc import Iterator
from dataclasses import replace
from math import expm1

from epiecon.proofs import Erratum, Status, Step, finding, numerically


def _printed(column: str, row: str) -> float:
    from epiecon.young_old.published import PRINTED

    return float(PRINTED[column][row])


@finding(
    id="ages-home-weight",
    source="Brotherhood et al., preferences",
    chapter=15,
    erratum=Erratum(
        Status.MISPRINT,
        r"Utility has the term $[\lambda(j) + \lambda_p(j, a)] \ln(d)$, where $d$ is leisure at "
        "home.",
        reason="The authors' code, and their results, use all time at home.",
    ),
    statement="The weights for altruism and policy multiply the logarithm of all time at home, "
    "telework included.",
)
def HOME_WEIGHT() -> Iterator[Step]:
    from epiecon.young_old import calibration
    from epiecon.young_old.experiments import BASELINE

    normal = BASELINE.week("young")
    as_printed = replace(BASELINE, home_weight=BASELINE.home_weight + BASELINE.altruism)
    rise = calibration.rise_at_home(normal, as_printed.week("young"))
    says = "with leisure alone, a case's time at home would rise under 30%"
    yield numerically(says, rise < 0.3, refutes=True)
    rise = calibration.rise_at_home(normal, BASELINE.week("young", weight=BASELINE.altruism))
    yield numerically("corrected, it rises by the slides' 50%", abs(rise - 0.5) < 0.005)


@finding(
    id="ages-mild-recovery",
    source="Brotherhood et al., the table of disease parameters",
    chapter=15,
    erratum=Erratum(
        Status.MISPRINT,
        "The chances of recovering from a mild case are 0.983 for the young and 0.954 for the old.",
        reason="The slides' moments and results follow the values in the authors' code.",
    ),
    statement="The chances are 0.9667 and 0.909.",
)
def MILD_RECOVERY() -> Iterator[Step]:
    from epiecon.young_old.experiments import BASELINE, deaths

    target = _printed("Epidemiological", "Dead, all")
    toll = deaths(replace(BASELINE, mild_recovery=(0.983, 0.954)).epidemiological())
    says = "the table's values would give half the slides' deaths"
    yield numerically(says, 0.45 < toll / target < 0.55, refutes=True)
    toll = deaths(BASELINE.epidemiological())
    yield numerically("the corrected ones match it within 0.1%", abs(toll / target - 1) < 1e-3)


@finding(
    id="ages-r0",
    source="Brotherhood et al., the reproduction number",
    chapter=15,
    statement=r"$\mathcal{R}_0$ is 2.5 as the authors' code defines it, for a first case drawn at "
    "random from the population. Later cases are more often young, and spread more, so the "
    "next-generation matrix gives 2.67.",
)
def R0() -> Iterator[Step]:
    from epiecon.young_old import calibration
    from epiecon.young_old.experiments import BASELINE

    averaged = calibration.averaged_reproduction_number(BASELINE)
    yield numerically("their definition gives their 2.496673", round(averaged, 6) == 2.496673)
    yield numerically("the leading eigenvalue is 2.67", round(BASELINE.r0, 2) == 2.67)


@finding(
    id="ages-moments",
    source="Brotherhood et al., the tables of moments",
    chapter=15,
    statement="The moments hold, two of them in a special sense. The 3.5 weeks in critical care "
    "are the wait for recovery; counting deaths, stays average 3.0 weeks for the young and 1.2 for "
    "the old. The 3 colds a year are a continuous rate for the young, which the authors' code "
    "turns into a weekly chance; the young then catch 2.8 and the old 1.2.",
)
def MOMENTS() -> Iterator[Step]:
    from epiecon.young_old import calibration
    from epiecon.young_old.experiments import BASELINE
    from epiecon.young_old.parameters import HOURS, YEAR

    table = calibration.moments(BASELINE)
    special = table.index.str.startswith(("Colds", "Weeks in"))
    rest = table[~special]
    yield numerically(
        "the others hold within 5%", ((rest.Ours / rest.Slides - 1).abs() < 0.05).all()
    )
    yield numerically("3.5 counts only recovery", round(1 / BASELINE.severe_recovery, 1) == 3.5)
    chance = -expm1(-3 / YEAR / (BASELINE.week("young")["outside"] / HOURS))
    yield numerically(
        "a rate of 3 gives their risk of a cold", abs(chance - BASELINE.cold_risk) < 1e-4
    )
    found = table.Ours[special].round(1).tolist()
    yield numerically("the colds and stays that result are as stated", found == [2.8, 1.2, 3, 1.2])


@finding(
    id="ages-value-of-life",
    source="Brotherhood et al., the value of a statistical life",
    chapter=15,
    statement="The flow value of life gives a statistical life of 9.3 million dollars. As the "
    "authors' code defines it, a young person who earns 15,000 dollars a quarter would accept 930 "
    "more for an added chance of death of one in 10,000 each quarter.",
)
def VALUE_OF_LIFE() -> Iterator[Step]:
    from epiecon.young_old import calibration
    from epiecon.young_old.experiments import BASELINE

    payment = calibration.value_of_life(BASELINE) * calibration.QUARTER_RISK
    yield numerically("she asks 930 dollars", round(payment) == 930)


@finding(
    id="ages-immune-misprint",
    source="Brotherhood et al., the strict and short lockdown",
    chapter=16,
    erratum=Erratum(
        Status.MISPRINT,
        "In the long run, 2.64% of all people are immune.",
        reason="The same column has 31.5% of the young and 7.66% of the old, so the decimal point "
        "has slipped.",
    ),
    statement="The share is 26.4%.",
)
def IMMUNE() -> Iterator[Step]:
    from epiecon.young_old.experiments import BASELINE

    young, old = (_printed("Strict and short", f"Immune %, {age}") for age in ("young", "old"))
    average = young + BASELINE.old_share * (old - young)
    yield numerically("the average of the two ages rounds to 26.4", round(average, 1) == 26.4)


@finding(
    id="ages-mild-lockdown",
    source="Brotherhood et al., the mild and longer lockdown",
    chapter=16,
    erratum=Erratum(
        Status.DIFFERS,
        'The overview lists a "mild and longer lockdown for all". Our copy gives no strength or '
        "length.",
    ),
    statement="Of the 72 fixed lockdowns in the authors' code, the one that gives the slides' "
    "column is for the young alone, at strength 0.25 for 35 weeks. A very slight "
    "restriction of the old besides would fit the printed digits too.",
)
def MILD_LOCKDOWN() -> Iterator[Step]:
    from epiecon.young_old.experiments import BASELINE, POLICIES, deaths
    from epiecon.young_old.replication import closest_lockdown, compare

    young = POLICIES["Mild and long"]
    yield numerically("it is the closest of the 72", closest_lockdown("Mild and long") == young)
    yield numerically("it agrees in every entry", compare("Mild and long").agrees.all())
    toll = deaths(BASELINE.equilibrium(replace(young, lockdown=(0.25, 0.25))), "old")
    slight = deaths(BASELINE.equilibrium(replace(young, lockdown=(0.25, 0.01))), "old")
    yield numerically("a strength of 0.01 for the old fits", abs(slight / 4.83 - 1) < 0.005)
    says = "with that strength for all, 4.66 of the old die per 1,000, and the slides have 4.83"
    yield numerically(says, round(toll, 2) == 4.66, refutes=True)


@finding(
    id="ages-unreproduced",
    source="Brotherhood et al., eight entries in the table of lockdowns",
    chapter=16,
    erratum=Erratum(
        Status.DIFFERS,
        "Under the optimal lockdown, a life saved costs 2.04 million dollars and GDP at the peak "
        "is 1.06. Under the strict and short one, patients peak in weeks 19 and 24.",
    ),
    statement="Six entries for the optimal lockdown, which the slides call work in progress, "
    "differ from ours. In each we agree with the table that the authors' code stored, which has "
    "1.99 million and 1.10. The short lockdown's patients peak in weeks 24 and 21. Its riskiest "
    "week, which comes just before these in the code's tables, is 19, so the slides may be one row "
    "off.",
)
def UNREPRODUCED() -> Iterator[Step]:
    from epiecon.young_old.experiments import experiment
    from epiecon.young_old.published import STORED
    from epiecon.young_old.replication import compare, gaps_from_stored

    table = compare("Optimal")
    off = table.index[~table.agrees]
    yield numerically("six of the optimum's entries differ", len(off) == 6, refutes=True)
    stored = [round(float(STORED["Optimal"][row]), 2) for row in ("Cost per life", "GDP at peak")]
    yield numerically("the code's table has 1.99 and 1.10", stored == [1.99, 1.1])
    yield numerically("ours are within 1% of it", gaps_from_stored("Optimal")[off].max() < 0.01)
    short = experiment("Strict and short")
    weeks = [short.riskiest_week, *short.summary.peak_week[:2]]
    yield numerically("the short lockdown's weeks are 19, 24 and 21", weeks == [19, 24, 21])
