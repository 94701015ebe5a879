"""The layouts are constructed here, after the programs' own exports."""

import contextlib
import random

import pytest

from fragrules import FragrulesError
from fragrules.io.feature_table import read_feature_table
from fragrules.io.srm_table import read_srm
from fragrules.model.notes import Notes
from fragrules.model.settings import make_settings
from fragrules.signal.inputs import load_evidence
from tests.builders import slipped, write

ALIGNED = "Alignment ID,Average Rt(min),Average Mz,Adduct type,Average CCS,S/N average"
ROW = "7,10,760.5851,[M+H]+,286.1,55"
PROGENESIS = (
    ",,,,,,Normalised abundance,,Raw abundance,,,\n,,,,,,ko,wt,ko,wt,,\n"
    "Compound,Neutral mass (Da),m/z,Retention time (min),CCS (angstrom^2),Adducts,"
    "a,b,a,b,tag,Score\n"
    '7,759.5778,760.5851,10,286.1,"M+H, M+Na",9,9,1000,2000,,40\n'
)
LAYOUTS = {
    "MS-DIAL without titles": (
        ",,,,,,1,1,NA,NA\n,,,,,,Sample,Sample,NA,NA\n,,,,,,1,2,NA,NA\n,,,,,,1,1,Average,Stdev\n"
        f"{ALIGNED},a,b,1,1\n{ROW},1000,2000,1500,707\n"
    ),
    "MS-DIAL without its first rows": f"{ALIGNED},a,b,ko,ko\n{ROW},1000,2000,1500,707\n",
    "MS-DIAL with concentrations": (
        f",,,,,Unit,pmol,pmol,,Height,Height\n{ALIGNED},a,b,Lipid IS,a,b\n{ROW},1,2,PC,1000,2000\n"
    ),
    "Progenesis": PROGENESIS,
    "MetaboScape for GNPS": (
        "SHARED_NAME,FEATURE_ID,RT,PEPMASS,CCS,SIGMA_SCORE,ADDUCT,MaxIntensity,ko_MeanIntensity,a,b\n"
        "1,7,600,759.57782,286.1,3,ION=[M+H]+,2000,1500,1000,2000\n"
    ),
    "MetaboScape": (
        "RT [min],CCS (Å²),m/z meas.,M meas.,Ions,QC RSD [%],a,b\n"
        "10,286.1,760.5851,759.5778,[M+H]+,4,1000,2000\n"
    ),
    "Compound Discoverer": (
        "Calc. MW,m/z,RT [min],CCS,Reference Ion,Area (Max.),Area: a.raw (F1),Area: b.raw (F2),"
        "Norm. Area: a.raw (F1)\n759.5778,760.5851,10,286.1,[M+H]+1,2000,1000,2000,5\n"
    ),
    "XCMS Online": (
        "featureidx,mzmed,rtmed,npeaks,ko,maxint,mean1,sd1,ccs,polarity,a,b,peakgroup\n"
        "1,760.5851,600,2,2,50,1500,707,286.1,pos,1000,2000,1\n"
    ),
}


def read(tmp_path, text):
    notes = Notes()
    (tmp_path / "t.csv").write_text(text, encoding="utf-8")
    return read_feature_table(tmp_path / "t.csv", None, notes), notes


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_feature(tmp_path, layout):
    table, notes = read(tmp_path, LAYOUTS[layout])
    assert (table.mz[0], table.rt[0]) == (pytest.approx(760.5851, abs=1e-5), 600)
    assert table.stated["polarity", "ccs"].row(0) == (1, 286.1)
    assert table.areas.row(0, named=True) == {"a": 1000, "b": 2000}
    assert "the samples are a, b: 2 study samples, 0 blanks, 0 QCs" in notes.info


def test_blanks_and_qcs_leave_the_class_of_the_samples(tmp_path):
    titles = ",,,,,Class,1,1,1\n,,,,,File type,Sample,Blank,QC\n,,,,,Injection order,3,1,2\n"
    table, _ = read(tmp_path, f"{titles}{ALIGNED},a,b,c\n{ROW},1,2,3\n")
    assert [(s.group, s.kind, s.order) for s in table.samples] == [
        ("1", "sample", 3), ("blank", "blank", 1), ("qc", "qc", 2),
    ]  # fmt: skip


@pytest.mark.parametrize("peaks", ["184.07:9 86.1:2", "184.07 9;86.1 2"])
def test_a_peak_list_of_msdial_has_spectra_charges_and_isotopes(tmp_path, peaks):
    path = write(
        tmp_path / "run.txt",
        "PeakID\tRT left(min)\tRT (min)\tPrecursor m/z\tHeight\tArea\t"
        "Adduct\tIsotope\tMSMS spectrum\n"
        f"1\t9.9\t10\t760.5851\t5\t50\t[M+H]+\tM + 0\t{peaks}\n"
        "2\t9.9\t10\t762.5918\t1\t10\t[M+H]+\tM + 2\t\n3\t9.9\t10\t700\t1\t9\t[M+2H]2+\t0\tnull\n",
    )
    (found,) = load_evidence(path, make_settings())
    assert found.features["intensity", "polarity", "charge", "isotope", "isotope_of"].rows() == [
        (50, 1, 0, 0, None), (10, 1, 0, 2, "1"), (9, 1, 2, 0, None),
    ]  # fmt: skip
    assert found.fragments["mz"].to_list() == [86.1, 184.07]


def test_a_spectrum_of_progenesis_names_its_feature_in_the_comment(tmp_path):
    msp = "Name: Unknown\nCharge: 2+\nPrecursorMZ: 760.5851\nComment: 7\nNum Peaks: 1\n184.07 9\n"
    files = write(tmp_path / "t.csv", PROGENESIS), write(tmp_path / "s.msp", msp)
    (found,) = load_evidence(files[0], make_settings(), files[1:])
    assert (found.fragments["mz"].to_list(), found.features["charge"][0]) == ([184.07], 2)
    assert found.table.groups == {"a": "ko", "b": "wt"}


def test_the_peaks_of_several_runs_are_joined_and_isomers_stay_apart(tmp_path):
    table, _ = read(
        tmp_path,
        "Ion,Charge,m/z,RT [min],FWHM [min],Area,Study File ID\n"
        "[M+H]+1,1,760.5851,10,0.1,900,F1\n[M+H]+1,1,760.5855,10.03,0.1,800,F2\n"
        "[M+H]+1,1,760.5851,10.3,0.1,70,F2\n[M-H]-1,-1,760.5851,10,0.1,5,F2\n",
    )
    assert table.areas.rows() == [(900, 800), (None, 70), (None, 5)]
    assert table.stated["polarity"].to_list() == [1, 1, -1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("mz,rt,into,sample\n700,300,1,1\n700,301,1,2\n", "names 2 samples.*featureValues"),
        ("Molecular Weight,RT [min],Area: a.raw (F1)\n700,3,1\n", 'Compound Discoverer.*"m/z"'),
        ("Alignment ID,Average Rt(min),Quant mass,a\n1,3,73,1\n", "MS-DIAL's GC-MS"),
        ("LipidIon,CalcMz,Rt\nPC(34:1)+H,760.5851,3\n", "LipidSearch.*mzML"),
        ("sample,q1,q3,rt_min\na,700,184,3\n", "fragrules targeted"),
        ("MTD\tmzTab-version\t2.0.0-M\n", "this is mzTab"),
        (PROGENESIS.split("\n", 2)[2], "Progenesis.*Raw abundance"),
        (PROGENESIS.replace("Normalised", ",Normalised"), "Progenesis.*have moved"),
        (PROGENESIS.replace(",Normalised", "Normalised"), "Progenesis.*have moved"),
    ],
)
def test_a_known_layout_that_cannot_be_used_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(FragrulesError, match=message):
        load_evidence(write(tmp_path / "t.csv", text), make_settings(polarity="positive"))


def test_a_thousand_and_one_samples(tmp_path):
    names = [f"s{number}" for number in range(1001)]
    table, _ = read(tmp_path, f"mz,rt_s,{','.join(names)}\n700,300{',1' * 1001}\n")
    assert table.areas.columns == names


NAMES = [
    "a", "b 2", "Sample", "*", "^s.*$", "+ctrl", "-80C", "1", "é", "X", "score", "rank", "QC", "z",
    "Q1", "Q3", "mean1", "area", "ccs", "a", "name", "RT (min)", "it's", "id", "", "Blank",
]  # fmt: skip


def random_table(rng):
    """Returns the text, the samples' names, and each row's m/z."""
    names = rng.sample(NAMES, rng.randint(1, 4))
    masses = [400.5 + 10 * row for row in range(rng.randint(2, 6))]
    head, sample = rng.choice(
        [
            (["mz", "rt_s"], "{}"),
            (["mzmed", "rtmed"], "{}"),
            (["row m/z", "row retention time"], "{} Peak area"),
            (["Average Mz", "Average Rt(min)", "Alignment ID", "S/N average"], "{}"),
        ]
    )
    rows = [[*head, *map(sample.format, names), "comment"]]
    for mz in masses:
        areas = [str(rng.randint(100, 999)) for _ in names]
        rows.append([str(mz), "200.5", *["1"] * (len(head) - 2), *areas, "fine"])
    return slipped(rng, rows), names, masses


@pytest.mark.parametrize("seed", range(4))
def test_no_table_loses_a_row_or_a_sample_without_a_message(tmp_path, seed):
    rng, accepted = random.Random(seed), 0
    for _ in range(100):
        text, names, masses = random_table(rng)
        with contextlib.suppress(FragrulesError):
            table, notes = read(tmp_path, text)
            accepted += 1
            assert set(table.mz.tolist()) >= set(masses), text
            told = [word for note in notes.info + notes.warnings for word in note.split(": ")]
            told = {name for part in told for name in part.split(", ")}
            assert {*filter(None, names)} <= {*table.areas.columns, *told}, text
    assert accepted > 30


def test_real_exports_are_read_or_refused_by_name(data):
    sizes = {
        "compound_discoverer.csv.gz": 9, "lipydomics_ccs.csv": 20, "msdial5_no_spectra.csv": 4,
        "msdial_lipids_neg.txt": 72, "msdial_peak_list.txt": 1, "msdial_two_blocks.csv.gz": 7,
        "mzmine4_tims.csv.gz": 2, "mzmine_modular_workshop.csv": 2,
        "xcms_diffreport_lipids_neg.csv": 14,
    }  # fmt: skip
    for name, samples in sizes.items():
        notes = Notes()
        table = read_feature_table(
            data / "features" / name, "minutes" if "ccs" in name else None, notes
        )
        assert (table.areas.width, notes.warnings) == (samples, []), name
        if name.startswith("compound"):  # every one of its rows has an area
            assert sum(table.areas.count().row(0)) == 32760
    for name, samples in (
        ("masshunter_compound_table.csv.gz", 50), ("sciex_transitions_in_names.txt.gz", 61),
        ("targetlynx.txt.gz", 51), ("mrmhub_steroids.csv.gz", 20),
    ):  # fmt: skip
        peaks = read_srm(data / "srm" / name).peaks
        assert peaks["sample"].n_unique() == samples and not peaks["is_internal_standard"].all()
    with pytest.raises(FragrulesError, match="LIQUID"):
        load_evidence(data / "runs" / "liquid_nist_qc_pos_dda_results.tsv", make_settings())


def test_a_column_added_to_an_alignment_is_no_sample(tmp_path):
    table, notes = read(
        tmp_path,
        ",,,,,Class,ko,wt,\n,,,,,File type,Sample,Sample,\n"
        f"{ALIGNED},a,b,b over a\n{ROW},10,20,2\n",
    )
    assert table.areas.columns == ["a", "b"]
    assert "not read as samples: b over a" in notes.warnings[0]
    with pytest.raises(FragrulesError, match="the columns were reordered"):
        read(tmp_path, "a,S/N average,Average Mz,Average Rt(min),Alignment ID\n9,55,760.5,10,7\n")
