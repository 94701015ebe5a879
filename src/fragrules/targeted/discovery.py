"""The thesis's chapter 4: pick everything, set artifacts aside, classify, and list the rest."""

from dataclasses import asdict
from pathlib import Path

import polars as pl

from fragrules.annotation.records import recorded
from fragrules.base.errors import InputError
from fragrules.base.progress import Progress, silent
from fragrules.targeted.artifacts import ArtifactSearch
from fragrules.targeted.classification import name_peaks
from fragrules.targeted.decisions import check_rule
from fragrules.targeted.model import TargetedModel, load_model
from fragrules.targeted.picking import Picking, Runs, pick_table
from fragrules.targeted.results import Discovery, record_of


def leads_of(peaks: pl.DataFrame) -> pl.DataFrame:
    """Unassigned peaks of one transition are one lead if under half a peak width apart."""
    width = peaks.select(pl.col("fwhm_min").median().fill_null(0.0)).item()
    time = pl.col("rt_min") - pl.col("drift_min")
    is_new = (pl.col("q1").diff() != 0) | (pl.col("q3").diff() != 0) | (time.diff() > width / 2)
    return (
        peaks.filter(pl.col("identity").is_null(), pl.col("artifact").is_null())
        .sort("q1", "q3", time, "sample")
        .group_by(is_new.fill_null(True).cum_sum().alias("lead"))
        .agg(
            pl.col("q1", "q3").first(),
            rt_min=time.median().round(4),
            samples=pl.col("sample").n_unique(),
            area=pl.col("area").median().round_sig_figs(5),
            signal_to_noise=pl.col("signal_to_noise").median().round_sig_figs(3),
            nearest_identity=pl.col("runner_up").drop_nulls().mode().sort().first(),
        )
        .sort("samples", "area", "lead", descending=[True, True, False])
        .drop("lead")
    )


@recorded
def discover(
    runs: Runs,
    *,
    model: TargetedModel | str | Path,
    signal_to_noise: float = 10.0,
    min_height: float = 0.0,
    peak_width_min: float | None = None,
    rule: str = "mwbm",
    min_posterior: float | None = None,
    artifact_rules: str | Path | None = None,
    rt_tolerance_min: float = 0.01,
    check_intensity: bool = True,
    exclude_artifacts: bool = True,
    progress: Progress = silent,
) -> Discovery:
    """Name the peaks of SRM runs, and list the unassigned ones as leads."""
    check_rule(rule)
    model = model if isinstance(model, TargetedModel) else load_model(model)
    tolerance = model.method.mz_tolerance
    search = ArtifactSearch(artifact_rules, tolerance, rt_tolerance_min, check_intensity)
    picking = Picking(signal_to_noise, min_height, peak_width_min)
    table = pick_table(runs, picking, progress)
    if table.peaks.is_empty():
        raise InputError(table.name, "no peak reaches the limits; lower --signal-to-noise")
    progress("Classifying", None)
    record = record_of("discover", runs, **asdict(picking))
    named = name_peaks(table, model, search, rule, min_posterior, exclude_artifacts, record)
    leads = leads_of(named.peaks)
    named.notes.append(f"The unassigned peaks that are no artifacts make {leads.height} lead(s).")
    return Discovery(**vars(named), leads=leads)
