"""Simulated spectra of a series of PEs, with mass errors that are planted."""

import json

import numpy as np
import pytest

import fragrules
from fragrules.annotation.annotator import Annotator
from fragrules.model.settings import make_settings
from fragrules.signal.inputs import load_evidence
from tests.builders import mgf_text, write

CH2, H2, WATER, CARBON_13 = 14.01565, 2.01565, 18.01056, 1.00335
PALMITATE, PE_32_0, HEAD_IONS = 255.23295, 690.50793, (140.01182, 196.03803)
CHAINS = [(a, b) for a in (14, 16, 18) for b in ((c, d) for c in (18, 20, 22) for d in range(1, 5))]
CHAINS += [(16, (16, 1)), (14, (16, 1)), (18, (22, 6)), (16, (22, 6))]


def spectrum(first, second):
    """The precursor and the peaks of PE first:0/second as [M-H]-."""
    one, two = (PALMITATE + (c - 16) * CH2 - d * H2 for c, d in ((first, 0), second))
    precursor = PE_32_0 + one + two - 2 * PALMITATE
    lyso = precursor - (two + 1.00728) + WATER
    peaks = {one: 40, two: 100, lyso: 12, lyso - WATER: 5}
    peaks |= {mz + CARBON_13: height / 9 for mz, height in peaks.items()}
    return precursor, peaks | dict.fromkeys(HEAD_IONS, 6)


def exact(mz, rt):
    return mz


def off(ppm=0.0, spread=0.0, daltons=0.0):
    rng = np.random.default_rng(1)
    return lambda mz, rt: mz * (1 + rng.normal(ppm, spread) * 1e-6) + rng.normal(0, daltons)


def text_of(chains, precursors=exact, fragments=exact):
    texts = []
    times = np.random.default_rng(0).permutation(len(chains)) * 20 + 60
    for (first, second), rt in zip(chains, times, strict=True):
        precursor, peaks = spectrum(first, second)
        peaks = {fragments(mz, rt): height for mz, height in peaks.items()}
        title = f"PE {first + second[0]}:{second[1]}|{first}"
        texts.append(mgf_text(precursors(precursor, rt), peaks, title=title, rt=rt))
    return "".join(texts)


def other_compounds(count):
    """Accurate spectra, which a window of unit resolution would take for the PEs."""
    texts = []
    for index in range(count):
        precursor, peaks = spectrum(*CHAINS[index % len(CHAINS)])
        peaks = {mz - 0.15: 100 * height for mz, height in peaks.items()}
        texts.append(mgf_text(precursor - 0.2, peaks, title=f"other {index}"))
    return "".join(texts)


@pytest.fixture(scope="module")
def annotator():
    return Annotator(make_settings())


@pytest.fixture
def run(annotator, tmp_path):
    def annotate(text, **settings):
        annotator.settings = make_settings(**settings)
        path = write(tmp_path / "a.mgf", text)
        return annotator.annotate(load_evidence(path, annotator.settings)[0])

    return annotate


def right(run):
    best = run.annotations.filter(rank=1).select("feature_id", "species").unique().rows()
    return sum(title.split("|")[0] == species for title, species in best)


def used(run):
    own = run.search.evidence.tolerances
    return float(own["precursor_tolerance"].at(700)), float(own["fragment_tolerance"].at(300))


def test_tolerances_follow_the_spread_whatever_the_preset(run):
    sharp = run(text_of(CHAINS, off(0, 0.5), off(0, 0.5)), preset="iontrap")
    blunt = run(text_of(CHAINS, off(0, 7), off(0, 14)), preset="orbitrap")
    assert right(sharp) == right(blunt) == len(CHAINS)
    assert max(used(sharp)) < 0.005
    assert used(blunt) == pytest.approx((700 * 35e-6, 300 * 70e-6), rel=0.4)


def test_a_number_is_obeyed(run):
    found = run(text_of(CHAINS, off(0, 7), off(0, 14)), precursor_tolerance="3ppm")
    assert found.annotations["ppm"].abs().max() <= 3
    assert used(found)[1] > 0.01


@pytest.mark.parametrize("ppm", [60, -48])
def test_a_large_offset_is_not_taken_for_an_isobar(run, ppm):
    """An ether lipid with one more carbon lies about 50 ppm higher."""
    found = run(text_of(CHAINS, off(ppm, 1), off(ppm, 2)))
    assert right(found) == len(CHAINS)
    assert found.annotations.filter(rank=1)["ppm"].abs().max() < 4


@pytest.mark.parametrize(
    ("word", "error"),
    [
        ("m/z", lambda mz, rt: mz * (1 + (mz - 700) * 0.2e-6)),
        ("time", lambda mz, rt: mz * (1 + (rt - 400) * 0.05e-6)),
    ],
)
def test_errors_that_change_are_corrected(run, word, error):
    found = run(text_of(CHAINS, error))
    assert right(found) == len(CHAINS)
    assert found.annotations.filter(rank=1)["ppm"].abs().max() < 3
    assert any(f"ppm with {word}" in note for note in found.evidence.notes.info)


def test_scatter_is_not_taken_for_a_change(run):
    found = run(text_of(CHAINS, off(0, 4), off(0, 8)))
    assert not any("changes by" in note for note in found.evidence.notes.info)


@pytest.mark.parametrize("is_unit", [(True, True), (False, True), (True, False)])
def test_precursors_and_fragments_are_at_unit_resolution_each_on_their_own(run, is_unit):
    found = run(text_of(CHAINS, *(off(daltons=0.08) if own else off(0, 2) for own in is_unit)))
    assert tuple(width > 0.1 for width in used(found)) == is_unit
    assert right(found) >= 0.9 * len(CHAINS)


def test_other_compounds_widen_nothing(run):
    found = run(other_compounds(60))
    assert found.annotations.is_empty()
    assert used(found) == pytest.approx((0.007, 0.006))


def test_lipids_are_measured_among_many_taller_spectra(run):
    found = run(other_compounds(1500) + text_of(CHAINS, off(30, 1), off(30, 1)))
    assert right(found) == found.annotations["feature_id"].n_unique() == len(CHAINS)


def test_spectra_of_unit_resolution_among_accurate_ones_draw_a_warning(run):
    coarse = text_of(CHAINS, fragments=off(daltons=0.08))
    accurate = text_of(CHAINS * 2).replace("TITLE=", "TITLE=accurate ")
    assert any("unit resolution" in text for text in run(coarse + accurate).evidence.notes.warnings)
    assert not any("unit" in text for text in run(accurate).evidence.notes.warnings)


ONE = [(16, (18, 1))]


def test_one_accurate_spectrum_keeps_the_starting_tolerances(run):
    found = run(text_of(ONE, off(2), off(-3)))
    assert (right(found), found.evidence.notes.warnings) == (1, [])
    assert used(found) == pytest.approx((0.007, 0.006))


@pytest.mark.parametrize(
    "errors",
    [
        (off(22), exact),
        (lambda mz, rt: round(mz, 1), exact),
        (off(50), off(50)),
        (off(daltons=0.1), off(daltons=0.1)),
    ],
)
def test_one_inexact_spectrum_is_named_with_a_warning(run, errors):
    found = run(text_of(ONE, *errors))
    assert right(found) == 1
    assert "so few spectra cannot confirm" in found.evidence.notes.warnings[0]
    assert right(run(text_of(ONE, *errors), preset="orbitrap")) == 0


def test_one_precursor_far_from_its_exact_fragments_is_another_compound(run):
    assert right(run(text_of(ONE, off(-50), exact))) == 0


def test_the_record_lists_each_inputs_tolerances_and_repeats_them(tmp_path):
    sharp = write(tmp_path / "sharp.mgf", text_of(CHAINS))
    blunt = write(tmp_path / "blunt.mgf", text_of(CHAINS, exact, off(daltons=0.1)))
    first = fragrules.annotate([sharp, blunt], precursor_tolerance="8ppm")
    first.write(tmp_path / "out", report=False)
    listed = json.loads((tmp_path / "out" / "run.json").read_text())["tolerances"]
    assert [own["precursor_tolerance"] for own in listed] == ["8ppm", "8ppm"]
    assert listed[0]["fragment_tolerance"] == "10ppm or 0.002Da"
    assert float(listed[1]["fragment_tolerance"].removesuffix("Da")) > 0.3
    assert fragrules.annotate(config=tmp_path / "out" / "run.json").annotations.equals(
        first.annotations
    )


def test_explain_uses_the_measured_tolerance(tmp_path):
    errors = iter([20, *np.random.default_rng(0).normal(0, 7, len(CHAINS) - 1)])
    path = write(tmp_path / "a.mgf", text_of(CHAINS, lambda mz, rt: mz * (1 + next(errors) * 1e-6)))
    assert "called as PE 14:0" in str(fragrules.explain(path, "PE 32:1", feature="PE 32:1|14"))


def test_a_few_spectra_of_another_calibration_are_held(run):
    other = text_of(CHAINS[:5], off(8)).replace("|", "|other ")
    assert right(run(text_of(CHAINS, off(0, 0.5)) + other)) == len(CHAINS) + 5
