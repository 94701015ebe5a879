"""The standard set on measured spectra, with no options. docs/accuracy.md has the figures."""

import pytest

from benchmarks import labelled
from benchmarks.other_scripts import as_rows


@pytest.mark.parametrize(
    ("name", "species", "wrong", "chains"),
    [
        ("tissue", 0.99, 0.02, 0.88),
        ("oxidised", 0.985, 0.04, 0.85),
        ("kidney", 0.945, 0.05, 0.75),
        # 0.75 is out of reach here: over a quarter of these spectra hold no ion of a chain.
        ("standards", 0.857, 0.05, 0.72),
        ("iontrap", 0.963, 0.08, 0.35),
    ],
)
def test_the_sets_that_the_score_was_fitted_on(data, name, species, wrong, chains):
    figures = labelled.figures(name)
    assert figures["species"] >= species
    assert figures["wrong"] <= wrong
    assert figures["chains"] >= chains


@pytest.mark.parametrize(
    ("name", "species", "by_mass", "wrong"),
    [
        ("oxylipins", 0.92, 0.0, 0.01),
        ("small_lipids", 0.85, 0.2, 0.01),
        ("hcd", 0.80, 0.13, 0.10),
        ("brain", 0.92, 0.05, 0.03),
        ("adrenal", 0.90, 0.045, 0.03),
        # These two are held down by labels that their own spectra contradict.
        ("leiden", 0.80, 0.01, 0.09),
        ("algae", 0.70, 0.05, 0.26),
    ],
)
def test_other_laboratories(data, name, species, by_mass, wrong):
    figures = labelled.figures(name)
    assert figures["species"] >= species
    assert figures["by_mass"] <= by_mass
    assert figures["confident_wrong"] <= wrong


# `adrenal` spells some classes in older ways, and `tissue` has labels without a structure.
@pytest.mark.parametrize("name", ["adrenal", "tissue"])
def test_an_independent_scorer_gives_the_same_figures(other_scripts, name):
    scorer, known = other_scripts("score_spectra"), labelled.labels(name)
    found = labelled.annotate(name).annotations
    confident = scorer.score(scorer.confident(as_rows(found)), known)
    theirs = scorer.score(as_rows(found), known)
    theirs |= {"confident": confident["species"], "confident_wrong": confident["wrong"]}
    assert labelled.score(found, known) == theirs


def test_drugs_and_pesticides_get_no_name_at_all(data):
    found = labelled.annotate("nonlipid", preset=labelled.PRESETS["nonlipid"]).annotations
    figures = labelled.score(found, labelled.labels("nonlipid"))
    assert figures["answered"] <= 0.01 * figures["spectra"]


@pytest.mark.parametrize(("name", "share"), [("nonlipid", 0.01), ("outside", 0.02)])
def test_other_compounds_are_left_alone(data, name, share):
    counts = labelled.misnamed(name)
    assert counts["misnamed"] <= share * counts["spectra"]
