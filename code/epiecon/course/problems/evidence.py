"""Problems for Chapters 17 to 20."""

from datetime import date, timedelta
from random import Random

import numpy as np
import pandas as pd
from scipy import optimize

import epiecon as ee
from epiecon.course.problem import Ask, Discuss, Given, Parts, between, one_of, problem

_COUNTRIES = (
    *("Austria", "Belgium", "Canada", "Czechia", "Denmark", "Ireland", "Israel"),
    *("Netherlands", "Norway", "Poland", "Portugal", "Romania", "Sweden", "Switzerland"),
)


@problem(
    17,
    "One country's spring",
    country=one_of(_COUNTRIES, "the country, as `ee.country_cases` names it"),
    start=one_of([f"2020-03-{day:02}" for day in range(6, 13)], "the first date of the sample"),
    end=one_of([f"2020-04-{day:02}" for day in range(5, 21)], "the last date of the sample"),
    window=between(10, 18, 1, "days for which a case counts as contagious"),
    growth=between(0.02, 0.05, 0.005, "daily growth rate g of the share of infections confirmed"),
)
def spring(country: str, start: str, end: str, window: int, growth: float) -> Parts:
    """A health ministry asks whether its citizens slowed the first wave of COVID-19. Use the
    country's confirmed cases from `ee.country_cases`, and the chapter's OLS regression with the
    rules of `ee.fit_incidence`. The window reaches back before the sample's first date, and you may
    take $S = 1$.
    """
    cases = ee.country_cases(country)
    fit = ee.fit_incidence(cases, window=window, start=start, end=end)
    country_phi = fit.phi
    yield Ask(country_phi, r"Estimate $\varphi$.", margin=0.002)

    # SIR predicts a slope of one, so that is the value to test, and not zero.
    t_against_sir = (fit.phi - 1) / fit.stderr
    assert t_against_sir < 0
    yield Ask(
        t_against_sir,
        """Find the Newey–West $t$ statistic, with its sign, for the SIR model's slope. That error
        is the fit's `stderr`.""",
        percent=2,
    )

    # New cases per contagious person are proportional to the stock to the power φ − 1.
    stock = fit.to_frame().contagious
    fitted_slowdown = (stock.max() / stock.iloc[0]) ** (fit.phi - 1)
    yield Ask(
        fitted_slowdown,
        """By what factor does the fitted line multiply new cases per contagious person, from the
        first date that the fit uses to the one on which the contagious stock is largest?""",
        percent=2,
    )

    # Undo the trend in every day's count, since the stock is built from the same counts.
    days = (cases.index - pd.Timestamp(start)).days.to_numpy()
    corrected = cases * np.exp(-growth * days)
    detrended_phi = ee.fit_incidence(corrected, window=window, start=start, end=end).phi
    yield Ask(
        detrended_phi,
        r"""Suppose that the share of infections confirmed was proportional to $e^{gt}$ throughout,
        at the given rate $g$. Correct the series, and estimate $\varphi$ again.""",
        margin=0.002,
    )

    yield Discuss(
        """The ministry wants to announce that "citizens chose to slow the epidemic as it grew."
        What does your slope show, and what more would that sentence need?""",
        """A slope below one shows that growth slowed as the stock rose: exponential growth gives a
        slope of one, at any rate and any constant share confirmed. It does not show why. Prevalence
        rose with time, and so did lockdowns, news from abroad and testing, and any of these can
        bend the curve. The sentence needs variation in prevalence that is separate from them, such
        as places with different prevalence under the same rules on the same day. Good answers also
        compare the $t$ statistic with about $-2$, and note that Newey–West overstates it.""",
    )


def _each(ranges: list[tuple[float, float]], digits: int | None, meaning: str) -> Given:
    return Given(meaning, lambda random: [round(random.uniform(*span), digits) for span in ranges])


@problem(
    18,
    "Four ages, two dates",
    early_fatality=_each(
        [(0.095, 0.105), (0.48, 0.52), (2.9, 3.1), (14.5, 15.5)], 3, "percent, youngest first"
    ),
    late_fatality=_each([(0.03, 0.04), (0.25, 0.3), (2, 2.3), (12.5, 14)], 3, "percent"),
    early_cases=_each([(1980, 2020), (1480, 1520), (990, 1010), (495, 505)], None, "in a week"),
    late_cases=_each([(3100, 3400), (2130, 2220), (1330, 1380), (615, 645)], None, "in a week"),
    testing=between(1.1, 1.25, 0.01, "factor by which the share confirmed rose among the youngest"),
)
def four_ages(
    early_fatality: list[float],
    late_fatality: list[float],
    early_cases: list[int],
    late_cases: list[int],
    testing: float,
) -> Parts:
    r"""An imaginary state reports cases and fatality rates for four age groups, in an early week
    and a late one. Each list starts with the youngest. Treatment improved in between, and cut the
    fatality of the young by the largest share. Fit the chapter's panel without its lag:
    $\ln n_{it} = \psi \ln \delta_{it} + \text{age}_i + \text{week}_t$ plus an error, by OLS with
    equal weights.
    """
    # Differencing removes the age effects, and the intercept is then the week effect.
    fatality_change = np.log(np.divide(late_fatality, early_fatality))
    case_change = np.log(np.divide(late_cases, early_cases))
    panel_psi = np.polyfit(fatality_change, case_change, 1)[0]
    yield Ask(panel_psi, r"Estimate the loss elasticity $\psi$.", margin=0.002)

    # Invert ψ = −γ/(1 + γ), and put γ into φ = 1/(2γ + 1).
    gamma = -panel_psi / (1 + panel_psi)
    predicted_phi = 1 / (2 * gamma + 1)
    yield Ask(
        predicted_phi,
        r"What $\varphi$ does the Bayes–Nash game with random mixing then predict?",
        margin=0.005,
    )

    # More testing adds cases and no deaths, so it also lowers measured fatality.
    shift = np.array([np.log(testing), 0, 0, 0])
    corrected_psi = np.polyfit(fatality_change + shift, case_change - shift, 1)[0]
    assert corrected_psi > panel_psi
    yield Ask(
        corrected_psi,
        r"""You learn that the share of infections confirmed rose by the given factor between the
        two weeks, among the youngest alone. Every death was always counted, and fatality is deaths
        over confirmed cases. Correct the data, and estimate $\psi$ again.""",
        margin=0.002,
    )

    yield Discuss(
        """Fatality differs more than a hundredfold between the ages. Why does none of that enter
        your estimate? And why does testing imitate risk taking?""",
        r"""The age effects absorb every lasting difference between the groups, and the week effect
        absorbs any change that they share. Only differences between the groups' *changes* in log
        fatality are left. Wider testing in one group raises its cases and lowers its measured
        fatality by the same factor, since cases are the denominator. That looks like a group taking
        more risk as the disease grows milder, and pulls $\psi$ toward $-1$.""",
    )


@problem(
    19,
    "A skeptic's four stories",
    slope=between(0.7, 0.8, 0.01, "the study's OLS slope"),
    agreement=between(0.88, 0.95, 0.01, "correlation between two measures of log prevalence"),
    spread=between(0.8, 1.2, 0.05, "standard deviation of measured log prevalence"),
    shocks=between(0.4, 0.6, 0.02, "standard deviation σ_u of all else that moves log cases"),
    susceptible=between(0.95, 0.98, 0.005, "share susceptible S at the end; it starts at one"),
    rise=between(20, 60, 5, "factor by which prevalence rose from start to end"),
)
def skeptic(
    slope: float, agreement: float, spread: float, shocks: float, susceptible: float, rise: float
) -> Parts:
    """A large study regresses log cases on log prevalence, finds a slope below one, and credits
    vigilance. A skeptic believes in SIR. You ask her how strong each of her other explanations
    would have to be. The study has two measures of log prevalence, whose errors are independent and
    equally large, and its regression uses one of them.
    """
    # The measures share only the truth, so their correlation is σ_z²/(σ_z² + σ_e²).
    unattenuated_phi = slope / agreement
    yield Ask(unattenuated_phi, r"If noise is the only trouble, what is the true $\varphi$?", 0.5)

    # Set φ = 1 in slope = (φ + χ σ_u/σ_z) × agreement.
    true_spread = spread * np.sqrt(agreement)
    needed_correlation = (unattenuated_phi - 1) * true_spread / shocks
    assert -1 < needed_correlation < 0
    yield Ask(
        needed_correlation,
        r"""With that noise, what correlation $\chi$ between true log prevalence and everything else
        that moves log cases would let the truth be SIR?""",
    )

    needed_mean = optimize.brentq(lambda mean: 1 - mean / np.expm1(mean) - slope, 0.01, 20)
    yield Ask(
        needed_mean,
        r"""Now suppose instead that the only trouble is that days with no cases were dropped. Daily
        cases are Poisson with mean $\mu$. At what $\mu$ does the mean of the remaining days have an
        elasticity in $\mu$ equal to the study's slope?""",
    )

    # Incidence over S is βI·S^κ, so the slope from end to end is 1 + κ ln(S)/ln(rise).
    needed_variance = (slope - 1) * np.log(rise) / np.log(susceptible)
    assert needed_variance > 10
    yield Ask(
        needed_variance,
        r"""Last, suppose that the only trouble is gamma-distributed susceptibility. What variance
        $\kappa$ gives the study's slope for $\ln(\text{incidence}/S)$ against $\ln I$, between the
        start and the end?""",
    )

    yield Discuss(
        """The study's regions each report hundreds of cases a day. Which of the skeptic's stories
        survives your numbers best, and what evidence would test it?""",
        r"""Confounding. Noise explains only part of the gap from one. Dropped zeros fit only at
        two or three cases a day. Unequal susceptibility needs a standard deviation more than three
        times the mean, because so few have been infected. But a negative $\chi$ is just what
        arises if governments restrict contact when prevalence is high. A test needs variation in
        prevalence that is unrelated to policy, such as regions under the same rules on the same
        day, compared with an effect for each day.""",
    )


def _mistyped_file(random: Random) -> str:
    """Simulate running totals that obey the incidence law, and add a digit to one of them."""
    phi, scale = random.uniform(0.7, 0.85), random.uniform(0.8, 1.1)
    new = [0, random.randint(8, 15)]
    while len(new) < 45:
        new.append(round(scale * sum(new[-14:]) ** phi * random.lognormvariate(0, 0.1)))
    totals = np.cumsum(new)
    totals[random.randint(25, 35)] *= 10
    rows = [
        f"{date(2021, 3, 1) + timedelta(day):%d/%m/%Y};{total}\n"
        for day, total in enumerate(totals)
    ]
    return "".join(["date;total\n", *rows])


@problem(20, "A slip of the finger", text=Given("the file, which is simulated", _mistyped_file))
def slip(text: str) -> Parts:
    """A district sends you the file below. It has running totals, and dates with the day first. A
    clerk typed one total with an extra zero at its end. In every fit, use `ee.fit_incidence` with a
    14-day window, on the dates from March 8, 2021.
    """
    import io

    table = pd.read_csv(io.StringIO(text), sep=";")
    totals = pd.Series(table.total.to_numpy(), pd.to_datetime(table.date, format="%d/%m/%Y"))
    # A running total cannot fall, so the slip is the entry just before the only fall.
    (slipped,) = totals.index[totals.diff(-1) > 0]
    repaired = totals.copy()
    repaired[slipped] //= 10
    cases_that_day = repaired.diff()[slipped]
    yield Ask(cases_that_day, "How many new cases were there on the day of the slip?", margin=0.5)

    repaired_phi = ee.fit_incidence(repaired.diff().dropna(), start="2021-03-08").phi
    yield Ask(repaired_phi, r"Repair the total, and estimate $\varphi$ by OLS.", margin=0.002)

    # The fit sets the negative day to zero, and keeps the spike before it.
    unrepaired_phi = ee.fit_incidence(totals.diff().dropna(), start="2021-03-08").phi
    assert unrepaired_phi < repaired_phi
    yield Ask(unrepaired_phi, "What would the estimate be with no repair?", margin=0.002)

    # Poisson regression weighs the large counts most, and those are the ones that the slip hit.
    poisson = ee.fit_incidence(totals.diff().dropna(), start="2021-03-08", method="poisson")
    unrepaired_poisson_phi = poisson.phi
    assert unrepaired_poisson_phi < repaired_phi - 0.1
    yield Ask(unrepaired_poisson_phi, "And by Poisson regression, with no repair?", margin=0.002)

    yield Discuss(
        """A colleague says that one bad row in 45 cannot matter, and that setting the negative day
        to zero takes care of it. Trace the slip through the regression, and say what you would
        report.""",
        """One bad total makes two bad days: a huge count, and then a negative one. Setting the
        second to zero keeps the phantom cases of the first. They stay in the contagious stock for
        14 days, or until the file ends, which puts a run of points far to the right with ordinary
        new cases, and flattens the line. Poisson regression is no cure, since the data are wrong
        and not merely noisy. A report should name the row, state the repair, and give the estimate
        with it and without it.""",
    )
