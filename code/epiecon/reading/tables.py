"""The table inside a file: its header, and its columns as clean text."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from operator import itemgetter

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from tqdm import tqdm

from epiecon.errors import DataError, ParameterError, suggestion
from epiecon.reading import names
from epiecon.reading.dates import is_date
from epiecon.reading.numbers import is_number
from epiecon.reading.rows import Row, SheetRows, TextRows, is_data
from epiecon.reading.sources import Source, find_encoding, first_bytes, opened
from epiecon.reading.text import Report, clean, counted, key, listed

_HEAD_CELLS = 20_000
_CHUNK_CELLS = 200_000


class Table:
    """A file's table. `head` holds its first rows, from which to choose the columns to `load`."""

    def __init__(self, rows: TextRows | SheetRows, report: Report, progress: bool) -> None:
        self.rows, self.report, self.progress = rows, report, progress
        self.delimiter = rows.delimiter
        head = _first_rows(rows)
        position = _header_position([cells for _, cells in head])
        self.header_line, header = (0, []) if position is None else head[position]
        if header[:1] == ["#"] and self.delimiter.startswith(" "):
            header = header[1:]  # NumPy's savetxt writes the header as a comment.
        body = [cells for line, cells in head if line > self.header_line]
        widths = Counter(len(cells) for cells in body if is_data(cells))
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
        self.head = pd.DataFrame(padded, columns=self.columns, dtype=object)
        where = f"the header on line {self.header_line}" if header else "no header"
        report.notes.insert(0, f"Read {rows.description}, with {where}.")

    def find(self, name: str | int) -> str:
        """Find a column by its name, in any letter case, or by its position from 1."""
        name = clean(str(name))
        if name in self.columns:
            return name
        if len(alike := [one for one in self.columns if key(one) == key(name)]) == 1:
            return alike[0]
        if name.isdecimal() and 1 <= int(name) <= len(self.columns):
            return self.columns[int(name) - 1]
        partial = [one for one in self.columns if key(name) in key(one)]
        hint = f" Did you mean {partial[0]!r}?" if len(partial) == 1 else ""
        raise DataError(
            f"there is no column {name!r}.{hint or suggestion(name, self.columns)} "
            f"The columns are {listed(self.columns, 30)}"
        )

    def load(self, columns: Sequence[str], only: Container[int] | None = None) -> pd.DataFrame:
        """Read `columns` as text, indexed by line number, from every line or from `only` some."""
        columns = list(dict.fromkeys(columns))
        pick = itemgetter(*map(self.columns.index, columns))
        lines: list[int] = []
        chunk: list[tuple[str, ...] | str] = []
        blocks = []
        with tqdm(
            total=100,
            delay=1,
            leave=False,
            disable=not self.progress,
            bar_format="Reading {percentage:3.0f}% {bar} {remaining} left",
        ) as bar:
            stride = _CHUNK_CELLS // len(self.columns) + 1
            for count, (line, cells) in enumerate(self._body(), 1):
                if only is None or line in only:
                    lines.append(line)
                    chunk.append(pick(cells))
                if count % stride == 0:
                    blocks.append(_cleaned(chunk))
                    chunk.clear()
                    bar.update(int(100 * self.rows.share_read(line)) - bar.n)
        if not lines:
            raise DataError("the file has a header but no rows of data")
        texts = np.concatenate([*blocks, _cleaned(chunk)]).reshape(-1, len(columns))
        index = pd.Index(np.array(lines), name="line")
        return pd.DataFrame(texts, index=index, columns=columns, dtype=object, copy=False)

    def _body(self) -> Iterator[Row]:
        width = len(self.columns)
        remarks = []
        for line, cells in self.rows:
            if line <= self.header_line or not any(cells):
                continue
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            elif len(cells) > width and self.delimiter and any(map(clean, cells[width:])):
                tidy = [clean(cell) for cell in cells]
                if any(map(is_date, tidy)) or 2 * sum(map(is_number, tidy)) >= len(tidy):
                    raise DataError(
                        f"line {line} has {len(cells)} cells, but the table has "
                        f"{counted(width, 'column')}: a number or name that holds the separator "
                        "must be in quotes"
                    )
                remarks.append(line)
                continue
            yield line, cells
        if remarks:
            note = f"Skipped {counted(len(remarks), 'line')} of remarks, from line {remarks[0]}."
            if note not in self.report.notes:
                self.report.notes.append(note)


@contextmanager
def open_table(
    source: Source,
    report: Report,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    hints: Iterable[str] = (),
    progress: bool = False,
) -> Iterator[Table]:
    """Open delimited text or a workbook, whichever the file's content shows it to be.

    >>> with open_table(b"My title\\nDate;Cases\\n1.3.2020; 5", Report()) as table:
    ...     table.load([table.find("cases")])["Cases"].to_dict()
    {3: '5'}
    """
    with opened(source) as stream:
        if first_bytes(stream).startswith(b"PK\x03\x04"):
            yield Table(SheetRows(stream, sheet), report, progress)
        elif sheet is not None:
            raise ParameterError("a sheet was named, but the file is not a workbook")
        else:
            found = find_encoding(stream, encoding, [*hints, *names.SPELLINGS], report)
            yield Table(TextRows(stream, found, strict=encoding is not None), report, progress)


def _first_rows(rows: TextRows | SheetRows) -> list[Row]:
    head: list[Row] = []
    size = 0
    with closing(iter(rows)) as each:
        for line, cells in each:
            if any(tidy := [clean(cell) for cell in cells]):
                head.append((line, tidy))
                size += len(tidy)
            if size > _HEAD_CELLS and len(head) > 20:
                break
    if not head:
        raise DataError("the file is empty")
    return head


def _header_position(rows: list[list[str]]) -> int | None:
    """Find the header among titles, export details and rows of units."""
    for position, cells in enumerate(rows[:50]):
        # A wide table's header has dates with counts beneath them.
        dated = [k for k, cell in enumerate(cells) if is_date(cell)]
        below = rows[position + 1 : position + 6]
        under = [row[k] for row in below for k in dated if k < len(row)]
        if len(dated) > 2 and any(map(is_number, under)) and not any(map(is_date, under)):
            return position

    def merit(position: int) -> tuple[bool, int, int]:
        cells = rows[position]
        labels = {cell for cell in cells if cell and cell[0] not in "([#"}
        timed = len(labels) > 1 and any(key(c) in names.DATE | names.WEEK for c in cells)
        return (
            timed and len(cells) >= width,
            min(len(labels), width),
            position if data else -position,
        )

    data = [position for position, cells in enumerate(rows) if is_data(cells)]
    # A line of export details can pass for data, but does not come three times running.
    runs = [first for first, third in zip(data, data[2:], strict=False) if third == first + 2]
    start = (runs or data or [len(rows)])[0]
    width = sum(map(bool, rows[min(start, len(rows) - 1)]))
    above = [k for k in range(start) if not is_data(rows[k]) and not any(map(is_date, rows[k]))]
    best = max(above, key=merit, default=None)
    return None if best is None or (data and len(rows[best]) < 2) else best


def _distinct(header: list[str]) -> list[str]:
    repeats = Counter(header)
    return [
        name if name and repeats[name] == 1 else f"{name} (column {k})" if name else f"column {k}"
        for k, name in enumerate(header, 1)
    ]


def _cleaned(rows: list[tuple[str, ...] | str]) -> NDArray[np.object_]:
    """Clean each distinct text once. Equal cells then share a string, which saves memory."""
    codes, texts = pd.factorize(np.array(rows, dtype=object).ravel())
    return np.array([clean(text) for text in texts], dtype=object)[codes]
