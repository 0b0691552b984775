"""Times and labeled values as people hold them, read in one way for every model."""

import datetime
import reprlib
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from operator import length_hint
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epiecon.errors import ParameterError, check_range

MOST_TIMES = 10_000_000
_MISSING = "times must have no missing date or duration (NaT)"
_DAY = datetime.timedelta(days=1)


def read_days(times: Any, *, flat: bool = True, past: bool = False) -> NDArray[np.float64]:
    """Read numbers, timedeltas or dates as days, in the order given. The earliest date is day 0.

    The result is a flat array, or keeps the shape of `times` if `flat` is false. Days before
    day 0 are refused unless `past` is true.

    >>> read_days([datetime.date(2020, 3, 8), datetime.date(2020, 3, 1)]).tolist()
    [7.0, 0.0]
    >>> read_days(datetime.timedelta(hours=36)).tolist()
    [1.5]
    """
    if (count := length_hint(times)) > MOST_TIMES:
        raise ParameterError(f"times may hold at most {MOST_TIMES:,} values, not {count:,}")
    try:
        given = np.asarray(times)
    except ValueError:
        raise ParameterError("times must be a flat list of days") from None
    if flat and given.ndim > 1:
        raise ParameterError(f"times must be a flat list of days, not of shape {given.shape}")
    days = _as_days(given.ravel()) if given.size else np.empty(0)
    bad = ~(np.isfinite(days) & ((days >= 0) | past))
    if bad.any():
        check_range("times", float(days[bad][0]), at_least=None if past else 0)
    return days if flat else days.reshape(given.shape)


def _as_days(given: NDArray[Any]) -> NDArray[np.float64]:
    kind = given.dtype.kind
    if kind in "iuf":
        return given.astype(float)
    if kind in "mM":
        if np.isnat(given).any():
            raise ParameterError(_MISSING)
        if kind == "m" and np.datetime_data(given.dtype)[0] in {"Y", "M", "generic"}:
            raise ParameterError(f"times in {given.dtype} are not a fixed number of days")
        if kind == "M":
            given = given.astype(np.promote_types(given.dtype, "datetime64[D]"))
        return (given - given.min() if kind == "M" else given) / np.timedelta64(1, "D")
    # A pandas period stands for its first moment.
    items = [getattr(item, "start_time", item) for item in given.tolist()]
    if all(isinstance(item, Real) and not isinstance(item, bool) for item in items):
        return np.array(items, dtype=float)
    if any(str(item) == "NaT" for item in items):
        raise ParameterError(_MISSING)
    if all(isinstance(item, datetime.timedelta) for item in items):
        return np.array([item / _DAY for item in items])
    if all(isinstance(item, datetime.date) for item in items):
        # By the wall clock, so that a change to summer time does not shorten a day.
        return _as_days(np.array([item.isoformat()[:19] for item in items], "datetime64[s]"))
    raise ParameterError(
        f"times must be all numbers of days, all timedeltas or all dates, not {reprlib.repr(items)}"
    )


def on_arrays(function: Callable[..., Any], *arrays: NDArray[Any]) -> NDArray[np.float64]:
    """Call a user's function on arrays of one shape, even if it was written for single numbers.

    >>> on_arrays(lambda day: 0.5 if day > 1 else 1, np.arange(3)).tolist()
    [1.0, 1.0, 0.5]
    """
    try:
        values = function(*arrays)
    except (TypeError, ValueError):
        values = np.vectorize(function, otypes=[float])(*arrays)
    try:
        return np.broadcast_to(np.asarray(values, dtype=float), arrays[0].shape)
    except (TypeError, ValueError):
        raise ParameterError(
            f"{function!r} must give a number for each input, not {reprlib.repr(values)}"
        ) from None


class Labeled(tuple[float, ...]):
    """Numbers that keep their labels, so that a model's variant can still be matched to them."""

    labels: tuple[Any, ...]


def labels_of(values: Any) -> tuple[Any, ...] | None:
    """Give the keys of a mapping or the index of a Series. Row numbers 0, 1, … are not labels."""
    if not hasattr(values, "keys"):
        return values.labels if isinstance(values, Labeled) else None
    labels = tuple(values.keys())
    return None if labels == tuple(range(len(labels))) else labels


def by_label(name: str, values: Any, labels: Sequence[Any]) -> Any:
    """Put a mapping or a labeled Series in the order of `labels`. Pass anything else through.

    >>> by_label("fatality", {"Old": 0.7, "Young": 0.1}, ["young", "old"])
    (0.1, 0.7)
    """
    if not (hasattr(values, "keys") or isinstance(values, Labeled)):
        return values
    entries = list(values.values() if isinstance(values, Mapping) else values)
    if (own := labels_of(values)) is None:
        return tuple(entries)
    found = dict(zip(map(spelling, own), entries, strict=True))
    if len(found) < len(own) or sorted(found) != sorted(map(spelling, labels)):
        raise ParameterError(
            f"{name} is labeled {reprlib.repr(list(own))}, but needs one value for each of "
            f"{list(labels)}. Relabel it, or give a plain list in that order."
        )
    return tuple(found[spelling(label)] for label in labels)


def spelling(label: Any) -> str:
    return str(label).strip().casefold()
