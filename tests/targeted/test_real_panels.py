"""Trained on the first half of the samples, and tested on the rest with shuffled rows."""

import polars as pl
import pytest

from benchmarks.targeted import PANELS, halves, left_out, named, shares, with_drift
from fragrules import targeted

LEAST = {"batl_mouse_brain": (0.995, 0.95), "sling_masshunter_panel": (0.992, 0.97)}


@pytest.fixture(scope="module", params=PANELS)
def panel(request, data):
    train, test = halves(request.param)
    return request.param, train, test, targeted.train(train)


def test_accuracy(panel):
    name, _, test, model = panel
    found = shares(named(model, test))
    assert found.right >= LEAST[name][0]
    assert found.assigned >= LEAST[name][1]


def test_accuracy_with_drift(panel):
    _, _, test, model = panel
    found = shares(named(model, with_drift(test)))
    assert found.right >= 0.98
    assert found.assigned >= 0.9


def test_unknown_labels_stay_unassigned(panel):
    _, train, test, _ = panel
    assert shares(left_out(train, test, 0)).assigned <= 0.1


def test_a_vendor_export_of_training_runs_gets_their_labels(data):
    table = data / "srm" / "batl_mouse_brain.tsv.gz"
    peaks = targeted.classify(data / "srm" / "sciex_brain.txt", model=targeted.train(table)).peaks
    labels = pl.read_csv(table, separator="\t").select("q1", "rt_min", truth="label")
    both = peaks.join(labels, "q1").filter((pl.col("rt_min") - pl.col("rt_min_right")).abs() < 1e-5)
    assert both.height > 150
    assert both["identity"].equals(both["truth"])
