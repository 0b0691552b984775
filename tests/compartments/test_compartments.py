import math
import subprocess
import sys

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp

import epiecon as ee

S, E, I, R, D, beta, r, w, t = sp.symbols("S E I R D beta r w t", positive=True)
SIR = {"S -> I": lambda S, I, beta: beta * S * I, "I -> R": lambda I, r: r * I}
SIRS = {(S, I): beta * S * I, (I, R): r * I, (R, S): w * R}


def model(flows=SIR, infected="I", **others):
    parameters = {"beta": 0.3, "r": 0.1, "w": 0.01} | others.pop("parameters", {})
    return ee.Compartments(flows=flows, infected=infected, parameters=parameters, **others)


def wide(seed, low, high):
    return np.exp(np.random.default_rng(seed).uniform(np.log(low), np.log(high))).tolist()


@pytest.mark.parametrize("seed", range(12))
def test_flows_with_a_response_are_the_behavioral_model(seed):
    r0, days, initial, phi = wide(seed, [0.5, 1, 1e-9, 0.8], [18, 365, 1e-2, 1])
    known = ee.BehavioralSIR(beta=r0 / days, recovery=1 / days, phi=phi, loss=1e4)
    own = model(
        parameters={"beta": known.beta, "r": known.recovery},
        response=lambda I: max(I / known.threshold, 1) ** (phi - 1),
    )
    run, expected = own.simulate(initial), known.simulate(initial)
    assert own.r0 == pytest.approx(r0, rel=1e-9)
    for name in ("final_size", "peak_prevalence"):
        assert getattr(run, name) == pytest.approx(getattr(expected, name), rel=1e-6)
    assert run.peak_time == pytest.approx(expected.peak_time, rel=1e-3)
    times = np.linspace(0, 1.2 * run.duration, 50)
    for column in ("infected", "incidence"):
        mine, theirs = run.to_frame(times)[column], expected.to_frame(times)[column]
        np.testing.assert_allclose(mine, theirs, rtol=1e-5)


@pytest.mark.parametrize("seed", range(15))
def test_waning_immunity_has_its_textbook_steady_states(seed):
    r0, days, lasting = wide(seed, [0.5, 1, 30], [18, 365, 30_000])
    rate, waning = 1 / days, 1 / lasting
    states = model(SIRS, parameters={"beta": r0 * rate, "r": rate, "w": waning}).steady_states()
    assert states[0].shares == pytest.approx({"S": 1, "I": 0, "R": 0})
    assert [state.stable for state in states] == ([False, True] if r0 > 1 else [True])
    if r0 > 1:
        infected = (1 - 1 / r0) * waning / (rate + waning)
        assert (states[1][S], states[1]["I"]) == pytest.approx((1 / r0, infected), rel=1e-8)
        force = r0 * rate * infected
        roots = np.sort_complex(np.roots([1, force + waning, force * (rate + waning)]))[::-1]
        np.testing.assert_allclose(states[1].eigenvalues, roots, rtol=1e-4)


def test_an_endemic_run_settles_and_has_no_final_size():
    sirs = model(SIRS)
    run = sirs.simulate()
    assert run.to_frame().I.iloc[-1] == pytest.approx(sirs.steady_states()[1].infected, rel=1e-5)
    assert run.infections > 1
    with pytest.raises(ee.ParameterError, match="not over on day"):
        _ = run.final_size


def test_a_trough_of_any_depth_leads_to_the_next_wave():
    measles = model(SIRS, parameters={"beta": 2, "r": 0.125, "w": 1 / 25_000})

    def growth(_, logs):
        s, i = np.exp(logs)
        return -2 * i + (1 - s - i) / s / 25_000, 2 * s - 0.125

    days = np.arange(0, 8000, 250)
    logs = solve_ivp(growth, (0, 8000), np.log([1 - 1e-6, 1e-6]), "LSODA", days, rtol=1e-11).y
    assert logs[1].min() < -90
    np.testing.assert_allclose(np.log(measles.path(days).I), logs[1], atol=0.01)


def test_seird_with_births_has_the_next_generation_r0_and_an_endemic_state():
    mu = 1e-4
    flows = {"-> S": mu, (S, E): beta * S * I, (E, I): E / 5, (I, R): r * I, (I, D): I / 100}
    seird = model(flows | {(one, None): mu * one for one in (S, E, I, R)}, [E, I])
    r0 = 0.3 / (0.11 + mu) * 0.2 / (0.2 + mu)
    assert seird.r0 == pytest.approx(r0, rel=1e-12)
    healthy, endemic = seird.steady_states()
    assert (healthy["S"], endemic["S"]) == pytest.approx((1, 1 / r0))
    assert "D" not in endemic.shares


def test_two_groups_have_the_multitype_r0_and_path():
    def force(Iy, Io, beta):
        return beta * (Iy + Io)

    groups = model(
        {
            "Sy -> Iy": lambda Sy, Iy, Io, beta: 2 * Sy * force(Iy, Io, beta),
            "So -> Io": lambda So, Iy, Io, beta: 0.5 * So * force(Iy, Io, beta),
            "Iy -> R": lambda Iy: Iy / 7,
            "Io -> R": lambda Io: Io / 7,
        },
        ["Iy", "Io"],
        population={"Sy": 0.8, "So": 0.2},
    )
    known = ee.MultitypeSIR(gamma=0, losses=[1, 1], weights=[0.8, 0.2], exposure=[2, 0.5])
    assert groups.r0 == pytest.approx(known.r0)
    run = groups.simulate({"Iy": 8e-7, "Io": 2e-7})
    assert run.final_size == pytest.approx(known.simulate().final_size, rel=1e-6)


def test_the_search_finds_both_endemic_states_and_a_strain_that_excludes_another():
    crowded = model({(S, I): beta * S * I * (1 + 8 * I), (I, S): r * I}, parameters={"beta": 0.05})
    states = crowded.steady_states()
    expected = [0, *sorted(np.roots([8, -7, 1]))]
    assert [state.infected for state in states] == pytest.approx(expected)
    assert [state.stable for state in states] == [True, False, True]
    strains = {(S, I): 0.3 * S * I, (S, E): 0.2 * S * E, (I, S): I / 10, (E, S): E / 10}
    found = [
        (round(s["I"], 6), s["E"] > 0, s.stable) for s in model(strains, [I, E]).steady_states()
    ]
    assert found == [(0, False, False), (0, True, False), (0.666667, False, True)]


def test_sir_has_no_endemic_state():
    assert [state.infected for state in model().steady_states()] == [0]


def test_a_brief_lockdown_is_not_stepped_over():
    lockdown = ee.Lockdown(start=40, days=2, cut=1)
    known = ee.Scenario(model=ee.BehavioralSIR(beta=0.3, recovery=0.1, phi=1), changes=[lockdown])
    for response in (lambda t: lockdown(t), sp.Piecewise((0, (t >= 40) & (t < 42)), (1, True))):
        found = model(response=response).path([60]).I.item()
        assert found == pytest.approx(known.path([60]).infected.item(), rel=1e-3)


def test_a_campaign_may_switch_on_into_an_empty_compartment():
    shots = model(SIR | {"S -> V": lambda S, t: 0.01 * S if t > 10 else 0}, parameters={"beta": 0})
    assert shots.path([110]).V.item() == pytest.approx(1 - math.exp(-1), rel=1e-5)


def test_equations_are_in_her_own_symbols():
    assert model(SIRS).equations()[I] == beta * S * I - r * I
    assert str(model().equations()[sp.Symbol("R")]) == "I*r"
    with pytest.raises(ee.ParameterError, match="the response cannot take symbols"):
        model(response=lambda I: max(I, 0.5)).equations()


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: model({"S -> I": lambda S, I, betta: 1}), "'betta'.*Did you mean 'beta'"),
        (lambda: model({"S to I": 1}), "named as"),
        (lambda: model({"S -> I": "beta*S*I"}), "must be a number, a SymPy expression"),
        (lambda: model({"S -> I": beta * S * sp.I}), "imaginary unit"),
        (lambda: model({"S -> I": lambda *x: 1}), "plain arguments"),
        (lambda: model({"S -> I": lambda S, R: S / R, "I -> R": 1}), "fails .* at S = 1, R = 0"),
        (lambda: model({"S -> I": lambda S: math.nan}), "is nan"),
        (lambda: model(infected="X"), "infected must be one of"),
        (lambda: model(infected="S"), "no flow leads"),
        (lambda: model(parameters={"I": 1}), "names two things"),
        (lambda: model(parameters={"beta": math.inf}), r"parameters\['beta'\]"),
        (lambda: model(population={"S": 0.5}), "add up to 1"),
        (lambda: model(SIR | {"I -> day": 0}), "column 'day'"),
        (lambda: model().simulate(30), "initial must be"),
        (lambda: model().simulate({"I": 0.6, "R": 0.6}), "at most 1"),
        (lambda: model().simulate({"S": 0.5, "I": 0.1}), "no place"),
        (lambda: model().with_parameters(gamma=1), "parameter must be one of"),
        (lambda: model(SIR | {"S -> V": 0.01}).simulate(), "S falls below zero"),
        (lambda: model(response=lambda t: 1).simulate(), "how many `days`"),
        (lambda: model(response=lambda t: 1).steady_states(), "no steady state"),
        (lambda: model({(S, I): S * sp.sqrt(I), (I, R): I}).r0, "not proportional to I"),
        (lambda: model({(S, I): S * I}).r0, "not finite"),
        (lambda: model().explore(days=10, gamma=[1, 2]), "slider's parameter"),
    ],
)
def test_mistakes_are_named(attempt, cause):
    with pytest.raises(ee.ParameterError, match=cause):
        attempt()


def test_a_run_too_long_for_its_steps_raises(monkeypatch):
    monkeypatch.setattr("epiecon.compartments.run.MOST_STEPS", 50)
    with pytest.raises(ee.ConvergenceError, match="reached only day"):
        model().simulate()


def test_an_explorable_is_saved_as_one_file_with_names_as_text(tmp_path):
    odd = model(SIR | {"R -> <b>gone</b>": lambda R: R / 100})
    figure = odd.explore(days=200, beta=np.arange(0.1, 0.6, 0.1))
    assert figure.view().readouts["R₀"] == "3.00"
    assert figure.view(beta=0.5).readouts["R₀"] == "5.00"
    for one in (figure, odd.diagram()):
        one.save(tmp_path / "mine.html")
        page = (tmp_path / "mine.html").read_text(encoding="utf-8")
        assert "&lt;b&gt;gone" in page
        assert "<b>gone" not in page


def test_it_needs_only_numpy_and_sympy():
    code = """
import sys
sys.modules.update(dict.fromkeys(["scipy", "pandas", "matplotlib", "numba", "contourpy"]))
import epiecon as ee
own = ee.Compartments(flows={"S -> I": lambda S, I: S * I, "I -> S": lambda I: I / 4}, infected="I")
results = [own.simulate(), own.steady_states()[1]]
results += [ee.SIR().simulate(), ee.BehavioralSIR().simulate()]
for figure in [own.diagram(), own.explore(days=9), *(result.plot() for result in results)]:
    figure.scene()
print(own.r0, round(results[-1].final_size, 3))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["4.0", "0.935"], done.stderr


def test_a_diagram_writes_parameters_first_and_compartments_in_their_order():
    readouts = model(SIRS).diagram().view().readouts
    assert readouts == {"S → I": "β·S·I", "I → R": "r·I", "R → S": "w·R"}
