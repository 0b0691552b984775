"""Let the package's modules load where a library is missing, and fail only when it is used.

A module that draws ten figures and reads one table is then nine tenths usable in the page. Nothing
is imitated: a missing library's names can be imported, written in annotations and made into a
module's constants. Any use of one raises.
"""

import builtins
import sys
from typing import Any, NoReturn

# By the name that is imported.
LIBRARIES = {
    "scipy": "SciPy",
    "pandas": "pandas",
    "matplotlib": "Matplotlib",
    "statsmodels": "statsmodels",
    "numba": "Numba",
    "ipywidgets": "Jupyter",
    "anywidget": "Jupyter",
    "IPython": "Jupyter",
}


class Absent:
    """A missing library, or any name within it."""

    def __init__(self, library: str) -> None:
        self.__library = library

    def __getattr__(self, name: str) -> "Absent":
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise ModuleNotFoundError(f"No module named {self.__library!r}", name=self.__library)

    __getitem__ = __len__ = __eq__ = __format__ = __array__ = _refuse
    __mro_entries__ = __instancecheck__ = __truediv__ = __mul__ = __rmul__ = _refuse
    __hash__ = object.__hash__

    def __call__(self, *_: Any, **__: Any) -> "Absent":
        caller = sys._getframe(1)
        if caller.f_code.co_name != "<module>" or not _is_ours(caller.f_globals):
            self._refuse()
        return self

    def __or__(self, _: Any) -> "Absent":
        return self

    __ror__ = __or__


def _is_ours(namespace: dict[str, Any]) -> bool:
    return str(namespace.get("__name__")).startswith("epiecon.")


def defer_missing_libraries() -> None:
    """Only for the package: a reader's own import fails at once, and SymPy finds what is there."""
    usual = builtins.__import__

    def deferring(name: str, globals: Any = None, *rest: Any, **named: Any) -> Any:
        top = name.partition(".")[0]
        if top in LIBRARIES and _is_ours(globals or {}):
            return Absent(top)
        return usual(name, globals, *rest, **named)

    builtins.__import__ = deferring
