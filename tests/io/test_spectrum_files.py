import numpy as np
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
        ("a.mgf", MGF.replace("=90", "=84.5-95.5").encode()),
        *(
            ("a.mgf", MGF.replace(old, new).encode())
            for old, new in [
                ("RTINSECONDS=90", "RTINSECONDS=88,92"),
                ("RTINSECONDS=90", "RTINSECONDS[0]=90"),
                ("747.5\nCHARGE=1-", "747.5 1000 1-"),
                ("CHARGE=1-", "CHARGE=1+\nION=[M-H]-"),
                ("CHARGE=1-", "IONMODE=N"),
                ("CHARGE=1-", "POLARITY=ESI-"),
                (
                    "BEGIN IONS",
                    "BEGIN IONS\nMSLEVEL=1\nPEPMASS=747.5\n747.5 9\nEND IONS\nBEGIN IONS",
                ),
                (
                    "BEGIN IONS\nTITLE=a\nPEPMASS=747.5\nCHARGE=1-\nRTINSECONDS=90",
                    "CHARGE=1+, 2+ and 3+\nBEGIN IONS\nTITLE=-MS2(747.5), 40.0eV, 1.5min #12\n"
                    "PEPMASS=747.5\nRTINSECONDS=0",
                ),
            ]
        ),
        *(
            ("a.msp", MSP.replace(old, new).encode())
            for old, new in [
                (PEAKS, "281.25 100, 255.23 40\n"),
                (PEAKS, "(281.25 100) (255.23 40)\n"),
                (PEAKS, "281.25:100 255.23:40\n"),
                (PEAKS, f"{PEAKS}Name: b\nPrecursorMZ: 747.5,281.25\nNum Peaks: 1\n99 1\n"),
                (PEAKS, f"{PEAKS}Name: b\nSpectrum_type: MS1\nPrecursorMZ: 7\nNum Peaks: 0\n"),
                ("PrecursorMZ: 747.5", "Comment: Spec=Consensus Parent=747.5"),
                ("PrecursorMZ: 747.5\nPrecursor_type: ", "Synon: $:04747.5\nSynon: $:03"),
            ]
        ),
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
        ("a.mgf", MGF.replace("255.23 ", "2552300 "), "a.mgf:7: the m/z in .* is out of range"),
        ("a.mgf", MGF.replace("TITLE=a", "MSLEVEL=3"), "1 MS3 spectra, but no MS2"),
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


@pytest.mark.parametrize(
    ("name", "text", "polarity", "charge"),
    [
        ("a.mgf", MGF.replace("CHARGE=1-", "CHARGE=1+\nIONMODE=N/A"), 1, 0),
        ("a.mgf", MGF.replace("747.5", "747.5 1000 2-"), -1, 2),
        ("a.mgf", MGF.replace("CHARGE=1-", "CHARGE=1-\nIONMODE=positive"), 0, 0),
        ("a.mgf", "CHARGE=2+ and 3+\n" + MGF.replace("CHARGE=1-\n", ""), 0, 0),
        ("a.msp", MSP.replace("[M-H]-", "[M-2H]2-"), -1, 2),
        ("a.ms2", MS2.replace("Z\t1", "Z\t2"), 0, 2),
        ("a.ms2", MS2.replace("Z\t1", "Z\t2\t1\nZ\t3"), 0, 0),
    ],
)
def test_polarity_and_charge_wherever_they_are_stated(tmp_path, name, text, polarity, charge):
    (header,) = read_spectra(write(tmp_path / name, text)).headers
    assert (header.polarity, header.charge) == (polarity, charge)


def test_each_precursor_gets_the_peaks_and_other_fields_are_accounted_for(tmp_path):
    text = MGF.replace("TITLE=a", "PEPMASS=748.1 5\nCCS=268.4\nRTINSECONDS[1]=-1\nLAMP=on")
    found = evidence(write(tmp_path / "a.mgf", text.replace("RTINSECONDS=90\n", "")))
    assert found.features.select("mz", "rt", "ccs", "scan_id").rows() == [
        (748.1, None, 268.4, "index=0"), (747.5, None, 268.4, "index=0"),
    ]  # fmt: skip
    assert found.fragments["feature"].to_list() == [0, 0, 1, 1]
    assert "these fields are not used: LAMP" in found.notes.info


def test_profiles_are_centroided_and_close_centroids_are_kept(tmp_path):
    mz = np.concatenate([np.arange(255.2, 255.27, 0.003), np.arange(281.22, 281.28, 0.003)])
    height = sum(
        top * np.exp(-(((mz - at) / 0.008) ** 2)) for at, top in ((255.233, 40), (281.2486, 99))
    )
    text = mgf_text(747.5, dict(zip(mz.round(4), height.round(2), strict=True)), "1-")
    found = evidence(
        write(tmp_path / "a.mgf", text + mgf_text(747.5, {184.07: 9, 184.12: 5}, "1-"))
    )
    assert found.fragments["mz"].to_list() == pytest.approx(
        [255.233, 281.2486, 184.07, 184.12], abs=3e-4
    )
    assert "profiles" in found.notes.warnings[0]
