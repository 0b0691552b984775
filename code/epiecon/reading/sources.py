"""A file's bytes: the size limit, the kind of file, and its encoding."""

import codecs
import io
import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO, TextIO

from charset_normalizer import from_bytes

from epiecon.errors import DataError, ParameterError
from epiecon.reading.text import Report

Source = str | os.PathLike[str] | bytes | memoryview | BinaryIO | io.TextIOBase

MAX_BYTES = 1_000_000_000
_SAMPLE_BYTES = 1 << 16
FLAG = "--encoding (such as cp1250, cp1251 or gbk)"
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "gb18030", "cp932", "cp949", "cp950", "cp1253"]
_CODE_PAGES += ["cp1254", "cp1255", "cp1256", "cp1257", "cp874", "euc_jp", "koi8_r", "mac_roman"]
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook: save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed: unpack it first",
    b"%PDF": "a PDF: look for the publisher's CSV download",
    b"<!doctype": "a web page: download the raw file instead",
    b"<html": "a web page: download the raw file instead",
    b"version https://git-lfs": "a Git LFS pointer: download the file that it stands for",
    b'{"': "JSON: save it as CSV",
    b"[{": "JSON: save it as CSV",
}


def check_size(size: int, what: str = "the file") -> None:
    if size > MAX_BYTES:
        raise DataError(
            f"{what} is larger than the limit of {MAX_BYTES / 1e6:,.0f} MB: "
            "keep only the rows and columns that you need"
        )


def opened(source: Source) -> BinaryIO:
    """Give a stream that can be rewound, having refused one that is too large."""
    if isinstance(source, bytes | memoryview):
        source = io.BytesIO(source)
    if not isinstance(source, str | os.PathLike):
        if hasattr(source, "read"):
            return _in_memory(source)
        kind = type(source).__name__
        raise ParameterError(f"the source must be a path, bytes or an open file, not {kind}")
    if re.match(r"https?://", str(source)):
        raise DataError(f"{source} is a web address: download the file first")
    try:
        if (path := Path(source).expanduser()).is_file():
            check_size(path.stat().st_size)
            return path.open("rb")
        with path.open("rb") as pipe:
            return _in_memory(pipe)
    except OSError as error:
        raise DataError(f"cannot open {source}: {error.strerror}") from None


def _in_memory(stream: BinaryIO | io.TextIOBase) -> BinaryIO:
    copy = io.BytesIO()
    while block := stream.read(1 << 20):
        copy.write(block.encode() if isinstance(block, str) else block)
        check_size(copy.tell())
    return copy


def first_bytes(stream: BinaryIO) -> bytes:
    """Give the start of the file, having refused the kinds that hold no table."""
    stream.seek(0)
    start = stream.read(_SAMPLE_BYTES)
    for mark, kind in _OTHER_KINDS.items():
        if b"".join(start[:200].split()).lower().startswith(mark.lower().replace(b" ", b"")):
            raise DataError(f"the file is {kind}")
    return start


def decoded(stream: BinaryIO, given: str | None, hints: Iterable[str], report: Report) -> TextIO:
    """Trust the user, then a byte-order mark, then valid UTF-8. Otherwise guess, and say so.

    `hints` are words that the file may hold. They tell code pages apart where statistics cannot.
    Unless the encoding is `given`, a stray byte is taken as Western European.
    """
    if given is None:
        return io.TextIOWrapper(stream, _encoding(stream, hints, report), "epiecon-stray-byte")
    try:
        return io.TextIOWrapper(stream, given)
    except LookupError:
        raise ParameterError(f"encoding must be a name such as cp1252, not {given!r}") from None


def _encoding(stream: BinaryIO, hints: Iterable[str], report: Report) -> str:
    start = first_bytes(stream)
    if (marked := json.detect_encoding(start)) in {"utf-8-sig", "utf-16", "utf-32"}:
        return marked
    odd, even = start[1::2].count(0), start[::2].count(0)
    if max(odd, even) > len(start) / 4 and min(odd, even) < len(start) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", start)) > len(start) / 50:
        raise DataError("the file is not text or an .xlsx workbook")
    stream.seek(0)
    while block := stream.read(1 << 20) + stream.readline(1 << 24):
        try:
            block.decode()
        except UnicodeDecodeError:
            report.notes.append(f"The encoding is a guess; if names look garbled, pass {FLAG}.")
            lines = dict.fromkeys(line for line in block.splitlines() if not line.isascii())
            return _code_page(b"\n".join(list(lines)[:2000]), hints)
    return "utf-8"


def _code_page(sample: bytes, hints: Iterable[str]) -> str:
    mixed = sample.decode(errors="replace")
    if len(re.findall("[^\x00-\x7f]", mixed)) > 5 * mixed.count("\ufffd"):
        return "utf-8"
    readings = {page: sample.decode(page, "replace").casefold() for page in _CODE_PAGES}
    pages = [page for page, text in readings.items() if "\ufffd" not in text]
    foreign = [hint.casefold() for hint in hints if not hint.isascii()]
    found = {page: sum(hint in readings[page] for hint in foreign) for page in pages}
    if most := max(found.values(), default=0):
        return next(page for page in pages if found[page] == most)
    # Accents stand alone among plain letters, and statistics cannot place so few of them.
    if "cp1252" in pages and not re.search(rb"[\x80-\xff]{3}", sample):
        return "cp1252"
    best = from_bytes(sample[:_SAMPLE_BYTES], cp_isolation=pages).best()
    if best is None:
        raise DataError(f"the file is not UTF-8, and its encoding is unclear: pass {FLAG}")
    return best.encoding


def _stray_byte(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("epiecon-stray-byte", _stray_byte)
