import json

import polars as pl
import pytest
from pyteomics import mgf

from fragrules import FragrulesError, library
from fragrules.model.tables import ANNOTATION_SCHEMA, EVIDENCE_SCHEMA


@pytest.fixture(scope="module")
def saved(cli, runs, shelf, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    (folder / "t.csv").write_text("id,mz,rt_s\n../../a,300.2,100\nlost,500,100\n")
    done = cli(
        "library", "annotate", runs / "aif.mzML", "--library", shelf, "-o", folder / "out",
        "--targets", folder / "t.csv", "--plots", "pdf", "--energy", 20, "--set", "ppm_floor=2",
    )  # fmt: skip
    assert done.returncode == 0, done.stderr
    return folder / "out"


def table(path):
    return pl.read_csv(path, separator="\t")


def test_tables_start_with_the_common_columns(saved):
    for name, schema in (("annotations", ANNOTATION_SCHEMA), ("evidence", EVIDENCE_SCHEMA)):
        assert table(saved / f"{name}.tsv").columns[: len(schema)] == list(schema)
    assert table(saved / "rank1.tsv")["name"].to_list() == ["Alpha", None]
    options = dict(table(saved / "options.tsv").rows())
    assert (options["ppm_floor"], options["precursor_tolerance"]) == ("2.0", "25ppm")
    assert (saved / "report.html").is_file()


def test_pseudo_spectra_and_plots(saved):
    with mgf.MGF(str(saved / "pseudo_spectra.mgf")) as reader:
        (spectrum,) = reader
    assert spectrum["m/z array"].tolist() == [250.1, 300.2]
    (plot,) = saved.parent.rglob("*.pdf")
    assert plot == saved / "candidate_plots" / "a_rank1_Alpha_M+H_+.pdf"
    assert plot.read_bytes().startswith(b"%PDF")


def test_run_json_repeats_the_search(saved, tmp_path, monkeypatch):
    monkeypatch.setenv("FRAGRULES_THREADS", "1")
    library.annotate(config=saved / "run.json").write(tmp_path, report=False)
    for name in (
        "annotations.tsv",
        "evidence.tsv",
        "options.tsv",
        "pseudo_spectra.mgf",
        "run.json",
    ):
        assert (tmp_path / name).read_bytes() == (saved / name).read_bytes()
    record = json.loads((saved / "run.json").read_text())
    record["libraries"][0]["sha256"] = "other"
    (tmp_path / "old.json").write_text(json.dumps(record))
    assert "changed since" in library.annotate(config=tmp_path / "old.json").warnings[-1]


def test_figures(runs, shelf, tmp_path):
    result = library.annotate(runs / "aif.mzML", libraries=shelf)
    feature = result.annotations.filter(name="Alpha", isotope=0, ion="[M+H]+")["feature_id"][0]
    spectrum, traces = result.plot(feature).get_axes()
    assert {text.get_text() for text in spectrum.texts} == {
        "250.1000\na", "180.1000\nb", "120.0500\nc, coelutes only",
    }  # fmt: skip
    assert len(traces.lines) == 4
    with pytest.raises(FragrulesError, match="has 1 candidates"):
        result.plot(feature, 2)
    beta = library.annotate(runs / "aif.mzML", libraries=shelf / "beta.csv")
    beta.write(tmp_path, False, plots="png")
    assert len(list(tmp_path.glob("candidate_plots/*.png"))) == 1
    beta.write(tmp_path, False)
    assert not (tmp_path / "candidate_plots").exists()


def test_a_result_without_names_is_written(write, shelf, tmp_path):
    path = write("s.mgf", "BEGIN IONS\nPEPMASS=77\nCHARGE=1+\n50 5\nEND IONS\n")
    library.annotate(path, libraries=shelf).write(tmp_path / "out", plots="png")
    assert table(tmp_path / "out/rank1.tsv")["name"].to_list() == [None]


def test_a_malformed_library_ends_with_one_message(cli, runs, write, tmp_path):
    bad = write("bad.csv", ",[M+H]+\nA,x\nscores,1\n")
    done = cli("library", "annotate", runs / "aif.mzML", "--library", bad, "-o", tmp_path / "out")
    assert done.returncode == 1
    assert f"{bad}:2: " in done.stderr
    assert not (tmp_path / "out").exists()


def test_build_and_export(cli, write, tmp_path):
    details = ["--name", "A", "--adduct", "[M+H]+", "--mz", 200]
    done = cli("library", "build", write("s.txt", "99 1\n"), *details, "-o", tmp_path / "a")
    assert "1 positive and 0 negative" in done.stdout
    narrow = ["--rules", "lipidms", "--classes", "CE", "--adducts", "M+NH4", "--format", "csv"]
    assert cli("library", "export", *narrow, "-o", tmp_path / "b").returncode == 0
    assert [path.name for path in (tmp_path / "b").glob("[!.]*")] == ["CE_M+NH4_pos.csv"]


def test_all_paths_after_the_option_are_libraries(cli, runs, shelf, tmp_path):
    msp = tmp_path / "more.msp"
    msp.write_text(
        "NAME: Omega\nPRECURSORMZ: 900.5\nPRECURSORTYPE: [M+H]+\nNum Peaks: 1\n200.1 100\n"
    )
    done = cli("library", "annotate", runs / "aif.mzML", "--library", shelf, msp, "-o", tmp_path)
    assert done.returncode == 0, done.stderr
    record = json.loads((tmp_path / "run.json").read_text())
    assert len(record["inputs"]) == 1
    assert str(msp) in [listed["path"] for listed in record["libraries"]]


def test_targets_that_all_miss_get_a_warning(runs, shelf, tmp_path):
    (tmp_path / "t.csv").write_text("id,mz,rt_s\nlost,500,100\n")
    result = library.annotate(runs / "aif.mzML", libraries=shelf, targets=tmp_path / "t.csv")
    assert any("1 of 1 targets have no feature" in warning for warning in result.warnings)
    result.write(tmp_path / "out")
    assert table(tmp_path / "out" / "rank1.tsv")["name"].to_list() == [None]
