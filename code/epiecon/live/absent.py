"""Let the package's modules load where a library is missing, and fail only when it is used.

A module that draws ten figures and reads one table is then nine tenths usable in the page. Nothing
is imitated: a missing library's names can be imported and written in annotations, and no more.
"""

import builtins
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

    __call__ = __getitem__ = __bool__ = __format__ = _refuse
    __mro_entries__ = __instancecheck__ = _refuse

    def __or__(self, _: Any) -> "Absent":
        return self

    __ror__ = __or__


def defer_missing_libraries() -> None:
    """Only for the package: a reader's own import fails at once, and SymPy finds what is there."""
    usual = builtins.__import__

    def deferring(name: str, globals: Any = None, *rest: Any, **named: Any) -> Any:
        top = name.partition(".")[0]
        if top in LIBRARIES and (globals or {}).get("__name__", "").startswith("epiecon."):
            return Absent(top)
        return usual(name, globals, *rest, **named)

    builtins.__import__ = deferring
