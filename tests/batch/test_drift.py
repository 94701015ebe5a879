"""Landmarks, and gaps in a run whose times have drifted."""

from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest

from fragrules.batch.alignment import align, landmark_candidates
from fragrules.batch.doublets import with_doublets_aligned
from fragrules.batch.filling import own_areas, read_signal, save_windows, stored_traces
from fragrules.batch.store import Store
from fragrules.chem.tolerance import Tolerance
from fragrules.model.scans import Scans
from fragrules.model.settings import make_settings
from fragrules.model.warp import Warp
from fragrules.signal.chromatograms import Chromatograms
from tests.builders import eluting

TIMES = np.linspace(100, 500, 6)


def peaks(mz, rt, height=1e5):
    return pl.DataFrame({"mz": mz + np.arange(len(rt)), "rt": rt, "height": height})


def warps(*runs):
    return align(list(runs), Tolerance(10), 5, 30, 0.2)


def test_a_late_run_is_moved_onto_the_others():
    found = warps(peaks(500.0, TIMES), peaks(500.0, TIMES), peaks(500.0, TIMES + 20))
    assert [warp.aligned(np.array([300.0]))[0] for warp in found] == pytest.approx([300, 300, 280])


@pytest.mark.parametrize(("height", "landmarks"), [(8e4, 6), (1e3, 12)])
def test_a_peak_with_an_isomer_of_like_height_is_no_landmark(height, landmarks):
    run = pl.concat([peaks(500.0, TIMES), peaks(600.0, TIMES), peaks(600.0, TIMES + 8, height)])
    assert [warp.landmarks for warp in warps(run, run, run)] == [landmarks] * 3


def test_two_landmarks_move_no_run():
    _, _, late = warps(*(peaks(500.0, TIMES[:2] + drift) for drift in (0, 0, 5)))
    assert late.aligned(TIMES) == pytest.approx(TIMES)


def test_isotope_peaks_are_no_landmarks():
    features = peaks(500.0, TIMES[:3]).with_columns(isotope=pl.Series([0, 1, 2]))
    assert landmark_candidates(features)["mz"].to_list() == [500]


def test_a_gap_is_read_at_the_runs_own_time_and_drawn_at_the_common_one(tmp_path):
    """The run is 30 s late, so an isomer elutes where the other runs have the feature."""
    scans = Scans.of(eluting([(500.0, 80, 1e5), (500.0, 50, 1e4)]))
    store, warp = Store.open(tmp_path), Warp(np.zeros(1), np.full(1, 30.0))
    run = SimpleNamespace(
        sample=SimpleNamespace(name="late"),
        entry=store.entry("peaks"),
        polarity=1,
        is_infusion=False,
        survey=lambda settings: scans,
        read=lambda table: pl.DataFrame({"rt": scans.rt}),
    )
    windows = save_windows(pl.DataFrame({"mz": [500.0], "rt_start": 42.0, "rt_end": 58.0}), store)
    gaussian_area = 5 / 2.355 * np.sqrt(2 * np.pi)

    entry, _ = read_signal(run, warp, windows, make_settings(), store)
    assert entry.read("areas")["area"].item() == pytest.approx(1e5 * gaussian_area, rel=0.01)
    trace = stored_traces(run, warp, entry, pl.DataFrame({"feature_id": ["a"], "row": 0}))
    assert trace["rt"][trace["intensity"].arg_max()] == 50

    # The store must not answer for another warp.
    entry, _ = read_signal(run, Warp(), windows, make_settings(), store)
    assert entry.read("areas")["area"].item() == pytest.approx(1e4 * gaussian_area, rel=0.01)


def test_a_sparse_stretch_that_drifts_alone_is_followed():
    times = np.append([48, 56, 64, 72, 80], np.linspace(230, 550, 40))
    drifted = times + 9 * (times < 100)
    *_, late = warps(peaks(500.0, times), peaks(500.0, times), peaks(500.0, drifted))
    assert late.aligned(drifted) == pytest.approx(times, abs=0.5)


def isomers(shift, heights=(3e5, 2e6)):
    return pl.DataFrame({"mz": 496.34, "rt": np.array([70.0, 80.0]) + shift, "height": heights})


def test_two_isomers_that_drift_together_are_moved_back():
    runs = [isomers(0), isomers(9), isomers(-8)]
    for run in with_doublets_aligned(runs, ("rt",), Tolerance(10), 5):
        assert run["rt"].to_list() == pytest.approx([70, 80])


def test_another_pair_of_isomers_stays_where_it_is():
    """The first is gone and a third has come: the large peak has not moved."""
    runs = [isomers(0), isomers(0), isomers(10, (2e6, 3e5))]
    assert with_doublets_aligned(runs, ("rt",), Tolerance(10), 5)[2]["rt"].to_list() == [80, 90]


def filled(*planted, background=0):
    """Between 48 and 59 s. A peak is its time and height."""
    rt = np.arange(42.0, 66)
    signal = sum(height * np.exp(-0.5 * ((rt - top) / 2.1) ** 2) for top, height in planted)
    traces = Chromatograms(np.array([0, len(rt)]), rt, signal + np.full(len(rt), background))
    return own_areas(traces, np.array([48.0]), np.array([59.0]))[0]


@pytest.mark.parametrize("neighbour", [43, 46, 63])
def test_a_neighbours_flank_fills_no_gap(neighbour):
    assert filled((neighbour, 1e7)) == 0


def test_a_small_peak_beside_a_flank_and_plain_background_are_filled():
    assert filled((42, 1e6), (54, 1e4)) == pytest.approx(1e4 * 2.1 * np.sqrt(2 * np.pi), rel=0.25)
    assert filled(background=100) == pytest.approx(1100)
