"""Estimates each lipid's drift and batch offsets from the pooled QCs, on a log scale.

A model is a batch's mean plus a moving mean along the run order, both shrunk towards no change.
Each model predicts every QC from the others. Models are then averaged by how well they did, and a
lipid for which that is no better than its plain mean is left as it was.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.base.spread import MAD_TO_SD
from fragrules.quantify.statistics import (
    counts,
    divided,
    logarithms,
    means,
    medians,
)

FEWEST_QCS = 5
CLIP = 3.0
"""A QC counts as lying at most this many robust deviations from its neighbours."""
FAILED = 3.0
"""One that lies this many times further still does not count at all."""
NEIGHBOURS = 2
"""On each side."""
CAUTION = 0.25
"""Half the usual weight of evidence, since the errors of neighbouring QCs are not independent."""
_ROUNDING = 1e-12


class Model(NamedTuple):
    """A shrinkage is a number of imagined QCs that show no change."""

    batch_shrinkage: float
    reach: float
    """In intervals between QCs."""
    local_shrinkage: float


_BATCH_SHRINKAGES = (np.inf, 3.0, 0.01)
UNCHANGED = Model(np.inf, 1, np.inf)
BATCH_MODELS = [Model(own, 1, np.inf) for own in _BATCH_SHRINKAGES[1:]]
DRIFT_MODELS = [Model(*own) for own in product(_BATCH_SHRINKAGES, (0.7, 2, 6), (0.02, 0.5, 2))]


class Drift(NamedTuple):
    factors: Floats
    """Lipids by injections: divide by these. A QC's own value has no part in its factor."""
    corrected: Bools


class _Batch(NamedTuple):
    columns: Ints
    qcs: Ints
    """Places among all QCs, in order of injection."""
    order: Floats
    """Of `columns`, in intervals between QCs."""
    qc_order: Floats


def _batches(batch: Ints, order: Floats, is_qc: Bools) -> Iterator[_Batch]:
    places = np.cumsum(is_qc) - 1
    for number in np.unique(batch[is_qc]):
        columns = np.flatnonzero(batch == number)
        columns = columns[np.argsort(order[columns], kind="stable")]
        own = is_qc[columns]
        steps = np.arange(len(columns)) * own.sum() / len(columns)
        yield _Batch(columns, places[columns[own]], steps, steps[own])


def _clipped(logs: Floats, batches: list[_Batch]) -> Floats:
    """A failed injection of the pool must not bend the curve for the samples around it."""
    usual, steps = np.empty_like(logs), []
    for batch in batches:
        own, size = logs[:, batch.qcs], 2 * NEIGHBOURS + 1
        padded = np.pad(own, ((0, 0), (NEIGHBOURS, NEIGHBOURS)), constant_values=np.nan)
        windows = np.lib.stride_tricks.sliding_window_view(padded, size, axis=1)
        usual[:, batch.qcs] = medians(windows.reshape(-1, size)).reshape(own.shape)
        steps.append(np.abs(np.diff(own, axis=1)))
    limit = CLIP * MAD_TO_SD * medians(np.hstack(steps)) / np.sqrt(2)
    limit = np.nan_to_num(limit, nan=np.inf)[:, None]
    is_failed = np.abs(logs - usual) > FAILED * limit
    return np.where(is_failed, np.nan, np.clip(logs, usual - limit, usual + limit))


def _predicted(logs: Floats, batch: _Batch, model: Model, at_qcs: bool) -> Floats:
    """At the batch's injections, or with `at_qcs` at each of its QCs from all the others."""
    known = ~np.isnan(logs)
    values = np.where(known, logs, 0)
    total, count = values.sum(axis=1, keepdims=True), known.sum(axis=1, keepdims=True)
    if at_qcs:
        total, count = total - values, count - known
    level = total / (count + model.batch_shrinkage)
    if np.isinf(model.local_shrinkage):
        return np.asarray(level)
    places = batch.qc_order if at_qcs else batch.order
    weights = np.exp(-np.abs(batch.qc_order[:, None] - places) / model.reach)
    if at_qcs:
        np.fill_diagonal(weights, 0)
    weight = known @ weights
    return np.asarray(
        level + (values @ weights - level * weight) / (weight + model.local_shrinkage)
    )


def _held_out(logs: Floats, batches: list[_Batch], model: Model) -> Floats:
    predicted = np.empty_like(logs)
    for batch in batches:
        predicted[:, batch.qcs] = _predicted(logs[:, batch.qcs], batch, model, at_qcs=True)
    # The logs are centred on a mean in which the QC that is held out still has its share.
    count = counts(logs)[:, None]
    if model == UNCHANGED:
        predicted -= divided(np.nan_to_num(logs), np.maximum(count - 1, 1))
    return predicted


def _error(logs: Floats, predicted: Floats) -> Floats:
    return np.nan_to_num(means((logs - predicted) ** 2)) + _ROUNDING


def _weights(errors: Floats, count: Floats) -> Floats:
    """Models by lipids. What suits the study as a whole is more credible for each lipid."""
    weights = np.exp(-CAUTION * count * np.log(errors / errors.min(axis=0)))
    weights *= (weights / weights.sum(axis=0)).mean(axis=1, keepdims=True)
    return np.asarray(weights / weights.sum(axis=0))


def estimate_drift(values: Floats, is_qc: Bools, batch: Ints, order: Floats | None) -> Drift:
    """`values` are lipids by injections. Without an `order`, only batches are levelled."""
    models = [UNCHANGED, *(BATCH_MODELS if len(np.unique(batch[is_qc])) > 1 else ())]
    if order is not None:
        several = len(models) > 1
        models += [own for own in DRIFT_MODELS if several or np.isinf(own.batch_shrinkage)]
    shifts, logs = np.zeros(values.shape), logarithms(values[:, is_qc])
    rows = np.flatnonzero(counts(logs) >= FEWEST_QCS)
    corrected = np.zeros(len(values), bool)
    if len(models) == 1 or not len(rows):
        return Drift(np.exp(shifts), corrected)
    batches = list(_batches(batch, np.zeros(len(batch)) if order is None else order, is_qc))
    logs = _clipped(logs[rows], batches)
    logs -= means(logs)[:, None]

    errors = np.array([_error(logs, _held_out(logs, batches, model)) for model in models])
    weights = _weights(errors, counts(logs))
    changes = list(zip(models[1:], weights[1:, :, None], strict=True))
    held_out = np.sum([weight * _held_out(logs, batches, own) for own, weight in changes], axis=0)
    # The plain mean is not held out, which offsets the advantage of having chosen among models.
    gains = _error(logs, held_out) < means(logs**2)
    for part in batches:
        fitted = np.zeros((len(rows), len(part.columns)))
        for model, weight in changes:
            fitted += weight * _predicted(logs[:, part.qcs], part, model, at_qcs=False)
        shifts[np.ix_(rows[gains], part.columns)] = fitted[gains]
    shifts[np.ix_(rows[gains], np.flatnonzero(is_qc))] = held_out[gains]
    corrected[rows[gains]] = True
    return Drift(np.exp(shifts), corrected)
