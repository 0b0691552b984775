"""When the seven countries of Engle et al. locked down."""

from datetime import date


def lockdown_dates() -> dict[str, date]:
    """Give the first day of required workplace closing or staying at home, in any region.

    That is the first day with indicator C2 or C6 at 2 or more in the Oxford COVID-19 Government
    Response Tracker (CC BY 4.0). Engle et al. do not state their own dates.

    >>> lockdown_dates()["Germany"]
    datetime.date(2020, 3, 21)
    """
    return {
        "New Zealand": date(2020, 3, 23),
        "Australia": date(2020, 3, 23),
        "Norway": date(2020, 3, 12),
        "Austria": date(2020, 3, 16),
        "Germany": date(2020, 3, 21),
        "Switzerland": date(2020, 3, 17),
        "Cambodia": date(2020, 3, 17),
    }
