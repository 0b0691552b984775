import math

import numpy as np
import pandas as pd
import pytest

import epiecon as ee
from epiecon.macro import equilibrium, planner

BASE = ee.MacroSIR()
# The draft truncates its shopping coefficient to 0.0046. The others are 7.3983 and 0.2055.
PRINTED = np.array([0.0046 * (39.8 / 6) ** 2, 7.3983 / 36, 0.2055])


@pytest.mark.parametrize(
    ("changes", "week", "expected"),
    [
        ({"shopping": 0, "working": 0}, 28, (0.0841495, 0.649954, 0.00649954, 0.0200049)),
        ({}, 32, (0.0512558, 0.528388, 0.00528388, 0.0911273)),
        ({"strain": 12.5}, 28, (0.0305004, 0.457556, 0.0116709, 0.222118)),
        (
            dict(
                zip(
                    ["beta", "shopping", "working"],
                    [PRINTED.sum(), *PRINTED / PRINTED.sum()],
                    strict=False,
                )
            ),
            32,
            (0.0503814, 0.524744, 0.00524744, 0.0897222),
        ),
    ],
)
def test_reference_values(changes, week, expected):
    run = ee.MacroSIR(**changes).equilibrium()
    found = run.peak_prevalence, run.final_size, run.deaths, run.deepest_recession
    assert found == pytest.approx(expected, rel=4e-6)
    assert run.peak_week == week


def test_the_best_tax_is_the_drafts_and_no_small_change_improves_it():
    best = BASE.optimal_containment()
    tax = best.to_arrays()["tax"][:250]
    assert BASE.equilibrium().welfare == pytest.approx(1764.4168, abs=1e-4)
    assert round(tax.max(), 2) == 0.44 and round(best.peak_prevalence, 3) == 0.026
    for change in np.random.default_rng(24).normal(0, 0.02, (10, 250)):
        assert BASE.equilibrium(tax * np.exp(change)).welfare < best.welfare
    # A horizon of 250 weeks, as in the draft, leaves out the last cases and so shows more welfare.
    cut_short = equilibrium.over(BASE._economy, BASE.initial, tax, 250, None).welfare
    assert best.welfare < 1765.960 <= BASE.life + planner._climb(BASE._economy, 1e-3, tax, 250)[1]
    assert best.welfare < BASE.life + cut_short


def test_the_planners_gradient_agrees_with_differences():
    economy, tax = ee.MacroSIR(strain=5)._economy, np.linspace(0.1, 0.5, 60)
    slopes = planner.gradient(economy, equilibrium.over(economy, 1e-3, tax, 250, None))
    for week in (0, 25, 59):
        step = 1e-4 * (np.arange(60) == week)
        up, down = (equilibrium.over(economy, 1e-3, tax + s, 250, None) for s in (step, -step))
        assert slopes[week] == pytest.approx((up.welfare - down.welfare) / 2e-4, rel=1e-3)


def check_against_the_drafts_equations(economy, run):
    """Rebuild the values in the draft's units, and test every condition of an equilibrium."""
    path, b, theta = run.to_arrays(), economy.discount, economy.disutility
    types = ("susceptible", "infected", "recovered")
    S, I, R = shares = np.array([path[who] for who in types])
    n = np.array([path[f"hours_{who}"] for who in types]) / math.sqrt(theta)
    c = np.array([path[f"consumption_{who}"] for who in types]) * economy.usual_consumption
    pay, mu = economy.wage * np.array([[1], [economy.sick_productivity], [1]]), path["tax"]
    rebate = mu * (shares * c).sum(axis=0) / shares.sum(axis=0)
    np.testing.assert_allclose((1 + mu) * c, pay * n + rebate, rtol=1e-9)
    pi1 = economy.beta * economy.shopping / economy.usual_consumption**2
    pi2 = economy.beta * economy.working * theta
    pi3 = economy.beta * (1 - economy.shopping - economy.working)
    risk = I * (pi1 * c[0] * c[1] + pi2 * n[0] * n[1] + pi3)
    healing = economy.recovery * (1 - economy.fatality)
    dying = economy.recovery * economy.fatality + economy.strain * I**2
    following = [S * (1 - risk), I * (1 - healing - dying) + S * risk, R + healing * I]
    np.testing.assert_allclose(np.array(following)[:, :-1], shares[:, 1:], rtol=1e-9, atol=1e-200)
    u = np.log(c) - theta * n**2 / 2
    Us = Ur = u[2, -1] / (1 - b)
    Ui = (u[1, -1] + b * healing * Ur) / (1 - b * (1 - healing - dying[-1]))
    premium = np.empty(len(S))
    for t in reversed(range(len(S))):
        premium[t] = b * (Us - Ui)
        Us = u[0, t] + b * ((1 - risk[t]) * Us + risk[t] * Ui)
        Ui = u[1, t] + b * ((1 - healing - dying[t]) * Ui + healing * Ur)
        Ur = u[2, t] + b * Ur
    assert run.welfare == pytest.approx(S[0] * Us + I[0] * Ui, rel=1e-9)
    gain = pay / ((1 + mu) * c) - theta * n
    gain[0] -= premium * I * (pi1 * c[1] * economy.wage / (1 + mu) + pi2 * n[1])
    assert np.abs(np.where(n > 0, gain, np.maximum(gain, 0)) * c / pay).max() < 1e-6
    assert I[-1] < 1e-7 * run.final_size and economy.r0 * S[-1] < 1


def test_any_disease_gives_an_equilibrium_or_a_reason():
    dice, solved = np.random.default_rng(24), 0
    for _ in range(40):
        r0, weeks, fatality, initial = np.exp(
            dice.uniform(np.log([0.7, 1, 1e-4, 1e-7]), np.log([6, 50, 0.9, 0.05]))
        )
        shopping, working, _ = dice.dirichlet([2, 2, 2])
        economy = ee.MacroSIR(
            beta=r0 / weeks,
            recovery=1 / weeks,
            fatality=fatality,
            initial=initial,
            shopping=shopping,
            working=working,
            sick_productivity=dice.uniform(0.1, 1),
        )
        try:
            run = economy.equilibrium(dice.uniform(0, 2, dice.integers(0, 100)))
        except ee.ParameterError as refusal:
            assert "a week at a time" in str(refusal)
        else:
            check_against_the_drafts_equations(economy, run)
            solved += 1
    assert solved >= 36


def test_full_hospitals_under_a_tax_meet_the_drafts_equations():
    economy = ee.MacroSIR(strain=12.5)
    check_against_the_drafts_equations(economy, economy.equilibrium(pd.Series([0.3] * 52)))


def test_a_tax_of_zero_changes_nothing_however_long():
    assert BASE.equilibrium([0] * 2000).welfare == pytest.approx(BASE.equilibrium().welfare, 1e-9)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ee.MacroSIR(fatality=2), "fatality"),
        (lambda: ee.MacroSIR(shopping=0.6, working=0.6), r"shopping \+ working"),
        (lambda: ee.MacroSIR(wage=1), "worth no more than death"),
        (lambda: ee.MacroSIR(beta=30, fatality=0).equilibrium(), "a week at a time"),
        (lambda: ee.MacroSIR(strain=1e4, initial=0.05).equilibrium(), "strain"),
        (lambda: BASE.equilibrium(0.2), "list of at most"),
        (lambda: BASE.equilibrium([0.2] * 3000), "list of at most"),
        (lambda: BASE.equilibrium([0.2, math.nan]), "week 1"),
        (lambda: BASE.equilibrium(["20%"]), "week 0"),
        (lambda: BASE.equilibrium({10: 0.2}), "starts in week 0"),
        (lambda: BASE.optimal_containment(0), "weeks"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ee.ParameterError, match=cause):
        call()
