"""The table inside a file: its header, and its columns as clean text."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain, compress, count, pairwise
from operator import itemgetter
from pathlib import Path

import numpy as np
import pandas as pd
from tqdm import tqdm

from epiecon.errors import DataError, ParameterError, suggestion
from epiecon.reading import names
from epiecon.reading.dates import is_date
from epiecon.reading.numbers import is_blank, is_number
from epiecon.reading.options import Options
from epiecon.reading.rows import Batch, Row, SheetRows, TextRows, is_data
from epiecon.reading.sources import Source, find_encoding, first_bytes, opened
from epiecon.reading.text import Report, clean, counted, key, listed

Rows = TextRows | SheetRows
_HEAD_CELLS = 20_000
_BAR = "Reading {percentage:3.0f}% {bar} {remaining} left"
_progress = partial(tqdm, total=1, delay=1, leave=False, bar_format=_BAR)


class Table:
    """A file's table. `head` holds its first rows, from which to choose the columns to `load`.

    `headings` has every text that stands over a column, and `titles` what the whole is called.
    """

    def __init__(self, rows: Rows, name: str, options: Options, report: Report) -> None:
        self.rows, self.delimiter, self.options, self.report = rows, rows.delimiter, options, report
        head = _first_rows(rows)
        position, start = _header_position([cells for _, cells in head])
        self.header_line, header = (0, []) if position is None else head[position]
        if header[:1] == ["#"] and self.delimiter.startswith(" "):
            del header[0]  # NumPy's savetxt writes the header as a comment.
        body = [cells for line, cells in head if line > self.header_line]
        widths = Counter(len(cells) for cells in body[:200] if is_data(cells))
        if not (body and (header or widths)):
            raise DataError("the file has a header but no rows of data")
        usual = widths.most_common(1)[0][0] if widths else len(header)
        if header and self.delimiter.startswith(" ") and usual != len(header):
            raise DataError(
                f"the header on line {self.header_line} has {len(header)} names for {usual} "
                "columns: put names with spaces in quotes, or save the file as CSV"
            )
        # A workbook's cells cannot slip into the wrong column, so unnamed ones are harmless.
        width = len(header) if header and self.delimiter else max(usual, len(header))
        self.columns = _distinct(header + [""] * (width - len(header)))
        padded = [(cells + [""] * width)[:width] for cells in body]
        self.head = dict(zip(self.columns, zip(*padded, strict=True), strict=True))
        above = [(cells + [""] * width)[:width] for _, cells in head[:start][:10]]
        self.titles = [name, rows.title, *(max(r) for r in above if sum(map(bool, r)) == 1)]
        self.headings = dict(zip(self.columns, _headings(above), strict=False))
        self.where = {self.find(name): str(value) for name, value in (options.where or {}).items()}
        where = f"the header on line {self.header_line}" if header else "no header"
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
        within = [one for one in self.columns if key(name) in key(one)]
        hint = f" Did you mean {within[0]!r}?" if len(within) == 1 else ""
        raise DataError(
            f"there is no column {name!r}.{hint or suggestion(name, self.columns)} "
            f"The columns are {listed(self.columns, 30)}"
        )

    def load(self, columns: list[str]) -> pd.DataFrame:
        """Read `columns` as categories, indexed by line."""
        columns = list(dict.fromkeys(columns))
        lines, cells = self.cells(columns, None)
        return pd.DataFrame({c: cells[k :: len(columns)] for k, c in enumerate(columns)}, lines)

    def cells(self, columns: list[str], only: set[int] | None) -> tuple[pd.Index, pd.Categorical]:
        """Give all lines or `only` some, and their cells, row after row. A text is cleaned once."""
        positions = list(map({name: k for k, name in enumerate(self.columns)}.__getitem__, columns))
        pick = itemgetter(*positions)
        known: dict[str, int] = defaultdict(count().__next__)
        lines, codes = [np.empty(0, int)], [np.empty(0, np.int32)]
        with _progress(disable=not self.options.progress) as bar:
            for numbers, rows in self._body():
                bar.update(self.rows.share_read(numbers[-1]) - bar.n)
                if only is not None:
                    wanted = [line in only for line in numbers]
                    numbers, rows = list(compress(numbers, wanted)), list(compress(rows, wanted))
                picked = map(pick, rows)
                texts = chain.from_iterable(picked) if len(positions) > 1 else picked
                codes.append(np.fromiter(map(known.__getitem__, texts), np.int32))
                lines.append(np.fromiter(numbers, int))
        tidy, distinct = pd.factorize(pd.Index(list(map(clean, known)), dtype=object))
        cells = pd.Categorical.from_codes(tidy.astype(np.int32)[np.concatenate(codes)], distinct)
        return pd.Index(np.concatenate(lines), name="line"), cells

    def _body(self) -> Iterator[Batch]:
        width, remarks = len(self.columns), []
        for lines, rows in self.rows:
            if lines[0] > self.header_line and {*map(len, rows)} == {width} and all(map(any, rows)):
                yield lines, rows
                continue
            kept = {}
            for line, cells in zip(lines, rows, strict=True):
                if line <= self.header_line or not any(cells):
                    continue
                if not (self.delimiter and any(map(clean, cells[width:]))):
                    kept[line] = cells + [""] * (width - len(cells))
                    continue
                tidy = [clean(cell) for cell in cells]
                if any(map(is_date, tidy)) or 2 * sum(map(is_number, tidy)) >= len(tidy):
                    raise DataError(
                        f"line {line} has {len(cells)} cells, but the table has "
                        f"{counted(width, 'column')}: a number or name that holds the separator "
                        "must be in quotes"
                    )
                remarks.append(line)
            if kept:
                yield list(kept), list(kept.values())
        self.report._skipped(remarks, "of remarks")


def mostly(cells: Iterable[str], test: Callable[[str], object]) -> bool:
    """Say whether most of a sample of the cells pass the test, blanks aside."""
    filled = [cell for cell in cells if cell]
    sample = [cell for cell in filled[:: len(filled) // 100 + 1] if not is_blank(cell)]
    return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)


def each(cells: pd.Series, test: Callable[[str], object]) -> np.ndarray:
    """Mark the cells that pass the test, which is made once for each distinct text."""
    codes, texts = pd.factorize(cells)
    return np.array([bool(test(text)) for text in texts.tolist()], dtype=bool)[codes]


def distinct(frame: pd.DataFrame) -> tuple[np.ndarray, pd.DataFrame]:
    """Give the distinct rows of a frame of text, and for each row its position among them."""
    codes = np.zeros(len(frame), int)
    for _, cells in frame.items():
        own, texts = pd.factorize(cells)
        codes = pd.factorize(codes * len(texts) + own)[0]
    return codes, frame[~pd.Index(codes).duplicated()].astype(object).reset_index(drop=True)


@contextmanager
def open_table(source: Source, options: Options, report: Report) -> Iterator[Table]:
    """Open delimited text or a workbook, whichever the file's content shows it to be."""
    path = source if isinstance(source, str | os.PathLike) else str(getattr(source, "name", ""))
    with opened(source) as stream:
        rows: Rows
        if first_bytes(stream).startswith(b"PK\x03\x04"):
            rows = SheetRows(stream, options.sheet)
        elif options.sheet is not None:
            raise ParameterError("a sheet was named, but the file is not a workbook")
        else:
            given = [*vars(options).values(), *(options.where or {}).values()]
            hints = [word for word in given if isinstance(word, str)] + names.SPELLINGS
            encoding = find_encoding(stream, options.encoding, hints, report)
            rows = TextRows(stream, encoding, strict=options.encoding is not None)
        yield Table(rows, Path(path).name, options, report)


def _first_rows(rows: Rows) -> list[Row]:
    head: list[Row] = []
    with closing(iter(rows)) as batches:
        size = 0
        for line, cells in chain.from_iterable(zip(*batch, strict=True) for batch in batches):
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

    data = [position for position, cells in enumerate(rows[:200]) if is_data(cells)]
    data = data or [position for position, cells in enumerate(rows) if is_data(cells)]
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
