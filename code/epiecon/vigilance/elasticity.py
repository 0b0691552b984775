"""The strength of vigilance, which one paper states as φ and another as γ."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from epiecon.errors import ParameterError, check_range

Model = TypeVar("Model", bound=type)


def phi_of(gamma: float) -> float:
    check_range("gamma", gamma, at_least=0)
    return 1 / (2 * gamma + 1)


def gamma_of(phi: float) -> float:
    check_range("phi", phi, above=0, at_most=1)
    return (1 - phi) / (2 * phi)


def takes_phi_or_gamma(model: Model) -> Model:
    """Let a dataclass that has one of them as a field be given the other in its place."""
    convert: Callable[[float], float]
    has_phi = "phi" in model.__dataclass_fields__  # type: ignore[attr-defined]
    own, other, convert = ("phi", "gamma", phi_of) if has_phi else ("gamma", "phi", gamma_of)
    construct = model.__init__  # type: ignore[misc]

    @wraps(construct)
    def either(self: Any, **fields: Any) -> None:
        if other in fields:
            if own in fields:
                raise ParameterError(
                    "give phi or gamma, not both, since phi = 1/(2 gamma + 1). "
                    f"With dataclasses.replace, change {own}."
                )
            fields[own] = convert(fields.pop(other))
        construct(self, **fields)

    model.__init__ = either  # type: ignore[misc]
    return model
