"""A DIA fragment peak goes to the precursors whose profiles explain it."""

import numpy as np
import polars as pl
import pytest

from fragrules.io.acquisition import classify
from fragrules.model.settings import make_settings
from fragrules.signal.runs import run_evidence
from tests.builders import eluting

HEAD = 184.0733


def parts(folder, precursors, fragments, noise=0.03):
    """Each precursor's m/z with the m/z and height of its fragment. Peaks are 5 s wide."""
    rng = np.random.default_rng(1)
    scans = eluting(precursors) + eluting(fragments, start=0.25, level=2)
    for scan in scans:
        scan.intensity[:] *= rng.normal(1, noise, len(scan.mz))
    run = classify(folder, sorted(scans, key=lambda scan: scan.rt), 1)
    found = run_evidence(run, "a", make_settings())
    owners = found.features["mz"].gather(found.fragments["feature"]).round()
    table = found.fragments.select(pl.lit(owners).alias("owner"), "mz", "intensity")
    assert table["owner"].is_unique().all()
    return {owner: (mz, height) for owner, mz, height in table.rows()}


@pytest.mark.parametrize(
    ("tops", "heights"),
    [((58, 62), (1e5, 1e5)), ((55, 60), (2e4, 2e5)), ((52, 56, 60, 65), (1e5, 2e5, 1e5, 5e4))],
    ids=["two alike", "a shoulder", "four in a row"],
)
def test_overlapping_lipids_each_get_their_part(tmp_path, tops, heights):
    precursors = [(700 + 20 * n, top, 3e5) for n, top in enumerate(tops)]
    found = parts(tmp_path, precursors, [(HEAD, *ion) for ion in zip(tops, heights, strict=True)])
    assert [found[mz][1] for mz, _, _ in precursors] == pytest.approx(heights, rel=0.2)
    assert len({mz for mz, _ in found.values()}) == 1


def test_a_lipid_on_the_flank_that_adds_nothing_gets_nothing(tmp_path):
    precursors = [(700, 58, 3e5), (720, 62, 3e5), (740, 66, 3e5)]
    assert set(parts(tmp_path, precursors, [(HEAD, 58, 1e5), (HEAD, 62, 1e5)])) == {700, 720}


@pytest.mark.parametrize(
    ("top", "height", "owners"),
    [(60.9, 5e3, {700}), (60, 5e3, {700, 720}), (60.9, 5e5, {700, 720})],
    ids=["tiny and apart", "tiny at the same time", "tall enough"],
)
def test_a_tiny_feature_does_not_borrow_from_a_neighbour(tmp_path, top, height, owners):
    assert set(parts(tmp_path, [(700, 60, 1e6), (720, top, height)], [(HEAD, 60, 5e5)])) == owners
