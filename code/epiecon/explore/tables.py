"""Tables and equations that read well on the page, in print and in a notebook."""

import re
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import pandas as pd

from epiecon.errors import ParameterError


class Table:
    """A Markdown table. It shows as a cell's result, and prints as its Markdown."""

    def __init__(self, markdown: str) -> None:
        self.markdown = markdown

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return self.markdown


def table(frame: pd.DataFrame, formats: str | Mapping[str, str] = ".3g") -> Table:
    """Format a data frame with one format spec for its floats, or one for each column.

    The index is the first column, unless it only counts rows. `None` shows as a dash; NaN is an
    error. Cells are Markdown, so they may hold `$math$`.

    >>> table(pd.DataFrame({"Share": [0.25]}, index=pd.Index(["Young"], name="Age")), ".0%")
    | Age | Share |
    | :-- | --: |
    | Young | 25% |
    """
    if not isinstance(frame.index, pd.RangeIndex) or frame.index.name:
        frame = frame.rename_axis(frame.index.name or "Case").reset_index()
    columns = []
    for name, values in frame.items():
        spec = None if isinstance(formats, str) else formats.get(name)
        fallback = formats if isinstance(formats, str) else ".3g"
        align = "--:" if any(isinstance(value, Real) for value in values) else ":--"
        columns.append([str(name), align, *(_cell(name, v, spec, fallback) for v in values)])
    rows = [[text.replace("|", r"\|") for text in row] for row in zip(*columns, strict=True)]
    return Table("\n".join(f"| {' | '.join(row)} |" for row in rows))


def _cell(column: str, value: Any, spec: str | None, float_spec: str) -> str:
    if value is None:
        return "–"
    if isinstance(value, bool) or not isinstance(value, Real):
        return " ".join(str(value).split())
    if pd.isna(value):
        raise ParameterError(
            f"column {column!r} holds NaN; use None in an object column for a dash"
        )
    text = format(value, spec or ("," if isinstance(value, Integral) else float_spec))
    return re.sub("^-", "−", text)


class Equations:
    """Named SymPy results, one to a line."""

    def __init__(self, latex: str) -> None:
        self.latex = latex

    def _repr_latex_(self) -> str:
        return f"$${self.latex}$$"

    def __repr__(self) -> str:
        return self.latex


def equation(*sides: Any) -> Equations:
    """Show `name = expression` for each pair of arguments. A name is LaTeX or SymPy."""
    from sympy import latex  # Figures import this module, and need no SymPy.

    texts = [side if isinstance(side, str) else latex(side, ln_notation=True) for side in sides]
    lines = [f"{left} &= {right}" for left, right in zip(texts[::2], texts[1::2], strict=True)]
    return Equations(r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}")
