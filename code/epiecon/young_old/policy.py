"""What a government can do: test, quarantine and lock down, by age."""

from dataclasses import dataclass
from typing import Any

from epiecon.errors import ParameterError, check_range

AGES = ("young", "old")
MAX_WEEKS = 1040

Pair = tuple[float, float]


def checked_pair(name: str, value: Any, **bounds: Any) -> Pair:
    """Give `value` as floats for (young, old), or raise an error that names the field."""
    try:
        young, old = None if isinstance(value, str | set | dict) else value  # type: ignore[misc]
    except (TypeError, ValueError):
        raise ParameterError(f"{name} must be a pair (young, old), not {value!r}") from None
    check_range(f"{name} for the young", young, **bounds)
    check_range(f"{name} for the old", old, **bounds)
    return float(young), float(old)


@dataclass(frozen=True, kw_only=True)
class YoungOldPolicy:
    """Testing, quarantine and lockdown. Each pair is (young, old); the default is no policy.

    `testing` is the share of fevers tested. `lockdown` applies to everyone of an age from the
    first week, for `lockdown_weeks` or else until the vaccine; `quarantine` applies to known
    cases. Both are strengths: 0.25 is the pressure that would make a young person spend 25% more
    time at home if there were no disease. At the default calibration, a strength of about 0.933
    would leave no time outside, and the economy refuses it.

    `weekly_penalties` gives a lockdown that varies: one pair for each week from the first, added
    to the weight on the logarithm of time at home.

    >>> YoungOldPolicy(lockdown=(0.25, 0), lockdown_weeks=35).lockdown
    (0.25, 0.0)
    """

    testing: Pair = (0.0, 0.0)
    quarantine: Pair = (0.0, 0.0)
    lockdown: Pair = (0.0, 0.0)
    lockdown_weeks: int | None = None
    weekly_penalties: tuple[Pair, ...] = ()

    def __post_init__(self) -> None:
        if self.lockdown_weeks is not None:
            check_range(
                "lockdown_weeks", self.lockdown_weeks, at_least=0, at_most=MAX_WEEKS, integer=True
            )
        weekly = self.weekly_penalties
        if not hasattr(weekly, "__len__") or len(weekly) > MAX_WEEKS:
            raise ParameterError(f"weekly_penalties must be a list of at most {MAX_WEEKS} pairs")
        checked = {
            "testing": checked_pair("testing", self.testing, at_least=0, at_most=1),
            "quarantine": checked_pair("quarantine", self.quarantine, at_least=0, below=1),
            "lockdown": checked_pair("lockdown", self.lockdown, at_least=0, below=1),
            "weekly_penalties": tuple(
                checked_pair(f"weekly_penalties in week {week}", pair, at_least=0, at_most=1e6)
                for week, pair in enumerate(weekly, 1)
            ),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
