"""The reader's one rule.

Gather the evidence for each reading. If it leaves one, read. If it conflicts, or leaves several,
stop and name the flag that settles it. Whatever then changes the numbers is a caution.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import TypeVar

from epiecon.datasets.names import meant
from epiecon.errors import DataError
from epiecon.reading.text import listed

T = TypeVar("T")
# Each clue is a fact in words, and the readings that it allows.
Clues = dict[str, Collection[T]]


def settle(readings: Iterable[T], clues: Mapping[str, Collection[T]], doubt: str, remedy: str) -> T:
    """Give the one reading that every clue allows. A clue that allows none or all is ignored.

    A `remedy` that ends in "one of" is followed by the readings.

    >>> settle("abc", {"it is short": "ab", "it is late": "bc"}, "which?", "--letter")
    'b'
    """
    every = list(readings)
    telling = [why for why in clues if 0 < sum(one in clues[why] for one in every) < len(every)]
    left = [one for one in every if all(one in clues[why] for why in telling)]
    if len(left) == 1:
        return left[0]
    because = f" ({', but '.join(telling)})" if not left else ""
    choices = f" {listed(left or every, 30)}" if remedy.endswith("one of") else ""
    raise DataError(f"{doubt}{because}: pass {remedy}{choices}")


def unknown(what: str, name: str, known: list[str], remedy: str = "") -> DataError:
    """Say that the file lacks something which the user named, and what it has instead."""
    has = f" It has {listed(known, 30)}." if known else ""
    return DataError(f"the file has no {what} {name!r}.{meant(name, known)}{has}{remedy}")
