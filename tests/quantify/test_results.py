"""Amounts from whole workflows: simulated runs, stored results, exports and the report."""

import csv
import shutil

import polars as pl
import pytest
from typer.testing import CliRunner

import fragrules
from fragrules import batch, quantify
from fragrules.base.errors import FragrulesError
from fragrules.cli.main import app
from tests.batch.studies import OPTIONS
from tests.builders import write
from tests.quantify.test_tables import STUDY
from tests.released.test_released import FIRST


def rows_of(path):
    return list(csv.reader(path.read_text("utf-8").splitlines()))


def test_a_studys_folder_and_result_give_its_own_amounts(study, written):
    assert {"amounts.tsv", "amounts.xlsx", "class_sums.tsv"} <= {p.name for p in written.iterdir()}
    for source in (study, written):
        assert quantify.process(source).amounts.equals(study.amounts)
    change = study.quantities.comparisons["fold_change"].median()
    assert change == pytest.approx(3, rel=0.03)
    assert study.amounts["blank_ratio"].median() == pytest.approx(30, rel=0.05)


def test_batch_takes_the_options_and_repeats_them(sheet, store, study, tmp_path):
    lipid = study.amounts.filter(pl.col("class") == "PG", pl.col("low") > 1e5, passed=True)
    table = write(tmp_path / "standards.csv", f"name,amount (pmol)\n{lipid['name'][0]},50\n")
    options = {"standards": table, "sample_amount": "20mg", "min_blank_ratio": 5}
    result = batch.process(sheet, store=store, **options, **OPTIONS)
    assert result.amounts.filter("passed")["class", "unit"].unique().rows() == [("PG", "pmol/mg")]
    assert result.quantities.comparisons["fold_change"].median() == pytest.approx(1, rel=0.05)
    result.write(tmp_path / "out", report=False)
    assert quantify.process(tmp_path / "out").amounts.equals(result.amounts)
    again = batch.process(config=tmp_path / "out" / "run.json", store=store)
    assert again.amounts.equals(result.amounts)

    mztab, table = batch.export(tmp_path / "out", tmp_path, formats="mztab,metaboanalyst")
    passed = result.amounts.filter("passed")
    assert [(row[0], float(row[2])) for row in rows_of(table)[2:]] == passed["name", "high"].rows()
    assert mztab.read_text("utf-8").count("\nSML\t") == passed.height


def test_a_wrong_option_is_refused_before_the_runs_are_read(sheet, tmp_path):
    with pytest.raises(FragrulesError, match="no group of study samples"):
        batch.Study(sheet, reference="contrl", **OPTIONS)


@pytest.mark.parametrize("folder", ["study", "annotated"])
def test_results_of_the_first_release(tmp_path, folder):
    result = quantify.process(shutil.copytree(FIRST / folder, tmp_path / folder))
    passed = result.amounts.filter("passed")
    assert set(passed["species"]) == {"PI 36:4", "PC 38:2", "PC 44:2"}
    if folder == "study":
        then = pl.read_csv(FIRST / folder / "lipids.tsv", separator="\t")
        assert result.amounts["b"].to_list() == pytest.approx(then["b"].to_list())


def test_a_feature_table(tmp_path):
    table = write(tmp_path / "table.csv", "mz,rt_s,s1,s2,Blank\n747.5182,200,900,800,10\n")
    spectra = write(
        tmp_path / "pool.mgf",
        "BEGIN IONS\nPEPMASS=747.5182\nCHARGE=1-\nRTINSECONDS=200\n152.9958 8\n255.2330 40\n"
        "281.2486 100\n483.2728 6\n509.2885 1\nEND IONS\n",
    )
    named = fragrules.annotate(table, spectra=spectra, rules=FIRST / "PG.yaml")
    named.write(tmp_path / "named", report=False)
    for source in (named, tmp_path / "named"):
        amounts = quantify.process(source).amounts
        assert amounts["species", "s1", "blank_ratio"].rows() == [("PG 34:1", 900, 85)]


def test_the_command_and_the_sheets_of_its_results(tmp_path):
    table, out = write(tmp_path / "areas.csv", STUDY), tmp_path / "out"
    done = CliRunner().invoke(app, ["quantify", str(table), "-o", str(out), "--max-qc-cv", "60"])
    assert "4 of 7 lipids in amounts.tsv passed" in done.output
    assert [path.name for path in batch.export(out, out)] == ["metaboanalyst.csv", "lipidr.csv"]
    _, labels, *rows = rows_of(out / "metaboanalyst.csv")
    assert labels[1:6] == ["wt", "wt", "wt", "ko", "ko"]
    assert [row[0] for row in rows] == ["PC 32:0", "PC 32:2", "PC 34:3", "PE 34:1"]
    with pytest.raises(FragrulesError, match="mgf needs features"):
        batch.export(out, out, formats="mgf")
