"""The parts of a policy that can do nothing."""

import inspect
import warnings
from itertools import takewhile

from epiecon.young_old.policy import AGES
from epiecon.young_old.problem import Problem


class IdlePolicyWarning(UserWarning):
    """A policy's quarantine can reach nobody, so the outcome is the same without it."""


def _idle_quarantines(problem: Problem) -> dict[str, str]:
    """Give the reason for each age whose quarantine is idle."""
    economy, policy, reasons = problem.economy, problem.policy, {}
    for k, age in enumerate(AGES):
        lingers = economy.worsening < 1 and economy.mild_recovery[k] < 1
        if policy.quarantine[k] and not (policy.testing[k] or lingers):
            reasons[age] = "it holds only known cases, and with no testing none is known"
        elif policy.quarantine[k] and not problem.confinement[k]:
            reasons[age] = "altruism alone keeps known cases home as much, so it must be stronger"
    return reasons


def notes(problem: Problem) -> tuple[str, ...]:
    """Say which parts of the policy do nothing, and why."""
    policy = problem.policy
    ages: dict[str, list[str]] = {}
    for age, reason in _idle_quarantines(problem).items():
        ages.setdefault(reason, []).append(f"the {age}")
    found = [f"Quarantine of {' and '.join(who)} does nothing: {why}." for why, who in ages.items()]
    if policy.lockdown_weeks == 0 and any(policy.lockdown):
        found.append("The lockdown does nothing: lockdown_weeks is 0.")
    if policy.lockdown_weeks and not any(policy.lockdown):
        found.append("lockdown_weeks does nothing: the strength of the lockdown is 0.")
    return tuple(found)


def warn(problem: Problem) -> None:
    """Warn of a quarantine that reaches nobody. A zero that the caller chose is only noted."""
    if 0 < len(_idle_quarantines(problem)) == sum(map(bool, problem.policy.quarantine)):
        callers = (call.frame.f_globals.get("__name__", "") for call in inspect.stack(0))
        ours = len(list(takewhile(lambda name: name.startswith("epiecon."), callers)))
        warnings.warn(" ".join(notes(problem)), IdlePolicyWarning, stacklevel=ours + 1)
