"""The layouts are constructed here, after the programs' own exports."""

import pytest

from fragrules import FragrulesError
from fragrules.io.srm_table import read_srm
from tests.builders import write

TARGETLYNX = (
    "Quantify Compound Summary Report\n\nCompound 1:  PC 34:1\n\n\tName\tTrace\tRT\tArea\n"
    "1\t+ctrl\t760.6 > 184.1\t5.5\t10\n2\tb\t760.6 > 184.1\t5.6\t20\n"
    "Compound 2:  PC 36:1\n\tName\tTrace\tRT\tArea\n1\t+ctrl\t788.6 > 184.1\t\t\n"
)
SCIEX = "Sample Name,Component Name,Area,Retention Time\n"


@pytest.mark.parametrize(
    "text",
    [
        TARGETLYNX,
        f"{SCIEX}+ctrl,760.6 / 184.1,10,5.5\nb,760.6 / 184.1a,20,5.6\n",
        "Compound Method,,,+ctrl,,Qualifier 1 Results,b,\n"
        "Name,Precursor Ion,Product Ion,RT,Area,Area,RT,Area\n"
        "PC 34:1,760.6,184.1,5.5,10,3,5.6,20\n",
        "sample,q1,q3,rt_s,area\n'+ctrl,760.6,184.1,330,10\nb,760.6,184.1,336,20\n",
        "Replicate,Precursor Mz,Product Mz,Retention Time (s),Area\n"
        "+ctrl,760.6,184.1,330,10\nb,760.6,184.1,336,20\n",
    ],
)
def test_each_layout_gives_the_same_peaks(tmp_path, text):
    peaks = read_srm(write(tmp_path / "a.txt", text)).peaks
    assert peaks["sample", "q1", "q3", "area"].rows() == [
        ("+ctrl", 760.6, 184.1, 10), ("b", 760.6, 184.1, 20),
    ]  # fmt: skip
    assert peaks["rt_min"].to_list() == pytest.approx([5.5, 5.6])


def test_skyline_marks_its_standards(tmp_path):
    text = (
        "Molecule Name,Replicate Name,Isotope Label Type,Standard Type,Precursor Mz,Product Mz,"
        "Retention Time\nA,s,light,,716.5,281.2,5\nA,s,heavy,,723.6,288.3,5\n"
        "B,s,light,Surrogate Standard,718.5,269.2,6\n"
    )
    peaks = read_srm(write(tmp_path / "a.csv", text)).peaks
    assert peaks["label", "is_internal_standard"].rows() == [
        ("A", False), ("A (heavy)", True), ("B", True),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{SCIEX}a,PC 34:1,10,5.5\n", "SCIEX .* Mass Info"),
        (TARGETLYNX.replace("Trace", "Type"), "TargetLynx .* Trace"),
        (TARGETLYNX.replace("Compound Summary", "Sample Summary"), "summary by compound"),
    ],
)
def test_an_export_without_what_is_needed_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(FragrulesError, match=message):
        read_srm(write(tmp_path / "a.txt", text))
