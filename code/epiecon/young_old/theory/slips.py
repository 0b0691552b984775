"""Where the slides of Brotherhood et al. slip, and what cannot be checked."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Rational

from epiecon.proofs import Status, Step, claim, differs, equal, holds, numerically, unavailable
from epiecon.young_old import calibration
from epiecon.young_old.experiments import BASELINE, deaths, experiment, solved
from epiecon.young_old.policy import YoungOldPolicy
from epiecon.young_old.replication import PRINTED


def _printed(column: str, row: str) -> Rational:
    return Rational(PRINTED[column][row])


def _over_ages(column: str, row: str) -> Rational:
    old = Rational(str(BASELINE.old_share))
    return (1 - old) * _printed(column, f"{row}, young") + old * _printed(column, f"{row}, old")


@claim(
    id="ages-home-weight",
    source="Brotherhood et al., preferences",
    chapter=15,
    status=Status.FALSE,
    printed="The weights for altruism and policy multiply the logarithm of leisure at home.",
    statement="To give the slides' results they must multiply the logarithm of all time at home, "
    "telework included.",
)
def HOME_WEIGHT() -> Iterator[Step]:
    normal = BASELINE.week("young")
    as_printed = replace(BASELINE, home_weight=BASELINE.home_weight + BASELINE.altruism)
    rise = calibration.rise_at_home(normal, as_printed.week("young"))
    yield numerically("as printed, a case's time at home rises under 30%", rise < 0.3, refutes=True)
    rise = calibration.rise_at_home(normal, BASELINE.week("young", weight=BASELINE.altruism))
    yield numerically("corrected, it rises by the slides' 50%", abs(rise - 0.5) < 0.005)


@claim(
    id="ages-mild-recovery",
    source="Brotherhood et al., the table of disease parameters",
    chapter=15,
    status=Status.FALSE,
    printed="The chances of recovering from a mild case are 0.983 and 0.954.",
    statement="The slides' moments and results need 0.9667 and 0.909. The printed values halve "
    "the share of cases that turn severe.",
)
def MILD_RECOVERY() -> Iterator[Step]:
    yield differs("3.33% do not turn severe at 0.983", 1 - Rational("0.983"), Rational("0.0333"))
    target = float(_printed("Epidemiological", "Dead, all"))
    toll = deaths(replace(BASELINE, mild_recovery=(0.983, 0.954)).epidemiological())
    yield numerically("the printed values give half the slides' toll", 0.45 < toll / target < 0.55)
    toll = deaths(BASELINE.epidemiological())
    yield numerically("the corrected ones match it within 0.1%", abs(toll / target - 1) < 1e-3)


@claim(
    id="ages-r0",
    source="Brotherhood et al., the reproduction number",
    chapter=15,
    status=Status.FALSE,
    printed=r"The model's $\mathcal{R}_0$ is 2.5.",
    statement="That is the number for a population of average people. The young both catch and "
    "spread more, which raises it to 2.67.",
)
def R0() -> Iterator[Step]:
    averaged = calibration.averaged_reproduction_number(BASELINE)
    yield numerically("averaging over the ages first gives 2.50", round(averaged, 2) == 2.5)
    true = calibration.reproduction_number(BASELINE)
    yield numerically("the leading eigenvalue is 2.67", round(true, 2) == 2.67, refutes=True)


@claim(
    id="ages-moments",
    source="Brotherhood et al., the tables of moments",
    chapter=15,
    status=Status.FALSE,
    printed="Patients of both ages spend 3.5 weeks in critical care, and people catch 3 colds a "
    "year.",
    statement="Stays end in death as well as recovery, and average 3.0 weeks for the young and 1.2 "
    r"for the old. The young catch 2.8 colds and the old 1.2. Apart from $\mathcal{R}_0$, the "
    "other moments that we can compute hold within 5%.",
)
def MOMENTS() -> Iterator[Step]:
    table = calibration.moments(BASELINE)
    off = table.index.str.startswith(("Colds", "Weeks in"))
    found = table.Ours[off].round(1).tolist()
    yield numerically("colds and stays are as stated", found == [2.8, 1.2, 3, 1.2], refutes=True)
    yield numerically("3.5 counts only recovery", round(1 / BASELINE.severe_recovery, 1) == 3.5)
    rest = table[~off].drop("Reproduction number")
    yield numerically("the others hold", ((rest.Ours / rest.Slides - 1).abs() < 0.05).all())


@claim(
    id="ages-immune-misprint",
    source="Brotherhood et al., the strict and short lockdown",
    chapter=16,
    status=Status.FALSE,
    printed="In the long run, 2.64% of all people are immune.",
    statement="The decimal point has slipped: the share is 26.4%.",
)
def IMMUNE() -> Iterator[Step]:
    average = _over_ages("Strict and short", "Immune %")
    yield differs(
        "it is not the ages' average", _printed("Strict and short", "Immune %, all"), average
    )
    yield holds("that average rounds to 26.4", abs(average - Rational("26.4")) < Rational("0.05"))


@claim(
    id="ages-mild-lockdown",
    source="Brotherhood et al., the mild and longer lockdown",
    chapter=16,
    status=Status.FALSE,
    printed="The mild lockdown is for all, and its value for all is 8386.",
    statement="The two ages' printed values average to 8386.9. In our reconstruction, whose "
    "strength and length were chosen to fit, the column fits a lockdown of the young alone.",
)
def MILD_LOCKDOWN() -> Iterator[Step]:
    tenths = (10 * _over_ages("Mild and long", "Value")).round()
    yield equal("the printed values average to 8386.9", tenths, 83869)
    yield differs("that is not as printed", 10 * _printed("Mild and long", "Value, all"), tenths)
    target = float(_printed("Mild and long", "Dead, old"))
    both = solved(BASELINE, YoungOldPolicy(lockdown=(0.25, 0.25), lockdown_weeks=35))
    misses = [abs(deaths(one, "old") / target - 1) for one in (experiment("Mild and long"), both)]
    yield numerically(
        "old deaths fit within 1% only if the old stay free", misses[0] < 0.01 < misses[1]
    )


VALUE_OF_LIFE = unavailable(
    id="ages-value-of-life",
    source="Brotherhood et al., the value of a statistical life",
    chapter=15,
    statement="The flow value of life is calibrated to a statistical life of 9.3 million dollars.",
    reason="The slides give neither the formula nor the dollar value of a unit of output. With "
    "the unit that fits their gains per test, the natural formula gives about 13 million for the "
    "young.",
)
UNREPRODUCED = unavailable(
    id="ages-unreproduced",
    source="Brotherhood et al., six entries in the table of lockdowns",
    chapter=16,
    statement="We do not reproduce the three costs per life saved, the two peak weeks of the "
    "strict and short lockdown, or GDP at the peak under the optimal one.",
    reason="The slides do not define the cost per life or the peak used for GDP, and do not give "
    "the lockdowns' strengths or lengths.",
)
