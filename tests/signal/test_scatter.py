"""Simulated runs of instruments whose m/z scatters by a known amount."""

import numpy as np
import polars as pl
import pytest

import fragrules
from fragrules.chem.tolerance import Tolerance
from fragrules.engine.checked import checked_rules
from fragrules.io.mzml_writer import write_mzml
from fragrules.model.scans import Acquisition, Scans
from fragrules.model.settings import make_settings
from fragrules.report.traces import PRECURSOR, traces_of
from fragrules.signal.scatter import scan_tolerances
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample
from fragrules.simulation.truth import compare_with_truth

SECONDS = 150


@pytest.fixture(scope="module")
def sample():
    return draw_sample(checked_rules(make_settings(classes=["PE", "PG", "PI"])), -1, 30, SECONDS, 1)


def scans_of(sample, ppm, mode="ms1", **more):
    return acquire(sample, Instrument(mode, -1, SECONDS, ppm_error=ppm, **more), 1)


def found(scans, **settings):
    run = Acquisition(-1, "ms1", Scans.of(list(scans)))
    return {key: str(own) for key, own in scan_tolerances(run, make_settings(**settings)).items()}


def test_a_start_stands_where_it_fits(sample):
    starts = {"ms1.mz_tolerance": "15ppm or 0.002Da", "isotope_tolerance": "10ppm or 0.002Da"}
    assert found(scans_of(sample, 1)) == starts
    measured = found(scans_of(sample, 1), preset="iontrap")["ms1.mz_tolerance"]
    assert measured in ("15ppm or 0.002Da", "15ppm or 0.0021Da")


def test_unit_resolution_stands_until_the_scans_show_close_neighbours(sample):
    def merged(scan):
        apart = np.diff(scan.mz, prepend=0) > 0.5
        return scan._replace(mz=scan.mz[apart], intensity=scan.intensity[apart])

    own = found(map(merged, scans_of(sample, 1)), preset="iontrap")
    assert (own["ms1.mz_tolerance"], own["isotope_tolerance"]) == ("0.25Da", "0.2Da")


def test_noise_alone_changes_nothing(sample):
    noise = scans_of(sample.clear(), 1, background_ions=0, noise_points=3000)
    assert found(noise)["ms1.mz_tolerance"] == "15ppm or 0.002Da"


def test_rounded_masses_are_unit_resolution(sample):
    rounded = (scan._replace(mz=scan.mz.round(1)) for scan in scans_of(sample, 1))
    assert found(rounded)["ms1.mz_tolerance"] == "0.3Da"


def test_a_number_is_obeyed(sample):
    own = found(scans_of(sample, 100), ms1={"mz_tolerance": "9ppm"})
    assert (own["ms1.mz_tolerance"], own["isotope_tolerance"]) == ("9ppm", "0.2Da")
    assert found(scans_of(sample, 100), calibrate=False)["ms1.mz_tolerance"] == "15ppm or 0.002Da"


@pytest.mark.parametrize(("ppm", "mode"), [(10, "dia"), (80, "dda")])
def test_a_coarse_run_needs_no_preset(sample, tmp_path, ppm, mode):
    write_mzml(scans_of(sample, ppm, mode), tmp_path / "run.mzML")
    result = fragrules.annotate(tmp_path / "run.mzML")
    agreement = compare_with_truth(result.annotations, sample)
    assert agreement.species_found >= 0.7 * agreement.planted
    assert agreement.wrong <= 0.1 * agreement.calls
    tallest = sample.row(sample["height"].arg_max(), named=True)
    near = (pl.col("mz") - tallest["mz"]).abs() < 0.2, (pl.col("rt") - tallest["rt"]).abs() < 8
    evidence = result.runs[0].evidence
    (row,) = evidence.features.with_row_index().filter(*near)["index"]
    assert evidence.features["charge"][row] == 1
    no_peaks = pl.DataFrame(
        schema={"row": int, "feature": pl.UInt32, "mz": float, "intensity": float}
    )
    traces = traces_of(evidence, pl.Series([row], dtype=pl.UInt32), no_peaks, Tolerance(15))
    heights = traces.filter(kind=PRECURSOR)["intensity"][0]
    assert heights[heights.arg_max() - 6 : heights.arg_max() + 7].min() > 0
