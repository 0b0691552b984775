"""Hashes of what a computed result depends on, so that a cached one is never stale."""

import ast
import hashlib
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

from epiecon._paths import DATA, PACKAGE

_LIBRARIES = ("numpy", "scipy", "pandas", "sympy", "matplotlib", "statsmodels", "numba")


def of_everything() -> str:
    """Hash the package's source, its data and the libraries beneath it."""
    return _digest([*PACKAGE.rglob("*.py"), *_data_files()])


def of_module(name: str) -> str:
    """Hash a module, all that it imports from the package, and the data if any of it reads data."""
    files: set[Path] = set()
    pending = [name]
    while pending:
        file = _source_file(pending.pop())
        if file and file not in files:
            files.add(file)
            pending.extend(_imports(file))
    reads_data = any(file.is_relative_to(PACKAGE / "datasets") for file in files)
    return _digest([*files, *(_data_files() if reads_data else [])])


def _data_files() -> list[Path]:
    return [file for file in DATA.rglob("*") if file.is_file() and file.suffix != ".pyc"]


def _source_file(module: str) -> Path | None:
    top, *rest = module.split(".")
    path = PACKAGE.joinpath(*rest)
    candidates = [path / "__init__.py", path.with_suffix(".py")] if top == "epiecon" else []
    return next((file for file in candidates if file.is_file()), None)


def _imports(file: Path) -> Iterator[str]:
    """List the modules that a file may import. Ruff keeps all imports absolute."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@cache
def _versions() -> bytes:
    return repr([sys.version_info[:2], *map(version, _LIBRARIES)]).encode()


def _digest(files: Iterable[Path]) -> str:
    digest = hashlib.sha256(_versions())
    for file in sorted(files):
        digest.update(file.name.encode() + hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()[:20]
