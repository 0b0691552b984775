"""Text as people type it, and the wording of the reader's messages."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff]")
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])")


@dataclass
class Report:
    """How a file was read. `cautions` are the treatments that changed or left out data."""

    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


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
    return _fold(_WORD_BREAK.sub(" ", name)).split()


def key(name: str) -> str:
    """Reduce a name to what its spellings share.

    >>> key("New_Zealand") == key("new zealand")
    True
    """
    return _fold(name).replace(" ", "") or name


def _fold(name: str) -> str:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name.casefold()))
    letters = unicodedata.normalize("NFC", bare)
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in letters)


def listed(names: Iterable[object], most: int = 12) -> str:
    """Quote the first few names, and count the rest."""
    texts = [str(name) for name in names]
    shown = ", ".join(repr(text if len(text) <= 60 else text[:59] + "…") for text in texts[:most])
    return shown + (f" and {len(texts) - most:,} more" if len(texts) > most else "")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
