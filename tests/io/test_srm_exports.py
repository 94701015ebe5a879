"""The layouts are constructed here, after the programs' own exports."""

import contextlib
import random
import re

import pytest

from fragrules import FragrulesError
from fragrules.io.srm_table import read_srm
from tests.builders import slipped, write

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


def test_a_row_without_names_makes_no_standards_and_a_total_is_no_peak(tmp_path):
    text = (
        "feature_name,internal_standard,raw_data_filename,precursor_mz,product_mz,rt_apex\n"
        ",,,m/z,m/z,min\nPC 34:1,PC 34:1,a 1,760.6,184.1,5.5\n"
        "PC\u00a034:1,PC 34:1,a\u00a01,760.6,184.1,5.9\nTotal,,,1521.2,368.2,11.4\n"
    )
    peaks = read_srm(write(tmp_path / "a.csv", text)).peaks
    assert (
        peaks["sample", "label", "is_internal_standard"].rows() == [("a 1", "PC 34:1", False)] * 2
    )


@pytest.mark.parametrize("seed", range(4))
def test_no_export_loses_a_peak_without_a_message(tmp_path, seed):
    rng, accepted = random.Random(seed), 0
    headers = [
        ["sample", "label", "q1", "q3", "rt_min", "area"],
        ["Replicate", "Molecule", "Precursor Mz", "Product Mz", "Retention Time", "Area"],
        ["raw_data_filename", "feature_name", "precursor_mz", "product_mz", "rt_apex", "area"],
        ["Sample Name", "Component Name", "Precursor Mass", "Fragment Mass", "Retention Time",
         "Area"],
    ]  # fmt: skip
    for _ in range(40):
        names = rng.sample(["a", "Sample", "*", "^s.*$", "+ctrl", "1", "Total", "NA", "q1"], 4)
        rows = [[name, "PC 34:1", "760.6", "184.1", "5.5", "100"] for name in names]
        text = slipped(rng, [rng.choice(headers), *rows])
        with contextlib.suppress(FragrulesError):
            table = read_srm(write(tmp_path / "a.txt", text))
            accepted += 1
            left_out = sum(map(int, re.findall(r"left out (\d+) row", table.notes.info[0])))
            assert set(table.peaks["sample"]) <= set(names), text
            assert table.peaks.height + left_out >= len(names), text
    assert accepted > 15
