"""Spectra and tables that a program holds, and wrong arguments."""

import sys
from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest

import fragrules
from fragrules import FragrulesError, batch, library, quantify, targeted
from fragrules.annotation import in_memory
from tests.builders import PG_FILE, PG_PEAKS, PG_PRECURSOR, mgf_text, write
from tests.released.test_released import FIRST

MZ, HEIGHTS = [*PG_PEAKS], [*PG_PEAKS.values()]
PG = {"precursor_mz": PG_PRECURSOR, "polarity": "negative", "mz": MZ, "intensity": HEIGHTS}
RULES = FIRST / "PG.yaml"


def names(result):
    return result.annotations.filter(rank=1)["name"].to_list()


@pytest.fixture(params=["polars", "pandas"])
def frame(request):
    return pytest.importorskip(request.param).DataFrame


def test_a_dictionary_gives_what_its_file_gives(tmp_path):
    path = write(tmp_path / "a.mgf", mgf_text(PG_PRECURSOR, PG_PEAKS, rt=61))
    expected, found = (
        fragrules.annotate(path),
        fragrules.annotate_spectra([PG | {"id": "a", "rt": 61}]),
    )
    assert found.annotations.drop("source").equals(expected.annotations.drop("source"))
    found.write(tmp_path / "out")
    assert names(fragrules.load(tmp_path / "out")) == names(expected) != []


@pytest.mark.parametrize(
    "spectra",
    [
        PG,
        iter([PG | {"mz": np.array(MZ[::-1], np.float32), "intensity": tuple(HEIGHTS[::-1])}]),
        [{"precursor_mz": str(PG_PRECURSOR), "charge": -1, "peaks": PG_PEAKS}],
        [{"PEPMASS": PG_PRECURSOR, "peaks": np.column_stack([MZ, HEIGHTS])}],
        [PG | {"ms_level": 1}, PG | {"polarity": -1}],
        pl.DataFrame([PG]),
    ],
)
def test_forms_of_a_spectrum(spectra):
    assert names(fragrules.annotate_spectra(spectra, rules=RULES)) == ["PG 16:0/18:1"]


@pytest.mark.parametrize(
    ("module", "reader"), [("pyteomics.mgf", "read"), ("matchms.importing", "load_from_mgf")]
)
def test_another_package_reads_an_mgf_for_us(tmp_path, module, reader):
    path = str(write(tmp_path / "a.mgf", mgf_text(PG_PRECURSOR, PG_PEAKS, rt=61)))
    spectra = list(getattr(pytest.importorskip(module), reader)(path))
    found = fragrules.annotate_spectra(spectra, rules=RULES)
    assert found.annotations.select("name", "rt").rows() == [("PG 16:0/18:1", 61)]
    assert found.warnings == []


def test_a_spectrum_of_matchms_is_known_by_its_shape():
    metadata = {"precursor_mz": PG_PRECURSOR, "ionmode": "negative", "retention_time": 61.0}
    spectrum = SimpleNamespace(mz=np.array(MZ), intensities=np.array(HEIGHTS), metadata=metadata)
    found = fragrules.annotate_spectra(spectrum, rules=RULES)
    assert found.annotations.select("name", "rt").rows() == [("PG 16:0/18:1", 61)]


def test_pyopenms_and_pyteomics_read_a_run_for_us(tmp_path):
    import pyopenms
    from pyteomics import mzml, mzxml

    run, precursor = pyopenms.MSExperiment(), pyopenms.Precursor()
    precursor.setMZ(PG_PRECURSOR)
    for level in (1, 2):
        scan, instrument = pyopenms.MSSpectrum(), pyopenms.InstrumentSettings()
        instrument.setPolarity(pyopenms.IonSource.Polarity.NEGATIVE)
        scan.setInstrumentSettings(instrument)
        scan.setMSLevel(level)
        scan.setRT(45.0 * level)
        scan.setPrecursors([precursor] * (level - 1))
        scan.set_peaks((np.array(MZ), np.array(HEIGHTS, np.float32)))
        run.addSpectrum(scan)
    paths = str(tmp_path / "a.mzML"), str(tmp_path / "a.mzXML")
    pyopenms.MzMLFile().store(paths[0], run)
    pyopenms.MzXMLFile().store(paths[1], run)
    # Without a vocabulary of its own, pyteomics would look for one on the network.
    from psims.controlled_vocabulary import ControlledVocabulary, vendor

    vocabulary = ControlledVocabulary.from_obo(vendor._use_vendored_psims_obo())
    with mzml.MzML(paths[0], cv=vocabulary) as first, mzxml.read(paths[1]) as second:
        for spectra in (run, run[1], first, second):
            found = fragrules.annotate_spectra(spectra, rules=RULES)
            assert found.annotations.select("name", "rt").rows() == [("PG 16:0/18:1", 90)]
            assert found.warnings == []


@pytest.mark.parametrize(
    ("spectra", "message"),
    [
        ([], "none is given"),
        ("a.mgf", "give a file to annotate"),
        (None, "must be a dictionary"),
        ([PG, 3], r"spectra\[1\]: it is a int"),
        ([PG | {"mz": MZ[1:]}], "hold 4 and 5"),
        ([PG | {"mz": ["a"] * 5}], "as numbers"),
        ([PG | {"intensity": [np.nan] * 5}], "out of range"),
        ([PG | {"polarity": "sideways"}], "positive or negative"),
        ([PG | {"precursor_mz": "high"}], "precursor_mz is not a number"),
        ([PG | {"precursor_mz": None}], "precursor_mz"),
        ([{"precursor_mz": 700}], 'needs "mz" and "intensity"'),
    ],
)
def test_a_bad_spectrum_is_named(spectra, message):
    with pytest.raises(FragrulesError, match=message):
        fragrules.annotate_spectra(spectra, rules=RULES)


def test_rules_are_compiled_again_only_after_an_edit(tmp_path, monkeypatch):
    made, real = [], in_memory.Annotator
    monkeypatch.setattr(in_memory, "Annotator", lambda settings: made.append(1) or real(settings))
    rules = write(tmp_path / "own.yaml", PG_FILE)
    for _ in range(2):
        result = fragrules.annotate_spectra(PG, rules=rules)
    assert (names(result), len(made)) == (["PG 16:0/18:1"], 1)
    assert "replaces the standard set" in result.notes[0]
    write(rules, PG_FILE.replace("PG", "PX"))
    assert names(fragrules.annotate_spectra(PG, rules=rules)) == ["PX 16:0/18:1"]


def test_frames_serve_as_tables(frame, tmp_path):
    features = frame({"mz": [PG_PRECURSOR], "rt_s": [60.0], "s1": [900], "s2": [float("nan")]})
    result = fragrules.annotate(features, spectra=FIRST / "spectra.mgf", rules=RULES)
    path = write(tmp_path / "table.csv", f"mz,rt_s,s1,s2\n{PG_PRECURSOR},60,900,\n")
    expected = fragrules.annotate(path, spectra=FIRST / "spectra.mgf", rules=RULES)
    assert result.features.drop("source").equals(expected.features.drop("source"))
    assert result.features.select("species", "s1").rows() == [("PG 34:1", 900)]
    result.write(tmp_path / "out", report=False)
    labels = frame({"feature_id": ["pg"], "name": ["PG 16:0_18:1"]})
    judged = fragrules.evaluate(FIRST / "spectra.mgf", labels, rules=RULES)
    assert judged.spectra["outcome"].to_list() == ["chains"]
    areas = frame({"name": ["PC 34:1", "PC 31:1"], "a": [300.0, 100.0], "b": [50.0, 100.0]})
    standards = frame({"class": ["PC"], "name": ["PC 31:1"], "amount": [10]})
    amounts = quantify.process(areas, standards=standards, isotopes=False).amounts
    assert amounts.filter(name="PC 34:1").select("a", "b").row(0) == pytest.approx((30, 5))
    peaks = frame(pl.read_csv(FIRST / "srm-peaks.tsv", separator="\t").to_dict(as_series=False))
    named = targeted.classify(peaks, model=FIRST / "targeted-model.json").peaks
    assert named["identity"].to_list() == named["truth"].to_list()


def test_a_frame_serves_as_the_sheet_of_a_study(monkeypatch):
    monkeypatch.chdir(FIRST)
    sheet = pl.DataFrame({"file": ["a.mzML.gz"], "sample": ["first"]})
    with batch.Study(sheet, rules="lipidms", classes=["PI"], preset="orbitrap") as study:
        assert study.result().sample_names == ["first"]


def test_the_names_in_a_pandas_index_are_kept():
    pandas = pytest.importorskip("pandas")
    areas = pandas.DataFrame({"a": [3.0, 1.0], "b": [2.0, 1.0]}, ["PC 34:1", "PE 34:1"])
    assert set(quantify.process(areas).amounts["name"]) == {"PC 34:1", "PE 34:1"}


def test_a_table_converts_without_pyarrow_and_else_names_the_extra(monkeypatch):
    pytest.importorskip("pandas")
    result = fragrules.annotate_spectra(PG, rules=RULES)
    monkeypatch.setattr(pl.DataFrame, "to_pandas", None)
    monkeypatch.setattr(pl.DataFrame, "to_arrow", None)
    assert result.to_pandas("annotations")["name"].tolist() == ["PG 16:0/18:1"]
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(FragrulesError, match='the "pandas" extra'):
        result.to_pandas("annotations")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fragrules.annotate(3), "inputs must be a path or a list of them, not 3"),
        (lambda: fragrules.annotate([PG]), "inputs must be a path, not a dict"),
        (lambda: fragrules.annotate("a.mgf", progress=True), "progress must be a function"),
        (lambda: fragrules.annotate("a.mgf", in_source_rules=3), "in_source_rules must be"),
        (lambda: fragrules.annotate("a.mgf", rules=pl.DataFrame()), "not a DataFrame"),
        (lambda: fragrules.fragments(None), "name must be text"),
        (lambda: fragrules.fragments("PC 34:1", aduct="M+H"), "did you mean adduct"),
        (lambda: fragrules.evaluate("a.mgf"), "missing a required argument: 'labels'"),
        (lambda: fragrules.load(None), "folder must be a path"),
        (lambda: batch.process("a.csv", jobs="many"), "jobs must be a whole number"),
        (lambda: batch.export(3, "out"), "result must be"),
        (lambda: library.annotate_spectrum(700, [1], polarity="negative"), "a dictionary"),
    ],
)
def test_a_wrong_argument_is_our_error(call, message):
    with pytest.raises(FragrulesError, match=message):
        call()
