"""The readers of libraries, targets and options."""

import pytest

from fragrules.base.errors import InputError
from fragrules.io.file_names import FileNames
from fragrules.io.library_csv import read_library
from fragrules.io.peak_list import read_peak_list
from fragrules.io.targets import read_targets
from fragrules.library.options import choose
from fragrules.library.shelf import Shelf
from fragrules.model.notes import Notes

GOOD = "X,[M+H]+,a\nOne,300.25,120.5\nTwo,310.25,0\nscores,0.25,0.75\n"


@pytest.mark.parametrize(
    "text",
    [
        GOOD,
        GOOD.replace(",", ";").replace(".", ","),
        GOOD.replace(",0\n", ",NA\n").replace("scores", "scoress"),
        "My library,,\n" + GOOD.replace(",0\n", ",\n\n"),
        GOOD.replace("\n", ",\r\n").replace("scores", "w"),
    ],
)
def test_spellings_of_one_library(write, text):
    read = read_library(write("x.csv", text))
    assert (read.group, read.ions, read.charge) == ("X", ["[M+H]+", "a"], 1)
    assert read.names.to_list() == ["One", "Two"]
    assert read.mz.tolist() == [[300.25, 120.5], [310.25, 0]]
    assert read.weights.tolist() == [0.25, 0.75]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("scores,0.25,0.75\n", "", "3: the last row must hold the weights"),
        ("120.5", "12o.5", '2: column "a" needs a number'),
        ("120.5", "inf", '2: column "a" needs a number'),
        ("120.5", "-120.5", "2: an m/z is negative"),
        (",120.5", "", "2: 2 cells stand under 3 headers"),
        ("Two,", "Two,5,", "3: 4 cells stand under 3 headers"),
        ("Two,310.25", "scores,0.5", "3: the entry has no parent"),
        ("Two", "", "3: the entry has no name"),
        ("0.75", "-0.75", "4: each ion needs a weight"),
        ("0.75", "", "4: each ion needs a weight"),
        ("X,", "[M+Na]+,", "1: a library's first column holds names"),
        ("[M+H]+", "parent", "1: a library's second header"),
        ("One,300.25,120.5\nTwo,310.25,0\n", "", "2: a library needs"),
    ],
)
def test_a_malformed_library_is_reported_by_file_and_line(write, old, new, message):
    with pytest.raises(InputError, match=f"x.csv:{message}"):
        read_library(write("x.csv", GOOD.replace(old, new)))


def test_a_large_library_is_checked_when_its_polarity_is_searched(write, tmp_path):
    write("big.csv", GOOD.replace("Two,310.25,0\n", "Two,310.25,0\n" * 3000 + "Bad,x,0\n"))
    shelf = Shelf([tmp_path], choose(None, None, {})[0])
    assert shelf.index(-1) is None
    with pytest.raises(InputError, match=r"big.csv:3003"):
        shelf.index(1)


def test_xcms_options_become_peak_settings(write):
    rows = "ppm.tol,20,\nnoise,300,\nsnthresh,4,\npeakwidth(min;max),2,30\nprefilter(k;i),5,100\n"
    path = write("o.csv", f"centWave_parameters,Option1,Option2\n{rows}")
    settings, _ = choose(None, path, {"ms2.min_height": 7})
    own = settings.ms1
    assert (str(own.mz_tolerance), own.min_height, own.signal_to_noise) == ("20ppm", 300, 4)
    assert (own.min_width, own.max_width, own.min_points) == (2, 30, 5)
    assert (settings.ms2.min_height, settings.ms2.min_points) == (7, 5)
    for bad in ("nois,1,", "peakwidth,5,", "peakwidth,5,2", "ppm,0,"):
        with pytest.raises(InputError, match=r"o.csv:2"):
            choose(None, write("o.csv", f"centWave_parameters,Option1,Option2\n{bad}\n"), {})


def test_metaboannotators_own_tables_load(data):
    targets = read_targets(data / "libraries/targetTable.csv", None, Notes())
    assert targets.height == 6
    assert targets.row(0) == ("target1", 286.1441922, 40.77069392, "Lipid_Positive_QC", 2)
    assert choose(None, data / "libraries/XCMS_options.csv", {})[0].ms1.max_width == 20


def test_times_of_targets(write):
    def times(header):
        return read_targets(write("t.csv", f"mz,{header}\n300,2\n"), None, Notes())["rt"].to_list()

    assert (times("feature.rt"), times("rt_min")) == ([2], [120])
    with pytest.raises(InputError, match="may be minutes"):
        times("rt")


def test_the_methods_tolerances_yield_to_stated_ones(write):
    assert str(choose(None, None, {})[0].precursor_tolerance) == "25ppm"
    assert str(choose(None, None, {"preset": "orbitrap"})[0].precursor_tolerance) != "25ppm"
    config = write("c.yaml", "settings: {precursor_tolerance: 7ppm}\nlibrary: {max_rank: 2}\n")
    settings, options = choose(config, None, {})
    assert (str(settings.precursor_tolerance), str(settings.fragment_tolerance)) == (
        "7ppm",
        "0.01Da",
    )
    assert options.max_rank == 2


@pytest.mark.parametrize(
    "text",
    ["70.5 10.5\n85.25  3\n", "mz,intensity\n70.5,10.5\n85.25,3\n", "70,5\t10,5\n85,25\t3\n",
     '"V1" "V2"\n70.5 10.5\n85.25 3\n', "intensity;m/z\n10,5;70,5\n3;85,25\n",
     "70.5, 10.5\n85.25, 3\n", "70,5 10,5\n85,25 3\n"],
)  # fmt: skip
def test_two_column_spectra(write, text):
    mz, intensity = read_peak_list(write("s.txt", text))
    assert (mz.tolist(), intensity.tolist()) == ([70.5, 85.25], [10.5, 3])


@pytest.mark.parametrize(
    "text", ["70.5,1\n80.5,x\n", "70.5,1\n80.5,-1\n", "mz,i\n1,70.5,1\n", "mz,i\nx,1\n70,1\n"]
)
def test_bad_two_column_spectra(write, text):
    with pytest.raises(InputError, match=r"s.txt:2"):
        read_peak_list(write("s.txt", text))


def test_file_names_are_safe_and_distinct():
    names = FileNames()
    texts = ["../../x", "X", "C:\\a/b", "NUL", "..", "-rf", "é" * 300, "x_2"]
    assert [names.take(text, ".csv") for text in texts] == [
        "x.csv", "X_2.csv", "C_a_b.csv", "NUL_entry.csv", "_entry.csv", "rf.csv",
        "é" * 50 + ".csv", "x_2_2.csv",
    ]  # fmt: skip
