"""What a name says about a column, a row or a file. Words are lowercase and bare of accents."""

import re
from collections.abc import Collection

from epiecon.reading.text import key, words


def _set(text: str) -> frozenset[str]:
    return frozenset(map(key, text.split()))


_FOREIGN_DATE = "дата ημερομηνία 日期 日付 年月日 날짜 일자 تاريخ תאריך"
_FOREIGN_CASES = "случаи случаев заболевших 病例 确诊 確診 感染者 陽性者 확진자"
SPELLINGS = f"{_FOREIGN_DATE} {_FOREIGN_CASES} fälle".split()

DATE = _set(f"date dates day datum data fecha dato jour tarih time meldedatum {_FOREIGN_DATE}")
WEEK = _set(
    "week wk epiweek woche kw meldewoche kalenderwoche semaine semana settimana vecka "
    "veckonummer weeknummer uke uge viikko tydzień"
)
YEAR = _set("year yr epiyear jahr meldejahr annee ano anno år jaar rok vuosi")
MONTH = _set("month monat mois mes mese maand månad")
DAY = _set("day tag jour dia giorno")
_TOTAL = _set(
    "total totals tot gesamt insgesamt totale totales totali totaal totalt итого 合計 合计 总计 "
    "всего"
)
TOTALS = _TOTAL | _set("grandtotal sum all allages both overall world summe tous todos 합계")
AGE = _set("age ages agegroup alter altersgruppe edad età idade leeftijd ålder возраст 年齢")
SEXES = _set("f m w female male women men weiblich männlich femme homme mujer hombre")
UNKNOWN = _set("unknown unassigned missing pending unbekannt inconnu desconocido")
WEEKLY = _set("weekly wöchentlich hebdomadaire semanal settimanale")
# These may head new cases, but as often a rate or a percentage.
VAGUE = _set("incidence increase")

_CASES = _set(
    "cases case confirmed infections infected positive positives fall falle faelle fallzahl "
    f"neuinfektionen casi positivi casos confirmados cas confirmes {_FOREIGN_CASES}"
)
_DEATHS = _set(
    "deaths death died dead deceased fatalities tote todesfall todesfälle décès decessi deceduti "
    "mortality morts muertes muertos fallecidos óbitos mortes overleden смерти умерло 死亡"
)
_OTHERS = _set(
    "recovered recoveries genesen guariti hospital hospitalized hospitalised hospitalizations "
    "hospitalisations hosp admissions icu vaccines vaccinated vaccinations doses"
)
_TESTS = _set("tests tested specimens swabs tamponi")
_NEW = (WEEKLY | VAGUE) | _set(
    "new daily incident neu neue neuinfektionen nuovi nuevos novos nouveaux nieuwe nye новые "
    "новых 新增 新規 신규"
)
_CUMULATIVE = _set(
    "cumulative cumulated accumulated cum cumul cumulé cumulés cumulatif cumulativi kumulativ "
    "kumulative kumuliert kumulierte acumulado acumulados acum running 累计 累計 누적"
)
_COUNT = _set("count counts n value number num anzahl numero nombre conf")
_FILLER = _set("of de di der no reported covid covid19 19 lab by specimen publish date")
_COUNTED = _CASES | _DEATHS | _OTHERS | _TESTS | _COUNT | VAGUE | _set("population median")
_DERIVED = _set("per rate percent pct average avg mean smoothed rolling active current prevalence")
_SCALED = re.compile(r"%|100[ ,.]?(k|000)|(7|14|28)[ _-]?(d|days?|tage)(?![a-z])", re.IGNORECASE)
_NEW_PLACE = re.compile(r"\bnew (?=york|jersey|mexico|hampshire|zealand|south|brunswick|guinea)")
_BOOKKEEPING = _set("id fid uid index lat long latitude longitude population fips code")
_BREAKDOWNS = AGE | _set("sex gender altersgruppe2 geschlecht sexo sexe sesso")
# From the largest kind of place to the smallest.
_PLACES = [
    _set("continent"),
    _set("country countries nation location entity stato pais pays land iso iso2 iso3 geo"),
    _set("state province region regione bundesland canton kanton jurisdiction area prefecture"),
    _set("county admin2 landkreis kreis district provincia city municipality place fips combined"),
]
_PIECES = _CASES | _DEATHS | _NEW | _CUMULATIVE | _TOTAL | _COUNT | WEEK | YEAR | {"of", "sum"}
_PIECE = re.compile("|".join([*sorted(_PIECES, key=len, reverse=True), "mmwr", r"\d+"]))


def terms(name: str) -> list[str]:
    """Split a name into words, even where known ones are run together.

    >>> terms("ncumul_conf"), terms("totalcases"), terms("nation")
    (['n', 'cumul', 'conf'], ['total', 'cases'], ['nation'])
    """
    spaced = _NEW_PLACE.sub("new", " ".join(words(name)))
    splits = [(word, _PIECE.findall(word)) for word in spaced.split()]
    return [t for word, pieces in splits for t in (pieces if "".join(pieces) == word else [word])]


def has(name: str, vocabulary: frozenset[str]) -> bool:
    """Say whether a name holds one of the words. Chinese and Japanese put no space between them."""
    return not vocabulary.isdisjoint(terms(name)) or (
        not name.isascii() and any(word in name for word in vocabulary if word >= "\u3000")
    )


def measure(name: str) -> str | None:
    """Say what a name counts: "cases", "deaths", "other" (such as tests), or nothing."""
    kinds = [("deaths", _DEATHS), ("other", _OTHERS), ("cases", _CASES), ("other", _TESTS)]
    return next((kind for kind, vocabulary in kinds if has(name, vocabulary)), None)


def subject(title: str) -> str | None:
    """Say what a whole file counts, by its title. One that mentions cases may hold more."""
    return "cases" if has(title, _CASES - {"confirmed"}) else measure(title)


def accumulation(name: str) -> str | None:
    """Give "new", "cumulative", "total" (over time, or perhaps over groups) or nothing."""
    kinds = {"cumulative": _CUMULATIVE, "new": _NEW, "total": TOTALS}
    return next((kind for kind, vocabulary in kinds.items() if has(name, vocabulary)), None)


def count_rank(name: str, of: str = "cases") -> int | None:
    """Rank a name as that of a count of cases or deaths, best first. An unknown word bars it.

    >>> [count_rank(name) for name in ("new_cases", "Cases", "total_cases", "new_deaths")]
    [0, 1, 2, None]
    """
    own = _CASES if of == "cases" else _DEATHS
    known = own | _NEW | _CUMULATIVE | TOTALS | _COUNT | _FILLER
    if is_derived(name) or not all(word in known or has(word, own) for word in terms(name)):
        return None
    kind = accumulation(name)
    if has(name, own) or kind == "new":
        return {"new": 0, None: 1}.get(kind, 2)
    return 3 if kind or has(name, _COUNT) else None


def counts_only(name: str) -> bool:
    """Say whether a name says what is counted, and nothing else."""
    return count_rank(name) is not None or count_rank(name, "deaths") is not None


def is_derived(name: str) -> bool:
    """Say whether a name suggests a rate, an average or a stock, in place of a count."""
    if _SCALED.search(name) or key(name) == "totalepositivi":  # Italy's active cases
        return True
    return has(name, _DERIVED) and not key(name).endswith(("perday", "perweek"))


def is_quantity(name: str) -> bool:
    """Say whether a name is that of something measured, and so of no place or group."""
    return has(name, _COUNTED) or is_derived(name) or counts_only(name)


def is_bookkeeping(name: str) -> bool:
    return has(name, _BOOKKEEPING) or key(name) in YEAR | MONTH | DAY | WEEK | _BREAKDOWNS


def is_total(label: str) -> bool:
    return key(label) in TOTALS or has(label, _TOTAL)


def is_part(name: str) -> bool:
    """Say whether a column splits people into groups that add up, by place, age or sex."""
    return place_level(name) is not None or has(name, _BREAKDOWNS)


def is_level(name: str, labels: Collection[str]) -> bool:
    """Say whether a column tells kinds of place apart, such as nations from their districts."""
    kinds = {place_level(label) for label in labels if len(words(label)) == 1} - {None}
    typed = has(name, _set("type level")) and place_level(name) is not None
    return typed or key(name) in {"level", "tier"} or len(kinds) > max(1, len(labels) // 3)


def place_level(name: str) -> int | None:
    """Give 0 for continents, 1 for countries, 2 for states and 3 for counties."""
    return next((level for level, kind in enumerate(_PLACES) if has(name, kind)), None)
