"""The samples on which Chapter 17 runs the incidence regression."""

from datetime import timedelta
from functools import cache

import pandas as pd

from epiecon.datasets import countries, country_cases, lockdown_dates
from epiecon.errors import NotEstimableError
from epiecon.estimation.incidence import IncidenceFit, fit_incidence
from epiecon.estimation.panel import PanelFit, fit_panel

PAPER_END = "2020-04-09"  # the day on which Engle et al. took their data
LARGE = 1000


def around_lockdown(
    country: str, window: int = 14, shift: int = 0, *, min_contagious: float = 0
) -> tuple[IncidenceFit | None, IncidenceFit | None]:
    """Fit the days before and from a lockdown, dated `shift` days late. None is not estimable."""
    day, cases = lockdown_dates()[country] + timedelta(shift), country_cases(country)
    fits: list[IncidenceFit | None] = []
    for start, end in (None, day - timedelta(1)), (day, PAPER_END):
        try:
            fits.append(fit_incidence(cases, window, start, end, min_contagious=min_contagious))
        except NotEstimableError:
            fits.append(None)
    return fits[0], fits[1]


@cache
def pooled_around_lockdown(
    window: int = 14, shift: int = 0, method: str = "ols", *, min_contagious: float = 0
) -> tuple[PanelFit, PanelFit]:
    """Do the same for the paper's seven countries together."""
    days = {country: day + timedelta(shift) for country, day in lockdown_dates().items()}
    eves = {country: day - timedelta(1) for country, day in days.items()}
    cases = {country: country_cases(country) for country in days}
    return (
        fit_panel(cases, window, end=eves, method=method, min_contagious=min_contagious),
        fit_panel(cases, window, days, PAPER_END, method, min_contagious=min_contagious),
    )


def since_hundredth(country: str) -> pd.Series:
    """Give a country's cases from the day on which it confirmed its hundredth."""
    cases = country_cases(country)
    return cases.loc[(cases.cumsum() >= 100).idxmax() :]


def large_outbreaks(end: str = PAPER_END) -> pd.DataFrame:
    """Give new cases up to `end` in every country that had confirmed 1,000 by then."""
    cases = _all_countries().loc[:end]
    return cases.loc[:, cases.sum() >= LARGE]


@cache
def country_fits(
    end: str = PAPER_END, method: str = "ols", window: int = 14
) -> dict[str, IncidenceFit]:
    """Fit each of the `large_outbreaks` on its own."""
    outbreaks = large_outbreaks(end).items()
    return {country: fit_incidence(cases, window, method=method) for country, cases in outbreaks}


@cache
def world_fit(end: str = PAPER_END, method: str = "ols", window: int = 14) -> PanelFit:
    """Fit one slope to all the `large_outbreaks`."""
    return fit_panel(large_outbreaks(end), window, method=method)


def with_error(fit: IncidenceFit | PanelFit | None) -> str:
    """Print a slope with its corrected error in parentheses."""
    if fit is None:
        return "too few days"
    error = "no interval" if fit.why_no_interval else f"{fit.error:.2f}"
    return f"{fit.phi:.2f} ({error})".replace("-", "−")


@cache
def _all_countries() -> pd.DataFrame:
    return pd.DataFrame({country: country_cases(country) for country in countries()})
