"""Each derived formula, evaluated against the numerical code."""

import numpy as np
import pytest

import epiecon as ee
from epiecon.distancing import textbook
from epiecon.distancing.externality import split_price
from epiecon.distancing.grid import Grid
from epiecon.distancing.theory import chain, equilibrium, planner
from epiecon.distancing.theory import primitives as p

MODEL = ee.DistancingModel()
DECAY = MODEL.discount + MODEL.vaccine_rate
S, I = 0.8, 0.04


def number(formula, a=1.0, **named):
    """Evaluate at the baseline and the state (S, I), with other symbols given by name."""
    low, high = MODEL.fatality
    fatality = low + (high - low) * (p.I / MODEL.capacity) ** MODEL.curvature
    formula = formula.subs(p.delta, fatality).doit()
    values = {"S": S, "I": I, "a": a, "alpha": a, "beta": MODEL.beta, "r": MODEL.recovery}
    values |= {"rho": MODEL.discount, "lambda": MODEL.vaccine_rate, "u_D": MODEL.death_utility}
    values |= named
    return float(formula.subs({x: float(values[x.name]) for x in formula.free_symbols}))


def slopes(read, h=1e-4):
    return (read(S + h, I) - read(S - h, I)) / (2 * h), (read(S, I + h) - read(S, I - h)) / (2 * h)


def change(read, a):
    by_s, by_i = slopes(read)
    return number(p.dS, a) * by_s + number(p.dI, a) * by_i


def test_planners_equations():
    solution = MODEL.planner((200, 800))
    a, value = float(solution.activity_at(S, I)), solution.value_at(S, I)
    V_S, V_I = slopes(solution.value_at)
    assert number(planner.ACTIVITY["best"], V_S=V_S, V_I=V_I) == pytest.approx(a, rel=1e-3)
    cost = number(planner.LEMMA["cost"], a, V_S=V_S, V_I=V_I)
    assert cost == pytest.approx(DECAY * value, rel=5e-3)
    gain = number(planner.WELFARE["gain"], a, D=0.001, W_S=-V_S, W_I=-V_I, W_D=MODEL.death_utility)
    assert gain == pytest.approx(DECAY * (0.001 * MODEL.death_utility - value), rel=5e-3)


def test_calibration_and_strain():
    assert number(planner.LIFE["death"], Lambda=31_700) == pytest.approx(MODEL.death_utility)
    named = {planner.low.name: 0.005, "Delta": 0.005, "H": 0.1, "kappa": 2}
    _, added = slopes(lambda s, i: i * MODEL.fatality_at(i), 1e-6)
    assert number(planner.STRAIN["marginal"], **named) == pytest.approx(added)


@pytest.mark.parametrize(("a", "rate", "side"), [(1.0, "to_above", 1), (0.3, "to_below", -1)])
def test_the_chains_rates(a, rate, side):
    grid, j, k = Grid(10, 40), 8, 33
    nodes = grid.prevalence
    jumps = textbook.generator(MODEL, grid, np.full(grid.shape, a)).toarray()
    row = jumps[j * nodes.size + k].reshape(grid.shape)
    named = {"I": nodes[k], "Delta_S": 0.1}
    named |= {"Delta_+": nodes[k + 1] - nodes[k], "Delta_-": nodes[k] - nodes[k - 1]}
    assert row[j - 1, k] == pytest.approx(number(chain.CONSISTENCY["to_left"], a, **named))
    assert row[j, k + side] == pytest.approx(number(chain.CONSISTENCY[rate], a, **named))
    assert row[j, k - side] == 0
    assert row.sum() == pytest.approx(0, abs=1e-12)


def test_the_grid_and_its_differences():
    grid = Grid(10, 400, middle=0.01)
    assert grid.shift == pytest.approx(number(chain.GRID["shift"], c=0.01))
    assert grid.prevalence[200] == pytest.approx(0.01)
    x = np.log(grid.prevalence + grid.shift)
    f = (x - x[200]) ** 3 / 6
    weights = grid.weights(order=2)[:, 200]
    slope = weights[1] * (f[200] - f[199]) + weights[3] * (f[200] - f[198])
    error = number(chain.ORDER["three"], Delta=grid.spacing, f_3=1)
    assert slope * np.exp(x[200]) == pytest.approx(error)


def test_individuals_equations():
    solution = MODEL.equilibrium((400, 1600))
    a = float(solution.activity_at(S, I))
    healthy, sick = (
        lambda s, i, table=table: solution.interpolate(table, s, i) for table in solution.utilities
    )
    named = {"U^S": healthy(S, I), "U^I": sick(S, I)}
    assert number(equilibrium.BEST_REPLY["best"], **named) == pytest.approx(a, rel=1e-5)
    total = number(equilibrium.ADDING_UP["total"], **named)
    assert total == pytest.approx(solution.simulate(I, 1 - S - I).realized_cost, rel=1e-3)
    for name, read in (("susceptible", healthy), ("infected", sick)):
        flow = number(equilibrium.INDIVIDUALS[name], a, **named)
        assert flow == pytest.approx(DECAY * read(S, I) - change(read, a), rel=5e-3)


def test_the_externality_and_the_tax():
    run = MODEL.planner().simulate(I, 1 - S - I)
    parts = split_price(run)
    per_infection = parts.div(MODEL.beta * run.to_frame(parts.index).infected, axis=0)
    costs = MODEL.discount * per_infection
    outside = {"X^I": costs.contagion + costs.hospitals, "X^S": -costs.anyway}
    named = {name: column.iloc[0] for name, column in outside.items()}
    tax = MODEL.corrective_tax()(S, I)
    assert number(equilibrium.TAX["tax"], **named) == pytest.approx(tax, abs=0.01)
    a = float(run.solution.activity_at(S, I))
    for formula, name in (("infected", "X^I"), ("susceptible", "X^S")):
        rate = np.gradient(outside[name], parts.index)[0]
        flow = number(equilibrium.EXTERNALITY[formula], a, V_I=costs.social.iloc[0], V_S=0, **named)
        assert flow == pytest.approx(DECAY * named[name] - rate, rel=0.01)


def test_the_primitives_price_a_day_as_the_solver_does():
    solution = MODEL.planner((200, 800))
    a = float(solution.activity_at(S, I))
    V_S, V_I = slopes(solution.value_at)
    cost = number(p.short(planner.daily_cost()), a, D=0.001, V_S=V_S, V_I=V_I)
    assert cost == pytest.approx(DECAY * solution.value_at(S, I), rel=5e-3)


def test_the_parts_of_the_price_add_up_to_the_grids():
    parts = split_price(MODEL.planner().simulate())
    total = parts.private + parts.contagion + parts.hospitals + parts.anyway
    np.testing.assert_allclose(total, parts.social, atol=0.01)
