"""An estimate in words, and the checks that it deserves."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epiecon.errors import ConvergenceError, NotEstimableError
from epiecon.estimation import IncidenceFit, fit_incidence
from epiecon.reading.text import counted

NAMED_DATES = 3


@dataclass(frozen=True, kw_only=True)
class Diagnostics:
    """Checks on a fit. Each is None if the data are too few for it.

    `halves` holds φ on the earlier and the later half of the dates used, `other_method` holds φ
    by the method not chosen, and `persistence` is the correlation of successive residuals.
    """

    halves: tuple[float, float] | None
    other_method: float | None
    persistence: float | None


def residuals(fit: IncidenceFit) -> pd.Series:
    """Give log(reported / fitted) on the dates with a case."""
    rows = fit.to_frame()
    return np.log((rows["new"] / rows["fitted"])[rows["new"] > 0])


def diagnose(cases: pd.Series, fit: IncidenceFit, window: int) -> Diagnostics:
    """Refit on each half of the sample and by the other method, and look at the residuals.

    >>> from epiecon.datasets import country_cases
    >>> cases = country_cases("Germany")[:"2020-04-09"]
    >>> early, late = diagnose(cases, fit_incidence(cases), window=14).halves
    >>> early > late
    True
    """
    dates = fit.to_frame().index
    middle = len(dates) // 2

    def refit(first: pd.Timestamp, last: pd.Timestamp, method: str = fit.method) -> float | None:
        try:
            return fit_incidence(cases, window, first, last, method).phi
        except (NotEstimableError, ConvergenceError):
            return None

    early, late = refit(dates[0], dates[middle - 1]), refit(dates[middle], dates[-1])
    errors = residuals(fit).to_numpy()
    noisy = min(errors[1:].std(), errors[:-1].std()) > 1e-9
    return Diagnostics(
        halves=None if early is None or late is None else (early, late),
        other_method=refit(dates[0], dates[-1], "poisson" if fit.method == "ols" else "ols"),
        persistence=float(np.corrcoef(errors[1:], errors[:-1])[0, 1]) if noisy else None,
    )


def summary(cases: pd.Series, fit: IncidenceFit, window: int) -> dict[str, list[str]]:
    """Give the lines that report a fit, under their headings."""
    unit = "day" if fit.step == 1 else "week"
    dates, checks = fit.to_frame().index, diagnose(cases, fit, window)
    method, other = ("OLS", "Poisson") if fit.method == "ols" else ("Poisson", "OLS")
    estimate = [
        f"φ = {fit.phi:.2f} on {counted(fit.nobs, unit)}, "
        f"{dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}",
        _precision(fit),
        f"{method} of new cases on the previous {window} days' cases, in logs",
        f"{counted(fit.dropped, unit)} dropped (too few cases), "
        f"{fit.unreported:,} unreported, {counted(fit.falls, 'fall')} set to zero",
    ]
    lines = [str(fit.influence)]
    if fit.influence.carried:
        most = ", ".join(f"{day:%Y-%m-%d}" for day in fit.influence.observations[:NAMED_DATES])
        lines.append(f"Look first at {most}")
    if checks.halves:
        lines.append(
            "φ is {:.2f} in the first half and {:.2f} in the second".format(*checks.halves)
        )
    if checks.other_method is not None:
        lines.append(f"{other} on the same period gives {checks.other_method:.2f}")
    if checks.persistence is not None:
        lines.append(f"Successive residuals have a correlation of {checks.persistence:.2f}")
    stock = fit.to_frame()["contagious"]
    peak = stock.idxmax()
    if max(stock.iloc[0], stock.loc[peak:].min()) < stock.max() / 2:
        lines.append(
            f"Recent cases peak on {peak:%Y-%m-%d} and then fall by over half. One line seldom "
            "fits both a rise and a fall, so compare a fit that ends there"
        )
    return {"Estimate": estimate, "Checks": lines}


def _precision(fit: IncidenceFit) -> str:
    if fit.why_no_interval:
        return f"The standard error and the interval are not estimable: {fit.why_no_interval}"
    low, high = fit.interval
    line = f"Standard error {fit.error:.2f}; 95% interval {low:.2f} to {high:.2f}"
    stretched = abs((low + high) / 2 - fit.phi) > 0.005
    return f"{line}, stretched to allow for the dropped zeros" if stretched else line
