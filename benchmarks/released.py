"""Run a snippet on the released package and on this one, for a ratio of times from one run."""

import json
import os
import subprocess
import sys
import tarfile
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

RELEASE = "1fac73f"
ROOT = Path(__file__).resolve().parents[1]


@cache
def checkout() -> Path:
    """Unpack the release under `_build`, where Numba's cache for it can stay."""
    folder = ROOT / "_build" / "released" / RELEASE
    if not folder.exists():
        command = ["git", "archive", RELEASE]
        archive = subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    return folder


def then_and_now(snippet: str) -> tuple[Any, Any]:
    """Give the JSON that `snippet` prints on the release, and on this checkout."""

    def run(root: Path) -> Any:
        environment = os.environ | {"PYTHONPATH": str(root / "code")}
        command = [sys.executable, "-c", snippet]
        return json.loads(subprocess.check_output(command, env=environment))

    return run(checkout()), run(ROOT)
