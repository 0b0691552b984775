"""What the build asks of a page's kernel between the page's own cells.

Each function gives its answer as a cell's result, from which `pages.py` reads it.
"""

from contextlib import suppress
from typing import Any

from epiecon.book import numbers as computed

MIME_TYPE = "application/vnd.epiecon+json"


class _Reply:
    def __init__(self, content: dict[str, Any]) -> None:
        self.content = content

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {MIME_TYPE: self.content}


def call(function: str, argument: Any) -> str:
    """Write the code that calls one of the functions below, and leaves no name behind."""
    module = f"__import__('importlib').import_module({__name__!r})"
    return f"{module}.{function}({argument!r}, globals())"


def prepare(_: None, namespace: dict[str, Any]) -> None:
    """Typeset SymPy's results as the browser will."""
    from epiecon.live.outputs import typeset

    formatter = namespace["get_ipython"]().display_formatter.formatters["text/latex"]
    for kind in (list, tuple, set, dict, "sympy.printing.defaults.Printable"):
        formatter.for_type(kind, typeset)


def numbers(fields: list[str], namespace: dict[str, Any]) -> _Reply:
    return _Reply({field: computed.evaluate(field, namespace) for field in fields})


def checks(codes: list[dict[str, Any]], namespace: dict[str, Any]) -> _Reply:
    from epiecon.book.answers import compute

    return _Reply({code["label"]: compute(code, namespace) for code in codes})


def values(names: list[str], namespace: dict[str, Any]) -> _Reply:
    """Give a statement for each name that holds plain data, in case the browser cannot make it."""
    from epiecon.live.values import as_source

    statements = {}
    for name in names:
        with suppress(KeyError, TypeError):
            statements[name] = f"{name} = {as_source(namespace[name])}"
    return _Reply(statements)
