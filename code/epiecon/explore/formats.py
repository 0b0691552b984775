"""Ways to write a slider's value."""

import math
from collections.abc import Callable


def at_least(places: int, *, percent: bool = False) -> Callable[[float], str]:
    """Write `places` decimals, and more only for a value that needs them.

    >>> list(map(at_least(0, percent=True), [0.1, 0.125]))
    ['10%', '12.5%']
    """

    def write(value: float) -> str:
        shown, digits = 100 * value if percent else value, places
        while not math.isclose(round(shown, digits), shown):
            digits += 1
        return f"{shown:.{digits}f}{'%' * percent}".replace("-", "−")

    return write
