import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import polars as pl
import pytest

from fragrules.base.errors import InputError
from fragrules.io.output import as_text_cells, results_folder, write_tsv

NAMES = ("main.tsv", "a.tsv", "z.tsv")


def publish(folder, text):
    with results_folder(folder, NAMES[0]) as draft:
        for name in NAMES:
            (draft / name).write_text(text)


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.is_file()}


def test_other_files_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    publish(tmp_path, "one")
    publish(tmp_path, "two")
    assert contents(tmp_path) == dict.fromkeys(NAMES, "two") | {"notes.txt": "mine"}


def test_a_full_disk_leaves_the_earlier_results(tmp_path):
    publish(tmp_path, "one")
    with pytest.raises(InputError, match="No space"), results_folder(tmp_path, NAMES[0]) as draft:
        (draft / "a.tsv").write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert contents(tmp_path) == dict.fromkeys(NAMES, "one")


def test_a_file_that_is_open_elsewhere_leaves_the_earlier_results(tmp_path, monkeypatch):
    publish(tmp_path, "one")
    replace = os.replace

    def refusing(source, target):
        if source == tmp_path / "z.tsv":
            raise PermissionError(errno.EACCES, "in use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    with pytest.raises(InputError, match="in use"):
        publish(tmp_path, "two")
    assert contents(tmp_path) == dict.fromkeys(NAMES, "one")


@pytest.mark.parametrize("moves", range(6))
def test_a_kill_never_leaves_a_mixed_result(tmp_path, moves):
    publish(tmp_path, "one")
    code = f"""
import os, pathlib, sys
from tests.io.test_output import publish
replace, left = os.replace, [{moves}]
def dying(source, target):
    left[0] -= 1
    replace(source, target) if left[0] >= 0 else os._exit(9)
os.replace = dying
publish(pathlib.Path(sys.argv[1]), "two")
"""
    assert subprocess.run([sys.executable, "-c", code, tmp_path]).returncode == 9
    left = contents(tmp_path)
    assert len(set(left.values())) <= 1
    assert NAMES[0] not in left or len(left) == len(NAMES)
    publish(tmp_path, "three")
    assert contents(tmp_path) == dict.fromkeys(NAMES, "three")


def test_writers_take_turns(tmp_path):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda number: publish(tmp_path, str(number)), range(12)))
    assert len(contents(tmp_path)) == len(NAMES)
    assert len(set(contents(tmp_path).values())) == 1


def test_names_never_become_formulas(tmp_path):
    write_tsv(pl.DataFrame({"=h": ["=1+1", "@x", "-cmd", "-5.2", "[M+H]+"]}), tmp_path / "a.tsv")
    assert (tmp_path / "a.tsv").read_text().split() == [
        "'=h",
        "'=1+1",
        "'@x",
        "'-cmd",
        "-5.2",
        "[M+H]+",
    ]


def write_kind(folder, owner, *names, inputs=()):
    with results_folder(folder, owner, owner, inputs) as draft:
        for name in (owner, *names):
            (draft / name).write_text(owner)


def test_an_earlier_result_leaves_whole_but_edited_and_foreign_files_stay(tmp_path):
    (tmp_path / "own.tsv").write_text("mine")
    write_kind(tmp_path, "run.json", "lipids.tsv", "edited.tsv")
    write_kind(tmp_path, "trace.json", "enrichment.tsv")
    (tmp_path / "edited.tsv").write_text("changed")
    write_kind(tmp_path, "run.json")
    kept = {"own.tsv", "edited.tsv", "enrichment.tsv"}
    assert {path.name for path in tmp_path.glob("*.tsv")} == kept


def test_results_of_another_kind_are_not_replaced(tmp_path):
    write_kind(tmp_path, "run.json", "samples.tsv")
    with pytest.raises(InputError, match=r"samples\.tsv.*another command's results"):
        write_kind(tmp_path, "targeted.json", "samples.tsv")
    assert (tmp_path / "samples.tsv").read_text() == "run.json"
    assert not (tmp_path / "targeted.json").exists()


def test_an_input_is_neither_replaced_nor_cleared_away(tmp_path):
    write_kind(tmp_path, "run.json", "samples.tsv")
    inputs = [tmp_path / "samples.tsv"]
    with pytest.raises(InputError, match="input would be replaced"):
        write_kind(tmp_path, "run.json", "samples.tsv", inputs=inputs)
    write_kind(tmp_path, "run.json", inputs=inputs)
    assert (tmp_path / "samples.tsv").exists()


def test_formulas_are_guarded_in_a_column_that_is_named_like_a_pattern():
    table = pl.DataFrame({"^a.*$": ["=1", "b"], "plain": ["c", None]})
    assert as_text_cells(table).rows() == [("'=1", "c"), ("b", None)]
