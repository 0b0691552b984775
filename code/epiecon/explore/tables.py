"""Tables and equations that read well on the page, in print and in a notebook."""

import math
import re
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from epiecon.errors import ParameterError

if TYPE_CHECKING:
    import pandas as pd


class Table:
    """A Markdown table. It shows as a cell's result, and prints as its Markdown."""

    def __init__(self, markdown: str) -> None:
        self.markdown = markdown

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return self.markdown


def table(
    frame: "pd.DataFrame | Mapping[Any, Iterable[Any]]", formats: str | Mapping[str, str] = ".3g"
) -> Table:
    """Format a data frame, or a mapping from each heading to its column.

    `formats` is one format spec for all the floats, or one for each column. A frame's index is the
    first column, unless it only counts rows. `None` shows as a dash; NaN is an error. Cells are
    Markdown, so they may hold `$math$`.

    >>> table({"Age": ["Young", "Old"], "Share": [0.75, 0.25]}, ".0%")
    | Age | Share |
    | :-- | --: |
    | Young | 75% |
    | Old | 25% |
    """
    fallback = formats if isinstance(formats, str) else ".3g"
    columns = []
    for name, values in _columns(frame):
        spec = None if isinstance(formats, str) else formats.get(name)
        align = "--:" if any(isinstance(value, Real) for value in values) else ":--"
        columns.append([str(name), align, *(_cell(name, v, spec, fallback) for v in values)])
    rows = [[text.replace("|", r"\|") for text in row] for row in zip(*columns, strict=True)]
    return Table("\n".join(f"| {' | '.join(row)} |" for row in rows))


def _columns(frame: Any) -> list[tuple[Any, list[Any]]]:
    if not isinstance(frame, Mapping):
        import pandas as pd  # The browser's Python has none, and a mapping needs none.

        if not isinstance(frame.index, pd.RangeIndex) or frame.index.name:
            frame = frame.rename_axis(frame.index.name or "Case").reset_index()
    for name, values in frame.items():
        if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
            raise ParameterError(f"column {name!r} must be a list of values, not {values!r}")
    columns = [(name, list(values)) for name, values in frame.items()]
    if len({len(values) for _, values in columns}) != 1:
        lengths = {name: len(values) for name, values in columns}
        raise ParameterError(f"a table needs columns of one length, not {lengths}")
    return columns


def _cell(column: str, value: Any, spec: str | None, float_spec: str) -> str:
    if value is None:
        return "–"
    if isinstance(value, bool) or not isinstance(value, Real):
        return " ".join(str(value).split())
    if math.isnan(value):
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
    # Figures import this module, and need no SymPy.
    from epiecon.proofs.notation import notation_for
    from epiecon.proofs.printer import latex

    if not sides or len(sides) % 2:
        raise ParameterError(f"equation takes pairs of a name and a value, not {len(sides)} items")
    notation = notation_for(side for side in sides if hasattr(side, "atoms"))
    texts = [side if isinstance(side, str) else latex(side, notation) for side in sides]
    lines = [f"{left} &= {right}" for left, right in zip(texts[::2], texts[1::2], strict=True)]
    return Equations(r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}")
