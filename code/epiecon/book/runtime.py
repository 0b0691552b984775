"""Fetch the browser's Python from its makers, check it against its hashes, and add it to the site.

The files are kept in the user's cache folder, or in the one that `EPIECON_CACHE` names.
"""

import hashlib
import io
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from epiecon._paths import DATA, PACKAGE

# Versions and SHA-256 hashes. The wheels must be for this Pyodide's Python and platform.
PYODIDE = "314.0.8", "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb"
PYTHON, PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"
WHEELS = {
    "mpmath": ("1.3.0", "a0b2b9fe80bbcd81a6647ff13108738cfb482d481d826cc0e02f5b35e5c88d2c"),
    "numpy": ("2.6.0rc1", "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8"),
    "sympy": ("1.14.0", "e091cc3e99d2141a0ba2847328f5479b05d94a6635cb96148ccb3f34671bd8f5"),
}
_CORE = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "pyodide-lock.json",
    "python_stdlib.zip",
)
# A third of the wheels is for their own developers.
_UNUSED = re.compile(r"/(tests|benchmarks|f2py|include)/|\.(pyi|pxd|a|h|c)$")
_NOTICE = f"""\
The pyodide* files and python_stdlib.zip are Pyodide {PYODIDE[0]}, unchanged, under the Mozilla
Public License 2.0. Its source is at https://github.com/pyodide/pyodide. The archives of
{", ".join(WHEELS)} are their makers' wheels, less their tests, and hold their licenses.
"""


class UnavailableError(Exception):
    """A file could not be fetched, or is not the one that was pinned."""


def install(folder: Path) -> dict[str, dict[str, Any]]:
    """Put the runtime and the package in `folder`. Give each file's size and hash, by name."""
    kept = fetch()
    folder.mkdir(parents=True, exist_ok=True)
    files = {file.name: file.read_bytes() for file in sorted(kept.iterdir())}
    files["epiecon.zip"] = _zipped(dict(_package()))
    for name, content in (files | {"NOTICE.txt": _NOTICE.encode()}).items():
        (folder / name).write_bytes(content)
    return {name: {"size": len(data), "hash": short_hash(data)} for name, data in files.items()}


def fetch() -> Path:
    """Give the folder of the runtime's files, fetching them if this machine has not yet."""
    from platformdirs import user_cache_path

    cache = Path(os.environ.get("EPIECON_CACHE") or user_cache_path("epiecon"))
    kept = cache / f"python-{short_hash(repr([PYODIDE, WHEELS, _CORE, _UNUSED]).encode())}"
    if kept.is_dir():
        return kept
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            (partial := Path(scratch, "files")).mkdir()
            for name, content in (*_pyodide(), *_wheels(Path(scratch))):
                (partial / name).write_bytes(content)
            partial.rename(kept)
    except OSError as error:
        if not kept.is_dir():  # Another build may have got there first.
            raise UnavailableError(str(error)) from error
    return kept


def npm_setting(name: str) -> str | None:
    """Read one of npm's settings as npm does: from the environment, the project or the user."""
    environment = {key.lower(): value for key, value in os.environ.items()}
    if value := environment.get(f"npm_config_{name}"):
        return value
    user = environment.get("npm_config_userconfig", "~/.npmrc")
    for file in filter(Path.is_file, (PACKAGE.parents[1] / ".npmrc", Path(user).expanduser())):
        text = file.read_text(encoding="utf-8-sig")
        if found := re.findall(rf"""^\s*{name}\s*=\s*["']?([^"'\r\n]+)""", text, re.MULTILINE):
            return os.path.expandvars(found[-1].strip())
    return None


def _pyodide() -> Iterator[tuple[str, bytes]]:
    import requests

    version, pinned = PYODIDE
    registry = npm_setting("registry") or "https://registry.npmjs.org"
    address = f"{registry.rstrip('/')}/pyodide/-/pyodide-{version}.tgz"
    response = requests.get(address, timeout=(15, 180), verify=npm_setting("cafile") or True)
    response.raise_for_status()
    with tarfile.open(fileobj=_checked("pyodide", response.content, pinned)) as archive:
        for name in _CORE:
            member = archive.extractfile(f"package/{name}")
            assert member is not None
            yield name, member.read()


def _wheels(folder: Path) -> Iterator[tuple[str, bytes]]:
    command = [
        *(sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--no-input"),
        *("--retries=2", "--only-binary=:all:", f"--python-version={PYTHON}"),
        *(f"--platform={PLATFORM}", f"--dest={folder}"),
        *(f"{name}=={version}" for name, (version, _) in WHEELS.items()),
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise UnavailableError(done.stderr.strip().rpartition("\n")[2])
    for name, (_, pinned) in WHEELS.items():
        (wheel,) = folder.glob(f"{name}-*.whl")
        with ZipFile(_checked(name, wheel.read_bytes(), pinned)) as archive:
            used = [
                one for one in archive.namelist() if "dist-info" in one or not _UNUSED.search(one)
            ]
            yield f"{name}.zip", _zipped({member: archive.read(member) for member in used})


def _checked(name: str, content: bytes, pinned: str) -> io.BytesIO:
    if (found := hashlib.sha256(content).hexdigest()) != pinned:
        raise UnavailableError(f"the download of {name} has the hash {found}, and not {pinned}")
    return io.BytesIO(content)


def short_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _package() -> Iterator[tuple[str, bytes]]:
    for file in PACKAGE.rglob("*.py"):
        if not file.is_relative_to(PACKAGE / "book"):
            yield file.relative_to(PACKAGE.parent).as_posix(), file.read_bytes()
    for file in DATA.rglob("*"):
        if file.is_file() and file.suffix not in {".py", ".pyc"}:
            yield f"epiecon/_data/{file.relative_to(DATA).as_posix()}", file.read_bytes()


def _zipped(members: Mapping[str, bytes]) -> bytes:
    """Zip without dates, so that a reader's stored copy lasts until the contents change."""
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name in sorted(members):
            archive.writestr(ZipInfo(name), members[name], ZIP_DEFLATED)
    return buffer.getvalue()
