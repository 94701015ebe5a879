import hashlib
import shutil
from pathlib import Path

import polars as pl
import pytest

from fragrules import library
from fragrules.base.errors import InputError
from fragrules.io.output import check_folder, results_folder
from fragrules.io.workbook import write_workbook
from tests.released.test_released import FIRST


def publish(folder, *names, text="new", **options):
    with results_folder(folder, owner="run.json", **options) as draft:
        for name in names:
            (draft / name).parent.mkdir(exist_ok=True)
            (draft / name).write_text(text)


@pytest.mark.parametrize("mark", ["~$results.xlsx", ".~lock.results.xlsx#"])
@pytest.mark.parametrize("arriving", ["results.xlsx", "run.json"])
def test_a_workbook_that_is_open_is_neither_replaced_nor_cleared_away(tmp_path, mark, arriving):
    publish(tmp_path, "run.json", "results.xlsx")
    (tmp_path / mark).touch()
    with pytest.raises(InputError, match=r"results\.xlsx: this is open"):
        check_folder(tmp_path, [arriving], "run.json")


def test_a_file_that_windows_locks_is_named(tmp_path, monkeypatch):
    """The lock is simulated: opening the file for writing fails, as it does under Excel."""
    publish(tmp_path, "lipids.tsv")
    opening = Path.open

    def locked(path, mode="r", *arguments, **options):
        if path.name == "lipids.tsv" and "+" in mode:
            raise PermissionError(13, "Permission denied")
        return opening(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(InputError, match=r"lipids\.tsv: this is open in another program"):
        check_folder(tmp_path, ["lipids.tsv"], "run.json")


def test_of_a_subfolder_only_our_files_leave(tmp_path):
    publish(tmp_path, "plots/a.png", "plots/b.png", "empty/a.png")
    (tmp_path / "plots" / "mine.png").write_text("mine")
    publish(tmp_path, "plots/b.png")
    assert {path.name for path in (tmp_path / "plots").iterdir()} == {"b.png", "mine.png"}
    assert not (tmp_path / "empty").exists()


def test_an_edited_file_stays_protected_through_other_runs(tmp_path):
    publish(tmp_path, "run.json", "lipids.tsv")
    (tmp_path / "lipids.tsv").write_text("edited")
    publish(tmp_path, "run.json")
    with pytest.raises(InputError, match="was changed after"):
        publish(tmp_path, "run.json", "lipids.tsv")


def test_a_file_in_place_of_the_folder_is_refused_before_the_work(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(InputError, match="where a folder is needed"):
        check_folder(tmp_path / "out" / "inner", ["run.json"])


def test_plots_that_the_first_release_listed_as_one_are_replaced(tmp_path):
    for name in ("plots/a.png", ".fragrules/written.txt"):
        (tmp_path / name).parent.mkdir()
    (tmp_path / "plots" / "a.png").write_text("old")
    whole = hashlib.sha256(hashlib.sha256(b"old").hexdigest().encode()).hexdigest()
    (tmp_path / ".fragrules" / "written.txt").write_text(f"run.json {whole} plots\n")
    publish(tmp_path, "plots/a.png")
    assert (tmp_path / "plots" / "a.png").read_text() == "new"


def test_a_library_of_the_first_release_is_replaced_and_kept(tmp_path):
    folder = Path(shutil.copytree(FIRST / "library", tmp_path / "library"))
    (written,) = library.export(folder, rules=FIRST / "PG.yaml", formats="csv", max_entries=9).files
    old = (FIRST / "library" / written.name).read_bytes()
    assert Path(f"{written}.old").read_bytes() == old != written.read_bytes()


def test_an_unlisted_export_is_replaced_and_kept(tmp_path):
    write_workbook({"lipids": pl.DataFrame({"a": [1]})}, tmp_path / "results.xlsx")
    old = (tmp_path / "results.xlsx").read_bytes()
    publish(tmp_path, "results.xlsx")
    assert (tmp_path / "results.xlsx.old").read_bytes() == old
