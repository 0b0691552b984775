"""Write a problem set into a folder in which nbgrader can run."""

import re
import secrets
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

import nbformat

from epiecon.course.notebook import notebooks
from epiecon.course.problems import PROBLEMS
from epiecon.errors import ParameterError, check_range

_CONFIG = """\
c = get_config()

# Seconds for one cell. The solvers are compiled on first use, which can take a minute.
c.Execute.timeout = 300
"""


def write_problem_set(
    chapters: Sequence[int], out: Path, *, name: str, seed: int | None = None, force: bool = False
) -> tuple[Path, Path]:
    """Write the key and the students' notebook under `out`, and give their paths.

    An nbgrader configuration is added if `out` has none, and is never replaced.
    """
    if not chapters:
        raise ParameterError("chapters must name at least one chapter")
    for chapter in chapters:
        check_range("a chapter", chapter, at_least=1, at_most=max(PROBLEMS), integer=True)
    # nbgrader reads an assignment's name as a pattern, and gives + and . other meanings.
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}", name):
        raise ParameterError(
            "name must be at most 64 letters, digits, hyphens and underscores, "
            f"and start with a letter or a digit, not {name!r}"
        )
    # Not in release/: nbgrader would skip a set that is there, and never record its tests.
    key, student = out / "source" / name / f"{name}.ipynb", out / "student" / f"{name}.ipynb"
    for path in key, student:
        _check_free(path, force)

    # Long enough that the seed cannot be found by trying seeds against the drawn numbers.
    seed = secrets.randbits(64) if seed is None else seed
    drawn = notebooks([PROBLEMS[chapter] for chapter in dict.fromkeys(chapters)], seed, name)
    files = {
        path: nbformat.writes(notebook) + "\n"
        for path, notebook in zip((key, student), drawn, strict=True)
    }
    if not (config := out / "nbgrader_config.py").exists():
        files[config] = _CONFIG
    _write_all(files)
    return key, student


def _check_free(path: Path, force: bool) -> None:
    for parent in path.parents:
        if parent.exists() and not parent.is_dir():
            raise NotADirectoryError(f"{parent} is a file, and a folder is needed there")
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder, and a notebook is to go there")
    if path.exists() and not force:
        raise FileExistsError(
            f"{path} already exists. Choose another --name or --out, or replace it with --force."
        )


def _write_all(files: dict[Path, str]) -> None:
    """Write every file beside its place before moving any in, and tidy up after a failure."""
    drafts = {path: path.with_name(f".{secrets.token_hex(8)}.tmp") for path in files}
    with ExitStack() as undo:
        for path, draft in drafts.items():
            for folder in reversed(path.parents):
                if not folder.exists():
                    folder.mkdir()
                    undo.callback(_remove, folder)
            undo.callback(_remove, draft)
            draft.write_text(files[path], encoding="utf-8")
        for path, draft in drafts.items():
            draft.replace(path)
        undo.pop_all()


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.rmdir() if path.is_dir() else path.unlink()
