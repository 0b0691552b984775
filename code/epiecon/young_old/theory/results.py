"""The numerical results of Brotherhood et al., checked on the reconstructed model."""

from collections.abc import Iterator
from dataclasses import replace

from epiecon.proofs import Status, Step, claim, numerically
from epiecon.young_old.experiments import (
    BASELINE,
    POLICIES,
    VARIANTS,
    deaths,
    experiment,
    gain,
    optimum,
    rescaled,
    solved,
    stretched,
)
from epiecon.young_old.replication import compare


def _misses(*columns: str) -> list[str]:
    return [row for name in columns for row, agrees in compare(name).agrees.items() if not agrees]


@claim(
    id="ages-benchmark",
    source="Brotherhood et al., the table of benchmark results",
    chapter=15,
    status=Status.NUMERICAL,
    statement="The table reproduces. Voluntary caution cuts deaths by about three quarters, and "
    "the old's by about four fifths, which is the slides' headline of 80%.",
)
def BENCHMARK() -> Iterator[Step]:
    yield numerically(
        "every entry agrees", not _misses("Benchmark", "Epidemiological", "No disease")
    )
    careful, careless = experiment("Benchmark"), experiment("Epidemiological")
    cuts = [1 - deaths(careful, age) / deaths(careless, age) for age in ("all", "old")]
    yield numerically("the cuts are 74% and 82%", [round(cut, 2) for cut in cuts] == [0.74, 0.82])


@claim(
    id="ages-dynamic-externality",
    source="Brotherhood et al., the dynamic externality",
    chapter=15,
    status=Status.NUMERICAL,
    statement="More careful young people cost old lives if the vaccine takes ten years, and save "
    "them if it takes 78 weeks. Even then, wholly careless young people would leave fewer of the "
    "old dead, though more people in all. Scaling the young's price of going out is our design.",
)
def DYNAMIC_EXTERNALITY() -> Iterator[Step]:
    def toll(week: int, caution: float, age: str = "old") -> float:
        return deaths(solved(replace(BASELINE, vaccine_week=week, caution=(caution, 1))), age)

    yield numerically("with a late vaccine, doubled caution costs", toll(520, 2) > toll(520, 1))
    yield numerically("with an early one it saves", toll(78, 2) < toll(78, 1))
    yield numerically("no caution saves old lives", toll(78, 0) < toll(78, 1))
    yield numerically("and costs more young ones", toll(78, 0, "all") > toll(78, 1, "all"))


@claim(
    id="ages-testing",
    source="Brotherhood et al., the table of tests and quarantines",
    chapter=16,
    status=Status.NUMERICAL,
    statement="The table reproduces, with a dollar value of output fitted to it. Testing every "
    "fever nearly halves deaths; with quarantine it ends the epidemic, and the young suffice.",
)
def TESTING() -> Iterator[Step]:
    columns = [name for name in POLICIES if name.startswith("Test")]
    yield numerically("every entry agrees", not _misses(*columns))
    left = {name: deaths(experiment(name)) / deaths(experiment("Benchmark")) for name in columns}
    yield numerically("testing leaves 50% to 60% of deaths", 0.5 < left["Test all"] < 0.6)
    yield numerically("isolating the young leaves under 1%", left["Test young, isolate"] < 0.01)


@claim(
    id="ages-lockdowns",
    source="Brotherhood et al., the three fixed lockdowns",
    chapter=16,
    status=Status.NUMERICAL,
    statement="A strict and short lockdown hurts the young, a lockdown of the old hurts the old, "
    "and a mild and long one helps both. None saves a quarter of the dead, yet all beat the "
    "epidemiological version. Their strengths and lengths were chosen to fit the slides.",
)
def LOCKDOWNS() -> Iterator[Step]:
    short, mild, old = all_three = [
        experiment(name) for name in ("Strict and short", "Mild and long", "Old only")
    ]
    yield numerically("the young lose from the short one", gain(short, "young") < 0)
    yield numerically("the old lose from their own", gain(old, "old") < 0)
    yield numerically(
        "both gain from the mild one", min(gain(mild, "young"), gain(mild, "old")) > 0
    )
    floor, careless = 0.75 * deaths(experiment("Benchmark")), gain(experiment("Epidemiological"))
    yield numerically("most deaths remain", all(deaths(one) > floor for one in all_three))
    yield numerically("all beat doing as usual", all(gain(one) > careless for one in all_three))


@claim(
    id="ages-optimal",
    source="Brotherhood et al., the optimal lockdown",
    chapter=16,
    status=Status.NUMERICAL,
    statement="The best lockdown that we find starts strict and eases until the vaccine. It cuts "
    "deaths about 80-fold (the slides round to 100), costs 8% of first-year GDP and helps both "
    "ages. It penalizes the old too, yet they go out more than with no policy.",
)
def OPTIMAL() -> Iterator[Step]:
    best, benchmark = experiment("Optimal"), experiment("Benchmark")
    agree = _misses("Optimal") == ["GDP at peak", "Cost per life"]
    yield numerically("all but two entries agree with the slides", agree)
    yield numerically("deaths fall 80- to 90-fold", 80 < deaths(benchmark) / deaths(best) < 90)
    yield numerically("both ages gain", min(gain(best, "young"), gain(best, "old")) > 0)
    nearby = [gain(solved(BASELINE, rescaled(scale))) for scale in (0.98, 1.02)]
    yield numerically("scaling it by 2% either way lowers welfare", max(nearby) < gain(best))
    eases = best.to_frame("young").penalty.diff().dropna() < 0.01
    yield numerically("the young's penalty eases", eases.all())
    freed = best.to_frame("old").hours_healthy - benchmark.to_frame("old").hours_healthy
    yield numerically("the old go out more in weeks 5 to 77", (freed.loc[5:77] > 0).all())


@claim(
    id="ages-extensions",
    source="Brotherhood et al., beds, mixing, telework and a later vaccine",
    chapter=16,
    status=Status.NUMERICAL,
    statement="Scarce beds make the lockdown slightly more valuable. Separating the ages half the "
    "time cuts deaths by 8% (the slides report 10%). Without telework the lockdown costs far more "
    "output, and with a vaccine 20 years off, suppression is not worth its cost. The slides give "
    "no settings for these, so the rules for beds and mixing are ours.",
)
def EXTENSIONS() -> Iterator[Step]:
    best, scarce = optimum(BASELINE), solved(VARIANTS["20 beds per 100,000"], rescaled())
    yield numerically("the gain is larger with few beds", gain(scarce) > gain(best))
    cut = 1 - deaths(solved(VARIANTS["Ages half apart"])) / deaths(solved(BASELINE))
    yield numerically("separation cuts deaths by 8%", round(cut, 2) == 0.08)
    loss = optimum(VARIANTS["No telework"]).output_loss
    yield numerically("the loss more than doubles without telework", loss > 2 * best.output_loss)
    late = solved(replace(BASELINE, vaccine_week=1040), stretched(1040))
    yield numerically("suppressing for 20 years lowers welfare", gain(late) < 0)
