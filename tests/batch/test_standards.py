"""Which internal standard a lipid is divided by."""

import math

import polars as pl
import pytest

from fragrules.batch.standards import Standard, normalise
from fragrules.chem.tolerance import Tolerance
from fragrules.model.evidence import Notes

SAMPLES = pl.DataFrame({"sample": ["a"], "kind": "sample"})
LIPID = {
    "name": "PC 34:1", "class": "PC", "species": "PC 34:1", "polarity": "positive", "rt": 300.0,
    "blank_ratio": None, "qc_cv": None, "a": 1000.0,
}  # fmt: skip


def standard(name, mz, served="PC", rt=math.nan):
    return Standard(name, [served], 2.0, mz, rt)


def normalised(standards, *features):
    """The lipid's standard and amount. A feature is its m/z, seconds, polarity and area."""
    features = pl.DataFrame(features, ["mz", "rt", "polarity", "a"], orient="row")
    table = normalise(pl.DataFrame([LIPID]), features, SAMPLES, standards, Tolerance(10), Notes())
    return table.select("standard", "a").row(0)


@pytest.mark.parametrize("order", [1, -1])
def test_the_standard_that_elutes_nearest_is_used(order):
    standards = [standard("early", 600), standard("near", 700), standard("late", 800)][::order]
    features = (600, 100, "positive", 10), (700, 320, "positive", 100), (800, 400, "positive", 1)
    assert normalised(standards, *features) == ("near", 20)


def test_a_standard_serves_only_its_own_polarity():
    standards = [standard("near", 600), standard("far", 700)]
    near, far = (600, 300, "negative", 10), (700, 500, "positive", 100)
    assert normalised(standards, near, far) == ("far", 20)
    assert normalised(standards, near) == (None, None)


def test_a_standard_for_every_class_yields_to_the_lipids_own():
    general, own = standard("general", 600, "*"), standard("own", 700)
    features = (600, 300, "positive", 10), (700, 500, "positive", 100)
    assert normalised([general, own], *features) == ("own", 20)
    assert normalised([general], *features) == ("general", 200)


def test_a_standard_is_the_largest_feature_of_its_mass_and_time():
    features = (600, 100, "positive", 10), (600, 500, "positive", 100)
    assert normalised([standard("s", 600)], *features) == ("s", 20)
    assert normalised([standard("s", 600, rt=105)], *features) == ("s", 200)


def test_a_standard_without_signal_gives_no_amount():
    assert normalised([standard("s", 600)], (600, 300, "positive", 0.0)) == ("s", None)
