"""A population's types: one number for each, matched by label where they have labels."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from epiecon.errors import ParameterError, check_range
from epiecon.inputs import Labeled, by_label, labels_of, spelling

Labels = tuple[Any, ...] | None


def shared_labels(*given: Any, names: Sequence[str] | None = None) -> Labels:
    """Give the labels of the first labeled value, or `names` unless they simply rename those."""
    own = next(filter(None, map(labels_of, given)), None)
    renamed = own and not set(map(spelling, own)) & set(map(spelling, names or ()))
    return own if renamed or not names else tuple(names)


def numbers(
    name: str, values: Any, length: int | None = None, labels: Labels = None
) -> tuple[float, ...]:
    """Check a list of finite numbers, none negative, one for each of `length` types."""
    if isinstance(values, str | set) or not np.iterable(values):
        raise ParameterError(f"{name} must be a list with a number for each type, not {values!r}")
    own = labels_of(values)
    listed = list(by_label(name, values, labels or own or ()))
    if not listed or length not in {None, len(listed)}:
        needed = "at least one entry" if length is None else f"one entry per type ({length})"
        raise ParameterError(f"{name} must have {needed}, not {len(listed)}")
    for place, value in enumerate(listed):
        check_range(f"{name}[{place}]", value, at_least=0)
    if own is None:
        return tuple(map(float, listed))
    found = Labeled(map(float, listed))
    found.labels = labels or own
    return found


def shares(weights: Any, length: int, labels: Labels = None) -> tuple[float, ...]:
    """Check the types' shares of the population. `None` means equal shares."""
    if weights is None:
        return (1 / length,) * length
    checked = numbers("weights", weights, length, labels)
    if not math.isclose(total := math.fsum(checked), 1, abs_tol=1e-9):
        raise ParameterError(f"weights must add up to 1, not {total:.10g}")
    return checked
