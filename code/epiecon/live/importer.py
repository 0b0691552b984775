"""Import the browser's libraries from their archives, and compile each module only once.

Compiling a library takes several times as long as importing it. The bytecode must be the browser's
own Python's, so it is made there, and `static/worker.js` stores it between visits.
"""

import marshal
import py_compile
import sys
import zipimport
from importlib.abc import MetaPathFinder
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType
from typing import Any
from zipfile import ZipFile


class Importer(MetaPathFinder):
    """Finds modules in `archives`, as if they had been unpacked in `folder`."""

    def __init__(self, archives: list[Path], folder: Path, stored: Path) -> None:
        self.archives, self.folder, self.stored = archives, folder, stored
        self.homes: dict[str, ZipFile] = {}
        # By file, the checksum of its source and its bytecode.
        self.compiled: dict[str, tuple[int, bytes]] = {}
        self.has_grown = False

    def open(self) -> None:
        """Read the archives' lists, and the bytecode of an earlier visit if there is any."""
        self.homes = {name: one for one in map(ZipFile, self.archives) for name in one.namelist()}
        if self.stored.exists():
            self.compiled = marshal.loads(self.stored.read_bytes())

    def close(self) -> None:
        for archive in set(self.homes.values()):
            archive.close()
        self.homes, self.compiled, self.has_grown = {}, {}, False

    def find_spec(self, fullname: str, path: Any, target: Any = None) -> ModuleSpec | None:
        stem = fullname.replace(".", "/")
        for name in (f"{stem}/__init__.py", f"{stem}.py"):
            if name in self.homes:
                loader = _Loader(fullname, self, name)
                return spec_from_file_location(fullname, loader.path, loader=loader)
        for name in (stem + suffix for suffix in EXTENSION_SUFFIXES):
            if name in self.homes:
                file = self.homes[name].extract(name, self.folder)
                return spec_from_file_location(fullname, file)
        return None

    def code(self, name: str) -> CodeType:
        archive = self.homes[name]
        checksum = archive.getinfo(name).CRC
        known, bytecode = self.compiled.get(name, (None, b""))
        if known == checksum:
            return marshal.loads(bytecode)
        code = compile(archive.read(name), str(self.folder / name), "exec", dont_inherit=True)
        self.compiled[name], self.has_grown = (checksum, marshal.dumps(code)), True
        return code

    def save(self) -> bool:
        """Write the bytecode to `stored` if there is more of it, and tell whether there was."""
        has_grown, self.has_grown = self.has_grown, False
        if has_grown:
            self.stored.write_bytes(marshal.dumps(self.compiled))
        return has_grown


class _Loader(SourceFileLoader):
    def __init__(self, fullname: str, importer: Importer, member: str) -> None:
        super().__init__(fullname, str(importer.folder / member))
        self.importer, self.member = importer, member

    def get_code(self, fullname: str | None) -> CodeType:
        return self.importer.code(self.member)

    def get_data(self, path: str) -> bytes:
        member = Path(path).relative_to(self.importer.folder).as_posix()
        if member not in self.importer.homes:
            raise FileNotFoundError(path)
        return self.importer.homes[member].read(member)


def compile_standard_library(faster: Path) -> bool:
    """Add the modules in use to the copy `faster`, as bytecode, and tell whether any were new."""
    (archive,) = (Path(entry) for entry in sys.path if entry.endswith(".zip"))
    if not faster.exists():
        faster.write_bytes(archive.read_bytes())
    files = [
        Path(module.__file__)
        for module in list(sys.modules.values())
        if isinstance(getattr(module, "__loader__", None), zipimport.zipimporter)
        and module.__file__
    ]
    with ZipFile(faster, "a") as library:
        known = set(library.namelist())
        used = {file.relative_to(archive).with_suffix(".py").as_posix() for file in files}
        new = sorted(name for name in used if f"{name}c" not in known)
        for name in new:
            source = library.extract(name, faster.parent / "sources")
            mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
            py_compile.compile(source, f"{source}c", str(archive / name), invalidation_mode=mode)
            library.writestr(f"{name}c", Path(f"{source}c").read_bytes())
    return bool(new)
