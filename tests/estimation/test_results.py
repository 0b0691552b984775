"""What every estimate takes and gives."""

import pandas as pd
import pytest

import epiecon as ee
from epiecon.bayes_nash.calibration import simulated_reports
from epiecon.estimation.ages_published import published

TOWNS = ee.World(phi=0.8, beta=0.6, initial=10, days=40).simulate(3, seed=0)
CASES = TOWNS[0]
FITS = {
    ee.CountsFit: lambda: ee.fit_counts(CASES.tolist()),
    ee.IncidenceFit: lambda: ee.fit_incidence(CASES, method="poisson"),
    ee.BreakFit: lambda: ee.fit_break(CASES, "2020-01-20"),
    ee.PanelFit: lambda: ee.fit_panel(TOWNS, method="poisson"),
    ee.PathFit: lambda: ee.fit_path(CASES, 1e7, behavioral=False),
    ee.AgeFit: lambda: ee.fit_ages(*simulated_reports(seed=0)),
}
OTHERS = {
    ee.FatalityTrends: lambda: ee.fatality_trends(*simulated_reports(seed=0)),
    ee.Elasticities: lambda: published("All weeks"),
    ee.Estimates: lambda: ee.estimate_runs(TOWNS),
}


@pytest.mark.parametrize("kind", FITS | OTHERS)
def test_a_result_has_a_frame_a_plot_and_if_fitted_its_influence(kind, tmp_path):
    result = (FITS | OTHERS)[kind]()
    assert type(result) is kind and result.to_frame().notna().all(axis=None)
    result.plot().save(tmp_path / "plot.svg")
    assert "<path" in (tmp_path / "plot.svg").read_text(encoding="utf-8")
    if kind in FITS:
        assert "most influential" in str(result.influence)


@pytest.mark.parametrize(
    "index",
    [CASES.index.date, CASES.index.to_period("D"), CASES.index.tz_localize("Asia/Tokyo")],
    ids=["dates", "periods", "zoned"],
)
def test_any_kind_of_date_will_do(index):
    assert ee.fit_incidence(CASES.set_axis(index)) == ee.fit_incidence(CASES)


def test_weekly_periods_will_do():
    weekly = CASES["2019-12-23":].resample("W").sum()
    assert ee.fit_incidence(weekly.to_period("W")).phi == ee.fit_incidence(weekly).phi


def test_populations_are_matched_by_name():
    people = {2: 1e5, 0: 1e6, 1: 1e7}
    fit = ee.fit_panel(TOWNS, population=pd.Series(people))
    assert fit == ee.fit_panel(TOWNS, population=dict(sorted(people.items())))


def test_months_are_not_taken_for_weeks():
    months = pd.period_range("2020-01", periods=38, freq="M")
    with pytest.raises(ee.DataError, match="weekly"):
        ee.fit_ages(*(one.set_axis(months) for one in simulated_reports(seed=0)))
