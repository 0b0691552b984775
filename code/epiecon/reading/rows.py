"""Rows of text, each with its line number, from delimited text or a workbook."""

import csv
import io
import re
import warnings
import zipfile
import zlib
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from datetime import date
from itertools import islice
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from epiecon.errors import DataError, suggestion
from epiecon.reading.dates import EPOCH, is_date
from epiecon.reading.numbers import is_number
from epiecon.reading.sources import check_size, decoded
from epiecon.reading.text import clean, key, listed

Row = tuple[int, list[str]]
Block = tuple[Any, list[np.ndarray]]  # Line numbers, and columns of cells.

_BLOCK = 1 << 20  # Larger ones fall out of the cache.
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

    def __init__(self, stream: BinaryIO, encoding: str, *, strict: bool) -> None:
        self.stream, self.encoding, self.strict = stream, encoding, strict
        self.size = stream.seek(0, io.SEEK_END)
        with decoded(stream, encoding, strict=strict) as text:
            self.delimiter = _delimiter(text.read((1 << 17) - 1).split("\n")[:200])
        name = encoding.removesuffix("-sig")
        self.description = f"{name} text separated by {_DELIMITERS[self.delimiter]}"

    def __iter__(self) -> Generator[Row, None, None]:
        with decoded(self.stream, self.encoding, strict=self.strict) as text:
            line = 1
            try:
                for cells in _cells(text, self.delimiter):
                    height = 1 + "".join(cells).count("\n")  # A quoted cell may span lines.
                    if height > 1 and _swallows_rows(cells, self.delimiter):
                        raise DataError(f"line {line} opens a quotation mark and does not close it")
                    yield line, cells
                    line += height
            except csv.Error as error:
                raise DataError(f"line {line} cannot be read, perhaps for an open quote") from error

    def blocks(self, line: int, width: int, kinds: dict[int, str]) -> Iterator[Block]:
        """Read columns in C, from `line` on. Raise `ParserError` unless all rows are regular."""
        style = {"dtype": dict.fromkeys(range(width), "S1") | kinds, "skipinitialspace": True}
        style |= dict.fromkeys(["skip_blank_lines", "na_filter", "low_memory"], False)
        ruler = self.delimiter.join("x" * width) + "\n"  # pandas takes the first line's width.
        with decoded(self.stream, self.encoding, strict=self.strict) as text:
            list(islice(text, line - 1))
            while block := text.read(_BLOCK) + text.readline():
                data = io.BytesIO((ruler + block).encode())
                rows = pd.read_csv(data, sep=self.delimiter, header=None, **style)[1:]
                cells = [np.asarray(rows[k], kind) for k, kind in kinds.items()]
                cut = any(one.view("u1")[7::8].any() for one in cells if one.dtype == "S8")
                if cut or len(rows) != block.count("\n", 0, -1) + 1 or "\0" in block:
                    raise pd.errors.ParserError
                yield np.arange(line, line := line + len(rows)), cells

    def share_read(self, line: int) -> float:
        return self.stream.tell() / self.size


def _cells(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == _ALIGNED:
        return (re.split(r"\s{2,}|\t", line.strip()) for line in lines)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    inner = (line for cell in cells for line in cell.split("\n")[1:])
    return any(is_data([clean(part) for part in line.split(delimiter)]) for line in inner)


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

        try:
            parts = zipfile.ZipFile(stream).infolist()
        except zipfile.BadZipFile:
            raise DataError("the workbook is damaged or incomplete: download it again") from None
        if not any(part.filename.startswith("xl/") for part in parts):
            raise DataError(
                "the file is a ZIP archive but no .xlsx workbook: unpack it, or save it as CSV"
            )
        check_size(sum(part.file_size for part in parts), "the workbook, once unpacked,")
        try:
            with warnings.catch_warnings(action="ignore"):  # about styles, which hold no data
                book = load_workbook(stream, read_only=True, data_only=True)
        except Exception as error:  # openpyxl passes on whatever its parsers raise.
            raise DataError(f"the workbook cannot be opened: {error}") from error
        sheets = {one.title: one for one in book.worksheets}
        self.lengths = {title: one.max_row for title, one in sheets.items()}
        for one in sheets.values():
            one.reset_dimensions()  # Some programs state too few rows.
        if sheet is None:
            titles = [title for title in sheets if _has_data(_sheet_rows(sheets[title]))]
        elif not (titles := [title for title in sheets if key(title) == key(sheet)]):
            raise DataError(
                f"there is no sheet {sheet!r}.{suggestion(sheet, sheets)} "
                f"The sheets are {listed(sheets)}"
            )
        if not titles:
            raise DataError("no sheet of the workbook has rows of dates and counts")
        if len(titles) > 1:
            raise DataError(f"several sheets hold data: pass --sheet with one of {listed(titles)}")
        self.title, self.sheet, self.epoch = titles[0], sheets[titles[0]], book.epoch.date()
        self.description = f"sheet {titles[0]!r} of a workbook"

    def __iter__(self) -> Generator[Row, None, None]:
        yield from _sheet_rows(self.sheet)

    def share_read(self, line: int) -> float:
        return line / max(self.lengths[self.sheet.title] or 0, line)


def _has_data(rows: Iterable[Row]) -> bool:
    return sum(is_data([clean(cell) for cell in cells]) for _, cells in islice(rows, 200)) > 1


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    try:
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            yield line, [_cell_text(value) for value in values]
    except (zipfile.BadZipFile, zlib.error, SyntaxError, ValueError, IndexError) as error:
        raise DataError(f"sheet {sheet.title!r} is damaged: {error}") from error


def _cell_text(value: object) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        # The exponent keeps a true 1.234 from being read as 1234.
        return repr(value) if "e" in repr(value) else f"{value!r}e0"
    return "" if value is None else str(value)
