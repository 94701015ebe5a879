"""Joins what the steps made of each polarity into the tables of a study."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.errors import InputError
from fragrules.batch.cohort import Cohort
from fragrules.confidence.fdr import with_q_values
from fragrules.confidence.lipids import quality, with_best_names, with_lipid_ids
from fragrules.io.sample_sheet import Sample
from fragrules.model.evidence import POLARITIES
from fragrules.model.tables import RESERVED, STUDY_FEATURE_COLUMNS

_SAMPLE_SCHEMA = {
    "sample": pl.String, "path": pl.String, "group": pl.String, "kind": pl.String,
    "mode": pl.String, "polarity": pl.String, "n_peaks": pl.Int64, "n_grouped": pl.Int64,
    "n_landmarks": pl.Int64, "max_deviation": pl.Float64, "error": pl.String,
}  # fmt: skip


class Tables(NamedTuple):
    features: pl.DataFrame
    filled: pl.DataFrame
    annotations: pl.DataFrame
    evidence: pl.DataFrame
    spectra: pl.DataFrame


def check_names(samples: list[Sample]) -> None:
    for sample in samples:
        if sample.name in RESERVED:
            raise InputError(sample.path, f'"{sample.name}" is a column of the results; rename it')


def sample_table(
    samples: list[Sample], cohorts: list[Cohort], failed: dict[str, str]
) -> pl.DataFrame:
    """A sample that switches polarity has the figures of both together."""
    halves = defaultdict(list)
    for cohort in cohorts:
        assert cohort.grouped is not None
        for run, warp, member in zip(
            cohort.runs, cohort.warps, cohort.grouped.members, strict=True
        ):
            halves[run.sample.name].append((run, warp, int(np.sum(member >= 0))))
    rows = []
    for name, path, _, group, kind, *_ in samples:
        row = {"sample": name, "path": str(path), "group": group, "kind": kind}
        figures = {}
        if halves[name]:
            runs, warps, grouped = zip(*halves[name], strict=True)
            figures = {
                "mode": " ".join(dict.fromkeys(run.mode for run in runs)),
                "polarity": " ".join(POLARITIES[run.polarity] for run in runs),
                "n_peaks": sum(run.peaks for run in runs),
                "n_grouped": sum(grouped),
                "n_landmarks": sum(warp.landmarks for warp in warps),
                "max_deviation": round(max(float(np.abs(w.deviation).max()) for w in warps), 2),
            }
        rows.append({**row, **figures, "error": failed.get(name)})
    return pl.DataFrame(rows, _SAMPLE_SCHEMA)


def _cohort_tables(cohort: Cohort, names: list[str], only_first: bool) -> Tables:
    """Here `features` has the areas but not yet the names."""
    grouped = cohort.grouped
    assert grouped is not None
    values = cohort.filled_areas(grouped)
    was_filled = np.isnan(grouped.areas) & ~np.isnan(values)
    rows = {run.sample.name: index for index, run in enumerate(cohort.runs)}
    absent = np.full(grouped.features.height, np.nan)
    areas = [
        pl.Series(n, values[rows[n]] if n in rows else absent, nan_to_null=True) for n in names
    ]
    marks = [  # polars would take some names of samples for patterns
        pl.Series(area.name, was_filled[rows.get(area.name, 0)], pl.Int8).set(
            area.alias("x").is_null(), None
        )
        for area in areas
    ]
    features = grouped.features.select(STUDY_FEATURE_COLUMNS).with_columns(
        n_filled=pl.Series(was_filled.sum(axis=0), dtype=pl.Int32)
    )
    annotations = cohort.annotations(grouped, only_first)
    return Tables(
        features.hstack(areas),
        features.select("feature_id").hstack(marks),
        annotations.drop("run", "peak"),
        *cohort.support(annotations),
    )


def study_tables(cohorts: list[Cohort], samples: pl.DataFrame, only_first: bool) -> Tables:
    names = samples.drop_nulls("mode")["sample"].to_list()
    parts = [_cohort_tables(cohort, names, only_first) for cohort in cohorts]
    tables = Tables(*map(pl.concat, zip(*parts, strict=True)))
    areas = tables.features[names]
    described = tables.features[:, : -len(names) - 1].hstack(quality(areas, samples))
    merged = with_lipid_ids(
        tables.annotations,
        max(cohort.width for cohort in cohorts) / 2,
        cohorts[0].runs[0].is_infusion,
    )
    annotations = with_q_values(merged, ("feature_id", "species"))
    features = with_best_names(described, annotations).with_columns(tables.features["n_filled"])
    return tables._replace(features=features.hstack(areas), annotations=annotations)
