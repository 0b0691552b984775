"""Errors and warnings, told in the reader's own lines."""

import sys
import traceback
from collections.abc import Mapping
from itertools import groupby
from typing import Any

from epiecon.live.absent import LIBRARIES
from epiecon.live.outputs import Output

_CELL = "<cell "
_MOST_FRAMES = 8


def file_of(cell: str) -> str:
    return f"{_CELL}{cell}>"


def missing_library(error: BaseException) -> str:
    """Name the library whose absence caused an error, if that is its cause."""
    if isinstance(error, ModuleNotFoundError) and error.name:
        return LIBRARIES.get(error.name.partition(".")[0], "")
    return missing_library(error.__cause__) if error.__cause__ else ""


def describe(error: BaseException, cell: str, lost: Mapping[str, str]) -> Output:
    """Write a traceback without the machinery. `lost` says why some names are not defined."""
    frames = [
        (frame.filename, frame.lineno, frame.name, frame.line)
        for frame in traceback.extract_tb(error.__traceback__)
    ]
    summary = traceback.TracebackException.from_exception(error)
    last = "".join(summary.format_exception_only()).rstrip()
    if isinstance(error, SyntaxError) and str(error.filename).startswith(_CELL):
        frames = []
        last = f"Line {error.lineno}:\n" + last.partition("\n")[2]
    lines = []
    for (file, number, function, code), _ in groupby(frames):
        if file.startswith(_CELL):
            where = "" if file == file_of(cell) else " of an earlier cell"
            within = "" if function.startswith("<") else f", in {function}"
            lines.append(f"Line {number}{where}{within}:\n    {code}")
    if len(lines) > _MOST_FRAMES:
        lines[_MOST_FRAMES // 2 : -_MOST_FRAMES // 2] = ["…"]
    lines.append(last.replace(f"{type(error).__module__}.", "", 1))
    if library := missing_library(error):
        lines.append(f"The page's Python has NumPy and SymPy. For {library}, use the notebook.")
    elif isinstance(error, NameError) and error.name in lost:
        lines.append(f"It comes from a cell that {lost[str(error.name)]}, so use the notebook.")
    return {"kind": "error", "text": "\n".join(lines)[-10_000:]}


def show_warning(
    message: Any, category: Any, filename: str, lineno: int, *_: Any, **__: Any
) -> None:
    where = f"Line {lineno}: " if filename.startswith(_CELL) else ""
    print(f"{where}{category.__name__}: {message}", file=sys.stderr)
