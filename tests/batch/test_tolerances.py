"""Simulated studies whose runs differ in calibration, or have unit resolution."""

import pytest

from fragrules import batch
from tests.batch.studies import OPTIONS, draw, write_run


@pytest.mark.parametrize(
    "runs",
    [[{"ppm_offset": ppm} for ppm in (-15, 0, 20)], [{"ppm_error": 80}] * 3],
    ids=["offsets", "unit resolution"],
)
def test_runs_are_grouped_and_filled_with_no_preset(tmp_path, runs):
    sample = draw(count=25)
    for seed, instrument in enumerate(runs):
        write_run(tmp_path / "runs" / f"run{seed}.mzML", sample, seed, **instrument)
    options = OPTIONS | {"preset": None}
    result = batch.process(tmp_path / "runs", store=tmp_path / "store", jobs=1, **options)
    features, whole = result.features, 0
    for ion in sample.sort("height").tail(10).iter_rows(named=True):
        is_near = ((features["mz"] - ion["mz"]).abs() < 0.1) & (
            (features["rt"] - ion["rt"]).abs() < 3
        )
        rows = features.filter(is_near).select("run0", "run1", "run2").rows()
        whole += len(rows) == 1 and min(rows[0]) > 0.85 * max(rows[0])
    # At unit resolution a neighbour, or a stray first point, can open a second trace.
    assert whole >= (8 if "ppm_error" in runs[0] else 10)
    planted = set(sample["species"])
    assert len(planted & set(result.lipids["species"])) >= 0.7 * len(planted)
    listed = result.record["tolerances"]
    assert [own["source"] for own in listed] == ["run0", "run1", "run2"]
    assert {own["ms1.mz_tolerance"] == "0.3Da" for own in listed} == {"ppm_error" in runs[0]}
