"""Every workflow's folder comes back as the result that wrote it."""

import json
import pickle

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import fragrules
from fragrules import FragrulesError, batch, insilico, library, plots, quantify, targeted
from tests.builders import write
from tests.cli.test_users_files import inputs  # noqa: F401
from tests.released.test_released import PLANTED, stored  # noqa: F401

SEARCH = {"rules": "lipidms", "classes": ["PI", "PC"], "preset": "orbitrap"}
MODEL = "targeted-model.json"
WORKFLOWS = {
    "spectra": lambda: fragrules.annotate("spectra.mgf", rules="PG.yaml"),
    "nothing": lambda: fragrules.annotate("spectra.mgf", rules="PG.yaml", polarity="positive"),
    "table": lambda: fragrules.annotate("table.csv", spectra="spectra.mgf", rules="PG.yaml"),
    "batch": lambda: batch.process("samples.csv", standards="standards.csv", **SEARCH),
    "library": lambda: library.annotate("spectra.mgf", libraries="library"),
    "rank": lambda: insilico.rank("spectra.mgf", classes=["PE"]),
    "metfrag": lambda: insilico.rank_metfrag("metfrag.csv"),
    "train": lambda: insilico.train("scores.txt", polarity="negative"),
    "pick": lambda: targeted.pick("srm.mzML"),
    "artifacts": lambda: targeted.find_artifacts("srm-peaks.tsv"),
    "classify": lambda: targeted.classify("srm-peaks.tsv", model=MODEL),
    "discover": lambda: targeted.discover("srm.mzML", model=MODEL),
    "evaluate": lambda: targeted.evaluate("training.csv", features=["rt", "fwhm"], folds=2),
    "trace": lambda: batch.trace("samples.csv", **SEARCH),
    "quantify": lambda: quantify.process("study", standards="standards.csv"),
}


@pytest.mark.parametrize("workflow", WORKFLOWS)
def test_a_result_comes_back_and_is_written_again(inputs, tmp_path, monkeypatch, workflow):  # noqa: F811
    monkeypatch.chdir(inputs)
    first, second = tmp_path / "first", tmp_path / "second"
    result = WORKFLOWS[workflow]()
    result.write(first, report=False)
    write(first / result.REPORT_FILE, "the report")
    loaded = fragrules.load(first)
    assert type(loaded) is type(result)
    assert (loaded.notes, loaded.warnings) == (result.notes, result.warnings)
    assert loaded.tables().keys() == result.tables().keys()
    for name, table in result.tables().items():
        back, table = loaded.tables()[name], table.with_columns(pl.col(pl.String).replace("", None))
        assert back.columns == table.columns
        filled = [column.name for column in table if column.count()]
        assert_frame_equal(back[filled], table[filled], check_dtypes=False)
        for column in filled:
            assert back[column].dtype.to_python() is table[column].dtype.to_python(), column
    getattr(loaded, "_repr_html_", str)()  # as a notebook would
    pickle.loads(pickle.dumps(loaded)).write(second)
    report = (second / result.REPORT_FILE).read_text("utf-8")
    assert report.startswith("<!DOCTYPE" if workflow == "library" else "the report")
    assert {p.name for p in first.iterdir()} == {p.name for p in second.iterdir()}
    records = [json.loads((own / result.RECORD_FILE).read_text("utf-8")) for own in (first, second)]
    assert records[0] == records[1]


@pytest.mark.parametrize("folder", ["annotated", "study"])
def test_folders_of_the_first_release_open(stored, folder):  # noqa: F811
    result = fragrules.load(stored / folder)
    assert set(result.lipids["species"]) == PLANTED
    assert result.annotations.filter(rank=1)["status"].null_count() == 0
    assert "PI 18:0/18:4" in plots.spectrum(result, "PI 36:4").axes[0].get_title("left")
    assert set(quantify.process(result).amounts["species"]) == PLANTED
    result.write(stored / "again")
    assert fragrules.load(stored / "again").lipids.height == 3


def test_spectra_are_never_drawn_from_a_changed_input(stored):  # noqa: F811
    fragrules.annotate(stored / "spectra.mgf", rules=stored / "PG.yaml").write(
        stored / "out", False
    )
    write(stored / "spectra.mgf", "BEGIN IONS\nPEPMASS=1\nEND IONS\n")
    result = fragrules.load(stored / "out")
    assert result.annotations.filter(pl.col("rank") == 1)["name"].to_list() == ["PG 16:0/18:1"]
    with pytest.raises(FragrulesError, match="moved or changed"):
        plots.spectrum(result, "PG 34:1")


def test_what_a_folder_lacks_is_refused(stored):  # noqa: F811
    with pytest.raises(FragrulesError, match="does not hold total ion currents"):
        plots.tics(fragrules.load(stored / "study"))
    with pytest.raises(FragrulesError, match="no folder of results"):
        fragrules.load(stored)
    with pytest.raises(FragrulesError, match="no such folder"):
        fragrules.load(stored / "absent")


def test_a_second_result_in_a_folder_is_named_by_its_record(stored):  # noqa: F811
    folder = stored / "annotated"
    quantify.process(folder).write(folder, report=False)
    assert "quantify.json" in fragrules.load(folder).notes[-1]
    assert set(fragrules.load(folder / "quantify.json").amounts["species"]) == PLANTED
