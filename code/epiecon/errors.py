"""The package's errors, and the checks that raise them."""

import math
from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral, Real

OWN_MODEL = "To change how a model works, write its flows with ee.Compartments."


class ParameterError(ValueError):
    """A parameter is outside its range."""


class DataError(ValueError):
    """A file or series cannot be read, or can be read in more than one way."""


class NotEstimableError(DataError):
    """The data are readable, but cannot support the estimate."""


class DataWarning(UserWarning):
    """A file was read, but something was left out, filled in or moved, or its counts look wrong."""


class ConvergenceError(RuntimeError):
    """A solver did not reach its tolerance."""


def check_range(
    name: str,
    value: object,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    integer: bool = False,
) -> None:
    """Raise `ParameterError` unless `value` is a finite number within the bounds."""
    if (
        isinstance(value, Integral if integer else Real)
        and not isinstance(value, bool)
        and math.isfinite(number := float(value))
        and (above is None or number > above)
        and (at_least is None or number >= at_least)
        and (below is None or number < below)
        and (at_most is None or number <= at_most)
    ):
        return
    bounds = {"above": above, "at least": at_least, "below": below, "at most": at_most}
    limits = " and ".join(f"{word} {edge:g}" for word, edge in bounds.items() if edge is not None)
    kind = "a whole number" if integer else "a finite number"
    raise ParameterError(f"{name} must be {f'{kind} {limits}'.strip()}, not {value!r}")


def suggestion(name: object, known: Iterable[object]) -> str:
    """Return " Did you mean …?" if a known name is close to `name`, else nothing."""
    spellings = {str(option).casefold(): option for option in known}
    close = get_close_matches(str(name).casefold(), spellings, n=1)
    return f" Did you mean {spellings[close[0]]!r}?" if close else ""


def check_choice(name: str, value: object, options: Iterable[object]) -> None:
    """Raise `ParameterError` unless `value` is one of `options`."""
    options = list(options)
    if value not in options:
        listed = ", ".join(map(repr, options[:12])) + (", …" if len(options) > 12 else "")
        raise ParameterError(
            f"{name} must be one of {listed}, not {value!r}.{suggestion(value, options)}"
        )


def check_not_overridden(model: object, base: type, names: Iterable[str], instead: str) -> None:
    """Raise `ParameterError` if a subclass replaces a method that `base`'s solver never calls."""
    for name in names:
        if getattr(type(model), name) is not getattr(base, name):
            raise ParameterError(
                f"{type(model).__name__} overrides {name}, but the solver of {base.__name__} has "
                f"its own form of it, and would ignore the change. {instead}"
            )
