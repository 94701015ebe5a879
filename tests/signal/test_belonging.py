"""Which isotopes, scans and fragments belong to a feature."""

import numpy as np
import polars as pl
import pytest

from fragrules.chem.tolerance import Tolerance
from fragrules.io.acquisition import classify
from fragrules.model.scans import Scans
from fragrules.model.settings import make_settings
from fragrules.signal.dda import assign_scans
from fragrules.signal.isotopes import group_isotopes
from fragrules.signal.runs import run_evidence
from tests.builders import eluting, scan

PC_34_1, CARBON_13 = 760.5851, 1.00335


@pytest.mark.parametrize(
    ("heights", "rt", "numbers"),
    [
        ([100, 46], 60, [0, 1]),
        ([100, 3], 60, [0, 0]),
        ([100, 46], 65, [0, 0]),
        ([100, 46, 30], 60, [0, 1, 0]),
    ],
    ids=["as its carbons give", "too low for M+1", "eluting later", "too tall for M+2"],
)
def test_an_isotope_has_the_height_and_time_of_one(heights, rt, numbers):
    """With 42 carbons, M+1 has 46% of the first peak's height and M+2 has 12%."""
    steps = np.arange(len(heights))
    times = np.where(steps, float(rt), 60.0)
    found = group_isotopes(
        PC_34_1 + CARBON_13 * steps, times, np.array(heights, float), Tolerance(5), 2
    )
    assert found.number.tolist() == numbers


def test_isotopes_point_to_the_first_peak_and_take_no_fragments(tmp_path):
    ions = [(PC_34_1 + n * CARBON_13, 60, height) for n, height in enumerate((1e5, 46e3, 12e3))]
    scans = eluting(ions) + eluting([(184.0733, 60, 1e4)], start=0.25, level=2)
    run = classify(tmp_path, sorted(scans, key=lambda scan: scan.rt), 1)
    found = run_evidence(run, "a", make_settings())
    features = found.features.sort("mz")
    first = features["feature_id"][0]
    assert features["isotope_of"].to_list() == [None, first, first]
    assert features["charge"].to_list() == [1, 1, 1]
    assert found.features["feature_id"].gather(found.fragments["feature"]).to_list() == [first]


@pytest.mark.parametrize(
    ("scans", "taken"),
    [
        ([(700, 59, 20), (700, 61.5, 20), (700, 62, 40)], [0, 2]),
        ([(700, 68, 20)], [0]),
        ([(700, 75, 20)], []),
        ([(700.004, 60, 20)], [0]),
    ],
    ids=["one of each energy", "on the tail", "after the peak", "with a rough precursor"],
)
def test_the_scans_that_a_feature_takes(scans, taken):
    """A scan is its precursor, seconds and energy."""
    features = pl.DataFrame({"mz": [700.0], "rt": 60.0, "rt_start": 55.0, "rt_end": 70.0})
    scans = [scan(rt, {}, 2, precursor=mz, energy=energy) for mz, rt, energy in scans]
    survey = Scans.of([scan(60, {700.0: 1})])
    found = assign_scans(features.with_columns(height=1.0), scans, survey, Tolerance(2), 4)
    assert found.scan.tolist() == taken
