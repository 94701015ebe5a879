import gzip

import numpy as np
import pyopenms
import pytest

from fragrules.base.errors import InputError
from fragrules.io.acquisition import classify, read_run
from fragrules.io.mzml_writer import write_mzml
from tests.builders import scan

FULL, BROKEN = {200.0: 5, 760.5: 100}, {184.07: 100, 760.5: 5}


def cycles(*per_cycle, count=30, **survey):
    """Each cycle has a survey scan, then one scan for each given set of fields."""
    scans = []
    for time in range(count):
        scans.append(scan(time, FULL, **survey))
        scans += [scan(time + 0.1 * i, BROKEN, **fields) for i, fields in enumerate(per_cycle, 1)]
    return scans


def window(centre, half, **more):
    return {"level": 2, "precursor": centre, "low": centre - half, "high": centre + half, **more}


@pytest.mark.parametrize(
    ("scans", "mode", "channels"),
    [
        (cycles(), "ms1", 0),
        (cycles(window(0, 0)), "all-ion", 1),
        (cycles(window(640, 0)), "all-ion", 1),
        (cycles(window(1025, 975)), "all-ion", 1),
        (cycles(window(0, 0, energy=20), window(0, 0, energy=40)), "all-ion", 2),
        (cycles(window(0, 0), window(0, 0)), "all-ion", 2),
        (cycles({"energy": 30}), "all-ion", 1),
        (cycles({"function": 2}, function=1), "all-ion", 1),
        (cycles({}), "all-ion", 1),
        (cycles(window(500, 12.5), window(525, 12.5)), "windowed-dia", 2),
        (cycles(window(500, 0), window(525, 0), window(550, 0)), "windowed-dia", 3),
        (cycles(window(760.585, 0.5)), "dda", 0),
        (cycles() + [scan(t + 0.5, BROKEN, **window(700.3 + t, 0.5)) for t in range(30)], "dda", 0),
    ],
    ids=[
        "ms1", "no precursor", "placeholder", "wide window", "two energies", "unlabelled energies",
        "ms1 with energy", "second function", "unlabelled ms1", "windows", "windows without widths",
        "one target", "dda",
    ],
)  # fmt: skip
def test_acquisition_is_detected_from_a_file(tmp_path, scans, mode, channels):
    write_mzml(scans, tmp_path / "a.mzML")
    (run,) = read_run(tmp_path / "a.mzML")
    assert (run.mode, len(run.channels), len(run.survey)) == (mode, channels, 30)


def test_lock_mass_scans_are_skipped(tmp_path):
    scans = cycles({"function": 2}, function=1) + [
        scan(t, {556.27: 9}, function=3) for t in (5.5, 25.5)
    ]
    run = classify(tmp_path, scans, 1)
    assert 556.27 not in [*run.survey.mz, *run.channels[0].scans.mz]
    assert "skipped 2 lock-mass scans" in run.notes.info


def test_a_switching_run_is_two_runs(tmp_path):
    write_mzml(cycles({"polarity": -1}), tmp_path / "a.mzML")
    assert [run.polarity for run in read_run(tmp_path / "a.mzML")] == [1, -1]
    assert [run.polarity for run in read_run(tmp_path / "a.mzML", polarity=-1)] == [-1]


def test_profiles_are_centroided_and_gzipped_mzxml_is_read(tmp_path):
    experiment, mz = pyopenms.MSExperiment(), np.arange(499.95, 500.05, 0.004)
    for time in range(3):
        spectrum = pyopenms.MSSpectrum()
        spectrum.setRT(time)
        spectrum.set_peaks((mz, 1e4 * np.exp(-0.5 * ((mz - 500.001) / 0.008) ** 2)))
        experiment.addSpectrum(spectrum)
    pyopenms.MzXMLFile().store(str(tmp_path / "a.mzXML"), experiment)
    path = tmp_path / "a é.mzXML.gz"
    path.write_bytes(gzip.compress((tmp_path / "a.mzXML").read_bytes()))
    with pytest.raises(InputError, match="polarity"):
        read_run(path)
    assert read_run(path, polarity=1)[0].survey.mz == pytest.approx([500.001] * 3, abs=2e-4)


def test_xml_entities_are_never_expanded(tmp_path):
    path = tmp_path / "a.mzML"
    write_mzml(cycles(), path)
    first, rest = path.read_text("latin-1").split("\n", 1)
    for padding in ("", f"<!-- <mzML> {' ' * 70000} -->"):
        path.write_text(f'{first}\n{padding}<!DOCTYPE x [<!ENTITY a "b">]>\n{rest}', "latin-1")
        with pytest.raises(InputError, match=r"DOCTYPE|neither"):
            read_run(path)


@pytest.mark.parametrize(
    ("name", "runs", "note"),
    [
        ("agilent_dda.mzML.gz", [(1, "dda", 80)], ""),
        ("leco_allion_paramgroups.mzML.gz", [(1, "all-ion", 51)], ""),
        ("ms3_empty_scans.mzML.gz", [(1, "dda", 47)], "skipped 146 MS3 scans"),
        ("numpress_zlib_polswitch.mzML.gz", [(1, "ms1", 3), (-1, "ms1", 3)], "switching"),
        ("polswitch_dda.mzML.gz", [(1, "dda", 481), (-1, "dda", 480)], "switching"),
        ("polswitch_dda.mzXML.gz", [(1, "dda", 481), (-1, "dda", 480)], "switching"),
        ("uv_mixed_polswitch.mzML.gz", [(1, "ms1", 14), (-1, "ms1", 13)], "skipped 101 UV"),
        ("waters_dda_profile_lockmass.mzML.gz", [(1, "dda", 1)], "skipped 2 lock-mass"),
        ("waters_empty_mslevel.mzXML", [(-1, "all-ion", 1)], "8 scans without an MS level"),
        ("waters_mse_lockmass.mzML.gz", [(1, "all-ion", 362)], "skipped 3 lock-mass"),
        ("bruker_diapasef_mobility.mzML.gz", [(1, "windowed-dia", 1)], "over mobility"),
        ("pasef_dda_merged.mzML.gz", [(1, "dda", 2)], "103 scans over mobility into 52"),
        ("../runs/three_energy_dia_pos.mzML.gz", [(1, "all-ion", 1925)], "20 and 40 eV"),
        ("../runs/liquid_nist_qc_pos_dda.mzML.gz", [(1, "dda", 45)], "centroided 45"),
    ],
)
def test_instrument_quirks(data, name, runs, note):
    found = read_run(data / "formats" / name)
    assert [(run.polarity, run.mode, len(run.survey)) for run in found] == runs
    assert note in " ".join(found[0].notes.info)


def test_dia_without_survey_scans_is_refused(data):
    with pytest.raises(InputError, match="without MS1"):
        read_run(data / "formats" / "thermo_dia_overlap_windows.mzML.gz")


def edited(tmp_path, scans, old, new):
    path = tmp_path / "a.mzML"
    write_mzml(scans, path)
    text = path.read_text("latin-1")
    assert old in text
    path.write_text(text.replace(old, new), "latin-1")
    return read_run(path)[0]


def test_times_stated_in_minutes_become_seconds(tmp_path):
    second = 'unitAccession="UO:0000010" unitName="second"'
    run = edited(tmp_path, cycles(), second, 'unitAccession="UO:0000031" unitName="minute"')
    assert run.survey.cycle == 60


def test_a_window_lies_around_its_target_not_the_selected_ion(tmp_path):
    selected = 'name="selected ion m/z" value="500'
    run = edited(tmp_path, cycles(window(500, 25)), selected, selected.replace("500", "510"))
    assert run.channels[0][1:3] == (475, 525)


def test_unsorted_points_are_sorted_and_nan_is_refused(tmp_path):
    backwards = [
        s._replace(mz=s.mz[::-1].copy(), intensity=s.intensity[::-1].copy()) for s in cycles()
    ]
    write_mzml(backwards, tmp_path / "a.mzML")
    survey = read_run(tmp_path / "a.mzML")[0].survey
    assert dict(zip(survey.mz[:2], survey.intensity[:2], strict=True)) == FULL
    assert survey.mz[0] < survey.mz[1]
    write_mzml([*cycles(), scan(40, {300.0: np.nan})], tmp_path / "a.mzML")
    with pytest.raises(InputError, match=r"scan=31.*not a number"):
        read_run(tmp_path / "a.mzML")
