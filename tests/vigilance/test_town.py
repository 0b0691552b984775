import numpy as np
import pytest

from epiecon import BehavioralSIR, ParameterError
from epiecon.vigilance.town import INFECTED, RECOVERED, SUSCEPTIBLE, simulate_town


@pytest.mark.parametrize("phi", [0.75, 0.85, 1])
def test_a_large_town_follows_the_equations_a_little_behind(phi):
    model, days = BehavioralSIR(phi=phi), np.arange(151)
    town = simulate_town(model, people=40_000, first=900, days=150, seed=0)
    path, ill = model.path(days, 900 / 40_000), town.share(INFECTED)
    assert ill.max() == pytest.approx(path.infected.max(), abs=0.015)
    assert town.share(SUSCEPTIBLE)[-1] == pytest.approx(path.susceptible[150], abs=0.02)
    if phi == 1:
        assert 0 < ill.argmax() - path.infected.idxmax() < 5


def test_every_infection_is_a_visit_that_passed_and_nobody_is_infected_twice():
    town = simulate_town(BehavioralSIR(), people=200, first=5, days=100, seed=1)
    day, visitor, host, passed = town.meetings.T
    assert (town.states[day, visitor] == INFECTED).all()
    assert (visitor != host).all()
    falls_ill = (town.states[:-1] == SUSCEPTIBLE) & (town.states[1:] == INFECTED)
    assert {*zip(*falls_ill.nonzero(), strict=True)} == {
        *zip(day[passed == 1], host[passed == 1], strict=True)
    }
    assert set(np.diff(town.states, axis=0).ravel()) == {0, 1}
    assert town.share(RECOVERED)[-1] > 0.5


def test_with_useless_precautions_every_visit_to_the_susceptible_infects():
    town = simulate_town(BehavioralSIR(phi=1), people=200, first=5, days=60, seed=1)
    day, _, host, passed = town.meetings.T
    assert not town.blocked.any()
    assert (passed == (town.states[day, host] == SUSCEPTIBLE)).all()


@pytest.mark.parametrize(
    ("beta", "people", "cause"),
    [(1.5, 100, "daily chance"), (0.5, 3, "first"), (0.5, 10**6, "days")],
)
def test_an_impossible_town_is_refused(beta, people, cause):
    with pytest.raises(ParameterError, match=cause):
        simulate_town(BehavioralSIR(beta=beta), people=people, first=5, days=100, seed=0)
