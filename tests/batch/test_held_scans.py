import shutil
import tempfile

import pytest

from fragrules import batch
from fragrules.batch import held_scans, runs
from tests.batch.studies import OPTIONS


def test_gaps_are_filled_alike_from_held_scans_and_from_the_file(sheet, tmp_path, monkeypatch):
    paths = [sheet.parent / "runs" / f"{name}.mzML" for name in ("low", "pool1")]
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))

    def areas():
        with batch.Study(paths, store=tmp_path / "store", **OPTIONS) as study:
            study.fill()
            found = study.result().features
        shutil.rmtree(tmp_path / "store")
        assert list(tmp_path.iterdir()) == []
        return found

    with monkeypatch.context() as patched:
        patched.setattr(runs, "read_run", lambda *_: pytest.fail("a run was read twice"))
        from_held = areas()
    monkeypatch.setattr(held_scans, "MOST_BYTES", 0)
    assert from_held.equals(areas())
