"""The sources of pseudo-spectra, targets and retention windows."""

import polars as pl
import pytest

from fragrules import FragrulesError, library
from fragrules.io.mzml_writer import write_mzml
from fragrules.simulation.instrument import Instrument, acquire

CLUSTERS = """NAME:C1
IONMODE:Positive
RETENTIONTIME:100.4
Num Peaks:3
300.2 900
301.2034 200
250.1 500

NAME:C2
IONMODE:Positive
RETENTIONTIME:140
Num Peaks:2
300.2 50
120.05 70
"""
FEATURES = """"","mzmed","rtmed","npeaks","s1","s2"
"FT1",300.2,100,2,900,800
"FT2",301.2034,100,2,200,190
"FT3",250.1,101,2,500,400
"FT4",180.1,103,2,50,40
"FT5",300.2,140,2,50,60
"""


def calls(result):
    return {
        round(mz, 1): (name, isotope, ion, pytest.approx(score))
        for mz, name, isotope, ion, score in result.annotations.select(
            "mz", "name", "isotope", "ion", "score"
        ).rows()
    }


def test_all_ion_data_at_the_highest_energy(runs, shelf):
    alpha = 0.5 + 0.5 * (0.4 + 0.3 + 0.2 / 2)
    assert calls(library.annotate(runs / "aif.mzML", libraries=shelf)) == {
        300.2: ("Alpha", 0, "[M+H]+", alpha),
        301.2: ("Alpha", 1, "[M+H]+", alpha),
        250.1: ("Alpha", 0, "a", alpha),
        410.3: ("Beta", 0, "[M+H]+", 0.5 + 0.5 * 0.3),
    }


def test_a_chosen_energy_and_correlation(runs, shelf):
    found = calls(library.annotate(runs / "aif.mzML", libraries=shelf, energy=20))
    assert (found[300.2][3], found[410.3][3]) == (0.5 + 0.5 * (0.1 + 0.4), 0.5 + 0.5 * 0.5)
    lax = calls(library.annotate(runs / "aif.mzML", libraries=shelf, coelution=-1))
    assert lax[300.2][3] == 0.5 + 0.5 * 0.9
    with pytest.raises(FragrulesError, match="energy 30; found 20, 40"):
        library.annotate(runs / "aif.mzML", libraries=shelf, energy=30)


@pytest.mark.parametrize(("name", "mode"), [("ms1.mzML", None), ("aif.mzML", "ms1")])
def test_ms1_data_by_in_source_fragments(runs, shelf, name, mode):
    result = library.annotate(runs / name, libraries=shelf, mode=mode)
    assert calls(result)[300.2] == ("Alpha", 0, "[M+H]+", 0.5 + 0.5 * (0.1 + 0.4))
    levels = dict(result.annotations.select("name", "level").rows())
    assert levels == {"Alpha": "species", "Beta": "precursor"}


@pytest.mark.parametrize(("mode", "windows"), [("dda", 1), ("dia", 8)])
def test_isolation_keeps_the_fragments_of_coeluting_parents_apart(tmp_path, shelf, mode, windows):
    sample = pl.DataFrame(
        {"mz": [300.2, 900.5], "rt": 50.0, "height": 1e6, "charge": 1, "carbons": 20}
        | {"fragments": [[250.1], [180.1]], "shares": [[0.5], [0.5]]}
    )
    instrument = Instrument(mode, seconds=100, windows=windows, noise_points=30)
    write_mzml(acquire(sample, instrument, 1), tmp_path / "run.mzML")
    result = library.annotate(tmp_path / "run.mzML", libraries=shelf)
    assert set(result.evidence["rule"]) == {"[M+H]+", "a"}


def test_clusters_with_a_feature_table(write, shelf):
    clusters, table = write("rc.msp", CLUSTERS), write("xcms.csv", FEATURES)
    found = library.annotate(clusters, features=table, libraries=shelf).annotations
    first = pytest.approx(0.5 + 0.5 * (0.1 + 0.4 + 0.3 / 2))
    assert found.select("feature_id", "isotope", "ion", "score").rows() == [
        ("FT1", 0, "[M+H]+", first),
        ("FT2", 1, "[M+H]+", first),
        ("FT3", 0, "a", first),
        ("FT5", 0, "[M+H]+", 0.5 + 0.5 * (0.1 + 0.2)),
    ]
    targets = write("t.csv", "feature.mz,feature.rt,Sample.name\n300.2,141,a\n300.2,99,b\n")
    found = library.annotate(clusters, features=table, targets=targets, libraries=shelf)
    assert found.annotations["score"].to_list() == [0.65, first]


def test_clusters_need_their_own_feature_table(write, shelf):
    clusters = write("rc.msp", CLUSTERS)
    with pytest.raises(FragrulesError, match="add --xcms-features"):
        library.annotate(clusters, libraries=shelf)
    with pytest.raises(FragrulesError, match="no cluster holds a feature"):
        library.annotate(clusters, features=write("x.csv", "mzmed,rtmed,s\n300.2,900,1\n"))


def test_a_real_ramclustr_export(data, write):
    table = write("x.csv", "mzmed,rtmed,s\n216.9205,38.7,5\n500,900,5\n")
    made_up = write("l.csv", ",[M-H]-,a\nSalt,216.9205,175.0641\nscores,0.5,0.5\n")
    path = data / "features/ramclustr_spectra.msp"
    result = library.annotate(path, features=table, libraries=made_up)
    assert result.features["n_fragments"].to_list() == [57, 0]
    assert result.annotations.select("name", "score").rows() == [("Salt", 1)]


def test_bare_spectra_of_both_polarities(write, shelf):
    record = "BEGIN IONS\nTITLE={}\nPEPMASS=300.2\nCHARGE=1{}\n250.1 5\nEND IONS\n"
    path = write("s.mgf", record.format("n", "-") + record.format("p", "+"))
    anion = write("anion.csv", ",M-H,a\nAnion,300.2,250.1\nscores,0.5,0.5\n")
    found = library.annotate(path, libraries=[shelf, anion]).annotations
    assert found.select("feature_id", "name", "adduct").rows() == [
        ("n", "Anion", "[M-H]-"),
        ("p", "Alpha", "[M+H]+"),
    ]


def test_peak_tables(write, shelf):
    ms1 = write("ms1.csv", "mz,rt_s,int\n300.2,100,9\n301.2034,100,2\n")
    high = write("high.csv", "mz,rt_s,int\n180.1,101,5\n250.1,150,5\n")
    result = library.annotate(ms1, fragments=high, polarity="positive", libraries=shelf)
    assert result.annotations.select("isotope", "score").rows() == [(0, 0.65), (1, 0.65)]


def test_targets_keep_their_own_mass_and_find_their_run(runs, shelf, write):
    rows = f"300.2012,102,{runs / 'aif'}\n300.2,160,{runs / 'aif'}\n410.3,140,{runs / 'ms1.mzML'}\n"
    targets = write("t.csv", f"feature.mz,feature.rt,Sample.name\n{rows}")
    result = library.annotate(targets=targets, libraries=shelf)
    assert result.rank1.select("source", "feature_id", "mz", "name", "ppm").rows() == [
        ("aif.mzML", "target1", 300.2012, "Alpha", 3.997),
        ("aif.mzML", "target2", 300.2, None, None),
        ("ms1.mzML", "target3", 410.3, "Beta", 0),
    ]
    assert "1 of 2 targets have no feature" in result.warnings[0]
    one = library.annotate(runs / "ms1.mzML", targets=targets, libraries=shelf)
    assert one.features["feature_id"].to_list() == ["target3"]
    assert "skipped 2 targets" in one.warnings[0]


def test_targets_of_unknown_samples(runs, shelf, write):
    header = "feature.mz,feature.rt,Sample.name\n300.2,100,QC\n"
    result = library.annotate(runs / "aif.mzML", targets=write("t.csv", header), libraries=shelf)
    assert result.rank1["name"].to_list() == ["Alpha"]
    assert 'name "QC"' in result.warnings[0]
    with pytest.raises(FragrulesError, match=r't.csv:2: the run "QC" is not found'):
        library.annotate(targets=write("t.csv", header))
    with pytest.raises(FragrulesError, match=r"t.csv:2: no input is the sample"):
        library.annotate(runs / "aif.mzML", targets=write("t.csv", header + "1,1,B\n"))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("class,rt_start,rt_end\namines,10,90\n", {"Beta"}),
        ("class,rt_start,rt_end\namines,10,90\namines,95,105\nBeta,0,100\n", {"Alpha"}),
        ("rt_start_min,rt_end_min,class1,class2\n1.5,2,amines,beta\n", {"Alpha"}),
        ("rtmin,rtmax,class\n90,110,amines\n", {"Alpha", "Beta"}),
    ],
)
def test_retention_windows(runs, shelf, write, text, names):
    result = library.annotate(runs / "aif.mzML", libraries=shelf, rt_windows=write("w.csv", text))
    assert set(result.annotations["name"]) == names


@pytest.mark.parametrize(
    ("row", "message"),
    [("amine,0,100", "w.csv:2: .*did you mean amines"), ("amines,1,3", "may be minutes"),
     ("amines,200,100", "w.csv:2: .*earlier to a later")],
)  # fmt: skip
def test_bad_windows(runs, shelf, write, row, message):
    windows = write("w.csv", f"class,rt_start,rt_end\n{row}\n")
    with pytest.raises(FragrulesError, match=message):
        library.annotate(runs / "aif.mzML", libraries=shelf, rt_windows=windows)


@pytest.mark.parametrize(
    ("options", "names"),
    [({"classes": ["amines"]}, {"Alpha"}), ({"rt_range": "120-200"}, {"Beta"}),
     ({"adducts": ["M+Na"]}, set()), ({"adducts": ["M+H"]}, {"Alpha", "Beta"})],
)  # fmt: skip
def test_narrowing(runs, shelf, options, names):
    result = library.annotate(runs / "aif.mzML", libraries=shelf, **options)
    assert set(result.annotations["name"]) == names


def test_targets_in_a_switching_run_and_an_input_without_any(runs, shelf, write):
    targets = write("t.csv", "mz,rt_s,sample\n300.2,100,switching\n")
    inputs = [runs / "switching.mzML", runs / "aif.mzML"]
    result = library.annotate(inputs, targets=targets, libraries=shelf)
    assert result.rank1.select("feature_id", "name").rows() == [
        ("pos_target1", "Alpha"),
        ("neg_target1", None),
    ]
    assert "aif.mzML: there is no feature or target" in result.warnings[-1]


@pytest.mark.parametrize("stated", ["", "IONMODE=negative\nADDUCT=[M+H]+\n"])
def test_both_polarities_are_tried_where_none_is_clear(shelf, write, stated):
    text = f"BEGIN IONS\nPEPMASS=300.2\n{stated}250.1 50\n180.1 90\nEND IONS\n"
    result = library.annotate(write("a.mgf", text), libraries=shelf)
    assert result.annotations["name"].to_list() == ["Alpha"]
    assert "both were tried: 1 are read as positive" in result.warnings[-1]
