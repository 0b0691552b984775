"""The rational-expectations equilibrium: a forecast that the choices it induces make true."""

import math
from copy import copy
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from epiecon.errors import ConvergenceError, ParameterError
from epiecon.young_old import household, population
from epiecon.young_old.fixed_point import anderson, implicit_steps
from epiecon.young_old.household import INFECTED, OUTSIDE, UTILITY, Array
from epiecon.young_old.policy import YoungOldPolicy
from epiecon.young_old.population import RISK_FLOOR

if TYPE_CHECKING:
    from epiecon.young_old.economy import YoungOldEconomy

YEAR = 52
# The long run is this many weeks after the vaccine, when the last patients have left hospital.
AFTERMATH = 22
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Solution:
    """A forecast, and the plans, values and population that follow from it."""

    problem: "Problem"
    forecast: Array
    miss: Array
    plans: Array
    prices: Array
    altruism: Array
    values: Array
    masses: Array
    risk: Array

    @property
    def welfare(self) -> float:
        """The value of being healthy in the first week, averaged over the population."""
        return float(self.problem.sizes @ self.values[0, :, household.WELFARE, household.HEALTHY])


class Problem:
    """An economy under a policy, as a map from a forecast to what then happens.

    A forecast holds the logarithm of each week's risk (for each age, if they mix selectively),
    and then of each week's patients, if beds are limited.
    """

    def __init__(
        self, economy: "YoungOldEconomy", policy: YoungOldPolicy, *, reacts: bool = True
    ) -> None:
        self.economy, self.policy, self.reacts = economy, policy, reacts
        self.rounds = 0
        self.sizes = np.array([1 - economy.old_share, economy.old_share])
        self.risky_weeks = economy.vaccine_week - 1
        self.long_run = economy.vaccine_week + AFTERMATH
        self.weeks = max(
            self.long_run, YEAR, policy.lockdown_weeks or 0, len(policy.weekly_penalties)
        )
        self.risk_columns = 2 if economy.mixing else 1
        self.discounts = economy.discount * np.array(economy.survival)
        self.quarantine = np.array([economy._penalty("quarantine", k) for k in policy.quarantine])
        self.penalties = self.by_state(self._lockdown())
        self.riskless_plans = self._plans_without_risk(self.penalties)
        nothing = np.zeros((1, 2, 1))
        self.normal = household.choose_each(economy._tastes, nothing, nothing)[0, :, 0]
        self.normal_values = self.normal[:, UTILITY] / (1 - self.discounts)

        space = self.sizes * self.normal[:, OUTSIDE]
        derived = {
            "beds": math.inf if economy.beds is None else economy.beds,
            "space": space / space.sum(),
            "testing": policy.testing,
            "discount": self.discounts,
        }

        def floats(names: tuple[str, ...]) -> list:
            found = (derived[name] if name in derived else getattr(economy, name) for name in names)
            return [tuple(map(float, one)) if np.ndim(one) else float(one) for one in found]

        self.prospects = household.Prospects._make(floats(household.Prospects._fields))
        self.disease = population.Disease._make(
            [*floats(population.Disease._fields[:-1]), int(self.risky_weeks)]
        )

    def _lockdown(self) -> Array:
        policy, lockdown = self.policy, np.zeros((self.weeks, 2))
        weeks = self.risky_weeks if policy.lockdown_weeks is None else policy.lockdown_weeks
        lockdown[:weeks] = [self.economy._penalty("lockdown", k) for k in policy.lockdown]
        lockdown[: len(policy.weekly_penalties)] += np.reshape(policy.weekly_penalties, (-1, 2))
        return lockdown

    def by_state(self, lockdown: Array) -> Array:
        """Give each state's penalty. Quarantine tops up what altruism and the lockdown do."""
        penalties = np.zeros((self.weeks, 2, 4))
        penalties[: len(lockdown)] = lockdown[:, :, None]
        confined = self.quarantine - self.economy.altruism
        penalties[:, :, INFECTED] = np.maximum(penalties[:, :, INFECTED], confined)
        return penalties

    def _plans_without_risk(self, penalties: Array) -> Array:
        weights = self.reacts * (penalties + self.economy.altruism * (np.arange(4) == INFECTED))
        return household.choose_each(self.economy._tastes, weights, 0 * weights)

    def under(self, lockdown: Array) -> "Problem":
        """Give the same problem with other weekly penalties, redoing only the changed weeks."""
        other = copy(self)
        other.penalties, other.riskless_plans = self.by_state(lockdown), self.riskless_plans.copy()
        changed = (other.penalties != self.penalties).any((1, 2))
        other.riskless_plans[changed] = self._plans_without_risk(other.penalties[changed])
        return other

    def forecast_of(self, risk: Array, patients: Array) -> Array:
        logs = np.log(risk[: self.risky_weeks, : self.risk_columns] + RISK_FLOOR).ravel()
        if (beds := self.economy.beds) is None:
            return logs
        return np.append(logs, np.log(patients[: self.weeks] + beds / 20))

    def first_guess(self) -> Array:
        return self.forecast_of(np.full((self.weeks, 2), 0.01), np.zeros(self.weeks))

    def _expectations(self, forecast: Array) -> tuple[Array, Array]:
        levels, split = np.exp(np.clip(forecast, -50, 0.01)), self.risky_weeks * self.risk_columns
        risk, served = np.zeros((self.weeks, 2)), np.ones((self.weeks, 1))
        risk[: self.risky_weeks] = levels[:split].reshape(-1, self.risk_columns)
        if (beds := self.economy.beds) is not None:
            served[:, 0] = beds / np.maximum(levels[split:] - beds / 20, beds)
        return np.maximum(risk - RISK_FLOOR, 0), served * self.economy.fatality + 1 - served

    def respond(self, forecast: Array) -> Solution:
        """Solve backward for the plans that suit `forecast`, and run them forward."""
        self.rounds += 1
        expected, fatality = self._expectations(forecast)
        plans = self.riskless_plans.copy()
        prices, altruism = np.zeros((2, self.weeks, 2, 4))
        values = np.empty((self.weeks + 1, 2, 2, 5))
        # Nobody is still ill by the end, so all states can close at the no-disease value.
        values[-1] = self.normal_values[:, None, None]
        inputs = (self.economy._tastes, self.prospects, expected, fatality, self.penalties)
        household.look_ahead(*inputs, self.reacts, plans, prices, altruism, values)
        masses, risk = self.run(plans, expected)
        miss = self.forecast_of(risk, masses[:, :, population.SEVERE].sum(1)) - forecast
        return Solution(self, forecast, miss, plans, prices, altruism, values, masses, risk)

    def run(self, plans: Array, expected: Array | None = None) -> tuple[Array, Array]:
        """Give the masses and the risk that follow from `plans`."""
        masses, risk = np.zeros((self.weeks + 1, 2, 8)), np.empty((self.weeks, 2))
        masses[0, :, population.COVID] = self.economy.seed * self.sizes
        masses[0, :, population.HEALTHY] = (1 - self.economy.seed) * self.sizes
        expected = np.empty((0, 2)) if expected is None else expected
        outside = plans[..., OUTSIDE].copy()
        population.run_forward(self.disease, 0, outside, expected, masses, risk)
        return masses, risk

    def miss(self, forecast: Array) -> Array:
        return self.respond(forecast).miss


def solve(problem: Problem, guess: Array | None = None) -> Solution:
    """Find an equilibrium, or raise `ConvergenceError`."""
    guess = problem.first_guess() if guess is None else guess
    try:
        forecast = anderson(problem.miss, guess, TOLERANCE)
    except ConvergenceError:
        try:
            forecast = implicit_steps(problem.miss, guess, TOLERANCE)
        except ConvergenceError as error:
            beds = problem.economy.beds
            hint = "" if beds is None else f" with beds={beds:g}; more beds make it easier"
            raise ConvergenceError(f"the equilibrium did not converge{hint} ({error})") from None
    solution = problem.respond(forecast)
    chances = solution.plans[:, :, :2, OUTSIDE].max(2) * (solution.risk + problem.economy.cold_risk)
    if chances.max() > 1:
        raise ParameterError("infectiousness and cold_risk put the weekly chance of fever above 1")
    return solution
