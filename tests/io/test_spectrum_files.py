import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pyteomics import mgf

from fragrules.base.errors import InputError
from fragrules.io.spectra import spectra_evidence
from fragrules.io.spectrum_files import read_spectra
from tests.builders import mgf_text, write

PEAKS = "281.25 100\n255.23 40\n"
MGF = f"BEGIN IONS\nTITLE=a\nPEPMASS=747.5\nCHARGE=1-\nRTINSECONDS=90\n{PEAKS}END IONS\n"
MSP = (
    "Name: a\nPrecursorMZ: 747.5\nPrecursor_type: [M-H]-\nRetentionTime: 1.5 min\n"
    f"Num Peaks: 2\n{PEAKS}"
)
MS2 = f"H\tx\nS\t7\t7\t747.5\nI\tRTime\t1.5\nZ\t1\t747.5\n{PEAKS}"


def evidence(path, polarity=0):
    return spectra_evidence(read_spectra(path), path.name, polarity)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.mgf", MGF.encode()),
        ("a.MGF", MGF.lower().replace("\n", "\r\n").encode("utf-16")),
        ("a.mgf", ("# note\nCOM=é\n\n" + MGF.replace(" 100", "\t 100  1-")).encode("cp1252")),
        ("a.mgf", MGF.replace(".", ",").encode("utf-8-sig")),
        ("a.mgf", MGF.replace("CHARGE=1-", "CHARGE=1+\nIONMODE=Negative").encode()),
        ("a.mgf", MGF.replace("RTINSECONDS=90", "RETENTION_TIME=1.5 min").encode()),
        ("a.mgf", MGF.replace("=90", "=90-95.5").encode()),
        ("a.msp", MSP.encode()),
        ("a.msp", MSP.upper().replace("100\n255.23 40", '100 "x; y"; 255.23 40;').encode()),
        ("a.ms2", MS2.encode()),
    ],
)
def test_one_spectrum_in_many_forms(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    found = evidence(tmp_path / name, -1 if name.endswith("ms2") else 0)
    assert found.features.select("mz", "rt", "polarity").rows() == [(747.5, 90, -1)]
    assert found.fragments.select("mz", "intensity").rows() == [(255.23, 40), (281.25, 100)]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.mgf", MGF + MGF[:-12], "a.mgf:9: the file is truncated"),
        ("a.mgf", MGF.replace("255.23 40", "255.23"), "a.mgf:7: expected an m/z and an intensity"),
        ("a.mgf", MGF.replace("747.5", "x"), "a.mgf:3: PEPMASS is not a number"),
        ("a.mgf", MGF + "100 1\n", "a.mgf:9: a peak stands outside"),
        ("a.mgf", MGF.replace("CHARGE=1-", "CHARGE=1"), "--polarity"),
        ("a.mgf", MSP, "not MGF"),
        ("a.msp", MSP.removesuffix("255.23 40\n"), "a.msp:5: 2 peaks are announced, but 1 follow"),
        ("a.msp", MSP.replace("PrecursorMZ", "MW"), "no spectrum has a precursor"),
        ("a.ms2", MS2, "--polarity"),
        ("a.ms2", "\x1f\n" + MS2, "a.ms2:1: expected"),
    ],
)
def test_refusals(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        evidence(write(tmp_path / name, text))


def test_a_time_without_a_unit_is_left_out_aloud(tmp_path):
    found = evidence(write(tmp_path / "a.msp", MSP.replace(" min", "")))
    assert found.features["rt"].to_list() == [None]
    assert "--rt-unit" in found.notes.warnings[0]


def test_mixed_polarities_and_repeated_titles(tmp_path):
    path = write(tmp_path / "a.mgf", "".join(mgf_text(500, {100: 1}, c) for c in ("1+", "1-", "")))
    found = evidence(path)
    assert found.features.select("feature_id", "polarity").rows() == [
        ("a", 1),
        ("a #2", -1),
        ("a #3", 0),
    ]
    assert "1 spectra are not searched" in found.notes.warnings[0]
    assert evidence(path, -1).features["feature_id"].to_list() == ["a #2", "a #3"]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=300)
@given(
    st.sampled_from([("a.mgf", MGF), ("a.msp", MSP), ("a.ms2", MS2)]),
    st.integers(0, 110),
    st.integers(0, 15),
    st.text("=:;\n\t -+.,e19S", max_size=5),
)
def test_a_damaged_file_is_read_or_refused(tmp_path, case, start, cut, inserted):
    name, text = case
    try:
        found = evidence(write(tmp_path / name, text[:start] + inserted + text[start + cut :]), -1)
    except InputError as error:
        assert name in str(error)
    else:
        assert (found.features["mz"] > 0).all()


def test_a_real_mgf_agrees_with_pyteomics(data):
    path = data / "runs" / "lipidex_hap1_blank.mgf"
    ours, theirs = read_spectra(path), list(mgf.read(str(path), use_index=False))
    assert [h.precursor for h in ours.headers] == [s["params"]["pepmass"][0] for s in theirs]
    assert ours.mz.tolist() == [mz for s in theirs for mz in s["m/z array"]]


def test_real_ms2_and_msp(data):
    path = data / "runs" / "lipidmatch_plasma_neg.ms2"
    assert len(read_spectra(path).headers) == path.read_text().count("\nS\t")
    path = data / "features" / "ramclustr_spectra.msp"
    assert len(read_spectra(path).headers) == path.read_text().count("NAME:")
