"""Find out which cells can run in the browser, by running them without what the browser lacks.

A new process hides every library but the browser's, and runs each cell as the page would: after
only what it needs. A cell passes if it finishes in time, and prints what it printed in the book.
"""

import _thread
import json
import math
import re
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from epiecon._paths import PACKAGE
from epiecon.book.runtime import WHEELS
from epiecon.live.absent import defer_missing_libraries
from epiecon.live.judge import judge_function
from epiecon.live.outputs import Output
from epiecon.live.plan import Cell, Plan
from epiecon.live.session import Session
from epiecon.live.tracebacks import missing_library

# Of CPU time, for one cell. The browser takes two or three times as long.
MOST_SECONDS = 10
SLOW, OTHER = "would be too slow here", "needs the full Python"
_NUMBER = re.compile(r"([-−]?\d+\.?\d*(?:e[-+]?\d+)?)")

Record = dict[str, Any]


def rehearse(records: list[Record]) -> list[Record]:
    """Add to each record whether it is `blocked`, with the `detail`, and what it `printed`.

    A record has a `cell`, whether it is `shown`, the text that is `expected`, and maybe a `check`.
    """
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "records.json")
        file.write_text(json.dumps(records), encoding="utf-8")
        command = [sys.executable, "-m", __name__, str(file)]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode:
            raise RuntimeError(f"the rehearsal of the page's cells failed:\n{done.stderr}")
        return list(json.loads(file.read_text(encoding="utf-8")))


def transcript(outputs: list[Output]) -> str:
    return "".join(one["text"] + "\n" * (one["kind"] != "printed") for one in outputs)


def read_alike(first: str, second: str) -> bool:
    """Compare two outputs, apart from spacing and the last digits of floating-point arithmetic.

    >>> read_alike("x = [0.30000000000000004, 1e-17]", "x = [0.3,  -2e-16]"), read_alike("3", "4")
    (True, False)
    """
    ours, theirs = (_NUMBER.split(text) for text in (first, second))
    words = [["".join(part.split()) for part in parts[::2]] for parts in (ours, theirs)]
    numbers = [[float(n.replace("−", "-")) for n in parts[1::2]] for parts in (ours, theirs)]
    pairs = zip(*numbers, strict=False)
    return words[0] == words[1] and all(math.isclose(*p, rel_tol=1e-7, abs_tol=1e-9) for p in pairs)


class _BrowserLibraries(PathFinder):
    @classmethod
    def find_spec(cls, fullname: str, path: Any = None, target: Any = None) -> Any:
        top = fullname.partition(".")[0]
        ours = top in {"epiecon", *WHEELS, *sys.stdlib_module_names} or top.startswith("_sysconfig")
        return super().find_spec(fullname, path, target) if ours else None


class _Stopwatch(threading.Thread):
    """Interrupts a cell that has used up its time."""

    started: float | None = None

    def run(self) -> None:
        while True:
            time.sleep(0.1)
            if self.started is not None and time.process_time() > self.started + MOST_SECONDS:
                self.started = None
                _thread.interrupt_main()


def _try(session: Session, cells: list[Cell], record: Record, watch: _Stopwatch) -> None:
    cell, outputs, verdicts = cells[-1], list[Output](), list[Any]()

    def listener(_: str, output: Output | None) -> None:
        if output:
            outputs.append(output)
        else:
            watch.started = time.process_time()

    def judge(namespace: dict[str, Any]) -> None:
        verdicts.append(judge_function(record["check"], namespace[record["check"]["name"]]))

    start = time.process_time()
    quiet = [*cells[:-1], Cell(cell.id, f"{cell.source}\nNone")]
    failure = session.run(
        cells if record["shown"] else quiet, cell.id, listener, then=judge if cell.private else None
    )
    watch.started = None
    record["seconds"], text = round(time.process_time() - start, 2), transcript(outputs)
    if failure:
        cell.blocked, record["detail"] = _reason(failure.error, cells), outputs[-1]["text"]
        record["detail"] += _imported_by(failure.error)
    elif verdicts and not verdicts[0].get("right"):
        cell.blocked, record["detail"] = OTHER, f"Its solution fails: {verdicts[0]}"
    elif record["expected"] is not None and not read_alike(text, record["expected"]):
        cell.blocked = OTHER
        record["detail"] = (
            f"After only the cells that it seems to need, it shows\n{text}\n"
            f"where the book shows\n{record['expected']}"
        )
    else:
        cell.changes = (
            session.plan(cells if record["shown"] else quiet).wholes[cell.id].cell.changes
        )
        record["printed"] = [{k: v for k, v in one.items() if k != "frame"} for one in outputs]


def _reason(error: BaseException, cells: list[Cell]) -> str:
    if isinstance(error, KeyboardInterrupt):
        return SLOW
    if library := missing_library(error):
        return f"needs {library}"
    if isinstance(error, NameError):
        for step in reversed(Plan(cells).before(cells[-1].id)):
            if error.name in step.binds and step.cell.blocked:
                return step.cell.blocked
    return OTHER


def _imported_by(error: BaseException) -> str:
    """Trace the way through the package to a missing library, for the author who would close it."""
    frames = traceback.extract_tb(error.__traceback__) if missing_library(error) else []
    files = [(Path(frame.filename), frame.lineno) for frame in frames]
    way = [
        f"{file.relative_to(PACKAGE).as_posix()}:{line}"
        for file, line in files
        if file.is_relative_to(PACKAGE) and file.parent.name != "live" and file.name != "_lazy.py"
    ]
    return f"\nBy way of {' → '.join(way)}" if way else ""


def _main(file: Path) -> None:
    sys.meta_path[sys.meta_path.index(PathFinder)] = _BrowserLibraries
    defer_missing_libraries()
    records = json.loads(file.read_text(encoding="utf-8"))
    cells = [Cell(**record["cell"]) for record in records]
    plan, session, watch = Plan(cells), Session(), _Stopwatch(daemon=True)
    watch.start()
    shown = [record["cell"]["id"] for record in records if record["shown"]]
    needed = {step.cell.id for one in shown for step in plan.before(one) if step.whole}
    for count, (cell, record) in enumerate(zip(cells, records, strict=True), 1):
        if cell.id not in {*shown, *needed}:
            cell.blocked = OTHER
        if not cell.blocked:
            _try(session, cells[:count], record, watch)
        cell.carried = cell.carried if cell.blocked else {}
        record["cell"] = vars(cell)
    file.write_text(json.dumps(records), encoding="utf-8")


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
