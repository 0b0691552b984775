"""Compile hot loops with Numba where there is one. The browser has none, and runs them as is."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])


def jit(**options: Any) -> Callable[[Function], Function]:
    """Give `numba.njit` with these options, cached on disk if any folder can be written."""

    def decorate(function: Function) -> Function:
        if find_spec("numba") is None:
            return function
        from numba import njit

        try:
            return njit(cache=True, **options)(function)
        except RuntimeError as error:
            if "no locator available" not in str(error):
                raise
            return njit(**options)(function)

    return decorate
