"""Countries under their other names: official, former, foreign, or an ISO code."""

from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache

from epiecon.errors import DataError, suggestion
from epiecon.reading.text import key, words

_LANGUAGES = ("it", "pt", "de", "fr", "es", "en")
# Babel has each country's usual name in each language. These are the names that it lacks.
_OTHER_NAMES = {
    "AE": "UAE",
    "BN": "Brunei Darussalam",
    "BO": "Bolivia (Plurinational State of)",
    "CD": "Democratic Republic of the Congo|DR Congo|DRC|Zaire",
    "CG": "Republic of the Congo",
    "CI": "Ivory Coast",
    "CN": "Mainland China|People's Republic of China|PRC",
    "CZ": "Czech Republic",
    "FM": "Micronesia (Federated States of)",
    "GB": "UK|Britain|Great Britain|United Kingdom of Great Britain and Northern Ireland",
    "HK": "Hong Kong|China, Hong Kong Special Administrative Region",
    "IR": "Iran (Islamic Republic of)",
    "KP": "Democratic People's Republic of Korea",
    "KR": "Republic of Korea|Korea, South",
    "LA": "Lao People's Democratic Republic|Lao PDR",
    "MD": "Republic of Moldova",
    "MK": "Macedonia|The former Yugoslav Republic of Macedonia",
    "MM": "Myanmar|Burma",
    "MO": "Macao|Macau|China, Macao Special Administrative Region",
    "NL": "Holland",
    "PS": "Palestine|State of Palestine|West Bank and Gaza",
    "RU": "Russian Federation",
    "SK": "Slovak Republic",
    "SY": "Syrian Arab Republic",
    "SZ": "Swaziland",
    "TL": "East Timor",
    "TR": "Turkey|Türkiye",
    "TW": "Taiwan Province of China",
    "TZ": "United Republic of Tanzania",
    "US": "United States of America|America",
    "VA": "Holy See|Vatican",
    "VE": "Venezuela (Bolivarian Republic of)",
}


def find_country(name: str, known: Iterable[str], lacking: str) -> str:
    """Give the one of `known` that `name` means, or raise an error that begins with `lacking`.

    >>> [find_country(name, ["US", "Germany"], "") for name in ("United States", "DEU")]
    ['US', 'Germany']
    """
    known = list(known)
    if name in known:
        return name
    if len(same := _same(str(name), known)) == 1:
        return same[0]
    raise DataError(f"{lacking} {name!r}.{meant(str(name), known)}")


def meant(name: str, known: list[str]) -> str:
    """Return " Did you mean …?" if a known place is `name` by another name, or is spelled alike."""
    holding = [text for text in known if len(name) > 3 and key(name) in key(text)]
    close = _same(name, known) or sorted(holding, key=len)[:2]
    if len(name) > 3 and not close:
        # A misspelling may be of another name, and a country that is absent is not its lookalike.
        for other in get_close_matches(_plain(name), _codes(), n=1, cutoff=0.9):
            if (close := _same(other, known)) or other == _plain(name):
                return f" Did you mean {close[0]!r}?" if close else ""
    return f" Did you mean {' or '.join(map(repr, close))}?" if close else suggestion(name, known)


def _same(name: str, known: list[str]) -> list[str]:
    code = _codes().get(_plain(name))
    spelled = [text for text in known if key(text) == key(name)]
    return spelled or [text for text in known if code and _codes().get(_plain(text)) == code]


def _plain(name: str) -> str:
    return "".join({"saint": "st", "and": "", "the": ""}.get(word, word) for word in words(name))


@cache
def _codes() -> dict[str, str]:
    from babel.core import Locale, get_global  # Its tables are slow to load, and seldom needed.

    aliases = get_global("territory_aliases").items()
    codes = {old.lower(): new[0] for old, new in aliases if len(old) == 3 and old.isalpha()}
    for language in _LANGUAGES:
        for code, name in Locale(language).territories.items():
            codes |= {_plain(name): code, code.lower(): code} if code.isalpha() else {}
    others = {_plain(n): code for code, names in _OTHER_NAMES.items() for n in names.split("|")}
    codes.pop("congo", None)  # There are two.
    return codes | others
