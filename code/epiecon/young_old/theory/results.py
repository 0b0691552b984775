"""The numerical results of Brotherhood et al., checked on this package's solution."""

from collections.abc import Iterator
from dataclasses import replace

from epiecon.proofs import Step, finding, numerically


def _misses(*columns: str) -> list[str]:
    from epiecon.young_old.replication import compare

    return [row for name in columns for row, agrees in compare(name).agrees.items() if not agrees]


@finding(
    id="ages-benchmark",
    source="Brotherhood et al., the table of benchmark results",
    chapter=15,
    statement="The table reproduces, as do five digits of the one that the authors' code stored. "
    "Voluntary caution cuts deaths by about three quarters, and the old's by about four fifths, "
    "which is the slides' headline of 80%.",
)
def BENCHMARK() -> Iterator[Step]:
    from epiecon.young_old.experiments import deaths, experiment
    from epiecon.young_old.replication import gaps_from_stored

    yield numerically(
        "every entry agrees", not _misses("Benchmark", "Epidemiological", "No disease")
    )
    gap = max(gaps_from_stored(name).max() for name in ("Benchmark", "Epidemiological"))
    yield numerically("the code's table is matched to one part in 100,000", gap < 1e-5)
    careful, careless = experiment("Benchmark"), experiment("Epidemiological")
    cuts = [1 - deaths(careful, age) / deaths(careless, age) for age in ("all", "old")]
    yield numerically("the cuts are 74% and 82%", [round(cut, 2) for cut in cuts] == [0.74, 0.82])


@finding(
    id="ages-dynamic-externality",
    source="Brotherhood et al., the dynamic externality",
    chapter=15,
    statement="More careful young people cost old lives if the vaccine takes ten years, and save "
    "them if it takes 78 weeks. Even then, wholly careless young people would leave fewer of the "
    "old dead, though more people in all. Scaling the young's price of going out is our design.",
)
def DYNAMIC_EXTERNALITY() -> Iterator[Step]:
    from epiecon.young_old.experiments import BASELINE, deaths, solved

    def toll(week: int, caution: float, age: str = "old") -> float:
        return deaths(solved(replace(BASELINE, vaccine_week=week, caution=(caution, 1))), age)

    yield numerically("with a late vaccine, doubled caution costs", toll(520, 2) > toll(520, 1))
    yield numerically("with an early one it saves", toll(78, 2) < toll(78, 1))
    yield numerically("no caution saves old lives", toll(78, 0) < toll(78, 1))
    yield numerically("and costs more young ones", toll(78, 0, "all") > toll(78, 1, "all"))


@finding(
    id="ages-testing",
    source="Brotherhood et al., the table of tests and quarantines",
    chapter=16,
    statement="The table reproduces, dollars included. Testing every fever nearly halves deaths; "
    "with quarantine it ends the epidemic, and the young suffice.",
)
def TESTING() -> Iterator[Step]:
    from epiecon.young_old.experiments import POLICIES, deaths, experiment

    columns = [name for name in POLICIES if name.startswith("Test")]
    yield numerically("every entry agrees", not _misses(*columns))
    left = {name: deaths(experiment(name)) / deaths(experiment("Benchmark")) for name in columns}
    yield numerically("testing leaves 50% to 60% of deaths", 0.5 < left["Test all"] < 0.6)
    yield numerically("isolating the young leaves under 1%", left["Test young, isolate"] < 0.01)


@finding(
    id="ages-lockdowns",
    source="Brotherhood et al., the three fixed lockdowns",
    chapter=16,
    statement="A strict and short lockdown hurts the young, a lockdown of the old hurts the old, "
    "and a mild and long one helps both. None saves a quarter of the dead, yet all beat the "
    "epidemiological version. Our copy gives no strengths or lengths, so each is the closest of "
    "the 72 lockdowns in the authors' code.",
)
def LOCKDOWNS() -> Iterator[Step]:
    from epiecon.young_old.experiments import POLICIES, deaths, experiment, gain
    from epiecon.young_old.replication import closest_lockdown

    names = ("Strict and short", "Mild and long", "Old only")
    yield numerically("each is the closest", all(closest_lockdown(n) == POLICIES[n] for n in names))
    short, mild, old = all_three = [experiment(name) for name in names]
    yield numerically("the young lose from the short one", gain(short, "young") < 0)
    yield numerically("the old lose from their own", gain(old, "old") < 0)
    yield numerically(
        "both gain from the mild one", min(gain(mild, "young"), gain(mild, "old")) > 0
    )
    floor, careless = 0.75 * deaths(experiment("Benchmark")), gain(experiment("Epidemiological"))
    yield numerically("most deaths remain", all(deaths(one) > floor for one in all_three))
    yield numerically("all beat doing as usual", all(gain(one) > careless for one in all_three))


@finding(
    id="ages-optimal",
    source="Brotherhood et al., the optimal lockdown",
    chapter=16,
    statement="The best lockdown that we find starts strict and eases until the vaccine. It cuts "
    "deaths almost 90-fold (the slides round to 100), costs 8% of first-year GDP and helps both "
    "ages. It penalizes the old too, yet they go out more than with no policy.",
)
def OPTIMAL() -> Iterator[Step]:
    from epiecon.young_old.experiments import BASELINE, deaths, experiment, gain, rescaled, solved
    from epiecon.young_old.replication import gaps_from_stored

    best, benchmark = experiment("Optimal"), experiment("Benchmark")
    gaps = gaps_from_stored("Optimal")
    yield numerically("every entry is within 1% of the authors' stored optimum", gaps.max() < 0.01)
    yield numerically("its welfare matches theirs to seven digits", gaps["Value, all"] < 1e-7)
    yield numerically("deaths fall 85- to 90-fold", 85 < deaths(benchmark) / deaths(best) < 90)
    yield numerically("both ages gain", min(gain(best, "young"), gain(best, "old")) > 0)
    nearby = [gain(solved(BASELINE, rescaled(scale))) for scale in (0.98, 1.02)]
    yield numerically("scaling it by 2% either way lowers welfare", max(nearby) < gain(best))
    penalty = best.to_frame("young").penalty
    eases = penalty.idxmax() == 1 and (penalty.loc[3:].diff().dropna() < 0.01).all()
    yield numerically("the young's penalty is highest at once, and eases from week 3", eases)
    freed = best.to_frame("old").hours_healthy - benchmark.to_frame("old").hours_healthy
    yield numerically("the old go out more in weeks 5 to 77", (freed.loc[5:77] > 0).all())


@finding(
    id="ages-extensions",
    source="Brotherhood et al., beds, mixing, telework and a later vaccine",
    chapter=16,
    statement="The authors' 33 beds per 100,000 make the lockdown slightly more valuable. "
    "Separating the ages 42% of the time, as their code does, cuts deaths by 5%, where the slides "
    "say 10%. Without telework the lockdown costs far more output, and with a vaccine 20 years "
    "off, suppression is not worth its cost. We share beds among all patients, as the code's value "
    "functions do; its laws of motion leave out those who recover that week.",
)
def EXTENSIONS() -> Iterator[Step]:
    from epiecon.young_old.experiments import (
        BASELINE,
        VARIANTS,
        deaths,
        gain,
        optimum,
        rescaled,
        solved,
        stretched,
    )

    best, scarce = optimum(BASELINE), solved(VARIANTS["33 beds per 100,000"], rescaled())
    yield numerically("the gain is larger with few beds", gain(scarce) > gain(best))
    cut = 1 - deaths(solved(VARIANTS["Ages 42% apart"])) / deaths(solved(BASELINE))
    yield numerically("separation cuts deaths by 5%", round(cut, 2) == 0.05)
    loss = optimum(VARIANTS["No telework"]).output_loss
    yield numerically("the loss more than doubles without telework", loss > 2 * best.output_loss)
    late = solved(replace(BASELINE, vaccine_week=1040), stretched(1040))
    yield numerically("suppressing for 20 years lowers welfare", gain(late) < 0)


@finding(
    id="ages-shielding",
    source="Brotherhood et al., the disagreement with Acemoglu et al.",
    chapter=16,
    statement="The slides dispute that locking down the old is the best policy, because the old "
    "are few and careful, and so a restriction on them either does not bind or lowers their "
    "welfare. In their model we find this for every strength and length that we try. It does not "
    "refute a result of another model, in which people do not protect themselves.",
)
def SHIELDING() -> Iterator[Step]:
    from epiecon.young_old.experiments import BASELINE, gain, solved
    from epiecon.young_old.policy import YoungOldPolicy

    gains = [
        gain(solved(BASELINE, YoungOldPolicy(lockdown=(0, strength), lockdown_weeks=weeks)), "old")
        for strength in (0.25, 0.5, 0.9)
        for weeks in (8, 35, 77)
    ]
    says = "the old lose at strengths of 0.25, 0.5 and 0.9, for 8, 35 and 77 weeks"
    yield numerically(says, max(gains) < 0)
