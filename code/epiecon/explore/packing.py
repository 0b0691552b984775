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

import numpy as np

from epiecon.explore.layout import Scene

STEPS = 8192
# Anything this many panel-widths outside a cropped axis is invisible, and would overflow.
_FAR = 10_000


def pack(scenes: Iterable[Scene]) -> str:
    pool: dict[bytes, int] = {}

    def store(array: object) -> object:
        if isinstance(array, np.generic):
            return array.item()
        if not isinstance(array, np.ndarray):
            raise TypeError(f"a scene cannot hold {array!r}")
        entry: dict[str, object] = {}
        whole = array.ravel()
        if array.dtype.kind == "f":
            gaps = np.isnan(whole)
            # A gap repeats the value before it, which costs nothing once differenced.
            previous = np.maximum.accumulate(np.where(gaps, 0, np.arange(whole.size)))
            whole = np.rint(np.clip(np.nan_to_num(whole[previous]), -_FAR, _FAR) * STEPS)
            entry["steps"] = STEPS
            if gaps.any():
                entry["gaps"] = store(gaps.astype(np.int32))
        differences = np.diff(whole.astype(np.int32), n=2, prepend=[0, 0]).astype(np.int32)
        zigzag = ((differences << 1) ^ (differences >> 31)).astype("<u4")
        return {"array": pool.setdefault(zigzag.tobytes(), len(pool)), **entry}

    frames = [json.dumps(scene, default=store, separators=(",", ":")) for scene in scenes]
    # One line each, so that the page parses only the frames that are looked at.
    header = "\n".join([json.dumps([len(array) // 4 for array in pool]), *frames]).encode()
    planes = np.frombuffer(b"".join(pool), np.uint8).reshape(-1, 4).T.tobytes()
    packed = zlib.compress(struct.pack("<I", len(header)) + header + planes)
    return base64.b64encode(packed).decode()
