"""Pack scenes into the compact text that `static/unpack.js` reads.

Places are rounded to 1/8192 of their axis, in log space on a log axis. Equal arrays are stored
once. Each is differenced twice, which leaves small numbers wherever a curve is smooth, and the
bytes are grouped by significance before zlib sees them.
"""

import base64
import json
import struct
import zlib
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epiecon.explore.layout import Scene

STEPS = 8192
# Anything this many panel-widths outside a cropped axis is invisible, and would overflow.
_FAR = 10_000
# A gap is stored as a place further out still.
_GAP = -_FAR - 1


def pack(scenes: Iterable[Scene]) -> str:
    numbers: dict[tuple[str, bytes], int] = {}
    arrays: list[NDArray[Any]] = []

    def store(array: object) -> object:
        if isinstance(array, np.generic):
            return array.item()
        if not isinstance(array, np.ndarray):
            raise TypeError(f"a scene cannot hold {array!r}")
        number = numbers.setdefault((array.dtype.char, array.tobytes()), len(arrays))
        if number == len(arrays):
            arrays.append(array.ravel())
        return {"array": number, "steps": STEPS} if array.dtype.kind == "f" else {"array": number}

    encoder = json.JSONEncoder(default=store, separators=(",", ":"), check_circular=False)
    frames = list(map(encoder.encode, scenes))
    # One line each, so that the page parses only the frames that are looked at.
    header = "\n".join([json.dumps([array.size for array in arrays]), *frames]).encode()
    packed = zlib.compress(struct.pack("<I", len(header)) + header + _planes(arrays))
    return base64.b64encode(packed).decode()


def _planes(arrays: list[NDArray[Any]]) -> bytes:
    """Encode all the arrays in one pass, which costs a tenth of doing so one by one."""
    sizes = np.array([array.size for array in arrays], dtype=np.intp)
    values = np.concatenate([[], *arrays])
    is_place = np.repeat(np.array([array.dtype.kind == "f" for array in arrays], bool), sizes)
    places = np.nan_to_num(np.clip(values, -_FAR, _FAR), nan=_GAP)
    whole = np.where(is_place, np.rint(places * STEPS), values).astype(np.int32)
    starts = (sizes.cumsum() - sizes)[sizes > 0]
    for _ in range(2):
        firsts = whole[starts]
        whole = np.diff(whole, prepend=np.int32(0))
        whole[starts] = firsts
    zigzag = ((whole << 1) ^ (whole >> 31)).astype("<u4")
    return zigzag.view(np.uint8).reshape(-1, 4).T.tobytes()
