"""An economy under a policy, as a map from a forecast to what then happens."""

import math
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from epiecon.errors import ParameterError
from epiecon.young_old import forecasts, household, illness, population
from epiecon.young_old.household import FEVER, HEALTHY, INFECTED, OUTSIDE, SEVERE, UTILITY, Array
from epiecon.young_old.parameters import YEAR, Parameters
from epiecon.young_old.policy import YoungOldPolicy

_NUDGE = 1e-6
# Trial forecasts are run in batches of about this many weeks in all, which stay in the cache.
_BATCH = 8000


class Problem:
    """Everything that does not depend on the forecast.

    The arrays reach the long run, the end of the policy, and `weeks` if that is later. Beyond them
    nothing changes but the course of old cases, whose value is known exactly. So their length
    does not affect the answer. If nobody `reacts`, everyone keeps their normal hours.
    """

    def __init__(
        self, economy: Parameters, policy: YoungOldPolicy, *, reacts: bool = True, weeks: int = 0
    ) -> None:
        self.economy, self.policy, self.reacts = economy, policy, reacts
        self.rounds = 0
        self.sizes = np.array([1 - economy.old_share, economy.old_share])
        self.risky_weeks = economy.vaccine_week - 1
        self.long_run = illness.long_run(economy)
        lockdown = self._lockdown()
        self.weeks = max(self.long_run, YEAR, len(lockdown), weeks)

        nothing = np.zeros((1, 2, 1))
        self.normal = household.choose_each(economy._tastes, nothing, nothing)[0, :, 0]
        discounts = economy.discount * np.array(economy.survival)
        self.normal_values = self.normal[:, UTILITY] / (1 - discounts)
        derived = {
            "beds": math.inf if economy.beds is None else economy.beds,
            "sizes": self.sizes,
            "testing": policy.testing,
            "discount": discounts,
            "normal_utility": self.normal[:, UTILITY],
        }

        def floats(names: tuple[str, ...]) -> list:
            found = (derived[name] if name in derived else getattr(economy, name) for name in names)
            return [tuple(map(float, one)) if np.ndim(one) else float(one) for one in found]

        self.prospects = household.Prospects._make(floats(household.Prospects._fields))
        self.disease = population.Disease._make(
            [*floats(population.Disease._fields[:-1]), int(self.risky_weeks)]
        )
        self.start = self._first_week()
        self.known_altruism = economy.altruism * (np.arange(4) == INFECTED)
        # Quarantine tops up what altruism does.
        self.confinement = np.maximum(self._penalties("quarantine") - economy.altruism, 0)
        self._impose(lockdown)

    def _penalties(self, name: str) -> Array:
        try:
            return np.array([self.economy.penalty(each) for each in getattr(self.policy, name)])
        except ParameterError as error:
            raise ParameterError(f"{name}: {error}") from None

    def _lockdown(self) -> Array:
        """Give each age's penalty in each week, up to the last week that has one."""
        policy = self.policy
        weeks = self.risky_weeks if policy.lockdown_weeks is None else policy.lockdown_weeks
        lockdown = np.zeros((max(weeks, len(policy.weekly_penalties)), 2))
        lockdown[:weeks] = self._penalties("lockdown")
        lockdown[: len(policy.weekly_penalties)] += np.reshape(policy.weekly_penalties, (-1, 2))
        return lockdown[: np.flatnonzero(lockdown.any(1)).max(initial=-1) + 1]

    def _first_week(self) -> Array:
        """Share the first cases between the ages as infections fall, by their time outside."""
        cases, exposure = self.economy.initial, self.sizes * self.normal[:, OUTSIDE]
        # If that would be more than all of one age, the other has the rest.
        first = np.clip(cases * exposure / exposure.sum(), cases - self.sizes[::-1], self.sizes)
        masses = np.zeros((2, len(population.COMPARTMENTS)))
        masses[:, population.COVID], masses[:, population.HEALTHY] = first, self.sizes - first
        return masses

    def _impose(self, lockdown: Array) -> None:
        """Find the plans with no risk. One more week, with no lockdown, stands for all later."""
        self.penalties = self.by_state(lockdown, self.weeks + 1)
        weights = self.penalties + self.known_altruism
        self.riskless_plans = household.choose_each(
            self.economy._tastes, self.reacts * weights, 0 * weights
        )
        self.riskless_flows = self.flows(self.riskless_plans, weights)
        self.closing = self.lasting_values(self.riskless_flows[-1])

    def under(self, lockdown: Array) -> "Problem":
        """Give the same problem with other weekly penalties."""
        other = copy(self)
        other._impose(lockdown)
        return other

    def by_state(self, lockdown: Array, weeks: int) -> Array:
        """Give each state's penalty. A known case obeys the stricter of lockdown and quarantine."""
        penalties = np.zeros((weeks, 2, 4))
        penalties[: len(lockdown)] = lockdown[:, :, None]
        penalties[:, :, INFECTED] = np.maximum(penalties[:, :, INFECTED], self.confinement)
        return penalties

    def flows(self, plans: Array, weights: Array) -> Array:
        """Give each plan's utility with a weight on home, less that of a normal week."""
        at_home = weights * np.log1p(-plans[..., OUTSIDE])
        return plans[..., UTILITY] - self.normal[:, None, UTILITY] + at_home

    def lasting_values(self, flows: Array) -> Array:
        """Give each state's value when its `flows` last forever, with no risk and beds for all."""
        economy, values = self.economy, np.zeros((2, 5))
        dying = economy.discount * illness.weekly_deaths(economy) * self.normal_values
        by_stage = np.column_stack([flows[:, INFECTED], -self.normal[:, UTILITY] - dying])
        weeks = illness.weeks_ill(economy, economy.discount)
        values[:, [INFECTED, SEVERE]] = (weeks @ by_stage[:, :, None])[:, :, 0]
        return values

    def respond(self, forecast: Array) -> "Response":
        """Solve backward for the plans that suit `forecast`, and run them forward."""
        self.rounds += 1
        expected, served = forecasts.unpack(self.disease, forecast[None], self.weeks)
        plans, flows = self.riskless_plans.copy(), self.riskless_flows.copy()
        prices, values = np.zeros(flows.shape), np.empty((self.weeks + 1, 2, 5))
        values[-1] = self.closing
        # A fever in the vaccine's first week may still be Covid.
        choosing = self.penalties[: self.reacts * (self.risky_weeks + 1)]
        inputs = (self.economy._tastes, self.prospects, expected[0], served[0], choosing)
        household.look_ahead(*inputs, plans, flows, prices, values)
        hours = plans[None, : self.risky_weeks, :, :, OUTSIDE].copy()
        miss = self._outcomes(hours, expected)[0] - forecast
        return Response(self, forecast, miss, expected[0], served[0], plans, flows, prices, values)

    def _outcomes(self, hours: Array, expected: Array) -> Array:
        return forecasts.pack(
            self.disease, *population.run_each(self.disease, self.start, hours, expected)
        )

    def miss(self, forecast: Array) -> Array:
        return self.respond(forecast).miss

    def jacobian(self, forecast: Array) -> Array:
        """Differentiate the miss, by nudging each entry while choices follow their tangents."""
        tangent = self.respond(forecast).tangent()

        def outcomes(trials: Array) -> Array:
            expected, served = forecasts.unpack(self.disease, trials, self.weeks)
            hours = household.hours_nearby(self.prospects, expected, served, tangent)
            return self._outcomes(hours, expected)

        identity = np.eye(len(forecast))
        trials = np.vstack([forecast, forecast + _NUDGE * identity])
        batches = np.array_split(trials, math.ceil(len(trials) / max(_BATCH // self.weeks, 4)))
        found = np.vstack([outcomes(batch) for batch in batches])
        return (found[1:] - found[0]).T / _NUDGE - identity

    def run(self, plans: Array) -> tuple[Array, Array]:
        """Give the masses and the risk that follow from `plans`, and the masses one week later."""
        masses, risk = np.empty((len(plans) + 1, 2, 8)), np.empty((len(plans), 2))
        masses[0], outside = self.start, plans[..., OUTSIDE].copy()
        population.run_forward(self.disease, 0, outside, np.empty((0, 2)), masses, risk)
        return masses, risk


@dataclass(frozen=True)
class Response:
    """The plans that suit a forecast, and its `miss`. They are an equilibrium if that is zero.

    `flows` and `values` guide decisions, so they count the policy's penalty on going out.
    """

    problem: Problem
    forecast: Array
    miss: Array
    expected: Array
    served: Array
    plans: Array
    flows: Array
    prices: Array
    values: Array

    @cached_property
    def beliefs(self) -> Array:
        """The chance that an untested fever is Covid."""
        earlier = np.zeros(self.flows.shape[:2])
        earlier[1 : len(self.expected) + 1] = self.expected
        return earlier / (earlier + self.problem.economy.cold_risk)

    @cached_property
    def altruism(self) -> Array:
        """The weight that each state puts on staying home for the sake of others."""
        feverish = self.beliefs[:, :, None] * (np.arange(4) == FEVER)
        return self.problem.economy.altruism * feverish + self.problem.known_altruism

    @cached_property
    def wellbeing(self) -> Array:
        """Each state's whole value, without the penalty, since nobody pays it."""
        problem = self.problem
        flows, values = problem.flows(self.plans, self.altruism), np.empty(self.values.shape)
        values[-1] = problem.lasting_values(flows[-1])
        inputs = (problem.economy._tastes, problem.prospects, self.expected, self.served)
        household.look_ahead(*inputs, problem.penalties[:0], self.plans, flows, self.prices, values)
        return values + problem.normal_values[:, None]

    @property
    def welfare(self) -> float:
        """The value of being healthy in the first week, averaged over the population."""
        return float(self.problem.sizes @ self.wellbeing[0, :, HEALTHY])

    def tangent(self) -> household.Tangent:
        problem, outside = self.problem, self.plans[..., OUTSIDE].copy()
        slopes = np.zeros(outside.shape)
        if problem.reacts:
            choosers = np.s_[: problem.risky_weeks + 1, :, :INFECTED]
            weights, prices = (problem.penalties + self.altruism)[choosers], self.prices[choosers]
            nudges = _NUDGE * (1 + np.abs(prices) + weights)
            nudged = household.choose_each(problem.economy._tastes, weights.copy(), prices + nudges)
            slopes[choosers] = (nudged[..., OUTSIDE] - outside[choosers]) / nudges
        return household.Tangent(
            outside,
            slopes,
            np.log1p(-outside),
            self.altruism,
            self.prices,
            self.flows,
            self.values[-1],
        )
