"""A targeted plasma study (Tan et al. 2022), against its authors' own figures."""

import numpy as np
import polars as pl
import pytest

from benchmarks.amounts import Plasma


@pytest.fixture(scope="module")
def plasma(data, tmp_path_factory):
    return Plasma(data / "amounts", tmp_path_factory.mktemp("plasma"))


def test_without_corrections_the_authors_concentrations_and_blank_ratios(plasma):
    result = plasma.quantified(plasma.areas, standards=True, drift=False)
    assert set(result.amounts["unit"]) == {"µmol/L"}
    assert max(plasma.largest_errors(result)) < 1e-7
    assert result.injections.filter(pl.col("outlier").str.contains("level")).height == 1


@pytest.mark.parametrize(("standards", "limit"), [(False, 10.3), (True, 13.7)])
def test_hidden_qcs_gain_more_than_by_batch_medians(plasma, standards, limit):
    assert plasma.hidden_cv(standards) < limit


def test_a_planted_change_comes_out(plasma):
    assert np.median(plasma.planted_changes()) == pytest.approx(1.5, rel=0.03)
