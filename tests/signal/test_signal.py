import numpy as np
import pytest

from fragrules.chem.tolerance import Tolerance
from fragrules.io.acquisition import classify
from fragrules.model.scans import Scans
from fragrules.model.settings import PeakSettings, make_settings
from fragrules.signal.chromatograms import extract
from fragrules.signal.isotopes import group_isotopes
from fragrules.signal.peaks import Traces
from fragrules.signal.runs import run_evidence
from tests.builders import eluting, scan


def tops(scans, **settings):
    return Traces(Scans.of(scans), PeakSettings(**settings)).peaks().records["rt"].round().tolist()


def test_a_gaussian_is_measured():
    peaks = Traces(Scans.of(eluting([(500.25, 60.2, 1e5)])), PeakSettings()).peaks()
    (peak,) = peaks.records
    assert (peak.mz, peak.rt) == pytest.approx((500.25, 60.2), abs=0.05)
    assert peak.height == pytest.approx(1e5, rel=0.01)
    assert peak.area == pytest.approx(1e5 * 5 / 2.355 * np.sqrt(2 * np.pi), rel=0.01)
    assert peaks.width == pytest.approx(5, rel=0.05)


PAIR = eluting([(500.0, 50, 1e5), (500.0, 59, 4e4)])


@pytest.mark.parametrize(
    ("settings", "found"),
    [
        ({}, [50, 59]),
        ({"split_ratio": 5}, [50]),
        ({"max_peaks": 1}, [50]),
        ({"min_height": 5e4}, [50]),
        ({"min_points": 60}, []),
        ({"min_width": 30}, []),
        ({"signal_to_noise": 1000}, []),
        ({"peak_width": 40, "signal_to_noise": 0}, [52]),
    ],
)
def test_controls(settings, found):
    assert tops(PAIR, **settings) == pytest.approx(found, abs=1)


def test_max_width_trims_a_peak():
    peaks = Traces(Scans.of(eluting([(500.0, 60, 1e5)])), PeakSettings(max_width=8)).peaks()
    assert np.diff(peaks.times[[peaks.records[0].first, peaks.records[0].last]]) == 8


def test_gaps_are_bridged_up_to_max_gap():
    scans = [scan(s.rt, {}) if 59 <= s.rt <= 61 else s for s in eluting([(500.0, 60, 1e5)])]
    assert len(tops(scans)) == 2
    assert tops(scans, max_gap=3) == [60]
    assert len(tops(scans, trace_gap=3)) == 2


def test_mass_tolerance_and_memory():
    close = eluting([(500.0, 60, 1e5), (500.006, 60, 5e4)])
    assert len(tops(close, mz_tolerance="8ppm")) == len(tops(close, mz_tolerance="15ppm")) == 2
    assert len(tops(close, mz_tolerance="40ppm")) == 1
    drifting = [s._replace(mz=s.mz + 0.001 * s.rt) for s in eluting([(500.0, 60, 1e5)])]
    assert tops(drifting, mz_tolerance="4ppm", mz_memory=0.2) == [60]
    assert tops(drifting, mz_tolerance="4ppm") != [60]


def test_background_and_noise_are_no_peaks():
    rng = np.random.default_rng(0)
    scans = [
        scan(t, {300.0: rng.normal(1e4, 1e3)} | dict.fromkeys(rng.uniform(100, 1000, 100), 500))
        for t in range(300)
    ]
    assert tops(scans) == []


@pytest.mark.parametrize(
    ("mz", "heights", "numbers", "charge"),
    [
        ([760.585, 761.5884, 762.5917], [100, 46, 12], [0, 1, 2], 1),
        ([723.479, 723.9807, 724.4824], [100, 88, 42], [0, 1, 2], 2),
        ([760.585, 761.5884, 762.5917], [100, 46, 90], [0, 1, 0], 1),
        ([760.585, 761.5884], [100, 300], [0, 0], 0),
    ],
)
def test_isotopes(mz, heights, numbers, charge):
    found = group_isotopes(
        np.array(mz), np.full(len(mz), 60.0), np.array(heights, float), Tolerance(5), 2
    )
    assert (found.number.tolist(), found.charge[0]) == (numbers, charge)


def fragments_by_precursor(tmp_path, scans, **settings):
    run = classify(tmp_path, sorted(scans, key=lambda s: s.rt), 1)
    found = run_evidence(run, "a", make_settings(**settings))
    owners = found.features["mz"].gather(found.fragments["feature"]).round()
    return sorted(zip(owners, found.fragments["mz"].round(), strict=True))


def test_dia_fragments_must_coelute(tmp_path):
    survey = eluting([(700.0, 60, 1e5), (800.0, 63, 1e5)])
    broken = eluting([(200.0, 60, 1e4), (300.0, 63, 1e4), (400.0, 90, 1e4)], start=0.25, level=2)
    assert fragments_by_precursor(tmp_path, survey + broken, rt_tolerance=10) == [
        (700, 200),
        (800, 300),
    ]
    assert (
        len(fragments_by_precursor(tmp_path, survey + broken, rt_tolerance=10, coelution=-1)) == 4
    )


def test_dia_windows_keep_their_precursors_apart(tmp_path):
    scans = eluting([(700.0, 60, 1e5), (800.0, 60, 1e5)])
    for start, centre, fragment in ((0.1, 700, 200.0), (0.2, 800, 300.0)):
        limits = {"precursor": centre, "low": centre - 50, "high": centre + 50}
        scans += eluting([(fragment, 60, 1e4)], start=start, level=2, **limits)
    assert fragments_by_precursor(tmp_path, scans) == [(700, 200), (800, 300)]


def test_dda_takes_the_scan_nearest_to_the_top(tmp_path):
    taken = [(56.1, 700.1, 100.0), (59.6, 700.1, 200.0), (60.1, 701.3, 300.0), (90.1, 700.1, 400.0)]
    scans = [scan(rt, {mz: 5}, level=2, precursor=p, low=p, high=p) for rt, p, mz in taken]
    assert fragments_by_precursor(tmp_path, eluting([(700.1, 60, 1e5)]) + scans) == [(700, 200)]


def test_chromatograms():
    scans = Scans.of([scan(t, {500.0: t + 1, 500.1: 99}) for t in range(5)])
    found = extract(
        scans, np.array([500.001, 600.0]), Tolerance(5), np.array([1.0, 0]), np.array([3.0, 1])
    )
    assert (found.offsets.tolist(), found.intensity.tolist()) == ([0, 3, 5], [2, 3, 4, 0, 0])
