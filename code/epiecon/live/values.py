"""Plain data as Python source, so that what the build computed can be made again in the page."""

import math
from typing import Any

import numpy as np

# Of source, for one value.
MOST_CHARACTERS = 300_000
_NUMPY = "__import__('numpy')"


def as_source(value: Any) -> str:
    """Write numbers, text and arrays, and lists and dictionaries of them. Others raise TypeError.

    >>> eval(as_source({"days": np.arange(3.0), "peak": (0.5, math.inf)}))
    {'days': array([0., 1., 2.]), 'peak': (0.5, inf)}
    """
    source = _write(value)
    if len(source) > MOST_CHARACTERS:
        raise TypeError(f"its {len(source):,} characters are too many to send to the page")
    return source


def _write(value: Any) -> str:
    kind = type(value)
    if value is None or kind in {bool, int, str, range}:
        return repr(value)
    if kind is float:
        return repr(value) if math.isfinite(value) else f"float('{value}')"
    if kind in {list, tuple}:
        items = "".join(f"{_write(item)}," for item in value)
        return f"[{items}]" if kind is list else f"({items})"
    if kind is dict:
        return f"{{{','.join(f'{_write(key)}:{_write(item)}' for key, item in value.items())}}}"
    is_array = kind is np.ndarray or isinstance(value, np.generic)
    if is_array and value.dtype.kind in "biufUM" and value.size <= MOST_CHARACTERS:
        items = _write((value.astype(str) if value.dtype.kind == "M" else value).tolist())
        return f"{_NUMPY}.array({items},{value.dtype.str!r}){'' if value.ndim else '[()]'}"
    raise TypeError(f"a {kind.__name__} is not plain data")
