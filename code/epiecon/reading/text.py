"""Text as people type it, and the wording of the reader's messages."""

import re
import unicodedata
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from epiecon.errors import DataWarning

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff]")


@dataclass
class Report:
    """How a file was read, as lists of sentences.

    - `notes`: each choice that the reader made, and its evidence.
    - `cautions`: whatever it left out, filled in or moved unasked, and counts that look wrong.
    """

    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    def _skipped(self, lines: list[int], what: str) -> None:
        note = lines and f"Skipped {counted(len(lines), 'line')} {what}, from line {lines[0]}."
        self.notes += [note] if note and note not in self.notes else []

    def _warn(self) -> None:
        for caution in self.cautions:
            warnings.warn(caution, DataWarning, stacklevel=3)


def clean(cell: str) -> str:
    """Remove padding and invisible characters, and give full-width digits their usual form."""
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    # NFKC would turn the footnote mark of "12²" into a third digit.
    cell = re.sub("(?=[⁰¹²³⁴-⁹])", "^", cell)
    return " ".join(unicodedata.normalize("NFKC", _INVISIBLE.sub("", cell)).split())


def words(name: str) -> list[str]:
    """Split a name into lowercase words without accents.

    >>> words("AnzahlFälle_neu")
    ['anzahl', 'falle', 'neu']
    """
    return _fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", name)).split()


def key(name: str) -> str:
    """Reduce a name to what its spellings share.

    >>> key("New_Zealand") == key("new zealand")
    True
    """
    return _fold(name).replace(" ", "") or name


@lru_cache(maxsize=1 << 14)
def _fold(name: str) -> str:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name.casefold()))
    letters = unicodedata.normalize("NFC", bare)
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in letters)


def spelling(label: str) -> str:
    """Give `key`, but keep the punctuation around digits, since 5-9 is not 59."""
    return label.casefold() if any(map(str.isdigit, label)) else key(label)


def listed(names: Iterable[object], most: int = 12) -> str:
    """Quote the first few names, and count the rest."""
    texts = [str(name) for name in names]
    shown = ", ".join(repr(text if len(text) <= 60 else text[:59] + "…") for text in texts[:most])
    return shown + (f" and {len(texts) - most:,} more" if len(texts) > most else "")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(dates: Any, noun: str = "date") -> str:
    """Count the dates, and name the first few."""
    shown = ", ".join(f"{day:%Y-%m-%d}" for day in dates[:3])
    return f"{counted(len(dates), noun)} ({shown}{', …' if len(dates) > 3 else ''})"
