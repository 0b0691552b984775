"""The model with waning immunity in SymPy, and the claims of Chapter 22."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

import epiecon as ee
from epiecon.proofs import (
    Change,
    Dot,
    Elasticity,
    Equals,
    Equation,
    Factors,
    Falls,
    If,
    Math,
    Rises,
    Root,
    Say,
    Setting,
    Solver,
    Sufficient,
    Terms,
    lemmas,
    theorem,
)
from epiecon.sir.theory import R0, I, S, beta, r
from epiecon.vigilance.theory.primitives import GAMMA, B, gamma, phi, threshold

omega, delta, C, life = sp.symbols("omega delta C Lambda", positive=True)
I_star = sp.Symbol("I^*", positive=True)
R, S_star, R_star, careless, deaths = sp.symbols(r"R S^* R^* I^\circ D", real=True)
root, hazard, a, d = sp.symbols(r"I^* lambda a d", real=True)
period = sp.Symbol("T")
_level = sp.Symbol("y", nonnegative=True)

_ORDER = [gamma, beta, B, R0, hazard, r, omega, phi, delta, life, C, S, S_star, I, I_star, R]
_RATES = {S: Terms(-B * S * I, omega * R), I: B * S * I - r * I}
_RANGES = {beta: (0.1, 1), r: (0.05, 0.3), omega: (1e-3, 1e-2), phi: (0.5, 0.98)}


def _steady(at: Any) -> Any:
    loss = 2 * at[phi] / ((1 - at[phi]) * at[beta] * at[threshold])
    model = ee.EndemicSIR(beta=at[beta], recovery=at[r], waning=at[omega], phi=at[phi], loss=loss)
    return model.steady_state()


def _left(prevalence: Any) -> Any:
    """The susceptible share at which the recovered share stands still."""
    return 1 - (1 + r / omega) * prevalence


def _slowing(prevalence: Any) -> Any:
    return sp.Max(1, prevalence / threshold) ** (1 - phi)


def _gap(prevalence: Any) -> Any:
    return _left(prevalence) - _slowing(prevalence) / R0


MODEL = Setting(
    title="The model with waning immunity",
    domain=[S + I <= 1, phi < 1],
    rates=_RATES,
    definitions={
        R: 1 - S - I,
        R0: beta / r,
        B: beta / _slowing(I),
        careless: Factors(1 - 1 / R0, omega / (r + omega)),
        root: Root(_gap(_level), _level, 0, omega / (r + omega)),
    },
    names={root: "the endemic prevalence", threshold: "the threshold", careless: "the benchmark"},
    order=_ORDER,
    solver=Solver(
        ranges=_RANGES | {threshold: (1e-5, 0.1), S: (0.1, 1), I: (1e-5, 0.1)},
        measures={root: lambda at: _steady(at).infected},
    ),
)

MOTION = Equation("eq-endemic", MODEL, Dot(S), Dot(I), B)


@theorem(
    id="endemic-steady-state",
    source="This book, the steady state with waning immunity",
    chapter=22,
    title="The steady state",
    setting=MODEL,
    given=[R0 > 1],
    says=[
        lemmas.only_root(root),
        Say(
            "the benchmark for it is {}",
            Equals(careless, MODEL.definitions[careless], name="careless", display=True),
        ),
        If(
            careless <= threshold,
            Equals(root, careless),
            otherwise=Math(threshold, "<", root, "<", careless),
        ),
    ],
)
def STEADY_STATE() -> Iterator[Any]:
    # Steady states with any disease are the zeros of the gap, and the other way around.
    yield If([Equals(Dot(S), 0), Equals(Dot(I), 0)], Equals(_gap(I), 0))
    yield If([Equals(S, _left(I)), Equals(_gap(I), 0)], [Equals(Dot(S), 0), Equals(Dot(I), 0)])
    yield lemmas.root_between(root, 0, omega / (r + omega))
    yield If(
        careless <= threshold,
        lemmas.one_root(root, careless),
        otherwise=lemmas.root_between(root, threshold, careless),
    )


# Above the threshold B is a power of prevalence. With φ = 1 it is β, as below the threshold.
_VIGILANT = Sufficient(I_star > threshold)
_STAR = {S: S_star, I: I_star}
POWER = Setting(
    title="The steady state above the threshold",
    domain=[S + I <= 1, phi <= 1],
    rates=_RATES,
    implicit={I_star: S_star - (I_star / threshold) ** (1 - phi) / R0},
    definitions={
        R: 1 - S - I,
        R0: beta / r,
        B: beta * (I / threshold) ** (phi - 1),
        S_star: _left(I_star),
        R_star: r * I_star / omega,
        hazard: r * I_star / S_star,
        a: Terms(hazard, omega, r * (1 - phi)) / 2,
        d: Terms(hazard * (r + omega), r * omega * (1 - phi)),
        period: 2 * sp.pi / sp.sqrt(d - a**2),
    },
    names={I_star: "the endemic prevalence", deaths: "the flow of deaths", period: "the period"},
    order=_ORDER,
    solver=Solver(
        ranges=_RANGES | {threshold: (1e-5, 1e-2), S: (0.1, 0.9), I: (1e-5, 0.1)},
        measures={
            I_star: lambda at: _steady(at).infected,
            a: lambda at: -sum(_steady(at).eigenvalues).real / 2,
            d: lambda at: (_steady(at).eigenvalues[0] * _steady(at).eigenvalues[1]).real,
            period: lambda at: _steady(at).period,
        },
    ),
)


@theorem(
    id="endemic-waves",
    source="This book, the waves on the way to the steady state",
    chapter=22,
    title="Damped waves",
    setting=POWER,
    given=[_VIGILANT],
    says=[
        Say(
            "with {} and {}, {}",
            Equals(a, POWER.definitions[a], name="damping"),
            Equals(d, POWER.definitions[d], name="determinant"),
            lemmas.is_stable(_STAR),
        ),
        If(
            d > a**2,
            Say(
                "{}, with the period {}",
                lemmas.rings(period),
                Equals(period, POWER.definitions[period], display=True),
            ),
        ),
    ],
)
def WAVES() -> Iterator[Any]:
    yield Math(S_star, ">", 0)
    yield lemmas.linearized(_STAR, a, d, period)


# The loss is the chance of death times the value of a life, in units of what care costs.
RESPONSES = POWER.extended(
    title="The steady state when people take care",
    domain=[phi < 1, S_star > 0],
    # The same condition in logarithms, whose slopes hold no powers.
    implicit={I_star: sp.log(R0 * S_star) - (1 - phi) * sp.log(I_star / threshold)},
    definitions={threshold: C / (GAMMA[gamma] * beta * delta * life), deaths: delta * r * I_star},
    solver=Solver(
        ranges=_RANGES
        | {delta: (1e-4, 0.02), life: (1e6, 1e7), C: (0.3, 3), S: (0.1, 0.9), I: (1e-5, 0.1)},
        measures={I_star: lambda at: _steady(at).infected},
    ),
)
_EQUAL_AND_OPPOSITE = Elasticity(I_star, C), "==", -Elasticity(I_star, delta)
_RESPONSE = Factors(1 - phi, S_star) / (1 - phi * S_star)


@theorem(
    id="endemic-responses",
    source="This book, how the steady state answers prices",
    chapter=22,
    title="Treatment and the cost of care",
    setting=RESPONSES,
    given=[_VIGILANT],
    says=[
        Say(
            "then {}",
            Math(*_EQUAL_AND_OPPOSITE, "==", _RESPONSE, name="response", display=True),
        ),
        Rises(I_star, Change(delta, falling=True), C),
        Falls(deaths, Change(delta, falling=True), Change(C, falling=True)),
    ],
    also=[
        Equals(Elasticity(deaths, delta), (1 - S_star) / (1 - phi * S_star), name="deaths"),
        Equals(Elasticity(I_star, beta), phi * S_star / (1 - phi * S_star)),
        Equals(Elasticity(I_star, omega), R_star / (1 - phi * S_star)),
    ],
)
def PRICES() -> Iterator[Any]:
    yield Math(S_star, "<", 1)
