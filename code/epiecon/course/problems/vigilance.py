"""Problems for Chapters 1 to 7."""

from dataclasses import replace

import numpy as np
from scipy import optimize

import epiecon as ee
from epiecon.course.problem import Ask, Discuss, Parts, between, problem


@problem(
    1,
    "Doses for an island",
    doubling=between(4, 7, 0.1, "days in which prevalence doubles"),
    duration=between(6, 9, 0.5, "days that an infection lasts, 1/r"),
    immune=between(0.1, 0.25, 0.01, "share immune from an earlier outbreak"),
    capacity=between(0.01, 0.03, 0.002, "the highest prevalence that the clinic can bear"),
)
def island(doubling: float, duration: float, immune: float, capacity: float) -> Parts:
    r"""A disease returns to an island where some people are still immune from its last visit. One
    person in a million is contagious, and prevalence is doubling steadily. Nobody changes their
    behavior. The health officer can have a perfect vaccine flown in today, and must decide how
    many doses to order.
    """
    # Prevalence grows at the rate r(R0·S − 1), and S is already below one.
    growth = np.log(2) / doubling
    island_r0 = (1 + growth * duration) / (1 - immune)
    yield Ask(island_r0, r"Find $\mathcal{R}_0$.")

    model = ee.SIR(beta=island_r0 / duration, recovery=1 / duration)
    unvaccinated_peak = model.peak_prevalence(immune=immune)
    yield Ask(unvaccinated_peak, "With no vaccine, how high does prevalence peak?")

    # A dose makes one more person immune. The peak falls to the seed at herd immunity.
    herd = 1 - 1 / island_r0
    doses = optimize.brentq(
        lambda extra: model.peak_prevalence(immune=immune + extra) - capacity, 0, herd - immune
    )
    yield Ask(
        doses,
        """Doses go only to the susceptible. What is the least share of the population to vaccinate
        if the peak is not to pass the clinic's capacity?""",
    )

    prevented = model.final_size(immune=immune) - model.final_size(immune=immune + doses)
    prevented_per_dose = prevented / doses
    assert prevented_per_dose > 1
    yield Ask(
        prevented_per_dose,
        "With that order, how many infections are prevented per dose, over the whole epidemic?",
    )

    yield Discuss(
        """Some of the vaccinated would never have been infected. How can a dose still prevent more
        than one infection?""",
        r"""A dose protects its taker and also those whom she would have infected. An unchecked
        epidemic does not stop at $S = 1/\mathcal{R}_0$: that is its peak, and the many who are
        contagious then go on to infect others. Vaccination moves $S$ toward that level without
        making anyone contagious, so the peak is lower and the overshoot beyond it shrinks too.""",
    )


@problem(
    2,
    "What a town's spending reveals",
    beta=between(0.3, 0.5, 0.01, "passing rate β, per day"),
    gamma=between(0.2, 0.5, 0.02, "filter elasticity γ"),
    prevalence=between(0.005, 0.02, 0.001, "prevalence I"),
    spending=between(4, 12, 0.5, "each resident's vigilance v, in dollars a day"),
    frailty=between(3, 8, 1, "the visitor's loss, as a multiple of a resident's"),
)
def town(beta: float, gamma: float, prevalence: float, spending: float, frailty: float) -> Parts:
    r"""The residents of a town are all alike. They play the vigilance game, with the filter
    $f(v) = (1 + v)^{-\gamma}$ and the belief $q = 1$, and are in its Nash equilibrium. A survey has
    measured their vigilance. Nobody has asked them what they fear.
    """
    # In equilibrium 1 + v = x^φ, and the stakes are x = γβLI.
    phi = 1 / (2 * gamma + 1)
    stakes = (1 + spending) ** (1 / phi)
    revealed_loss = stakes / (gamma * beta * prevalence)
    yield Ask(revealed_loss, "What loss $L$, in dollars, does their vigilance reveal?")

    # She has higher stakes, and meets people whose filters she cannot change.
    residents_filter = (1 + spending) ** -gamma
    visitor_vigilance = (frailty * stakes * residents_filter) ** (1 / (1 + gamma)) - 1
    yield Ask(visitor_vigilance, "One frail visitor arrives. What vigilance $v$ does she choose?")

    # A pact moves both filters at once, which doubles the gain from vigilance.
    game = ee.BehavioralSIR(beta=beta, phi=phi, loss=revealed_loss)
    pact = (2 * stakes) ** phi - 1
    pact_saving = game.cost(spending, spending, prevalence) - game.cost(pact, pact, prevalence)
    yield Ask(
        pact_saving,
        """The residents sign a pact to adopt the common vigilance that minimizes each one's daily
        cost: vigilance plus the expected loss. By how many dollars does that cost fall?""",
    )

    reply = game.best_reply(pact, prevalence)
    temptation = game.cost(pact, pact, prevalence) - game.cost(reply, pact, prevalence)
    assert reply < spending < pact
    yield Ask(
        temptation, "How many more dollars a day can one resident save by breaking the pact alone?"
    )

    yield Discuss(
        """Does the resident who breaks the pact take more or less care than she did before it was
        signed? Explain why, and why the pact needs enforcing although it helps everyone.""",
        """Less. Her neighbors' filters now stop more of the risk before it reaches hers, so her own
        vigilance buys less: efforts are substitutes. The pact asks her to count the protection
        that her filter gives to others, which is half of its benefit. She bears the whole cost, so
        each resident gains by cutting back, and the only level that nobody leaves is the Nash
        equilibrium.""",
    )


@problem(
    3,
    "A law from two surveys",
    beta=between(0.4, 0.5, 0.01, "passing rate β when nobody takes care, per day"),
    first_incidence=between(0.00028, 0.00032, 0.00001, "share newly infected a day, first survey"),
    later_prevalence=between(0.01, 0.012, 0.0005, "prevalence I, second survey"),
    later_susceptible=between(0.8, 0.9, 0.01, "share susceptible S, second survey"),
    later_incidence=between(0.0012, 0.0016, 0.00005, "share newly infected a day, second survey"),
    size=between(10, 20, 1, "the capital's population, as a multiple of this city's"),
)
def surveys(
    beta: float,
    first_incidence: float,
    later_prevalence: float,
    later_susceptible: float,
    later_incidence: float,
    size: float,
) -> Parts:
    """A city tests a large random sample twice. At the first survey, prevalence is 0.001 and you
    may take $S = 1$. By the second, the epidemic has grown. People are vigilant on both dates, and
    hold the belief $q = 1$.
    """
    # Incidence is BSI, and the passing rate B has elasticity φ − 1.
    first_rate = first_incidence / 0.001
    later_rate = later_incidence / (later_susceptible * later_prevalence)
    survey_phi = 1 + np.log(later_rate / first_rate) / np.log(later_prevalence / 0.001)
    yield Ask(survey_phi, r"Find the prevalence elasticity $\varphi$.", margin=0.005)

    # Follow B = β (threshold / I)^(1 − φ) back to where it equals β.
    survey_threshold = 0.001 * (first_rate / beta) ** (1 / (1 - survey_phi))
    yield Ask(survey_threshold, "At what prevalence did people begin to take care?", percent=2)

    # The same head count is a lower prevalence there. B cannot exceed β.
    capital_prevalence = later_prevalence / size
    capital_rate = beta * min(1, (survey_threshold / capital_prevalence) ** (1 - survey_phi))
    capital_multiple = capital_rate / (later_rate * later_susceptible)
    yield Ask(
        capital_multiple,
        """The capital has the same disease and the same tastes, and $S = 1$. It has the same
        *number* of contagious people as the city had at its second survey. How many times as many
        people are infected there in a day?""",
    )

    yield Discuss(
        r"""An analyst estimates $\varphi$ from the two surveys, but leaves $S$ out. In which
        direction is she wrong, and what would she conclude about a city where nobody takes
        care?""",
        r"""Her estimate is too low. The law is $\ln(\text{incidence}) = b + \varphi \ln I + \ln S$,
        and $S$ fell while $I$ rose, so she credits vigilance with a slowdown that came from
        immunity. Where nobody takes care, the true elasticity is one, but she would find a slope
        below one, and report vigilance that is not there.""",
    )


@problem(
    4,
    "Halfway to the plateau",
    beta=between(0.25, 0.35, 0.01, "passing rate β, per day"),
    recovery=between(0.1, 0.12, 0.005, "recovery rate r, per day"),
    phi=between(0.5, 0.7, 0.01, "prevalence elasticity φ"),
    plateau=between(0.002, 0.006, 0.0002, "prevalence on the plateau of the officer's forecast"),
)
def breakout(beta: float, recovery: float, phi: float, plateau: float) -> Parts:
    """On day 0, one person in a million is contagious. A health officer uses the breakout formula,
    which holds $S$ at one, to forecast that prevalence will level off. People hold the belief
    $q = 1$. The hospitals want to know when to expect the strain.
    """
    # The plateau is the threshold times R0^(1/(1 − φ)).
    r0 = beta / recovery
    implied_threshold = plateau / r0 ** (1 / (1 - phi))
    yield Ask(implied_threshold, "What threshold does her forecast assume?")

    # Growth is exponential up to the threshold. From there z = (I/threshold)^(1 − φ) closes its
    # gap to R0 at the rate r(1 − φ).
    crossing = np.log(implied_threshold / 1e-6) / (beta - recovery)
    z = (plateau / 2 / implied_threshold) ** (1 - phi)
    halfway_day = crossing + np.log((r0 - 1) / (r0 - z)) / (recovery * (1 - phi))
    yield Ask(
        halfway_day,
        "After how many days, unrounded, does her forecast reach half of the plateau?",
        margin=0.2,
    )

    halfway_doubling = np.log(2) / (beta / z - recovery)
    yield Ask(
        halfway_doubling,
        "What doubling time, in days, does the growth rate of prevalence at that moment imply?",
    )

    # The threshold is 1/(γβL), which gives the loss that the full model needs.
    gamma = (1 / phi - 1) / 2
    loss = 1 / (gamma * beta * implied_threshold)
    model = ee.BehavioralSIR(beta=beta, recovery=recovery, phi=phi, loss=loss)
    plateau_reached = model.simulate(initial=1e-6).peak_prevalence / plateau
    assert plateau_reached < 1
    yield Ask(plateau_reached, "Now let $S$ fall. What share of her plateau does the peak reach?")

    yield Discuss(
        """A newspaper takes the doubling time that you found, and announces that prevalence will
        reach the plateau after that many more days. Give two separate reasons why it will not.""",
        r"""First, the growth rate $\beta/z - r$ keeps falling as prevalence rises, because people
        take more care. Even with $S = 1$, prevalence only approaches the plateau. Second, $S$
        falls, and the level at which $BS = r$ falls with it, with elasticity $1/(1 - \varphi)$. The
        true path meets that sinking level, and peaks below the forecast.""",
    )


@problem(
    5,
    "A campaign of warnings",
    beta=between(0.28, 0.4, 0.01, "passing rate β, per day"),
    phi=between(0.7, 0.8, 0.01, "prevalence elasticity φ"),
    loss=between(5000, 12000, 500, "loss L from infection"),
    target=between(0.3, 0.6, 0.05, "the peak wanted, as a share of the peak with no campaign"),
)
def campaign(beta: float, phi: float, loss: float, target: float) -> Parts:
    """Infections last seven days, one person in a million is contagious, and nobody is immune.
    People are vigilant, with $q = 1$. The ministry plans a campaign of warnings that will multiply
    the loss $L$ that people act on, from the first day to the last. No vaccine will come.
    """
    model = ee.BehavioralSIR(beta=beta, recovery=1 / 7, phi=phi, loss=loss)
    run = model.simulate(initial=1e-6)
    # At the peak BS = r, so the share still susceptible gives the passing rate.
    slowdown_at_peak = (1 / 7) / (1 - run.herd_share) / beta
    yield Ask(slowdown_at_peak, r"With no campaign, what is $B/\beta$ on the day of the peak?")

    # The peak falls as the loss rises, so there is one root.
    def peak(multiple: float) -> float:
        return replace(model, loss=multiple * loss).simulate(initial=1e-6).peak_prevalence

    loss_multiple = optimize.brentq(lambda m: peak(m) - target * run.peak_prevalence, 1, 50)
    yield Ask(loss_multiple, "By what factor must the campaign multiply $L$ to meet its target?")

    # No campaign can hold the final size below 1 − 1/R0. Only the overshoot is at stake.
    warned = replace(model, loss=loss_multiple * loss).simulate(initial=1e-6)
    floor = 1 - 1 / (7 * beta)
    overshoot_removed = (run.final_size - warned.final_size) / (run.final_size - floor)
    assert warned.final_size / run.final_size > target
    yield Ask(
        overshoot_removed,
        r"""The overshoot is the final size less $1 - 1/\mathcal{R}_0$. What share of it does the
        campaign remove?""",
        percent=2,
    )

    yield Discuss(
        """The minister expects the number ever infected to fall in the same proportion as the peak.
        Explain why it does not, and say when the campaign would be worth having anyway.""",
        r"""Vigilance fades as prevalence falls. While $S > 1/\mathcal{R}_0$, a low prevalence
        therefore grows again, and the epidemic cannot end until at least $1 - 1/\mathcal{R}_0$ have
        been infected. The campaign can remove only the overshoot, and otherwise spreads the same
        infections over more time. That is valuable if crowded hospitals save fewer patients, or if
        a vaccine or a treatment may arrive in the meantime.""",
    )


@problem(
    6,
    "A variant, a vaccine and late news",
    recovery=between(0.14, 0.17, 0.005, "recovery rate r, per day"),
    phi=between(0.6, 0.7, 0.01, "prevalence elasticity φ"),
    susceptible=between(0.75, 0.9, 0.01, "share susceptible S"),
    plateau=between(0.001, 0.003, 0.0001, "prevalence on the plateau, before the variant"),
    advantage=between(0.3, 0.7, 0.05, "the share by which the variant raises β"),
    lag=between(14, 21, 1, "days Δ by which news of prevalence is late"),
)
def variant(
    recovery: float, phi: float, susceptible: float, plateau: float, advantage: float, lag: float
) -> Parts:
    """A country's vigilance has held prevalence on a plateau for months. Then a more contagious
    variant takes over. Infections are few enough that $S$ changes only by vaccination.
    """
    # The plateau has elasticity φ/(1 − φ) in β, since the threshold falls as β rises.
    variant_plateau = plateau * (1 + advantage) ** (phi / (1 - phi))
    yield Ask(variant_plateau, "What is prevalence on the new plateau?")

    # Its elasticity in S is 1/(1 − φ), so S must be multiplied by (1 + advantage)^(−φ).
    offsetting_doses = susceptible * (1 - (1 + advantage) ** -phi)
    yield Ask(
        offsetting_doses,
        """What share of the population, all of them susceptible, must be made immune to bring back
        the old plateau?""",
    )

    # Put s·lag = W(−κ·lag), with κ = r(1 − φ). The principal branch fades most slowly.
    from scipy.special import lambertw

    root = lambertw(-recovery * (1 - phi) * lag) / lag
    assert root.real < 0 < root.imag
    wave_period = 2 * np.pi / root.imag
    yield Ask(
        wave_period,
        r"""People act on late news, so small deviations from the plateau behave like $e^{st}$,
        where $s + \kappa e^{-s\Delta} = 0$ and $\kappa = r(1 - \varphi)$. Take the complex root
        with the largest real part. How many days apart are the crests of the waves?""",
    )

    wave_ratio = np.exp(root.real * wave_period)
    yield Ask(
        wave_ratio,
        "Measure a crest by its height above the plateau. What share of the one before is it?",
        percent=2,
    )

    yield Discuss(
        """On the new plateau, before any vaccination, contact tracers find that each case infects
        as many people as it did before the variant. They conclude that the variant is no more
        contagious. What have they missed, and what should they measure?""",
        """On any plateau each case infects exactly one other, since $BS = r$. The variant raised
        prevalence until extra vigilance had canceled its advantage. Its effect shows in the height
        of the plateau and in what people spend on care. The tracers should compare the two strains
        at the same time and place, where both meet the same vigilance.""",
    )


@problem(
    7,
    "Sick pay and a ferry",
    r0=between(2.2, 3.0, 0.05, "the reproduction number with no sick pay"),
    silent=between(0.25, 0.45, 0.01, "share α of cases who never have symptoms"),
    careless=between(0.1, 0.25, 0.01, "share m of the symptomatic who keep mixing"),
    passengers=between(2, 5, 1, "newly exposed people on the ferry"),
)
def ferry(r0: float, silent: float, careless: float, passengers: int) -> Parts:
    r"""A ferry is about to bring the first cases to a large town. The disease has the chapter's
    stages, with $d_E = 3$, $d_P = 2.5$, $d_Y = 7$ and $d_A = 9.5$ days, and $\zeta = 0.1$. Some
    people with symptoms go to work because they cannot afford not to. With sick pay, all of them
    would isolate. Use the branching process, in continuous time.
    """
    # R0 is β times the days of contagion that a case can expect, weighted by infectiousness.
    hidden_days = (1 - silent) * 2.5 + silent * 0.1 * 9.5
    careless_days = (1 - silent) * careless * 7
    staged_beta = r0 / (hidden_days + careless_days)
    yield Ask(staged_beta, r"Find $\beta$, per day.")

    paid_r0 = staged_beta * hidden_days
    assert paid_r0 > 1
    yield Ask(paid_r0, r"What is $\mathcal{R}_0$ with sick pay?")

    # A stage that infects b a day for d days starts no lasting chain with chance 1/(1 + bdp).
    def no_lasting_chain(p: float) -> float:
        with_symptoms = 1 / (1 + staged_beta * 2.5 * p)
        without = 1 / (1 + staged_beta * 0.1 * 9.5 * p)
        return (1 - silent) * with_symptoms + silent * without

    lasting = optimize.brentq(lambda p: no_lasting_chain(p) - (1 - p), 1e-6, 1)
    fizzle_chance = (1 - lasting) ** passengers
    assert 1 - lasting > 1 / paid_r0
    yield Ask(fizzle_chance, "With sick pay, what is the chance that the outbreak dies out early?")

    yield Discuss(
        r"""Compare your last answer with $\mathcal{R}_0^{-n}$, for $n$ exposed passengers and the
        $\mathcal{R}_0$ with sick pay, and explain the gap. Would a town with a greater fear of the
        disease have a better chance?""",
        r"""The chance is higher than $\mathcal{R}_0^{-n}$, which is the result for one contagious
        stage. Here spreading is more unequal: the asymptomatic infect few, and the presymptomatic
        many. At the same mean, more cases infect nobody, so more chains end at once. Fear does not
        help, as long as the first few cases leave prevalence below the threshold. The outbreak's
        fate is settled before anyone takes care.""",
    )
