import polars as pl
import pytest

from fragrules import targeted
from fragrules.base.errors import InputError
from fragrules.io.srm_table import read_srm

SCIEX = """Sample Index\tSample Name\tIS\tComponent Name\tMass Info\tArea\tRetention Time
1\tQC\tTRUE\tStd\t568.1 / 264.3\t900\t17.05
1\tQC\tFALSE\tA\tADC\t10\t11.2
1\tQC\tFALSE\tB\t650.6 / 264.3\tN/A\tN/A
2\tQC\tFALSE\tB\t650.6 / 264.3\t70\t27.17
"""
MASSHUNTER = """\
Sample,,A Method,A Results,,Qualifier (1 -> 2) Results,B (ISTD) Results,B (ISTD) Method
Name,Type,Transition,RT,Area,RT,RT,Transition
one,Sample,408.3 -> 113.0,3.4,71,9.9,3.5,440.3 -> 60.1
two,Sample,408.3 -> 113.0,,,9.9,3.6,440.3 -> 60.1
"""
MRMKIT = """feature_name\tinternal_standard\traw_data_filename\tprecursor_mz\tproduct_mz\trt_apex
A\tS\tone.mzML\t668.6\t369.3\t7.3
S\tS\tone.mzML\t675.7\t369.3\t7.2
"""
SKYLINE = """Molecule;Replicate Name;Precursor Mz;Product Mz;Retention Time;Area
PE 32:0;S1;692,5;551,5;4,02;13540
PE(d7);S1;711,6;570,5;#N/A;#N/A
"""
KEY = ("sample", "label", "q1", "q3", "rt_min", "is_internal_standard")


def saved(tmp_path, text, name="peaks.txt"):
    (tmp_path / name).write_text(text)
    return tmp_path / name


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (SCIEX, [("QC (1)", "Std", 568.1, 264.3, 17.05, True),
                 ("QC (2)", "B", 650.6, 264.3, 27.17, False)]),
        (MASSHUNTER, [("one", "A", 408.3, 113.0, 3.4, False),
                      ("one", "B (ISTD)", 440.3, 60.1, 3.5, True),
                      ("two", "B (ISTD)", 440.3, 60.1, 3.6, True)]),
        (MRMKIT, [("one.mzML", "A", 668.6, 369.3, 7.3, False),
                  ("one.mzML", "S", 675.7, 369.3, 7.2, True)]),
        (SKYLINE, [("S1", "PE 32:0", 692.5, 551.5, 4.02, False)]),
        ("sample,q1,q3,rt_s\ns,500,184,90\nTotal,500,184,90\n",
         [("s", None, 500, 184, 1.5, False)]),
    ],
    ids=["sciex", "masshunter", "mrmkit", "skyline", "seconds"],
)  # fmt: skip
def test_each_export_is_read_and_so_is_our_own_copy_of_it(tmp_path, text, rows):
    result = targeted.find_artifacts(saved(tmp_path, text))
    assert result.peaks.select(KEY).rows() == rows
    result.write(tmp_path / "out", report=False)
    assert read_srm(tmp_path / "out" / "peaks.tsv").peaks.select(KEY).rows() == rows


def test_rows_without_a_peak_and_odd_cells_are_counted(tmp_path):
    notes = read_srm(saved(tmp_path, SCIEX)).notes
    assert "1 row(s) without a peak; left out 1 row(s) without a transition" in notes.info[0]
    assert '"ADC" in line 3' in notes.warnings[0]


def test_tables_that_share_sample_names_are_kept_apart(tmp_path):
    table = read_srm([saved(tmp_path, SKYLINE, name) for name in ("a.csv", "b.csv")])
    assert table.peaks["sample"].to_list() == ["S1 (a.csv)", "S1 (b.csv)"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "no SCIEX, MassHunter"),
        ("sample,q1,q3,rt_min\n", "header but no rows"),
        ("sample,q1,q3,rt\ns,500,184,90\n", 'no column is named "rt_min"'),
        ("sample,q1,q3,rt_min\ns,500,184,\n", "no row has both"),
        ("sample,q1,q3,rt_min\ns,500,184,2 min\n", '"2 min" in line 2 is no number'),
        ("sample,q1,q3,rt_min\n,500,184,2\n", ":2: this peak has no sample name"),
        ("sample,q1,q3,rt_min,is_internal_standard\ns,500,184,2,maybe\n", ":2: .*true or false"),
        ("sample,q1,q3,rt_min,rt_min\ns,500,184,2,3\n", "2 columns are named"),
    ],
)
def test_bad_tables_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_srm(saved(tmp_path, text))


@pytest.mark.parametrize(
    ("name", "samples", "first"),
    [
        ("sciex_blood.txt", 3, ("Sample_1", "346.6", 346.6, 264.3, 11.6387581, False)),
        ("sciex_brain.txt", 3, ("Sample_1", "Sph", 300.3, 282.2, 12.41147616, False)),
        ("masshunter_wide.csv", 58, ("016_TQC_TQC01", "CE 16:0", 642.6, 369.3, 7.16, False)),
        ("masshunter_detailed.csv", 65,
         ("006_EBLK_Extracted Blank+ISTD01", "S1P d16:1 [M>113]", 408.3, 113, 3.422, False)),
        ("mrmkit.tsv", 499,
         ("Longit_BLANK-01 (Eluent A).mzML", "CE 18:1", 668.6, 369.3, 7.295, False)),
        ("skyline.csv", 58, ("S1A", "PE 32:0", 692.5, 551.5, 4.02, False)),
    ],
)  # fmt: skip
def test_real_exports(data, name, samples, first):
    peaks = read_srm(data / "srm" / name).peaks
    assert (peaks["sample"].n_unique(), peaks.select(KEY).row(0)) == (samples, first)
    assert peaks["is_internal_standard"].any()
    assert peaks["area"].dtype == pl.Float64
