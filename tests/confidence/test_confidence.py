import numpy as np
import polars as pl
import pytest

import fragrules
from benchmarks import labelled
from benchmarks.error_rates import pooled, shift_loss, simulated_rates
from fragrules.confidence.fdr import decoy_rate, q_values
from tests.builders import PG_PEAKS, PG_PRECURSOR, annotate_spectrum, annotate_tables

CH2, H2, CHOLINE = 14.01565, 2.01565, 184.0733
SERIES = [(carbons, bonds) for carbons in range(30, 42, 2) for bonds in range(6)]


def pc(carbons, double_bonds):
    return 760.5851 + (carbons - 34) * CH2 - (double_bonds - 1) * H2


def reversed_phase(carbons, double_bonds):
    return 600 + 40 * (carbons - 34) - 35 * double_bonds


def annotate_series(folder, times, ppm=0, extra=(), **settings):
    features = [(pc(*s), rt, 1e5) for s, rt in zip(SERIES, times, strict=True)] + list(extra)
    features = [(mz * (1 + ppm * 1e-6), rt, height) for mz, rt, height in features]
    fragments = [(CHOLINE * (1 + ppm * 1e-6), rt, 5e4) for _, rt, _ in features]
    return annotate_tables(folder, features, fragments, "positive", **settings)


def test_q_values_are_running_means_with_one_added_error():
    found = q_values(np.array([0.5, 0.0, 0.0, 0.0, 1.0]))
    assert found.tolist() == pytest.approx([1.5 / 4, 1 / 3, 1 / 3, 1 / 3, 2.5 / 5])


def test_the_decoy_rate_falls_with_the_score():
    found = decoy_rate(np.arange(1.0, 7), np.array([2.5]))
    assert found.tolist() == pytest.approx([0.5, 0.5, 0, 0, 0, 0])


def test_a_small_run_has_no_q_values(tmp_path):
    assert annotate_spectrum(tmp_path, PG_PRECURSOR, PG_PEAKS)["q_value"].null_count() == 1
    result = annotate_tables(
        tmp_path, [(pc(34, 1), 300, 9)], [(CHOLINE, 300, 9)], "positive", max_q=0.05
    )
    assert result.annotations.is_empty()
    assert "q-values are left empty" in result.warnings[0]


def test_an_offset_beyond_the_tolerance_is_measured_and_corrected(tmp_path):
    times = [reversed_phase(*s) for s in SERIES]
    result = annotate_series(tmp_path, times, ppm=8, preset="orbitrap", max_q=0.1)
    assert result.annotations["name"].to_list() == [f"PC {c}:{d}" for c, d in SERIES]
    assert result.annotations["ppm"].abs().max() < 0.2
    assert any("precursors +8.0 ppm" in note for note in result.notes)
    assert (
        annotate_series(
            tmp_path, times, ppm=8, preset="orbitrap", calibrate=False
        ).annotations.height
        < 5
    )


@pytest.mark.parametrize(("tolerance", "word"), [("1ppm", "lost"), ("400ppm", "needless")])
def test_tolerances_that_do_not_fit_draw_a_warning(tmp_path, tolerance, word):
    errors = np.random.default_rng(0).normal(0, 2e-6, len(SERIES))
    features = [
        (pc(*s) * (1 + e), reversed_phase(*s), 1e5) for s, e in zip(SERIES, errors, strict=True)
    ]
    fragments = [(CHOLINE, rt, 5e4) for _, rt, _ in features]
    result = annotate_tables(
        tmp_path, features, fragments, "positive", precursor_tolerance=tolerance, classes="PC"
    )
    assert any(word in warning for warning in result.warnings)


def test_retention_flags_outliers_and_decides_between_isobars(tmp_path):
    times = [reversed_phase(*s) for s in SERIES]
    # At 50 ppm this mass is PC 35:1 as well as PC O-36:1; the ether lipids elute 400 s later.
    ethers = [(pc(*s) - 13.97926, reversed_phase(*s) + 400, 1e5) for s in SERIES]
    between = pc(35, 1) + 0.0182
    extra = [
        (pc(34, 1), 1500, 1e3),
        (between, reversed_phase(35, 1), 1e3),
        (between, reversed_phase(36, 1) + 400, 1e3),
    ]
    found = annotate_series(
        tmp_path, times, extra=ethers + extra, precursor_tolerance="30ppm", rt_tolerance=1
    )
    top = found.annotations.filter(rank=1, intensity=1e3)
    assert top.select("name", "flags").rows() == [
        ("PC 34:1", "rt_outlier"),
        ("PC 35:1", "mass_outlier"),
        ("PC O-36:1", "mass_outlier"),
    ]


def test_a_class_that_elutes_together_is_left_alone(tmp_path):
    times = 400 + np.random.default_rng(0).normal(0, 0.5, len(SERIES))
    top = annotate_series(tmp_path, times.tolist()).annotations.filter(rank=1)
    assert top["name"].to_list() == [f"PC {c}:{d}" for c, d in SERIES]
    assert not top["flags"].str.contains("rt_outlier").any()


def flags(folder, features, fragments):
    found = annotate_tables(folder, features, fragments, "positive").annotations.filter(rank=1)
    own = pl.col("flags").str.replace(",?borrowed", "").replace("", None)
    return found.select("species", own).rows()


def test_an_lpc_under_its_pc_is_flagged(tmp_path):
    features = [(pc(34, 1), 600, 1e6), (496.3398, 600, 1e4), (496.3398, 200, 1e4)]
    found = flags(tmp_path, features, [(CHOLINE, 600, 1e5), (CHOLINE, 200, 1e4)])
    assert found == [("PC 34:1", None), ("LPC 16:0", "in_source"), ("LPC 16:0", None)]


def test_a_dehydrated_ceramide_is_flagged(tmp_path):
    found = flags(tmp_path, [(538.5194, 600, 1e5), (520.5088, 600, 2e5)], [(264.2686, 600, 1e5)])
    assert found == [("Cer 34:1;O2", None), ("Cer 34:1;O2", "in_source")]


@pytest.mark.parametrize(("height", "flag"), [(1e5, "isotope_overlap"), (1e6, None)])
def test_the_m_plus_2_of_the_next_species_is_flagged(tmp_path, height, flag):
    found = flags(
        tmp_path, [(pc(34, 2), 600, 1e6), (pc(34, 1), 600, height)], [(CHOLINE, 600, 1e5)]
    )
    assert found == [("PC 34:2", None), ("PC 34:1", flag)]


def test_q_values_hold_on_a_simulated_dia_run():
    for limit, calls, wrong in simulated_rates(lipids=400, seeds=[3]):
        assert calls > 200
        assert wrong <= limit


def test_q_values_hold_on_measured_spectra(data):
    results = {name: labelled.annotate(name).annotations for name in labelled.PRESETS}
    (_, all_right), strict, loose = (pooled(results, limit) for limit in (None, 0.01, 0.05))
    assert 1 - strict[1] / strict[0] <= 0.02
    assert 1 - loose[1] / loose[0] <= 0.06
    assert loose[1] >= 0.85 * all_right


def test_no_drug_passes_even_among_lipids(data, tmp_path):
    both = tmp_path / "both.mgf"
    both.write_text(
        "".join((data / "spectra" / f"{n}.mgf").read_text() for n in ("tissue", "nonlipid"))
    )
    found = fragrules.annotate(both, preset="qtof", max_q=0.05).annotations
    assert found.height > 400
    assert found.filter(pl.col("feature_id").str.starts_with("nonlipid")).is_empty()


@pytest.mark.parametrize("run", ["serum_dda_pos", "dia_neg"])
def test_a_shift_of_six_ppm_loses_little(data, run):
    assert max(shift_loss(run, preset="orbitrap").values()) < 0.03


def test_adducts_that_contradict_the_mobile_phase_get_no_other_name(tmp_path):
    acetates = [(pc(*s) + 58.0066, reversed_phase(*s), 1e6) for s in SERIES[:6]]
    formates = [(mz - CH2, rt, 1e5) for mz, rt, _ in acetates]
    # Each formate adduct is the acetate adduct of the species with one carbon fewer.
    fragments = [(mz - 74.0368, rt, height) for mz, rt, height in acetates + formates]
    result = annotate_tables(
        tmp_path, acetates + formates, fragments, "negative", mobile_phase="acetate"
    )
    assert result.annotations.filter(rank=1)["flags"].to_list() == [None] * 6
    assert any("[M+HCOO]- ions" in warning for warning in result.warnings)


def test_cholesterol_under_its_ester_is_flagged(tmp_path):
    ring = [(mz, 600, 1e4) for mz in (147.1168, 161.1325, 135.1168, 369.3516)]
    found = flags(tmp_path, [(666.6184, 600, 1e6), (369.3516, 600, 1e5)], ring)
    assert found == [("CE 18:2", None), ("ST 27:1;O", "in_source")]
