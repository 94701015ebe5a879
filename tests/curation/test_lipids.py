"""Decisions on lipids that have several ions, or share a peak."""

import polars as pl
import pytest

from fragrules.curation.curator import Curator
from fragrules.io.decisions import Decision
from fragrules.model.tables import ANNOTATION_SCHEMA, NAMED

# PC 34:1 as [M+H]+ and [M+Na]+. PE 37:1 has its formula; PC 36:4 [M+H]+ lies 3 ppm from the second.
H, NA = 760.5851, 782.5670
KEYS = ("feature_id", "mz", "name", "adduct", "rank", "adduct_group")
IONS = [
    ("h", H, "PC 34:1", "[M+H]+", 1, 1),
    ("na", NA, "PC 34:1", "[M+Na]+", 1, 1),
    ("h", H, "PE 37:1", "[M+H]+", 2, 2),
]


def standing(*decisions):
    rows = [dict(zip(KEYS, ion, strict=True)) | {"rt": 300, "status": "tentative"} for ion in IONS]
    annotations = pl.DataFrame(rows, ANNOTATION_SCHEMA)
    features = annotations.unique("feature_id").with_columns(polarity=pl.lit("positive"))
    curator = Curator([Decision(mz, 301, "positive", *rest) for mz, *rest in decisions])
    table = curator.apply(features, annotations, pl.DataFrame(), {}).annotations
    return set(table.filter(pl.col("status").is_in(NAMED))["name", "adduct", "status"].rows())


OTHER = ("PE 37:1", "[M+H]+", "tentative")


@pytest.mark.parametrize("mz", [H, NA, None])
def test_a_rejection_takes_every_ion_and_spares_the_other_lipid(mz):
    assert standing((mz, "reject", "PC 34:1")) == {OTHER}


def test_a_new_name_goes_to_the_ions_that_it_explains():
    assert standing((NA, "rename", "PC 16:0_18:1")) == {
        ("PC 16:0_18:1", "[M+H]+", "confident"), ("PC 16:0_18:1", "[M+Na]+", "confident"), OTHER,
    }  # fmt: skip
    assert standing((NA, "rename", "PC 36:4")) == {("PC 36:4", "[M+H]+", "confident"), OTHER}


def test_each_lipid_of_a_peak_has_its_own_decision():
    assert standing((H, "accept", "PE 37:1"), (H, "reject", "PC 34:1")) == {
        ("PE 37:1", "[M+H]+", "confident")
    }
