"""The correction of drift and batches, on simulated injections."""

import numpy as np
import polars as pl
import pytest

from fragrules import quantify
from fragrules.quantify.drift import estimate_drift

ORDER = np.arange(120.0)
IS_QC, BATCH = ORDER % 6 == 2, (ORDER // 40).astype(int)
TREND = np.array([0.3, -0.2, 0.1])[BATCH] - 0.01 * (ORDER % 40)


def noisy(trend=0.0, lipids=60):
    return 1e4 * np.exp(np.random.default_rng(0).normal(0, 0.04, (lipids, len(ORDER))) + trend)


def scatter(values):
    return np.median(np.log(values).std(axis=1))


def corrected(values):
    return values / estimate_drift(values, IS_QC, BATCH, ORDER).factors


def test_drift_and_batches_leave_the_samples():
    assert scatter(noisy(TREND)) > 0.2
    assert scatter(corrected(noisy(TREND))[:, ~IS_QC]) < 0.06


def test_without_drift_little_is_changed():
    drift = estimate_drift(noisy(), IS_QC, BATCH, ORDER)
    assert drift.corrected.mean() < 0.3
    assert np.all(drift.factors[~drift.corrected] == 1)
    assert scatter(noisy() / drift.factors) < 0.041


def test_the_qcs_look_no_better_than_the_samples():
    values = corrected(noisy(TREND))
    assert scatter(values[:, IS_QC]) >= 0.95 * scatter(values[:, ~IS_QC])


def test_a_change_in_one_batchs_samples_survives():
    changed = (BATCH == 1) & ~IS_QC
    values = corrected(noisy(TREND + np.log(1.5) * changed))
    ratios = values[:, changed].mean(axis=1) / values[:, ~changed & ~IS_QC].mean(axis=1)
    assert np.median(ratios) == pytest.approx(1.5, rel=0.03)


@pytest.mark.parametrize("failed", [0.05, 0, np.nan])
def test_a_failed_qc_does_not_bend_its_neighbours(failed):
    values = noisy(TREND)
    values[:, 62] *= failed
    assert np.median(corrected(values)[:, 63] / corrected(noisy(TREND))[:, 63]) == pytest.approx(
        1, abs=0.1
    )


def quantified(folder, rows=slice(None), without=(), **options):
    sheet = {"sample": [f"i{n}" for n in range(120)], "order": ORDER % 40, "batch": BATCH}
    sheet["type"] = np.where(IS_QC, "QC", "sample")
    table = pl.DataFrame(sheet | {f"PC {30 + n}:1": own for n, own in enumerate(noisy(TREND, 8))})
    table[rows].drop(without).write_csv(folder / "areas.csv")
    return quantify.process(folder / "areas.csv", **options)


def test_the_sheets_order_counts_and_not_that_of_its_rows(tmp_path):
    listed, by_kind = quantified(tmp_path), quantified(tmp_path, np.argsort(IS_QC, kind="stable"))
    assert by_kind.amounts["i7"].to_list() == pytest.approx(listed.amounts["i7"].to_list())
    assert listed.amounts["qc_cv"].max() < 10 < listed.amounts["qc_cv_uncorrected"].min()
    assert "drift along the run order and differences between batches" in listed.methods


def test_qcs_that_are_listed_apart_give_no_order(tmp_path):
    result = quantified(tmp_path, np.argsort(IS_QC, kind="stable"), ["order"])
    assert 'drift is not corrected: the sheet needs a column "order"' in result.warnings
    assert "corrected for differences between batches" in result.methods


def test_a_batch_without_qcs_is_left_with_a_warning(tmp_path):
    rows = np.flatnonzero(~IS_QC | (BATCH < 2))
    result, raw = quantified(tmp_path, rows), quantified(tmp_path, rows, drift=False)
    assert result.amounts["i100"].equals(raw.amounts["i100"])
    assert "these batches have no pooled QC, and are not corrected: 2" in result.warnings
    assert "corrected" not in raw.methods
