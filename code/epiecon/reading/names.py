"""What a column's name says about it. Words are lowercase and bare of accents."""

from epiecon.reading.text import key, words


def _set(text: str) -> frozenset[str]:
    return frozenset(map(key, text.split()))


_FOREIGN_DATE = "дата ημερομηνία 日期 日付 年月日 날짜 일자 تاريخ תאריך"
_FOREIGN_CASES = "случаи случаев заболевших 病例 确诊 確診 感染者 陽性者 확진자"
SPELLINGS = f"{_FOREIGN_DATE} {_FOREIGN_CASES} fälle".split()

DATE = _set(f"date dates day datum data fecha dato jour tarih time meldedatum {_FOREIGN_DATE}")
WEEK = _set("week wk epiweek yearweek woche kw meldewoche kalenderwoche semaine semana settimana")
YEAR = _set("year yr epiyear jahr meldejahr annee ano anno")
MONTH = _set("month monat mois mes mese")
DAY = _set("day tag jour dia giorno")
TOTALS = _set(
    "total totals grandtotal sum all allages both overall world gesamt insgesamt summe totale "
    "totaal tous todos итого всего 合計 合计 总计 합계"
)

_CASES = _set(
    "cases case confirmed infections infected incidence positive positives fall falle faelle "
    f"fallzahl neuinfektionen casi positivi casos confirmados cas confirmes {_FOREIGN_CASES}"
)
_NEW = _set(
    "new daily weekly incidence incident increase neu neue neuinfektionen nuovi nuevos novos "
    "nouveaux nieuwe nye новые новых 新增 新規 신규"
)
_CUMULATIVE = _set(
    "cumulative cumulated cum cumul kumulativ kumuliert acumulados running 累计 累計 누적"
)
_COUNT = _set("count counts n value number num anzahl numero nombre")
_FILLER = _set("of de di der no reported covid covid19 19 lab by specimen publish date")
COUNTED = _CASES | _COUNT | _set("deaths population median")
_DERIVED = _set("per rate percent average avg mean smoothed rolling active current 7day")
_BOOKKEEPING = _set("id fid uid index lat long latitude longitude population fips code")
_BREAKDOWNS = _set("age agegroup ages sex gender altersgruppe altersgruppe2 geschlecht edad sexo")
# From the largest kind of place to the smallest.
_PLACES = [
    _set("continent"),
    _set("country countries nation location entity stato pais pays land iso iso2 iso3 geo"),
    _set("state province region regione bundesland canton kanton jurisdiction area prefecture"),
    _set("county admin2 landkreis kreis district provincia city municipality place fips combined"),
]


def has(name: str, vocabulary: frozenset[str]) -> bool:
    """Say whether a name holds one of the words. Chinese and Japanese put no space between them."""
    return not vocabulary.isdisjoint(words(name)) or any(
        word in name for word in vocabulary if word >= "\u3000"
    )


def accumulation(name: str) -> str | None:
    """Give "new", "cumulative", "total" (over time, or perhaps over groups) or nothing."""
    kinds = {"cumulative": _CUMULATIVE, "new": _NEW, "total": TOTALS}
    return next((kind for kind, vocabulary in kinds.items() if has(name, vocabulary)), None)


def count_rank(name: str) -> int | None:
    """Rank a name as that of a case count, best first. One unknown word, as "deaths", bars it.

    >>> [count_rank(name) for name in ("new_cases", "Cases", "total_cases", "new_deaths")]
    [0, 1, 2, None]
    """
    known = _CASES | _NEW | _CUMULATIVE | TOTALS | _COUNT | _FILLER
    if is_derived(name) or not all(word in known or has(word, _CASES) for word in words(name)):
        return None
    kind = accumulation(name)
    if has(name, _CASES) or kind == "new":
        return {"new": 0, None: 1}.get(kind, 2)
    return 3 if kind or has(name, _COUNT) else None


def is_derived(name: str) -> bool:
    """Say whether a name suggests a rate, an average or a stock, in place of a count."""
    if key(name) == "totalepositivi":  # Italy's active cases
        return True
    return has(name, _DERIVED) and not key(name).endswith(("perday", "perweek"))


def is_bookkeeping(name: str) -> bool:
    return has(name, _BOOKKEEPING) or key(name) in YEAR | MONTH | DAY | WEEK | _BREAKDOWNS


def is_breakdown(name: str) -> bool:
    """Say whether a column splits people into groups that add up, as age and sex do."""
    return has(name, _BREAKDOWNS)


def place_level(name: str) -> int | None:
    """Give 0 for continents, 1 for countries, 2 for states and 3 for counties."""
    return next((level for level, kind in enumerate(_PLACES) if has(name, kind)), None)
