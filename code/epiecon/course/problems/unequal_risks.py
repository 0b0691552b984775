"""Problems for Chapters 8 to 11."""

from dataclasses import replace

from scipy import optimize, stats

import epiecon as ee
from epiecon.course.problem import Ask, Discuss, Parts, between, problem


@problem(
    8,
    "When do the students join in?",
    beta=between(0.25, 0.4, 0.01, "passing rate β, per day"),
    gamma=between(0.2, 0.5, 0.02, "filter elasticity γ"),
    student_loss=between(800, 2000, 100, "a student's loss from infection"),
    retiree_loss=between(40000, 90000, 5000, "a retiree's loss from infection"),
    retirees=between(0.25, 0.5, 0.01, "the retirees' share of the town"),
)
def college_town(
    beta: float, gamma: float, student_loss: float, retiree_loss: float, retirees: float
) -> Parts:
    """A college town has only students and retirees. They meet at random, cannot tell whom they
    will meet, and hold the belief $q = 1$. Prevalence is rising from zero, and each day the town is
    in the Bayes–Nash equilibrium.
    """
    # A type takes care once γβI·m·ℓ passes one. Until somebody does, the mean filter m is one.
    retirees_start = 1 / (gamma * beta * retiree_loss)
    yield Ask(retirees_start, "At what prevalence do the retirees begin to take care?")

    # At the students' margin their filter is one, and filters are in the ratio of losses^ψ.
    psi = -gamma / (1 + gamma)
    mean_filter = 1 - retirees + retirees * (retiree_loss / student_loss) ** psi
    students_start = 1 / (gamma * beta * mean_filter * student_loss)
    yield Ask(students_start, "At what prevalence do the students begin?")

    game = ee.BayesNashGame(
        beta=beta,
        gamma=gamma,
        losses=[student_loss, retiree_loss],
        weights=[1 - retirees, retirees],
    )
    prevalence = students_start / 2
    retiree_filter = game.equilibrium(prevalence).filters[1]
    yield Ask(retiree_filter, "At half of that prevalence, what is a retiree's filter?", 0.5)

    formula_filter = game.closed_form(prevalence)[0]
    assert formula_filter > 1
    assert game.closed_form(prevalence)[1] < retiree_filter
    yield Ask(
        formula_filter,
        r"At that prevalence, what does $C^{-\gamma/(2\gamma+1)} \ell^\psi$ give for a student?",
        percent=0.5,
    )

    yield Discuss(
        """Why can your last answer not be a student's filter? Does the closed form make the
        retirees more careful than they really are, or less, and why?""",
        """It is above one, which would take negative vigilance. The closed form assumes that every
        type is at an interior optimum, but the students are at the corner, with a filter of one. By
        letting them pass on more than all of the risk, it overstates the mean filter. Efforts are
        substitutes, so it makes the retirees more careful than they really are.""",
    )


@problem(
    9,
    "How separate are the generations?",
    gamma=between(0.2, 0.25, 0.005, "filter elasticity γ"),
    young_loss=between(5000, 8000, 250, "the loss of the young"),
    loss_ratio=between(20, 30, 1, "the loss of the old, as a multiple of that of the young"),
    old_share=between(0.2, 0.35, 0.01, "the share who are old"),
    observed=between(0.44, 0.49, 0.005, "infection rate of the old, over that of the young"),
)
def generations(
    gamma: float, young_loss: float, loss_ratio: float, old_share: float, observed: float
) -> Parts:
    r"""A survey finds that the susceptible old are being infected at less than half the rate of the
    susceptible young. Prevalence is 3% in both groups, $\beta = 0.3$, $q = 1$, and everyone takes
    care. An unknown share $s$ of meetings are with one's own age, and the rest are random.
    """
    # Under random mixing both ages meet the same crowd, so only their own filters differ.
    random_ratio = loss_ratio ** (-gamma / (1 + gamma))
    yield Ask(
        random_ratio, "What ratio of infection rates, old over young, would random mixing give?"
    )

    # Sorting lowers the ratio steadily, from loss_ratio^ψ to loss_ratio^(φ − 1).
    town = ee.BayesNashGame(
        beta=0.3,
        gamma=gamma,
        losses=[young_loss, loss_ratio * young_loss],
        weights=[1 - old_share, old_share],
    )

    def ratio(sorting: float) -> float:
        young, old = replace(town, sorting=sorting).equilibrium(0.03).infection_rates
        return old / young

    implied_sorting = optimize.brentq(lambda sorting: ratio(sorting) - observed, 0, 1)
    yield Ask(implied_sorting, "What sorting $s$ explains the survey?", margin=0.005)

    apart = replace(town, sorting=implied_sorting).equilibrium(0.03)
    mixed = town.equilibrium(0.03)
    old_risk_rise = 100 * (mixed.infection_rates[1] / apart.infection_rates[1] - 1)
    assert mixed.vigilance[1] > apart.vigilance[1] and mixed.vigilance[0] < apart.vigilance[0]
    assert mixed.infection_rates[0] < apart.infection_rates[0]
    yield Ask(
        old_risk_rise,
        """On a holiday, all meetings are random, and everyone knows it. By how many percent does
        the infection rate of the old rise that day? Give 5% as 5.""",
        percent=2,
    )

    yield Discuss(
        """What happens on the holiday to each age's vigilance, and to the infection rate of the
        young? Explain.""",
        """The old meet more of the young, whose filters are leaky. They take more care, but not
        enough to undo the extra risk. The young meet more of the old, whose filters protect both
        sides of a meeting. They take less care, and are still infected less often. Mixing passes
        some of the benefit of the old's vigilance to the young.""",
    )


@problem(
    10,
    "A rumor about the street",
    alpha=between(0.28, 0.36, 0.01, "share α who are carriers"),
    mask_cost=between(9, 11, 0.25, "cost k of a mask"),
    gain=between(29, 32, 0.5, "gain g from going out"),
    poorest=between(80, 150, 10, "the lowest income"),
    richest=between(1500, 1800, 50, "the highest income"),
    rumor=between(0.7, 0.9, 0.05, "the share of the crowd that is said to be unmasked"),
)
def street(
    alpha: float, mask_cost: float, gain: float, poorest: float, richest: float, rumor: float
) -> Parts:
    r"""A town plays the cutoff game. Incomes are uniform, and infection costs the share
    $\delta = 0.5$ of income. The chances of catching are $c_0 = 0.8$ and $c_1 = 0.4$, and those of
    spreading are $s_0 = 0.9$ and $s_1 = 0.4$. One morning, everyone believes a rumor about how many
    of the people on the street are unmasked.
    """
    # The belief sets the average spread s, and each cutoff is a constant over s.
    danger = alpha * (1 - alpha) * 0.5
    spread = rumor * 0.9 + (1 - rumor) * 0.4
    mask_cutoff = mask_cost / (danger * (0.8 - 0.4) * spread)
    home_cutoff = (gain - mask_cost) / (danger * 0.4 * spread)
    assert poorest < mask_cutoff < home_cutoff < richest
    unmasked_that_day = (mask_cutoff - poorest) / (home_cutoff - poorest)
    yield Ask(unmasked_that_day, "What share of those who go out that day are in fact unmasked?")

    # An equilibrium is a belief that brings itself about.
    game = ee.CutoffGame(
        alpha=alpha,
        delta=0.5,
        protection_cost=mask_cost,
        outing_gain=gain,
        catch=(0.8, 0.4),
        spread=(0.9, 0.4),
        income=stats.uniform(poorest, richest - poorest),
    )
    settled = game.equilibrium()
    assert unmasked_that_day < settled.unprotected < rumor
    masked_share = (1 - settled.at_home) * (1 - settled.unprotected)
    yield Ask(masked_share, "In equilibrium, what share of the whole town goes out in a mask?")

    # Fix u, and so s. Then u = (y_M − y_−)/(y_H − y_−) is linear in k.
    u = settled.unprotected / 2
    scale = danger * 0.4 * (u * 0.9 + (1 - u) * 0.4)
    halving_cost = (u * gain + (1 - u) * scale * poorest) / (1 + u)
    assert abs(replace(game, protection_cost=halving_cost).equilibrium().unprotected - u) < 1e-6
    yield Ask(
        halving_cost,
        """At what cost of a mask would $u$, the unmasked share of those who go out, be half of its
        present equilibrium value?""",
    )

    yield Discuss(
        """Why does the rumor refute itself? Who changes their choice because of it, and why are
        the poorest not among them?""",
        """A less masked crowd makes going out more dangerous, so both cutoffs fall. Some people of
        middling income put on masks, and some richer ones, who would have gone out masked, stay
        home. With uniform incomes above a positive floor, the unmasked shrink proportionally more
        than the crowd does, so a worse belief brings a better crowd. Infection costs a share of
        income while a mask costs everyone the same, so the poorest still find it too dear.""",
    )


@problem(
    11,
    "Three proposals for the council",
    alpha=between(0.28, 0.36, 0.01, "share α who are carriers"),
    mask_cost=between(9, 11, 0.25, "cost k of a mask"),
    poorest=between(80, 150, 10, "the lowest income"),
    richest=between(1600, 1900, 50, "the highest income"),
    subsidy=between(0.2, 0.35, 0.01, "the share of a mask's cost that the subsidy pays"),
    tax=between(0.05, 0.12, 0.01, "the share of each income that is taxed and shared out equally"),
)
def council(
    alpha: float, mask_cost: float, poorest: float, richest: float, subsidy: float, tax: float
) -> Parts:
    r"""A town with uniform incomes plays the cutoff game, with $\delta = 0.5$, $g = 30$,
    $c_0 = s_0 = 0.8$ and $c_1 = s_1 = 0.4$. Its council wants to lower total transmission $T$, and
    weighs three proposals, one at a time: a subsidy for masks paid from outside the town, a
    transfer from rich to poor, and a mask mandate. Measure each change from the equilibrium with no
    policy. Give a rise of 5% as 5, and a fall as a negative number.
    """
    town = ee.CutoffGame(
        alpha=alpha, protection_cost=mask_cost, income=stats.uniform(poorest, richest - poorest)
    )
    before = town.equilibrium()
    cheaper = replace(town, protection_cost=(1 - subsidy) * mask_cost).equilibrium()
    subsidy_effect = 100 * (cheaper.transmission / before.transmission - 1)
    assert subsidy_effect > 0
    assert cheaper.unprotected < before.unprotected and 0 < cheaper.at_home < before.at_home
    yield Ask(subsidy_effect, "By how many percent does the subsidy change $T$?", percent=2)

    # Each income moves the share `tax` of the way to the mean, so incomes stay uniform.
    floor = poorest + tax * (richest - poorest) / 2
    narrower = stats.uniform(floor, (1 - tax) * (richest - poorest))
    equalized = replace(town, income=narrower).equilibrium()
    transfer_effect = 100 * (equalized.transmission_out / before.transmission_out - 1)
    yield Ask(
        transfer_effect,
        "By how many percent does the transfer change $T'$, infections per carrier who goes out?",
        percent=2,
    )

    # By the chapter's theorem, the sign of this gain is the sign of the mandate's effect on T.
    danger = alpha * (1 - alpha) * 0.5
    spread = 0.4 + 0.4 * before.unprotected
    poorest_gain = danger * poorest * (0.8 * spread - 0.4 * 0.4) - mask_cost
    mandated = replace(town, mandate=True).equilibrium()
    assert poorest_gain < 0 and mandated.transmission < before.transmission
    assert 0 < mandated.at_home < before.at_home
    yield Ask(
        poorest_gain,
        """By how much does the mandate change the poorest person's expected payoff, in the units of
        $g$ and $k$?""",
    )

    yield Discuss(
        """The subsidy and the mandate both put more people in masks. Explain the sign of the
        subsidy's effect on $T$. Then use your last answer to sign the mandate's.""",
        """The subsidy makes each meeting safer, but it also draws people out of their homes, both
        because a masked outing is cheaper and because the crowd is safer. The extra meetings
        outweigh the safer ones, and $T$ rises. A mandate draws people out too, but only through the
        safer crowd. With uniform incomes, and some at home either way, it raises $T$ if and only if
        the poorest person gains from it. Here she loses, so it lowers $T$.""",
    )
