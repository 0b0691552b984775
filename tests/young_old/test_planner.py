"""The optimal lockdown, checked on full equilibria."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from epiecon import YoungOldPolicy
from epiecon.young_old import experiments, household, planner, population
from epiecon.young_old.experiments import BASELINE, deaths, gain, optimum
from epiecon.young_old.theory import policies


def outcome_of(levels):
    return BASELINE.equilibrium(YoungOldPolicy(weekly_penalties=np.expm1(levels)))


@pytest.mark.parametrize("factor", [0.95, 1.05])
@pytest.mark.parametrize("age", [0, 1])
@pytest.mark.parametrize("weeks", [slice(1), slice(1, 26), slice(26, 60), slice(60, 77), slice(77)])
def test_perturbing_the_optimum_lowers_welfare(weeks, age, factor):
    levels = np.log1p(optimum(BASELINE).policy.weekly_penalties)
    levels[weeks, age] *= factor
    assert gain(outcome_of(levels)) < gain(optimum(BASELINE))


def test_the_true_gradient_is_that_of_full_equilibria():
    levels = np.full((77, 2), 0.1)
    direction = np.random.default_rng(0).normal(size=levels.shape)
    gradient = planner.true_gradient(levels, outcome_of(levels)._solution)
    up, down = (gain(outcome_of(levels + step * direction)) for step in (1e-3, -1e-3))
    assert np.sum(gradient * direction) == pytest.approx((up - down) / 2e-3, rel=1e-3)


def test_summing_utility_forward_gives_the_value_found_backward():
    levels = np.full((77, 2), 0.1)
    solution = outcome_of(levels)._solution
    start, first_cases = solution.wellbeing[0], solution.problem.start[:, population.COVID]
    seeded = first_cases @ (start[:, household.HEALTHY] - start[:, household.INFECTED])
    # The forward sum also counts the first cases, who are worse off by about this much.
    assert planner._frozen(levels, solution)[0] == pytest.approx(
        solution.welfare - seeded, abs=1e-3
    )


@pytest.mark.parametrize("shown", [True, False])
def test_progress_goes_to_standard_output_on_request(capsys, shown):
    tests = YoungOldPolicy(testing=(0.2, 0.2))
    best = replace(BASELINE, vaccine_week=10).optimal_lockdown(tests, progress=shown)
    printed = capsys.readouterr()
    assert ("welfare" in printed.out, printed.err) == (shown, "")
    assert best.policy.testing == tests.testing
    assert len(best.policy.weekly_penalties) == 9


def test_the_derived_penalty_is_the_best_one_for_the_solver_s_household():
    harm = 0.7

    def loss(penalty):
        week = BASELINE.week("young", weight=penalty)
        return harm * week["outside"] / 112 - week["utility"]

    found = minimize_scalar(loss, bounds=(0, 3)).x
    point = {policies.X: harm, policies.a: BASELINE.week("young", weight=found)["outside"] / 112}
    assert float(policies.PENALTY["best"].subs(point)) == pytest.approx(found, abs=1e-4)


def test_the_frontier_trades_output_for_lives_and_no_fixed_lockdown_beats_it():
    frontier = experiments.steady_frontier()
    assert frontier.deaths.is_monotonic_increasing
    assert frontier.output_loss.is_monotonic_decreasing
    for name in ("Benchmark", "Strict and short", "Mild and long", "Old only"):
        one = experiments.experiment(name)
        assert ((frontier.deaths <= deaths(one)) & (frontier.output_loss <= one.output_loss)).any()
