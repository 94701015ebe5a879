"""Traces that are linked while a file is read must be those of linking it afterwards."""

import numpy as np
import pytest

from fragrules.model.scans import Scans
from fragrules.model.settings import PeakSettings, make_settings
from fragrules.signal import linking, peaks
from tests.builders import eluting

IONS = [(500.25, 20, 1e5), (500.26, 60, 3e5), (760.58, 61, 1e6), (810.6, 100, 1e4)]


@pytest.fixture
def early(monkeypatch):
    monkeypatch.setenv("FRAGRULES_THREADS", "2")
    monkeypatch.setattr(linking, "BLOCK_POINTS", 7)
    with linking.EarlyLinks(make_settings()) as links:
        for scan in eluting(IONS):
            links.add(scan)
        return links.finish()


def test_peaks_found_in_parts_are_those_found_at_once(early, monkeypatch):
    scans = Scans.of(eluting(IONS))
    at_once = peaks.Traces(scans, PeakSettings()).peaks()
    assert len(early[0].parts) > 10
    monkeypatch.setattr(peaks, "POINTS_PER_TASK", 5)
    monkeypatch.delattr(linking, "link_traces")
    in_parts = peaks.Traces(scans, PeakSettings(), early).peaks()
    assert in_parts.records["rt"].round().tolist() == [20, 60, 61, 100]
    assert in_parts.records.tolist() == at_once.records.tolist()
    assert np.array_equal(in_parts.profiles, at_once.profiles)


@pytest.mark.parametrize(
    ("scans", "settings"),
    [
        (eluting(IONS), {"mz_tolerance": "50ppm"}),
        (eluting(IONS), {"trace_gap": 30}),
        (eluting(IONS)[1:], {}),
        ([own._replace(mz=own.mz + 1) for own in eluting(IONS)], {}),
    ],
    ids=["tolerance", "gap", "a scan less", "other ions"],
)
def test_a_guess_that_does_not_hold_is_not_used(early, scans, settings):
    linking.links_of(Scans.of(scans), PeakSettings(**settings), early)
    assert len(early) == 1
