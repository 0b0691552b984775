"""Dates and week codes. The order of day and month is settled by a whole column."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, timedelta
from functools import cache, lru_cache
from itertools import product

import pandas as pd
from epiweeks import Week

from epiecon.errors import DataError
from epiecon.reading.text import Report, key

_TIME = re.compile(r"(?:T|,? )\d{1,2}:\d\d.*$")
_FIELDS = r"(\d{1,4}) ?[-/._年년] ?(\d{1,2}) ?[-/._月월] ?(\d{1,4}) ?[.日일]?"
_NUMERIC = re.compile(rf"(?:[^\W\d]+\.?,? )?X?{_FIELDS}")  # perhaps after a weekday
_COMPACT = re.compile(r"((?:18|19|20)\d\d)([01]\d)([0-3]\d)")
SERIAL = re.compile(r"([2-6]\d{4})(?:[.,]\d+(?:e0)?)?")  # a spreadsheet's days, 1954 to 2091
_WEEK_WORD = r"(?:w|wk|week|kw|ew|se?)[ .]*"
_YEAR, _WEEK = r"(?P<year>(?:18|19|20)\d\d)", r"(?P<week>[0-5]?\d)"
_WEEK_CODES = [
    re.compile(rf"{_YEAR}[-/_, ]*{_WEEK_WORD}{_WEEK}", re.IGNORECASE),
    re.compile(rf"{_WEEK_WORD}{_WEEK}[-/_, ]+{_YEAR}", re.IGNORECASE),
]
_BARE_WEEK_CODES = [re.compile(rf"{_YEAR}[-/_. ]?{_WEEK}"), re.compile(rf"{_WEEK}[-/_. ]{_YEAR}")]
_LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "nb", "da", "pl", "tr", "ru", "id"]
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
EPOCH = date(1899, 12, 30)
_WEEK_SYSTEMS = {"iso": "ISO weeks, Monday to Sunday", "mmwr": "MMWR weeks, Sunday to Saturday"}


@lru_cache(maxsize=1 << 14)
def _readings(cell: str) -> dict[str, date]:
    """Give the date that a cell means in each order of day, month and year that is possible."""
    if not 5 < len(cell) < 50:
        return {}
    cell = _TIME.sub("", cell)
    numbers, names = re.findall(r"\d+", cell), re.findall(r"[^\W\d_]{3,}", cell)
    if match := _COMPACT.fullmatch(cell) or _NUMERIC.fullmatch(cell):
        a, b, c = match.groups()
    elif len(numbers) == 2 and 1 <= len(names) <= 2 and (month := _months().get(key(names[-1]))):
        (c, a), b = numbers[::-1] if len(numbers[0]) == 4 else numbers, str(month)
    else:
        return {}
    days = {"dmy": _date(c, b, a), "mdy": _date(c, a, b), "ymd": _date(a, b, c)}
    if not match or len(a) == 4:
        days = dict.fromkeys(days, days["ymd"])
    return {order: day for order, day in days.items() if day}


def _date(year: str, month: str, day: str) -> date | None:
    number = int(year) + (len(year) == 2) * (2000 if int(year) < 69 else 1900)
    try:
        return date(number, int(month), int(day)) if 1700 <= number <= 2200 else None
    except (ValueError, OverflowError):
        return None


@cache
def _months() -> dict[str, int]:
    from babel.dates import get_month_names  # Its tables are slow to load, and seldom needed.

    months = {"sept": 9, "mrz": 3}
    for language in _LANGUAGES:
        for names in (get_month_names(w, locale=language) for w in ("wide", "abbreviated")):
            months = {key(name): number for number, name in names.items()} | months
    return months


def week_code(cell: str, bare: bool = True) -> tuple[int, int] | None:
    """Give the year and week that a cell names. With `bare`, 2020-12 and 202012 do so too."""
    for code in _WEEK_CODES + (_BARE_WEEK_CODES if bare else []):
        if match := code.fullmatch(cell):
            return int(match["year"]), int(match["week"])
    return None


def is_date(cell: str) -> bool:
    """Say whether a cell is a date or a week code, whatever its column is called."""
    return bool(_readings(cell) or week_code(cell, bare=False))


def parse_dates(
    texts: list[str], report: Report, dayfirst: bool | None = None, epoch: date = EPOCH
) -> pd.DatetimeIndex:
    """Turn texts into dates, whatever their time and zone. Other texts become NaT.

    >>> parse_dates(["12/3/20", "13/3/20"], Report()).month.tolist()
    [3, 3]
    """
    readings = {text: _readings(text) for text in texts}
    serials = {text: match for text in readings if (match := SERIAL.fullmatch(text))}
    if 2 * len(serials) > len(readings):
        example = f"{(date(2020, 1, 1) - epoch).days} is 2020-01-01"
        report.notes.append(f"Read the dates as spreadsheet day numbers ({example}).")
        for text, match in serials.items():
            readings[text] = dict.fromkeys(_ORDERS, epoch + timedelta(int(match[1])))
    order = _order({text: days for text, days in readings.items() if days}, dayfirst, report)
    return pd.DatetimeIndex([readings[text].get(order) for text in texts]).as_unit("us")


def _order(readings: dict[str, dict[str, date]], dayfirst: bool | None, report: Report) -> str:
    doubtful = [text for text, days in readings.items() if len({*map(days.get, _ORDERS)}) > 1]
    if not doubtful:
        return "ymd"
    dates = {o: [days[o] for days in readings.values() if o in days] for o in _ORDERS}
    spans = {o: _span(dates[o] if len(dates[o]) == len(readings) else []) for o in _ORDERS}
    order = "dmy" if len(dates["dmy"]) >= len(dates["mdy"]) else "mdy"
    if dayfirst is not None:
        order = "dmy" if dayfirst else "mdy"
    elif 20 * spans["ymd"] < min(spans["dmy"], spans["mdy"]):
        order = "ymd"  # 20-03-01, 20-03-02, … are days of 2020, and not one day of many years.
    elif max(spans["dmy"], spans["mdy"]) < float("inf") and dates["dmy"] != dates["mdy"]:
        text, days = next((t, d) for t, d in readings.items() if d["dmy"] != d["mdy"])
        raise DataError(
            f"{text!r} may be {days['dmy']} or {days['mdy']}, and no other date settles it: "
            "pass --dayfirst for the first, or --no-dayfirst for the second"
        )
    if misfit := next((text for text in doubtful if order not in readings[text]), None):
        check = "write the dates in one way, and check --dayfirst or --no-dayfirst"
        raise DataError(f"{misfit!r} is not a date with the {_ORDERS[order]}: {check}")
    text = min(doubtful, key=lambda one: len(readings[one]))
    report.notes.append(f"Dates have the {_ORDERS[order]}: {text!r} is {readings[text][order]}.")
    return order


def _span(days: Collection[date]) -> float:
    return (max(days) - min(days)).days if days else float("inf")


def parse_weeks(texts: list[str], report: Report, weeks: str | None = None) -> pd.DatetimeIndex:
    """Turn week codes into each week's last day, in the system `weeks`: "iso" or "mmwr".

    The systems put week 53 in different years. Left to itself, this takes the one in which the
    codes leave no gap, and otherwise ISO.

    >>> str(parse_weeks(["2009-W17"], Report(), "mmwr")[0].date())
    '2009-05-02'
    """
    codes = {text: code for text in texts if (code := week_code(text))}
    ends: dict[str, dict[str, date]] = {system: {} for system in _WEEK_SYSTEMS}
    for system, (text, code) in product(ends, codes.items()):
        with suppress(ValueError):
            ends[system][text] = Week(*code, "iso" if system == "iso" else "cdc").enddate()
    system = weeks or min(ends, key=lambda one: (-len(ends[one]), _span(ends[one].values())))
    if misfit := next((text for text in codes if text not in ends[system]), None):
        raise DataError(f"there is no {misfit!r} in {_WEEK_SYSTEMS[system]}: check it, and --weeks")
    report.notes.append(f"Took {_WEEK_SYSTEMS[system]} (--weeks), each dated by its last day.")
    return pd.DatetimeIndex([ends[system].get(text) for text in texts]).as_unit("us")
