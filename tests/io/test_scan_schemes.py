"""What scans state decides how they are sorted; patterns only fill in what the file leaves out."""

import base64

import numpy as np
import pytest

from fragrules.base.errors import InputError
from fragrules.io import xml_records
from fragrules.io.acquisition import classify, read_run
from fragrules.io.mzml_writer import write_mzml
from fragrules.io.scan_stream import read_scans
from fragrules.model.notes import Notes
from tests.builders import scan
from tests.io.test_runs import BROKEN, FULL, cycles, edited, window

LIGHT, HEAVY = {300.2: 7, 590.4: 8}, {590.4: 3, 800.6: 9}


@pytest.fixture
def read(tmp_path):
    def through_a_file(scans, **options):
        write_mzml(scans, tmp_path / "a.mzML")
        return read_run(tmp_path / "a.mzML", **options)[0]

    return through_a_file


def points(scans, row=0):
    own = slice(*scans.offsets[row : row + 2])
    return dict(zip(scans.mz[own].tolist(), scans.intensity[own].tolist(), strict=True))


def taking_turns(*ranges, wobble=0.0, **more):
    rng = np.random.default_rng(0)
    return [
        scan(
            time + 0.2 * turn,
            peaks,
            covers=covers and tuple(covers + rng.uniform(0, wobble, 2)),
            **more,
        )
        for time in range(30)
        for turn, (peaks, covers) in enumerate(ranges)
    ]


@pytest.mark.parametrize("kind", ["SIM", ""], ids=["called SIM", "only narrow"])
def test_windows_within_a_full_scan_stay_out_of_the_survey(read, kind):
    windows = [scan(t + 0.5, {760.5: 900}, kind=kind, covers=(755, 765)) for t in range(30)]
    run = read(cycles(covers=(100, 1000)) + windows)
    assert (run.mode, len(run.survey), points(run.survey, 1)) == ("ms1", 30, FULL)
    assert "skipped 30 SIM or narrower MS1 scans that a full scan covers" in run.notes.info


@pytest.mark.parametrize(("kind", "wobble"), [("", 0), ("", 0.8), ("SIM", 0)])
def test_split_ranges_are_stitched_where_they_overlap(read, kind, wobble):
    run = read(taking_turns((LIGHT, (200, 620)), (HEAVY, (580, 1000)), wobble=wobble, kind=kind))
    assert (len(run.survey), points(run.survey)) == (30, {300.2: 7, 590.4: 8, 800.6: 9})
    assert run.survey.names_at(np.zeros(2), np.array([300.2, 800.6])) == ["scan=1", "scan=2"]


def test_ranges_that_the_file_does_not_state_show_by_their_ions(read):
    run = read(taking_turns((LIGHT, None), ({620.4: 3, 900.6: 9}, None)))
    assert (len(run.survey), list(points(run.survey))) == (30, [300.2, 590.4, 620.4, 900.6])


def test_a_range_that_follows_each_scans_content_is_one_range(read):
    rng = np.random.default_rng(1)
    ends = zip(rng.uniform(100, 199, 60), rng.choice([800, 1100, 1700], 60), strict=True)
    run = read([scan(t / 4, FULL, covers=own) for t, own in enumerate(ends)])
    assert (len(run.survey), run.notes.info[1:]) == (60, [])


def test_ranges_of_successive_time_segments_are_all_kept(read):
    scans = [scan(t, FULL, covers=(100, 1000) if t < 30 else (150, 800)) for t in range(60)]
    assert len(read(scans).survey) == 60


def test_two_stated_ranges_are_not_taken_for_two_energies(read):
    scans = taking_turns((FULL, (150, 1200)), (BROKEN, (50, 1200)))
    assert read(scans).mode == "ms1"
    assert read([own._replace(covers=(50, 1200)) for own in scans]).mode == "all-ion"


@pytest.mark.parametrize(
    ("step", "half", "mode"),
    [(28.0313, 0.5, "dda"), (28.0313, 0, "dda"), (25, 0.5, "dda"), (4, 2, "windowed-dia")],
    ids=["homologues", "homologues without widths", "evenly spaced targets", "narrow tiles"],
)
def test_targets_are_not_taken_for_windows(read, step, half, mode):
    assert read(cycles(*(window(716.5236 + n * step, half) for n in range(3)))).mode == mode


def test_a_round_target_with_a_narrow_window_is_no_placeholder(read):
    assert read(cycles(window(760.5, 0.5))).mode == "dda"


def test_only_a_short_lapse_amid_an_ion_is_bridged(tmp_path):
    scans = [scan(t, {} if 5 <= t < 8 or 12 <= t < 27 else FULL) for t in range(30)]
    run = classify(tmp_path, scans, 1)
    assert sorted(set(range(30)) - set(run.survey.rt)) == [5, 6, 7]
    assert "bridged 3 empty MS1 scans" in run.notes.info


def test_scans_that_share_their_times_draw_a_warning(tmp_path):
    run = classify(tmp_path, [scan(t // 3, FULL) for t in range(30)], 1)
    assert run.notes.warnings[0].startswith("30 MS1 scans share 10 times")


def mzxml(path, *attributes):
    peaks = base64.b64encode(np.array([184.07, 100], ">f4").tobytes()).decode()
    scans = "".join(
        f'<scan num="{n}" msLevel="2" polarity="+" peaksCount="1" retentionTime="PT{n}S" {own}>'
        '<precursorMz precursorIntensity="1" precursorCharge="2">760.585</precursorMz>'
        f'<peaks precision="32" byteOrder="network" pairOrder="m/z-int">{peaks}</peaks></scan>'
        for n, own in enumerate(attributes, 1)
    )
    path.write_text(f'<?xml version="1.0"?>\n<mzXML><msRun>{scans}</msRun></mzXML>')
    return read_run(path)[0]


def test_mzxml_keeps_its_energies_and_filter_lines(tmp_path, monkeypatch):
    monkeypatch.setattr(xml_records, "CHUNK", 7)  # every tag is cut somewhere
    line = "ITMS + c ESI cv=-45.00 d Full ms2 760.59@cid35.00 [200.00-775.00]"
    run = mzxml(
        tmp_path / "a.mzXML", 'collisionEnergy="20"', "\ncollisionEnergy = '40'",
        f'filterLine="{line}"', 'scanType="MRM"',
    )  # fmt: skip
    assert [own.energy for own in run.dependent] == [20, 40, 35]
    last = run.dependent[2]
    assert (last.method, last.analyser, last.covers) == ("CID", "ion trap", (200, 775))
    assert (last.charge, last.mobility.value) == (2, -45)
    assert "skipped 1 SRM scans" in run.notes.info


def test_an_ion_trap_is_known_by_its_instrument_configuration(tmp_path):
    analyser = '<cvParam cvRef="MS" accession="MS:1000264" name="ion trap" />'
    path = tmp_path / "a.mzML"
    spectra = "".join(
        f'<spectrum id="{row}"><scanList><scan {own}/></scanList></spectrum>'
        for row, own in enumerate(["", 'instrumentConfigurationRef="B"'])
    )
    path.write_text(
        f'<mzML><instrumentConfiguration id="A"><analyzer>{analyser}</analyzer><analyzer>'
        '<cvParam accession="MS:1000484"/></analyzer></instrumentConfiguration>'
        f'<instrumentConfiguration id="B"><analyzer>{analyser}</analyzer></instrumentConfiguration>'
        f'<run id="r" defaultInstrumentConfigurationRef="A">{spectra}</run></mzML>'
    )
    assert [own.analyser for own in read_scans(path, Notes())] == ["", "ion trap"]


def test_each_precursor_of_a_multiplexed_scan_is_kept(tmp_path):
    second = (
        '<precursor><selectedIonList count="1"><selectedIon><cvParam cvRef="MS" '
        'accession="MS:1000744" name="selected ion m/z" value="885.55"/></selectedIon>'
        "</selectedIonList><activation/></precursor></precursorList>"
    )
    run = edited(tmp_path, [scan(1, BROKEN, **window(760.585, 0.5))], "</precursorList>", second)
    assert [own.precursor for own in run.dependent] == [760.585, 885.55]
    assert "several precursors" in run.notes.warnings[0]


def test_scans_that_the_rules_do_not_describe_are_counted(read):
    run = read(cycles(window(281.25, 0.5, kind="precursor-ion"), window(0, 0, method="EAD")))
    assert run.mode == "ms1"
    assert "skipped 30 precursor-ion scans" in run.notes.info
    assert run.notes.warnings == ["skipped 30 EAD scans: the rules describe collisions"]


@pytest.mark.parametrize(
    ("scans", "cause"),
    [
        ([scan(1, BROKEN, **window(760.6, 0.35, kind="SRM"))], "fragrules targeted"),
        ([own._replace(rt=0) for own in cycles()], "have no times"),
        ([*cycles(), scan(40, {1e12: 5})], r'"scan=31" holds the impossible m/z 1e\+12'),
        ([*cycles(), scan(40, {-3: 5})], "impossible m/z -3"),
        ([scan(1, BROKEN, **window(1e9, 0.5))], r"impossible m/z 1e\+09"),
    ],
)
def test_refused_with_the_cause(read, scans, cause):
    with pytest.raises(InputError, match=cause):
        read(scans)


def test_doubled_points_count_once_and_padding_is_dropped(read):
    doubled = scan(0, {})._replace(
        mz=np.array([0, 200, 200, 300, 300.0]), intensity=np.array([0, 5, 5, 1, 2], np.float32)
    )
    run = read([doubled])
    assert points(run.survey) == {200: 5, 300: 3}
    assert "merged points of equal m/z in 1 scans" in run.notes.info
