"""One disease and one value of life, translated into each model's own parameters."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from epiecon.bayes_nash.dynamics import MultitypeSIR
from epiecon.cutoffs import CutoffGame
from epiecon.cutoffs.incomes import uniform_income
from epiecon.distancing import DistancingModel
from epiecon.errors import check_choice, check_range
from epiecon.sir import SIR
from epiecon.synthesis.course import DAYS, WEEKS, Course, play_daily
from epiecon.vigilance import BehavioralSIR
from epiecon.young_old import YoungOldEconomy
from epiecon.young_old.calibration import reproduction_number

MODELS = ("SIR", "Vigilance", "Unequal losses", "Cutoffs", "Foresight", "Planner", "Young and old")
# Brotherhood et al.'s economy fixes the length of an infection, the ages and their relative risk.
SLIDES = YoungOldEconomy()
RECOVERY = 1 / 7
AGE_SHARES = np.array([1 - SLIDES.old_share, SLIDES.old_share])
_DYING = (1 - SLIDES.severe_recovery) * np.array(SLIDES.fatality)
FATALITY_IF_SEVERE = _DYING / (_DYING + SLIDES.severe_recovery)
DISCOUNT = 0.05 / 365
# Chapter 10's incomes run from 1/6 to 11/6 of their mean.
INCOME_SPREAD = 5 / 6


@dataclass(frozen=True, kw_only=True)
class CommonDisease:
    """A disease that lasts a week, and people whose lives are worth `value_of_life` dollars.

    `fatality` is the population's mean, `consumption` is in dollars a day, and `initial` is the
    seed. The last three belong to single models: `phi` to the two vigilance games, and the
    dollars a day of `mask_cost` and `outing_gain` to the cutoff game.

    >>> disease = CommonDisease()
    >>> disease.loss, round(disease.run("SIR").peak_prevalence, 2)
    (30000.0, 0.17)
    """

    beta: float = 0.3
    fatality: float = 0.0075
    value_of_life: float = 4e6
    consumption: float = 45_000 / 365
    initial: float = 1e-4
    phi: float = 0.85
    mask_cost: float = 10
    outing_gain: float = 30

    def __post_init__(self) -> None:
        check_range("beta", self.beta, above=0, at_most=1)
        check_range("fatality", self.fatality, above=0, at_most=0.1)
        for name in ("value_of_life", "consumption", "mask_cost", "outing_gain"):
            check_range(name, getattr(self, name), above=0)
        check_range("initial", self.initial, above=0, below=1)
        check_range("phi", self.phi, above=0, below=1)

    @property
    def loss(self) -> float:
        """The mean loss from an infection, in dollars."""
        return self.fatality * self.value_of_life

    @property
    def fatality_by_age(self) -> np.ndarray:
        """The young's and the old's, in Brotherhood et al.'s ratio and with the common mean."""
        risks = (1 - np.array(SLIDES.mild_recovery)) * FATALITY_IF_SEVERE
        return risks * self.fatality / (AGE_SHARES @ risks)

    def vigilance(self) -> BehavioralSIR:
        """Give the model of Engle et al., in which everyone has the mean loss."""
        return BehavioralSIR(beta=self.beta, recovery=RECOVERY, phi=self.phi, loss=self.loss)

    def unequal_losses(self) -> MultitypeSIR:
        """Give the same game with two types, the young and the old."""
        return MultitypeSIR(
            beta=self.beta,
            recovery=RECOVERY,
            gamma=self.vigilance().gamma,
            losses=self.fatality_by_age * self.value_of_life,
            weights=AGE_SHARES,
            names=("young", "old"),
        )

    def cutoffs(self) -> CutoffGame:
        """Give the game on a day with no carriers. A person's income is her value of life."""
        chances = (math.sqrt(self.beta), math.sqrt(self.beta) / 2)
        mean = self.value_of_life
        return CutoffGame(
            alpha=0,
            delta=self.fatality,
            protection_cost=self.mask_cost,
            outing_gain=self.outing_gain,
            catch=chances,
            spread=chances,
            income=uniform_income(mean=mean, half_width=INCOME_SPREAD * mean),
        )

    def foresight(self) -> DistancingModel:
        """Give the model of Craig et al., with hospitals that never fill."""
        return DistancingModel(
            beta=self.beta,
            recovery=RECOVERY,
            discount=DISCOUNT,
            vaccine_rate=1 / DAYS[-1],
            death_utility=-DISCOUNT * self.value_of_life / self.consumption,
            fatality=(self.fatality, self.fatality),
        )

    def young_and_old(self) -> YoungOldEconomy:
        """Give the economy with no other cause of death, and the common R₀ and mean loss."""
        severity = self.fatality_by_age / FATALITY_IF_SEVERE
        discount = math.exp(-7 * DISCOUNT)
        # Utility is the log of consumption, so a life is worth its value in weeks of consumption.
        flow = (1 - discount) * self.value_of_life / (7 * self.consumption)
        victims = AGE_SHARES * self.fatality_by_age / self.fatality
        normal = victims @ [SLIDES.week(age)["utility"] for age in ("young", "old")]
        economy = replace(
            SLIDES,
            seed=self.initial,
            mild_recovery=tuple(1 - severity),
            survival=(1, 1),
            discount=discount,
            life_flow=SLIDES.life_flow + flow - normal,
            vaccine_week=WEEKS + 1,
        )
        excess = reproduction_number(economy) / (self.beta / RECOVERY)
        return replace(economy, infectiousness=economy.infectiousness / excess)

    def run(self, model: str) -> Course:
        """Run one model until the vaccine. The rows of `compare()` have the names."""
        check_choice("model", model, MODELS)
        return _run(self, model)

    def myopic(self, *, price: float, gamma: float, sides: int) -> Course:
        """Run people who buy a filter f for `price` × γ(f^(−1/γ) − 1) dollars a day.

        `gamma=math.inf` makes that −`price` × ln f. With `sides=2` the infected filter too.
        """
        check_range("price", price, above=0)
        check_choice("sides", sides, (1, 2))
        if gamma != math.inf:
            check_range("gamma", gamma, above=0)
        threshold, phi = price / (self.beta * self.loss), 1 / (1 + sides * gamma)

        def passing(prevalence: float) -> float:
            return self.beta * max(prevalence / threshold, 1) ** (phi - 1)

        return self._alike(play_daily(passing, RECOVERY, self.initial))

    def compare(self) -> pd.DataFrame:
        """Tabulate every model's epidemic."""
        return tabulate({model: self.run(model) for model in MODELS})

    def _alike(self, path: pd.DataFrame) -> Course:
        return Course(path=path, deaths=self.fatality * (1 - path.susceptible.iloc[-1]))

    def _aged(self, path: pd.DataFrame, infected: np.ndarray) -> Course:
        deaths = float(AGE_SHARES @ (self.fatality_by_age * infected))
        return Course(path=path, deaths=deaths, infected_by_age=tuple(infected.tolist()))


def tabulate(courses: dict[str, Course]) -> pd.DataFrame:
    """Give a row for each course. An elasticity that is not defined is None."""
    rows = {
        name: {
            "Peak": one.peak_prevalence,
            "Peak day": round(one.peak_time),
            "Infected": one.final_size,
            "Deaths per 1,000": 1000 * one.deaths,
            "Elasticity": one.elasticity,
        }
        for name, one in courses.items()
    }
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="Model"), dtype=object)


@lru_cache(maxsize=256)
def _run(disease: CommonDisease, model: str) -> Course:
    seed = disease.initial
    match model:
        case "SIR":
            return disease._alike(SIR(beta=disease.beta, recovery=RECOVERY).path(DAYS, seed))
        case "Vigilance":
            return disease._alike(disease.vigilance().path(DAYS, seed))
        case "Unequal losses":
            path = disease.unequal_losses().path(DAYS, seed)
            return disease._aged(path.to_frame(), 1 - path.susceptible.iloc[-1].to_numpy())
        case "Cutoffs":
            return disease._alike(_cutoff_path(disease))
        case "Foresight":
            return disease._alike(disease.foresight().equilibrium().simulate(seed).to_frame(DAYS))
        case "Planner":
            return disease._alike(disease.foresight().planner().simulate(seed).to_frame(DAYS))
    return _weekly_course(disease)


def _cutoff_path(disease: CommonDisease) -> pd.DataFrame:
    game = disease.cutoffs()

    def passing(prevalence: float) -> float:
        today = replace(game, alpha=prevalence).equilibrium()
        return today.transmission / (1 - prevalence)

    return play_daily(passing, RECOVERY, disease.initial)


def _weekly_course(disease: CommonDisease) -> Course:
    outcome = disease.young_and_old().equilibrium()
    everyone, young, old = (
        outcome.to_frame(age).iloc[: WEEKS + 1].set_axis(pd.Index(DAYS[::7], name="day"))
        for age in ("all", "young", "old")
    )
    columns = {
        "susceptible": everyone.healthy + everyone.fever_cold,
        "infected": everyone.cases,
        "incidence": everyone.incidence / 7,
    }
    escaped = np.array([(age.healthy + age.fever_cold).iloc[-1] for age in (young, old)])
    return disease._aged(pd.DataFrame(columns), 1 - escaped)
