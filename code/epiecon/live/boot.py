"""Start the browser's Python in two steps, between which `static/worker.js` copies its memory.

A later visit loads that image and takes only the second step. An image can hold no open file and no
compiled extension, so NumPy must not be imported in the first.
"""

import gc
import importlib
import random
import sys
from collections.abc import Callable
from itertools import compress
from pathlib import Path

from epiecon.live.absent import defer_missing_libraries
from epiecon.live.importer import Importer, compile_standard_library


def prepare(archives: list[str], folder: str, bytecode: str) -> Importer:
    """Import from `archives` what a derivation needs, and what runs the cells."""
    # Importing makes many objects and little garbage.
    gc.set_threshold(50_000)
    importer = Importer(list(map(Path, archives)), Path(folder), Path(bytecode))
    importer.open()
    sys.meta_path.insert(0, importer)
    defer_missing_libraries()
    for name in ("sympy", "epiecon.live.worker"):
        importlib.import_module(name)
    importer.close()
    gc.freeze()
    return importer


def resume(importer: Importer, standard: str) -> tuple[Callable[..., str], Callable[[], list[str]]]:
    """Give the handler of requests, and a function that stores bytecode.

    That function brings the importer's file and `standard`, a faster copy of the standard library,
    up to date. It names those that changed.
    """
    from epiecon.live.worker import handle

    # The image remembers the files, and the random state, of the visit that made it.
    importlib.invalidate_caches()
    random.seed()
    importer.open()

    def store() -> list[str]:
        grown = importer.save(), compile_standard_library(Path(standard))
        return list(compress((str(importer.stored), standard), grown))

    return handle, store
