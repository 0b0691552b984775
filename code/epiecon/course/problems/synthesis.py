"""The problem for Chapter 21."""

from scipy import optimize

import epiecon as ee
from epiecon.course.problem import Ask, Discuss, Parts, between, problem


@problem(
    21,
    "A test in every bathroom",
    beta=between(0.28, 0.36, 0.01, "passing rate β, per day"),
    fatality=between(0.005, 0.009, 0.0005, "fatality rate δ"),
    life=between(3_500_000, 5_000_000, 100_000, "value of a statistical life, in dollars"),
    threshold=between(0.0003, 0.0008, 0.00005, "prevalence at which people began to take care"),
    phi=between(0.6, 0.75, 0.01, "prevalence elasticity φ, measured before there were tests"),
)
def home_tests(beta: float, fatality: float, life: float, threshold: float, phi: float) -> Parts:
    r"""People buy a filter $f$ for $c\,\gamma\,(f^{-1/\gamma} - 1)$ dollars a day, and hold the
    belief $q = 1$. Their only loss from infection is the risk of death, which they treat as fixed.
    In the last epidemic the infected did not know it, and took care like everyone else. The same
    disease is about to return, from one person in 10,000, with nobody immune and infections that
    last seven days. This time a home test will tell the infected at once, and having nothing more
    to lose, they will take no care.
    """
    # Care begins at the prevalence c/(βL), and L is the chance of dying times the value of life.
    first_care_cost = threshold * beta * fatality * life
    yield Ask(first_care_cost, "Find $c$, the cost of the first care, in dollars a day.")

    # The cost of care has not changed, so γ carries over. Only n falls, from two to one.
    gamma = (1 / phi - 1) / 2
    tested_phi = 1 / (1 + gamma)
    yield Ask(tested_phi, "What will the prevalence elasticity be with the tests?", margin=0.002)

    # Every model in this family has B = β (threshold/I)^(1 − φ), so the vigilance model can run
    # it, given the loss that puts its own threshold in the right place.
    def peak(elasticity: float, start: float) -> float:
        loss = 1 / ((1 / elasticity - 1) / 2 * beta * start)
        model = ee.BehavioralSIR(beta=beta, recovery=1 / 7, phi=elasticity, loss=loss)
        return model.simulate(initial=1e-4).peak_prevalence

    peak_multiple = peak(tested_phi, threshold) / peak(phi, threshold)
    assert peak_multiple > 1
    yield Ask(peak_multiple, "By what factor do the tests multiply peak prevalence?")

    # The threshold is proportional to the price that people pay.
    price_left = optimize.brentq(
        lambda share: peak(tested_phi, share * threshold) - peak(phi, threshold), 0.01, 1
    )
    yield Ask(
        price_left,
        """The government can subsidize care, so that people pay only a share of $c$. With the
        tests, what share brings the peak back to what it would be without them?""",
    )

    yield Discuss(
        """In the economy of the young and the old, tests slow the epidemic. Which assumption
        reverses the result here, and what would you measure to learn which model applies?""",
        """The motives of the infected. Here people are selfish, so the ignorant protect others by
        accident, and a test removes one of the two filters from every dangerous meeting. In the
        economy of the young and the old, people care about those whom they might infect, and can be
        quarantined. There a test turns someone who thinks that she probably has a cold into someone
        who stays home. Measure how a person's contacts change after a positive result, against
        those of a person with the same symptoms and no result.""",
    )
