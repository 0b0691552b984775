"""Vigilance that answers late news, and the claims of Chapter 6 about waves."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp
from scipy.signal import find_peaks

from epiecon.proofs import (
    Formula,
    Status,
    Step,
    claim,
    equal,
    numerically,
    positive,
    unavailable,
)
from epiecon.vigilance.model import BehavioralSIR
from epiecon.vigilance.scenarios import Scenario, critical_lags
from epiecon.vigilance.theory.policy import equilibrium
from epiecon.vigilance.theory.primitives import PHI, I, phi, r

lag, omega, pull, t = sp.symbols("Delta omega kappa t", positive=True)
xi, rate = sp.symbols("xi s", real=True)


@claim(
    id="policy-lag-waves",
    source="Engle et al., Section 7, lags and cycles",
    chapter=6,
    status=Status.CONDITIONAL,
    statement=r"If people act on the prevalence of $\Delta$ days ago, small deviations from the "
    "plateau ring once the lag passes a first bound, and grow once it passes a second. Waves are "
    "born with a period of four lags. The paper conjectures cycles, and the bounds are ours.",
    condition=r"$S$ is frozen with $\beta S > r$, and the lag is long enough. Short lags make no "
    "cycles.",
    argued="The rightmost root of the characteristic equation governs small deviations. It is real "
    "whenever a real root exists, and roots move continuously with the lag.",
    formulas={
        "ringing": Formula(r"\Delta_{\text{ring}}", 1 / (sp.E * r * (1 - phi))),
        "lasting": Formula(r"\Delta_{\text{wave}}", sp.pi / (2 * r * (1 - phi))),
    },
)
def WAVES(ringing: Any, lasting: Any) -> Iterator[Step]:
    passing = equilibrium()[1]
    # With I at its plateau, S = r/B. The news is e^ξ times the plateau.
    growth = passing.subs(I, I * sp.exp(xi)) * (r / passing) - r
    strength = sp.simplify(-sp.diff(growth, xi).subs(xi, 0))
    yield positive("old news pulls prevalence back toward the plateau", strength)
    characteristic = rate + pull * sp.exp(-rate * lag)
    yield positive("the characteristic function is convex", sp.diff(characteristic, rate, 2))
    (bottom,) = sp.solve(sp.diff(characteristic, rate), rate)
    (first,) = sp.solve(characteristic.subs(rate, bottom), lag)
    yield equal(
        "real roots vanish at the first bound", first.subs(pull, strength), ringing.subs(PHI)
    )
    real, imaginary = characteristic.subs(rate, sp.I * omega).as_real_imag()
    earliest = min(sp.solve(real.subs(lag, t / omega), t)) / omega
    (frequency,) = sp.solve(imaginary.subs(lag, earliest), omega)
    second = earliest.subs(omega, frequency)
    yield equal(
        "a root is first imaginary at the second", second.subs(pull, strength), lasting.subs(PHI)
    )
    yield equal("its period is four lags", 2 * sp.pi / frequency, 4 * second)
    drift = -sp.diff(characteristic, lag) / sp.diff(characteristic, rate)
    crossing = drift.subs(sp.exp(-rate * lag), -rate / pull).subs(rate, sp.I * omega)
    yield positive("imaginary roots only ever move to the right", sp.re(crossing))


@claim(
    id="policy-lag-simulation",
    source="This book, waves in the full delay equation",
    chapter=6,
    status=Status.NUMERICAL,
    statement="The full model rings and makes lasting waves at the lags derived for the plateau, "
    "if few are infected. The paper's baseline never reaches a plateau, and has a single peak.",
)
def WAVES_SIMULATED() -> Iterator[Step]:
    # So large a loss keeps the plateau tiny, and S as good as frozen.
    slow = Scenario(model=BehavioralSIR(beta=0.3, recovery=1 / 7, phi=0.6, loss=2e11))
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
    reason="The draft gives no data, estimate or lag for this remark.",
)
