"""Counts, written with any country's decimal mark and thousands separator."""

import re
from statistics import median

import numpy as np
import pandas as pd

from epiecon.errors import DataError
from epiecon.reading.text import Report, listed

BLANK = re.compile(r"|[-–—.:…?x]+|n/?a|n\.a\.|nan|null|none|missing|#[a-z/0]+[!?]?", re.IGNORECASE)
_SPELLINGS = {
    decimal: re.compile(
        rf"[-+−]?(?:(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d{{1,2}})?"
        rf"|(?!0)\d{{1,3}}(?:[{groups} '’]\d{{2,3}})*[{groups} '’]\d{{3}}(?:[{decimal}]\d*)?)"
    )
    for decimal, groups in {".": ",", ",": "."}.items()
}
_LARGEST = 2.0**53


def is_number(cell: str) -> bool:
    return cell.isdecimal() or any(one.fullmatch(cell) for one in _SPELLINGS.values())


def parse_numbers(
    cells: pd.Series, report: Report, decimal: str | None = None, delimiter: str = ","
) -> pd.Series:
    """Turn a column of text, indexed by line, into floats. Blank cells become NaN.

    >>> parse_numbers(pd.Series(["980", "1.204", "n/a"]), Report()).tolist()
    [980.0, 1204.0, nan]
    """
    codes, distinct = pd.factorize(cells)
    texts = distinct.tolist()
    marked = [text for text in texts if ("." in text or "," in text) and is_number(text)]
    decimal = decimal or _decimal_mark(texts, marked, delimiter, cells.name)
    values = np.array([_value(text, decimal) for text in texts], dtype=float)
    for position in np.flatnonzero(~(np.abs(values) < _LARGEST)):
        if not BLANK.fullmatch(text := texts[position]):
            raise DataError(
                f"line {cells.index[np.argmax(codes == position)]}: {listed([text])} in column "
                f"{cells.name!r} is not a count"
                + (f" with {decimal!r} as the decimal mark" if is_number(text) else "")
                + ". Correct it, or leave the cell empty if the count is unknown"
            )
    if example := next((text for text in marked if decimal == "," or "," in text), None):
        report.notes.append(f"Read {example!r} as {_value(example, decimal):.12g} (--decimal).")
    return pd.Series(values[codes], index=cells.index, name=cells.name)


def _value(text: str, decimal: str) -> float:
    if text.isdecimal():
        return float(text)
    if not _SPELLINGS[decimal].fullmatch(text):
        return np.nan
    digits = re.sub("[, '’]" if decimal == "." else "[. '’]", "", text)
    return float(digits.replace(",", ".").replace("−", "-"))


def _decimal_mark(texts: list[str], marked: list[str], delimiter: str, column: object) -> str:
    fits = {mark: sum(bool(_SPELLINGS[mark].fullmatch(t)) for t in marked) for mark in ".,"}
    if fits["."] != fits[","] or not marked:
        return max(fits, key=fits.__getitem__)
    # Every marked value now looks like 1,234 or 1.234.
    mark, other = ".," if "." in marked[0] else ",."
    if mark == "," and delimiter != ";":
        return other
    largest_plain = max((int(text) for text in texts if re.fullmatch(r"\d{1,15}", text)), default=0)
    if largest_plain >= 1000:
        return mark
    # Counts that run 870, 980, 1.204 have passed a thousand, and have not collapsed to one.
    if 10 * median(abs(_value(text, mark)) for text in marked) < largest_plain:
        return other
    raise DataError(
        f"{marked[0]!r} in column {column!r} may be {_value(marked[0], other):.0f} or "
        f"{_value(marked[0], mark):g}: pass --decimal '{other}' for the first, or "
        f"--decimal '{mark}' for the second"
    )
