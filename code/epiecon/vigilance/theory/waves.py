"""Vigilance that answers late news, and the claims of Chapter 6 about waves."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    Dot,
    Equals,
    Equation,
    Factors,
    If,
    Math,
    Say,
    Setting,
    Solver,
    Step,
    Terms,
    finding,
    lemmas,
    numerically,
    theorem,
    unavailable,
)
from epiecon.vigilance.theory.breakout import MODEL
from epiecon.vigilance.theory.policy import POLICY
from epiecon.vigilance.theory.primitives import B, I, S, beta, phi, plateau, r, threshold, x

lag, omega, pull = sp.symbols("Delta omega kappa", positive=True)
xi, rate = sp.symbols("xi s", real=True)
news = sp.Symbol(r"I(t - \Delta)", positive=True)
ringing, lasting = sp.symbols(r"\Delta_{\text{ring}} \Delta_{\text{wave}}", positive=True)
_rate_at = sp.Function("B")(news)


def _critical_lags(at: Any) -> tuple[float, float]:
    from epiecon.vigilance.scenarios import critical_lags

    return critical_lags(ee.BehavioralSIR(beta=at[beta], recovery=at[r], phi=at[phi]))


# S is held still, and people answer the prevalence of Δ days ago.
LATE = Setting(
    title="Vigilance that answers late news",
    domain=[phi < 1],
    rates={I: Factors(Terms(Factors(_rate_at, S), -r), I)},
    definitions={
        x: news / threshold,
        _rate_at: MODEL.definitions[B],
        plateau: POLICY.definitions[plateau],
        ringing: 1 / (sp.E * r * (1 - phi)),
        lasting: sp.pi / (2 * r * (1 - phi)),
    },
    order=MODEL.order,
    solver=Solver(
        ranges={beta: (0.1, 1), r: (0.05, 0.3), phi: (0.3, 0.95), S: (0.3, 1), lag: (1, 200)},
        measures={
            ringing: lambda at: _critical_lags(at)[0],
            lasting: lambda at: _critical_lags(at)[1],
        },
    ),
)

DELAY = Equation("eq-policy-delay", LATE, Dot(I))
_fade, _ring, _period, _grow = lemmas.deviations(lag)


@theorem(
    id="policy-lag-waves",
    source="Engle et al., Section 7, lags and cycles",
    chapter=6,
    title="Waves from late news",
    setting=LATE,
    given=[Say("{}, with {} held fixed", beta * S > r, S)],
    says=[
        Say(
            "{}; {}; and {}",
            If(lag < ringing, _fade, last=True),
            If(Math(ringing, "<", lag, "<", lasting), _ring, last=True),
            If(lag > lasting, _grow, last=True),
        ),
        Say(
            "here {}",
            [
                Equals(ringing, LATE.definitions[ringing], name="ringing", display=True),
                Equals(lasting, LATE.definitions[lasting], name="lasting", display=True),
            ],
        ),
        If(Equals(lag, lasting), _period, word="when"),
    ],
    note="The steady state is the plateau. The paper conjectures cycles, and the bounds are ours.",
)
def WAVES() -> Iterator[Any]:
    yield lemmas.delayed_feedback(news, lag, plateau, r * (1 - phi))


@finding(
    id="policy-lag-simulation",
    source="This book, waves in the full delay equation",
    chapter=6,
    statement="The full model rings and makes lasting waves at the lags derived for the plateau, "
    "if few are infected. The paper's baseline never reaches a plateau, and has a single peak.",
)
def WAVES_SIMULATED() -> Iterator[Step]:
    from scipy.signal import find_peaks

    from epiecon.vigilance.scenarios import Scenario, critical_lags

    # So large a loss keeps the plateau tiny, and S as good as frozen.
    slow = Scenario(model=ee.BehavioralSIR(beta=0.3, recovery=1 / 7, phi=0.6, loss=2e11))
    ringing, lasting = critical_lags(slow.model)

    def crests(scenario: Scenario, days: float, seed: float) -> np.ndarray:
        logs = np.log(replace(scenario, lag=days).path(3000, seed).infected.to_numpy())
        return find_peaks(logs, prominence=1e-5)[1]["prominences"]

    yield numerically(
        "no overshoot at 90% of the first bound", not crests(slow, 0.9 * ringing, 1e-12).size
    )
    yield numerically("overshoot at 130% of it", crests(slow, 1.3 * ringing, 1e-12).size)
    fading, steady = (crests(slow, share * lasting, 1e-12) for share in (0.95, 1.05))
    yield numerically("waves fade at 95% of the second bound", fading[-2] < 0.2 * fading[3])
    yield numerically("and last at 105% of it", steady[-2] > 0.8 * steady[3])
    yield numerically(
        "the baseline has one peak at lags of 0, 14, 60 and 200 days",
        all(crests(Scenario(), days, 1e-6).size == 1 for days in (0, 14, 60, 200)),
    )


SURPRISED_STATES = unavailable(
    id="policy-surprised-states",
    source="Engle et al., Section 5.1, New York and New Jersey",
    chapter=6,
    statement="Lags caught these two states off guard, after which each followed the model.",
    reason="Our copy gives no data, estimate or lag for this remark.",
)
