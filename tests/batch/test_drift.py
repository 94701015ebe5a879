"""Landmarks, and gaps in a run whose times have drifted."""

from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest

from fragrules.batch.alignment import align, landmark_candidates
from fragrules.batch.filling import read_signal, save_windows, stored_traces
from fragrules.batch.store import Store
from fragrules.chem.tolerance import Tolerance
from fragrules.model.scans import Scans
from fragrules.model.settings import make_settings
from fragrules.model.warp import Warp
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
