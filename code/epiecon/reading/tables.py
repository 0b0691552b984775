"""The table inside a file: its header, and its columns as clean text."""

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice, pairwise
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pandas as pd
from tqdm import tqdm

from epiecon.errors import DataError, ParameterError
from epiecon.reading import names
from epiecon.reading.dates import is_date
from epiecon.reading.evidence import unknown
from epiecon.reading.numbers import BLANK, is_number
from epiecon.reading.options import Options
from epiecon.reading.rows import Block, Row, SheetRows, TextRows, is_data
from epiecon.reading.sources import FLAG, Source, decoded, first_bytes, opened
from epiecon.reading.text import Report, clean, counted, key

_HEAD_CELLS = 20_000
_BAR = "Reading {percentage:3.0f}% {bar} {remaining} left"


class Table:
    """A file's table. `head` holds its first rows, from which to choose the columns to `load`.

    `headings` has every text over a column, `dates` the headings that are dates, and `titles`
    what the whole is called.
    """

    def __init__(self, stream: BinaryIO, name: str, options: Options, report: Report) -> None:
        self.stream, self.size = stream, stream.seek(0, os.SEEK_END)
        self.rows = rows = _rows(stream, options, report)
        self.delimiter, self.options, self.report = rows.delimiter, options, report
        head = _first_rows(rows)
        position, start = _header_position([cells for _, cells in head])
        header_line, header = (0, []) if position is None else head[position]
        if header[:1] == ["#"] and self.delimiter.startswith(" "):
            del header[0]  # NumPy's savetxt writes the header as a comment.
        body = [cells for line, cells in head if line > header_line]
        widths = Counter(len(cells) for cells in body[:200] if is_data(cells))
        if not (body and (header or widths)):
            raise DataError("the file has a header but no rows of data")
        self.start = head[-len(body)][0]
        usual = widths.most_common(1)[0][0] if widths else len(header)
        numbered = [cells[0] for cells in body[:3] if cells[-1]] in map(list, ["012", "123"])
        if numbered and self.delimiter and usual - 1 == len(header) > 0:
            header.insert(0, "")  # R and pandas print row numbers under no name.
        if header and self.delimiter.startswith(" ") and usual != len(header):
            raise DataError(
                f"the header on line {header_line} has {len(header)} names for {usual} "
                "columns: put names with spaces in quotes, or save the file as CSV"
            )
        # A workbook's cells cannot slip into the wrong column, so unnamed ones are harmless.
        width = len(header) if header and self.delimiter else max(usual, len(header))
        self.columns = _distinct(header + [""] * (width - len(header)))
        self.dates = {n: day for n, day in zip(self.columns, header, strict=False) if is_date(day)}
        padded = [(cells + [""] * width)[:width] for cells in body]
        self.head = dict(zip(self.columns, zip(*padded, strict=True), strict=True))
        above = [(cells + [""] * width)[:width] for _, cells in head[:start][:10]]
        self.titles = [name, rows.title, *(max(r) for r in above if sum(map(bool, r)) == 1)]
        self.headings = dict(zip(self.columns, _headings(above), strict=False))
        self.where = {self.find(name): str(value) for name, value in (options.where or {}).items()}
        where = f"the header on line {header_line}" if header else "no header"
        report.notes.insert(0, f"Read {rows.description}, with {where}.")

    def mostly(self, name: str, test: Callable[[str], object]) -> bool:
        return mostly(self.head[name], test)

    def is_text(self, name: str) -> bool:
        return self.mostly(name, lambda cell: not is_number(cell))

    def find(self, name: str | int) -> str:
        """Find a column by its name, in any letter case, or by its position from 1."""
        name = clean(str(name))
        if name in self.columns:
            return name
        if len(alike := [one for one in self.columns if key(one) == key(name)]) == 1:
            return alike[0]
        if name.isdecimal() and 1 <= int(name) <= len(self.columns):
            return self.columns[int(name) - 1]
        raise unknown("column", name, self.columns)

    def load(self, columns: list[str]) -> pd.DataFrame:
        """Read `columns`, indexed by line, in a form that only `as_text` can use."""
        at, width = {self.columns.index(name): name for name in columns}, len(self.columns)
        # Short numbers are kept as bytes, which spares making a string for each cell.
        short = [n for n in columns if max(map(len, self.head[n])) < 7 and not self.is_text(n)]
        kinds = {k: "S8" if name in short else "O" for k, name in at.items()}
        # pandas is slower than the csv module on a table of hundreds of columns.
        if isinstance(self.rows, TextRows) and " " not in self.delimiter and width < 100:
            with suppress(pd.errors.ParserError):
                return self._frame(self.rows.blocks(self.start, width, kinds), at.values())
        body = self._body(list(at), None)
        batches = iter(lambda: list(zip(*islice(body, 1000), strict=True)), [])
        return self._frame(((n, list(np.array(c, object).T)) for n, c in batches), at.values())

    def cells(self, columns: list[str], only: set[int]) -> pd.Series:
        """Give the cells of `only` some lines, row after row, indexed by line."""
        body = self._body(pd.Index(self.columns).get_indexer(columns).tolist(), only)
        flat = ((np.full(len(cells), line), [np.array(cells, object)]) for line, cells in body)
        return as_text(self._frame(flat, ["counts"])["counts"])

    def _frame(self, blocks: Iterable[Block], columns: Iterable[str]) -> pd.DataFrame:
        pieces, quiet = [], not self.options.progress
        with tqdm(total=self.size, delay=1, leave=False, bar_format=_BAR, disable=quiet) as bar:
            for numbers, cells in blocks:
                bar.update(self.stream.tell() - bar.n)
                pieces.append([numbers, *cells])
        if not pieces:
            raise DataError("the file has no row with both a date and a count")
        lines, *whole = map(np.concatenate, zip(*pieces, strict=True))
        cells = [pd.Series(one, dtype=one.dtype, copy=False) for one in whole]
        return pd.concat(cells, axis=1, keys=list(columns)).set_axis(pd.Index(lines, name="line"))

    def _body(self, at: list[int], only: set[int] | None) -> Iterator[Row]:
        width, remarks = len(self.columns), []
        for line, cells in self.rows:
            if line < self.start or not (any(cells) if only is None else line in only):
                continue
            if not (self.delimiter and any(map(clean, cells[width:]))):
                cells += [""] * (width - len(cells))
                yield line, [sys.intern(cells[k]) for k in at]
                continue
            tidy = [clean(cell) for cell in cells]
            if any(map(is_date, tidy)) or 2 * sum(map(is_number, tidy)) >= len(tidy):
                raise DataError(
                    f"line {line} has {len(cells)} cells, but the table has "
                    f"{counted(width, 'column')}: a number or name that holds the separator "
                    "must be in quotes"
                )
            remarks.append(line)
        self.report._skipped(remarks, "of remarks")


def as_text(cells: pd.Series) -> pd.Series:
    """Turn loaded cells into categories of clean text. Each distinct text is cleaned once."""
    codes, found = pd.factorize(cells.to_numpy())
    texts = found if found.dtype == object else map(bytes.decode, found.view("S8").tolist())
    tidy, distinct = pd.factorize(pd.Index(list(map(clean, texts)), dtype=object))
    return pd.Series(pd.Categorical.from_codes(tidy[codes], distinct), cells.index, name=cells.name)


def mostly(cells: Iterable[str], test: Callable[[str], object]) -> bool:
    """Say whether most of a sample of the cells pass the test, blanks aside."""
    filled = [cell for cell in cells if cell]
    sample = [cell for cell in filled[:: len(filled) // 100 + 1] if not BLANK.fullmatch(cell)]
    return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)


def distinct(frame: pd.DataFrame) -> tuple[np.ndarray, pd.DataFrame]:
    """Give the distinct rows of a frame of text, and for each row its position among them."""
    codes = np.zeros(len(frame), int)
    for _, cells in frame.items():
        own, texts = pd.factorize(cells)
        codes = pd.factorize(codes * len(texts) + own)[0]
    return codes, frame[~pd.Index(codes).duplicated()].astype(object).reset_index(drop=True)


@contextmanager
def open_table(source: Source, options: Options, report: Report) -> Iterator[Table]:
    path = source if isinstance(source, str | os.PathLike) else str(getattr(source, "name", ""))
    try:
        with opened(source) as stream:
            yield Table(stream, Path(path).name, options, report)
    except UnicodeError:
        raise DataError(f"the file is not in {options.encoding}: pass another {FLAG}") from None


def _rows(stream: BinaryIO, options: Options, report: Report) -> TextRows | SheetRows:
    """Read delimited text or a workbook, whichever the file's content shows it to be."""
    if first_bytes(stream).startswith(b"PK\x03\x04"):
        return SheetRows(stream, options.sheet)
    if options.sheet is not None:
        raise ParameterError("a sheet was named, but the file is not a workbook")
    given = [*vars(options).values(), *(options.where or {}).values()]
    hints = [word for word in given if isinstance(word, str)] + names.SPELLINGS
    return TextRows(decoded(stream, options.encoding, hints, report))


def _first_rows(rows: Iterable[Row]) -> list[Row]:
    head, size = [], 0
    for line, cells in rows:
        if any(tidy := [clean(cell) for cell in cells]):
            head.append((line, tidy))
            if (size := size + len(tidy)) > _HEAD_CELLS and len(head) > 20:
                break
    if not head:
        raise DataError("the file is empty")
    return head


def _header_position(rows: list[list[str]]) -> tuple[int | None, int]:
    """Find the header among titles, export details and rows of units, and the first data."""
    for position, cells in enumerate(rows[:50]):
        # A wide table's header has dates with counts beneath them.
        dated = [k for k, cell in enumerate(cells[:100]) if is_date(cell)]
        below = rows[position + 1 : position + 6]
        under = [row[k] for row in below for k in dated if k < len(row)]
        if len(dated) > 2 and any(map(is_number, under)) and not any(map(is_date, under)):
            return position, position + 1

    def merit(position: int) -> tuple[bool, int, int]:
        cells = rows[position]
        labels = {cell for cell in cells if cell and cell[0] not in "([#"}
        timed = len(labels) > 1 and any(key(c) in names.DATE | names.WEEK for c in cells)
        order = position if data else -position
        return timed and len(cells) >= width, min(len(labels), width), order

    data = list(islice((position for position, cells in enumerate(rows) if is_data(cells)), 200))
    # A line of export details can pass for data, but does not come three times running.
    runs = [first for first, third in zip(data, data[2:], strict=False) if third == first + 2]
    start = (runs or data or [len(rows)])[0]
    width = sum(map(bool, rows[min(start, len(rows) - 1)]))
    above = [k for k in range(start) if not is_data(rows[k]) and not any(map(is_date, rows[k]))]
    best = max(above, key=merit, default=None)
    return (None if best is None or (data and len(rows[best]) < 2) else best), start


def _headings(above: list[list[str]]) -> Iterator[tuple[str, ...]]:
    """Give the texts over each column. A merged cell heads all the named columns beneath it."""
    rows = [cells for cells in above if sum(map(bool, cells)) > 1]
    for upper, lower in pairwise(rows):
        for k in range(2, len(upper)):
            upper[k] = upper[k] or (lower[k] and upper[k - 1])
    return zip(*rows, strict=True)


def _distinct(header: list[str]) -> list[str]:
    repeats = Counter(header)
    return [
        name if name and repeats[name] == 1 else f"{name} (column {k})" if name else f"column {k}"
        for k, name in enumerate(header, 1)
    ]
