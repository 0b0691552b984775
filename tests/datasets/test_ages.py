import pytest

import epiecon as ee
from epiecon.datasets.ages import DECADES, age_groups


def test_merging_groups_keeps_the_population_s_mean_risk():
    fine, whole = age_groups("France", DECADES), age_groups("France", [0])
    assert fine["share"].sum() == pytest.approx(1)
    assert fine["share"] @ fine["fatality"] == pytest.approx(whole["fatality"].item())
    assert fine["fatality"].is_monotonic_increasing
    assert (fine["fatality"] < fine["severe"]).all()


def test_bad_places_and_groups_are_named():
    with pytest.raises(ee.DataError, match="Did you mean 'Massachusetts'"):
        age_groups("Massachusets")
    for starts in ([], [25], [50, 20], [20, 20]):
        with pytest.raises(ee.ParameterError, match="starts"):
            age_groups(starts=starts)
