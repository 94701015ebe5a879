"""Which MS2 scans a feature gets, and what the user is told about the others."""

import numpy as np
import polars as pl
import pytest

import fragrules
from fragrules.annotation.annotator import Annotator
from fragrules.io.acquisition import classify
from fragrules.io.mzml_writer import write_mzml
from fragrules.io.scan_stream import read_scans
from fragrules.model.notes import Notes
from fragrules.model.settings import make_settings
from fragrules.signal.runs import run_evidence
from tests.builders import eluting, scan

IONS = [(500.4, 20, 1e5), (700.5, 30, 1e5), (900.6, 40, 1e5)]


def ms2(rt, mz, peaks=None, half=0.5, target=None, **more):
    low, high = (target or mz) - half, (target or mz) + half
    peaks = {184.07: 9} if peaks is None else peaks
    return scan(rt, peaks, 2, precursor=mz, low=low, high=high, name=f"at {rt}", **more)


def evidence(scans, ions=IONS, **settings):
    run = classify("a", sorted(eluting(ions, 60) + scans, key=lambda own: own.rt), 1)
    return run_evidence(run, "a", make_settings(calibrate=False, **settings))


def fragmented(found):
    return found.features["mz"].gather(found.fragments["feature"].unique()).round(1).to_list()


def test_a_feature_names_its_fragment_scan_or_else_the_survey_scan_at_its_top(tmp_path):
    scans = eluting([(700.5, 20, 1e5), (800.5, 40, 1e5)], seconds=60, cycle=1)
    write_mzml([*scans, ms2(20.5, 700.5, method="HCD")], tmp_path / "a.mzML")
    result = fragrules.annotate(tmp_path / "a.mzML", classes=["PC"])
    facts = result.features.select("scan_id", "activation").rows()
    assert facts == [("scan=61", "HCD"), ("scan=41", None)]
    assert result.runs[0].evidence.isolation == 0.5


@pytest.mark.parametrize(
    ("moved", "half", "told"),
    [(lambda mz: mz + 0.02, 0.5, "+0.020 m/z"), (lambda mz: mz * (1 - 6e-5), 0, "-60 ppm")],
)
def test_an_offset_in_the_precursors_is_removed_and_reported(moved, half, told):
    found = evidence([ms2(rt, moved(mz), half=half) for mz, rt, _ in IONS])
    assert fragmented(found) == [500.4, 700.5, 900.6]
    assert [told in text for text in found.notes.warnings] == [True]


def test_a_selected_ion_that_is_no_peak_falls_back_on_the_target():
    found = evidence([ms2(30, 699.497, target=700.5)])
    assert (fragmented(found), found.notes.warnings) == ([700.5], [])


def test_a_rough_target_goes_to_the_peak_that_fills_its_window():
    assert fragmented(evidence([ms2(30, 700.3)], [*IONS, (700.4, 30, 1e4)])) == [700.5]
    crowd = [*IONS, (700.4, 30, 9e4), (700.6, 30, 9e4)]
    assert fragmented(evidence([ms2(30, 700.3)], crowd)) == []


def test_an_exact_precursor_keeps_its_scan_from_a_taller_neighbour():
    assert fragmented(evidence([ms2(30, 700.4)], [*IONS, (700.4, 30, 1e4)])) == [700.4]


def test_a_feature_gets_one_scan_of_each_method_but_electrons_only_for_want_of_others():
    taken = [(30, "CID", 101), (30.2, "HCD", 102), (31, "HCD", 103), (30.1, "EAD", 104)]
    found = evidence([ms2(rt, 700.5, {mz: 9}, method=method) for rt, method, mz in taken])
    assert found.fragments["mz"].to_list() == [101, 102]
    assert found.features["activation"].drop_nulls().to_list() == ["CID+HCD"]


@pytest.mark.parametrize(("tolerance", "kept"), [("20ppm", [102]), ("0.5Da", [101, 102])])
def test_ion_trap_scans_join_accurate_ones_only_within_their_own_tolerance(tolerance, kept):
    scans = [ms2(30, 700.5, {101: 9}, analyser="ion trap"), ms2(30.2, 700.5, {102: 9})]
    assert evidence(scans, fragment_tolerance=tolerance).fragments["mz"].to_list() == kept


@pytest.mark.parametrize(("method", "name"), [("HCD", "PE 16:0/18:1"), ("EAD", "PE 16:0_18:1")])
def test_ratios_place_chains_only_after_collisions(tmp_path, method, name):
    peaks = {140.0118: 5, 196.038: 8, 255.233: 35, 281.2486: 100, 452.2783: 12}
    write_mzml([ms2(1, 716.5236, peaks, polarity=-1, method=method)], tmp_path / "a.mzML")
    result = fragrules.annotate(tmp_path / "a.mzML", classes=["PE"])
    assert result.annotations["name"][0] == name
    assert any("no sn positions" in text for text in result.notes) == (method == "EAD")


def test_a_stated_charge_counts_unless_isotopes_show_it_to_be_a_default():
    scans = [ms2(rt, mz, charge=2) for mz, rt, _ in IONS]
    assert evidence(scans).features["charge"].to_list() == [2, 2, 2]
    with_isotope = evidence(scans, [*IONS, (701.50335, 30, 4.3e4)]).features
    assert with_isotope["charge"].to_list() == [0, 1, 1, 0]
    single = [ms2(rt, mz, charge=1) for mz, rt, _ in IONS]
    assert evidence(single).features["charge"].to_list() == [0, 0, 0]


@pytest.mark.parametrize(
    ("scans", "cause"),
    [
        ([ms2(rt, 1500 + rt) for rt in range(9)], "outside the m/z range"),
        ([ms2(rt, 600 + rt) for rt in range(9)], "absent from the MS1 scans"),
        ([ms2(rt, mz, {}) for mz, rt, _ in IONS], "3 of 3 MS2 scans, which are empty"),
    ],
)
def test_unused_scans_draw_a_warning_with_their_cause(scans, cause):
    assert [cause in text for text in evidence(scans).notes.warnings] == [True]


def test_a_target_that_does_not_elute_all_the_time_draws_no_warning():
    found = evidence([ms2(rt + 0.2, 700.5, {184.07: 9} if rt % 3 == 0 else {}) for rt in range(60)])
    assert (fragmented(found), found.notes.warnings) == ([700.5], [])


def with_sim_scans(scans):
    for own in scans:
        yield own
        for turn, low in enumerate((520, 755, 870) if own.level == 1 else (), 1):
            inside = (own.mz > low) & (own.mz < low + 10)
            yield own._replace(
                rt=own.rt + turn / 100, mz=own.mz[inside], intensity=own.intensity[inside],
                kind="SIM", covers=(low, low + 10),
            )  # fmt: skip


def with_moved_precursors(scans):
    for own in scans:
        ends = np.add((own.precursor, own.low, own.high), 0.02 * (own.level == 2)).tolist()
        yield own._replace(**dict(zip(("precursor", "low", "high"), ends, strict=True)))


def test_the_serum_run_keeps_its_names_beside_sim_scans_and_with_moved_precursors(data):
    path, settings = data / "runs" / "serum_dda_pos.mzML.gz", make_settings(preset="qtof")
    scans, annotator = read_scans(path, Notes()), Annotator(settings)

    def names(own):
        found = run_evidence(classify(path, list(own), 1), "serum", settings)
        best = annotator.annotate(found).annotations.filter(pl.col("level") != "precursor", rank=1)
        return set(best.select("feature_id", "name").rows())

    plain = names(scans)
    assert len(plain) > 150
    for changed in (with_sim_scans, with_moved_precursors):
        assert len(plain & names(changed(scans))) >= 0.98 * len(plain)
