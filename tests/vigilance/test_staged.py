import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from epiecon.errors import ParameterError
from epiecon.vigilance.staged import STAGES, StagedSIR
from epiecon.vigilance.stochastic import extinction_chance, simulate_outbreaks, simulated_cases
from epiecon.vigilance.theory import hidden as theory
from epiecon.vigilance.theory.primitives import L, beta, gamma, v, w

MIXED = StagedSIR(beta=0.7, phi=0.75, careless=0.3, asymptomatic_infectiousness=0.2)
SYMBOLS = {
    beta: MIXED.beta,
    gamma: MIXED.game.gamma,
    L: MIXED.loss,
    theory.m: MIXED.careless,
    theory.alpha: MIXED.asymptomatic_share,
    theory.zeta: MIXED.asymptomatic_infectiousness,
    **dict(zip([theory.d_E, theory.d_P, theory.d_Y, theory.d_A], MIXED.durations, strict=True)),
}


def test_r0_matches_the_next_generation_matrix():
    assert MIXED.r0 == pytest.approx(float(theory.REPRODUCTION["r0"].subs(SYMBOLS)))


def test_without_vigilance_the_final_size_obeys_the_sir_relation():
    model = StagedSIR(beta=0.5, phi=1, careless=0.3, fatality=0.05)
    end = model.path([2000], initial=1e-8).iloc[0]
    assert -math.log(end.susceptible) == pytest.approx(model.r0 * (1 - end.susceptible), rel=1e-5)
    assert end.dead == pytest.approx(0.05 * 0.6 * (1 - end.susceptible), rel=1e-5)


def test_with_isolation_it_is_the_vigilance_game():
    model, hidden = StagedSIR(), np.array([0, 1e-6, 1e-3, 0.2])
    np.testing.assert_allclose(model.vigilance(hidden, 0.1), model.game.vigilance(hidden))
    np.testing.assert_allclose(model.risk(hidden, 0.1), model.game.passing_rate(hidden) * hidden)
    np.testing.assert_allclose(model.elasticity(hidden, 0.1), [1, 1, model.phi, model.phi])


@pytest.mark.parametrize(("hidden", "sick"), [(1e-3, 4e-3), (0, 0.01), (1e-6, 1e-6)])
def test_vigilance_is_a_best_reply_to_itself(hidden, sick):
    chosen = MIXED.vigilance(hidden, sick)
    cost = theory.cost.subs(SYMBOLS | {theory.H: hidden, theory.Y: sick, w: chosen})
    best = minimize_scalar(lambda own: float(cost.subs(v, own)), bounds=(0, 500))
    assert chosen == pytest.approx(best.x, abs=1e-4)


def test_the_elasticity_matches_the_theorem_and_a_finite_difference():
    hidden, sick, nudge = 1e-3, 4e-3, 1 + 1e-6
    risk = MIXED.risk(hidden, sick)
    measured = math.log(MIXED.risk(nudge * hidden, nudge * sick) / risk) / math.log(nudge)
    share = MIXED.beta * MIXED.game.filter(MIXED.vigilance(hidden, sick)) ** 2 * hidden / risk
    derived = float(theory.ELASTICITY["slope"].subs(SYMBOLS | {theory.theta: share}))
    assert [measured, MIXED.elasticity(hidden, sick)] == pytest.approx([derived] * 2, rel=1e-5)


@settings(derandomize=True, deadline=None, max_examples=20)
@given(
    passing=st.floats(0, 4),
    phi=st.floats(0.2, 1),
    careless=st.floats(0, 1),
    silent=st.floats(0, 1),
    seed=st.floats(1e-9, 0.9),
)
def test_people_are_conserved(passing, phi, careless, silent, seed):
    model = StagedSIR(beta=passing, phi=phi, careless=careless, asymptomatic_share=silent)
    path = model.path(np.arange(0, 200, 5), seed)
    np.testing.assert_allclose(path[list(STAGES)].sum(axis=1), 1, atol=1e-7)
    assert path.susceptible.diff().max() < 1e-8
    outbreaks = simulate_outbreaks(model, seed=0, population=500, days=30, runs=5)
    assert (outbreaks.counts >= 0).all()
    assert (outbreaks.counts[:, : len(STAGES)].sum(axis=1) == 500).all()
    run = outbreaks.to_frame(4)
    assert (-run.susceptible.diff()[1:]).tolist() == run.infections[:-1].tolist()


def test_the_seed_fixes_the_draws():
    first, again, other = (simulated_cases(0.8, seed=seed, days=50) for seed in (1, 1, 2))
    assert first.equals(again) and not first.equals(other)


def test_a_huge_population_converges_at_first_order_in_the_step():
    size, expected = 10**14, MIXED.path([39], 1e-4).symptomatic.iloc[0]
    gaps = []
    for steps in (4, 8, 16):
        outbreaks = simulate_outbreaks(
            MIXED, seed=0, population=size, exposed=size // 10**4, days=40, steps_per_day=steps
        )
        gaps.append(outbreaks.to_frame().symptomatic.iloc[-1] / size - expected)
    assert [gaps[0] / gaps[1], gaps[1] / gaps[2]] == pytest.approx([2, 2], rel=0.1)


def test_a_total_lockdown_stops_infections_on_its_days():
    outbreaks = simulate_outbreaks(
        StagedSIR(), seed=0, exposed=1000, days=15, beta_factor=lambda day: not 5 <= day < 10
    )
    infections = outbreaks.cases(measure="infections").to_numpy()
    assert np.flatnonzero(infections[1:] == 0).tolist() == [4, 5, 6, 7, 8]


def test_extinction_solves_the_derived_equation():
    chance = extinction_chance(MIXED)
    fails = theory.EXTINCTION["fails"].subs(SYMBOLS | {theory.p: 1 - chance})
    assert chance < 1 and float(fails) == pytest.approx(chance)
    assert extinction_chance(MIXED, exposed=3) == pytest.approx(chance**3)
    assert extinction_chance(MIXED, steps_per_day=1000) == pytest.approx(chance, abs=1e-3)
    assert extinction_chance(StagedSIR(beta=0.5)) == extinction_chance(StagedSIR(beta=0)) == 1


def test_simulated_extinction_matches_the_theory_for_its_step():
    runs = 10_000
    died = simulate_outbreaks(MIXED, seed=0, exposed=1, days=90, runs=runs, steps_per_day=1).extinct
    chance = extinction_chance(MIXED, steps_per_day=1)
    margin = 3 * math.sqrt(chance * (1 - chance) / runs)
    assert abs(died.mean() - chance) < margin < abs(died.mean() - extinction_chance(MIXED))


@pytest.mark.parametrize(
    ("name", "attempt"),
    [
        ("phi", lambda: StagedSIR(phi=math.nan)),
        ("exposed_days", lambda: StagedSIR(exposed_days=0)),
        ("careless", lambda: StagedSIR(careless=2)),
        ("times", lambda: MIXED.path([2, -1])),
        ("initial", lambda: MIXED.path([1], initial=-1)),
        ("seed", lambda: simulate_outbreaks(MIXED, seed=None)),
        ("exposed", lambda: simulate_outbreaks(MIXED, seed=0, population=5)),
        ("runs", lambda: simulate_outbreaks(MIXED, seed=0, runs=10**8)),
        ("beta_factor", lambda: simulate_outbreaks(MIXED, seed=0, beta_factor=lambda day: -1)),
        ("steps_per_day", lambda: simulate_outbreaks(StagedSIR(exposed_days=0.1), seed=0)),
        ("run", lambda: simulate_outbreaks(MIXED, seed=0, days=1).cases(run=1)),
        ("measure", lambda: simulate_outbreaks(MIXED, seed=0, days=1).across_runs("sick")),
    ],
)
def test_bad_input_is_named(name, attempt):
    with pytest.raises(ParameterError, match=name):
        attempt()
