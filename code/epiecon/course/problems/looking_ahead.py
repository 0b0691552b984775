"""Problems for Chapters 12 to 16."""

import numpy as np
from scipy import optimize

import epiecon as ee
from epiecon.course.problem import Ask, Discuss, Parts, between, problem


@problem(
    12,
    "One rule for the duration",
    beta=between(0.27, 0.34, 0.01, "passing rate β, per day"),
    payment=between(300, 450, 10, "dollars that a person would pay, once, to avoid the risk"),
    consumption=between(40000, 50000, 1000, "dollars that a person consumes in a year"),
    wait=between(450, 650, 10, "expected days until the vaccine, 1/λ"),
    rule=between(0.7, 0.85, 0.01, "the activity a that the governor orders"),
)
def governor(beta: float, payment: float, consumption: float, wait: float, rule: float) -> Parts:
    r"""A governor distrusts fine tuning. She orders the susceptible to keep one level of activity
    from today, when one person in a million is infected, until the vaccine comes. Her economists
    know what people would pay to avoid a one-in-ten-thousand risk of death. A year has 365 days,
    $\rho$ is 5% a year, and all else is at the defaults of `ee.DistancingModel`.
    """
    # A life is worth Λ days of consumption, and u_D = −ρΛ.
    discount = 0.05 / 365
    life_in_days = 365 * payment * 10_000 / consumption
    death_value = -discount * life_in_days
    yield Ask(death_value, "Find the utility of death, $u_D$.")

    # At a fixed activity the epidemic is SIR with passing rate βa. A day's cost counts only if
    # the vaccine has not come, so it is discounted at ρ + λ.
    model = ee.DistancingModel(beta=beta, vaccine_rate=1 / wait, death_utility=death_value)
    days = np.arange(10_000.0)
    path = ee.SIR(beta=beta * rule, recovery=model.recovery).path(days, initial=1e-6)
    restraint = -discount * path.susceptible * np.log(rule)
    deaths = model.recovery * model.fatality_at(path.infected) * path.infected
    weight = np.exp(-(discount + 1 / wait) * days)
    rule_cost = np.trapezoid(weight * (restraint - death_value * deaths), days)
    yield Ask(
        rule_cost,
        """Add up the costs along the path, discounted and allowing for the vaccine. What is her
        rule's cost $V$?""",
    )

    best = model.planner().simulate(initial=1e-6)
    assert best.cost < rule_cost
    # Living at the share 1 − x of consumption forever is worth ln(1 − x).
    yearly_dollars = consumption * (1 - np.exp(best.cost - rule_cost))
    yield Ask(
        yearly_dollars,
        """Solve the planner's problem. How many dollars a year, forever, would a person give up to
        have the planner's policy in place of the rule?""",
        percent=3,
    )

    yield Discuss(
        r"""Use the price of activity, $\beta I (V_I - V_S)/\rho$, to say at which stages of the
        epidemic the rule is most wasteful.""",
        r"""The planner restricts activity only when its price is above one. Long after the peak,
        $I$ is tiny and an extra infection starts only a short chain, so the price is near zero. At
        the very start $I$ is tiny too, and restraint does little but put the wave off. The rule
        charges all the susceptible $-\rho \ln a$ a day through both stretches. The planner keeps
        restraint for the months around the peak, when it spares the hospitals and cuts the
        overshoot.""",
    )


@problem(
    13,
    "The one column with an exact answer",
    recovery=between(0.1, 0.2, 0.01, "recovery rate r, per day"),
    decay=between(0.002, 0.006, 0.0005, "ρ + λ, per day"),
    worst=between(0.015, 0.03, 0.001, "the greatest fatality rate δ(0.1)"),
    prevalence=between(0.07, 0.1, 0.005, "the prevalence at the top node"),
    steps=between(4, 9, 1, "equal steps from I = 0 to the top node"),
)
def column(recovery: float, decay: float, worst: float, prevalence: float, steps: int) -> Parts:
    r"""Before trusting a solver, test it where you know the answer. In the column $S = 0$ there is
    nothing to choose, and prevalence only falls. The daily cost is $C = -r\,\delta(I)\,I\,u_D$,
    with $u_D = -4$. Fatality is $\delta(I) = 0.005 + (\bar\delta - 0.005)(I/0.1)^2$, and $V = 0$ at
    $I = 0$. Write the chapter's first-order chain for this column yourself, on equal steps.
    Keep the jump from the lowest positive node to $I = 0$, which the chapter forbids: with nobody
    left to infect, it offers no false prize.
    """

    # The chain only moves down, at the rate rI/Δ, so one pass from the bottom solves it.
    def chain(count: int) -> float:
        step, value = prevalence / count, 0.0
        for level in step * np.arange(1, count + 1):
            cost = 4 * recovery * level * (0.005 + (worst - 0.005) * (level / 0.1) ** 2)
            down = recovery * level / step
            value = (cost + down * value) / (decay + down)
        return value

    chain_value = chain(steps)
    yield Ask(chain_value, "What value does the chain give at the top node?", percent=0.1)

    # In (ρ + λ)V = C − rI·V′, a term cIⁿ of the cost gives the term cIⁿ/(ρ + λ + nr).
    linear = 4 * recovery * 0.005 * prevalence / (decay + recovery)
    cubic = 4 * recovery * (worst - 0.005) * prevalence**3 / 0.1**2 / (decay + 3 * recovery)
    exact_value = linear + cubic
    yield Ask(
        exact_value,
        "Guess that $V = k_1 I + k_3 I^3$. What is the exact value at the top node?",
        0.1,
    )

    error_ratio = (chain_value - exact_value) / (chain(2 * steps) - exact_value)
    assert chain_value > exact_value
    yield Ask(
        error_ratio,
        "By what factor does doubling the number of steps divide the error at the top node?",
        margin=0.005,
    )

    # The error falls as the steps grow in number, so bisect for the first count that will do.
    from bisect import bisect_left

    steps_needed = bisect_left(
        range(5000), True, lo=1, key=lambda n: chain(n) <= 1.001 * exact_value
    )
    yield Ask(
        steps_needed,
        "What is the least number of steps that brings that error within 0.1% of the exact value?",
    )

    yield Discuss(
        """The chain moves on average just as the epidemic does. Why is its value nevertheless too
        high, and why would it be exact if fatality were constant?""",
        """The chain jumps at random times, so its prevalence is spread around the true path. The
        cost is convex in $I$, and a spread raises the mean of a convex function. The variance is
        proportional to the step, which is why halving the step about halves the error. With
        constant fatality the cost is linear in $I$, and only the mean matters.""",
    )


@problem(
    14,
    "Half a tax",
    beta=between(0.28, 0.34, 0.01, "passing rate β, per day"),
    wait=between(450, 650, 10, "expected days until the vaccine, 1/λ"),
    death_utility=between(-5.0, -4.0, 0.1, "utility of death u_D"),
    susceptible=between(0.6, 0.75, 0.01, "today's share susceptible S"),
    prevalence=between(0.04, 0.07, 0.005, "today's prevalence I"),
    passed=between(0.3, 0.7, 0.05, "the share of the corrective tax that the legislature passes"),
)
def half_a_tax(
    beta: float,
    wait: float,
    death_utility: float,
    susceptible: float,
    prevalence: float,
    passed: float,
) -> Parts:
    r"""In the middle of an epidemic, a treasury is asked what one more infection costs, and what to
    do about it. Everything not given below is at the defaults of `ee.DistancingModel`, and so is
    the grid. A value divided by $\rho$ is in days of consumption.
    """
    # A price of activity is βI times the cost of an infection in days of consumption.
    model = ee.DistancingModel(beta=beta, vaccine_rate=1 / wait, death_utility=death_utility)
    free = model.equilibrium()
    private_days = free.interpolate(free.price, susceptible, prevalence) / (beta * prevalence)
    yield Ask(
        private_days,
        """In the equilibrium with no tax, how many days of consumption would a susceptible person
        give up today to avoid being infected now?""",
        percent=2,
    )

    planned = model.planner()
    social_days = planned.interpolate(planned.price, susceptible, prevalence) / (beta * prevalence)
    assert social_days > private_days
    yield Ask(
        social_days,
        "How many days of consumption does that infection cost the planner, under her own policy?",
        percent=2,
    )

    # People re-optimize under the tax, so the equilibrium must be solved again.
    full_tax = model.corrective_tax()
    taxed = model.equilibrium(tax=lambda s, i: np.multiply(passed, full_tax(s, i)))
    untaxed_cost, taxed_cost, least_cost = (
        solution.value_at(susceptible, prevalence) for solution in (free, taxed, planned)
    )
    gap_closed = (untaxed_cost - taxed_cost) / (untaxed_cost - least_cost)
    assert passed < gap_closed < 1
    yield Ask(
        gap_closed,
        """The legislature passes only a share of the corrective tax, at every state, and rebates
        it. From today's state, what share of the gap between the equilibrium's cost $V$ and the
        planner's does this close?""",
        margin=0.02,
    )

    yield Discuss(
        """What does the planner count that a person does not? And why does a share of the tax bring
        more than that share of the gain?""",
        """The planner counts the people whom a new case will infect and the deaths that she adds in
        crowded hospitals, less the same harms that she would have done had she been infected
        later. The first units of tax remove the activity that is worth least to people relative to
        its harm. Near the optimum the two are almost equal, so the last units gain almost nothing:
        the loss is roughly quadratic in the missing tax.""",
    )


@problem(
    15,
    "The last risky week",
    mild_recovery=between(0.95, 0.975, 0.005, "weekly chance r_I that a mild case ends"),
    severe_recovery=between(0.25, 0.32, 0.01, "weekly chance r_H that a severe case recovers"),
    fatality=between(0.05, 0.08, 0.005, "weekly chance δ that a severe case dies, failing that"),
    risk=between(0.004, 0.008, 0.0005, "this week's risk Π for a unit of time outside"),
)
def last_week(mild_recovery: float, severe_recovery: float, fatality: float, risk: float) -> Parts:
    r"""A healthy young worker knows that this is the last week in which she can be infected. Every
    fever is tested at once ($\xi = 1$), and a mild case that does not end turns severe. Her tastes
    are the defaults of `ee.YoungOldEconomy`, whose `week` method gives her choices in hours out of
    112. Those 112 hours are one unit of time, and her weekly discount factor is $D = 0.96^{1/52}$.
    From next week on, take $\tilde u$ to be the utility of her best week in normal times, whether
    she is healthy, mildly ill or recovered.
    """
    # Nothing changes from next week on, so each Bellman equation has the same V on both sides.
    economy = ee.YoungOldEconomy()
    normal = economy.week("young")
    discount = 0.96 ** (1 / 52)
    recovered = normal["utility"] / (1 - discount)
    lingering = (1 - severe_recovery) * (1 - fatality)
    severe = discount * severe_recovery * recovered / (1 - discount * lingering)
    severe_loss = 1 - severe / recovered
    yield Ask(
        severe_loss,
        "What share of her lifetime value would a severe case cost her? Find $1 - V_H/V_R$.",
    )

    # With no risk left, being healthy next week is as good as having recovered.
    prospects = discount * (mild_recovery * recovered + (1 - mild_recovery) * severe)
    outing_price = discount * risk * (recovered - (normal["utility"] + prospects))
    yield Ask(outing_price, r"Find this week's price $\kappa$ of time outside.")

    wary = economy.week("young", price=outing_price)
    hours_given_up = normal["outside"] - wary["outside"]
    yield Ask(
        hours_given_up,
        "How many fewer hours does she spend outside than in a normal week?",
        percent=2,
    )

    # Her chance of infection is her share of the 112 hours outside, times the risk.
    expected_loss = outing_price * wary["outside"] / 112
    caution_cost = normal["utility"] - wary["utility"]
    caution_share = caution_cost / (caution_cost + expected_loss)
    yield Ask(
        caution_share,
        r"""This week's risk costs her both a worse week, with a lower $u$, and an expected loss
        $\kappa a$ from illness. What share of the total is the worse week?""",
        percent=2,
    )

    yield Discuss(
        """Suppose that the same risk were to last for another year. Would this week's price be
        higher or lower? Which value in your calculation changes, and why?""",
        """Lower. The price is risk times the gap $V'_S - V'_I$. With a year of risk ahead, a
        healthy person faces both the cost of caution and the chance of falling ill anyway, so
        $V'_S$ is below $V'_R$. A known case goes on to immunity, so $V'_I$ does not change. Staying
        healthy this week is then partly a postponement, and she pays less for it.""",
    )


@problem(
    16,
    "How strict is too strict?",
    own_price=between(0.1, 0.3, 0.02, "the price κ that her own risk puts on time outside"),
    harm=between(0.2, 0.45, 0.01, "the harm X to others from a unit of her time outside"),
    weeks=between(20, 40, 1, "weeks that the lockdown lasts, in the last numerical part"),
)
def strictness(own_price: float, harm: float, weeks: int) -> Parts:
    r"""A ministry is choosing the penalty $\Lambda$ for a healthy young person in one week. Her
    tastes are the defaults of `ee.YoungOldEconomy`, whose `week` method gives her choices in hours
    out of 112. Welfare is $u - (\kappa + X)\,a$, where $a$ is the share of those hours that she
    spends outside. It leaves the penalty itself out.
    """
    # She should act as if the price were κ + X. The penalty is a price of Λ/(1 − a).
    economy = ee.YoungOldEconomy()
    best_outside = economy.week("young", price=own_price + harm)["outside"] / 112
    best_penalty = (1 - best_outside) * harm
    yield Ask(best_penalty, "Which penalty maximizes welfare?")

    def welfare(penalty: float) -> float:
        week = economy.week("young", weight=penalty, price=own_price)
        return week["utility"] - (own_price + harm) * week["outside"] / 112

    assert welfare(best_penalty) > max(welfare(0.98 * best_penalty), welfare(1.02 * best_penalty))
    # Welfare falls steadily past the best penalty, so it crosses its starting level once.
    ruinous_penalty = optimize.brentq(lambda p: welfare(p) - welfare(0), best_penalty, 20)
    yield Ask(ruinous_penalty, "Above what penalty is that welfare lower than with none?")

    policy = ee.YoungOldPolicy(weekly_penalties=((best_penalty, 0.0),) * weeks)
    locked, free = economy.equilibrium(policy).summary, economy.equilibrium().summary
    old_lives_saved = (free.deaths_per_1000 - locked.deaths_per_1000)["old"]
    assert old_lives_saved > 0
    yield Ask(
        old_lives_saved,
        """Now put your best penalty on all the young, and none on the old, for the given number of
        weeks from the first. Use the full economy at its defaults (see `weekly_penalties` in
        `ee.YoungOldPolicy`). By how many do long-run deaths per thousand old people fall, against
        the equilibrium with no policy?""",
        percent=3,
    )

    yield Discuss(
        """An adviser wants a far higher penalty for the old, "because they are the ones who die."
        Use the formula for the best penalty to reply.""",
        r"""The best penalty is $\Lambda^* = (1 - a)X$, where $X$ is the harm to *others*. A
        person's own danger is in $\kappa$, and she has already allowed for it: that is why the old
        stay home unasked. Pushing them further takes away outings that they judged worth the risk.
        Their danger is a reason to restrict whoever might infect them, and most cases are among the
        young, who go out far more.""",
    )
