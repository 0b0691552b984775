"""What a government can do: test, quarantine and lock down, by age."""

import reprlib
from dataclasses import dataclass
from typing import Any

from epiecon.errors import ParameterError, check_range
from epiecon.inputs import by_label, labels_of

AGES = ("young", "old")
MAX_WEEKS = 1040
MAX_PENALTY = 1e6

Pair = tuple[float, float]


def checked_pair(name: str, value: Any, **bounds: Any) -> Pair:
    """Give `value` as floats for (young, old), or raise an error that names the field."""
    ordered: Any = None if isinstance(value, str | set) else by_label(name, value, AGES)
    try:
        young, old = ordered
    except (TypeError, ValueError):
        raise ParameterError(f"{name} must be a pair (young, old), not {value!r}") from None
    check_range(f"{name} for the young", young, **bounds)
    check_range(f"{name} for the old", old, **bounds)
    return float(young), float(old)


def _pairs_by_week(weekly: Any) -> Any:
    """Turn a table with a column for each age into its rows, and refuse weeks out of order."""
    name = "weekly_penalties"
    if not hasattr(weekly, "__len__") or len(weekly) > MAX_WEEKS:
        raise ParameterError(f"{name} must be a list of at most {MAX_WEEKS} pairs")
    if not hasattr(weekly, "keys"):
        return weekly
    entries = dict(weekly.items())
    if hasattr(weekly, "columns") or any(isinstance(key, str) for key in entries):
        columns = by_label(name, entries, AGES)
        if len(columns) != len(AGES):
            raise ParameterError(f"{name} must have two columns, young and old")
        young, old = (_pairs_by_week(column) for column in columns)
        if len(young) != len(old):
            raise ParameterError(f"{name} must have as many weeks for the young as for the old")
        return list(zip(young, old, strict=True))
    if (weeks := labels_of(weekly)) not in (None, tuple(range(1, len(weekly) + 1))):
        raise ParameterError(f"{name} must have weeks 1, 2, … in order, not {reprlib.repr(weeks)}")
    return list(entries.values())


@dataclass(frozen=True, kw_only=True)
class YoungOldPolicy:
    """Testing, quarantine and lockdown. The default is no policy.

    Each pair is (young, old), or a mapping or Series labeled "young" and "old". `testing` is the
    share of fevers tested. `lockdown` applies to everyone of an age from the first week, for
    `lockdown_weeks` or else until the vaccine. `quarantine` applies to known cases: those who
    test positive, and those whose mild illness outlasts a week. Both are strengths: 0.25 is the
    pressure that would make a young person spend 25% more time at home if there were no disease.
    At the default calibration, altruism alone has a strength of 0.5, and about 0.932 would leave
    no time outside, which the economy refuses.

    `weekly_penalties` gives a lockdown that varies, as weights on the logarithm of time at home:
    one pair for each week from the first, or a table with columns "young" and "old".

    >>> YoungOldPolicy(lockdown={"old": 0, "young": 0.25}, lockdown_weeks=35).lockdown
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
        bounds = {"at_least": 0, "at_most": MAX_PENALTY}
        checked = {
            "testing": checked_pair("testing", self.testing, at_least=0, at_most=1),
            "quarantine": checked_pair("quarantine", self.quarantine, at_least=0, below=1),
            "lockdown": checked_pair("lockdown", self.lockdown, at_least=0, below=1),
            "weekly_penalties": tuple(
                checked_pair(f"weekly_penalties in week {week}", pair, **bounds)
                for week, pair in enumerate(_pairs_by_week(self.weekly_penalties), 1)
            ),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
