"""The behavioral SIR model, person by person and day by day, in a town small enough to watch."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from epiecon.errors import check_range
from epiecon.vigilance.model import BehavioralSIR

SUSCEPTIBLE, INFECTED, RECOVERED = range(3)
MOST_PERSON_DAYS = 10_000_000


@dataclass(frozen=True)
class Town:
    """`states[day, person]`, and the share of infections that care `blocked` on each day.

    A row of `meetings` is (day, visitor, host, passed), for each visit by an infected person.
    """

    states: NDArray[np.int8]
    blocked: NDArray[np.float64]
    meetings: NDArray[np.int64]

    def share(self, state: int) -> NDArray[np.float64]:
        return (self.states == state).mean(axis=1)


def simulate_town(model: BehavioralSIR, *, people: int, first: int, days: int, seed: int) -> Town:
    """Draw one epidemic among `people`, of whom `first` are infected on day 0.

    Each day an infected person visits somebody with chance β, and recovers with chance r. The
    disease passes if it gets through both their filters, at that day's equilibrium. One `seed` is
    the same luck in any model, so that two runs differ only by what people do.

    >>> town = simulate_town(BehavioralSIR(), people=100, first=5, days=30, seed=0)
    >>> town.states.shape, float(town.share(INFECTED)[0])
    ((31, 100), 0.05)
    """
    check_range("beta, as a daily chance", model.beta, above=0, at_most=1)
    check_range("recovery, as a daily chance", model.recovery, at_most=1)
    check_range("people", people, at_least=2, at_most=MOST_PERSON_DAYS, integer=True)
    check_range("first", first, at_least=1, at_most=people, integer=True)
    check_range("days", days, at_least=1, at_most=MOST_PERSON_DAYS // people, integer=True)
    random = np.random.default_rng(seed)
    states = np.zeros((days + 1, people), dtype=np.int8)
    states[0, random.choice(people, first, replace=False)] = INFECTED
    blocked, meetings = np.zeros(days + 1), []
    for day, today in enumerate(states):
        ill, well = today == INFECTED, today == SUSCEPTIBLE
        blocked[day] = 1 - model.passing_rate(ill.mean(), well.mean()) / model.beta
        if day == days:
            break
        goes_out, gets_through, recovers = random.random((3, people))
        hosts = (np.arange(people) + random.integers(1, people, people)) % people
        (visitors,) = np.nonzero(ill & (goes_out < model.beta))
        passed = well[hosts[visitors]] & (gets_through[visitors] >= blocked[day])
        states[day + 1] = np.where(ill & (recovers < model.recovery), RECOVERED, today)
        states[day + 1, hosts[visitors[passed]]] = INFECTED
        meetings.append([np.full_like(visitors, day), visitors, hosts[visitors], passed])
    return Town(states, blocked, np.hstack(meetings).T)
