"""The equilibrium conditions in the slides' own form, in plain Python and on a very long horizon.

It shares no code with the package's solver except `week`, which has its own tests.
"""

import numpy as np

AGES = ("young", "old")


def replay(economy, policy, risk, served):
    """Give the risk, patients, deaths and first values that follow from these expectations."""
    weeks, sizes = len(served), np.array([1 - economy.old_share, economy.old_share])
    backward = [_best_responses(economy, policy, k, risk[:, k], served) for k in range(2)]
    outside = np.stack([hours for hours, _ in backward], axis=2)
    exposure = sizes * [economy.week(age)["outside"] for age in AGES]
    covid = economy.initial * exposure / exposure.sum()
    healthy, (cold, known, severe, dead) = sizes - covid, np.zeros((4, 2))
    tested, survival = np.array(policy.testing), np.array(economy.survival)
    risks, patients = np.zeros((weeks, 2)), np.zeros(weeks)
    for t, (of_healthy, of_fever, of_known) in enumerate(outside):
        spread = of_fever * covid + of_known * known + economy.hospital_contact * severe
        pressure = (1 - economy.mixing) * spread.sum() + economy.mixing * spread / sizes
        risks[t] = -np.expm1(-economy.infectiousness * pressure) * (t + 1 < economy.vaccine_week)
        patients[t] = severe.sum()
        bed = min(1, economy.beds / patients[t]) if economy.beds and patients[t] else 1
        dying = (1 - economy.severe_recovery) * (bed * np.array(economy.fatality) + 1 - bed)
        out = of_healthy * healthy + of_fever * cold
        caught, colds = risks[t] * out, (1 - tested) * economy.cold_risk * out
        lingering = (1 - np.array(economy.mild_recovery)) * (covid + known)
        dead = dead + survival * dying * severe
        healthy, cold, covid, known, severe = survival * [
            healthy + cold - caught - colds,
            colds,
            (1 - tested) * caught,
            tested * caught + (1 - economy.worsening) * lingering,
            economy.worsening * lingering + (1 - economy.severe_recovery - dying) * severe,
        ]
    return risks, patients, dead / sizes, [value for _, value in backward]


def _best_responses(economy, policy, k, risk, served):
    discount, tested = economy.discount * economy.survival[k], policy.testing[k]
    recovers, worsens, colds = economy.mild_recovery[k], economy.worsening, economy.cold_risk
    lockdown, quarantine = (economy.penalty(x[k]) for x in (policy.lockdown, policy.quarantine))
    plans = {}

    def choose(altruism, penalty, price):
        key = altruism + penalty, round(price, 11)
        plans[key] = plans.get(key) or economy.week(AGES[k], weight=key[0], price=price)
        outside = plans[key]["outside"] / 112
        # Each value is a pair: the one that guides choices, and the one that leaves out penalties.
        return outside, plans[key]["utility"] + np.log(1 - outside) * np.array([key[0], altruism])

    healthy = fever = known = immune = severe = choose(0, 0, 0)[1] / (1 - discount)
    hours = np.empty((len(served), 3))
    for t in reversed(range(len(served))):
        penalty = lockdown if t < policy.lockdown_weeks else 0
        belief = risk[t - 1] / (risk[t - 1] + colds) if t else 0
        loss = tested * risk[t] * (healthy - known)
        loss = discount * (loss + (1 - tested) * (risk[t] + colds) * (healthy - fever))
        price = economy.caution[k] * loss[0]
        case = recovers * immune + (1 - recovers) * (worsens * severe + (1 - worsens) * known)
        a_h, u_h = choose(0, penalty, price)
        a_f, u_f = choose(belief * economy.altruism, penalty, (1 - belief) * price)
        a_i, u_i = choose(economy.altruism, max(penalty, quarantine - economy.altruism), 0)
        stays = (1 - economy.severe_recovery) * served[t] * (1 - economy.fatality[k])
        healthy, fever, known, immune, severe = (
            u_h + discount * healthy - loss * a_h,
            u_f + belief * discount * case + (1 - belief) * (discount * healthy - loss * a_f),
            u_i + discount * case,
            choose(0, penalty, 0)[1] + discount * immune,
            discount * (economy.severe_recovery * immune + stays * severe),
        )
        hours[t] = a_h, a_f, a_i
    return hours, healthy[1]
