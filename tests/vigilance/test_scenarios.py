import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.signal import find_peaks

from epiecon.errors import ParameterError
from epiecon.vigilance import swine_flu
from epiecon.vigilance.model import BehavioralSIR
from epiecon.vigilance.scenarios import (
    Lockdown,
    Scenario,
    Seasons,
    Vaccination,
    Variant,
    critical_lags,
    plateau,
)
from epiecon.vigilance.theory import policy as theory
from epiecon.vigilance.theory.primitives import phi, r
from epiecon.vigilance.theory.waves import WAVES

SLOW = BehavioralSIR(beta=0.3, recovery=1 / 7, phi=0.6)
# So large a loss keeps the plateau tiny, and S as good as frozen.
FROZEN, SPARK = replace(SLOW, loss=2e11), 1e-12


@pytest.mark.parametrize("model", [BehavioralSIR(), BehavioralSIR(belief="exact"), SLOW])
def test_with_nothing_switched_on_it_is_the_behavioral_model(model):
    expected = model.path(np.arange(301))
    path = Scenario(model=model).path(300)
    for column in ("susceptible", "infected", "incidence"):
        np.testing.assert_allclose(path[column], expected[column], rtol=1e-4)


@pytest.mark.parametrize("belief", ["one", "exact"])
def test_everything_at_once_matches_the_method_of_steps(belief):
    lag, seed = 12.33, 1e-5
    model = replace(SLOW, phi=0.85, belief=belief)
    changes = [
        Lockdown(start=40, days=25, cut=0.4),
        Seasons(amplitude=0.2, peak=30),
        Variant(midpoint=80, advantage=0.5),
    ]
    campaign = Vaccination(start=50, rate=0.004)
    scenario = Scenario(model=model, changes=changes, vaccination=campaign, lag=lag)

    def flows(t, state, past):
        season = 1 + 0.2 * math.cos(2 * math.pi * (t - 30) / 365)
        variant = 1 + 0.5 / (1 + 81 ** ((80 - t) / 60))
        today = replace(model, beta=0.3 * season * variant * (0.6 if 40 <= t < 65 else 1))
        infections = today.passing_rate(past(t - lag)[1], state[0]) * state[0] * state[1]
        return [-infections - 0.004 * (t >= 50), infections - state[1] / 7]

    state, past = [1 - seed, seed], lambda t: (1 - seed, seed)
    for n in range(9):
        span = (n * lag, (n + 1) * lag)
        piece = solve_ivp(flows, span, state, args=[past], dense_output=True, rtol=1e-8, atol=1e-13)
        state, past = piece.y[:, -1], piece.sol
    last = scenario.path(110, seed).iloc[-1]
    np.testing.assert_allclose([last.susceptible, last.infected], past(110), rtol=2e-4)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    beta=st.floats(0, 3),
    recovery=st.floats(0, 1),
    elasticity=st.floats(0.1, 1),
    belief=st.sampled_from(["one", "exact"]),
    cut=st.floats(0, 1),
    pace=st.floats(0, 0.1),
    lag=st.floats(0, 300),
    seed=st.floats(1e-9, 0.9),
)
def test_people_are_conserved(beta, recovery, elasticity, belief, cut, pace, lag, seed):
    path = Scenario(
        model=BehavioralSIR(beta=beta, recovery=recovery, phi=elasticity, belief=belief),
        changes=[Lockdown(start=20, days=30, cut=cut), Seasons(amplitude=0.3)],
        vaccination=Vaccination(start=10, rate=pace),
        lag=lag,
    ).path(200, seed)
    assert np.isfinite(path).all().all()
    assert (path.susceptible >= 0).all() and path.susceptible.is_monotonic_decreasing
    assert (path.passing_rate <= path.beta).all()
    # Recoveries counted independently, by the trapezoid rule on whole days.
    recoveries = recovery * np.trapezoid(path.infected)
    assert path.recovered.iloc[-1] == pytest.approx(recoveries, rel=0.15, abs=1e-3)


def test_vaccination_stops_at_its_coverage_or_when_nobody_is_left():
    capped = Scenario(model=SLOW, vaccination=Vaccination(start=0, rate=0.01, coverage=0.3))
    assert capped.path(100).vaccinated[100] == pytest.approx(0.3)
    last = Scenario(vaccination=Vaccination(start=60, rate=0.05)).path(200).iloc[-1]
    assert last.susceptible == last.incidence == 0
    assert last.vaccinated < 0.7


def test_the_first_day_of_a_lockdown_matches_the_theorem():
    free = Scenario(model=SLOW).path(100).iloc[-1]
    shut = Scenario(model=SLOW, changes=[Lockdown(start=100, days=9, cut=0.3)]).path(100).iloc[-1]
    factor = float(theory.LOCKDOWN["factor"].subs({theory.k: 0.7, phi: SLOW.phi}))
    assert shut.passing_rate / free.passing_rate == pytest.approx(factor)
    assert (1 + shut.vigilance) / (1 + free.vigilance) == pytest.approx(factor)


@pytest.mark.parametrize(
    ("formula", "policy"),
    [
        ("to_beta", {"changes": [Lockdown(start=0, days=999, cut=0.2)]}),
        ("to_susceptible", {"vaccination": Vaccination(start=0, rate=0.01, coverage=0.2)}),
    ],
)
def test_policy_moves_the_plateau_by_the_derived_elasticity(formula, policy):
    settled = Scenario(model=FROZEN, **policy).path(600, SPARK).infected[600]
    power = float(theory.PLATEAU[formula].subs(phi, FROZEN.phi))
    assert settled / plateau(FROZEN) == pytest.approx(0.8**power, rel=1e-5)


def test_there_is_no_plateau_once_the_disease_cannot_spread():
    assert plateau(SLOW, susceptible=0.4) == 0


def test_the_tipping_share_has_the_derived_elasticity():
    low, high = SLOW.herd_locus([1e-4, 2e-4])
    assert math.log2(high / low) == pytest.approx(float(theory.TIPPING["slope"].subs(phi, 0.6)))


def test_critical_lags_match_the_theorem_and_waves_take_four_lags():
    values = {r: FROZEN.recovery, phi: FROZEN.phi}
    derived = [float(WAVES[name].subs(values)) for name in ("ringing", "lasting")]
    assert critical_lags(FROZEN) == pytest.approx(derived)
    # Starting on the verge of the plateau keeps the waves small.
    path = Scenario(model=FROZEN, lag=derived[1]).path(2000, 1.01 * plateau(FROZEN))
    crests, _ = find_peaks(path.infected)
    assert np.diff(crests).mean() == pytest.approx(4 * derived[1], rel=0.005)
    swings = path.infected[crests].to_numpy() / plateau(FROZEN) - 1
    assert swings[-1] == pytest.approx(swings[2], rel=0.02)


@pytest.mark.parametrize("elasticity", [0.8, 1])
def test_the_swine_flu_fit_hits_its_targets(elasticity):
    path = swine_flu.fitted(elasticity).path(400, swine_flu.SEED)
    top = path.infected.idxmax()
    assert top == swine_flu.day(swine_flu.TIPPING_DATE)
    assert path.loc[top, ["ever_infected", "vaccinated"]].tolist() == pytest.approx([0.14, 0.07])


@pytest.mark.parametrize(
    ("name", "attempt"),
    [
        ("cut", lambda: Lockdown(start=0, days=1, cut=1.5)),
        ("amplitude", lambda: Seasons(amplitude=math.nan)),
        ("advantage", lambda: Variant(midpoint=0, advantage=-1)),
        ("rate", lambda: Vaccination(start=0, rate=-0.1)),
        ("lag", lambda: Scenario(lag=-1)),
        ("model", lambda: Scenario(model="SIR")),
        ("changes", lambda: Scenario(changes=Seasons(amplitude=0.1))),
        ("changes", lambda: Scenario(changes=[lambda days: 1 - days]).path(5)),
        ("vaccination", lambda: Scenario(vaccination=0.5)),
        ("initial", lambda: Scenario().path(5, initial=0)),
        ("days", lambda: Scenario().path(10**9)),
        ("limit", lambda: Scenario(model=BehavioralSIR(beta=1e6)).path(100)),
        ("phi", lambda: plateau(BehavioralSIR(phi=1))),
        ("belief", lambda: critical_lags(BehavioralSIR(belief="exact"))),
    ],
)
def test_bad_input_is_named(name, attempt):
    with pytest.raises(ParameterError, match=name):
        attempt()
