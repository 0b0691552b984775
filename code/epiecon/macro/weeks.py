"""The economy week by week: one week's markets, the epidemic forward, and the values backward.

Values are measured from that of a healthy life with no epidemic and no tax, to keep their digits.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epiecon._jit import jit

Array = NDArray[np.float64]
Triple = tuple[float, float, float]
TOLERANCE, MOST_ROUNDS = 1e-11, 2000
# The columns of a solved path. Each triple runs susceptible, infected, recovered.
SHARES, HOURS, SPENDING, VALUES = slice(0, 3), slice(3, 6), slice(6, 9), slice(9, 12)
RISK, DYING, COLUMNS = 12, 13, 14


class Economy(NamedTuple):
    """The parameters, with hours and consumption in units of their usual levels.

    `life` is the value of a healthy life, which is what death takes.
    """

    shopping: float
    working: float
    otherwise: float
    healing: float
    dying: float
    strain: float
    sick_pay: float
    discount: float
    life: float


@jit()
def best_hours(rebate: float, price: float) -> Triple:
    """Solve (n + price)(n + rebate) = 1 for n ≥ 0. Give n, and its slopes in the two."""
    if price * rebate >= 1 and price > 0:
        return 0.0, 0.0, 0.0
    root, total = math.sqrt((rebate - price) ** 2 + 4), rebate + price
    n = 2 * (1 - price * rebate) / (root + total) if total > 0 else (root - total) / 2
    return n, -(n + price) / root, -(n + rebate) / root


@jit()
def _markets(e: Economy, shares: Triple, premium: float, tax: float) -> tuple[Triple, Triple]:
    """Find the rebate that hands back the tax, and give each type's hours and consumption.

    `premium` is what a susceptible person would lose by being infected this week.
    """
    s, i, r = shares
    rebate, fear, shop = 0.0, premium * i, e.shopping / (1 + tax) ** 2
    low, high = -math.inf, math.inf
    for _ in range(200):
        ni, di, _ = best_hours(rebate / e.sick_pay, 0.0)
        nr, dr, _ = best_hours(rebate, 0.0)
        price = fear * (shop * (e.sick_pay * ni + rebate) + e.working * ni)
        ns, by_rebate, by_price = best_hours(rebate, price)
        excess = rebate - tax * (s * ns + i * e.sick_pay * ni + r * nr) / (s + i + r)
        if abs(excess) <= 1e-14 * (1 + tax) * (1 + ns + rebate):
            earned = (ns + rebate, e.sick_pay * ni + rebate, nr + rebate)
            return (ns, ni, nr), (
                earned[0] / (1 + tax),
                earned[1] / (1 + tax),
                earned[2] / (1 + tax),
            )
        low, high = (low, rebate) if excess > 0 else (rebate, high)
        ds = by_rebate + by_price * fear * (shop * (di + 1) + e.working * di / e.sick_pay)
        rebate -= excess / max(1 - tax * (s * ds + i * di + r * dr) / (s + i + r), 0.1)
        if not low < rebate < high:
            rebate = (low + high) / 2
    return (math.nan, math.nan, math.nan), (math.nan, math.nan, math.nan)


@jit()
def _advance(e: Economy, row: Array, premium: float, tax: float) -> Triple:
    """Fill in a row's choices and risks from its shares, and give next week's shares."""
    s, i, r = row[0], row[1], row[2]
    n, c = _markets(e, (s, i, r), premium, tax)
    row[3], row[4], row[5] = n
    row[6], row[7], row[8] = c
    # A chance is held at one on the way to an answer. An answer that needs this is refused.
    risk = min(i * (e.shopping * c[0] * c[1] + e.working * n[0] * n[1] + e.otherwise), 1.0)
    dying = min(e.dying + e.strain * i * i, 1.0 - e.healing)
    row[RISK], row[DYING] = risk, dying
    return s * (1 - risk), i * (1 - e.healing - dying) + s * risk, r + e.healing * i


@jit()
def _flow(hours: float, spending: float) -> float:
    return math.log(spending) + (1 - hours * hours) / 2 if spending > 0 else -math.inf


@jit()
def _value(e: Economy, row: Array, later: Triple, tax: float) -> Triple:
    """Fill in a row's values from next week's, and give them.

    A susceptible person chooses afresh here. With the hours of a wrong guess she could seem worse
    off than the infected, and the next guess would run away.
    """
    vs, vi, vr = later
    rebate, shops = row[8] * (1 + tax) - row[5], row[1] * e.shopping * row[7] / (1 + tax)
    hourly = shops + row[1] * e.working * row[4]
    hours, _, _ = best_hours(rebate, e.discount * (vs - vi) * hourly)
    risk = min(hourly * hours + shops * rebate + row[1] * e.otherwise, 1.0)
    ill = vi + e.healing * (vr - vi) - row[DYING] * (e.life + vi)
    row[9] = _flow(hours, (hours + rebate) / (1 + tax)) + e.discount * (vs + risk * (vi - vs))
    row[10] = _flow(row[4], row[7]) + e.discount * ill
    row[11] = _flow(row[5], row[8]) + e.discount * vr
    return row[9], row[10], row[11]


@jit()
def last_values(e: Economy) -> Triple:
    """Give the values once the epidemic and the tax are over."""
    lasting = e.discount * (1 - e.healing - e.dying)
    return 0.0, (math.log(e.sick_pay) - e.discount * e.dying * e.life) / (1 - lasting), 0.0


@jit()
def respond(e: Economy, initial: float, taxes: Array, premiums: Array, path: Array) -> Array:
    """Fill in the `path` that follows from these premiums, and give those that it implies."""
    shares = (1 - initial, initial, 0.0)
    for t in range(len(taxes)):
        path[t, 0], path[t, 1], path[t, 2] = shares
        shares = _advance(e, path[t], premiums[t], taxes[t])
    implied, later = np.empty_like(premiums), last_values(e)
    for t in range(len(taxes) - 1, -1, -1):
        implied[t] = e.discount * (later[0] - later[1])
        later = _value(e, path[t], later, taxes[t])
    return implied


@jit()
def settle(e: Economy, initial: float, taxes: Array, premiums: Array, path: Array) -> int:
    """Move `premiums` until they imply themselves. Give the rounds taken, or 0 on failure.

    Each week's hours answer that week's prevalence within the forward pass, so only the slow
    feedback through the values is left to iterate.
    """
    step, before = 1.0, np.zeros_like(premiums)
    for rounds in range(1, MOST_ROUNDS + 1):
        gap = respond(e, initial, taxes, premiums, path) - premiums
        size = np.abs(gap).max()
        if size <= TOLERANCE * (1 + np.abs(premiums).max()):
            return rounds
        if not math.isfinite(size):
            break
        # A guess that overshoots by much calls for shorter steps.
        overshot = (gap * before).sum() < -0.5 * (before * before).sum()
        step = step / 2 if overshot else min(1.0, 1.2 * step)
        premiums += step * gap
        before = gap
    return 0


@jit()
def slopes(e: Economy, taxes: Array, path: Array) -> Array:
    """Give each week's central differences: of next week's shares and this week's values, in this
    week's shares, next week's values and the tax."""
    weeks, step = len(taxes), 1e-6
    found, point, row = np.zeros((weeks, 6, 7)), np.empty(7), np.empty(COLUMNS)
    for t in range(weeks):
        point[:3], point[6] = path[t, :3], taxes[t]
        point[3:6] = path[t + 1, 9:12] if t + 1 < weeks else np.array(last_values(e))
        for k in range(7):
            middle = point[k]
            for side in (-1.0, 1.0):
                point[k] = middle + side * step
                row[:3] = point[:3]
                shares = _advance(e, row, e.discount * (point[3] - point[4]), point[6])
                values = _value(e, row, (point[3], point[4], point[5]), point[6])
                for j in range(3):
                    found[t, j, k] += side * shares[j] / (2 * step)
                    found[t, 3 + j, k] += side * values[j] / (2 * step)
            point[k] = middle
    return found
