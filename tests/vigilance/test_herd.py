"""Chapter 5's formulas, evaluated along simulated epidemics."""

import numpy as np
import pytest

from epiecon import BehavioralSIR
from epiecon.vigilance.scenarios import plateau
from epiecon.vigilance.theory import herd, herd_comparisons

MODEL = BehavioralSIR()


def evaluate(formula, model=MODEL, **others):
    values = {"beta": model.beta, "r": model.recovery, "varphi": model.phi, **others}
    values |= {herd.threshold.name: model.threshold, herd.R0.name: model.beta / model.recovery}
    return float(formula.subs({symbol: values[symbol.name] for symbol in formula.free_symbols}))


def around(day):
    """Give S, I and B just before and after a day, and their values on it."""
    path = MODEL.path([day - 1e-3, day + 1e-3, day])
    s, i = path.susceptible.to_numpy(), path.infected.to_numpy()
    b = MODEL.passing_rate(i)
    return s[:2], i[:2], b[:2], {"S": s[2], "I": i[2], "B": b[2], "m": np.log(MODEL.beta / b[2])}


def slope(rise, run=(0, 2e-3)):
    return pytest.approx(np.diff(rise)[0] / np.diff(run)[0], rel=1e-5)


def test_the_reproduction_number_falls_through_one_at_the_stated_rate():
    s, _, b, peak = around(MODEL.simulate().peak_time)
    assert evaluate(herd.ONE_WAVE["turning"], **peak) == slope(b * s / MODEL.recovery)
    assert evaluate(herd.LOCUS["locus"], **peak) == pytest.approx(peak["S"])


def test_reference_values_for_the_equation_as_printed():
    solved = herd.as_printed()
    susceptible, infected = np.exp(solved.y_events[0][0])
    found = [solved.t_events[0][0], infected, 1 - susceptible, -np.expm1(solved.y[0, -1])]
    assert found == pytest.approx([66.59386, 0.209507, 0.487719, 0.887485], rel=1e-5)


def test_the_stated_slopes_are_those_of_the_path():
    s, i, b, state = around(45)
    assert evaluate(herd_comparisons.PEAK["climb"], **state) == slope(i, -s)
    assert evaluate(herd_comparisons.SHARE["speed"], **state) == slope(-np.log(b), -s)
    conserved = s + i - np.log(s) * MODEL.recovery / MODEL.beta
    assert evaluate(herd.OVERSHOOT["drift"], **state) == slope(conserved)


@pytest.mark.parametrize("beta", [0.07, 0.1, 0.5])
@pytest.mark.parametrize("phi", [0.2, 0.5, 0.7])
def test_the_final_size_lies_between_its_bounds(beta, phi):
    model = BehavioralSIR(beta=beta, phi=phi)
    overshoot = model.simulate().final_size - evaluate(herd.FLOOR["floor"], model)
    bound = evaluate(herd.OVERSHOOT["bound"], model, **{herd.plateau.name: plateau(model)})
    assert 0 < overshoot < bound
