import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

import epiecon as ee
from epiecon.vigilance.theory import game, incidence
from epiecon.vigilance.theory import primitives as p


@settings(derandomize=True, deadline=None, max_examples=100)
@given(
    phi=st.floats(0.2, 1),
    loss=st.floats(1, 1e6),
    prevalence=st.floats(0, 0.5),
    belief=st.sampled_from(["one", "exact"]),
)
def test_nobody_gains_by_leaving_the_equilibrium(phi, loss, prevalence, belief):
    model = ee.BehavioralSIR(phi=phi, loss=loss, belief=belief)
    nash = model.vigilance(prevalence, 0.5)
    search = minimize_scalar(
        lambda own: model.cost(own, nash, prevalence, 0.5), bounds=(0, 10 * nash + 10)
    )
    assert model.cost(nash, nash, prevalence, 0.5) <= search.fun * (1 + 1e-12)
    assert model.best_reply(nash, prevalence, 0.5) == pytest.approx(nash, abs=1e-9)
    assert model.passing_rate(prevalence, 0.5) == pytest.approx(0.5 * model.filter(nash) ** 2)


@pytest.mark.parametrize("belief", ["one", "exact"])
def test_the_derived_formulas_equal_the_numerical_ones(belief):
    model = ee.BehavioralSIR(beta=0.3, phi=0.8, loss=5e4, belief=belief)
    q = 1 if belief == "one" else 0.6 / 0.7
    at = {p.beta: 0.3, p.phi: 0.8, p.gamma: 1 / 8, p.L: 5e4, p.I: 0.1, p.S: 0.6, p.q: q}
    at |= {p.v: 2, p.w: 3, p.x: p.stakes.subs(at), p.threshold: model.threshold}
    threshold = (game.EQUILIBRIUM if belief == "one" else game.EXACT_THRESHOLD)["threshold"]
    pairs = [
        (p.cost, model.cost(2, 3, 0.1, 0.6)),
        (game.BEST_REPLY["reply"], model.best_reply(3, 0.1, 0.6)),
        (game.EQUILIBRIUM["vigilance"], model.vigilance(0.1, 0.6)),
        (threshold, model.threshold_at(0.6)),
        (incidence.BELIEF["passing"], model.passing_rate(0.1, 0.6)),
    ]
    if belief == "one":
        intercept = math.log(0.1 * model.passing_rate(0.1)) - 0.8 * math.log(0.1)
        pairs.append((incidence.PASSING_RATE["passing"], model.passing_rate(0.1)))
        pairs.append((incidence.LAW["intercept"], intercept))
    for formula, number in pairs:
        assert float(formula.subs(at)) == pytest.approx(number)


def test_nobody_takes_care_if_it_is_useless_or_too_few_are_at_risk():
    assert ee.BehavioralSIR(phi=1).threshold == math.inf
    assert ee.BehavioralSIR(phi=1).passing_rate(0.9) == 0.5
    assert ee.BehavioralSIR(belief="exact").threshold_at(1e-5) == math.inf


@pytest.mark.parametrize(
    ("field", "bad"),
    [("phi", 0), ("phi", 1.1), ("loss", -1), ("beta", np.nan), ("belief", "Exact")],
)
def test_a_bad_parameter_is_named(field, bad):
    with pytest.raises(ee.ParameterError, match=field):
        ee.BehavioralSIR(**{field: bad})


@pytest.mark.parametrize("bad", [-0.1, 1.5, np.nan])
def test_a_bad_prevalence_in_an_array_is_named(bad):
    with pytest.raises(ee.ParameterError, match="prevalence"):
        ee.BehavioralSIR().vigilance([0.1, bad])
