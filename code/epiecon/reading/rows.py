"""Rows of text, each with its line number, from delimited text or a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from typing import Any, BinaryIO, TextIO

import numpy as np
import pandas as pd

from epiecon.errors import DataError
from epiecon.reading.dates import EPOCH, is_date
from epiecon.reading.evidence import settle, unknown
from epiecon.reading.numbers import is_number
from epiecon.reading.sources import check_size
from epiecon.reading.text import clean, key

Row = tuple[int, list[str]]
Block = tuple[Any, list[np.ndarray]]  # Line numbers, and columns of cells.

_BLOCK = 1 << 20  # Larger ones fall out of the cache.
_HELD = {"O": "O", "S8": "u8"}  # pandas holds eight bytes only as an integer.
_ALIGNED = "  "
_DELIMITERS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    _ALIGNED: "runs of spaces",
    " ": "spaces",
}


def is_data(cells: list[str]) -> bool:
    """Say whether a row has a date and a number, or two numbers."""
    numbers = sum(map(is_number, cells))
    return numbers > 1 or (numbers == 1 and any(is_date(c) and not is_number(c) for c in cells))


class TextRows:
    """Delimited text. The delimiter is the one under which the first lines look like data."""

    epoch, title = EPOCH, ""

    def __init__(self, text: TextIO) -> None:
        self.text = text
        text.seek(0)
        self.delimiter = _delimiter(text.read((1 << 17) - 1).split("\n")[:200])
        name = text.encoding.removesuffix("-sig")
        self.description = f"{name} text separated by {_DELIMITERS[self.delimiter]}"

    def __iter__(self) -> Iterator[Row]:
        self.text.seek(0)
        line = 1
        try:
            for cells in _cells(self.text, self.delimiter):
                spanning = cells if "\n" in "".join(cells) else []  # A quoted cell may span lines.
                below = [text for cell in spanning for text in cell.split("\n")[1:]]
                if any(is_data([*map(clean, text.split(self.delimiter))]) for text in below):
                    raise DataError(f"line {line} opens a quotation mark and does not close it")
                yield line, cells
                line += 1 + len(below)
        except csv.Error as error:
            raise DataError(f"line {line} cannot be read, perhaps for an open quote") from error

    def blocks(self, line: int, width: int, kinds: dict[int, str]) -> Iterator[Block]:
        """Read columns in C, from `line` on. Raise `ParserError` unless all rows are regular."""
        style = {"dtype": dict.fromkeys(range(width), "S1") | kinds, "skipinitialspace": True}
        style |= dict.fromkeys(["skip_blank_lines", "na_filter", "low_memory"], False)
        ruler = self.delimiter.join("x" * width) + "\n"  # pandas takes the first line's width.
        self.text.seek(0)
        list(islice(self.text, line - 1))
        while block := self.text.read(_BLOCK) + self.text.readline():
            data = io.BytesIO((ruler + block).encode())
            rows = pd.read_csv(data, sep=self.delimiter, header=None, **style)[1:]
            cells = [np.asarray(rows[k], kind).view(_HELD[kind]) for k, kind in kinds.items()]
            cut = any(one.view("u1")[7::8].any() for one in cells if one.dtype == "u8")
            if cut or len(rows) != block.count("\n", 0, -1) + 1 or "\0" in block:
                raise pd.errors.ParserError
            yield np.arange(line, line := line + len(rows)), cells


def _cells(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == _ALIGNED:
        return (re.split(r"\s{2,}|\t", line.strip()) for line in lines)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _delimiter(lines: list[str]) -> str:
    # csv.Sniffer is misled by titles, footers and decimal commas.
    widths, even = {}, {}
    for delimiter in _DELIMITERS:
        rows = [next(_cells([line], delimiter), []) for line in lines]
        data = [k for k, cells in enumerate(rows) if is_data([clean(c) for c in cells[:40]])]
        widths[delimiter] = Counter(len(rows[k]) for k in data)
        header = [cells for cells in rows[: min(data, default=0)] if any(cells)][-1:]
        even[delimiter] = len({*widths[delimiter], *map(len, header)}) == 1
    if len(widths[_ALIGNED]) > 1 or widths[_ALIGNED].total() < widths[" "].total():
        widths[_ALIGNED].clear()
    if most := max(found.total() for found in widths.values()):
        best = next(one for one, found in widths.items() if 2 * found.total() >= most)
        # Tabs may be mixed with blanks, but only the header and every row together can show it.
        mixed = best.isspace() and not even[best] and even[" "] and widths[" "].total() == most
        return " " if mixed else best
    return max("\t;|,", key=lambda one: (sum(one in line for line in lines), one == ","))


class SheetRows:
    """One sheet of an .xlsx workbook. A formula gives its last saved value."""

    delimiter = ""

    def __init__(self, stream: BinaryIO, sheet: str | None) -> None:
        from openpyxl import load_workbook  # Slow to import, and most files are text.

        with _undamaged():
            parts = zipfile.ZipFile(stream).infolist()
        if not any(part.filename.startswith("xl/") for part in parts):
            raise DataError("the file is a ZIP archive, not a workbook: unpack it, or save as CSV")
        check_size(sum(part.file_size for part in parts), "the workbook, once unpacked,")
        with _undamaged(), warnings.catch_warnings(action="ignore"):  # about styles
            book = load_workbook(stream, read_only=True, data_only=True)
        sheets = {one.title: one for one in book.worksheets}
        if sheet is None:
            titles = [title for title in sheets if _has_data(_sheet_rows(sheets[title]))]
        elif not (titles := [title for title in sheets if key(title) == key(sheet)]):
            raise unknown("sheet", sheet, list(sheets))
        if not titles:
            raise DataError("no sheet of the workbook has rows of dates and counts")
        self.title = settle(titles, {}, "several sheets hold data", "--sheet with one of")
        self.sheet, self.epoch = sheets[self.title], book.epoch.date()
        self.description = f"sheet {self.title!r} of a workbook"

    def __iter__(self) -> Iterator[Row]:
        return _sheet_rows(self.sheet)


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise DataError(f"the workbook is damaged or incomplete ({error})") from error


def _has_data(rows: Iterable[Row]) -> bool:
    return sum(is_data([clean(cell) for cell in cells]) for _, cells in islice(rows, 200)) > 1


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state too few rows.
    with _undamaged():
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            yield line, [_cell_text(value) for value in values]


def _cell_text(value: object) -> str:
    text = "" if value is None else str(value)
    if isinstance(value, float) and "e" not in text:
        # The exponent keeps a true 1.234 from being read as 1234.
        return text.removesuffix(".0") if value.is_integer() else f"{text}e0"
    return text[:10] if isinstance(value, date) else text
