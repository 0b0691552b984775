"""The notebook's form, the checks on a fit, and the figures."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest

from epiecon import country_cases, fit_incidence
from epiecon.estimation import mistakes
from epiecon.estimation.diagnostics import diagnose, residuals, summary
from epiecon.estimation.figures import own_data
from epiecon.estimation.upload import UploadForm
from epiecon.explore import still

GERMANY = country_cases("Germany")[:"2020-04-09"]


@pytest.fixture(scope="module")
def form():
    return UploadForm()


def upload(form, content, name="mine.csv"):
    stamp = datetime(2020, 4, 9, tzinfo=UTC)
    about = {"name": name, "type": "text/csv", "size": len(content), "last_modified": stamp}
    form.upload.value = [about | {"content": memoryview(content)}]


def test_an_upload_is_fitted_and_a_question_can_be_answered(form):
    upload(form, pd.DataFrame({"a": GERMANY, "b": 2 * GERMANY}).to_csv().encode())
    assert "--count-column" in form.message.value and form.fit is None and form.cases is None
    form.fields["count_column"].value = "a"
    assert form.fit == fit_incidence(GERMANY) and "φ = 0.82" in form.message.value
    assert bytes(form.picture.value).startswith(b"\x89PNG")
    form.settings["start"].value = "2020-04-08"
    assert "not estimable" in form.message.value and form.picture.layout.display == "none"


def test_a_file_s_text_stays_text(form):
    upload(form, b"<b>x</b>,y\n1,2\n", name="<i>.csv")
    assert "&lt;b&gt;x" in form.message.value and "<i>" not in form.message.value


def test_the_site_shows_a_plot_and_a_notebook_shows_the_form(monkeypatch, tmp_path):
    form, widget = UploadForm(), "application/vnd.jupyter.widget-view+json"
    assert widget in form._repr_mimebundle_()
    monkeypatch.setenv(still.BOOK_CACHE, str(tmp_path))
    shown = form._repr_mimebundle_()
    assert widget not in shown and "<svg" in shown["text/html"]


def test_halves_find_a_change_of_slope():
    counts = [10.0]
    for day in range(40):
        counts.append(2 * sum(counts[-14:]) ** (0.9 if day < 20 else 0.7))
    cases = pd.Series(counts, pd.date_range("2020-03-01", periods=41))
    assert diagnose(cases, fit_incidence(cases), 14).halves == pytest.approx((0.9, 0.7))
    assert diagnose(cases, fit_incidence(cases[:8]), 14).halves is None


def test_a_day_above_the_line_has_a_positive_residual():
    fit = fit_incidence(GERMANY)
    rows = fit.to_frame()
    np.testing.assert_allclose(rows["fitted"] * np.exp(residuals(fit)), rows["new"])


@pytest.mark.parametrize(
    ("start", "end", "warned"),
    [(None, None, True), (None, "2020-04-09", False), ("2020-04-15", None, False)],
)
def test_the_checks_warn_of_a_sample_that_both_rises_and_falls(start, end, warned):
    cases = country_cases("Germany")
    checks = summary(cases, fit_incidence(cases, start=start, end=end), 14)["Checks"]
    assert any("peak on 2020-04" in line for line in checks) == warned


@pytest.mark.parametrize("delay", [mistakes.closed_weekends, mistakes.backlog])
def test_a_delay_loses_no_case(delay):
    assert delay(GERMANY).sum() == GERMANY.sum() and not delay(GERMANY).equals(GERMANY)


@pytest.mark.parametrize(("periods", "step"), [(8, "D"), (60, "W"), (600, "W")])
def test_short_and_long_series_can_be_drawn(periods, step):
    counts = np.random.default_rng(0).poisson(30, periods)
    cases = pd.Series(counts, pd.date_range("2010-01-03", periods=periods, freq=step))
    for panel in own_data.fit_chart(cases, fit_incidence(cases)).scene()["panels"]:
        assert 2 <= len(panel["x"]["ticks"]) <= 8
