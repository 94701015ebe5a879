"""Lipids under isotopes, clipped peaks and spectra of isotopes. Envelopes come from formulas."""

from math import comb

import numpy as np
import polars as pl
import pytest

import fragrules
from fragrules.annotation.annotator import Annotator
from fragrules.chem.formula import parse_formula
from fragrules.chem.isotopes import envelope
from fragrules.chem.tolerance import Tolerance
from fragrules.confidence.isotope_flags import with_isotope_flags
from fragrules.io.acquisition import classify
from fragrules.model.settings import make_settings
from fragrules.signal.isotopes import group_isotopes
from fragrules.signal.runs import run_evidence
from tests.builders import gaussian, mgf_text, scan, write

STEP, CHOLINE = 1.003355, 184.0733
PC_34_2, PC_34_1 = (758.5694, "C42H81NO8P"), (760.5851, "C42H83NO8P")
SM_38_1, SULFATIDE = (759.6375, "C43H88N2O6P"), (778.5145, "C40H76NO11S")
CL_72_8, CL_72_7 = (723.4788, "C81H140O17P2"), (724.4867, "C81H142O17P2")


def cluster(ion, height, charge=1, top=60):
    shares = envelope(parse_formula(ion[1]), 5)
    return [(ion[0] + n * STEP / charge, top, height * s / shares[0]) for n, s in enumerate(shares)]


def survey(ions, resolution=0.03, ceiling=np.inf):
    """Ions closer than `resolution` give one centroid."""
    mz, top, height = np.array(sorted(ions)).T
    starts = np.flatnonzero(np.diff(mz, prepend=0) > resolution)
    scans = []
    for rt in np.arange(30, 90, 0.5):
        level = gaussian(rt, top, height) + 1e-9
        summed = np.add.reduceat(level, starts)
        centres = np.add.reduceat(level * mz, starts) / summed
        peaks = {m: min(h, ceiling) for m, h in zip(centres, summed, strict=True) if h > 50}
        scans.append(scan(rt, peaks))
    return scans


def evidence_of(folder, scans, preset="qtof"):
    run = classify(folder, sorted(scans, key=lambda s: s.rt), 1)
    return run_evidence(run, "a", make_settings(preset=preset))


def searched(folder, scans, preset="qtof"):
    return evidence_of(folder, scans, preset).features.filter(isotope=0).sort("mz")


def isolated(carbons, of, heavy):
    """The shares of a fragment of `carbons` that keep 0, 1, ... of a precursor's heavy atoms."""
    ways = [comb(carbons, n) * comb(of - carbons, heavy - n) for n in range(heavy + 1)]
    return np.array(ways) / comb(of, heavy)


def peaks_of(mz, heights):
    return {round(mz + n * STEP, 4): 1e4 * height for n, height in enumerate(heights)}


@pytest.mark.parametrize(
    ("first", "second", "share", "charge", "resolution", "preset"),
    [
        (PC_34_2, PC_34_1, 0.1, 1, 0.03, "qtof"),
        (PC_34_2, PC_34_1, 0.5, 1, 0.03, "orbitrap"),
        (CL_72_8, CL_72_7, 0.33, 2, 0.03, "qtof"),
        (PC_34_2, SM_38_1, 0.25, 1, 0.4, "iontrap"),
    ],
    ids=["under an M+2", "pulled beyond the tolerance", "doubly charged", "under an M+1"],
)
def test_a_hidden_lipid_gets_its_own_mass_and_share(
    tmp_path, first, second, share, charge, resolution, preset
):
    ions = cluster(first, 1e6, charge) + cluster(second, share * 1e6, charge)
    parent, hidden = searched(tmp_path, survey(ions, resolution), preset).rows(named=True)
    assert hidden["mz"] == pytest.approx(second[0], abs=resolution / 30)
    assert hidden["charge"] == charge
    own = hidden["intensity"] * (1 - hidden["overlap"])
    assert own / parent["intensity"] == pytest.approx(share, rel=0.1)


@pytest.mark.parametrize(
    "ion", [PC_34_2, SULFATIDE, (876.8015, "C55H106NO6"), (369.3516, "C27H45")]
)
@pytest.mark.parametrize("preset", ["qtof", "iontrap"])
def test_a_lipid_alone_hides_nothing(tmp_path, ion, preset):
    assert searched(tmp_path, survey(cluster(ion, 1e6)), preset).height == 1


@pytest.mark.parametrize(
    ("heights", "is_searched"), [([1, 0.15, 0.01], True), (isolated(5, 42, 2), False)]
)
def test_the_scan_decides_on_a_slightly_raised_m_plus_2(tmp_path, heights, is_searched):
    scans = survey(cluster(PC_34_2, 1e6) + cluster(PC_34_1, 3e4))
    taken = scan(60.2, peaks_of(CHOLINE, heights), 2, precursor=760.578, low=760.1, high=761.1)
    assert searched(tmp_path, [*scans, taken]).height == 1 + is_searched


@pytest.mark.parametrize("tolerance", [5, 15])
def test_a_resolved_m_plus_2_is_no_overlap(tolerance):
    mz, rt, height = np.array(cluster(PC_34_2, 1e6) + cluster(PC_34_1, 5e4)).T
    found = group_isotopes(mz, rt, height, Tolerance(tolerance), 2)
    assert found.number.tolist() == [0, 1, 2, 3, 4] * 2
    assert (found.overlap[5], found.own_mz[5]) == (0, PC_34_1[0])


@pytest.mark.parametrize("height", [2e6, 5e6, 2e7])
def test_a_clipped_peak_is_flagged_and_keeps_its_isotopes(tmp_path, height):
    ions = cluster(PC_34_2, height) + cluster(SULFATIDE, 8e5)
    found = evidence_of(tmp_path, survey(ions, ceiling=1e6))
    assert found.features.filter(isotope=0).sort("mz")["saturated"].to_list() == [True, False]
    assert any("saturate" in warning for warning in found.notes.warnings)


def test_the_flat_top_of_two_isomers_is_not_saturation(tmp_path):
    ions = cluster(PC_34_2, 1e6, top=57.5) + cluster(PC_34_2, 1e6, top=62.5)
    assert searched(tmp_path, survey(ions))["saturated"].to_list() == [False]


def test_without_isotope_peaks_a_flat_top_shows_saturation(tmp_path):
    scans = survey([(PC_34_2[0], 60, 5e6), (SULFATIDE[0], 60, 9.5e5)], ceiling=1e6)
    assert searched(tmp_path, scans)["saturated"].to_list() == [True, False]


def test_readings_carry_the_flags_of_their_features(tmp_path):
    ions = cluster(PC_34_2, 5e5) + cluster(PC_34_1, 1e5) + cluster((496.3398, "C24H51NO7P"), 5e6)
    settings = make_settings(preset="qtof")
    found = Annotator(settings).annotate(evidence_of(tmp_path, survey(ions, ceiling=1e6))).search
    flags = with_isotope_flags(found.table, found).select(
        pl.col("mz").floor(), "saturated", "isotope_overlap"
    )
    assert set(flags.rows()) == {(496, True, False), (758, False, False), (760, False, True)}


TRIPLETS = peaks_of(CHOLINE, isolated(5, 42, 2)) | peaks_of(496.3398, isolated(24, 42, 2) / 50)
WIDE_WINDOW = peaks_of(CHOLINE, [1, 0.06, 0.01]) | peaks_of(496.3398, [0.5, 0.14, 0.025])


@pytest.mark.parametrize(("peaks", "species"), [(TRIPLETS, []), (WIDE_WINDOW, ["PC 34:1"])])
def test_a_spectrum_of_triplets_is_no_species(tmp_path, peaks, species):
    result = fragrules.annotate(
        write(tmp_path / "a.mgf", mgf_text(760.58, peaks, "1+")), preset="qtof"
    )
    assert result.annotations.filter(rank=1)["species"].to_list() == species
    assert result.features["isotope"].to_list() == [0 if species else 2]


@pytest.mark.parametrize(("peaks", "kept"), [(TRIPLETS, 0), (WIDE_WINDOW, 6)])
def test_a_feature_does_not_take_a_scan_of_triplets(tmp_path, peaks, kept):
    taken = scan(60.2, peaks, 2, precursor=760.585, low=760.1, high=761.1)
    assert evidence_of(tmp_path, [*survey(cluster(PC_34_1, 1e5)), taken]).fragments.height == kept
